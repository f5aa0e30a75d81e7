"""Tables past the limit for live formulas. The limit is lowered, to keep these tests quick."""

from datetime import date

import numpy as np
import pytest

import xlram
from tests.support.workbooks import assert_sound, formula_cells, result_of
from xlram.analyses.life_data import model, pages, ranks
from xlram.report import table_copies

RECORDS, ENTRIES = "life_data_records", "ledger_entries"


@pytest.fixture(autouse=True)
def _low_limits(monkeypatch):
    for module in (model, pages, table_copies):
        monkeypatch.setattr(module, "MOST_LIVE_ROWS", 20)
    monkeypatch.setattr(table_copies, "STRETCH_ROWS", 10)
    monkeypatch.setattr(ranks, "MOST_POINTS", 10)


def records(count=31):
    hours = (1000 * np.random.default_rng(1).weibull(2, count)).round(1).tolist()
    rows = [[age, "failure" if n % 3 else "suspension", 1, 0] for n, age in enumerate(hours)]
    rows[5][2:], rows[6][2] = (3, hours[5] / 2), 0
    return {RECORDS: [["hours", "state", "count", "entry_hours"], *rows]}


def entries():
    rows = [[date(2020 + n % 3, 1, 1 + n), 1000 + n, "ab"[n % 2]] for n in range(25)]
    return {ENTRIES: [["date", "cost", "category"], *rows]}


def test_long_records_give_marked_values_and_say_so(tmp_path):
    workbook = result_of(records(), tmp_path)
    assert_sound(workbook)
    assert "With 31 records, more than 20" in workbook.text("Life fit")
    assert "Life likelihood" not in workbook.book.sheetnames
    assert workbook["life_data_shape"] == xlram.run(records())["life_data_shape"]
    workbook.edit("life_data_scale", 2000)  # the fit is still checked against the records
    assert workbook["xlram_failed"] is True


def test_more_records_bring_no_formulas_of_their_own(tmp_path, monkeypatch):
    monkeypatch.setattr(table_copies, "STRETCH_ROWS", 1000)
    few, many = (
        sum(map(len, formula_cells(result_of(records(count), tmp_path).path).values()))
        for count in (100, 1000)
    )
    assert many < 1.1 * few


@pytest.mark.parametrize(
    "study, edits",
    [
        (
            records(),
            [
                [(0, "hours", records()[RECORDS][1][0] + 0.001)],
                [(30, "hours", 5)],
                [(10, "state", "suspension")],
                [(9, "state", "failure"), (10, "state", "suspension")],
                [(1, "count", 2), (2, "count", 0)],
                [(19, "entry_hours", None)],
                [(20, "count", "two")],
            ],
        ),
        (entries(), [[(3, "date", 45000)], [(24, "cost", 1025)], [(4, "category", "b")]]),
    ],
)
def test_any_edit_of_a_long_table_is_noticed(study, edits, tmp_path):
    def edited_columns():
        return {row["input"] for row in as_run() if row["edited"]}

    def as_run():
        sheet = workbook.book["Checks"]
        rows = (row for row in sheet.iter_rows() if str(row[0].value).startswith(f"{table}."))
        rows = (row for row in rows if row[2].data_type == "f")  # the rules name columns too
        return [{"input": row[0].value, "edited": workbook.computed(row[2])} for row in rows]

    (table,) = study
    workbook = result_of(study, tmp_path)
    assert_sound(workbook)
    for changes in edits:
        cells = [workbook.cell(table, row, column) for row, column, _ in changes]
        for cell, (_, _, value) in zip(cells, changes, strict=True):
            workbook.type_in(cell, value)
        assert edited_columns() == {f"{table}.{changes[0][1]}"}
        for cell in cells:
            serial = hasattr(cell.value, "date") and (cell.value.date() - date(1899, 12, 30)).days
            workbook.type_in(cell, serial or cell.value)
        assert edited_columns() == set()
