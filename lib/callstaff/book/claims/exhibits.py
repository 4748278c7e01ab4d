"""Table 1 and the nine figures."""

from functools import partial

from .. import studies
from ..checks import Mismatch, compare_figure, table_cells
from ..figures import FIGURES as DRAWINGS
from ..paper import CENTER
from .claim import Finding, Section, Verdict, holds

TABLE = Section("Table 1", "T")
FIGURES = Section("The figures", "F")


@TABLE.claim(
    "Table 1",
    "The optimum at seven rates of new calls.",
    "Agents exactly; every other cell within one unit of its last printed digit.",
    "05-implications.ipynb#table-1-the-rate-of-new-calls",
)
def _() -> Finding:
    cells = table_cells(studies.by_new_rate(CENTER))
    others = "; ".join(
        f"{cell.recomputed:.{cell.decimals + 2}f} is printed as {cell.published}"
        for cell in cells
        if not cell.as_printed
    )
    matching = sum(cell.as_printed for cell in cells)
    value = f"{matching} of {len(cells)} cells match as printed; {others}."
    return holds(all(cell.within_tolerance for cell in cells), value)


def _redraw(number: int) -> Finding:
    try:
        points, _ = compare_figure(CENTER, number, DRAWINGS[number](CENTER))
    except Mismatch as mismatch:
        return Finding(Verdict.NOT_SUPPORTED, str(mismatch))
    return Finding(Verdict.UNCHECKABLE, f"Redrawn; all {points} points match the reference.")


_CHAPTERS = {4: "04-experiments.ipynb", 5: "05-implications.ipynb"}
_CAPTIONS = (
    ("Cost and revenue at $\\theta = 0$.", 4, "without-repeat-calls"),
    ("Cost and revenue at three values of $\\theta$.", 4, "with-some-repeat-calls"),
    ("Cost and revenue at $\\theta = 1$.", 4, "when-every-satisfied-caller-returns"),
    ("$P_c$ against staffing.", 4, "inside-the-profit-curve"),
    ("$\\lambda_e$ against staffing.", 4, "inside-the-profit-curve"),
    ("$P_S$ against staffing.", 4, "inside-the-profit-curve"),
    ("Optimal staffing and profit against $\\theta$.", 5, "the-repeat-probability"),
    ("$P_c$, $P_S$ and $\\lambda_e$ at the optimum.", 5, "the-repeat-probability"),
    ("Profit against staffing and $\\tau$.", 5, "the-acceptable-wait"),
)
for _number, (_statement, _chapter, _heading) in enumerate(_CAPTIONS, start=1):
    FIGURES.claim(
        f"Figure {_number}",
        _statement,
        "Our points match the mpmath reference within 10⁻⁹. We lack the image to compare.",
        f"{_CHAPTERS[_chapter]}#{_heading}",
    )(partial(_redraw, _number))
