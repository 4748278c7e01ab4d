"""Turn a grid, with days across and times down or the reverse, into a row for each interval."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from .axes import NUMBER, Axis, cell_at, heading, is_day, is_time
from .columns import is_blank, text_of
from .furniture import TOTAL
from .headers import INTERVAL_NAMES, candidates
from .limits import check_rows
from .source import Cell, Reading

_COUNTS = {"calls", "abandoned"}
_WHEN = {"start", "date", "time"}
_MEANS = {"handle_time", "service_level"}
_WIDE = 200  # columns, among which an ordinary header shows itself
_BY = re.compile(r" (?:by|per|for) |[:,]| [-–] ")  # as in the title 'Calls by half hour'


class _Value(NamedTuple):
    """A cell of a grid, and what its margins say of it."""

    line: int
    grid: int  # several may follow one another, for other weeks or other measures
    sides: dict[int, str]
    label: str
    measure: str
    cell: Cell


def unfolded(
    reading: Reading, head: list[list[str]], chosen: Mapping[str, str], name: str, max_rows: int
) -> Reading | None:
    """The intervals of a grid, or None if the first rows are not those of one."""
    if any(_is_header(row[:_WIDE], chosen) for row in head):
        return None
    found = ((top, axis) for top in range(len(head)) if (axis := heading(head[top : top + 9])))
    top, axis = next(found, (0, None))
    if axis is None:
        return None
    sides, kind = _sides(axis, head[top + axis.depth :])
    intervals = _intervals(_values(reading, top, axis, list(sides), kind), axis, name, max_rows)
    measures = list(dict.fromkeys(measure for _, cells in intervals for measure in cells))
    filled = [(x, cells) for x, cells in intervals if not all(map(is_blank, cells.values()))]
    rows: list[Sequence[Cell]] = [*[[]] * top, [*sides.values(), axis.kind, *measures]]
    rows += (
        [*first.sides.values(), first.label, *(cells.get(x, "") for x in measures)]
        for first, cells in filled
    )

    notes = [f"The cells of the grid are taken as {' and '.join(map(repr, measures[:6]))}."]
    if empty := len(intervals) - len(filled):
        notes.append(f"Warning: blank cells of the grid are left unplanned ({empty:,} in all).")
    used = {*sides, *axis.labels, kind}
    if others := [title for at, title in enumerate(axis.cells) if title and at not in used]:
        sums = all(TOTAL.fullmatch(title) or _role(title) for title in others)
        listing = ", ".join(repr(title[:40]) for title in others[:12])
        notes.append(f"{'Left' if sums else 'Warning: left'} out of the grid: {listing}.")
    return Reading(
        f"{reading.description}, a grid with a column for each {axis.kind}",
        rows.__iter__,
        reading.separator,
        reading.sheet,
        lines=[*range(1, top + 2), *(first.line for first, _ in filled)],
        notes=tuple(notes),
    )


def _role(title: str) -> str | None:
    return (
        next(iter(candidates([title], INTERVAL_NAMES, {})), None) if title[:1].isalpha() else None
    )


def _is_header(row: list[str], chosen: Mapping[str, str]) -> bool:
    """Whether a row heads an ordinary table. That of a grid may have a column of total calls."""
    if "calls" not in chosen and any(cell[:1].isdigit() for cell in row):
        return False
    found = candidates(row, INTERVAL_NAMES, chosen)
    calls = [row[at] for at in found.get("calls", [])]
    if len(calls) != 1 or "calls" in chosen:
        return len(calls) == 1 and sum(map(bool, row)) > 1
    return not TOTAL.fullmatch(calls[0]) and bool(_WHEN & set(found))


def _sides(axis: Axis, body: list[list[str]]) -> tuple[dict[int, str], int | None]:
    """The headings of the columns that describe a row; and one that says Calls or AHT, if any."""
    body = [row for row in body if any(NUMBER.fullmatch(cell_at(row, at)) for at in axis.labels)]
    roles = [_role(title) for title in axis.cells]
    under = [[text for row in body if (text := cell_at(row, at))] for at in range(axis.edge)]
    kind = next((at for at, texts in enumerate(under) if "calls" in map(_role, texts)), None)
    sides = {}
    for at, title in enumerate(axis.cells[: axis.edge]):
        total = roles[at] in _COUNTS or TOTAL.fullmatch(title)
        if at != kind and not (total and under[at] and all(map(NUMBER.fullmatch, under[at]))):
            sides[at] = title or f"column {at + 1}"
    wanted, fits = ("time", is_time) if axis.kind in ("date", "day") else ("date", is_day)
    if wanted not in roles[: axis.edge]:  # the corner may be blank, or say anything
        fitting = [at for at in sides if any(map(fits, under[at]))]
        fitting.sort(key=lambda at: under[at][0].isalpha())  # a date before its weekday
        if fitting:
            sides[fitting[0]] = wanted
        elif wanted == "time" and not axis.cells[0] and "".join(under[0][:2]).isdigit():
            sides[0] = "hour"
    kept = {"queue", *_WHEN, *_MEANS} if kind is None else set()
    sides |= {at: axis.cells[at] for at in range(axis.edge, len(roles)) if roles[at] in kept}
    return sides, kind


def _values(
    reading: Reading, top: int, first: Axis, sides: list[int], kind: int | None
) -> Iterator[_Value]:
    """Every cell under the heading in row ``top``, and under the headings that follow it."""
    rows = list(reading.rows())
    axis, grid, held, titles = first, top, "calls", [reading.sheet or ""]
    side = dict.fromkeys(sides, "")
    for at, row in enumerate(rows):
        texts = [text_of(cell) for cell in row]
        if grid < at < grid + axis.depth or not any(texts):
            continue
        later = _next_heading(texts, rows[at + 1 : at + 9], first) if at > top else None
        if new := first if at == top else later:
            said = (_BY.split(title)[0] for title in reversed([*titles, texts[0]]))
            held = next((title for title in said if _role(title) in _COUNTS | _MEANS), held)
            axis, grid, titles = new, at, []
        elif at < top or _is_remark(texts, axis):
            titles += texts
        elif not any(map(TOTAL.fullmatch, texts[: first.edge])):
            # A date may stand only beside the first of its measures.
            side = {i: cell_at(row, i) or (side[i] if kind is not None else "") for i in sides}
            of_row = held if kind is None else cell_at(row, kind)
            for place, label in axis.labels.items():
                cell = row[place] if place < len(row) else ""
                measure = cell_at(axis.measures, place) or of_row
                yield _Value(at + 1, grid, side, label, measure, cell)


def _is_remark(texts: list[str], axis: Axis) -> bool:
    """Whether a row has no value, and no day or time at its side."""
    if any(re.fullmatch(r"[\d.,:' ]+", cell_at(texts, at)) for at in axis.labels):
        return False
    return not any(is_time(text) or is_day(text) for text in texts[: axis.edge])


def _next_heading(texts: list[str], below: list[Sequence[Cell]], first: Axis) -> Axis | None:
    if any(is_time(text) for text in texts[: first.edge]):
        return None
    if first.kind not in ("date", "day"):  # handle times look like times, so these must match
        same = all(cell_at(texts, at) == first.cells[at] for at in first.labels)
        return first if same and not any(map(is_day, texts[: first.edge])) else None
    axis = heading([texts, *below])
    return axis if axis and axis.kind == first.kind else None


def _intervals(
    values: Iterator[_Value], axis: Axis, name: str, max_rows: int
) -> list[tuple[_Value, dict[str, Cell]]]:
    """For each interval, its first value and all of its cells by measure."""
    intervals: dict[object, tuple[_Value, dict[str, Cell]]] = {}
    grids: dict[object, int] = {}
    copies: Counter[object] = Counter()  # a repeated row is left for --duplicates to settle
    for value in values:
        where = (*(text for at, text in value.sides.items() if at < axis.edge), value.label)
        if grids.setdefault(what := (where, value.measure), value.grid) != value.grid:
            raise ValueError(
                f"{name}, line {value.line}: a second grid has the same days and times. Keep one, "
                "or put what each holds, such as Calls or AHT, in the row above it."
            )
        copies[what] += 1
        intervals.setdefault((where, copies[what]), (value, {}))[1][value.measure] = value.cell
        check_rows(len(intervals), name, max_rows)
    return list(intervals.values())
