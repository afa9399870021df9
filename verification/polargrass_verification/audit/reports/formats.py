"""The choice of an outline and of a format for it, and the JSON document."""

from __future__ import annotations

import json
from dataclasses import asdict
from typing import Any, Literal

from polargrass_verification.audit.reports import outline
from polargrass_verification.audit.reports.latex import latex
from polargrass_verification.audit.reports.notation import standard_latex
from polargrass_verification.audit.reports.page import html
from polargrass_verification.audit.reports.text import markdown, terminal
from polargrass_verification.audit.running import PAPER, Audit

FORMAT_VERSION = 1
Scope = Literal["all", "selection", "errata"]

_DRAW = {"text": terminal, "markdown": markdown, "latex": latex, "html": html}


def _without_macros(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _without_macros(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_without_macros(item) for item in value]
    return standard_latex(value) if isinstance(value, str) else value


def document(audit: Audit) -> dict[str, Any]:
    return {
        "format_version": FORMAT_VERSION,
        "paper": PAPER,
        "versions": audit.versions,
        "seed": audit.grid.seed,
        "grid": asdict(audit.grid),
        "counts": audit.counts,
        "as_recorded": not audit.surprising,
        "claims": [_without_macros(finding.as_json()) for finding in audit.findings],
    }


def render(audit: Audit, form: str, scope: Scope = "all") -> str:
    """Return the report in the format ``text``, ``json``, ``markdown``, ``latex`` or ``html``."""
    if form == "json":
        return json.dumps(document(audit), indent=2) + "\n"
    if scope == "errata":
        # The Markdown page is kept in the repository, and must not change with the user's Sage.
        return _DRAW[form](outline.errata(audit, versions=form != "markdown"))
    short = form == "text" and scope == "all"
    return _DRAW[form](outline.overview(audit) if short else outline.full(audit))


def summary(audit: Audit) -> str:
    return terminal(outline.summary(audit))
