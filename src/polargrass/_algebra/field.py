"""Finite fields whose elements are the integers 0..q-1.

The base-p digits of an element of GF(p^m) are its coefficients in a root of the Conway
polynomial, as in Sage's ``from_integer``.

>>> field = finite_field(9)
>>> field.modulus, field.mul(3, 3), field.add(5, 4)
((2, 2, 1), 4, 6)
"""

from __future__ import annotations

import operator
from abc import ABC, abstractmethod
from collections.abc import Iterable
from functools import lru_cache, reduce
from typing import Any

from polargrass._algebra.arguments import describe
from polargrass._algebra.primes import prime_divisors, prime_power
from polargrass._errors import TooLargeError

MAX_ORDER_BITS = 4096
_MAX_LOGARITHM_TABLE = 1 << 14


class Field(ABC):
    """GF(q), q = p^degree; ``modulus`` lists the defining polynomial from its constant term."""

    def __init__(self, p: int, modulus: tuple[int, ...]) -> None:
        self.operation_cost = 1
        self.p = p
        self.modulus = modulus
        self.degree = len(modulus) - 1
        self.q: int = p**self.degree

    def __reduce__(self) -> tuple[Any, ...]:
        return finite_field, (self.q,)

    @abstractmethod
    def add(self, a: int, b: int) -> int: ...

    @abstractmethod
    def mul(self, a: int, b: int) -> int: ...

    @abstractmethod
    def primitive_element(self) -> int: ...

    def neg(self, a: int) -> int:
        return self.mul(self.p - 1, a)

    def sub(self, a: int, b: int) -> int:
        return self.add(a, self.neg(b))

    def power(self, a: int, exponent: int) -> int:
        """Return a^exponent for exponent >= 0."""
        result = 1
        for bit in bin(exponent)[2:]:
            result = self.mul(result, result)
            if bit == "1":
                result = self.mul(result, a)
        return result

    def inv(self, a: int) -> int:
        if a == 0:
            raise ZeroDivisionError("0 has no inverse")
        return self._inverse(a)

    def _inverse(self, a: int) -> int:
        return self.power(a, self.q - 2)

    def div(self, a: int, b: int) -> int:
        return self.mul(a, self.inv(b))

    def is_square(self, a: int) -> bool:
        return self.p == 2 or a == 0 or self.power(a, self.q // 2) == 1

    def trace(self, a: int) -> int:
        """Return the absolute trace, an element of GF(p)."""
        total = a
        for _ in range(self.degree - 1):
            a = self.power(a, self.p)
            total = self.add(total, a)
        return total

    def dot(self, x: Iterable[int], y: Iterable[int]) -> int:
        return reduce(self.add, map(self.mul, x, y), 0)

    def axpy(self, a: int, x: Iterable[int], y: Iterable[int]) -> list[int]:
        """Return the vector a*x + y."""
        return [self.add(self.mul(a, s), t) if s else t for s, t in zip(x, y, strict=True)]

    def scale(self, a: int, x: Iterable[int]) -> list[int]:
        return [self.mul(a, s) for s in x]


class _PrimeField(Field):
    def add(self, a: int, b: int) -> int:
        return (a + b) % self.p

    def sub(self, a: int, b: int) -> int:
        return (a - b) % self.p

    def neg(self, a: int) -> int:
        return -a % self.p

    def mul(self, a: int, b: int) -> int:
        return a * b % self.p

    def power(self, a: int, exponent: int) -> int:
        return pow(a, exponent, self.p)

    def _inverse(self, a: int) -> int:
        return pow(a, -1, self.p)

    def primitive_element(self) -> int:
        p = self.p
        cofactors = [(p - 1) // prime for prime in prime_divisors(p - 1)]
        return next(g for g in range(1, p) if all(pow(g, e, p) != 1 for e in cofactors))

    def dot(self, x: Iterable[int], y: Iterable[int]) -> int:
        total: int = sum(map(operator.mul, x, y))
        return total % self.p

    def axpy(self, a: int, x: Iterable[int], y: Iterable[int]) -> list[int]:
        p = self.p
        return [(a * s + t) % p for s, t in zip(x, y, strict=True)]


class _PolynomialField(Field):
    """Arithmetic on the digits, for extension fields too large to tabulate."""

    def __init__(self, p: int, modulus: tuple[int, ...]) -> None:
        super().__init__(p, modulus)
        self.operation_cost = 16 + self.degree**2

    def _digits(self, a: int) -> list[int]:
        digits = []
        for _ in range(self.degree):
            a, digit = divmod(a, self.p)
            digits.append(digit)
        return digits

    def _element(self, coefficients: list[int]) -> int:
        value = 0
        for coefficient in reversed(coefficients):
            value = value * self.p + coefficient % self.p
        return value

    def add(self, a: int, b: int) -> int:
        if self.p == 2:
            return a ^ b
        return self._element(list(map(operator.add, self._digits(a), self._digits(b))))

    def mul(self, a: int, b: int) -> int:
        if a < 2 or b < 2:
            return a * b
        product = [0] * (2 * self.degree - 1)
        right = self._digits(b)
        for i, x in enumerate(self._digits(a)):
            if x:
                for j, y in enumerate(right, i):
                    product[j] += x * y
        lower_terms = self.modulus[:-1]
        while len(product) > self.degree:
            if top := product.pop() % self.p:
                for j, c in enumerate(lower_terms, len(product) - self.degree):
                    product[j] -= top * c
        return self._element(product)

    def primitive_element(self) -> int:
        # Conway polynomials are primitive.
        return self.p


class _LogarithmField(Field):
    """Arithmetic by Zech logarithms, for small extension fields."""

    def __init__(self, p: int, modulus: tuple[int, ...]) -> None:
        super().__init__(p, modulus)
        plain = _PolynomialField(p, modulus)
        powers = [1]
        for _ in range(self.q - 2):
            powers.append(plain.mul(p, powers[-1]))
        self._log = [0] * self.q
        for exponent, element in enumerate(powers):
            self._log[element] = exponent
        self._exp = powers * 2
        self._one_plus_power = [plain.add(1, element) for element in powers]

    def add(self, a: int, b: int) -> int:
        if self.p == 2:
            return a ^ b
        if a == 0 or b == 0:
            return a + b
        # A negative index wraps modulo q-1, as exponents do.
        return self.mul(a, self._one_plus_power[self._log[b] - self._log[a]])

    def mul(self, a: int, b: int) -> int:
        return self._exp[self._log[a] + self._log[b]] if a and b else 0

    def _inverse(self, a: int) -> int:
        return self._exp[-self._log[a]]

    def is_square(self, a: int) -> bool:
        return self.p == 2 or self._log[a] % 2 == 0

    def primitive_element(self) -> int:
        return self.p


@lru_cache(maxsize=64)
def finite_field(q: int) -> Field:
    """Return GF(q), or raise ValueError saying why there is none."""
    if q.bit_length() > MAX_ORDER_BITS:
        raise TooLargeError(f"q has {q.bit_length()} bits; the limit is {MAX_ORDER_BITS}")
    factored = prime_power(q)
    if factored is None:
        raise ValueError(f"q={describe(q)} is not a prime power, so no field has that order")
    p, degree = factored
    if degree == 1:
        return _PrimeField(p, (0, 1))
    from polargrass._algebra.conway import conway_polynomial

    modulus = conway_polynomial(p, degree)
    if modulus is None:
        raise ValueError(
            f"GF({describe(p)}^{degree}) is not in the Conway database, "
            "so its elements have no standard numbering"
        )
    kind = _LogarithmField if q <= _MAX_LOGARITHM_TABLE else _PolynomialField
    return kind(p, modulus)
