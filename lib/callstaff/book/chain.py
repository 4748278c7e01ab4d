"""The queue solved as a birth-death chain: a second route, sharing no code with the formulas.

The formulas integrate the density of the virtual wait. This sums over the number of callers that
an arrival finds, and follows that caller to the head of the queue.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import special

_NEGLIGIBLE = 80.0  # states this far below the likeliest, in logs, are left out
_MAX_STATES = 2**24


class Chain(NamedTuple):
    """The measures of :class:`callstaff.QueueMetrics` that have the same names."""

    p_wait: float
    p_abandon: float
    p_satisfied: float
    mean_wait: float
    mean_wait_answered: float


def _stationary(lam: float, s: int, mu: float, gamma: float) -> NDArray[np.float64]:
    """The chance of 0, 1, 2... callers in the centre, from the balance of births and deaths."""
    states = s + 256
    while states <= _MAX_STATES:
        n = np.arange(1, states)
        steps = np.log(lam / (np.minimum(n, s) * mu + np.maximum(n - s, 0) * gamma))
        mode = int(np.count_nonzero(steps > 0))  # summing outwards from it keeps the digits
        below, above = -steps[:mode][::-1].cumsum()[::-1], steps[mode:].cumsum()
        logs = np.concatenate([below, [0.0], above])
        if logs[-1] < logs[max(mode, s)] - _NEGLIGIBLE:
            weights: NDArray[np.float64] = np.exp(logs)
            return weights / float(weights.sum())
        states *= 2
    raise ValueError(
        f"The chain needs more than {_MAX_STATES:,} states. Raise agents or patience_rate."
    )


def birth_death(
    arrival_rate: float,
    agents: int,
    service_rate: float,
    patience_rate: float,
    acceptable_wait: float,
) -> Chain:
    """Solve the M/M/s+M queue from its states.

    One agent, with patience as long as a call, makes the number of callers Poisson:

    >>> round(birth_death(1, 1, 1, 1, 0).p_wait, 6), round(1 - math.exp(-1), 6)
    (0.632121, 0.632121)
    """
    capacity, gamma = agents * service_rate, patience_rate
    if arrival_rate == 0:
        return Chain(0.0, 0.0, 1.0, 0.0, 0.0)
    if gamma == 0 and arrival_rate >= capacity:
        raise ValueError(
            "With patience_rate=0 the chain has no steady state unless arrival_rate is below "
            "agents × service_rate. Raise agents."
        )
    if agents == 0:
        return Chain(1.0, 1.0, 0.0, 1 / gamma, 0.0)

    chances = _stationary(arrival_rate, int(agents), service_rate, gamma)
    at_once, queued = chances[: int(agents)].sum(), chances[int(agents) :]
    # A caller who joins in place k leaves each place j ≤ k at the rate sμ + jγ, by moving up or
    # by hanging up. The chances of moving up telescope.
    place = np.arange(1, len(queued) + 1)
    leaving = capacity + place * gamma
    answered = queued * capacity / leaving
    # Given an answer, the wait W is a sum of exponentials at those rates: so 1 - exp(-γW) has a
    # beta distribution, and if γ = 0 then W has a gamma distribution.
    if gamma > 0:
        reach = gamma * acceptable_wait
        if reach < 1:
            in_time = special.betainc(place, capacity / gamma + 1, -math.expm1(-reach))
        else:
            in_time = special.betaincc(capacity / gamma + 1, place, math.exp(-reach))
    else:
        in_time = special.gammainc(place, capacity * acceptable_wait)
    return Chain(
        p_wait=float(queued.sum()),
        p_abandon=float(queued @ (place * gamma / leaving)),
        p_satisfied=float(at_once + answered @ in_time),
        mean_wait=float(queued @ (place - 1)) / arrival_rate,  # Little's law
        mean_wait_answered=float(answered @ (1 / leaving).cumsum() / (at_once + answered.sum())),
    )
