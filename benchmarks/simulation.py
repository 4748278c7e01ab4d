"""The simulator's pace, and its memory as a run grows."""

import tracemalloc
from dataclasses import replace
from functools import partial

from callstaff import simulate
from callstaff.book import paper

from .timing import Row, duration, seconds


def _pace(new_rate: float) -> Row:
    center = replace(paper.CENTER, new_rate=new_rate)
    agents = center.optimize().agents
    # With no warm-up, every call that is simulated is also counted.
    run = partial(
        simulate, center, agents, return_delay=10, warm_up=0, duration=5e5 / new_rate, seed=1
    )
    calls, time = run(replications=2).calls, seconds(partial(run, replications=2), 3)
    detail = f"{calls:,} calls in {duration(time)}"
    return Row(f"Simulating {agents:,} agents", calls / time, "calls/s", 500_000, detail=detail)


def _peak(length: float) -> int:
    tracemalloc.start()
    simulate(paper.CENTER, 12, return_delay=10, duration=length, replications=2, seed=1)
    most = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return most


def measure() -> list[Row]:
    long, short = _peak(100_000), _peak(10_000)
    detail = f"{long / 1e6:.1f} MB; {short / 1e6:.1f} MB"
    memory = Row("Memory of a run ten times as long", long / short, "×", 1.2, True, detail)
    small, large = _pace(5), _pace(500)
    slower = f"{small.value / large.value:.1f} times as long with a thousand agents"
    task = "`simulate`: a million calls to 12 agents"
    return [small.headline(task, 1e6 / small.value, slower), large, memory]
