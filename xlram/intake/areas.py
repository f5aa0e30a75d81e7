"""Turning an area of a workbook into one input."""

import re
from dataclasses import replace
from functools import cached_property

from xlram.excel.read import (
    Area,
    BadReference,
    Book,
    Constant,
    FormattedNumber,
    Name,
    Sheet,
    cell_address,
)
from xlram.intake import layout
from xlram.intake.extent import Extent, extent_of
from xlram.intake.headers import find_header
from xlram.intake.measures import retyped_unit
from xlram.intake.spelling import folded
from xlram.intake.stated_units import read_as
from xlram.intake.surroundings import Surroundings, marks_in
from xlram.intake.tables import MOST_ROWS_READ, too_many_rows
from xlram.intake.values import as_text, is_blank
from xlram.study.entries import Assumption, Entries, Entry, Rows
from xlram.study.fields import MOST_TABLE_ROWS, Declaration, Field, Table
from xlram.study.findings import Finding, Level
from xlram.study.glossary import Glossary
from xlram.study.problems import Place, Problem
from xlram.words import Text

_DATE_SERIALS = (10_000, 100_000)  # 1927 to 2173: neither a year nor a date typed as 20240315


def place_of(area: Area) -> Place:
    return Place(area.sheet, area.address)


class AreaReader:
    """Reads inputs out of one book. Problems and findings go to `given`; entries are returned."""

    def __init__(self, book: Book, glossary: Glossary, entries: Entries) -> None:
        self.book = book
        self.glossary = glossary
        self.entries = entries
        self._links = set(glossary.outputs)
        self._calculated: list[str] = []

    def read(
        self, declared: Declaration, found: Area | Constant, name: Name | None = None
    ) -> Entry | Rows | None:
        """The input that an area or a constant holds, or None after a problem."""
        if isinstance(found, Area):
            if isinstance(declared, Table):
                return self._table(declared, found, name)
            return self._scalar(declared, found)
        if isinstance(declared, Table):
            return Rows(found.rows)
        if len(found.rows) == len(found.rows[0]) == 1:
            return Entry(found.rows[0][0])
        self._several_values(declared, None)
        return None

    def finish(self) -> None:
        if self._calculated and self.book.calculates_manually:
            text = Text(
                "The workbook calculates manually, so the formulas in {names} may be out of date.",
                names=list(dict.fromkeys(self._calculated)),
            )
            self._report_finding("manual_calculation", text)

    def _report_finding(self, code: str, text: Text, level: Level = "warning") -> None:
        self.entries.findings.append(Finding(code, text, level))

    def _several_values(self, field: Field, place: Place | None) -> None:
        cause = Text("The name covers several values, but this input takes one.")
        remedy = Text("In Formulas > Name Manager, point the name at one cell.")
        self.entries.problems.append(Problem(field.name, cause, remedy, place=place))

    def _load(self, name: str, area: Area) -> Sheet:
        sheet = self.book.read(area, self._links)
        formulas = {
            formula: cell
            for cell, formula in sheet.formulas_in(area).items()
            if not self.glossary.link_in(sheet.value(*cell))
        }
        self._calculated += [name] * bool(formulas)
        for formula, cell in formulas.items():
            if used := sorted(self._links.intersection(re.findall(r"\w+", formula.lower()))):
                text = Text(
                    "{name}: the formula at {place} uses {output}, but only a name alone is a "
                    "link. Its last calculated value was taken.",
                    name=name,
                    place=str(Place(area.sheet, cell_address(*cell))),
                    output=used[0],
                )
                self._report_finding("formula_not_a_link", text)
                break
        return sheet

    def _scalar(self, field: Field, area: Area) -> Entry | None:
        merged = self.book.sheet(area.sheet).merged
        corner = replace(area, bottom=area.top, right=area.left)
        for block in filter(corner.overlaps, merged):  # its value is in its first cell
            area = replace(area, top=block.top, left=block.left)
        sheet = self._load(field.name, area)
        filled = [
            (row, column)
            for row in sheet.filled_rows(area)
            for column, value in sheet.rows[row].items()
            if column in area.columns and not is_blank(value)
        ]
        if len(filled) > 1:
            self._several_values(field, place_of(area))
            return None
        row, column = filled[0] if filled else (area.top, area.left)
        entry = Entry(sheet.value(row, column), Place(area.sheet, cell_address(row, column)))
        if field.kind == "date":
            entry.value = self._dated(entry.value)
        label = column - layout.VALUE
        if layout.key_at(sheet, row, label) == field.name:
            unit, entry.source, entry.note = (
                None if is_blank(cell := sheet.value(row, label + at)) else as_text(cell).strip()
                for at in (layout.UNIT, layout.SOURCE, layout.NOTE)
            )
            retyped = _with_retyped_unit(field, entry.value, unit or "")
            if retyped is not entry.value:
                place = Place(area.sheet, cell_address(row, label + layout.UNIT))
                text = read_as(field.label, unit or "", str(place))
                self.entries.assumptions.append(Assumption(field.name, text))
            entry.value = retyped
        elif field.numeric:
            entry.nearby = self.around(Area(area.sheet, row, column, row, column)).of_cells()
        if (row, column) in sheet.struck:
            cause = Text("The value is struck through.")
            remedy = Text("Type the value that holds, without the line.")
            self.entries.problems.append(Problem(field.name, cause, remedy, place=entry.place))
        return entry

    def around(self, area: Area) -> Surroundings:
        return Surroundings(self.book.sheet(area.sheet), area, self._named_areas, self.glossary)

    def _dated(self, value: object) -> object:
        """A date that has lost its format is still a date, in this workbook's date system."""
        if isinstance(value, float) and _DATE_SERIALS[0] <= value < _DATE_SERIALS[1]:
            return self.book.date_of(value)
        return value

    def _table(self, table: Table, area: Area, name: Name | None) -> Rows | None:
        too_long = self.book.holds_more_than(area, MOST_ROWS_READ)
        if too_long or self.book.holds_more_numbers_than(area, MOST_TABLE_ROWS):
            self.entries.problems.append(too_many_rows(table.name, place_of(area)))
            return None
        sheet = self.book.sheet(area.sheet)
        extent = extent_of(table, area, name, sheet, self._named_areas, self.glossary)
        self._report(table, extent)
        area = extent.area
        sheet = self._load(table.name, area)
        numbers = [row for row in sheet.filled_rows(area) if row not in extent.skipped]
        used = {column for row in numbers for column in sheet.rows[row]}
        columns = sorted(column for column in used if column in area.columns)
        if name and not name.has_header:
            columns = list(area.columns)
        cells = [list(map(sheet.rows[row].get, columns)) for row in numbers]
        self._spread_merged(table, sheet, dict(zip(numbers, cells, strict=True)), columns)
        hidden = [row for row in numbers if row in sheet.hidden_rows]
        # A result folds each table's row of keys away, which is no data.
        if hidden := [r for r in hidden if not set(sheet.rows[r].values()) <= set(table.by_name)]:
            text = Text(
                "{name}: hidden or filtered rows were read too ({count:.0f}, from row {row}).",
                name=table.name,
                count=len(hidden),
                row=str(hidden[0]),
            )
            self._report_finding("hidden_rows", text)
        if name and not name.has_header:
            cells, numbers = [list(name.columns), *cells], [area.top, *numbers]
        self._restore_dates(table, cells)
        struck, totaling = marks_in(sheet, numbers, columns)
        read = replace(
            area, top=min(numbers, default=area.top), bottom=max(numbers, default=area.top)
        )
        return Rows(
            cells,
            place_of(area),
            lambda row, at: Place(area.sheet, cell_address(numbers[row], columns[at])),
            nearby=self.around(read).of_table(columns),
            struck=struck,
            totaling=totaling,
        )

    def _report(self, table: Table, extent: Extent) -> None:
        if extent.added:
            text = Text(
                "{name}: the cells at {place} lie just outside its range, and were read with it.",
                name=table.name,
                place=[str(place_of(area)) for area in extent.added],
            )
            self._report_finding("range_extended", text)
        if extent.stray:
            text = Text(
                "{name}: the row at {place} lies below its range, and was not read.",
                name=table.name,
                place=str(place_of(extent.stray)),
            )
            self._report_finding("row_not_read", text)

    def _spread_merged(
        self, table: Table, sheet: Sheet, rows: dict[int, list[object]], columns: list[int]
    ) -> None:
        """A cell merged down over several rows holds its value for each of them."""
        figures = []
        for block in sheet.merged:
            value = sheet.value(block.top, block.left)
            if block.left in columns and block.top in rows and value is not None:
                under = [rows[row] for row in block.rows[1:] if row in rows]
                for cells in under:
                    cells[columns.index(block.left)] = value
                figures += [block] * bool(under and isinstance(value, float))
        if figures:
            text = Text(
                "{name}: a merged number, as at {place}, was read once for each of its rows.",
                name=table.name,
                place=str(place_of(figures[0])),
            )
            self._report_finding("merged_numbers", text)

    def _restore_dates(self, table: Table, cells: list[list[object]]) -> None:
        dated = [column.name for column in table.columns if column.kind == "date"]
        if dated and (header := find_header(table, cells)):
            for at in (at for name in dated for at in header.positions.get(name, ())):
                for row in cells:
                    row[at] = self._dated(row[at])

    @cached_property
    def _named_areas(self) -> dict[Area, str]:
        areas = {}
        for name in self.book.names:
            try:
                found = None if name.name.startswith("_xl") else self.book.resolve(name)
            except BadReference:
                continue
            if isinstance(found, Area):
                areas[found] = name.name.lower()
        return areas


def _with_retyped_unit(field: Field, value: object, unit: str) -> object:
    """Honor "million KRW" or "weeks" typed over the unit that a template shows."""
    bare = isinstance(value, str) and bool(re.fullmatch(r"[\d.,+ -]*\d", folded(value)))
    scaled = isinstance(value, FormattedNumber) and value.shift != 0
    if field.numeric and (bare or isinstance(value, float)) and not scaled:
        return f"{as_text(value)} ({unit})" if retyped_unit(unit, field.unit) else value
    return value
