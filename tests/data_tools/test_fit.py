"""Fits, against simulated logs with known parameters and small logs worked out on paper."""

import json

import pandas as pd
import pytest

import callstaff
from callstaff import examples, fit
from callstaff._parameters import read_parameters

from .logs import simulated_log

TRUTH = {
    "handle_time": 180,
    "patience": 240,
    "repeat_prob": 0.5,
    "late_repeat_prob": 0.2,
    "redial_prob": 0.35,
}
SMALL = """start,wait,handle time,outcome,customer id
2025-03-03 09:00:00,10,200,answered,A
2025-03-03 09:10:00,50,100,answered,B
2025-03-03 09:20:00,30,,abandoned,C
2025-03-03 09:25:00,0,300,answered,C
2025-03-03 12:00:00,30,,abandoned,A
"""
BANK = "\n".join(
    "\t".join(line.split()).replace("~", "    ")
    for line in """
    vru+line call_id customer_id priority type date vru_entry vru_exit vru_time q_start q_exit q_time outcome ser_start ser_exit ser_time server
    AA01 1 7 2 PS 990102 23:58:50 23:59:00 10 23:59:00 23:59:40 40 AGENT 23:59:40 0:02:40 180 ANN
    AA01 2 0 0 PS 990102 9:00:00 9:00:05 5 0:00:00 0:00:00 0 HANG 0:00:00 0:00:00 0 NO_SERVER
    AA01 3 8 1 PS 990102 9:10:00 9:10:05 5 9:10:05 9:10:25 20 HANG 0:00:00 0:00:00 0 NO_SERVER
    AA01 4 0 0 PS 990102 9:20:00 9:20:05 5 9:20:05 9:20:09 4 PHANTOM 0:00:00 0:00:00 0 NO_SERVER
    AA01 5 1.23457E+11~0 IN 990102 9:30:00 9:30:05 5 0:00:00 0:00:00 0 AGENT 9:30:05 9:31:05 60 BOB
    """.strip().splitlines()  # noqa: E501
)


@pytest.fixture(scope="module")
def month():
    return simulated_log(1, days=60, new_per_hour=20)


def test_known_parameters_are_recovered(month):
    found = fit(month, return_window="10d")
    for name, value in TRUTH.items():
        estimate = getattr(found, name)
        assert estimate.mean == pytest.approx(value, rel=0.05), name
        assert abs(estimate.mean - value) < estimate.high - estimate.low < 0.15 * value, name
    assert month["wait"][month["outcome"] == "abandoned"].mean() < TRUTH["patience"] / 2


def test_intervals_cover_the_truth_about_19_times_in_20():
    logs = (
        simulated_log(n, days=12, new_per_hour=20, hours=(9, 15), delay_days=0.2) for n in range(40)
    )
    fits = [fit(log, return_window="3d") for log in logs]
    for name, value in TRUTH.items():
        assert sum(getattr(x, name).low <= value <= getattr(x, name).high for x in fits) >= 34, name


def test_the_end_of_the_log_does_not_hide_returns():
    log = simulated_log(2, days=12, new_per_hour=40, agents=6, delay_days=1.5)
    satisfied = (log["outcome"] == "answered") & (log["wait"] <= 20)
    assert log.duplicated("customer id", keep="last")[satisfied].mean() < 0.45  # the naive share
    assert fit(log, return_window="7d").repeat_prob.mean == pytest.approx(0.5, abs=0.02)


def test_arrivals_by_time_of_day():
    log = simulated_log(3, new_per_hour=30, returns=(0, 0, 0), hours=(9, 12))
    rates = fit(log).arrivals.set_index("time")
    assert rates["calls"].drop(["09:00", "10:00", "11:00"]).sum() == 0
    for _, rate in rates.loc["09:00":"11:00"].iterrows():
        assert abs(rate["calls_per_hour"] - 30) < rate["high"] - rate["low"] < 6


def test_the_example_log_has_the_parameters_that_it_claims():
    found = fit(examples.CALLS)
    for name, value in (TRUTH | {"patience": 120, "redial_prob": 0.3}).items():
        assert getattr(found, name).low < value < getattr(found, name).high, name


def test_a_small_log(write):
    found = fit(write(SMALL), return_window="1h")
    assert (found.calls, found.handle_time.mean, found.patience.mean) == (5, 200, 120 / 2)
    assert (found.p_satisfied.mean, found.p_abandon.mean) == (2 / 5, 2 / 5)
    # A returns too late, and A's second call is too near the end of the log to count.
    assert (found.repeat_prob.mean, found.late_repeat_prob.mean, found.redial_prob.mean) == (
        0,
        0,
        1,
    )
    assert found.volumes["calls"].tolist() == [4, 0, 0, 1]


