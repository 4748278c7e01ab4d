"""The callers of one replication, drawn without regard to how they will be treated.

Each caller arrives with the calls that they would make if they always came back. So runs with one
seed meet the same callers at any staffing or delay, and differences between them are precise.
"""

from collections.abc import Iterator
from itertools import chain, repeat
from typing import Any, NamedTuple

import numpy as np

from .durations import Duration

Call = tuple[float, float, float, float, Any]
"""Handle time, patience, a uniform draw that decides a return, its delay, and the next call."""

_BLOCK = 4096  # calls drawn at a time, roughly
_DEPTH = 20  # calls drawn ahead for one caller; a caller who outlasts them is given spare ones


class Behaviour(NamedTuple):
    """All that the simulation knows about callers."""

    new_rate: float
    service: Duration
    patience: Duration
    delay: Duration
    acceptable_wait: float
    repeat_prob: float
    late_repeat_prob: float
    redial_prob: float

    @property
    def most_return(self) -> float:
        """The highest chance of a return, whatever happens to a call."""
        return max(self.repeat_prob, self.redial_prob)


def arrival_times(rate: float, random: np.random.Generator) -> Iterator[float]:
    """The times of a Poisson stream, without end."""

    def blocks() -> Iterator[list[float]]:
        times = [0.0]
        while True:
            times = (times[-1] + random.exponential(1 / rate, _BLOCK).cumsum()).tolist()
            yield times

    return chain.from_iterable(blocks())


def first_calls(behaviour: Behaviour, random: np.random.Generator) -> Iterator[Call]:
    """Each caller's first call, linked to their later ones, without end."""
    return chain.from_iterable(map(_block, repeat(behaviour), repeat(random.spawn(4))))


def _block(behaviour: Behaviour, streams: list[np.random.Generator]) -> list[Call]:
    most_return = behaviour.most_return
    rounds = [streams[0].random(round(_BLOCK * max(1 - most_return, 1 / _DEPTH)))]
    while len(rounds) < _DEPTH and (left := np.count_nonzero(rounds[-1] < most_return)):
        rounds.append(streams[0].random(left))
    laws = behaviour.service, behaviour.patience, behaviour.delay
    total = sum(map(len, rounds))
    draws = np.array([law.draw(own, total) for law, own in zip(laws, streams[1:], strict=True)])

    calls: list[Call] = []
    for coins in reversed(rounds):  # last calls first, so that each can be linked to the next
        service, patience, delay = draws[:, total - len(coins) : total].tolist()
        total -= len(coins)
        later, luck = iter(calls), coins.tolist()
        following = [next(later, None) if coin < most_return else None for coin in luck]
        calls = list(zip(service, patience, luck, delay, following, strict=True))
    return calls
