"""Sizes past which the enumerator refuses to start. docs/performance.md explains them."""

from __future__ import annotations

from polargrass._algebra import describe
from polargrass._errors import TooLargeError
from polargrass._spaces import Space

MAX_N = 10_000
MAX_MATRIX_BITS = 1 << 19
MAX_LISTED = 1 << 20
MAX_WORK = 30_000_000
MAX_CARDINALITY = 2**63 - 1
MAX_ENTRIES = 1 << 28


def check_space(form: Space, k: int) -> None:
    """Refuse a space whose counts are too long to work with."""
    if form.n > MAX_N:
        raise TooLargeError(f"n={describe(form.n)} is too large; the limit is {MAX_N}")
    bits = k * form.dimension * (form.field.q - 1).bit_length()
    if bits > MAX_MATRIX_BITS:
        raise TooLargeError(
            f"this space is too large: one {k} x {form.dimension} matrix over its field takes "
            f"{bits} bits, and the limit is {MAX_MATRIX_BITS}"
        )


def check_walk(form: Space, k: int) -> None:
    """Refuse to rank where one walk would list too many candidates."""
    if not form.pairs or (k <= 2 and form.alternating) or (k == 1 and form.quadric):
        return
    q = form.field.q
    if k == 1:
        name, listed = "√q", form.tail_excess
    else:
        name, listed = ("q", q) if k == 2 and form.quadric else ("q^k", q**k)
    work = form.n * listed * (k * k if name == "q^k" else 1) * form.field.operation_cost
    if listed > MAX_LISTED:
        cause = f"each column has {name} = {describe(listed)} cases (the limit is {MAX_LISTED})"
    elif work > MAX_WORK:
        cause = f"one rank takes about {work} steps, growing as n {name} (the limit is {MAX_WORK})"
    else:
        return
    raise TooLargeError(
        f"this space is too large to rank: {cause}; its cardinality, prefix counts and "
        "membership are still available"
    )
