"""The records in which a statement of the paper is written down beside its check.

Text in these records is plain, with LaTeX between dollar signs.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from polargrass_verification.audit.grid import Grid

Verdict = Literal["proved", "holds", "refuted", "not-checked"]
Evidence = Literal["exhaustive", "exact by symmetry", "sampled"]
VERDICTS: tuple[Verdict, ...] = ("proved", "holds", "refuted", "not-checked")


@dataclass(frozen=True)
class Case:
    """One instance of a statement: what the paper gives there, and what is true.

    ``space`` names the geometry and ``detail`` the place in it. The two values must be equal,
    unless the statement is an inequality and sets ``holds`` itself.
    """

    space: Mapping[str, Any]
    printed: Any
    true: Any
    detail: Mapping[str, Any] = field(default_factory=dict)
    holds: bool | None = None

    @property
    def passes(self) -> bool:
        return bool(self.printed == self.true) if self.holds is None else self.holds


Cases = Callable[[Grid], Iterable[Case]]


@dataclass(frozen=True)
class Proof:
    """Identities between rational functions of q, and what they take for granted."""

    identities: Cases
    rests_on: str


@dataclass(frozen=True)
class Check:
    """Cases in increasing order of size, so that the first failure is the smallest.

    ``columns`` asks for the cases to be tabulated, under these headings for the two values.
    """

    cases: Cases
    covers: str
    evidence: Evidence = "exhaustive"
    proof: Proof | None = None
    columns: tuple[str, str] | None = None


def check(covers: str, evidence: Evidence = "exhaustive") -> Callable[[Cases], Check]:
    """Decorate a function that yields cases. ``covers`` says which, and what is compared."""
    return lambda cases: Check(cases, covers, evidence)


@dataclass(frozen=True)
class Reading:
    """Another way to read a statement, and whether it was found to hold."""

    text: str
    check: Check
    holds: bool


@dataclass(frozen=True)
class Erratum:
    """What a refuted statement should say, and what follows from the error.

    ``sage`` is plain Sage that sets ``printed`` and ``true``, given one variable for each
    parameter of the counterexample.
    """

    correction: str
    check: Check
    sage: str
    consequence: str
    main_results_survive: bool = True


@dataclass(frozen=True)
class Claim:
    """A statement as printed, with the verdict on record. Without a check, ``remark`` says why.

    Where the wording allows several readings, ``check`` tests the one most favourable to the
    paper, ``remark`` says which that is, and ``readings`` holds the others.
    """

    id: str
    where: str
    subject: str
    statement: str
    verdict: Verdict
    check: Check | None = None
    readings: tuple[Reading, ...] = ()
    erratum: Erratum | None = None
    remark: str = ""

    @property
    def needs_attention(self) -> bool:
        """Whether the record has it wrong, at least under one reading."""
        return self.verdict == "refuted" or not all(reading.holds for reading in self.readings)
