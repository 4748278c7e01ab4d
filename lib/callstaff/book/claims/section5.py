"""The prose of section 5, the implications."""

from dataclasses import replace
from typing import Any

import numpy as np

from .. import studies
from ..paper import CENTER, NEW_RATES
from . import evidence as e
from .claim import Finding, Section, holds, holds_if_corrected, listed

IMPLICATIONS = Section("Section 5: implications", "I")
claim = IMPLICATIONS.claim
_THETA = "05-implications.ipynb#the-repeat-probability"
_RATE = "05-implications.ipynb#table-1-the-rate-of-new-calls"
_WAIT = "05-implications.ipynb#the-acceptable-wait"
_TENTHS = "$\\theta$ = 0, 0.1, …, 0.9"


def _by_theta(measure: str) -> Any:
    return e.optima(studies.by_repeat_prob, measure)


def _by_rate(measure: str) -> Any:
    return e.optima(studies.by_new_rate, measure)


def _by_wait(measure: str, waits: tuple[float, ...] = (0, 1 / 3, 1, 3, 10)) -> Any:
    best = (replace(CENTER, acceptable_wait=tau).optimize() for tau in waits)
    return np.array([getattr(outcome, measure) for outcome in best])


@claim(
    "§5.1",
    "Staffing from 5 to 100 is the range to search.",
    f"It holds the global optimum for {_TENTHS}.",
    _THETA,
)
def _() -> Finding:
    agents, beyond = _by_theta("agents"), replace(CENTER, repeat_prob=0.95).optimize().agents
    value = f"From {agents.min():.0f} to {agents.max():.0f}. At 0.95 the optimum is {beyond}."
    return holds(agents.min() >= 5 and agents.max() <= 100, value)


@claim(
    "§5.1",
    "The larger $\\theta$ is, the more agents are optimal.",
    f"Staffing never falls over {_TENTHS}.",
    _THETA,
)
def _() -> Finding:
    return holds(e.rises(_by_theta("agents")), f"{listed(_by_theta('agents'))}.")


@claim(
    "§5.1",
    "The rate of growth changes at $\\theta = 0.7$, where a cumulative effect appears to begin.",
    "In steps of 0.1, the slope of staffing or of profit changes more at 0.7 than at 0.6 and 0.8.",
    _THETA,
)
def _() -> Finding:
    agents, profit = (np.diff(_by_theta(measure), 2)[5:] for measure in ("agents", "profit"))
    return holds(
        agents.argmax() == 1 or profit.argmax() == 1,
        f"At 0.6, 0.7, 0.8 the changes are {listed(agents)} agents and {listed(profit, '.1f')} in "
        "profit. Growth speeds up throughout, like $1/(1-\\theta)$.",
    )


@claim(
    "§5.1",
    "Any increase in $\\theta$ means more demand and a higher $P_c$.",
    "Both rise at each step of 0.01 up to 0.9. Corrected to a trend: in steps of 0.1, "
    "$\\lambda_e$ rises at each, and $P_c$ over any two.",
    _THETA,
)
def _() -> Finding:
    fine = [replace(CENTER, repeat_prob=k / 100).optimize() for k in range(91)]
    falls = int((np.diff([best.p_satisfied for best in fine]) < 0).sum())
    satisfied = _by_theta("p_satisfied")
    return holds_if_corrected(
        not falls and e.rises([best.arrival_rate for best in fine]),
        e.rises(_by_theta("arrival_rate")) and (satisfied[2:] > satisfied[:-2]).all(),
        f"$P_c$ climbs from {satisfied[0]:.3f} to {satisfied[-1]:.3f}, but falls in {falls} of the "
        "90 small steps: it sinks until another agent pays.",
    )


@claim(
    "§5.1",
    "$P_S$ reaches its top within a small range.",
    f"Over {_TENTHS} it stays above 0.9, and ends above 0.99.",
    _THETA,
)
def _() -> Finding:
    served = _by_theta("p_served")
    value = f"From {served.min():.3f} to {served[-1]:.3f}."
    return holds(served.min() > 0.9 and served[-1] > 0.99, value)


@claim(
    "§5.1",
    "The cumulative effect of repeat calls amplifies the arrival rate.",
    f"$\\lambda_e$ rises over {_TENTHS}.",
    _THETA,
)
def _() -> Finding:
    gain = _by_theta("arrival_rate") / CENTER.new_rate
    value = f"$\\lambda_e/\\lambda_\\text{{new}}$ is {listed(gain, '.2f')}."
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
    return holds(e.rises(_by_rate("profit")), f"{listed(_by_rate('profit'))}.")


