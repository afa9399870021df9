"""The evidence that goes with a weight distribution, and the recheck of a saved one."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from polargrass import PolarGrassmannCode
from polargrass._arguments import Row
from polargrass._weights import engine, planning
from polargrass._weights.identities import Check
from polargrass._weights.jobs import Progress
from polargrass._weights.result import Weights, from_document

_SAGE_CHECK = "witness in Sage"


def weigh_in_sage(code: PolarGrassmannCode, word: Mapping[Row, int], weight: int) -> Check:
    """Have Sage count the positions of the code, and those at which this word is not zero."""
    from polargrass_sage.cells import codeword_weight

    found = codeword_weight(code.family, code.n, code.k, code.q, word)
    detail = f"Sage counts {found[1]} non-zero symbols in {found[0]} positions"
    return Check.of(_SAGE_CHECK, found == (code.length(), weight), detail)


def witness_in_sage(result: Weights) -> Check:
    word = dict(zip(result.code.information_coordinates(), result.witness, strict=True))
    return weigh_in_sage(result.code, word, result.minimum_distance)


def evidence(result: Weights, without_sage: str | None = None) -> Iterator[Check]:
    """Yield the checks of a result; ``without_sage`` is the reason to leave out Sage's."""
    if (method := result.method).layers:
        # The engine returns no result unless these two hold.
        detail = f"each of {method.generators} permutes the positions and fixes the chain"
        yield Check("generators", "passed", detail)
        layers = ", ".join(f"{result.code.q}^{layer}" for layer in method.layers)
        detail = f"they add up to {layers} on the layers, and leave {method.orbits[-1]} cosets"
        yield Check("orbit sizes", "passed", detail)
    yield from engine.check_result(result)
    yield Check(_SAGE_CHECK, "not run", without_sage) if without_sage else witness_in_sage(result)


def recheck(
    document: Any,
    seed: int,
    max_seconds: float,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress = engine.no_progress,
) -> tuple[Weights, list[Check]]:
    """Test a saved result. Its own record of passed checks counts for nothing."""
    saved = from_document(document)
    plan = planning.choose(saved.code, max_seconds, avoid=saved.method.stabilised)
    expected = saved.document()
    stated = ("length", "dimension", "minimum_distance", "evidence")
    wrong = [key for key in stated if document.get(key) != expected[key]]
    detail = "; ".join(f'"{key}" should be {expected[key]}' for key in wrong)
    checks = [
        Check.of("parameters", not wrong, detail or "N, K and d fit the code and the weights"),
        *engine.check_result(saved),
        witness_in_sage(saved),
    ]
    if any(check.result == "failed" for check in checks):
        return saved, [*checks, Check("recomputed", "not run", "the file has already failed")]
    seed += seed == saved.method.seed
    again = engine.follow(saved.code, plan, seed, True, jobs, scheduler, progress)
    return saved, [*checks, _compare(saved, again)]


def _compare(saved: Weights, again: Weights) -> Check:
    chain = "the same" if again.method.stabilised == saved.method.stabilised else "another"
    how = f"seed {again.method.seed} and {chain} chain"
    for weight in sorted({*saved.weights, *again.weights}):
        stated, found = saved.weights.get(weight), again.weights.get(weight)
        if stated != found:
            detail = f"weight {weight} has {stated or 0} words in the file, {found or 0} with {how}"
            return Check("recomputed", "failed", detail)
    return Check("recomputed", "passed", f"all {len(again.weights)} counts agree, with {how}")
