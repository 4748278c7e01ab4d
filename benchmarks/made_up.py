"""Made-up files of the size and layout of the public ones, for a benchmark that lacks those."""

from pathlib import Path

import numpy as np
import pandas as pd

INTERVALS = 27_716
CALLS_A_MONTH = 36_000


def volumes(path: Path) -> Path:
    """Five-minute counts from 07:00 to 21:00, with a peak in the morning."""
    day, slot = np.divmod(np.arange(INTERVALS), 169)
    minutes = 1440 * day + 420 + 5 * slot
    calls = np.random.default_rng(1).poisson(70 + 230 * np.exp(-(((slot - 55) / 60) ** 2)))
    starts = pd.Timestamp("2003-03-03") + pd.to_timedelta(minutes, unit="min")
    pd.DataFrame({"DateTime": starts, "Calls": calls}).to_csv(path, index=False)
    return path


def _month(month: int) -> pd.DataFrame:
    random, size = np.random.default_rng(month), CALLS_A_MONTH
    start = 86_400 * random.integers(28, size=size) + random.integers(25_200, 86_400, size)
    wait = random.exponential(90, size).astype(int) * (random.random(size) < 0.6)
    answered = random.random(size) < 0.8
    talk = random.exponential(190, size).astype(int) * answered

    def moment(seconds: np.ndarray, form: str = "%H:%M:%S") -> pd.Index:
        return (pd.Timestamp(1999, month, 1) + pd.to_timedelta(seconds, unit="s")).strftime(form)

    return pd.DataFrame(
        {
            "vru+line": "AA0101",
            "call_id": np.arange(size),
            "customer_id": random.integers(1, 13_000, size) * (wait > 0),
            "priority": random.integers(3, size=size),
            "type": random.choice(["PS", "NW", "NE", "IN"], size),
            "date": moment(start, "%y%m%d"),
            "vru_entry": moment(start - 8),
            "vru_exit": moment(start),
            "vru_time": 8,
            "q_start": moment(start),
            "q_exit": moment(start + wait),
            "q_time": wait,
            "outcome": np.where(answered, "AGENT", "HANG"),
            "ser_start": moment(start + wait),
            "ser_exit": moment(start + wait + talk),
            "ser_time": talk,
            "server": np.where(answered, "AGENT1", "NO_SERVER"),
        }
    )


def logs(folder: Path) -> list[Path]:
    """Seven months in the Anonymous Bank layout."""
    paths = [folder / f"month{month}.txt" for month in range(1, 8)]
    for month, path in enumerate(paths, start=1):
        _month(month).to_csv(path, sep="\t", index=False)
    return paths
