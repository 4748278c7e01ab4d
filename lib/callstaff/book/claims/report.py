"""The verdicts in one sentence."""

from . import TESTED, tally


def sentence() -> str:
    """The tally of the tested claims, as the landing page and the README give it."""
    reproduced, corrected, unsupported = (tally()[verdict] for verdict in TESTED)
    return (
        f"Of the {reproduced + corrected + unsupported} claims that can be tested, {reproduced} "
        f"are reproduced, {corrected} are reproduced once a slip is corrected, and {unsupported} "
        "are not supported."
    )
