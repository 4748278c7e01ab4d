"""Find and start the Chromium that prints the PDF and runs the browser tests."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, Error, Page, sync_playwright

_NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome")
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


class NoBrowser(RuntimeError):
    """There is no Chromium to start."""


@contextmanager
def chromium() -> Iterator[Browser]:
    """CHROMIUM's browser, or else the first that starts: on the PATH, or Playwright's."""
    chosen = os.environ.get("CHROMIUM")
    with sync_playwright() as playwright:
        names = [chosen] if chosen else [*_NAMES, playwright.chromium.executable_path]
        broken = ""
        for path in filter(None, map(shutil.which, names)):
            try:
                browser = playwright.chromium.launch(executable_path=Path(path), args=_QUIET)
            except Error:  # Ubuntu's chromium-browser may be a stub that only asks for a snap
                broken += f"{path} does not start. "
            else:
                yield browser
                return
        raise NoBrowser(
            f"{broken}CHROMIUM is set to {chosen}, which is not a working browser."
            if chosen
            else f"{broken}No browser works. Install Chromium, or set CHROMIUM to Chrome's path."
        )


def settle(page: Page) -> None:
    """Wait until a loaded page has typeset its maths and has its fonts."""
    page.evaluate(
        "async () => { await window.MathJax?.startup?.promise; await document.fonts.ready }"
    )
