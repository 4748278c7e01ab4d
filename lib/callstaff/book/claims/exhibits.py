"""Table 1 and the nine figures."""

from .. import studies
from ..checks import table_cells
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


_SECTION_4, _SECTION_5 = "04-experiments.ipynb#", "05-implications.ipynb#"
_CAPTIONS = (
    ("Cost and revenue at $\\theta = 0$.", _SECTION_4 + "no-repeat-calls"),
    ("Cost and revenue at three values of $\\theta$.", _SECTION_4 + "some-repeat-calls"),
    ("Cost and revenue at $\\theta = 1$.", _SECTION_4 + "every-satisfied-caller-returns"),
    ("$P_c$ against staffing.", _SECTION_4 + "42-inside-the-profit-curve"),
    ("$\\lambda_e$ against staffing.", _SECTION_4 + "42-inside-the-profit-curve"),
    ("$P_S$ against staffing.", _SECTION_4 + "42-inside-the-profit-curve"),
    ("Optimal staffing and profit against $\\theta$.", _SECTION_5 + "the-repeat-probability"),
    ("$P_c$, $P_S$ and $\\lambda_e$ at the optimum.", _SECTION_5 + "the-repeat-probability"),
    ("Profit against staffing and $\\tau$.", _SECTION_5 + "the-acceptable-wait"),
)
for _number, (_statement, _drawing) in enumerate(_CAPTIONS, start=1):
    FIGURES.untested(Verdict.UNSEEN, f"Figure {_number}", _statement, "We redrew it.", _drawing)
