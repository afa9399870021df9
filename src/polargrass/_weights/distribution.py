"""The weight distribution of a Grassmann code: computed by the engine, checked and stored."""

from __future__ import annotations

from polargrass._arrays import MAX_TABLE_ORDER
from polargrass._embedding import Code
from polargrass._engine import Plan, Progress, no_progress, release_memory, run_plan
from polargrass._errors import EvidenceError
from polargrass._runtime import store
from polargrass._weights import planning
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
        result = Weights(code, found.weights, found.witness, method)
        for check in result.checks:
            if check.result != "passed":
                raise EvidenceError(f"the weights of {code} failed this check: {check.detail}")
    except EvidenceError:
        discard_unfinished(code, seed)
        raise
    finally:
        release_memory()
    return result
