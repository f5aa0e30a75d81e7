"""The columns of a model's table of results, found by its header."""

from collections.abc import Sequence
from dataclasses import replace

from xlram.excel.read import Area, Book, Sheet
from xlram.intake.captions import table_units
from xlram.intake.headers import MOST_ROWS_ABOVE, find_header
from xlram.intake.maps.bindings import Binding
from xlram.intake.maps.column_cells import ColumnCells, area_of, lies_across
from xlram.intake.stated_units import StatedUnits
from xlram.study.entries import Rows
from xlram.study.fields import Field, Table
from xlram.study.findings import Finding
from xlram.study.problems import Refusal
from xlram.words import Text

_BIND_COLUMNS = Text("Bind its columns one by one, as TABLE.COLUMN, each with its scale.")


def columns_by_header(
    binding: Binding, book: Book, currency: str, findings: list[Finding]
) -> tuple[list[ColumnCells], bool]:
    """A strip for each of our columns that the table has, and whether it has others too."""
    table, area, own = binding.declared, area_of(binding), binding.own_name
    assert isinstance(table, Table)
    sheet = book.read(area)
    if is_empty(binding, book):
        return _fresh_columns(binding, table.public_columns), False
    across = lies_across(table, area, sheet)
    headless = bool(own and not own.has_header)
    top = [list(own.columns)] if own and headless else _first_lines(area, sheet, across)
    header = find_header(table, top)
    fields = [f for f in table.public_columns if header and f.name in header.positions]
    if header is None or not fields:
        raise no_header(binding, table.public_columns)
    units = table_units(table, Rows(top), header, (), currency)
    columns_cells = []
    for field in fields:
        at, *again = header.positions[field.name]
        if again:
            raise binding.refusal(Text("Two headings name {name}.", name=field.name), _BIND_COLUMNS)
        line = replace(area, left=area.left + at, right=area.left + at)
        if across:
            line = replace(area, top=area.top + at, bottom=area.top + at)
        strip = ColumnCells(field, line, across, _scale(binding, field, units))
        columns_cells.append(strip if headless else strip.after(header.first_data_row))
    absent = [field.name for field in table.public_columns if field not in fields]
    if absent and header.strangers:
        text = Text(
            "{name}: these columns are not bound: {extra}. These have no column: {absent}.",
            name=binding.name,
            extra=list(header.strangers.values()),
            absent=absent,
        )
        findings.append(Finding("columns_ignored", text, "info"))
    return columns_cells, bool(header.strangers) or len(header.positions) > len(fields)


def no_header(binding: Binding, columns: Sequence[Field]) -> Refusal:
    remedy = Text(
        "Head its columns with these names, or bind each of them as {table}.COLUMN: {names}.",
        table=binding.declared.name,
        names=[column.name for column in columns],
    )
    return binding.refusal(Text("The range has none of xlram's column headings."), remedy)


def is_empty(binding: Binding, book: Book) -> bool:
    """Whether a table is bound to plain, blank cells, which `fill` gives a header too."""
    area, own = area_of(binding), binding.own_name
    return not (own and own.table) and not book.sheet(area.sheet).filled_rows(area)


def _fresh_columns(binding: Binding, fields: Sequence[Field]) -> list[ColumnCells]:
    area = area_of(binding)
    if len(area.columns) < len(fields) or len(area.rows) < 2:
        cause = Text(
            "The range is blank, and too small for a header and rows of {count:.0f} columns.",
            count=len(fields),
        )
        remedy = Text(
            "Bind a larger range, or type the names of the columns you want in its top row."
        )
        raise binding.refusal(cause, remedy)
    return [
        ColumnCells(field, replace(area, left=at, right=at), False, binding.scale_of(field)).after(
            1
        )
        for at, field in enumerate(fields, area.left)
    ]


def _first_lines(area: Area, sheet: Sheet, across: bool) -> list[list[object]]:
    filled = sheet.filled_rows(area)
    if across:
        rows = range(area.top, max(filled) + 1)
        return [[sheet.value(r, column) for r in rows] for column in area.columns[:MOST_ROWS_ABOVE]]
    last = max((max(sheet.rows[row]) for row in filled[:MOST_ROWS_ABOVE]), default=0)
    columns = range(area.left, min(area.right, last) + 1)
    return [[sheet.value(row, c) for c in columns] for row in area.rows[:MOST_ROWS_ABOVE]]


def _scale(binding: Binding, field: Field, units: StatedUnits) -> float:
    """That of the map, or else the multiple of money that the header states."""
    if binding.scale_of(field) != 1 or not field.numeric:
        return binding.scale_of(field)
    stated, doubt = units.changed(field), units.doubts.get(field.name)
    is_money = field.unit.symbol == "money"
    if doubt is None and (stated is None or is_money):
        return float(stated.measure.factor) if stated else 1.0
    words = doubt[1].text if doubt else stated and stated.text
    cause = Text('The header gives {name} another unit: "{unit}".', name=field.name, unit=words)
    raise binding.refusal(cause, _BIND_COLUMNS)
