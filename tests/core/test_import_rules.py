"""Imports run one way, the oracle is independent, and ranking loads nothing heavy."""

import ast
import subprocess
import sys
from graphlib import TopologicalSorter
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
ORACLES = ("oracle", "families", "fining", "cells", "geometry", "symbolic", "_runtime")
# The library from the bottom up. A part imports only from the floors below its own.
FLOORS = [
    {"_errors", "_bounds"},
    {"_algebra", "_runtime"},
    {"_spaces", "_arrays", "_field"},
    {"_enumeration", "_engine"},
    {"_embedding"},
    {"_weights"},
    {"_codec"},
    {"_grassmannian"},
    {"_code"},
    {"__init__"},
]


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


def library_imports(package):
    """Yield (file, its part of the library or None, the names after ``polargrass.``)."""
    top = FOLDERS[package] / package
    for path in top.rglob("*.py"):
        own = path.relative_to(top).with_suffix("").parts[0] if package == "polargrass" else None
        for name in imports(path):
            if name.startswith("polargrass."):
                yield path.relative_to(ROOT), own, name.split(".")[1:]


def test_the_library_imports_only_from_lower_floors():
    floor = {part: height for height, parts in enumerate(FLOORS) for part in parts}
    found = [entry for entry in library_imports("polargrass") if entry[1] != entry[2][0]]
    assert {own for _, own, _ in found} <= set(floor)
    top = len(FLOORS)
    assert [entry for entry in found if floor.get(entry[2][0], top) >= floor[entry[1]]] == []


@pytest.mark.parametrize("package", FOLDERS)
def test_a_part_of_the_library_is_entered_by_its_door(package):
    found = [entry for entry in library_imports(package) if entry[1] != entry[2][0]]
    assert found and [entry for entry in found if len(entry[2]) > 2] == []


def test_the_library_has_no_import_circle():
    top = FOLDERS["polargrass"]
    files = {
        ".".join(path.relative_to(top).with_suffix("").parts).removesuffix(".__init__"): path
        for path in (top / "polargrass").rglob("*.py")
    }
    graph = {
        module: {name if name in files else name.rpartition(".")[0] for name in imports(path)}
        for module, path in files.items()
    }
    assert set(TopologicalSorter(graph).static_order()) >= set(files)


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
