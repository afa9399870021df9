"""The example notebook runs in a real kernel, and its results show as tables."""

import re
from pathlib import Path

import nbformat
from nbclient import NotebookClient

EXAMPLES = Path(__file__).parents[2] / "examples"
AFTERWARDS = """
results = [result for result in Out.values() if hasattr(result, "passed")]
print([result.passed for result in results], all(result.to_dict() for result in results))
"""


def test_the_example_notebook(tmp_path, monkeypatch):
    # The user's own kernels and settings must have no say.
    for name in ("IPYTHONDIR", "JUPYTER_DATA_DIR", "JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR"):
        monkeypatch.setenv(name, str(tmp_path))
    notebook = nbformat.read(EXAMPLES / "notebook.ipynb", as_version=4)
    notebook.cells.append(nbformat.v4.new_code_cell(AFTERWARDS))
    resources = {"metadata": {"path": str(EXAMPLES)}}
    NotebookClient(notebook, timeout=900, startup_timeout=300, resources=resources).execute()

    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []
    assert outputs[-1].text == "[False, True, True, True, True, False] True\n"
    pages = [output.data["text/html"] for output in outputs if "data" in output]
    expected = ["120 = 126", "2160", "refuted", "holds", "passed", "(?i)failed"]
    for page, pattern in zip(pages, expected, strict=True):
        assert "<table>" in page and re.search(pattern, page), page
