"""Where independent jobs run: in threads, in local processes, or on a Dask cluster."""

from __future__ import annotations

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent import futures
from concurrent.futures import Executor, Future
from contextlib import AbstractContextManager, contextmanager, nullcontext
from queue import SimpleQueue
from typing import Any, TypeVar

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")

MAX_JOBS = 1024
_MOST_PENDING = 2 * MAX_JOBS


def core_count() -> int:
    """Return the number of cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class _InProcess(Executor):
    """Runs each job at once in the calling thread, as Sage requires."""

    def submit(self, fn: Callable[..., _Result], /, *args: Any, **kwargs: Any) -> Future[_Result]:
        future: Future[_Result] = Future()
        try:
            future.set_result(fn(*args, **kwargs))
        except Exception as error:
            future.set_exception(error)
        return future


def _follow_parent() -> None:
    """Leave Ctrl-C to the parent, and end when it does, even if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    parent = multiprocessing.parent_process()

    def watch() -> None:
        assert parent is not None
        parent.join()
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def _processes(jobs: int) -> Iterator[Executor]:
    # Neither Sage nor Numba survives a fork.
    context = multiprocessing.get_context("spawn")
    pool = futures.ProcessPoolExecutor(jobs, context, initializer=_follow_parent)
    try:
        yield pool
    except BaseException:
        for worker in list(pool._processes.values()):  # noqa: SLF001 (public from Python 3.14)
            worker.kill()
        raise
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def _threads(jobs: int) -> Iterator[Executor]:
    pool = futures.ThreadPoolExecutor(jobs)
    try:
        yield pool
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def open_executor(
    jobs: int | None = None, scheduler: str | None = None, *, threads: bool = False
) -> AbstractContextManager[Executor]:
    """Open an executor with ``jobs`` local workers (default: all cores), or a Dask cluster's.

    ``threads`` suits kernels that release the interpreter lock. Without it each job has the main
    thread of a process, which Sage needs.
    """
    if scheduler is not None:
        if jobs is not None:
            raise ValueError("give --jobs or --scheduler, not both: a cluster has its own workers")
        from polargrass._runtime.cluster import open_cluster

        return open_cluster(scheduler, threads)
    jobs = min(core_count(), MAX_JOBS) if jobs is None else jobs
    if not 1 <= jobs <= MAX_JOBS:
        raise ValueError(f"jobs must be between 1 and {MAX_JOBS}, not {jobs}")
    if threads:
        return _threads(jobs)
    return nullcontext(_InProcess()) if jobs == 1 else _processes(jobs)


def run_jobs(
    executor: Executor, function: Callable[[_Item], _Result], items: Iterable[_Item]
) -> Iterator[tuple[_Item, _Result]]:
    """Yield ``(item, function(item))`` in the order in which the jobs finish."""
    pending: dict[Future[_Result], _Item] = {}
    finished: SimpleQueue[Future[_Result]] = SimpleQueue()

    def collect() -> tuple[_Item, _Result]:
        future = finished.get()
        if future.cancelled():
            raise ConnectionError("the scheduler went away; finished work is stored, so run again")
        return pending.pop(future), future.result()

    try:
        for item in items:
            future = executor.submit(function, item)
            pending[future] = item
            future.add_done_callback(finished.put)
            while len(pending) >= _MOST_PENDING or not finished.empty():
                yield collect()
        while pending:
            yield collect()
    except futures.BrokenExecutor:
        raise ChildProcessError("a worker process died, perhaps for lack of memory") from None
    finally:
        for future in pending:
            future.cancel()
