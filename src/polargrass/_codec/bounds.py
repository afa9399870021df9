"""A proved lower bound on the minimum distance, by counting through the residues of points.

A non-zero codeword is non-zero on the residues of a least number of points. Each such
residue holds a non-zero codeword of the (n-1, k-1) code, and each position lies in [k] residues,
where [m] = (q^m - 1)/(q - 1). No printed formula for d is used; docs/codec.md has the proof.
"""

from __future__ import annotations


def lower_bound(family: str, n: int, k: int, q: int) -> int:
    """Return a proved lower bound on d. It equals d for k = 1 and for symplectic lines.

    >>> lower_bound("symplectic", 3, 2, 3), lower_bound("orthogonal", 3, 2, 3)
    (2160, 1842)
    """
    active = bound = _point_code_distance(family, n - k + 1, q)
    for dimension in range(2, k + 1):
        active = _active_points(family, n - k + dimension, dimension, q, active)
        bound = -(-active * bound // projective_points(dimension, q))
    return bound


def is_sharp(family: str, k: int) -> bool:
    """Tell whether ``lower_bound`` is known to be attained."""
    return k == 1 or (family, k) == ("symplectic", 2)


def average_weight(length: int, dimension: int, q: int) -> int:
    """Return the mean weight of the non-zero words, rounded down: Plotkin's upper bound on d."""
    return int(length * (q - 1) * q ** (dimension - 1) // (q**dimension - 1))


def projective_points(dimension: int, q: int) -> int:
    """Return [dimension]. Both polar spaces of rank n have [2n] points."""
    return int((q**dimension - 1) // (q - 1))


def _point_code_distance(family: str, n: int, q: int) -> int:
    """Return d for k = 1: the points off a largest hyperplane section."""
    if family == "symplectic":
        return projective_points(2 * n, q) - projective_points(2 * n - 1, q)
    return projective_points(2 * n, q) - _most_points_on_quadric(n, q, 2 * n)


def _active_points(family: str, n: int, k: int, q: int, active_in_residue: int) -> int:
    """Bound from below the points with a non-zero residue, for any non-zero codeword."""
    points = projective_points(2 * n, q)
    # An active point is collinear with at least this many others. The collinearity graph is
    # strongly regular, and its second eigenvalue bounds the size of a set with such degrees.
    neighbours = q * active_in_residue
    degree, eigenvalue = q * projective_points(2 * n - 2, q), q ** (n - 1) - 1
    bound = max(neighbours + 1, -(-points * (neighbours - eigenvalue) // (degree - eigenvalue)))
    return max(bound, points - _most_idle_points(family, n, q)) if k == 2 else bound


def _most_idle_points(family: str, n: int, q: int) -> int:
    """Bound the points on whose residue a non-zero codeword of lines vanishes.

    With f the codeword's alternating form and b the polar form, they lie in the radicals of the q
    forms f - λb. Two radicals meet only in the radical of b, and the largest has codimension at
    least 2. For a symplectic b they are eigenspaces, so their dimensions add up to at most 2n.
    """
    if family == "symplectic":
        return projective_points(2 * n - 2, q) + projective_points(2, q)
    room = 2 * n + 1 + (q % 2 == 0)
    return max(
        _most_points_on_quadric(n, q, largest)
        + (q - 1) * _most_points_on_quadric(n, q, min(largest, room - largest))
        for largest in range(1, 2 * n)
    )


def _most_points_on_quadric(n: int, q: int, dimension: int) -> int:
    """Bound the singular points in a subspace of the orthogonal space of rank n.

    A quadric in dimension m whose largest singular subspace has dimension w has at most
    [m-1] + q^(w-1) points, with equality for a cone over a hyperbolic quadric.
    """
    return projective_points(dimension - 1, q) + int(q ** (min(n, dimension) - 1))
