"""JSON on standard output, progress on standard error."""

from __future__ import annotations

import json
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_SECONDS_BETWEEN_LOG_LINES = 10


def print_json(document: object) -> None:
    print(json.dumps(document, indent=2))


@contextmanager
def progress(description: str) -> Iterator[Callable[[int, int], None]]:
    """Yield ``update(done, total)``: a bar on a terminal, an occasional line in a log."""
    if not sys.stderr.isatty():
        yield _progress_lines(description)
        return
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(escape(description), total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


def _progress_lines(description: str) -> Callable[[int, int], None]:
    started = printed = time.monotonic()
    first_done: int | None = None

    def update(done: int, total: int) -> None:
        nonlocal started, printed, first_done
        now = time.monotonic()
        if first_done is None:
            # A resumed run starts part of the way in, and that part took no time.
            started, first_done = now, done
        if now - printed >= _SECONDS_BETWEEN_LOG_LINES and first_done < done < total:
            printed = now
            left = (now - started) * ((total - done) / (done - first_done))
            percent = 100 * done // total
            print(f"{description}: {percent}% done, about {left:.0f} s left", file=sys.stderr)

    return update
