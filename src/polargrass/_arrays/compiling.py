"""How the kernels are compiled: without the interpreter lock, and cached on disk.

Numba's own cache looks only at a kernel's file, and so misses a change in a kernel or a constant
that it takes from another. Here machine code is filed under a digest of all that went into it.
"""

from __future__ import annotations

import hashlib
import pickle
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numba
import numpy as np
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.serialize import dumps
from platformdirs import user_cache_path

from polargrass._runtime import atomic_write

_VERSIONED = ("numba", "llvmlite", "numpy", *sys.stdlib_module_names)


def _names(code: CodeType) -> list[str]:
    inner = (each for each in code.co_consts if isinstance(each, CodeType))
    return [*code.co_names, *(name for each in inner for name in _names(each))]


def _ingredients(value: Any, names: list[str], seen: list[object]) -> Iterator[object]:
    """Yield all that the compiler can learn from a value, as loaded: its file may have changed.

    ``names`` are the attributes that the function which uses it may look up.
    """
    parts: Any = ()
    if isinstance(value, CodeType):
        yield value.co_code, value.co_exceptiontable, value.co_names, value.co_varnames
        parts = value.co_consts
    elif isinstance(value, np.ndarray):
        yield value.dtype, value.shape, value.strides, value.tobytes()
    elif isinstance(value, tuple | list | frozenset):
        yield type(value).__name__, len(value), getattr(value, "_fields", ())
        parts = sorted(value, key=repr) if isinstance(value, frozenset) else value
    elif isinstance(value, ModuleType):
        yield value.__name__
        if value.__name__.partition(".")[0] not in _VERSIONED:
            used = [name for name in names if name in vars(value)]
            for name in used:
                rest = [other for other in names if other != name]
                yield from _ingredients(vars(value)[name], rest, seen)
    elif hasattr(value, "__wrapped__"):
        yield sorted(getattr(value, "targetoptions", {}).items()), getattr(value, "locals", None)
        parts = [value.__wrapped__]
    elif isinstance(value, FunctionType):
        yield value.__module__, value.__qualname__
        if value in seen:
            yield seen.index(value)
        elif value.__module__.partition(".")[0] not in _VERSIONED:
            seen.append(value)
            names = _names(value.__code__)
            parts = [value.__code__, value.__defaults__]
            parts += [cell.cell_contents for cell in value.__closure__ or ()]
            parts += [value.__globals__.get(name) for name in names]
    else:
        yield value, getattr(value, "_fields", ()), getattr(value, "fields", ())
        parts = value.types if isinstance(value, numba.types.BaseTuple) else ()
    for part in parts:
        yield from _ingredients(part, names, seen)


def _digest(value: Any) -> str:
    return hashlib.sha256(repr(list(_ingredients(value, [], []))).encode()).hexdigest()


# Each kernel that has machine code in this process, and its digest at that time.
_in_use: set[tuple[Any, str]] = set()


class _Cache(NullCache):
    """A file for each signature. Where none can be written, each process compiles for itself."""

    def __init__(self, dispatcher: Any) -> None:
        self._dispatcher = dispatcher

    def _paths(self, signature: Any) -> list[Path]:
        function, context = self._dispatcher.py_func, self._dispatcher.targetctx
        tools = sys.version, numba.__version__, np.__version__, numba.config.BOUNDSCHECK
        key = _digest((tools, context.codegen().magic_tuple(), self._dispatcher, signature))
        folders = [Path(function.__code__.co_filename).parent / "__pycache__"]
        with suppress(RuntimeError, KeyError):  # The user may have no home.
            folders.append(user_cache_path("polargrass") / "kernels")
        if numba.config.CACHE_DIR:
            folders = [Path(numba.config.CACHE_DIR).absolute() / "polargrass"]
        name = f"{function.__name__}-{key[:32]}.nbc"
        return [folder / name for folder in folders if folder.is_absolute()]

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        target_context.refresh()
        _in_use.add((self._dispatcher, _digest(self._dispatcher)))
        for path in self._paths(sig):
            with suppress(OSError):
                stored = path.read_bytes()
                if hashlib.sha256(stored[32:]).digest() == stored[:32]:
                    return CompileResult._rebuild(target_context, *pickle.loads(stored[32:]))  # noqa: SLF001
        return None

    def save_overload(self, sig: Any, cres: Any) -> None:
        if cres.library.has_dynamic_globals:  # These are addresses in this process.
            return
        if any(_digest(dispatcher) != digest for dispatcher, digest in _in_use):
            return  # A constant was patched, and this may hold code from before or after.
        code = dumps(cres._reduce())  # noqa: SLF001
        for path in self._paths(sig):
            with suppress(OSError):
                path.parent.mkdir(parents=True, exist_ok=True)
                return atomic_write(path, hashlib.sha256(code).digest() + code)


def kernel(function: Callable[..., Any], **options: Any) -> Any:
    """Compile on first use. It may call other kernels and intrinsics, but no ``@overload``."""
    dispatcher = numba.njit(nogil=True, **options)(function)
    dispatcher._cache = _Cache(dispatcher)  # noqa: SLF001
    return dispatcher


def inlined(function: Callable[..., Any]) -> Any:
    return kernel(function, inline="always")
