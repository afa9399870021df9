"""The search for a codeword near a word, by solving for the message on random information sets.

A trial succeeds if its K positions are free of errors. Where that is too rare, the residues of
random points are decoded first, and the trials start from their corrected symbols.
"""

from __future__ import annotations

import math
from functools import cached_property
from random import Random
from typing import NamedTuple

import numpy as np

from polargrass._algebra import Row
from polargrass._arrays import Array, field_tables, product, reduce_kernel
from polargrass._codec import kernels
from polargrass._codec.reading import MessageReader
from polargrass._embedding import Code
from polargrass._enumeration import Subspaces
from polargrass._spaces import projective_points

MISS_PROBABILITY = 1e-6

_STEPS_PER_ROUND = 2 * 10**7
_MOST_RESIDUE_TRIALS = 3000
# A residue is trusted up to this share of its mean weight, a little past half its distance.
_RESIDUE_REACH = 0.65


class Found(NamedTuple):
    """A message, and the number of positions at which its codeword differs from the word."""

    message: Row
    errors: int


class _Hints(NamedTuple):
    """Row i holds the corrected symbols of one residue, which is drawn by its weight."""

    positions: Array
    values: Array
    running_weights: Array


_NO_HINTS = _Hints(np.empty((0, 0), np.int64), np.empty((0, 0), np.uint16), np.empty(0, np.int64))


def average_weight(length: int, dimension: int, q: int) -> int:
    """Return the mean weight of the non-zero words, rounded down: Plotkin's upper bound on d."""
    return int(length * (q - 1) * q ** (dimension - 1) // (q**dimension - 1))


class Search:
    def __init__(self, code: Code) -> None:
        self.code = code
        add, mul, neg, inv = (table.view(np.uint16) for table in field_tables(code.q))
        self.tables = (add, mul, neg, inv)
        length, dimension = code.length(), code.dimension()
        self.columns = np.empty((length, dimension), np.uint16)
        code.blocks.fill(self.columns)
        self.least_distance = code.space.lower_bound(code.k)
        self.mean_weight = average_weight(length, dimension, code.q)
        self.steps_per_trial = dimension**3 // 3 + 40 * dimension

    def trials_needed(self, distance: int) -> float:
        """Return how many plain trials find a codeword through any ⌊(distance−1)/2⌋ errors.

        While j unknowns are open, the next position is uniform on the support of a subcode of
        dimension j. That support is at least Griesmer's sum, and misses at most [K-j] positions.
        """
        (length, dimension), q = self.columns.shape, self.code.q
        clean, griesmer = 1 - 1 / kernels.FALSE_DROP_ODDS, 0
        for j in range(1, dimension + 1):
            griesmer += -(-distance // q ** (j - 1))
            support = max(griesmer, length - projective_points(dimension - j, q))
            clean *= 1 - (distance - 1) // 2 / support
        return -math.log(MISS_PROBABILITY) / clean if clean else math.inf

    def find(self, word: Array, radius: int, trials: int, rng: Random) -> Found | None:
        """Return a message within ``radius`` of the word, from at most ``trials`` plain trials."""
        per_round = max(1, _STEPS_PER_ROUND // self.steps_per_trial)
        for index, done in enumerate(range(0, trials, per_round)):
            # Hints seldom fail twice, so they come ever more rarely: in rounds 1, 4, 9, ...
            if index and math.isqrt(index) ** 2 == index and self.code.k > 1:
                hints = self.hints(word, rng)
                if found := self.attempt(word, hints, radius, radius, per_round // 4 + 20, rng):
                    return found
            count = min(per_round, trials - done)
            if found := self.attempt(word, _NO_HINTS, radius, radius, count, rng):
                return found
        return None

    def attempt(
        self, word: Array, hints: _Hints, radius: int, enough: int, trials: int, rng: Random
    ) -> Found | None:
        best = np.zeros(self.columns.shape[1], np.uint16)
        state = np.array([rng.getrandbits(64)], np.uint64)
        errors = kernels.try_information_sets(
            self.columns, word, tuple(hints), best, radius + 1, enough, trials, state, self.tables
        )
        return Found(tuple(best.tolist()), errors) if errors <= radius else None

    @cached_property
    def _residue(self) -> _Residue:
        return _Residue(self.code)

    def hints(self, word: Array, rng: Random) -> _Hints:
        """Return the corrected symbols of the residues of some random points."""
        points = range(16 + self.code.dimension())
        groups = [group for _ in points if (group := self._residue.correct(word, rng))]
        if not groups:
            return _NO_HINTS
        positions, values, weights = zip(*groups, strict=True)
        return _Hints(np.array(positions), np.array(values, np.uint16), np.cumsum(weights))


class _Residue:
    """Decodes the part of a word that lies on the subspaces through one point."""

    def __init__(self, code: Code) -> None:
        family, n, k, q = code.parameters
        self._code, self._points = code, Subspaces(family, n, 1, q)
        small = Code(family, n - 1, k - 1, q)
        self._search = Search(small)
        subspaces = small.blocks.batch.unrank(np.arange(small.length()))
        self._rows = subspaces.reshape(-1, subspaces.shape[2]).astype(np.uint16)
        # The positions that unencode reads determine a codeword.
        self._determining: list[int] = []
        MessageReader(small).read(self._record, range(small.dimension()))
        self._radius = int(_RESIDUE_REACH * self._search.mean_weight)
        clean = (1 - self._radius / small.length()) ** small.dimension()
        self._trials = math.ceil(3 / max(clean, 3 / _MOST_RESIDUE_TRIALS))

    def _record(self, position: int) -> int:
        self._determining.append(position)
        return 0

    def correct(self, word: Array, rng: Random) -> tuple[Array, Array, int] | None:
        """Return corrected symbols on a random point's residue: positions, values and a weight."""
        search = self._search
        add, mul, _, inv = field_tables(self._code.q)
        positions, scales = self._through(self._points.random_element(rng)[0])
        part, sure = mul[scales, word[positions]].view(np.uint16), (search.least_distance - 1) // 2
        found = search.attempt(part, _NO_HINTS, self._radius, sure, self._trials, rng)
        if found is None:
            return None
        message, kept = np.array(found.message, np.uint16)[:, None], self._determining
        symbols = product(search.columns[kept], message, add, mul)[:, 0]
        return positions[kept], mul[inv[scales[kept]], symbols], self._radius + 1 - found.errors

    def _through(self, point: Row) -> tuple[Array, Array]:
        """Return the residue's positions, and the factors that make it a word of the small code."""
        code, tables = self._code, field_tables(self._code.q)
        frame = np.array(code.space.residue_frame([point]), np.uint16)
        rows = product(self._rows, frame, tables.add, tables.mul).astype(np.int16)
        bases = np.insert(rows.reshape(-1, code.k - 1, len(point)), 0, point, axis=1)
        scales = reduce_kernel(tables, bases)
        return code.blocks.batch.rank(bases), scales
