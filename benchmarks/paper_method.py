"""Our version of the paper's method: enumerate from 5 agents up, and integrate adaptively.

The paper's Monte Carlo root finder is not described, so Brent's method stands in for it.
"""

import math
from collections.abc import Callable
from typing import TypeAlias

from scipy.integrate import quad
from scipy.optimize import brentq

from callstaff import CallCenter, equations

Method: TypeAlias = Callable[[CallCenter, float, int], tuple[float, float]]
"""P_S and P_c, at an arrival rate and a staffing level."""


def as_written(center: CallCenter, lam: float, s: int) -> tuple[float, float]:
    """Equations (10) and (11) just as they stand, integrated to the library's accuracy."""
    queue = equations.Queue(lam, s, center.service_rate, center.patience_rate)
    return queue.p_served(), queue.p_satisfied(center.acceptable_wait)


def tuned(center: CallCenter, lam: float, s: int) -> tuple[float, float]:
    """The same, written for speed: each integral is taken once, to SciPy's default 1.5e-8."""
    mu, gamma = center.service_rate, center.patience_rate or 0.0
    capacity, y = s * mu, lam / gamma
    mode = max(math.log(lam / capacity) / gamma, 0.0)
    peak = -y * math.expm1(-gamma * mode) - capacity * mode

    def kernel(x: float, rate: float) -> float:
        return math.exp(-y * math.expm1(-gamma * x) - rate * x - peak)

    epsilon = 1.0
    for i in range(1, s):
        epsilon = 1 + epsilon * i * mu / lam
    j_0 = quad(kernel, mode, math.inf, (capacity,))[0]
    j_0 += quad(kernel, 0, mode, (capacity,))[0] if mode else 0.0
    in_time = quad(kernel, 0, center.acceptable_wait, (capacity + gamma,))[0]
    one = math.exp(-peak)
    total = one * epsilon + lam * j_0
    return 1 - (one + (lam - capacity) * j_0) / total, (one * epsilon + lam * in_time) / total


def _profit(method: Method, center: CallCenter, s: int) -> float:
    new, theta = center.new_rate, center.repeat_prob
    high = 1.001 * min(new / (1 - theta), new + theta * s * center.service_rate)
    lam = brentq(lambda x: x * (1 - theta * method(center, x, s)[1]) - new, new, high, xtol=1e-9)
    revenue: float = center.revenue_per_call * lam * method(center, lam, s)[0]
    return revenue - center.agent_cost * s


def optimum(method: Method, center: CallCenter) -> int:
    """Try the paper's 5 to 100 agents, and go on only while a larger staffing could win."""
    most = center.revenue_per_call * center.new_rate / (1 - center.repeat_prob)
    profits = {s: _profit(method, center, s) for s in range(5, 101)}
    while most - center.agent_cost * (s := max(profits) + 1) > max(profits.values()):
        profits[s] = _profit(method, center, s)
    return max(profits, key=profits.__getitem__)
