"""Interpret times of day, as seconds since midnight."""

import math
import re
from collections.abc import Callable
from functools import lru_cache

import numpy as np

from .columns import Column, Floats, Table, is_blank, text_of
from .headers import key
from .source import Cell

HOUR, DAY = 3600, 86_400
HOUR_ENDING = {"hourending", "hourend", "he"}
_HOURS = {"hour", "hourofday", "hourbeginning", "heure", "hora", "ora", "stunde", "uur"}
_ZONES = {"z": 0, "utc": 0, "gmt": 0, "wet": 0, "bst": 1, "west": 1, "cet": 1, "cest": 2}
_ZONES |= {"mez": 1, "mesz": 2, "eet": 2, "eest": 3, "aest": 10, "aedt": 11}
_ZONES |= {"est": -5, "edt": -4, "cst": -6, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7}
_OFFSET = rf"({'|'.join(_ZONES)})? ?(?:([+-])(\d\d?):?(\d\d)?)?(?: ?\[[\w/+-]+\])?"
_TIME = r"(\d\d?)(?:[:h.](\d\d)(?:[:.](\d\d(?:[.,]\d+)?))?)? ?(?:([ap])m)?"
_CLOCK = re.compile(rf"{_TIME} ?(?:- ?{_TIME}|{_OFFSET})")
_ZONED = re.compile(rf"\d\d?:\d\d(?::[\d.,]+)? ?(?:[ap]m)? ?{_OFFSET}")
_AM = r"a\.? ?m|a|vorm|fm|π\.?μ|上午|午前|오전"
_PM = r"p\.? ?m|p|nachm|em|μ\.?μ|下午|午後|오후"
_SPELLINGS = [  # each is rewritten in turn, to the one spelling that _CLOCK knows
    (re.compile(pattern), plain)
    for pattern, plain in [
        (r"\s+", " "),
        (r"^(12(:00)? ?)?(noon|midday)|(?<=[ -])(12(:00)? ?)?(noon|midday)$", "12:00pm"),
        (r"(12(:00)? ?)?midnight", "12:00am"),
        (r"(?<=[\d.m]) ?(–|—|to|bis|à|tot) ?(?=\d)", "-"),
        (rf"(?<![^\W\d])({_AM})\.?(?![^\W\d])", "am"),
        (rf"(?<![^\W\d])({_PM})\.?(?![^\W\d])", "pm"),
        (r"^([ap]m) ?(.*)", r"\2\1"),
        (r"(?<=\d) ?(h|hrs?|uhr|uur)\b\.?", ""),
        (r"^(\d\d)(\d\d) ?- ?(\d\d)(\d\d)$", r"\1:\2-\3:\4"),
    ]
]
ISO_STAMPS = re.compile(
    r"(?:\d{4}-\d\d-\d\d[ T]\d\d:\d\d(?::\d\d(?:\.\d{1,3})?)?(?:\n(?=.)|\Z))++", re.ASCII
)
_PLAIN_CLOCK = re.compile(r"([01]?\d|2[0-3]):([0-5]\d):([0-5]\d(?:\.\d+)?)")
_PLAIN_CLOCKS = re.compile(r"(?:(?:[01]?[0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](?:\n(?=.)|\Z))++")
_HALF_FIRST = re.compile(rf"(?:^|(?<=[\d.] ))(?:{_AM}|{_PM})\.?$", re.I)
_HOUR_FIRST = re.compile(r"\d\d? ?([ap]\.?m?\.?)? ?([-–]|to) ?", re.I)
_NO_COLON = re.compile(
    r"(|.*?[\s,])("  # 9 AM, 9am-10am, 9.30 PM or noon
    r"(?:\d\d? ?(?:[ap]\.?m?\.?)? ?(?:[-–]|to) ?)?\d\d?(?:\.\d\d){0,2} ?[ap]\.? ?m\.?"
    r"|(?:12 )?(?:noon|midnight))"
    r"|(.*\d[-/. ]\w+[-/. ]+\d+,?) (\d\d?(?:h|[h.]\d\d(?:\.\d\d)?))",  # a date, and 9h30 or 09.30
    re.I,
)
_ISO_HOUR = re.compile(r"(\d{4}-\d\d-\d\d)[ T](\d\d?)")
_DURATION = re.compile(r"PT(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)S)?")
ZONE = re.compile(rf".*({'|'.join(_ZONES)}|\]|\+[\d:]+|:\d\d:[\d.]+ ?-\d\d:?\d?\d?)", re.I)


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
    if (ends := table.columns.get("end")) is None:
        length = _range_lengths(column)
    elif (spans := _each(ends, _duration)).any():
        length = spans
    else:
        length = _each(ends, _clock_of) - _each(column, _clock_of)
        before, after = offsets(column), offsets(ends)
        length = (length if before is None or after is None else length + before - after) % DAY
    if not (length > 0).any():
        return None
    # An interval may be written as ending at 13:59:59 or at 13:59.
    length = np.ceil(length / 60) * 60
    return np.where(length > 0, length + 60 * (length % 300 == 240), np.nan)


def offsets(column: Column) -> Floats | None:
    """Each row's offset from UTC in seconds, if every time in a column has one."""
    found: list[float] = []
    for cell in column.cells:
        zone = _ZONED.fullmatch(_respelt(split_moment(cell)[1]))
        if zone and (zone[1] or zone[2]):
            shift = HOUR * int(zone[3] or 0) + 60 * int(zone[4] or 0)
            found.append(HOUR * _ZONES[zone[1] or "z"] + (-shift if zone[2] == "-" else shift))
        elif is_blank(cell):
            found.append(math.nan)
        else:
            return None
    return None if (_range_lengths(column) > 0).any() else np.array(found, float)[column.codes]


