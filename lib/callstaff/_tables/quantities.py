"""Interpret counts, durations and shares."""

import math
import re
import string
from collections.abc import Sequence

import numpy as np
import pandas as pd

from .columns import Column, Floats, Table, text_of
from .headers import UNITS, key, words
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
_WITH_UNIT = re.compile(r"([\d.,]+)\s*([a-z]+)\s*", re.ASCII)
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
            return 3600 * hours + 60 * minutes + seconds
        text = cell.lower()
        if text[-1:].isalpha() and not _WITH_UNIT.sub("", text):
            parts = _WITH_UNIT.findall(text)
            return sum(number(x, decimal) * UNIT_SECONDS.get(word, math.nan) for x, word in parts)
    return number(cell, decimal) * unit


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


def _marks(column: Column) -> tuple[dict[str, str], list[str]]:
    """For each decimal mark, a cell that proves it; and the cells, like 1.204, that fit both."""
    proofs: dict[str, str] = {}
    doubts = []
    for cell in column.cells:
        if isinstance(cell, str) and ("," in cell or "." in cell):
            text = cell.rstrip("% " + string.ascii_letters)
            fits = [mark for mark in _MARKS if _NUMBER[mark].fullmatch(text)]
            if len(fits) == 1:
                proofs.setdefault(fits[0], cell)
            elif fits:
                doubts.append(cell)
    return proofs, doubts


def _ask(table: Table, column: Column, text: str) -> ValueError:
    return table.fault(
        column,
        column.where(lambda cell: cell == text),
        "could have a decimal mark or a thousands separator. Say which mark the file uses for "
        "decimals with --decimal point or --decimal comma",
    )


def decimal_mark(table: Table, roles: Sequence[str]) -> str | None:
    """Whether the file writes 1.5 or 1,5, if any of its numeric columns shows that."""
    if chosen := table.options.get("decimal"):
        return chosen
    proofs: dict[str, str] = {}
    for role in filter(table.columns.__contains__, roles):
        proofs |= _marks(table.columns[role])[0]
    if len(proofs) > 1:
        raise ValueError(
            f"{table.name} mixes decimal marks: {proofs['point']!r} and {proofs['comma']!r}. "
            "Correct one, or choose with --decimal point or --decimal comma."
        )
    if "comma" in proofs:
        table.notes.append(f"Numbers have a decimal comma, as in {proofs['comma']!r}.")
    return next(iter(proofs), None)


def _settled(table: Table, column: Column, decimal: str | None) -> str:
    """The mark for a measurement. A file separated by commas has decimal points."""
    if decimal is None and table.separator != "," and (doubts := _marks(column)[1]):
        raise _ask(table, column, doubts[0])
    return decimal or "point"


def counts(table: Table, role: str, decimal: str | None) -> Floats:
    """A column of numbers of calls. Forecasts may be fractional, but 1.204 calls need proof."""
    column = table.columns[role]
    proofs, doubts = _marks(column)
    example = ""
    if doubts and not proofs and not table.options.get("decimal"):
        grouped = "point" if "," in doubts[0] else "comma"
        whole = any(text_of(cell).isdigit() and number(cell) > 0 for cell in column.cells)
        if not (whole or grouped == (decimal or ("point" if table.separator == "," else None))):
            raise _ask(table, column, doubts[0])
        decimal = grouped
    mark = decimal or "point"
    if doubts:
        example = f": {doubts[0]!r} is {number(doubts[0], mark):g} (change with --decimal)"
    table.notes.append(f"Column {column.name!r} is {role}{example}.")
    expected = f"a number of {'agents' if role == 'agents' else 'calls'}"
    values = table.parse(column, lambda cell: number(cell, mark), expected)
    table.mention(f"Fractional {role}, kept as they are", table.lines[values % 1 > 0])
    return values


def durations(table: Table, role: str, found: str | None) -> Floats:
    """A column of durations, in seconds."""
    column = table.columns[role]
    decimal = _settled(table, column, found)
    header = words(column.name)
    stated = table.options.get("duration_unit") or next(
        (UNITS[word] for word in reversed(header) if word in UNITS), None
    )
    unit = stated or "seconds"
    values = table.parse(
        column,
        lambda cell: duration(cell, decimal, SECONDS_PER[unit]),
        "a duration such as 185, 3:05 or 0:03:05",
    )
    colons = {str(column.cells[i]).count(":") for i in pd.unique(column.codes[values > 0])}
    if 1 in colons and "hh" in header and "ss" not in header:
        values *= 60
        forms = ["hh:mm"]
    else:
        forms = [[unit, "mm:ss", "h:mm:ss"][n] for n in sorted(colons)] or [unit]
    table.notes.append(f"Column {column.name!r} is {role}, in {' or '.join(forms)}.")
    if role == "handle_time" and (values > 0).any():
        if re.search("talk|att$|^(call)?duration", key(column.name)):
            table.notes.append(
                f"Warning: {column.name!r} may not be the whole handle time. If it leaves out "
                "hold and wrap-up time, too few agents will be planned."
            )
        typical = float(np.median(values[values > 0]))
        if not 15 <= typical <= 3600 and not (stated and colons == {0}):
            table.notes.append(
                f"Warning: a typical {column.name!r} reads as {spell(typical)}, which is unlikely. "
                "For plain numbers in another unit, pass --duration-unit minutes (or days, or "
                "milliseconds). A spreadsheet takes a typed 3:05 for hours: type 0:03:05."
            )
    return values


def shares(table: Table, role: str, found: str | None) -> Floats:
    """A column of shares between 0 and 1, written as 0.8, 80 or 80%."""
    column = table.columns[role]
    decimal = _settled(table, column, found)
    signed = column.where(lambda cell: "%" in str(cell))
    values = table.parse(
        column,
        lambda cell: number(cell.strip("% ") if isinstance(cell, str) else cell, decimal),
        "a share such as 0.8 or 80%",
    )
    above, below = ~signed & (values > 1), ~signed & (values > 0) & (values <= 1)
    if above.any() and 10 * below.sum() > above.sum():
        rarer = above if above.sum() <= below.sum() else below
        raise table.fault(
            column, rarer, "mixes fractions with percentages. Write all as 0.8 or all as 80%"
        )
    values = np.where(signed | above.any(), values / 100, values)
    table.reject(column, values > 1, "a share between 0 and 100%")
    form = "a percentage" if (signed | above).any() else "a fraction"
    table.notes.append(f"Column {column.name!r} is {role}, as {form}.")
    return np.where(values > 1, np.nan, values)
