"""Options that several commands share."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Annotated

import typer

FAMILY_HELP = "orthogonal (dimension 2n+1) or symplectic (dimension 2n)."
MAX_RANGE = 10_000

Family = Annotated[str, typer.Option("--family", help=FAMILY_HELP)]
N = Annotated[int, typer.Option("-n", help="Rank of the polar space.")]
K = Annotated[int, typer.Option("-k", help="Dimension of the subspaces, 1..n.")]
Q = Annotated[int, typer.Option("-q", help="Order of the field, a prime power.")]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON document.")]
Output = Annotated[
    Path | None,
    typer.Option("--output", "-o", help="File to write.", show_default="standard output"),
]
Seed = Annotated[int, typer.Option("--seed", min=0, help="Seed of every random choice.")]
Jobs = Annotated[
    int | None, typer.Option("--jobs", min=1, help="Local workers.", show_default="all cores")
]
Scheduler = Annotated[
    str | None,
    typer.Option("--scheduler", metavar="ADDRESS", help="Send the jobs to this Dask scheduler."),
]
MaxSeconds = Annotated[
    int,
    typer.Option(
        "--max-seconds", min=0, help="Start no code estimated at more seconds of one core."
    ),
]
NoSage = Annotated[bool, typer.Option("--no-sage", help="Leave out what needs Sage, and say so.")]


def parse_range(text: str, name: str = "the range") -> list[int]:
    """Return the distinct integers of a list of numbers and ranges, in increasing order.

    >>> parse_range("7, 2..4")
    [2, 3, 4, 7]
    """
    values: set[int] = set()
    for part in text.split(","):
        match = re.fullmatch(r"\s*([0-9]{1,1300})\s*(?:(?:\.\.|-)\s*([0-9]{1,1300})\s*)?", part)
        if match is None:
            raise ValueError(f"{name} must look like 3, 2..4 or 2,3,5; found {part.strip()!r}")
        first, last = int(match[1]), int(match[2] or match[1])
        if first > last:
            raise ValueError(f"{name} has the empty range {part.strip()}")
        if len(values) + last - first >= MAX_RANGE:
            raise ValueError(f"{name} has more than {MAX_RANGE} values")
        values.update(range(first, last + 1))
    return sorted(values)
