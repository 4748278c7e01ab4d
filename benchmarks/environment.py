"""`make bench`: give the peers an environment of their own, and run the benchmarks in it."""

import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
FOLDER = ROOT / ".venv-bench"
PYTHON = FOLDER / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
PEERS = ROOT / "benchmarks" / "requirements.txt"
NEEDED_BY_PEERS = ("joblib", "networkx", "ortools", "websockets")


def prepare() -> None:
    stamp, pins = FOLDER / "ready", ROOT / "requirements.txt"
    wanted = PEERS.read_bytes() + pins.read_bytes()
    if stamp.exists() and stamp.read_bytes() == wanted:
        return
    print(f"Installing the peers in {FOLDER.name}...", file=sys.stderr)
    venv.create(FOLDER, clear=True, with_pip=True)
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet"]
    subprocess.run(
        [*pip, "-c", pins, "--editable", ROOT, "playwright", "psutil", *NEEDED_BY_PEERS], check=True
    )
    # pyworkforce asks for Python 3.12. It runs on 3.11 too, and its answers are checked.
    subprocess.run([*pip, "--no-deps", "--ignore-requires-python", "-r", PEERS], check=True)
    stamp.write_bytes(wanted)


if __name__ == "__main__":
    prepare()
    sys.exit(subprocess.run([PYTHON, "-m", "benchmarks.run", *sys.argv[1:]], cwd=ROOT).returncode)
