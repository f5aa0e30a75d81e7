"""Fill in a template as the tutorial tells its reader to, for its test and its pictures."""

import re
from contextlib import suppress
from pathlib import Path

import openpyxl

DOCS = Path(__file__).parents[1] / "docs"
PAGES = {"en": DOCS / "tutorial.md", "ko": DOCS / "ko" / "tutorial.md"}
MISTAKE, CORRECTION = "B10", 250  # on the Reliability sheet


def as_excel_stores(typed: str) -> float | str:
    with suppress(ValueError):
        return float(typed[:-1]) / 100 if typed.endswith("%") else float(typed.replace(",", ""))
    return typed


def type_in(page: Path, workbook: Path) -> None:
    """A `###` heading names a sheet. A row gives a cell, and the `values` from it rightward."""
    book = openpyxl.load_workbook(workbook)
    for section in page.read_text(encoding="utf-8").split("\n### ")[1:]:
        sheet = book[section.partition("\n")[0]]
        for first, rest in re.findall(r"^\| ([A-Z]\d+) \|(.*)", section, re.M):
            for right, typed in enumerate(re.findall("`(.*?)`", rest)):
                sheet[first].offset(column=right).value = as_excel_stores(typed)
    book.save(workbook)


def correct_the_mistake(workbook: Path) -> None:
    book = openpyxl.load_workbook(workbook)
    book.worksheets[1][MISTAKE] = CORRECTION
    book.save(workbook)
