"""What the columns of an interval file mean. A header is a guess until the values agree."""

import numpy as np

from .._tables.clues import Heading
from .._tables.columns import Floats
from .._tables.measures import Measures
from .._tables.report import Report, flag, listing
from . import counts, doubts, handle_times
from .settings import Settings

_LONGEST_THRESHOLD = 60  # seconds


def read_quantities(table: Report, settings: Settings) -> dict[str, Floats]:
    """The calls, and whichever other quantities the file has and the settings need."""
    measures = Measures(table)
    text, why = _calls(measures)
    calls = measures.take("calls", text, "count", why)
    table.mention("Fractional calls, kept as they are", table.lines[calls % 1 > 0])
    doubts.calls_header(table, text, settings)
    found = {"calls": calls, "handle_time": handle_times.read(measures, text, settings)}
    if settings.returns and not settings.new_calls:
        found["service_level"] = _service_level(measures, text, settings)
        if settings.late_repeat_prob != settings.redial_prob:
            found["abandoned"] = _abandoned(measures, calls)
    if "agents" in table.chosen:
        found["agents"] = measures.take("agents", table.chosen["agents"], "count")
    return {role: values for role, values in found.items() if values is not None}


def _calls(measures: Measures) -> tuple[str, str]:
    """The formula for all the calls offered, and the reason for it."""
    table = measures.table
    if "calls" in table.chosen:
        return table.chosen["calls"], ""
    usual = table.known.get("calls", [])
    usual = [x for x in usual if x.kind in ("count", "number")] or usual
    answered, abandoned = (
        counts.about(table, "answered", "handled"),
        counts.about(table, "abandoned"),
    )
    both = f"{answered[0].label}+{abandoned[0].label}" if answered and abandoned else ""
    if options := usual or counts.about(table, "offered"):
        column = measures.one("calls", options)
        if both and not column.is_about("offered"):
            values = measures.peek(column.label, "count")
            same = np.array_equal(values, measures.peek(answered[0].label, "count"))
            if same and (measures.peek(both, "count") > values).any():
                return both, f"{column.title!r} equals the answered calls alone"
        return column.label, ""
    if both:
        return both, "answered and abandoned calls"
    mend = "Name it with --column calls=HEADER, or add a header row if there is none."
    if answered:
        mend = (
            f"{answered[0].title!r} leaves out abandoned calls: add their column, as in "
            f"{flag('calls', answered[0].label + '+Abandoned')}, or leave off the sum if none were."
        )
    elif table.about("wait", "duration", "number") or table.about("whole", "duration"):
        mend += " If each row is one call, count them with `callstaff fit --save-volumes FILE`."
    raise ValueError(
        f"{table.name}: no column is recognised as calls among {listing(table.titles)}. {mend}"
    )


def _service_level(measures: Measures, offered: str, settings: Settings) -> Floats | None:
    table, calls = measures.table, measures.peek(offered, "count")
    if "service_level" in table.refused:
        return None
    if text := table.chosen.get("service_level"):
        doubts.threshold(table, table.used_by(text)[0].title, settings)
        return measures.take("service_level", text, "share")
    usual = measures.filled(table.known.get("service_level", []))
    faults = {x: _why_no_share(measures, x, calls) for x in usual}
    if shares := [x for x in usual if not faults[x]]:
        fitting = [x for x in shares if doubts.wait_in(x.title) == settings.acceptable_wait]
        column = measures.one("service_level", fitting or shares)
        doubts.threshold(table, column.title, settings)
        return measures.take("service_level", column.label, "share")
    if not usual:
        return None
    column, values = usual[0], measures.peek(usual[0].label)
    counted = [column] * counts.is_count(measures, column, calls) + counts.about(table, "in time")
    why = f"{column.title!r} {faults[column]}"
    if counted := sorted(
        counted, key=lambda x: doubts.wait_in(x.title) != settings.acceptable_wait
    ):
        seconds = np.nanmedian(values) if column.kind == "duration" else None
        doubts.threshold(table, counted[0].title, settings, seconds)
        text = f"{counted[0].label}/{counts.bracketed(table, offered)}"
        return measures.take("service_level", text, "share", why)
    if column.kind != "duration" and not 1 < np.nanmax(values) <= _LONGEST_THRESHOLD:
        table.notes.append(
            f"Warning: {why}, so it may be a target and not today's service level. If so, pass "
            "--column service_level=none, and today's level with --service-level."
        )
        return measures.take("service_level", column.label, "share")
    if settings.service_level is None:
        raise ValueError(
            f"{table.name}: {why}, so it may be a threshold and no service level. Give today's "
            f"level, as in --service-level 0.8, or pass {flag('service_level', column.label)} if "
            "it is a percentage after all."
        )
    table.notes.append(f"Column {why}, so it is not taken as a service level.")
    return None


def _why_no_share(measures: Measures, heading: Heading, calls: Floats) -> str:
    """The reason to doubt a column of service levels, if there is one."""
    values = measures.peek(heading.label)
    seen = (values >= 0) & (calls > 0)
    timed = heading.kind == "duration" and (heading.unit or ":" in "".join(heading.sample))
    if timed and len(np.unique(values[seen])) <= 3 and not (values[seen] <= 1).all():
        return "is a time"
    if counts.is_count(measures, heading, calls) and not (values > calls + 2).any():
        return "is a count of calls"
    if len(np.unique(calls[seen])) >= 3 and not np.ptp(values[seen]):
        return "" if values[seen][0] in (1, 100) else "is the same in every row"
    return ""


def _abandoned(measures: Measures, calls: Floats) -> Floats | None:
    table = measures.table
    if "abandoned" in table.refused:
        return None
    text = table.chosen.get("abandoned")
    if not text:
        usual = measures.filled(table.known.get("abandoned", []))
        numbers = [x for x in usual if x.kind != "share"] or counts.about(table, "abandoned")
        if not (options := numbers or usual):
            return None
        text = measures.one("abandoned", options).label
    first, *others = table.used_by(text)
    values = measures.peek(text)
    fractions = (values % 1 > 0).any() and not (values > 1).any() and not (calls % 1 > 0).any()
    if not others and (first.kind == "share" or fractions):
        return calls * measures.take("abandoned", text, "share", "a share of the calls")
    return measures.take("abandoned", text, "count")
