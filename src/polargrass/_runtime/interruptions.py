"""Tells an error that says something about the work from one that only stopped it."""

from __future__ import annotations


def interruption(error: BaseException | None) -> BaseException | None:
    """Return the signal, lack of memory or lost worker behind an error, if there is one.

    Compiled code, and handlers that catch everything, pass these on as errors of other kinds.
    """
    seen = set()
    while error is not None and id(error) not in seen:
        if isinstance(error, KeyboardInterrupt | MemoryError | ChildProcessError):
            return error
        seen.add(id(error))
        error = error.__cause__ or error.__context__
    return None
