"""The parameters [N, K, d] that Theorems 1.1 to 1.4 print, exactly as printed.

The functions return ``None`` where the paper is silent. For orthogonal codes that is k = n > 3
and k = n = 1; for symplectic ones, every k = 1 but for K, and d unless k = 2 or n = k = 3.

>>> printed_length("orthogonal", 3, 2, 3), printed_dimension("orthogonal", 3, 2, 3)
(3640, 21)
>>> printed_distance("orthogonal", 3, 2, 3), printed_distance("orthogonal", 4, 3, 2)
(('=', 1944), ('>=', 22))
>>> printed_distance("symplectic", 4, 3, 2) is None
True
"""

from __future__ import annotations

from math import comb, prod
from typing import Literal


def _choose(top: int, bottom: int) -> int:
    return comb(top, bottom) if bottom >= 0 else 0


def general_length(n: int, k: int, q: int) -> int:
    """Return the product in the first row of Theorems 1.3 and 1.4."""
    above = prod(q ** (2 * (n - i)) - 1 for i in range(k))
    return int(above // prod(q ** (i + 1) - 1 for i in range(k)))


def general_dimension(family: str, n: int, k: int, q: int) -> int:
    """Return the binomial formula of Theorems 1.1 and 1.2, which 1.3 and 1.4 repeat."""
    if family == "symplectic":
        return _choose(2 * n, k) - _choose(2 * n, k - 2)
    return _choose(2 * n + 1, k) - (0 if q % 2 else _choose(2 * n + 1, k - 2))


def general_bound(n: int, k: int, q: int) -> int:
    """Return the lower bound of Theorem 1.3 on d, printed for orthogonal codes with k < n."""
    return int((q + 1) * (q ** (k * (n - k)) - 1) + 1)


def line_parameters(family: str, n: int, q: int) -> tuple[int, int, int]:
    """Return the row (n, 2) of Theorem 1.3 or 1.4."""
    length = (q ** (2 * n) - 1) * (q ** (2 * n - 2) - 1) // ((q - 1) * (q**2 - 1))
    if family == "symplectic":
        return length, n * (2 * n - 1) - 1, q ** (4 * n - 5) - q ** (2 * n - 3)
    return length, (2 * n + 1) * n - (q % 2 == 0), q ** (4 * n - 5) - q ** (3 * n - 4)


def plane_parameters(family: str, q: int) -> tuple[int, int, int]:
    """Return the row (3, 3) of Theorem 1.3 or 1.4."""
    length = (q**3 + 1) * (q**2 + 1) * (q + 1)
    if family == "symplectic":
        return length, 14, q**6 - q**4
    if q % 2:
        return length, 35, q**2 * (q - 1) * (q**3 - 1)
    return length, 28, q**5 * (q - 1)


def _special_row(family: str, n: int, k: int, q: int) -> tuple[int, int, int] | None:
    if family not in ("orthogonal", "symplectic"):
        raise ValueError(f"family must be 'orthogonal' or 'symplectic', not {family!r}")
    if k == 2 <= n:
        return line_parameters(family, n, q)
    return plane_parameters(family, q) if n == k == 3 else None


def printed_length(family: str, n: int, k: int, q: int) -> int | None:
    """Return the printed N."""
    if row := _special_row(family, n, k, q):
        return row[0]
    in_range = 1 <= k < n if family == "orthogonal" else 1 < k <= n
    return general_length(n, k, q) if in_range else None


def printed_dimension(family: str, n: int, k: int, q: int) -> int | None:
    """Return the printed K. Theorem 1.2 gives the symplectic one for every k."""
    if row := _special_row(family, n, k, q):
        return row[1]
    in_range = 1 <= k < n if family == "orthogonal" else 1 <= k <= n
    return general_dimension(family, n, k, q) if in_range else None


def printed_distance(family: str, n: int, k: int, q: int) -> tuple[Literal["=", ">="], int] | None:
    """Return the printed d with ``"="``, or else the printed lower bound with ``">="``."""
    if row := _special_row(family, n, k, q):
        return "=", row[2]
    if family == "orthogonal" and 1 <= k < n:
        return ">=", general_bound(n, k, q)
    return None
