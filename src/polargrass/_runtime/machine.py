"""The cores and memory that this process may use, in a container or a batch job too."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

# One that has loaded Sage takes about 400 MB.
WORKER_BYTES = 500 * 10**6
_ROOT = Path("/")


def _text(path: Path) -> str:
    try:
        return path.read_text(errors="replace")
    except OSError:
        return ""


def _numbers(folder: Path, *names: str) -> list[int]:
    """Leave out "max" and -1, which stand for no limit."""
    return [int(word) for name in names for word in _text(folder / name).split() if word.isdigit()]


def _entry(path: Path, name: str) -> int | None:
    found = re.search(rf"^{name}:? +(\d+)", _text(path), re.MULTILINE)
    return int(found[1]) if found else None


def _groups(controller: str) -> Iterator[Path]:
    """Yield this process's control groups, of either version, and those above them."""
    for line in _text(_ROOT / "proc/self/cgroup").splitlines():
        _, controllers, name = line.split(":", 2)
        if not controllers or controller in controllers.split(","):
            own = Path(name.lstrip("/"))
            for group in (own, *own.parents):
                yield _ROOT / "sys/fs/cgroup" / (controller if controllers else "") / group


@cache
def _quotas() -> list[int]:
    names = "cpu.max", "cpu.cfs_quota_us", "cpu.cfs_period_us"
    limits = (_numbers(group, *names) for group in _groups("cpu"))
    return [-(-limit[0] // limit[1]) for limit in limits if len(limit) == 2]


def core_count() -> int:
    """Return the number of cores that this process may use; part of a core counts as one."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min([cores or 1, *_quotas()])


def _free_bytes() -> Iterator[int]:
    if (kibibytes := _entry(_ROOT / "proc/meminfo", "MemAvailable")) is not None:
        yield 1024 * kibibytes
    with suppress(AttributeError, ValueError, OSError):
        yield os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    for group in _groups("memory"):
        used = sum(_numbers(group, "memory.current", "memory.usage_in_bytes"))
        # The system gives up cached files when memory runs short.
        for kind in ("active_file", "inactive_file"):
            stat = group / "memory.stat"
            used -= _entry(stat, f"total_{kind}") or _entry(stat, kind) or 0
        for limit in _numbers(group, "memory.max", "memory.high", "memory.limit_in_bytes"):
            yield limit - used


def worker_count() -> int:
    """Return how many processes with Sage there are cores and free memory for, at least 1."""
    return max(1, min([core_count(), *(free // WORKER_BYTES for free in _free_bytes())]))
