"""`polargrass tables`: the tables of Theorems 1.3 and 1.4, with numbers."""

from __future__ import annotations

import importlib
import warnings
from pathlib import Path
from typing import Annotated

import typer

from polargrass import TooLargeError
from polargrass._algebra import prime_power
from polargrass._embedding import Code
from polargrass._spaces import FAMILIES
from polargrass_cli.destination import choose_format, open_destination
from polargrass_cli.options import (
    FAMILY_HELP,
    MAX_RANGE,
    Jobs,
    Json,
    MaxSeconds,
    NoSage,
    Output,
    Scheduler,
    parse_range,
)
from polargrass_cli.output import progress
from polargrass_cli.pictures import open_picture

MAX_LENGTH_BITS = 512

_SUFFIXES = {".txt": "text", ".md": "markdown", ".tex": "latex", ".csv": "csv", ".json": "json"}


def tables(
    family: Annotated[
        str | None, typer.Option("--family", help=FAMILY_HELP, show_default="both")
    ] = None,
    n: Annotated[str, typer.Option("-n", metavar="RANGE", help="Ranks of the spaces.")] = "2..4",
    k: Annotated[
        str | None,
        typer.Option("-k", metavar="RANGE", help="Subspace dimensions.", show_default="1..n"),
    ] = None,
    q: Annotated[str, typer.Option("-q", metavar="RANGE", help="Field orders.")] = "2..5",
    form: Annotated[
        str | None,
        typer.Option(
            "--format",
            help="text, markdown, latex, csv or json.",
            show_default="from the name of the output, else text",
        ),
    ] = None,
    output: Output = None,
    plot: Annotated[
        Path | None,
        typer.Option("--plot", help="Also draw the weight distributions: .png, .svg or .pdf."),
    ] = None,
    max_seconds: MaxSeconds = 60,
    no_sage: NoSage = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    as_json: Json = False,
) -> None:
    """Tabulate N, K and the computed d beside the paper's values.

    A code past --max-seconds gets bounds on d. Exit status 1 means that a row contradicts the
    paper.
    """
    form = choose_format(form, as_json, output, _SUFFIXES, "text")
    codes = _codes(family, parse_range(n, "-n"), k, parse_range(q, "-q"))
    if not no_sage:
        try:
            importlib.import_module("polargrass_sage.cells")
        except ImportError as error:
            raise ImportError(f"{error}; --no-sage makes the tables without it") from None
    from polargrass_verification.tables.rendering import Table
    from polargrass_verification.tables.rows import compute_rows, with_best_known

    with open_picture(plot) as save:
        if save:
            from polargrass_verification.tables.plot import MAX_PANELS, weight_figure

            if len(codes) > MAX_PANELS:
                raise TooLargeError(f"--plot draws at most {MAX_PANELS} codes, not {len(codes)}")
        with open_destination(output) as stream:
            with progress("tables") as update:
                rows = compute_rows(codes, max_seconds, not no_sage, jobs, scheduler, update)
            rows, date = (rows, None) if no_sage else with_best_known(rows)
            stream.write(Table(rows, max_seconds, date).render(form).encode())
        if save:
            if not (results := [row.result for row in rows if row.result]):
                raise ValueError("no weight distribution is in reach, so there is nothing to plot")
            save(weight_figure(results))
    raise typer.Exit(int(any(row.contradicted for row in rows)))


def _codes(family: str | None, ranks: list[int], k: str | None, orders: list[int]) -> list[Code]:
    """Return the codes that exist in the ranges."""
    dimensions = parse_range(k, "-k") if k else range(1, min(ranks[-1], MAX_RANGE) + 1)
    if len(ranks) * len(dimensions) * len(orders) > MAX_RANGE:
        raise TooLargeError(f"the ranges give more than {MAX_RANGE} cases")
    fields = [q for q in orders if prime_power(q)] or orders
    if skipped := sorted(set(orders) - set(fields)):
        warnings.warn(f"no field has order {', '.join(map(str, skipped))}; skipped", stacklevel=1)
    # The constructor refuses n = 0 by name, and so the first pair if none is possible.
    pairs = [(n, k) for n in ranks for k in dimensions if k <= n or n == 0] or [
        (ranks[0], min(dimensions, default=1))
    ]
    codes = []
    for name in [family] if family is not None else FAMILIES:
        for rank, dimension in pairs:
            for q in fields:
                codes.append(code := Code(name, rank, dimension, q))
                if code.length().bit_length() > MAX_LENGTH_BITS:
                    raise TooLargeError(
                        f"{code} is longer than 2^{MAX_LENGTH_BITS}, a table's limit"
                    )
    return codes
