"""Write every result of the paper to a folder, and report those that leave tolerance."""

import csv
import platform
import shutil
import tempfile
from collections.abc import Iterable, Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any

from .. import __version__
from . import checks, claims, studies
from .claims import report
from .figures import FIGURES
from .paper import CENTER

_STAMP = "versions.txt"


def _write_csv(path: Path, header: str, rows: Iterable[Sequence[Any]]) -> None:
    # The byte-order mark is what makes a spreadsheet show θ and τ.
    rows = [header.split(), *rows]
    encoding = "utf-8" if str(rows).isascii() else "utf-8-sig"
    with path.open("w", newline="", encoding=encoding) as file:
        csv.writer(file).writerows(rows)


def _write_table(folder: Path, failures: list[str]) -> str:
    optima = studies.by_new_rate(CENTER)
    cells = checks.table_cells(optima)
    header = "measure new_rate published recomputed difference as_printed within_tolerance"
    rows = ([getattr(cell, name) for name in header.split()] for cell in cells)
    _write_csv(folder / "table1.csv", header, rows)
    try:
        checks.compare_table(CENTER, optima)
    except checks.Mismatch as mismatch:
        failures.append(str(mismatch))
    return (
        f"Table 1: {sum(cell.within_tolerance for cell in cells)} of {len(cells)} cells within "
        f"tolerance, {sum(cell.as_printed for cell in cells)} as printed."
    )


def _write_figures(folder: Path, failures: list[str]) -> str:
    matching = 0
    for number, draw in FIGURES.items():
        figure = draw(CENTER)
        figure.savefig(folder / f"figure{number}.png", dpi=200)
        lines = checks.drawn(figure).items()
        rows = ([name, *point] for name, points in lines for point in points.tolist())
        _write_csv(folder / f"figure{number}.csv", "line x y", rows)
        try:
            checks.compare_figure(CENTER, number, figure)
            matching += 1
        except checks.Mismatch as mismatch:
            failures.append(str(mismatch))
    return f"Figures: {matching} of {len(FIGURES)} match the reference data."


def _write_verdicts(folder: Path, failures: list[str]) -> str:
    rows = (
        [c.number, c.place, c.statement, c.criterion, finding.value, finding.verdict]
        for c, finding in claims.audit().items()
    )
    _write_csv(folder / "verdicts.csv", "number place claim criterion value verdict", rows)
    failures += claims.changes()
    return f"Claims: {report.sentence()}"


def _write_versions(folder: Path) -> None:
    lines = [f"callstaff {__version__}", f"python {platform.python_version()}"]
    lines += [f"{name} {version(name)}" for name in ("numpy", "scipy", "matplotlib")]
    lines.append(f"platform {platform.platform()}")
    (folder / _STAMP).write_text("\n".join(lines) + "\n", encoding="utf-8")


def _check_folder(folder: Path) -> None:
    """Refuse to replace a file of the user's own that happens to have one of our names."""
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file. Name a folder for the results.")
    stamp = folder / _STAMP
    if stamp.is_file() and stamp.read_bytes().startswith(b"callstaff "):
        return
    figures = (f"figure{number}.{kind}" for number in FIGURES for kind in ("png", "csv"))
    for name in ("table1.csv", "verdicts.csv", _STAMP, *figures):
        if (folder / name).exists():
            raise ValueError(f"{folder / name} exists and is not ours. Name another folder.")


def reproduce(folder: Path) -> tuple[list[str], list[str]]:
    """Write the results. Return a summary, and each result that is out of tolerance."""
    _check_folder(folder)
    folder.mkdir(parents=True, exist_ok=True)
    failures: list[str] = []
    with tempfile.TemporaryDirectory() as name:  # so that an interrupted run changes nothing
        draft = Path(name)
        summary = [
            write(draft, failures) for write in (_write_table, _write_figures, _write_verdicts)
        ]
        _write_versions(draft)
        for file in draft.iterdir():
            shutil.copyfile(file, folder / file.name)
    return [*summary, f"Results are in {folder}."], failures
