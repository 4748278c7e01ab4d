"""Random lengths of time: handle times, patience and return delays."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._model import validate

TAIL = 8.0  # a share e^-8 of exponential durations last longer than this many means


class Duration(NamedTuple):
    """Exponential with this mean (which may be 0 or infinite), unless ``law`` is set."""

    mean: float
    scale: float  # the mean of an exponential with as long a tail, if that is more than `mean`
    law: Any = None

    def draw(self, random: np.random.Generator, size: int) -> NDArray[np.float64]:
        if self.law is not None:
            return np.asarray(self.law.rvs(size=size, random_state=random), dtype=float)
        if self.mean in (0.0, math.inf):
            return np.full(size, self.mean)
        return random.exponential(self.mean, size)


def exponential(mean: float) -> Duration:
    return Duration(mean, mean)


def distributed(name: str, law: Any, *, finite_mean: bool = True) -> Duration:
    """The duration that a frozen scipy.stats distribution describes."""
    validate.distribution(name, law)
    with np.errstate(all="ignore"):  # SciPy divides by the variance, which may be 0
        mean, scale = float(law.mean()), float(law.ppf(1 - math.exp(-TAIL))) / TAIL
    if math.isfinite(mean):
        return Duration(mean, max(mean, scale), law)
    if finite_mean:
        raise ValueError(
            f"{name} has no finite mean, so the centre never settles. "
            "Pass a distribution with a lighter tail."
        )
    return Duration(math.inf, scale, law)
