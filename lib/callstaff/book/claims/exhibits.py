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
    "05-implications.ipynb#52-more-customers-table-1",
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


_INSIDE = "04-experiments.ipynb#42-inside-the-profit-curve"
_THETA = "05-implications.ipynb#51-more-loyal-customers"
_CAPTIONS = (
    ("Cost and revenue at $\\theta = 0$.", "04-experiments.ipynb#no-repeat-calls"),
    ("Cost and revenue with some repeats.", "04-experiments.ipynb#some-repeat-calls"),
    ("Cost and revenue with full repeats.", "04-experiments.ipynb#every-satisfied-caller-returns"),
    ("$P_c$ against staffing.", _INSIDE),
    ("$\\lambda_e$ against staffing.", _INSIDE),
    ("$P_S$ against staffing.", _INSIDE),
    ("Optimal staffing and profit against $\\theta$.", _THETA),
    ("$P_c$, $P_S$ and $\\lambda_e$ at the optimum.", _THETA),
    ("Profit against staffing and $\\tau$.", "05-implications.ipynb#53-more-tolerant-customers"),
)
for _number, (_statement, _drawing) in enumerate(_CAPTIONS, start=1):
    FIGURES.untested(Verdict.UNSEEN, f"Figure {_number}", _statement, "We redrew it.", _drawing)
