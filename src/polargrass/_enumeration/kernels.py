"""Numba kernels that run the automaton over arrays of ranks or matrices."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from polargrass._arrays import kernel
from polargrass._enumeration.automaton import Automaton


@kernel
def unrank_kernel(automaton: Automaton, ranks: NDArray[np.int64], out: NDArray[Any]) -> None:
    """Write the matrices of valid ranks."""
    start, following, completions, columns = automaton
    for item in range(len(ranks)):
        rank, state = np.uint64(ranks[item]), np.uint32(start)
        for t in range(out.shape[2]):
            for column in range(len(columns)):
                count = completions[t + 1, following[state, column]]
                if rank < count:
                    break
                rank -= count
            state = following[state, column]
            for row in range(out.shape[1]):
                out[item, row, t] = columns[column, row]


@kernel
def rank_kernel(
    automaton: Automaton, q: int, matrices: NDArray[Any], out: NDArray[np.int64]
) -> None:
    """Write the rank of each matrix over GF(q), or -1 unless it is reduced and singular."""
    start, following, completions, _ = automaton
    for item in range(len(matrices)):
        rank, state = np.uint64(0), np.uint32(start)
        for t in range(matrices.shape[2]):
            column = 0
            for row in range(matrices.shape[1]):
                column = column * q + matrices[item, row, t]
            for earlier in range(column):
                rank += completions[t + 1, following[state, earlier]]
            state = following[state, column]
        out[item] = np.int64(rank) if completions[-1, state] else -1
