"""The columns of the generator matrix, listed by Schubert cells, since weights ignore their order.

Put the coordinates in the order e_1..e_n, x_0, f_n..f_1. An echelon matrix with given pivots is
then free in all its entries but those paired with the pivot of a lower row or, for a quadratic
form, with its own; and each of those is determined by the entries before it.
"""

from __future__ import annotations

from functools import lru_cache
from itertools import accumulate, combinations

import numpy as np
from numba import njit

from polargrass._code import PolarGrassmannCode
from polargrass._embedding.blocks import minors
from polargrass._errors import EvidenceError
from polargrass._field_tables import field_tables
from polargrass._transform import Array, compact_dtype

_ZERO, _PIVOT, _FREE = -1, -2, -3
_BLOCK = 1 << 15


@njit(cache=True, nogil=True)
def _fill(
    numbers: Array, starts: Array, cells: Array, signs: Array, add: Array, mul: Array, neg: Array
) -> Array:
    """An entry of a cell that is not negative names the row whose condition determines it."""
    _, k, width = cells.shape
    q, out = np.uint32(len(add)), np.zeros((len(numbers), k, width), np.uint16)
    for item in range(len(numbers)):
        cell = 0
        while starts[cell + 1] <= numbers[item]:
            cell += 1
        number = np.uint32(numbers[item] - starts[cell])
        for i in range(k - 1, -1, -1):
            for j in range(width):
                role = cells[cell, i, j]
                if role == _PIVOT:
                    out[item, i, j] = 1
                elif role == _FREE:
                    out[item, i, j] = number % q
                    number = np.uint32(number // q)
                elif role >= 0:
                    # Q takes each pair of entries once, and the bilinear form twice.
                    total = np.uint16(0)
                    for t in range(min(j, width // 2 + 1) if role == i else j):
                        term = np.uint16(mul[out[item, i, t], out[item, role, width - 1 - t]])
                        factor = 1 if role == i else signs[t]
                        total = np.uint16(add[total, np.uint16(mul[factor, term])])
                    out[item, i, j] = mul[neg[signs[j]], total]
    return out


@njit(cache=True, nogil=True)
def begin_with_one(block: Array, mul: Array, inv: Array) -> None:
    """Scale each row in place."""
    for i in range(len(block)):
        lead = 0
        while lead < block.shape[1] - 1 and block[i, lead] == 0:
            lead += 1
        factor = inv[block[i, lead]]
        for j in range(lead, block.shape[1] if factor != 1 else 0):
            block[i, j] = mul[factor, block[i, j]]


class Cells:
    """A numbering of the subspaces that is quick to list and is not the order of their ranks."""

    def __init__(self, code: PolarGrassmannCode) -> None:
        form = code.grassmannian._form
        self._q, self._alternating, self._width = code.q, form.alternating, form.dimension
        firsts = range(form.offset, form.dimension, 2)
        order = [*firsts, *range(form.offset), *(e + 1 for e in reversed(firsts))]
        self._standard_order = np.argsort(order)
        # The form is the sum of signs[t] x[t] y[width-1-t].
        signs = [1] * form.n + [2 % form.field.p] * form.offset + [form.pair_sign()] * form.n
        self._signs = np.array(signs, np.uint16)
        every = combinations(range(self._width), code.k)
        cells = [self._cell(at) for at in every if all(self._width - 1 - j not in at for j in at)]
        self._cells = np.array(cells, np.int64)
        sizes = [code.q ** sum(row.count(_FREE) for row in cell) for cell in cells]
        if sum(sizes) != code.length():
            raise EvidenceError(f"the Schubert cells of {code} do not add up to its length")
        self._starts = np.array(list(accumulate(sizes, initial=0)), np.int64)

    def _cell(self, pivots: tuple[int, ...]) -> list[list[int]]:
        cell = []
        for i, pivot in enumerate(pivots):
            roles = {
                self._width - 1 - pivots[r]: r for r in range(i + self._alternating, len(pivots))
            }
            roles |= dict.fromkeys(pivots, _ZERO)
            later = (roles.get(j, _FREE) for j in range(pivot + 1, self._width))
            cell.append([*[_ZERO] * pivot, _PIVOT, *later])
        return cell

    def bases(self, numbers: Array) -> Array:
        """Return a basis of each of these subspaces, in the standard coordinates."""
        add, mul, neg, _ = field_tables(self._q)
        filled: Array = _fill(numbers, self._starts, self._cells, self._signs, add, mul, neg)
        return np.ascontiguousarray(filled[:, :, self._standard_order])


@lru_cache(maxsize=1)
def columns(code: PolarGrassmannCode) -> Array:
    """Return the N columns of the generator matrix as rows, each beginning with 1."""
    cells, tables = Cells(code), field_tables(code.q)
    out = np.empty((code.length(), code.dimension()), compact_dtype(code.q))
    for first in range(0, len(out), _BLOCK):
        bases = cells.bases(np.arange(first, min(first + _BLOCK, len(out))))
        out[first : first + _BLOCK] = minors(bases, code.information_coordinates(), code.q)
    begin_with_one(out, tables.mul, tables.inv)
    return out
