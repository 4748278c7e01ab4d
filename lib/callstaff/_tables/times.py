"""Interpret dates and times of day, in one column or two.

Both are held as seconds, counted from 1970 on the clock that the file shows.
"""

import datetime as dt
import math
import re
from contextlib import suppress
from functools import lru_cache

import numpy as np
import pandas as pd

from .columns import Column, Floats, Table, text_of
from .headers import key
from .source import Cell

DAY = 86_400
_EPOCH = dt.date(1970, 1, 1)
_SERIAL_1970 = 25_569  # 1 January 1970 as a spreadsheet counts days
_TIME = r"(\d\d?)(?:[:h.](\d\d)(?:[:.](\d\d(?:[.,]\d+)?))?)?\s*(?:([ap])\.?m\.?)?"
_CLOCK = re.compile(rf"{_TIME}\s*(?:(?:[-–]|to)\s*{_TIME}|z|(?:utc|gmt)?(?:[+-][\d:]+)?)", re.I)
_PLAIN_CLOCK = re.compile(r"([01]?\d|2[0-3]):([0-5]\d):([0-5]\d(?:\.\d+)?)")
_PLAIN_CLOCKS = re.compile(r"(?:(?:[01]?[0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](?:\n(?=.)|\Z))++")
_BARE_HOUR = re.compile(r"(.*?)\s*\b(\d\d?\s*[ap]\.?m\.?)", re.I)
_ZONE = re.compile(r".*(z|utc|gmt|\+[\d:]+|:\d\d:[\d.]+-[\d:]+)", re.I)
_WEEKDAY = re.compile(r"\b(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?", re.I)
_NUMERIC_DATE = re.compile(r"(\d{1,4})[-/.] ?(\d\d?)[-/.] ?(\d{4}|\d\d?)\.?")
_NAMED = [f"{a} {y}" for a in ("%d %b", "%d %B", "%b %d", "%B %d") for y in ("%Y", "%y")]
_ORDERS = {"day": (2, 1, 0), "month": (2, 0, 1), "year": (0, 1, 2)}


def starts(table: Table) -> tuple[Floats | None, Floats | None]:
    """Each row's date and time of day. Either is None if the file has none, NaN if a row has."""
    found = {r: table.columns[r] for r in ("start", "date", "time") if r in table.columns}
    dated = next((r for r, column in found.items() if _has_dates(column, r)), None)
    days = clock = None
    if dated:
        column = found.pop(dated)
        days, clock = _dates_and_times(table, column)
    timed = found.get("start") or found.get("time")
    if timed and (clock is None or not (clock > 0).any()):
        clock = _times(table, timed)
    if clock is not None:
        _check_afternoons(table, days, clock)
    return days, clock


def _check_afternoons(table: Table, days: Floats | None, clock: Floats) -> None:
    """Refuse a 12-hour clock with no AM or PM, which would put the afternoon in the night."""
    hour = clock // 3600
    if ((hour == 0) | (hour > 12)).any():
        return
    drop = (hour[:-1] == 12) & (hour[1:] == 1) & (True if days is None else np.diff(days) == 0)
    if drop.any():
        raise ValueError(
            f"{table.name}, line {table.lines[drop.argmax() + 1]}: the time goes from 12 to 1 "
            "with no AM or PM. Write 24-hour times, or add a column headed AM/PM after them."
        )


def stated_lengths(table: Table) -> Floats | None:
    """Each row's length from a column of ends, or from a range such as 13:30-14:00. Else NaN."""
    column = table.columns.get("time") or table.columns.get("start")
    if column is None:
        return None
    texts = [_split(cell)[1] for cell in column.cells]
    if "end" in table.columns:
        ends = table.columns["end"]
        last = [_split(cell)[1] for cell in ends.cells]
    else:
        ends, last = column, [_range_end(text) for text in texts]
    if not any(last):
        return None
    begin, end = (np.array([_clock(re.sub("^24:", "0:", x)) for x in xs]) for xs in (texts, last))
    length = (end[ends.codes] - begin[column.codes]) % DAY
    if ends is column and any(_split(cell)[0] for cell in column.cells) and (length > 3600).any():
        return None  # after a date, 13:30-05:00 is an offset from UTC
    # An interval may be written as ending at 13:59:59 or at 13:59.
    length = np.ceil(length / 60) * 60
    return np.where(length > 0, length + 60 * (length % 300 == 240), np.nan)


