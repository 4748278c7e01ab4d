"""Recognise the heading of a grid: a row of days or of times, with numbers under it."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from . import dates
from .clocks import split_moment, time_of_day
from .columns import is_blank, text_of
from .furniture import TOTAL
from .headers import INTERVAL_NAMES, candidates
from .source import UNSAVED, Cell
from .times import looks_dated

NUMBER = re.compile(r"[\d.,' ]+")
_NUMBERED = re.compile(r"(HE|H|Hour|Day|) ?(\d\d?|[2-6]\d{4})")  # or a spreadsheet's serial date
_BARE_TIME = re.compile(r"(\d\d?)\.?(\d\d)")  # 0930 or 9.30
_FIRST_LABELS = 30  # columns, among which a heading shows itself
_PAIRS = [
    re.compile(r"(?P<day>[^ _]+)[ _]+(?P<measure>.+)"),
    re.compile(r"(?P<measure>.+)[ _](?P<day>[^ _]+)"),
]
_YEAR = re.compile(r"20[0-4]\d")


class Axis(NamedTuple):
    """The heading of a grid."""

    kind: str  # such as 'date', 'day', 'time' or 'hour'; it heads the column that the labels become
    labels: dict[int, str]  # by column
    cells: list[str]  # the whole row
    depth: int = 1  # rows
    measures: Sequence[str] = ()  # a second row, as with Calls and AHT under each day

    @property
    def edge(self) -> int:
        """The first column of values."""
        return min(self.labels)


def cell_at(row: Sequence[Cell], place: int) -> str:
    """A cell's text, or a blank past the end of the row."""
    return text_of(row[place]) if place < len(row) else ""


def is_time(text: str) -> bool:
    """Whether a text is a time of day or a range of them, and no mere number."""
    if hours := re.fullmatch(r"(\d\d?) ?- ?(\d\d?)", text):  # 17-03 is a date
        return int(hours[2]) - int(hours[1]) == 1
    return not NUMBER.fullmatch(text) and time_of_day(re.sub("^24:", "0:", text)) >= 0


def is_day(text: str) -> bool:
    """Whether a text is a date, with or without its year, or a weekday."""
    return _is_date(text) or bool(dates.weekdays([text]))


def _is_date(text: str) -> bool:
    if re.fullmatch(r"\d*([.,]\d*)?", text):
        return bool(re.fullmatch(r"20\d{6}", text)) and dates.date(text, "year") > 0
    return looks_dated(text) or looks_dated(dates.with_year(split_moment(text)[0], dates.LEAP_YEAR))


def heading(rows: Sequence[Sequence[Cell]]) -> Axis | None:
    """The heading that starts in the first of some rows, if it is one."""
    if len(rows) < 2 or not _one_row([text_of(cell) for cell in rows[0][:_FIRST_LABELS]]):
        return None
    texts = [[text_of(cell) for cell in row] for row in rows]
    if not (axis := _one_row(texts[0])):
        return None
    others = (text for at, text in enumerate(axis.cells) if at not in axis.labels)
    if any(NUMBER.fullmatch(x) and not (_is_date(x) or _YEAR.fullmatch(x)) for x in others):
        return None  # a row of an ordinary table, with its number of calls
    axis = _with_second_row(axis, texts[1])
    body = texts[axis.depth :]
    if axis.kind == "number":  # any run of counts looks like this, so the side must tell
        side = [text for row in body[:2] for text in row[: axis.edge]]
        if any(map(is_time, side)):
            return axis._replace(kind="day")
        return axis._replace(kind="hour") if any(map(is_day, side)) else None
    under = ([x for at in axis.labels if not is_blank(x := cell_at(row, at))] for row in body)
    values = next(filter(None, under), [])
    # Under times, durations may just be the next row of an ordinary file.
    durations = axis.kind != "time" and all(re.fullmatch(r"\d*:[\d:.]+", x) for x in values)
    numbers = UNSAVED in values or any(map(NUMBER.fullmatch, values))
    return axis if values and (durations or numbers) else None


