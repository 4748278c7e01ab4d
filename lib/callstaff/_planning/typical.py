"""From a history of intervals to one typical week or day."""

import math

import numpy as np
import pandas as pd

from .._model import excess_spread
from .._tables import times
from .._tables.clocks import DAY
from .duplicates import known
from .intervals import Intervals

CYCLES = {"week": 7 * DAY, "day": DAY}
_MONDAY = 4 * DAY  # 1970 began on a Thursday
_ENOUGH = 4  # times that an interval should have been seen
_WILD = 0.5  # a spread above this is seldom forecast error alone


def averaged(history: Intervals, cycle: str, error: float | None) -> tuple[Intervals, float]:
    """The average of the rows that share a time in the cycle, and the forecast error to plan with.

    That is ``error`` if it is given, and otherwise the history's own.
    """
    rows, notes, week = history.rows, history.notes, CYCLES["week"]
    slot = (rows["start"] - _MONDAY) % CYCLES[cycle]
    groups = rows.groupby(slot)
    profile = pd.DataFrame({"line": groups["line"].min(), "calls": groups["calls"].mean()})
    for role in {"handle_time", "service_level", "abandoned"} & set(rows.columns):
        calls = rows["calls"].where(known(rows, role))
        total = calls * rows[role] if role != "abandoned" else rows[role]
        profile[role] = total.groupby(slot).sum(min_count=1) / calls.groupby(slot).sum()
    if "abandoned" in profile:
        profile["abandoned"] *= profile["calls"]
    if "agents" in rows:
        profile["agents"] = groups["agents"].mean()
    filled = groups[list(rows.filter(like="filled_"))].sum()  # blanks, which the notes count
    profile = profile.join(filled)
    monday = _MONDAY + ((rows["start"].max() - _MONDAY) // week + 1) * week
    profile["start"] = monday + profile.index

    seen = groups.size()
    notes.append(
        f"A typical {cycle} is planned: {len(profile):,} intervals, each the average of up to "
        f"{seen.max():,} in the file (a missing one is not counted as 0). It is dated from the "
        f"next Monday, {times.stamps(np.array([monday]))[0]:%Y-%m-%d}."
    )
    if scarce := int((seen < _ENOUGH).sum()):
        mend = f"Export a longer history{', or pass --typical day' * (cycle == 'week')}"
        if seen.median() >= _ENOUGH:
            mend = "If they are outside opening hours, take them out; if not, add their rows of 0"
        notes.append(
            f"Warning: {scarce:,} of the {len(seen):,} intervals of the typical {cycle} rest on "
            f"fewer than {_ENOUGH} counts, so chance is staffed as if it were demand. {mend}."
        )
    spread = excess_spread(rows["calls"], slot)
    if math.isnan(spread):
        notes.append("No interval with calls occurs twice, so the file shows no forecast error.")
        spread = 0.0
    else:
        use = "That is the forecast error" if error is None else "--forecast-error replaces that"
        notes.append(
            f"From one {cycle} to another, an interval's rate of calls varies by {spread:.1%} "
            f"beyond Poisson's chance. {use}."
        )
    if error is None and spread > _WILD:
        notes.append(
            f"Warning: a forecast error of {spread:.0%}{', cut to 100%,' * (spread > 1)} suggests "
            f"that the {cycle}s are not alike. Take holidays and unusual periods out of the file"
            f"{', pass --typical week' * (cycle == 'day')}, or give your own --forecast-error."
        )
    result = Intervals(profile.reset_index(drop=True), history.length, notes)
    return result, min(spread, 1.0) if error is None else error
