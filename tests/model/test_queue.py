"""`erlang_a` and `required_agents` with exponential patience."""

import math
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from pytest import approx
from scipy import stats

from callstaff import erlang_a, required_agents
from tests.reference import accuracy, precise

PROMISE = {"rtol": 1e-9, "atol": 1e-14}
MEASURES = "p_wait", "p_abandon", "p_satisfied", "mean_wait", "mean_wait_answered"
SAMPLE = np.genfromtxt(
    Path(__file__).parents[1] / "reference" / "erlang_a.csv", delimiter=",", names=True
)


def log_uniform(low, high):
    return st.floats(math.log(low), math.log(high)).map(math.exp)


@st.composite
def queues(draw):
    """Arguments of `erlang_a` from the whole stated range, with μ = 1."""
    agents = round(draw(log_uniform(1, 100_000)))
    near_capacity = st.floats(-8, 8).map(lambda z: math.exp(z * min(agents**-0.5, 0.28)))
    load = draw(log_uniform(0.05, 10) | near_capacity)
    wait = draw(st.just(0.0) | log_uniform(1e-6, 1e4))
    return load * agents, agents, 1.0, draw(log_uniform(1e-4, 1e3)), wait


@pytest.mark.parametrize("rows", [SAMPLE, accuracy.cases()], ids=["sample", "range"])
def test_reference_values_as_arrays_and_one_by_one(rows):
    inputs, outputs = rows.dtype.names[:5], rows.dtype.names[5:]
    together = erlang_a(*(rows[name] for name in inputs))
    alone = [erlang_a(*row[:5]) for row in rows.tolist()]
    for name in outputs:
        unit = rows["service_rate"] if name.startswith("mean") else 1
        assert_allclose(getattr(together, name) * unit, rows[name] * unit, **PROMISE)
        assert_allclose(
            [getattr(q, name) for q in alone] * np.array(unit), rows[name] * unit, **PROMISE
        )


def test_the_mpmath_reference_agrees_with_the_sample_and_with_its_own_chain():
    for row in SAMPLE[:8].tolist():
        found = list(precise.queue_by_quadrature(*row[:5]).values())[:3]
        assert_allclose(np.array(found, dtype=float), row[5:], rtol=1e-14)
    queue = [precise.mpf(9), 7, precise.mpf(1), precise.mpf("0.3"), precise.mpf("0.5")]
    by_quadrature = precise.queue_by_quadrature(*queue)["p_satisfied"]
    assert abs(precise.queue_by_chain(*queue)[1] - by_quadrature) < 1e-25


@settings(max_examples=40)
@given(queues())
def test_random_queues_against_mpmath(queue):
    ours, exact = erlang_a(*queue), precise.queue_by_quadrature(*queue)
    for name in MEASURES:
        assert_allclose(getattr(ours, name), float(exact[name]), **PROMISE, err_msg=name)


@given(queues(), log_uniform(1e-6, 1e6))
def test_the_time_unit_does_not_matter(queue, scale):
    lam, s, mu, gamma, tau = queue
    one, other = erlang_a(*queue), erlang_a(lam * scale, s, mu * scale, gamma * scale, tau / scale)
    for name in MEASURES:
        unit = scale if name.startswith("mean") else 1
        assert_allclose(getattr(other, name) * unit, getattr(one, name), **PROMISE)


@given(queues())
def test_service_improves_with_agents_and_worsens_with_calls(queue):
    lam, s, *rest = queue
    better, base, worse = (erlang_a(*q, *rest) for q in ((lam, s + 1), (lam, s), (1.01 * lam, s)))
    for good, bad in (better, base), (base, worse):
        assert good.p_satisfied >= bad.p_satisfied * (1 - 1e-9) - 1e-14
        for name in "p_wait", "p_abandon", "occupancy", "mean_wait":
            assert getattr(good, name) <= getattr(bad, name) * (1 + 1e-9) + 1e-14


def test_everything_accepted_gives_probabilities():
    s = np.array([0, 1, 2, 99, 100, 1e4, 1e7])[:, None, None, None]
    lam = np.array([0, 1e-300, 1e-90, 1e-9, 1, 2, 100, 1e4, 1e7, 1e9])[:, None, None]
    gamma = np.array([0, 1e-12, 1e-6, 1, 1e6, 1e12])[:, None]
    tau = np.array([0, 1e-300, 1e-9, 1, 1e9, np.inf])
    q = erlang_a(lam, s, 1, gamma, tau)
    for share in q.p_wait, q.p_abandon, q.p_served, q.p_satisfied, q.occupancy:
        assert share.shape == (7, 10, 6, 6) and ((share >= 0) & (share <= 1)).all()
    assert (q.mean_wait >= 0).all() and (q.mean_wait_answered >= 0).all()
    assert_allclose(q.p_served + q.p_abandon, 1, rtol=1e-12)
    points = np.stack(np.broadcast_arrays(lam, s, 1, gamma, tau), axis=-1).reshape(-1, 5)
    alone = [erlang_a(*point) for point in points.tolist()]
    for name in MEASURES:
        assert_allclose([getattr(x, name) for x in alone], getattr(q, name).ravel(), 1e-6, 1e-9)


@pytest.mark.parametrize(
    ("queue", "expected"),
    [
        ((0, 3, 1, 0.5), (0, 0, 1, 0, 0, 0)),
        ((0, 0, 1, 0.5), (0, 0, 1, 0, 0, 0)),
        ((2, 0, 1, 0.5), (1, 1, 0, 2, 0, 1)),
        ((2, 0, 1, 0), (1, 1, 0, math.inf, 0, 1)),
        ((15.91, 14, 1, 0), (1, 0, 0, math.inf, math.inf, 1)),
        ((14, 14, 1, 0), (1, 0, 0, math.inf, math.inf, 1)),
        ((0.5, 1, 1, 0), (0.5, 0, 1 - 0.5 / math.e**0.5, 1, 1, 0.5)),  # M/M/1
    ],
)
def test_edges(queue, expected):
    q = erlang_a(*queue, 1)
    assert [getattr(q, name) for name in (*MEASURES, "occupancy")] == approx(expected)


