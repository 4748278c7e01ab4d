"""The ``explorer`` directive, whose scripts and styles load only on the page that uses it."""

from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.util.docutils import SphinxDirective

_HERE = Path(__file__).parent
# Classic scripts, in order: a browser refuses modules when the book is opened from a file.
_SCRIPTS = ("queue", "staffing", "fields", "controls", "chart", "report", "page")


class Explorer(SphinxDirective):
    def run(self) -> list[Any]:
        markup = (_HERE / "explorer.html").read_text(encoding="utf-8")
        return [nodes.raw("", markup, format="html", classes=["explorer-host"])]


def _add_static_folder(app: Any, config: Any) -> None:
    config.html_static_path = [*config.html_static_path, str(_HERE / "static")]


def _add_assets(app: Any, page: str, template: str, context: Any, doctree: Any) -> None:
    if doctree and any("explorer-host" in raw["classes"] for raw in doctree.findall(nodes.raw)):
        app.add_css_file("explorer/explorer.css")
        for name in _SCRIPTS:
            app.add_js_file(f"explorer/{name}.js", loading_method="defer")


def setup(app: Any) -> dict[str, bool]:
    app.add_directive("explorer", Explorer)
    app.connect("config-inited", _add_static_folder)
    app.connect("html-page-context", _add_assets)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
