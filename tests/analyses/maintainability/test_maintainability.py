import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

import xlram
from tests.support.uav import codes, printed, problems, uav
from tests.support.workbooks import assert_follows, assert_sound, result_of
from xlram.analyses.maintainability.model import Replacement

ANSWERS = [
    f"maintainability_{name}"
    for name in (
        "interval_hours",
        "cost_rate",
        "exact_hours",
        "exact_cost_rate",
        "saving",
        "other_method_hours",
        "span_low_hours",
        "span_high_hours",
    )
]


def weibull(scale=1000, shape=2.5, planned=1, unplanned=5, step=10):
    names = ("scale", "shape", "planned_cost", "unplanned_cost", "step")
    values = (scale, shape, planned, unplanned, step)
    return {"annual_hours": 1000} | {
        f"maintainability_{n}": v for n, v in zip(names, values, strict=True)
    }


def rate_by_quadrature(item, age):
    def reliability(hours):
        return math.exp(-((hours / item.scale) ** item.shape))

    cost = item.unplanned * (1 - reliability(age)) + item.planned * reliability(age)
    return cost / quad(reliability, 0, age, epsabs=0, epsrel=1e-12)[0]


@pytest.mark.parametrize(
    "hours, row",
    [
        (5, ("1.87E-07", "3291738403", "4.999999", "658347804")),
        (10, ("7.48E-07", "3291745192", "4.999996", "329174673")),
        (15, ("1.68E-06", "3291756506", "4.999992", "219450625")),
        (30, ("6.73E-06", "3291817602", "4.999966", "109727564")),
        (50, ("1.87E-05", "3291962422", "4.999907", "65839722")),
        (6160, ("0.246974", "6282166324", "3.765128", "1117160")),
        (6165, ("0.247321", "6286365645", "3.763394", "1117159")),
        (6170, ("0.247668", "6290566436", "3.761660", "1117159")),
    ],
)
def test_lee_son_table_7(hours, row):
    steps = xlram.run(uav("maintainability"))["maintainability_steps"].set_index("hours")
    found = steps.loc[hours, ["unreliability", "mean_cost", "increment", "cost_rate"]]
    assert list(found) == [printed(figure) for figure in row]


def test_lee_son_table_8_with_the_standard_method_beside_it():
    results = xlram.run(uav("maintainability"))
    assert results["maintainability_interval_hours"] == 6170
    assert results["maintainability_interval_years"] == printed("5.63")
    standard = xlram.run(uav("maintainability", maintainability_method=None))
    # By hand: 86.46 / Γ(1.5) = 97.56.
    assert standard["maintainability_scale_used"] == printed("97.56")
    assert results["maintainability_other_method_hours"] == pytest.approx(
        standard["maintainability_exact_hours"]
    )
    assert "methods_differ" in codes(results) & codes(standard)


def test_reliasoft_worked_example():
    results = xlram.run(weibull(step=1))
    assert results["maintainability_exact_hours"] == printed("493")
    assert results["maintainability_exact_cost_rate"] == printed("0.003462043")
    assert results.findings == []


@given(st.floats(1e-3, 1e7), st.floats(1.05, 100), st.floats(1.5, 1e6))
def test_cost_rises_on_both_sides_of_the_exact_optimum(scale, shape, unplanned):
    item = Replacement(scale, shape, 1, unplanned)
    if optimum := item.optimum():
        hours, rate = optimum
        assert rate == pytest.approx(rate_by_quadrature(item, hours), rel=1e-8)
        assert rate < rate_by_quadrature(item, hours * 0.98)
        assert rate < rate_by_quadrature(item, hours * 1.02)
    else:
        best = min(rate_by_quadrature(item, scale * n / 4) for n in range(1, 60))
        assert best > item.run_to_failure_rate * (1 - 2e-6)


def test_the_span_holds_exactly_the_rows_within_one_percent():
    results = xlram.run(weibull())
    steps = results["maintainability_steps"]
    close = steps.hours[steps.cost_rate <= 1.01 * steps.cost_rate.min()]
    span = results["maintainability_span_low_hours"], results["maintainability_span_high_hours"]
    assert span == (close.min(), close.max())
    assert span[0] < results["maintainability_interval_hours"] < span[1]


