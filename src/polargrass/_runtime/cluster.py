"""A Dask cluster behind the interface of ``concurrent.futures``.

Dask runs tasks in threads, and Sage works only in a main thread. So each thread of a worker hands
such jobs to a Python process of its own, which is this module run as a program.
"""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager
from functools import partial
from typing import Any, TypeVar

_Result = TypeVar("_Result")

_SECONDS_TO_CONNECT = 5
_this_thread = threading.local()


class _Cluster(Executor):
    def __init__(self, client: Any, threads: bool) -> None:
        self._executor: Executor = client.get_executor(pure=False)
        self._threads = threads

    def submit(self, fn: Callable[..., _Result], /, *args: Any, **kwargs: Any) -> Future[_Result]:
        # As bytes, the arguments are safe from Dask's search for tasks inside tuples and lists.
        job = pickle.dumps(partial(fn, *args, **kwargs))
        return self._executor.submit(_call if self._threads else _call_in_child, job)


@contextmanager
def open_cluster(address: str, threads: bool) -> Iterator[Executor]:
    try:
        from distributed import Client
    except ImportError:
        raise ImportError(
            "--scheduler needs Dask: install polargrass with its `cluster` extra"
        ) from None
    try:
        client = Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise ConnectionError(f"found no Dask scheduler at {address!r}: {error}") from None
    with client:
        if not client.nthreads():
            warnings.warn(f"{address} has no workers yet; waiting for one", stacklevel=1)
        yield _Cluster(client, threads)


def _call(job: bytes) -> Any:
    return pickle.loads(job)()


def _call_in_child(job: bytes) -> Any:
    child = getattr(_this_thread, "child", None)
    if child is None or child.poll() is not None:
        command = [sys.executable, "-m", __name__]
        child = _this_thread.child = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )
    assert child.stdin is not None and child.stdout is not None
    try:
        pickle.dump(job, child.stdin)
        child.stdin.flush()
        error, result = pickle.load(child.stdout)
    except (EOFError, BrokenPipeError):
        raise ChildProcessError("a worker process died, perhaps for lack of memory") from None
    if error is not None:
        raise error
    return result


def _serve() -> None:
    """Answer jobs until the worker closes the pipe."""
    answers = os.fdopen(os.dup(1), "wb")
    # What a job prints must not mix with the answers.
    os.dup2(2, 1)
    while sys.stdin.buffer.peek(1):  # type: ignore[union-attr]
        try:
            answer = None, _call(pickle.load(sys.stdin.buffer))
        except Exception as error:
            answer = error, None  # type: ignore[assignment]
        pickle.dump(answer, answers)
        answers.flush()


if __name__ == "__main__":
    _serve()