def _range_end(text: str) -> str:
    found = _CLOCK.fullmatch(text)
    if not (found and found[5] and found[6]) or _ZONE.fullmatch(text):
        return ""
    return text[found.start(5) :]


def looks_dated(text: str) -> bool:
    """Whether a cell of a column that is not in use holds a written date."""
    date = _split(text)[0]
    return not date.replace(".", "", 1).isdigit() and any(_date(date, x) > 0 for x in _ORDERS)


def moment(name: str, value: object) -> float:
    """A date, or a date and time, given as an argument."""
    try:
        parsed = dt.datetime.fromisoformat(str(value)).replace(tzinfo=None)
    except ValueError:
        raise ValueError(
            f"{name} must look like 2025-03-31 or 2025-03-31T08:00, got {value!r}."
        ) from None
    return (parsed - dt.datetime(1970, 1, 1)).total_seconds()


def stamps(seconds: Floats) -> pd.DatetimeIndex:
    """Seconds from 1970 as timestamps."""
    return pd.DatetimeIndex(np.round(seconds).astype("datetime64[s]"))


def _split(cell: Cell) -> tuple[str, str]:
    """The date part and the time part of a cell."""
    text = cell if isinstance(cell, str) else text_of(cell)
    colon = text.find(":")
    if colon > 0:
        cut = colon - 2 if colon > 1 and text[colon - 2].isdigit() else colon - 1
        return text[:cut].rstrip("Tt ,_-"), text[cut:]
    if text[-1:] in "mM." and (bare := _BARE_HOUR.fullmatch(text)):
        return bare[1], bare[2]
    return text, ""


def _has_dates(column: Column, role: str) -> bool:
    """Judged on the first cells. A column headed 'date' must hold dates if it holds digits."""
    texts = [_split(cell)[0] for cell in column.cells[:20]]
    if role == "date" and key(column.name) != "day":
        return any(map(str.isdigit, "".join(texts)))
    return any(_date(text, order) > -DAY * 25_000 for text in texts for order in ("day", "month"))


