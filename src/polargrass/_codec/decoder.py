"""Decoding of whole words. A message is returned only once its codeword is proved the nearest.

There are two proofs: the codeword was re-encoded and lies within half the distance, or the
transform compared the word with every codeword.
"""

from __future__ import annotations

import math
from functools import cached_property
from random import Random

import numpy as np
from numpy.typing import ArrayLike

from polargrass._arrays import Array, nearest_codeword, transform_fits
from polargrass._codec.radius import known_distance
from polargrass._codec.search import MISS_PROBABILITY, Found, Search
from polargrass._embedding import Code
from polargrass._errors import DecodingError

_QUICK_STEPS = 10**8
_MAX_STEPS = 10**10


class Decoder:
    def __init__(self, code: Code) -> None:
        self._code = code
        self.search = search = Search(code)
        self.compares_all = transform_fits(code.q, code.dimension())
        self._proved_radius = (search.least_distance - 1) // 2
        sharp = code.space.is_sharp(code.k)
        self._largest_radius = self._proved_radius if sharp else (search.mean_weight - 1) // 2
        self._quick_trials = self._trials(search.least_distance, _QUICK_STEPS)

    @cached_property
    def _distance(self) -> tuple[int, bool]:
        return known_distance(self._code)

    def radius(self) -> int:
        """Return the number of errors that are corrected in every pattern."""
        return (self._distance[0] - 1) // 2

    def is_within_radius(self, errors: int) -> bool:
        """Compare with the radius, computing d only if the lower bound does not settle it."""
        return errors <= self._proved_radius or errors <= self.radius()

    def decode(self, received: ArrayLike, seed: int) -> Found:
        search, rng = self.search, Random(seed)
        word = np.array(received, np.uint16)
        # Most words are settled before d is needed.
        near = search.find(word, self._largest_radius, self._quick_trials, rng)
        if near and near.errors <= self._proved_radius:
            return near
        if self.compares_all:
            return self._nearest(word)
        if near and near.errors <= self.radius():
            return near
        trials = self._trials(self._distance[0], _MAX_STEPS)
        if found := search.find(word, self.radius(), trials, rng):
            return found
        raise DecodingError(self._failure(trials, near))

    def _trials(self, distance: int, steps: int) -> int:
        search = self.search
        return math.ceil(min(search.trials_needed(distance), steps / search.steps_per_trial))

    def _nearest(self, word: Array) -> Found:
        message, errors, unique = nearest_codeword(self.search.columns.T, word, self._code.q)
        if not unique:
            raise DecodingError(
                f"the word has too many errors: several codewords are nearest, at distance {errors}"
            )
        return Found(message, errors)

    def _failure(self, trials: int, near: Found | None) -> str:
        distance, exact = self._distance
        text = f"found no codeword within {self.radius()} errors of the word"
        if not exact:
            text += f" (that radius comes from the bound d >= {distance}, as d is out of reach)"
            if near:
                text += f"; one at distance {near.errors} cannot be confirmed as the nearest"
        if trials < self.search.trials_needed(distance):
            return f"{text}; the search stopped at its limit on work, so another seed may find one"
        return f"{text}; the chance that one was missed is below {MISS_PROBABILITY:g}"
