"""The shipped example, whose model states the cost equations afresh, and cost tables in general."""

import csv
import json
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.own_model.support import Case, block, parts
from tests.support.command import xlram
from tests.support.workbooks import ROOT, Workbook, formula_engine, rewritten
from tools.own_model import build
from xlram.excel.read import open_book

EXAMPLE = ROOT / "examples" / "own-model"
MODEL, MAP = EXAMPLE / "model.xlsx", EXAMPLE / "map.csv"
GUIDE = (ROOT / "docs" / "compare-and-fill.md").read_text(encoding="utf-8")


def test_the_files_are_those_that_the_builder_makes(tmp_path):
    formula_engine()
    build(tmp_path)
    assert parts(tmp_path / MODEL.name) == parts(MODEL)
    for name in ("map.csv", "fill-map.csv"):
        assert (tmp_path / name).read_text() == (EXAMPLE / name).read_text()
    assert open_book(MODEL).names == Workbook(MODEL).wrong_stored_values() == []


def test_compare_finds_the_slip_and_nothing_else():
    found = json.loads(xlram("compare", MODEL, "--map", MAP, "--json").stdout)
    (slip,) = [each for each in found["outputs"] if not each["agrees"]]
    assert (slip["name"], slip["model"] * 1.045) == (
        "cost_totals.npv",
        pytest.approx(slip["xlram"]),
    )
    assert (
        re.search(r"```text\n(.*?)```", GUIDE, re.S)[1]
        in xlram("compare", MODEL, "--map", MAP).stdout
    )


def test_the_remedy_in_the_guide_mends_it(tmp_path):
    formula_engine()
    mended = tmp_path / "mended.xlsx"
    mended.write_bytes(MODEL.read_bytes())
    remedy = re.search(r"`=('Cash flow'.*?)`", GUIDE)[1]
    for row in ("15", "25", "35"):
        formula = f"<f>{remedy.replace('15', row)}</f>"
        sheet = "xl/worksheets/sheet1.xml"
        mended.write_bytes(rewritten(mended, sheet, "<f>NPV[^<]*</f><v>[^<]*</v>", formula))
    assert xlram("compare", mended, "--map", MAP).exit_code == 0


def test_fill_puts_the_npv_beside_the_models_own(tmp_path):
    xlram("fill", MODEL, "--map", EXAMPLE / "fill-map.csv", "-o", tmp_path / "copy.xlsx")
    sheet = open_book(tmp_path / "copy.xlsx").sheet("Cross-check")
    for row in (5, 6, 7):
        assert sheet.value(row, 3) == pytest.approx(sheet.value(row, 2) * 1.045)
    assert sheet.pending == {(5, 4), (6, 4), (7, 4)}


# Two years with no growth: 6 million of labor a year, and an overhaul of 1 million after the first.
ZEROS = (
    "system_price operator_cost fuel_cost operating_growth frequency_growth labor_growth "
    "material_growth discount_rate overhead_rate sustaining_rate indirect_support_rate"
)
COST_LINES = [
    *(f"cost_{name},In!C1" for name in ZEROS.split()),
    "cost_years,In!C2",
    "cost_overhaul_cost,In!C3,1e6",
    "cost_levels,In!E1:I4,1e6",
    "cost_alternatives.interval_years,In!C3",
]
LEVELS = [
    ["level", "frequency", "repair_hours", "labor_rate", "material_ratio"],
    ["unit", 1, 2, 1, 0],
    ["depot", 1, 2, 2, 0],
    ["Total", 2, 4, 3, 0],
]


def cost_case(folder, out, lines):
    inputs = {"C1": 0, "C2": 2, "C3": 1} | block("E1", LEVELS)
    return Case(folder, out, lines, inputs, COST_LINES)


@pytest.mark.parametrize(("heading", "scale"), [("npv", "1e6"), ("NPV (million KRW)", "")])
def test_a_whole_table_in_millions(tmp_path, heading, scale):
    rows = [["interval_years", "overhauls", heading], [1, 1, 13], ["No overhaul", 0, 12]]
    lines = [f"cost_totals,Out!A1:C3,{scale}"]
    assert cost_case(tmp_path, block("A1", rows), lines).differences() == []
    case = cost_case(tmp_path, block("A1", rows[:2]), lines)
    assert [each["message"] for each in case.differences()] == ["The model has no such row."]
    assert case.filled().rows[3] == {1: 0, 2: 0, 3: 12}


def test_two_keys_need_no_quotation_marks(tmp_path):
    lines = ["cost_breakdown[interval_years=0,element=Depot].total,Out!A1,1e6"]
    assert cost_case(tmp_path, {"A1": 8}, lines).differences() == []


def test_columns_with_no_key_follow_our_order(tmp_path):
    lines = ["cost_totals.npv,Out!A1:A3,1e6"]
    assert cost_case(tmp_path, {"A1": 12}, lines).differences()
    case = cost_case(tmp_path, {"A1": 12, "A2": 13, "A3": 14}, lines)
    assert [each["first_departure"]["cell"] for each in case.differences()] == ["A3"]
    assert case.filled().rows == {1: {1: 12}, 2: {1: 13}}
    assert "from cost_totals[interval_years=0].npv" in case.said


NAMES = """cost_best_npv cost_totals cost_totals.npv cost_totals.interval_years cost_levels
    cost_flows[interval_years=4] cost_flows[year=2030].npv cost_totals[interval_years=4].npv
    cost_levels.planned_hours cost_levels[level=Depot].frequency cost_alternatives study_title
    cost_alternatives.material_ratio decision_basis.basis decision_options.near_cheapest
    decision_evidence[basis=a].years cost_breakdown.element cost_method cost_levels.note"""
REFERENCES = """Summary!A1 Summary!A4:C7 Summary!A:A Summary!4:7 Summary!C5 Summary!H1:H40 5 {1,2}
    Summary!XFD1048576 Summary!A1048575:A1048576 Assumptions!A20:E22 Assumptions!C21:C22 "x"
    Assumptions!B11 Cross-check!C5:C7 Cross-check!A:D Cross-check!F1"""
LINES = st.tuples(
    st.sampled_from(NAMES.split()),
    st.sampled_from(REFERENCES.split()),
    st.sampled_from(["", "", "", "1e6", "-1e308", "1e-320"]),
)


@settings(max_examples=40)
@given(st.lists(LINES, min_size=1, max_size=2), st.booleans())
def test_any_map_gives_an_answer_or_a_refusal(tmp_path_factory, lines, fill):
    folder = tmp_path_factory.mktemp("map")
    with (folder / "map.csv").open("w", encoding="utf-8", newline="") as file:
        file.write(MAP.read_text().partition("cost_flows")[0])
        csv.writer(file).writerows([*lines, ("decision_recommended_years", "Summary!K1", "")])
    command = ["fill", "--overwrite-formulas"] if fill else ["compare", "--json"]
    result = xlram(*command, MODEL, "--map", folder / "map.csv", "-o", folder / "out.xlsx")
    assert (folder / "out.xlsx").exists() == (result.exit_code != 2)
