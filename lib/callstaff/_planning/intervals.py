"""Read a file with one row per interval."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from .._tables import labels, selection, timeline, times
from .._tables.clocks import DAY, stated_lengths
from .._tables.columns import Floats, Table
from .._tables.headers import INTERVAL_NAMES
from .._tables.options import ReadOptions
from .._tables.quantities import spell
from .._tables.source import Source
from .._tables.table import Layout, read_table
from . import doubts, meanings
from .duplicates import deduplicate, fill_blanks
from .settings import Settings

MAX_INTERVALS = 1_000_000  # the plan still fits on one sheet of a workbook
_MEASURED = ("calls", "handle_time", "service_level", "abandoned", "agents")


class Timing(NamedTuple):
    """What the user says about time, where the file does not. Both times are in seconds."""

    interval: float | None
    start: float | None
    duplicates: str | None


class Intervals(NamedTuple):
    """Rows in time order. Optional columns are present only if the file has them."""

    rows: pd.DataFrame  # start, calls; handle_time, service_level, abandoned, agents
    length: float
    notes: list[str]


def read_intervals(
    source: Source, settings: Settings, timing: Timing, options: ReadOptions
) -> Intervals:
    """Read the columns that the settings need, and work out the length of an interval."""
    table = read_table(source, Layout(INTERVAL_NAMES, ["calls"], MAX_INTERVALS, _MEASURED), options)
    selection.choose_rows(table)
    pooled = selection.choose_queues(table) > 1
    labels.adopt_ends(table)
    quantities = meanings.read_quantities(table, settings)
    table.note_unused()
    doubts.months(table, timing.start is None, timing.interval)
    steady = timeline.SteadyClock(table, _starts(table, timing))  # no jump when the clocks change
    rows = pd.DataFrame({"start": steady.starts, "line": table.lines, **quantities})
    rows = _complete(table, rows)
    if timing.start is None:
        doubts.shifts(table, rows)
    rows = rows.sort_values("start", kind="stable")
    doubts.subtotals(table, rows)
    doubts.handle_times(table, rows)
    stated = _stated_length(table, rows, timing.interval)
    how = timing.duplicates or ("sum" if pooled else None)
    rows = deduplicate(
        table, fill_blanks(table, rows, settings) if how == "sum" else rows, how, pooled
    )
    doubts.running_totals(table, rows)

    distinct = np.unique(rows["start"].to_numpy())
    length = _length(table.name, distinct, timing.interval or stated)
    if not stated:
        doubts.steps(table, rows, length)
    first, last = times.stamps(steady.as_written(distinct[[0, -1]]))
    gaps = int((np.diff(distinct) > length).sum())
    table.notes.append(
        f"{len(rows):,} interval{'s' * (len(rows) > 1)} of {spell(length)}, "
        f"from {first:%Y-%m-%d %H:%M} to {last:%Y-%m-%d %H:%M}"
        + (f"; {gaps:,} gap{'s' * (gaps > 1)}, left unplanned." if gaps else ".")
    )
    rows["start"] = steady.as_written(rows["start"].to_numpy())
    return Intervals(rows.reset_index(drop=True), length, table.notes)


def _stated_length(table: Table, rows: pd.DataFrame, given: float | None) -> float | None:
    """The length of an interval, if the file gives each row's end."""
    lengths = stated_lengths(table)
    if lengths is None or (known := pd.Series(lengths[rows.index], rows["line"]).dropna()).empty:
        return None
    usual = float(known.mode()[0])
    if given is not None:
        what = f"Warning: planned as {spell(given)} (--interval), though the file says otherwise"
        table.mention(what, known.index[known != given].to_numpy())
    elif len(odd := known[known != usual]):
        raise ValueError(
            f"{table.name}, line {odd.index[0]}: the interval lasts {spell(odd.iloc[0])}, and "
            f"others {spell(usual)}. Plan each length from a file of its own, or treat all alike "
            "with --interval."
        )
    return usual


