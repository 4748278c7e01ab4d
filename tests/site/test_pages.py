"""Every page in a real browser, and the book's search and menus."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from scripts.build_book import pages

from .support import PHONE

FAULTS = Path(__file__).with_name("faults.js").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", pages())
def test_page_renders_on_a_phone_with_no_outside_request(visit, name):
    assert visit(name, viewport=PHONE).evaluate(FAULTS) == []


@pytest.mark.parametrize(
    ("markup", "fault"),
    [
        ('<p style="width: 500px">wide</p>', "overflows"),
        ('<img alt="A chart" src="data:,">', "broken image"),
        (r'<span class="math">\(\frac{1}\)</span>', "bad maths"),
        (r'<span class="math">\(\nosuchmacro\)</span>', "bad maths"),
        ('<span class="math">x</span>', "maths not rendered"),
        ("<p>A rate $s$.</p>", "raw markup"),
    ],
)
def test_a_planted_fault_is_found(visit, markup, fault):
    page = visit("chapters/explorer", viewport=PHONE)
    page.locator("article h1").evaluate("(e, m) => e.insertAdjacentHTML('afterend', m)", markup)
    page.evaluate("MathJax.typesetPromise()")
    assert {found.partition(":")[0] for found in page.evaluate(FAULTS)} == {fault}


def test_a_request_beyond_the_book_is_found(visit, site):
    visit("index").evaluate("fetch('../beside-the-book').catch(() => {})")
    assert visit.faults.pop() == f"outside request: {site.removesuffix('html/')}beside-the-book"


def test_maths_renders_when_the_book_is_opened_from_a_file(visit, book):
    page = visit("chapters/03-model", root=f"{book.as_uri()}/")
    assert page.locator("div.math mjx-container").count() >= 5
    assert page.evaluate(FAULTS) == []


@pytest.mark.parametrize("from_file", [False, True])
def test_search_finds_a_page(visit, book, site, from_file):
    page = visit("index", root=f"{book.as_uri()}/" if from_file else site)
    page.get_by_role("button", name="Search").click()
    page.keyboard.type("slider")
    page.keyboard.press("Enter")
    page.wait_for_url("**/search.html?q=slider")
    page.locator("#search-results a", has_text="Explorer").first.click()
    expect(page.locator("article h1")).to_contain_text("Explorer")


def test_the_phone_menu_leads_to_a_page(visit):
    page = visit("index", viewport=PHONE, has_touch=True)
    link = page.locator("nav.bd-links").get_by_text("Explorer", exact=True)
    expect(link).not_to_be_in_viewport()
    page.locator(".primary-toggle:visible").tap()
    link.tap()
    expect(page.locator("article h1")).to_contain_text("Explorer")


def test_the_download_button_saves_the_notebook(visit, book):
    page = visit("chapters/03-model")
    page.get_by_role("button", name="Download this page").hover()
    with page.expect_download() as started:
        page.get_by_role("link", name=".ipynb").click()
    assert started.value.suggested_filename == "03-model.ipynb"
    source = Path(__file__).parents[2] / "chapters" / "03-model.ipynb"
    assert started.value.path().read_bytes() == source.read_bytes()
