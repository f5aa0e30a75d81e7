"""Life data as an analyst meets it: refusals, findings and the result workbook."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import xlram
from tests.analyses.life_data.records import NIST, drawn, study
from tests.support.workbooks import assert_follows, assert_sound, result_of
from xlram.analyses.life_data import lognormal


def codes(rows):
    return {finding.code for finding in xlram.run(study(rows)).findings}


@pytest.mark.parametrize(
    ("rows", "name", "words"),
    [
        ([*NIST, (-5, "failure")], "life_data_records.hours", "out of range"),
        ([*NIST, (0, "failure")], "life_data_records.hours", "failure at age 0"),
        ([*NIST, (50, "suspension", 1, 60)], "life_data_records.entry_hours", "must begin"),
        ([*NIST, (50, "failure", 1, 50)], "life_data_records.entry_hours", "must begin"),
        ([*NIST, (50, "failure", 1.5)], "life_data_records.count", "whole"),
        ([*NIST, (50, "removed")], "life_data_records.state", "choices"),
        ([(50, "suspension"), (60, "failure", 0)], "life_data_records", "no failures"),
        ([(1200, "failure"), (500, "suspension")], "life_data_records", "no maximum"),
        ([(70, "failure", 5), (70, "suspension", 3)], "life_data_records", "no maximum"),
        (
            [(101, "failure", 1, 100), (900, "suspension", 1, 100)],
            "life_data_records",
            "falls to 0",
        ),
        (
            [(3.6345, "failure", 1, 1.0904), (11.878, "suspension", 1, 3.5635)],
            "life_data_records",
            "so little",
        ),
    ],
)
def test_refusals(rows, name, words):
    with pytest.raises(xlram.InputError) as refused:
        xlram.run(study(rows, life_data_bounds="wald"))
    (problem,) = refused.value.problems
    assert problem.name == name
    assert words in problem.message


def test_a_last_failure_after_every_survivor_is_fitted_if_another_came_earlier():
    """Two failures alone give shape = 2.39936 / ln(ratio), the root of x tanh(x / 2) = 2."""
    results = xlram.run(study([(600, "failure"), (1200, "failure"), (1, "suspension")]))
    assert results["life_data_shape"] == pytest.approx(2.39936 / math.log(2), rel=1e-5)


@pytest.mark.parametrize(
    ("failure", "suspension"),
    [("F", "S"), ("Failed", "censored"), ("고장", "정상"), ("f", "중단"), ("FAILURE", "survived")],
)
def test_spellings_of_the_state(failure, suspension):
    rows = [(hours, failure if state == "failure" else suspension, n) for hours, state, n in NIST]
    assert xlram.run(study(rows))["life_data_shape"] == pytest.approx(1.7208, abs=1e-4)


def test_findings():
    random = np.random.default_rng(0)
    assert codes(drawn(random, 200, 3, 1000)) == set()
    assert "no_wear_out" in codes(drawn(random, 200, 0.5, 1000))
    evenly = [(-math.log((n + 0.5) / 40), "failure") for n in range(40)]
    assert codes(evenly) == {"no_wear_out", "better_fit"}
    assert {"few_failures", "extrapolated"} <= codes(NIST[1:])
    assert "few_failures" not in codes(NIST)


@pytest.mark.parametrize(
    "rows",
    [
        [*NIST, (0, "suspension"), (9e9, "failure", 0)],
        [(100, "failure"), (250, "failure"), (600, "suspension", 50_000)],
        [(1e7 - 4e4 * n, "failure") for n in range(8)] + [(5, "suspension")],
        [(10, "failure"), (20, "suspension")],
        [(99, "failure", 5000), (101, "failure", 5000), (1e5, "suspension")],
        drawn(np.random.default_rng(1), 20, 2, 1000, late=1),
        [(10, "failure", 4), (20, "failure", 4, 15), (30, "failure", 4, 25)],
    ],
)
def test_the_workbook_is_sound(rows, tmp_path):
    assert_sound(result_of(study(rows), tmp_path))


def test_a_lognormal_search_that_fails_leaves_the_other_fits(monkeypatch, tmp_path):
    monkeypatch.setattr(lognormal, "MOST_STEPS", 1)
    assert_sound(result_of(study(NIST), tmp_path))
    results = xlram.run(study(NIST))
    assert math.isnan(results["life_data_fits"].log_likelihood[1])
    assert "no_lognormal_fit" in {finding.code for finding in results.findings}


def test_wald_bounds_follow_the_confidence(tmp_path):
    wald = study(NIST, life_data_bounds="wald")
    workbook = result_of(wald, tmp_path)
    names = ["life_data_shape_low", "life_data_scale_high", "life_data_fits"]
    assert_follows(workbook, wald, {"life_data_confidence": 0.99}, names)
    assert workbook["xlram_failed"] is False
    assert "do not establish wear-out" in workbook.text("Summary")


@pytest.mark.parametrize("name", ["life_data_shape", "life_data_scale"])
@pytest.mark.parametrize("factor", [0.99, 1.01])
def test_nudging_a_parameter_lowers_the_likelihood(name, factor, tmp_path):
    workbook = result_of(study(NIST), tmp_path)
    before = workbook["life_data_fits"][0]["log_likelihood"]
    workbook.edit(name, workbook[name] * factor)
    assert workbook["life_data_fits"][0]["log_likelihood"] < before
    assert workbook["xlram_failed"] is True


@pytest.mark.parametrize(
    ("column", "value"), [("hours", 60), ("state", "suspension"), ("count", 2), ("entry_hours", 5)]
)
def test_editing_a_record_puts_the_fit_out_of_date(column, value, tmp_path):
    workbook = result_of(study(NIST), tmp_path)
    workbook.edit("life_data_records", value, 0, column)
    assert "out of date" in workbook.text("Summary")
    assert "out of date" in workbook.text("Life fit")


@st.composite
def odd_records(draw):
    unit = draw(st.sampled_from([1e-6, 1, 1e7]))
    age = st.floats(1e-3, 1e4) | st.sampled_from([1, 2, 1000, 1000.1])
    row = st.tuples(
        age,
        st.sampled_from(["failure", "suspension"]),
        st.sampled_from([0, 1, 1, 1, 3, 100_000]),
        st.sampled_from([0, 0, 0.01, 0.5, 0.999]),
    )
    rows = draw(st.lists(row, min_size=2, max_size=8))
    return [(age * unit, state, count, age * unit * share) for age, state, count, share in rows]


@settings(max_examples=60, derandomize=True, deadline=None)
@given(odd_records())
def test_odd_records_give_ordered_bounds_or_a_refusal(rows):
    try:
        results = xlram.run(study(rows))
    except xlram.InputError:
        return
    for name in ("life_data_shape", "life_data_scale"):
        assert 0 <= results[f"{name}_low"] <= results[name] <= results[f"{name}_high"] < math.inf
    weibull, _, exponential = results["life_data_fits"].log_likelihood
    assert weibull >= exponential - 1e-7 * abs(exponential)
