"""Trials computed as arrays, against the same trials run one at a time."""

import numpy as np
import pytest

import xlram
from tests.support.uav import uav
from xlram.study.problems import Refusal
from xlram.study.trials import Rerun
from xlram.words import Ref

RANGES = {
    Ref("annual_hours"): (300, 4000),
    Ref("reliability_recovery_ratio"): (0.997, 1.0002),
    Ref("reliability_target"): (0.5, 0.95),
    Ref("maintainability_shape"): (0.8, 4),
    Ref("maintainability_mtbf"): (50, 9000),
    Ref("maintainability_unplanned_cost"): (2e9, 4e10),
    Ref("cost_frequency_growth"): (0, 0.1),
    Ref("cost_discount_rate"): (-0.02, 0.1),
    Ref("cost_system_price"): (1e11, 4e11),
    Ref("cost_overhaul_hours"): (100, 9000),
    Ref("cost_levels", 2, "frequency"): (10, 200),
    Ref("cost_alternatives", 1, "material_ratio"): (0.01, 0.1),
    Ref("decision_cost_tolerance"): (0, 0.05),
    Ref("decision_overhaul_months"): (1, 12),
    Ref("decision_evidence", 0, "years"): (0.3, 25),
}
WANTED = [
    *map(
        Ref,
        [
            "reliability_interval_years",
            "maintainability_interval_years",
            "maintainability_cost_rate",
        ],
    ),
    *map(Ref, ["maintainability_saving", "cost_best_interval_years", "cost_best_npv"]),
    *map(
        Ref,
        ["decision_recommended_years", "decision_earliest_limit_years", "decision_float_random"],
    ),
    Ref("decision_float_scheduled"),
    Ref("cost_totals", 3, "saving"),
]
MORE = {
    "decision_fleet_size": 40,
    "decision_overhaul_months": 6,
    "decision_evidence": [
        ["basis", "years", "kind"],
        ["maker", 7, "optimum"],
        ["seal", 30, "limit"],
    ],
}
STANDARD = {"maintainability_method": None, "cost_method": None}


@pytest.mark.parametrize(
    ("analyses", "changes"),
    [
        ((), {}),
        ((), STANDARD | {"cost_overhaul_cost": None, "maintainability_step": None}),
        (("maintainability", "cost"), STANDARD | {"maintainability_step": 400}),
        (("reliability", "maintainability"), {"decision_limit_years": 6.5}),
        (
            ("reliability",),
            {"decision_costs": [["interval_years", "npv"], [0, 5], [4, 6], [9, 6.01]]},
        ),
        (("cost",), STANDARD | {"decision_limit_years": 9}),
    ],
)
def test_arrays_give_what_single_runs_give(analyses, changes):
    results = xlram.run(uav(*analyses, **MORE | changes))._results
    owner = results.study.glossary.owner
    ranges, wanted = (
        [ref for ref in refs if owner.get(ref.name) in (None, *results.study.analyses)]
        for refs in (RANGES, WANTED)
    )
    numbers = np.random.default_rng(7).uniform(
        *np.transpose([RANGES[r] for r in ranges]), (150, len(ranges))
    )
    if (ratio := Ref("reliability_recovery_ratio")) in ranges:
        numbers[:, ranges.index(ratio)] = np.minimum(numbers[:, ranges.index(ratio)], 1)
    rerun = Rerun(results, ranges, wanted)
    found, left = rerun.run_many(numbers)
    assert len(left) < 50
    for row in set(range(len(numbers))) - set(left):
        assert found[row] == pytest.approx(rerun.run(numbers[row].tolist()), rel=1e-9, nan_ok=True)


def test_a_trial_that_a_rule_refuses_is_left_for_a_single_run():
    results = xlram.run(uav("maintainability"))._results
    rerun = Rerun(results, [Ref("maintainability_planned_cost")], [Ref("maintainability_saving")])
    assert list(rerun.run_many(np.array([[3e9], [1.0]]))[1]) == [1]
    with pytest.raises(Refusal):
        rerun.run([1.0])


def test_a_figure_that_arrays_do_not_give_is_never_taken_from_the_study():
    results = xlram.run(uav("maintainability"))._results
    rerun = Rerun(results, [Ref("maintainability_shape")], [Ref("maintainability_span_low_hours")])
    assert list(rerun.run_many(np.array([[2.0], [3.0]]))[1]) == [0, 1]
