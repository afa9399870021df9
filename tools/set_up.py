"""Makes the environment that the Makefile's targets run in. docs/installing.md is its manual.

It needs only the standard library, and starts on a Python too old for polargrass, so as to say so.
"""

from __future__ import annotations

import argparse
import hashlib
import json
import os
import platform
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]
_SECONDS_TO_ANSWER = 120

# `sage -c` preparses its argument, so this has no number or operator.
_QUESTION = "import os; exec(os.environ['POLARGRASS_PROBE'], {})"
_PROBE = """
import importlib.util, json, os, platform, sys
import sage.env
numpy = importlib.util.find_spec("numpy") and importlib.import_module("numpy").__version__
library = os.path.dirname(os.__file__)
added = [each for each in sys.path if each != library and not each.endswith("lib-dynload")]
with open("answer.json", "w") as answer:
    json.dump([
        [sys.executable, sys.version_info[:2], sys.platform, platform.machine()],
        [os.path.realpath(folder) for folder in added if os.path.isdir(folder)],
        sage.env.SAGE_VERSION, sage.env.SAGE_LOCAL, numpy,
    ], answer)
"""
_TRIAL = """
import numba, polargrass_cli.main, polargrass_sage.oracle
from sage.libs.gap.libgap import libgap
assert libgap.SymmetricGroup(3).Size() == 6
"""
# Building one of these takes an hour, or a compiler that is not there.
_WHEELS_ONLY = "numba,llvmlite,passagemath-flint,passagemath-gap,passagemath-pari"


class Unusable(Exception):
    """Why this route gives no environment."""


class Python(NamedTuple):
    executable: str
    version: tuple[int, ...]
    system: str
    machine: str


class Sage(NamedTuple):
    python: Python
    folders: list[str]
    version: str
    local: str | None
    numpy: str | None


def check_support(python: Python, wheels: bool) -> None:
    name = "Python " + ".".join(map(str, python.version))
    if python.version < (3, 11):
        raise Unusable(f"it has {name}, and polargrass needs 3.11 or later")
    if wheels and python.system in ("win32", "cygwin", "msys"):
        raise Unusable("they have no GAP, PARI or FLINT for Windows; work inside WSL")
    if (python.system, python.machine) == ("darwin", "x86_64") and python.version >= (3, 14):
        raise Unusable(f"it has {name}, and on an Intel Mac Numba needs 3.11 to 3.13")
    if wheels and python.version >= (3, 15):
        raise Unusable(f"it has {name}, and passagemath 10.8 needs 3.11 to 3.14")


def _run(step: str, command: list[str], folder: Path = ROOT, **variables: str) -> None:
    """Run quietly. Files take the output, since Sage leaves a daemon that would hold a pipe."""
    with tempfile.TemporaryFile("w+", errors="replace") as log:
        try:
            status = subprocess.run(
                command,
                cwd=folder,
                env={**os.environ, **variables},
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                timeout=None if "pip" in command else _SECONDS_TO_ANSWER,
            ).returncode
        except (OSError, subprocess.TimeoutExpired) as error:
            raise Unusable(f"{step} failed: {error}") from None
        if status:
            log.seek(0)
            lines = [line for line in log.read().strip().splitlines() if "WARNING:" not in line]
            shown = lines[-1:] if "Traceback (most recent call last):" in lines else lines[-12:]
            raise Unusable("\n    ".join([f"{step} ended with status {status}", *shown]))


def _answer(sage: str, scratch: Path) -> str:
    """The newer command has no -python, and the wheels' -c fails for lack of ``sage.all``."""
    reasons = []
    for options in (["-c"], ["-python", "-c"]):
        step = f"`sage {options[0]}`"
        try:
            _run(step, [sage, *options, _QUESTION], scratch, POLARGRASS_PROBE=_PROBE)
            return (scratch / "answer.json").read_text()
        except Unusable as reason:
            reasons.append(str(reason))
        except OSError:
            reasons.append(f"{step} ran no Sage code on this machine's files")
    raise Unusable("\n  and ".join(reasons))


def ask(command: str) -> Sage:
    """Return what this `sage` command says about itself."""
    found = shutil.which(os.path.expanduser(command))
    if found is None:
        raise Unusable("it is not an executable file")
    with tempfile.TemporaryDirectory() as scratch:
        python, folders, *rest = json.loads(_answer(os.path.abspath(found), Path(scratch)))
    executable, version, system, machine = python
    passing = [scratch, *filter(None, os.environ.get("PYTHONPATH", "").split(os.pathsep))]
    folders = [each for each in folders if each not in map(os.path.realpath, passing)]
    return Sage(Python(executable, tuple(version), system, machine), folders, *rest)


def _link(sage: Sage, venv: Path) -> None:
    """Put Sage's packages behind the environment's own.

    `--system-site-packages` would miss those of a Sage that is itself in a venv.
    """
    # As plain lines, pip can hide them while it builds; addsitedir then runs their import hooks.
    lines = sage.folders + [f"import site; site.addsitedir({each!a})" for each in sage.folders]
    if sage.local:
        # Sage would look for GAP's files under the new prefix.
        lines.append(f"import os; os.environ.setdefault('SAGE_LOCAL', {sage.local!a})")
    for packages in venv.glob("lib/python*/site-packages"):
        (packages / "sage.pth").write_text("\n".join(lines) + "\n")


