"""Edits to sheets written out by hand, and to random models that another engine recalculates."""

import re
import zipfile
from datetime import date
from xml.etree import ElementTree

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.own_model.support import block, parts, workbook
from tests.support.workbooks import Workbook
from xlram.excel.edit.editor import Editor
from xlram.excel.edit.markup import Cell
from xlram.excel.edit.tokens import moved
from xlram.excel.read import open_book

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
STRICT = "http://purl.oclc.org/ooxml/spreadsheetml/main"
SHEET = "xl/worksheets/sheet1.xml"
A1, B2 = Cell("S", 1, 1), Cell("S", 2, 2)


def handmade(folder, body, chain=None, prefix="", namespace=MAIN, encoding="utf-8"):
    content = parts(workbook(folder / "in.xlsx", {"S": {}, "T": {"A1": ("=1", 1)}}))
    xml = f'<worksheet xmlns{prefix and ":" + prefix}="{namespace}">{body}</worksheet>'
    xml = re.sub(r"<(/?)(?=\w)", rf"<\1{prefix}:", xml) if prefix else xml
    content[SHEET] = f'<?xml version="1.0" encoding="{encoding}"?>{xml}'.encode(encoding)
    if chain:
        content["xl/calcChain.xml"] = f'<calcChain xmlns="{MAIN}">{chain}</calcChain>'.encode()
        for part, entry in {
            "xl/_rels/workbook.xml.rels": b'<Relationship Id="c" Type="a/calcChain" '
            b'Target="calcChain.xml"/>',
            "[Content_Types].xml": b'<Override PartName="/xl/calcChain.xml" ContentType="a"/>',
        }.items():
            content[part] = content[part].replace(b"</", entry + b"</")
    with zipfile.ZipFile(folder / "in.xlsx", "w") as package:
        for name, data in content.items():
            package.writestr(name, data)
    return folder / "in.xlsx"


def edit(path, values):
    edited = Editor(open_book(path), values).edited(values)
    copy = path.with_name("out.xlsx")
    copy.write_bytes(edited.content)
    return copy, {f"{cell.sheet}!{cell.address}" for cell in edited.stale}


@pytest.mark.parametrize(
    "form", [{}, {"prefix": "x"}, {"namespace": STRICT}, {"encoding": "utf-16"}]
)
@pytest.mark.parametrize(
    "data",
    [
        "<sheetData/>",
        "<sheetData></sheetData>",
        '<sheetData><row r="2" spans="1:1"/><row r="9"></row></sheetData>',
        "<sheetData><row><c><v>1</v></c></row><row><c/><c t='s'/></row></sheetData>",
        '<sheetData>\n<!-- <row r="2"> -->'
        '<row r="2"><c s="0" r="C2"/><c r="F2"/></row></sheetData>',
    ],
)
def test_cells_and_rows_are_added_in_order(tmp_path, data, form):
    values = {B2: 0.1, Cell("S", 2, 4): " =<한>&\x01_x0041_", Cell("S", 5, 1): True, A1: 1e22}
    copy, _ = edit(handmade(tmp_path, f'<dimension ref="A1"/>{data}', **form), values)
    sheet = open_book(copy).sheet("S")
    assert {cell: sheet.value(cell.row, cell.column) for cell in values} == values
    assert [list(row) for row in sheet.rows.values()] == [[1], [2, 4], [1]]
    root = ElementTree.fromstring(parts(copy)[SHEET])
    assert len({element.tag.partition("}")[0] for element in root.iter()}) == 1
    assert root.find("{*}dimension").get("ref") == "A1:D5"


