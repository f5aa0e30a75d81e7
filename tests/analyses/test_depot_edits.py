"""Edits to the results of the depot analyses. Expected values are worked out by hand."""

import subprocess
import sys

import pytest

import xlram
from tests.support.uav import codes, uav
from tests.support.workbooks import ROOT, assert_follows, assert_sound, result_of

C3 = {"corrosion_allowance_mm": 0.6, "corrosion_categories": [["category"], ["C3"]]}
SHELTER = {
    "economic_life_investment": 1000,
    "economic_life_interest_rate": 0,
    "economic_life_sources": [["source", "annual_cost", "growth"], ["OPUS", 100, 0.2]],
}
COSTS = {"decision_costs": [["interval_years", "npv"], [0, 100], [5, 150]]}


def test_a_changed_category_takes_its_label_along(tmp_path):
    workbook = result_of(C3, tmp_path)
    workbook.edit("corrosion_categories", "C5", row=0, column="category")
    assert workbook["decision_basis"][0]["basis"] == "corrosion: C5"
    assert workbook["decision_recommended_years"] == 3  # 600 µm at 200 a year
    assert "Corrosion life: C5" in workbook.text("Summary")
    assert "C3" not in workbook.text("Summary") + workbook.text("Decision")


def test_a_renamed_source_leaves_its_old_name_nowhere(tmp_path):
    workbook = result_of(SHELTER, tmp_path)
    workbook.edit("economic_life_sources", "PBL", row=0, column="source")
    assert workbook["decision_basis"][0]["basis"] == "economic_life: PBL"
    assert "PBL: the annual cost is lowest" in workbook.text("Economic life")  # a chart's title
    assert not any("OPUS" in workbook.text(s) for s in ("Summary", "Economic life", "Decision"))
    assert workbook["xlram_failed"] is False


@pytest.mark.parametrize(
    "inputs, edit",
    [
        (uav("reliability"), ("reliability_mtbpm", None)),
        (uav("maintainability"), ("maintainability_mtbf", 1e7)),  # a scale of 0.1, in steps of 5
        (uav("maintainability"), ("maintainability_scale", 9000)),
        (uav("maintainability"), ("maintainability_planned_cost", 1)),
        (COSTS, ("decision_fleet_size", 24)),
        (C3, ("corrosion_yield_strength_mpa", 275)),
        (C3, ("corrosion_metal", "aluminum")),
        (
            C3 | {"corrosion_power_curves": [["case", "a", "b"], ["coast", 0.1, 1]]},
            ("corrosion_power_curves", "c3", 0, "case"),
        ),
        (
            SHELTER | {"economic_life_costs": [["source", "year", "cost"], ["PBL", 1, 5]]},
            ("economic_life_sources", "pbl", 0, "source"),
        ),
    ],
)
def test_an_edit_that_a_run_would_refuse_fails_a_check(inputs, edit, tmp_path):
    workbook = result_of(inputs, tmp_path)
    assert workbook["xlram_failed"] is False
    workbook.edit(*edit)
    assert workbook["xlram_failed"] is True


@pytest.mark.parametrize("method", ["standard", "published"])
def test_a_life_of_0_is_a_limit_in_the_model_as_on_the_sheet(method, tmp_path):
    # (0.6 / 1000)^(1 / 0.001) is under the least number there is.
    inputs = COSTS | {
        "corrosion_allowance_mm": 0.6,
        "corrosion_power_curves": [["case", "a", "b"], ["acid", 1000, 0.001]],
        "decision_fleet_size": 24,
        "decision_overhaul_months": 6,
        "decision_method": method,
    }
    results = xlram.run(inputs)
    assert results["decision_earliest_limit_years"] == results["decision_earliest_years"] == 0
    assert results["decision_recommended_years"] == (5 if method == "published" else 0)
    assert_sound(result_of(inputs, tmp_path))


def test_a_passed_limit_is_the_first_finding_on_the_summary(tmp_path):
    summary = result_of(uav(), tmp_path).text("Summary")
    assert summary.index("Warning:") == summary.index("Warning: The recommended 6 years is past")


def test_an_edit_that_passes_one_more_limit_names_it(tmp_path):
    workbook = result_of(xlram.load(ROOT / "samples" / "economic-life.xlsx"), tmp_path)
    workbook.edit("economic_life_interest_rate", 0.12)  # the vote moves from 8 years to 10
    assert "Corrosion: Mild C (8.00 years)" in workbook.text("Summary")


def test_costs_from_elsewhere_say_when_only_a_distant_limit_forces_an_overhaul(tmp_path):
    inputs = COSTS | {"decision_limit_years": 60}
    assert "retirement_unknown" in codes(xlram.run(inputs))
    assert "retirement_unknown" not in codes(xlram.run(COSTS))
    workbook = result_of(COSTS, tmp_path)
    assert_follows(workbook, COSTS, {"decision_limit_years": 60}, ["decision_recommended_years"])
    assert "Only the limit of 60 years calls for an overhaul" in workbook.text("Summary")


def test_the_edge_of_the_list_is_no_warning_where_no_overhaul_is_cheapest():
    # With no wear, overhauls only add cost: four of them at 5 years, and two at 10.
    listed = [["interval_years"], [5], [10]]
    inputs = uav("cost", cost_method=None, cost_frequency_growth=0, cost_alternatives=listed)
    results = xlram.run(inputs)
    assert results["cost_best_interval_years"] == 0
    assert [each.level for each in results.findings if each.code == "at_edge"] == ["info"]


def test_a_study_by_the_standard_methods_does_not_warn_of_the_papers():
    results = xlram.run(uav(cost_method=None, maintainability_method=None))
    assert {each.level for each in results.findings if each.code == "methods_differ"} == {"info"}


def test_a_study_in_km_gives_its_intervals_in_km(tmp_path):
    inputs = uav("reliability", "maintainability", study_usage_unit="km")
    summary = result_of(inputs, tmp_path).text("Summary")
    assert "(6,350 km," in summary
    assert "(6,170 km)" in summary


def test_a_run_of_the_sample_imports_nothing_slow(tmp_path):
    sample, result = ROOT / "samples" / "depot-interval.xlsx", tmp_path / "out.xlsx"
    command = [sys.executable, "-X", "importtime", "-m", "xlram", "run", sample, "-o", result]
    log = subprocess.run(command, capture_output=True, check=True).stderr.decode()
    imported = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    assert "numpy" in imported
    assert not imported & {"scipy.stats", "scipy.optimize", "pandas"}
