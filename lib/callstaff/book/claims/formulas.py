"""Equations (1)-(15), each as written, against a route that does not use it."""

import math

import numpy as np
from scipy import stats
from scipy.integrate import quad

from ... import equations
from ..checks import TOLERANCE, gap
from ..paper import CENTER, TABLE_1
from . import evidence as e
from .claim import Finding, Section, holds, holds_if_corrected

EQUATIONS = Section("The equations", "E")
claim = EQUATIONS.claim
_MODEL, _CROSS = "03-model.ipynb", "cross-checks.ipynb"
_CHAIN = f"Equals the birth–death chain's value {e.EXACT}."


@claim(
    "Equation (1)",
    "$P_c$ is the calls answered within $\\tau$, over the calls offered.",
    f"Equation (11) gives that ratio, {e.SIMULATED} that counts calls.",
    _CROSS,
)
def _() -> Finding:
    return e.matches_simulation(e.queue().p_satisfied(e.TAU), e.simulated_queue().p_satisfied)


@claim(
    "Equation (2)",
    "Every caller is answered or hangs up, and waits $\\min\\{V, T\\}$.",
    f"That minimum's mean under (8) is the chain's mean wait, and $P_S$ is its share answered, "
    f"{e.EXACT}.",
    f"{_MODEL}#what-a-caller-experiences",
)
def _() -> Finding:
    queue, chain = e.queue(), e.chain()
    wait = quad(lambda x: queue.H(x) * queue.virtual_wait_density(x), 0, 20, epsabs=1e-12)[0]
    agree = gap([wait, queue.p_served()], [chain.mean_wait, 1 - chain.p_abandon]) <= TOLERANCE
    return holds(agree, f"Mean wait {wait:.10f} against {chain.mean_wait:.10f}.")


@claim(
    "Equation (3)",
    "$P_c = P(V \\le \\tau, V < T)$.",
    "A million draws of $V$ from (8) and (9), and of $T$, give the chain's $P_c$ within four "
    "standard errors.",
    f"{_MODEL}#what-a-caller-experiences",
)
def _() -> Finding:
    queue, random, draws = e.queue(), np.random.default_rng(1), 1_000_000
    x = np.linspace(0, 4, 801)
    below = 1 - (1 - queue.p_no_wait()) * np.array([queue.J(t) for t in x]) / queue.J(0)
    virtual, patience = np.interp(random.random(draws), below, x), random.exponential(size=draws)
    satisfied = int(equations.is_satisfied(virtual, patience / e.GAMMA, e.TAU).sum())
    share, expected = equations.service_level(satisfied, draws), e.chain().p_satisfied
    error = math.sqrt(expected * (1 - expected) / draws)
    return holds(abs(share - expected) <= 4 * error, f"{share:.4f} against {expected:.4f}.")


_UNIFORM = stats.uniform(0, 2)


def _general_queue(patience: object) -> equations.Queue:
    return equations.Queue(e.best().arrival_rate, e.best().agents, e.MU, patience=patience)


@claim(
    "Equation (4)",
    "Patience may have any distribution, with survival function $\\bar G = 1 - G$.",
    f"With patience uniform on 0 to 2, (11) gives $P_c$ {e.SIMULATED}.",
    f"{_MODEL}#the-building-blocks",
)
def _() -> Finding:
    ours = _general_queue(_UNIFORM).p_satisfied(e.TAU)
    return e.matches_simulation(ours, e.simulated_queue(_UNIFORM).p_satisfied)


@claim(
    "Equation (5)",
    "$H$ and $J$ are the building blocks for any patience.",
    f"With that patience, (10) gives $P_R$ {e.SIMULATED}.",
    f"{_MODEL}#the-building-blocks",
)
def _() -> Finding:
    ours = _general_queue(_UNIFORM).p_abandon()
    return e.matches_simulation(ours, e.simulated_queue(_UNIFORM).p_abandon, 4)


