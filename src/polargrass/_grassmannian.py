"""The polar Grassmannian: the totally singular k-subspaces of a polar space, in order.

Reference: I. Cardinali and L. Giuzzi, Enumerative coding for line polar Grassmannians with
applications to codes, Finite Fields Appl. 46 (2017) 107–138, which treats k=2.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any, SupportsIndex, cast

from polargrass._algebra import Matrix, describe, field_matrix, integer
from polargrass._enumeration import Subspaces, open_batch
from polargrass._spaces import Parametrised

if TYPE_CHECKING:
    from random import Random

    import numpy as np
    from numpy.typing import ArrayLike, NDArray

    from polargrass._enumeration import Batch

Rows = Iterable[Iterable[SupportsIndex]]


class PolarGrassmannian(Parametrised):
    """The totally singular k-subspaces of a classical polar space of rank n over GF(q).

    The family is ``"orthogonal"``, ``"symplectic"``, ``"hyperbolic"``, ``"elliptic"``,
    ``"hermitian-even"`` or ``"hermitian-odd"``; ``"linear"`` gives all k-subspaces of GF(q)^n.
    A subspace is its reduced echelon matrix, a tuple of k row tuples of integers 0..q-1.
    Matrices are ordered column by column from the left, and columns from the top entry down.
    Ranks start at 0. Nothing is listed, so n and k may be large.

    >>> G = PolarGrassmannian("orthogonal", n=2, k=2, q=3)
    >>> G.cardinality()
    40
    >>> G.unrank(17)
    ((1, 0, 1, 1, 2), (0, 1, 0, 1, 0))
    >>> G.rank([[0, 2, 0, 2, 0], [1, 1, 1, 2, 2]])
    17
    """

    def __init__(self, family: str, n: SupportsIndex, k: SupportsIndex, q: SupportsIndex) -> None:
        self._subspaces = Subspaces(family, n, k, q)
        super().__init__(*self._subspaces.parameters)

    @cached_property
    def _batch(self) -> Batch:
        return open_batch(self._subspaces)

    def cardinality(self) -> int:
        """Return the number N of subspaces."""
        return self._subspaces.size

    def count(self, prefix: Rows) -> int:
        """Return the number of subspaces whose matrix begins with these k rows of t entries.

        It is 0 where the prefix is not in reduced echelon form.

        >>> PolarGrassmannian("symplectic", 3, 2, 2).count([[1, 0], [0, 1]])
        120
        """
        rows = field_matrix(prefix, self.q, "the prefix", self.k)
        if len(rows[0]) > self._subspaces.space.dimension:
            raise ValueError(
                f"the prefix has {len(rows[0])} columns, "
                f"but the space has dimension {self._subspaces.space.dimension}"
            )
        return self._subspaces.counter.count(zip(*rows, strict=True))

    def rank(self, rows: Rows) -> int:
        """Return the rank of the subspace with this basis; ValueError says why there is none."""
        return self._subspaces.rank(rows)

    def unrank(self, rank: SupportsIndex) -> Matrix:
        """Return the subspace of this rank; IndexError outside 0..N-1."""
        return self._subspaces.unrank(rank)

    def iterate(
        self, start: SupportsIndex = 0, stop: SupportsIndex | None = None
    ) -> Iterator[Matrix]:
        """Yield the subspaces of ranks start..stop-1 lazily, by default to the last one.

        >>> list(PolarGrassmannian("symplectic", 1, 1, 3).iterate(2))
        [((1, 1),), ((1, 2),)]
        """
        start, size = integer(start, "start"), self._subspaces.size
        stop = size if stop is None else integer(stop, "stop")
        for name, bound in (("start", start), ("stop", stop)):
            if not 0 <= bound <= size:
                raise IndexError(f"{name}={describe(bound)} is outside 0..{describe(size)}")
        return self._subspaces.iterate(start, stop)

    def random_element(self, rng: Random | None = None) -> Matrix:
        """Return a uniformly random subspace, drawn from ``rng`` or from the ``random`` module.

        It works for every k and q, even where ranking is refused. A seed keeps its value.
        """
        import random

        if rng is not None and not isinstance(rng, random.Random):
            raise TypeError(f"rng must be a random.Random, not {type(rng).__name__}")
        return self._subspaces.random_element(rng or cast("Random", random))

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
            self._subspaces.reduced(rows)
        except (TypeError, ValueError):
            return False
        return True
