"""A link may name one cell of a table, and an interval may be linked to "no overhaul"."""

import pytest

import xlram
from tests.support.uav import problems
from tests.support.workbooks import assert_sound, result_of

LINK = 'demonstration_results[test=a "b"].mtbf'
STUDY = {
    "demonstration_tests": [
        ["test", "hours", "failures", "required_mtbf"],
        ["other", 50, 1, 10],
        ['A "b"', 900, 3, 100],
    ],
    "blocks_target_mtbf": LINK,
    "blocks_items": [["item", "mtbf", "mttr"], ["pump", LINK, 2], ["valve", 600, 1]],
}


def test_the_cell_is_linked_live_and_the_link_survives_a_second_run(tmp_path):
    assert xlram.run(STUDY)["blocks_mtbf"] == pytest.approx(1 / (3 / 900 + 1 / 600))
    workbook = result_of(STUDY, tmp_path)
    assert_sound(workbook)
    again = xlram.load(workbook.path)
    assert again["blocks_target_mtbf"] == again["blocks_items"].mtbf[0] == LINK
    workbook.edit("demonstration_tests", 1800, 1, "hours")
    assert (workbook["blocks_mtbf"], workbook["xlram_failed"]) == (pytest.approx(300), False)
    workbook.edit("demonstration_tests", "renamed", 1, "test")
    assert workbook["xlram_failed"] is True


def test_a_link_that_matches_no_row_is_refused():
    refused = problems(STUDY | {"blocks_target_mtbf": "demonstration_results[test=c].mtbf"})
    assert "matches 0 rows" in refused["blocks_target_mtbf"].message


def test_a_decision_for_no_overhaul_sends_nothing_to_the_depot(tmp_path):
    study = {
        "decision_costs": [["interval_years", "npv"], [0, 70], [2, 100]],
        "fleet_plan_interval_years": "decision_recommended_years",
        "fleet_plan_deliveries": [["year", "systems"], [2030, 12]],
        "fleet_plan_first_year": 2030,
        "fleet_plan_years": 4,
        "fleet_plan_overhaul_months": 3,
    }
    assert xlram.run(study)["fleet_plan_overhauls"] == 0
    workbook = result_of(study, tmp_path)
    assert_sound(workbook)
    workbook.edit("decision_costs", 60, 1, "npv")
    assert workbook["fleet_plan_overhauls"] == 12
