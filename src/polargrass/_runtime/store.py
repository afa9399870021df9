"""Finished work, kept in the user's cache folder or in ``POLARGRASS_CACHE``.

Each entry is one JSON file with a format version and a checksum. An entry that is missing or
damaged reads as None, so only its own work is done again.
"""

from __future__ import annotations

import hashlib
import json
import os
import shutil
import warnings
from contextlib import suppress
from pathlib import Path
from typing import Any

from platformdirs import user_cache_path

from polargrass._runtime.files import atomic_write

FORMAT_VERSION = 1


def folder() -> Path:
    try:
        chosen = os.environ.get("POLARGRASS_CACHE") or user_cache_path("polargrass")
        return Path(chosen).expanduser()
    except (RuntimeError, KeyError):
        # The user has no home. Nothing can be read or written under this.
        return Path(os.devnull)


def _path(name: str) -> Path:
    # A folder for each version keeps releases from overwriting each other's entries.
    return folder() / f"v{FORMAT_VERSION}" / f"{name}.json"


def digest(document: Any) -> str:
    return hashlib.sha256(json.dumps(document, sort_keys=True).encode()).hexdigest()


def load(name: str) -> dict[str, Any] | None:
    """Return what was saved under this name, which may have slashes in it."""
    try:
        entry = json.loads(_path(name).read_bytes())
        content: dict[str, Any] = entry["content"]
        if (entry["format_version"], entry["sha256"]) == (FORMAT_VERSION, digest([name, content])):
            return content
    except (FileNotFoundError, NotADirectoryError, PermissionError):
        return None
    except (OSError, ValueError, KeyError, TypeError, RecursionError):
        pass
    warnings.warn(f"{_path(name)} is damaged, so its work is done again", stacklevel=2)
    return None


def save(name: str, document: dict[str, Any]) -> None:
    """Store a JSON document. A folder that cannot be written costs the copy, not the result."""
    content = json.loads(json.dumps(document))
    entry = {
        "format_version": FORMAT_VERSION,
        "sha256": digest([name, content]),
        "content": content,
    }
    try:
        _path(name).parent.mkdir(parents=True, exist_ok=True)
        atomic_write(_path(name), json.dumps(entry))
    except OSError as error:
        place = "a home folder" if folder() == Path(os.devnull) else folder()
        hint = "POLARGRASS_CACHE names another folder"
        warnings.warn(f"cannot store results in {place}: {error.strerror}; {hint}", stacklevel=1)


def discard(name: str) -> None:
    """Remove the entry of this name, and all entries named ``name/...``."""
    with suppress(OSError):
        _path(name).unlink()
    shutil.rmtree(_path(name).with_suffix(""), ignore_errors=True)
