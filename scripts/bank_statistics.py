"""Recompute the statistics behind "Does the model fit a real call centre?" from the raw log.

    python -m scripts.bank_statistics FOLDER

FOLDER holds the Anonymous Bank files for January to July 1999, one .txt file a month.
"""

import argparse
import json
import sys
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy import optimize, stats

from callstaff import erlang_a
from callstaff._fitting import estimates, log, returns
from callstaff._tables.clocks import DAY, HOUR
from callstaff._tables.output import write_file
from callstaff._tables.times import stamps
from callstaff.book.bank import ACCEPTABLE_WAIT, STATISTICS

OPENING_HOUR = 7
WORKING_DAYS = [6, 0, 1, 2, 3]  # Sunday to Thursday
LAST_FITTED_MONTH = 3
SHORT_CALL = 10  # seconds
LAYOUT = replace(
    log.LAYOUT,
    names={**log.LAYOUT.names, "agent": ["server"], "kind": ["type"]},
    presets={sign: {**columns, "kind": "type"} for sign, columns in log.LAYOUT.presets.items()},
)


def working_hours(calls: pd.DataFrame) -> pd.DataFrame:
    """A row for each hour from 07:00 to midnight on full working days.

    A full day has calls in every one of those hours, which leaves out holidays and their eves.
    """
    agent = calls["agent"].where(calls["answered"] & (calls["agent"] != "NO_SERVER"))
    marked = calls.assign(agent=agent, lost=~calls["answered"], satisfied=calls["group"] == 0)
    hours = marked.groupby((calls["start"] // HOUR).astype(int)).agg(
        calls=("start", "size"),
        lost=("lost", "sum"),
        satisfied=("satisfied", "sum"),
        waited=("wait", "sum"),
        agents=("agent", "nunique"),
    )
    every = (24 * np.unique(hours.index // 24)[:, None] + np.arange(OPENING_HOUR, 24)).ravel()
    when = stamps(every * float(HOUR))
    hours = hours.reindex(every, fill_value=0).assign(
        day=every // 24, hour=when.hour, month=when.month, weekday=when.day_of_week
    )
    full = hours.groupby("day")["calls"].transform("min") > 0
    return hours[full & hours["weekday"].isin(WORKING_DAYS)]


def dispersion(counts: pd.Series, alike: Any, clusters: Any) -> estimates.Estimate:
    """Variance over mean, pooled over sets of counts that should share a rate. Poisson gives 1."""
    sets = counts.groupby(alike)
    mean, size = sets.transform("mean"), sets.transform("size")
    pearson = ((counts - mean) ** 2 / mean).fillna(0)
    return estimates.ratio(pearson, (1 - 1 / size) * (mean > 0), pd.factorize(clusters)[0])


def arrivals(calls: pd.DataFrame, hours: pd.DataFrame) -> dict[str, Any]:
    """The daily profile, and how much counts vary at three scales."""
    every = (60 * hours.index.to_numpy()[:, None] + np.arange(60)).ravel()
    minutes = (calls["start"] // 60).astype(int).value_counts().reindex(every, fill_value=0)
    quarters = minutes.groupby(every // 15).sum()
    by_hour = hours.groupby("hour")
    return {
        "days": hours["day"].nunique(),
        "hour": list(by_hour.groups),
        "mean": by_hour["calls"].mean(),
        "p5": by_hour["calls"].quantile(0.05),
        "p95": by_hour["calls"].quantile(0.95),
        "p_satisfied": by_hour["satisfied"].sum() / by_hour["calls"].sum(),
        "p_abandon": by_hour["lost"].sum() / by_hour["calls"].sum(),
        "dispersion": {
            "minutes": dispersion(minutes, every // 15, every // 1440),
            "quarters": dispersion(quarters, quarters.index // 4, quarters.index // 96),
            "days": dispersion(
                hours["calls"],
                [hours["month"], hours["weekday"], hours["hour"]],
                7 * hours["month"] + hours["weekday"],
            ),
        },
    }


def service(calls: pd.DataFrame) -> dict[str, Any]:
    """Handle times, beside the model's exponential and a lognormal for all but the shortest."""
    times = calls["handle_time"].dropna().to_numpy()
    edges = np.unique(np.round(np.geomspace(1, HOUR, 37))) - 0.5  # times are whole seconds
    real = times[times >= SHORT_CALL]
    grid = np.arange(HOUR) + 0.5
    exponential = stats.expon(scale=times.mean())
    lognormal = stats.lognorm(np.log(real).std(), scale=np.exp(np.log(real).mean()))
    return {
        "mean": estimates.handle_time(calls),
        "variation": times.std() / times.mean(),
        "short": 1 - len(real) / len(times),
        "edges": edges,
        "observed": np.histogram(times, edges)[0] / len(times),
        "exponential": np.diff(exponential.cdf(edges)),
        "lognormal": np.diff(lognormal.cdf(edges)) * len(real) / len(times),
        "distance": {
            name: np.abs(law.cdf(grid) - stats.ecdf(sample).cdf.evaluate(grid)).max()
            for name, law, sample in [
                ("exponential", exponential, times),
                ("lognormal", lognormal, real),
            ]
        },
    }


def patience(calls: pd.DataFrame) -> dict[str, Any]:
    """The rate of hanging up among those still waiting, by how long they have waited."""
    wait, lost = calls["wait"].to_numpy(), ~calls["answered"].to_numpy()
    edges = np.array([*range(0, 120, 10), *range(120, 300, 20), *range(300, 601, 60)])
    hazard = [
        (lost & (low < wait) & (wait <= high)).sum() / np.clip(wait - low, 0, high - low).sum()
        for low, high in pairwise(edges)
    ]
    return {
        "mean": estimates.patience(calls),
        "wait_of_lost": wait[lost].mean(),
        "edges": edges,
        "hazard": hazard,
    }


def predicted(
    hours: pd.DataFrame, agents: Any, handle: float, mean_patience: float
) -> pd.DataFrame:
    """Calls lost and satisfied under Erlang A, interpolated between whole numbers of agents."""
    below, part = np.floor(agents), agents % 1
    low, high = (
        erlang_a(hours["calls"] / HOUR, s, 1 / handle, 1 / mean_patience, ACCEPTABLE_WAIT)
        for s in (below, below + 1)
    )
    shares = {
        "lost": (1 - part) * low.p_abandon + part * high.p_abandon,
        "satisfied": (1 - part) * low.p_satisfied + part * high.p_satisfied,
    }
    return pd.DataFrame(shares, index=hours.index).mul(hours["calls"], axis=0)


def prediction(calls: pd.DataFrame, hours: pd.DataFrame) -> dict[str, Any]:
    """Fit on the early months and predict the later ones."""
    early, late = (hours[(hours["month"] <= LAST_FITTED_MONTH) == fit] for fit in (True, False))
    fitted = calls[(calls["start"] // HOUR).isin(early.index)]
    means = fitted["handle_time"].mean(), early["waited"].sum() / early["lost"].sum()

    def excess(presence: float) -> float:
        lost = predicted(early, presence * early["agents"], *means)["lost"]
        return float(lost.sum() - early["lost"].sum())

    presence = optimize.brentq(excess, 0.1, 2)
    measures = ["lost", "satisfied"]
    usual = early.groupby("hour")[[*measures, "calls"]].sum().loc[late["hour"]].set_axis(late.index)
    forecasts = {
        "observed": late[measures],
        "seen": predicted(late, late["agents"], *means),
        "scaled": predicted(late, presence * late["agents"], *means),
        "usual": usual[measures].mul(late["calls"] / usual["calls"], axis=0),
    }

    def shares(counts: pd.DataFrame, by: Any) -> pd.DataFrame:
        return counts.groupby(by).sum().div(late["calls"].groupby(by).sum(), axis=0)

    # Hours are ranked by the forecast, never by the outcome, which would flatten the curve.
    tenth = pd.qcut((forecasts["scaled"]["lost"] / late["calls"]).rank(method="first"), 10, False)
    total = late["calls"].sum()
    months = hours.groupby("month")[["calls", "lost", "waited"]].sum()
    return {
        "fitted_hours": len(early),
        "predicted_hours": len(late),
        "handle_time": means[0],
        "patience": means[1],
        "presence": presence,
        "methods": {
            name: {
                "overall": dict(counts.sum() / total),
                "hourly_error": dict((counts - late[measures]).abs().sum() / total),
                "tenths": dict(shares(counts, tenth).items()),
            }
            for name, counts in forecasts.items()
        },
        "months": {
            "number": months.index,
            "mean_wait": months["waited"] / months["calls"],
            "lost": months["lost"] / months["calls"],
        },
    }


def within_customers(calls: pd.DataFrame, group: int, window: float) -> estimates.Estimate:
    """How much more often the same customer returns when satisfied than when in ``group``.

    The Mantel-Haenszel difference, with each customer as a stratum.
    """
    back = (calls["gap"] <= window).groupby([calls["customer"], calls["group"]])
    share, size = (back.agg(how).unstack()[[0, group]].dropna() for how in ("mean", "size"))
    weight = size[0] * size[group] / (size[0] + size[group])
    # ratio() is for quantities that are not negative, so the difference is shifted by 1.
    shifted = estimates.ratio(weight * (1 + share[0] - share[group]), weight, range(len(weight)))
    return estimates.Estimate(*(value - 1 for value in shifted))


def repeat_calls(calls: pd.DataFrame) -> dict[str, Any]:
    """Who comes back. Only callers who queued have ids, so only they are compared."""
    window = returns.LONGEST_WINDOW
    watched = calls[calls["watched"] >= window]
    known = watched[(watched["customer"] >= 0) & (watched["wait"] > 0)]
    sizes = known["customer"].map(calls["customer"].value_counts())

    def by_group(rows: pd.DataFrame, within: float = window) -> list[estimates.Estimate | None]:
        return [returns.return_share(part, within) for _, part in rows.groupby("group")]

    delays = np.geomspace(60, window, 41)
    has_id = calls["customer"] >= 0
    return {
        "calls": known.groupby("group").size(),
        "customers": known["customer"].nunique(),
        "id_share": {
            "at_once": has_id[calls["answered"] & (calls["wait"] == 0)].mean(),
            "after_wait": has_id[calls["answered"] & (calls["wait"] > 0)].mean(),
            "lost": has_id[~calls["answered"]].mean(),
        },
        "delays": delays,
        "curves": [
            stats.ecdf(gaps.clip(upper=2 * window)).cdf.evaluate(delays)
            for _, gaps in known.groupby("group")["gap"]
        ],
        "hour": by_group(known, HOUR),
        "month": by_group(known),
        "occasional": by_group(known[sizes <= returns.FREQUENT]),
        "first_calls": by_group(known.drop_duplicates("customer")),
        "regular_share": (sizes > returns.FREQUENT).mean(),
        "answered": returns.return_share(known[known["answered"]], window),
        "same_customer": [within_customers(known, group, window) for group in (1, 2)],
        "at_least": (watched["gap"] <= window).groupby(watched["group"]).mean(),
    }


def statistics(paths: Sequence[Path]) -> dict[str, Any]:
    """Everything that the chapter shows."""
    offered, dropped, _ = log.read_logs(paths, {}, {}, LAYOUT)
    calls = returns.follow_up(offered[~offered["kind"].isin(["IN", "TT"])], ACCEPTABLE_WAIT)
    hours = working_hours(calls)
    return {
        "rows": len(offered) + sum(dropped.values()),
        "dropped": dropped | {"of types IN and TT": len(offered) - len(calls)},
        "calls": len(calls),
        "days": len(np.unique(calls["start"] // DAY)),
        "arrivals": arrivals(calls, hours),
        "service": service(calls),
        "patience": patience(calls),
        "prediction": prediction(calls, hours),
        "returns": repeat_calls(calls),
    }


def as_json(value: Any, indent: str = "") -> str:
    """A line for each statistic, to five significant figures, so that changes read in a diff."""
    if isinstance(value, dict):
        inner = indent + " "
        lines = (f"{inner}{json.dumps(key)}: {as_json(item, inner)}" for key, item in value.items())
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if np.ndim(value):
        return "[" + ", ".join(map(as_json, value)) + "]"
    return (
        str(value) if isinstance(value, int) else json.dumps(float(f"{value:.5g}"), allow_nan=False)
    )


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path, help="the files for January to July 1999")
    parser.add_argument("--out", type=Path, default=STATISTICS, help="default: the book's copy")
    args = parser.parse_args(argv)
    paths = sorted(args.folder.glob("*.txt"))
    try:
        if len(paths) != 7:
            raise ValueError(f"{args.folder} has {len(paths)} .txt files, not January to July's 7.")
        write_file(args.out, as_json(statistics(paths)) + "\n", paths)
    except (ValueError, OSError) as error:
        parser.exit(2, f"{error}\n")
    print(f"Wrote {args.out}", file=sys.stderr)
    return 0


if __name__ == "__main__":
    sys.exit(main())
