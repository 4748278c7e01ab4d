"""The prose of section 4, the numerical experiments. Curves run from 5 to 50 agents."""

from dataclasses import replace

import numpy as np

from .. import studies
from ..paper import CENTER
from . import evidence as e
from .claim import Finding, Section, Verdict, holds, listed

EXPERIMENTS = Section("Section 4: numerical experiments", "X")
claim = EXPERIMENTS.claim
_NONE = "04-experiments.ipynb#no-repeat-calls"
_SOME = "04-experiments.ipynb#some-repeat-calls"
_ALL = "04-experiments.ipynb#every-satisfied-caller-returns"
_INSIDE = "04-experiments.ipynb#42-inside-the-profit-curve"


def _partial_optima() -> list[int]:
    return [int(s) for s in e.optima(studies.scenario_optima, "agents")[1:]]


EXPERIMENTS.untested(
    Verdict.DEFINITION,
    "§4.1",
    "At $\\theta = 0$ the arrival rate is the rate of new calls.",
    "This restates (13).",
    _NONE,
)
EXPERIMENTS.untested(
    Verdict.DEFINITION,
    "§3.2, §4.1",
    "Cost rises linearly with staffing.",
    "This restates (15).",
    _NONE,
)


@claim(
    "§4.1",
    "Revenue rises with the arrival rate.",
    "At $\\theta = 0$ and 5 agents, it rises at each new rate from 1 to 7.",
    "proofs.ipynb#two-facts-about-the-queue",
)
def _() -> Finding:
    centres = (replace(CENTER, repeat_prob=0, new_rate=rate) for rate in range(1, 8))
    revenue = [centre.evaluate(5).revenue for centre in centres]
    return holds(e.rises(revenue), f"Revenue goes from {revenue[0]:.2f} to {revenue[-1]:.2f}.")


@claim(
    "§4.1",
    "Without repeats, profit falls linearly with staffing.",
    "It falls with every agent after the fifth, and from 11 on by $c_2$ within 1%.",
    _NONE,
)
def _() -> Finding:
    curve = e.scenarios()[0]
    steps = np.diff(curve.profit)
    linear = np.allclose(steps[curve.agents[:-1] >= 11], -CENTER.agent_cost, rtol=0.01)
    return holds(linear and steps.max() < 0, f"Steps of {listed(steps[:7], '.2f')}, and so on.")


@claim(
    "§4.1",
    "The three partial-repeat models have one shape, and differ in where the optimum falls.",
    "In each, profit rises to a single peak and then falls; the peaks differ.",
    _SOME,
)
def _() -> Finding:
    signs = [np.sign(np.diff(curve.profit)) for curve in e.partial_scenarios().values()]
    one_peak = all(sign[0] > 0 and np.count_nonzero(np.diff(sign)) == 1 for sign in signs)
    peaks = _partial_optima()
    return holds(one_peak and len(set(peaks)) == 3, f"Peaks at {listed(peaks)} agents.")


@claim(
    "§4.1",
    "With some repeats, revenue rises and then levels off, so profit falls.",
    "Revenue never falls, and the 50th agent adds under 0.01.",
    _SOME,
)
def _() -> Finding:
    revenues = [curve.revenue for curve in e.partial_scenarios().values()]
    level = all(e.rises(revenue) and revenue[-1] - revenue[-2] < 0.01 for revenue in revenues)
    return holds(level, f"It levels off at {listed(revenue[-1] for revenue in revenues)}.")


EXPERIMENTS.untested(
    Verdict.DEFINITION,
    "§4.1",
    "The optimum is at the highest point of revenue growth.",
    "The rest of its sentence explains this as X8. Taken alone it would be false: revenue grows "
    "fastest with the first agents.",
    _SOME,
)


@claim(
    "§4.1",
    "Profit peaks once revenue grows more slowly than the cost of staff.",
    "The optimum is the first level at which the next agent adds less than $c_2$.",
    _SOME,
)
def _() -> Finding:
    first = [
        int(curve.agents[np.argmax(np.diff(curve.revenue) < CENTER.agent_cost)])
        for curve in e.partial_scenarios().values()
    ]
    return holds(
        first == _partial_optima(),
        f"{listed(first)} agents. With other parameters the rule can stop at "
        "[the wrong peak](two-peaks.ipynb).",
    )


@claim(
    "§4.1",
    "Each added agent raises the service level by less than the last.",
    "In the three partial-repeat models, the steps in $P_c$ shrink from 5 agents on.",
    _INSIDE,
)
def _() -> Finding:
    steps = {t: np.diff(curve.p_satisfied) for t, curve in e.partial_scenarios().items()}
    return holds(
        all(e.never_falls(-step) for step in steps.values()),
        f"At $\\theta = 0.5$: {listed(steps[0.5][:4], '.3f')}, and so on. Below 5 agents the curve "
        "is S-shaped, and the steps grow.",
    )


