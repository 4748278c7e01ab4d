"""Find the table in a source and collect the columns that matter."""

import csv
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice, repeat
from operator import itemgetter
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .columns import Column, Table, text_of
from .furniture import drop_furniture
from .headers import Names, candidates, words
from .options import ReadOptions, check_options
from .quantities import number
from .regular import regular_chunks
from .source import Cell, Reading, Source, check_rows, readings

_HEADER_SEARCH = 60  # rows
_CHUNK = 50_000  # rows held as Python objects at a time


@dataclass(frozen=True)
class Layout:
    """What a kind of file holds. ``presets`` maps a telltale header to that format's columns."""

    names: Names
    required: Sequence[str]
    max_rows: int
    unused: Sequence[str] = ()
    presets: Mapping[str, Mapping[str, str]] = field(default_factory=dict)


class _Header(NamedTuple):
    reading: Reading
    line: int
    cells: list[str]
    places: dict[str, list[int]]
    preset: str | None


def read_table(source: Source, layout: Layout, options: ReadOptions) -> Table:
    """Read the columns of ``layout``, without title, blank and total rows."""
    check_options(options)
    name = "the DataFrame" if isinstance(source, pd.DataFrame) else Path(source).name
    chosen = dict(options.get("column") or {})
    if unknown := sorted(set(chosen) - set(layout.names)):
        raise ValueError(f"--column: {unknown[0]!r} is not one of {', '.join(layout.names)}.")
    header = _find_header(readings(source, name, options, layout.max_rows), layout, chosen, name)
    places = _settle(header, layout, chosen, name)
    reading = header.reading
    table = Table(name, options, reading.separator, header.preset)
    table.notes.append(f"Read {name}: {reading.description}, header on line {header.line}.")

    # The first column is kept in any case: it is where total rows carry their label.
    places["label"] = next(i for i, cell in enumerate(header.cells) if cell)
    under = _first_row(header)
    clock = "time" if "time" in places else "start"
    rest = _rest_of_time(header.cells, under, places[clock]) if clock in places else {}
    wanted = sorted({*places.values(), *rest})
    try:
        columns = _collect(header, wanted, table, layout.max_rows)
    except csv.Error as error:
        raise ValueError(f"{name}: {error}. Look for a quotation mark left open.") from error
    table.columns = {role: columns[place] for role, place in places.items()}
    for place, joint in rest.items():
        table.columns[clock] = table.columns[clock].followed_by(columns[place], joint)
    drop_furniture(table, list(columns.values()))
    used = {at for role, at in places.items() if role != "label"} | set(rest)
    cells = enumerate(zip(header.cells, chain(under, repeat("")), strict=False))
    table.unused = {title: cell for at, (title, cell) in cells if title and at not in used}
    if table.unused:
        table.notes.append(f"Not used: {', '.join(repr(x[:40]) for x in list(table.unused)[:30])}.")
    del table.columns["label"]
    for role in {"date", "queue"} & set(table.columns) if options.get("fill_down") else ():
        table.columns[role] = table.columns[role].filled_down()
    for role, column in list(table.columns.items()):
        if role not in layout.required and column.blank.all():
            table.notes.append(f"Column {column.name!r} is empty and was not used.")
            del table.columns[role]
    return table


def _first_row(header: _Header) -> list[str]:
    try:
        rows = islice(header.reading.rows(), header.line, header.line + _HEADER_SEARCH)
        return next(([text_of(cell) for cell in row] for row in rows if any(row)), [])
    except csv.Error:  # reported when the rows are collected
        return []


def _rest_of_time(titles: list[str], under: list[str], at: int) -> dict[int, str]:
    """The columns that go on with a time, and what joins each: minutes, AM or PM, a range's end."""
    if titles[at + 1 : at + 3] == ["", ""] and under[at + 1 : at + 2] == ["-"]:
        return {at + 1: " ", at + 2: " "}
    joints = {"minute": ":", "am pm": " "}
    named = ((i, " ".join(words(title))) for i, title in enumerate(titles[at + 1 : at + 3], at + 1))
    return {i: joints[name] for i, name in named if name in joints}


