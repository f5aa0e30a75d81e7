"""`xlram fill`. The study's answers are worked out in support.py."""

import openpyxl
import pytest

from tests.own_model.support import STEP_HEADER, STEPS, Case, Styled, block, down, parts
from tests.support.command import xlram

HOURS = ["reliability_interval_hours,Out!A1"]
COLUMNS = ["reliability_steps.pm,Out!A1:A12", "reliability_steps.hours,Out!B1:B12"]


def column(sheet, number, count):
    return [sheet.value(row, number) for row in range(1, count + 1)]


def test_the_value_is_divided_by_the_scale_and_keeps_the_format(tmp_path):
    cells = {"A1": Styled("old", "0.000"), "A2": ("=A1*2", 1), "A3": ("=In!A1", 1000)}
    case = Case(tmp_path, cells, ["reliability_interval_hours,Out!A1,1000"])
    before = case.model.read_bytes()
    case.filled()
    sheet = openpyxl.load_workbook(case.copy, data_only=True)["Out"]
    assert [cell.value for cell in sheet["A"]] == [0.4, None, 1000]
    assert sheet["A1"].number_format == "0.000"
    assert case.model.read_bytes() == before
    old, new = parts(case.model), parts(case.copy)
    assert [name for name in old if old[name] != new[name]] == ["xl/worksheets/sheet2.xml"]


@pytest.mark.parametrize(
    ("out", "lines"),
    [
        ({}, COLUMNS),
        ({}, ["reliability_steps.years,Out!A1:Z1,0.001", "reliability_steps[pm=2].hours,Out!A2"]),
        ({"A1": Styled(None, "[h]:mm")}, HOURS),
        ({"A1": Styled(None, "0%")}, ["reliability_steps[pm=1].adjusted_reliability,Out!A1"]),
        (block("A1", [STEP_HEADER]), ["reliability_steps,Out!A:E"]),
        (down("A1", STEP_HEADER), ["reliability_steps,Out!A1:M5"]),
        ({}, ["reliability_steps,Out!B2:G20"]),
        (down("B1", ["TBD"] * 12), COLUMNS[1:]),
    ],
)
def test_a_filled_copy_agrees_and_a_second_fill_changes_nothing(tmp_path, out, lines):
    case = Case(tmp_path, out, lines)
    assert case.differences()
    case.filled()
    case.model, case.copy = case.copy, tmp_path / "again.xlsx"
    assert case.differences() == []
    case.filled()
    assert parts(case.copy) == parts(case.model)


def test_a_null_is_written_as_words(tmp_path):
    assert Case(tmp_path, {"A1": 5}, HOURS, inputs={"A4": 1}).filled().value(1, 1) == "none"


def test_a_formula_is_overwritten_only_when_asked(tmp_path):
    case = Case(tmp_path, {"A1": ("=4*100", 400)}, HOURS)
    assert 'Out!A1), found "=4*100"' in case.refusal("fill")
    sheet = case.filled("--overwrite-formulas")
    assert (sheet.value(1, 1), sheet.formulas) == (400, {})


def test_a_column_of_formulas_is_one_problem(tmp_path):
    message = Case(tmp_path, down("B1", [("=1", 1)] * 12), COLUMNS[1:]).refusal("fill")
    assert "Problems found: 1" in message
    assert "More such cells: 11, up to B12." in message


def test_what_a_longer_table_left_behind_is_cleared(tmp_path):
    case = Case(tmp_path, down("B1", [7] * 15), ["reliability_steps.hours,Out!B1:B14"])
    assert column(case.filled(), 2, 15) == [*range(0, 1200, 100), None, None, 7]
    assert "cleared (2, from Out!B13)" in case.said


def test_a_blank_range_gets_the_table_with_its_header(tmp_path):
    sheet = Case(tmp_path, {}, ["reliability_steps,Out!A1:E13"]).filled()
    header, *rows = (list(cells.values()) for cells in sheet.rows.values())
    assert (header, rows) == (STEP_HEADER, [pytest.approx(row) for row in STEPS])


