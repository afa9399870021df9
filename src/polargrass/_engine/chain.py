"""A chain of subcodes that a group fixes.

The grading of the coordinates gives the first chain. A layer is then split further
wherever a unit vector generates a proper invariant subspace of it or of its dual.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple

import numpy as np

from polargrass._arrays import Array, FieldTables, inverse, product, spun_subspaces

_SMALLEST_WORTH_SPLITTING = 64


class Chain(NamedTuple):
    """The rows of ``basis`` are messages. Without its first few layers it spans a fixed subcode."""

    basis: Array
    layers: tuple[int, ...]


def graded_chain(degrees: Sequence[int]) -> Chain:
    order = sorted(range(len(degrees)), key=lambda i: -degrees[i])
    layers = tuple(len(list(run)) for _, run in groupby(order, degrees.__getitem__))
    return Chain(np.eye(len(degrees), dtype=np.uint16)[order], layers)


def in_basis(maps: Array, basis: Array, tables: FieldTables) -> Array:
    add, mul, back = tables.add, tables.mul, inverse(basis, *tables)
    return np.array([product(product(basis, g, add, mul), back, add, mul) for g in maps])


def is_fixed(maps: Array, layers: Sequence[int]) -> bool:
    """Tell whether no map, written in the chain's basis, sends a layer into an earlier one."""
    return not any(maps[:, cut:, :cut].any() for cut in accumulate(layers))


def refined(chain: Chain, maps: Array, tables: FieldTables) -> Chain:
    maps = in_basis(maps, chain.basis, tables)
    rows, layers = [], list[int]()
    for first, end in pairwise(accumulate(chain.layers, initial=0)):
        part = _split(maps[:, first:end, first:end].copy(), tables)
        rows.append(product(part.basis, chain.basis[first:end], tables.add, tables.mul))
        layers += part.layers
    return Chain(np.concatenate(rows), tuple(layers))


def _split(maps: Array, tables: FieldTables) -> Chain:
    """Put a small subspace last, since a large layer is cheapest while there are few orbits."""
    size = maps.shape[1]
    whole = Chain(np.eye(size, dtype=np.uint16), (size,))
    if len(tables.neg) ** size < _SMALLEST_WORTH_SPLITTING:
        return whole
    subspace, _ = spun_subspaces(maps, *tables)
    _, of_dual = spun_subspaces(maps.transpose(0, 2, 1).copy(), *tables)
    if len(of_dual) and not 0 < len(subspace) <= size - len(of_dual):
        # The last columns of the inverse are annihilated by the first rows.
        basis = inverse(_completed(of_dual)[::-1].copy(), *tables).T.copy()
        return refined(Chain(basis, (len(of_dual), size - len(of_dual))), maps, tables)
    if len(subspace):
        layers = (size - len(subspace), len(subspace))
        return refined(Chain(_completed(subspace), layers), maps, tables)
    return whole


def _completed(reduced: Array) -> Array:
    """Return a basis of the whole space that ends in these reduced rows."""
    units = np.eye(reduced.shape[1], dtype=np.uint16)
    return np.concatenate([np.delete(units, (reduced != 0).argmax(axis=1), axis=0), reduced])
