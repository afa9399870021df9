"""Decoding at exactly ⌊(d−1)/2⌋ errors, beside Sage's decoders, and local reading."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice
from typing import Any

import numpy as np
from measure import Measurement, duration, seconds, speedup

from polargrass import PolarGrassmannCode
from polargrass._arrays import field_tables

CODES = (
    ("symplectic", 3, 2, 3),
    ("symplectic", 4, 2, 3),
    ("symplectic", 3, 3, 3),
    ("orthogonal", 2, 2, 4),
    ("orthogonal", 3, 2, 3),
    ("orthogonal", 4, 2, 2),
)
PATTERNS = ("random", "burst", "support")
WORDS = 5
WORDS_BESIDE_SAGE = 12
SAGE_SECONDS = 20
SAGE_LISTED_WORDS = 500

# A message, and its codeword with errors.
Case = tuple[Any, Any]


def _name(code: PolarGrassmannCode) -> str:
    return f"{code.family} ({code.n},{code.k},{code.q})"


def _cases(code: PolarGrassmannCode, pattern: str, count: int) -> list[Case]:
    rng, length = np.random.default_rng(0), code.length()
    errors = (code.minimum_distance() - 1) // 2
    lightest = code.encode(code.minimum_weight_message())
    cases = []
    for _ in range(count):
        values = rng.integers(1, code.q, errors)
        if pattern == "burst":
            places = np.arange(errors) + rng.integers(length - errors + 1)
        elif pattern == "random":
            places = rng.choice(length, errors, replace=False)
        else:
            places = rng.choice(np.flatnonzero(lightest), errors, replace=False)
            values = lightest[places]
        message = tuple(rng.integers(code.q, size=code.dimension()).tolist())
        word = code.encode(message)
        word[places] = field_tables(code.q).add[word[places], values]
        cases.append((message, word))
    return cases


def _mean_seconds(decode: Callable[[Any], Any], cases: Sequence[Case]) -> float:
    def decode_all() -> None:
        for expected, word in cases:
            if decode(word) != expected:
                raise AssertionError("a word was decoded wrongly")

    return seconds(decode_all) / len(cases)


def _warm_mean_seconds(decode: Callable[[Any], Any], cases: Sequence[Case]) -> float:
    return min(_mean_seconds(decode, cases) for _ in range(2))


def _seconds_a_word_at_least(decode: Callable[[Any], Any], cases: Sequence[Case]) -> float:
    """Decode until the time is up, and count an interrupted word as finished."""
    from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm

    words, start = 0, time.perf_counter()
    try:
        alarm(SAGE_SECONDS)
        for case in cases:
            words += 1
            _mean_seconds(decode, [case])
    except AlarmInterrupt:
        pass
    finally:
        cancel_alarm()
    return (time.perf_counter() - start) / words


def _at_the_radius() -> Iterator[Measurement]:
    for parameters in CODES:
        code = PolarGrassmannCode(*parameters)
        times = (
            _warm_mean_seconds(code.decode_to_message, _cases(code, pattern, WORDS))
            for pattern in PATTERNS
        )
        errors = (code.minimum_distance() - 1) // 2
        yield Measurement(
            f"decode {_name(code)}, {errors:,} errors: {', '.join(PATTERNS)}",
            ", ".join(map(duration, times)),
        )


def _beside_sage() -> Iterator[Measurement]:
    from polargrass_sage import PolarGrassmannCode as NativeCode

    # isort: split
    from sage.coding.information_set_decoder import LeeBrickellISDAlgorithm
    from sage.coding.linear_code import LinearCode
    from sage.misc.randstate import set_random_seed

    code, native = PolarGrassmannCode(*CODES[0]), NativeCode(*CODES[0])
    cases = _cases(code, "random", WORDS_BESIDE_SAGE)
    plain, vector = LinearCode(native.generator_matrix()), native.ambient_space()
    sage_cases = [(vector(code.encode(m).tolist()), vector(word.tolist())) for m, word in cases]
    errors, set_ups = (code.minimum_distance() - 1) // 2, {}
    # Sage's syndrome decoder needs a table of q^(N-K) entries, so it does not apply.
    for size in (0, 1, 2):
        set_random_seed(0)
        # The bare algorithm spares Sage the parity-check matrix that its decoder builds first.
        algorithm = LeeBrickellISDAlgorithm(plain, (errors, errors), search_size=size)
        set_ups[size] = _seconds_a_word_at_least(algorithm.decode, sage_cases)
    yield Measurement(
        f"Sage's Lee-Brickell decoder on {_name(code)}, search sizes 0, 1, 2",
        "at least " + ", ".join(map(duration, set_ups.values())),
    )
    word, listed = sage_cases[0][1], islice(plain, SAGE_LISTED_WORDS)
    sample = seconds(lambda: [(other - word).hamming_weight() for other in listed])
    listing = sample * code.q ** code.dimension() / SAGE_LISTED_WORDS
    yield Measurement(
        f"Sage's nearest-neighbour loop, extrapolated from {SAGE_LISTED_WORDS:,} words",
        duration(listing),
    )
    best = min(listing, *set_ups.values())
    ours = _warm_mean_seconds(code.decode_to_message, cases)
    yield speedup(f"decode {_name(code)} against Sage's fastest decoder", ours, best, 100)
    messages = native.encoder().message_space()
    native_cases = [
        (messages(m), word) for (m, _), (_, word) in zip(cases, sage_cases, strict=True)
    ]
    ours = _warm_mean_seconds(native.decode_to_message, native_cases)
    yield speedup("the same on Sage's vectors, through polargrass_sage", ours, best, 100)


def _local_reading() -> Iterator[Measurement]:
    for family in ("orthogonal", "symplectic"):
        code, asked = PolarGrassmannCode(family, 20, 2, 3), set[int]()
        elapsed = seconds(partial(code.unencode, lambda i, asked=asked: asked.add(i) or 0))
        yield Measurement(
            f"first unencode of {_name(code)} through a callback",
            f"{duration(elapsed)}, {len(asked)} queries for {code.dimension()} symbols",
        )
        elapsed = seconds(partial(code.correct_locally, lambda i: 0, code.length() // 3), 3)
        yield Measurement(f"vote of 25 planes in {_name(code)}", duration(elapsed))


def run() -> Iterator[Measurement]:
    yield from _local_reading()
    yield from _at_the_radius()
    yield from _beside_sage()
