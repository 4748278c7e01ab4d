"""A notebook's parameters, checked, and the notice shown when they are not the paper's."""

import math
from collections.abc import Collection, Mapping
from dataclasses import replace
from itertools import dropwhile, takewhile
from typing import Any

from .. import CallCenter
from .._model.center import CHECKS
from .._parameters import NAMES, check_names, checked
from . import paper
from .display import num, say

_OTHER = (
    "**These are not the paper's parameters.** This page was run with {}. "
    "Its results are not compared with the paper's."
)
_IGNORED = (
    "**These are not the paper's parameters:** {}. **This page ignores them.** "
    "Nothing below is a check of your results."
)


def parameters(namespace: Mapping[str, Any], known: Collection[str]) -> dict[str, Any]:
    """The values of a notebook's parameters, given its ``globals()``.

    papermill only warns about a misspelt parameter, and defines it all the same. Globals keep the
    order in which they were defined, so a stray name is one that stands between the parameters
    cell and the first import. Call this in the cell that follows the parameters cell.
    """

    def is_data(name: str) -> bool:
        return not callable(namespace[name]) and not hasattr(namespace[name], "__spec__")

    public = (name for name in namespace if not name.startswith("_"))
    check_names(takewhile(is_data, dropwhile(lambda name: name not in known, public)), known)
    return {name: namespace[name] for name in known if name in namespace}


def same_center(one: CallCenter, other: CallCenter) -> bool:
    """Whether two centres are equal, allowing for a third typed with twelve digits."""
    pairs = ((getattr(one, name), getattr(other, name)) for name in CHECKS)
    return all(math.isclose(a, b, rel_tol=2e-12) for a, b in pairs)


def vary(center: CallCenter, **changes: Any) -> CallCenter:
    """A copy with some parameters changed. A lower θ takes ``late_repeat_prob`` down with it."""
    theta = changes.get("repeat_prob", center.repeat_prob)
    return replace(center, **{"late_repeat_prob": min(center.late_repeat_prob, theta)} | changes)


def without_repeats(center: CallCenter) -> CallCenter:
    """The centre as seen by a planner who believes that nobody calls again."""
    return replace(center, repeat_prob=0, late_repeat_prob=0, redial_prob=0)


class Page:
    """The parameters of one page. A ``fixed`` page checks them, but says that it ignores them.

    Attributes
    ----------
    center
        The call centre that they describe. It has a finite optimum.
    is_paper
        Whether that is the paper's centre, so that results may be compared with the paper's.
    unit
        The name of the time unit, for axes and prose.
    """

    def __init__(self, namespace: dict[str, Any], fixed: bool = False) -> None:
        values = checked(parameters(namespace, NAMES))
        namespace.update(values)  # papermill passes 1/3 and 1e-3 as text
        self.unit: str = values.pop("time_unit")
        self.center = CallCenter(**values)
        self.is_paper = same_center(self.center, paper.CENTER)
        for name in ("new_rate", "revenue_per_call", "agent_cost"):
            if values[name] == 0:
                raise ValueError(f"{name} must be more than 0: the book studies an optimum.")
        if self.center.repeat_prob == 1:
            raise ValueError(
                "repeat_prob must be below 1: at 1 profit may have no maximum, and the book "
                "studies an optimum. Figure 3 shows that case whatever you pass."
            )
        if not self.is_paper:
            shown = (name for name in CHECKS if values[name] or getattr(paper.CENTER, name))
            listed = ", ".join(f"`{name}` {num(values[name])}" for name in shown)
            notice = (_IGNORED if fixed else _OTHER).format(listed)
            say(f'<div class="notice">\n\n{notice}\n\n</div>')
