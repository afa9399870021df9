from math import isqrt

import pytest
from hypothesis import given
from hypothesis import strategies as st

from polargrass._algebra.primes import _passes_strong_lucas, is_prime, prime_divisors, prime_power
from polargrass_sage import _runtime  # noqa: F401

# isort: split
from sage.rings.integer import Integer

PRIMES = [n for n in range(2, 6000) if all(n % d for d in range(2, isqrt(n) + 1))]


def test_small_primes_and_their_powers():
    powers = {p**m: (p, m) for p in PRIMES for m in range(1, 13)}
    assert [n for n in range(-5, 6000) if is_prime(n)] == PRIMES
    assert all(prime_power(q) == powers.get(q) for q in range(-5, 6000))


@pytest.mark.parametrize(
    "n",
    [561, 2047, 3215031751, 318665857834031151167461, 3317044064679887385961981, 2**128 + 1],
)
def test_pseudoprimes_are_refused(n):
    assert not Integer(n).is_prime()
    assert not is_prime(n)


def test_the_lucas_test_accepts_primes_and_few_other_numbers():
    accepted = {n for n in range(43, 6000, 2) if _passes_strong_lucas(n)}
    # 5459 = 53 * 103 and 5777 = 53 * 109 are the first strong Lucas pseudoprimes.
    assert accepted == {p for p in PRIMES if p >= 43} | {5459, 5777}


@given(st.integers(2**40, 2**200), st.integers(1, 6))
def test_large_numbers_agree_with_sage(n, exponent):
    prime = int(Integer(n).next_probable_prime())
    assert is_prime(n) == Integer(n).is_pseudoprime()
    assert prime_power(prime**exponent) == (prime, exponent)
    assert prime_power((3 * prime) ** exponent) is None


@given(st.integers(1, 10**8))
def test_prime_divisors_agree_with_sage(n):
    assert prime_divisors(n) == Integer(n).prime_divisors()
