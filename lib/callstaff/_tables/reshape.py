"""Turn other layouts into a row for each interval or call, before the header is read."""

import csv
from collections.abc import Mapping
from itertools import islice

from . import events, grids
from .columns import text_of
from .headers import Names
from .source import Reading

_SEARCH = 60  # rows


def reshaped(
    ways: list[Reading], names: Names, chosen: Mapping[str, str], name: str, max_rows: int
) -> list[Reading]:
    """The readings of a source, with a grid or a log of events made into an ordinary table."""
    result = []
    for way in ways:
        try:
            head = [[text_of(cell) for cell in row] for row in islice(way.rows(), _SEARCH)]
            if "calls" in names:
                new = grids.unfolded(way, head, chosen, name, max_rows)
            else:
                new = events.as_calls(way, head, name)
        except csv.Error:  # the wrong separator, or a fault that is reported with the rows
            new = None
        if new and new.sheet is None:
            return [new]
        result.append(new or way)
    return result
