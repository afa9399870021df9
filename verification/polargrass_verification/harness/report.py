"""The results of a run, as a summary to read and as a JSON document."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from textwrap import fill
from typing import Any

from tabulate import tabulate

from polargrass import PolarGrassmannian
from polargrass._algebra import describe
from polargrass_verification.harness.cases import LIBRARY, PAPER, Result, Space

FORMAT_VERSION = 1
_HEADERS = ("check", "parameters", "evidence", "cases", "result")
_MOST_UNGROUPED = 30
_MOST_CHARACTERS = 2_000
_WIDTH = 44


def verdict(results: Sequence[Result]) -> str:
    """Return "failed", "passed", or "not run" if nothing at all was checked."""
    statuses = {result.status for result in results}
    return next(status for status in ("failed", "passed", "not run") if status in statuses)


def smallest_failures(results: Sequence[Result]) -> list[Result]:
    """Return, for each check of each enumerator, its failure in the space of fewest subspaces."""

    def size(result: Result) -> tuple[int, Space]:
        family, n, k, q = space = result.case.space
        return PolarGrassmannian(family, n, k or 1, q).cardinality() if n else q, space

    smallest: dict[tuple[str, str], Result] = {}
    for result in sorted((r for r in results if r.status == "failed"), key=size):
        smallest.setdefault((result.case.check, result.case.enumerator), result)
    return list(smallest.values())


def _tally(results: Sequence[Result]) -> dict[str, int]:
    counts: Counter[str] = Counter(result.status for result in results)
    return {status: counts[status] for status in ("passed", "failed", "not run")}


def _entry(result: Result) -> dict[str, Any]:
    case = result.case
    return {
        "check": case.check,
        **{name: value or None for name, value in case.space._asdict().items()},
        "enumerator": case.enumerator,
        "result": result.status,
        "evidence": result.evidence,
        "cases": result.cases,
        "detail": result.detail,
        "seconds": result.seconds,
        "stored": result.stored,
        "rerun": case.command(),
    }


def document(results: Sequence[Result], environment: dict[str, str]) -> dict[str, Any]:
    return {
        "format_version": FORMAT_VERSION,
        "result": verdict(results),
        "totals": _tally(results),
        "profile": results[0].case.profile,
        "seed": results[0].case.seed,
        "environment": environment,
        "smallest_failures": list(map(_entry, smallest_failures(results))),
        "checks": list(map(_entry, results)),
    }


def _coverage(spaces: Iterable[Space]) -> str:
    """List exactly these spaces, a line for those that share their families and fields.

    >>> _coverage(Space(f, 2, k, 3) for f in ("orthogonal", "symplectic") for k in (1, 2))
    'both (2,1) (2,2) q=3'
    """
    families: dict[tuple[int, int, int], list[str]] = defaultdict(list)
    for family, n, k, q in sorted(spaces):
        families[n, k, q].append(family)
    fields: dict[tuple[str, int, int], list[str]] = defaultdict(list)
    for (n, k, q), names in sorted(families.items()):
        fields["both" if len(names) > 1 else names[0], n, k].append(describe(q))
    shapes: dict[tuple[str, str], list[str]] = defaultdict(list)
    for (family, n, k), orders in sorted(fields.items()):
        shapes[family, ", ".join(orders)].append(f"({n},{k})" if k else f"n={n}" if n else "")
    return "\n".join(
        fill(f"{family} {' '.join(listed)} q={orders}".strip(), _WIDTH, subsequent_indent="  ")
        for (family, orders), listed in shapes.items()
    )


def _name(result: Result) -> str:
    check, enumerator = result.case.check, result.case.enumerator
    return f"{check} (paper's)" if enumerator == PAPER else check


def _rows(results: Sequence[Result]) -> Iterator[tuple[str, ...]]:
    groups: dict[tuple[str, str, str], list[Result]] = defaultdict(list)
    for result in results:
        outcome: str = "FAILED" if result.status == "failed" else result.status
        if result.stored:
            outcome = "passed earlier"
        itemised = len(results) <= _MOST_UNGROUPED or result.case.check == "distance"
        if result.status == "not run" or (itemised and result.status == "passed" and result.detail):
            outcome = fill(f"{outcome}: {result.detail}", _WIDTH + 4, subsequent_indent="  ")
        groups[_name(result), result.evidence or "", outcome].append(result)
    for (name, evidence, outcome), members in groups.items():
        cases = sum(member.cases for member in members)
        shown = f"{cases:,}" if cases < 10**12 else f"over 10^{len(str(cases - 1)) - 1}"
        spaces = _coverage(member.case.space for member in members)
        yield name, spaces, evidence, shown if cases else "", outcome


def _counterexample(result: Result) -> str:
    detail = result.detail
    if len(detail) > _MOST_CHARACTERS:
        half = _MOST_CHARACTERS // 2
        detail = f"{detail[:half]} [... --json has it in full ...] {detail[-half:]}"
    return (
        f"Smallest counterexample for {_name(result)}, {result.case.space}:\n"
        f"  {detail}\n  rerun: {result.case.command()}"
    )


def summary(results: Sequence[Result], environment: dict[str, str]) -> str:
    first = results[0].case
    heading = (
        f"polargrass {environment['polargrass']} against {environment['sage']}, "
        f"{first.profile} profile, seed {first.seed}. Parameters: family (n,k) q."
    )
    if first.enumerator not in (LIBRARY, PAPER):
        heading += f"\nEnumerator under test: {first.enumerator}"
    alignment = ("left", "left", "left", "right", "left")
    parts = [heading, tabulate(_rows(results), _HEADERS, disable_numparse=True, colalign=alignment)]
    parts += map(_counterexample, smallest_failures(results))
    if stored := [result.stored for result in results if result.stored]:
        parts.append(
            f"{len(stored)} marked 'passed earlier' were not run now. They come from an "
            f"interrupted run of the same code,\nfrom {min(stored)} on; --fresh runs everything."
        )
    parts.append("verify: " + ", ".join(f"{n} {status}" for status, n in _tally(results).items()))
    return "\n\n".join(parts)
