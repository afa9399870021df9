"""One Conway polynomial from the ``conway-polynomials`` package, the database that Sage uses."""

from __future__ import annotations

import importlib.util
import lzma
import os
from contextlib import suppress


def conway_polynomial(p: int, degree: int) -> tuple[int, ...] | None:
    """Return the coefficients from the constant term up, or None if the database lacks them.

    >>> conway_polynomial(2, 3)
    (1, 1, 0, 1)
    """
    # The package's own reader parses all 35,000 lines, which would double a command's start.
    with suppress(OSError, ValueError, lzma.LZMAError):
        if found := _from_data_file(f"[{p},{degree},[".encode()):
            return found
    import conway_polynomials

    coefficients = conway_polynomials.database().get(p, {}).get(degree)
    return None if coefficients is None else tuple(coefficients)


def _from_data_file(start: bytes) -> tuple[int, ...] | None:
    package = importlib.util.find_spec("conway_polynomials")
    if package is None or package.origin is None:
        return None
    with lzma.open(os.path.join(os.path.dirname(package.origin), "CPimport.txt.xz")) as lines:
        for line in lines:
            if line.startswith(start):
                return tuple(map(int, line[len(start) : line.index(b"]")].split(b",")))
    return None
