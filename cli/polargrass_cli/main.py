"""Entry point: registers the commands and turns errors into exit statuses."""

from __future__ import annotations

import importlib
import os
import sys
import warnings
from collections.abc import Sequence
from typing import Annotated

import typer

import polargrass
from polargrass._errors import EvidenceError

COMMANDS = (
    "verify",
    "audit",
    "check",
    "tables",
    "weights",
    "rank",
    "unrank",
    "encode",
    "decode",
    "export",
    "simulate",
)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"polargrass {polargrass.__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Enumerate polar Grassmannians, build their codes, and check both against SageMath.

    Exit status: 0 fine, 1 a check or a decoding failed, 2 bad input or a missing requirement.
    """


def _application(arguments: Sequence[str]) -> typer.Typer:
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_root)
    # Loading only the named command keeps the start quick.
    for name in arguments[:1] if arguments and arguments[0] in COMMANDS else COMMANDS:
        module = importlib.import_module(f"polargrass_cli.commands.{name}")
        app.command(name, **getattr(module, "SETTINGS", {}))(getattr(module, name))
    return app


def _show_warning(message: Warning | str, *details: object, **more: object) -> None:
    print(f"polargrass: warning: {message}", file=sys.stderr)


def _fail(message: object, status: int) -> int:
    print(f"polargrass: {message}", file=sys.stderr)
    return status


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    # Ranks pass Python's default limit of 4,300 digits.
    sys.set_int_max_str_digits(0)
    try:
        try:
            with warnings.catch_warnings():
                warnings.showwarning = _show_warning
                _application(arguments)(arguments, prog_name="polargrass")
        finally:
            sys.stdout.flush()
    except SystemExit as stop:
        return stop.code if isinstance(stop.code, int) else int(stop.code is not None)
    except KeyboardInterrupt:
        return _fail("interrupted", 130)
    except BrokenPipeError:
        # The reader has gone; keep the interpreter's last flush quiet.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (polargrass.DecodingError, EvidenceError) as error:
        return _fail(error, 1)
    except MemoryError:
        return _fail("this machine ran out of memory", 2)
    except (ValueError, IndexError, OSError, ImportError) as error:
        return _fail(error, 2)
    return 0
