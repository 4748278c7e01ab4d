import threading
from contextlib import ExitStack
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest

from scripts.browser import NoBrowser, chromium, settle

from .support import book_for_this_run, unavailable


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *args):
        pass


@pytest.fixture(scope="session")
def book(request):
    return book_for_this_run(request)


@pytest.fixture(scope="session")
def site(book):
    """The book's address. It is below the server's root, as it is on GitHub Pages."""
    handler = partial(QuietHandler, directory=book.parent)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/{book.name}/"
        server.shutdown()


@pytest.fixture(scope="module")  # no wider: Playwright's event loop would disturb other tests
def browser():
    with ExitStack() as stack:
        try:
            started = stack.enter_context(chromium())
        except NoBrowser as error:
            unavailable(f"Browser test. {error}")
        yield started


@pytest.fixture
def visit(browser, site):
    """Open a page. The test fails on a script error, a missing file or an outside request."""
    faults = []

    def leaving(route):
        faults.append(f"outside request: {route.request.url}")
        route.abort()

    def open_page(name, query="", root=site, **options):
        context = stack.enter_context(browser.new_context(**options))
        context.route(lambda url: not url.startswith(root), leaving)
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(f"script error: {error}"))
        page.on("response", lambda r: r.status < 400 or faults.append(f"{r.status}: {r.url}"))
        page.goto(f"{root}{name}.html{query}")
        settle(page)
        return page

    with ExitStack() as stack:
        open_page.faults = faults
        yield open_page
    assert faults == []
