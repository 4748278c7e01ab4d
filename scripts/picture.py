"""Copy the landing page's picture to where the README finds it."""

import shutil
from pathlib import Path
from typing import Any

from bs4 import BeautifulSoup

from .build_book import ROOT, current_book

PICTURE = ROOT / "_static" / "three-planners.png"


def landing_picture(html: Path) -> Path:
    page: Any = BeautifulSoup((html / "index.html").read_text(encoding="utf-8"), "html.parser")
    return html / str(page.select_one("article .cell_output img")["src"])


if __name__ == "__main__":
    shutil.copyfile(landing_picture(current_book()), PICTURE)
