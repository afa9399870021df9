"""The words that vanish on every subspace through e or f, the first hyperbolic pair.

Their minors use both columns of the pair or neither. The isometries of ⟨e, f⟩^⊥ act on them, and
those of ⟨e, f⟩ with determinant 1 fix each of them, so many columns are equal.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache, partial

import numpy as np

from polargrass._algebra import Row, describe, identity
from polargrass._arrays import Array
from polargrass._embedding import Code
from polargrass._engine import Columns, Group, Plan, check_size, merged, ranked_plans
from polargrass._errors import EvidenceError, TooLargeError
from polargrass._weights.planning import check_words

MAX_LENGTH = 1 << 29


@dataclass(frozen=True)
class Subcode:
    """A source for the engine. Only its own coordinates are ever computed."""

    code: Code

    @property
    def q(self) -> int:
        return self.code.q

    def length(self) -> int:
        return self.code.length()

    def dimension(self) -> int:
        below = self.code.space.residue(1).span_dimension(self.code.k - 1)
        return self.code.dimension() - 2 * below

    def coordinates(self) -> list[Row]:
        """Return the information coordinates that use both columns of the pair, or neither.

        On the subspaces through e, only the coordinates with e and not f are non-zero. These are
        checked to be the residue's, which are independent, so no other word vanishes there.
        """
        space, every = self.code.space, self.code.coordinates
        e, f = space.offset, space.offset + 1
        expected = list(space.residue(1).information_coordinates(self.code.k - 1))
        for used, unused in ((e, f), (f, e)):
            layer = (at for at in every if used in at and unused not in at)
            if [tuple(j - 2 * (j > f) for j in at if j != used) for at in layer] != expected:
                raise EvidenceError(f"the outer layers of {self.code} are not its residue's code")
        return [at for at in every if (e in at) == (f in at)]

    def width(self) -> int:
        """Guess the number of distinct columns, from the group that fixes every word."""
        t = self.code.space.tail_excess
        return self.length() // (t**3 - t if t > 1 else self.q - 1) + 1

    def listing_seconds(self) -> float:
        space = self.code.space
        listed = self.length() / space.tail_excess / (1 if space.hermitian else self.q - 1)
        return 1e-9 * listed * (self.code.k * (4 * space.dimension + 3 * self.dimension()) + 80)

    def columns(self) -> Columns:
        blocks = self.code.folded_minors(self.coordinates())
        return merged(blocks, self.dimension(), self.q, self.width() * 9 // 8)

    def isometries(self, fixed: int) -> list[list[list[int]]]:
        """Return the generators of a stabiliser in ⟨e, f⟩^⊥, and two that move e and f alone."""
        space, field = self.code.space, self.code.field
        residue, e, f = space.residue(1), space.offset, space.offset + 1
        unit = field.primitive_element()
        swap = identity(space.dimension)
        swap[e], swap[f] = swap[f], field.scale(space.pair_sign(), swap[e])
        matrices = [swap, space.diagonal({e: unit, f: space.conjugates([field.inv(unit)])[0]})]
        for inner in residue.generators(fixed):
            # If the generator multiplies the form by a factor, then f is multiplied by it too.
            on_pair = space.diagonal({f: residue.bilinear(inner[e], inner[f])})[e : f + 1]
            rows = [[*row[:e], 0, 0, *row[e:]] for row in inner]
            matrices.append([*rows[:e], *on_pair, *rows[e:]])
        return matrices

    def maps(self, fixed: int) -> Array:
        """Return the maps of the messages, and a scalar; the engine checks them."""
        own = set(self.coordinates())
        kept = [i for i, at in enumerate(self.code.coordinates) if at in own]
        unit = np.eye(len(kept), dtype=np.uint16)
        maps = [m[np.ix_(kept, kept)] for m in self.code.message_maps(self.isometries(fixed))]
        maps.append(unit * self.code.field.primitive_element())
        return np.array([m for m in maps if (m != unit).any()] or [unit], np.uint16)


@lru_cache(maxsize=64)
def subcode_plans(subcode: Subcode) -> tuple[Plan, ...]:
    """Return the engine's plans, the cheapest first. They leave out ``listing_seconds``."""
    space, residue = subcode.code.space, subcode.code.space.residue(1)
    check_words(subcode.dimension(), residue, "its subcode")
    if subcode.length() > MAX_LENGTH:
        raise TooLargeError(
            f"its {describe(subcode.length())} positions are too many to list (the limit is "
            f"{MAX_LENGTH})"
        )
    try:
        check_size(subcode, subcode.width())
    except TooLargeError as error:
        raise TooLargeError(f"for its subcode, {str(error).partition(': ')[2]}") from None
    coordinates = subcode.coordinates()
    groups = {
        fixed: Group(
            partial(subcode.maps, fixed),
            residue.stabiliser_order(fixed),
            space.degrees(fixed + 1, coordinates),
        )
        for fixed in residue.stabilised_dimensions()
    }
    return ranked_plans(subcode, subcode.width(), groups)
