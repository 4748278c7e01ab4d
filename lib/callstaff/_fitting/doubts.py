"""Warnings about a call log that reads cleanly, but may not mean what it seems to."""

import numpy as np
import pandas as pd

from .._tables.columns import Floats, Mask
from .._tables.headers import key
from .._tables.quantities import spell
from .._tables.report import Report, flag
from .estimates import Estimate
from .outcomes import likely_meaning

_LIKELY_PATIENCE = (10, 7200)  # seconds
_VOLUMES = ("calls", "contacts", "volume", "callvolume", "callcount", "totalcalls", "forecast")


def intervals(table: Report, start: Floats) -> None:
    """Refuse rows that are intervals, which would each count as one call."""
    counts = [x for x in table.headings.values() if x.kind in ("count", "number")]
    counts = [x for x in counts if x.is_about("offered", "answered") or key(x.title) in _VOLUMES]
    if counts and not (start % 300 > 0).any():
        raise ValueError(
            f"{table.name} has a row per interval, with {counts[0].title!r}, and fit needs a row "
            "per call. To staff these intervals, use `callstaff plan`."
        )


def talked(table: Report, handle: Floats, lost: Mask) -> None:
    """Abandoned calls that may not be."""
    if (rows := lost & (handle > 0)).sum() > 0.1 * lost.sum():
        table.mention(
            "Warning: taken as abandoned despite a handle time (see --outcome)", table.lines[rows]
        )


def blank_waits(table: Report, text: str, wait: Floats, answered: Mask) -> None:
    """Answered calls with no wait, which some exports write for a call answered at once."""
    if (blank := answered & np.isnan(wait)).sum() > max(1, 0.01 * answered.sum()):
        table.mention(
            "Warning: answered calls with no wait are taken to be like the other answered calls. "
            f"If a blank means no wait, pass {flag('wait', text + '+0')}",
            table.lines[blank],
        )


def dropped(table: Report, reason: str, rows: Mask, talked: Mask, lost: Mask) -> None:
    """Rows that lack something, and whether leaving them out tilts the outcomes."""
    mend = ""
    if reason == "with no outcome":
        meaning = likely_meaning(rows, talked) or "answered"
        mend = f'. If a blank means {meaning}, pass --outcome "={meaning}"'
    elif reason.startswith("with no wait"):
        mend = ". If they did not wait, write 0"
    elif rows.sum() > 1 and lost[rows].mean() > 0.5 > lost.mean():
        mend = (
            ". Most were abandoned, so abandonment is too low: name the time at which calls "
            "arrived with --column start=HEADER"
        )
        if 2 * (rows & lost).sum() > lost.sum():
            raise ValueError(f"{table.name} has {rows.sum():,} rows {reason}{mend}.")
    table.mention(f"Warning: dropped rows {reason}{mend}", table.lines[rows])


def waits(calls: pd.DataFrame, patience: Estimate | None) -> list[str]:
    """Waits that would spoil the estimate of patience."""
    wait, notes = calls["wait"].dropna(), []
    if patience and not _LIKELY_PATIENCE[0] <= patience.mean <= _LIKELY_PATIENCE[1]:
        notes.append(
            f"Warning: a mean patience of {spell(patience.mean)} is unlikely. If the waits are not "
            "in seconds, put their unit in the header, or convert them, as in "
            '--column "wait=HEADER/1000" for milliseconds.'
        )
    if np.count_nonzero(wait) > 100 and wait.max() > 0.1 * wait.sum():
        notes.append(
            f"Warning: one wait of {spell(wait.max())} is {wait.max() / wait.sum():.0%} of all "
            "waiting, and raises the estimate of patience. Remove it if it is a fault."
        )
    return notes
