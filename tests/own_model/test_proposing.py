"""Maps proposed for made-up models in several layouts. The right lines are read off each by eye."""

import json
from pathlib import Path

import pytest

from tests.own_model.support import Styled, block, workbook
from tests.support.command import xlram
from tests.support.workbooks import ROOT
from xlram.intake.maps.map_file import read_map


def cells(corner, rows):
    return {at: value for at, value in block(corner, rows).items() if value is not None}


def proposed(folder, sheets, template="depot-interval", ending="csv"):
    """The lines that are not commented out, and all that was said."""
    model = sheets if isinstance(sheets, Path) else workbook(folder / "model.xlsx", sheets)
    done = xlram("map", model, "--template", template, "-o", folder / f"map.{ending}")
    assert done.exit_code == 0, done.output
    lines, problems = read_map(folder / f"map.{ending}")
    assert not problems
    return {
        x.name: x.reference if x.scale == 1 else (x.reference, x.scale) for x in lines
    }, done.stdout


KOREAN = {
    "입력 자료": cells(
        "B2",
        [
            ["구분", "기호", "단위", "값"],
            ["1. 신뢰도"],
            ["연간 운용시간", "AOR", "시간", 1200],
            ["평균고장간격", "MTBF", "시간", 40],
            ["예방정비 주기", None, "시간", 25],
            ["신뢰도 회복률", None, "%", 99.8],
            ["요구 신뢰도", None, "%", Styled(0.8, "0%")],
            ["2. 정비도"],
            ["형상모수", "β", None, 2.2],
            ["특성수명", "η", "시간", 5000],
            ["예방정비 비용", None, "억원", 3.5],
            ["고장정비비용(백만원)", None, None, 1500],
        ],
    )
}


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_korean_labels_with_symbols_and_scales(tmp_path, ending):
    lines, _ = proposed(tmp_path, KOREAN, ending=ending)
    at = "'입력 자료'!E{}".format
    assert lines == {
        "annual_hours": at(4),
        "reliability_mtbf": at(5),
        "reliability_mtbpm": at(6),
        "reliability_recovery_ratio": (at(7), 0.01),
        "reliability_target": at(8),
        "maintainability_shape": at(10),
        "maintainability_scale": at(11),
        "maintainability_planned_cost": (at(12), 1e8),
        "maintainability_unplanned_cost": (at(13), 1e6),
    }
    done = xlram("run", tmp_path / "model.xlsx", "--map", tmp_path / f"map.{ending}", "--json")
    assert json.loads(done.stdout)["values"]["reliability_pm_count"] == 112  # ln 0.8 / ln 0.998


def test_labels_above_their_values_in_dollars(tmp_path):
    rows = [
        [
            "Flight hours per year",
            "Beta",
            "Characteristic life",
            "Scheduled maintenance cost",
            "Corrective repair cost",
        ],
        ["h", None, "h", "USD thousand", "USD thousand"],
        [600, 1.9, 4000, 30, 210],
    ]
    lines, _ = proposed(tmp_path, {"Data": cells("A3", rows)})
    assert lines == {
        "study_currency": "USD",
        "annual_hours": "Data!A5",
        "maintainability_shape": "Data!B5",
        "maintainability_scale": "Data!C5",
        "maintainability_planned_cost": ("Data!D5", 1000),
        "maintainability_unplanned_cost": ("Data!E5", 1000),
    }


BASE = [["AOR", 1000], ["MTBPM", 25], ["Recovery ratio", 0.998], ["Target reliability", 0.8]]


@pytest.mark.parametrize(
    "rows",
    [
        [["Engine MTBF", 900]],
        [["MTBF (target)", 900]],
        [["MTBF", 40], ["MTBF", 55]],
        [["MTBF", 30, 40, 50]],
        [["MTBF", 40, "km"]],
        [["MTBF growth", 0.05]],
    ],
)
def test_a_doubtful_line_is_commented_out(tmp_path, rows):
    lines, said = proposed(tmp_path, {"In": cells("A1", [*BASE, [], *rows])})
    assert "reliability_mtbf" not in lines and "# reliability_mtbf" in said
    assert lines["reliability_target"] == "In!B4"


def test_each_mtbf_goes_to_the_analysis_of_its_heading(tmp_path):
    costs = [["Weibull shape", 2], ["Planned cost", 5], ["Unplanned cost", 50]]
    rows = [["Reliability"], ["MTBF", 20], *BASE, [], ["Maintainability"], ["MTBF", 80], *costs]
    lines, _ = proposed(tmp_path, {"In": cells("A1", rows)})
    assert (lines["reliability_mtbf"], lines["maintainability_mtbf"]) == ("In!B2", "In!B9")


