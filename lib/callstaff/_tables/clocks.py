"""Interpret times of day, as seconds since midnight."""

import math
import re
from functools import lru_cache

import numpy as np

from .columns import Column, Floats, Table, text_of
from .headers import key
from .source import Cell

HOUR, DAY = 3600, 86_400
_TIME = r"(\d\d?)(?:[:h.](\d\d)(?:[:.](\d\d(?:[.,]\d+)?))?)?\s*(?:([ap])\.?m\.?)?"
_CLOCK = re.compile(rf"{_TIME}\s*(?:(?:[-–]|to)\s*{_TIME}|z|(?:utc|gmt)?(?:[+-][\d:]+)?)", re.I)
_PLAIN_CLOCK = re.compile(r"([01]?\d|2[0-3]):([0-5]\d):([0-5]\d(?:\.\d+)?)")
_PLAIN_CLOCKS = re.compile(r"(?:(?:[01]?[0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](?:\n(?=.)|\Z))++")
_BARE_HOUR = re.compile(r"(.*?)\s*\b(\d\d?\s*[ap]\.?m\.?)", re.I)
ZONE = re.compile(r".*(z|utc|gmt|\+[\d:]+|:\d\d:[\d.]+-[\d:]+)", re.I)


def check_afternoons(table: Table, days: Floats | None, clock: Floats) -> None:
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
    texts = [split_moment(cell)[1] for cell in column.cells]
    if "end" in table.columns:
        ends = table.columns["end"]
        last = [split_moment(cell)[1] for cell in ends.cells]
    else:
        ends, last = column, [_range_end(text) for text in texts]
    if not any(last):
        return None
    begin, end = (
        np.array([time_of_day(re.sub("^24:", "0:", x)) for x in xs]) for xs in (texts, last)
    )
    length = (end[ends.codes] - begin[column.codes]) % DAY
    if (
        ends is column
        and any(split_moment(cell)[0] for cell in column.cells)
        and (length > 3600).any()
    ):
        return None  # after a date, 13:30-05:00 is an offset from UTC
    # An interval may be written as ending at 13:59:59 or at 13:59.
    length = np.ceil(length / 60) * 60
    return np.where(length > 0, length + 60 * (length % 300 == 240), np.nan)


def _range_end(text: str) -> str:
    found = _CLOCK.fullmatch(text)
    if not (found and found[5] and found[6]) or ZONE.fullmatch(text):
        return ""
    return text[found.start(5) :]


def split_moment(cell: Cell) -> tuple[str, str]:
    """The date part and the time part of a cell."""
    text = cell if isinstance(cell, str) else text_of(cell)
    colon = text.find(":")
    if colon > 0:
        cut = colon - 2 if colon > 1 and text[colon - 2].isdigit() else colon - 1
        return text[:cut].rstrip("Tt ,_-"), text[cut:]
    if text[-1:] in "mM." and (bare := _BARE_HOUR.fullmatch(text)):
        return bare[1], bare[2]
    return text, ""


@lru_cache(maxsize=1 << 17)  # room for every second of the day
def time_of_day(text: str) -> float:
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


def times_of_day(table: Table, column: Column) -> Floats:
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
            return time_of_day(cell)
        text = split_moment(cell)[1] or text_of(cell)
        if ":" in text:
            return time_of_day(text)
        if (isinstance(cell, float) and 0 < cell < 1) or re.fullmatch(r"0(\.\d{3,})?", text):
            return round(float(text) * DAY)  # a spreadsheet's fraction of a day
        if text.isdigit() and military:
            return time_of_day(f"{text[:-2] or 0}:{text[-2:]:0>2}")
        return time_of_day(text) if hourly or not text.isdigit() else math.nan

    expected = "a time such as 13:30 or 1:30 PM (name another column with --column time=HEADER)"
    return table.parse(column, convert, expected)
