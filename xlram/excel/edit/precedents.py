"""The cells that a formula may read. In doubt it gives more, and never fewer."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

from openpyxl.utils import FORMULAE

from xlram.excel.edit.markup import Cell, Markup
from xlram.excel.edit.tokens import relative_axes, shifted, tokens
from xlram.excel.read import Area, Book, Name
from xlram.excel.read.references import LAST_COLUMN, LAST_ROW, parse_area

_READ_ANYWHERE = {"OFFSET", "INDIRECT", "CELL"}
_RESIZE_A_RANGE = {"SUMIF", "AVERAGEIF", "LOOKUP"}
_BUILT_IN = {*FORMULAE, "DATEDIF", "NUMBERSTRING", "DATESTRING", "DBCS", "USDOLLAR"}
_ITEM = re.compile(r"\[((?:'.|[^\[\]'])*)\]")


@dataclass
class Reach:
    areas: list[Area] = field(default_factory=list)
    anywhere: bool = False  # through OFFSET, INDIRECT or a macro's function


class Precedents:
    def __init__(self, book: Book) -> None:
        self.book = book
        self._titles = list(book.sheet_parts)
        self._order = {title.casefold(): at for at, title in enumerate(self._titles)}

    def of(self, cell: Cell, markup: Markup) -> Reach:
        formula = markup.formulas[cell]
        if formula.kind == "dataTable":  # its formulas and trial values stand above and left of it
            area = markup.arrays[cell]
            inputs = (formula.element.attributes.get(key, "") for key in ("r1", "r2"))
            edges = replace(area, top=max(area.top - 1, 1), left=max(area.left - 1, 1))
            return Reach([edges, *filter(None, (parse_area(cell.sheet, at) for at in inputs))])
        leader = markup.leader(cell)
        offset = cell.row - leader.row, cell.column - leader.column
        return self._reach(markup.formulas[leader].text, cell, offset, set())

    def _reach(
        self, formula: str, cell: Cell, offset: tuple[int, int] | None, seen: set[Name]
    ) -> Reach:
        """`offset` is None within a defined name, whose relative addresses follow the cell."""
        reach, spans, resizes = Reach(), False, False
        for token in tokens(formula):
            sheets = self._sheets(token["sheet"], cell)
            word = token["name"] or token["function"] or ""
            if not sheets:
                continue
            if token["area"] and parse_area("", token["area"]):
                reach.areas += _areas(token["area"], sheets, offset)
            elif token["part"]:
                reach.areas += self._table_part(token["table"], token["part"], cell)
            elif token["colon"]:
                spans = True
            elif token["function"] and _is_built_in(word):
                reach.anywhere |= word.upper() in _READ_ANYWHERE
                resizes |= word.upper() in _RESIZE_A_RANGE
            elif word or token["area"]:
                words = word or token["area"]  # a name may look like an address, as ZZZ1 does
                names = [name for each in words.split(":") for name in self._names(each, sheets[0])]
                spans |= ":" in words
                reach.anywhere |= bool(token["function"]) and not names
                self._follow(names, reach, cell, seen)
        if resizes:
            reach.areas = _resized(reach.areas)
        if spans:  # as in A1:INDEX(...), which reads all that lies between its ends
            reach.areas = _bounding(reach.areas)
        return reach

    def _follow(self, names: Iterable[Name], reach: Reach, cell: Cell, seen: set[Name]) -> None:
        for name in names:
            if name.table:
                reach.areas += self._table_part(name.name, "[]", cell)
            elif name not in seen:
                inner = self._reach(name.formula, cell, None, seen | {name})
                reach.areas += inner.areas
                reach.anywhere |= inner.anywhere

    def _names(self, word: str, sheet: str) -> list[Name]:
        names = self.book.named(word)
        return [name for name in names if name.scope in (sheet, None)] or names

    def _sheets(self, prefix: str | None, cell: Cell) -> list[str]:
        """None of them for another workbook; several for First:Last."""
        typed = (prefix or "").removesuffix("!")
        if typed.startswith("'"):
            typed = typed[1:-1].replace("''", "'")
        typed = typed.removeprefix("[0]")
        if not typed:
            return [cell.sheet]
        if "[" in typed:
            return []
        ends = [self._order.get(title.casefold()) for title in typed.split(":")]
        known = [end for end in ends if end is not None]
        if len(known) < len(ends):
            return self._titles
        return self._titles[min(known) : max(known) + 1]

    def _table_part(self, table: str | None, part: str, cell: Cell) -> Iterator[Area]:
        items = [re.sub("'(.)", r"\1", item).casefold() for item in _ITEM.findall(part)]
        for name in self.book.named(table) if table else self.book.names:
            if not name.table or not (table or name.table.overlaps(cell.area)):
                continue
            area, headers = name.table, [header.casefold() for header in name.columns]
            wanted = [item for item in items if item and not item.startswith("#")]
            if "#this row" in items:
                area = replace(area, top=cell.row, bottom=cell.row)
            elif {"#all", "#totals"} & set(items):
                area = replace(area, bottom=area.bottom + name.totals_rows)
            if wanted and set(wanted) <= set(headers):
                columns = [area.left + headers.index(item) for item in items if item in headers]
                area = replace(area, left=min(columns), right=max(columns))
            yield area


def _is_built_in(function: str) -> bool:
    return function.upper() in _BUILT_IN or function.lower().startswith(("_xlfn.", "_xlpm."))


def _areas(address: str, sheets: list[str], offset: tuple[int, int] | None) -> Iterator[Area]:
    area = parse_area("", shifted(address, *offset) if offset else address)
    assert area
    if offset is None:
        any_row, any_column = relative_axes(address)
        area = replace(area, top=1, bottom=LAST_ROW) if any_row else area
        area = replace(area, left=1, right=LAST_COLUMN) if any_column else area
    return (Area(sheet, area.top, area.left, area.bottom, area.right) for sheet in sheets)


def _resized(areas: list[Area]) -> list[Area]:
    """SUMIF(A1:A9,1,B1) adds up B1:B9."""
    rows = max((len(area.rows) for area in areas), default=1)
    columns = max((len(area.columns) for area in areas), default=1)
    return [
        replace(
            area,
            bottom=min(area.top + rows - 1, LAST_ROW),
            right=min(area.left + columns - 1, LAST_COLUMN),
        )
        for area in areas
    ]


def _bounding(areas: list[Area]) -> list[Area]:
    """One box on each sheet: in Sheet!A1:(B9), the second end names no sheet of its own."""
    if not areas:
        return []
    top, left = min(area.top for area in areas), min(area.left for area in areas)
    bottom, right = max(area.bottom for area in areas), max(area.right for area in areas)
    return [Area(sheet, top, left, bottom, right) for sheet in {area.sheet for area in areas}]
