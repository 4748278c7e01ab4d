"""The agents for each interval, beside the two plans that it is compared with."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .. import required_agents
from .._model import Model, Targets, best_agents, evaluate, fewest_agents, validate
from .._tables.clocks import HOUR
from .._tables.columns import Floats
from .settings import RULE_SHARE, RULE_WAIT, Settings

RIVALS = {"80_20": "80/20 rule", "ignoring_repeats": "Ignoring repeats"}
_ROUNDING = 1e-9  # 21 / (1 - 0.3) is 30.000000000000004, and must not round up to 31


def staff(
    new: Floats, offered: Floats, handle: Floats, length: float, settings: Settings
) -> pd.DataFrame:
    """A row of results for each interval. Rates are per interval, so money is too."""
    # An interval with no calls needs no handle time, and any value will do for the solver.
    demand = pd.DataFrame({"new": new, "offered": offered, "mu": length / handle}).fillna(1.0)
    codes = demand.groupby(list(demand.columns), sort=False).ngroup().to_numpy()
    new, offered, mu = demand.drop_duplicates().to_numpy().T.copy()
    patience = length / settings.patience
    validate.scales("calls", offered, mu, patience)
    model = Model(
        new_rate=new,
        repeat_prob=settings.repeat_prob,
        acceptable_wait=settings.acceptable_wait / length,
        service_rate=mu,
        patience=patience,
        revenue_per_call=settings.revenue_per_call,
        agent_cost=settings.agent_cost * length / HOUR / (1 - settings.shrinkage),
        late_repeat_prob=settings.late_repeat_prob,
        redial_prob=settings.redial_prob,
    )
    agents = _choose(model, settings)
    best = evaluate(model, agents)
    busy = np.where(new > 0, 1.0, np.nan)  # with no calls, shares of callers are undefined
    columns: dict[str, Any] = {"agents": agents}
    if settings.shrinkage:
        exact = agents / (1 - settings.shrinkage)
        columns |= {"scheduled_exact": exact, "scheduled": np.ceil(exact - _ROUNDING).astype(int)}
    columns |= {
        "expected_calls": best.arrival_rate,
        "p_satisfied": best.p_satisfied * busy,
        "p_abandon": best.p_abandon * busy,
        "mean_wait": best.mean_wait * length * busy,
        "occupancy": np.where(agents > 0, best.occupancy, np.nan),
    }
    if settings.priced:
        columns |= {"revenue": best.revenue, "cost": best.cost, "profit": best.profit}
        for name, rival in zip(RIVALS, _rivals(model, offered, length, settings), strict=True):
            profit = evaluate(model, rival).profit
            columns[f"agents_{name}"], columns[f"profit_{name}"] = rival, profit
            columns[f"gain_over_{name}"] = best.profit - profit
    return pd.DataFrame(columns).take(codes).reset_index(drop=True)


def _choose(model: Model, settings: Settings) -> NDArray[np.int64]:
    search = best_agents if settings.priced else fewest_agents
    return search(model, settings.targets, settings.min_agents, settings.max_agents)


def _rivals(model: Model, offered: Floats, length: float, settings: Settings) -> list[Floats]:
    """Both rivals take the offered volume as fixed, and keep within the limits on agents."""
    rule = required_agents(
        offered, model.service_rate, model.patience, RULE_WAIT / length, min_satisfied=RULE_SHARE
    )
    # Someone who ignores repeats takes the file's volume at face value, whichever kind it is.
    volume = model.new_rate if settings.new_calls else offered
    blind = model._replace(new_rate=volume, repeat_prob=0.0, late_repeat_prob=0.0, redial_prob=0.0)
    unaware = best_agents(blind, settings.targets, settings.min_agents)
    return [
        np.clip(agents, settings.min_agents, settings.max_agents).astype(np.int64)
        for agents in (rule, unaware)
    ]


def totals(table: pd.DataFrame, length: float) -> dict[str, float]:
    """Sums over all intervals. Shares and waits are weighted by calls, occupancy by agents."""
    result: dict[str, float] = {"intervals": len(table), "interval_seconds": length}
    for name in table.columns.drop(["start", "handle_time"]):
        column = table[name]
        if name.startswith(("agents", "scheduled")):
            hours = name.replace("agents", "agent_hours").replace("scheduled", "scheduled_hours")
            result[hours] = float(column.sum() * length / HOUR)
        elif name in ("p_satisfied", "p_abandon", "mean_wait", "occupancy"):
            weights = table["agents" if name == "occupancy" else "expected_calls"]
            result[name] = float((column * weights).sum() / (weights.sum() or np.nan))
        else:
            result[name] = float(column.sum())
    return result | {"peak_agents": int(table["agents"].max())}


def cautions(table: pd.DataFrame, settings: Settings) -> list[str]:
    """Where the optimum is one that a manager may not want."""
    checks = {
        "calls but no agents, as no staffing pays. Pass --min-agents 1 to stay open": (
            (table["agents"] == 0) & (table["calls"] > 0)
        ),
        "agents at --max-agents, where more may earn more": (
            (table["agents"] == settings.max_agents) & settings.priced
        ),
        "over a fifth of callers hanging up. Limit that with --max-abandon": (
            (table["p_abandon"] > 0.2) & (table["agents"] > 0) & (settings.targets.max_abandon == 1)
        ),
        "agents busy over 95% of the time. Limit that with --max-occupancy": (
            (table["occupancy"] > 0.95)
            & (settings.targets.max_occupancy == Targets().max_occupancy)
        ),
    }
    return [
        f"Warning: {rows.sum():,} of {len(table):,} intervals "
        f"{'has' if rows.sum() == 1 else 'have'} {what}."
        for what, rows in checks.items()
        if rows.any()
    ]