def test_a_whole_table_with_other_keys_is_written_afresh(tmp_path):
    old = block("A1", [STEP_HEADER, *[[n + 0.5, 1, 1, 1, 1] for n in range(14)]])
    sheet = Case(tmp_path, old, ["reliability_steps,Out!A1:E15"]).filled()
    assert column(sheet, 1, 15) == ["pm", *range(12), None, None]
    assert list(sheet.rows[4].values()) == pytest.approx(STEPS[2])


def test_keys_in_the_model_choose_the_rows(tmp_path):
    lines = ["reliability_steps.pm,Out!A1:A3", "reliability_steps.hours,Out!B1:B3"]
    case = Case(tmp_path, block("A1", [[4, 1], [("=A1+95", 99), 1], [2, 1]]), lines)
    sheet = case.filled()
    assert (column(sheet, 1, 3), column(sheet, 2, 3)) == ([4, 99, 2], [400, None, 200])
    assert "lacks some of the model's rows (1, from Out!A2)" in case.said
    assert "2 of xlram's 12 rows" in case.said


@pytest.mark.parametrize(
    ("out", "lines", "words"),
    [
        ({}, [], "No cell is bound"),
        ({}, ["reliability_steps.hours,Out!B1:B8"], "needs 12 rows, but the range has room for 8"),
        (block("A1", [STEP_HEADER]), ["reliability_steps,Out!A1:E9"], "room for 8"),
        ({}, [*HOURS, "reliability_pm_count,Out!A1"], "also bound to reliability_interval_hours"),
        ({}, ["reliability_pm_count,In!A2"], "also holds the input reliability_mtbf"),
        ({}, ["reliability_steps.pm,In!A1:A12"], "also holds the input annual_hours"),
        ({}, ["reliability_steps,Out!A1:E12"], "room for 11"),
        ({}, ["reliability_steps,Out!A1:D20"], "too small for a header and rows of 5 columns"),
        ({"B1": "가동 누계"}, ["reliability_steps.hours,Out!B:B"], "may be a heading"),
        ({"A1": "x"}, COLUMNS, "None of these keys"),
        ({"A1": Styled(None, "yyyy-mm-dd")}, HOURS, "as a date"),
        ({"A1": Styled(None, '0" days"')}, HOURS, "another quantity"),
    ],
)
def test_refusals_write_nothing(tmp_path, out, lines, words):
    assert words in Case(tmp_path, out, lines).refusal("fill")


def test_merged_cells(tmp_path):
    def merge(book):
        book.get_worksheet_by_name("Out").merge_range("A1:B2", "")

    case = Case(tmp_path, {}, ["reliability_steps.hours,Out!A1:A12"], then=merge)
    assert "merged cells A1:B2" in case.refusal("fill")
    case = Case(tmp_path, {}, ["reliability_interval_hours,Out!B2"], then=merge)
    assert case.filled().rows == {1: {1: 400}}


def test_the_copy_keeps_the_extension_and_replaces_no_input(tmp_path):
    case = Case(tmp_path, {}, HOURS)
    assert "never overwritten" in case.refusal("fill", "-o", case.model)
    case.model = case.model.rename(tmp_path / "model.xlsm")
    assert "ends in .xlsm" in case.refusal("fill")
    assert case.run("fill", "-o", tmp_path / "copy.XLSM").exit_code == 0
    assert xlram("fill", case.model).exit_code == 2


def test_a_copy_that_would_mislead_is_reported(tmp_path):
    case = Case(tmp_path, {}, HOURS, inputs={"A2": ("=Out!A1+500", 500)})
    assert case.filled("--set", "reliability_mtbpm=50").value(1, 1) == 200
    assert "input cells are as they were" in case.said
    assert "may change in the copy: reliability_mtbf" in case.said