@claim(
    "§5.2",
    "Any increase in new calls needs more agents, and raises $P_c$.",
    "Both rise from a rate of 5 to 5.1, and across Table 1's rates. Corrected to a trend: across "
    "Table 1's rates.",
    _RATE,
)
def _() -> Finding:
    satisfied, between = _by_rate("p_satisfied"), replace(CENTER, new_rate=5.1).optimize()
    trend = e.rises(_by_rate("agents")) and e.rises(satisfied)
    return holds_if_corrected(
        trend and between.p_satisfied > satisfied[0] and between.agents > e.best().agents,
        trend,
        f"$P_c$ goes from {satisfied[0]:.3f} to {satisfied[-1]:.3f} across the table, but at a "
        f"rate of 5.1 it is {between.p_satisfied:.3f}.",
    )


@claim(
    "§5.2",
    "$P_c$ is near 1, so $\\lambda_e$ approaches its maximum.",
    "Across Table 1 both are above 90% of their maximum, and rising.",
    _RATE,
)
def _() -> Finding:
    share = _by_rate("arrival_rate") * (1 - CENTER.repeat_prob) / np.array(NEW_RATES)
    near = min(share.min(), _by_rate("p_satisfied").min()) > 0.9
    value = f"$\\lambda_e$ goes from {share[0]:.1%} to {share[-1]:.1%} of its maximum."
    return holds(near and e.rises(share), value)


@claim(
    "§5.2",
    "Staffing grows more slowly than the arrival rate, so the load rises.",
    "$\\rho$ rises across Table 1's rates.",
    _RATE,
)
def _() -> Finding:
    return holds(e.rises(_by_rate("load")), f"{listed(_by_rate('load'), '.3f')}.")


@claim(
    "§5.3",
    "The larger $\\tau$ is, the higher the optimal profit.",
    "It never falls over the 14 values of $\\tau$ in Figure 9.",
    _WAIT,
)
def _() -> Finding:
    profit = e.optima(studies.by_acceptable_wait, "profit")
    return holds(e.rises(profit), f"From {profit[0]:.2f} at 0 to {profit[-1]:.2f} at 10.")


@claim(
    "§5.3",
    "With a larger $\\tau$, customers are much more satisfied.",
    "$P_c$ at the optimum is at least 10 points higher at $\\tau = 10$ than at 0.",
    _WAIT,
)
def _() -> Finding:
    satisfied = _by_wait("p_satisfied")
    value = (
        f"{listed(satisfied, '.3f')} at $\\tau$ = 0, 1/3, 1, 3, 10. It drops when an agent goes."
    )
    return holds(satisfied[-1] - satisfied[0] >= 0.1, value)


@claim(
    "§5.3",
    "A larger $\\tau$ brings more profit because fewer agents are needed.",
    "Staffing never rises over Figure 9's values, and the wages saved from $\\tau = 0$ to 10 "
    "cover the gain. Corrected to one cause of two: they cover part of it.",
    _WAIT,
)
def _() -> Finding:
    fewer = e.rises(-e.optima(studies.by_acceptable_wait, "agents"))
    cost, profit = _by_wait("cost"), _by_wait("profit")
    saved, gain = cost[0] - cost[-1], profit[-1] - profit[0]
    return holds_if_corrected(
        fewer and saved >= gain,
        fewer and saved > 0,
        f"{listed(_by_wait('agents'))} agents at $\\tau$ = 0, 1/3, 1, 3, 10. Wages give "
        f"{saved:.2f} of the gain of {gain:.2f}; the rest is revenue.",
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
    return holds(abs(at_10 / at_3 - 1) < 0.01, f"{at_3:.2f} and {at_10:.2f}.")


@claim(
    "§5.3",
    "With a long $\\tau$ all calls are dealt with in time, and the arrival rate is at its top.",
    "At $\\tau = 10$ under 0.1% of calls are late, and $\\lambda_e$ is within 0.1% of "
    "$\\lambda_\\text{new}/(1-\\theta)$. Corrected to near its top: within 5%.",
    _WAIT,
)
def _() -> Finding:
    best = replace(CENTER, acceptable_wait=10).optimize()
    late, top = best.p_served - best.p_satisfied, CENTER.new_rate / (1 - CENTER.repeat_prob)
    return holds_if_corrected(
        late < 0.001 and best.arrival_rate > 0.999 * top,
        late < 0.001 and best.arrival_rate > 0.95 * top,
        f"{late:.1%} are late, but {best.p_abandon:.1%} still hang up, so $\\lambda_e$ is "
        f"{best.arrival_rate:.2f} of a possible {top:g}.",
    )