def _dates_and_times(table: Table, column: Column) -> tuple[Floats, Floats | None]:
    date_texts, time_texts = zip(*map(_split, column.cells), strict=True)
    codes, distinct = pd.factorize(np.array(date_texts, dtype=object))
    order = table.options.get("date_order") or ("year" if table.preset else None)
    order = order or _date_order(table, column, list(distinct))
    moments = np.array([_date(text, order) for text in distinct])[codes]
    clock = np.array([_clock(text) if text else 0.0 for text in time_texts]) + moments % DAY
    bad = np.isnan(clock)[column.codes]
    if bad.any():
        expected = f"a date such as 2025-03-31 or 2025-03-31 08:30 (--date-order is {order})"
        table.reject(column, bad & ~column.blank, expected)

    sample = int(np.isnan(clock).argmin())
    if not bad.all():
        shown = stamps(np.array([moments[sample] // DAY * DAY + clock[sample]]))[0]
        timed = any(time_texts) or (clock > 0).any()
        what, form = ("start", "%B %Y, %H:%M") if timed else ("date", "%B %Y")
        table.notes.append(
            f"Column {column.name!r} is the {what}: "
            f"{text_of(column.cells[sample])!r} is {shown.day} {shown:{form}}."
        )
        if _ZONE.fullmatch(time_texts[sample]):
            table.notes.append("Times are kept as written; their time zone is not applied.")
    days = np.where(bad, np.nan, (moments // DAY * DAY)[column.codes])
    return days, clock[column.codes]


def _date_order(table: Table, column: Column, texts: list[str]) -> str:
    """Day or month first, if the dates themselves tell."""
    day, month = (np.array([_date(text, order) for text in texts]) for order in ("day", "month"))
    only_day, only_month = np.isnan(month) & ~np.isnan(day), np.isnan(day) & ~np.isnan(month)
    if only_day.any() and only_month.any():
        raise ValueError(
            f"{table.name}: column {column.name!r} has both {texts[only_day.argmax()]!r} and "
            f"{texts[only_month.argmax()]!r}. Write every date in the same order."
        )
    if any(re.fullmatch(r"\d\d\D\d\d\D\d\d", text) for text in texts[:1]):
        year, *others = (
            np.ptp([_date(text, order) for text in texts]) for order in ("year", "day", "month")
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


def _date(text: str, order: str) -> float:
    """The moment that a date names, or NaN. A serial number may carry a time of day."""
    if re.fullmatch(r"[2-6]\d{4}([.,]\d+)?", text):
        step = 60 if len(text) < 11 else 1  # four decimals of a day do not reach the second
        return round((float(text.replace(",", ".")) - _SERIAL_1970) * DAY / step) * step
    if re.fullmatch(r"\d{10}(\.\d+)?|\d{13}", text):  # Unix time, in seconds or milliseconds
        return float(text) / (1000 if text.isdigit() and len(text) == 13 else 1)
    text = _WEEKDAY.sub("", text).strip()
    if re.fullmatch(r"(19|20)\d{6}", text) or (order == "year" and re.fullmatch(r"\d{6}", text)):
        text = f"{text[:-4]}-{text[-4:-2]}-{text[-2:]}"
    if numeric := _NUMERIC_DATE.fullmatch(text):
        year, month, day = (
            numeric[i + 1] for i in _ORDERS["year" if len(numeric[1]) > 2 else order]
        )
        text, formats = f"{year} {month} {day}", ["%Y %m %d" if len(year) > 2 else "%y %m %d"]
    elif any(map(str.isalpha, text)):
        text = " ".join(re.findall(r"\d+|[a-z]{3,}", text.lower())).replace("sept ", "sep ")
        formats = _NAMED
    else:
        return math.nan
    for form in formats:
        with suppress(ValueError):
            return (dt.datetime.strptime(text, form).date() - _EPOCH).days * DAY
    return math.nan


@lru_cache(maxsize=1 << 17)  # room for every second of the day
def _clock(text: str) -> float:
    """Seconds since midnight from '13:30', '1:30:00 PM' or the range '13:30-14:00', or NaN."""
    if plain := _PLAIN_CLOCK.fullmatch(text):  # nearly every cell of a large log
        return 3600 * int(plain[1]) + 60 * int(plain[2]) + float(plain[3])
    if not (match := _CLOCK.fullmatch(text)):
        return math.nan
    hour, minute, second, half, end_hour, _, _, end_half = match.groups("")
    hours, minutes, seconds = int(hour), int(minute or 0), float(second.replace(",", ".") or 0)
    if end_half and not half:  # '11:30-12:00 PM' starts in the morning
        crosses = hours % 12 > int(end_hour) % 12
        half = "p" if (end_half in "pP") != crosses else "a"
    if minutes > 59 or seconds >= 60 or hours > (12 if half else 23):
        return math.nan
    if half:
        hours = hours % 12 + 12 * (half in "pP")
    return 3600 * hours + 60 * minutes + seconds


def _times(table: Table, column: Column) -> Floats:
    """A column with times of day alone."""
    table.notes.append(f"Column {column.name!r} is the time of day.")
    if _PLAIN_CLOCKS.fullmatch(column.text) and column.text.count("\n") < len(column.cells):
        parts = np.fromstring(column.text.replace(":", " "), dtype=int, sep=" ").reshape(-1, 3)
        plain: Floats = (parts @ [3600.0, 60.0, 1.0])[column.codes]
        return plain
    hourly = key(column.name) in {"hour", "heure", "hora"}
    military = any(re.fullmatch(r"\d{3,4}", text_of(cell)) for cell in column.cells[:100])

    def convert(cell: Cell) -> float:
        if isinstance(cell, str) and ":" in cell[:3]:
            return _clock(cell)
        text = _split(cell)[1] or text_of(cell)
        if ":" in text:
            return _clock(text)
        if (isinstance(cell, float) and 0 < cell < 1) or re.fullmatch(r"0(\.\d{3,})?", text):
            return round(float(text) * DAY)  # a spreadsheet's fraction of a day
        if text.isdigit() and military:
            return _clock(f"{text[:-2] or 0}:{text[-2:]:0>2}")
        return _clock(text) if hourly or not text.isdigit() else math.nan

    expected = "a time such as 13:30 or 1:30 PM (name another column with --column time=HEADER)"
    return table.parse(column, convert, expected)
