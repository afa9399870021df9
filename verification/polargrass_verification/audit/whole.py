"""A whole audit of the paper: the findings, and what is needed to repeat it."""

from __future__ import annotations

from dataclasses import dataclass

from polargrass_verification.audit.findings import Finding
from polargrass_verification.audit.grid import Grid
from polargrass_verification.audit.records import VERDICTS

PAPER = (
    "I. Cardinali and L. Giuzzi, Enumerative coding for line polar Grassmannians with "
    "applications to codes, Finite Fields Appl. 46 (2017) 107–138, "
    "doi:10.1016/j.ffa.2017.03.005 (arXiv:1412.5466)"
)


@dataclass(frozen=True)
class Audit:
    findings: tuple[Finding, ...]
    grid: Grid
    versions: dict[str, str]

    @property
    def counts(self) -> dict[str, int]:
        return {verdict: sum(f.verdict == verdict for f in self.findings) for verdict in VERDICTS}

    @property
    def errata(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.verdict == "refuted"]

    @property
    def surprising(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.surprises]
