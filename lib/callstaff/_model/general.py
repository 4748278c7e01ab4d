"""The building blocks for any patience distribution, equations (4) and (5), by quadrature."""

import math
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial, chebyshev, legendre

from .blocks import epsilon_above_capacity, epsilon_below_capacity
from .elementwise import Values

_DEGREE = 8
_FIT_NODES = (1 + chebyshev.chebpts2(_DEGREE + 1)) / 2  # with both ends, so that no jump hides
_MAX_PANELS = 100_000
_NODES, _WEIGHTS = legendre.leggauss(12)
_NEGLIGIBLE = 60.0  # a panel this far below the peak of the exponent adds nothing
_SMOOTH = 4.0  # the most that the exponent may change across one panel


class _Survival:
    """Ḡ, equation (4), as a piecewise polynomial, and its integral H. Time is in ``unit``s."""

    def __init__(self, patience: Any) -> None:
        from scipy.interpolate import PPoly  # slow to import, and most callers never need it

        self.unit = float(patience.median()) or 1.0
        edges = 2.0 ** np.arange(-8, 121)
        with np.errstate(all="ignore"):
            alive = np.count_nonzero(patience.sf(edges * self.unit) > 1e-15)
        edges = np.append(0.0, edges[: alive + 1])
        left, width, series = self._fit(patience, edges[:-1], np.diff(edges))
        to_powers = np.zeros((_DEGREE + 1, _DEGREE + 1))
        for k in range(_DEGREE + 1):
            to_powers[: k + 1, k] = Chebyshev.basis(k, domain=[0, 1]).convert(kind=Polynomial).coef
        powers = to_powers @ series / width ** np.arange(_DEGREE + 1)[:, None]
        self.edges = np.append(left, edges[-1])
        nobody_left = np.zeros((_DEGREE + 1, 1))
        self.g_bar = PPoly(np.hstack([powers[::-1], nobody_left]), [*self.edges, 2 * edges[-1]])
        self.h = self.g_bar.antiderivative()

    def _fit(self, patience: Any, left: Values, width: Values) -> tuple[Values, Values, Values]:
        """Halve each panel until a polynomial fits it, or it is too narrow to matter."""
        done = []
        while left.size:
            if left.size > _MAX_PANELS:
                raise ValueError(
                    "patience has a survival function too rough to integrate. "
                    "Pass a smoother distribution."
                )
            values = patience.sf((left + width * _FIT_NODES[:, None]) * self.unit)
            series = chebyshev.chebfit(2 * _FIT_NODES - 1, values, _DEGREE)
            error = np.abs(series[-2:]).sum(axis=0)
            good = (error < 1e-13) | (error * width < 1e-15 * np.maximum(left, 1.0))
            done.append(np.vstack([left, width, series])[:, good])
            left, width = left[~good], width[~good] / 2
            left, width = np.append(left, left + width), np.append(width, width)
        panels = np.hstack(done)
        panels = panels[:, np.argsort(panels[0])]
        return panels[0], panels[1], panels[2:]


_survival = lru_cache(maxsize=32)(_Survival)


def _panels(law: _Survival, lam: float, capacity: float, tau: float) -> tuple[Values, Values]:
    """Left ends and widths of panels that resolve the integrand of J, which is log-concave."""
    end = law.edges[-1] * (1 + 1e-9) + _NEGLIGIBLE / capacity
    edges = np.unique([*law.edges, end, min(tau, end)])
    left, right = edges[:-1], edges[1:]
    while True:
        ends, width = np.stack([left, right]), right - left
        height = lam * law.h(ends) - capacity * ends
        slope = lam * law.g_bar(ends) - capacity
        under_tangents = np.minimum(
            height[0] + np.maximum(slope[0], 0) * width, height[1] - np.minimum(slope[1], 0) * width
        )
        keep = under_tangents > height.max() - _NEGLIGIBLE
        split = keep & (np.abs(slope).max(axis=0) * width > _SMOOTH) & (width > 1e-14 * right)
        if not split.any():
            return left[keep], width[keep]
        middle, whole = (left + right)[split] / 2, keep & ~split
        left = np.concatenate([left[whole], left[split], middle])
        right = np.concatenate([right[whole], middle, right[split]])


def _integrals(lam: float, s: float, mu: float, patience: Any, tau: float) -> tuple[float, ...]:
    law = _survival(patience)
    rate, capacity, limit = lam * law.unit, s * mu * law.unit, tau / law.unit
    left, width = _panels(law, rate, capacity, limit)
    x = (left[:, None] + width[:, None] * (1 + _NODES) / 2).ravel()
    h, g_bar = law.h(x), np.clip(law.g_bar(x), 0.0, 1.0)
    exponent = rate * h - capacity * x
    if lam / mu <= s:
        peak = 0.0
        epsilon, scale = epsilon_below_capacity(s, lam / mu)
    else:
        peak = max(float(exponent.max()), 0.0)
        epsilon, scale = epsilon_above_capacity(s, lam / mu) * math.exp(-peak), 1.0
    v = scale * rate * np.exp(exponent - peak) * np.outer(width / 2, _WEIGHTS).ravel()  # (8)
    answered = v * g_bar
    sums = (
        v.sum(),
        v @ patience.cdf(x * law.unit),
        answered.sum(),
        answered[x < limit].sum(),  # (11)
        v @ h * law.unit,
        answered @ x * law.unit,
    )
    return epsilon, *map(float, sums)


def integrals(lam: Values, s: Values, mu: Values, patience: Any, tau: Values) -> tuple[Values, ...]:
    """The five blocks of :mod:`.blocks`, then E[W] and E[V; V < T] on the same scale."""
    if type(lam) is float:
        return _integrals(lam, s, mu, patience, tau)
    queues = np.column_stack([lam, s, mu, tau]).tolist()
    rows = [_integrals(rate, n, speed, patience, limit) for rate, n, speed, limit in queues]
    return tuple(np.array(rows).T)
