"""A whole audit: the findings, and what is needed to repeat it."""

from __future__ import annotations

import platform
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import polargrass
from polargrass_sage import _runtime
from polargrass_verification.audit.findings import Finding, examine
from polargrass_verification.audit.grid import Grid
from polargrass_verification.audit.records import VERDICTS, Claim

PAPER = (
    "I. Cardinali and L. Giuzzi, Enumerative Coding for Line Polar Grassmannians with "
    "applications to codes, arXiv:1412.5748"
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


def run_audit(
    claims: Sequence[Claim],
    grid: Grid,
    update: Callable[[int, int], None] = lambda done, total: None,
) -> Audit:
    """Examine the claims in order, calling ``update(done, total)`` before each."""
    findings: list[Finding] = []
    for claim in claims:
        update(len(findings), len(claims))
        findings.append(examine(claim, grid))
    versions = {
        "polargrass": polargrass.__version__,
        "python": platform.python_version(),
        **_runtime.versions(),
    }
    return Audit(tuple(findings), grid, versions)
