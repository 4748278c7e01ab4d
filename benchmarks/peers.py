"""One queue, solved by callstaff and by its peers: first compared, then timed.

Calls take 3 minutes, patience is 2, the acceptable wait is 20 seconds, and each load has the
fewest agents that satisfy 80% of callers.
"""

import multiprocessing
from functools import partial

import numpy as np
from line_solver.api.qsys import qsys_erlanga
from pyworkforce.queuing import ErlangA

from callstaff import erlang_a, required_agents

from .timing import Row, duration, seconds

LOADS = (10, 100, 1_000, 10_000)
MU, GAMMA, TAU = 1 / 3, 1 / 2, 1 / 3
BATCH = 100_000
AGREEMENT = 1e-6  # line-solver inverts a Laplace transform numerically
TIME_LIMIT = 60  # seconds for one evaluation by a peer


def _workforce(load: int) -> ErlangA:
    return ErlangA(
        transactions=30 * load * MU, interval=30, aht=1 / MU, patience=1 / GAMMA, asa=TAU
    )


def _pyworkforce(load: int, agents: int) -> float:
    return float(_workforce(load).service_level(agents))


def _line_solver(load: int, agents: int) -> float:
    result = qsys_erlanga(load * MU, MU, GAMMA, agents, wPoints=[TAU])
    return float(result["cdfWaitServed"][0] * result["probServed"])


PEERS = {"pyworkforce": _pyworkforce, "line-solver": _line_solver}


def _answers(load: int, agents: int) -> dict[str, float | None]:
    """Each peer's service level, or None if it runs out of time."""
    answers: dict[str, float | None] = {}
    for name, solve in PEERS.items():
        with multiprocessing.Pool(1) as pool:
            try:
                answers[name] = pool.apply_async(solve, (load, agents)).get(TIME_LIMIT)
            except multiprocessing.TimeoutError:
                answers[name] = None
    return answers


def _compare(load: int) -> tuple[list[Row], dict[str, object]]:
    agents = required_agents(load * MU, MU, GAMMA, TAU, min_satisfied=0.8)
    one = partial(erlang_a, load * MU, agents, MU, GAMMA, TAU)
    rates = load * MU * np.linspace(0.98, 1.02, BATCH)
    ours, answers = one(), _answers(load, agents)
    abandon = partial(_workforce(load).abandonment_probability, agents)

    agreeing = [
        name
        for name, answer in answers.items()
        if answer is not None and abs(answer - ours.p_satisfied) <= AGREEMENT
    ]
    if not agreeing or not abs(abandon() - ours.p_abandon) <= AGREEMENT:
        raise SystemExit(f"At load {load} the peers disagree with {ours}: {answers}, {abandon()}")

    # Any peer that finishes is timed, so the ratio is against the faster even if it is inexact.
    finished = (name for name, answer in answers.items() if answer is not None)
    peer, faster = min((seconds(partial(PEERS[name], load, agents)), name) for name in finished)
    single, peer_abandon = seconds(one), seconds(abandon)
    point = seconds(partial(erlang_a, rates, agents, MU, GAMMA, TAU)) / BATCH

    def row(what: str, mine: float, theirs: float, name: str, target: float) -> Row:
        detail = f"{duration(mine)}; {name} {duration(theirs)}"
        return Row(f"{what}, load {load:,}", theirs / mine, "×", target, detail=detail)

    alone = row("Service level, one queue", single, peer, faster, 100)
    batch = row("Service level, in a batch", point, peer, faster, 2000)
    if load == LOADS[0]:  # where the peers come closest
        comparison = "{} times as fast as the faster peer"
        alone = alone.headline(f"`erlang_a`: one queue of {agents} agents", single, comparison)
        batch = batch.headline(
            f"The same, for each queue in a batch of {BATCH:,}", point, comparison
        )
    return [
        alone,
        batch,
        row("Abandonment, in a batch", point, peer_abandon, "pyworkforce", 2 if load < 100 else 10),
    ], {"load": load, "agents": agents, "callstaff": ours.p_satisfied, **answers}


def measure() -> tuple[list[Row], list[dict[str, object]]]:
    """The ratios, grouped by measure, and the answers that were compared."""
    rows, answers = zip(*map(_compare, LOADS), strict=True)
    return [row for group in zip(*rows, strict=True) for row in group], list(answers)
