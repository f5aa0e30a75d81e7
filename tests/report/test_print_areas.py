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
    def result(name):
        source = folder / f"{name}.xlsx"
        source.write_bytes(template_workbook(TEMPLATES[name], GLOSSARY, True, "en"))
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
    assert "Systems then wait for the depot" in words
    assert "The estimated Ao counts the wait for spares" in words
    assert "Not assessed" not in words
