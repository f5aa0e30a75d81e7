"""Workbooks of every kind survive `fill` and joining: made-up ones, and public ones if at hand."""

import csv
import re
from xml.etree import ElementTree

import pytest

from tests.own_model.support import parts
from tests.support.command import xlram
from tests.support.made_workbooks import MADE, made_workbook
from tests.support.workbooks import SHARED, Workbook, formula_engine
from xlram.excel.edit.editor import Editor
from xlram.excel.edit.markup import Cell
from xlram.excel.read import Area, open_book

FOLDER = SHARED / "workbooks"
FILES = sorted(p for p in FOLDER.glob("*.xls[xm]") if p.name != "poi_protected_passtika.xlsx")
STUDY = {"mtbf": 500, "mtbpm": 100, "recovery_ratio": 0.5, "target": 0.1}  # 400 hours
SETTINGS = ["--set=annual_hours=1000", *(f"--set=reliability_{k}={v}" for k, v in STUDY.items())]


def fill(path, cells, folder):
    lines = [["reliability_interval_hours", f"{cell.sheet}!{cell.address}"] for cell in cells]
    mapping, copy = folder / "map.csv", folder / f"copy{path.suffix}"
    with mapping.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([["name", "reference"], *lines])
    result = xlram("fill", path, "--map", mapping, "-o", copy, "--overwrite-formulas", *SETTINGS)
    assert result.exit_code == 0, result.output
    return copy


def targets(book):
    """On each sheet: a number, a formula, and cells absent from a used and from an unused row."""
    cells = []
    for title in book.sheet_parts:
        sheet = book.sheet(title)
        filled = [(r, c) for r, row in sheet.rows.items() for c in row]
        numbers = [at for at in filled if type(sheet.value(*at)) is float]
        last = max(sheet.rows, default=1)
        chosen = {*numbers[:1], *list(sheet.formulas)[:1], (last, 300), (last + 2000, 2)}
        cells += [Cell(title, *at) for at in sorted(chosen)]
    editor = Editor(book, cells)
    blocked = {obstacle.cell for obstacle in editor.obstacles(cells)}
    return [cell for cell in cells if cell not in blocked and editor.as_read(cell, 400.0) == 400]


def outside_the_cells(xml):
    return re.sub(rb"(?s)<(\w+:)?sheetData(/>|.*sheetData>)|<(\w+:)?dimension [^>]*>", b"", xml)


def styles(xml):
    cells = ElementTree.fromstring(xml).iterfind("{*}sheetData/{*}row/{*}c")
    return {cell.get("r"): cell.get("s") for cell in cells}


@pytest.mark.parametrize("name", [*MADE, *(path.name for path in FILES)])
def test_nothing_changes_but_the_cells(name, tmp_path):
    path = made_workbook(name, tmp_path) if name in MADE else FOLDER / name
    book = open_book(path)
    cells = targets(book)
    copy = open_book(fill(path, cells, tmp_path))
    old, new = parts(path), parts(copy.path)
    chain = {"xl/calcChain.xml"}
    if list(old) != list(new):
        assert set(old) - set(new) == chain
        chain |= {"[Content_Types].xml", "xl/_rels/workbook.xml.rels"}
        assert not any(b"calcChain" in new.get(name, b"") for name in chain)
    for name in set(old) - chain - set(book.sheet_parts.values()):
        assert old[name] == new[name], name
    for title, part in book.sheet_parts.items():
        assert outside_the_cells(old[part]) == outside_the_cells(new[part])
        assert styles(old[part]).items() <= styles(new[part]).items()
        before, after = book.sheet(title), copy.sheet(title)
        written = {(cell.row, cell.column) for cell in cells if cell.sheet == title}
        assert written and {after.value(*at) for at in written} == {400}
        assert set(after.formulas) == set(before.formulas) - written
        for at in {(r, c) for r, row in before.rows.items() for c in row} - written - after.pending:
            assert after.value(*at) == before.value(*at)


@pytest.mark.parametrize("name", [name for name in MADE if "strict" not in name])
def test_two_joins_keep_every_part_and_name(name, tmp_path):
    """`.ci/joins.py` shows this, and more, of the public workbooks."""
    path = made_workbook(name, tmp_path)
    first, second = (path.with_stem(f"run {number}") for number in (1, 2))
    assert xlram("run", path, "-o", first, "--keep-sheets", *SETTINGS).exit_code == 0
    assert xlram("run", first, "-o", second).exit_code == 0
    lists = (
        "[Content_Types].xml",
        "xl/workbook.xml",
        "xl/_rels/",
        "xl/styles.xml",
        "xl/calcChain.xml",
    )
    old, new, book = parts(path), parts(second), open_book(second)
    assert all(new[part] == old[part] for part in old if not part.startswith(lists))
    assert set(open_book(path).names) <= set(book.names)
    assert book.sheet("Data").rows == open_book(path).sheet("Data").rows
    area = book.resolve("reliability_interval_hours")
    assert book.sheet(area.sheet).value(area.top, area.left) == 400


@pytest.mark.skipif(not FILES, reason="the public workbooks are not here")
@pytest.mark.filterwarnings("ignore::UserWarning:openpyxl")
def test_the_budget_follows_a_new_income(tmp_path):
    """C5 falls from 2,500 to 400, and so do the total of 3,750 and the balance of 1,414."""
    formula_engine()
    path = FOLDER / "poi_simple-monthly-budget.xlsx"
    title = next(iter(open_book(path).sheet_parts))
    copy = fill(path, [Cell(title, 5, 3)], tmp_path)
    book = open_book(copy)
    assert {(9, 5), (9, 7)} <= book.sheet(title).pending
    assert book.sheet(title).value(9, 6) == 2336
    sheet = book.read(Area(title, 9, 5, 9, 7))
    assert (sheet.value(9, 5), sheet.value(9, 7)) == (1650, -686)
    assert [wrong for wrong in Workbook(copy).wrong_stored_values() if wrong[3] is not None] == []
