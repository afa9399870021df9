"""The spaces on which each profile runs each check."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import product

from polargrass import PolarGrassmannCode
from polargrass_verification.harness.cases import EFFORTS, LIBRARY, PAPER, Space

FAMILIES = ("orthogonal", "symplectic")
_SMALL_FIELDS = (2, 3, 4, 5, 7, 8, 9)
_MERSENNE = 2**61 - 1

Shapes = dict[tuple[int, int], Iterable[int]]
# The names of checks, the spaces to run them on, and the enumerator.
Group = tuple[str, list[Space], str]


def _spaces(shapes: Shapes, *families: str) -> list[Space]:
    """Expand {(n, k): fields}, for both families unless one is named."""
    return [
        Space(family, n, k, q)
        for family in families or FAMILIES
        for (n, k), fields in shapes.items()
        for q in fields
    ]


def sage_seconds(space: Space) -> int:
    """Estimate Sage's search through all words; it has a far quicker one for binary codes."""
    code = PolarGrassmannCode(*space)
    symbols: int = space.q ** code.dimension() * code.length()
    return symbols // (10**10 if space.q == 2 else 3 * 10**8)


def _within_sages_reach(profile: str, fields: Iterable[int], longest: int) -> list[Space]:
    """Return every code over these fields, up to a length, whose words Sage can visit."""
    spaces = [
        Space(family, n, k, q)
        for family, q, n in product(FAMILIES, fields, range(1, 9))
        for k in range(1, n + 1)
    ]
    short = [space for space in spaces if PolarGrassmannCode(*space).length() <= longest]
    return [space for space in short if sage_seconds(space) <= EFFORTS[profile].sage_seconds]


def _quick() -> Iterator[Group]:
    every = _SMALL_FIELDS
    fields = (*every, 11, 16, 25, 27, 49, 64, 101, 243, 1009, 1024, 2**20, 3**10, _MERSENNE)
    yield "field", _spaces({(1, 1): fields}), LIBRARY
    yield "form", _spaces({(1, 1): every, (3, 1): every, (10, 1): (_MERSENNE,)}), LIBRARY

    tiny = _spaces({(1, 1): every, (2, 1): every, (2, 2): every})
    tiny += _spaces({(3, 1): (2, 3), (3, 2): (2,), (3, 3): (2,)})
    small = tiny + _spaces({(3, 2): (3,), (3, 3): (3,)})
    larger = _spaces({(3, 3): (4,), (4, 2): (2,), (4, 4): (2,)})
    yield "fining", [s for s in tiny if s.q < 7 or s.k == 1 or s.family == "symplectic"], LIBRARY
    yield "points counts order", small + larger, LIBRARY
    yield "code", small + _spaces({(4, 4): (2,)}, "symplectic"), LIBRARY
    yield "dimension", _spaces({(4, 2): every, (4, 3): (2, 3, 4), (4, 4): (2, 3)}), LIBRARY

    huge = _spaces({(20, 2): every, (12, 1): (2, 9, 1009, _MERSENNE), (200, 2): (3,)})
    huge += _spaces({(10, 2): (16, 101), (6, 3): (2, 3, 4, 5), (6, 4): (2, 3)})
    huge += _spaces({(10, 2): (_MERSENNE,)}, "symplectic")
    yield "samples", huge, LIBRARY
    yield (
        "membership",
        _spaces({(3, 1): every, (4, 2): every, (5, 3): (3, 4), (4, 4): (2,)}),
        LIBRARY,
    )
    walks = _spaces({(2, 2): (2, 3), (3, 1): every, (4, 2): (*every, 11, 16), (20, 2): (7,)})
    yield "fast-paths", walks + _spaces({(4, 3): (2, 3, 4), (4, 4): (2, 3)}), LIBRARY
    long_codes = _spaces({(4, 2): every, (4, 3): (3,), (4, 4): (3,), (2, 2): (1031,)})
    yield "symbols", long_codes, LIBRARY

    yield "weights", _within_sages_reach("quick", every, 1_000), LIBRARY
    claims = _spaces({(3, 2): (3, 4, 5), (3, 3): (2, 3, 4), (4, 2): (2, 3)})
    claims += _spaces({(3, 3): (5,), (4, 3): (2,), (4, 4): (2,)}, "symplectic")
    yield "distance", claims, LIBRARY
    yield "distance-only", _spaces({(2, 2): (2, 3, 4, 9), (3, 2): (2, 3), (3, 3): (2, 3)}), LIBRARY
    lines = {(2, 2): every, (3, 2): (2, 3, 4, 5), (4, 2): (2, 3), (5, 2): (2,)}
    yield "line-weights", _spaces(lines, "symplectic"), LIBRARY

    yield "points counts order", _spaces({(2, 2): (2, 3, 4, 5), (3, 2): (2,)}), PAPER
    yield "samples membership", _spaces({(4, 2): every}), PAPER


def _thorough() -> Iterator[Group]:
    yield from _quick()
    every = _SMALL_FIELDS
    fields = (13, 32, 81, 121, 125, 128, 2**14, 2**15, 5**7, 2**64, 65537, 2**127 - 1)
    yield "field", _spaces({(1, 1): fields}), LIBRARY
    yield "form", _spaces({(2, 1): (*every, 16, 25, 27), (50, 1): (3, 4)}), LIBRARY

    listed = _spaces({(2, 2): (11, 13, 16), (3, 1): every, (3, 2): (4, 5), (3, 3): (4, 5)})
    listed += _spaces({(4, 1): (2, 3, 4), (4, 2): (2,), (4, 3): (2,), (4, 4): (2,)})
    yield "points counts order", listed + _spaces({(4, 4): (3,), (5, 2): (2,)}), LIBRARY
    yield "code", [space for space in listed if space[1:] != (3, 2, 5)], LIBRARY
    yield "dimension", _spaces({(8, 2): every, (4, 4): every, (5, 3): (2, 3)}), LIBRARY
    yield "fining", _spaces({(2, 2): every, (3, 2): (3,), (3, 3): (3, 4), (4, 4): (2,)}), LIBRARY

    huge = _spaces({(50, 2): (2, 25, 27), (10, 2): (1009, 1024), (1000, 2): (3,)})
    huge += _spaces({(5, 3): every, (5, 4): (4, 5), (6, 5): (2,), (6, 6): (2,)})
    yield "samples", huge, LIBRARY
    walks = _spaces({(6, 2): (*every, 25, 27), (4, 3): every, (5, 4): (2, 3, 4), (5, 5): (2,)})
    yield "membership fast-paths", walks, LIBRARY
    yield "symbols", _spaces({(10, 2): every, (5, 3): (2, 4, 5), (5, 5): (2,)}), LIBRARY

    longest = EFFORTS["thorough"].listed_points
    yield "weights", _within_sages_reach("thorough", (*every, 11, 13, 16), longest), LIBRARY
    claims = _spaces({(2, 2): every, (3, 2): (2, 7, 8), (4, 2): (4,), (5, 2): (2,)})
    claims += _spaces({(3, 3): (7, 8, 9), (4, 4): (3,)}, "symplectic")
    yield "distance", claims, LIBRARY
    lines = {(2, 2): (11, 16, 25, 27), (3, 2): every, (4, 2): (4,), (6, 2): (2,)}
    yield "line-weights", _spaces(lines, "symplectic"), LIBRARY

    yield "points counts order", _spaces({(2, 2): every, (3, 2): (3, 4), (4, 2): (2,)}), PAPER
    yield "samples", _spaces({(12, 2): (2, 3, 4, 5)}), PAPER


PROFILES = {"quick": _quick, "thorough": _thorough}
