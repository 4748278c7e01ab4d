"""The prose of section 5, the implications."""

from dataclasses import replace
from typing import Any

import numpy as np

from .. import studies
from ..paper import CENTER, NEW_RATES
from . import evidence as e
from .claim import Finding, Section, Verdict, holds, listed

IMPLICATIONS = Section("Section 5: implications", "I")
claim = IMPLICATIONS.claim
_THETA = "05-implications.ipynb#51-more-loyal-customers"
_RATE = "05-implications.ipynb#52-more-customers-table-1"
_WAIT = "05-implications.ipynb#53-more-tolerant-customers"
_TENTHS = "$\\theta$ = 0, 0.1, …, 0.9"


def _by_theta(measure: str) -> Any:
    return e.optima(studies.by_repeat_prob, measure)


def _by_rate(measure: str) -> Any:
    return e.optima(studies.by_new_rate, measure)


def _by_wait(measure: str, waits: tuple[float, ...] = (0, 1 / 3, 1, 3, 10)) -> Any:
    best = (replace(CENTER, acceptable_wait=tau).optimize() for tau in waits)
    return np.array([getattr(outcome, measure) for outcome in best])


IMPLICATIONS.untested(
    Verdict.DEFINITION,
    "§5.1",
    "The staffing is searched from 5 to 100 agents.",
    "This is the paper's setting. It holds the optima of our Figure 7, but not that at "
    "$\\theta = 0.95$.",
    _THETA,
)


@claim(
    "§5.1",
    "The larger $\\theta$ is, the more agents are optimal.",
    f"Staffing never falls over {_TENTHS}.",
    _THETA,
)
def _() -> Finding:
    return holds(e.rises(_by_theta("agents")), f"{listed(_by_theta('agents'))} agents.")


IMPLICATIONS.untested(
    Verdict.UNCHECKABLE,
    "§5.1",
    "The rate of growth changes at $\\theta = 0.7$, where a cumulative effect appears to begin.",
    "This describes the look of a figure that we have not seen. The curves are smooth, and where "
    "they seem to bend depends on the axis: near 0.7 if it ends at 0.9, as ours does.",
    _THETA,
)


@claim(
    "§5.1",
    "Any increase in $\\theta$ means more demand, so $P_c$ is higher.",
    f"Over {_TENTHS}, $\\lambda_e$ rises and $P_c$ trends up.",
    _THETA,
)
def _() -> Finding:
    satisfied = _by_theta("p_satisfied")
    trend = e.rises(_by_theta("arrival_rate")) and e.trends_up(satisfied)
    return holds(trend, f"$P_c$ is {listed(satisfied, '.2f')}. It dips where no agent is added.")


@claim(
    "§5.1",
    "$P_S$ reaches its top within a small range.",
    f"Over {_TENTHS} it stays above 0.9, and ends above 0.99.",
    _THETA,
)
def _() -> Finding:
    served = _by_theta("p_served")
    value = f"From {served.min():.3f} to {served[-1]:.3f}."
    return holds(served.min() > e.NEAR and served[-1] > 0.99, value)


@claim(
    "§5.1",
    "The cumulative effect of repeat calls amplifies the arrival rate.",
    f"$\\lambda_e$ rises over {_TENTHS}.",
    _THETA,
)
def _() -> Finding:
    gain = _by_theta("arrival_rate") / CENTER.new_rate
    value = f"From {gain[0]:.1f} to {gain[-1]:.1f} times the new calls."
    return holds(e.rises(gain), value)


@claim(
    "§5.1",
    "The rising arrival rate brings more profit.",
    f"Optimal profit rises over {_TENTHS}.",
    _THETA,
)
def _() -> Finding:
    profit = _by_theta("profit")
    return holds(e.rises(profit), f"From {profit[0]:.2f} to {profit[-1]:.2f}.")


@claim("§5.2", "More new calls bring more profit.", "It rises across Table 1's rates.", _RATE)
def _() -> Finding:
    profit = _by_rate("profit")
    return holds(e.rises(profit), f"From {profit[0]:.2f} to {profit[-1]:.2f}.")


@claim(
    "§5.2",
    "Any increase in new calls needs more agents, and raises $P_c$.",
    "Across Table 1's rates, staffing rises and $P_c$ trends up.",
    _RATE,
)
def _() -> Finding:
    satisfied, between = _by_rate("p_satisfied"), replace(CENTER, new_rate=5.1).optimize()
    return holds(
        e.rises(_by_rate("agents")) and e.trends_up(satisfied),
        f"$P_c$ goes from {satisfied[0]:.3f} to {satisfied[-1]:.3f}. It dips between the columns, "
        f"to {between.p_satisfied:.3f} at a rate of 5.1.",
    )


