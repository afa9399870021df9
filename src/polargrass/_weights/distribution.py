"""The weight distribution of a Grassmann code: computed, checked and stored."""

from __future__ import annotations

from typing import Any

from polargrass._arrays import MAX_TABLE_ORDER
from polargrass._embedding import Code
from polargrass._engine import Plan, Progress, no_progress, release_memory, run_plan
from polargrass._errors import EvidenceError
from polargrass._runtime import store
from polargrass._weights import planning
from polargrass._weights.line_formula import (
    check_line_limits,
    has_line_formula,
    line_seconds,
    line_weights,
    line_witness,
)
from polargrass._weights.result import Method, Weights, from_document

_SECONDS_WORTH_RESUMING = 1
# The release since which the same job has had the same answer.
_JOB_FORMAT = "0.1.0"


def entry_name(code: Code, seed: int, kind: str = "weights") -> str:
    return f"{kind}/{code.family}-n{code.n}-k{code.k}-q{code.q}-seed{seed}"


def job_folder(name: str, plan: Plan) -> str | None:
    """Return where the finished jobs of this entry are kept, if they are worth keeping."""
    return f"unfinished/{name}/{_JOB_FORMAT}" if plan.seconds > _SECONDS_WORTH_RESUMING else None


def stored_result(code: Code, seed: int = 0) -> Weights | None:
    document = store.load(entry_name(code, seed)) if code.q <= MAX_TABLE_ORDER else None
    return None if document is None else from_document(document)


def store_result(result: Weights) -> None:
    if result.method:
        store.save(entry_name(result.code, result.method.seed), result.document())


def discard_unfinished(code: Code, seed: int, kind: str = "weights") -> None:
    store.discard(f"unfinished/{entry_name(code, seed, kind)}")


def compute(
    code: Code,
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


def needs_formula(code: Code, max_seconds: float) -> bool:
    """Where the engine is in reach it goes first, as its evidence rests on no argument."""
    limit = min(max_seconds, planning.MAX_SECONDS)
    return has_line_formula(code) and planning.estimated_seconds(code) > limit


def by_formula(code: Code, max_seconds: float) -> Weights:
    """Return the weights of symplectic lines from the count of classes. They are never stored."""
    check_line_limits(code)
    planning.check_time(line_seconds(code), max_seconds, "the formula for these weights")
    return _checked(Weights(code, line_weights(code), line_witness(code), None))


def weight_distribution(
    code: Code, seed: int = 0, *, max_seconds: float = planning.DEFAULT_SECONDS, **options: Any
) -> Weights:
    """Return the weights by the engine, or else by the formula; the options are ``compute``'s."""
    stored = not options.get("fresh") and stored_result(code, seed)
    if not stored and needs_formula(code, max_seconds):
        return by_formula(code, max_seconds)
    return stored or compute(code, seed, max_seconds=max_seconds, **options)


def _checked(result: Weights) -> Weights:
    for check in result.checks:
        if check.result != "passed":
            raise EvidenceError(f"the weights of {result.code} failed this check: {check.detail}")
    return result


def follow(
    code: Code,
    plan: Plan,
    seed: int,
    resumable: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress = no_progress,
) -> Weights:
    """Carry out a plan. EvidenceError withholds a result that fails any check.

    ``resumable`` stores the finished jobs, never the result, until the caller discards them.
    """
    folder = job_folder(entry_name(code, seed), plan) if resumable else None
    try:
        found = run_plan(code, plan, seed, folder, jobs, scheduler, progress)
        method = Method(seed, plan.fixed, found.generators, list(plan.layers), found.orbits)
        result = _checked(Weights(code, found.weights, found.witness, method))
    except EvidenceError:
        discard_unfinished(code, seed)
        raise
    finally:
        release_memory()
    return result
