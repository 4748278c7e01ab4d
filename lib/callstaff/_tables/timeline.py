"""Place intervals in time: days with no year or no date, and clock changes."""

import datetime as dt
import math
import re
from collections.abc import Callable

import numpy as np
import pandas as pd

from . import dates, labels, times
from .clocks import DAY, HOUR, offsets, split_moment
from .columns import Column, Floats, Table
from .parts import first_text, rewritten

_STAND_IN = dt.date(2001, 1, 1)  # a Monday, and plainly not the year of the file
_WEEK = re.compile(r"(.*) W(\d\d?)")


def starts(
    table: Table, start: float | None, interval: float | None
) -> tuple[Floats | None, Floats | None]:
    """Each row's date and time of day, as ``times.starts``. ``start`` supplies a missing year."""
    first = None if start is None else dates.EPOCH + dt.timedelta(start // DAY)
    placed = _place_days(table, first)
    role = "time" if "time" in table.columns else "start"
    late = None
    if role in table.columns:
        labels.respell_numbers(table, role, interval)
        late = labels.respell_midnight(table, role)
    days, clock = times.starts(table)
    if days is not None and start is not None and not placed:
        raise ValueError(f"{table.name} has its own dates. Leave out --start.")
    if clock is not None and late is not None:
        clock = labels.as_starts(table, table.columns[role], days, clock + DAY * late, interval)
    return days, clock


def _place_days(table: Table, first: dt.date | None) -> bool:
    """Rewrite weekdays, numbered days or days with no year as dates. Return whether it did."""
    columns = {x: table.columns[x] for x in ("date", "start", "time") if x in table.columns}
    if any(times.has_dates(column, "start") for column in columns.values()):
        return False
    for role, column in columns.items():
        day, clock = split_moment(first_text(column))
        if not day or not (role == "date" or clock):
            continue
        texts = list(dict.fromkeys(filter(None, (split_moment(c)[0] for c in column.cells))))
        days = _in_a_week(table, texts, first) or _in_a_year(table, column, texts, first)
        if days := days or _counted(table, texts, first):
            table.columns[role] = rewritten(column, _dated(days))
            return True
    return False


def _dated(days: dict[str, dt.date]) -> Callable[[str], str]:
    def change(text: str) -> str:
        day, clock = split_moment(text)
        return f"{days[day]} {clock}".strip() if day in days else text

    return change


def _in_a_week(table: Table, texts: list[str], first: dt.date | None) -> dict[str, dt.date]:
    """Weekdays, in the seven days from ``first``; with week numbers, in the weeks that follow."""
    numbered = [_WEEK.fullmatch(text) for text in texts]
    weekdays = dates.weekdays([x[1] if x else t for x, t in zip(numbered, texts, strict=True)])
    if not weekdays or _has_other_dates(table):
        return {}
    if first and len(texts) == 1:
        return {texts[0]: first}
    weeks = [int(x[2]) if x else 0 for x in numbered]
    last = max(52, *weeks)  # of the year, after which the numbers start again
    weeks = [(week - _first_in_cycle(weeks, last)) % last for week in weeks]
    begin = first or _STAND_IN
    table.notes.append(
        f"The file has weekdays and no dates, so its week is put from {begin:%A} {begin}"
        + ("." if first else ". Choose another with --start.")
    )
    return {
        text: begin + dt.timedelta(7 * week + (day - begin.weekday()) % 7)
        for text, week, day in zip(texts, weeks, weekdays, strict=True)
        if day is not None
    }


def _in_a_year(
    table: Table, column: Column, texts: list[str], first: dt.date | None
) -> dict[str, dt.date]:
    """Days and months, in the year of ``first``. A run from December goes on into the next."""
    whole = [dates.with_year(text, dates.LEAP_YEAR) for text in texts]
    if not any(map(times.looks_dated, whole[:20])):
        return {}
    order = times.date_order(table, column, whole)
    days = {
        text: dates.EPOCH + dt.timedelta(seconds=moment)
        for text, full in zip(texts, whole, strict=True)
        if not math.isnan(moment := dates.date(full, order))
    }
    opening = _first_in_cycle([day.month for day in days.values()], 12)
    leap_day = any((day.month, day.day) == (2, 29) for day in days.values())
    year = first.year if first else dates.LEAP_YEAR - (opening > 2) if leap_day else _STAND_IN.year
    try:
        days = {x: day.replace(year=year + (day.month < opening)) for x, day in days.items()}
    except ValueError:
        raise ValueError(f"{table.name} has 29 February. Give --start in a leap year.") from None
    table.notes.append(
        f"The dates have no year, so they start in {year}, the year of --start."
        if first
        else f"Warning: the dates have no year, so {year} stands in for it. To have the real "
        "dates, give the first with --start."
    )
    return days


def _counted(table: Table, texts: list[str], first: dt.date | None) -> dict[str, dt.date]:
    """Numbered days, of a week or a month, beside a column of times. The lowest is ``first``."""
    if not all(re.fullmatch(r"\d{1,3}", text) for text in texts):
        return {}
    numbers = sorted(map(int, texts))
    timed = {"time", "start"} & set(table.columns)
    # A long step, as from 2 to 30, is more likely the end of one month and the start of the next.
    if not timed or (np.diff(numbers) > 14).any() or _has_other_dates(table):
        return {}
    if first is None:
        raise ValueError(
            f"{table.name} has days with numbers but no dates. Give the date of day {numbers[0]}, "
            "as in --start 2025-03-31."
        )
    table.notes.append(f"The days are numbered, and day {numbers[0]} is {first} (--start).")
    return {text: first + dt.timedelta(int(text) - numbers[0]) for text in texts}


def _has_other_dates(table: Table) -> bool:
    """Whether a column that was not recognised holds dates, which would be the better guide."""
    return any(map(times.looks_dated, table.unused.values()))


def _first_in_cycle(numbers: list[int], size: int) -> int:
    """The first of some months or weeks: the lowest, unless they run over the new year."""
    present = np.unique(numbers or [1])
    gaps = np.diff(present)
    return int(present[gaps.argmax() + 1] if (gaps > size / 2).any() else present[0])


class SteadyClock:
    """Starts on a clock that does not jump, if their offsets from UTC show a change of clocks."""

    def __init__(self, table: Table, written: Floats) -> None:
        self.starts = written
        self._jumps: pd.Series | None = None
        column = table.columns.get("start") or table.columns.get("time")
        ahead = offsets(column) if column else None
        if ahead is None or not 0 < np.nanmax(ahead, initial=-DAY) - np.nanmin(ahead) <= HOUR:
            return
        jumps = ahead - np.nanmin(ahead)
        rows = pd.DataFrame({"start": written - jumps, "jump": jumps}).dropna().drop_duplicates()
        steps = np.diff(np.sort(rows["start"]))
        # Longer intervals follow the clock on the wall, and two offsets at once are two places.
        if len(steps) and 0 < steps.min() <= HOUR:
            self.starts, self._jumps = written - jumps, rows.set_index("start")["jump"]
            table.notes.append("The clocks change in this file. Intervals keep their true length.")

    def as_written(self, starts: Floats) -> Floats:
        """Some of ``self.starts`` on the clock that the file shows."""
        return starts if self._jumps is None else starts + self._jumps.reindex(starts).to_numpy()
