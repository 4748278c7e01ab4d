"""The prose of section 3, the model."""

from dataclasses import replace

import numpy as np

from ... import erlang_a
from .. import studies
from ..checks import TOLERANCE, gap
from ..illustrations import erlang_b
from ..paper import CENTER, NEW_RATES, TABLE_1
from . import evidence as e
from .claim import Finding, Section, holds, holds_if_corrected, listed

MODEL = Section("Section 3: the model", "M")
claim = MODEL.claim


@claim(
    "§3.1",
    "$\\rho$ is the load on the system.",
    "Some usual meaning of load gives Table 1's row as printed.",
    "03-model.ipynb#notation",
)
def _() -> Finding:
    def matching(measure: str) -> int:
        pairs = zip(e.optima(studies.by_new_rate, measure), TABLE_1["load"], strict=True)
        return sum(f"{ours:.{len(text) - 2}f}" == text for ours, text in pairs)

    offered, carried = matching("load"), matching("occupancy")
    value = f"$\\lambda_e/(s\\mu)$ matches {offered} of 7 cells; occupancy matches {carried}."
    return holds(len(NEW_RATES) in (offered, carried), value)


MODEL.uncheckable(
    "§3.1",
    "About 20 seconds is a reasonable acceptable wait.",
    "It is a judgement. If $\\tau = 1/3$ means 20 seconds, the paper's calls last one minute.",
    "claims.ipynb#what-the-paper-leaves-open",
)


@claim(
    "§3.1",
    "$B$ in (7) is the blocking probability of the M/M/s queue.",
    f"$1/\\varepsilon$ is that queue's chance of finding $s - 1$ agents busy, {e.EXACT}.",
    "claims.ipynb#errata",
)
def _() -> Finding:
    lam, lines, inverse = e.best().arrival_rate, e.best().agents - 1, 1 / e.queue().epsilon()
    delayed, blocked = erlang_a(lam, lines, e.MU, 0, 0).p_wait, erlang_b(lines, lam / e.MU)
    return holds_if_corrected(
        gap(inverse, delayed) <= TOLERANCE,
        gap(inverse, blocked) <= TOLERANCE,
        f"$1/\\varepsilon$ is {inverse:.4f}; M/M/s gives {delayed:.4f} and M/M/s/s {blocked:.4f}.",
    )


MODEL.uncheckable(
    "§3.2",
    "Satisfied customers call more often, by a $\\theta$ that depends on the industry.",
    "It is an assumption, and the paper offers no data. We try it on one bank's calls.",
    "real-data.ipynb",
)
MODEL.uncheckable(
    "§3.2",
    "Callers who hang up do not return.",
    "The paper states it as a simplification. In one bank's log, many do return.",
    "real-data.ipynb",
)


@claim(
    "§1, §3.2",
    "A closed-form formula gives the staffing.",
    "At the least, (14) gives $\\lambda_e$ outright: $f$ does not depend on $\\lambda_e$.",
    "03-model.ipynb#profit",
)
def _() -> Finding:
    rates = np.array([5.0, 10.0])
    satisfied = erlang_a(rates, e.best().agents, e.MU, e.GAMMA, e.TAU).p_satisfied
    mapped = CENTER.new_rate / (1 - CENTER.repeat_prob * satisfied)
    return holds(
        gap(*mapped) <= TOLERANCE,
        f"$f(5)$ is {mapped[0]:.2f} and $f(10)$ is {mapped[1]:.2f}. The paper solves (14) "
        "numerically and then enumerates; we find no other formula in it.",
    )


@claim(
    "§3.2",
    "One Poisson stream in place of new and repeat calls estimates revenue well.",
    "The model's revenue is within 5% of simulation at the optimum, with instant returns and with "
    "a long delay.",
    "return-delay.ipynb",
)
def _() -> Finding:
    runs = [e.simulated_loop(delay).revenue for delay in (0.0, e.LONG_DELAY)]
    ours = e.best().revenue
    value = f"{ours:.2f} against {e.interval(runs[0], 2)} and {e.interval(runs[1], 2)}."
    return holds(all(abs(ours / run.mean - 1) < 0.05 for run in runs), value)


@claim(
    "§3.2",
    "The network has product form, so the return delay makes no difference.",
    "Simulated profit is the same, within the 95% intervals, with instant returns and with a mean "
    f"delay of {e.LONG_DELAY:,.0f}.",
    "return-delay.ipynb",
)
def _() -> Finding:
    instant, slow = (e.simulated_loop(delay).profit for delay in (0.0, e.LONG_DELAY))
    overlap = instant.low <= slow.high and slow.low <= instant.high
    return holds(overlap, f"{e.interval(instant, 2)} against {e.interval(slow, 2)}.")


MODEL.uncheckable(
    "§3.2",
    "A Monte Carlo point algorithm finds $\\lambda_e$.",
    "The algorithm is not described. The root is unique, so the choice does not affect results.",
    "proofs.ipynb#the-equilibrium-is-unique",
)


@claim(
    "§3.2",
    "Enumeration finds the optimal staffing.",
    "Trying 5 to 250 agents gives Table 1's staffing, as does our search.",
    "03-model.ipynb#profit",
)
def _() -> Finding:
    agents = np.arange(e.FIRST_LEVEL, 251)
    centres = (replace(CENTER, new_rate=rate) for rate in NEW_RATES)
    found = [int(agents[centre.evaluate(agents).profit.argmax()]) for centre in centres]
    published = list(map(int, TABLE_1["agents"]))
    searched = list(e.optima(studies.by_new_rate, "agents"))
    return holds(found == published == searched, f"{listed(found)} agents.")