@claim(
    "§5.2",
    "$P_c$ is near 1, so $\\lambda_e$ approaches its maximum.",
    "Across Table 1 both are above 90% of their maximum, and rising.",
    _RATE,
)
def _() -> Finding:
    share = _by_rate("arrival_rate") * (1 - CENTER.repeat_prob) / np.array(NEW_RATES)
    near = min(share.min(), _by_rate("p_satisfied").min()) > e.NEAR
    value = f"$\\lambda_e$ goes from {share[0]:.1%} to {share[-1]:.1%} of its maximum."
    return holds(near and e.rises(share), value)


@claim(
    "§5.2",
    "Staffing grows more slowly than the arrival rate, so the load rises.",
    "$\\rho$ rises across Table 1's rates.",
    _RATE,
)
def _() -> Finding:
    load = _by_rate("load")
    return holds(e.rises(load), f"From {load[0]:.3f} to {load[-1]:.3f}.")


@claim(
    "§5.3",
    "The larger $\\tau$ is, the higher the optimal profit.",
    "It never falls over our Figure 9's values of $\\tau$.",
    _WAIT,
)
def _() -> Finding:
    profit = e.optima(studies.by_acceptable_wait, "profit")
    return holds(e.rises(profit), f"From {profit[0]:.2f} at 0 to {profit[-1]:.2f} at 10.")


@claim(
    "§5.3",
    "With a larger $\\tau$, customers are much more satisfied.",
    "Over Figure 9's values, $P_c$ at the optimum trends up, by 10 points or more.",
    _WAIT,
)
def _() -> Finding:
    satisfied = e.optima(studies.by_acceptable_wait, "p_satisfied")
    return holds(
        e.trends_up(satisfied) and satisfied[-1] - satisfied[0] >= 0.1,
        f"From {satisfied[0]:.3f} to {satisfied[-1]:.3f}, with a dip wherever an agent goes.",
    )


@claim(
    "§5.3",
    "A larger $\\tau$ brings more profit because fewer agents are needed.",
    "§5.3 gives two causes, this and I13's. Optimal staffing falls over Figure 9's values.",
    _WAIT,
)
def _() -> Finding:
    cost, profit = (e.optima(studies.by_acceptable_wait, name) for name in ("cost", "profit"))
    return holds(
        e.rises(-cost),
        f"From $\\tau = 0$ to 10, saved wages make up {cost[0] - cost[-1]:.2f} of the gain of "
        f"{profit[-1] - profit[0]:.2f}. The rest is revenue from more satisfied callers.",
    )


@claim(
    "§5.3",
    "For $\\tau$ up to 1, more staff are needed and profit is lower.",
    "At $\\tau$ = 0, 1/3 and 1 staffing is higher, and profit lower, than at 3.",
    _WAIT,
)
def _() -> Finding:
    agents, profit = _by_wait("agents"), _by_wait("profit")
    return holds(
        agents[:3].min() > agents[3] and profit[:3].max() < profit[3],
        f"Profit {listed(profit[:3], '.2f')} against {profit[3]:.2f}.",
    )


@claim(
    "§5.3",
    "Beyond $\\tau = 3$ optimal profit is almost constant.",
    "It changes by under 1% from 3 to 10.",
    _WAIT,
)
def _() -> Finding:
    at_3, at_10 = _by_wait("profit", (3, 10))
    return holds(abs(at_10 / at_3 - 1) < 0.01, f"From {at_3:.2f} to {at_10:.2f}.")


@claim(
    "§5.3",
    "With a long $\\tau$ all calls are dealt with in time, and the arrival rate is at its top.",
    "At $\\tau = 10$ under 0.1% of calls are late, and $\\lambda_e$ is within 2% of its highest "
    "over Figure 9's values.",
    _WAIT,
)
def _() -> Finding:
    best = replace(CENTER, acceptable_wait=10).optimize()
    late, top = best.p_served - best.p_satisfied, CENTER.new_rate / (1 - CENTER.repeat_prob)
    highest = e.optima(studies.by_acceptable_wait, "arrival_rate").max()
    return holds(
        late < 0.001 and best.arrival_rate > 0.98 * highest,
        f"{late:.1%} are late, but {best.p_abandon:.1%} still hang up, so $\\lambda_e$ is "
        f"{best.arrival_rate:.2f} of a possible {top:g}. It reaches {highest:.2f} at a shorter "
        "$\\tau$, with one more agent.",
    )
