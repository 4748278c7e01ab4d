"""The explorer's JavaScript, held to the library's reference values and to the library."""

import csv
from pathlib import Path

import numpy as np
import pytest

import callstaff

# The library's own tolerance against these files, which were computed at 40 digits.
CLOSE = {"rtol": 1e-9, "atol": 1e-14}


def reference(name):
    with (Path(__file__).parents[1] / "reference" / name).open(encoding="utf-8") as file:
        return [{key: float(text) for key, text in row.items()} for row in csv.DictReader(file)]


def assert_agree(found, expected, names):
    for name in names:
        columns = ([row[name] for row in rows] for rows in (found, expected))
        np.testing.assert_allclose(*columns, **CLOSE, err_msg=name)


@pytest.fixture
def page(visit):
    return visit("chapters/explorer")


def test_queue_matches_the_reference(page):
    rows = reference("erlang_a.csv")
    found = page.evaluate(
        """rows => rows.map(r => Queue.erlangA(
            r.arrival_rate, r.agents, r.service_rate, r.patience_rate, r.acceptable_wait))""",
        rows,
    )
    assert_agree(found, rows, ["p_wait", "p_abandon", "p_satisfied"])


def test_optima_match_the_reference(page):
    rows = reference("optima.csv")
    found = page.evaluate("rows => rows.map(Staffing.optimize)", rows)
    assert [best["agents"] for best in found] == [row["agents"] for row in rows]
    assert_agree(found, rows, ["profit", "arrival_rate"])


def test_random_centres_agree_with_the_library(page):
    """The edges too: no calls, no patience limit, no acceptable wait, and closing."""
    random = np.random.default_rng(2015)

    def spread(low, high, zero=0.0):
        return 0.0 if random.random() < zero else float(low * (high / low) ** random.random())

    centres = []
    for _ in range(300):
        mu, price = spread(0.01, 100), spread(0.1, 100)
        centres.append(
            {
                "new_rate": mu * spread(0.01, 200, zero=0.03),
                "repeat_prob": 1 - spread(0.01, 1),
                "acceptable_wait": spread(0.001, 30, zero=0.2) / mu,
                "service_rate": mu,
                "patience_rate": mu * spread(1e-4, 1e4, zero=0.2),
                "revenue_per_call": price,
                "agent_cost": price * mu * spread(0.02, 1.2),
            }
        )
    script = "rows => rows.map(c => Staffing.withSlope(c, Staffing.optimize(c)))"
    found = page.evaluate(script, centres)
    optima = [callstaff.optimize(**centre) for centre in centres]
    slopes = [best.feedback_slope for best in optima]  # the page shows two decimals
    assert [best["feedback_slope"] for best in found] == pytest.approx(slopes, abs=1e-4)
    expected = list(map(vars, optima))
    assert [best["agents"] for best in found] == [best["agents"] for best in expected]
    assert_agree(found, expected, ["revenue", "arrival_rate", "p_satisfied", "p_abandon"])
