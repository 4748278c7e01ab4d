"""The verdicts as the book shows them."""

from ..display import say, table
from . import SECTIONS, Claim, Section, Verdict, audit, tally


def badge(verdict: Verdict) -> str:
    return f'<span class="verdict {verdict.name.lower().replace("_", "-")}">{verdict}</span>'


def sentence() -> str:
    """The tally in words, as the landing page and the README give it."""
    counts = tally()
    return (
        f"Of {len(audit())} claims, {counts[Verdict.REPRODUCED]} are reproduced, "
        f"{counts[Verdict.CORRECTED]} are reproduced after correction, "
        f"{counts[Verdict.NOT_SUPPORTED]} are not supported and "
        f"{counts[Verdict.UNCHECKABLE]} cannot be checked."
    )


def show_tally() -> None:
    """The number of each verdict in each part of the paper."""
    rows: list[list[object]] = []
    for section in SECTIONS:
        verdicts = [audit()[claim].verdict for claim in section]
        rows.append([section.title, *(verdicts.count(verdict) or "" for verdict in Verdict)])
    rows.append(["**All**", *(f"**{count}**" for count in tally().values())])
    table(["", *map(badge, Verdict)], rows)


def show_claims(some: list[Claim]) -> None:
    """A few claims, in a line each."""
    lines = (f"- **{c.number}**, {c.place}: {c.statement} [Evidence]({c.evidence})" for c in some)
    say("\n".join(lines))


def show_section(section: Section) -> None:
    """Every claim of a section, in full."""
    cards = []
    for claim in section:
        finding = audit()[claim]
        cards.append(
            f'<div class="claim" id="claim-{claim.number.lower()}">\n\n'
            f"**{claim.number}** · {claim.place} {badge(finding.verdict)}\n\n"
            f"{claim.statement}\n\n"
            f"*Criterion:* {claim.criterion}<br>\n"
            f"*We find:* {finding.value} [Evidence]({claim.evidence})\n\n</div>"
        )
    say("\n\n".join(cards))
