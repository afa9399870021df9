"""The descent through the layers, which leaves one coset for each class of equivalent cosets."""

from __future__ import annotations

from base64 import b64decode, b64encode
from random import Random
from typing import NamedTuple

import numpy as np

from polargrass._algebra import finite_field
from polargrass._arrays import Array, field_tables
from polargrass._engine import costs
from polargrass._engine.jobs import Document, Runner, job_seconds
from polargrass._engine.orbit_kernels import POOL, first_pool, orbits
from polargrass._errors import EvidenceError


class Cosets(NamedTuple):
    """Row i of ``prefixes`` begins the messages of a coset that stands for ``sizes[i]`` cosets."""

    prefixes: Array
    sizes: list[int]


class OrbitJob(NamedTuple):
    """Split the next layer under each of some stabilisers."""

    q: int
    layer: int
    seed: int
    stabilisers: Array
    seconds: float

    def run(self) -> Document:
        field, tables = finite_field(self.q), field_tables(self.q)
        # NumPy asks for huge pages, and Numba does not; the labels are read at random.
        points = self.q**self.layer
        memory = np.empty(points, np.uint8), np.empty(points + 1, np.uint32)
        found = [
            orbits(maps, *memory, self.layer, field.p, field.degree, self.seed + i, *tables)
            for i, maps in enumerate(self.stabilisers.copy())
        ]
        fixing = b"".join(maps.astype("<u2").tobytes() for _, _, maps in found)
        return {
            "points": [points.tolist() for points, _, _ in found],
            "sizes": [sizes.tolist() for _, sizes, _ in found],
            "stabilisers": b64encode(fixing).decode(),
        }


def descend(
    maps: Array, layers: tuple[int, ...], q: int, seed: int, runner: Runner
) -> tuple[Cosets, list[int]]:
    """Return the cosets below the last layer, and the number of orbits after each layer."""
    rng, tables, left = Random(seed), field_tables(q), sum(layers)
    cosets, counts = Cosets(np.zeros((1, 0), np.uint16), [1]), list[int]()
    if not layers:
        return cosets, counts
    affine = np.zeros((len(maps), 1 + left, 1 + left), np.uint16)
    affine[:, 0, 0], affine[:, 1:, 1:] = 1, maps[:, :left, :left]
    stabilisers = first_pool(affine, rng.getrandbits(31), tables.add, tables.mul)[None]
    for layer in layers:
        each = costs.layer_search(q**layer, left)
        step = max(1, int(job_seconds(each * len(stabilisers)) / each))
        parts = (stabilisers[i : i + step] for i in range(0, len(stabilisers), step))
        jobs = [OrbitJob(q, layer, rng.getrandbits(31), part, each * len(part)) for part in parts]
        answers = runner.finish(jobs)
        cosets, left = _extended(cosets, answers, q, layer), left - layer
        counts.append(len(cosets.sizes))
        packed = b"".join(b64decode(answer["stabilisers"]) for answer in answers)
        stabilisers = np.frombuffer(packed, "<u2").reshape(-1, POOL, 1 + left, 1 + left)
    return cosets, counts


def _extended(cosets: Cosets, answers: list[Document], q: int, layer: int) -> Cosets:
    points = [row for answer in answers for row in answer["points"]]
    sizes = [row for answer in answers for row in answer["sizes"]]
    if any(sum(row) != q**layer for row in sizes):
        raise EvidenceError(f"the orbit sizes on a layer do not add up to {q}^{layer}")
    numbers = np.concatenate(points, dtype=np.int64)
    symbols = [(numbers // q**place % q).astype(np.uint16) for place in reversed(range(layer))]
    earlier = np.repeat(cosets.prefixes, [len(row) for row in points], axis=0)
    products = [
        above * size for above, row in zip(cosets.sizes, sizes, strict=True) for size in row
    ]
    return Cosets(np.column_stack([earlier, *symbols]), products)
