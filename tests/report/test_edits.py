"""What the result says about itself once a reviewer has edited it."""

import openpyxl
import pytest

import xlram
from tests.support.uav import uav
from tests.support.workbooks import ROOT, result_of

INPUTS = uav(
    "maintainability",
    maintainability_step=20,
    maintainability_method=None,
    maintainability_mtbf=3000,
)
INPUTS["decision_evidence"] = [["basis", "years"], ["maker", 2]]


@pytest.fixture
def workbook(tmp_path):
    return result_of(INPUTS, tmp_path)


@pytest.mark.parametrize(
    "edit",
    [
        ("maintainability_shape", "two"),
        ("maintainability_method", "publishd"),
        ("annual_hours", -5),
        ("maintainability_planned_cost", None),
        ("maintainability_scale", 3000),
        ("decision_evidence", "2 years", 0, "years"),
    ],
)
def test_an_input_that_xlram_would_refuse_fails_a_check(workbook, edit):
    assert workbook["xlram_failed"] is False
    workbook.edit(*edit)
    assert workbook["xlram_failed"] is True
    assert "FAILS" in workbook.text("Summary")


def test_a_row_typed_below_a_table_fails_a_check(workbook):
    workbook.type_in(workbook.cell("decision_evidence", 0, "years").offset(1, 0), 9)
    assert workbook["xlram_failed"] is True


def test_findings_come_and_go_with_edits(workbook):
    assert "run to failure" not in workbook.text("Summary")
    workbook.edit("maintainability_shape", 1)
    summary = workbook.text("Summary")
    assert "Since the edit: A planned overhaul pays only if" in summary
    assert workbook["xlram_edited"] is True and workbook["xlram_failed"] is False


def test_a_finding_of_the_run_goes_with_an_edit(tmp_path):
    workbook = result_of(INPUTS | {"maintainability_method": "published"}, tmp_path)
    assert "by the standard method" in workbook.text("Summary")
    workbook.edit("maintainability_shape", 1)
    summary = workbook.text("Summary")
    assert "no longer applies" in summary and "by the standard method" not in summary


def test_sources_and_notes_survive_two_runs(tmp_path):
    book = openpyxl.load_workbook(ROOT / "samples" / "depot-interval.xlsx")
    for sheet in ("Maintainability", "O&S cost"):
        for row in book[sheet].iter_rows():
            for cell in row:
                if cell.fill.fgColor.rgb in ("FFFFF8DC", "FFFFE699"):
                    cell.value = None
    sheet, address = next(book.defined_names["reliability_target"].destinations)
    target = book[sheet][address.replace("$", "")]
    target.offset(0, 2).value, target.offset(0, 3).value = "Contract, annex 2", "Agreed in May"
    book.save(tmp_path / "mine.xlsx")
    xlram.run(tmp_path / "mine.xlsx").save(tmp_path / "first.xlsx")
    summary = [
        cell
        for row in openpyxl.load_workbook(tmp_path / "first.xlsx", data_only=True)["Summary"].values
        for cell in row
    ]
    assert any("no inputs were given: Maintainability, O&S cost" in str(cell) for cell in summary)
    again = result_of(tmp_path / "first.xlsx", tmp_path).cell("reliability_target")
    assert (again.offset(0, 2).value, again.offset(0, 3).value) == (
        "Contract, annex 2",
        "Agreed in May",
    )