def _starts(table: Table, timing: Timing) -> Floats:
    days, clock = timeline.starts(table, timing.start, timing.interval)
    if (
        (end := table.columns.get("end"))
        and clock is not None
        and not clock.any()
        and ":" in end.text[:3]
    ):
        raise ValueError(
            f"{table.name} has the end of each interval, but no start time. To count back from "
            f'the ends, pass --column "time={end.name}".'
        )
    if days is not None:
        return days if clock is None else np.round(days + clock)
    unused = table.unused | ({end.name: str(end.cells[0])} if end else {})
    if dated := [title for title, cell in unused.items() if times.looks_dated(cell)]:
        role = "start" if clock is None else "date"
        hint = f'{dated[0]!r} holds dates. To use them, pass --column "{role}={dated[0]}".'
        if timing.start is None:
            raise ValueError(f"{table.name}: no column is recognised as the {role}, but {hint}")
        table.notes.append(f"Warning: --start is used, but {hint}")
    if clock is not None:
        back = np.append(False, np.diff(clock) < -DAY / 2)
        table.mention("Warning: past midnight, but put on the day of --start", table.lines[back])
        if timing.start is None:
            raise ValueError(
                f"{table.name} has times but no dates. Give the day with --start 2025-03-31, "
                "or name the column of dates with --column date=HEADER."
            )
        return np.round(timing.start // DAY * DAY + clock)
    if timing.start is None or timing.interval is None:
        raise ValueError(
            f"{table.name} has no dates. Say when the first row starts and how long each lasts, "
            "as in --start 2025-03-31T08:00 --interval 30m, or name the column of dates with "
            "--column start=HEADER."
        )
    table.notes.append("The file has no dates, so its rows follow one another from --start.")
    if (np.diff(table.lines) > 1).any():
        table.notes.append("Warning: the skipped rows take up no time. Write 0 for no calls.")
    return timing.start + timing.interval * np.arange(len(table.lines), dtype=float)


def _complete(table: Table, rows: pd.DataFrame) -> pd.DataFrame:
    """Only rows with a start and a volume can be planned."""
    missing = rows[["start", "calls"]].isna()
    for role in missing.columns:
        lines = rows["line"][missing[role]].to_numpy()
        if len(lines) and not table.options.get("skip_bad_rows"):
            what = "number of calls (a blank is not 0)"
            if role == "start":
                what = "date or time (--fill-down takes a date from the row above)"
            raise ValueError(
                f"{table.name}, line {lines[0]}: the row has no {what}. Fill it in, or leave "
                f"such rows ({len(lines):,} in all) unplanned with --skip-bad-rows."
            )
        table.mention(f"Warning: left unplanned for having no {role}", lines)
    if missing.any(axis=1).all():
        raise ValueError(f"{table.name} has no row with both a start and a number of calls.")
    return rows[~missing.any(axis=1)]


def _length(name: str, starts: Floats, given: float | None) -> float:
    """The usual step between rows, if it is also the shortest and divides the others."""
    steps = np.diff(starts)
    if given is not None:
        if len(steps) and given > steps.min():
            raise ValueError(
                f"An interval lasts {spell(given)}, but rows of {name} start {spell(steps.min())} "
                "apart, so they would overlap. Pass a shorter --interval."
            )
        return given
    if not len(steps):
        raise ValueError(f"{name} has a single interval. Give its length, as in --interval 30m.")
    values, counts = np.unique(steps, return_counts=True)
    shortest = float(values[0])
    overnight = (np.diff(starts // DAY) > 0) & (shortest < DAY / 2)
    uneven = steps[(steps % shortest > 0) & ~overnight]
    if counts.argmax() > 0 or len(uneven):
        other = uneven[0] if len(uneven) else values[counts.argmax()]
        raise ValueError(
            f"Some rows of {name} start {spell(shortest)} apart and others {spell(other)}. "
            "Give the length of an interval, as in --interval 30m."
        )
    return shortest
