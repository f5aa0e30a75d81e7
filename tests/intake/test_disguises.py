"""A sample's table, typed with a random mix of habits, reads as the clean one or is refused."""

import random
from dataclasses import dataclass, field
from datetime import date

import pytest

import xlram
from tests.intake.support import Workbook, say
from xlram.analyses import GLOSSARY
from xlram.intake import from_workbook, read_table
from xlram.saving import template_workbook
from xlram.study.entries import Rows
from xlram.study.fields import Table
from xlram.templates import TEMPLATES
from xlram.words import Wording

SEEDS = range(12)
SCALES = {
    1e3: [
        "(단위 천원)",
        "<단위: 천원>",
        "KRW '000",
        "in thousands of won",
        "(2020년 불변가, 천 원)",
    ],
    1e6: ["[백만원]", "Figures in KRW millions", "(₩ mn)", "단위: 100만 원"],
}
FOREIGN = ["Currency: USD", "(EUR)", "단위: 천 달러", "Currency: doubloon"]
TITLES = ["2023 review (1000 series)", "천안 정비창 자료", "Status: final", "작성: 2024년 3월"]
TOTALS = ["소계", "Total", "월계", "Altogether", "마감", "Carried forward", "묶음", "Σ"]


@dataclass
class Sheet:
    """A table on its way to a workbook. A cell is a value, or a value with its format."""

    table: Table
    header: list
    rows: list
    above: list = field(default_factory=list)
    below: list = field(default_factory=list)
    in_doubt: bool = False  # whether a refusal is a fair answer
    wrong: bool = False  # whether it is the only one

    def at(self, wanted):
        return [at for at, column in enumerate(self.table.columns) if wanted(column)]

    @property
    def money(self):
        money = self.at(lambda column: column.unit.symbol == "money")
        linked = any(isinstance(row[at], str) for at in money for row in self.rows)
        return [at for at in money if not linked and any(row[at] for row in self.rows)]


def scaled(sheet, chance):
    factor = chance.choice(list(SCALES))
    words, money = chance.choice(SCALES[factor]), sheet.money
    way = chance.choice(["above", "below", "heading", "format", "beside"])
    if not money or (way == "beside" and len(money) > 1):
        return
    look = {"num_format": '0.0"천원"' if factor == 1e3 else '0.0" million KRW"'}
    for row in sheet.rows:
        for at in (at for at in money if isinstance(row[at], float)):
            row[at] = (row[at] / factor, look) if way == "format" else row[at] / factor
    if way == "above":
        sheet.above.append([words])
    elif way == "below":
        sheet.below.append([f"※ {words}"])
    elif way == "heading":
        for at in money:
            sheet.header[at] += f" {words}"
    elif way == "beside":
        beside(sheet, "단위", ["천원" if factor == 1e3 else "million KRW"] * len(sheet.rows))


def foreign(sheet, chance):
    if sheet.money:
        sheet.above.append([chance.choice(FOREIGN)])
        sheet.wrong = True


def titled(sheet, chance):
    sheet.above[:0] = [[chance.choice(TITLES)], []]


def beside(sheet, heading, cells):
    sheet.header.append(heading)
    for row, cell in zip(sheet.rows, cells, strict=True):
        row.append(cell)


def annotated(sheet, chance):
    remarks = ["총액 계약", "천원 미만 절사", "Paid in USD, see file", None]
    beside(sheet, "No.", range(1, len(sheet.rows) + 1))
    beside(sheet, "적요", [chance.choice(remarks) for _ in sheet.rows])


def subtotaled(sheet, chance):
    names, figures = sheet.at(lambda column: column.kind == "text"), sheet.money
    if not (names and figures and len(sheet.rows) > 3):
        return
    label, half, rows = chance.choice(TOTALS), len(sheet.rows) // 2, []
    for group in (sheet.rows[:half], sheet.rows[half:]):
        total = list(group[-1]) if chance.random() < 0.5 else [None] * len(sheet.header)
        total[names[0]] = label
        for at in figures:
            cells = [row[at] if isinstance(row[at], tuple) else (row[at], {}) for row in group]
            total[at] = (sum(value or 0 for value, _ in cells), cells[0][1])
        rows += [*group, total]
    sheet.rows, sheet.in_doubt = rows, True


def struck(sheet, chance):
    cells = (c if isinstance(c, tuple) else (c, {}) for c in chance.choice(sheet.rows))
    row = [(value, look | {"font_strikeout": True}) for value, look in cells]
    sheet.rows.insert(chance.randrange(len(sheet.rows)), row)


def footnoted(sheet, chance):
    sheet.below.append(["※ 자료: 가상의 값"])


HABITS = (scaled, foreign, titled, annotated, subtotaled, struck, footnoted)


def write(sheet, folder):
    book = Workbook(folder)
    for number, row in enumerate([*sheet.above, sheet.header, *sheet.rows, *sheet.below]):
        for at, cell in enumerate(row):
            value, look = cell if isinstance(cell, tuple) else (cell, {})
            value = value.isoformat() if isinstance(value, date) else value
            book.sheet.write(number, at, value, book.add_format(look))
    top, right = len(sheet.above) + 1, chr(64 + len(sheet.header))
    book.define_name(sheet.table.name, f"=In!$A${top}:${right}${top + len(sheet.rows)}")
    book.close()
    return book.path


def columns_of(path, table):
    given = from_workbook(path, GLOSSARY)
    rows = given.by_name[table.name]
    read = read_table(table, rows, GLOSSARY, "KRW")
    return {column.name: read.columns[column.name] for column in table.columns}, read.problems


@pytest.mark.parametrize("name", TEMPLATES)
def test_a_disguised_table_never_gives_another_number(tmp_path, name):
    sample = tmp_path / "sample.xlsx"
    sample.write_bytes(template_workbook(TEMPLATES[name], GLOSSARY, True, "en"))
    assert xlram.load(sample)
    entries = from_workbook(sample, GLOSSARY).by_name
    for table in (GLOSSARY.inputs[key] for key, each in entries.items() if isinstance(each, Rows)):
        clean = read_table(table, entries[table.name], GLOSSARY, "KRW").columns
        clean = {column.name: clean[column.name][:12] for column in table.columns}
        rows = list(zip(*clean.values(), strict=True))
        with_money = any(column.unit.symbol == "money" for column in table.columns)
        for seed in (SEEDS if with_money else SEEDS[:2]) if rows else ():
            chance = random.Random(f"{table.name} {seed}")
            wording = Wording(chance.choice(["en", "ko"]))
            header = [wording.say(column.label) for column in table.columns]
            sheet = Sheet(table, header, [list(row) for row in rows])
            for habit in HABITS:
                if chance.random() < (0.1 if habit is foreign else 0.6):
                    habit(sheet, chance)
            found, faults = columns_of(write(sheet, tmp_path), table)
            case = table.name, seed, sheet.above, sheet.header, sheet.below
            if faults:
                causes = [say(fault.cause) for fault in faults]
                assert sheet.wrong or (sheet.in_doubt and "total" in causes[0]), (case, causes)
            else:
                assert not sheet.wrong, case
                assert found == {key: approx(cells) for key, cells in clean.items()}, case


def approx(cells):
    return [pytest.approx(cell) if isinstance(cell, float) else cell for cell in cells]
