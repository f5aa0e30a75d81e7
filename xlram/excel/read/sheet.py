"""The cells of one sheet, and the strings that sheets share."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import field
from datetime import datetime
from itertools import product
from xml.parsers import expat

from xlram.excel.read.cells import ErrorCell
from xlram.excel.read.formats import Reading
from xlram.excel.read.references import Area, column_number, parse_area
from xlram.frozen import mutable
from xlram.patterns import pattern

Position = tuple[int, int]

# Dropped before parsing, so that a sheet formatted to its last row costs little.
_EMPTY_CELLS = pattern(rb'<c r="[^>]*/>(?=<c r="|</row>)')
_EMPTY_ROWS = pattern(rb'<row r="[^>]*(?:/>|></row>)(?=<row r=")')
_ESCAPE = pattern(r"_x(?![Dd][89A-Fa-f])([0-9A-Fa-f]{4})_")
_TRUE = ("1", "true")


@mutable
class Sheet:
    name: str
    rows: dict[int, dict[int, object]] = field(default_factory=dict)  # only cells that hold a value
    # Without the "=". Cells that share a formula all have the text of the first of them.
    formulas: dict[Position, str] = field(default_factory=dict)
    pending: set[Position] = field(default_factory=set)  # formulas with no value to trust
    merged: list[Area] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    struck: set[Position] = field(default_factory=set)  # cells that are struck through

    def value(self, row: int, column: int) -> object:
        cells = self.rows.get(row)
        return cells.get(column) if cells else None

    def formulas_in(self, area: Area) -> dict[Position, str]:
        rows, columns = area.rows, area.columns
        if len(rows) * len(columns) < len(self.formulas):
            return {at: self.formulas[at] for at in product(rows, columns) if at in self.formulas}
        return {
            at: text for at, text in self.formulas.items() if at[0] in rows and at[1] in columns
        }

    def filled_rows(self, area: Area) -> list[int]:
        """The rows of an area that hold anything, in order."""
        span, inside = area.rows, area.columns.__contains__
        rows: Iterable[int] = span if len(span) < len(self.rows) else sorted(self.rows)
        return [r for r in rows if r in span and any(map(inside, self.rows.get(r, ())))]


class _Parser:
    """Collects the text of `v`, `f` and `t` elements, whatever prefix or namespace they have."""

    def __init__(self) -> None:
        self.text = ""
        self.string = ""
        self._phonetic = False

    def feed(self, chunks: Iterable[bytes]) -> None:
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = self.start
        parser.EndElementHandler = self.end
        parser.CharacterDataHandler = self._characters
        for chunk in chunks:
            parser.Parse(chunk, False)
        parser.Parse(b"", True)

    def _characters(self, text: str) -> None:
        self.text += text

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.text = ""
        if tag.endswith("rPh"):
            self._phonetic = True

    def end(self, tag: str) -> None:
        if tag.endswith("rPh"):
            self._phonetic = False
        elif not self._phonetic and (tag == "t" or tag.endswith(":t")):
            self.string += self.text


class _StringsParser(_Parser):
    def __init__(self) -> None:
        super().__init__()
        self.strings: list[str] = []

    def end(self, tag: str) -> None:
        if tag == "si" or tag.endswith(":si"):
            self.strings.append(_unescaped(self.string))
            self.string = ""
        else:
            super().end(tag)


class _SheetParser(_Parser):
    def __init__(
        self,
        name: str,
        strings: Sequence[str],
        readings: Mapping[str, Reading],
        distrust_0: bool,
        struck_styles: Collection[str],
    ) -> None:
        super().__init__()
        self.sheet = Sheet(name)
        self._strings = strings
        self._readings = readings
        self._distrust_0 = distrust_0
        self._struck_styles = struck_styles
        self._row = self._column = 0
        self._cell: dict[str, str] | None = None
        self._stored: str | None = None
        self._formula: str | None = None
        self._shared_as: str | None = None
        self._shared: dict[str, str] = {}

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.text = ""
        if ":" in tag:
            tag = tag.partition(":")[2]
        if tag == "c":
            self._cell, self._stored, self._formula, self.string = attributes, None, None, ""
            if address := attributes.get("r"):
                letters = address.rstrip("0123456789")
                self._row, self._column = int(address[len(letters) :]), column_number(letters)
            else:
                self._column += 1
        elif tag == "v":
            pass
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), 0
            if attributes.get("hidden") in _TRUE:
                self.sheet.hidden_rows.add(self._row)
        elif tag == "f":
            self._shared_as = attributes.get("si")
        elif tag == "mergeCell":
            if area := parse_area(self.sheet.name, attributes.get("ref", "")):
                self.sheet.merged.append(area)
        else:
            super().start(tag, attributes)

    def end(self, tag: str) -> None:
        if self._cell is None:
            return
        if ":" in tag:
            tag = tag.partition(":")[2]
        if tag == "v":
            self._stored = self.text
        elif tag == "c":
            self._keep(self._cell)
            self._cell = None
        elif tag == "f":
            self._formula = self.text
            if self._shared_as is not None:
                self._formula = self._shared.setdefault(self._shared_as, self.text)
        else:
            super().end(tag)

    def _keep(self, cell: dict[str, str]) -> None:
        value = self._value(cell)
        if self._formula is not None:
            self.sheet.formulas[self._row, self._column] = self._formula
            if value is None or (self._distrust_0 and self._stored == "0"):
                self.sheet.pending.add((self._row, self._column))
                value = f"={self._formula}"
        if value is not None and value != "":
            self.sheet.rows.setdefault(self._row, {})[self._column] = value
            if self._struck_styles and cell.get("s") in self._struck_styles:
                self.sheet.struck.add((self._row, self._column))

    def _value(self, cell: dict[str, str]) -> object:
        kind, stored = cell.get("t", "n"), self._stored
        if kind == "inlineStr":
            return _unescaped(self.string or stored or "")
        if kind == "str" and stored is not None:
            return _unescaped(stored)
        if not stored:
            return None
        if kind == "n":
            reading = self._readings.get(cell.get("s", "0"))
            try:
                return reading(float(stored)) if reading else float(stored)
            except ValueError:
                return stored
        if kind == "s":
            return self._strings[int(stored)]
        if kind == "b":
            return stored in _TRUE
        return _iso_date(stored) if kind == "d" else ErrorCell(stored)


def parse_strings(chunks: Iterable[bytes]) -> list[str]:
    parser = _StringsParser()
    parser.feed(chunks)
    return parser.strings


def parse_sheet(
    name: str,
    chunks: Iterable[bytes],
    strings: Sequence[str],
    readings: Mapping[str, Reading],
    distrust_0: bool,
    struck_styles: Collection[str] = (),
) -> Sheet:
    parser = _SheetParser(name, strings, readings, distrust_0, struck_styles)
    parser.feed(_EMPTY_ROWS.sub(b"", _EMPTY_CELLS.sub(b"", chunk)) for chunk in chunks)
    return parser.sheet


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text) if "_x" in text else text


def _iso_date(text: str) -> object:
    try:
        return datetime.fromisoformat(text).replace(tzinfo=None)
    except ValueError:
        return text