def test_a_table_that_runs_across_and_ends_in_a_total(tmp_path):
    rows = [
        ["장비명", "토크렌치", "각도계", "합계"],
        ["단가(천원)", 900, 540, 1440],
        ["교정 주기(일)", 180, 360, 540],
        ["정비시간(일)", 20, 30, 50],
        ["자산 가격(억원)", 120, 120, 240],
    ]
    lines, _ = proposed(tmp_path, {"Lab": cells("A2", rows)}, "calibration")
    assert lines == {
        "calibration_equipment.equipment": "Lab!B2:C2",
        "calibration_equipment.price": ("Lab!B3:C3", 1000),
        "calibration_equipment.cycle_days": "Lab!B4:C4",
        "calibration_equipment.turnaround_days": "Lab!B5:C5",
        "calibration_equipment.asset_price": ("Lab!B6:C6", 1e8),
    }


def test_a_table_that_lacks_a_column_is_commented_out_and_the_column_listed(tmp_path):
    rows = [["Instrument", "Unit price", "Calibration cycle", "Turnaround"], ["Gauge", 5, 90, 9]]
    lines, said = proposed(tmp_path, {"Lab": cells("A1", rows)}, "calibration")
    assert not lines and "calibration_equipment.asset_price  Required, and not found" in said


def test_every_line_for_the_example_is_in_its_own_map(tmp_path):
    folder = ROOT / "examples" / "own-model"
    lines, said = proposed(tmp_path, folder / "model.xlsx")
    right = {
        x.name: x.reference if x.scale == 1 else (x.reference, x.scale)
        for x in read_map(folder / "map.csv")[0]
    }
    assert len(lines) >= 19 and lines.items() <= right.items()
    assert "# cost_alternatives" in said


def test_a_confirmed_map_is_kept_when_one_is_proposed_again(tmp_path):
    proposed(tmp_path, KOREAN)
    (tmp_path / "map.csv").write_text("name,reference\n")
    proposed(tmp_path, KOREAN)
    assert (tmp_path / "map.kept.csv").read_text() == "name,reference\n"


def test_the_baseline_is_chosen_among_cases_and_an_old_sheet_is_passed_over(tmp_path):
    rows = [
        ["Parameter", "Low", "Baseline", "High", "Unit"],
        ["Annual flying hours", 200, 300, 520],
        ["MTBF", 38, 42, 50],
        ["MTBPM", 90, 100, 110],
        ["Recovery ratio", 99, 99.5, 99.9, "%"],
    ]
    old = [["MTBF", 120], ["Target reliability", 0.9]]
    lines, _ = proposed(tmp_path, {"In": cells("A1", rows), "Old (2019)": cells("A1", old)})
    assert lines == {
        "annual_hours": "In!C2",
        "reliability_mtbf": "In!C3",
        "reliability_mtbpm": "In!C4",
        "reliability_recovery_ratio": ("In!C5", 0.01),
    }


def test_a_ledger_goes_on_past_a_section_title(tmp_path):
    rows = [
        ["연도", "항목", "금액"],
        [2021, "연료", 120],
        [],
        ["□ 2022년"],
        [2022, "연료", 150],
        [2023, "부품", 410],
        [],
        ["이자율", 0.05],
    ]
    lines, _ = proposed(tmp_path, {"In": cells("A1", rows)}, "economic-life")
    assert lines["ledger_entries.cost"] == "In!C2:C6"


def test_records_are_bound_with_the_heading_that_says_what_one_means(tmp_path):
    rows = [["hours", "censored"], [410, 0], [950, 0], [1320, 0], [1800, 1]]
    lines, _ = proposed(tmp_path, {"In": cells("A1", rows)}, "life-data")
    assert lines == {"life_data_records": "In!A1:B5"}


def test_a_heading_that_begins_with_a_digit_does_not_split_its_table(tmp_path):
    rows = [
        ["정비계단", "빈도", "1회 정비인시", "임률"],
        ["부대", 120, 2, 35],
        ["야전", 30, 12, 42],
    ]
    lines, _ = proposed(tmp_path, {**KOREAN, "계단": cells("A1", rows)})
    assert "reliability_mtbpm" in lines
    assert "reliability_tasks.task" not in lines
