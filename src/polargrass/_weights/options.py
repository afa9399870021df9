"""The keywords that users give to the weight methods."""

from __future__ import annotations

import sys
from typing import Any, TypedDict

from polargrass._algebra import integer
from polargrass._engine import Progress, no_progress


class Options(TypedDict):
    max_seconds: float
    jobs: int | None
    progress: Progress


def _percentage(done: int, total: int) -> None:
    end = "\n" if done >= total else ""
    print(f"\r{100 * done // max(total, 1)}% done", end=end, file=sys.stderr, flush=True)


def checked_options(max_seconds: Any, jobs: Any, progress: Any) -> Options:
    if isinstance(max_seconds, bool) or not hasattr(max_seconds, "__float__"):
        raise TypeError(f"max_seconds must be a number, not {type(max_seconds).__name__}")
    if not max_seconds >= 0:
        raise ValueError(f"max_seconds must be at least 0, not {max_seconds}")
    if jobs is not None and (jobs := integer(jobs, "jobs")) < 1:
        raise ValueError(f"jobs must be at least 1, not {jobs}")
    if progress is None or isinstance(progress, bool):
        progress = _percentage if progress else no_progress
    elif not callable(progress):
        raise TypeError("progress must be True, False or a function of (done, total)")
    return Options(max_seconds=float(min(max_seconds, 10**18)), jobs=jobs, progress=progress)
