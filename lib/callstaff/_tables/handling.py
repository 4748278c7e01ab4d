"""The columns that could make up a handle time, in a file of intervals or of calls."""

import re
from collections.abc import Sequence

from .clues import Heading
from .headers import key
from .measures import Measures


def options(measures: Measures, topic: str) -> list[Heading]:
    """The filled columns on 'handle', 'talk' or 'whole'; those with a usual name come first."""
    table = measures.table
    usual = [x for x in table.known.get("handle_time", []) if _topic(x) == topic]
    usual = [x for x in usual if x.kind not in ("share", "moment")]
    others = [x for x in table.about(topic, "duration", "number") if x not in usual]
    others = [x for x in others if topic == "talk" or not x.says("in call")]
    # A bare 'Service' or 'ACD' may be a code, and 'Handled' is a count.
    others = [x for x in others if x.kind == "duration" or x.says(r"handle\b|talk|total")]
    return measures.filled(usual) + [x for x in others if x.sample or measures.filled([x])]


def _topic(heading: Heading) -> str:
    name = key(heading.title)
    if (
        re.search("talk|att$|interaction", name)
        or heading.is_about("talk")
        or heading.says("in call")
    ):
        return "talk"
    return "whole" if name.endswith("duration") and "handl" not in name else "handle"


def companions(measures: Measures, talk: Heading, topics: Sequence[str]) -> list[Heading]:
    """For each topic, such as 'hold', the column that is most like the column of talk."""
    found = []
    for topic in topics:
        # Beside 'Total Talk', a bare 'Hold' counts the holds.
        alike = [
            x
            for x in measures.table.about(topic, "duration", "number")
            if x.kind == "duration" or x.style or (talk.kind, talk.style) == ("number", "")
        ]
        found += sorted(alike, key=lambda x: x.style != talk.style)[:1]
    return found


def warn_if_partial(measures: Measures, text: str, parts: Sequence[Heading]) -> None:
    """Warn of a handle time that is made of talk, with no wrap-up time."""
    talk = all(_topic(x) != "handle" for x in parts[:1])
    extended = "+" in text and "handle_time" in measures.table.chosen
    if talk and not extended and not any(x.is_about("wrap") for x in parts):
        measures.table.notes.append(
            f"Warning: {text!r} may not be the whole handle time. If it leaves out hold or "
            "wrap-up time, too few agents will be planned: add a column or seconds, as in "
            f'--column "handle_time={text}+30".'
        )
