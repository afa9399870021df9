"""The residue of a singular subspace X, which is X^⊥/X, and what counting through residues proves.

The k-spaces through a point are the (k-1)-spaces of its residue. On them a codeword of the (n, k)
code is, up to a scalar at each position, a codeword of the (n-1, k-1) code. The point is *active*
if that word is not zero. No printed formula for d is used; docs/codec.md has the proof.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Self

from polargrass._algebra import identity
from polargrass._spaces.counts import projective_points
from polargrass._spaces.form import Form, Vector


class Residues(Form):
    def residue(self, dimension: int) -> Self:
        return type(self)(self.n - dimension, self.field)

    def residue_frame(self, subspace: Sequence[Vector]) -> list[list[int]]:
        """Return vectors that represent a basis of X^⊥/X, on which the form is standard.

        Each row of X removes one hyperbolic pair: with w the vector of the pair that is not
        orthogonal to the row, adding multiples of w moves the rest of the frame into the row's
        orthogonal complement, and changes no value of the form.
        """
        field, frame = self.field, identity(self.dimension)
        for row in subspace:
            products = [self.bilinear(row, vector) for vector in frame]
            chosen = next(i for i in range(self.offset, len(frame)) if products[i])
            pair = chosen - (chosen - self.offset) % 2
            factor = field.neg(field.inv(products[chosen]))
            frame = [
                field.axpy(field.mul(factor, products[i]), frame[chosen], vector)
                for i, vector in enumerate(frame)
                if i not in (pair, pair + 1)
            ]
        return frame

    def collinear_points(self) -> int:
        """Return the number of other points that are collinear with a given one."""
        return self.q * self.residue(1).count(1)

    def largest_section(self) -> int:
        """Return the most points in a hyperplane, which by default is a tangent one."""
        return 1 + self.collinear_points()

    def most_idle_points(self) -> int:
        """Bound the points that are not active for a non-zero codeword of lines."""
        return self.count(1)

    def is_sharp(self, k: int) -> bool:
        """Tell whether ``lower_bound`` is known to be attained."""
        return k == 1

    def least_active_points(self, k: int) -> int:
        """Bound from below the active points of any non-zero codeword of k-spaces."""
        innermost = self.residue(k - 1)
        active = innermost.count(1) - innermost.largest_section()
        for dimension in range(2, k + 1):
            space = self.residue(k - dimension)
            # An active point is collinear with at least this many others. The collinearity graph
            # is strongly regular, and its second eigenvalue bounds a set with such degrees.
            neighbours, points, second = (
                self.q * active,
                space.count(1),
                self.q ** (space.n - 1) - 1,
            )
            spread = -(-points * (neighbours - second) // (space.collinear_points() - second))
            active = max(neighbours + 1, spread)
            if dimension == 2:
                active = max(active, points - space.most_idle_points())
        return active

    def lower_bound(self, k: int) -> int:
        """Return a proved lower bound on d: each position lies in the residues of [k] points."""
        bound = 1
        for dimension in range(1, k + 1):
            active = self.residue(k - dimension).least_active_points(dimension)
            bound = -(-active * bound // projective_points(dimension, self.q))
        return bound

    def collinear_triples(self, k: int) -> int:
        """Count the triples of dependent columns of the code of k-spaces.

        Quadrics cut out the Grassmannian, so such a triple lies in a pencil: on a line of the
        residue of a (k-1)-space. That line is singular, or has ``tail_excess`` + 1 points.
        """
        residue = self.residue(k - 1)
        points, collinear = residue.count(1), residue.collinear_points()
        thirds = collinear * (self.q - 1) + (points - 1 - collinear) * (self.tail_excess - 1)
        return self.count(k - 1) * points * thirds // 6
