"""The model in mpmath at 40 digits. It imports nothing from callstaff, and works another way.

The library uses incomplete gamma ratios, the corrected (12), a secant method and branch and bound.
Here `queue_by_quadrature` integrates (5), (7), (8) and (11), `queue_by_chain` sums the states of
the birth-death chain, the equilibrium comes from a bracketing solver and the optimum from trying
every staffing level.
"""

from functools import cache

from mpmath import mp, mpf

mp.dps = 40


def _integral(exponent, slope, mode, width, end=mp.inf, weight=lambda x: 1):
    """∫ weight·exp(exponent) over [0, end], for a concave exponent that peaks at `mode`."""
    peak = min(mode, end)
    width = 1 / (1 / width + abs(slope(peak)))
    top, cuts = exponent(peak), [peak]
    for direction, limit in ((-1, 0), (1, end)):
        x, step = peak, width
        while x != limit and exponent(x) > top - 90:
            x = min(max(peak + direction * step, 0), end)
            cuts.append(x)
            step *= 2
    if len(cuts) == 1:
        return mpf(0)
    inner = mp.quad(
        lambda x: weight(x) * mp.exp(exponent(x) - top), sorted(cuts), method="gauss-legendre"
    )
    return inner * mp.exp(top)


def queue_by_quadrature(lam, s, mu, gamma, tau):
    """P(V > 0), P_R, P_c and the two mean waits, at any size."""
    lam, s, gamma, tau = mpf(lam) / mu, mpf(s), mpf(gamma) / mu, mpf(tau) * mu  # time in services

    # (7) is λ ∫ e^(-λx) (1 + x)^(s - 1) dx, by the binomial theorem.
    epsilon = lam * _integral(
        lambda x: (s - 1) * mp.log(1 + x) - lam * x,
        lambda x: (s - 1) / (1 + x) - lam,
        max((s - 1) / lam - 1, 0),
        max(s / lam, 1) / mp.sqrt(s),
    )

    def moment(rate, **more):
        """λ ∫ exp(λH(x) - rate·x) dx. With rate sμ + γ the integrand includes Ḡ(x)."""
        return lam * _integral(
            lambda x: lam * (1 - mp.exp(-gamma * x)) / gamma - rate * x,
            lambda x: lam * mp.exp(-gamma * x) - rate,
            max(mp.log(lam / rate) / gamma, 0),
            1 / (mp.sqrt(gamma * min(lam, rate)) + gamma),
            **more,
        )

    waiting, answered = moment(s), moment(s + gamma)
    total = epsilon + waiting
    p_abandon = (waiting - answered) / total
    return {
        "p_wait": waiting / total,
        "p_abandon": p_abandon,
        "p_satisfied": (epsilon + moment(s + gamma, end=tau)) / total,
        "mean_wait": p_abandon / gamma / mu,
        "mean_wait_answered": moment(s + gamma, weight=lambda x: x) / (epsilon + answered) / mu,
    }


def queue_by_chain(lam, s, mu, gamma, tau):
    """P_S and P_c, for small centres.

    A caller who finds k others waiting is answered with probability a / (a + k + 1), a = sμ/γ.
    The wait is then a sum of exponentials with rates γ(a + 1), ..., γ(a + k + 1), which exceeds τ
    with the probability that a negative binomial variable is at most k.
    """
    weight, free = mpf(1), mpf(0)
    for n in range(1, s + 1):
        free += weight
        weight *= lam / (n * mu)
    a, stay = s * mu / gamma, mp.exp(-gamma * tau)
    total = served = satisfied = free
    k, term, late = 0, stay ** (a + 1), mpf(0)
    while weight > total * mpf("1e-32") or lam > s * mu + k * gamma:
        late += term
        answered = weight * a / (a + k + 1)
        total += weight
        served += answered
        satisfied += answered * (1 - late)
        k += 1
        term *= (a + k) / k * (1 - stay)
        weight *= lam / (s * mu + k * gamma)
    return served / total, satisfied / total


@cache
def outcome(
    s, new_rate, repeat_prob, acceptable_wait, service_rate, patience_rate, revenue_per_call,
    agent_cost,
):  # fmt: skip
    """Equations (13) and (15)."""
    queue = s, mpf(service_rate), mpf(patience_rate), mpf(acceptable_wait)

    def excess(lam):
        return lam * (1 - repeat_prob * queue_by_chain(lam, *queue)[1]) - new_rate

    lam = mpf(new_rate)
    if repeat_prob:
        high = lam + repeat_prob * s * service_rate  # no more return than are answered
        if repeat_prob < 1:
            high = min(high, lam / (1 - mpf(repeat_prob)))
        lam = mp.findroot(excess, (lam, high * 1.001), solver="pegasus", tol=1e-26, maxsteps=200)
    served, satisfied = queue_by_chain(lam, *queue)
    revenue, cost = revenue_per_call * lam * served, mpf(agent_cost) * s
    return {
        "agents": s,
        "arrival_rate": lam,
        "p_served": served,
        "p_satisfied": satisfied,
        "load": lam / (s * service_rate),
        "revenue": revenue,
        "cost": cost,
        "profit": revenue - cost,
    }


def optimum(**center):
    """Enumerate until even a centre that satisfied everyone could not beat the best so far."""
    most = center["revenue_per_call"] * center["new_rate"] / (1 - center["repeat_prob"])
    best, s = outcome(1, **center), 2
    while most - center["agent_cost"] * s > best["profit"]:
        best = max(best, outcome(s, **center), key=lambda found: found["profit"])
        s += 1
    return best
