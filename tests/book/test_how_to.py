"""The how-to's cells can be pasted into a script as they stand."""

import nbformat
import pandas as pd

from .notebooks import ROOT, run


def test_the_shown_cells_run_as_a_script(tmp_path):
    cells = nbformat.read(ROOT / "chapters" / "how-to.ipynb", as_version=4).cells
    shown = [
        cell.source
        for cell in cells
        if cell.cell_type == "code" and set(cell.metadata.get("tags", [])) <= {"parameters"}
    ]
    script = "\n".join(shown).replace("output = None", "output = 'plan.csv'")
    assert "callstaff.book" not in script
    (tmp_path / "pasted.py").write_text(script, encoding="utf-8")
    done = run("pasted", cwd=tmp_path)
    assert done.returncode == 0, done.stderr[-2000:]
    week = pd.read_csv(ROOT / "lib" / "callstaff" / "examples" / "week.csv")
    average_day = week.groupby("Time")["Calls Offered"].mean()
    assert pd.read_csv(tmp_path / "plan.csv")["calls"].tolist() == average_day.tolist()
