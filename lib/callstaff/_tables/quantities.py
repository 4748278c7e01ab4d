"""Interpret one number or duration, from a cell or an argument."""

import math
import re

from .headers import UNITS
from .options import SECONDS_PER
from .source import Cell

_MARKS = {"point": (".", ","), "comma": (",", ".")}  # decimal mark, thousands separator
_NUMBER = {
    name: re.compile(
        rf"\+?(\d+|(?=[{mark}]\d)"  # 1204, or nothing before the mark
        rf"|[1-9]\d{{0,2}}([{group} '’]\d{{3}})+"  # 1,204
        rf"|[1-9]\d?([{group}]\d\d)+[{group}]\d{{3}})"  # 1,20,400, as in India
        rf"([{mark}]\d*)?([eE][+-]?\d+)?",
        re.ASCII,
    )
    for name, (mark, group) in _MARKS.items()
}
_PLAIN = {name: str.maketrans(mark, ".", f"{group} '’") for name, (mark, group) in _MARKS.items()}
_CLOCK = re.compile(r"(?:(\d+):(?=[0-5]?\d:))?(\d*):([0-5]\d(?:[.,]\d+)?)", re.ASCII)
# A spreadsheet or a database may show a duration as a time of day, on the first date it knows.
SINCE_MIDNIGHT = re.compile(
    r"(?:(?:1899-12-3[01]|19[07]0-01-01|12/3[01]/1899|1/0/1900)[ T]|(?=.*AM$))"
    r"(12(?=.*AM$)|0?\d)(:[0-5]\d:[0-5]\d)(?: ?AM)?",
    re.ASCII,
)
_WITH_UNIT = re.compile(r"(?<![\d.,])([\d.,]+)\s*([a-z]+)\s*", re.ASCII)
UNIT_SECONDS = {word: SECONDS_PER[unit] for word, unit in UNITS.items()}
UNIT_SECONDS |= {"hour": 3600.0, "d": 86400.0, "day": 86400.0, "days": 86400.0}


def number(cell: Cell, decimal: str = "point") -> float:
    """A finite number that is not negative, or NaN."""
    if isinstance(cell, str):
        if not (cell.isdecimal() or _NUMBER[decimal].fullmatch(cell)):
            return math.nan
        cell = float(cell.translate(_PLAIN[decimal]))
    return cell if 0 <= cell < math.inf else math.nan


def duration(cell: Cell, decimal: str = "point", unit: float = 1.0) -> float:
    """Seconds from ``185``, ``3:05``, ``0:03:05`` or ``3m 5s``, or NaN."""
    if isinstance(cell, str):
        if clock := _CLOCK.fullmatch(cell):
            hours, minutes, seconds = (float(x.replace(",", ".") or 0) for x in clock.groups(""))
            return number(3600 * hours + 60 * minutes + seconds)
        if shown := SINCE_MIDNIGHT.fullmatch(cell):
            return duration(f"{int(shown[1]) % 12}{shown[2]}")
        text = cell.lower()
        if text[-1:].isalpha() and not _WITH_UNIT.sub("", text):
            parts = _WITH_UNIT.findall(text)
            return number(sum(number(x, decimal) * UNIT_SECONDS.get(y, math.nan) for x, y in parts))
    return number(number(cell, decimal) * unit)


def figure(cell: Cell, decimal: str = "point") -> float:
    """Any quantity as a plain number: a percentage as a fraction, and a duration in seconds."""
    if isinstance(cell, str) and "%" in cell:
        return number(cell.strip("% "), decimal) / 100
    return duration(cell, decimal)


def fitting_marks(text: str) -> list[str]:
    """The decimal marks with which some text is a number."""
    return [mark for mark in _MARKS if _NUMBER[mark].fullmatch(text)]


def seconds(name: str, value: float | str, *, zero: bool = False, endless: bool = False) -> float:
    """A duration given as an argument, in seconds."""
    if endless and str(value).lower() in {"inf", "never"}:
        return math.inf
    result = duration(str(value).strip())
    if not (result > 0 or (zero and result == 0)):
        raise ValueError(
            f"{name} must be a {'' if zero else 'positive '}duration, got {value!r}. "
            "Give seconds (185), a unit (3m, 2h, 1d) or minutes and seconds (3:05)."
        )
    return result


def spell(length: float) -> str:
    """Seconds in the largest unit that suits them, such as '30 min'."""
    for size, unit in [(86400, "d"), (3600, "h"), (60, "min")]:
        if length >= size and (length % size == 0 or length >= 10 * size):
            return f"{length / size:,.0f} {unit}"
    return f"{round(length, 1):g} s"
