"""Run the book's notebooks side by side, which Sphinx would do one at a time."""

import os
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import nbformat
from jupyter_cache import get_cache  # type: ignore[import-untyped]
from jupyter_cache.base import CacheBundleIn  # type: ignore[import-untyped]
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from traitlets.config import Config

_MOST_KERNELS = 4  # more would add memory, and the slowest notebook sets the pace anyway


def environment(python: Path = Path(sys.executable)) -> dict[str, str]:
    """The variables of an activated environment, so that a cell can run ``callstaff``."""
    return os.environ | {"PATH": os.pathsep.join([str(python.parent), os.environ.get("PATH", "")])}


def _run(path: Path, timeout: int) -> CacheBundleIn | None:
    formats: Any = nbformat  # which has no type annotations
    notebook = formats.read(path, as_version=4)
    encrypted = Config({"KernelManager": {"transport_encryption": "auto"}})
    client = NotebookClient(notebook, timeout=timeout, config=encrypted, record_timing=False)
    start = time.perf_counter()
    try:
        client.execute(cwd=str(path.parent), env=environment())
    except (CellExecutionError, CellTimeoutError, DeadKernelError) as error:
        print(f"{path.name} failed.\n{str(error)[-2000:]}", file=sys.stderr)
        return None
    return CacheBundleIn(
        notebook, str(path), data={"execution_seconds": time.perf_counter() - start}
    )


def run_all(paths: list[Path], cache: Path, timeout: int) -> bool:
    """Put each notebook's outputs in a cache that MyST-NB reads. Returns whether all succeeded."""
    with ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_KERNELS)) as pool:
        results = list(pool.map(lambda path: _run(path, timeout), paths))
    store = get_cache(cache)
    for result in filter(None, results):
        store.cache_notebook_bundle(result, check_validity=False, overwrite=True)
    return all(results)
