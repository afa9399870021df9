"""The polar Grassmannian: the totally singular k-subspaces of a polar space, in order.

Reference: I. Cardinali and L. Giuzzi, Enumerative coding for line polar Grassmannians with
applications to codes, arXiv:1412.5748, which treats k=2.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any, SupportsIndex

from polargrass._arguments import Matrix, describe, field_matrix, integer
from polargrass._enumeration import limits
from polargrass._enumeration.counting import PrefixCounter
from polargrass._enumeration.iteration import iterate
from polargrass._enumeration.walk import Walk
from polargrass._field import finite_field
from polargrass._forms import polar_form
from polargrass._linalg import echelon, is_reduced
from polargrass._parameters import Parametrised

if TYPE_CHECKING:
    from random import Random

    import numpy as np
    from numpy.typing import ArrayLike, NDArray

    from polargrass._enumeration.batch import Batch

Rows = Iterable[Iterable[SupportsIndex]]


class PolarGrassmannian(Parametrised):
    """The totally singular k-subspaces of an orthogonal or symplectic space of rank n over GF(q).

    A subspace is its reduced echelon matrix, a tuple of k row tuples of integers 0..q-1.
    Matrices are ordered column by column from the left, and columns from the top entry down.
    Ranks start at 0. Nothing is listed, so n may be large.

    >>> G = PolarGrassmannian("orthogonal", n=2, k=2, q=3)
    >>> G.cardinality()
    40
    >>> G.unrank(17)
    ((1, 0, 1, 1, 2), (0, 1, 0, 1, 0))
    >>> G.rank([[0, 2, 0, 2, 0], [1, 1, 1, 2, 2]])
    17
    """

    def __init__(self, family: str, n: SupportsIndex, k: SupportsIndex, q: SupportsIndex) -> None:
        n, k, q = integer(n, "n"), integer(k, "k"), integer(q, "q")
        if n < 1:
            raise ValueError(f"n must be at least 1, not {describe(n)}")
        if not 1 <= k <= n:
            raise ValueError(
                f"k must be between 1 and n={describe(n)}, the largest dimension of a totally "
                f"singular subspace, not {describe(k)}"
            )
        self._field = finite_field(q)
        self._form = polar_form(family, n, self._field)
        limits.check_space(self._form, k)
        super().__init__(family, n, k, q)
        self._counter = PrefixCounter(self._form, k)

    @cached_property
    def _size(self) -> int:
        return self._counter.completions(self._counter.start)

    @cached_property
    def _walk(self) -> Walk:
        limits.check_walk(self._form, self.k)
        return Walk(self._counter)

    @cached_property
    def _batch(self) -> Batch:
        from polargrass._enumeration.batch import Batch

        return Batch(self)

    def cardinality(self) -> int:
        """Return the number N of subspaces."""
        return self._size

    def count(self, prefix: Rows) -> int:
        """Return the number of subspaces whose matrix begins with these k rows of t entries.

        It is 0 where the prefix is not in reduced echelon form.

        >>> PolarGrassmannian("symplectic", 3, 2, 2).count([[1, 0], [0, 1]])
        120
        """
        rows = field_matrix(prefix, self.q, "the prefix", self.k)
        if len(rows[0]) > self._form.dimension:
            raise ValueError(
                f"the prefix has {len(rows[0])} columns, "
                f"but the space has dimension {self._form.dimension}"
            )
        return self._counter.count(zip(*rows, strict=True))

    def rank(self, rows: Rows) -> int:
        """Return the rank of the subspace with this basis; ValueError says why there is none."""
        return self._walk.rank(self._reduced(rows))

    def unrank(self, rank: SupportsIndex) -> Matrix:
        """Return the subspace of this rank; IndexError outside 0..N-1."""
        return self._walk.unrank(self._checked_rank(rank))

    def iterate(
        self, start: SupportsIndex = 0, stop: SupportsIndex | None = None
    ) -> Iterator[Matrix]:
        """Yield the subspaces of ranks start..stop-1 lazily, by default to the last one.

        >>> list(PolarGrassmannian("symplectic", 1, 1, 3).iterate(2))
        [((1, 1),), ((1, 2),)]
        """
        start = integer(start, "start")
        stop = self._size if stop is None else integer(stop, "stop")
        for name, bound in (("start", start), ("stop", stop)):
            if not 0 <= bound <= self._size:
                raise IndexError(f"{name}={describe(bound)} is outside 0..{describe(self._size)}")
        return iterate(self._walk, start, stop)

    def random_element(self, rng: Random | None = None) -> Matrix:
        """Return a uniformly random subspace, drawn from ``rng`` or from the ``random`` module."""
        import random

        if rng is not None and not isinstance(rng, random.Random):
            raise TypeError(f"rng must be a random.Random, not {type(rng).__name__}")
        return self.unrank((rng or random).randrange(self._size))

    def rank_batch(self, matrices: ArrayLike) -> NDArray[np.int64]:
        """Rank an integer array of shape (m, k, dimension); refused if N exceeds 2^63 - 1."""
        return self._batch.rank(matrices)

    def unrank_batch(self, ranks: ArrayLike) -> NDArray[np.int64]:
        """Unrank m ranks into an array of shape (m, k, dimension); limits as ``rank_batch``."""
        return self._batch.unrank(ranks)

    def __iter__(self) -> Iterator[Matrix]:
        return self.iterate()

    def __contains__(self, rows: Any) -> bool:
        """Tell whether the rows are a basis of one of the subspaces."""
        try:
            self._reduced(rows)
        except (TypeError, ValueError):
            return False
        return True

    def _checked_rank(self, rank: SupportsIndex, name: str = "rank") -> int:
        rank = integer(rank, name)
        if not 0 <= rank < self._size:
            raise IndexError(
                f"{name} {describe(rank)} is out of range: it must be in "
                f"0..{describe(self._size - 1)}"
            )
        return rank

    def _reduced(self, basis: Rows) -> Matrix:
        """Return the echelon matrix of the subspace, or say why the rows span none."""
        form = self._form
        reduced = rows = field_matrix(basis, self.q, "the matrix", self.k, form.dimension)
        if not is_reduced(rows):
            reduced = tuple(map(tuple, echelon(self._field, rows)[0]))
            if len(reduced) < self.k:
                raise ValueError(
                    f"the rows are linearly dependent: they span a subspace of dimension "
                    f"{len(reduced)}, not k={self.k}"
                )
        for i, row in enumerate(rows):
            if value := form.quadratic(row):
                raise ValueError(
                    f"the subspace is not totally singular: the quadratic form is "
                    f"{describe(value)} on row {i}, not 0"
                )
            for j in range(i):
                if value := form.bilinear(rows[j], row):
                    raise ValueError(
                        f"the subspace is not totally {form.adjective}: rows {j} and {i} are not "
                        f"orthogonal (the bilinear form is {describe(value)} on them, not 0)"
                    )
        return reduced