@claim(
    "Equation (6)",
    "For exponential patience, $\\bar G$ and $H$ have closed forms.",
    f"$H(\\tau)$ equals the integral in (5) {e.EXACT}.",
    f"{_MODEL}#the-building-blocks",
)
def _() -> Finding:
    return e.equal(e.queue().H(e.TAU), _general_queue(stats.expon(scale=1 / e.GAMMA)).H(e.TAU))


@claim(
    "Equation (7)",
    "$\\varepsilon = 1/B(s-1, \\lambda_e/\\mu)$.",
    f"Equals the inverse of Erlang's loss formula, from the Poisson distribution, {e.EXACT}.",
    f"{_MODEL}#the-building-blocks",
)
def _() -> Finding:
    calls, lines = stats.poisson(e.best().arrival_rate / e.MU), e.best().agents - 1
    return e.equal(e.queue().epsilon(), calls.cdf(lines) / calls.pmf(lines))


@claim(
    "Equation (8)",
    "The density of the virtual wait.",
    f"It integrates to the chain's chance of waiting {e.EXACT}.",
    f"{_MODEL}#the-distribution-of-the-wait",
)
def _() -> Finding:
    return e.equal(quad(e.queue().virtual_wait_density, 0, 20, epsabs=1e-12)[0], e.chain().p_wait)


@claim("Equation (9)", "The chance of not waiting.", _CHAIN, _CROSS)
def _() -> Finding:
    return e.equal(e.queue().p_no_wait(), 1 - e.chain().p_wait)


@claim("Equation (10)", "The chance of hanging up.", _CHAIN, _CROSS)
def _() -> Finding:
    return e.equal(e.queue().p_abandon(), e.chain().p_abandon)


@claim("Equation (11)", "The service level, as an integral.", _CHAIN, _CROSS)
def _() -> Finding:
    return e.equal(e.queue().p_satisfied(e.TAU), e.chain().p_satisfied)


@claim("Equation (12)", "The service level, in closed form.", _CHAIN, "claims.ipynb#errata")
def _() -> Finding:
    printed = e.queue().p_satisfied_as_printed(e.TAU)
    corrected, expected = e.queue().p_satisfied_corrected(e.TAU), e.chain().p_satisfied
    return holds_if_corrected(
        gap(printed, expected) <= TOLERANCE,
        gap(corrected, expected) <= TOLERANCE,
        f"As printed {printed:.5f}; corrected {corrected:.5f}; the chain {expected:.5f}.",
    )


@claim(
    "Equation (13)",
    "All calls are new calls plus the returns of satisfied callers.",
    f"Its solution is the arrival rate, {e.SIMULATED} with a long return delay.",
    "return-delay.ipynb",
)
def _() -> Finding:
    rate = equations.offered_rate(
        CENTER.new_rate, CENTER.repeat_prob, e.chain().p_satisfied, e.best().arrival_rate
    )
    return e.matches_simulation(rate, e.simulated_loop(e.LONG_DELAY).arrival_rate)


@claim(
    "Equation (14)",
    "$\\lambda_e$ is the fixed point of $f$.",
    f"With the chain's $P_c$, $f(\\lambda_e)$ equals $\\lambda_e$ {e.EXACT}.",
    f"{_MODEL}#closing-the-loop",
)
def _() -> Finding:
    mapped = equations.fixed_point_map(CENTER.new_rate, CENTER.repeat_prob, e.chain().p_satisfied)
    return e.equal(mapped, e.best().arrival_rate)


@claim(
    "Equation (15)",
    "Profit is revenue from answered calls, less the cost of agents.",
    f"It rounds to Table 1's first profit, and is {e.SIMULATED} with a long return delay.",
    f"{_MODEL}#profit",
)
def _() -> Finding:
    best, run = e.best(), e.simulated_loop(e.LONG_DELAY)
    profit = equations.total_profit(
        CENTER.revenue_per_call,
        best.arrival_rate,
        e.queue().p_served(),
        CENTER.agent_cost,
        best.agents,
    )
    agree = f"{profit:.2f}" == TABLE_1["profit"][0] and e.near(profit, run.profit)
    return holds(agree, f"{profit:.2f} against a simulated {e.interval(run.profit, 2)}.")
