"""`xlram compare`. The study's answers are worked out in support.py."""

import json
import sys

import pytest

from tests.own_model.support import STEP_HEADER, STEPS, Case, Styled, block, down
from tests.support.command import xlram
from tests.support.repair import repair_causes
from tests.support.workbooks import Workbook, formula_engine, rewritten
from xlram.templates import TEMPLATES

HOURS = ["reliability_interval_hours,Out!A1"]
COLUMNS = ["reliability_steps.pm,Out!A1:A20", "reliability_steps.hours,Out!B1:B20"]


@pytest.mark.parametrize(
    "cell",
    [400, 400.0001, ("=4*100", 400), "400 hours", Styled(400, "yyyy-mm-dd"), Styled(50 / 3, "[h]")],
)
def test_a_cell_that_agrees(tmp_path, cell):
    assert Case(tmp_path, {"A1": cell}, HOURS).differences() == []


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        (None, "blank"),
        (('=""', " "), "blank"),
        ("soon", "not a number"),
        (True, "not a number"),
        (("=1/0", "#DIV/0!"), "error"),
        (0.4, "check the scale"),
    ],
)
def test_a_cell_that_differs_says_why(tmp_path, cell, words):
    (found,) = Case(tmp_path, {"A1": cell}, HOURS).differences()
    assert words in found["message"]


def test_the_difference_is_the_model_less_ours_after_the_scale(tmp_path):
    case = Case(tmp_path, {"A1": 0.404}, ["reliability_interval_hours,Out!A1,1000"])
    (found,) = case.differences()
    assert (found["model"], found["xlram"], found["difference"]) == (404, 400, 4)
    assert (found["sheet"], found["cell"], found["relative"]) == ("Out", "A1", 0.01)
    assert case.differences("--tolerance", "0.009")
    assert not case.differences("--tolerance", "1.1%")
    assert "model 404, xlram 400, difference 4 (+1%)" in case.run("compare").stdout


@pytest.mark.parametrize("tolerance", ["-1", "nan", "5", "", "tight"])
def test_a_bad_tolerance_is_refused(tmp_path, tolerance):
    assert "--tolerance" in Case(tmp_path, {}, HOURS).refusal("compare", "--tolerance", tolerance)


@pytest.mark.parametrize(
    ("cell", "agrees"),
    [
        (None, True),
        ("never", True),
        (("=NA()", "#N/A"), True),
        (0, False),
        (("=1/0", "#DIV/0!"), False),
    ],
)
def test_a_null_output(tmp_path, cell, agrees):
    case = Case(tmp_path, {"A1": cell}, HOURS, inputs={"A4": 1})
    assert (case.differences() == []) is agrees


def test_a_formula_with_no_stored_value_is_computed_or_refused(tmp_path, monkeypatch):
    formula_engine()
    case = Case(tmp_path, {"A1": ("=In!A3*4", 7)}, HOURS)
    case.model.write_bytes(rewritten(case.model, "xl/worksheets/sheet2.xml", "<v>7</v>", ""))
    assert case.differences() == []
    monkeypatch.setitem(sys.modules, "cellrune", None)
    assert "Out!A1" in case.refusal("compare")


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ([], "No cell is bound"),
        (["reliability_mtbpm_used,In!A3"], "also holds the input reliability_mtbpm"),
        (["reliability_steps.hours,In!A1:A9"], "also holds the input annual_hours"),
        (["reliability_pm_count,Out!A1:A2"], "several cells"),
        (["reliability_steps[pm=99].hours,Out!A1"], "0 rows match pm=99"),
        (["reliability_steps,In!A1:E9"], "bind each of them as reliability_steps.COLUMN"),
        ([COLUMNS[0], "reliability_steps.hours,Out!B1:B9"], "one length"),
        (["cost_best_npv,Out!A1"], "has no inputs"),
    ],
)
def test_what_cannot_be_compared_is_refused(tmp_path, lines, words):
    assert words in Case(tmp_path, {}, lines).refusal("compare")


def test_rows_are_matched_by_key_in_any_order(tmp_path):
    rows = [[4, 400], [1, 100], [None, None], [3, 333], [2, 222]]
    (found,) = Case(tmp_path, block("A1", rows), COLUMNS).differences()
    assert (found["name"], found["rows"], found["rows_differing"]) == (
        "reliability_steps.hours",
        4,
        2,
    )
    assert (found["model"], found["xlram"]) == (333, 300)
    assert found["first_departure"] == {
        "row": 4,
        "column": "hours",
        "name": "reliability_steps[pm=3].hours",
        "sheet": "Out",
        "cell": "B4",
    }


