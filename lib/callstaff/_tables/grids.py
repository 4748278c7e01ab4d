"""Turn a grid, with days across and times down or the reverse, into a row for each interval."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from . import dates
from .clocks import split_moment, time_of_day
from .columns import is_blank, text_of
from .furniture import TOTAL
from .headers import Names, candidates
from .source import Cell, Reading, check_rows
from .times import looks_dated

_COUNTS = {"calls", "abandoned"}
_MEASURES = {*_COUNTS, "handle_time", "service_level"}
_WHEN = {"start", "date", "time"}
_NUMBER = re.compile(r"[\d.,' ]+")


class _Axis(NamedTuple):
    """The heading of a grid."""

    title: str  # for the column that its labels become
    labels: dict[int, str]  # by column
    measures: dict[int, str]  # from a second row, as with Calls and AHT under each day
    cells: list[str]
    depth: int  # rows


def unfolded(
    reading: Reading,
    head: list[list[str]],
    names: Names,
    chosen: Mapping[str, str],
    name: str,
    max_rows: int,
) -> Reading | None:
    """The intervals of a grid, or None if the first rows are not those of one."""
    if max(map(len, head), default=0) < 3 or any(_is_header(row, names, chosen) for row in head):
        return None
    found = ((at, _axis(head[at : at + 2], names)) for at in range(len(head)))
    top, axis = next(((at, x) for at, x in found if x and _has_body(head[at:], x)), (0, None))
    if axis is None:
        return None
    body = head[top + axis.depth :]
    sides = _sides(axis, body, names)
    # A column may say what each row holds: Calls, then AHT.
    valued = [row for row in body if any(_NUMBER.fullmatch(_at(row, at)) for at in axis.labels)]
    kinds = [at for at in sides if any(_role(_at(row, at), names) == "calls" for row in valued)]
    sides = {
        at: x for at, x in sides.items() if not kinds or (at < min(axis.labels) and at != kinds[0])
    }

    rows: dict[tuple[object, ...], tuple[int, dict[str, Cell]]] = {}
    seen: Counter[tuple[object, ...]] = Counter()
    blocks: dict[tuple[object, ...], int] = {}
    above = dict.fromkeys(sides, "")
    for line, row, block, heading, said in _body(reading, top, axis, names):
        above = {at: _at(row, at) or (above[at] if kinds else "") for at in sides}
        for at, label in heading.labels.items():
            measure = heading.measures.get(at) or (_at(row, kinds[0]) if kinds else said)
            where = (*(x for i, x in above.items() if i < min(axis.labels)), label)
            if blocks.setdefault((where, measure), block) != block:
                raise ValueError(
                    f"{name}, line {line}: a second grid has the same days and times. Keep one, "
                    "or put what each holds, such as Calls or AHT, in the row above it."
                )
            seen[where, measure] += 1
            cells = rows.setdefault((where, seen[where, measure]), (line, {}))[1]
            cells |= {sides[i]: above[i] for i in sides} | {axis.title: label}
            cells[measure] = row[at] if at < len(row) else ""
        check_rows(len(rows), name, max_rows)

    titles = list(dict.fromkeys(title for _, cells in rows.values() for title in cells))
    held = titles[len(set(sides.values()) | {axis.title}) :]
    filled = [x for x in rows.values() if not all(is_blank(x[1].get(m, "")) for m in held)]
    table = [*[[]] * top, titles, *([x.get(title, "") for title in titles] for _, x in filled)]
    notes = [f"The cells of the grid are taken as {' and '.join(map(repr, held[:6]))}."]
    if empty := len(rows) - len(filled):
        notes.append(f"Warning: blank cells of the grid are left unplanned ({empty:,} in all).")
    notes += _left_out(axis, {*sides, *kinds}, names)
    return Reading(
        f"{reading.description}, a grid with a column for each {axis.title}",
        table.__iter__,
        reading.separator,
        reading.sheet,
        lines=[*range(1, top + 2), *(line for line, _ in filled)],
        notes=tuple(notes),
    )


def _at(row: Sequence[Cell], place: int) -> str:
    return text_of(row[place]) if place < len(row) else ""


def _role(title: str, names: Names) -> str | None:
    return next(iter(candidates([title], names, {})), None) if title[:1].isalpha() else None


def _is_header(row: list[str], names: Names, chosen: Mapping[str, str]) -> bool:
    """Whether a row heads an ordinary table. That of a grid may have a column of total calls."""
    if any(cell[:1].isdigit() for cell in row) and "calls" not in chosen:
        return False
    found = candidates(row, names, chosen)
    calls = [row[at] for at in found.get("calls", [])]
    if "calls" in chosen:
        return len(calls) == 1 and sum(map(bool, row)) > 1 and not any(map(_NUMBER.fullmatch, row))
    return len(calls) == 1 and not TOTAL.fullmatch(calls[0]) and bool(_WHEN & set(found))


def _is_time(text: str) -> bool:
    if hours := re.fullmatch(r"(\d\d?) ?- ?(\d\d?)", text):  # 17-03 is a date
        return int(hours[2]) - int(hours[1]) == 1
    return not _NUMBER.fullmatch(text) and time_of_day(re.sub("^24:", "0:", text)) >= 0


def _is_date(text: str) -> bool:
    if re.fullmatch(r"\d*([.,]\d*)?", text):
        return bool(re.fullmatch(r"20\d{6}", text)) and dates.date(text, "year") > 0
    return looks_dated(text) or looks_dated(dates.with_year(split_moment(text)[0], 2004))


def _labels(cells: list[str]) -> tuple[str, dict[int, str]] | None:
    """What a row's cells after the first are, if at least two are times or days, and which."""
    texts = {at: text for at, text in enumerate(cells) if at and text}
    for title, test in (("time", _is_time), ("date", _is_date)):
        if len(labels := {at: text for at, text in texts.items() if test(text)}) > 1:
            return title, labels
    hours = {at: text for at, text in texts.items() if re.fullmatch("[0-2]?[0-9]", text)}
    if len(hours) > 2 and all(int(b) - int(a) == 1 for a, b in pairwise(hours.values())):
        return None if _is_day(cells[0]) or _is_time(cells[0]) else ("hour", hours)
    words = [at for at, text in texts.items() if text[0].isalpha() and not TOTAL.fullmatch(text)]
    for skipped in range(min(3, len(words) - 1)):  # the headings of the side, such as Queue
        if days := dates.weekdays([texts[at] for at in words[skipped:]]):
            named = zip(words[skipped:], days, strict=True)
            labels = {at: texts[at] for at, day in named if day is not None}
            return ("day", labels) if len(labels) > 1 else None
    return None


