"""Putting values into cells of a copy of a workbook."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from datetime import date
from functools import cached_property

from xlram.excel.edit.dependents import cells_of, dependents
from xlram.excel.edit.markup import Cell, Markup, Value, in_utf_8, scan
from xlram.excel.edit.parts import content_of, repacked, without_chain_links
from xlram.excel.edit.splicing import Stored, spliced
from xlram.excel.read import Area, Book
from xlram.excel.read.formats import Reading, readings
from xlram.excel.read.references import parse_area
from xlram.frozen import frozen
from xlram.words import Text

_FORMULA = re.compile(rb"<(?:\w+:)?f[\s/>]")


@frozen
class Obstacle:
    """Why a cell cannot take a value without damage to the workbook."""

    cell: Cell
    cause: Text


@frozen
class Edited:
    content: bytes
    stale: set[Cell]  # the formulas whose stored values were removed


class Editor:
    """Look at the cells first, then `edited` gives the copy. The book is never changed."""

    def __init__(self, book: Book, cells: Collection[Cell]) -> None:
        self.book = book
        self.cells = cells
        rows = defaultdict(set)
        for cell in cells:
            rows[cell.sheet].add(cell.row)
        self._sheets: dict[str, Markup] = {}
        with book.package.refusing_damage():
            for title, part in book.sheet_parts.items():
                content = in_utf_8(content_of(book.package, part))
                if title in rows or _FORMULA.search(content):
                    self._sheets[title] = scan(title, content, rows.get(title, ()))

    def has_formula(self, cell: Cell) -> bool:
        return cell in self._sheets[cell.sheet].formulas or cell in self._in_arrays

    def as_read(self, cell: Cell, number: float) -> object:
        """What a reader would find if the cell held this number, given the cell's format."""
        reading = self._readings.get(self._sheets[cell.sheet].style(cell) or "0")
        return reading(number) if reading else number

    def obstacles(self, cells: Collection[Cell]) -> Iterator[Obstacle]:
        reserved = list(self._reserved())
        for cell in cells:
            array = self._in_arrays.get(cell)
            if array and not all(each in cells for each in cells_of(array)):
                cause = Text("It is part of the array formula in {area}.", area=array.address)
                yield Obstacle(cell, cause)
            for area, cause in reserved:
                if (
                    cell.row in area.rows
                    and cell.column in area.columns
                    and cell.sheet == area.sheet
                ):
                    yield Obstacle(cell, cause)
                    break

    def edited(self, values: Mapping[Cell, Value]) -> Edited:
        """None clears a cell. The cells are among those given at first, and have no obstacle."""
        book = self.book
        stale = dependents(book, self._sheets, values.keys())
        formulas = [cell for cell in values if self.has_formula(cell)]
        with book.package.refusing_damage():
            parts = without_chain_links(book, formulas)
            for title in {cell.sheet for cell in (*values, *stale)}:
                parts[book.sheet_parts[title]] = spliced(
                    self._sheets[title],
                    {c: self._stored(value) for c, value in values.items() if c.sheet == title},
                    {cell for cell in stale if cell.sheet == title},
                )
            return Edited(repacked(book.package, parts), stale)

    def _stored(self, value: Value) -> Stored:
        return (value - self.book.epoch.date()).days if isinstance(value, date) else value

    def _reserved(self) -> Iterator[tuple[Area, Text]]:
        package = self.book.package
        for title in {cell.sheet for cell in self.cells}:
            for block in self._sheets[title].merged:
                cause = Text("It is hidden in the merged cells {area}.", area=block.address)
                yield replace(block, top=block.top + 1), cause
                yield replace(block, left=block.left + 1), cause
            for kind, part in package.relations(self.book.sheet_parts[title]).values():
                where = package.xml(part).find("{*}location") if kind == "pivotTable" else None
                if where is not None and (area := parse_area(title, where.get("ref", ""))):
                    yield area, Text("It is part of a pivot table.")
        for name in self.book.names:
            if table := name.table:
                cause = Text("It is in the header or totals row of table {name}.", name=name.name)
                below = table.bottom + 1
                yield replace(table, bottom=table.top - (not name.has_header)), cause
                yield replace(table, top=below, bottom=table.bottom + name.totals_rows), cause

    @cached_property
    def _in_arrays(self) -> dict[Cell, Area]:
        titles = {cell.sheet for cell in self.cells}
        arrays = (area for title in titles for area in self._sheets[title].arrays.values())
        return {cell: area for area in arrays for cell in cells_of(area)}

    @cached_property
    def _readings(self) -> dict[str, Reading]:
        package = self.book.package
        part = dict(package.relations(package.workbook_part()).values()).get("styles", "")
        return readings(package.xml(part) if part in package else None, self.book.epoch)
