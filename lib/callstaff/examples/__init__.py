"""Two small made-up files to try ``plan`` and ``fit`` on.

``WEEK`` has five days of half-hourly volumes. ``CALLS`` is a simulated log of twelve days, with a
mean handle time of 180 s and a mean patience of 120 s. Half of its satisfied callers return, a
fifth of those answered after 20 s, and 30% of those who hang up.
"""

from pathlib import Path

WEEK = Path(__file__).with_name("week.csv")
CALLS = Path(__file__).with_name("calls.csv")

__all__ = ["CALLS", "WEEK"]
