"""GAP's FinInG package: a second oracle for the point sets, and the peer of the benchmarks.

Like the first oracle, it imports nothing from ``polargrass``.
"""

from __future__ import annotations

from functools import cache
from typing import Any

from polargrass_sage._runtime import load_gap_package
from polargrass_sage.oracle import Matrix, SageSpace

# isort: split
from sage.libs.gap.libgap import libgap


@cache
def has_fining() -> bool:
    if not load_gap_package("fining"):
        return False
    # Its randomised orbit searches now and then print a harmless "Giving up".
    libgap.eval("SetInfoLevel(InfoOrb, 0)")
    return True


def fining_points(space: SageSpace, k: int) -> set[Matrix]:
    """Return the echelon matrices of the k-subspaces that FinInG finds for the space's form."""
    if not has_fining():
        raise ImportError("this Sage has no FinInG")
    field = libgap.GF(space.q)
    # GAP's Z(q) is a root of the Conway polynomial, as Sage's generator is.
    root = libgap.Z(space.q)
    generator = space.field(root.sage()) if space.field.degree() == 1 else space.field.gen()
    numbers = {str(0 * root): 0}
    numbers.update((str(root**e), space.integer(generator**e)) for e in range(space.q - 1))

    def to_gap(entry: Any) -> Any:
        return root * 0 if entry == 0 else root**0 if entry == 1 else -(root**0)

    indices = range(space.dimension)
    if space.family == "orthogonal":
        upper = [[to_gap(space.form[i, j] * (i <= j)) for j in indices] for i in indices]
        form = libgap.QuadraticFormByMatrix(upper, field)
    else:
        gram = [[to_gap(space.form[i, j]) for j in indices] for i in indices]
        form = libgap.BilinearFormByMatrix(gram, field)
    listed = libgap.eval(
        """function(form, k)
            return List(ElementsOfIncidenceStructure(PolarSpace(form), k), function(element)
                local basis;
                basis := Unpack(UnderlyingObject(element));
                if k = 1 then basis := [basis]; fi;
                return TriangulizedMat(basis);
            end);
        end"""
    )(form, k)
    return {tuple(tuple(numbers[str(x)] for x in row) for row in basis) for basis in listed}
