"""Expected values are from the papers where named, and otherwise worked out by hand."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import poisson

import xlram
from tests.support.uav import codes, problems, uav
from tests.support.workbooks import assert_follows, assert_sound, result_of

TABLE_11 = {0: 9174, 5: 7905, 6: 7790, 7: 7923, 8: 7748, 9: 7831, 10: 7984}


def decision(evidence=(), costs=None, limits=(), **scalars):
    inputs = {f"decision_{name}": value for name, value in scalars.items()}
    if evidence or limits:
        inputs["decision_evidence"] = [
            ["basis", "years", "kind"],
            *([f"b{n}", y, None] for n, y in enumerate(evidence)),
            *([f"l{n}", y, "limit"] for n, y in enumerate(limits)),
        ]
    if costs:
        inputs["decision_costs"] = [["interval_years", "npv"], *map(list, costs.items())]
    return inputs


def test_lee_son_table_12_from_the_whole_study():
    results = xlram.run(uav())
    options = results["decision_options"]
    assert list(options.interval_years[options.near_cheapest]) == [6, 8]
    assert list(results["decision_basis"].years.round(2)) == [5.80, 5.63]
    assert results["decision_recommended_years"] == 6
    assert results["decision_other_method_years"] == 5
    assert "past_limit" in codes(results)


@pytest.mark.parametrize(
    "inputs, sentence",
    [
        (
            uav(),
            "Overhaul every 6 years. Reliability falls to its target at 5.8 years and maintenance "
            "costs least at 5.6 years. An interval of 8 years would save 0.2% over the life "
            "cycle, too little to decide.",
        ),
        (
            decision([], {0: 900, 5: 800, 8: 600}, limits=[5.96]),
            "Overhaul every 5 years. The limit from l0 is 5.96 years. An interval of 8 years "
            "would save 25.0% (200 KRW) over the life cycle, but exceeds the limit.",
        ),
        (
            decision([9], {0: 500, 5: 610, 12: 550}),
            "Do not overhaul. The cheapest interval, 12 years, would cost 10.0% more",
        ),
    ],
)
def test_the_summary_says_what_sets_the_answer_and_what_it_costs(inputs, sentence, tmp_path):
    workbook = result_of(inputs, tmp_path)
    assert sentence in workbook.text("Summary")
    assert_sound(workbook)


@pytest.mark.parametrize(
    "inputs, years, found",
    [
        (decision([5.8, 5.63], TABLE_11), 6, set()),
        (decision([7], TABLE_11), 6, set()),  # a tie between 6 and 8
        (decision([7.1], TABLE_11), 8, set()),
        (decision([], TABLE_11), 8, set()),
        (decision([9], TABLE_11, limit_years=7), 6, set()),
        (decision([9], TABLE_11, cost_tolerance=0.02), 9, set()),
        (
            decision([9], TABLE_11, limit_years=4.5),
            4,
            {"no_options", "methods_differ", "far_from_evidence"},
        ),
        (
            decision([7, 8], limits=[3], method="published"),
            7,
            {"past_limit", "methods_differ", "evidence_disagrees"},
        ),
        (
            decision([4, 5], limits=[90]),
            4,
            {"methods_differ"},
        ),  # a distant limit contradicts nothing
        (decision([], limits=[0.6 / 0.2]), 3, set()),  # 2.9999999999999996
        (decision([], limits=[0.4]), 0.4, set()),
        (decision([5], {0: 1, 5: 100}), None, {"overhaul_does_not_pay", "methods_differ"}),
        (
            decision([5], {0: 99.5, 5: 101, 9: 100}),
            5,
            {"overhaul_does_not_pay"},
        ),  # exactly 1% dearer
        (decision([1], {5: 100}), 5, {"far_from_evidence"}),
        (decision([7, 8]), 7, set()),
        (decision([7.51]), 8, set()),
        (decision([0.4]), 0.4, set()),
        (decision([3, 6]), 3, {"methods_differ"}),
        (decision([3, 6.2]), 3, {"evidence_disagrees", "methods_differ"}),
        (decision([12], limit_years=10), 10, set()),
        (decision([], {0: 5}), None, {"no_options"}),
        (decision([n / 2 for n in range(12, 25)]), 9, set()),
        (decision([1], fleet_size=3, overhaul_months=18), 1, {"overhaul_outlasts_interval"}),
    ],
)
def test_the_rule_in_python_and_on_the_sheet(inputs, years, found, tmp_path):
    results = xlram.run(inputs)
    assert (results["decision_recommended_years"], codes(results)) == (years, found)
    assert_sound(result_of(inputs, tmp_path))


def test_a_raised_limit_admits_options_in_the_workbook(tmp_path):
    inputs = decision([9], TABLE_11, limit_years=5, fleet_size=24, overhaul_months=6)
    live = [
        "decision_recommended_years",
        "decision_options",
        "decision_float_scheduled",
        "decision_float_random",
    ]
    assert_follows(
        result_of(inputs, tmp_path),
        inputs,
        {"decision_limit_years": 9, "decision_fleet_size": 900},
        live,
    )


def test_the_method_and_the_kind_can_be_edited_in_the_workbook(tmp_path):
    inputs = decision([10, 10]) | {
        "corrosion_allowance_mm": 0.6,
        "corrosion_measurements": [["site", "years", "loss_mm"], ["a", 2, 0.4], ["b", 4, 0.12]],
    }
    workbook = result_of(inputs, tmp_path)
    assert "Corrosion uses up the allowance for a at 3 years" in workbook.text("Summary")
    workbook.edit("decision_evidence", 2, row=0, column="years")
    workbook.edit("decision_evidence", "limit", row=0, column="kind")
    assert "Overhaul every 2 years. The limit from b0 is 2 years" in workbook.text("Summary")
    workbook.edit("decision_evidence", 10, row=0, column="years")
    workbook.edit("decision_evidence", "optimum", row=0, column="kind")
    live = ["decision_recommended_years", "decision_other_method_years", "decision_basis"]
    assert_follows(workbook, inputs, {"decision_method": "published"}, live)
    assert "past these limits: Corrosion: a (3.00 years)" in workbook.text("Checks")


def test_the_fleets_own_ages_are_held_against_the_limit(tmp_path):
    # From age 7, overhauls end years 1, 6 and 11 of 18. That of year 16 would leave under 3 years.
    inputs = uav("cost", cost_method=None, cost_start_age=7, cost_years=18, cost_min_years_left=3)
    inputs["decision_limit_years"] = 5.5
    workbook = result_of(inputs, tmp_path)
    assert_sound(workbook)
    assert "age is already 7 years, and the stated limit is 5.5" in workbook.text("Summary")
    assert "the last cycle runs for 7 years" in workbook.text("Summary")
    inputs["cost_start_age"] = 5
    assert codes(xlram.run(inputs)) & {"overdue", "due_now"} == {"due_now"}
    workbook.edit("cost_start_age", 5)
    assert "cannot wait for the end of the first year" in workbook.text("Checks")


def test_risk_counts_the_trials_that_advise_no_overhaul(tmp_path):
    # The tolerance admits the overhaul from 8% up: in a fifth of the trials.
    inputs = decision([], {0: 100, 5: 108}, cost_tolerance=0.01) | {
        "risk_inputs": [
            ["input", "low", "high", "distribution"],
            ["decision_cost_tolerance", "0", "0.1", "uniform"],
        ],
        "risk_trials": 200,
    }
    summary = result_of(inputs, tmp_path).text("Summary")
    share = re.search(r"In ([\d.]+)% of 200 trials, the advice is not to overhaul. Next", summary)
    assert float(share[1]) == pytest.approx(80, abs=8)


def test_the_float_for_24_shelters():
    # 24 x 6 / (12 x 8) = 1.5. Poisson(1.5) gives 93.4% at 3 and 98.1% at 4.
    results = xlram.run(decision([8], fleet_size=24, overhaul_months=6))
    assert (results["decision_float_scheduled"], results["decision_float_random"]) == (2, 4)


def test_a_whole_mean_gains_no_unit_from_rounding():
    # 100 x 6.6 / (12 x 1) is 55, and 55.00000000000001 in some orders of arithmetic.
    assert (
        xlram.run(decision([1], fleet_size=100, overhaul_months=6.6))["decision_float_scheduled"]
        == 55
    )


@given(st.integers(1, 10**6), st.floats(0.01, 60), st.floats(0.01, 0.999999))
def test_the_random_float_is_scipys_poisson_quantile(fleet, months, confidence):
    inputs = decision([5], fleet_size=fleet, overhaul_months=months, float_confidence=confidence)
    assert xlram.run(inputs)["decision_float_random"] == poisson.ppf(
        confidence, fleet * months / 60
    )


def test_refusals_name_the_input_to_change():
    assert set(problems(decision(limit_years=5))) == {"decision_evidence"}
    assert set(problems(decision([5], fleet_size=5))) == {"decision_overhaul_months"}
