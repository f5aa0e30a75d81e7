"""A new name never takes an analyst's: what came after a workbook's format is left alone."""

from collections.abc import Collection
from dataclasses import replace
from functools import cache

from xlram.excel.read import Area, BadReference, Book, Constant
from xlram.intake.areas import AreaReader
from xlram.intake.by_column import column_at
from xlram.intake.headers import column_of, find_header, misspelled
from xlram.intake.layout import rows_by_key
from xlram.intake.side_columns import holds_units
from xlram.intake.values import Value, parse_value
from xlram.study.entries import Entries, Entry, Rows
from xlram.study.fields import Field, Table
from xlram.study.findings import Finding
from xlram.study.glossary import Glossary
from xlram.study.problems import ValueProblem
from xlram.version import FORMAT
from xlram.words import Text


def stated_format(book: Book, glossary: Glossary) -> int | None:
    stated = stated_value(book, glossary, "xlram_format")
    return stated if isinstance(stated, int) else None


def stated_value(book: Book, glossary: Glossary, input_name: str) -> Value:
    """An input on which reading the rest depends. What is wrong with it is reported elsewhere."""
    field = glossary.inputs.get(input_name)
    if not isinstance(field, Field):
        return None
    reader = AreaReader(book, glossary, Entries())
    places: list[Area | Constant]
    try:
        places = [book.resolve(name) for name in book.named(field.name)]
    except BadReference:
        places = []
    places = places or [*rows_by_key(book, {field.name: field}, glossary).get(field.name, [])]
    for place in places:
        entry = reader.read(field, place)
        try:
            stated = parse_value(field, entry.value, "") if isinstance(entry, Entry) else None
        except ValueProblem:
            continue
        if stated is not None:
            return stated
    return None


def analysts_own(book: Book, glossary: Glossary, stated: int | None) -> frozenset[str]:
    """Those of xlram's names that, in this workbook, belong to the analyst."""
    own = {name for name, each in glossary.declared.items() if each.since > (stated or FORMAT)}
    for analysis in glossary.analyses:
        tables = {each.name: each for each in analysis.inputs if isinstance(each, Table)}
        if min(each.since for each in analysis.inputs) == 1 or any(map(book.named, tables)):
            continue
        if not (stated and rows_by_key(book, tables, glossary)):
            own |= {name for name, owner in glossary.owner.items() if owner is analysis}
    return frozenset(own)


def leave_later_names(
    book: Book, glossary: Glossary, entries: Entries, stated: int | None, ours: Collection[str]
) -> None:
    """Take the analyst's own columns out of the tables read, and say how to turn them on."""
    if stated is None or stated >= FORMAT:
        return
    unread = [name for name in glossary.inputs if name in entries.own_names and book.named(name)]
    for name, rows in entries.by_name.items():
        table = glossary.inputs[name]
        if isinstance(table, Table) and isinstance(rows, Rows) and name not in ours:
            own = _own_columns(table, rows, stated)
            if own:
                cells = [[None if at in own else c for at, c in enumerate(r)] for r in rows.cells]
                entries.by_name[name] = replace(rows, cells=cells)
            unread += [f"{name}.{column}" for column in own.values() if column]
    if unread:
        text = Text(
            "This workbook is in format {stated}, so these newer names count as your own and were "
            "not read: {names}. To have them read, change Workbook format (xlram_format) to "
            "{format}.",
            stated=stated,
            names=unread,
            format=FORMAT,
        )
        entries.findings.append(Finding("later_names", text, "info"))


def _own_columns(table: Table, rows: Rows, stated: int) -> dict[int, str | None]:
    """Where a heading names a later column, with that column, or only comes close to one."""
    later = [column for column in table.columns if column.since > stated]
    earlier = _as_of(table, stated)
    header = find_header(earlier, rows.cells) if later else None
    own: dict[int, str | None] = {}
    for row in rows.cells[max(header.row - 1, 0) : header.first_data_row] if header else ():
        for at, heading in enumerate(row):
            if not isinstance(heading, str) or column_of(earlier, heading):
                continue
            if header and holds_units(heading, column_at(rows.cells[header.first_data_row :], at)):
                continue
            if found := column_of(table, heading):
                own[at] = found[0].name
            elif any(misspelled(heading, column) for column in later):
                own.setdefault(at, None)
    return own


@cache
def _as_of(table: Table, stated: int) -> Table:
    return replace(table, columns=[column for column in table.columns if column.since <= stated])
