"""The evidence that goes with a weight distribution, and the recheck of a saved one."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from typing import Any

from polargrass._engine import Progress, no_progress
from polargrass._weights import (
    Check,
    Distance,
    Method,
    Weights,
    choose,
    discard_unfinished,
    follow,
    from_document,
)

_SAGE_CHECK = "witness in Sage"


def witness_in_sage(result: Weights | Distance, progress: Progress = no_progress) -> Check:
    """Have Sage count the positions of the code, and those at which the witness is not zero."""
    from polargrass_sage.cells import codeword_weight

    code, length = result.code, result.code.length()
    found = codeword_weight(*code.parameters, result.word, lambda done: progress(done, length))
    detail = f"Sage counts {found[1]} non-zero symbols in {found[0]} positions"
    return Check.of(_SAGE_CHECK, found == (length, result.minimum_distance), detail)


def evidence(result: Weights, without_sage: str | None, progress: Progress) -> Iterator[Check]:
    """Yield the checks of a result; ``without_sage`` is the reason to leave out Sage's."""
    if (method := result.method).layers:
        # The engine returns no result unless these two hold.
        detail = f"each of {method.generators} permutes the positions and fixes the chain"
        yield Check("generators", "passed", detail)
        layers = ", ".join(f"{result.code.q}^{layer}" for layer in method.layers)
        detail = f"they add up to {layers} on the layers, and leave {method.orbits[-1]} cosets"
        yield Check("orbit sizes", "passed", detail)
    yield from result.checks
    if without_sage:
        yield Check(_SAGE_CHECK, "not run", without_sage)
    else:
        yield witness_in_sage(result, progress)


def recheck(
    document: Any,
    stage: Callable[[str], AbstractContextManager[Progress]],
    seed: int,
    max_seconds: float,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> tuple[Weights, list[Check]]:
    """Test a saved result's numbers. Its record of its method only steers the recomputation.

    ``stage`` opens a display of progress for each long step.
    """
    saved = from_document(document)
    plan = choose(saved.code, max_seconds, avoid=saved.method.stabilised)
    expected = saved.document()
    stated = ("length", "dimension", "minimum_distance", "evidence")
    wrong = [key for key in stated if document.get(key) != expected[key]]
    detail = "; ".join(f'"{key}" should be {expected[key]}' for key in wrong)
    checks = [
        Check.of("parameters", not wrong, detail or "N, K and d fit the code and the weights"),
        *saved.checks,
    ]
    with stage("Sage recounts the witness") as progress:
        checks.append(witness_in_sage(saved, progress))
    if any(check.result == "failed" for check in checks):
        return saved, [*checks, Check("recomputed", "not run", "the file has already failed")]
    # Whatever the file says, the default seed is the likeliest to have made it.
    while seed in (0, saved.method.seed):
        seed += 1
    with stage("recheck") as progress:
        again = follow(saved.code, plan, seed, True, jobs, scheduler, progress)
    discard_unfinished(saved.code, seed)
    return saved, [*checks, _compare(saved, again)]


def _how(method: Method) -> str:
    chain = f"the chain of a {method.stabilised}-space" if method.layers else "the plain transform"
    return f"seed {method.seed} and {chain}"


def _compare(saved: Weights, again: Weights) -> Check:
    how = f"{_how(again.method)}; the file states {_how(saved.method)}"
    for weight in sorted({*saved.weights, *again.weights}):
        stated, found = saved.weights.get(weight), again.weights.get(weight)
        if stated != found:
            detail = (
                f"the count of weight {weight} is {'absent' if stated is None else stated} in the "
                f"file, but {'absent' if found is None else found} with {how}"
            )
            return Check("recomputed", "failed", detail)
    return Check("recomputed", "passed", f"all {len(again.weights)} counts agree, with {how}")
