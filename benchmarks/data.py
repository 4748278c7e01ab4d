"""`plan` against `erlang_a` and pyworkforce, and `fit` against merely reading the files."""

import re
import tempfile
import warnings
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from pyworkforce.queuing import ErlangA

from callstaff import erlang_a, fit, plan

from . import made_up
from .timing import Row, peak_megabytes, ratio, seconds

_CALLERS: dict[str, Any] = {"handle_time": 180, "patience": 120, "repeat_prob": 0.5}
_PROFIT: dict[str, Any] = _CALLERS | {"revenue_per_call": 5, "agent_cost": 28}
_TARGET: dict[str, Any] = _CALLERS | {"min_satisfied": 0.8}
_SAMPLE = 100
_COPIES = 10


def _pyworkforce(calls: pd.Series) -> list[int]:
    """The fewest agents for 80% in 20 s, the nearest that it has to a plan for profit."""
    queues = (ErlangA(int(n), aht=3, asa=1 / 3, interval=5, patience=2) for n in calls)
    return [queue.required_positions(0.8)["raw_positions"] for queue in queues]


def _planning(file: Path, folder: Path) -> list[Row]:
    rows = pd.read_csv(file, parse_dates=["DateTime"])
    sample = rows["Calls"].iloc[np.linspace(0, len(rows) - 1, _SAMPLE).astype(int)]
    peer = seconds(partial(_pyworkforce, sample))

    def saved(table: pd.DataFrame, name: str) -> Path:
        table.to_csv(folder / name, index=False)
        return folder / name

    def timed(path: Path, goal: dict[str, Any] = _PROFIT) -> float:
        return seconds(partial(plan, path, **goal), 3)

    years = (rows["DateTime"] + pd.Timedelta(days=364 * n) for n in range(_COPIES))
    whole = timed(file)
    longer = timed(saved(pd.concat(rows.assign(DateTime=starts) for starts in years), "long.csv"))
    # `plan` solves equal intervals once. With a handle time each, no two are equal.
    unlike = rows.assign(AHT=np.random.default_rng(1).uniform(150, 210, len(rows)))
    path = saved(unlike, "unlike.csv")
    varied, tenth = timed(path), timed(saved(unlike.head(len(rows) // _COPIES), "tenth.csv"))
    made = plan(path, **_PROFIT)
    calls, agents, handle = made.table[["expected_calls", "agents", "handle_time"]].to_numpy().T
    rate = calls / made.totals["interval_seconds"]
    one_pass = seconds(partial(erlang_a, rate, agents, 1 / handle, 1 / 120, 20))
    writing = seconds(partial(made.save, folder / "plan.xlsx"), 3)
    memory = peak_megabytes(f"import callstaff; callstaff.plan({str(path)!r}, **{_PROFIT})")
    size = f"{len(rows):,} intervals"
    profit = ratio(
        f"`plan` for profit, {size}, no two alike, over `erlang_a`", varied, one_pass, 200
    )
    return [
        profit.headline(
            f"`plan` for profit, {size} with a handle time each",
            varied,
            "{} passes of `erlang_a` over the same rows",
        ),
        ratio("The same, for a target", timed(path, _TARGET), one_pass, 30),
        ratio("Writing that plan for profit as xlsx, over `erlang_a`", writing, one_pass, 100),
        Row("`plan`, no two alike, peak memory", memory, "MB", 500, at_most=True),
        ratio(f"`plan`, {size}, over pyworkforce's {_SAMPLE}", whole, peer, 1),
        ratio("`plan`, ten times as many intervals", longer, whole, 12),
        ratio("The same, with no two alike", varied, tenth, 12),
    ]


def _fitting(files: list[Path], folder: Path) -> list[Row]:
    with warnings.catch_warnings(action="ignore"):  # about July's shifted rows
        bare = seconds(lambda: [pd.read_csv(file, sep="\t") for file in files], 3)
    copies = []
    for year in range(_COPIES):  # the same months in other years
        for file in files:
            text = re.sub(r"\t99(?=0\d{3}\t\d+:)", f"\t{99 - year}", file.read_text("ascii"))
            copies.append(folder / f"{year}-{file.name}")
            copies[-1].write_text(text, "ascii")
    if fit(copies).calls < 0.99 * _COPIES * fit(files).calls:
        raise SystemExit("The longer log lost calls, so its time would mean nothing.")
    once, longer = (seconds(partial(fit, paths), 3) for paths in (files, copies))
    return [
        ratio("`fit` on seven months, over `pandas.read_csv`", once, bare, 5).headline(
            "`fit` on a log of seven months", once, "{} times as long as `pandas.read_csv`"
        ),
        ratio("`fit`, ten times as many calls", longer, once, 12),
    ]


def measure(data: Path | None) -> list[Row]:
    """With no folder of public data, made-up files of the same size stand in."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if data is None:
            volumes, logs = made_up.volumes(folder / "volumes.csv"), made_up.logs(folder)
        else:
            volumes, logs = data / "intervals" / "bank_5min.csv", sorted(data.glob("bank/*.txt"))
        return _planning(volumes, folder) + _fitting(logs, folder)
