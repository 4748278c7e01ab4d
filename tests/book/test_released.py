"""The notebooks that readers downloaded from the first release still run, and pass their checks."""

import json

import pytest

from .notebooks import ROOT, run

RELEASED = sorted((ROOT / "tests" / "released").glob("*.ipynb"))


@pytest.mark.parametrize("notebook", RELEASED, ids=lambda path: path.stem)
def test_a_released_notebook_runs(notebook, tmp_path):
    cells = json.loads(notebook.read_bytes())["cells"]
    code = "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
    (tmp_path / "cells.py").write_text(code, encoding="utf-8")  # quicker to start than a kernel
    done = run("cells", cwd=tmp_path)
    assert done.returncode == 0, done.stderr[-3000:]
