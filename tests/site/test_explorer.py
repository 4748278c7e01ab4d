"""The explorer as a reader uses it."""

import json
import shlex
from functools import partial
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from callstaff._cli.main import main
from callstaff.book import paper

from .support import PHONE


@pytest.fixture
def explore(visit):
    return partial(visit, "chapters/explorer")


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def box(page, label):
    return page.get_by_role("textbox", name=label)


def row(page, name):
    """The optimum's, the unaware planner's and the reader's value of a measure."""
    cells = page.locator("#ex-measures tr", has=page.get_by_role("rowheader", name=name))
    return cells.first.locator("td").all_inner_texts()


def test_it_opens_on_the_papers_centre(explore):
    page = explore()
    expect(page.locator("#ex-answer")).to_contain_text("12 agents, profit 21.35")
    expect(page.locator("#ex-answer")).to_contain_text("gives 5 agents and loses 7.33 (34.3%)")
    assert row(page, "Profit") == ["21.35", "14.03", "–"]
    assert row(page, "Answered in time")[0] == "90.6%"


def test_the_marker_is_on_the_top_of_the_drawn_curve(explore):
    page = explore()
    points = page.locator(".ex-curve").get_attribute("points").split()
    top = min(points, key=lambda point: float(point.split(",")[1]))
    assert points.index(top) == 12
    assert page.locator("#ex-chart .ex-best").get_attribute("d").startswith(f"M{top} ")


def test_presets_give_table_1_and_the_reference_optima(explore):
    page = explore()
    presets = dict(zip(map(str, paper.NEW_RATES), paper.TABLE_1["agents"], strict=True))
    for name, agents in (presets | {"Two peaks": "21", "A realistic centre": "55"}).items():
        press(page, name)
        expect(page.locator("#ex-agents")).to_have_text(agents)
        expect(page.get_by_role("button", pressed=True)).to_have_text(name)


def test_the_page_tells_the_truth_about_the_jump_between_peaks(explore):
    page = explore()
    press(page, "Two peaks")
    box(page, "Agent cost").fill("3.4")
    expect(page.locator("#ex-agents")).to_have_text("3")


def test_it_warns_of_each_staffing_whose_calls_may_swing(explore):
    page = explore(viewport=PHONE)
    warning, answer = page.locator("#ex-swing"), page.locator("#ex-answer")
    expect(warning).to_be_hidden()
    height = answer.bounding_box()["height"]
    press(page, "Calls that swing")
    expect(answer).to_contain_text("78 agents, profit 28.14")
    expect(answer).to_contain_text("Calls may swing")
    assert row(page, "Feedback slope")[0] == "−4.54"
    assert answer.bounding_box()["height"] == height  # the sliders below have not moved
    press(page, "50")  # stable at its optimum, but not from 46 to 95 agents
    box(page, "Your choice").fill("95")
    expect(warning).to_contain_text("95 agents, the equilibrium may never be reached")
    expect(answer).not_to_contain_text("swing")
    box(page, "Your choice").fill("96")
    expect(warning).not_to_contain_text("96")


@pytest.mark.parametrize(
    "query",
    [
        "",
        "?units=seconds",
        "?units=seconds&handle_time=187.3&patience=inf&acceptable_wait=17",
        "?new_rate=2.376&repeat_prob=0.909&acceptable_wait=0&patience_rate=0.021&agent_cost=3.285",
        "?new_rate=1e2&repeat_prob=2/3&patience_rate=1e-7",
        "?agent_cost=6",
    ],
)
def test_the_copied_command_gives_the_same_answer(explore, query, capsys):
    page = explore(query, permissions=["clipboard-read", "clipboard-write"])
    press(page, "Copy the command")
    expect(page.locator("#ex-copied")).to_have_text("Copied.")
    program, *arguments = shlex.split(page.evaluate("navigator.clipboard.readText()"))
    assert program == "callstaff"
    assert main([*arguments, "--format", "json"]) == 0
    result = json.loads(capsys.readouterr().out)
    for name, style in [("agents", ",d"), ("profit", ",.2f")]:
        printed = [result[name], result[f"{name}_ignoring_repeats"]]
        assert row(page, name.title())[:2] == [format(value, style) for value in printed]


def test_switching_units_keeps_the_centre(explore):
    page = explore("?units=seconds")
    command = page.locator("#ex-command").text_content()
    page.get_by_label("Rates, as in the paper").check()
    expect(box(page, "Service rate")).to_have_value("12")
    expect(box(page, "Acceptable wait")).to_have_value("1/180")
    page.get_by_label("Hours and seconds").check()
    expect(box(page, "Mean patience")).to_have_value("180")
    assert page.locator("#ex-command").text_content() == command


