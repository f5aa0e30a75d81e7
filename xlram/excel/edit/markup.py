"""Where a sheet's rows, cells and formulas lie among its bytes."""

from collections.abc import Container
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple, TypeAlias
from xml.parsers import expat

from xlram.excel.read.references import Area, cell_address, column_number, parse_area
from xlram.frozen import mutable
from xlram.patterns import pattern

Value: TypeAlias = float | bool | str | date | None

_ENCODING = pattern(r"""^(<\?xml[^>]*?encoding=["'])([^"']+)""")
_TAG = pattern(rb"""<(?:[^>"']+|"[^"]*"|'[^']*')*+>""")


class Cell(NamedTuple):
    sheet: str
    row: int
    column: int

    @property
    def area(self) -> Area:
        return Area(self.sheet, self.row, self.column, self.row, self.column)

    @property
    def address(self) -> str:
        return cell_address(self.row, self.column)


@dataclass(slots=True)
class Element:
    """`start:end` is the whole element, and `inside:close` its content."""

    tag: str  # with its prefix
    attributes: dict[str, str]
    start: int
    inside: int = 0
    close: int = 0
    end: int = 0

    @property
    def prefix(self) -> str:
        return self.tag[: self.tag.find(":") + 1]

    @property
    def self_closing(self) -> bool:
        return self.close == self.end

    def finish(self, content: bytes, position: int) -> None:
        self.inside = self.close = self.end = _tag_end(content, self.start)
        if content[self.inside - 2] != ord("/"):
            self.close, self.end = position, _tag_end(content, position)


@dataclass(slots=True)
class Formula:
    element: Element
    text: str

    @property
    def kind(self) -> str:
        return self.element.attributes.get("t", "normal")

    @property
    def group(self) -> str | None:
        return self.element.attributes.get("si") if self.kind == "shared" else None


@mutable
class Markup:
    """Holds the cells that have formulas or lie in an array, and all of the rows asked for."""

    sheet: str
    content: bytes
    data: Element | None = None
    dimension: Element | None = None
    column_styles: list[tuple[range, str]] = field(default_factory=list)
    merged: list[Area] = field(default_factory=list)
    rows: dict[int, Element] = field(default_factory=dict)
    cells: dict[int, dict[int, Element]] = field(default_factory=dict)
    formulas: dict[Cell, Formula] = field(default_factory=dict)
    arrays: dict[Cell, Area] = field(default_factory=dict)  # also what-if data tables
    leaders: dict[str, Cell] = field(default_factory=dict)  # hold the text of a shared formula

    def element(self, cell: Cell) -> Element | None:
        return self.cells.get(cell.row, {}).get(cell.column)

    def style(self, cell: Cell) -> str | None:
        """A cell that is not in the file has the format of its row, or else of its column."""
        if element := self.element(cell):
            return element.attributes.get("s")
        row = self.rows.get(cell.row)
        if row and row.attributes.get("customFormat") in ("1", "true"):
            return row.attributes.get("s")
        return next((style for span, style in self.column_styles if cell.column in span), None)

    def leader(self, cell: Cell) -> Cell:
        formula = self.formulas[cell]
        return cell if formula.text else self.leaders.get(formula.group or "", cell)


def scan(sheet: str, content: bytes, wanted_rows: Container[int]) -> Markup:
    scanner = _Scanner(Markup(sheet, content), wanted_rows)
    scanner.parser.Parse(content, True)
    return scanner.markup


def in_utf_8(content: bytes) -> bytes:
    wide = content.startswith((b"\xff\xfe", b"\xfe\xff"))
    declared = _ENCODING.match(content[:200].decode("latin-1"))
    encoding = "utf-16" if wide else declared[2].lower() if declared else "utf-8"
    if encoding == "utf-8":
        return content
    return _ENCODING.sub(r"\1UTF-8", content.decode(encoding)).encode()


def _tag_end(content: bytes, start: int) -> int:
    match = _TAG.match(content, start)
    if match is None:
        raise ValueError("no tag begins here")
    return match.end()


class _Scanner:
    def __init__(self, markup: Markup, wanted_rows: Container[int]) -> None:
        self.markup = markup
        self.wanted_rows = wanted_rows
        self.parser = expat.ParserCreate()
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self._open: list[Element] = []
        self._in_data = False
        self._row = self._column = 0
        self._text: list[str] = []
        self._has_formula = False
        self._arrays: list[Area] = []  # those that reach the current row

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        element = Element(tag, attributes, self.parser.CurrentByteIndex)
        self._open.append(element)
        name = tag.rpartition(":")[2]
        if not self._in_data:
            self._start_outside(name, element)
        elif name == "c":
            letters = attributes.get("r", "").rstrip("0123456789")
            self._column = column_number(letters) if letters else self._column + 1
            self._has_formula = False
        elif name == "f":
            self._text = []
            self.parser.CharacterDataHandler = self._text.append
        elif name == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), 0
            self._arrays = [area for area in self._arrays if area.bottom >= self._row]

    def _start_outside(self, name: str, element: Element) -> None:
        markup, attributes = self.markup, element.attributes
        if name == "sheetData":
            self._in_data, markup.data = True, element
        elif name == "dimension":
            markup.dimension = element
        elif name == "col" and "style" in attributes:
            span = range(int(attributes["min"]), int(attributes["max"]) + 1)
            markup.column_styles.append((span, attributes["style"]))
        elif name == "mergeCell" and (area := parse_area(markup.sheet, attributes.get("ref", ""))):
            markup.merged.append(area)

    def _end(self, tag: str) -> None:
        markup, element, name = self.markup, self._open.pop(), tag.rpartition(":")[2]
        if element is markup.data or element is markup.dimension:
            self._in_data = False
        elif not self._in_data:
            return
        elif name == "c" and self._is_kept():
            markup.cells.setdefault(self._row, {})[self._column] = element
        elif name == "f":
            self._keep_formula(element)
        elif name == "row":
            markup.rows[self._row] = element
        else:
            return
        element.finish(markup.content, self.parser.CurrentByteIndex)

    def _is_kept(self) -> bool:
        return (
            self._has_formula
            or self._row in self.wanted_rows
            or any(self._column in area.columns for area in self._arrays)
        )

    def _keep_formula(self, element: Element) -> None:
        self.parser.CharacterDataHandler = None
        self._has_formula = True
        markup, cell = self.markup, Cell(self.markup.sheet, self._row, self._column)
        formula = markup.formulas[cell] = Formula(element, "".join(self._text))
        if formula.group is not None and formula.text:
            markup.leaders.setdefault(formula.group, cell)
        if formula.kind in ("array", "dataTable"):
            area = parse_area(markup.sheet, element.attributes.get("ref", "")) or cell.area
            markup.arrays[cell] = area
            self._arrays.append(area)
