"""How far an audit goes. Every profile has cases of every checked claim, smallest first."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from random import Random

from polargrass_verification.paper.parameters import general_length

FAMILIES = ("orthogonal", "symplectic")
Code = tuple[int, int, int]


@dataclass(frozen=True)
class Grid:
    """Spaces are pairs (n, q) and codes are triples (n, k, q), for both families."""

    profile: str
    seed: int
    # Sage lists all the lines of these spaces.
    line_spaces: tuple[tuple[int, int], ...]
    # A prefix length is covered if it has at most this many echelon matrices.
    prefix_limit: int
    # Checks that do much for each subspace stop at spaces with this many of them.
    small_limit: int
    # Identities in q are proved, and checks that list nothing are run, up to this n.
    symbolic_n: int
    fields: tuple[int, ...]
    # Sage builds these codes.
    codes: tuple[Code, ...]
    # Exact distances are found of those with n <= 3, of these, and, for the
    # symplectic family alone, of the last.
    distances: tuple[Code, ...]
    symplectic_distances: tuple[Code, ...]
    cost_n: tuple[int, ...]
    samples: int

    def random(self, *purpose: object) -> Random:
        """Return a generator that does not depend on which other claims were selected."""
        return Random(repr((self.seed, *purpose)))

    def small_spaces(self, *families: str) -> Iterator[tuple[str, int, int]]:
        """Yield (family, n, q) for the line spaces within ``small_limit``."""
        for n, q in self.line_spaces:
            if general_length(n, 2, q) <= self.small_limit:
                yield from ((family, n, q) for family in families or FAMILIES)

    def small_codes(self) -> Iterator[Code]:
        return (code for code in self.codes if general_length(*code) <= self.small_limit)

    def distance_codes(self, family: str) -> list[Code]:
        codes = {*(code for code in self.codes if code[0] <= 3), *self.distances}
        if family == "symplectic":
            # The paper gives no symplectic distance for k = 1.
            codes = {code for code in (*codes, *self.symplectic_distances) if code[1] > 1}
        return sorted(codes, key=_size)


def _size(code: Code) -> tuple[int, Code]:
    return general_length(*code), code


def _codes(*rows: tuple[int, int, tuple[int, ...]]) -> tuple[Code, ...]:
    return tuple(sorted(((n, k, q) for n, k, orders in rows for q in orders), key=_size))


_QUICK = Grid(
    "quick",
    seed=0,
    line_spaces=((2, 2), (2, 3), (2, 4), (3, 2)),
    prefix_limit=1500,
    small_limit=320,
    symbolic_n=4,
    fields=(2, 3, 4, 5),
    codes=_codes((2, 1, (2, 3)), (3, 1, (2,)), (2, 2, (2, 3, 4)), (3, 2, (2,)), (3, 3, (2, 3))),
    distances=(),
    symplectic_distances=(),
    cost_n=(6, 12),
    samples=20,
)
_DEFAULT = replace(
    _QUICK,
    profile="default",
    line_spaces=((2, 2), (2, 3), (2, 4), (2, 5), (3, 2), (3, 3), (4, 2)),
    prefix_limit=7000,
    symbolic_n=8,
    fields=(2, 3, 4, 5, 7, 8, 9),
    codes=_codes(
        (2, 1, (2, 3, 4, 5)),
        (3, 1, (2, 3)),
        (4, 1, (2,)),
        (2, 2, (2, 3, 4, 5)),
        (3, 2, (2, 3)),
        (3, 3, (2, 3)),
    ),
    distances=_codes(
        (4, 1, (2, 3)),
        (2, 2, (7, 8, 9)),
        (3, 2, (4, 5, 7)),
        (4, 2, (2, 3)),
        (5, 2, (2,)),
        (3, 3, (4, 5, 7)),
        (4, 3, (2,)),
    ),
    cost_n=(6, 12, 24),
    samples=100,
)
_THOROUGH = replace(
    _DEFAULT,
    profile="thorough",
    line_spaces=(*_DEFAULT.line_spaces[:5], (2, 7), (2, 8), (2, 9), (3, 3), (4, 2), (3, 4)),
    prefix_limit=120_000,
    small_limit=1200,
    symbolic_n=20,
    fields=(*_DEFAULT.fields, 11, 13, 16, 25, 27, 32),
    codes=_codes(
        *((n, k, (q,)) for n, k, q in _DEFAULT.codes),
        (2, 2, (7, 8, 9)),
        (3, 3, (4,)),
        *((4, k, (2,)) for k in (2, 3, 4)),
    ),
    distances=(
        *_DEFAULT.distances,
        *_codes((2, 2, (11, 13, 16)), (3, 2, (8, 9)), (3, 3, (8, 9)), (4, 2, (4, 5))),
    ),
    symplectic_distances=_codes((3, 3, (11, 13, 16))),
    cost_n=(6, 12, 24, 48),
    samples=1000,
)
PROFILES = {grid.profile: grid for grid in (_QUICK, _DEFAULT, _THOROUGH)}


def make_grid(profile: str = "default", seed: int = 0) -> Grid:
    if profile not in PROFILES:
        raise ValueError(f"the profile must be one of {', '.join(PROFILES)}; found {profile!r}")
    return replace(PROFILES[profile], seed=seed)
