"""Plant a fault in a copy of the library, and require the checks to catch it."""

import shutil

import pytest

from .notebooks import ROOT, nbval, run

PROFIT = "_model/outcome.py", "profit=revenue - cost", "profit=1.01 * (revenue - cost)"
# Below capacity, which is where Table 1 lies: J(0) + J(τ), and no -1.
PRINTED_12 = (
    "_model/blocks.py",
    "a * (j_0 - j_tau) + expm1(exponent)",
    "a * (j_0 + j_tau) + exp(exponent)",
)
DRAWING = "book/figures.py", "curve.agents, curve.profit,", "curve.agents + 1, curve.profit,"


def faulty_library(folder, file, right, wrong):
    shutil.copytree(ROOT / "lib" / "callstaff", folder / "lib" / "callstaff")
    path = folder / "lib" / "callstaff" / file
    source = path.read_text(encoding="utf-8")
    assert source.count(right) == 1
    path.write_text(source.replace(right, wrong), encoding="utf-8")
    return folder / "lib"


@pytest.mark.parametrize(
    ("fault", "chapter", "complaint"),
    [
        (PROFIT, "04-experiments", "Figure 1, panel 1: profit θ=0 is off by 0.01"),
        (PROFIT, "05-implications", "Table 1, profit at new rate 5"),
        (PRINTED_12, "04-experiments", "Figure 4, panel 1"),
        (PRINTED_12, "05-implications", "Table 1, agents at new rate 5"),
        (DRAWING, "04-experiments", "Figure 2, panel 1: profit"),
    ],
    ids=["profit-figures", "profit-table", "printed-12-figures", "printed-12-table", "drawing"],
)
def test_nbval_fails(fault, chapter, complaint, tmp_path):
    shutil.copy(ROOT / "chapters" / f"{chapter}.ipynb", tmp_path)
    done = nbval(f"{chapter}.ipynb", tmp_path, faulty_library(tmp_path, *fault))
    assert done.returncode == 1 and complaint in done.stdout, done.stdout[-3000:]


def test_reproduce_fails(tmp_path):
    library = faulty_library(tmp_path, *PROFIT)
    done = run("callstaff", "reproduce", "out", cwd=tmp_path, library=library)
    assert done.returncode == 1 and "Traceback" not in done.stderr
    assert all(part in done.stderr for part in ("Table 1, profit", "Figure 7", "claim T1"))
