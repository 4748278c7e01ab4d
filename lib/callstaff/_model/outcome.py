"""Profit at a given staffing level: equation (15)."""

import math
from dataclasses import dataclass

import numpy as np

from .elementwise import Values, broadcast, maximum, where
from .equilibrium import Model, equilibrium
from .probabilities import answer_rate
from .queue import QueueMetrics


@dataclass(frozen=True)
class Outcome(QueueMetrics):
    """A call centre in equilibrium: every measure of :class:`QueueMetrics`, and these.

    Attributes
    ----------
    agents
        s: the staffing level.
    arrival_rate
        λe, equation (13): new and returning calls per unit of time.
    load
        ρ = λe / (sμ): the offered load per agent; infinite with calls and no agents.
    revenue
        c1 · λe · P_S, per unit of time. If nobody hangs up and the queue grows without end,
        only the sμ calls that the agents complete earn anything.
    cost
        c2 · s, per unit of time.
    profit
        TP, equation (15): revenue less cost.
    """

    agents: Values
    arrival_rate: Values
    load: Values
    revenue: Values
    cost: Values
    profit: Values


def evaluate(model: Model, s: Values) -> Outcome:
    """Solve (13) at ``s`` agents, and price the result by (15)."""
    s = s.astype(float) if isinstance(s, np.ndarray) else float(s)
    return priced(model, s, broadcast(equilibrium, 5, s, 0.0, *model))


def priced(model: Model, s: Values, solution: tuple[Values, ...]) -> Outcome:
    """The outcome of an equilibrium that is already solved."""
    lam, p_wait, p_abandon, p_served, p_satisfied = solution
    s, mu = s + 0.0 * lam, model.service_rate
    revenue = model.revenue_per_call * answer_rate(lam, s, mu, p_served)
    cost = model.agent_cost * s
    return Outcome(
        p_wait,
        p_abandon,
        p_served,
        p_satisfied,
        (lam, s, mu, model.patience),
        agents=int(s) if type(s) is float else s.astype(np.int64),
        arrival_rate=lam,
        load=where((s == 0.0) & (lam > 0.0), math.inf, lam / (maximum(s, 1.0) * mu)),
        revenue=revenue,
        cost=cost,
        profit=revenue - cost,
    )