def _find_header(
    ways: list[Reading], layout: Layout, chosen: Mapping[str, str], name: str
) -> _Header:
    def merit(header: _Header) -> tuple[int, int, int]:
        needed = sum(role in header.places for role in layout.required)
        named = sum(bool(cell) and not cell[0].isdigit() for cell in header.cells)
        return needed, len(header.places), named

    best = [max(rows, key=merit) for way in ways if (rows := list(_heads(way, layout, chosen)))]
    if not best:
        raise ValueError(f"{name} holds no table with a header row. Export it again.")
    # On a sheet of totals, a row such as "Calls, 1100" names a column but is no header.
    tables = [h for h in best if merit(h)[0] == len(layout.required)]
    tables = [h for h in tables if not any(number(cell) >= 0 for cell in h.cells)] or tables
    sheets = [h.reading.sheet for h in tables]
    if len(sheets) > 1 and sheets[0] is not None:
        raise ValueError(f"{name} has data on several sheets, {sheets}. Choose with --sheet NAME.")
    return max(best if not sheets or sheets[0] is None else tables, key=merit)


def _heads(reading: Reading, layout: Layout, chosen: Mapping[str, str]) -> Iterator[_Header]:
    """Each of the first rows, seen as if it were the header, unless it is plainly data."""
    try:
        for line, row in enumerate(islice(reading.rows(), _HEADER_SEARCH), start=1):
            cells = [text_of(cell) for cell in row]
            numbers = sum(cell[:1].isdigit() for cell in cells)
            if not any(cells) or (line > 1 and 2 * numbers > sum(map(bool, cells))):
                continue
            lowered = [cell.casefold() for cell in cells]
            preset = next((sign for sign in layout.presets if sign in lowered), None)
            fixed = {**(layout.presets[preset] if preset else {}), **chosen}
            yield _Header(reading, line, cells, candidates(cells, layout.names, fixed), preset)
    except csv.Error:  # the wrong separator can leave a quotation mark open
        return


def _settle(
    header: _Header, layout: Layout, chosen: Mapping[str, str], name: str
) -> dict[str, int]:
    """One column for each role, or a message saying why there is none."""
    listing = ", ".join(repr(cell[:40]) for cell in header.cells[:30] if cell)
    for role, wanted in chosen.items():
        if role not in header.places and wanted.casefold() != "none":
            raise ValueError(f"{name} has no column {wanted!r}. Its columns are {listing}.")
    for role in layout.required:
        if role not in header.places:
            raise ValueError(
                f"{name}: no column is recognised as {role} among {listing}. "
                f"Name it with --column {role}=HEADER, or add a header row if there is none."
            )
    used = {role: at for role, at in header.places.items() if role not in layout.unused}
    for role, (first, *others) in used.items():
        if others:
            one, other = header.cells[first], header.cells[others[0]]
            choice = f"#{first + 1}" if one.casefold() == other.casefold() else one
            raise ValueError(
                f"{name}: both {one!r} and {other!r} could be the {role} column. "
                f'Choose one, as in --column "{role}={choice}".'
            )
    return {role: at[0] for role, at in used.items()}


def _collect(header: _Header, places: list[int], table: Table, max_rows: int) -> dict[int, Column]:
    """Read the rows under the header, keeping each column as codes into its distinct cells."""
    text, width = header.reading.text, len(header.cells)
    chunks = regular_chunks(*text, header.line, width, places) if text else None
    parts: list[list[tuple[NDArray[np.intp], NDArray[np.object_]]]] = [[] for _ in places]
    count = 0
    for chunk in chunks or _chunks(header, places, table):
        count += len(chunk[0])
        check_rows(count, table.name, max_rows)
        for part, values in zip(parts, chunk, strict=True):
            part.append(pd.factorize(values))
    if not count:
        raise ValueError(f"{table.name} has a header but no rows. Export it again.")
    table.lines = np.arange(count) + header.line + 1
    return {i: Column.join(header.cells[i], part) for i, part in zip(places, parts, strict=True)}


def _chunks(
    header: _Header, places: list[int], table: Table
) -> Iterator[list[NDArray[np.object_]]]:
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
