"""The slope of returning calls against the arrival rate."""

import pickle
from dataclasses import asdict, fields, replace

import numpy as np
import pytest
from mpmath import mp, mpf
from pytest import approx
from scipy import stats

from callstaff import Outcome
from callstaff.book.paper import CENTER
from tests.reference import precise

CLOSE = {"rel": 1e-6, "abs": 1e-6}  # as the docstring promises
CROWDED = replace(CENTER, new_rate=50, agent_cost=4.5, patience_rate=0.02)
EXTENDED = replace(CENTER, late_repeat_prob=0.2, redial_prob=0.6)


def precise_slope(center, outcome, shares):
    """A central difference at 40 digits. `shares` gives P_R and P_c at an arrival rate."""

    def returning(lam):
        lost, prompt = shares(lam)
        late = 1 - lost - prompt
        chances = center.repeat_prob, center.late_repeat_prob, center.redial_prob
        return lam * mp.fdot(chances, (prompt, late, lost))

    lam, step = mpf(outcome.arrival_rate), mpf("1e-14")
    return float((returning(lam + step) - returning(lam - step)) / (2 * step))


@pytest.mark.parametrize(
    ("center", "agents"),
    [
        (CENTER, 1),
        (CENTER, 12),
        (CROWDED, 78),
        (EXTENDED, 7),
        (replace(CENTER, repeat_prob=1, acceptable_wait=0), 40),
        (replace(EXTENDED, new_rate=0.02, service_rate=0.004, patience_rate=3), 8),
        (replace(CENTER, new_rate=70_000, patience_rate=1e-4), 100_000),
        (replace(CENTER, new_rate=8000, patience_rate=1e-9, acceptable_wait=30), 10_000),
    ],
)
def test_against_a_derivative_at_40_digits(center, agents):
    def shares(lam):
        queue = center.service_rate, center.patience_rate, center.acceptable_wait
        found = precise.queue_by_quadrature(lam, agents, *queue)
        return found["p_abandon"], found["p_satisfied"]

    outcome = center.evaluate(agents)
    assert outcome.feedback_slope == approx(precise_slope(center, outcome, shares), **CLOSE)


@pytest.mark.parametrize("new_rate", [0.3, 2])
def test_fixed_patience_against_its_closed_form(new_rate):
    def shares(lam):  # one agent, μ = 1, a patience of 2 and τ = 1/3
        at_limit = mp.exp(2 * (lam - 1))
        total = 1 + lam * ((at_limit - 1) / (lam - 1) + at_limit)
        return lam * at_limit / total, (1 + lam * mp.expm1((lam - 1) / 3) / (lam - 1)) / total

    center = replace(EXTENDED, new_rate=new_rate, patience_rate=None, patience=stats.randint(2, 3))
    expected = precise_slope(center, center.evaluate(1), shares)
    assert center.evaluate(1).feedback_slope == approx(expected, **CLOSE)
    assert center.evaluate([0, 1]).feedback_slope == approx([0.6, expected], **CLOSE)


@pytest.mark.parametrize("new_rate", [0.4, 0.999, 0.99999])
def test_callers_who_never_hang_up_even_next_to_capacity(new_rate):
    center = replace(CENTER, new_rate=new_rate, patience_rate=0)
    outcome = center.evaluate(1)  # M/M/1
    expected = precise_slope(center, outcome, lambda lam: (0, 1 - lam * mp.exp((lam - 1) / 3)))
    assert outcome.feedback_slope == approx(expected, **CLOSE)


def test_edges():
    assert replace(EXTENDED, new_rate=0).evaluate([0, 3]).feedback_slope.tolist() == [0.6, 0.5]
    assert replace(EXTENDED, patience_rate=0).evaluate([0, 3]).feedback_slope.tolist() == [0, 0]
    assert replace(CENTER, repeat_prob=0).optimize().feedback_slope == 0
    assert replace(EXTENDED, agent_cost=9).optimize().feedback_slope == 0.6  # it closes


def test_arrays_keep_their_shape_and_agree_with_single_levels():
    center, agents = replace(CENTER, new_rate=50), np.arange(120).reshape(8, 15)
    slopes = center.evaluate(agents).feedback_slope
    assert slopes.shape == agents.shape and agents[slopes < -1].tolist() == list(range(46, 96))
    singles = [center.evaluate(s).feedback_slope for s in agents.ravel()]
    assert slopes.ravel() == approx(singles, **CLOSE) and type(singles[60]) is float


def test_the_slope_leaves_an_outcome_as_it_was_and_survives_copying():
    best, before = CROWDED.optimize(), pickle.dumps(CROWDED.optimize())
    assert "feedback_slope" not in vars(best)  # optimize has not paid for it
    assert best.feedback_slope == approx(-4.544, abs=5e-4)
    for copy in pickle.loads(before), replace(best), Outcome(**asdict(best)):
        assert (copy, hash(copy), repr(copy)) == (best, hash(best), repr(best))
        assert (copy.feedback_slope, copy.mean_wait) == (best.feedback_slope, best.mean_wait)
    assert len(fields(Outcome)) == 11 and "slope" not in repr(best)


def test_an_outcome_of_the_first_release_works_and_says_why_it_has_no_slope():
    best = CENTER.optimize()
    old = replace(best, _queue=(best.arrival_rate, 12.0, 1.0, 0.1))
    assert old == best and (old.mean_wait, old.occupancy) == (best.mean_wait, best.occupancy)
    with pytest.raises(AttributeError, match=r"CallCenter\.evaluate"):
        old.feedback_slope  # noqa: B018
