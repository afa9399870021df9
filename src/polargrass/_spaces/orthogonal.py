"""The parabolic quadric Q(2n, q): Q(x) = x1^2 + x2 x3 + ... + x(2n) x(2n+1)."""

from __future__ import annotations

from polargrass._spaces.counts import polar_subspaces
from polargrass._spaces.quadrics import Quadric


class Orthogonal(Quadric):
    family = "orthogonal"
    offset = 1

    def largest_section(self) -> int:
        """It is a hyperbolic quadric."""
        return polar_subspaces(self.n, 1, 1, self.q)
