"""Builds examples/own-model: a made-up analyst's model with one slip, and its two maps.

The slip is in the Summary: Excel's NPV() discounts its first value, here the first year.
"""

import csv
from datetime import UTC, datetime
from io import BytesIO
from pathlib import Path
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_col_to_name, xl_rowcol_to_cell

MILLION = 1_000_000
MONEY, PERCENT = "#,##0", "0.0%"
YEARS = 12
INTERVALS = (0, 4, 6)
# xlram's name for it, label, value, unit, number format
ASSUMPTIONS = [
    ("cost_first_year", "First year of service", 2030, "", "0"),
    ("cost_years", "Years of service", YEARS, "years", "0"),
    ("cost_system_price", "Fleet price", 180_000, "million KRW", MONEY),
    ("cost_operator_cost", "Crews", 2_400, "million KRW a year", MONEY),
    ("cost_fuel_cost", "Fuel", 650, "million KRW a year", MONEY),
    ("cost_overhaul_cost", "Overhaul of the fleet", 7_500, "million KRW", MONEY),
    ("cost_operating_growth", "Crew and fuel escalation", 0.03, "a year", PERCENT),
    ("cost_labor_growth", "Wage escalation", 0.035, "a year", PERCENT),
    ("cost_material_growth", "Parts escalation", 0.025, "a year", PERCENT),
    ("cost_frequency_growth", "Growth of repairs with age", 0.09, "a year", PERCENT),
    ("cost_overhead_rate", "Overhead on labor", 0.12, "", PERCENT),
    ("cost_sustaining_rate", "Sustaining support", 0.03, "", PERCENT),
    ("cost_indirect_support_rate", "Indirect support", 0.01, "", PERCENT),
    ("cost_discount_rate", "Discount rate (first year not discounted)", 0.045, "a year", PERCENT),
]
LEVEL_COLUMNS = [
    ("level", "Shop", "@"),
    ("frequency", "Repairs a year", MONEY),
    ("repair_hours", "Hours a repair", MONEY),
    ("labor_rate", "KRW an hour", MONEY),
    ("material_ratio", "Parts, of fleet price", "0.000%"),
]
LEVELS = [("Field", 420, 14, 48_000, 0.00003), ("Depot", 36, 650, 72_000, 0.0006)]

FIRST_ROW = 5  # of the assumptions, and of the options in the Summary and the Cross-check
LAST_ROW = FIRST_ROW + len(INTERVALS) - 1
LEVELS_ROW = FIRST_ROW + len(ASSUMPTIONS) + 2
BLOCK_ROWS = 10
LAST_YEAR = xl_col_to_name(YEARS)
CELL = {row[0]: f"Assumptions!$B${FIRST_ROW + at}" for at, row in enumerate(ASSUMPTIONS)}
STYLES: dict[str, dict[str, Any]] = {
    "plain": {},
    "title": {"bold": True, "font_size": 14},
    "note": {"italic": True, "font_color": "#595959"},
    "header": {"bold": True, "bg_color": "#D9E1F2", "bottom": 1},
    "input": {"font_color": "#0000FF", "bg_color": "#FFF2CC"},
    "total": {"bold": True, "top": 1},
    "pasted": {"bg_color": "#E2EFDA"},
}
_FIGURE, _NOTE_BESIDE = {"align": "right"}, {"align": "left", "indent": 1}
Stored = dict[tuple[str, str], float]


