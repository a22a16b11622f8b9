"""The examples of the docstrings, the README, the manual and the notebook."""

import ast
import doctest
import re

import nbclient
import nbformat
import pytest

import britton


def test_docstrings():
    names = {name: getattr(britton, name) for name in britton.__all__}
    runner = doctest.DocTestRunner()
    for name, thing in {"britton": britton, **names}.items():
        for test in doctest.DocTestFinder().find(thing, name, module=False, globs=dict(names)):
            if thing is not britton or test.name == "britton":
                runner.run(test)
    assert runner.tries > 20
    assert runner.failures == 0


@pytest.mark.parametrize("page", ["README.md", "docs/manual/python.md"])
def test_a_comment_after_an_expression_is_its_value(page, root, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    code = "".join(re.findall(r"```python\n(.*?)```", (root / page).read_text(), re.DOTALL))
    scope, checked = {}, 0
    for statement in ast.parse(code).body:
        shown = code.splitlines()[statement.end_lineno - 1].partition("  # ")[2]
        if isinstance(statement, ast.Expr) and shown:
            assert repr(eval(ast.unparse(statement), scope)) == shown
            checked += 1
        else:
            exec(ast.unparse(statement), scope)
    assert checked >= 3


def test_the_notebook_runs_and_is_stored_without_outputs(root):
    notebook = nbformat.read(root / "examples/tour.ipynb", as_version=4)
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert not any(cell.outputs or cell.execution_count for cell in cells)
    nbclient.NotebookClient(notebook, timeout=600).execute()
    shown = {kind for cell in cells for output in cell.outputs for kind in output.get("data", ())}
    assert {"image/svg+xml", "text/html"} <= shown
