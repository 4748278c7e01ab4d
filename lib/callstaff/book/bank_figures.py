"""The figures of "Does the model fit a real call centre?"."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator, PercentFormatter
from scipy import stats

from . import style

GROUPS = {"Satisfied": style.BLUE, "Answered late": style.ORANGE, "Hung up": style.GREEN}
_LINES = ("-", "--", ":")


def _time_axis(axes: Any, ticks: dict[float, str], label: str) -> None:
    axes.set_xscale("log")
    axes.set_xticks(list(ticks), list(ticks.values()))
    axes.xaxis.set_minor_locator(NullLocator())
    axes.set_xlabel(f"{label} (logarithmic scale)")


def arrivals(bank: Any) -> Figure:
    """The daily profile, with the spread between days and the spread that Poisson allows."""
    day = bank["arrivals"]
    made, axes = style.figure(height=3.5)
    middle = np.add(day["hour"], 0.5)
    axes.fill_between(
        middle, day["p5"], day["p95"], color=style.SKY, alpha=0.35, lw=0, label="90% of days"
    )
    axes.plot(middle, day["mean"], color=style.BLUE, label="Mean")
    for edge in stats.poisson.interval(0.9, day["mean"]):
        axes.plot(
            middle, edge, "--", color=style.INK, lw=1.2, label="90% if every day had the same rates"
        )
    axes.set_xticks(range(8, 25, 2), [f"{hour:02}:00" for hour in range(8, 25, 2)])
    axes.set(xlabel="Time of day", ylabel="Calls per hour", ylim=0)
    style.legend(made)
    return made


def service(bank: Any) -> Figure:
    """The histogram of log handle time, with two fitted distributions."""
    times = bank["service"]
    edges = np.array(times["edges"])
    middle, doublings = np.sqrt(edges[:-1] * edges[1:]), np.diff(np.log2(edges))
    made, axes = style.figure(height=3.4)
    axes.stairs(times["observed"] / doublings, edges, fill=True, color="#bbbbbb", label="Observed")
    axes.plot(middle, times["exponential"] / doublings, "--", color=style.RED, label="Exponential")
    axes.plot(middle, times["lognormal"] / doublings, color=style.BLUE, label="Lognormal")
    _time_axis(axes, {1: "1 s", 10: "10 s", 60: "1 min", 600: "10 min", 3600: "1 h"}, "Handle time")
    axes.set_ylabel("Share of calls per doubling")
    axes.yaxis.set_major_formatter(PercentFormatter(1, 0))
    style.legend(made)
    return made


def patience(bank: Any) -> Figure:
    """The hazard of hanging up, which exponential patience would make level."""
    found = bank["patience"]
    made, axes = style.figure(height=3.2)
    hazard, minutes = np.multiply(found["hazard"], 60), np.divide(found["edges"], 60)
    axes.stairs(hazard, minutes, baseline=None, color=style.BLUE, lw=2, label="Observed")
    axes.axhline(60 / found["mean"][0], ls="--", color=style.RED, label="Exponential")
    axes.set(xlabel="Time waited so far (minutes)", ylabel="Hang-ups per minute of waiting")
    axes.set(xlim=(0, minutes[-1]), ylim=0)
    style.legend(made)
    return made


def prediction(bank: Any) -> Figure:
    """Observed against predicted, for tenths of the hours that were not fitted."""
    methods = bank["prediction"]["methods"]
    made, panels = style.figure(1, 2, height=4)
    titles = {"lost": "Abandonment", "satisfied": "Service level"}
    for axes, (measure, title), top in zip(panels, titles.items(), (0.5, 1), strict=True):
        axes.axline((0, 0), slope=1, color=style.GREY, lw=1, label="Perfect")
        observed = methods["observed"]["tenths"][measure]
        for name, label, form, colour in [
            ("seen", "Every agent seen", "s--", style.ORANGE),
            ("scaled", "Agents scaled", "o-", style.BLUE),
        ]:
            forecast = methods[name]["tenths"][measure]
            axes.plot(
                forecast, observed, form, color=colour, ms=5, lw=1.3, label=label, clip_on=False
            )
        axes.set(title=title, xlabel="Predicted", ylabel="Observed", xlim=(0, top), ylim=(0, top))
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_formatter(PercentFormatter(1, 0))
    style.legend(made)
    return made


def returns(bank: Any) -> Figure:
    """The share of callers seen again, by time since the call."""
    found = bank["returns"]
    made, axes = style.figure(height=3.5)
    for (label, colour), line, curve in zip(GROUPS.items(), _LINES, found["curves"], strict=True):
        axes.plot(found["delays"], curve, line, color=colour, label=label)
    ticks = {60.0: "1 min", 600: "10 min", 3600: "1 h", 86400: "1 day", 604800: "7 days"}
    _time_axis(axes, ticks | {found["delays"][-1]: "30 days"}, "Time since the call began")
    axes.set(ylabel="Share who have called again", ylim=(0, 1))
    axes.yaxis.set_major_formatter(PercentFormatter(1, 0))
    style.legend(made)
    return made


def staffing(drops: list[float], hours: list[float], rule: float) -> Figure:
    """The best agent hours against the harm that poor service does to returns."""
    made, axes = style.figure(height=3.4)
    axes.plot(np.multiply(drops, 100), hours, "o-", ms=5, color=style.BLUE, label="Most profitable")
    axes.axhline(rule, ls="--", color=style.ORANGE, label="80/20 rule")
    axes.set_xlabel("Fall in the chance of returning after poor service (percentage points)")
    axes.set(ylabel="Agent hours a day", ylim=0)
    style.legend(made)
    return made
