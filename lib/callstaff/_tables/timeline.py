"""Place intervals in time: days with no year, labels that count or end them, and clock changes."""

import datetime as dt
import math
import re
from collections.abc import Callable

import numpy as np
import pandas as pd

from . import dates, times
from .clocks import DAY, HOUR, HOUR_ENDING, offsets, split_moment
from .columns import Column, Floats, Mask, Table, text_of
from .headers import key
from .parts import first_text, rewritten
from .quantities import spell

_STAND_IN = dt.date(2001, 1, 1)  # a Monday, and plainly not the year of the file
_PAST_23 = re.compile(r"24(:[0-5]\d(:00(\.0+)?)?)?|2400")
_WEEK = re.compile(r"(.*) W(\d\d?)")


def starts(table: Table, start: float | None) -> tuple[Floats | None, Floats | None]:
    """Each row's date and time of day, as ``times.starts``. ``start`` supplies a missing year."""
    first = None if start is None else dates.EPOCH + dt.timedelta(start // DAY)
    placed = _place_days(table, first)
    role = "time" if "time" in table.columns else "start"
    late = _respell_labels(table, role) if role in table.columns else None
    days, clock = times.starts(table)
    if days is not None and start is not None and not placed:
        raise ValueError(f"{table.name} has its own dates. Leave out --start.")
    if clock is not None and late is not None:
        clock = _from_ends(table, table.columns[role], clock + DAY * late)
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


def _respell_labels(table: Table, role: str) -> Mask:
    """Rewrite numbered intervals as times, and 24:00 as 0:00. Return the rows that had 24:00."""
    column = table.columns[role]
    count = len(column.cells)
    for one in (0, 1) if count in (24, 48, 96) and key(column.name) not in HOUR_ENDING else ():
        labels = {str(n + one): str(dt.timedelta(n / count)) for n in range(count)}
        if set(labels) == set(map(text_of, column.cells)):
            table.notes.append(
                f"Column {column.name!r} numbers the intervals of the day: {one} starts at 00:00."
            )
            column = table.columns[role] = rewritten(column, labels.__getitem__)

    def is_late(cell: str | float) -> bool:
        return bool(_PAST_23.fullmatch(split_moment(cell)[1] or text_of(cell)))

    def midnight(text: str) -> str:
        clock = split_moment(text)[1] or text
        return text.removesuffix(clock) + "00" + clock[2:] if is_late(text) else text

    late = column.where(lambda x: (x in (24, 2400, "24", "2400") or "24:" in str(x)) and is_late(x))
    if late.any():
        table.columns[role] = rewritten(column, midnight)
    return late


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
