"""The notebooks that readers downloaded from the first release still run, and pass their checks."""

import json

import matplotlib
import pytest

from .notebooks import ROOT

RELEASED = sorted((ROOT / "tests" / "released").glob("*.ipynb"))


@pytest.mark.parametrize("notebook", RELEASED, ids=lambda path: path.stem)
def test_a_released_notebook_runs(notebook, tmp_path, monkeypatch, capsys):
    cells = json.loads(notebook.read_bytes())["cells"]
    code = "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
    monkeypatch.chdir(tmp_path)
    with matplotlib.rc_context():
        exec(compile(code, notebook.name, "exec"), {})  # much quicker to start than a kernel
    assert capsys.readouterr().err == ""
