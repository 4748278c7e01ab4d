"""The mean handle time of each interval, from a mean or a total, whole or in parts."""

import numpy as np

from .._tables import handling
from .._tables.clues import Heading
from .._tables.columns import Floats
from .._tables.formulas import is_sum
from .._tables.measures import MILLISECONDS_FROM, Measures
from .._tables.report import Report, flag
from . import counts
from .counts import CERTAIN
from .settings import Settings

# Odds are natural logarithms of how much likelier a total is than a mean.
_DOUBTFUL = 2.0
_ODDS_OF_STYLE = {"mean": -6.0, "": -1.0, "total": 6.0}
_USUAL_HANDLE, _USUAL_SPREAD = 240.0, 0.9  # seconds; the spread of its logarithm between centres
_LENGTHS = {15, 30, 60, 900, 1800, 3600}  # of an interval


def read(measures: Measures, offered: str, settings: Settings) -> Floats | None:
    """The handle times, if the file has them. ``offered`` is the formula for its calls."""
    table, calls = measures.table, measures.peek(offered, "count")
    if "handle_time" in table.refused:
        return None
    if text := table.chosen.get("handle_time"):
        first, *others = table.used_by(text)
        if not others and counts.is_count(measures, first, calls) and text == first.label:
            raise _only_a_count(table, first)
        return _per_call(measures, text, offered)
    tallies = []
    for topic in ("handle", "talk", "whole"):
        options = handling.options(measures, topic)
        usual = [x for x in options if x in table.known.get("handle_time", [])]
        if topic == "whole":
            options = usual = [x for x in usual if not _is_length(measures, x)]
        for group in (usual, [x for x in options if x not in usual]):
            tallies += [x for x in group if counts.is_count(measures, x, calls)]
            if group := [x for x in group if x not in tallies]:
                table.notes += [
                    f"Column {x.title!r} counts calls, and is no time." for x in tallies
                ]
                return _per_call(measures, _formula(measures, topic, group, offered), offered)
    if tallies and settings.handle_time is None:
        raise _only_a_count(table, tallies[0])
    return None


def _is_length(measures: Measures, heading: Heading) -> bool:
    """Whether a 'Duration' is that of the interval, in minutes or seconds, and not of its calls."""
    return len(values := set(measures.peek(heading.label))) == 1 and values <= _LENGTHS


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
    handled, terms = counts.handled(measures, offered) if parts[1:] else "", []
    mixed = {"mean", "total"} <= {x.style for x in parts}
    for part in parts:
        held = counts.about(measures.table, "hold") if part.is_about("hold") else []
        if mixed and part.style == "total":
            terms.append(f"{part.label}/{handled}")
        elif part.style == "mean" and (held := [x for x in held if not x.style]):
            terms.append(f"{part.label}*{held[0].label}/{handled}")
        else:
            terms.append(part.label)
    return "+".join(terms)


def _odds_of_total(values: Floats, count: Floats, style: str) -> float:
    """From how the values follow the count, from their size, and from the header."""

    def surprise(seconds: float) -> float:
        if seconds >= MILLISECONDS_FROM:
            return _DOUBTFUL + surprise(min(seconds / 1000, MILLISECONDS_FROM - 1))
        return float(np.log(seconds / _USUAL_HANDLE) / _USUAL_SPREAD) ** 2 / 2

    size = surprise(counts.ratio(values, np.sign(count))) - surprise(counts.ratio(values, count))
    return (
        counts.growth(values, count)
        + float(np.clip(np.nan_to_num(size), -6, 6))
        + _ODDS_OF_STYLE[style]
    )


def _per_call(measures: Measures, text: str, offered: str) -> Floats:
    """The mean handle time, from a formula that may give the interval's total."""
    table, parts = measures.table, measures.table.used_by(text)
    first, why = parts[0], ""
    values, calls = measures.peek(text, "duration"), measures.peek(offered, "count")
    if is_sum(table.parse_formula(text)) and (
        first.style == "total" or _odds_of_total(values, calls, first.style) > -CERTAIN
    ):
        handled = counts.handled(measures, offered)
        mean = f"{counts.bracketed(table, text)}/{handled}"
        odds = _odds_of_total(values, measures.peek(handled, "count"), first.style)
        if odds >= CERTAIN and first.style != "mean":
            text, why = mean, "a total for the interval, over its calls"
            if handled == counts.bracketed(table, offered):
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
        elif (
            odds >= _DOUBTFUL
            or min(odds, counts.growth(values, calls) - 1) > 0
            or first.style == "total"
        ):
            table.notes.append(
                f"Warning: {text!r} is taken as the mean for one call. If it is a total for the "
                f"interval, pass {flag('handle_time', mean)}."
            )
    elif first.says(r"\b(max|maximum|longest|median)\b"):
        table.notes.append(f"Warning: {first.title!r} is taken as the mean for one call.")
    handling.warn_if_partial(measures, text, parts)
    return measures.take_handle_time(text, why)
