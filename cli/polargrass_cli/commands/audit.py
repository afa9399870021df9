"""``polargrass audit``: which statements of the paper are true, and what the others should say."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from polargrass_cli.destination import choose_format, open_destination
from polargrass_cli.options import Json, Seed
from polargrass_cli.output import progress

if TYPE_CHECKING:
    from polargrass_verification.audit.records import Claim

_SUFFIXES = {
    ".txt": "text",
    ".json": "json",
    ".md": "markdown",
    ".tex": "latex",
    ".html": "html",
    ".htm": "html",
}


def audit(
    selectors: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="CLAIM",
            help='Ids or places, such as table4.B.1, "table1.*" or "Theorem 4.3, type II".',
            show_default="all",
        ),
    ] = None,
    profile: Annotated[str, typer.Option(help="quick, default or thorough.")] = "default",
    output: Annotated[
        Path | None, typer.Option("-o", "--output", help="Write the report to this file.")
    ] = None,
    named: Annotated[
        str | None,
        typer.Option(
            "--format", help="text, json, markdown, latex or html.", show_default="by the suffix"
        ),
    ] = None,
    errata: Annotated[
        bool, typer.Option("--errata", help="Only the errors and the ambiguous statements.")
    ] = False,
    summary: Annotated[
        bool, typer.Option("--summary", help="Print a summary; the report goes only to -o.")
    ] = False,
    listing: Annotated[
        bool, typer.Option("--list", help="List the ids and places, and check nothing.")
    ] = False,
    seed: Seed = 0,
    as_json: Json = False,
) -> None:
    """Test the paper claim by claim against SageMath.

    Exit status: 0 every verdict is the one on record, known errata included; 1 one differs.
    """
    from polargrass_verification.audit.grid import make_grid

    form = choose_format(named, as_json, output, _SUFFIXES, "text")
    to_file = output is not None and str(output) != "-"
    if summary and form != "text" and not to_file:
        raise ValueError(f"--summary prints text; give -o FILE for the {form} report")
    if listing and (summary or to_file or form != "text"):
        raise ValueError("--list prints text, and cannot be combined with a report or --summary")
    grid = make_grid(profile, seed)

    from polargrass_verification.audit.catalogue import select
    from polargrass_verification.audit.reports import formats
    from polargrass_verification.audit.running import run_audit

    claims = [claim for claim in select(selectors or []) if claim.needs_attention or not errata]
    if not claims:
        raise ValueError("no erratum is on record for these claims; leave out --errata")
    if listing:
        return _list(claims)
    scope: formats.Scope = "errata" if errata else "selection" if selectors else "all"
    # Opened first, so that a bad path does not cost a whole run.
    with open_destination(output) as stream:
        with progress("Auditing") as update:
            result = run_audit(claims, grid, update)
        brief = summary and not to_file
        stream.write(
            (formats.summary(result) if brief else formats.render(result, form, scope)).encode()
        )
    if summary and to_file:
        print(formats.summary(result), end="")
    for finding in result.surprising:
        print(f"polargrass: {finding.id}: {'; '.join(finding.surprises)}", file=sys.stderr)
    raise typer.Exit(1 if result.surprising else 0)


def _list(claims: Sequence[Claim]) -> None:
    from tabulate import tabulate

    print(tabulate([(claim.id, claim.where) for claim in claims], ("id", "place")))
