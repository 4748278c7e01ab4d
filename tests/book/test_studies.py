"""The studies behind the first release's audit pages, against values found by other means."""

import csv
from dataclasses import replace

import pytest

from callstaff._simulation import Estimate
from callstaff.book.audit import delay, mistakes, peaks, routes, runs, shapes, words
from callstaff.book.chain import birth_death
from callstaff.book.paper import CENTER

from .notebooks import ROOT

QUEUE = "arrival_rate", "agents", "service_rate", "patience_rate", "acceptable_wait"
TWO_PEAKS = replace(
    CENTER,
    new_rate=2.376,
    repeat_prob=0.909,
    acceptable_wait=0,
    patience_rate=0.021,
    agent_cost=3.285,
)


def estimate(low, high):
    return Estimate((low + high) / 2, low, high, ())


def test_the_chain_matches_the_high_precision_reference():
    with (ROOT / "tests" / "reference" / "erlang_a.csv").open() as file:
        rows = [{name: float(x) for name, x in row.items()} for row in csv.DictReader(file)]
    small = [row for row in rows if row["arrival_rate"] < 1e5 * row["patience_rate"]]
    assert len(small) > 50
    for row in small:
        chain = birth_death(*(row[name] for name in QUEUE))
        for name in routes.SHARES:
            assert getattr(chain, name) == pytest.approx(row[name], rel=1e-9, abs=1e-14)


def test_the_chain_gives_table_1():
    assert round(routes.chain_profit(CENTER, 12), 2) == 21.35


def test_ignoring_repeats_loses_what_the_chain_says():
    agents = mistakes.first_calls_only(CENTER)
    plain = replace(CENTER, repeat_prob=0)
    assert agents == max(range(1, 20), key=lambda s: routes.chain_profit(plain, s))
    lost = routes.chain_profit(CENTER, 12) - routes.chain_profit(CENTER, agents)
    assert mistakes.choice(CENTER, agents).lost == pytest.approx(lost, rel=1e-9)


def test_the_band_holds_exactly_the_wages_with_two_peaks():
    assert peaks.local_peaks(TWO_PEAKS) == [3, 21]
    assert peaks.band(CENTER) is None
    band = peaks.band(TWO_PEAKS)

    def count(share):
        priced = replace(TWO_PEAKS, agent_cost=5 * share)
        profit = [0, *(routes.chain_profit(priced, s) for s in range(1, 41))]
        return sum(profit[s - 1] < profit[s] > profit[s + 1] for s in range(1, 40))

    shares = band.low - 1e-4, band.low + 1e-4, band.high - 1e-4, band.high + 1e-4
    assert list(map(count, shares)) == [1, 2, 2, 1]


@pytest.mark.parametrize("law", [shapes.gamma, shapes.lognormal])
def test_a_shape_has_the_mean_and_spread_asked_for(law):
    assert (law(3, 1.5).mean(), law(3, 1.5).std()) == pytest.approx((3, 4.5))


def test_a_delay_is_called_safe_only_if_every_longer_one_is():
    ends = {0: (105, 107), 1: (99, 101), 3: (101, 103), 10: (99, 101), 100: (98.5, 100)}
    study = delay.Study(CENTER, 12, "", 100, {d: estimate(*x) for d, x in ends.items()}, None)
    assert (study.safe_from(), study.unsafe_to()) == (10, 0)


@pytest.mark.parametrize(
    ("gain", "expected"),
    [((0.1, 0.3), "against 11 agents"), ((-0.3, -0.1), "nothing"), ((-0.1, 0.3), "at most 0.3")],
)
def test_a_loss_is_claimed_only_if_its_interval_shows_it(gain, expected):
    assert expected in words.rival_verdict(runs.Rival(11, estimate(*gain), {}))
