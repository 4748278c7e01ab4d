"""Time, memory, and the shape of a benchmark's result."""

import math
import subprocess
import sys
import time
from collections.abc import Callable
from typing import NamedTuple

_PRINT_PEAK = """
import sys
if sys.platform == "linux":  # where getrusage would report the parent's peak
    print(int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0]) * 1024)
elif sys.platform == "win32":  # which has no resource module
    import psutil
    print(psutil.Process().memory_info().peak_wset)
else:
    import resource
    print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
"""


class Row(NamedTuple):
    """One measurement beside its target."""

    what: str
    value: float
    unit: str  # "×" for a ratio
    target: float
    at_most: bool = False  # whether the target is a ceiling
    detail: str = ""  # the times behind a ratio
    in_book: tuple[str, ...] = ()

    def headline(self, task: str, time: float, comparison: str) -> "Row":
        """Put this result in the book too. ``comparison`` has a {} where the value goes."""
        value = f"{float(f'{self.value:.2g}'):,.10g}"
        return self._replace(
            in_book=(task, duration(time).replace(" ", "\xa0"), comparison.format(value))
        )

    @property
    def met(self) -> bool:
        return self.value <= self.target if self.at_most else self.value >= self.target


def seconds(task: Callable[[], object], budget: float = 1.0) -> float:
    """The best time of one call, over repeats that take about ``budget`` seconds in all."""

    def run(calls: int) -> float:
        start = time.perf_counter()
        for _ in range(calls):
            task()
        return (time.perf_counter() - start) / calls

    first = run(1)
    calls = math.ceil(0.02 / max(first, 1e-7))
    return min([first, *(run(calls) for _ in range(int(budget / (calls * first))))])


def duration(value: float) -> str:
    """Seconds, in the unit that suits them."""
    unit, size = ("s", 1.0) if value >= 1 else ("ms", 1e-3) if value >= 1e-3 else ("µs", 1e-6)
    return f"{float(f'{value / size:.2g}'):g} {unit}"


def ratio(what: str, top: float, bottom: float, target: float, at_most: bool = True) -> Row:
    """One time over another."""
    return Row(what, top / bottom, "×", target, at_most, f"{duration(top)}; {duration(bottom)}")


def peak_megabytes(code: str) -> float:
    """The most memory that a fresh Python process holds while it runs ``code``."""
    command = [sys.executable, "-c", code + _PRINT_PEAK]
    return int(subprocess.run(command, capture_output=True, check=True).stdout) / 1e6
