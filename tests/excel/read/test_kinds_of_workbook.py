"""Made-up workbooks of each kind. The expected values are those that were written into them."""

from datetime import datetime, timedelta

import pytest

from tests.intake.support import GLOSSARY, say
from tests.support.made_workbooks import MADE, made_workbook
from xlram.excel.read import BadReference, Constant, open_book
from xlram.intake import from_book

VALUES = {
    "E1:E3": [datetime(2021, 1, 2), timedelta(hours=36), 20],
    "한글": ["가나다"],
    "rate": [0.98],
    "letters": ["A", "B"],
    "local": [2],
    "Parts[cost]": [10, 20, 30],
    "parts[[#All],[부품]]": ["부품", "a", "b", "c"],
}
NO_RANGE = {"broken": "deleted", "several": "several areas", "growing": "formula"}


def cells(book, reference):
    area = book.resolve(reference, "Data")
    if isinstance(area, Constant):
        return [cell for row in area.rows for cell in row]
    return [book.read(area).value(row, column) for row in area.rows for column in area.columns]


@pytest.mark.parametrize("kind", MADE)
def test_values_and_names_are_read_alike(kind, tmp_path):
    book = open_book(made_workbook(kind, tmp_path))
    assert {reference: cells(book, reference) for reference in VALUES} == VALUES
    for name, words in NO_RANGE.items():
        with pytest.raises(BadReference) as refusal:
            book.resolve(name)
        assert words in say(refusal.value.cause)
    entries = from_book(book, GLOSSARY)
    assert (entries.by_name, entries.problems, entries.findings) == ({}, [], [])
