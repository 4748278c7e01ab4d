"""The prose of section 6, the conclusion."""

import math

from .. import studies
from ..checks import TOLERANCE, gap
from ..page import without_repeats
from ..paper import CENTER, TABLE_1
from . import evidence as e
from .claim import Finding, Section, holds, holds_if_corrected

CONCLUSION = Section("Section 6: conclusion", "C")
claim = CONCLUSION.claim


@claim(
    "§6",
    "The queueing system is deterministic.",
    "A queue with regular arrivals and fixed handle times gives Table 1's first staffing.",
    "claims.ipynb#errata",
)
def _() -> Finding:
    # Without randomness nobody waits until the load exceeds the agents.
    regular, published = math.ceil(studies.full_load(CENTER)), int(TABLE_1["agents"][0])
    return holds_if_corrected(
        regular == published,
        e.best().agents == published,
        f"It needs {regular} agents; the stochastic queue of section 3 needs {e.best().agents}.",
    )


CONCLUSION.uncheckable(
    "§6",
    "The model agrees better with business reality.",
    "The paper offers no data, and one bank's log cannot settle it.",
    "real-data.ipynb",
)


@claim(
    "§6",
    "The model stays Markovian.",
    f"At $\\lambda_e$, a birth–death chain gives its three probabilities {e.EXACT}.",
    "cross-checks.ipynb",
)
def _() -> Finding:
    names = "p_wait", "p_abandon", "p_satisfied"
    ours, chain = ([getattr(found, name) for name in names] for found in (e.best(), e.chain()))
    agree = gap(ours, chain) <= TOLERANCE
    return holds(agree, f"They {'agree' if agree else 'differ'}, with returns taken as Poisson.")


@claim(
    "§6",
    "Repeat calls matter, and ignoring them can lead to serious understaffing.",
    "A planner who ignores them hires at least a quarter fewer agents.",
    "06-conclusion.ipynb",
)
def _() -> Finding:
    chosen, best = CENTER.evaluate(without_repeats(CENTER).optimize().agents), e.best()
    return holds(
        chosen.agents <= 0.75 * best.agents,
        f"{chosen.agents} instead of {best.agents}, for a profit of {chosen.profit:.2f} instead "
        f"of {best.profit:.2f}.",
    )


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
