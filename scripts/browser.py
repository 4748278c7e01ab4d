"""Find and start the Chromium that prints the PDF and runs the browser tests."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright

_NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome")
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


class NoBrowser(RuntimeError):
    """There is no Chromium to start."""


@contextmanager
def chromium() -> Iterator[Browser]:
    """The browser that CHROMIUM names; by default one on the PATH, or Playwright's own."""
    chosen = os.environ.get("CHROMIUM")
    with sync_playwright() as playwright:
        names = [chosen] if chosen else [*_NAMES, playwright.chromium.executable_path]
        path = next(filter(None, map(shutil.which, names)), None)
        if path is None:
            raise NoBrowser(
                f"CHROMIUM is set to {chosen}, which is not a program."
                if chosen
                else "No browser was found. Install Chromium, or set CHROMIUM to Chrome's path."
            )
        yield playwright.chromium.launch(executable_path=Path(path), args=_QUIET)


def settle(page: Page) -> None:
    """Wait until a loaded page has typeset its maths and has its fonts."""
    page.evaluate(
        "async () => { await window.MathJax?.startup?.promise; await document.fonts.ready }"
    )
