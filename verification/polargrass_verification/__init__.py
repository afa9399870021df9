"""Harnesses, the claims of the paper, tables and reports, used through the command."""
