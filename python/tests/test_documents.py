"""The notebook, the manual's page and the docstrings are true of the package."""

import doctest
import inspect
import re
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import flowplan

ROOT = Path(__file__).resolve().parents[2]


def test_the_notebook_runs(tmp_path):
    notebook = nbformat.read(ROOT / "examples/next-year.ipynb", as_version=4)
    # What its prose takes for granted.
    claims = "assert sweep.verdict == 'missed' and all(comparison.sides['slas_missed'])"
    notebook.cells.append(nbformat.v4.new_code_cell(claims))
    NotebookClient(notebook, resources={"metadata": {"path": str(tmp_path)}}).execute()
    outputs = [out.get("data", {}) for cell in notebook.cells for out in cell.get("outputs", ())]
    assert any("<iframe" in data.get("text/html", "") for data in outputs)


@pytest.mark.parametrize("page", ["docs/python.md", "README.md"])
def test_the_examples_of_the_manual_run(page, tmp_path):
    text = (ROOT / page).read_text(encoding="utf-8")
    blocks = re.findall(r"^```python\n(.*?)^```", text, re.MULTILINE | re.DOTALL)
    assert blocks
    subprocess.run([sys.executable, "-c", "".join(blocks)], cwd=tmp_path, check=True)


@pytest.mark.parametrize("documented", [flowplan, flowplan.Network.edit])
def test_the_examples_of_the_docstrings_run(documented):
    names = {"flowplan": flowplan, "example": flowplan.example}
    test = doctest.DocTestParser().get_doctest(documented.__doc__, names, "docstring", None, 0)
    assert test.examples
    assert doctest.DocTestRunner().run(test).failed == 0


def test_all_that_is_public_has_a_docstring():
    for name in set(flowplan.__all__) - {"__version__"}:
        public = getattr(flowplan, name)
        members = vars(public) if inspect.isclass(public) else {}
        assert public.__doc__, name
        assert all(getattr(public, key).__doc__ for key in members if key[0] != "_"), name
