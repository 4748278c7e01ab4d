"""What the columns of an interval file mean. A header is a guess until the values agree."""

import numpy as np

from .._tables import handling
from .._tables.clues import Heading
from .._tables.columns import Floats
from .._tables.formulas import is_sum
from .._tables.measures import MILLISECONDS_FROM, Measures
from .._tables.report import Report, flag, listing
from . import doubts
from .settings import Settings

# Odds are natural logarithms of how much likelier a total is than a mean.
_DOUBTFUL, _CERTAIN = 2.0, 5.0
_ODDS_OF_STYLE = {"mean": -6.0, "": -1.0, "total": 6.0}
_USUAL_HANDLE, _USUAL_SPREAD = 240.0, 0.9  # seconds; the spread of its logarithm between centres
_LEAST_VARIANCE = 0.02**2  # of a logarithm: a closer match is no more telling
_LONGEST_THRESHOLD = 60  # seconds


def read_quantities(table: Report, settings: Settings) -> dict[str, Floats]:
    """The calls, and whichever other quantities the file has and the settings need."""
    measures = Measures(table)
    text, why = _calls(measures)
    calls = measures.take("calls", text, "count", why)
    table.mention("Fractional calls, kept as they are", table.lines[calls % 1 > 0])
    doubts.calls_header(table, text, settings)
    found = {"calls": calls, "handle_time": _handle_time(measures, text, settings)}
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
    answered, abandoned = _counts(table, "answered", "handled"), _counts(table, "abandoned")
    both = f"{answered[0].label}+{abandoned[0].label}" if answered and abandoned else ""
    if options := usual or _counts(table, "offered"):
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


def _counts(table: Report, *topics: str) -> list[Heading]:
    return [x for topic in topics for x in table.about(topic, "count", "number")]


def _growth(values: Floats, count: Floats) -> float:
    """The odds that values are in proportion to a count, against their not depending on it."""
    both = (values > 0) & (count > 0)
    if both.sum() < 2:
        return 0.0
    whole, each = (
        np.log(x).var() + _LEAST_VARIANCE for x in (values[both], values[both] / count[both])
    )
    return float((both.sum() - 1) / 2 * np.log(whole / each))


def _ratio(values: Floats, count: Floats) -> float:
    """The typical value for each one counted."""
    both = (values > 0) & (count > 0)
    return float(np.median(values[both] / count[both])) if both.any() else np.nan


def _is_count(measures: Measures, heading: Heading, calls: Floats) -> bool:
    """Whether a supposed duration or share is about one for each call, row after row."""
    values = measures.peek(heading.label)
    if heading.unit or set("".join(heading.sample)) & set(":%") or (values % 1 > 0).any():
        return False
    needed = 0 if heading.kind in ("number", "count") and heading.is_about("handled") else _CERTAIN
    return 0.3 <= _ratio(values, calls) <= 1.5 and _growth(values, calls) >= needed


def _handle_time(measures: Measures, offered: str, settings: Settings) -> Floats | None:
    table, calls = measures.table, measures.peek(offered, "count")
    if "handle_time" in table.refused:
        return None
    if text := table.chosen.get("handle_time"):
        first, *others = table.used_by(text)
        if not others and _is_count(measures, first, calls) and text == first.label:
            raise _only_a_count(table, first)
        return _per_call(measures, text, offered)
    counts = []
    for topic in ("handle", "talk", "whole"):
        options = handling.options(measures, topic)
        if topic == "whole":  # under another name, it may be the length of the interval
            options = [x for x in options if x in table.known.get("handle_time", [])]
        usual = [x for x in options if x in table.known.get("handle_time", [])]
        for group in (usual, [x for x in options if x not in usual]):
            counts += [x for x in group if _is_count(measures, x, calls)]
            if group := [x for x in group if x not in counts]:
                table.notes += [f"Column {x.title!r} counts calls, and is no time." for x in counts]
                return _per_call(measures, _formula(measures, topic, group, offered), offered)
    if counts and settings.handle_time is None:
        raise _only_a_count(table, counts[0])
    return None


def _only_a_count(table: Report, heading: Heading) -> ValueError:
    return ValueError(
        f"{table.name}: {heading.title!r} rises and falls with the calls, about one for each, so "
        "it is a count and no handle time. Name another column with --column handle_time=HEADER, "
        "or pass --column handle_time=none --handle-time 3m."
    )