def build(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    draft, formulas = _workbook({})
    (folder / "model.xlsx").write_bytes(_workbook(_calculated(draft, formulas))[0])
    for name, outputs in (("map.csv", _compared()), ("fill-map.csv", _filled())):
        with (folder / name).open("w", encoding="utf-8", newline="") as file:
            lines = [("name", "reference", "scale"), *_inputs(), *outputs]
            csv.writer(file, lineterminator="\n").writerows(lines)


def _inputs() -> list[tuple[str, str, object]]:
    lines: list[tuple[str, str, object]] = [
        (name, CELL[name].replace("$", ""), MILLION if "million" in unit else "")
        for name, _, _, unit, _ in ASSUMPTIONS
    ]
    for at, (name, _, _) in enumerate(LEVEL_COLUMNS):
        column, last = xl_col_to_name(at), LEVELS_ROW + len(LEVELS) - 1
        lines.append(
            (f"cost_levels.{name}", f"Assumptions!{column}{LEVELS_ROW}:{column}{last}", "")
        )
    return [*lines, ("cost_alternatives.interval_years", _options("Summary", "A", skip=1), "")]


def _compared() -> list[tuple[str, str, object]]:
    return [
        *(
            (f"cost_flows[interval_years={interval}].total", _yearly_totals(at), MILLION)
            for at, interval in enumerate(INTERVALS)
        ),
        ("cost_totals.interval_years", _options("Summary", "A"), ""),
        ("cost_totals.total", _options("Summary", "B"), MILLION),
        ("cost_totals.npv", _options("Summary", "C"), MILLION),
        ("cost_best_interval_years", f"Summary!B{LAST_ROW + 2}", ""),
    ]


def _filled() -> list[tuple[str, str, object]]:
    return [
        ("cost_totals.interval_years", _options("Cross-check", "A"), ""),
        ("cost_totals.npv", _options("Cross-check", "C"), MILLION),
    ]


def _options(sheet: str, column: str, skip: int = 0) -> str:
    return f"{sheet}!{column}{FIRST_ROW + skip}:{column}{LAST_ROW}"


def _block_top(option: int) -> int:
    return 7 + option * BLOCK_ROWS


def _yearly_totals(option: int) -> str:
    row = _block_top(option) + BLOCK_ROWS - 2
    return f"'Cash flow'!B{row}:{LAST_YEAR}{row}"


def _calculated(content: bytes, formulas: list[tuple[str, str]]) -> Stored:
    """Rounded, so that the file is the same on every machine."""
    import cellrune  # not on every Python, and the rest of this module works without it

    with cellrune.Workbook.from_bytes(content) as book:
        book.calculate()
        cells: Any = {at: book.read_range(*at, at[1])["cells"][0] for at in formulas}
    return {at: float(f"{c['calculated']['value']['value']:.11g}") for at, c in cells.items()}


class _Sheet:
    def __init__(self, book: Any, name: str, title: str, stored: Stored) -> None:
        self.book, self.name, self.stored = book, name, stored
        self.formulas: list[tuple[str, str]] = []
        self.page = book.add_worksheet(name)
        self.page.set_paper(9)
        self.page.set_landscape()
        self.page.fit_to_pages(1, 1)
        self.put(1, 0, title, "title")
        self.put(2, 0, "A made-up example: no figure describes a real system.", "note")

    def put(
        self, row: int, column: int, content: Any, style: str = "plain", code: str = ""
    ) -> None:
        look = STYLES[style] | {"num_format": code or "General"}
        if column == 0:
            look["align"] = "left"
        else:
            look |= _NOTE_BESIDE if style == "note" else _FIGURE
        address, cell_format = xl_rowcol_to_cell(row - 1, column), self.book.add_format(look)
        if str(content).startswith("="):
            self.formulas.append((self.name, address))
            value = self.stored.get((self.name, address), 0)
            self.page.write_formula(address, content, cell_format, value)
        else:
            self.page.write(address, content, cell_format)

    def header(self, row: int, titles: list[str]) -> None:
        for column, title in enumerate(titles):
            self.put(row, column, title, "header")


def _workbook(stored: Stored) -> tuple[bytes, list[tuple[str, str]]]:
    content = BytesIO()
    book = xlsxwriter.Workbook(content, {"in_memory": True})
    book.set_properties({"created": datetime(2026, 1, 1, tzinfo=UTC)})
    book.calc_on_load = False  # as in a file that Excel saved
    formulas = []
    for name, title, write in (
        ("Summary", "Recovery vehicle fleet: overhaul options", _summary),
        ("Assumptions", "Assumptions", _assumptions),
        ("Cash flow", "Cash flow (million KRW)", _cash_flow),
        ("Cross-check", "Cross-check of the NPV (million KRW)", _cross_check),
    ):
        write(sheet := _Sheet(book, name, title, stored))
        formulas += sheet.formulas
    book.close()
    return content.getvalue(), formulas


def _summary(sheet: _Sheet) -> None:
    sheet.page.set_column("A:C", 22)
    sheet.header(FIRST_ROW - 1, ["Overhaul every", "Total (million KRW)", "NPV (million KRW)"])
    every = '0" years";;"No overhaul"'
    for option, interval in enumerate(INTERVALS):
        row, flows = FIRST_ROW + option, _yearly_totals(option)
        sheet.put(row, 0, interval, "input", every)
        sheet.put(row, 1, f"=SUM({flows})", code=MONEY)
        sheet.put(row, 2, f"=NPV({CELL['cost_discount_rate']},{flows})", code=MONEY)
    intervals, npvs = (f"{column}{FIRST_ROW}:{column}{LAST_ROW}" for column in "AC")
    sheet.put(LAST_ROW + 2, 0, "Cheapest", "total")
    sheet.put(LAST_ROW + 2, 1, f"=INDEX({intervals},MATCH(MIN({npvs}),{npvs},0))", "total", every)
    chart = sheet.book.add_chart({"type": "line"})
    for option, (interval, dash) in enumerate(
        zip(INTERVALS, ("solid", "dash", "round_dot"), strict=True)
    ):
        row = _block_top(option) + BLOCK_ROWS - 3
        chart.add_series(
            {
                "name": f"Every {interval} years" if interval else "No overhaul",
                "categories": ["Cash flow", 3, 1, 3, YEARS],
                "values": ["Cash flow", row, 1, row, YEARS],
                "line": {"dash_type": dash},
            }
        )
    chart.set_title({"name": "Cost a year (million KRW)", "name_font": {"size": 11}})
    chart.set_y_axis({"num_format": MONEY})
    chart.set_legend({"position": "bottom"})
    sheet.page.insert_chart(LAST_ROW + 3, 0, chart)


def _assumptions(sheet: _Sheet) -> None:
    sheet.page.set_column("A:A", 40)
    sheet.page.set_column("B:E", 20)
    sheet.header(FIRST_ROW - 1, ["Item", "Value", ""])
    for row, (_, label, value, unit, code) in enumerate(ASSUMPTIONS, FIRST_ROW):
        sheet.put(row, 0, label)
        sheet.put(row, 1, value, "input", code)
        sheet.put(row, 2, unit, "note")
    sheet.header(LEVELS_ROW - 1, [title for _, title, _ in LEVEL_COLUMNS])
    for row, level in enumerate(LEVELS, LEVELS_ROW):
        for column, value in enumerate(level):
            sheet.put(row, column, value, "input", LEVEL_COLUMNS[column][2])


def _cash_flow(sheet: _Sheet) -> None:
    sheet.page.set_column(0, 0, 28)
    sheet.page.freeze_panes(4, 1)
    sheet.put(4, 0, "Year", "header")
    sheet.put(5, 0, "Years from the first")
    for year in range(YEARS):
        column = xl_col_to_name(year + 1)
        sheet.put(4, year + 1, f"={CELL['cost_first_year']}+{column}5", "header")
        sheet.put(5, year + 1, year)
        for option in range(len(INTERVALS)):
            for row, (label, formula) in enumerate(_year(option, year), _block_top(option) + 1):
                style = "total" if label == "Total" else "plain"
                sheet.put(row, 0, label, style)
                sheet.put(row, year + 1, formula, style, MONEY)
    for option, interval in enumerate(INTERVALS):
        title = f"Overhaul every {interval} years" if interval else "No overhaul"
        sheet.header(_block_top(option), [title, *[""] * YEARS])


def _year(option: int, year: int) -> list[tuple[str, Any]]:
    """One column of an option's block."""
    top, every = _block_top(option), f"Summary!$A${FIRST_ROW + option}"
    this, last = xl_col_to_name(year + 1), xl_col_to_name(year)
    elapsed, due, age = f"{this}$5", f"{this}{top + 1}", f"{this}{top + 2}"

    def given(name: str) -> str:
        return CELL[f"cost_{name}"]

    def grown(name: str, years: str = elapsed) -> str:
        return f"(1+{given(name + '_growth')})^{years}"

    def shop(row: int) -> str:
        repairs, hours, rate, parts = (f"Assumptions!${column}${row}" for column in "BCDE")
        labor = f"{hours}*{rate}/1000000*(1+{given('overhead_rate')})*{grown('labor')}"
        material = f"{parts}*{given('system_price')}*{grown('material')}"
        return f"={repairs}*{grown('frequency', age)}*({labor}+{material})"

    in_time = f"MOD({elapsed}+1,{every})=0,{elapsed}+1<{given('years')}"
    support = f"((1+{given('sustaining_rate')})*(1+{given('indirect_support_rate')})-1)"
    return [
        ("Overhaul due", f"=IF({every}=0,0,IF(AND({in_time}),1,0))"),
        ("Age since overhaul", f"=IF({last}{top + 1}=1,0,{last}{top + 2}+1)" if year else 0),
        (
            "Crews and fuel",
            f"=({given('operator_cost')}+{given('fuel_cost')})*{grown('operating')}",
        ),
        *((f"{level[0]} repairs", shop(row)) for row, level in enumerate(LEVELS, LEVELS_ROW)),
        ("Support", f"=SUM({this}{top + 4}:{this}{top + 5})*{support}"),
        ("Overhaul", f"={due}*{given('overhaul_cost')}*{grown('material')}"),
        ("Total", f"=SUM({this}{top + 3}:{this}{top + 7})"),
    ]


def _cross_check(sheet: _Sheet) -> None:
    sheet.page.set_column("A:D", 20)
    sheet.header(FIRST_ROW - 1, ["Overhaul every (years)", "This model", "xlram", "Gap"])
    for row in range(FIRST_ROW, LAST_ROW + 1):
        sheet.put(row, 0, f"=Summary!A{row}")
        sheet.put(row, 1, f"=Summary!C{row}", code=MONEY)
        sheet.put(row, 2, None, "pasted", MONEY)
        sheet.put(row, 3, f"=B{row}-C{row}", code=MONEY)


if __name__ == "__main__":
    build(Path(__file__).parents[1] / "examples" / "own-model")
