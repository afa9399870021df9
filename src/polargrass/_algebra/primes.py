"""Recognition of prime powers, in pure Python so that ranking needs no compiled library."""

from __future__ import annotations

from math import isqrt

# Miller-Rabin with these bases is a proof below the bound (Sorenson and Webster, 2017).
_BASES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41)
_PROVED_BELOW = 3_317_044_064_679_887_385_961_981


def jacobi(a: int, n: int) -> int:
    """Return the Jacobi symbol (a/n) for odd n > 0."""
    a %= n
    sign = 1
    while a:
        while a % 2 == 0:
            a //= 2
            if n % 8 in (3, 5):
                sign = -sign
        if a % 4 == n % 4 == 3:
            sign = -sign
        a, n = n % a, a
    return sign if n == 1 else 0


def _split_twos(even: int) -> tuple[int, int]:
    twos = (even & -even).bit_length() - 1
    return twos, even >> twos


def _passes_miller_rabin(n: int, base: int) -> bool:
    twos, odd = _split_twos(n - 1)
    x = pow(base, odd, n)
    if x == 1:
        return True
    for _ in range(twos):
        if x == n - 1:
            return True
        x = x * x % n
    return False


def _passes_strong_lucas(n: int) -> bool:
    if isqrt(n) ** 2 == n:
        return False
    d = 5
    while jacobi(d, n) != -1:
        d = -d - 2 if d > 0 else -d + 2
    product, half = (1 - d) // 4, (n + 1) // 2
    twos, odd = _split_twos(n + 1)
    u, v, power = 0, 2, 1
    for bit in bin(odd)[2:]:
        u, v, power = u * v % n, (v * v - 2 * power) % n, power * power % n
        if bit == "1":
            u, v, power = (u + v) * half % n, (d * u + v) * half % n, power * product % n
    if u == 0:
        return True
    for _ in range(twos):
        if v == 0:
            return True
        v, power = (v * v - 2 * power) % n, power * power % n
    return False


def is_prime(n: int) -> bool:
    """Decide primality: a proof below 3.3e24, the Baillie-PSW test above."""
    if n < 2 or any(n % base == 0 for base in _BASES):
        return n in _BASES
    if n < _PROVED_BELOW:
        return all(_passes_miller_rabin(n, base) for base in _BASES)
    return _passes_miller_rabin(n, 2) and _passes_strong_lucas(n)


def _floor_root(n: int, degree: int) -> int:
    root = 1 << -(-n.bit_length() // degree)
    while (lower := ((degree - 1) * root + n // root ** (degree - 1)) // degree) < root:
        root = lower
    return root


def prime_power(q: int) -> tuple[int, int] | None:
    """Return ``(p, m)`` with p prime and q = p^m, or None.

    >>> prime_power(81), prime_power(6)
    ((3, 4), None)
    """
    if q < 2:
        return None
    if is_prime(q):
        return q, 1
    for degree in filter(is_prime, range(2, q.bit_length())):
        root = _floor_root(q, degree)
        if root**degree == q:
            found = prime_power(root)
            return None if found is None else (found[0], found[1] * degree)
    return None


def prime_divisors(n: int) -> list[int]:
    """Return the primes that divide n, by trial division."""
    primes, trial = [], 2
    while trial * trial <= n:
        if n % trial == 0:
            primes.append(trial)
            while n % trial == 0:
                n //= trial
        trial += 1
    return [*primes, n] if n > 1 else primes
