"""The library's field arithmetic and forms, against Sage's."""

from __future__ import annotations

from polargrass._algebra import finite_field, prime_power
from polargrass._arrays import MAX_TABLE_ORDER, field_tables
from polargrass._spaces import make_space
from polargrass_sage import oracle
from polargrass_verification.harness.cases import Case, Passed, expect
from polargrass_verification.harness.checks.shared import all_or_sample, sage_space

# Composite, but strong probable primes to each of the first 4, 9, 12 and 13 primes as bases.
_PSEUDOPRIMES = (
    3_215_031_751,
    3_825_123_056_546_413_051,
    318_665_857_834_031_151_167_461,
    3_317_044_064_679_887_385_961_981,
)
_MOST_BITS_PROVED = 256


def _orders(q: int) -> None:
    """Compare which numbers are taken for the order of a field."""
    near = range(max(q - 40, 0), q + 40) if q.bit_length() <= _MOST_BITS_PROVED else ()
    for number in (*near, q, q**2, q**3, q * (2 * q - 1), *_PSEUDOPRIMES):
        expect(f"{number} as a prime power", prime_power(number), oracle.prime_power(number))


def field(case: Case) -> Passed:
    q = case.space.q
    ours, sage = finite_field(q), oracle.SageField(q)
    if ours.degree > 1:
        expect("the modulus", ours.modulus, tuple(map(int, sage.field.modulus().list())))
    _orders(q)
    if q < 1 << 32:
        generator = ours.primitive_element()
        order = sage.element(generator).multiplicative_order()
        expect(f"the order of the primitive element {generator}", q - 1, order)
    tables = field_tables(q) if q <= MAX_TABLE_ORDER else None
    evidence, pairs = all_or_sample(case, 2, 200 * case.effort.samples)
    for a, b in pairs:
        x, y = sage.element(a), sage.element(b)
        values = {
            "a + b": (ours.add(a, b), x + y),
            "a - b": (ours.sub(a, b), x - y),
            "a * b": (ours.mul(a, b), x * y),
            "-a": (ours.neg(a), -x),
            "a to the integer power b": (ours.power(a, b), x**b),
            "the dot product of (a, b) and (a, a)": (ours.dot((a, b), (a, a)), x * x + y * x),
            "a * b + a on vectors": (ours.axpy(a, [b], [a])[0], x * y + x),
            "a * b on vectors": (ours.scale(a, [b])[0], x * y),
            "the trace of a": (ours.trace(a), sage.field(x.trace())),
        }
        if b:
            values["a / b"] = ours.div(a, b), x / y
        if tables:
            values["a + b in the array tables"] = tables.add[a, b], x + y
            values["a * b in the array tables"] = tables.mul[a, b], x * y
            values["-a in the array tables"] = tables.neg[a], -x
            values["1 / b in the array tables"] = tables.inv[b], ~y if b else y
        for name, (found, expected) in values.items():
            expect(f"for a={a} and b={b}, {name}", found, sage.integer(expected))
        expect(f"is_square({a})", ours.is_square(a), bool(x.is_square()))
    return Passed(evidence, len(pairs))


def form(case: Case) -> Passed:
    family, n, _, q = case.space
    ours, sage = make_space(family, n, q), sage_space(case)
    width = sage.dimension
    expect("the dimension", ours.dimension, width)
    evidence, pairs = all_or_sample(case, 2 * width, 50 * case.effort.samples)
    # Sage's QuadraticForm visits all its coefficients for each value.
    pairs = pairs if width < 40 else pairs[:: len(pairs) // 8]
    for pair in pairs:
        x, y = pair[:width], pair[width:]
        expect(f"the quadratic form on {x}", ours.quadratic(x), sage.quadratic(x))
        expect(f"the bilinear form on {x} and {y}", ours.bilinear(x, y), sage.bilinear(x, y))
    return Passed(evidence, len(pairs))
