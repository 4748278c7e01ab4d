"""The library's error over its stated range, against the mpmath reference."""

from importlib.resources import files
from typing import Any

import numpy as np

from callstaff import erlang_a

RELATIVE, ABSOLUTE = 1e-9, 1e-14
PROBABILITIES = ("p_wait", "p_abandon", "p_satisfied")


def cases() -> Any:
    """The reference queues, as a record array."""
    with (files("callstaff.book") / "reference" / "range.csv").open(encoding="ascii") as file:
        return np.genfromtxt(file, delimiter=",", names=True)


def errors(rows: Any) -> Any:
    """Each queue's worst relative error, scaled so that the tolerance is ``RELATIVE``."""
    queue = erlang_a(*(rows[name] for name in rows.dtype.names[:5]))
    floor = ABSOLUTE / RELATIVE
    found = [
        abs(getattr(queue, name) - rows[name]) / (rows[name] + floor) for name in PROBABILITIES
    ]
    return np.max(found, axis=0)
