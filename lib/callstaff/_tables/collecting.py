"""Collect some columns of the rows under a header."""

import csv
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .columns import Column, Table, text_of
from .regular import regular_chunks
from .source import Cell, Reading

_CHUNK = 50_000  # rows held as Python objects at a time


class Header(NamedTuple):
    """A row seen as the header, with the columns that could play each role."""

    reading: Reading
    line: int
    cells: list[str]
    places: dict[str, list[int]]
    preset: str | None


def collect(header: Header, table: Table, places: list[int]) -> dict[int, Column]:
    """Read the rows under the header, keeping each column as codes into its distinct cells."""
    text, width = header.reading.text, len(header.cells)
    chunks = regular_chunks(*text, header.line, width, places) if text else None
    parts: list[list[tuple[NDArray[np.intp], NDArray[np.object_]]]] = [[] for _ in places]
    count = 0
    try:
        for chunk in chunks or _chunks(header, places, table):
            count += len(chunk[0])
            for part, values in zip(parts, chunk, strict=True):
                part.append(pd.factorize(values))
    except csv.Error as error:
        raise ValueError(f"{table.name}: {error}. Look for a quotation mark left open.") from error
    if not count:
        raise ValueError(f"{table.name} has a header but no rows. Export it again.")
    return {i: Column.join(header.cells[i], part) for i, part in zip(places, parts, strict=True)}


def _chunks(header: Header, places: list[int], table: Table) -> Iterator[list[NDArray[np.object_]]]:
    """The cells of some columns, in chunks of rows, whatever shape the rows have."""
    width = len(header.cells)
    evener = _Evener(table, width)
    # Given one index, itemgetter would return a bare cell.
    pick: Callable[[Sequence[Cell]], Any] = (
        itemgetter(*places) if places[1:] else itemgetter(slice(places[0], places[0] + 1))
    )
    rows = enumerate(islice(header.reading.rows(), header.line, None), start=header.line + 1)
    picked = chain.from_iterable(
        pick(row if len(row) == width else evener.even(row, line)) for line, row in rows
    )
    while len(chunk := np.fromiter(islice(picked, _CHUNK * len(places)), dtype=object)):
        yield list(chunk.reshape(-1, len(places)).T)
    evener.report()


@dataclass
class _Evener:
    """Deals with rows that have more or fewer cells than the header."""

    table: Table
    width: int
    repaired: list[int] = field(default_factory=list)
    short: list[int] = field(default_factory=list)
    long: list[int] = field(default_factory=list)

    def even(self, row: Sequence[Cell], line: int) -> Sequence[Cell]:
        separator = self.table.separator
        if separator == "\t" and len(row) < self.width:
            split = [part for cell in row for part in re.split(" {2,}", str(cell).strip())]
            if len(split) == self.width:
                self.repaired.append(line)
                return split
        if separator and any(map(text_of, row[self.width :])):
            if not self.table.options.get("skip_bad_rows"):
                raise ValueError(
                    f"{self.table.name}, line {line}: {len(row)} cells under a header of "
                    f"{self.width}. Put quotes around values that contain {separator!r}, or "
                    "leave such rows out with --skip-bad-rows."
                )
            self.long.append(line)
            row = []
        elif separator and 1 < len(row) < self.width:
            self.short.append(line)
        return [*row, *[""] * (self.width - len(row))]

    def report(self) -> None:
        self.table.mention("Repaired spaces in place of a tab", self.repaired)
        self.table.mention("Warning: too few cells, so the last were taken as blank", self.short)
        self.table.mention("Warning: left out for having too many cells", self.long)
