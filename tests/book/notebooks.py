"""Running the book's notebooks as a reader would."""

import os
import subprocess
import sys
from pathlib import Path

import nbformat

ROOT = Path(__file__).resolve().parents[2]
NOTEBOOKS = [ROOT / "index.ipynb", *sorted((ROOT / "chapters").glob("*.ipynb"))]


def run(module, *args, cwd, library=None):
    """Run `python -m module`, optionally with another copy of the library first on the path."""
    env = os.environ | {"PYTHONUTF8": "1"} | ({"PYTHONPATH": str(library)} if library else {})
    command = [sys.executable, "-m", module, *map(str, args)]
    return subprocess.run(command, cwd=cwd, env=env, capture_output=True, encoding="utf-8")


def nbval(notebook, cwd, library=None):
    flags = "--nbval-lax", "--nbval-current-env", "-q", "-p", "no:cacheprovider"
    flags += "--disable-plugin-autoload", "-p", "nbval.plugin"  # the others are slow to load
    return run("pytest", *flags, notebook, cwd=cwd, library=library)


def prose(notebook):
    """The computed Markdown of an executed notebook, on one line."""
    cells = nbformat.read(notebook, as_version=4).cells
    outputs = (output for cell in cells for output in cell.get("outputs", []))
    texts = (output.get("data", {}).get("text/markdown", "") for output in outputs)
    return " ".join(" ".join(texts).split())