def test_a_new_cell_takes_the_format_of_its_row_or_column(tmp_path):
    def formats(book):
        sheet = book.worksheets()[0]
        sheet.set_column("A:B", None, book.add_format({"num_format": "yyyy-mm-dd"}))
        sheet.set_row(1, None, book.add_format({"num_format": "0%"}))

    path = workbook(tmp_path / "in.xlsx", {"S": {}}, then=formats)
    sheet = openpyxl.load_workbook(edit(path, {A1: date(2028, 3, 1), B2: 0.5})[0])["S"]
    assert (sheet["A1"].value.date(), sheet["B2"].number_format) == (date(2028, 3, 1), "0%")


SHARED = (
    '<sheetData><row r="1"><c r="A1"><v>1</v></c>'
    '<c r="B1"><f t="shared" si="0" ref="B1:B3">A1+$C$1&amp;"A1"</f><v>1</v></c></row>'
    '<row r="2"><c r="B2"><f t="shared" si="0"/><v>2</v></c></row>'
    '<row r="3"><c r="B3" t="str"><f t="shared" si="0"/><v>3</v></c></row></sheetData>'
)


def test_a_shared_formula_reads_its_own_row(tmp_path):
    assert edit(handmade(tmp_path, SHARED), {Cell("S", 2, 1): 5})[1] == {"S!B2"}


def test_those_that_shared_an_overwritten_formula_keep_theirs(tmp_path):
    copy, _ = edit(handmade(tmp_path, SHARED), {Cell("S", 1, 2): 5, Cell("S", 3, 1): 5})
    sheet = open_book(copy).sheet("S")
    assert sheet.formulas == {(2, 2): 'A2+$C$1&"A1"', (3, 2): 'A3+$C$1&"A1"'}
    assert (sheet.value(2, 2), sheet.pending) == (2, {(3, 2)})


def test_moving_a_formula():
    formula = "LOG10(A1)+SUM($A1:B$2,C:C,3:3)+'A1'!A1+A1x+T1a[A1]+1E5+[1]S!A1"
    assert moved(formula, 1, 1) == "LOG10(B2)+SUM($A2:C$2,D:D,4:4)+'A1'!B2+A1x+T1a[A1]+1E5+[1]S!B2"


def test_the_calculation_chain_loses_an_overwritten_formula(tmp_path):
    chain = '<c r="A1" i="2"/><c r="B1" i="1"/><c r="B2"/><c r="B3"/>'
    copy, _ = edit(handmade(tmp_path, SHARED, chain), {Cell("S", 1, 2): 5})
    assert b'<c r="A1" i="2"/><c r="B2" i="1"/><c r="B3"/><' in parts(copy)["xl/calcChain.xml"]
    copy, _ = edit(handmade(tmp_path, SHARED, '<c r="B2" i="1"/>'), {B2: 5})
    assert not any("calcChain" in name or b"calcChain" in xml for name, xml in parts(copy).items())


@pytest.mark.parametrize(
    "formula", ['t="array" ref="B2:B3">A1*2', 't="dataTable" ref="B2:B3" r1="A1">']
)
def test_arrays_and_data_tables(tmp_path, formula):
    path = handmade(
        tmp_path,
        f'<sheetData><row r="2"><c r="B2"><f {formula}</f><v>2</v></c></row><row r="3">'
        '<c r="B3"><v>2</v></c><c r="C3"><f>B3</f><v>2</v></c></row></sheetData>',
    )
    copy, stale = edit(path, {A1: 5})
    assert stale == {"S!B2", "S!B3", "S!C3"}
    assert b"<v>2</v>" not in parts(copy)[SHEET]
    inner = Cell("S", 3, 2)
    editor = Editor(open_book(path), [B2, inner])
    assert editor.has_formula(inner)
    assert [each.cell for each in editor.obstacles([inner])] == [inner]
    assert list(editor.obstacles([B2, inner])) == []