def test_it_works_by_keyboard_alone(explore):
    page = explore()
    box(page, "Repeat probability").focus()
    page.keyboard.press("Tab")
    for _ in range(30):
        page.keyboard.press("ArrowRight")
    expect(box(page, "Repeat probability")).to_have_value("0.8")
    expect(page.locator("#ex-agents")).to_have_text("31")
    page.wait_for_url("**repeat_prob=0.8&**")
    page.get_by_role("button", name="Two peaks").press("Enter")
    expect(page.locator("#ex-agents")).to_have_text("21")


@pytest.mark.parametrize("from_file", [False, True])
def test_the_address_brings_back_the_same_centre(explore, book, site, from_file):
    page = explore(root=f"{book.as_uri()}/" if from_file else site)
    press(page, "A realistic centre")
    box(page, "Mean handle time").fill("1000/3")
    box(page, "Your choice").fill("70")
    before = page.locator("#ex-measures").inner_text()
    page.reload()
    expect(box(page, "Mean handle time")).to_have_value("1000/3")
    assert page.locator("#ex-measures").inner_text() == before
    assert "–" not in before


@pytest.mark.parametrize(
    ("label", "text", "message"),
    [
        ("Repeat probability", "50", "For 50%, type 0.5"),
        ("New calls", "-1", "New calls must be 0 or more"),
        ("New calls", "1,5", "no unit or comma"),
        ("New calls", "", "must be a number"),
        ("Acceptable wait", "1/0", "must be a number"),
        ("Service rate", "0", "must be more than 0"),
        ("Agent cost", "1e300", "between 1e-9 and 1e9"),
        ("Repeat probability", "1", "Profit has no maximum"),
        ("Agent cost", "0", "Agents are free"),
        ("New calls", "1e8", "the explorer's limit"),
    ],
)
def test_bad_or_unbounded_input_is_explained_and_can_be_mended(explore, label, text, message):
    page = explore()
    good = box(page, label).input_value()
    box(page, label).fill(text)
    expect(page.locator("#ex-answer")).to_contain_text(message)
    assert row(page, "Profit") == ["–"] * 3
    box(page, label).fill(good)
    expect(page.locator("#ex-agents")).to_have_text("12")


@pytest.mark.parametrize("query", ["?new_rate=0", "?revenue_per_call=0&agent_cost=0"])
def test_a_centre_with_nothing_to_earn_closes(explore, query):
    page = explore(query)
    expect(page.locator("#ex-answer")).to_contain_text("Close the centre")
    assert "NaN" not in page.locator("#ex-app").inner_html()


def test_values_from_the_address_stay_text(explore):
    text = '"><b id="planted">5</b>; echo'
    page = explore("?" + urlencode({"new_rate": text, "agents": text, "units": text}))
    expect(box(page, "New calls")).to_have_value(text)
    expect(box(page, "New calls")).to_have_attribute("aria-invalid", "true")
    expect(page.locator("#planted")).to_have_count(0)
    expect(page.locator("#ex-command")).to_be_empty()


def test_on_a_phone_the_chart_stays_in_view_and_answers_a_tap(explore):
    page = explore(viewport=PHONE, has_touch=True)
    page.get_by_role("slider", name="Agent cost").tap(position={"x": 30, "y": 12})
    expect(box(page, "Agent cost")).not_to_have_value("2")
    expect(page.locator("#ex-chart")).to_be_in_viewport(ratio=0.99)
    page.locator("#ex-chart .ex-best").tap()
    expect(box(page, "Your choice")).to_have_value(page.locator("#ex-agents").inner_text())


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_the_chart_stands_out_from_the_page(explore, scheme):
    """WCAG asks for a contrast of 3 for graphics, and 4.5 for text."""
    page = explore(color_scheme=scheme)

    def luminance(selector, style):
        colour = page.locator(selector).first.evaluate(f"e => getComputedStyle(e).{style}")
        levels = (int(part) / 255 for part in colour.strip("rgb()").split(","))
        linear = (x / 12.92 if x <= 0.04045 else ((x + 0.055) / 1.055) ** 2.4 for x in levels)
        return 0.05 + sum(w * x for w, x in zip((0.2126, 0.7152, 0.0722), linear, strict=True))

    paper_colour = luminance("body", "backgroundColor")
    assert (paper_colour < 0.5) == (scheme == "dark")
    for part, least in [(".ex-best", 3), (".ex-unaware", 3), ("text", 4.5)]:
        ratio = luminance(f"#ex-chart {part}", "fill") / paper_colour
        assert max(ratio, 1 / ratio) >= least, part
