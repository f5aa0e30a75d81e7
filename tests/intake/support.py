"""A small made-up analysis, and workbooks that hold its inputs."""

import xlsxwriter

from xlram.intake import from_workbook, read_table
from xlram.study import units
from xlram.study.analysis import Analysis, StudySteps
from xlram.study.entries import Rows
from xlram.study.fields import Field, Table
from xlram.study.glossary import Glossary
from xlram.words import Text, Wording

MTBF = Field("demo_mtbf", Text("Mean time between failures"), units.HOURS)
BUDGET = Field("demo_budget", Text("Budget"), units.MONEY, optional=True)
TARGET = Field("demo_target", Text("Target"), units.FRACTION, default=0.8)
PARTS = Table(
    "demo_parts",
    Text("Parts"),
    [
        Field("part", Text("Part name"), kind="text"),
        Field("price", Text("Unit price"), units.MONEY),
        Field("repair_days", Text("Repair time"), units.DAYS),
        Field("share", Text("Share"), units.FRACTION, optional=True),
        Field("quantity", Text("Quantity"), kind="whole", default=1),
    ],
    key=["part"],
)
LEDGER = Table(
    "demo_ledger",
    Text("Ledger"),
    [Field("date", Text("Date"), kind="date"), Field("cost", Text("Cost"), units.MONEY)],
    default=[[2020, 1.0], [2021, 2.0]],
)
HEADER = ["part", "price", "repair_days"]
DATA = [["pump", 100, 3], ["valve", 250, 4]]
CLEAN = {"part": ["pump", "valve"], "price": [100, 250], "repair_days": [3, 4]}


def analysis(name, inputs, outputs=()):
    steps = StudySteps(**dict.fromkeys(StudySteps._fields) | {"rules": (), "offers": {}})
    said = {"title": Text("Demo"), "purpose": None, "load_steps": lambda: steps}
    return Analysis(name=name, inputs=inputs, outputs=outputs, **said)


GLOSSARY = Glossary(
    [
        analysis("demo", [MTBF, BUDGET, TARGET, PARTS, LEDGER], [Field("demo_life", Text("Life"))]),
        analysis("other", [Field("other_size", Text("Size"))]),
    ]
)


def say(phrase):
    return Wording().say(phrase)


def codes(holder):
    return [remark.code for remark in holder.findings]


def read(rows, table=PARTS):
    return read_table(table, rows if isinstance(rows, Rows) else Rows(rows), GLOSSARY, "KRW")


def filled(rows, table=PARTS):
    """The columns that hold anything, of a table that must have no fault."""
    result = read(rows, table)
    assert [say(fault.cause) for fault in result.problems] == []
    return {name: cells for name, cells in result.columns.items() if any(cells)}


class Workbook(xlsxwriter.Workbook):
    def __init__(self, folder, **options):
        self.path = folder / "study.xlsx"
        super().__init__(self.path, options)
        self.sheet = self.add_worksheet("In")

    def put(self, first_row, rows, column=0):
        for number, row in enumerate(rows, first_row - 1):
            self.sheet.write_row(number, column, row)

    def given(self, **names):
        for name, address in names.items():
            self.define_name(name, f"=In!{address}")
        self.close()
        return from_workbook(self.path, GLOSSARY)
