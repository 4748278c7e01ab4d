"""Equations (1)-(15), each derived one as written, against a route that does not use it."""

import math

import numpy as np
from scipy import stats
from scipy.integrate import quad

from ... import equations
from ..checks import TOLERANCE, gap
from ..paper import CENTER
from . import evidence as e
from .claim import Finding, Section, Verdict, holds, holds_if_corrected

EQUATIONS = Section("The equations", "E")
claim = EQUATIONS.claim
_MODEL, _CROSS = "03-model.ipynb", "cross-checks.ipynb"
_CHAIN = f"Equals the chain's value {e.EXACT}."
_ANY_PATIENCE = f"{_CHAIN} With patience uniform on 0 to 2, it is {e.SIMULATED}."


def _define(number: int, statement: str, reason: str, heading: str) -> None:
    place, evidence = f"Equation ({number})", f"{_MODEL}#{heading}"
    EQUATIONS.untested(Verdict.DEFINITION, place, statement, reason, evidence)


def _for_any_patience(measure: str, *arguments: float) -> Finding:
    ours, general = (getattr(q, measure)(*arguments) for q in (e.queue(), e.queue(e.UNIFORM)))
    exact, run = e.equal(ours, getattr(e.chain(), measure)), getattr(e.simulated_queue(), measure)
    value = f"{exact.value} With uniform patience, {general:.4f} against {e.interval(run, 4)}."
    return holds(exact.verdict == Verdict.REPRODUCED and e.near(general, run), value)


_define(
    1,
    "$P_c$ is the share of calls answered within $\\tau$.",
    "E3 and E11 test its formulas.",
    "what-a-caller-experiences",
)
_define(
    2,
    "Every caller is answered or hangs up, and waits $\\min\\{V, T\\}$.",
    "E8 tests the mean wait.",
    "what-a-caller-experiences",
)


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


_define(
    4,
    "Patience has the survival function $\\bar G = 1 - G$.",
    "E10 and E11 try two distributions.",
    "the-building-blocks",
)
_define(5, "$H$ and $J$ are the building blocks.", "E8 to E12 use them.", "the-building-blocks")


@claim(
    "Equation (6)",
    "For exponential patience, $\\bar G$ and $H$ have closed forms.",
    f"$H(\\tau)$ equals the integral in (5) {e.EXACT}.",
    f"{_MODEL}#the-building-blocks",
)
def _() -> Finding:
    return e.equal(e.queue().H(e.TAU), e.queue(stats.expon(scale=1 / e.GAMMA)).H(e.TAU))


@claim(
    "Equation (7)",
    "$\\varepsilon = 1/B(s-1, \\lambda_e/\\mu)$.",
    f"Equals the inverse of Erlang's loss formula {e.EXACT}.",
    f"{_MODEL}#the-building-blocks",
)
def _() -> Finding:
    calls, lines = stats.poisson(e.best().arrival_rate / e.MU), e.best().agents - 1
    return e.equal(e.queue().epsilon(), calls.cdf(lines) / calls.pmf(lines))


@claim(
    "Equation (8)",
    "The density of the virtual wait.",
    f"It gives the chain's chance of waiting, and its mean wait, {e.EXACT}.",
    f"{_MODEL}#the-distribution-of-the-wait",
)
def _() -> Finding:
    queue, chain = e.queue(), e.chain()
    chance = quad(queue.virtual_wait_density, 0, 20, epsabs=1e-12)[0]
    wait = quad(lambda x: queue.H(x) * queue.virtual_wait_density(x), 0, 20, epsabs=1e-12)[0]
    agree = gap([chance, wait], [chain.p_wait, chain.mean_wait]) <= TOLERANCE
    return holds(agree, f"A mean wait of {wait:.10f} against {chain.mean_wait:.10f}.")


@claim("Equation (9)", "The chance of not waiting.", _CHAIN, _CROSS)
def _() -> Finding:
    return e.equal(e.queue().p_no_wait(), 1 - e.chain().p_wait)


@claim("Equation (10)", "The chance of hanging up.", _ANY_PATIENCE, _CROSS)
def _() -> Finding:
    return _for_any_patience("p_abandon")


@claim("Equation (11)", "The service level, as an integral.", _ANY_PATIENCE, _CROSS)
def _() -> Finding:
    return _for_any_patience("p_satisfied", e.TAU)


@claim("Equation (12)", "The service level, in closed form.", _CHAIN, "claims.ipynb#errata")
def _() -> Finding:
    printed = e.queue().p_satisfied_as_printed(e.TAU)
    corrected, expected = e.queue().p_satisfied_corrected(e.TAU), e.chain().p_satisfied
    return holds_if_corrected(
        gap(printed, expected) <= TOLERANCE,
        gap(corrected, expected) <= TOLERANCE,
        f"Our copy of the paper, a conversion to text, gives {printed:.5f}. Corrected it gives "
        f"{corrected:.5f}, against {expected:.5f}.",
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
    run = e.simulated_loop(e.LONG_DELAY).arrival_rate
    return holds(e.near(rate, run), f"{rate:.3f} against {e.interval(run)}.")


@claim(
    "Equation (14)",
    "$\\lambda_e$ is the fixed point of $f$.",
    f"With the chain's $P_c$, $f(\\lambda_e)$ equals $\\lambda_e$ {e.EXACT}.",
    f"{_MODEL}#closing-the-loop",
)
def _() -> Finding:
    mapped = equations.fixed_point_map(CENTER.new_rate, CENTER.repeat_prob, e.chain().p_satisfied)
    return e.equal(mapped, e.best().arrival_rate)


_define(
    15,
    "Profit is revenue from answered calls, less the cost of agents.",
    "T1 and M7 test its values.",
    "profit",
)