def _is_day(text: str) -> bool:
    return _is_date(text) or bool(dates.weekdays([text]))


def _axis(rows: list[list[str]], names: Names) -> _Axis | None:
    """The heading that starts in the first of two rows, if it is one."""
    cells, below = rows[0], rows[1] if rows[1:] else []
    if not (found := _labels(cells)):
        return None
    title, labels = found
    under = [_at(below, at) for at in labels]
    if not all(under) or any(_NUMBER.fullmatch(text) or ":" in text for text in under):
        return _Axis(title, labels, {}, cells, 1)
    width = max(len(cells), len(below))
    merged = [
        _at(cells, at) if at >= min(labels) else _at(below, at) or cells[at] for at in range(width)
    ]
    if second := _labels(below):  # weekdays over dates, or the reverse
        return _Axis(*(second if title == "day" else found), {}, merged, 2)
    if len(set(under)) == len(under) or not any(_role(x, names) in _MEASURES for x in below):
        return _Axis(title, labels, {}, cells, 1)
    for at in range(min(labels), width):  # a merged cell has its text in the first column
        if at - 1 in labels and not merged[at] and _at(below, at):
            labels[at] = labels[at - 1]
    return _Axis(
        title, dict(sorted(labels.items())), {at: _at(below, at) for at in labels}, merged, 2
    )


