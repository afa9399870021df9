"""What a benchmark reports, and how it takes times."""

from __future__ import annotations

import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Measurement:
    """One line of the report. ``met`` is None where there is no target or nothing was run."""

    work: str
    measured: str
    target: str = ""
    met: bool | None = None


def seconds(work: Callable[[], object], repeats: int = 1) -> float:
    """Return the least wall time of ``repeats`` calls."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def duration(elapsed: float) -> str:
    for unit, size in (("s", 1), ("ms", 1e-3), ("µs", 1e-6)):
        if elapsed >= size:
            return f"{elapsed / size:.3g} {unit}"
    return f"{elapsed / 1e-9:.3g} ns"


def speedup(work: str, ours: float, theirs: float, target: float) -> Measurement:
    """Report that ``ours`` should be at least ``target`` times quicker than ``theirs``."""
    measured = f"{theirs / ours:,.0f}× ({duration(ours)} against {duration(theirs)})"
    return Measurement(work, measured, f"at least {target:,}×", theirs / ours >= target)


def slowdown(work: str, larger: float, base: float, target: float) -> Measurement:
    """Report that ``larger`` should take at most ``target`` times as long as ``base``."""
    measured = f"{larger / base:.3g}× ({duration(larger)} against {duration(base)})"
    return Measurement(work, measured, f"at most {target:g}×", larger / base <= target)


def in_new_process(program: str) -> tuple[float, float]:
    """Run a program that sets ``started``; return its seconds from there, and its peak in MB."""
    # Unlike getrusage, the high-water mark does not inherit this process's memory.
    report = (
        "peak = next(line for line in open('/proc/self/status') if line.startswith('VmHWM'))\n"
        "print(time.perf_counter() - started, int(peak.split()[1]) * 1024 / 1e6)"
    )
    source = f"import time\nfrom polargrass import *\n{program}\n{report}"
    elapsed, peak = subprocess.check_output([sys.executable, "-c", source], text=True).split()
    return float(elapsed), float(peak)


def memory(work: str, peak: float, limit: int) -> Measurement:
    return Measurement(work, f"{peak:.0f} MB", f"under {limit} MB", peak < limit)
