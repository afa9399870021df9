"""The one reader of ranks, subspaces, messages and words.

Input passes through ``source`` (arguments and bytes to text), ``documents`` (our own JSON),
``drawings`` (wrapped rows), ``tokens``, ``lines`` (which of them hold data), ``grammar`` (rows and
brackets), ``entries`` (cells to numbers) and ``items`` (rows to the shape that the command
expects). Nothing is evaluated.

The expected shape settles most questions of layout. What it does not settle is refused, with the
line and the cause; what is skipped or regrouped is noted on standard error.
"""

from typing import Annotated

import typer

from polargrass_cli.reading.items import Item, read_matrices, read_ranks, read_vectors

__all__ = ["INPUT_SETTINGS", "Input", "Item", "read_matrices", "read_ranks", "read_vectors"]

Input = Annotated[
    list[str] | None,
    typer.Argument(
        metavar="[INPUT]...",
        help="The items themselves, files that hold them, or - for standard input (the default).",
        show_default=False,
    ),
]

# Lets -1 through as an entry; the reader refuses a mistyped option.
INPUT_SETTINGS = {"context_settings": {"ignore_unknown_options": True}}
