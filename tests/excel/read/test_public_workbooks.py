"""Files saved by Excel, LibreOffice and Hancom. Their SOURCES.tsv gives each expected value."""

from datetime import datetime, timedelta
from pathlib import Path

import pytest

from tests.intake.support import GLOSSARY, say
from xlram.excel.read import BadReference, Constant, open_book
from xlram.intake import from_book
from xlram.study.problems import Refusal

FOLDER = Path(__file__).parents[3].parent / "shared" / "workbooks"
pytestmark = pytest.mark.skipif(not FOLDER.is_dir(), reason="the public workbooks are absent")

UNREADABLE = {
    "calamine_issues.ods": "(.ods)",
    "calamine_issues.xls": "(.xls)",
    "calamine_issues.xlsb": "(.xlsb)",
    "poi_protected_passtika.xlsx": "password-protected",
}
NEW_YEAR = [datetime(2021, 1, 1), datetime(2021, 1, 2)]


def cells(file, reference, sheet=None):
    book = open_book(FOLDER / file)
    area = book.resolve(reference, sheet or next(iter(book.sheet_parts)))
    if isinstance(area, Constant):
        return [cell for row in area.rows for cell in row]
    read = book.read(area)
    return [read.value(row, column) for row in area.rows for column in area.columns]


@pytest.mark.parametrize("path", sorted(FOLDER.glob("*_*")), ids=lambda path: path.name)
def test_each_is_read_whole_or_named_for_what_it_is(path):
    if path.name in UNREADABLE:
        with pytest.raises(Refusal) as refusal:
            open_book(path)
        assert UNREADABLE[path.name] in say(refusal.value.problems[0].cause)
        return
    book = open_book(path)
    assert [book.sheet(name) for name in book.sheet_parts]
    given = from_book(book, GLOSSARY)
    assert (given.by_name, given.problems, given.findings) == ({}, [], [])


@pytest.mark.parametrize(
    ("file", "reference", "expected"),
    [
        ("calamine_date_1904.xlsx", "A1:A3", [*NEW_YEAR, timedelta(hours=255, seconds=610)]),
        ("calamine_issue_553.xlsx", "한글", ["영어"] * 4 + ["한글"] * 7),
        (
            "calamine_issues.xlsx",
            "MyDataTypes",
            [1, 1.5, "ab", False, "test", datetime(2016, 10, 20)],
        ),
        ("closedxml_inputfile.xlsx", "Accent!A1", ["Accent 1"]),
        ("openxlsx_table_slicer.xlsx", "'Sheet 1'!A1:B2", ["mpg", "cyl", 21, 6]),
        ("poi_1_NoIden.xlsx", "'시트_테스트(1)'!B2", ["가나다"]),
        ("poi_64759.xlsx", "File!A1:C1", ["Title", "Country", "Position"]),
        ("poi_SimpleStrict.xlsx", "Sheet1!C1:C3", [1, 2, 3]),
        ("poi_simple-monthly-budget.xlsx", "E9:G9", [3750, 2336, 1414]),
        ("poi_style-alternate-content.xlsx", "Sheet2!A2", ["사이버서당 무상 콘텐츠 이용 신청서"]),
        ("poi_testNames.xlsm", "nr_B2_D3", [13, 14, 15, 16, 17, 18]),
        ("poi_testNames.xlsm", "n_K234", [234]),
        ("poi_testNames.xlsm", "n_array", ["A", "CC", "BBB"]),
        ("umya_issue_162.xlsx", "TEST3", ["TEST1"]),
        ("xw_defined_name01.xlsx", "Baz", [0.98]),
        ("xw_defined_name04.xlsx", "étude", [None]),
    ],
)
def test_values(file, reference, expected):
    assert cells(file, reference) == expected


@pytest.mark.parametrize(
    ("file", "reference", "sheet", "address"),
    [
        ("poi_61652.xlsx", "loannumber", "IRPPCalc", "B3"),
        ("poi_DataTableCities.xlsx", "BigCity", "Table", "C2:F14"),  # row 15 is its totals row
        ("poi_DataTableCities.xlsx", "SmallCity[]", "Table", "I3:L14"),
        ("openxlsx_table_slicer.xlsx", "Table1[cyl]", "Sheet 1", "B2:B33"),
        ("openxlsx_table_slicer.xlsx", "Table1[[#All],[mpg]:[cyl]]", "Sheet 1", "A1:B33"),
        ("umya_issue_162.xlsx", "Sheet2!TEST6", "Sheet!3", "D4"),
        ("umya_issue_162.xlsx", "TEST7", "Sh!eet'4", "D3"),
    ],
)
def test_areas(file, reference, sheet, address):
    area = open_book(FOLDER / file).resolve(reference)
    assert (area.sheet, area.address) == (sheet, address)


@pytest.mark.parametrize(
    ("file", "name", "words"),
    [
        ("calamine_issues.xlsx", "MyBrokenRange", "deleted"),
        ("poi_testNames.xlsm", "nr_OFFSET", "formula"),
        ("umya_issue_162.xlsx", "TEST4", "several areas"),
        ("umya_issue_178_2.xlsx", "empNos", "formula"),
    ],
)
def test_names_that_are_no_range(file, name, words):
    with pytest.raises(BadReference) as refusal:
        open_book(FOLDER / file).resolve(name)
    assert words in say(refusal.value.cause)
