"""Read call logs, and account for every row that is not used."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from .._tables import quantities, times
from .._tables.columns import Floats, Table, is_blank, text_of
from .._tables.headers import LOG_NAMES, key, words
from .._tables.options import ReadOptions
from .._tables.source import Cell, Source, check_size
from .._tables.table import Layout, read_table
from . import doubts

MAX_CALLS = 40_000_000
_BANK = {  # a call reaches the queue when it leaves the voice menu
    "date": "date",
    "time": "vru_exit",
    "wait": "q_time",
    "handle_time": "ser_time",
    "queue": "type",
    "call_id": "none",  # each line of the voice menu has its own numbering
}
LAYOUT = Layout(
    LOG_NAMES, ["wait", "handle_time", "outcome"], MAX_CALLS, presets={"vru_exit": _BANK}
)
MEANINGS = {
    "answered": "answered answer agent served handled completed complete connected",
    "abandoned": "abandoned abandon hang hangup hungup reneged",
    "ignore": "phantom",
}
_CODES = {meaning: float(code) for code, meaning in enumerate(MEANINGS)}
_NO_ID = re.compile(r"0+|-1|anonymous|unknown|withheld|private|restricted|unavailable|blocked")
_OUTBOUND = re.compile(r"(out|internal).*", re.IGNORECASE)
_PHONE_MARKS = re.compile(r"[+() -]")
_MENDS = {
    "with no outcome": '. If a blank means answered, pass --outcome "=answered"',
    "with no wait (a blank is not 0)": ". If they did not wait, write 0",
}
_MANGLED_ID = re.compile(r"\d([.,]\d+)?e\+\d+")


class Log(NamedTuple):
    """Calls in time order. Times are in seconds, and an unknown customer is -1."""

    calls: pd.DataFrame  # start, wait, handle_time, answered, customer
    dropped: dict[str, int]
    notes: list[str]


def read_logs(
    sources: Sequence[Source],
    outcomes: Mapping[str, str],
    options: ReadOptions,
    layout: Layout = LAYOUT,
) -> Log:
    """Read several logs as one. Any role of ``layout`` beyond the usual is kept as text."""
    if not sources:
        raise ValueError("Give at least one call log.")
    paths = [Path(source) for source in sources if not isinstance(source, pd.DataFrame)]
    check_size(sum(path.stat().st_size for path in paths if path.is_file()), "The input")
    dropped: Counter[str] = Counter()
    customers: dict[str, int] = {}
    frames: list[pd.DataFrame] = []
    notes: list[str] = []
    for source in sources:
        table = read_table(source, layout, options)
        frames.append(_calls(table, outcomes, customers, dropped).assign(file=len(frames)))
        notes += table.notes
    calls = pd.concat(frames).sort_values("start", kind="stable", ignore_index=True)
    repeated = _repeated(calls)
    dropped["listed twice"] = int(repeated.sum())
    dropped = +dropped
    if repeated.all():
        reasons = "; ".join(f"{count:,} {reason}" for reason, count in dropped.items())
        raise ValueError(f"No usable calls are left. Rows dropped: {reasons}.")
    calls = calls[~repeated].drop(columns="file").reset_index(drop=True)
    # Later files repeat most of what the first one says, apart from the date that it quotes.
    first_of_kind = {
        re.sub(r"(is the (date|start)): .*", r"\1", note): note for note in notes[::-1]
    }
    kept = set(first_of_kind.values())
    return Log(calls, dict(dropped), [note for note in dict.fromkeys(notes) if note in kept])


def _calls(
    table: Table, outcomes: Mapping[str, str], customers: dict[str, int], dropped: Counter[str]
) -> pd.DataFrame:
    rows = len(table.lines)
    if table.preset:
        table.notes.append(
            "This is the Anonymous Bank layout. Type IN has its own agents: choose types with "
            "--queue. Type TT is the bank calling back, so its ids are not used for returns."
        )
    table.choose_queues(pooled_by_default=bool(table.preset))
    dropped["in other queues"] += rows - len(table.lines)
    days, clock = times.starts(table)
    if days is None or clock is None or not (clock > 0).any():
        raise ValueError(
            f"{table.name}: no {'date' if days is None else 'time of day'} was found for the "
            "calls. Name the column with --column start=HEADER, or two with --column date=HEADER "
            "--column time=HEADER."
        )
    decimal = quantities.decimal_mark(table, ["wait", "handle_time"])
    wait = quantities.durations(table, "wait", decimal)
    handle = quantities.durations(table, "handle_time", decimal)
    outcome = _outcomes(table, outcomes)
    answered = outcome == _CODES["answered"]

    direction = table.columns.get("direction")
    outbound = direction.matching(_OUTBOUND) if direction else np.zeros(len(wait), dtype=bool)
    doubts.rows(table, days + clock, handle, outcome == _CODES["abandoned"])

    reasons = {
        "that were outbound or internal": outbound,
        "with no outcome": np.isnan(outcome),
        "with an outcome to ignore, such as PHANTOM": outcome == _CODES["ignore"],
        "with no start": np.isnan(days + clock),
        "with no wait (a blank is not 0)": np.isnan(wait),
        "that hung up in the voice menu": bool(table.preset) & ~answered & (wait == 0),
    }
    usable = np.ones(len(wait), dtype=bool)
    for reason, unusable in reasons.items():
        dropped[reason] += int((usable & unusable).sum())
        if reason.startswith("with no"):
            what = f"Warning: dropped rows {reason}{_MENDS.get(reason, '')}"
            table.mention(what, table.lines[usable & unusable])
        usable &= ~unusable
    calls = pd.DataFrame(
        {
            "start": days + clock,
            "wait": wait,
            "handle_time": np.where(answered, handle, np.nan),
            "answered": answered,
            "customer": _customers(table, customers),
        }
    )
    if table.preset and "queue" in table.columns:
        calls.loc[table.columns["queue"].where(lambda kind: kind == "TT"), "customer"] = -1
    for role in set(table.columns) - set(LOG_NAMES):
        column = table.columns[role]
        calls[role] = np.array(column.cells, dtype=object)[column.codes]
    return calls[usable]


def _outcomes(table: Table, given: Mapping[str, str]) -> Floats:
    column = table.columns["outcome"]
    known = {word: meaning for meaning, listed in MEANINGS.items() for word in listed.split()}
    if (header := key(column.name).removeprefix("is")) in ("answered", "abandoned"):
        other = "abandoned" if header == "answered" else "answered"
        known |= dict.fromkeys(["1", "yes", "y", "true"], header)
        known |= dict.fromkeys(["0", "no", "n", "false"], other)
    for word, meaning in given.items():
        if meaning not in MEANINGS:
            raise ValueError(f"--outcome {word}={meaning}: choose from {', '.join(MEANINGS)}.")
        known["".join(words(str(word)))] = meaning

    def meaning_of(cell: Cell) -> str | None:
        return known.get("".join(words(text_of(cell).removesuffix(".0"))))

    unknown = [text_of(c) for c in column.cells if not meaning_of(c) and not is_blank(c)]
    if unknown:
        raise ValueError(
            f"{table.name}: column {column.name!r} has outcomes that are not known: "
            f"{', '.join(repr(text[:40]) for text in unknown[:6])}. Say what each means, as in "
            f'--outcome "{unknown[0][:40]}=MEANING", with answered, abandoned or ignore.'
        )
    found = sorted(f"{text_of(c)!r} {meaning_of(c)}" for c in column.cells if meaning_of(c))
    table.notes.append(f"Column {column.name!r} is outcome: {', '.join(found)}.")
    return np.array([_CODES.get(meaning_of(c) or "", np.nan) for c in column.cells])[column.codes]


def _customers(table: Table, numbers: dict[str, int]) -> Floats:
    """Number the customers consistently across files."""
    if "customer_id" not in table.columns:
        return np.full(len(table.lines), -1)
    column = table.columns["customer_id"]
    table.notes.append(f"Column {column.name!r} is customer_id; 0 or a blank is unknown.")
    texts = [text_of(cell).casefold().removesuffix(".0") for cell in column.cells]
    mangled = np.array([bool(_MANGLED_ID.fullmatch(text)) for text in texts])
    table.mention("Ids in scientific notation taken as unknown", table.lines[mangled[column.codes]])
    codes = [
        -1
        if lost or is_blank(text) or _NO_ID.fullmatch(text)
        else numbers.setdefault(text if text.isalnum() else _digits(text), len(numbers))
        for text, lost in zip(texts, mangled, strict=True)
    ]
    return np.array(codes)[column.codes]


def _digits(text: str) -> str:
    """A phone number without its punctuation; any other id as it is."""
    bare = _PHONE_MARKS.sub("", text)
    return bare if bare.isdigit() and len(bare) > 6 else text


def _repeated(calls: pd.DataFrame) -> pd.Series:
    """Calls that overlapping exports list twice.

    Within one file, two unknown callers can match to the second by chance, so both are kept.
    """
    fields = ["start", "wait", "handle_time", "answered", "customer"]
    tied = calls[calls["start"].duplicated(keep=False)]
    copy = tied.groupby([*fields, "file"], dropna=False).cumcount().where(tied["customer"] < 0, 0)
    return tied[fields].assign(copy=copy).duplicated().reindex(calls.index, fill_value=False)