@pytest.mark.parametrize(
    "inputs, found",
    [
        (weibull(shape=1), {"no_optimum", "evidence_without_optimum"}),
        (weibull(shape=0.5), {"no_optimum", "evidence_without_optimum"}),
        (weibull(unplanned=1), {"no_optimum", "evidence_without_optimum"}),
        (weibull(shape=1.05, unplanned=1.5), {"no_optimum", "evidence_without_optimum"}),
        (weibull(shape=1.5, unplanned=2.2, step=5), {"flat_optimum"}),
        (weibull(step=300), {"coarse_step"}),
        (weibull(scale=1e7, shape=100, step=5e4), set()),
    ],
)
def test_findings_and_their_workbooks(inputs, found, tmp_path):
    results = xlram.run(inputs)
    assert codes(results) == found
    assert (results["maintainability_interval_hours"] is None) == ("no_optimum" in found)
    assert_sound(result_of(inputs, tmp_path))


@pytest.mark.parametrize(
    "changes",
    [
        {"maintainability_unplanned_cost": 3},
        {"maintainability_shape": 4, "maintainability_scale": 700},
        {"maintainability_shape": 1},
        {"maintainability_shape": 1.05, "maintainability_unplanned_cost": 1.5},
    ],
)
def test_the_exact_optimum_follows_edits_too(changes, tmp_path):
    workbook = result_of(weibull(), tmp_path)
    assert_follows(workbook, weibull(), changes, ANSWERS)
    assert workbook["xlram_failed"] is False


def test_the_last_row_is_never_shown_as_the_optimum(tmp_path):
    workbook = result_of(weibull(), tmp_path)
    workbook.edit("maintainability_scale", 5000)
    assert workbook["maintainability_interval_hours"] == "off the table"
    assert workbook["maintainability_exact_hours"] == pytest.approx(5 * 493, abs=1)


@pytest.mark.parametrize(
    "inputs, name",
    [
        (weibull(step=0.001), "maintainability_step"),
        (weibull(step=1e6), "maintainability_step"),
        (weibull(planned=1e-12), "maintainability_planned_cost"),
        (weibull() | {"maintainability_mtbf": 900}, "maintainability_mtbf"),
    ],
)
def test_refusals_name_the_input_to_change(inputs, name):
    assert set(problems(inputs)) == {name}


def test_a_blank_step_is_chosen_and_follows_edits(tmp_path):
    inputs = uav("maintainability", maintainability_step=None)
    workbook = result_of(inputs, tmp_path)
    assert_sound(workbook)
    assert workbook["maintainability_step_used"] == 10  # 6,171 / 500 is 12.3
    live = ["maintainability_step_used", "maintainability_interval_hours"]
    assert_follows(workbook, inputs, {"maintainability_method": "standard"}, live)


def _flat(unplanned):
    inputs = {"scale": 1000, "shape": 2, "planned_cost": 1, "unplanned_cost": unplanned, "step": 5}
    return {"annual_hours": 100} | {f"maintainability_{key}": each for key, each in inputs.items()}


@pytest.mark.parametrize("unplanned", [1.8, 2.2, 2.26, 2.3, 2.4, 3])
def test_the_end_of_the_span_does_not_depend_on_the_length_of_the_table(unplanned):
    long = Replacement(1000, 2, 1, unplanned).steps(5, 5000)  # to 25 times the scale
    last = long.hours[long.cost_rate <= 1.01 * long.cost_rate.min()].max()
    found = xlram.run(_flat(unplanned))["maintainability_span_high_hours"]
    assert found == (last if last < long.hours[-1] else None)


def test_an_edit_that_moves_the_end_of_the_span_off_the_table_is_flagged(tmp_path):
    workbook = result_of(_flat(5), tmp_path)
    workbook.edit("maintainability_unplanned_cost", 2.4)
    assert (
        workbook["maintainability_interval_hours"]
        == xlram.run(_flat(2.4))["maintainability_interval_hours"]
    )
    assert workbook["maintainability_span_high_hours"] == "off the table"
    assert workbook["xlram_failed"] is True
