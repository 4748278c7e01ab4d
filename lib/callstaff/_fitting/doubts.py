"""Warnings about a call log that reads cleanly, but may not mean what it seems to."""

import numpy as np
import pandas as pd

from .._tables.clocks import DAY
from .._tables.columns import Floats, Mask, Table
from .._tables.quantities import spell
from .estimates import Estimate

_LIKELY_PATIENCE = (10, 7200)  # seconds


def rows(table: Table, start: Floats, handle: Floats, lost: Mask) -> None:
    """Rows that may not be the calls, or the outcomes, that they are taken for."""
    if (talked := lost & (handle > 0)).sum() > 0.1 * lost.sum():
        table.mention(
            "Warning: taken as abandoned despite a handle time (see --outcome)", table.lines[talked]
        )
    if "call_id" in table.columns:
        ids = table.columns["call_id"]
        again = pd.DataFrame({"id": ids.codes, "day": start // DAY}).duplicated().to_numpy()
        table.mention(
            f"Warning: a repeated {ids.name!r} counts as another call and a return. If these are "
            "transfers, export a row per call",
            table.lines[again & ~ids.blank],
        )


def waits(calls: pd.DataFrame, patience: Estimate | None) -> list[str]:
    """Waits that would spoil the estimate of patience."""
    wait, lost, notes = calls["wait"], ~calls["answered"], []
    if patience and not _LIKELY_PATIENCE[0] <= patience.mean <= _LIKELY_PATIENCE[1]:
        notes.append(
            f"Warning: a mean patience of {spell(patience.mean)} is unlikely. If the waits are not "
            "in seconds, put their unit in the header, or pass --duration-unit."
        )
    if lost.any() and (wait[lost] == 0).mean() > 0.5:
        notes.append(
            "Warning: most abandoned calls have a wait of 0. If their waits are in another column, "
            "patience is too low: copy them into the column of waits."
        )
    if np.count_nonzero(wait) > 100 and wait.max() > 0.1 * wait.sum():
        notes.append(
            f"Warning: one wait of {spell(wait.max())} is {wait.max() / wait.sum():.0%} of all "
            "waiting, and raises the estimate of patience. Remove it if it is a fault."
        )
    return notes
