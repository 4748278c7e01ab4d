"""The arrival rate at which new and returning calls balance: equations (13) and (14)."""

import math
from typing import Any, NamedTuple

from .elementwise import Values, branch, maximum, minimum, where
from .probabilities import abandons, answer_rate, probabilities

_BALANCED = 1e-14  # relative to λnew
_RESOLUTION = 2e-15  # relative to λ


class Model(NamedTuple):
    """A call centre's parameters, already validated: floats, or arrays that broadcast."""

    new_rate: Values
    repeat_prob: Values
    acceptable_wait: Values
    service_rate: Values
    patience: Any  # the rate γ, or a frozen distribution
    revenue_per_call: Values = 0.0
    agent_cost: Values = 0.0
    late_repeat_prob: Values = 0.0
    redial_prob: Values = 0.0


def redial_prob(model: Model) -> Values:
    """The redial probability in effect: callers who never hang up never redial."""
    return where(abandons(model.patience), model.redial_prob, 0.0)


def departure_rate(model: Model, lam: Values, answered: Values, satisfied: Values) -> Values:
    """The rate at which callers leave for good. Equation (13) says that it equals λnew.

    In the paper it is λ(1 - θP_c). Split by outcome it is a sum of three flows that each grow
    with λ, which is why the equilibrium is unique.
    """
    return (
        (1.0 - model.repeat_prob) * answered
        + (model.repeat_prob - model.late_repeat_prob) * maximum(answered - satisfied, 0.0)
        + (1.0 - redial_prob(model)) * (lam - answered)
    )


def equilibrium(s: Values, guess: Values, *parameters: Any) -> Values:
    """λe, then the four probabilities at λe. Starts from ``guess`` unless that is 0."""
    model = Model(*parameters)
    new, theta, redial = model.new_rate, model.repeat_prob, redial_prob(model)
    capacity = s * model.service_rate
    most_return = maximum(theta, redial)
    high = minimum(
        (new + maximum(theta - redial, 0.0) * capacity) / (1.0 - redial),
        new / maximum(1.0 - most_return, 1e-150),
    )
    lam = minimum(maximum(where(guess > 0.0, guess, 0.9 * capacity), new), high)
    # With no calls nobody leaves, so the first secant step is one iteration of (14).
    bracket = new * (1 - 1e-12), high * (1 + 1e-12)
    return _refine(lam, 0.0, -new, math.inf, *bracket, s, *parameters)


def _refine(
    lam: Values,
    last: Values,
    last_excess: Values,
    longest_step: Values,
    low: Values,
    high: Values,
    s: Values,
    *parameters: Any,
) -> Values:
    """One secant step, or a bisection if that would leave the bracket or fail to converge."""
    model = Model(*parameters)
    mu = model.service_rate
    chances = probabilities(lam, s, mu, model.patience, model.acceptable_wait)
    answered = answer_rate(lam, s, mu, chances[2])
    excess = departure_rate(model, lam, answered, lam * chances[3]) - model.new_rate

    too_high = excess > 0.0
    low, high = where(too_high, low, lam), where(too_high, lam, high)
    rise = excess - last_excess
    sloped = rise != 0.0
    step = (last - lam) * (excess / where(sloped, rise, 1.0))
    trusted = sloped & (low < lam + step) & (lam + step < high) & (abs(step) < longest_step)
    following = where(trusted, lam + step, (low + high) / 2)
    done = (
        (abs(excess) <= _BALANCED * model.new_rate)
        | (sloped & (abs(step) <= _RESOLUTION * lam))
        | (high - low <= _RESOLUTION * lam)
    )
    state = following, lam, excess, abs(lam - last) / 2, low, high, s
    return branch(done, _result, _continue, lam, *chances, *state, *parameters)


def _result(*args: Any) -> Values:
    return args[:5]


def _continue(*args: Any) -> Values:
    return _refine(*args[5:])
