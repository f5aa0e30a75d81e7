"""What stays on a sheet but off its paper, read from the print areas."""

from functools import cache

import openpyxl
import pytest

import xlram
from xlram.analyses import GLOSSARY
from xlram.saving import template_workbook
from xlram.templates import TEMPLATES


@pytest.fixture(scope="module")
def sample(tmp_path_factory):
    folder = tmp_path_factory.mktemp("samples")

    @cache
    def result(name, language="en"):
        source = folder / f"{name}.xlsx"
        source.write_bytes(template_workbook(TEMPLATES[name], GLOSSARY, True, language))
        xlram.run(source).save(folder / "result.xlsx")
        return openpyxl.load_workbook(folder / "result.xlsx", data_only=True)

    return result


def printed(sheet):
    area = sheet[sheet.print_area.rpartition("!")[2].replace("$", "")]
    return {cell.value for row in area for cell in row}


def off_paper(sheet):
    return {value for row in sheet.values for value in row} - printed(sheet)


def test_row_numbers_stand_beside_a_printed_table(sample):
    book = sample("ram-goals")
    assert "Mean between failures" in printed(book["Usage measures"])
    assert {"Row number", "Row of the scenario"} <= off_paper(book["Usage measures"])
    assert "Row of the step" in off_paper(book["Downtime budget"])


def test_an_input_left_blank_is_not_printed(sample):
    inputs = sample("ram-goals")["Inputs"]
    assert "Units in the fleet" in printed(inputs)
    assert "Scenario for reliability" in off_paper(inputs)


def test_the_programme_summary_says_why_the_plan_fails_and_which_ao_counts(sample):
    words = " ".join(map(str, printed(sample("programme")["Summary"])))
    assert "With 6 depot bays in place of 5" in words and "chance would be 90.1%" in words
    assert "The estimated Ao counts the wait for spares" in words
    assert "Not assessed" not in words


def test_a_korean_result_shows_a_choice_in_korean_and_keeps_its_key(sample):
    inputs = sample("ram-goals", "ko").worksheets[1]
    rules = [rule for area in inputs.conditional_formatting for rule in area.rules]
    (code,) = (rule.dxf.numFmt.formatCode for rule in rules if "published" in rule.formula[0])
    assert code.endswith('"논문"') and "published" in printed(inputs)


def test_a_log_that_shares_its_page_repeats_its_header(sample):
    inputs = sample("repair-log", "ko").worksheets[1]
    first = int(inputs.print_title_rows.replace("$", "").partition(":")[0])
    assert inputs.row_breaks.brk and inputs.cell(first, 1).value == "체계"
