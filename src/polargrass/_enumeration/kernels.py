"""Numba kernels that run the automaton over arrays of ranks or matrices."""

from __future__ import annotations

from typing import Any

import numpy as np
from numba import njit
from numpy.typing import NDArray

from polargrass._enumeration.automaton import Automaton


@njit(cache=True, nogil=True)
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


@njit(cache=True, nogil=True)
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


@njit(cache=True, nogil=True)
def reduce_kernel(tables: Any, matrices: NDArray[Any]) -> NDArray[np.int16]:
    """Bring each matrix to reduced echelon form, in place.

    Return the minor that each had on its pivot columns, which is 0 if its rows are dependent.
    """
    items, height, width = matrices.shape
    minors = np.zeros(items, np.int16)
    for item in range(items):
        matrix, top, minor = matrices[item], 0, np.int16(1)
        for column in range(width):
            found = top
            while found < height and matrix[found, column] == 0:
                found += 1
            if found == height:
                continue
            minor = tables.mul[minor if found == top else tables.neg[minor], matrix[found, column]]
            scale = tables.inv[matrix[found, column]]
            for j in range(column, width):
                entry = tables.mul[scale, matrix[found, j]]
                matrix[found, j] = matrix[top, j]
                matrix[top, j] = entry
            for row in range(height):
                factor = tables.neg[matrix[row, column]]
                if row != top and factor:
                    for j in range(column, width):
                        change = tables.mul[factor, matrix[top, j]]
                        matrix[row, j] = tables.add[matrix[row, j], change]
            top += 1
        if top == height:
            minors[item] = minor
    return minors
