"""Starts whichever Sage is installed, and hides the differences between its versions.

Import this module before any ``sage.*`` module: Sage's imports are cyclic unless they begin at
``sage.all`` or, with the passagemath wheels, at their own entry points.
"""

from __future__ import annotations

import importlib
from typing import Any

HOW_TO_GET_SAGE = (
    "this needs SageMath, which this Python cannot import. In a checkout, `make verify` sets it "
    "up; otherwise run `pip install '.[sage]'` in the checkout (or add the `sage` extra to the "
    "wheel or URL you installed from), or install polargrass with your own Sage's Python"
)


class MissingSageError(ImportError):
    """Sage cannot be imported."""


def _start() -> str:
    # A bare `import sage` proves nothing: it finds the checkout's folder of that name.
    for name, modules in (
        ("SageMath", ("sage.all",)),
        ("passagemath", ("passagemath_modules", "passagemath_gap")),
    ):
        try:
            for module in modules:
                importlib.import_module(module)
        except ImportError as error:
            cause = error
        else:
            return name
    raise MissingSageError(f"{HOW_TO_GET_SAGE} ({cause})")


DISTRIBUTION = _start()


def versions() -> dict[str, str]:
    """Return the name and version of the running Sage."""
    from sage.version import version

    return {"sage": f"{DISTRIBUTION} {version}"}


def to_element(field: Any, number: int) -> Any:
    """Return the element whose coefficients in the field's generator are the base-p digits."""
    if field.degree() == 1:
        return field(number)
    convert = field.from_integer if hasattr(field, "from_integer") else field.fetch_int
    return convert(int(number))


def to_integer(element: Any) -> int:
    """Invert ``to_element``."""
    field = element.parent()
    if field.degree() == 1:
        return int(element)
    p = int(field.characteristic())
    return int(sum(int(c) * p**i for i, c in enumerate(element.polynomial().list())))
