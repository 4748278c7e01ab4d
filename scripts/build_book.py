"""Build the book, strictly and from scratch, with the paper's parameters or a reader's own."""

import argparse
import importlib
import os
import shutil
import subprocess
import sys
import tempfile
from dataclasses import asdict
from pathlib import Path
from typing import Any

import nbformat
import papermill
import yaml

from callstaff import CallCenter
from callstaff._parameters import read_parameters
from callstaff.book import paper

ROOT = Path(__file__).resolve().parents[1]
SOURCES = ("_config.yml", "_toc.yml", "_ext", "_static", "index.ipynb", "chapters", "benchmarks")


def stage(folder: Path, values: dict[str, Any]) -> None:
    """Copy the book's sources, giving each notebook those of the values that it declares."""
    for name in SOURCES:
        if (ROOT / name).is_dir():
            skipped = shutil.ignore_patterns("__pycache__", ".*")
            shutil.copytree(ROOT / name, folder / name, ignore=skipped)
        else:
            shutil.copy(ROOT / name, folder / name)
    for notebook in folder.rglob("*.ipynb") if values else ():
        inject(notebook, values)


def inject(notebook: Path, values: dict[str, Any]) -> None:
    """Parameterise a notebook in place, unless it is not about a `CallCenter`."""
    formats: Any = nbformat  # which has no type annotations
    if "new_rate" not in papermill.inspect_notebook(notebook):
        return
    papermill.execute_notebook(notebook, notebook, values, prepare_only=True)
    content = formats.read(notebook, as_version=4)
    for cell in content.cells:
        if "injected-parameters" in cell.metadata.get("tags", []):
            cell.metadata.tags.append("remove-input")  # the page's notice lists them
    formats.write(content, notebook)


def keep_only(folder: Path, pages: list[str]) -> None:
    """Cut the staged book down to a few pages, the first of which becomes its root."""
    chapters = {"chapters": [{"file": page} for page in pages[1:]]} if pages[1:] else {}
    contents = {"format": "jb-book", "root": pages[0], **chapters}
    (folder / "_toc.yml").write_text(yaml.safe_dump(contents), encoding="utf-8")


def build(source: Path, out: Path, builder: str = "html", strict: bool = True) -> int:
    """Run Jupyter Book, and replace ``out / builder`` only if it succeeds."""
    # A first import may announce a new font cache on stderr, which would fail a cell.
    importlib.import_module("matplotlib.font_manager")
    scripts = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])
    command = [str(shutil.which("jupyter-book", path=scripts)), "build", str(source), "--all"]
    command += ["--builder", builder, "-q", *(["-W", "-n", "--keep-going"] if strict else [])]
    done = subprocess.run(command, stdout=subprocess.PIPE, env=os.environ | {"PATH": scripts})
    built = source / "_build" / builder
    for report in sorted(built.glob("reports/**/*.err.log")):
        print(report.read_text(encoding="utf-8")[-2000:], file=sys.stderr)
    if done.returncode == 0:
        out.mkdir(parents=True, exist_ok=True)
        if (out / builder).exists():
            shutil.rmtree(out / builder)
        shutil.move(built, out / builder)
    return done.returncode


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--params", type=Path, metavar="FILE", help="a parameter file")
    parser.add_argument("--out", type=Path, help="default: _build, or _build/params/NAME")
    parser.add_argument(
        "--only", nargs="+", metavar="PAGE", help="preview these pages (chapters/03-model), laxly"
    )
    args = parser.parse_args()
    try:
        values = read_parameters(args.params) if args.params else {}
        CallCenter(**asdict(paper.CENTER) | {k: v for k, v in values.items() if k != "time_unit"})
    except (ValueError, OSError) as error:
        parser.exit(2, f"{error}\n")
    default = "preview" if args.only else f"params/{args.params.stem}" if args.params else ""
    out = args.out or ROOT / "_build" / default
    if (out / "html").exists() and not (out / "html" / ".buildinfo").exists():
        parser.exit(2, f"{out / 'html'} is not a built book. Move it, or pass another --out.\n")

    print("Running the notebooks and building the book...", file=sys.stderr)
    with tempfile.TemporaryDirectory() as folder:
        stage(Path(folder), values)
        if args.only:
            keep_only(Path(folder), args.only)
        status = build(Path(folder), out, strict=not args.only)
    print("The build failed." if status else f"The book is at {out / 'html' / 'index.html'}")
    return status


if __name__ == "__main__":
    sys.exit(main())
