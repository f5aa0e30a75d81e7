"""Files that are no workbook, are damaged or are too large, and XML as other programs write it."""

import io
import random
import zipfile

import pytest

from tests.intake.support import GLOSSARY, HEADER, Workbook, say
from xlram.excel.read import ErrorCell, package
from xlram.excel.read.sheet import parse_sheet, parse_strings
from xlram.intake import from_workbook
from xlram.study.problems import Refusal


def refusal_of(path):
    with pytest.raises(Refusal) as refusal:
        from_workbook(path, GLOSSARY)
    return say(refusal.value.problems[0].cause)


def with_rows(folder, rows):
    """A workbook whose table is the columns A to C, with this XML under its header."""
    book = Workbook(folder)
    book.put(1, [HEADER])
    book.given(demo_parts="$A:$C")
    with zipfile.ZipFile(book.path) as old, zipfile.ZipFile(folder / "new.xlsx", "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"</sheetData>", rows + b"</sheetData>"))
    return folder / "new.xlsx"


def zipped(part, content):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as package:
        package.writestr(zipfile.ZipInfo(part), content)
    return packed.getvalue()


COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
BINARY_WORKBOOK = '<R><R Id="1" Type="a/officeDocument" Target="xl/workbook.bin"/></R>'


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("a.xlsx", b"", "empty"),
        ("a.xlsx", b"<## NASCA DRM FILE - VER1.00 ##>", "is wrapped"),
        ("a.xlsx", b"\x9b\x01\x02", "may have wrapped"),
        ("a.xlsx", b"PK\x03\x04 cut short", "damaged"),
        ("a.xls", b"<html><table>", "web page"),
        ("a.xlsx", COMPOUND_FILE + "EncryptedPackage".encode("utf-16-le"), "password-protected"),
        ("a.xls", COMPOUND_FILE + "Workbook".encode("utf-16-le"), "(.xls)"),
        ("a.ods", zipped("content.xml", "<document/>"), "(.ods)"),
        ("a.xlsb", zipped("_rels/.rels", BINARY_WORKBOOK), "(.xlsb)"),
        ("a.csv", b"a,b", "text file"),
        ("~$a.xlsx", b"\x05owner", "lock file"),
    ],
)
def test_says_what_a_file_is(tmp_path, name, content, words):
    (tmp_path / name).write_bytes(content)
    assert words in refusal_of(tmp_path / name)


def test_absent_files_and_folders(tmp_path):
    assert "no such file" in refusal_of(tmp_path / "a.xlsx")
    assert "folder" in refusal_of(tmp_path)


def test_size_limits(tmp_path, monkeypatch):
    with (tmp_path / "big.xlsx").open("wb") as file:
        file.truncate(package.MOST_FILE_BYTES + 1)
    assert "100 MB" in refusal_of(tmp_path / "big.xlsx")
    path = with_rows(tmp_path, b"")
    monkeypatch.setattr(package, "MOST_UNPACKED_BYTES", 1000)
    assert "1 GB" in refusal_of(path)


def test_too_many_rows(tmp_path):
    rows = b"".join(b'<row><c r="A%d"><v>1</v></c></row>' % row for row in range(2, 500_100))
    [fault] = from_workbook(with_rows(tmp_path, rows), GLOSSARY).problems
    assert "500,000" in say(fault.cause)


def test_a_sheet_formatted_to_its_last_row(tmp_path):
    rows = b"".join(b'<row r="%d"><c r="A%d" s="0"/></row>' % (n, n) for n in range(2, 2**20 + 1))
    assert from_workbook(with_rows(tmp_path, rows), GLOSSARY).by_name["demo_parts"].cells == [
        HEADER
    ]


def test_damage_anywhere_is_a_refusal_or_harmless(tmp_path):
    path = with_rows(tmp_path, b"")
    content, chance = path.read_bytes(), random.Random(1)
    for _ in range(150):
        at = chance.randrange(len(content))
        path.write_bytes(content[:at] + bytes([chance.randrange(256)]) + content[at + 1 :])
        try:
            entries = from_workbook(path, GLOSSARY).by_name
        except Refusal:
            continue
        assert [rows.cells for rows in entries.values()] == [[HEADER]]


def test_cells_without_addresses_shared_formulas_and_errors():
    xml = (
        b'<x:sheetData xmlns:x="x"><x:row><x:c/><x:c t="inlineStr"><x:is><x:t>a_x000A_b</x:t>'
        b'</x:is></x:c></x:row><x:row><x:c t="e"><x:f t="shared" si="0">n</x:f><x:v>#N/A</x:v>'
        b'</x:c><x:c><x:f t="shared" si="0"/></x:c></x:row></x:sheetData>'
    )
    sheet = parse_sheet("S", [xml[:70], xml[70:]], [], {}, False)
    assert sheet.value(1, 2) == "a\nb"
    assert isinstance(sheet.value(2, 1), ErrorCell)
    assert (sheet.formulas, sheet.pending) == ({(2, 1): "n", (2, 2): "n"}, {(2, 2)})


def test_rich_text_is_joined_without_its_phonetic_guide():
    xml = b"<sst><si><r><t>1</t></r><r><t>2</t></r><rPh><t>3</t></rPh></si><si><t/></si></sst>"
    assert parse_strings([xml]) == ["12", ""]
