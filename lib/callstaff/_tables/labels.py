"""Intervals that are labelled by a number or by their end, and not by their start."""

import datetime as dt
import re

import numpy as np

from .clocks import DAY, HOUR, HOUR_ENDING, is_hourly, split_moment, stated_lengths
from .columns import Column, Floats, Mask, Table, text_of
from .headers import FILLER, key, words
from .parts import rewritten
from .quantities import spell
from .report import Report

_PAST_23 = re.compile(r"24(:[0-5]\d(:00(\.0+)?)?)?|2400")
_END = {"end", "ending", "ends", "ended", "until", "ende"}
_SPAN = {"interval", "period", "slot", "half", "quarter", "hour", "time", "date", "timestamp", "at"}
_SPAN |= {"15", "30", "60", "datetime"}


def adopt_ends(table: Report) -> None:
    """Let a column of ends place the intervals, if no column has their starts."""
    date = table.headings.get(table.places.get("date", -1))
    if {"start", "time"} & {*table.places, *table.refused} or (date and date.has_times):
        return
    for heading in table.headings.values():
        clocks = {split_moment(cell)[1] for cell in heading.sample}
        if _names_an_end(heading.title) and heading.has_times and len(clocks) > 1:
            table.columns["time"] = table.column(heading.place)
            table.places["time"] = heading.place
            table.columns.pop("end", None)
            return table.use([heading])


def _names_an_end(title: str) -> bool:
    said = set(words(re.sub(r"\(.*?\)", "", title))) - FILLER
    return bool(said & _END) and said <= _END | _SPAN


def respell_numbers(table: Table, role: str, interval: float | None) -> None:
    """Rewrite numbered intervals as times. Those of part of a day need their length."""
    column = table.columns[role]
    if len(column.cells) > DAY / 300 or key(column.name) in HOUR_ENDING:
        return
    texts = [text_of(cell) for cell in column.cells]
    if not all(re.fullmatch(r"0|[1-9]\d{0,2}", text, re.ASCII) for text in texts):
        return
    numbers = np.unique([int(text) for text in texts])
    if not (np.diff(numbers) == 1).any():
        return
    note = f"{column.name!r} numbers the intervals of the day: "
    if len(numbers) in (24, 48, 96) and numbers[0] <= 1 and np.ptp(numbers) < len(numbers):
        one, length = int(numbers[0]), DAY / len(numbers)
        table.notes.append(f"Column {note}{one} starts at 00:00.")
    elif is_hourly(column.name):
        return
    elif interval is None or not 300 <= interval <= DAY / numbers[-1]:
        raise ValueError(
            f"{table.name}: column {note}{numbers[0]} to {numbers[-1]}. Give the length of one, "
            "as in --interval 30m (all must fit in a day), or name a column of times with "
            "--column time=HEADER."
        )
    else:
        # Hours are mostly numbered as on the clock, and shorter intervals from 1.
        one, length = int(numbers[0] > 0 and (interval != HOUR or numbers[-1] == 24)), interval
        table.notes.append(
            f"Warning: column {note}{numbers[0]} is taken to start at "
            f"{dt.timedelta(seconds=(numbers[0] - one) * length)}. If not, write their times."
        )
    table.columns[role] = rewritten(
        column, lambda text: str(dt.timedelta(seconds=(int(text) - one) * length))
    )


def respell_midnight(table: Table, role: str) -> Mask:
    """Rewrite 24:00 as 0:00. Return the rows that had it."""
    column = table.columns[role]

    def is_late(cell: str | float) -> bool:
        return bool(_PAST_23.fullmatch(split_moment(cell)[1] or text_of(cell)))

    def midnight(text: str) -> str:
        clock = split_moment(text)[1] or text
        return text.removesuffix(clock) + "00" + clock[2:] if is_late(text) else text

    late = column.where(lambda x: (x in (24, 2400, "24", "2400") or "24:" in str(x)) and is_late(x))
    if late.any():
        table.columns[role] = rewritten(column, midnight)
    return late


def as_starts(
    table: Table, column: Column, days: Floats | None, clock: Floats, interval: float | None
) -> Floats:
    """The time of day at which each interval starts, if its label may be its end."""
    if _names_an_end(column.name) and key(column.name) not in HOUR_ENDING:
        return _before_ends(table, column, days, clock, interval)
    return _from_ends(table, column, clock)


def _before_ends(
    table: Table, column: Column, days: Floats | None, ends: Floats, interval: float | None
) -> Floats:
    """The starts of intervals whose ends are given. Dates alone, and ranges, stay as they are."""
    if not (ends > 0).any() or stated_lengths(table) is not None:
        return ends
    if days is None:
        days, closing = np.zeros(len(ends)), ends == 0
    else:  # a 00:00 that follows the evening of its own date closes that day
        closing = (ends == 0) & np.append(False, (np.diff(days) == 0) & (ends[:-1] > DAY / 2))
    ends = np.ceil((ends + DAY * closing) / 60) * 60  # 13:59:59 and 13:59 stand for 14:00
    if (ends[~np.isnan(ends)] % 300 == 240).all():
        ends += 60
    steps = np.diff(np.unique((days + ends)[~np.isnan(days + ends)]))
    step = interval or (float(steps.min()) if len(steps) else 0.0)
    table.notes.append(
        f"Column {column.name!r} labels each interval by its end, so each starts "
        f"{spell(step)} before its label."
    )
    starts: Floats = ends - step
    return starts


def _from_ends(table: Table, column: Column, clock: Floats) -> Floats:
    """A day that has 24:00 and no 0:00 labels each interval by its end, or its hours from 1."""
    labels = np.unique(clock[~np.isnan(clock)])
    hourly = key(column.name) in HOUR_ENDING
    if not len(labels) or not (hourly or (labels[-1] >= DAY and labels[0] > 0)):
        return clock
    step = HOUR if hourly or labels[-1] > DAY else np.diff(labels, prepend=0).min()
    if hourly:
        clock = np.where(clock == 0, DAY, clock)
    certain = hourly or labels[0] == step
    table.notes.append(
        f"{'Column' if certain else 'Warning: column'} {column.name!r} is taken to label each "
        f"interval by its end{'' if hourly else ', since it has 24 and no 0'}, so each starts "
        f"{spell(step)} before its label."
    )
    return clock - step
