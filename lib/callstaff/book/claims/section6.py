"""The prose of section 6, the conclusion."""

from .. import studies
from . import evidence as e
from .claim import Finding, Section, Verdict, holds, listed

CONCLUSION = Section("Section 6: conclusion", "C")
claim = CONCLUSION.claim


CONCLUSION.untested(
    Verdict.DEFINITION,
    "§6",
    "The queueing system is deterministic.",
    "The same paragraph calls it Markovian, so we take this to mean solved, not simulated. "
    "Arrivals, handle times and patience are random.",
    "03-model.ipynb",
)
CONCLUSION.untested(
    Verdict.UNCHECKABLE,
    "§6",
    "The model agrees better with business reality.",
    "The paper offers no data, and one bank's log cannot settle it.",
    "real-data.ipynb",
)
CONCLUSION.untested(
    Verdict.DEFINITION,
    "§6",
    "The model stays Markovian.",
    "It does so by taking returns as a Poisson stream. M7 tests that approximation.",
    "return-delay.ipynb",
)


@claim(
    "§6",
    "Repeat calls matter, and ignoring them can lead to serious understaffing.",
    "The optimum without repeats is at least a quarter below that of a scenario with them.",
    "cost-of-being-wrong.ipynb",
)
def _() -> Finding:
    without, *others = e.optima(studies.scenario_optima, "agents")
    value = f"{without:.0f} agents against {listed(others)} at $\\theta$ = 0.2, 0.5, 0.8."
    return holds(without <= 0.75 * max(others), value)


@claim(
    "§6",
    "$\\theta$, $\\lambda_\\text{new}$ and $\\tau$ all matter to staffing and profit.",
    "Over its range in section 5, each moves both by more than 10%.",
    "05-implications.ipynb",
)
def _() -> Finding:
    sweeps = studies.by_repeat_prob, studies.by_new_rate, studies.by_acceptable_wait
    agents, profit = (
        [max(e.optima(sweep, measure)) / min(e.optima(sweep, measure)) for sweep in sweeps]
        for measure in ("agents", "profit")
    )
    value = "Staffing by factors of {:.1f}, {:.1f}, {:.1f}; profit by {:.1f}, {:.1f}, {:.1f}."
    return holds(min(agents + profit) > 1.1, value.format(*agents, *profit))
