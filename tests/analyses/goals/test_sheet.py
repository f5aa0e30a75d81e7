import zipfile

import pytest
from pytest import approx

import xlram
from tests.analyses.goals.support import (
    DELAY_HEADER,
    DERIVED,
    PEACE,
    SCENARIO_HEADER,
    TANK,
    USAGE_HEADER,
    WAR,
    with_cell,
)
from tests.support.workbooks import Workbook, assert_follows, assert_sound, result_of
from xlram.analyses import GLOSSARY
from xlram.analyses.goals import ANALYSIS
from xlram.saving import template_workbook
from xlram.templates import TEMPLATES

OUTPUTS = [each.name for each in ANALYSIS.outputs]


def sample_result(folder, language):
    sample = folder / "sample.xlsx"
    sample.write_bytes(template_workbook(TEMPLATES["ram-goals"], GLOSSARY, True, language))
    return result_of(sample, folder)


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    return result_of(DERIVED, tmp_path_factory.mktemp("goals")).path


@pytest.fixture
def workbook(saved):
    return Workbook(saved)


def test_the_sample_reads_like_table_14(tmp_path):
    workbook = sample_result(tmp_path, "en")
    assert_sound(workbook)
    rows = [[workbook.computed(cell) for cell in row] for row in workbook.book["RAM goals"]]
    rows = {row[1]: row[2:6] for row in rows}
    assert rows["RAM measure"] == ["peace", "war", "exercise (made up)", "Requirement"]
    for label, peace, war, requirement in [
        ("Achieved availability (Aa)", 0.942, 0.964, 0.942),
        ("Mean between failures (engine hours)", 10.8, 16.7, 16.7),
        ("Mean between failures (km)", 50.4, 184.8, 185),
        ("Mission mean between failures (km)", "-", 429, 429),
    ]:
        shown = rows[label]
        assert shown[0] == (peace if peace == "-" else approx(peace, rel=4e-3))
        assert [shown[1], shown[3]] == approx([war, requirement], rel=4e-3)
    summary = workbook.text("Summary")
    assert summary.count("Warning: The required McTBF of 16.7 hours is below") == 2
    with zipfile.ZipFile(workbook.path) as package:
        drawings = "".join(package.read(n).decode() for n in package.namelist() if "drawing" in n)
    for title in (
        "at least 28 units are up with 95.0% probability",
        "The fleet is in C-1 with 59.5% probability",
        "At the Ao used, the fleet is C-1 or better",
        "In war, 90.0% of missions of 45.2 km must end without a failure",
        "In peace, a unit must average 10.8 engine hours between failures",
        "In war, 79.3% of missions find the unit up",
        "In peace, mission success is at most the Ao of 88.1%",
    ):
        assert title in drawings


def test_the_korean_sample(tmp_path):
    workbook = sample_result(tmp_path, "ko")
    assert_sound(workbook)
    assert [row["scenario"] for row in workbook["goals_values"]][:2] == ["평시", "전시"]


@pytest.mark.parametrize(
    "changes",
    [
        {"goals_fleet_size": 100_000, "goals_confidence": 0.999},
        {"goals_fleet_size": 1, "goals_confidence": 0.9, "goals_method": "published"},
        {"goals_fleet_size": 100, "goals_ready_fraction": 0.55},
        {"goals_ao": 0.96, "goals_mission_reliability": 0.8},
        {"goals_mttr": 4, "goals_maintenance_scenario": "WAR", "goals_mission_scenario": "peace"},
    ],
)
def test_edited_scalars_flow_through(workbook, changes):
    assert_follows(workbook, DERIVED, changes, OUTPUTS)
    assert workbook["xlram_failed"] is False


def test_edited_tables_flow_through(workbook):
    study = DERIVED | {
        "goals_categories": [
            ["category", "min_fraction"],
            *zip(["C-1", "C-2", "C-3", "C-4"], [0.9, 0.7, 0.6, 0], strict=True),
        ]
    }
    for table, row, column, value in [
        ("goals_delays", 0, "probability", 0.5),
        ("goals_delays", 4, "probability", 0.5),
        ("goals_delays", 3, "hours", 30),
        ("goals_activities", 1, "operating_hours", 80),
        ("goals_scenarios", 0, "missions", 12),
        ("goals_scenarios", 1, "missions", None),
        ("goals_usage", 0, "amount", 0),
        ("goals_categories", 2, "min_fraction", 0.95),
    ]:
        workbook.edit(table, value, row, column)
        study = with_cell(study, table, row, column, value)
    assert_follows(workbook, study, {}, OUTPUTS)
    assert workbook["xlram_failed"] is False


