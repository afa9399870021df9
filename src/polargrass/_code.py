"""The polar Grassmann code: linear functionals evaluated on the Plücker images of the subspaces.

Reference: Cardinali and Giuzzi, arXiv:1412.5748, sections 1.2 and 4.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import combinations
from typing import TYPE_CHECKING, Any, SupportsIndex

from polargrass._arguments import Row, describe, field_vector
from polargrass._embedding import coordinates
from polargrass._errors import TooLargeError
from polargrass._grassmannian import PolarGrassmannian, Rows
from polargrass._parameters import Parametrised

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Symbols = Iterable[SupportsIndex]

MAX_ARRAY_ENTRIES = 1 << 28


def _check_array(what: str, entries: int, advice: str) -> None:
    if entries > MAX_ARRAY_ENTRIES:
        raise TooLargeError(
            f"{what} is too large for memory: it has {describe(entries)} entries, "
            f"and the limit is {MAX_ARRAY_ENTRIES}; {advice}"
        )


class PolarGrassmannCode(Parametrised):
    """The [N, K] code over GF(q) of a polar Grassmannian.

    Position i belongs to the subspace of rank i. Its symbol is the sum of the message symbols
    times the minors of that subspace's echelon matrix at ``information_coordinates()``.

    >>> C = PolarGrassmannCode("symplectic", n=2, k=2, q=2)
    >>> C.length(), C.dimension()
    (15, 5)
    >>> C.information_coordinates()[1]
    (0, 2)
    >>> C.encode([0, 1, 0, 0, 0]).tolist() == [C.plucker(line)[1] for line in C.grassmannian]
    True
    """

    def __init__(self, family: str, n: SupportsIndex, k: SupportsIndex, q: SupportsIndex) -> None:
        self._space = PolarGrassmannian(family, n, k, q)
        super().__init__(*self._space._parameters)

    @property
    def grassmannian(self) -> PolarGrassmannian:
        """The subspaces that index the positions."""
        return self._space

    @cached_property
    def _coordinates(self) -> tuple[Row, ...]:
        return coordinates.information_coordinates(self._space._form, self.k)

    def length(self) -> int:
        """Return N, the number of subspaces."""
        return self._space.cardinality()

    def dimension(self) -> int:
        """Return K, the number of independent Plücker coordinates."""
        return coordinates.span_dimension(self._space._form, self.k)

    def information_coordinates(self) -> tuple[Row, ...]:
        """Return the K sets of columns, from 0, whose minors the message symbols multiply."""
        return self._coordinates

    def plucker(self, rows: Rows) -> Row:
        """Return all minors of the subspace's echelon matrix, by their columns in order.

        >>> PolarGrassmannCode("symplectic", 2, 2, 3).plucker([[1, 0, 0, 1], [0, 1, 1, 0]])
        (1, 1, 0, 0, 2, 2)
        """
        space = self._space
        coordinates.check_coordinate_count(space._form, self.k)
        reduced = space._reduced(rows)
        every = combinations(range(space._form.dimension), self.k)
        return tuple(coordinates.minor(space._field, reduced, columns) for columns in every)

    def generator_matrix(self) -> NDArray[np.int64]:
        """Return the K x N matrix whose row j is the codeword of the j-th unit message."""
        shape = (self.dimension(), self.length())
        _check_array("the generator matrix", shape[0] * shape[1], "encode and symbol need none")
        import numpy as np

        from polargrass._embedding.blocks import minor_blocks

        matrix, filled = np.empty(shape, np.int64), 0
        for block in minor_blocks(self._space, self._coordinates, 0, self.length()):
            matrix[:, filled : filled + len(block)] = block.T
            filled += len(block)
        return matrix

    def symbol(self, message: Symbols, position: SupportsIndex) -> int:
        """Return one symbol of the message's codeword, with no generator matrix."""
        space, field = self._space, self._space._field
        rows = space.unrank(space._checked_rank(position, "position"))
        symbols = self._message(message)
        minors = (
            factor and coordinates.minor(field, rows, columns)
            for factor, columns in zip(symbols, self._coordinates, strict=True)
        )
        return field.dot(symbols, minors)

    def encode(self, message: Symbols) -> NDArray[Any]:
        """Return the codeword, as an array of the narrowest signed type that holds q(q-1)."""
        _check_array("the codeword", self.length(), "use encode_blocks or symbol")
        import numpy as np

        return np.concatenate(list(self.encode_blocks(message)))

    def encode_blocks(self, message: Symbols) -> Iterator[NDArray[Any]]:
        """Yield the codeword as consecutive arrays, in memory that does not grow with N."""
        symbols = self._message(message)
        from polargrass._embedding.blocks import symbol_blocks

        return symbol_blocks(self._space, self._coordinates, symbols, 0, self.length())

    def weight_distribution(self) -> dict[int, int]:
        """Return ``{weight: count}``, computed exactly; TooLargeError if it is out of reach."""
        from polargrass import _weights

        return _weights.weight_distribution(self)

    def minimum_distance(self) -> int:
        """Return the least non-zero weight, computed as ``weight_distribution`` is."""
        from polargrass import _weights

        return _weights.minimum_distance(self)

    def minimum_weight_message(self) -> Row:
        """Return a message whose codeword has the least non-zero weight."""
        from polargrass import _weights

        return _weights.minimum_weight_message(self)

    def distance_bounds(self) -> Any:
        """Return a proved lower bound on the distance, and the weight of a word that was found."""
        from polargrass import _weights

        return _weights.distance_bounds(self)

    def _message(self, message: Symbols) -> Row:
        return field_vector(message, self.q, "the message", len(self._coordinates))
