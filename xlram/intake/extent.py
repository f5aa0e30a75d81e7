"""How far a table really reaches. People type next to a named range, and Excel does not grow it."""

from collections.abc import Mapping, Sequence
from dataclasses import field, replace

from xlram.excel.read import Area, Name, Sheet
from xlram.frozen import mutable
from xlram.intake import layout
from xlram.intake.headers import (
    MOST_ROWS_ABOVE,
    column_of,
    columns_in,
    is_retyped,
    misspelled,
)
from xlram.intake.side_columns import row_units
from xlram.intake.values import is_blank
from xlram.intake.word_roles import is_lead
from xlram.study.fields import Table
from xlram.study.glossary import Glossary

_ROWS_WATCHED = 3  # under the table, across a gap


@mutable
class Extent:
    area: Area
    added: list[Area] = field(default_factory=list)
    skipped: set[int] = field(default_factory=set)  # an Excel table's own totals row
    stray: Area | None = None  # a row nearby that may have been meant as data


def extent_of(
    table: Table,
    area: Area,
    name: Name | None,
    sheet: Sheet,
    named: Mapping[Area, str],
    glossary: Glossary,
) -> Extent:
    """`named` has the area of each name. Another name's cells are never taken."""
    extent = Extent(area)
    others = [other for other in named if other.sheet == area.sheet and not other.overlaps(area)]
    if name is None or name.has_header:
        _reach_header(table, extent, sheet, others)
    if name and name.totals_rows:
        extent.skipped.add(area.bottom + 1)
    _reach_down(table, extent, sheet, others, glossary)
    row = extent.area.bottom + 1
    below = replace(extent.area, top=row, bottom=row)
    owners = [named[other] for other in others if other.overlaps(below)]
    if owners and glossary.declared.keys().isdisjoint(owners) and _cells(sheet, below, row):
        extent.stray = below
    return extent


def _cells(sheet: Sheet, area: Area, row: int) -> list[object]:
    cells = sheet.rows.get(row, {}).items()
    return [cell for column, cell in cells if column in area.columns and not is_blank(cell)]


def _reach_header(table: Table, extent: Extent, sheet: Sheet, others: Sequence[Area]) -> None:
    """Take in a header or labels just above, and our columns or their units on either side."""
    area = extent.area
    head = replace(area, bottom=min(area.bottom, area.top + 100 * MOST_ROWS_ABOVE))
    rows = [*sheet.filled_rows(head)[:MOST_ROWS_ABOVE], area.top - 1]
    header = max(rows, key=lambda row: len(columns_in(table, _cells(sheet, area, row))))
    present = columns_in(table, _cells(sheet, area, header))
    if not present:
        return
    area = replace(area, top=min(area.top, header))
    missing = [column for column in table.columns if column.name not in present]
    for step, edge in ((1, area.right), (-1, area.left)):
        at = edge + step
        while isinstance(heading := sheet.value(header, at), str):
            beside = Area(area.sheet, header, at, area.bottom, at)
            if any(map(beside.overlaps, others)):
                break
            found = column_of(table, heading)
            if found[0] in missing if found else any(misspelled(heading, c) for c in missing):
                area = replace(area, left=min(area.left, at), right=max(area.right, at))
                extent.added.append(beside)
            elif _holds_units(sheet, beside) and (at - step in area.columns or is_lead(heading)):
                area = replace(area, left=min(area.left, at), right=max(area.right, at))
            at += step
        beside = Area(area.sheet, header, at, area.bottom, at)
        free = at - step in area.columns and not any(map(beside.overlaps, others))
        if free and _holds_units(sheet, beside):
            area = replace(area, left=min(area.left, at), right=max(area.right, at))
    labels = replace(area, top=area.top - 1, bottom=area.top - 1)
    named = filter(None, (column_of(table, cell) for cell in _cells(sheet, area, labels.top)))
    if any(is_retyped(*each) for each in named) and not any(map(labels.overlaps, others)):
        area = replace(area, top=labels.top)
    extent.area = area


def _holds_units(sheet: Sheet, column: Area) -> bool:
    """Whether the cells under the column's heading give units for the rows."""
    heading = sheet.value(column.top, column.left)
    cells = [sheet.value(row, column.left) for row in sheet.filled_rows(column) if row > column.top]
    return bool(row_units(heading if isinstance(heading, str) else "", cells))


def _reach_down(
    table: Table, extent: Extent, sheet: Sheet, others: Sequence[Area], glossary: Glossary
) -> None:
    area = extent.area
    first = area.bottom + 1 + len(extent.skipped)
    under = [o.top for o in others if o.top >= first and o.overlaps(replace(area, bottom=o.top))]
    end = min(under, default=max(sheet.rows, default=0) + 1)
    several = sum(column.required for column in table.columns) > 1
    last = first - 1
    for row in range(first, end):
        if row - last > _ROWS_WATCHED or layout.key_at(sheet, row, area.left) in glossary.inputs:
            break
        cells = _cells(sheet, area, row)
        if not cells:
            continue
        adjacent = row == last + 1
        words_only = all(isinstance(c, str) and not c.strip()[0].isdigit() for c in cells)
        footnote = len(cells) == 1 and words_only and (several or table.columns[0].numeric)
        if adjacent and not footnote:
            last = row
            continue
        # After a gap, words alone are the next heading.
        if adjacent or not words_only or (row - last == 2 and not footnote):
            extent.stray = replace(area, top=row, bottom=row)
        break
    if last >= first:
        extent.added.append(replace(area, top=first, bottom=last))
        extent.area = replace(area, bottom=last)
