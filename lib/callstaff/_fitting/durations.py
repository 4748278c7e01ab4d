"""Each call's wait and handle time, from whichever columns hold them between them."""

from functools import cached_property

import numpy as np
import pandas as pd

from .._tables import handling, moments
from .._tables.clues import Heading
from .._tables.columns import Floats, Mask
from .._tables.formulas import Chain, is_sum
from .._tables.measures import Measures
from .._tables.report import flag

_ROUNDING = 2  # seconds
_LONGEST_CALL = 4 * 3600  # seconds
_NEARLY_ALL = 0.9
_BEYOND_CHANCE = 7  # expected events, of which none happened


class Durations:
    """Finds formulas by their headers, and keeps those that the values bear out."""

    def __init__(self, measures: Measures) -> None:
        self.measures, self.table = measures, measures.table
        self.start = self.table.headings[moments.start_place(self.table)]
        self.lost: Mask = np.zeros(len(self.table.lines), dtype=bool)
        self.handled_by: Heading | None = None  # a column that is 0 if no agent took the call

    def read(self, lost: Mask) -> tuple[Floats | None, Floats | None]:
        """The waits and the handle times, given the calls that are known to be abandoned."""
        self.lost = lost
        # The handle time comes first, because it may show the unit of the waits.
        text, why = self._handle()
        handle = self.measures.take_handle_time(text, why) if text else None
        self.handled_by = self.table.used_by(text)[0] if text and "-" not in text else None
        return self.measures.take("wait", self.wait, "duration") if self.wait else None, handle

    def _peek(self, text: str) -> Floats:
        return self.measures.peek(text, "duration")

    def _moment(self, topic: str) -> Heading | None:
        """A column of moments that follow soon after the start."""
        for heading in self.table.about(topic, "moment", "duration"):
            if heading.kind == "moment" or heading.mostly(lambda cell: cell.count(":") == 2):
                gap = self.measures.between(heading.place, self.start.place)
                soon = (gap >= 0) & (gap < _LONGEST_CALL)
                if soon.sum() > _NEARLY_ALL * (~np.isnan(gap)).sum():
                    return heading
        return None

    @cached_property
    def answer(self) -> Heading | None:
        """The moments at which calls were answered."""
        return self._ending("wait") or self._moment("answer")

    @cached_property
    def _end(self) -> Heading | None:
        return self._ending("handle_time") or self._moment("end")

    def _ending(self, role: str) -> Heading | None:
        """The later moment in the user's formula, such as 'Picked up' in 'Picked up-Start'."""
        formula = self.table.parse_formula(self.table.chosen.get(role, self.start.label))
        spans = moments.paired(self.table, formula)[0] if isinstance(formula, Chain) else []
        later = self.table.headings[spans[0][0]] if spans else None
        return None if later and role == "wait" and later.is_about("end") else later

    @cached_property
    def _joined(self) -> str:
        """The formula that, taken from a later moment, leaves the time since joining the queue."""
        if queued := self._moment("queued"):
            return queued.label
        return "-".join(x.label for x in [self.start, *self._named("menu")[:1]])

    def _named(self, topic: str) -> list[Heading]:
        """The durations on a topic. A clock time, such as '9:05:00' for 'Queued', is none."""
        found = self.table.about(topic, "duration", "number")
        timed = (x for x in found if x.kind == "duration" or not x.says("queue|flow|menu"))
        return [
            x for x in timed if x.sample and not (x.is_about("queued") and self._moment("queued"))
        ]

    @cached_property
    def _whole(self) -> str:
        """The formula for a call's whole time, waiting and talking."""
        if options := handling.options(self.measures, "whole"):
            whole = self.measures.one("handle_time", options)
            return "-".join(x.label for x in [whole, *self._named("menu")[:1]])
        return self._until_end

    @cached_property
    def _until_end(self) -> str:
        return f"{self._end.label}-{self._joined}" if self._end else ""

    @cached_property
    def _parts(self) -> list[Heading]:
        """Talk, hold and wrap-up time. A 'hold' that abandoned calls have is their wait."""
        options = handling.options(self.measures, "talk")
        if not (options := [x for x in options if not (x.is_about("answer") and x == self.answer)]):
            return []
        talk = self._one("handle_time", options)
        others = handling.companions(self.measures, talk, ["hold", "wrap"])
        waits = {self._given_wait, *([self._hold_as_wait] if self._hold_as_wait else [])}
        return [talk, *(x for x in others if x.label not in waits)]

    @cached_property
    def _hold_as_wait(self) -> str:
        for heading in self._named("hold") if self.lost.any() else ():
            if (self._peek(heading.label)[self.lost] > 0).mean() > 0.5:
                return heading.label
        return ""

    @cached_property
    def _given_wait(self) -> str:
        """The wait, if the user or a header names it."""
        if "wait" in self.table.chosen:
            return self.table.chosen["wait"]
        usual = [x for x in self.table.known.get("wait", []) if x.kind != "moment"]
        options = list(dict.fromkeys([*self.measures.filled(usual), *self._named("wait")]))
        return self._one("wait", options).label if options else ""

    def _one(self, role: str, options: list[Heading]) -> Heading:
        """Beside 'Total Wait', a bare 'Wait' of 0, 1 or 2 counts the call's waits."""
        counts = [x for x in options if x.kind == "number" and all(len(c) == 1 for c in x.sample)]
        return self.measures.one(role, [x for x in options if x not in counts] or options)

    @cached_property
    def wait(self) -> str:
        """The formula for the wait, or nothing if the log does not tell it."""
        if "wait" in self.table.refused:
            return ""
        if self._given_wait:
            return self._given_wait
        if self.answer:
            return f"{self.answer.label}-{self._joined}"
        rung = "".join(x.label for x in self._named("ring")[:1])
        return self._hold_as_wait or self._rest_of_the_call() or rung

    def _rest_of_the_call(self) -> str:
        """The whole time less the time with an agent, if it is clear what the whole includes."""
        if not (self._parts and self._whole):
            return ""
        text = "-".join([self._whole, *(x.label for x in self._parts if not x.is_about("wrap"))])
        rest = self._peek(text)
        known = ~np.isnan(rest) & ~self.lost
        if not (rest[known] > _ROUNDING).any() or (rest[known] < 0).mean() > 1 - _NEARLY_ALL:
            return ""
        for wrap in (x for x in self._parts if x.is_about("wrap")):
            if not (self._peek(wrap.label) > rest + _ROUNDING).any():
                self.table.notes.append(
                    f"Warning: the wait is unknown, since {self._whole!r} may include "
                    f"{wrap.title!r}. If it does, pass {flag('wait', f'{text}-{wrap.label}')}, and "
                    f"otherwise {flag('wait', text)}."
                )
                return ""
        return text

    def _handle(self) -> tuple[str, str]:
        """The formula for the handle time, and the reason for it."""
        measures, table = self.measures, self.table
        if "handle_time" in table.refused:
            return "", ""
        if text := table.chosen.get("handle_time", ""):
            parts = table.used_by(text)
        elif options := handling.options(measures, "handle"):
            parts = [self._one("handle_time", options)]
            text = parts[0].label
        elif self._parts:
            parts = self._without_hold(self._parts)
            text = "+".join(x.label for x in parts)
        elif self.answer and (self._end or self._whole):
            text = f"{self._end.label}-{self.answer.label}" if self._end else self._whole
            return self._with_wrap(*self._without_wait(text, not self._end))
        elif self._whole:
            return self._with_wrap(*self._without_wait(self._whole, True))
        else:
            return "", ""
        handling.warn_if_partial(measures, text, parts)
        return self._without_wait(text, False)

    def _without_hold(self, parts: list[Heading]) -> list[Heading]:
        """Some systems count the time on hold as talk, and it must not be added again."""
        talk, hold = parts[0], next((x for x in parts if x.is_about("hold")), None)
        if not hold:
            return parts
        talked, held = self._peek(talk.label), self._peek(hold.label)
        rows, rest = (talked > 0) & (held > _ROUNDING), [x for x in parts if x != hold]
        if not rows.any() or (held > talked)[rows].any():
            return parts
        if self._whole and self._given_wait:
            spare = (self._peek(self._whole) - self._peek(self._given_wait) - talked)[rows]
            if (np.abs(spare) <= _ROUNDING).mean() > _NEARLY_ALL:
                self.table.notes.append(
                    f"{talk.title!r} includes {hold.title!r}, since with the wait it makes up "
                    f"{self._whole!r}."
                )
                return rest
        if _chance_of_longer(held[rows], talked[rows]) > _BEYOND_CHANCE:
            self.table.notes.append(
                f"Warning: {talk.title!r} is never shorter than {hold.title!r}. If it includes it, "
                f"pass {flag('handle_time', '+'.join(x.label for x in rest))}."
            )
        return parts

    def _with_wrap(self, text: str, why: str) -> tuple[str, str]:
        """A call's own duration ends when the caller leaves, before the agent's wrap-up."""
        wrap = self._named("wrap")[:1]
        if text and wrap and (why or self._end):
            return f"{text}+{wrap[0].label}", why
        if text:
            handling.warn_if_partial(self.measures, text, [])
        return text, why

    def _without_wait(self, text: str, whole: bool) -> tuple[str, str]:
        """Take the wait out of a handle time that includes it. ``whole`` says that it may."""
        table, values, lost = self.table, self._peek(text), self.lost
        stamped = whole and not handling.options(self.measures, "whole")
        lasted = lost.any() and (values[lost] > 0).mean() > _NEARLY_ALL
        if not self.wait:
            if whole and (stamped or lasted):
                table.notes.append(
                    f"Warning: {text!r} includes the wait, so the handle time is unknown. If "
                    f"callers hardly wait, pass {flag('handle_time', text)}."
                )
                return "", ""
            if whole or lasted:
                table.notes.append(f"Warning: if {text!r} includes the wait, it is too long.")
            return text, ""
        if not (whole or lasted) or not is_sum(table.parse_formula(text)):
            return text, ""
        wait = self._peek(self.wait)
        both = ~np.isnan(values + wait)
        if not both.any() or (values < wait - _ROUNDING)[both].mean() > 0.01:
            return text, ""
        bracket = table.used_by(self.wait)[1:]
        less = f"{text}-({self.wait})" if bracket else f"{text}-{self.wait}"
        if (shown := lost & both).any():
            if not lasted:
                return text, ""
            if (np.abs(values - wait)[shown] <= _ROUNDING).mean() > _NEARLY_ALL:
                return less, f"{text!r} includes the wait, since it equals it for abandoned calls"
        elif stamped or _chance_of_longer(wait[both], values[both]) > _BEYOND_CHANCE:
            return less, f"{text!r} includes the wait, since it is never the shorter"
        if whole:
            doubt = (
                f"{text!r} may include the wait. If it does, pass {flag('handle_time', less)}, "
                f"and otherwise {flag('handle_time', text)}."
            )
            if lasted:
                raise ValueError(f"{table.name}: abandoned calls have a duration too, so {doubt}")
            table.notes.append(f"Warning: {doubt}")
        return text, ""

    def with_hang_ups(self, wait: Floats, lost: Mask) -> Floats:
        """The waits, with those of abandoned calls taken from elsewhere if they are kept apart."""
        table, self.lost = self.table, lost
        missing = lost & ~(wait > 0)
        text = table.chosen.get("abandon_wait", "")
        if text:
            missing = lost
        elif (
            2 * missing.sum() > lost.sum()
            and not table.preset
            and "abandon_wait" not in table.refused
        ):
            named = [x.label for x in self._named("hang-up") if x.kind == "duration"]
            rung = [x.label for x in self._named("ring")]
            texts = filter(None, [*named, self._whole, self._until_end, *rung])
            text = next((x for x in texts if (self._peek(x)[missing] > 0).mean() > 0.5), "")
        if not text:
            return wait
        apart = self.measures.take("abandon_wait", text, "duration", "the wait of abandoned calls")
        return np.where(missing & ~np.isnan(apart), apart, wait)

    def without_false_zeros(self, calls: pd.DataFrame) -> pd.DataFrame:
        """If most abandoned calls have a wait of 0 or none, the log does not record theirs."""
        table, lost = self.table, calls["abandoned"]
        missing = lost & ~(calls["wait"] > 0)
        if not self.wait or 2 * missing.sum() <= lost.sum():
            return calls
        options = [
            x
            for x in table.headings.values()
            if x.title in table.unused and x.kind in ("duration", "number")
        ]
        table.fetch(x.place for x in options)
        fits = [x.label for x in options if ((self._peek(x.label) > 0) == self.lost).mean() > 0.98]
        table.notes.append(
            f"Warning: {missing.sum():,} of {lost.sum():,} abandoned calls have no wait, or a "
            "wait of 0, so patience is unknown. If another column has their waits, pass "
            f"{flag('abandon_wait', fits[0] if fits else 'HEADER')}."
        )
        return calls.assign(wait=calls["wait"].mask(lost))


def _chance_of_longer(wait: Floats, handle: Floats) -> float:
    """How many waits would exceed their call's handle time, if the two were unrelated."""
    return float(np.searchsorted(np.sort(handle), wait - _ROUNDING).sum() / max(len(handle), 1))
