"""A formula tested code by code, up to its first counterexample."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise
from typing import Any, Literal

from polargrass import TooLargeError
from polargrass._embedding import Code
from polargrass_verification.conjectures.arithmetic import NoValueError
from polargrass_verification.conjectures.evaluation import evaluate, evaluate_known_parts
from polargrass_verification.conjectures.parser import Formula, parse
from polargrass_verification.conjectures.tokens import FormulaError

FORMAT_VERSION = 1
_BY_FORMULA = "closed formula"
_COMPARISONS: dict[str, Callable[[Fraction, Fraction], bool]] = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


@dataclass(frozen=True)
class Case:
    """The outcome for one (n, k, q). ``exists`` is false where no such code does."""

    n: int
    k: int
    q: int
    result: Literal["holds", "fails", "not-run"]
    values: dict[str, int] = field(default_factory=dict)
    sides: tuple[Fraction, ...] = ()
    reason: str | None = None
    exists: bool = True
    # How each of the values was obtained.
    evidence: dict[str, str] = field(default_factory=dict)

    def document(self) -> dict[str, Any]:
        return {
            "n": self.n,
            "k": self.k,
            "q": self.q,
            "result": self.result,
            "values": self.values,
            "evidence": self.evidence,
            "sides": [str(side) for side in self.sides],
            "reason": self.reason,
        }


@dataclass(frozen=True)
class Report:
    """``cases`` ends at the counterexample, if any; ``untried`` counts the cases after it."""

    formula: Formula
    family: str
    cases: tuple[Case, ...]
    untried: int

    @property
    def counterexample(self) -> Case | None:
        return next((case for case in self.cases if case.result == "fails"), None)

    @property
    def verdict(self) -> Literal["holds", "refuted", "incomplete"]:
        """To hold, a formula needs at least one code, and a pass from each that was asked for."""
        if self.counterexample:
            return "refuted"
        results = {case.result for case in self.cases if case.exists}
        return "holds" if results == {"holds"} else "incomplete"

    def document(self) -> dict[str, Any]:
        return {
            "format_version": FORMAT_VERSION,
            "formula": self.formula.text,
            "family": self.family,
            "verdict": self.verdict,
            "counterexample": self.counterexample and self.counterexample.document(),
            "cases": [case.document() for case in self.cases],
            "untried": self.untried,
        }


def check_formula(
    text: str,
    family: str,
    parameters: Sequence[tuple[int, int, int]],
    max_seconds: float,
    update: Callable[[int, int], None] = lambda done, total: None,
) -> Report:
    """Test the formula on the codes with the given (n, k, q), in that order.

    A minimum distance is computed only if the formula has ``d`` and the estimated time is
    within ``max_seconds``.

    >>> report = check_formula("K = 2n+1", "orthogonal", [(2, 1, 3), (2, 2, 3)], 60)
    >>> report.verdict, report.counterexample.values
    ('refuted', {'K': 10})
    """
    formula = parse(text)
    try:
        for side in formula.sides:
            evaluate_known_parts(side, {})
    except NoValueError as error:
        raise FormulaError(str(error)) from None
    # An unknown family is bad input, unlike one impossible (n, k, q) in a range.
    family = Code(family, 1, 1, 2).family
    cases: list[Case] = []
    for n, k, q in parameters:
        update(len(cases), len(parameters))
        cases.append(_check_case(formula, family, n, k, q, max_seconds))
        if cases[-1].result == "fails":
            break
    return Report(formula, family, tuple(cases), len(parameters) - len(cases))


def _check_case(formula: Formula, family: str, n: int, k: int, q: int, max_seconds: float) -> Case:
    try:
        code = Code(family, n, k, q)
    except ValueError as error:
        exists = isinstance(error, TooLargeError) or "Conway" in str(error)
        return Case(n, k, q, "not-run", reason=str(error), exists=exists)
    given, values = {"n": n, "k": k, "q": q}, {}
    try:
        if "N" in formula.letters:
            values["N"] = code.length()
        if "K" in formula.letters:
            values["K"] = code.dimension()
        evidence = dict.fromkeys(values, _BY_FORMULA)
        if "d" in formula.letters:
            for side in formula.sides:
                evaluate_known_parts(side, given | values)
            values["d"], evidence["d"] = _minimum_distance(code, max_seconds)
        sides = tuple(evaluate(side, given | values) for side in formula.sides)
    except (NoValueError, TooLargeError) as error:
        return Case(n, k, q, "not-run", values, reason=str(error))
    links = zip(formula.relations, pairwise(sides), strict=True)
    true = all(_COMPARISONS[relation](*pair) for relation, pair in links)
    return Case(n, k, q, "holds" if true else "fails", values, sides, evidence=evidence)


def _minimum_distance(code: Code, max_seconds: float) -> tuple[int, str]:
    from polargrass._weights import compute, estimated_seconds

    if math.isinf(seconds := estimated_seconds(code)):
        raise TooLargeError("d is out of reach")
    if seconds > max_seconds:
        raise TooLargeError(f"d would take about {seconds:.2g} s; --max-seconds is {max_seconds}")
    result = compute(code, max_seconds=max_seconds)
    return result.minimum_distance, result.evidence