def _one_row(cells: list[str]) -> Axis | None:
    texts = {at: text for at, text in enumerate(cells) if at and text}
    if len(texts) < 2:
        return None
    if paired := _days_with_measures(texts, cells):
        return paired
    for kind, test in (("time", is_time), ("date", _is_date)):
        if len(labels := {at: text for at, text in texts.items() if test(text)}) > 1:
            return Axis(kind, labels, cells)
    if any(_is_date(text) or is_time(text) for text in cells[:3]) or is_day(cells[0]):
        texts = {at: text for at, text in texts.items() if text[0].isalpha()}  # numbers are data
    numbered = {at: found for at, text in texts.items() if (found := _NUMBERED.fullmatch(text))}
    counts = [int(found[2]) for found in numbered.values()]
    if len(counts) > 2 and all(b - a == 1 for a, b in pairwise(counts)):
        ending = all(found[1] == "HE" for found in numbered.values())
        labels = {at: found[2] for at, found in numbered.items()}
        return Axis("hour ending" if ending else "number", labels, cells)
    bare = {at: f"{x[1]}:{x[2]}" for at, text in texts.items() if (x := _BARE_TIME.fullmatch(text))}
    steps = {time_of_day(b) - time_of_day(a) for a, b in pairwise(bare.values())}
    if len(bare) > 2 and steps in ({900}, {1800}, {3600}):
        return Axis("time", bare, cells)
    words = [at for at, text in texts.items() if text[0].isalpha() and not TOTAL.fullmatch(text)]
    for skipped in range(min(4, len(words) - 1)):  # the headings of the side, such as Queue
        if days := dates.weekdays([texts[at] for at in words[skipped:]]):
            named = zip(words[skipped:], days, strict=True)
            return Axis("day", {at: texts[at] for at, day in named if day is not None}, cells)
    return None


def _days_with_measures(texts: dict[int, str], cells: list[str]) -> Axis | None:
    """A heading such as Mon Calls, Mon AHT, Tue Calls, with the day first or last."""
    for pattern in _PAIRS:
        pairs = {at: found for at, text in texts.items() if (found := pattern.fullmatch(text))}
        named = {found["measure"] for found in pairs.values()}
        if len(named) == len(pairs) or "calls" not in candidates(list(named), INTERVAL_NAMES, {}):
            continue
        days = {at: x["day"] for at, x in pairs.items() if is_day(x["day"])}
        if len(set(days.values())) > 1:
            measures = [pairs[at]["measure"] if at in days else "" for at in range(len(cells))]
            kind = "date" if all(map(_is_date, days.values())) else "day"
            return Axis(kind, days, cells, 1, measures)
    return None


def _with_second_row(axis: Axis, below: list[str]) -> Axis:
    """Take in a row of dates under weekdays or the reverse, or of measures under each label."""
    under = [cell_at(below, at) for at in axis.labels]
    if any(is_blank(text) or NUMBER.fullmatch(text) for text in under if not _is_date(text)):
        return axis
    cells = [
        (cell_at(below, at) if at < axis.edge else "") or cell_at(axis.cells, at)
        for at in range(max(len(axis.cells), len(below)))
    ]
    second = _one_row(below)
    if second and {axis.kind, second.kind} == {"day", "date"}:
        return (second if axis.kind == "day" else axis)._replace(cells=cells, depth=2)
    if len(set(under)) == len(under) or not all(text[0].isalpha() for text in under):
        return axis
    labels: dict[int, str] = {}
    for at in range(axis.edge, len(below)):  # a merged cell has its text in its first column
        if at in axis.labels or (at - 1 in labels and below[at] and not cells[at]):
            labels[at] = axis.labels.get(at) or labels[at - 1]
    return Axis(axis.kind, labels, cells, 2, below)
