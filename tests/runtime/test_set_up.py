"""The set-up finds, uses or refuses a Sage. Only pip's downloads are left out."""

import importlib.util
import shlex
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SPEC = importlib.util.spec_from_file_location("set_up", ROOT / "tools" / "set_up.py")
SPEC.loader.exec_module(set_up := importlib.util.module_from_spec(SPEC))

# The command line of the `sage` that meson builds install, over the Sage that runs these tests.
NEWER_SAGE = """
import argparse
parser = argparse.ArgumentParser(prog="sage")
parser.add_argument("-c", "--command", nargs="?")
parser.add_argument("-n", "--notebook", nargs="?")
for flag in ("-v", "-q", "-V", "--simple-prompt"):
    parser.add_argument(flag, action="store_true")
parser.add_argument("file", nargs="?")
options = parser.parse_args()
import polargrass_sage._runtime
from sage.repl.preparse import preparse
from sage.rings.integer import Integer
exec(preparse(options.command), {"Integer": Integer})
"""
PYTHON = shlex.quote(sys.executable)


def command(folder, script):
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "sage").write_text(f"#!/bin/sh\n{script}\n")
    (folder / "sage").chmod(0o755)
    return str(folder / "sage")


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    """An empty checkout, and the list of pip's commands, which are not run."""
    (tmp_path / "pyproject.toml").write_bytes((ROOT / "pyproject.toml").read_bytes())
    monkeypatch.setattr(set_up, "ROOT", tmp_path)
    monkeypatch.chdir(tmp_path)
    installs, run = [], set_up._run

    def without_pip(step, words, *more, **variables):
        if step == "pip":
            installs.append(words)
        elif step == "making the environment":
            run(step, [*words, "--without-pip"])
        elif step.startswith("`sage") or any(Path(words[0]).parents[1].rglob("sage.pth")):
            run(step, words, *more, **variables)

    monkeypatch.setattr(set_up, "_run", without_pip)
    return installs


def test_the_newer_command_over_a_sage_in_a_venv(checkout, tmp_path, capsys):
    sage = command(tmp_path / "my sage", f'exec {PYTHON} -P -c {shlex.quote(NEWER_SAGE)} "$@"')
    assert subprocess.run([sage, "-python", "-V"], capture_output=True).returncode == 2
    # This passes only if Sage, GAP and Numba start in the new environment, which holds nothing.
    assert set_up.main(["--sage", sage]) == 0
    assert "using Sage" in capsys.readouterr().err
    set_up.main(["--sage", sage, "--where"])
    venv = tmp_path / capsys.readouterr().out.strip()
    (link,) = venv.rglob("sage.pth")
    assert str(Path(sysconfig.get_path("purelib")).resolve()) in link.read_text().splitlines()
    ((python, *words),) = checkout
    assert Path(python).parents[1] == venv and ".[cluster,dev]" in words
    assert f"numpy=={importlib.import_module('numpy').__version__}" in words


def test_a_command_whose_c_fails_is_asked_through_python(tmp_path):
    # So it is with the `sage` of the passagemath wheels.
    sage = command(tmp_path, f'[ "$1" = -python ] && shift && exec {PYTHON} "$@"')
    assert set_up.ask(sage).python.executable == sys.executable


BROKEN = [
    ("echo 'libgap.so is missing' >&2; exit 127", "libgap.so is missing"),
    ("echo 'some other program named sage'", "ran no Sage code"),
]


@pytest.mark.parametrize(("script", "reason"), BROKEN)
def test_a_broken_sage_on_the_path_gives_way_to_the_wheels(
    checkout, tmp_path, monkeypatch, capsys, script, reason
):
    monkeypatch.setenv("PATH", str(Path(command(tmp_path / "bin", script)).parent), prepend=":")
    assert set_up.main([]) == 0
    said = capsys.readouterr().err
    assert reason in said and said.endswith("using the passagemath wheels, in .venv\n")
    set_up.main(["--where"])
    assert capsys.readouterr().out == ".venv\n"
    assert set_up.main([]) == 0
    assert [".[sage,cluster,dev]" in words for words in checkout] == [True]


@pytest.mark.parametrize(("script", "reason"), [*BROKEN, (None, "not an executable file")])
def test_make_stops_at_a_broken_sage_that_was_named(tmp_path, script, reason):
    sage = command(tmp_path, script) if script else tmp_path / "absent"
    settings = f"SAGE={sage}", f"VENV={tmp_path / 'env'}", f"PYTHON={sys.executable}", "MINIMUM="
    run = subprocess.run(["make", "verify", *settings], cwd=ROOT, capture_output=True, text=True)
    assert run.returncode == 2 and reason in run.stderr and "Traceback" not in run.stderr
    assert not (tmp_path / "env").exists()


@pytest.mark.parametrize(
    ("version", "system", "machine", "wheels", "reason"),
    [
        ((3, 10), "linux", "x86_64", False, "needs 3.11 or later"),
        ((3, 11), "linux", "x86_64", True, None),
        ((3, 14), "darwin", "arm64", True, None),
        ((3, 15), "linux", "aarch64", True, "3.11 to 3.14"),
        ((3, 15), "linux", "aarch64", False, None),
        ((3, 12), "win32", "AMD64", True, "WSL"),
        ((3, 13), "darwin", "x86_64", True, None),
        ((3, 14), "darwin", "x86_64", False, "Intel Mac"),
    ],
)
def test_what_is_supported(version, system, machine, wheels, reason):
    python = set_up.Python("python", version, system, machine)
    if reason is None:
        assert set_up.check_support(python, wheels) is None
    else:
        with pytest.raises(set_up.Unusable, match=reason):
            set_up.check_support(python, wheels)


def test_support_is_checked_before_anything_is_installed(checkout, tmp_path, monkeypatch, capsys):
    with monkeypatch.context() as later:
        later.setattr(sys, "version_info", (3, 15, 0))
        assert set_up.main(["--sage", ""]) == 2
    assert "Python 3.15" in capsys.readouterr().err
    assert not checkout and not (tmp_path / ".venv").exists()


def test_the_minimum_pins_every_requirement(checkout):
    import tomllib

    declared = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    assert set_up.floors([]) == [each.replace(">=", "==") for each in declared if ";" not in each]
    assert set_up.main(["--sage", "", "--minimum"]) == 0
    (words,) = checkout
    assert {"typer==0.18", "numpy==2.1", "passagemath-gap==10.8.13"} <= set(words)
    assert "numpy==1.24" not in words and ".venv-minimum" in words[0]


def test_typer_enforces_required_options(cli):
    # Below 0.18, beside Click 8.5, it passes None instead.
    run = cli("unrank", "--family", "symplectic", "-n", 2, 0)
    assert (run.code, run.out) == (2, "") and "Missing option '-q'" in run.err
