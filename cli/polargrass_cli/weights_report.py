"""What `polargrass weights` prints: a result, a recheck or bounds, as text and as JSON."""

from __future__ import annotations

from collections.abc import Sequence
from math import isfinite
from typing import Any, NamedTuple

from tabulate import tabulate

from polargrass._embedding import Code
from polargrass._weights import Check, Weights, distance_bounds, estimated_seconds, header


class Report(NamedTuple):
    text: str
    document: dict[str, Any]
    status: int


def _title(code: Code, distance: object) -> str:
    parameters = f"[{code.length()}, {code.dimension()}, {distance}]"
    return f"{code.family} n={code.n} k={code.k} q={code.q}: a {parameters} code"


def _with_checks(
    before: str, document: dict[str, Any], checks: Sequence[Check], passed: str
) -> Report:
    failed = [check.name for check in checks if check.result == "failed"]
    table = tabulate(
        checks,
        ("check", "result", "what it tests"),
        disable_numparse=True,
        maxcolwidths=[None, None, 70],
    )
    verdict = f"FAILED: {', '.join(failed)}. Do not use this result." if failed else passed
    records = [check._asdict() for check in checks]
    text = f"{before}\n\n{table}\n\n{verdict}"
    return Report(text, document | {"checks": records}, status=1 if failed else 0)


def of_result(result: Weights, checks: Sequence[Check], stored: bool) -> Report:
    counts = [(str(weight), str(count)) for weight, count in result.weights.items()]
    table = tabulate(counts, ("weight", "words"), disable_numparse=True, stralign="right")
    witness = " ".join(map(str, result.witness))
    text = (
        f"{_title(result.code, result.minimum_distance)}\n\n{table}\n\n"
        f"A message of weight {result.minimum_distance}: {witness}"
    )
    origin = "; stored by an earlier run, and --fresh computes it again" if stored else ""
    verdict = f"Evidence: {result.evidence}, seed {result.method.seed}{origin}."
    return _with_checks(text, result.document(), checks, verdict)


def of_recheck(saved: Weights, checks: Sequence[Check]) -> Report:
    title = f"The file says: {_title(saved.code, saved.minimum_distance)}"
    document = header(saved.code) | {"confirmed": all(c.result == "passed" for c in checks)}
    verdict = "Confirmed: N, K, d and every count. How the file was made cannot be checked."
    return _with_checks(title, document, checks, verdict)


def of_bounds(code: Code, reason: str) -> Report:
    lower, upper, word = distance_bounds(code)
    seconds = estimated_seconds(code)
    terms = " + ".join(f"{factor}*p{list(columns)}" for columns, factor in word.items())
    text = (
        f"{_title(code, 'd')}\n\nThe weights were not computed. Bounds only:\n"
        f"  d >= {lower}  (proved by counting through the residues)\n"
        f"  d <= {upper}  (the weight of {terms}, where p is the minor on these columns)"
    )
    bounds = {
        "lower": lower,
        "upper": upper,
        "word": [{"columns": list(at), "factor": factor} for at, factor in word.items()],
    }
    document = header(code) | {
        "minimum_distance": None,
        "weights": None,
        "evidence": "bounds only",
        "reason": reason,
        "estimated_seconds": round(seconds) if isfinite(seconds) else None,
        "bounds": bounds,
    }
    return Report(text, document, status=2)
