"""What a result depends on besides its case: the source code, and the software under it."""

from __future__ import annotations

import hashlib
import importlib
import platform
from functools import cache
from importlib import metadata
from pathlib import Path

import polargrass

_PACKAGES = ("polargrass", "polargrass_sage", "polargrass_verification")


def source_digest() -> str:
    digest = hashlib.sha256()
    for package in _PACKAGES:
        (folder,) = map(Path, importlib.import_module(package).__path__)
        for path in sorted(folder.rglob("*.py")):
            digest.update(f"{package}/{path.relative_to(folder).as_posix()}".encode())
            digest.update(hashlib.sha256(path.read_bytes()).digest())
    return digest.hexdigest()


@cache
def environment() -> dict[str, str]:
    """Describe this process; ImportError says how to get Sage if there is none."""
    source = source_digest()
    from polargrass_sage._runtime import versions

    return {
        "polargrass": polargrass.__version__,
        "source_sha256": source,
        **versions(),
        "python": platform.python_version(),
        **{name: metadata.version(name) for name in ("numpy", "numba", "conway-polynomials")},
    }
