"""The prose of section 3, the model."""

from scipy import stats

from ... import erlang_a
from ..checks import TOLERANCE, gap
from . import evidence as e
from .claim import Finding, Section, Verdict, holds, holds_if_corrected

MODEL = Section("Section 3: the model", "M")
claim = MODEL.claim


MODEL.untested(
    Verdict.DEFINITION,
    "§3.1",
    "$\\rho$ is the load on the system.",
    "It has no formula in the paper. T1 takes it as $\\lambda_e/(s\\mu)$.",
    "03-model.ipynb#notation",
)
MODEL.untested(
    Verdict.UNCHECKABLE,
    "§3.1",
    "About 20 seconds is a reasonable acceptable wait.",
    "It is a judgement. The paper names no time unit, but in minutes $\\tau = 1/3$ fits it.",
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
    calls = stats.poisson(lam / e.MU)
    delayed, blocked = erlang_a(lam, lines, e.MU, 0, 0).p_wait, calls.pmf(lines) / calls.cdf(lines)
    return holds_if_corrected(
        gap(inverse, delayed) <= TOLERANCE,
        gap(inverse, blocked) <= TOLERANCE,
        f"$1/\\varepsilon$ is {inverse:.4f}; M/M/s gives {delayed:.4f} and M/M/s/s {blocked:.4f}.",
    )


MODEL.untested(
    Verdict.UNCHECKABLE,
    "§3.2",
    "Satisfied customers call more often, by a $\\theta$ that depends on the industry.",
    "The paper offers no data. We try it on one bank's calls.",
    "real-data.ipynb",
)
MODEL.untested(
    Verdict.DEFINITION,
    "§3.2",
    "Callers who hang up do not return.",
    "The paper states it as a simplification. In one bank's log, many do return.",
    "real-data.ipynb",
)


MODEL.untested(
    Verdict.DEFINITION,
    "§1, §3.2",
    "A closed-form formula determines the staffing.",
    "The same paragraph finds $\\lambda_e$ numerically, so we read this as (10) to (15), which are "
    "tested above. No formula gives the staffing outright.",
    "03-model.ipynb#profit",
)


@claim(
    "§3.2",
    "One Poisson stream in place of new and repeat calls estimates revenue well.",
    "The model's revenue is within 5% of simulation at the optimum, with instant returns and with "
    "a long delay.",
    "return-delay.ipynb#long-delays-can-make-calls-swing",
)
def _() -> Finding:
    runs = [e.simulated_loop(delay).revenue for delay in (0.0, e.LONG_DELAY)]
    ours = e.best().revenue
    value = (
        f"{ours:.2f} against {e.interval(runs[0], 2)} and {e.interval(runs[1], 2)}. The estimate "
        "can fail where the equilibrium is unstable."
    )
    return holds(all(abs(ours / run.mean - 1) < 0.05 for run in runs), value)


@claim(
    "§3.2",
    "The network has product form, so the return delay can be ignored.",
    "Simulated profit is the same, within the 95% intervals, with instant returns and with a mean "
    f"delay of {e.LONG_DELAY:,.0f}.",
    "return-delay.ipynb#quick-returns-change-the-profit",
)
def _() -> Finding:
    instant, slow = (e.simulated_loop(delay).profit for delay in (0.0, e.LONG_DELAY))
    overlap = instant.low <= slow.high and slow.low <= instant.high
    return holds(overlap, f"{e.interval(instant, 2)} against {e.interval(slow, 2)}.")


MODEL.untested(
    Verdict.UNCHECKABLE,
    "§3.2",
    "A Monte Carlo point algorithm finds $\\lambda_e$.",
    "The algorithm is not described. The root is unique, so any that converges will do.",
    "proofs.ipynb#the-equilibrium-is-unique",
)
MODEL.untested(
    Verdict.DEFINITION,
    "§3.2",
    "Enumeration finds the optimal staffing.",
    "It must, if its range holds the optimum. I1 gives the range.",
    "proofs.ipynb#the-search-bound",
)