def floors(extras: list[str]) -> list[str]:
    """Return each requirement that declares a least version, pinned to that version.

    An extra's replaces the project's own.
    """
    import tomllib

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    declared = project["dependencies"]
    declared += [each for extra in extras for each in project["optional-dependencies"][extra]]
    matches = [re.match(r"([\w.-]+)[>~]=([\d.]+)[^;]*(;.*)?", each) for each in declared]
    pins = {match[1]: f"{match[1]}=={match[2]}{match[3] or ''}" for match in matches if match}
    return list(pins.values())


def _requirements(sage: Sage | None, minimum: bool) -> list[str]:
    extras = ["cluster", "dev"] if sage else ["sage", "cluster", "dev"]
    pins = floors(extras) if minimum else []
    if sage:
        # Numba cannot be imported beside an older coverage.
        pins.append("coverage>=7.6.1")
    if sage and sage.numpy:
        # Sage is compiled against its own NumPy.
        pins = [pin for pin in pins if not pin.startswith("numpy=")] + [f"numpy=={sage.numpy}"]
    return ["--editable", f".[{','.join(extras)}]", *pins]


def build(venv: Path, sage: Sage | None, minimum: bool) -> None:
    """Bring the environment up to date, over this Sage or else with the wheels."""
    here = Python(sys.executable, sys.version_info[:2], sys.platform, platform.machine())
    python = sage.python if sage else here
    inputs = f"{ROOT} {sage} {minimum} ".encode() + (ROOT / "pyproject.toml").read_bytes()
    ready, stamp = venv / ".ready", hashlib.sha256(inputs).hexdigest()
    inner = venv / "bin" / "python"
    if inner.exists() and ready.exists() and ready.read_text() == stamp:
        return
    check_support(python, wheels=sage is None)
    if any(venv.glob("lib/python*")) and not (inner.exists() and _is_of(venv, python)):
        raise Unusable(f"{venv} was made with another Python; delete it")
    _say(f"installing into {os.path.relpath(venv)}" + ("" if sage else " (2 GB, a few minutes)"))
    ready.unlink(missing_ok=True)
    if not (venv / "bin" / "pip").exists():
        _run("making the environment", [python.executable, "-m", "venv", str(venv)])
    if sage:
        _link(sage, venv)
    pip = [str(inner), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    _run("pip", [*pip, "--only-binary", _WHEELS_ONLY, *_requirements(sage, minimum)])
    _run("a trial of Sage, GAP and Numba", [str(inner), "-c", _TRIAL])
    ready.write_text(stamp)


def _is_of(venv: Path, python: Python) -> bool:
    return any(venv.glob("lib/python{}.{}*".format(*python.version)))


def _folder(options: argparse.Namespace, command: str) -> Path:
    name = ".venv-minimum" if options.minimum else ".venv"
    if command:
        name += f"-sage-{hashlib.sha256(os.fsencode(command)).hexdigest()[:8]}"
    return ROOT / (os.path.expanduser(options.venv) or name)


def _sage_command(options: argparse.Namespace) -> str:
    """Return the Sage to try, or "" for the wheels."""
    command: str = (shutil.which("sage") or "") if options.sage is None else options.sage
    # The wheels bring a `sage` of their own, which their activated environment puts on PATH.
    own = Path(command).parent.resolve() == (_folder(options, "") / "bin").resolve()
    return "" if own else command


def _say(message: str) -> None:
    print(f"set-up: {message}", file=sys.stderr)


def set_up(options: argparse.Namespace) -> int:
    command = _sage_command(options)
    if command:
        venv = _folder(options, command)
        try:
            sage = ask(command)
            build(venv, sage, options.minimum)
        except Unusable as reason:
            _say(f"cannot use the Sage {command}: {reason}")
            if options.sage is not None or (options.venv and venv.exists()):
                _say("name another with SAGE=/path/to/sage, or the passagemath wheels with SAGE=")
                return 2
            (venv / ".ready").unlink(missing_ok=True)
        else:
            _say(f"using Sage {sage.version} of {command}, in {os.path.relpath(venv)}")
            return 0
    venv = _folder(options, "")
    try:
        build(venv, None, options.minimum)
    except Unusable as reason:
        _say(f"cannot install the passagemath wheels with {sys.executable}: {reason}")
        _say("PYTHON=... names another Python, and SAGE=... a Sage; see docs/installing.md")
        return 2
    _say(f"using the passagemath wheels, in {os.path.relpath(venv)}")
    return 0


def where(options: argparse.Namespace) -> str:
    """Return the environment that ``set_up`` has chosen."""
    venv = _folder(options, _sage_command(options))
    chosen = options.sage is not None or (venv / ".ready").exists()
    return os.path.relpath(venv if chosen else _folder(options, ""))


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sage", help="a `sage` command, or nothing for the wheels")
    parser.add_argument("--venv", default="", help="the environment's folder")
    parser.add_argument("--minimum", action="store_true", help="take the least declared versions")
    parser.add_argument("--where", action="store_true", help="only print the folder")
    options = parser.parse_args(arguments)
    if options.where:
        print(where(options))
        return 0
    try:
        return set_up(options)
    except KeyboardInterrupt:
        _say("interrupted")
        return 130


if __name__ == "__main__":
    raise SystemExit(main(sys.argv[1:]))
