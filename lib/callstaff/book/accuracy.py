"""The library's error over its stated range, against the mpmath reference."""

from importlib.resources import files
from typing import Any

import numpy as np
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from .. import erlang_a
from . import style

RELATIVE, ABSOLUTE = 1e-9, 1e-14
PROBABILITIES = ("p_wait", "p_abandon", "p_satisfied")


def cases() -> Any:
    """The reference queues, as a record array."""
    with (files(__package__) / "reference" / "range.csv").open(encoding="ascii") as file:
        return np.genfromtxt(file, delimiter=",", names=True)


def errors(rows: Any) -> Any:
    """Each queue's worst relative error, scaled so that the tolerance is ``RELATIVE``."""
    queue = erlang_a(*(rows[name] for name in rows.dtype.names[:5]))
    floor = ABSOLUTE / RELATIVE
    found = [
        abs(getattr(queue, name) - rows[name]) / (rows[name] + floor) for name in PROBABILITIES
    ]
    return np.max(found, axis=0)


def error_map(rows: Any) -> Figure:
    """The worst error for each size of centre and each patience."""
    error = errors(rows)
    sizes = np.unique(rows["agents"])
    decade = np.log10(rows["patience_rate"] / rows["service_rate"]).round().astype(int)
    decades = np.unique(decade)
    worst = [[error[(rows["agents"] == s) & (decade == d)].max() for s in sizes] for d in decades]
    made, axes = style.figure(height=3.7)
    scale = LogNorm(1e-16, RELATIVE)
    image = axes.imshow(np.maximum(worst, 1e-16), origin="lower", norm=scale, aspect="auto")
    axes.set_xticks(range(len(sizes)), [f"{s:,.0f}" for s in sizes], rotation=40, ha="right")
    axes.set_yticks(range(len(decades)), [f"$10^{{{d}}}$" for d in decades])
    axes.set(xlabel="Agents $s$", ylabel=r"Patience rate over service rate, $\gamma/\mu$")
    axes.grid(False)
    made.colorbar(image, label="Worst relative error (top: the tolerance)")
    return made
