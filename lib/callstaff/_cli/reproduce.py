"""``callstaff reproduce``: every result of the paper, written to a folder and checked."""

import argparse
import sys
from pathlib import Path

SUMMARY = "Recompute Table 1, the nine figures and the verdicts, and check them."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Exits 1 when a result leaves its tolerance."
    parser.add_argument(
        "folder", metavar="DIR", type=Path, help="where to write the results; created if needed"
    )


def run(args: argparse.Namespace) -> int:
    from ..book.reproduce import reproduce

    summary, failures = reproduce(args.folder)
    print(*summary, sep="\n")
    for failure in failures:
        print(f"Out of tolerance: {failure}", file=sys.stderr)
    return 1 if failures else 0
