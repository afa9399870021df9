"""The hyperbolic quadric Q⁺(2n-1, q): Q(x) = x1 x2 + x3 x4 + ... + x(2n-1) x(2n).

For k = n both classes of generators are included.
"""

from __future__ import annotations

from polargrass._spaces.isometries import Square
from polargrass._spaces.quadrics import Quadric


class Hyperbolic(Quadric):
    family = "hyperbolic"

    def most_idle_points(self) -> int:
        """A regulus is a conic in Plücker space: a word is 0 on all its lines, or on at most 2."""
        return 2 * (self.q + 1) if self.n == 2 else super().most_idle_points()

    def stabilised_dimensions(self) -> range:
        # Two points have no root elements.
        return super().stabilised_dimensions() if self.n > 1 else range(0)

    def generators(self, fixed: int) -> list[Square]:
        """The last simple root joins two pairs, and a reflection swaps the two classes."""
        last = self.dimension - 2
        matrices = [*super().generators(fixed), self.root_element(last - 2, last)]
        if fixed < self.n:
            *others, e, f = self.diagonal({})
            matrices.append([*others, f, e])
        return matrices
