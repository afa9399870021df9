"""One row for each code: its computed parameters, the paper's, and those of the best codes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from polargrass._embedding import Code
from polargrass._engine import Progress, no_progress
from polargrass._errors import EvidenceError
from polargrass._runtime import core_count, open_executor, run_jobs
from polargrass._weights import (
    Weights,
    compute,
    distance_bounds,
    estimated_seconds,
    store_result,
    stored_result,
)
from polargrass_verification.paper import parameters as paper
from polargrass_verification.weight_evidence import witness_in_sage


@dataclass(frozen=True)
class Row:
    """d lies in ``lower``..``upper``. ``result`` is None where the weights are out of reach.

    ``recounted`` says that Sage has confirmed the weight of its witness.
    """

    code: Code
    lower: int
    upper: int
    result: Weights | None
    recounted: bool = False
    best_known: tuple[int, int] | None = None

    @property
    def evidence(self) -> str:
        if self.result is not None:
            return self.result.evidence
        return "proved by equal bounds" if self.lower == self.upper else "bounds only"

    @property
    def printed(self) -> tuple[str, int] | None:
        return paper.printed_distance(*self.code.parameters)

    @property
    def fills_a_blank(self) -> bool:
        """Tell whether d is known here, although the paper does not give it."""
        return self.lower == self.upper and (self.printed is None or self.printed[0] != "=")

    @property
    def contradicted(self) -> list[str]:
        """Return the letters among N, K and d for which the paper is wrong."""
        code, (relation, distance) = self.code, self.printed or (">=", 0)
        wrong = {
            "N": paper.printed_length(*code.parameters) not in (None, code.length()),
            "K": paper.printed_dimension(*code.parameters) not in (None, code.dimension()),
            "d": distance > self.upper or (relation == "=" and distance < self.lower),
        }
        return [letter for letter, is_wrong in wrong.items() if is_wrong]

    @property
    def agreement(self) -> str:
        if self.contradicted:
            return f"DIFFERS in {' and '.join(self.contradicted)}"
        if self.printed is None:
            return "open"
        relation, distance = self.printed
        if relation == "=":
            return "agrees" if self.lower == self.upper else "undecided"
        return "bound holds" if self.lower >= distance else "undecided"


def griesmer_bound(length: int, dimension: int, q: int) -> int:
    """Return the largest d with d + ⌈d/q⌉ + ... + ⌈d/q^(K-1)⌉ <= N.

    >>> griesmer_bound(23, 12, 2), griesmer_bound(11, 6, 3)
    (8, 5)
    """

    def least_length(distance: int) -> int:
        total = terms = 0
        while distance > 1 and terms < dimension:
            total, terms, distance = total + distance, terms + 1, -(-distance // q)
        return total + dimension - terms

    low, high = 1, length + 1
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if least_length(middle) <= length else (low, middle)
    return low


def _row(max_seconds: float, threads: int, sage: bool, job: tuple[Code, Weights | None]) -> Row:
    code, result = job
    # The estimate decides even where a result is stored, so the output never depends on the store.
    if estimated_seconds(code) > max_seconds:
        lower, upper, _ = distance_bounds(code)
        return Row(code, lower, upper, None)
    result = result or compute(code, max_seconds=max_seconds, jobs=threads)
    if sage and (check := witness_in_sage(result)).result != "passed":
        raise EvidenceError(f"{code} has d={result.minimum_distance}, but {check.detail}")
    return Row(code, result.minimum_distance, result.minimum_distance, result, sage)


def _milliseconds(code: Code, max_seconds: float) -> int:
    """Guess the time of a row, Sage's part included."""
    seconds = estimated_seconds(code)
    return 100 + (int(1000 * seconds) + code.length() // 200 if seconds <= max_seconds else 0)


def compute_rows(
    codes: Sequence[Code],
    max_seconds: float,
    sage: bool,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress = no_progress,
) -> list[Row]:
    """Return the rows in the order of the codes; with ``sage``, Sage confirms each witness."""
    threads = 1
    if scheduler is None and (workers := jobs or core_count()) > len(codes):
        jobs, threads = len(codes), workers // len(codes)
    costs = {code: _milliseconds(code, max_seconds) for code in codes}
    longest_first, done = sorted(codes, key=costs.__getitem__, reverse=True), 0
    work = ((code, stored_result(code)) for code in longest_first)
    rows: dict[Code, Row] = {}
    with open_executor(jobs, scheduler) as executor:
        progress(0, total := sum(costs.values()))
        for (code, stored), row in run_jobs(
            executor, partial(_row, max_seconds, threads, sage), work
        ):
            if row.result is not None and stored is None and scheduler is not None:
                # A cluster's workers may have stores of their own.
                store_result(row.result)
            rows[code], done = row, done + costs[code]
            progress(done, total)
    return [rows[code] for code in codes]


def with_best_known(rows: Sequence[Row]) -> tuple[list[Row], str | None]:
    """Add the entries of GUAVA's tables, and return their date: None if there is no GUAVA."""
    from polargrass_sage import guava

    if not guava.load():
        return list(rows), None
    bounds = (guava.distance_bounds(r.code.length(), r.code.dimension(), r.code.q) for r in rows)
    extended = [replace(row, best_known=found) for row, found in zip(rows, bounds, strict=True)]
    return extended, guava.TABLES_DATE