def test_whole_counts_on_the_sheet(workbook):
    """In floating point, 100 x 0.55 is above 55 and 100 x 0.29 below 29."""
    workbook.edit("goals_fleet_size", 100)
    for share, count in ((0.55, 55), (0.29, 29)):
        workbook.edit("goals_ready_fraction", share)
        workbook.edit("goals_categories", share, 2, "min_fraction")
        category = workbook["goals_readiness"][2]
        assert workbook["goals_required_up"] == count
        assert (category["min_up"], category["other_min_up"]) == (count, count)


def test_an_edit_that_cannot_be_met_says_so(workbook):
    assert "cannot be met" not in workbook.text("Summary")
    workbook.edit("goals_ao", 0.96)
    assert workbook["goals_values"][0]["mctbf"] == "cannot be met"
    assert "keeps Ao below 94.79%" in workbook.text("Summary")


@pytest.mark.parametrize(
    ("edit", "stale"),
    [
        (("goals_delays", 0.2, 0, "probability"), False),
        (("goals_activities", "truce", 0, "scenario"), True),
        (("goals_mission_scenario", "truce"), False),
        (("goals_scenarios", None, 1, "aldt_hours"), False),
        (("goals_delays", "report", 4, "after"), True),
        (("goals_delays", "depot", 4, "echelon"), True),
        (("goals_usage", "miles", 2, "metric"), True),
        (("goals_scenarios", "truce", 1, "scenario"), True),
    ],
)
def test_an_edit_that_cannot_flow_is_flagged(workbook, edit, stale):
    workbook.edit(*edit)
    assert workbook["xlram_failed"] is True
    assert workbook["xlram_stale"] is stale


ODD_NAMES = ["=1+1", "a*", "ab", '<"~?>']
STUDIES = {
    "bare": {name: value for name, value in TANK.items() if name != "goals_usage"},
    "infeasible": DERIVED | {"goals_ao": 1},
    "largest": TANK | {"goals_fleet_size": 100_000, "goals_ready_fraction": 1},
    "ao rounds to 0": TANK
    | {"goals_fleet_size": 100_000, "goals_ready_fraction": 1e-5, "goals_method": "published"},
    "one category": TANK | {"goals_categories": [["category", "min_fraction"], ["any", 0]]},
    "odd names": TANK
    | {
        "goals_scenarios": [SCENARIO_HEADER, *([n, *WAR[1:4], None, 2] for n in ODD_NAMES)],
        "goals_usage": [USAGE_HEADER, *([n, n, i] for i, n in enumerate(ODD_NAMES))],
        "goals_delays": [
            DELAY_HEADER,
            *([n, n, None, 1, i, None] for i, n in enumerate(ODD_NAMES)),
        ],
    },
    "many": TANK
    | {
        "goals_scenarios": [SCENARIO_HEADER, *([f"s{n}", *PEACE[1:]] for n in range(9)), WAR],
        "goals_usage": [USAGE_HEADER, *(["war", f"m{n}", 3**n] for n in range(10))],
    },
}


@pytest.mark.parametrize("study", STUDIES.values(), ids=STUDIES)
def test_unusual_studies_give_sound_workbooks_that_run_again(study, tmp_path):
    workbook = result_of(study, tmp_path)
    assert_sound(workbook)
    assert xlram.run(workbook.path)["goals_values"].equals(xlram.run(study)["goals_values"])


def test_a_larger_fleet_shows_every_warning_that_it_brings(tmp_path):
    workbook, study = sample_result(tmp_path, "en"), xlram.load(tmp_path / "sample.xlsx")
    before = {(each.code, each.message[:30]) for each in xlram.run(study).findings}
    study["goals_fleet_size"] = 36
    brought = [
        each
        for each in xlram.run(study).findings
        if each.level == "warning" and (each.code, each.message[:30]) not in before
    ]
    workbook.edit("goals_fleet_size", 36)
    shown = workbook.text("Summary") + workbook.text("Checks")
    assert len(brought) >= 3 and [each for each in brought if each.message not in shown] == []
