"""Warnings about what a table holds or implies, and was not read into its values."""

from collections.abc import Iterator

from xlram.intake.by_column import Block
from xlram.intake.headers import Header, column_of, misspelled
from xlram.intake.remarks import telling_remark
from xlram.intake.row_units import RowUnits
from xlram.intake.shorthand import names_only_first_rows
from xlram.intake.side_columns import could_be
from xlram.intake.table_values import ReadTable
from xlram.study.fields import REMARKS, Table
from xlram.study.findings import Finding
from xlram.words import Text


def unread_columns(
    table: Table, header: Header, data: Block, beside: RowUnits, read: ReadTable
) -> Iterator[Finding]:
    """A column that is nothing like "count" may yet have been meant for it."""
    absent = [c for c in table.columns if not c.required and c.name not in header.positions]
    refused = {problem.column for problem in read.problems}
    for at in beside.unexplained if not refused else ():
        heading = header.strangers.get(at, "")
        near = [column for column in absent if heading and misspelled(heading, column)]
        rival = column_of(table, heading)
        if rival and rival[0].required and rival[0].kind != "date":
            text = Text(
                '{name}: {column} was read from "{read}", and not from "{other}". If that is '
                "the wrong way round, rename the first.",
                name=table.name,
                column=rival[0].name,
                read=read.heading(header, read.positions[rival[0].name]),
                other=heading,
            )
            yield Finding("columns_ignored", text)
        elif meant := near or could_be(heading, data.column(at), absent):
            text = Text(
                "{name}: the column {column} was not read. If it holds {meant}, give it that "
                "heading.",
                name=table.name,
                column=f'"{heading}"' if heading else str(read.place_at(0, at) or at + 1),
                meant=" / ".join(column.name for column in meant),
            )
            yield Finding("columns_ignored", text)


def unapplied_remarks(
    table: Table, header: Header, data: Block, beside: RowUnits, read: ReadTable
) -> Iterator[Finding]:
    absent = [c for c in table.columns if c.name not in header.positions]
    money = [c for c in table.columns if c.required and c.unit.symbol == "money"]
    amounts = read.columns[money[0].name] if money and not table.key else []
    notes = [at for at in header.positions.get(REMARKS.name, ()) if at not in beside.applied]
    for at in (*beside.unexplained, *notes):
        cells = data.column(at)
        # A column of nothing but choices has had its warning as a column.
        lacking = absent if at in notes else []
        if (row := telling_remark(cells, amounts, lacking)) is not None:
            text = Text(
                '{name}: {place} says "{remark}", but its row was read as it stands. If the '
                "row should change, delete it or correct its cells.",
                name=table.name,
                place=str(read.place_at(row, at) or row + 1),
                remark=cells[row].strip(),
            )
            yield Finding("remark_not_applied", text)


def blanks_under_names(table: Table, read: ReadTable) -> Iterator[Finding]:
    for column in table.columns:
        if column.groups_rows and names_only_first_rows(read.columns[column.name]):
            text = Text(
                "{name}: each {column} is named once, and the cells under it were read as "
                "blank, from {place} on. If they belong to the name above, type it in each.",
                name=table.name,
                column=column.name,
                place=str(read.place(1, column.name) or 2),
            )
            yield Finding("blanks_under_names", text)
