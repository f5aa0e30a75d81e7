"""Small models, and the commands run on them."""

import json
import math
import zipfile

import xlsxwriter

from tests.support.command import xlram
from xlram.excel.read import open_book

# Halving at each step, 10% is first reached at step 4: 400 hours, which are 0.4 years.
INPUTS = {"A1": 1000, "A2": 500, "A3": 100, "A4": 0.5, "A5": 0.1}
INPUT_LINES = [
    "annual_hours,In!A1",
    "reliability_mtbf,In!A2",
    "reliability_mtbpm,In!A3",
    "reliability_recovery_ratio,In!A4",
    "reliability_target,In!A5",
]
STEPS = [[n, math.exp(-n / 5), 0.5**n, 100 * n, n / 10] for n in range(12)]  # as many as ours
STEP_HEADER = ["pm", "reliability", "adjusted_reliability", "hours", "years"]


class Styled:
    def __init__(self, value, code):
        self.value, self.code = value, code


def block(corner, rows):
    top, left = xlsxwriter.utility.xl_cell_to_rowcol(corner)
    return {
        xlsxwriter.utility.xl_rowcol_to_cell(top + down, left + right): value
        for down, row in enumerate(rows)
        for right, value in enumerate(row)
    }


def down(corner, values):
    return block(corner, [[value] for value in values])


def workbook(path, sheets, names=None, then=None):
    """A cell is a value, a `Styled` value, or a formula with its stored value."""
    book = xlsxwriter.Workbook(path)
    book.calc_on_load = False
    for title, cells in sheets.items():
        sheet = book.add_worksheet(title)
        for address, cell in cells.items():
            style = None
            if isinstance(cell, Styled):
                cell, style = cell.value, book.add_format({"num_format": cell.code})
            if isinstance(cell, tuple):
                sheet.write_formula(address, cell[0], style, cell[1])
            else:
                sheet.write(address, cell, style)
    for name, formula in (names or {}).items():
        book.define_name(name, formula)
    if then:
        then(book)
    book.close()
    return path


class Case:
    """A model with the sheets In and Out, and its map."""

    def __init__(self, folder, out=None, lines=(), inputs=None, base=INPUT_LINES, **more):
        sheets = {"In": INPUTS | (inputs or {}), "Out": out or {}}
        self.model = workbook(folder / "model.xlsx", sheets, **more)
        self.map = folder / "map.csv"
        self.map.write_text("\n".join(["name,reference,scale", *base, *lines]), encoding="utf-8")
        self.copy = folder / "copy.xlsx"

    def run(self, name, *options):
        return xlram(name, self.model, "--map", self.map, *options)

    def json(self, name, *options, code=0):
        result = self.run(name, "--json", *options)
        assert result.exit_code == code, result.output
        return json.loads(result.stdout)

    def differences(self, *options):
        result = self.run("compare", "--json", *options)
        assert result.exit_code in (0, 1), result.output
        found = [each for each in json.loads(result.stdout)["outputs"] if not each["agrees"]]
        assert result.exit_code == bool(found)
        return found

    def refusal(self, name, *options):
        result = self.run(name, *(["-o", self.copy] if name == "fill" else []), *options)
        assert result.exit_code == 2, result.output
        assert not self.copy.exists()
        return result.stderr

    def filled(self, *options):
        """The rows of the copy's sheet Out."""
        result = self.run("fill", "-o", self.copy, *options)
        assert result.exit_code == 0, result.output
        self.said = result.stdout
        return open_book(self.copy).sheet("Out")


def parts(source):
    with zipfile.ZipFile(source) as package:
        return {name: package.read(name) for name in package.namelist()}
