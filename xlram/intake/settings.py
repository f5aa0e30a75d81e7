"""Inputs given on the command line, with --set."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from xlram.excel.read import cell_address, read_csv
from xlram.intake.headers import column_of, columns_in, find_header
from xlram.intake.names import unknown_name
from xlram.intake.rows import is_marked_note
from xlram.intake.separators import split_number
from xlram.intake.spelling import trimmed
from xlram.intake.tables import MOST_ROWS_READ, TextRows, read_table, too_many_rows
from xlram.intake.usage import glossary_for
from xlram.intake.values import Verbatim, is_blank, parse_value
from xlram.patterns import pattern
from xlram.study.addresses import Address, parse_address, same_key
from xlram.study.entries import Entries, Entry, Rows
from xlram.study.fields import Field, Table
from xlram.study.glossary import Glossary
from xlram.study.problems import Place, Problem, Refusal, ValueProblem
from xlram.study.usage import USAGE_UNIT
from xlram.words import Phrase, Text

COMMAND_LINE = Place("--set")
_SETTING = pattern(r"([^=\[]+(?:\[.*?\]\s*(?:\.[^=\[\]]*)?)?)=(.*)", re.DOTALL)


def apply_settings(entries: Entries, settings: Sequence[str], glossary: Glossary) -> None:
    """Apply each setting in turn, so that a later one wins."""
    for setting in sorted(settings, key=lambda each: not sets_usage(each)):
        try:
            _apply(entries, setting, glossary_for(entries, glossary))
        except Refusal as refusal:
            entries.problems += refusal.problems


def sets_usage(setting: str) -> bool:
    return setting.strip("' ").lower().startswith(USAGE_UNIT.name)


def _refusal(name: str, cause: Phrase, remedy: Phrase) -> Refusal:
    return Refusal(Problem(name, cause, remedy, place=COMMAND_LINE))


def _apply(entries: Entries, setting: str, glossary: Glossary) -> None:
    # Windows' command prompt hands on the single quotes that other shells remove.
    match = _SETTING.fullmatch(re.sub(r"^'(.*)'$", r"\1", setting))
    address = parse_address(match[1]) if match else None
    if not match or not address:
        remedy = Text("Write NAME=VALUE, TABLE[KEY=VALUE].COLUMN=VALUE or TABLE=@FILE.")
        raise _refusal(setting, Text("This is not a setting."), remedy)
    name, value = address.name, match[2].strip()
    declared = glossary.inputs.get(name)
    if declared is None:
        raise Refusal(unknown_name(name, glossary, COMMAND_LINE))
    whole = not address.where and not address.column
    if isinstance(declared, Field):
        if not whole:
            remedy = Text("Write {name}=VALUE.", name=name)
            raise _refusal(name, Text("This input takes one value."), remedy)
        _replace(entries, name, Entry(value or None, COMMAND_LINE, source=COMMAND_LINE.sheet))
    elif whole and not value:
        _replace(entries, name, Rows([], COMMAND_LINE))
    elif whole and value.startswith("@"):
        path = Path(value[1:].strip().strip('"'))
        _replace(entries, name, _from_csv(declared, path))
        entries.paths.append(path)
    elif address.where and address.column:
        entries.by_name[name] = _with_cell(entries, declared, address, value, glossary)
    else:
        remedy = Text("Write {name}=@FILE or {name}[KEY=VALUE].COLUMN=VALUE.", name=name)
        raise _refusal(name, Text("This input is a table."), remedy)


def _replace(entries: Entries, name: str, entry: Entry | Rows) -> None:
    """What was wrong with the workbook's own value, or said of it, no longer applies."""
    entries.by_name[name] = entry
    entries.problems[:] = [f for f in entries.problems if f.name != name or f.place == COMMAND_LINE]
    entries.assumptions[:] = [each for each in entries.assumptions if each.name != name]
    entries.findings[:] = [
        finding
        for finding in entries.findings
        if not (isinstance(finding.message, Text) and finding.message.args.get("name") == name)
    ]


