"""What the Grassmannian and its code share: they are values, determined by four parameters."""

from __future__ import annotations

from typing import Any


class Parametrised:
    """Equality, hashing, printing and pickling by (family, n, k, q)."""

    def __init__(self, family: str, n: int, k: int, q: int) -> None:
        self._parameters = (family, n, k, q)

    @property
    def family(self) -> str:
        """The name of the family of spaces, such as ``"symplectic"``."""
        return self._parameters[0]

    @property
    def n(self) -> int:
        """The rank of the polar space."""
        return self._parameters[1]

    @property
    def k(self) -> int:
        """The vector dimension of the subspaces."""
        return self._parameters[2]

    @property
    def q(self) -> int:
        """The order of the field."""
        return self._parameters[3]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Parametrised):
            return NotImplemented
        return type(self) is type(other) and self._parameters == other._parameters

    def __hash__(self) -> int:
        return hash(self._parameters)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.family!r}, n={self.n}, k={self.k}, q={self.q})"

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self._parameters


def parameters_of(value: Parametrised) -> tuple[str, int, int, int]:
    return value.family, value.n, value.k, value.q
