"""Tell incoming voice calls from rows of another direction or medium."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .clues import NO, YES, Heading
from .columns import Mask, text_of
from .headers import key
from .report import Report


class Sort(NamedTuple):
    """The words in a column that tells incoming calls from other rows."""

    calls: str
    others: str
    telltale: str  # words that suggest the role, under any header
    header: str  # the headers that plainly name the role
    reason: str


_MEDIA = (
    r"((web|live)[ _-]?)?(e-?mail|chat|messag(e|ing)|sms|text|social.*|task|fax|whatsapp|web"
    r"|form|video|ticket|chatbot|digital|call[ _-]?back|voice[ _-]?mail)s?"
)
_OF_A_CALL = "(call|contact|interaction|conversation|session|communication|initial|originating)?"
SORTS = {
    "direction": Sort(
        r"i|in|(inbound|incoming|eingehend|entrant|abandon|missed).*",
        r"o|outb?|(out[ _-]?(bound|going|call|dial)|internal|ausgehend|sortant|saliente).*"
        rf"|manual|preview|diall?er|(inbound|incoming)[ _-]+{_MEDIA}",
        r"i|o|in|out|(inbound|outbound|incoming|outgoing|(ein|aus)gehend|entrant|sortant).*",
        f"{_OF_A_CALL}(type?|tipo|dir(ection)?(type|name)?|io|inout|inboundoutbound|initiationmethod"
        "|(anruf)?richtung|richting|sens|direcci[oó]n|direzione)",
        "that were outbound or internal",  # a key of Fit.dropped, which programs may read
    ),
    "medium": Sort(
        r"((inbound|voice|phone)[ _-])?(voice|(tele)?phone|telephony|calls?|audio)",
        _MEDIA,
        r"voice|(tele)?phone|telephony|e-?mail|.*chat|sms",
        f"{_OF_A_CALL}(type?|tipo|(media|medium|channel|[ck]anal)(type|name)?)",
        "of another medium than voice",
    ),
}
_FLAG = re.compile(r"(?:is)?(inbound|incoming|outbound|outgoing)(?:call|flag)?")
_BY_CHANCE = 1e-4


def sort_of(role: str, heading: Heading) -> Sort:
    """The words of a column, which are yes and no under a header such as 'Outbound'."""
    sort = SORTS[role]
    if role == "direction" and (side := _FLAG.fullmatch(key(heading.title))) and heading.is_flag:
        yes, no = "|".join(YES), "|".join(NO)
        calls, others = (no, yes) if side[1].startswith("out") else (yes, no)
        return sort._replace(calls=calls, others=others, telltale=".*", header=".*")
    # Elsewhere, a word such as 'Outage' may be the reason for a call.
    return sort._replace(others=f"{sort.others}|out.*") if heading.says("direction") else sort


def is_named(role: str, heading: Heading) -> bool:
    """Whether a header names the role, as 'Channel' does and 'Survey Channel' does not."""
    spellings = "".join(heading.words), key(heading.title)
    return any(re.fullmatch(sort_of(role, heading).header, text) for text in spellings)


def sorting_columns(headings: Sequence[Heading]) -> dict[str, Heading]:
    """The columns whose first cells are directions or media. A plain header comes first."""
    found: dict[str, Heading] = {}
    for role in SORTS:
        fitting = [x for x in headings if _fits(role, x)]
        if role == "direction":  # its outbound calls may be few, and the others under any name
            types = (x for x in headings if x.says(r"^(call|contact|interaction) type$"))
            fitting += [x for x in types if not _fits("medium", x)]
        if fitting:
            found[role] = max(fitting, key=lambda x: is_named(role, x))
    return found


def _fits(role: str, heading: Heading) -> bool:
    sort = sort_of(role, heading)
    either = re.compile(f"{sort.calls}|{sort.others}", re.IGNORECASE)
    return heading.mostly(either.fullmatch) and any(
        re.fullmatch(sort.telltale, cell, re.IGNORECASE) for cell in heading.sample
    )


def stand_apart(table: Report, rows: Mask) -> bool:
    """Whether some rows never wait, or never hang up, where the rest so often do that it shows."""
    if rows.all() or not rows.any():
        return False
    usual = [x for role in ("wait", "outcome", "abandoned") for x in table.known.get(role, [])]
    topical = [x for x in table.headings.values() if x.is_about("wait", "outcome", "abandoned")]
    for heading in dict.fromkeys([*usual, *topical]):
        column = table.column(heading.place)
        nothing = column.blank | column.where(lambda cell: not text_of(cell).strip("0:.,%"))
        codes = np.where(nothing, -1, column.codes)
        alike = codes == codes[rows.argmax()]
        if alike[rows].all() and alike.mean() ** rows.sum() < _BY_CHANCE:
            return True
    return False
