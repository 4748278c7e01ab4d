"""Print the whole book as one PDF, from the pages that `make book` builds."""

import argparse
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import Browser

from .browser import NoBrowser, chromium, settle
from .build_book import ROOT, current_book
from .pdf.assemble import assemble

_LAYOUT = Path(__file__).parent / "pdf" / "layout.js"
_TEXT_WIDTH = 800  # CSS pixels, which _SCALE fits between the margins of an A4 page
_SCALE = 0.8
_MARGIN = f"{(210 / 25.4 * 96 - _TEXT_WIDTH * _SCALE) / 2 - 1:.0f}px"
_FOOTER = '<p style="width: 100%; text-align: center; font-size: 8pt" class="pageNumber"></p>'


def print_book(browser: Browser, html: Path, target: Path) -> None:
    """Write the PDF, unless a formula or an image is broken or a line would be clipped."""
    with browser.new_context(viewport={"width": _TEXT_WIDTH, "height": 1100}) as context:
        page = context.new_page()
        page.emulate_media(media="screen")  # so that the layout checked is the layout printed
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder) / "book.html"
            file.write_text(assemble(html), encoding="utf-8")
            page.goto(file.as_uri(), timeout=300_000)
        settle(page)
        if faults := page.evaluate(_LAYOUT.read_text(encoding="utf-8")):
            raise RuntimeError("The PDF would have faults:\n" + "\n".join(faults))
        content = page.pdf(
            format="A4",
            scale=_SCALE,
            margin={"top": _MARGIN, "right": _MARGIN, "bottom": _MARGIN, "left": _MARGIN},
            print_background=True,
            display_header_footer=True,
            header_template="<span></span>",
            footer_template=_FOOTER,
            outline=True,
            tagged=True,
        )
    target.parent.mkdir(parents=True, exist_ok=True)
    target.write_bytes(content)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=ROOT / "_build" / "callstaff.pdf")
    args = parser.parse_args()
    try:
        with chromium() as browser:  # first, since a build is wasted without one
            print_book(browser, current_book(), args.out)
    except (RuntimeError, OSError) as error:
        parser.exit(2 if isinstance(error, NoBrowser) else 1, f"{error}\n")
    print(f"The PDF is at {args.out}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
