"""Run every benchmark, print each result beside its target, and optionally save a few."""

import argparse
import json
import os
import platform
from importlib.metadata import version
from pathlib import Path

from . import data, explorer, peers, scaling, simulation
from .timing import Row

RESULTS = Path(__file__).with_name("results.json")


def _machine() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = [line.partition(": ")[2] for line in lines if line.startswith("model name")]
    packages = ("numpy", "scipy", "pandas", "pyworkforce", "line-solver")
    return (
        f"{names[0] if names else platform.machine()}, {os.cpu_count()} cores, "
        f"{platform.system()}; Python {platform.python_version()}, "
        + ", ".join(f"{name} {version(name)}" for name in packages)
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, help="a folder with bank/ and intervals/")
    parser.add_argument("--save", action="store_true", help="keep the results for the book")
    args = parser.parse_args()
    for part in ("bank", "intervals/bank_5min.csv") if args.data else ():
        if not (args.data / part).exists():
            parser.error(f"{args.data} has no {part}.")
    headlines: list[tuple[str, ...]] = []

    def report(title: str, rows: list[Row]) -> None:
        print(f"\n{title}")
        for row in rows:
            target = f"{'at most' if row.at_most else 'at least'} {row.target:,.10g}"
            verdict = "met" if row.met else "NOT MET"
            print(f"  {row.what}: {row.value:,.2f} {row.unit} ({target}: {verdict})  {row.detail}")
        headlines.extend(row.in_book for row in rows if row.in_book)

    print(_machine(), flush=True)
    rows, answers = peers.measure()
    print("\nService levels compared (None: out of time)", *answers, sep="\n  ")
    report("Against the peers", rows)
    report("Scaling and the search", scaling.measure())
    report("Simulation", simulation.measure())
    report("Planning and fitting", data.measure(args.data))
    report("The explorer", explorer.measure())
    if args.save:
        results = {"machine": _machine(), "real_data": bool(args.data), "headlines": headlines}
        RESULTS.write_text(json.dumps(results, indent=1) + "\n", encoding="ascii")


if __name__ == "__main__":
    main()
