"""The commands run for a user who can write neither in the installation nor at home."""

import os
import pwd
import subprocess
import sys

import pytest

from polargrass._runtime import store

SPACE = ("--family", "symplectic", "-n", "2", "-q", "2")


def test_sage_starts_and_results_are_printed(tmp_path):
    dropped = ("POLARGRASS_CACHE", "DOT_SAGE", "XDG_CACHE_HOME")
    variables = {name: value for name, value in os.environ.items() if name not in dropped}
    run = subprocess.run(
        [sys.executable, "-m", "polargrass_cli", "verify", *SPACE, "--check", "order"],
        # Not even root can make a folder in this home.
        env=variables | {"HOME": os.devnull, "TMPDIR": str(tmp_path)},
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0 and "verify: 1 passed" in run.stdout, run.stderr
    assert not list(tmp_path.glob("polargrass-*"))


def test_a_user_whom_the_system_does_not_know(monkeypatch, tmp_path):
    for name in ("POLARGRASS_CACHE", "XDG_CACHE_HOME", "HOME"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr(pwd, "getpwuid", {}.__getitem__)
    monkeypatch.chdir(tmp_path)
    with pytest.warns(UserWarning, match="cannot store results in a home folder"):
        store.save("entry", {"a": 1})
    store.discard("entry")
    assert store.load("entry") is None and not list(tmp_path.iterdir())
