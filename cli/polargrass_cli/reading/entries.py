"""The meaning of one cell: an integer, an element of the field, or a range of ranks."""

from __future__ import annotations

import re
from decimal import Decimal

from polargrass._algebra import Field, describe
from polargrass_cli.reading.source import excerpt

_INTEGER = re.compile(r"[-+]?[0-9]+")
_FLOAT = re.compile(r"[-+]?([0-9]+)(?:\.([0-9]*))?(?:[eE][-+]?[0-9]{1,6})?")
_GAP_ELEMENT = re.compile(r"(0\*)?Z\(([0-9]{1,40})(?:\^([0-9]{1,4}))?\)(?:\^([0-9]{1,40}))?")
_LARGEST_EXACT_FLOAT = 10**15


def _integer(cell: str, bound: int) -> int:
    """Return the integer in a cell, or ``bound`` for one that is plainly past ``bound``."""
    if _INTEGER.fullmatch(cell):
        # Converting takes quadratic time, so a hopeless cell is turned away by its length.
        return bound if 3 * len(cell.lstrip("+-0")) > bound.bit_length() + 3 else int(cell)
    if match := _FLOAT.fullmatch(cell):
        return _whole_float(cell, len(match[1]) + len(match[2] or ""), bound)
    if "..." in cell or "…" in cell:
        raise ValueError("the list is abbreviated with '...'; print or save it in full")
    raise ValueError(f"{excerpt(cell)} is not an integer")


def _whole_float(cell: str, digits: int, bound: int) -> int:
    """Accept what numpy.savetxt and spreadsheets make of an integer, if no digit can be lost."""
    value = Decimal(cell)
    if re.fullmatch(r"[1-9][0-9]{0,2}\.[0-9]{3}", cell) and int(cell.replace(".", "")) < bound:
        raise ValueError(
            f"{excerpt(cell)} may be {cell.replace('.', '')}; write it without a point"
        )
    if value and (value.copy_abs() >= _LARGEST_EXACT_FLOAT or value.adjusted() >= digits):
        raise ValueError(f"{excerpt(cell)} is a rounded number; write out all its digits")
    if value != int(value):
        raise ValueError(f"{excerpt(cell)} is not an integer")
    return int(value)


def field_element(cell: str, field: Field) -> int:
    """Return the element 0..q-1 that a cell names.

    >>> from polargrass._algebra import finite_field
    >>> [field_element(cell, finite_field(5)) for cell in ("-1", "3.0", ".", "Z(5)^3")]
    [4, 3, 0, 3]
    """
    q = field.q
    if cell == ".":
        return 0
    if match := _GAP_ELEMENT.fullmatch(cell):
        return _gap_element(match, field)
    if field.degree > 1 and re.match(r"(?:[0-9]+\*)?[A-Za-z]", cell):
        raise ValueError(
            f"{excerpt(cell)} is not an integer; write the elements of GF({describe(q)}) as "
            f"0..{describe(q - 1)}, with the coefficients in the Conway generator as digits"
        )
    value = _integer(cell, q)
    if value < 0 and field.degree > 1:
        raise ValueError(
            f"{excerpt(cell)} is ambiguous, as GF({describe(q)}) is not a prime field; "
            f"write its elements as 0..{describe(q - 1)} (minus one is {field.p - 1})"
        )
    if not -q < value < q:
        raise ValueError(
            f"{excerpt(cell)} is outside GF({describe(q)}), whose elements are 0..{describe(q - 1)}"
        )
    return value % q


def _gap_element(match: re.Match[str], field: Field) -> int:
    """GAP's Z(r) is the Conway generator of the subfield of order r."""
    order = int(match[2]) ** int(match[3] or 1)
    if order not in (field.p**d for d in range(1, field.degree + 1) if field.degree % d == 0):
        raise ValueError(f"{excerpt(match[0])} is not in GF({describe(field.q)})")
    if match[1]:
        return 0
    exponent = (field.q - 1) // (order - 1) * int(match[4] or 1)
    return field.power(field.primitive_element(), exponent)


def rank_range(cell: str, count: int) -> range:
    """Return the ranks that ``17`` or ``3..5`` names, which must be below ``count``.

    >>> list(rank_range("3..5", 40))
    [3, 4, 5]
    """
    match = re.fullmatch(r"([0-9]+)\.\.([0-9]+)", cell)
    first, last = (_integer(end, count) for end in (match.groups() if match else (cell, cell)))
    if not (0 <= first < count and last < count):
        raise ValueError(f"{excerpt(cell)} is outside the ranks 0..{describe(count - 1)}")
    if first > last:
        raise ValueError(f"the range {excerpt(cell)} is empty")
    return range(first, last + 1)
