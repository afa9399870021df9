"""``polargrass check``: test a user's formula against computed parameters."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING, Annotated

import typer

from polargrass_cli.options import MAX_RANGE, Family, Json, MaxSeconds, parse_range
from polargrass_cli.output import print_json, progress

if TYPE_CHECKING:
    from polargrass_verification.conjectures.checking import Case, Report

_STATUS = {"holds": 0, "refuted": 1, "incomplete": 2}


def check(
    formula: Annotated[str, typer.Argument(help='For example "d = q^{4n-5} - q^{2n-3}".')],
    family: Family,
    n: Annotated[str, typer.Option("-n", metavar="RANGE", help="Ranks, such as 2..4.")],
    q: Annotated[str, typer.Option("-q", metavar="RANGE", help="Field orders, such as 2,3,4.")],
    k: Annotated[
        str, typer.Option("-k", metavar="RANGE", help="Subspace dimensions, or n for k = n.")
    ] = "2",
    max_seconds: MaxSeconds = 120,
    as_json: Json = False,
) -> None:
    """Test an equation or inequality in N, K, d, n, k, q, exactly.

    Exit status: 0 it holds for every code in the ranges, 1 a counterexample was found,
    2 the formula is unusable or some code could not be tested.
    """
    from polargrass_verification.conjectures.checking import check_formula

    ranks, orders = parse_range(n, "-n"), parse_range(q, "-q")
    dimensions = [] if k.strip() == "n" else parse_range(k, "-k")
    if len(ranks) * max(len(dimensions), 1) * len(orders) > MAX_RANGE:
        raise ValueError(f"the ranges give more than {MAX_RANGE} cases")
    parameters = [
        (rank, dimension, order)
        for rank in ranks
        for dimension in dimensions or [rank]
        for order in orders
    ]
    with progress("Checking") as update:
        report = check_formula(formula, family, parameters, max_seconds, update)
    if as_json:
        print_json(report.document())
    else:
        print(_table(report), _sources(report) + _conclusion(report), sep="\n\n")
    raise typer.Exit(_STATUS[report.verdict])


def _brief(value: Fraction | int) -> str:
    text = str(value)
    return text if len(text) <= 40 else f"{text[:12]}...{text[-12:]} ({len(text)} characters)"


def _table(report: Report) -> str:
    from tabulate import tabulate

    letters = [letter for letter in "NKd" if letter in report.formula.letters]
    rows = [
        [
            *map(_brief, (case.n, case.k, case.q)),
            *(_brief(case.values[name]) if name in case.values else "" for name in letters),
            _comparison(report, case),
            f"not run: {case.reason}" if case.result == "not-run" else case.result,
        ]
        for case in report.cases
    ]
    headers = ["n", "k", "q", *letters, "formula", "result"]
    alignment = ["right"] * (3 + len(letters)) + ["left", "left"]
    return tabulate(rows, headers, disable_numparse=True, colalign=alignment)


def _comparison(report: Report, case: Case) -> str:
    relations = ("", *report.formula.relations)
    links = zip(relations, case.sides, strict=False)
    return " ".join(f"{relation} {_brief(side)}" for relation, side in links).strip()


def _sources(report: Report) -> str:
    found = sorted({item for case in report.cases for item in case.evidence.items()})
    kinds = {letter: [how for name, how in found if name == letter] for letter, _ in found}
    listed = "; ".join(f"{letter}: {' or '.join(hows)}" for letter, hows in kinds.items())
    return f"Values of {listed}.\n" if found else ""


def _conclusion(report: Report) -> str:
    if case := report.counterexample:
        lines = [f"Counterexample: {report.family}, n={case.n}, k={case.k}, q={case.q}"]
        sides = zip(report.formula.sides, case.sides, strict=True)
        lines += [f"  {term.source} = {value}" for term, value in sides if term.letters]
        if report.untried:
            lines.append(f"Stopped there; later cases not tried: {report.untried}.")
        return "\n".join(lines)
    codes = [case for case in report.cases if case.exists]
    passed = sum(case.result == "holds" for case in codes)
    if report.verdict == "holds":
        return f"Holds for every {report.family} code in the ranges ({passed} tested exactly)."
    if not passed:
        return "Incomplete: no case could be run."
    return f"Incomplete: holds for {passed} of {len(codes)} codes; {len(codes) - passed} not run."
