"""Running the search for one call centre or for many, and explaining when it has no answer."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .elementwise import broadcast
from .equilibrium import Model, equilibrium
from .outcome import Outcome, evaluate, priced
from .search import Point, Search, most_answered, search
from .targets import Targets
from .validate import MAX_AGENTS

_BATCH = 1024  # searches in flight at once; more would slow the garbage collector
_NO_TARGETS = Targets()


def _check_bounded(model: Model, targets: Targets, lowest: float) -> None:
    """Without max_agents, refuse a problem whose search has no end."""
    if model.new_rate == 0.0:
        return
    earning, cost = model.revenue_per_call * model.service_rate, model.agent_cost
    if model.repeat_prob == 1.0:
        if targets.max_occupancy < 1.0:
            raise ValueError(
                "With repeat_prob=1 demand grows with every agent, so no bound tells where "
                "max_occupancy can be met. Give max_agents, or a repeat_prob below 1."
            )
        if earning > cost:
            raise ValueError(
                "Profit is unbounded: with repeat_prob=1 satisfied callers never leave, so demand "
                f"grows to fill any staffing, and a busy agent earns {earning:g} "
                f"(revenue_per_call × service_rate) for an agent_cost of {cost:g}. "
                "Give max_agents, or a repeat_prob below 1."
            )
        if earning == cost and (lowest > 0.0 or targets != _NO_TARGETS):
            raise ValueError(
                "With repeat_prob=1 and revenue_per_call × service_rate equal to agent_cost, "
                "profit gives the search no upper bound. Give max_agents."
            )
    elif cost == 0.0 and earning > 0.0:
        raise ValueError(
            "With agent_cost=0 every extra agent adds profit, so there is no optimum. "
            "Give max_agents, or an agent_cost above 0."
        )
    elif (earning > cost or targets != _NO_TARGETS) and (
        most_answered(model) / model.service_rate > 0.9 * MAX_AGENTS
    ):
        raise _too_large()


def _too_large() -> ValueError:
    return ValueError(
        f"The optimum may lie beyond the limit of {MAX_AGENTS:,} agents. Give max_agents, or "
        "check new_rate, repeat_prob and service_rate."
    )


def _start(model: Model, targets: Targets, lowest: float, highest: float | None) -> Search:
    if highest is not None and lowest > highest:
        raise ValueError(f"min_agents ({lowest:.0f}) must not exceed max_agents ({highest:.0f}).")
    if targets != _NO_TARGETS:
        targets.check_reachable(model.new_rate, model.patience)
    if highest is None:
        _check_bounded(model, targets, lowest)
    limit = float(MAX_AGENTS) if highest is None else highest
    best = yield from search(model, targets, lowest, limit)
    if best is None:
        mend = "Relax the targets" if highest is None else "Raise max_agents, or relax the targets"
        raise ValueError(
            f"No staffing from {lowest:,.0f} to {limit:,.0f} agents meets {targets}. {mend}."
        )
    if highest is None and best.agents == limit > lowest:
        raise _too_large()
    return best


def optimum(
    model: Model, targets: Targets = _NO_TARGETS, lowest: float = 0.0, highest: float | None = None
) -> Outcome:
    """The best outcome for one call centre."""
    steps = _start(model, targets, lowest, highest)
    try:
        s, guess, queue = next(steps)
        while True:
            s, guess, queue = steps.send(equilibrium(s, guess, *queue))
    except StopIteration as finished:
        best: Point = finished.value
    return priced(model, best.agents, best.solution) if best.solution else evaluate(model, 0.0)


def best_agents(
    model: Model, targets: Targets = _NO_TARGETS, lowest: float = 0.0, highest: float | None = None
) -> NDArray[np.int64]:
    """The most profitable staffing of each centre in a model of arrays (exponential patience)."""
    columns = np.broadcast_arrays(*(np.asarray(values, dtype=float) for values in model))
    rows = np.stack(columns, axis=-1).reshape(-1, len(columns))
    agents = np.empty(len(rows), dtype=np.int64)
    bounds = float(lowest), None if highest is None else float(highest)
    for start in range(0, len(rows), _BATCH):
        centres = [Model(*row) for row in rows[start : start + _BATCH].tolist()]
        searches = [_start(centre, targets, *bounds) for centre in centres]
        agents[start : start + _BATCH] = _run_together(searches)
    return agents.reshape(columns[0].shape)


def fewest_agents(
    model: Model, targets: Targets, lowest: float = 0.0, highest: float | None = None
) -> NDArray[np.int64]:
    """The fewest agents that meet the targets in equilibrium: the optimum if calls earn nothing."""
    unpaid = model._replace(revenue_per_call=0.0, agent_cost=1.0)
    return best_agents(unpaid, targets, lowest, highest)


def _run_together(searches: list[Search]) -> list[float]:
    """Advance every search a step at a time, solving all their equilibria as one array."""
    agents = [0.0] * len(searches)
    replies: dict[int, Any] = dict.fromkeys(range(len(searches)))
    while replies:
        requests = {}
        for index, reply in replies.items():
            try:
                s, guess, queue = searches[index].send(reply)
                requests[index] = (s, guess, *queue)
            except StopIteration as finished:
                agents[index] = finished.value.agents
        if len(requests) < 40:  # too few to repay NumPy's overhead
            solutions: Any = [equilibrium(*request) for request in requests.values()]
        else:
            columns = np.array(list(requests.values())).T.copy()
            solutions = np.column_stack(broadcast(equilibrium, 5, *columns)).tolist()
        replies = dict(zip(requests, solutions, strict=True))
    return agents
