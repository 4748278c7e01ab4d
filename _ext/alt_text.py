"""Give computed figures their computed alt text.

MyST-NB takes alt text only from a cell's fixed metadata, so `callstaff.book.caption` puts it on
the text that follows the image, and this extension moves it across.
"""

import html
import re
from typing import Any

from docutils import nodes

_ALT = re.compile(r' data-alt="([^"]*)"')


def move_alt_text(app: Any, doctree: Any) -> None:
    image = None
    for node in list(doctree.findall(lambda node: isinstance(node, nodes.image | nodes.raw))):
        if isinstance(node, nodes.image):
            image = node
        elif image is not None and (found := _ALT.search(node.astext())):
            image["alt"] = html.unescape(found[1])
            node[:] = [nodes.Text(_ALT.sub("", node.astext()))]


def setup(app: Any) -> dict[str, bool]:
    app.connect("doctree-read", move_alt_text)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
