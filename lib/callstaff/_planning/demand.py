"""From the rows of a file to each interval's handle time and first-time calls."""

import numpy as np
import pandas as pd

from .. import erlang_a, required_agents
from .._tables.columns import Floats
from .._tables.quantities import spell
from .duplicates import known, no_handle_time
from .intervals import Intervals
from .settings import Settings

_SHORT, _LONG = 3, 3600  # handle times in an interval; seconds in an interval


def handle_times(intervals: Intervals, settings: Settings) -> Floats:
    """The file's handle times, with the given one wherever it has none."""
    rows, notes, given = intervals.rows, intervals.notes, settings.handle_time
    if "handle_time" not in rows:
        if given is None:
            raise ValueError(
                "No column of handle times was recognised. Pass --handle-time 3m, or name the "
                "column with --column handle_time=HEADER."
            )
        notes.append(f"Handle time {spell(given)} in every interval.")
        return np.full(len(rows), given)
    stated = known(rows, "handle_time")
    lines = rows["line"][~stated & (rows["calls"] > 0)]
    if given is None and len(lines):
        raise no_handle_time(lines)
    if given is not None and (len(lines) or "handle_time" in settings.typed):
        notes.append(
            f"Warning: the file's handle times are used; {spell(given)} only fills blanks "
            f"({len(lines):,} intervals). To use it throughout, pass --column handle_time=none."
        )
    return rows["handle_time"].where(stated, np.nan if given is None else given).to_numpy()


def volumes(intervals: Intervals, handle: Floats, settings: Settings) -> tuple[Floats, Floats]:
    """Each interval's first-time calls, and all the calls that a planner sees offered.

    Equation (13), read backwards: λnew = λe(1 − θ·Pc), at today's service level.
    """
    rows, notes = intervals.rows, intervals.notes
    calls = rows["calls"].to_numpy()
    if not settings.returns:
        return calls, calls
    satisfied = _service_levels(intervals, settings)
    back = settings.repeat_prob * satisfied + settings.late_repeat_prob * (1 - satisfied)
    if settings.redial_prob != settings.late_repeat_prob:
        lost = (rows.get("abandoned", np.nan) / rows["calls"]).to_numpy(copy=True)
        if (unknown := np.isnan(lost) & (calls > 0)).any():
            rate = calls[unknown] / intervals.length
            lost[unknown] = _abandonment(rate, handle[unknown], satisfied[unknown], settings)
            notes.append("Where today's abandonment is not given, Erlang A infers it.")
        # Some exports leave abandoned calls out of the service level, so the two can exceed 1.
        lost = np.minimum(np.nan_to_num(lost), 1 - satisfied)
        back += (settings.redial_prob - settings.late_repeat_prob) * lost
    if settings.new_calls:
        notes.append("Volumes are new calls only, so repeat calls are added to them.")
        return calls, calls / (1 - back)
    new = calls * (1 - back)
    if calls.any():
        notes.append(
            f"Volumes include repeat calls; {new.sum() / calls.sum():.0%} of them are new. "
            "If they are new calls only, pass --new-calls."
        )
    return new, calls


def _service_levels(intervals: Intervals, settings: Settings) -> Floats:
    rows, notes = intervals.rows, intervals.notes
    level = settings.todays_level
    meaning = f"the share of all calls answered within {spell(settings.acceptable_wait)}"
    if "service_level" not in rows:
        if not settings.new_calls:
            source = "assumed (change with --service-level)"
            source = source if settings.service_level is None else "as given"
            notes.append(f"Today's service level, {meaning}, is {level:.0%}, {source}.")
        return np.full(len(rows), level)
    notes.append(f"The file's service level is taken to be {meaning}.")
    blanks = int((rows["service_level"].isna() & (rows["calls"] > 0)).sum())
    if blanks or settings.service_level is not None:
        notes.append(
            f"Warning: the file's service levels are used; {level:.0%} (--service-level) only "
            f"fills blanks ({blanks:,} found). To use it throughout, pass "
            "--column service_level=none."
        )
    return rows["service_level"].fillna(level).to_numpy()


def _abandonment(rate: Floats, handle: Floats, satisfied: Floats, settings: Settings) -> Floats:
    """The abandonment that goes with a service level, between two whole numbers of agents."""
    queues = pd.DataFrame({"rate": rate, "mu": 1 / handle, "level": satisfied})
    distinct = queues.drop_duplicates()
    lam, mu, level = distinct.to_numpy().T
    patience, wait = 1 / settings.patience, settings.acceptable_wait
    # required_agents takes one target for all rows, so it only brackets each row's staffing.
    high = required_agents(lam, mu, patience, wait, min_satisfied=0.9999)
    low = np.zeros_like(high)
    while np.any(high - low > 1):
        middle = (low + high) // 2
        met = erlang_a(lam, middle, mu, patience, wait).p_satisfied >= level
        low, high = np.where(met, low, middle), np.where(met, middle, high)
    below, above = (erlang_a(lam, s, mu, patience, wait) for s in (low, high))
    rise = np.maximum(above.p_satisfied - below.p_satisfied, 1e-300)
    part = np.clip(level - below.p_satisfied, 0, rise) / rise
    lost = below.p_abandon + part * (above.p_abandon - below.p_abandon)
    return queues.merge(distinct.assign(lost=lost), how="left")["lost"].to_numpy()


def assumptions(intervals: Intervals, handle: Floats, settings: Settings) -> list[str]:
    """What the model takes for granted, and a warning if the intervals strain it."""
    notes = ["Assumes a steady state in each interval."]
    if settings.returns:
        notes.append(
            "Assumes that callers return at the same time of day. Expected calls and money are "
            "for the long run, once repeat calls have adjusted to the new service."
        )
    calls, length = intervals.rows["calls"].to_numpy(), intervals.length
    typical = np.nansum(calls * handle) / calls.sum() if calls.any() else 0.0
    if length < _SHORT * typical:
        notes.append(
            f"Warning: intervals of {spell(length)} are too short for a steady state when calls "
            f"last {spell(typical)}: work spills into the next one, and chance peaks are "
            f"staffed as if known. Export intervals of {spell(_SHORT * typical)} or more."
        )
    if length > _LONG:
        notes.append(
            f"Warning: intervals of {spell(length)} are too long for a steady state: calls are "
            "spread evenly over each, so peaks will be understaffed. Export intervals of an hour "
            "or less, or at least give the hours open, as in --interval 10h."
        )
    return notes
