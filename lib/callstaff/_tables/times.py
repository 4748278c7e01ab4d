"""Interpret dates and times of day, in one column or two.

Both are held as seconds, counted from 1970 on the clock that the file shows.
"""

import datetime as dt
import re
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd

from .clocks import (
    DAY,
    ISO_STAMPS,
    ZONE,
    check_afternoons,
    offsets,
    split_moment,
    time_of_day,
    times_of_day,
)
from .columns import Column, Floats, Table, text_of
from .dates import ORDERS, date
from .headers import key


def starts(table: Table) -> tuple[Floats | None, Floats | None]:
    """Each row's date and time of day. Either is None if the file has none, NaN if a row has."""
    found = {r: table.columns[r] for r in ("start", "date", "time") if r in table.columns}
    dated = next((r for r, column in found.items() if has_dates(column, r)), None)
    days = clock = None
    if dated:
        column = found.pop(dated)
        days, clock = _dates_and_times(table, column)
    timed = found.get("start") or found.get("time")
    if timed and (clock is None or not (clock > 0).any()):
        clock = times_of_day(table, timed)
    if clock is not None:
        check_afternoons(table, days, clock)
    return days, clock


def looks_dated(text: str) -> bool:
    """Whether a cell of a column that is not in use holds a written date."""
    day = split_moment(text)[0]
    return not day.replace(".", "", 1).isdigit() and any(date(day, x) > 0 for x in ORDERS)


def instants(table: Table, column: Column) -> Floats:
    """A column of dates and times as seconds from 1970, with any offset from UTC applied."""
    days, clock = _dates_and_times(replace(table, notes=[]), column)
    ahead = offsets(column)
    return days + clock - (0 if ahead is None else ahead)


def moment(name: str, value: object) -> float:
    """A date, or a date and time, given as an argument."""
    try:
        parsed = dt.datetime.fromisoformat(str(value)).replace(tzinfo=None)
    except ValueError:
        raise ValueError(
            f"{name} must look like 2025-03-31 or 2025-03-31T08:00, got {value!r}."
        ) from None
    if parsed.year > 9000:  # the days after it must be dates too
        raise ValueError(f"{name} is too far in the future, got {value!r}.")
    return (parsed - dt.datetime(1970, 1, 1)).total_seconds()


def stamps(seconds: Floats) -> pd.DatetimeIndex:
    """Seconds from 1970 as timestamps."""
    return pd.DatetimeIndex(np.round(seconds).astype("datetime64[s]"))


def has_dates(column: Column, role: str) -> bool:
    """Judged on the first cells. A column headed 'date' must hold dates if it holds digits."""
    texts = [split_moment(cell)[0] for cell in column.cells[:20]]
    if role == "date" and key(column.name) != "day":
        return any(map(str.isdigit, "".join(texts)))
    return any(date(text, order) > -DAY * 25_000 for text in texts for order in ("day", "month"))


def _dates_and_times(table: Table, column: Column) -> tuple[Floats, Floats]:
    if ISO_STAMPS.fullmatch(column.text):  # a large log has millions of distinct ones
        with suppress(ValueError):  # such as 30 February, which the slower way reports
            seconds = np.array(column.cells, dtype="datetime64[ms]").astype(np.int64) / 1000
            _note_reading(table, column, 0, seconds[0], timed=True)
            return (seconds // DAY * DAY)[column.codes], (seconds % DAY)[column.codes]
    date_texts, time_texts = zip(*map(split_moment, column.cells), strict=True)
    codes, distinct = pd.factorize(np.array(date_texts, dtype=object))
    order = date_order(table, column, list(distinct))
    moments = np.array([date(text, order) for text in distinct])[codes]
    clock = np.array([time_of_day(text) if text else 0.0 for text in time_texts]) + moments % DAY
    bad = np.isnan(clock)[column.codes]
    if bad.any():
        expected = f"a date such as 2025-03-31 or 2025-03-31 08:30 (--date-order is {order})"
        table.reject(column, bad & ~column.blank, expected)

    sample = int(np.isnan(clock).argmin())
    if not bad.all():
        shown = moments[sample] // DAY * DAY + clock[sample]
        _note_reading(table, column, sample, shown, any(time_texts) or bool((clock > 0).any()))
        if ZONE.fullmatch(time_texts[sample]):
            table.notes.append("Times are kept as written; their time zone is not applied.")
    days = np.where(bad, np.nan, (moments // DAY * DAY)[column.codes])
    return days, clock[column.codes]


def _note_reading(table: Table, column: Column, sample: int, seconds: float, timed: bool) -> None:
    shown = stamps(np.array([seconds]))[0]
    what, form = ("start", "%B %Y, %H:%M") if timed else ("date", "%B %Y")
    table.notes.append(
        f"Column {column.name!r} is the {what}: "
        f"{text_of(column.cells[sample])!r} is {shown.day} {shown:{form}}."
    )


def date_order(table: Table, column: Column, texts: list[str]) -> str:
    """Day or month first, if the user or the dates themselves tell."""
    if given := table.options.get("date_order") or ("year" if table.preset else None):
        return given
    day, month = (np.array([date(text, order) for text in texts]) for order in ("day", "month"))
    only_day, only_month = np.isnan(month) & ~np.isnan(day), np.isnan(day) & ~np.isnan(month)
    if only_day.any() and only_month.any():
        raise ValueError(
            f"{table.name}: column {column.name!r} has both {texts[only_day.argmax()]!r} and "
            f"{texts[only_month.argmax()]!r}. Write every date in the same order."
        )
    if any(re.fullmatch(r"\d\d\D\d\d\D\d\d", text) for text in texts[:1]):
        year, *others = (
            np.ptp([date(text, order) for text in texts]) for order in ("year", "day", "month")
        )
        if not np.isnan(year) and not any(span <= year for span in others):
            raise ValueError(
                f"{table.name}: {texts[0]!r} in column {column.name!r} may have the year first. "
                "Pass --date-order year, day or month."
            )
    local = [text for text in texts if re.fullmatch(r"\d\d?[-/.]\d\d?[-/.]\d+", text)]
    if local and any(re.match(r"\d{4}-", text) for text in texts):
        table.notes.append(
            f"Warning: column {column.name!r} has dates in two forms, one like {local[0]!r}. A "
            "spreadsheet may have swapped the day and month of the others."
        )
    differ = np.abs(day - month) > 0
    if differ.any() and not (only_day | only_month).any():
        raise ValueError(
            f"{table.name}: {texts[differ.argmax()]!r} in column {column.name!r} could have the "
            "day or the month first. Pass --date-order day or --date-order month."
        )
    return "month" if only_month.any() else "day"