def model(folder, formula):
    def table(book):
        columns = [{"header": "x"}, {"header": "y [#]"}, {"header": "z"}]
        options = {"name": "Tbl", "columns": columns, "total_row": True}
        book.worksheets()[1].add_table("A1:C4", options)

    names = {
        "Rate": "=S!$B$2",
        "Twice": "=Rate*2",
        "Other": "=S!$A$2",
        "'It''s'!Other": "=S!$B$2",
        "Start": "=S!$A$2",
        "Stop": "=S!$C$2",
        "Above": "=S!B1048576",
        "Growing": "=OFFSET(S!$A$1,0,0,9,9)",
        "Loop": "=Loop",
    }
    sheets = {"First": {"E1": (f"={formula}", 7)}, "S": {}, "It's": {"A1": ("=Other", 7)}}
    return workbook(folder / "in.xlsx", sheets, names, table)


@pytest.mark.parametrize(
    ("formula", "stale"),
    [
        *(
            (formula, True)
            for formula in (
                *("S!B2", "s!$b$2", "SUM(S!A1:C9)", "SUM(S!B:B)", "SUM(S!2:2)", "'It''s'!A1"),
                *("SUM('First:It''s'!B2)", "SUM(First:S!B2)", "rate", "Twice", "Above", "[0]!Rate"),
                *("'It''s'!Other", "SUM(Start:Stop)", "SUM(S!A2:INDEX(S!C1:C9,2))", "SUM(Tbl)"),
                *("SUM(Tbl[y '['#']])", "SUM(Tbl[[x]:[z]])", "SUM(Tbl[#All])", "SUM(S!A2:S!C2)"),
                *('INDIRECT("S!B"&2)', "OFFSET(A1,1,1)", "SUM(Growing)", "MyMacro(1)"),
                *("SUMIF(A1:A2,1,S!B1)", "IFERROR(#REF!,S!B2)", "1+\nS!B2"),
            )
        ),
        *(
            (formula, False)
            for formula in (
                *("B2", "S!B20", "SUM(S!C:C)", '"S!B2"', "[1]S!B2", "Other", "SUM(Tbl[x])"),
                *("Loop", "LOG10(2)", "_xlfn.STDEV.S(A1:A9)", "S!#REF!"),
            )
        ),
    ],
)
def test_what_depends_on_a_cell(tmp_path, formula, stale):
    assert ("First!E1" in edit(model(tmp_path, formula), {B2: 5})[1]) is stale


def test_a_tables_header_and_totals_are_protected(tmp_path):
    cells = [Cell("S", row, 2) for row in range(1, 6)]
    obstacles = Editor(open_book(model(tmp_path, "1")), cells).obstacles(cells)
    assert [each.cell.row for each in obstacles] == [1, 4]


@st.composite
def running_models(draw):
    """Each row reads earlier rows, so that every value grows with each cell that it reads."""
    rows = [[1, 2]]
    for row in range(1, draw(st.integers(3, 25))):
        cell = st.builds("{}{}".format, st.sampled_from("AB"), st.integers(1, row))
        formula = st.builds(lambda a, b: (f"=SUM({a}:{b})", 0), cell, cell)
        rows.append([draw(st.one_of(st.just(1), formula, formula)) for _ in "AB"])
    return rows


@settings(max_examples=25, deadline=None, derandomize=True)
@given(running_models(), st.integers(1, 3), st.integers(1, 2))
def test_exactly_the_values_that_change_are_removed(tmp_path_factory, rows, row, column):
    path = workbook(tmp_path_factory.mktemp("model") / "in.xlsx", {"S": block("A1", rows)})
    copy, stale = edit(path, {Cell("S", row, column): 1000.5})
    before, after = Workbook(path), Workbook(copy)
    formulas = [cell for cells in after.book["S"] for cell in cells if cell.data_type == "f"]
    changed = [cell for cell in formulas if before.computed(cell) != after.computed(cell)]
    assert stale == {f"S!{cell.coordinate}" for cell in changed}
    stored = openpyxl.load_workbook(copy, data_only=True)["S"]
    assert [cell for cell in formulas if stored[cell.coordinate].value is None] == changed
