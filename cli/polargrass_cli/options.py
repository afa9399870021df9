"""Options that several commands share."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Annotated

import typer

FAMILY_HELP = "orthogonal (dimension 2n+1) or symplectic (dimension 2n)."
N_HELP = "Rank of the polar space."
MAX_RANGE = 10_000
MAX_POWER_BITS = 8192

_NUMBER = r"([0-9]{1,1300})(?:\s*(?:\^|\*\*)\s*\{?([0-9]{1,9})\}?)?"


def _power(base: str, exponent: str | None) -> int:
    if exponent is None:
        return int(base)
    if (int(base).bit_length() - 1) * int(exponent) > MAX_POWER_BITS:
        raise ValueError(f"{base[:40]}^{exponent} has more than {MAX_POWER_BITS} bits")
    return int(int(base) ** int(exponent))


def parse_order(text: str) -> int:
    """Return the order of a field, written as an integer or a power.

    >>> parse_order("256"), parse_order("2^8"), parse_order("2**8"), parse_order("2^5-1")
    (256, 256, 256, 31)
    """
    match = re.fullmatch(rf"\s*{_NUMBER}\s*([-+]\s*[0-9]{{1,1300}})?\s*", str(text))
    try:
        if match and match[2]:
            return _power(match[1], match[2]) + int("".join((match[3] or "0").split()))
        return int(text)
    except ValueError as error:
        cause = str(error) if match and match[2] else f"{text[:40]!r} is not like 256 or 2^8"
        raise typer.BadParameter(cause) from None


_ORDER = typer.Option(
    "-q", parser=parse_order, metavar="ORDER", help="Order of the field, such as 7, 256 or 2^8."
)

Family = Annotated[str, typer.Option("--family", help=FAMILY_HELP)]
N = Annotated[int, typer.Option("-n", help=N_HELP)]
K = Annotated[int, typer.Option("-k", help="Dimension of the subspaces, 1..n.")]
Q = Annotated[int, _ORDER]
OptionalQ = Annotated[int | None, _ORDER]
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

    >>> parse_range("7, 2..4, 2^3..3^2")
    [2, 3, 4, 7, 8, 9]
    """
    values: set[int] = set()
    for part in text.split(","):
        match = re.fullmatch(rf"{_NUMBER}(?:\s*(?:\.\.|-)\s*{_NUMBER})?", part.strip())
        if match is None:
            raise ValueError(f"{name} must look like 3, 2..4, 2,3,5 or 2^3; found {part.strip()!r}")
        first = _power(match[1], match[2])
        last = _power(match[3], match[4]) if match[3] else first
        if match[2] and last == 1 and "-" in part:
            # No range runs from a power down to 1, so this is a number such as 2^61-1.
            first = last = first - 1
        if first > last:
            raise ValueError(f"{name} has the empty range {part.strip()}")
        if len(values) + last - first >= MAX_RANGE:
            raise ValueError(f"{name} has more than {MAX_RANGE} values")
        values.update(range(first, last + 1))
    return sorted(values)
