"""How the kernels are compiled: cached on disk, and without the interpreter lock."""

from __future__ import annotations

from numba import njit

kernel = njit(cache=True, nogil=True)
inlined = njit(cache=True, nogil=True, inline="always")
