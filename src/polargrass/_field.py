"""Pickles of release 0.1.0 name a field by this path."""

from polargrass._algebra import finite_field

__all__ = ["finite_field"]