def _from_csv(table: Table, path: Path) -> Rows:
    text = read_csv(path, MOST_ROWS_READ, lambda row: len(columns_in(table, row)))
    if len(text.rows) > MOST_ROWS_READ:
        raise Refusal(too_many_rows(table.name, Place(path.name)))

    def place_of(row: int, at: int) -> Place:
        return Place(path.name, cell_address(text.numbers[row], at + 1))

    header = find_header(table, text.rows)
    width = len(text.rows[header.row]) if header else 0
    if (index := text.swallowing_row(width)) is not None:
        cause = Text("A quotation mark in this row seems to have taken in the rows below it.")
        remedy = Text("Type the words in place of ditto marks, and take out any stray mark.")
        raise Refusal(Problem(table.name, cause, remedy, place=place_of(index, 0)))
    overfull = text.overfull_row(header.first_data_row, width, is_marked_note) if header else None
    commas = text.separator == "," and not overfull
    if header and commas and (split := split_number(table, header, text.rows)):
        cause = Text(
            "A comma seems to have split this number, and pushed a part into the next column."
        )
        remedy = Text("Put such a value in quotation marks, or give every column a heading.")
        found = ",".join(text.rows[split[0]][split[1] : split[1] + 2])
        raise Refusal(Problem(table.name, cause, remedy, place=place_of(*split), found=found))
    if index := overfull:
        cause = Text(
            'This row has more cells than the header; a "{separator}" may have split a value.',
            separator=text.separator,
        )
        remedy = Text("Put such a value in quotation marks, or give every column a heading.")
        raise Refusal(Problem(table.name, cause, remedy, place=place_of(index, width)))
    if not text.rows or (header and header.first_data_row == len(text.rows)):
        cause = Text("The file has no rows of data.")
        raise _refusal(str(path), cause, Text("Check the path and the file name."))
    return TextRows(text.rows, Place(path.name), place_of, text.separator != ",")


def _with_cell(
    entries: Entries, table: Table, address: Address, value: str, glossary: Glossary
) -> Rows:
    currency = _currency(entries, glossary)
    rows = entries.by_name.get(table.name)
    rows = rows if isinstance(rows, Rows) else Rows([])
    read = read_table(table, rows, glossary, currency)
    if not read.row_indexes and not read.problems and table.default:
        rows = Rows([[column.name for column in table.columns], *table.default], COMMAND_LINE)
        read = read_table(table, rows, glossary, currency)
    target = _column(table, address.column or "")
    chosen: Sequence[int] = range(len(read.row_indexes))
    for key, typed in address.where:
        column = _column(table, key)
        cells = read.columns[column.name]
        chosen = [row for row in chosen if _is_key(column, cells[row], typed, currency)]
    header = find_header(table, rows.cells)
    if len(chosen) != 1 or header is None:
        where = ",".join(f"{key}={typed}" for key, typed in address.where)
        cause = Text("{count:.0f} rows match {where}.", count=len(chosen), where=where)
        raise _refusal(table.name, cause, Text("Give keys that pick out exactly one row."))
    index, width = read.row_indexes[chosen[0]], max(map(len, rows.cells))
    at = read.positions.get(target.name, width)
    edited = list(rows.cells)
    _put(edited, index, at, Verbatim(value))
    if at == width:
        _put(edited, header.row, at, target.name)
    earlier = rows.place_of

    def place_of(row: int, column: int) -> Place | None:
        if (row, column) == (index, at):
            return COMMAND_LINE
        return earlier(row, column) if column < width else None

    return replace(rows, cells=edited, place_of=place_of)


def _put(cells: list[Sequence[object]], index: int, at: int, value: object) -> None:
    row = [*cells[index], *[None] * (at + 1 - len(cells[index]))]
    row[at] = value
    cells[index] = row


def _column(table: Table, typed: str) -> Field:
    found = column_of(table, typed)
    if found is None or found[1]:
        cause = Text("The table has no column {name}.", name=typed)
        remedy = Text("Type one of: {choices}.", choices=list(table.by_name))
        raise _refusal(table.name, cause, remedy)
    return found[0]


def _is_key(column: Field, cell: object, typed: str, currency: str) -> bool:
    if cell is None:
        cell = column.default
    try:
        wanted = parse_value(column, typed, currency)
    except ValueProblem:
        wanted = typed
    return wanted is None if cell is None else same_key(cell, str(wanted))


def _currency(entries: Entries, glossary: Glossary) -> str:
    entry, field = entries.by_name.get("study_currency"), glossary.inputs["study_currency"]
    if isinstance(entry, Entry) and not is_blank(entry.value):
        return trimmed(str(entry.value))
    return str(field.default)
