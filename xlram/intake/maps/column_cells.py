"""A run of cells, down or across, that holds one column of a table."""

from collections.abc import Collection, Iterable
from dataclasses import replace

from xlram.excel.read import Area, Book, Sheet
from xlram.frozen import frozen
from xlram.intake.headers import MOST_ROWS_ABOVE, column_of, columns_in
from xlram.intake.maps.bindings import Binding, one_cell
from xlram.intake.values import value_or_none
from xlram.study.fields import Field, Table
from xlram.study.problems import Place
from xlram.words import Text


@frozen
class ColumnCells:
    field: Field
    area: Area
    across: bool
    scale: float = 1.0

    def __len__(self) -> int:
        return len(self.area.columns if self.across else self.area.rows)

    def cell(self, index: int) -> Area:
        """Also one past the end, for looking at what follows."""
        sheet, top, left = self.area.sheet, self.area.top, self.area.left
        row, column = (top, left + index) if self.across else (top + index, left)
        return Area(sheet, row, column, row, column)

    def place(self, index: int) -> Place:
        return Place(self.area.sheet, self.cell(index).address)

    def after(self, count: int) -> "ColumnCells":
        first = self.cell(count)
        return replace(self, area=replace(self.area, top=first.top, left=first.left))

    def values(self, sheet: Sheet) -> list[object]:
        """Up to the last cell that holds anything, since a strip may be a whole column."""
        area = self.area
        if self.across:
            cells = sheet.rows.get(area.top, {})
            last = max((column for column in cells if column in area.columns), default=0)
            return [cells.get(column) for column in range(area.left, last + 1)]
        rows = range(area.top, min(area.bottom, max(sheet.rows, default=0)) + 1)
        column = [sheet.value(row, area.left) for row in rows]
        while column and column[-1] is None:
            column.pop()
        return column

    def read(self, book: Book, links: Collection[str] = ()) -> list[object]:
        return self.values(book.read(self.area, links))


def area_of(binding: Binding) -> Area:
    if not isinstance(binding.target, Area):
        cause = Text("This name holds a constant, where cells are needed.")
        raise binding.refusal(cause, Text("Bind it to cells."))
    return binding.target


def column_cells(binding: Binding, book: Book) -> ColumnCells:
    """The cells of a binding of one column, without the heading if they begin with it."""
    table, field = binding.declared, binding.column
    assert isinstance(table, Table) and field
    area = one_cell(binding, book) or area_of(binding)
    own = binding.own_name
    if own and own.table and own.has_header:
        area = replace(area, top=area.top + 1)
    if len(area.rows) > 1 and len(area.columns) > 1:
        raise binding.refusal(
            Text("This range has several rows and several columns."),
            Text("Bind a column to cells in one line, down or across."),
        )
    strip = ColumnCells(field, area, len(area.columns) > 1, binding.scale)
    headed = len(strip) > 1 and _begins_with_heading(table, strip, book.sheet(area.sheet))
    return strip.after(1) if headed else strip


def _begins_with_heading(table: Table, strip: ColumnCells, sheet: Sheet) -> bool:
    top, left = strip.area.top, strip.area.left
    first = sheet.value(top, left)
    heading = column_of(table, first)
    if not heading or heading[0] is not strip.field:
        return False
    if not strip.field.choices or value_or_none(strip.field, first, "") is None:
        return True
    # "failure" may head the states or be the first of them. A heading has others in line with it.
    across = [row.get(left) for row in sheet.rows.values()]
    return len(columns_in(table, across if strip.across else [*sheet.rows[top].values()])) > 1


def lies_across(table: Table, area: Area, sheet: Sheet) -> bool:
    """Whether the table's headings run down its first column."""
    rows = [sheet.rows[row] for row in sheet.filled_rows(area)[: 2 * MOST_ROWS_ABOVE]]
    in_a_row = (
        len(columns_in(table, [cell for at, cell in row.items() if at in area.columns]))
        for row in rows
    )
    return len(columns_in(table, [row.get(area.left) for row in rows])) > max(in_a_row, default=0)


def refuse_uneven(bound: Iterable[tuple[Binding, ColumnCells]]) -> None:
    """Columns of one table that differ in length cannot be known to line up."""
    (first, strip), *others = bound
    for binding, other in others:
        if len(other) != len(strip):
            cause = Text(
                "This range has {count:.0f} cells, but that of {other} has {expected:.0f}.",
                count=len(other),
                other=first.name,
                expected=len(strip),
            )
            raise binding.refusal(cause, Text("Give the columns of a table ranges of one length."))