def test_the_banks_layout(write):
    path = write(BANK, "january.txt")
    found = fit(path)
    assert (found.calls, found.handle_time.mean, found.patience.mean) == (3, 120, 60)
    assert list(found.dropped.values()) == [1, 1] and "voice menu" in list(found.dropped)[1]
    notes = " ".join(found.notes)
    assert "from 1999-01-02 09:10 to 1999-01-02 23:59" in notes
    assert "Repaired spaces" in notes and "scientific notation" in notes
    assert fit(path, queue="PS").handle_time.mean == 180


def test_overlapping_exports_count_a_call_once(write):
    lines = SMALL.splitlines(keepends=True)
    found = fit(
        [write("".join(lines[:4]), "a.csv"), write("".join(lines[:1] + lines[2:]), "b.csv")]
    )
    assert (found.calls, found.dropped) == (5, {"listed twice": 2})


def test_a_blank_wait_is_dropped_and_not_taken_as_zero(write):
    found = fit(write(SMALL.replace(",0,300", ",,300")))
    assert (found.calls, found.handle_time.mean) == (4, 150)
    assert found.dropped == {"with no wait (a blank is not 0)": 1}


def test_outbound_calls_are_dropped(write):
    log = pd.read_csv(write(SMALL)).assign(Direction=["In", "In", "In", "Outbound", "In"])
    found = fit(log)
    assert (found.handle_time.mean, found.dropped) == (150, {"that were outbound or internal": 1})


def test_a_phone_number_is_one_customer_however_it_is_written(write):
    text = SMALL.replace("abandoned,C", "abandoned,+1 (415) 555-0101").replace(",C", ",14155550101")
    assert fit(write(text), return_window="1h").redial_prob.mean == 1


@pytest.mark.parametrize(
    ("change", "warning"),
    [
        (lambda log: log.assign(call_id=log.index // 2), "transfers"),
        (lambda log: log.fillna({"handle time": 200}), "despite a handle time"),
        (lambda log: log.assign(wait=log["wait"] / 60), "is unlikely"),
        (lambda log: log.assign(wait=log["wait"] * (log["outcome"] == "answered")), "wait of 0"),
        (lambda log: log.assign(wait=log["wait"].mask(log.index == 9, 86_399)), "one wait of"),
    ],
)
def test_a_log_that_may_mislead_gets_a_warning(change, warning):
    log = pd.read_csv(examples.CALLS)
    assert not any(note.startswith("Warning") for note in fit(log).notes)
    assert any(note.startswith("Warning") and warning in note for note in fit(change(log)).notes)


def test_what_a_log_cannot_tell_is_unknown(write):
    answered = pd.read_csv(write(SMALL)).query("outcome == 'answered'").drop(columns="customer id")
    found = fit(answered)
    assert found.patience is None and found.repeat_prob is None
    assert "cannot tell patience" in repr(found) and "cannot tell who returns" in repr(found)


def test_an_unknown_outcome_is_never_guessed(write, command):
    path = write(SMALL.replace("abandoned,A", "Voicemail,A"))
    status, out, err = command("fit", path)
    assert (status, out) == (2, "") and '--outcome "Voicemail=MEANING"' in err
    out = command("fit", path, "--outcome", "Voicemail=ignore", "--format", "json")[1]
    assert [json.loads(out)[name] for name in ("calls", "handle_time", "patience")] == [4, 200, 90]


def test_the_saved_file_feeds_plan_and_optimize(month, command, tmp_path):
    log, saved, volumes = (tmp_path / name for name in ("log.csv", "centre.yml", "volumes.csv"))
    month.to_csv(log, index=False)
    prices = "--revenue-per-call", 5, "--agent-cost", 28
    assert command("fit", log, "--save", saved, "--save-volumes", volumes, *prices)[0] == 0
    assert "format_version: 1\n" in saved.read_text(encoding="utf-8")
    values = read_parameters(saved)
    expected = {"new_rate": 20, "service_rate": 20, "patience_rate": 15, "agent_cost": 28}
    assert {name: values[name] for name in expected} == pytest.approx(expected, rel=0.05)
    assert command("optimize", "--params", saved)[0] == 0
    totals = callstaff.plan(volumes, params=saved).totals
    assert totals["calls"] == len(month)
    assert totals["new_calls"] == pytest.approx(month["customer id"].nunique(), rel=0.03)


def test_shares_that_the_model_refuses_are_pooled_when_saved(tmp_path):
    found = fit(simulated_log(4, returns=(0.2, 0.6, 0)))
    assert "pooled" in " ".join(found.save(tmp_path / "centre.yml"))
    values = read_parameters(tmp_path / "centre.yml")
    assert 0.2 < values["repeat_prob"] == values["late_repeat_prob"] < 0.6


def test_a_log_is_never_overwritten(write, command):
    path = write(SMALL)
    for flag in ("--save", "--save-volumes"):
        status, _, err = command("fit", path, flag, path)
        assert status == 2 and "will not be overwritten" in err
    assert path.read_text() == SMALL
