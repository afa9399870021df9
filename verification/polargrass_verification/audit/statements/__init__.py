"""The claims, in one module for each part of the paper."""
