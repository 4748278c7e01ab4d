"""What a claim is, and how a test of it becomes a verdict.

One rule gives every verdict. A statement is read in the most favourable sense that its words and
its paragraph allow, and is not softened after that. Only a slip in a symbol or a name is corrected.
"""

from collections.abc import Callable, Iterable
from enum import StrEnum
from typing import Any, NamedTuple


class Verdict(StrEnum):
    REPRODUCED = "reproduced"
    CORRECTED = "reproduced after correction"
    NOT_SUPPORTED = "not supported"
    DEFINITION = "definition or assumption"
    UNSEEN = "figure not seen"
    UNCHECKABLE = "cannot be checked"


TESTED = Verdict.REPRODUCED, Verdict.CORRECTED, Verdict.NOT_SUPPORTED


class Finding(NamedTuple):
    verdict: Verdict
    value: str


class Claim(NamedTuple):
    """One statement of the paper. The texts are Markdown; ``evidence`` is a link in the book."""

    number: str
    place: str
    statement: str
    criterion: str
    evidence: str
    test: Callable[[], Finding]


class Section(list[Claim]):
    """The claims of one part of the paper, numbered in the order in which they are added."""

    def __init__(self, title: str, prefix: str) -> None:
        self.title, self.prefix = title, prefix

    def claim(
        self, place: str, statement: str, criterion: str, evidence: str
    ) -> Callable[[Callable[[], Finding]], None]:
        """Decorate the function that tests a claim."""

        def add(test: Callable[[], Finding]) -> None:
            number = f"{self.prefix}{len(self) + 1}"
            self.append(Claim(number, place, statement, criterion, evidence, test))

        return add

    def untested(
        self, verdict: Verdict, place: str, statement: str, reason: str, evidence: str
    ) -> None:
        """Add a claim that is counted apart, because no test of its own could refute it."""
        self.claim(place, statement, "Not tested.", evidence)(lambda: Finding(verdict, reason))


def holds(condition: Any, value: str) -> Finding:
    return Finding(Verdict.REPRODUCED if condition else Verdict.NOT_SUPPORTED, value)


def holds_if_corrected(as_printed: Any, corrected: Any, value: str) -> Finding:
    if corrected and not as_printed:
        return Finding(Verdict.CORRECTED, value)
    return holds(as_printed, value)


def listed(values: Iterable[float], style: str = ".4g") -> str:
    return ", ".join(format(value, style).replace("-", "−") for value in values)