@pytest.mark.parametrize("rows", [[[1, 100], [1.5, 150]], [[1, 100], [1, 100]], [[50, 1], [51, 2]]])
def test_a_row_that_we_lack_is_a_difference(tmp_path, rows):
    (found,) = Case(tmp_path, block("A1", rows), COLUMNS).differences()
    assert found["message"] == "xlram has no such row."


@pytest.mark.parametrize("lines", [COLUMNS, COLUMNS[1:], ["reliability_steps.hours,Out!B:B"]])
@pytest.mark.parametrize("count", [3, 15])
def test_a_step_table_may_stop_anywhere(tmp_path, lines, count):
    case = Case(tmp_path, block("A1", [[n, 100 * n] for n in range(count)]), lines)
    found = case.json("compare")
    assert found["outputs"][-1]["rows"] == min(count, len(STEPS))
    assert [each["code"] for each in found["findings"]] == ["rows_not_compared"] * (
        count > len(STEPS)
    )


@pytest.mark.parametrize("lines", [COLUMNS, COLUMNS[1:]])
def test_an_empty_range_does_not_agree(tmp_path, lines):
    assert Case(tmp_path, {}, lines).differences()


def test_a_gap_in_a_column_is_a_difference(tmp_path):
    (found,) = Case(tmp_path, down("B1", [0, None, 200]), COLUMNS[1:]).differences()
    assert found["first_departure"]["cell"] == "B2"


@pytest.mark.parametrize("turn", [False, True])
def test_a_whole_table_down_or_across(tmp_path, turn):
    rows = [list(row) for row in (STEP_HEADER, *STEPS[:6])]
    rows[4][4] = 9
    rows = zip(*rows, strict=True) if turn else rows
    (found,) = Case(tmp_path, block("A1", rows), ["reliability_steps,Out!A1:J10"]).differences()
    assert (found["first_departure"]["cell"], found["rows"], found["xlram"]) == ("E5", 6, 0.3)


def test_one_cell_of_a_table(tmp_path):
    lines = ["reliability_steps[pm=2].adjusted_reliability,Out!A1,0.01"]
    assert Case(tmp_path, {"A1": 25}, lines).differences() == []
    assert Case(tmp_path, {"A1": 50}, lines).differences()


def test_the_report_is_sound_and_keeps_text_as_text(tmp_path):
    cells = block("A1", [[1, 101], [2, "'=1+1"], [2.5, 1], [3, None]]) | {"D1": 404}
    case = Case(tmp_path, cells, [*COLUMNS, "reliability_interval_hours,Out!D1"])
    assert case.run("compare", "-o", case.copy).exit_code == 1
    report = Workbook(case.copy)
    assert report.wrong_stored_values() == repair_causes(case.copy) == []
    assert "3 of 3" in report.text("Model check")
    assert "'=1+1" in report.text("Departures")
    assert "In!A4" in report.text("About")
    assert "never overwritten" in case.run("compare", "-o", case.model).stderr


def test_differences_and_the_verdict_are_printed_last(tmp_path):
    case = Case(tmp_path, {"A1": 1, "A2": 4}, [*HOURS, "reliability_pm_count,Out!A2"])
    lines = case.run("compare").stdout.splitlines()
    assert [line.split()[0] for line in lines if "(Out!" in line] == ["agrees", "DIFFERS"]
    assert lines[-1].endswith("1 of 2.")


def test_a_difference_is_shown_with_what_the_other_method_gives(tmp_path):
    """By Eq. 2, a constant yearly cost has no minimum; by the paper's Table 2 it has one."""
    names = ["investment", "interest_rate", "sources[source=a].annual_cost", "results.years"]
    lines = [f"economic_life_{name},Out!A{row}" for row, name in enumerate(names, 1)]
    case = Case(tmp_path, down("A1", [100, 0.05, 30, 3]), lines, base=[])
    findings = case.json("compare", code=1)["findings"]
    assert [(each["analysis"], each["code"]) for each in findings] == [
        ("economic_life", "methods_differ")
    ]


@pytest.mark.parametrize("template", TEMPLATES)
def test_a_result_workbook_needs_no_map_and_agrees(tmp_path, monkeypatch, template):
    monkeypatch.setitem(sys.modules, "cellrune", None)  # its stored values are enough
    sample, result = tmp_path / "sample.xlsx", tmp_path / "result.xlsx"
    xlram("new", template, "--sample", "--lang", "ko", "-o", sample)
    outputs = json.loads(xlram("run", sample, "-o", result, "--json").stdout)
    found = json.loads(xlram("compare", result, "--json").stdout)
    assert [each for each in found["outputs"] if not each["agrees"]] == []
    assert {each["name"] for each in found["outputs"]} == {*outputs["values"], *outputs["tables"]}
    assert xlram("compare", sample).exit_code == 2
