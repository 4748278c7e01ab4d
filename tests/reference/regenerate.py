"""`make reference`: recompute the reference data with mpmath. Nothing here imports callstaff."""

import json
import random
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from pathlib import Path

import yaml

from .precise import optimum, outcome, queue_by_quadrature

ROOT = Path(__file__).resolve().parents[2]
FOLDER = ROOT / "lib" / "callstaff" / "book" / "reference"


# For each parameter file: the scenarios of section 4, and the last staffing level of
# Figures 1-6 and of Figure 9.
DESIGNS = {"paper": ((0, 0.2, 0.5, 0.8, 1), 50, 20), "impatient": ((0, 0.3, 0.5, 0.8, 1), 80, 23)}
WAIT_CURVES = (0.3, 1, 3, 9, 30)  # multiples of τ
WAIT_POINTS = (0, 0.3, 0.6, 1, 1.5, 2, 3, 4.5, 6, 9, 12, 15, 21, 30)
TABLE_ROWS = ("agents", "profit", "arrival_rate", "p_served", "p_satisfied", "load")


def rounded(value):
    return float(f"{float(value):.14g}")


def curves(panel, center, case, top, measures, marked):
    """Lines against staffing, and the marker at the optimum."""
    lines = {
        f"panel {panel}: {measure} {case}": [
            [s, rounded(outcome(s, **center)[measure])] for s in range(1, top + 1)
        ]
        for measure in measures
    }
    if center["repeat_prob"] < 1:
        best = optimum(**center)
        lines[f"panel {panel}: optimal {marked} {case}"] = [[best["agents"], rounded(best[marked])]]
    return lines


def sweep(center, name, values, measure):
    return [[rounded(x), rounded(optimum(**center | {name: x})[measure])] for x in values]


def figure_data(name):
    center = yaml.safe_load((ROOT / "parameters" / f"{name}.yml").read_text(encoding="utf-8"))
    center = {key: x for key, x in center.items() if key not in ("format_version", "time_unit")}
    thetas, top, wait_top = DESIGNS[name]
    data = {f"figure {number}": {} for number in range(1, 10)}

    for theta, (number, panel) in zip(
        thetas, ((1, 1), (2, 1), (2, 2), (2, 3), (3, 1)), strict=True
    ):
        scenario = center | {"repeat_prob": theta}, f"θ={theta:g}", top
        data[f"figure {number}"] |= curves(
            panel, *scenario, ("revenue", "cost", "profit"), "profit"
        )
        for number, measure in ((4, "p_satisfied"), (5, "arrival_rate"), (6, "p_served")):
            data[f"figure {number}"] |= curves(1, *scenario, [measure], measure)

    tenths = [k / 10 for k in range(10)]
    panels = {7: ("agents", "profit"), 8: ("p_satisfied", "p_served", "arrival_rate")}
    for number, measures in panels.items():
        for panel, measure in enumerate(measures, start=1):
            points = sweep(center, "repeat_prob", tenths, measure)
            data[f"figure {number}"][f"panel {panel}: {measure}"] = points

    tau = center["acceptable_wait"]
    for wait in (tau * times for times in WAIT_CURVES):
        varied = center | {"acceptable_wait": wait}
        data["figure 9"] |= curves(1, varied, f"τ={wait:g}", wait_top, ["profit"], "profit")
    waits = [tau * times for times in WAIT_POINTS]
    data["figure 9"]["panel 2: optimal profit"] = sweep(center, "acceptable_wait", waits, "profit")

    rates = [center["new_rate"] * rate / 5 for rate in (5, 7, 10, 15, 20, 30, 50)]
    data["table 1"] = {
        measure: [y for _, y in sweep(center, "new_rate", rates, measure)] for measure in TABLE_ROWS
    }
    return {"center": center, **data}


def write_figure_data(name):
    lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in figure_data(name).items())
    (FOLDER / f"{name}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="ascii")


def range_cases(seed=2015):
    """Queues across the stated range, crowded where digits are easiest to lose: near capacity."""
    draw = random.Random(seed)
    sizes = (1, 2, 3, 10, 30, 100, 300, 1_000, 3_000, 10_000, 30_000, 100_000)
    for s, ratio, kind in product(sizes, [10.0**k for k in range(-4, 4)], range(16)):
        if kind < 2:
            load = (0.05, 10)[kind]
        elif kind < 5:
            load = 0.05 * 200 ** draw.random()
        else:  # within nine standard deviations of capacity, on the scale of ε or of J
            spread = (1 / s if kind < 8 else ratio / s) ** 0.5
            load = min(max(2.718 ** (draw.uniform(-9, 9) * min(spread, 0.3)), 0.05), 10)
        mu = float(f"{10 ** draw.uniform(-4, 3):.4g}")
        typical = max(load - 1, 0) / load / ratio + 1 / (s * ratio) ** 0.5
        wait = draw.choice([0, 1 / s, 1, typical, typical, typical]) * 10 ** draw.uniform(-2, 1)
        yield float(f"{load * s * mu:.11g}"), s, mu, float(f"{ratio * mu:.4g}"), rounded(wait / mu)


def range_row(case):
    values = queue_by_quadrature(*case).values()
    return ",".join(map(repr, (*case, *map(float, values))))


def main():
    header = "arrival_rate,agents,service_rate,patience_rate,acceptable_wait,"
    header += ",".join(queue_by_quadrature(1, 1, 1, 1, 1))
    with ProcessPoolExecutor() as pool:
        list(pool.map(write_figure_data, DESIGNS))
        rows = list(pool.map(range_row, range_cases(), chunksize=16))
    (FOLDER / "range.csv").write_text("\n".join([header, *rows]) + "\n", encoding="ascii")
    print(f"Wrote the figure data and {len(rows)} queues to {FOLDER}.")


if __name__ == "__main__":
    main()