def _each(column: Column, convert: Callable[[Cell], float]) -> Floats:
    return np.array([convert(cell) for cell in column.cells], float)[column.codes]


def _clock_of(cell: Cell) -> float:
    return time_of_day(re.sub("^24:", "0:", split_moment(cell)[1]))


def _duration(cell: Cell) -> float:
    """Seconds from an ISO duration such as PT30M, or 0."""
    found = _DURATION.fullmatch(text_of(cell))
    return float(np.dot([HOUR, 60, 1], [float(x) for x in found.groups("0")])) if found else 0.0


def _range_lengths(column: Column) -> Floats:
    none = np.full(len(column.codes), math.nan)
    if ISO_STAMPS.fullmatch(column.text):
        return none
    days, clocks = zip(*map(split_moment, column.cells), strict=True)
    texts = [clock or day for day, clock in zip(days, clocks, strict=True)]
    lengths = np.array([_range_length(text) for text in texts])
    # After a date, 13:30-05:00 is an offset from UTC. Ranges are short, and end at different times.
    same_end = len({text[-5:] for text in texts}) == 1 < len(set(texts))
    if any(days) and any(clocks) and ((lengths > HOUR).any() or same_end):
        return none
    return lengths[column.codes]


@lru_cache(maxsize=1 << 12)
def _range_length(text: str) -> float:
    found = _CLOCK.fullmatch(text := _respelt(text))
    if not (found and found[5]) or ZONE.fullmatch(text):
        return math.nan
    if found[2] and not (found[6] or found[8]):  # 13:30-05
        return math.nan
    end = time_of_day(re.sub("^24", "0", text[found.start(5) :]))
    return (end - time_of_day(text)) % (DAY if bool(found[4]) == bool(found[8]) else DAY / 2)


def split_moment(cell: Cell) -> tuple[str, str]:
    """The date part and the time part of a cell."""
    text = cell if isinstance(cell, str) else text_of(cell)
    colon = text.find(":")
    if colon <= 0:
        if hourly := _ISO_HOUR.fullmatch(text):
            return hourly[1], f"{hourly[2]}:00"
        plain = text[-1:].isdigit() and text[-3:-2] not in ("h", ".")
        if plain or not (bare := _NO_COLON.fullmatch(text)):
            return text, ""
        return (bare[1] or bare[3] or "").rstrip(" ,"), bare[2] or bare[4]
    cut = colon - 2 if colon > 1 and text[colon - 2].isdigit() else colon - 1
    if cut < 10 and _HOUR_FIRST.fullmatch(text, 0, cut):  # 9-9:30
        return "", text
    day = text[:cut].rstrip(" ,_-")
    if day[-1:].isdigit():
        return day, text[cut:]
    if half := _HALF_FIRST.search(day):
        return day[: half.start()].rstrip(), text[half.start() :]
    return day[:-1] if day[-1:] in "Tt" and not day[-2:-1].isalpha() else day, text[cut:]


@lru_cache(maxsize=1 << 17)
def _respelt(text: str) -> str:
    text = text.lower().strip()
    for pattern, plain in _SPELLINGS:
        text = pattern.sub(plain, text)
    return text


def has_half(cell: Cell) -> bool:
    """Whether a time says AM or PM, in any spelling."""
    return re.search(r"\d ?[ap]m", _respelt(split_moment(cell)[1])) is not None


@lru_cache(maxsize=1 << 17)  # room for every second of the day
def time_of_day(text: str) -> float:
    """Seconds since midnight from '13:30', '1:30:00 PM' or the range '13:30-14:00', or NaN."""
    if plain := _PLAIN_CLOCK.fullmatch(text):  # nearly every cell of a large log
        return 3600 * int(plain[1]) + 60 * int(plain[2]) + float(plain[3])
    if not (match := _CLOCK.fullmatch(text.lower()) or _CLOCK.fullmatch(_respelt(text))):
        return math.nan
    hour, minute, second, half, end_hour, _, _, end_half = match.groups("")[:8]
    hours, minutes, seconds = int(hour), int(minute or 0), float(second.replace(",", ".") or 0)
    if end_half and not half and hours <= 12:  # '11:30-12:00 PM' starts in the morning
        crosses = hours % 12 > int(end_hour) % 12
        half = "p" if (end_half == "p") != crosses else "a"
    if minutes > 59 or seconds >= 60 or hours > (12 if half == "a" else 23):
        return math.nan
    if half:
        hours = hours % 12 + 12 * (half == "p")
    return 3600 * hours + 60 * minutes + seconds


def is_hourly(title: str) -> bool:
    """Whether a header says that a plain number under it is an hour."""
    return key(title) in _HOURS | HOUR_ENDING or title.lower() in {"hr", "h"}


def times_of_day(table: Table, column: Column) -> Floats:
    """A column with times of day alone."""
    table.notes.append(f"Column {column.name!r} is the time of day.")
    if _PLAIN_CLOCKS.fullmatch(column.text) and column.text.count("\n") < len(column.cells):
        parts = np.fromstring(column.text.replace(":", " "), dtype=int, sep=" ").reshape(-1, 3)
        plain: Floats = (parts @ [3600.0, 60.0, 1.0])[column.codes]
        return plain
    hourly = is_hourly(column.name)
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
