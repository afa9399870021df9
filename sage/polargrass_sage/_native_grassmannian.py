"""The polar Grassmannian as a finite enumerated set of Sage subspaces."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from polargrass_sage._numbering import Numbering, sage_field

# isort: split
from sage.categories.finite_enumerated_sets import FiniteEnumeratedSets
from sage.matrix.constructor import matrix
from sage.misc.latex import latex
from sage.misc.prandom import randrange
from sage.modules.free_module import FreeModule_generic, VectorSpace
from sage.quadratic_forms.quadratic_form import QuadraticForm
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.integer_ring import ZZ
from sage.structure.element import Matrix
from sage.structure.parent import Parent

import polargrass
from polargrass._algebra import describe, integer
from polargrass._spaces import alternating_basis, quadratic_basis, space_of

MAX_LISTED = 10**6
_RANKS_TESTED = 10


def rebuild(cls: type, family: Any, n: Any, k: Any, q: Any) -> Any:
    """Unpickle from the arguments of the constructor."""
    return cls(family, n, k, q)


class PolarGrassmannian(Parent):
    """The totally singular k-subspaces of a polar space, in the order of their ranks.

    ``family`` is ``"orthogonal"`` or ``"symplectic"``, and ``q`` a finite field or its order:

    >>> G = PolarGrassmannian("orthogonal", n=2, k=2, q=3)
    >>> G.cardinality()
    40
    >>> G.unrank(17).basis_matrix()
    [1 0 1 1 2]
    [0 1 0 1 0]

    Or ``family`` is a non-degenerate form over a finite field, which fixes n and q: an alternating
    Gram matrix, or a ``QuadraticForm`` of odd dimension. The subspaces are then in the form's own
    coordinates, and their order follows the mapped basis, ``standard_basis()``.

    >>> from sage.rings.finite_rings.finite_field_constructor import GF
    >>> PolarGrassmannian(QuadraticForm(GF(2), 3, [1, 1, 0, 1, 0, 1]), k=1).cardinality()
    3
    """

    def __init__(self, family: Any, n: Any = None, k: Any = 2, q: Any = None) -> None:
        self._coefficients: tuple[tuple[int, ...], ...] | None = None
        if isinstance(family, str):
            if n is None or q is None:
                raise TypeError("a family needs n and q, as in ('orthogonal', n=3, k=2, q=GF(3))")
            self._numbering = Numbering(sage_field(q))
            basis = None
        else:
            if n is not None or q is not None:
                raise TypeError("a form fixes n and q; give only k, by name, as in (form, k=2)")
            family, basis = self._map_form(family)
            n = len(basis) // 2
        self._space = polargrass.PolarGrassmannian(family, n=n, k=k, q=self._numbering.library.q)
        self._ambient = VectorSpace(self.base_field(), space_of(self._space).dimension)
        self._basis = None if basis is None else self._matrix(basis)
        self._inverse = None if self._basis is None else self._basis.inverse()
        Parent.__init__(self, facade=True, category=FiniteEnumeratedSets())

    def _map_form(self, form: Any) -> tuple[str, list[list[int]]]:
        """Take the field and coefficients of a user's form; return its family and basis."""
        if not isinstance(form, QuadraticForm | Matrix):
            raise TypeError(
                "expected 'orthogonal', 'symplectic', an alternating matrix or a QuadraticForm, "
                f"not {type(form).__name__}"
            )
        if not isinstance(form.base_ring(), FiniteField):
            raise TypeError(f"the form must be over a finite field GF(q), not {form.base_ring()}")
        self._numbering = numbering = Numbering(form.base_ring())
        if isinstance(form, Matrix):
            if not form.is_square():
                raise ValueError(f"a Gram matrix is square, not {form.nrows()} by {form.ncols()}")
            self._coefficients = tuple(tuple(numbering.numbers(row)) for row in form)
            return "symplectic", alternating_basis(numbering.library, self._coefficients)
        # The form's matrix() loses the squares in characteristic 2.
        size = range(form.dim())
        rows = ([form[i, j] if i <= j else 0 for j in size] for i in size)
        self._coefficients = tuple(tuple(numbering.numbers(row)) for row in rows)
        return "orthogonal", quadratic_basis(numbering.library, self._coefficients)

    def _matrix(self, rows: Iterable[Iterable[int]]) -> Any:
        result = matrix(self.base_field(), [self._numbering.elements(row) for row in rows])
        result.set_immutable()
        return result

    def base_field(self) -> Any:
        """Return the finite field."""
        return self._numbering.field

    def ambient_space(self) -> Any:
        """Return the vector space that holds the subspaces."""
        return self._ambient

    def form(self) -> Any:
        """Return the ``QuadraticForm``, or the alternating Gram matrix."""
        size, standard = self._ambient.dimension(), space_of(self._space)
        rows: Any = self._coefficients
        if rows is None:
            rows = [[0] * size for _ in range(size)]
            rows[0][0] = standard.offset
            for i in range(standard.offset, size, 2):
                rows[i][i + 1] = 1
                rows[i + 1][i] = 0 if standard.offset else self._numbering.library.neg(1)
        square = self._matrix(rows)
        if self._space.family == "symplectic":
            return square
        upper = [square[i, j] for i in range(size) for j in range(i, size)]
        return QuadraticForm(self.base_field(), size, upper)

    def standard_basis(self) -> Any:
        """Return the matrix B in whose rows the form is the standard one, up to a factor.

        The subspace of rank i is the row space of M*B, where M has rank i for the standard form.
        """
        return self._ambient.basis_matrix() if self._basis is None else self._basis

    def cardinality(self) -> Any:
        """Return the number of subspaces."""
        return ZZ(self._space.cardinality())

    def _subspace(self, rows: Iterable[Iterable[int]]) -> Any:
        basis = self._matrix(rows)
        return self._ambient.subspace(basis if self._basis is None else basis * self._basis)

    def unrank(self, rank: Any) -> Any:
        """Return the subspace of this rank; IndexError outside 0..N-1."""
        return self._subspace(self._space.unrank(rank))

    def rank(self, subspace: Any) -> Any:
        """Return the rank of a subspace, or of any basis of one; ValueError says what is wrong."""
        if isinstance(subspace, FreeModule_generic):
            if subspace.base_ring() is not self.base_field():
                raise ValueError(f"the subspace is not over {self.base_field()}")
            if subspace.dimension() != self._space.k:
                raise ValueError(
                    f"the subspace has dimension {subspace.dimension()}, not k={self._space.k}"
                )
            subspace = subspace.basis()
        rows = [self._numbering.numbers(row) for row in subspace]
        if self._inverse is not None and rows:
            if any(len(row) != self._ambient.degree() for row in rows):
                raise ValueError(f"the vectors must have {self._ambient.degree()} entries")
            rows = [self._numbering.numbers(row) for row in self._matrix(rows) * self._inverse]
        return ZZ(self._space.rank(rows))

    def __iter__(self) -> Iterator[Any]:
        return map(self._subspace, self._space)

    def __contains__(self, subspace: Any) -> bool:
        try:
            self.rank(subspace)
        except (TypeError, ValueError):
            return False
        return True

    def __call__(self, subspace: Any) -> Any:
        """Return the element that a subspace, a matrix or a list of vectors spans."""
        # Sage's conversion maps return only Elements, and a subspace is a Parent.
        return self.unrank(self.rank(subspace))

    def is_parent_of(self, subspace: Any) -> bool:
        """Tell whether this is one of the subspaces, which have no parent of their own."""
        return isinstance(subspace, FreeModule_generic) and subspace in self

    def __bool__(self) -> bool:
        return True

    def random_element(self) -> Any:
        """Return a uniformly random subspace; ``set_random_seed`` governs the choice."""
        return self.unrank(randrange(self._space.cardinality()))

    # The category's defaults for the following walk through the whole set.

    def last(self) -> Any:
        """Return the subspace of the greatest rank."""
        return self.unrank(self.cardinality() - 1)

    def next(self, subspace: Any) -> Any:
        """Return the subspace after this one, or None after the last."""
        rank = self.rank(subspace) + 1
        return self.unrank(rank) if rank < self.cardinality() else None

    def _ranks(self, *bounds: Any) -> range:
        ends = (None if bound is None else integer(bound, "a bound") for bound in bounds)
        return range(self._space.cardinality())[slice(*ends)]

    def iterator_range(self, start: Any = None, stop: Any = None, step: Any = None) -> Any:
        """Iterate over the subspaces whose ranks lie in a slice."""
        return map(self.unrank, self._ranks(start, stop, step))

    def unrank_range(self, start: Any = None, stop: Any = None, step: Any = None) -> Any:
        """Return the list of the subspaces whose ranks lie in a slice."""
        ranks = self._ranks(start, stop, step)
        if ranks[MAX_LISTED:]:
            count = describe((ranks[-1] - ranks[0]) // ranks.step + 1)
            raise polargrass.TooLargeError(
                f"a list of {count} subspaces is past the limit of {MAX_LISTED:,}; iterate instead"
            )
        return [self.unrank(rank) for rank in ranks]

    def list(self) -> Any:
        """Return the list of all the subspaces."""
        return self.unrank_range()

    def _test_rank(self, **options: Any) -> None:
        """Stand in for Sage's test, which overflows on sets of more than 2^63 elements."""
        tester = self._tester(**options)
        count = self._space.cardinality()
        for rank in (0, count - 1, *(randrange(count) for _ in range(_RANKS_TESTED))):
            tester.assertEqual(self.rank(self.unrank(rank)), rank)

    def _arguments(self) -> Any:
        space = self._space
        if self._coefficients is None:
            return space.family, space.n, space.k, self.base_field()
        return self.form(), None, space.k, None

    def __reduce__(self) -> Any:
        return rebuild, (type(self), *self._arguments())

    def _key(self) -> Any:
        space = self._space
        return space.family, space.n, space.k, self.base_field(), self._coefficients

    def __eq__(self, other: object) -> bool:
        return isinstance(other, PolarGrassmannian) and bool(self._key() == other._key())

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self._key())

    def _repr_(self) -> str:
        space = self._space
        text = (
            f"{space.family.capitalize()} Grassmannian of {space.k}-subspaces "
            f"in dimension {self._ambient.dimension()} over GF({space.q})"
        )
        return text if self._basis is None else f"{text}, ordered by the mapped basis of its form"

    def _latex_(self) -> str:
        space = self._space
        letter = r"\Delta" if space.family == "orthogonal" else r"\overline{\Delta}"
        return rf"{letter}_{{{space.n},{space.k}}}({latex(self.base_field())})"
