"""The saved statistics of the bank's call log, and what they mean for staffing."""

import json
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from .. import CallCenter, plan

STATISTICS = Path(__file__).with_name("bank.json")
ACCEPTABLE_WAIT = 20  # seconds


class Returns(NamedTuple):
    """A belief about who calls again."""

    repeat_prob: float
    late_repeat_prob: float
    redial_prob: float


def load() -> Any:
    """The statistics, as ``scripts/bank_statistics.py`` saved them."""
    return json.loads(STATISTICS.read_text(encoding="ascii"))


def interval(estimate: list[float], form: str = ".1%") -> str:
    """An estimate, with its confidence interval in brackets."""
    mean, low, high = (format(value, form).replace("-", "−") for value in estimate)
    return f"{mean} ({low.rstrip('%')} to {high.rstrip('%')})"


def measured(bank: Any) -> Returns:
    """The measured shares, with answered calls pooled: the model cannot reward a late answer."""
    answered = bank["returns"]["answered"][0]
    return Returns(answered, answered, bank["returns"]["month"][2][0])


def penalised(bank: Any, drop: float) -> Returns:
    """The measured θ, with a late answer or a hang-up lowering it by ``drop``."""
    theta = measured(bank).repeat_prob
    return Returns(theta, max(theta - drop, 0), max(theta - drop, 0))


def average_day(bank: Any) -> pd.DataFrame:
    """The average working day, as a file that ``plan`` reads."""
    day = bank["arrivals"]
    return pd.DataFrame(
        {
            "start": [f"1999-01-03 {hour}:00" for hour in day["hour"]],
            "calls": day["mean"],
            "service level": day["p_satisfied"],
            "abandoned": np.multiply(day["mean"], day["p_abandon"]),
        }
    )


def staffed(bank: Any, belief: Returns, prices: dict[str, Any]) -> Any:
    """The most profitable plan for the average day, if ``belief`` is true."""
    means = {"handle_time": bank["service"]["mean"][0], "patience": bank["patience"]["mean"][0]}
    return plan(average_day(bank), **means, **belief._asdict(), **prices)


def centers(bank: Any, belief: Returns, prices: dict[str, Any]) -> list[CallCenter]:
    """Each hour of the average day, with as many new calls as would give today's volume."""
    day = bank["arrivals"]
    satisfied, lost = np.array(day["p_satisfied"]), np.array(day["p_abandon"])
    back = np.dot(belief, [satisfied, 1 - satisfied - lost, lost])
    return [
        CallCenter(
            new_rate=new_rate,
            acceptable_wait=ACCEPTABLE_WAIT / 3600,
            service_rate=3600 / bank["service"]["mean"][0],
            patience_rate=3600 / bank["patience"]["mean"][0],
            **belief._asdict(),
            **prices,
        )
        for new_rate in day["mean"] * (1 - back)
    ]


def profit(bank: Any, agents: Any, truth: Returns, prices: dict[str, Any]) -> float:
    """The day's profit from a staffing, if callers really behave as ``truth`` says."""
    hours = zip(centers(bank, truth, prices), agents, strict=True)
    return float(sum(center.evaluate(staff).profit for center, staff in hours))
