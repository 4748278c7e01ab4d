"""The callers of one replication, drawn without regard to how they will be treated.

Each caller arrives with the calls that they would make if they always came back. So runs with one
seed meet the same callers at any staffing or delay, and differences between them are precise.
"""

from collections.abc import Iterator
from itertools import chain, pairwise, repeat
from struct import Struct
from typing import NamedTuple

import numpy as np

from .durations import Duration

Caller = Iterator[tuple[float, ...]]
"""For each call: its handle time, patience, return delay, and the draw that decides a return."""

_CALL = Struct("4d")
_BLOCK = 4096  # calls drawn at a time
_DEPTH = 32  # the most drawn ahead for a caller; one who outlasts them takes a spare caller's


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


def callers(behaviour: Behaviour, random: np.random.Generator) -> Iterator[Caller]:
    """Independent callers, without end."""
    return chain.from_iterable(map(_block, repeat(behaviour), repeat(random.spawn(4))))


def _block(behaviour: Behaviour, streams: list[np.random.Generator]) -> Iterator[Caller]:
    laws = behaviour.service, behaviour.patience, behaviour.delay
    luck = streams[0].random(_BLOCK)
    times = [law.draw(own, _BLOCK) for law, own in zip(laws, streams[1:], strict=True)]
    is_last = luck >= behaviour.most_return
    is_last[_DEPTH - 1 :: _DEPTH] = True
    # Packed as bytes, calls take little memory, and no time unless they are made.
    packed = np.column_stack([*times, luck]).tobytes()
    ends = (_CALL.size * (np.flatnonzero(is_last) + 1)).tolist()
    return (_CALL.iter_unpack(packed[start:end]) for start, end in pairwise([0, *ends]))
