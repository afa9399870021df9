"""The stabiliser of a totally singular subspace: its generators, its order and its grading.

The hyperbolic pairs are (e_i, f_i), and the subspace is spanned by the first ``fixed`` of the e_i.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import prod

from polargrass._algebra import Row, identity
from polargrass._spaces.counts import polar_subspaces
from polargrass._spaces.form import Form

Square = list[list[int]]


class Isometries(Form):
    def stabilised_dimensions(self) -> range:
        return range(1, self.n + 1)

    def root_element(self, u: int, v: int) -> Square:
        """Return x -> x + (x,u)v ± (x,v)u - Q(v)(x,u)u, for the basis vectors of these numbers.

        For u = v it is a transvection, x -> x + λ(x,u)u.
        """
        field, units, matrix = self.field, identity(self.dimension), identity(self.dimension)
        sign, square = field.neg(self.pair_sign()), self.half(self.quadratic(units[v]))
        for row, x in zip(matrix, units, strict=True):
            along_u, along_v = self.conjugates([self.bilinear(x, units[i]) for i in (u, v)])
            if u == v:
                row[u] = field.add(row[u], field.mul(self.negligible()[1], along_u))
            else:
                row[v] = field.add(row[v], along_u)
                row[u] = field.add(row[u], field.dot((sign, field.neg(square)), (along_v, along_u)))
        return matrix

    def diagonal(self, entries: dict[int, int]) -> Square:
        matrix = identity(self.dimension)
        for i, entry in entries.items():
            matrix[i][i] = entry
        return matrix

    def last_roots(self, u: int) -> list[tuple[int, int]]:
        """Return the root elements at a column that need no second pair."""
        return [(u, v) for v in range(self.offset)] + [(u, u)] * (self.tail_excess > 1)

    def generators(self, fixed: int) -> list[Square]:
        """Return root elements and torus elements that preserve the form up to a factor."""
        field, n = self.field, self.n
        e, f = range(self.offset, self.dimension, 2), range(self.offset + 1, self.dimension, 2)
        roots = [(e[i], f[i + 1]) for i in range(n - 1)] + self.last_roots(e[-1])
        roots += [(f[i], e[i + 1]) for i in range(n - 1) if i != fixed - 1]
        if fixed < n:
            roots += self.last_roots(f[-1])
        if field.q == 2 and n > 1:
            # Over GF(2) some commutators vanish, and the simple roots can generate too little.
            roots += [*self.last_roots(e[fixed - 1]), (e[0], e[1])]
        matrices = [self.root_element(u, v) for u, v in dict.fromkeys(roots)]
        if field.q > 2:
            unit = field.primitive_element()
            (inverse,) = self.conjugates([field.inv(unit)])
            # The Weyl group of the Levi factor moves these two to every other pair.
            matrices += [self.diagonal({e[i]: unit, f[i]: inverse}) for i in sorted({0, n - 1})]
            # Without a head or a conjugation, this multiplies the form by the unit.
            if not self.offset and field.mul(unit, inverse) == 1:
                matrices.append(self.diagonal(dict.fromkeys(f, unit)))
        return matrices

    def stabiliser_order(self, fixed: int) -> int:
        """Return about how many maps of the messages the stabiliser and the scalars give."""
        q = self.q
        # An isometry is a choice of hyperbolic pairs, one after another.
        singular = ((q - 1) * polar_subspaces(i + 1, self.excess, 1, q) for i in range(self.n))
        partners: int = q ** (self.n * (self.n - 1 + self.offset)) * self.tail_excess**self.n
        return (q - 1) * prod(singular) * partners // self.count(fixed)

    def group_dimension(self) -> int:
        """Return about log_q of the order of the group of isometries."""
        return self.dimension**2 - self.gram_size(self.dimension)

    def degrees(self, fixed: int, coordinates: Sequence[Row]) -> list[int]:
        """Count, in each coordinate, the first e_i less their f_i; no generator lowers this."""
        graded = range(self.offset, self.offset + 2 * fixed)
        return [
            sum(1 - 2 * ((column - self.offset) % 2) for column in columns if column in graded)
            for columns in coordinates
        ]
