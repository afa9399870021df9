"""From a plan to a checked result. docs/weights.md describes the method."""

from __future__ import annotations

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from polargrass import __version__, _store
from polargrass._code import PolarGrassmannCode
from polargrass._errors import EvidenceError
from polargrass._field_tables import MAX_TABLE_ORDER, field_tables
from polargrass._parallel import core_count, open_executor
from polargrass._transform import Array
from polargrass._weights import cosets, orbits, planning, symmetry
from polargrass._weights.chain import in_basis, is_fixed
from polargrass._weights.identities import Check, check_identities
from polargrass._weights.jobs import Progress, Runner
from polargrass._weights.points import columns
from polargrass._weights.result import Method, Weights, from_document

_SECONDS_WORTH_RESUMING = 1


def no_progress(done: int, total: int) -> None:
    """Show nothing."""


def _name(code: PolarGrassmannCode, seed: int) -> str:
    return f"weights/{code.family}-n{code.n}-k{code.k}-q{code.q}-seed{seed}"


def _unfinished(code: PolarGrassmannCode, seed: int) -> str:
    return f"unfinished/{_name(code, seed)}"


def stored_result(code: PolarGrassmannCode, seed: int = 0) -> Weights | None:
    document = _store.load(_name(code, seed)) if code.q <= MAX_TABLE_ORDER else None
    return None if document is None else from_document(document)


def store_result(result: Weights) -> None:
    _store.save(_name(result.code, result.method.seed), result.document())


def discard_unfinished(code: PolarGrassmannCode, seed: int) -> None:
    _store.discard(_unfinished(code, seed))


def compute(
    code: PolarGrassmannCode,
    seed: int = 0,
    stored: bool = True,
    *,
    fresh: bool = False,
    max_seconds: float = planning.DEFAULT_SECONDS,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress = no_progress,
) -> Weights:
    """Return the weights by the cheapest plan.

    ``stored`` lets it use the store; with ``fresh`` it only writes there.
    """
    if stored and not fresh and (found := stored_result(code, seed)):
        return found
    plan = planning.choose(code, max_seconds)
    if fresh:
        discard_unfinished(code, seed)
    result = follow(code, plan, seed, stored, jobs, scheduler, progress)
    if stored:
        store_result(result)
        discard_unfinished(code, seed)
    return result


def follow(
    code: PolarGrassmannCode,
    plan: planning.Plan,
    seed: int,
    resumable: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress = no_progress,
) -> Weights:
    """Carry out a plan. EvidenceError withholds a result that fails any check.

    ``resumable`` stores the finished jobs, never the result, until the caller discards them.
    """
    folder = None
    if resumable and plan.seconds > _SECONDS_WORTH_RESUMING:
        folder = f"{_unfinished(code, seed)}/{__version__}"
    try:
        with open_executor(jobs, scheduler, threads=True) as executor:
            maps = _checked_maps(code, plan, jobs or core_count())
            runner = Runner(executor, folder, progress, plan.seconds)
            classes, counts = orbits.descend(maps, plan.layers, code.q, seed, runner)
            weights, witness = cosets.weigh(code, plan, classes, runner)
        method = Method(seed, plan.fixed, len(maps), list(plan.layers), counts)
        result = Weights(code, weights, witness, method)
        for check in check_result(result):
            if check.result != "passed":
                raise EvidenceError(f"the weights of {code} failed this check: {check.detail}")
    except EvidenceError:
        discard_unfinished(code, seed)
        raise
    finally:
        cosets.release_memory()
    return result


def _checked_maps(code: PolarGrassmannCode, plan: planning.Plan, threads: int) -> Array:
    """Return the generators in the chain's basis, having checked all that the method needs."""
    if not plan.layers:
        return np.zeros((0, 0, 0), np.uint16)
    maps = symmetry.stabiliser_maps(code, plan.fixed)
    with ThreadPoolExecutor(threads) as pool:
        if not all(pool.map(symmetry.ColumnSet(columns(code), code.q).preserved_by, maps)):
            raise EvidenceError(f"a generator does not permute the positions of {code}")
    maps = in_basis(maps, plan.basis, field_tables(code.q))
    if not is_fixed(maps, plan.layers):
        raise EvidenceError(f"a generator does not fix the chain of subcodes of {code}")
    return maps


def check_result(result: Weights) -> Iterator[Check]:
    """Check what can be checked without finding the weights again."""
    yield from check_identities(result.code, result.weights)
    weight = cosets.word_weight(result.code, result.witness)
    detail = f"the witness encodes to a word of weight {weight}"
    yield Check.of("witness", 0 < weight == result.minimum_distance, detail)
