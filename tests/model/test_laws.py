"""SciPy's discrete and heavy-tailed distributions, whose own methods can mislead."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

from callstaff import equations, erlang_a, simulate
from callstaff.book.paper import CENTER

# Every queue here has λ = 9, 8 agents and μ = 1.
EPSILON = sum(9**j / math.factorial(j) for j in range(8)) / (9**7 / math.factorial(7))
BUSY = replace(CENTER, new_rate=9, repeat_prob=0)
DISCRETE = {
    "bernoulli": (0.3,),
    "betabinom": (5, 2.3, 0.63),
    "betanbinom": (2, 0.7, 1),
    "binom": (5, 0.4),
    "boltzmann": (1.4, 19),
    "geom": (0.5,),
    "hypergeom": (30, 12, 6),
    "logser": (0.6,),
    "nbinom": (5, 0.5),
    "nchypergeom_fisher": (14, 8, 6, 0.5),
    "nchypergeom_wallenius": (14, 8, 6, 0.5),
    "nhypergeom": (20, 7, 1),
    "planck": (0.51,),
    "poisson": (0.6,),
    "poisson_binom": ([0.1, 0.6, 0.7],),
    "randint": (1, 4),
    "yulesimon": (0.5,),
    "zipf": (1.5,),
    "zipfian": (1.25, 10),
}


def abandonment_by_sums(chances, loc):
    """Ḡ is flat between the values loc, loc + 1..., so each piece of J is an exponential."""
    height, waiting, lost = math.exp(loc), math.expm1(loc), 0.0  # up to loc nobody hangs up
    for gone in np.cumsum(chances):
        slope = 9 * (1 - gone) - 8
        piece = height * math.expm1(slope) / slope
        height, waiting, lost = height * math.exp(slope), waiting + piece, lost + gone * piece
    return 9 * lost / (EPSILON + 9 * waiting)


def abandonment_by_steps(patience):
    """H, J and the part of J that hangs up, as differential equations."""

    def change(x, totals):
        left, height = patience.sf(x), math.exp(9 * totals[0] - 8 * x)
        return left, height, height * (1 - left)

    start = patience.support()[0]
    totals = start, math.expm1(start), 0
    found = integrate.solve_ivp(change, (start, 60), totals, "DOP853", rtol=1e-12, atol=1e-13)
    return 9 * found.y[2, -1] / (EPSILON + 9 * found.y[1, -1])


def assert_simulated(patience, expected):
    """Within 3.5 margins, which chance exceeds once in 40,000 runs."""
    found = simulate(BUSY, 8, patience=patience, warm_up=20, duration=300, seed=1).p_abandon
    assert abs(found.mean - expected) < 3.5 * (found.high - found.mean)


@pytest.mark.parametrize("loc", [0, 0.9])
@pytest.mark.parametrize("name", DISCRETE)
def test_discrete_patience(name, loc):
    law, shapes = getattr(stats, name), DISCRETE[name]
    expected = abandonment_by_sums(law(*shapes).pmf(np.arange(60)), loc)
    patience = law(*shapes, loc=loc)
    assert erlang_a(9, 8, 1, None, 1, patience=patience).p_abandon == approx(expected, rel=1e-10)
    assert equations.Queue(9, 8, 1, patience=patience).p_abandon() == approx(expected, rel=1e-9)
    if loc and name not in ("nchypergeom_wallenius", "zipfian"):  # which are slow to draw
        assert_simulated(patience, expected)


def test_a_law_whose_survival_function_slopes_between_the_integers():
    assert round(erlang_a(9, 8, 1, None, 1, patience=stats.logser(0.6)).p_abandon, 4) == 0.1409


@pytest.mark.parametrize(
    "fixed",
    [
        stats.randint(1, 2, loc=0.9),
        stats.randint(1, 2, 0.9),
        stats.randint(low=2, high=3, loc=-0.1),
        stats.rv_discrete(values=([1.5], [1]))(loc=0.4),
    ],
)
def test_a_fixed_duration_keeps_its_fraction_however_it_is_written(fixed):
    run = simulate(BUSY, 100, service=fixed, warm_up=5, duration=100, seed=1)
    assert 100 * run.occupancy.mean / run.arrival_rate.mean == approx(1.9, rel=0.01)  # Little's law
    expected = abandonment_by_sums([0, 1] + [0] * 10, 0.9)
    assert erlang_a(9, 8, 1, None, 1, patience=fixed).p_abandon == approx(expected, rel=1e-10)


@pytest.mark.parametrize(
    "patience",
    [
        stats.lomax(0.4),
        stats.lomax(0.4, loc=0.9),
        stats.pareto(0.3),
        stats.halfcauchy(),
        stats.levy(loc=0.9),
        stats.invweibull(0.4),
    ],
    ids=lambda patience: patience.dist.name,
)
def test_patience_with_no_mean(patience):
    with np.errstate(divide="ignore"):
        expected = abandonment_by_steps(patience)
    assert erlang_a(9, 8, 1, None, 1, patience=patience).p_abandon == approx(expected, rel=1e-9)
    assert_simulated(patience, expected)


@pytest.mark.parametrize("patience", [stats.lomax(0.4), stats.lomax(0.1), stats.zipf(1.5)])
def test_a_swamped_centre_loses_the_calls_beyond_its_capacity(patience):
    assert erlang_a(80, 8, 1, None, 1, patience=patience).p_abandon == approx(0.9, rel=1e-10)


@pytest.mark.parametrize(
    ("patience", "message"),
    [
        (stats.lomax(0.05), r"patience=lomax\(0.05\) keeps callers waiting so long"),
        (stats.randint(0, 10**9), r"patience=randint\(0, 1000000000\) takes over 1,048,576 values"),
    ],
)
def test_a_patience_beyond_reach_is_refused_by_name(patience, message):
    with pytest.raises(ValueError, match=message):
        erlang_a(800, 8, 1, None, 1, patience=patience)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"patience": stats.yulesimon(0.1)}, r"patience=yulesimon\(0.1\) has too heavy a tail"),
        ({"service": stats.invweibull(0.4)}, "service has no finite mean"),  # SciPy gives 2.36
        ({"return_delay": stats.invweibull(0.7)}, "return_delay has no finite mean"),  # and -3.64
    ],
)
def test_a_duration_that_cannot_be_simulated_is_refused_by_name(options, message):
    with pytest.raises(ValueError, match=message):
        simulate(BUSY, 8, **options)