EXPERIMENTS.untested(
    Verdict.UNCHECKABLE,
    "§4.1",
    "In practice $\\theta$ is always below 1.",
    "It concerns real customers, and the paper offers no data.",
    _ALL,
)


@claim(
    "§4.1",
    "At $\\theta = 1$ revenue rises linearly in a small system.",
    "What each agent adds stays within 10% of the average.",
    _ALL,
)
def _() -> Finding:
    steps = np.diff(e.scenarios()[1].revenue)
    value = f"Each adds between {steps.min():.2f} and {steps.max():.2f}."
    return holds(np.allclose(steps, steps.mean(), rtol=0.1), value)


@claim(
    "§4.1",
    "At $\\theta = 1$ an optimum is reached in a larger system.",
    "With up to 100,000 agents allowed, the optimum is below that limit.",
    "proofs.ipynb#unbounded-profit",
)
def _() -> Finding:
    loyal, limit = replace(CENTER, repeat_prob=1), 100_000
    profits = loyal.evaluate([50, 100, 200]).profit
    agents = loyal.optimize(max_agents=limit).agents
    value = f"Profit is {listed(profits, '.0f')} at 50, 100, 200 agents, and highest at {agents:,}."
    return holds(agents < limit, value)


EXPERIMENTS.untested(
    Verdict.DEFINITION,
    "§4.2",
    "$P_c$, $\\lambda_e$ and $P_S$ all but predict profit.",
    "This restates (14) and (15).",
    _INSIDE,
)


EXPERIMENTS.untested(
    Verdict.DEFINITION,
    "§4.2",
    "$P_c$ is key to the arrival rate, especially when the repeat probability is zero.",
    "If that probability is $P_c$, as in Figure 4's caption, this restates (14). Read as "
    "$\\theta = 0$, it would be wrong.",
    _INSIDE,
)


@claim(
    "§4.2",
    "$\\lambda_e$ reaches its maximum as $P_c$ does.",
    "With some repeats both rise, and at 50 agents are within 0.01% of 1 and of "
    "$\\lambda_\\text{new}/(1-\\theta)$.",
    _INSIDE,
)
def _() -> Finding:
    curves = e.partial_scenarios()
    together = all(
        e.rises(o.p_satisfied)
        and e.rises(o.arrival_rate)
        and min(o.p_satisfied[-1], o.arrival_rate[-1] * (1 - theta) / CENTER.new_rate) > 0.9999
        for theta, o in curves.items()
    )
    tops = listed(o.arrival_rate[-1] for o in curves.values())
    return holds(together, f"$\\lambda_e$ reaches {tops}.")


@claim(
    "§4.2",
    "The larger $\\theta$ is, the larger the arrival rate.",
    "True across the five scenarios at every staffing level.",
    _INSIDE,
)
def _() -> Finding:
    rates = np.array([curve.arrival_rate for curve in e.scenarios().values()])
    return holds((np.diff(rates, axis=0) > 0).all(), f"At 50 agents: {listed(rates[:, -1])}.")


@claim(
    "§4.2",
    "At $\\theta = 1$, even 50 agents bring neither $\\lambda_e$ to a maximum nor $P_c$ to 1.",
    "The 50th agent adds over 0.5 to $\\lambda_e$, and $P_c$ is below 0.99.",
    _INSIDE,
)
def _() -> Finding:
    curve = e.scenarios()[1]
    step, satisfied = np.diff(curve.arrival_rate)[-1], curve.p_satisfied[-1]
    return holds(step > 0.5 and satisfied < 0.99, f"It adds {step:.2f}; $P_c$ is {satisfied:.3f}.")


@claim(
    "§4.2",
    "More agents always mean less abandonment and more callers served.",
    "In all five scenarios $P_R$ falls with every agent.",
    _INSIDE,
)
def _() -> Finding:
    curves = e.scenarios().values()
    return holds(
        all((np.diff(curve.p_abandon) < 0).all() for curve in curves),
        f"At $\\theta = 1$, it falls from {e.scenarios()[1].p_abandon[0]:.4f} to "
        f"{e.scenarios()[1].p_abandon[-1]:.4f}.",
    )


@claim(
    "§4.2",
    "Both $\\lambda_e$ and $P_S$ raise revenue as staffing grows.",
    "Both rise with staffing in every scenario with repeats.",
    _INSIDE,
)
def _() -> Finding:
    curves, half = list(e.scenarios().values())[1:], e.scenarios()[0.5]
    return holds(
        all(e.rises(o.arrival_rate) and e.rises(o.p_served) for o in curves),
        f"At $\\theta = 0.5$, by factors of {half.arrival_rate[-1] / half.arrival_rate[0]:.2f} and "
        f"{half.p_served[-1] / half.p_served[0]:.2f}.",
    )