def test_no_acceptable_wait_and_an_infinite_one():
    q = erlang_a(9, 8, 1, 0.3, [0, np.inf])
    assert q.p_satisfied == approx([1 - q.p_wait[0], q.p_served[1]], rel=1e-12)


def test_equal_rates_make_the_infinite_server_queue():
    assert erlang_a(950, 1000, 1, 1, 0).p_wait == approx(stats.poisson(950).sf(999), rel=1e-11)


@pytest.mark.parametrize("kind", [np.uint8, np.int16, np.int64, np.float32, float])
def test_numpy_numbers(kind):
    expected = float(precise.queue_by_quadrature(250, 255, 1, 2, 1)["p_wait"])
    assert erlang_a(*map(kind, (250, 255, 1, 2, 1))).p_wait == approx(expected, rel=1e-9)
    assert erlang_a(250, np.array([255], kind), 1, 2, 1).p_wait == approx([expected], rel=1e-9)


def test_empty_arrays_and_later_changes_to_the_input():
    assert erlang_a([], 3, 1, 1, 1).mean_wait.shape == (0,)
    rates = np.array([0.5])
    q = erlang_a(rates, 1, 1, 0, 1)
    rates[0] = 0.9
    assert q.mean_wait == approx([1])


MINUTES = {"service_rate": 1 / 3, "patience_rate": 1 / 2, "acceptable_wait": 1 / 3}


def test_staffing_below_the_load():
    loads, expected = [10, 100, 1000, 10_000], [12, 96, 892, 8629]
    assert [required_agents(a / 3, **MINUTES, min_satisfied=0.8) for a in loads] == expected
    assert required_agents(np.array(loads) / 3, **MINUTES, min_satisfied=0.8).tolist() == expected


def test_cases_that_trip_erlang_a_calculators():
    assert erlang_a(500 / 3, 500, **MINUTES).p_abandon == approx(0.01963955176, abs=5e-12)
    assert erlang_a(100 / 3, 100, 1 / 3, 1 / 2, 11).p_satisfied == approx(0.956120729, abs=5e-10)
    assert erlang_a(1000 / 3, 2500, **MINUTES).p_satisfied == 1


def test_cases_that_trip_erlang_c_calculators():
    assert required_agents(425 / 1800, 1 / 600, 0, 60, min_satisfied=0.75) == 149
    assert erlang_a(425 / 1800, 149, 1 / 600, 0, 60).p_satisfied == approx(0.7918797937, abs=5e-11)
    assert erlang_a(487, 500, 1, 0, 0).p_wait == approx(0.4464745453, abs=5e-11)
    q = erlang_a(100 / 1800, 14, 1 / 180, 0, 20)
    assert (q.p_wait, q.p_satisfied) == approx((0.1741319336, 0.8883500192), abs=5e-11)


@given(
    log_uniform(0.01, 500),
    st.just(0.0) | log_uniform(1e-3, 1e2),
    st.floats(0, 2),
    st.floats(0, 0.99),
    st.floats(0.001, 0.9),
    st.floats(0.3, 1),
)
def test_required_agents_against_enumeration(load, gamma, tau, satisfied, abandon, occupancy):
    agents = np.arange(2000)
    q = erlang_a(load, agents, 1, gamma, tau)
    met = (q.p_satisfied >= satisfied) & (q.p_abandon <= abandon) & np.isfinite(q.mean_wait)
    met &= q.occupancy <= occupancy * (1 + 1e-12)
    targets = {"min_satisfied": satisfied, "max_abandon": abandon, "max_occupancy": occupancy}
    assert required_agents(load, 1, gamma, tau, **targets) == agents[met][0]


def test_required_agents_at_the_edges():
    assert required_agents([0, 8.5], 1, 0, max_occupancy=0.85).tolist() == [0, 10]
    assert required_agents(170 / 3600, 1 / 180, 0, max_occupancy=0.85) == 10
    assert required_agents(10, 1, 0, max_abandon=0) == 11  # the queue must be stable


def test_importing_the_library_loads_no_tables_or_plots():
    code = "import sys, callstaff; sys.exit(bool({'pandas', 'matplotlib'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


@pytest.mark.parametrize("patience_rate", [0, 0.1, 5])
def test_the_fewest_agents_for_a_speed_of_answer(patience_rate):
    rates, levels = np.array([0.01, 3, 40]), np.arange(1, 70)[:, None]
    quick = erlang_a(rates, levels, 1, patience_rate, 0).mean_wait_answered <= 0.05
    fewest = (1 + quick.argmax(axis=0)).tolist()
    assert required_agents(rates, 1, patience_rate, max_asa=0.05).tolist() == fewest
    assert [required_agents(x, 1, patience_rate, max_asa=0.05) for x in (0, 40)] == [0, fewest[2]]
    if patience_rate:
        patience = stats.expon(scale=1 / patience_rate)
        assert required_agents(3, 1, patience=patience, max_asa=0.05) == fewest[1]
    with pytest.raises(ValueError, match="max_asa must be finite and more than 0"):
        required_agents(3, 1, patience_rate, max_asa=0)


@pytest.mark.parametrize("patience", [stats.fisk(0.5), stats.invweibull(0.4)])
def test_with_no_agents_an_infinite_mean_patience_is_an_infinite_wait(patience):
    assert erlang_a(1, 0, 1, acceptable_wait=1, patience=patience).mean_wait == math.inf