def _has_body(rows: list[list[str]], axis: _Axis) -> bool:
    """Whether the first row with anything under the heading has numbers there."""
    for row in rows[axis.depth :]:
        if cells := [text for at in axis.labels if not is_blank(text := _at(row, at))]:
            if axis.title == "hour":  # any run of counts looks like hours
                sides = (x for under in rows[1:3] for x in under[: min(axis.labels)])
                return any(map(_is_day, sides)) and not any(x[:1].isdigit() for x in axis.cells[:1])
            return any(map(_NUMBER.fullmatch, cells))
    return False


def _sides(axis: _Axis, body: list[list[str]], names: Names) -> dict[int, str]:
    """The headings of the columns that describe a whole row, without its totals."""
    wanted, fits = ("time", _is_time) if axis.title in ("date", "day") else ("date", _is_day)
    edge = min(axis.labels)
    roles = [_role(title, names) for title in axis.cells]
    under = [[text for row in body[:9] if (text := _at(row, at))] for at in range(edge)]
    sides = {
        at: title or f"column {at + 1}"
        for at, title in enumerate(axis.cells[:edge])
        if not (roles[at] in _COUNTS or TOTAL.fullmatch(title))
        or not all(map(_NUMBER.fullmatch, under[at]))
    }
    if wanted not in roles[:edge]:  # the corner may be blank, or say anything
        fitting = [at for at in sides if any(map(fits, under[at]))]
        sides |= dict.fromkeys(sorted(fitting, key=lambda at: under[at][0].isalpha())[:1], wanted)
    kept = {"queue", *_MEASURES - _COUNTS}
    return sides | {at: axis.cells[at] for at in range(edge, len(roles)) if roles[at] in kept}


def _body(
    reading: Reading, top: int, axis: _Axis, names: Names
) -> Iterator[tuple[int, Sequence[Cell], int, _Axis, str]]:
    """Each row of values: its line, its cells, and its grid's line, heading and measure.

    Further grids may follow the first, for other weeks or other measures.
    """
    rows = list(reading.rows())
    heading, block, measure, titles = axis, top, "calls", [reading.sheet or ""]
    for at, row in enumerate(rows):
        cells = [text_of(cell) for cell in row]
        if block < at < block + heading.depth:
            continue
        if at < top or not any(_at(cells, place) for place in heading.labels):
            titles += filter(None, cells)
            if at < top or not any(x[:1].isdigit() for x in cells):
                continue
        new = axis if at == top else _another(rows[at : at + 2], axis, names)
        if new:
            said = (re.split(r" (?:by|per|for) |:| [-–] ", x)[0] for x in [*titles, cells[0]][::-1])
            measure = next((x for x in said if _role(x, names) in _MEASURES), measure)
            heading, block, titles = new, at, []
        elif not any(map(TOTAL.fullmatch, cells[: min(axis.labels)])):
            yield at + 1, row, block, heading, measure


def _another(rows: list[Sequence[Cell]], first: _Axis, names: Names) -> _Axis | None:
    """The heading of a further grid. Handle times look like times, so those must match."""
    cells = [text_of(cell) for cell in rows[0]]
    if first.title in ("time", "hour"):
        same = all(_at(cells, at) == label for at, label in first.labels.items())
        return first if same and not _is_day(cells[0]) else None
    if any(_NUMBER.fullmatch(x) and not _is_date(x) for x in cells[min(first.labels) :]):
        return None
    new = _axis([[text_of(cell) for cell in row] for row in rows], names)
    return new if new and new.title == first.title else None


def _left_out(axis: _Axis, used: set[int], names: Names) -> list[str]:
    titles = [x for at, x in enumerate(axis.cells) if x and at not in used | set(axis.labels)]
    if not titles:
        return []
    sums = all(TOTAL.fullmatch(x) or _role(x, names) for x in titles)
    listing = ", ".join(repr(title[:40]) for title in titles[:12])
    return [f"{'Left' if sums else 'Warning: left'} out of the grid: {listing}."]
