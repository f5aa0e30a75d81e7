"""What tests need in order to look into a workbook, edit it and recalculate it."""

import json
import math
import re
import zipfile
from functools import cached_property
from io import BytesIO
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest

import xlram
from tests.support.repair import MAIN, repair_causes
from xlram.excel.read import open_book

ROOT = Path(__file__).parents[2]
SHARED = ROOT.parent / "shared"


def formula_engine():
    """cellrune, or else the test is skipped."""
    reason = "needs cellrune to recalculate formulas, and it has no wheel for Python 3.15"
    return pytest.importorskip("cellrune", reason=reason)


def same(one, other):
    if all(isinstance(each, int | float) and not isinstance(each, bool) for each in (one, other)):
        return math.isclose(one, other, rel_tol=1e-8, abs_tol=1e-10)
    return one == other or (one in (None, "") and other in (None, ""))


class Workbook:
    """A saved workbook, recalculated from its formulas by an engine that is not xlram."""

    def __init__(self, path):
        self.path = Path(path)
        self.engine = formula_engine().Workbook.open_path(self.path)
        self.engine.calculate()

    @cached_property
    def book(self):
        return openpyxl.load_workbook(self.path)

    def cells(self, name):
        """The rows of cells of a defined name or an Excel table."""
        if name in self.book.defined_names:
            sheet, area = next(self.book.defined_names[name].destinations)
            found = self.book[sheet][area.replace("$", "")]
            return found if isinstance(found, tuple) else ((found,),)
        return next(sheet[sheet.tables[name].ref] for sheet in self.book if name in sheet.tables)

    def cell(self, name, row=None, column=None):
        cells = self.cells(name)
        if column is None:
            return cells[0][0]
        return cells[row + 1][[cell.value for cell in cells[0]].index(column)]

    def edit(self, name, value, row=None, column=None):
        """Type a value into an input, or into one cell of an input table, and recalculate."""
        self.type_in(self.cell(name, row, column), value)

    def type_in(self, cell, value):
        sheet, address = cell.parent.title, cell.coordinate
        if value is None:
            self.engine.clear_cell(sheet, address)
        elif isinstance(value, bool):
            self.engine.set_logical(sheet, address, value)
        elif isinstance(value, str):
            self.engine.set_text(sheet, address, value)
        else:
            self.engine.set_number(sheet, address, float(value))
        self.engine.calculate()

    def computed(self, cell):
        if cell.data_type != "f":
            return cell.value
        page = self.engine.read_range(cell.parent.title, cell.coordinate, cell.coordinate)
        return _value(page["cells"][0])

    def __getitem__(self, name):
        """A scalar's value, or a table's rows as dicts, as recalculated."""
        header, *rows = [[self.computed(cell) for cell in row] for row in self.cells(name)]
        if not rows:
            return header[0]
        return [dict(zip(header, row, strict=True)) for row in rows if row[0] not in ("", None)]

    def text(self, sheet):
        """All the text on a sheet, as recalculated."""
        values = (self.computed(cell) for row in self.book[sheet] for cell in row)
        return "\n".join(value for value in values if isinstance(value, str))

    def wrong_stored_values(self):
        wrong = []
        for sheet, formulas in formula_cells(self.path).items():
            for address, formula, kept in formulas:
                computed = _value(self.engine.read_range(sheet, address, address)["cells"][0])
                if not same(kept, computed):
                    wrong.append((sheet, address, formula, kept, computed))
        return wrong


def formula_cells(path):
    """By sheet: each formula's address, text and stored value. Much faster than openpyxl."""
    readers = {"n": float, "b": "1".__eq__}

    def stored(cell):
        kind, text = cell.get("t", "n"), cell[1].text or ""
        return readers.get(kind, str)(text) if text or kind == "str" else None

    with zipfile.ZipFile(path) as package:
        return {
            title: [
                (cell.get("r"), cell[0].text, stored(cell))
                for cell in ElementTree.fromstring(package.read(part)).iter(f"{MAIN}c")
                if len(cell) == 2
            ]
            for title, part in open_book(Path(path)).sheet_parts.items()
        }


def _value(cell):
    result = cell["calculated"]
    if result["kind"] != "value":
        return result
    value = result["value"]
    return value if value["kind"] == "error" else value.get("value")


def result_of(inputs, folder):
    """Run a study and open its result."""
    path = Path(folder) / "result.xlsx"
    xlram.run(inputs).save(path)
    return Workbook(path)


def assert_sound(workbook):
    """Every stored value is what its formula gives, every check holds, and Excel would open it."""
    assert not (wrong := workbook.wrong_stored_values()), wrong[:5]
    assert not (causes := repair_causes(workbook.path)), causes
    assert workbook["xlram_failed"] is False


def assert_follows(workbook, inputs, changes, names):
    """After `changes` are typed into the result, `names` equal those of a fresh run."""
    for name, value in changes.items():
        workbook.edit(name, value)
    fresh = xlram.run({**inputs, **changes})
    for name in names:
        if hasattr(fresh[name], "columns"):
            wanted = json.loads(fresh[name].to_json(orient="records", double_precision=15))
            pairs = [
                (shown[column], value)
                for shown, row in zip(workbook[name], wanted, strict=True)
                for column, value in row.items()
            ]
        else:
            pairs = [(workbook[name], fresh[name])]
        for shown, value in pairs:
            assert isinstance(shown, str) if value is None else same(shown, value), (
                name,
                shown,
                value,
            )


def rewritten(path, part, old, new):
    """The bytes of a workbook with one replacement made in one of its parts."""
    copy = BytesIO()
    with zipfile.ZipFile(path) as source, zipfile.ZipFile(copy, "w") as target:
        for name in source.namelist():
            content = source.read(name)
            if name == part:
                content, count = re.subn(old.encode(), new.encode(), content, count=1)
                assert count == 1, f"{old} is not in {part}"
            target.writestr(name, content)
    return copy.getvalue()
