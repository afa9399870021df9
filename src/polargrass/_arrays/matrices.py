"""Small matrices over GF(q) in Numba. Entries are uint16, and vectors are rows."""

from __future__ import annotations

import numpy as np

from polargrass._arrays.compiling import inlined, kernel
from polargrass._arrays.tables import FieldTables
from polargrass._arrays.values import Array


@inlined
def add_multiple(target: Array, factor: int, source: Array, add: Array, mul: Array) -> None:
    if factor:
        for j in range(len(source)):
            if source[j]:
                target[j] = add[target[j], np.uint16(mul[factor, source[j]])]


@kernel
def product(left: Array, right: Array, add: Array, mul: Array) -> Array:
    result = np.zeros((len(left), right.shape[1]), np.uint16)
    for i in range(len(left)):
        for middle in range(len(right)):
            factor = left[i, middle]
            if factor:
                for j in range(right.shape[1]):
                    result[i, j] = add[result[i, j], np.uint16(mul[factor, right[middle, j]])]
    return result


@kernel
def extend(
    basis: Array, pivots: Array, rank: int, add: Array, mul: Array, neg: Array, inv: Array
) -> int:
    """Take row ``rank`` into the reduced basis above it, and return the new rank."""
    vector = basis[rank]
    for i in range(rank):
        add_multiple(vector, neg[vector[pivots[i]]], basis[i], add, mul)
    pivot = 0
    while pivot < len(vector) and vector[pivot] == 0:
        pivot += 1
    if pivot == len(vector):
        return rank
    factor = inv[vector[pivot]]
    for j in range(pivot, len(vector)):
        vector[j] = mul[factor, vector[j]]
    for i in range(rank):
        add_multiple(basis[i], neg[basis[i, pivot]], vector, add, mul)
    pivots[rank] = pivot
    return rank + 1


@kernel
def inverse(matrix: Array, add: Array, mul: Array, neg: Array, inv: Array) -> Array:
    size = len(matrix)
    work, pivots = np.zeros((size, 2 * size), np.uint16), np.zeros(size, np.int64)
    for i in range(size):
        for j in range(size):
            work[i, j] = matrix[i, j]
        work[i, size + i] = 1
        extend(work, pivots, i, add, mul, neg, inv)
        if pivots[i] >= size:
            raise ZeroDivisionError("the matrix is singular")
    result = np.empty((size, size), np.uint16)
    for i in range(size):
        for j in range(size):
            result[pivots[i], j] = work[i, size + j]
    return result


@kernel
def spun_subspaces(
    generators: Array, add: Array, mul: Array, neg: Array, inv: Array
) -> tuple[Array, Array]:
    """Return the smallest and the largest proper invariant subspace that a unit vector generates.

    Each is a reduced basis, and has no rows if every unit vector generates the whole space.
    """
    size = generators.shape[1]
    smallest = largest = np.zeros((0, size), np.uint16)
    pivots = np.zeros(size + 1, np.int64)
    for unit in range(size):
        basis, found = np.zeros((size + 1, size), np.uint16), np.zeros((size + 1, size), np.uint16)
        basis[0, unit] = found[0, unit] = 1
        rank, done = extend(basis, pivots, 0, add, mul, neg, inv), 0
        while done < rank < size:
            for generator in generators:
                image = product(found[done : done + 1], generator, add, mul)
                for j in range(size):
                    basis[rank, j] = found[rank, j] = image[0, j]
                rank = extend(basis, pivots, rank, add, mul, neg, inv)
            done += 1
        if rank < size:
            if rank < len(smallest) or len(smallest) == 0:
                smallest = basis[:rank]
            if rank > len(largest):
                largest = basis[:rank]
    return smallest, largest


@kernel
def begin_with_one(block: Array, mul: Array, inv: Array) -> None:
    """Scale each row in place."""
    for i in range(len(block)):
        lead = 0
        while lead < block.shape[1] - 1 and block[i, lead] == 0:
            lead += 1
        factor = inv[block[i, lead]]
        for j in range(lead, block.shape[1] if factor != 1 else 0):
            block[i, j] = mul[factor, block[i, j]]


@kernel
def reduce_kernel(tables: FieldTables, matrices: Array) -> Array:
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
