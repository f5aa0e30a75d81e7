"""A new name never takes an analyst's."""

from pathlib import Path

import pytest

import xlram
from tests.support.command import xlram as command
from tests.support.workbooks import rewritten
from xlram.analyses import GLOSSARY
from xlram.excel.read import open_book

FORMAT_1 = Path(__file__).parent / "format-1"
BOOK = FORMAT_1 / "own-names.xlsx"
RELEASED = set((FORMAT_1 / "names.txt").read_text(encoding="utf-8").split())


def formats():
    """The format of every public name and column."""
    for name, each in (GLOSSARY.inputs | GLOSSARY.outputs).items():
        yield name, each.since
        for column in getattr(each, "public_columns", ()):
            yield f"{name}.{column.name}", max(each.since, column.since)


def test_the_names_of_format_1_are_those_released_with_it():
    assert {name for name, since in formats() if since == 1} == RELEASED


def test_the_frozen_workbook_has_taken_every_later_input():
    book = open_book(BOOK)
    headings = {cell for row in book.sheet("Study").rows.values() for cell in row.values()}
    for name, since in formats():
        table, _, column = name.partition(".")
        if since > 1 and table in GLOSSARY.inputs:
            assert column in headings if column and table in RELEASED else book.named(table), name


def test_it_runs_as_if_those_names_were_not_there_and_gives_a_result_of_format_2(tmp_path):
    study, results = xlram.load(BOOK), xlram.run(BOOK)
    assert study["cost_start_age"] == 0 and study["life_data_records"]["mode"].isna().all()
    assert not [name for name in results if name.startswith(("blocks", "recurrence", "what_if"))]
    (note,) = (each.message for each in results.findings if each.code == "later_names")
    assert all(words in note for words in ("cost_start_age", "spares_items.mtbf", "xlram_format"))
    assert "columns_ignored" not in {each.code for each in results.findings}
    results.save(tmp_path / "result.xlsx")
    again = xlram.load(tmp_path / "result.xlsx")
    assert again["xlram_format"] == 2
    assert xlram.run(again)["life_data_shape"] == results["life_data_shape"]


def test_a_setting_has_every_name():
    settings = ["--set=cost_start_age=3", "--set=decision_evidence[basis=maker].kind=limit"]
    said = command("check", BOOK, *settings)
    assert said.exit_code == 0 and "limit" in said.stdout


def test_stating_format_2_turns_the_names_on(tmp_path):
    path = tmp_path / "format-2.xlsx"
    path.write_bytes(rewritten(BOOK, "xl/worksheets/sheet1.xml", '"B3"><v>1<', '"B3"><v>2<'))
    with pytest.raises(xlram.InputError, match="study_usage_unit"):
        xlram.load(path)


def test_joining_leaves_the_analyst_every_name_and_runs_again(tmp_path):
    first, second = tmp_path / "first.xlsx", tmp_path / "second.xlsx"
    xlram.run(BOOK).save(first, keep_sheets=True)
    again = xlram.run(first)
    again.save(second)
    assert set(open_book(BOOK).names) <= set(open_book(second).names)
    assert again["cost_best_npv"] == xlram.run(BOOK)["cost_best_npv"]
