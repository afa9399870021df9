"""Polar Grassmannians and their codes as native Sage objects, and the Sage oracle.

``PolarGrassmannian`` and ``PolarGrassmannCode`` load on first use, so that importing the oracle
does not import the library which it checks.
"""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from polargrass_sage._native_code import PolarGrassmannCode
    from polargrass_sage._native_grassmannian import PolarGrassmannian

__all__ = ["PolarGrassmannCode", "PolarGrassmannian"]

_HOMES = {"PolarGrassmannCode": "_native_code", "PolarGrassmannian": "_native_grassmannian"}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
