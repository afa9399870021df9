"""What a report says, as blocks that each format draws in its own way. The errata come first."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from polargrass_verification.audit.findings import Finding, Instance, Outcome, describe_spaces
from polargrass_verification.audit.grid import FAMILIES, Code, Grid
from polargrass_verification.audit.reports.blocks import Block, Heading, Listing, Paragraph, Table
from polargrass_verification.audit.whole import PAPER, Audit

_SOURCE = (
    f"The subject is {PAPER}. The findings speak of that preprint's LaTeX source; the journal's "
    "text may differ. Formulas are given as printed, and the words around them are abridged."
)
_VERDICTS = (
    "A claim is proved if it is an identity in $q$ that Sage has checked symbolically for the "
    "stated $n$; it holds if it passed the stated cases; it is refuted if a case fails. Each "
    "formula is tested with the true values of the counts that it refers to."
)


def _value(value: Any) -> str:
    return value if isinstance(value, str) else json.dumps(value)


def _parameters(instance: Instance) -> str:
    return ", ".join(f"{name} = {_value(value)}" for name, value in instance.parameters.items())


def _failure(instance: Instance) -> str:
    printed, true = _value(instance.printed), _value(instance.true)
    return f"{_parameters(instance)}. Printed: {printed}. True: {true}."


def _tested(outcome: Outcome) -> str:
    cases = f"{outcome.cases} case{'s' * (outcome.cases != 1)}"
    return f"{cases}, {outcome.evidence}: {outcome.covers} ({outcome.spaces})."


def _result(outcome: Outcome) -> str:
    if outcome.counterexample:
        return f"Fails at {_failure(outcome.counterexample)}"
    if outcome.proof:
        return f"Proved: {outcome.proof} Also {_tested(outcome)}"
    return f"Holds in {_tested(outcome)}" if outcome.passed else "No case was run."


def _evidence(outcome: Outcome) -> Iterator[Block]:
    if outcome.counterexample:
        yield Paragraph(_failure(outcome.counterexample), "Smallest counterexample")
        yield Paragraph(f"{outcome.covers[0].upper()}{outcome.covers[1:]}.", "Searched")
    else:
        yield Paragraph(_result(outcome), "Evidence")
    if outcome.columns:
        rows = [(_parameters(f), _value(f.printed), _value(f.true)) for f in outcome.figures]
        yield Table(("case", *outcome.columns), rows)


def _finding(finding: Finding) -> Iterator[Block]:
    yield Heading(3, finding.where, finding.id, finding.verdict)
    yield Paragraph(f"{finding.subject} ({finding.id}).")
    yield Paragraph(finding.statement, "The paper")
    if finding.remark:
        yield Paragraph(finding.remark, "Reason" if finding.verdict == "not-checked" else "Note")
    if finding.outcome:
        yield from _evidence(finding.outcome)
    for reading in finding.readings:
        text = f"{reading.statement} {_result(reading.outcome)}"
        if finding.outcome and finding.outcome.covers != reading.outcome.covers:
            text += f" Compared: {reading.outcome.covers}."
        yield Paragraph(text, "Another reading")
    if finding.correction:
        yield Paragraph(finding.correction.statement, "Correction")
        yield Paragraph(_result(finding.correction.outcome), "Check of the correction")
        fate = "They survive." if finding.main_results_survive else "They do not survive."
        yield Paragraph(f"{fate} {finding.consequence}", "Main results")
    if finding.reproduction:
        yield Listing("In plain Sage", finding.reproduction)
    yield from (
        Paragraph(f"{surprise}.", "Differs from the record") for surprise in finding.surprises
    )


def _part(title: str, findings: Sequence[Finding], *opening: Block) -> Iterator[Block]:
    if findings:
        yield from (Heading(2, title), *opening)
        for finding in findings:
            yield from _finding(finding)


def tally(audit: Audit) -> str:
    counts = ", ".join(f"{count} {verdict}" for verdict, count in audit.counts.items() if count)
    text = f"{len(audit.findings)} claim{'s' * (len(audit.findings) != 1)}: {counts}."
    if audit.surprising:
        return f"{text} {len(audit.surprising)} of them NOT as on record."
    return f"{text} Every verdict is the one on record."


def _surprises(audit: Audit) -> Iterator[Block]:
    for finding in audit.surprising:
        yield Paragraph(f"{finding.id}: {'; '.join(finding.surprises)}.", "Differs from the record")


def _errata_table(audit: Audit) -> Table:
    def values(finding: Finding) -> tuple[str, str]:
        found = finding.outcome.counterexample if finding.outcome else None
        printed, true = (_value(found.printed), _value(found.true)) if found else ("", "")
        return (printed, true) if max(len(printed), len(true)) < 12 else ("differs", "")

    rows = [(finding.where, finding.subject, *values(finding)) for finding in audit.errata]
    return Table(("place", "subject", "printed", "true"), rows, [f.id for f in audit.errata])


def _codes(codes: Iterable[Code]) -> str:
    return describe_spaces({"n": n, "k": k, "q": q} for n, k, q in sorted(codes))


def _grid_rows(grid: Grid) -> list[tuple[str, str]]:
    return [
        ("profile", grid.profile),
        ("seed", str(grid.seed)),
        (
            "lines listed by Sage",
            describe_spaces({"n": n, "q": q} for n, q in sorted(grid.line_spaces)),
        ),
        ("prefixes", f"each length with at most {grid.prefix_limit} echelon matrices"),
        ("identities in q", f"n up to {grid.symbolic_n}"),
        ("fields", ", ".join(map(str, grid.fields))),
        ("codes built by Sage", _codes(grid.codes)),
        *((f"{family} distances", _codes(grid.distance_codes(family))) for family in FAMILIES),
        ("operation counts", f"n={','.join(map(str, grid.cost_n))}"),
    ]


def _settings(audit: Audit, versions: bool) -> Iterator[Block]:
    yield Heading(2, "Versions, seed and grid" if versions else "Seed and grid")
    rows = [*(audit.versions.items() if versions else ()), *_grid_rows(audit.grid)]
    yield Table(("setting", "value"), rows)


def _ambiguous(audit: Audit) -> list[Finding]:
    return [finding for finding in audit.findings if finding.depends_on_reading]


def _attention(audit: Audit) -> Iterator[Block]:
    overview = [_errata_table(audit)] if len(audit.errata) > 1 else []
    yield from _part("Errata", audit.errata, *overview)
    yield from _part(
        "True under one reading only",
        _ambiguous(audit),
        Paragraph("These are not counted as errors. Every reading named here was tested."),
    )


def _opening(title: str, audit: Audit) -> Iterator[Block]:
    yield from (Heading(1, title), Paragraph(_SOURCE), Paragraph(tally(audit), "Result"))
    yield from _surprises(audit)


def full(audit: Audit) -> Iterator[Block]:
    """Every finding in detail."""
    yield from _opening("Audit of the paper", audit)
    yield Paragraph(_VERDICTS)
    yield from _attention(audit)
    passed = [f for f in audit.findings if f.verdict in ("proved", "holds")]
    yield from _part("Confirmed", [f for f in passed if not f.depends_on_reading])
    yield from _part("Not checked", [f for f in audit.findings if f.verdict == "not-checked"])
    yield from _settings(audit, versions=True)


def errata(audit: Audit, versions: bool) -> Iterator[Block]:
    """The errors and the ambiguous statements."""
    yield from _opening("Errata", audit)
    yield Paragraph(
        "Generated by polargrass audit --errata, which leaves out the claims that no reading "
        f"refutes. {_VERDICTS}"
    )
    yield from _attention(audit)
    yield from _settings(audit, versions)


def overview(audit: Audit) -> Iterator[Block]:
    """For a terminal: the errata in short, and a line for every claim."""
    yield from _opening("Audit of the paper", audit)
    left_out = ("Searched", "Check of the correction")
    for block in _part("Errata", audit.errata):
        if not isinstance(block, Listing) and getattr(block, "label", "") not in left_out:
            yield block
    yield Heading(2, "All claims")
    rows = [(f.id, f.verdict + "*" * f.depends_on_reading, f.where) for f in audit.findings]
    yield Table(("id", "verdict", "place"), rows)
    yield Paragraph("* under one reading only. Give an id or a place to see its evidence.")
    yield from _settings(audit, versions=True)
    yield Paragraph(tally(audit), "Result")


def summary(audit: Audit) -> Iterator[Block]:
    """A line for each erratum, and the tally."""
    versions = ", ".join(f"{name} {version}" for name, version in audit.versions.items())
    yield Heading(1, "Audit of the paper")
    yield Paragraph(f"Profile {audit.grid.profile}, seed {audit.grid.seed}; {versions}.")
    if audit.errata:
        table = _errata_table(audit)
        yield Table(("refuted", "printed", "true"), [(row[0], *row[2:]) for row in table.rows])
    yield from _surprises(audit)
    yield Paragraph(tally(audit), "Result")
