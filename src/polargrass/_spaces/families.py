"""The families, by name."""

from __future__ import annotations

from math import isqrt

from polargrass._algebra import finite_field
from polargrass._spaces.elliptic import Elliptic
from polargrass._spaces.hermitian import HermitianEven, HermitianOdd
from polargrass._spaces.hyperbolic import Hyperbolic
from polargrass._spaces.linear import Linear
from polargrass._spaces.orthogonal import Orthogonal
from polargrass._spaces.parameters import Parametrised
from polargrass._spaces.space import Space
from polargrass._spaces.symplectic import Symplectic

FAMILIES: dict[str, type[Space]] = {
    kind.family: kind
    for kind in (Orthogonal, Symplectic, Hyperbolic, Elliptic, HermitianEven, HermitianOdd, Linear)
}
PAPER_FAMILIES = (Orthogonal.family, Symplectic.family)


def has_field(family: str, q: int) -> bool:
    """Tell whether the family has spaces over GF(q), for a prime power q."""
    return not FAMILIES[family].hermitian or isqrt(q) ** 2 == q


def make_space(family: str, n: int, q: int) -> Space:
    """Return the standard space.

    >>> make_space("symplectic", 3, 3).lower_bound(2), make_space("orthogonal", 3, 3).lower_bound(2)
    (2160, 1842)
    """
    field = finite_field(q)
    if not isinstance(family, str) or family not in FAMILIES:
        *others, last = map(repr, FAMILIES)
        raise ValueError(f"family must be {', '.join(others)} or {last}, not {family!r}")
    return FAMILIES[family](n, field)


def space_of(value: Parametrised) -> Space:
    return make_space(value.family, value.n, value.q)
