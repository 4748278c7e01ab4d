"""The global maximum of equation (15), by branch and bound.

Profit can have two peaks, so no local search is safe. But the rate of answered calls, A(s), never
falls as agents are added, and is at most sμ and λnew / (1 - θ). So for any u ≥ s

    TP(s) ≤ c1 · min(sμ, A(u)) - c2 · s,

and a whole range of staffing levels is ruled out once that bound is below the best profit found.
The search ends when no range is left. The book's page of proofs derives each inequality.
"""

import heapq
import math
from collections.abc import Generator
from typing import NamedTuple, TypeAlias

from .equilibrium import Model, redial_prob
from .probabilities import answer_rate
from .targets import OCCUPANCY_SLACK, Targets

Solution: TypeAlias = tuple[float, ...]
"""λe, P(V > 0), P_R, P_S, P_c."""


class Point(NamedTuple):
    """A staffing level whose equilibrium has been solved."""

    agents: float
    profit: float
    answered: float
    solution: Solution


Search: TypeAlias = Generator[tuple[float, float, Model], Solution, Point | None]
"""Yields (agents, guess at λe, model) and is sent the solution, so that one caller can serve a
single search quickly and another can serve thousands in one array operation."""


def most_answered(model: Model) -> float:
    """The rate of answered calls if every caller were satisfied."""
    if model.repeat_prob < 1.0:
        return float(model.new_rate / (1.0 - model.repeat_prob))
    return math.inf if model.new_rate > 0.0 else 0.0


def search(model: Model, targets: Targets, lowest: float, highest: float) -> Search:
    """The most profitable level that meets the targets (the smallest, in a tie), if any does."""
    mu, c1, c2 = model.service_rate, model.revenue_per_call, model.agent_cost
    margin, ceiling = c1 * mu - c2, most_answered(model)
    unlimited = targets == Targets()
    best: Point | None = None
    ranges: list[tuple[float, float, float, Point | None, Point | None]] = []

    def add_range(first: float, last: float, left: Point | None, right: Point | None) -> None:
        if left is not None:  # fewer agents than this would be too busy
            needed = left.answered / (mu * max(targets.max_occupancy, 1e-100) * OCCUPANCY_SLACK)
            first = max(first, float(math.ceil(needed * (1 - 1e-12))))
        if first <= last:
            answered = right.answered if right else ceiling
            s = min(max(answered / mu, first), last) if margin > 0 else first
            bound = margin * s if s * mu <= answered else c1 * answered - c2 * s
            heapq.heappush(ranges, (-bound, first, last, left, right))

    if lowest == 0.0 and (unlimited or ceiling == 0.0):
        best = Point(0.0, 0.0, 0.0, ())
    add_range(max(lowest, 1.0), highest, None, None)

    while ranges:
        negated_bound, first, last, left, right = heapq.heappop(ranges)
        if best is not None:
            if (-negated_bound, -first) < (best.profit, -best.agents):
                continue
            first, last = _survivors(model, best, first, last, right.answered if right else ceiling)
            if first > last:
                continue
        if right and not unlimited and not _content(model, targets, right.agents, right.solution):
            # No level in the range has more agents, or fewer calls, than this queue.
            calls = _fewest_calls(model, left, right)
            plain = Model(calls, 0.0, model.acceptable_wait, mu, model.patience)
            if not _content(model, targets, last, (yield last, calls, plain)):
                continue

        if unlimited and best and right and right.agents < best.agents:
            s = last  # downhill of the best, the top of a range rules out the most below it
        else:
            s = _next_level(first, last, ceiling / mu, right is None)
        solution = yield s, _guess(s, left, right), model
        answered = answer_rate(solution[0], s, mu, solution[3])
        point = Point(s, c1 * answered - c2 * s, answered, solution)
        better = best is None or (point.profit, -s) > (best.profit, -best.agents)
        if better and (unlimited or targets.met(solution[0], s, mu, model.patience, solution[1:])):
            best = point
        add_range(first, s - 1.0, left, point)
        add_range(s + 1.0, last, point, right)
    return best


def _survivors(
    model: Model, best: Point, first: float, last: float, answered: float
) -> tuple[float, float]:
    """The part of a range where the bound reaches the best profit so far."""
    c1, c2 = model.revenue_per_call, model.agent_cost
    margin = c1 * model.service_rate - c2
    if margin > 0:
        first = max(first, -((1e-6 - min(max(best.profit / margin, 0.0), last + 1)) // 1))
    if c2 > 0 and answered < math.inf:
        last = min(last, (min((c1 * answered - best.profit) / c2, last) + 1e-6) // 1)
    return first, last


def _next_level(first: float, last: float, full_load: float, open_ended: bool) -> float:
    """Where to look next. The choice affects the speed, never the answer."""
    middle = (first + last) // 2
    if not open_ended:
        return middle
    if full_load >= last:
        return last
    spread = math.sqrt(full_load)
    return max(first, min(middle, max(full_load + spread, 2 * first - full_load + spread) // 1))


def _guess(s: float, left: Point | None, right: Point | None) -> float:
    if left and right:
        share = (s - left.agents) / (right.agents - left.agents)
        return left.solution[0] + share * (right.solution[0] - left.solution[0])
    if right:
        return right.solution[0] * (1.0 + s / right.agents) / 2
    return left.solution[0] if left else 0.0


def _content(model: Model, targets: Targets, s: float, solution: Solution) -> bool:
    mu, patience = model.service_rate, model.patience
    return bool(targets.callers_content(solution[0], s, mu, patience, solution[1:]))


def _fewest_calls(model: Model, left: Point | None, right: Point) -> float:
    """A lower bound on λe between two solved levels. Only redials can make λe fall with s."""
    if left is None or left.answered == 0.0:
        return float(model.new_rate)
    unanswered = model.new_rate / (1.0 - redial_prob(model))  # λe with no agents
    rate = left.solution[0]
    falling = unanswered + (rate - unanswered) * right.answered / left.answered
    return float(max(min(rate, falling), model.new_rate))
