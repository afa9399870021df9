"""Imports run one way, the oracle is independent, and ranking loads nothing heavy."""

import ast
import subprocess
import sys
from importlib.util import resolve_name
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
FOLDERS = {
    "polargrass": ROOT / "src",
    "polargrass_sage": ROOT / "sage",
    "polargrass_verification": ROOT / "verification",
    "polargrass_cli": ROOT / "cli",
}
SAGE = {"sage", "passagemath_modules", "passagemath_gap"}
FORBIDDEN = {
    "polargrass": {"polargrass_sage", "polargrass_verification", "polargrass_cli", *SAGE},
    "polargrass_sage": {"polargrass_verification", "polargrass_cli"},
    "polargrass_verification": {"polargrass_cli", *SAGE},
    "polargrass_cli": SAGE,
}
ORACLES = ("oracle", "fining", "cells", "geometry", "symbolic", "_runtime")


def imports(path):
    """Yield every module that a file may import, also inside its functions."""
    package = ".".join(path.relative_to(ROOT).parts[1:-1])
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


def packages_loaded_by(program):
    source = f"import sys\n{program}\nprint(*sys.modules)"
    output = subprocess.check_output([sys.executable, "-c", source], text=True)
    return {name.partition(".")[0] for name in output.splitlines()[-1].split()}


@pytest.mark.parametrize("package", FOLDERS)
def test_imports_run_one_way(package):
    found = [
        (str(path.relative_to(ROOT)), name)
        for path in (FOLDERS[package] / package).rglob("*.py")
        for name in imports(path)
    ]
    assert found
    assert [pair for pair in found if pair[1].partition(".")[0] in FORBIDDEN[package]] == []


@pytest.mark.parametrize("oracle", ORACLES)
def test_an_oracle_imports_only_other_oracles(oracle):
    names = imports(ROOT / "sage" / "polargrass_sage" / f"{oracle}.py")
    ours = {".".join(name.split(".")[:2]) for name in names if name.startswith("polargrass")}
    assert ours <= {f"polargrass_sage.{other}" for other in ORACLES}


def test_loading_the_oracle_does_not_load_the_library():
    loaded = packages_loaded_by("import polargrass_sage.oracle, polargrass_sage.fining")
    assert "sage" in loaded
    assert "polargrass" not in loaded


@pytest.mark.parametrize(
    "program",
    [
        "from polargrass import *\n"
        "for space in (('orthogonal', 3, 2, 2), ('symplectic', 3, 3, 4)):\n"
        "    G = PolarGrassmannian(*space)\n"
        "    assert list(map(G.rank, G.iterate(0, 50))) == list(range(50)) and G.unrank(7) in G",
        "from polargrass_cli.main import main\n"
        "assert main('unrank --family orthogonal -n 3 -q 4 17'.split()) == 0",
    ],
    ids=["library", "command"],
)
def test_ranking_loads_no_numpy_numba_or_sage(program):
    assert not packages_loaded_by(program) & {"numpy", "numba", *SAGE}


def test_the_sage_folder_cannot_hide_sage():
    assert [path.name for path in (ROOT / "sage").iterdir()] == ["polargrass_sage"]
