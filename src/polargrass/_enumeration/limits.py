"""Sizes past which the enumerator refuses to start. docs/algorithms.md lists them."""

from __future__ import annotations

from polargrass._algebra import describe
from polargrass._errors import TooLargeError
from polargrass._spaces import Space

MAX_N = 10_000
MAX_MATRIX_BITS = 1 << 19
MAX_TRIED = 1 << 20
MAX_WORK = 30_000_000
MAX_BIT_WORK = 4 * 10**14
MAX_CARDINALITY = 2**63 - 1
MAX_ENTRIES = 1 << 28

_ELIMINATIONS_PER_STEP = 32


def _matrix_bits(form: Space, k: int) -> int:
    return k * form.dimension * (form.q - 1).bit_length()


def check_space(form: Space, k: int) -> None:
    """Refuse a space whose counts are too long to work with."""
    if form.n > MAX_N:
        raise TooLargeError(f"n={describe(form.n)} is too large; the limit is {MAX_N}")
    if (bits := _matrix_bits(form, k)) > MAX_MATRIX_BITS:
        raise TooLargeError(
            f"this space is too large: one {k} x {form.dimension} matrix over its field takes "
            f"{bits} bits, and the limit is {MAX_MATRIX_BITS}"
        )


def walk_refusal(form: Space, k: int) -> str | None:
    """Say why one walk would take too long, if it would."""
    q = form.field.q
    if not form.pairs or (k <= 2 and form.alternating) or (k == 1 and form.quadric):
        return None
    if form.alternating:
        tried, growth, steps = 1, "n k^3", k**3 // _ELIMINATIONS_PER_STEP + 1
    elif k == 1:
        tried, growth, steps = form.tail_excess, "n √q", 1
    else:
        tried, growth, steps = (q, "n q", 1) if k == 2 and form.quadric else (q, "n q k^3", k**3)
    if tried > MAX_TRIED:
        return f"each entry has {describe(tried)} cases (the limit is {MAX_TRIED})"
    if (work := form.n * tried * steps * form.field.operation_cost) > MAX_WORK:
        return f"one rank takes about {work} steps, growing as {growth} (the limit is {MAX_WORK})"
    if k > 2 and form.n * (bits := _matrix_bits(form, k)) ** 2 > MAX_BIT_WORK:
        return f"its counts have up to b = {bits} bits (the limit on n b^2 is {MAX_BIT_WORK:.0e})"
    return None


def check_walk(form: Space, k: int) -> None:
    if cause := walk_refusal(form, k):
        raise TooLargeError(
            f"this space is too large to rank: {cause}; its cardinality, prefix counts, "
            "membership and random elements are still available"
        )
