"""Every formula whose stored value an edit may have made stale."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from itertools import product

from xlram.excel.edit.markup import Cell, Markup
from xlram.excel.edit.precedents import Precedents
from xlram.excel.read import Area, Book
from xlram.excel.read.references import LAST_ROW

_LEVELS = range(LAST_ROW.bit_length())


class _Readers:
    """Formulas by what they read. Rows are filed in blocks of 1, 2, 4... so that a column of
    running sums costs n log n, and not n squared."""

    def __init__(self) -> None:
        self._blocks: dict[tuple[str, int, int], dict[range, list[Cell]]] = defaultdict(dict)

    def add(self, area: Area, reader: Cell) -> None:
        start = area.top
        while start <= area.bottom:
            level = min((start & -start).bit_length(), (area.bottom - start + 1).bit_length()) - 1
            block = self._blocks[area.sheet, level, start >> level]
            block.setdefault(area.columns, []).append(reader)
            start += 1 << level

    def take(self, cell: Cell) -> Iterator[Cell]:
        for level in _LEVELS:
            if block := self._blocks.get((cell.sheet, level, cell.row >> level)):
                for columns in [columns for columns in block if cell.column in columns]:
                    yield from block.pop(columns)


def dependents(book: Book, sheets: Mapping[str, Markup], changed: Collection[Cell]) -> set[Cell]:
    """Direct or not. An array formula is given as all of its cells."""
    precedents, readers = Precedents(book), _Readers()
    waiting = list(changed)
    for markup in sheets.values() if changed else ():
        for cell in markup.formulas.keys() - changed:
            reach = precedents.of(cell, markup)
            # A formula that may read anything is filed as reading one of the changed cells.
            for area in [waiting[0].area] if reach.anywhere else reach.areas:
                readers.add(area, cell)
    stale: set[Cell] = set()
    while waiting:
        for reader in readers.take(waiting.pop()):
            if reader not in stale:
                cells = list(cells_of(sheets[reader.sheet].arrays.get(reader) or reader.area))
                stale.update(cells)
                waiting += cells
    return stale


def cells_of(area: Area) -> Iterator[Cell]:
    return (Cell(area.sheet, row, column) for row, column in product(area.rows, area.columns))
