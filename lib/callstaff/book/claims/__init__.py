"""Every checkable claim of the paper, with a verdict computed at the paper's parameters."""

from collections import Counter
from functools import cache

from .claim import Claim, Finding, Section, Verdict
from .exhibits import FIGURES, TABLE
from .formulas import EQUATIONS
from .section3 import MODEL
from .section4 import EXPERIMENTS
from .section5 import IMPLICATIONS
from .section6 import CONCLUSION

__all__ = ["SECTIONS", "Claim", "Finding", "Section", "Verdict", "audit", "changes", "tally"]

SECTIONS = (EQUATIONS, TABLE, FIGURES, MODEL, EXPERIMENTS, IMPLICATIONS, CONCLUSION)

# The verdicts that the book's fixed prose describes; every other claim is reproduced. Nothing is
# displayed from this record. It is there so that a change in a computed verdict cannot go unseen.
_RECORD = {
    Verdict.CORRECTED: "E12 M3 X7 I4 I9 I14 I17 C1",
    Verdict.NOT_SUPPORTED: "M6 M8 X12 X14 I3",
    Verdict.UNCHECKABLE: "F1 F2 F3 F4 F5 F6 F7 F8 F9 M2 M4 M5 M9 X10 C2",
}


@cache
def audit() -> dict[Claim, Finding]:
    """Test every claim."""
    return {claim: claim.test() for section in SECTIONS for claim in section}


def tally() -> dict[Verdict, int]:
    """How many claims have each verdict."""
    counts = Counter(finding.verdict for finding in audit().values())
    return {verdict: counts[verdict] for verdict in Verdict}


def changes() -> list[str]:
    """The claims whose computed verdict is not the one on record."""
    recorded = {
        number: verdict for verdict, numbers in _RECORD.items() for number in numbers.split()
    }
    return [
        f"claim {claim.number} is '{finding.verdict}', not '{expected}': {finding.value}"
        for claim, finding in audit().items()
        if finding.verdict != (expected := recorded.get(claim.number, Verdict.REPRODUCED))
    ]