def _formula(measures: Measures, topic: str, options: list[Heading], offered: str) -> str:
    """One column of handle times, or talk with the hold and wrap-up time beside it."""
    # A mean hold is often over the held calls alone, so for parts the totals are safer.
    if topic == "talk":
        options = [x for x in handling.options(measures, topic) if x.style == "total"] or options
    else:
        options = [x for x in options if x.style == "mean"] or options
    first = measures.one("handle_time", options)
    parts = [first, *handling.companions(measures, first, ["hold", "wrap"] * (topic == "talk"))]
    handled, terms = _handled(measures, offered) if parts[1:] else "", []
    mixed = {"mean", "total"} <= {x.style for x in parts}
    for part in parts:
        held = _counts(measures.table, "hold") if part.is_about("hold") else []
        if mixed and part.style == "total":
            terms.append(f"{part.label}/{handled}")
        elif part.style == "mean" and (held := [x for x in held if not x.style]):
            terms.append(f"{part.label}*{held[0].label}/{handled}")
        else:
            terms.append(part.label)
    return "+".join(terms)


def _handled(measures: Measures, offered: str) -> str:
    """The formula for the calls that a total of handle times covers."""
    table, calls = measures.table, measures.peek(offered, "count")
    for heading in _counts(table, "handled", "answered"):
        if 0.2 <= _ratio(measures.peek(heading.label, "count"), calls) <= 1.5:
            return heading.label
    if abandoned := _counts(table, "abandoned"):
        return f"({offered}-{abandoned[0].label})"
    return _bracketed(table, offered)


def _bracketed(table: Report, text: str) -> str:
    return f"({text})" if table.used_by(text)[1:] else text


def _odds_of_total(values: Floats, count: Floats, style: str) -> float:
    """From how the values follow the count, from their size, and from the header."""

    def surprise(seconds: float) -> float:
        if seconds >= MILLISECONDS_FROM:
            return _DOUBTFUL + surprise(min(seconds / 1000, MILLISECONDS_FROM - 1))
        return float(np.log(seconds / _USUAL_HANDLE) / _USUAL_SPREAD) ** 2 / 2

    size = surprise(_ratio(values, np.sign(count))) - surprise(_ratio(values, count))
    return (
        _growth(values, count) + float(np.clip(np.nan_to_num(size), -6, 6)) + _ODDS_OF_STYLE[style]
    )


def _per_call(measures: Measures, text: str, offered: str) -> Floats:
    """The mean handle time, from a formula that may give the interval's total."""
    table, parts = measures.table, measures.table.used_by(text)
    first, why = parts[0], ""
    values, calls = measures.peek(text, "duration"), measures.peek(offered, "count")
    if is_sum(table.parse_formula(text)) and (
        first.style == "total" or _odds_of_total(values, calls, first.style) > -_CERTAIN
    ):
        handled = _handled(measures, offered)
        mean = f"{_bracketed(table, text)}/{handled}"
        odds = _odds_of_total(values, measures.peek(handled, "count"), first.style)
        if odds >= _CERTAIN and first.style != "mean":
            text, why = mean, "a total for the interval, over its calls"
            if handled == _bracketed(table, offered):
                table.notes.append(
                    "Warning: the total handle time is shared among all the calls offered. If "
                    "some were abandoned it is too low: divide by the calls handled, as in "
                    f"{flag('handle_time', mean.removesuffix(handled) + 'Handled')}."
                )
        elif odds >= _DOUBTFUL and "handle_time" not in table.chosen:
            raise ValueError(
                f"{table.name}: {text!r} may be a total for the interval, or a mean for one call. "
                f"Pass {flag('handle_time', mean)} for a total, or "
                f"{flag('handle_time', text)} for a mean."
            )
        elif odds > 0 or first.style == "total":
            table.notes.append(
                f"Warning: {text!r} is taken as the mean for one call. If it is a total for the "
                f"interval, pass {flag('handle_time', mean)}."
            )
    elif first.says(r"\b(max|maximum|longest|median)\b"):
        table.notes.append(f"Warning: {first.title!r} is taken as the mean for one call.")
    handling.warn_if_partial(measures, text, parts)
    return measures.take_handle_time(text, why)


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
        column = measures.one("service_level", shares)
        doubts.threshold(table, column.title, settings)
        return measures.take("service_level", column.label, "share")
    if not usual:
        return None
    column, values = usual[0], measures.peek(usual[0].label)
    counted = [column] * _is_count(measures, column, calls) + _counts(table, "in time")
    why = f"{column.title!r} {faults[column]}"
    if counted:
        seconds = np.nanmedian(values) if column.kind == "duration" else None
        doubts.threshold(table, counted[0].title, settings, seconds)
        text = f"{counted[0].label}/{_bracketed(table, offered)}"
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
    if _is_count(measures, heading, calls) and not (values > calls + 2).any():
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
        counts = [x for x in usual if x.kind != "share"] or _counts(table, "abandoned")
        if not (options := counts or usual):
            return None
        text = measures.one("abandoned", options).label
    first, *others = table.used_by(text)
    values = measures.peek(text)
    fractions = (values % 1 > 0).any() and not (values > 1).any() and not (calls % 1 > 0).any()
    if not others and (first.kind == "share" or fractions):
        return calls * measures.take("abandoned", text, "share", "a share of the calls")
    return measures.take("abandoned", text, "count")
