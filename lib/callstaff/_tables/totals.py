"""A column that adds up others shows what each of them includes."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from .arithmetic import Quantity
from .clues import Heading
from .columns import Mask
from .measures import Measures

_ROUNDING = {"count": 0, "duration": 2}  # calls, and seconds
_NEARLY_ALL = 0.9
_MOST_COLUMNS = 200  # that are tried as a total


def of(
    measures: Measures,
    quantity: Quantity,
    terms: Sequence[str],
    rows: Mask,
    optional: Sequence[str] = (),
) -> Heading | None:
    """The column that in some rows is the sum of the terms, with any of the optional ones."""
    table, rounding = measures.table, _ROUNDING[quantity]
    if not rows.any():
        return None
    used = {x for text in (*terms, *optional) for x in table.used_by(text)}
    others = [x for x in table.headings.values() if x.kind in (quantity, "number") and x.sample]
    others = [x for x in others if x not in used and x.place not in table.places.values()]
    table.fetch(x.place for x in others[:_MOST_COLUMNS])
    values = {x: np.nan_to_num(measures.peek(x, quantity)[rows]) for x in (*terms, *optional)}
    sums = [
        sum(values[x] for x in (*terms, *more))
        for size in range(len(optional) + 1)
        for more in combinations(optional, size)
    ]
    for heading in others[:_MOST_COLUMNS]:
        total = measures.peek(heading.label, quantity)[rows]
        if any((np.abs(total - x) <= rounding).mean() > _NEARLY_ALL for x in sums):
            return heading
    return None
