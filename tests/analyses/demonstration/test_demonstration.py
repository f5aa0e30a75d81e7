"""Demonstration tests against closed forms, and against sums of the Poisson and binomial terms."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import xlram
from tests.support.uav import codes
from tests.support.workbooks import assert_sound, result_of

PLANS = [
    "plan",
    "lower_mtbf",
    "upper_mtbf",
    "consumer_risk",
    "producer_risk",
    "test_hours",
    "accept_failures",
]
TESTS = ["test", "hours", "failures", "required_mtbf", "confidence", "ended"]
TRIALS = ["test", "trials", "failures", "required_reliability", "confidence"]
STUDY = {
    "demonstration_plans": [
        PLANS,
        ["open", 100, 200, None, None, None, None],
        ["set", 100, 200, 0.1, 0.1, 1880, 13],
    ],
    "demonstration_tests": [
        TESTS,
        ["clean", 900, 0, 500, None, None],
        ["first", 900, 1, 600, None, "failure"],
    ],
    "demonstration_trials": [
        TRIALS,
        ["fuze", 22, 0, 0.9, 0.9],
        ["dud", 3, 3, 0.5, 0.75],
        ["flare", 40, 2, 0.8, None],
    ],
}


def poisson(count, mean):
    return sum(math.exp(n * math.log(mean) - mean - math.lgamma(n + 1)) for n in range(count + 1))


def only(inputs, table):
    return xlram.run(inputs)[table].iloc[0]


@settings(max_examples=25)
@given(st.floats(1.3, 6), st.floats(0.05, 0.4), st.floats(0.05, 0.4))
def test_a_designed_plan_keeps_both_risks_and_no_shorter_one_does(ratio, consumer, producer):
    plan = ["p", 100, 100 * ratio, consumer, producer, None, None]
    design = only({"demonstration_plans": [PLANS, plan]}, "demonstration_designs")
    hours, count = design.test_hours, int(design.accept_failures)
    assert poisson(count, hours / 100) == pytest.approx(consumer)
    assert 1 - poisson(count, hours / 100 / ratio) <= producer
    for shorter in (hours * step / 50 for step in range(1, 50)):
        assert not any(
            poisson(c, shorter / 100) <= consumer
            and 1 - poisson(c, shorter / 100 / ratio) <= producer
            for c in range(max(count - 25, 0), count + 1)
        )


def test_bounds_by_their_closed_forms():
    results = xlram.run(STUDY)
    tests, shots = results["demonstration_results"], results["demonstration_shots"]
    # With no failure, or ended at the first, exp(-hours / bound) = 1 - confidence.
    assert list(tests.lower_mtbf) == pytest.approx([900 / math.log(5)] * 2)
    assert list(tests.demonstrated) == [True, False] and math.isnan(tests.mtbf[0])
    assert list(shots.lower_reliability[:2]) == pytest.approx([0.1 ** (1 / 22), 0])
    bound = shots.lower_reliability[2]
    tail = sum(math.comb(40, n) * (1 - bound) ** n * bound ** (40 - n) for n in range(3))
    assert tail == pytest.approx(0.2)
    assert list(shots.trials_needed) == [22, 2, 8]  # 0.5^2 is exactly 1 - 0.75
    assert {"risk_exceeded", "not_demonstrated"} <= codes(results)


def test_each_contradiction_is_named():
    with pytest.raises(xlram.InputError) as refusal:
        xlram.run(
            {
                "demonstration_plans": [
                    PLANS,
                    ["alpha", 1, 2, None, None, 9, None],
                    ["bravo", 2, 2, None, None, None, None],
                    ["echo", 1, 1.000001, None, None, None, None],
                ],
                "demonstration_tests": [TESTS, ["charlie", 8, 0, 3, None, "failure"]],
                "demonstration_trials": [TRIALS, ["delta", 1, 2, 0.9, None]],
            }
        )
    assert len(refusal.value.problems) == 5
    assert all(
        name in str(refusal.value) for name in ("alpha", "bravo", "charlie", "delta", "echo")
    )


@pytest.mark.parametrize("tables", [list(STUDY), ["demonstration_trials"]])
def test_the_workbook_is_sound_and_follows(tables, tmp_path):
    workbook = result_of({name: STUDY[name] for name in tables}, tmp_path)
    assert_sound(workbook)
    workbook.edit("demonstration_trials", 21, 0, "trials")
    assert workbook["demonstration_shots"][0]["demonstrated"] is False
    assert "fuze, dud" in workbook.text("Summary")
