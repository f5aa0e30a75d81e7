"""One worksheet, written strictly: whatever XlsxWriter would let pass in silence is an error."""

import math
from collections.abc import Callable, Sequence
from datetime import date
from typing import Any

from xlsxwriter.utility import xl_range_abs

from xlram.document.blocks import Calc, Cell, cell
from xlram.document.document import WritingError
from xlram.excel.write import theme
from xlram.excel.write.formulas import CONTROL, MOST_CELL_CHARACTERS, Resolver, quoted_sheet
from xlram.excel.write.source import Source
from xlram.excel.write.worksheet import ExactWorksheet
from xlram.study.columns import plain
from xlram.study.fields import Field
from xlram.words import Either, Join, Ref, Text

MOST_FORMULA_CHARACTERS = 8192
WIDEST_COLUMN = 254.0  # a file may state 255, and XlsxWriter adds the padding
NAME_WIDTH = 34.0
SMALLEST_NUMBER = 1e-307  # Excel has no subnormal numbers
PHRASES = (Text, Either, Join)
ANY_NUMBER = Field("number", Text("Value"))


class Canvas:
    def __init__(self, book: Any, name: str, source: Source, formats: Callable[..., Any]) -> None:
        self.book = book
        self.sheet = book.add_worksheet(name, ExactWorksheet)
        self.name = name
        self.source = source
        self.say = source.wording.say
        self.format = formats
        self.resolver = Resolver(source, name)
        self.widths: list[float] = []  # of the printed columns
        self.all_widths: list[float] = []
        self.heights: dict[int, float] = {}
        self.folded: set[int] = set()  # rows of keys, which no print area can leave out
        self.chart_column = 0  # right of everything else, for what charts need
        self.chart_rows = 0

    def set_widths(self, printed: Sequence[float], needed: Sequence[float]) -> None:
        """`needed` also covers the blocks below the printed area, which may have more columns."""
        beyond = needed[len(printed) :] or [NAME_WIDTH]
        self.all_widths = [min(width, WIDEST_COLUMN) for width in (*printed, *beyond)]
        self.widths = self.all_widths[: len(printed)]
        self.chart_column = len(self.all_widths) + 1
        for column, width in enumerate(self.all_widths):
            self.sheet.set_column(column, column, width)

    def height(self, row: int) -> float:
        return 0 if row in self.folded else self.heights.get(row, theme.ROW_POINTS)

    def beside(self, row: int, content: Cell, step: int = 0) -> None:
        """Write a name or an instruction just right of the printed area."""
        self.put(row, len(self.widths) + step, content, "key", indent=1)

    def write(
        self, row: int, column: int, value: Any, style: Any, formula: str | None = None
    ) -> None:
        """Write a plain value, or a formula with the value that it stores."""
        if type(value) is float:
            if not math.isfinite(value):
                raise WritingError(f"{value} in row {row + 1} of {self.name}")
            if abs(value) < SMALLEST_NUMBER:
                value = 0
        elif isinstance(value, date):
            value = (value - self.source.day_zero).days
        elif isinstance(value, str):
            value = value[:MOST_CELL_CHARACTERS]
        elif type(value) not in (int, bool) and (value is not None or formula):
            raise WritingError(f"{value!r} in row {row + 1} of {self.name}")
        if formula or type(value) in (int, float):
            stored = CONTROL.sub(" ", value) if isinstance(value, str) else value
            status = self._store(row, column, [stored], [formula], style, style)
        elif value is None or value == "":
            status = self.sheet.write_blank(row, column, None, style)
        elif isinstance(value, str):
            status = self._write_text(row, column, value, style)
        else:
            status = self.sheet.write_boolean(row, column, value, style)
        if status:
            self.require(status, f"row {row + 1}")

    def write_numbers(
        self,
        top: int,
        column: int,
        cells: Sequence[Any],
        formulas: Sequence[str | None],
        formula_style: Any,
        number_style: Any,
    ) -> bool:
        """Write a whole column at once, if it holds nothing but ordinary numbers."""
        if not cells or not set(map(type, cells)) <= {int, float}:
            return False
        smallest = min(filter(None, map(abs, cells)), default=1)
        if not math.isfinite(sum(cells)) or smallest < SMALLEST_NUMBER:
            return False
        status = self._store(top, column, cells, formulas, formula_style, number_style)
        self.require(status, f"row {top + len(cells)}")
        return True

    def write_spare(self, top: int, column: int, formulas: Sequence[Any], style: Any) -> None:
        """Write formulas that give "" until an edit fills their rows."""
        if not all(formulas):
            raise WritingError(f"a spare row of {self.name} lacks a formula")
        if formulas:
            status = self._store(top, column, [""] * len(formulas), formulas, style, style)
            self.require(status, f"row {top + len(formulas)}")

    def _store(
        self, top: int, column: int, values: Sequence[Any], formulas: Sequence[Any], *styles: Any
    ) -> Any:
        if max(map(len, filter(None, formulas)), default=0) > MOST_FORMULA_CHARACTERS:
            raise WritingError(f"a formula from row {top + 1} of {self.name} is too long")
        return self.sheet.store_column(top, column, values, formulas, *styles)

    def _write_text(self, row: int, column: int, text: str, style: Any) -> Any:
        if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take it for XML
            return self.sheet.write_rich_string(row, column, text[0], text[1], text[2:], style)
        return self.sheet.write_string(row, column, text, style)

    def settle(self, content: Cell) -> tuple[Any, str | None]:
        """The stored value and the formula, if any, of a cell's content."""
        formula = None
        value: Any = content
        if isinstance(content, Ref):
            value, where = self.source.shown(content), cell(content)
            formula = f"={where}"
            if self.source.may_be_blank(content):
                formula = f"=IF(ISBLANK({where}),{{none}},{where})"
            missing = self.source.field(content).missing
            formula = Resolver(self.source, self.name, missing=missing).resolve(formula)
        elif isinstance(content, Calc):
            field = (content.like or ANY_NUMBER).field
            value = plain(field, content.value)
            value = field.missing if value is None else value
            formula = Resolver(self.source, self.name, missing=field.missing).resolve(
                content.formula
            )
        elif isinstance(content, PHRASES):
            formula = self.resolver.sentence(content)
        else:
            value = plain(ANY_NUMBER, content)
        return (self.say(value) if isinstance(value, PHRASES) else value), formula

    def put(
        self, row: int, column: int, content: Cell, style: str, span: int = 1, **extra: Any
    ) -> None:
        """Write any content, merged over `span` columns, and make the row tall enough for it."""
        value, formula = self.settle(content)
        cell_format = self.format(style, **extra)
        if span > 1:
            last = column + span - 1
            self.require(self.sheet.merge_range(row, column, row, last, "", cell_format), "a merge")
        self.write(row, column, value, cell_format, formula)
        if isinstance(value, str) and (theme.STYLES[style] | extra).get("text_wrap"):
            growth = " 0" * (
                extra.get("indent", 0) + 2 * bool(formula and span > 1)
            )  # an edit may lengthen a live sentence
            self.fit(row, column, value + growth, style, span)

    def across(self, row: int, content: Cell, style: str) -> None:
        self.put(row, 0, content, style, len(self.widths))

    def fit(self, row: int, column: int, text: str, style: str, span: int = 1) -> None:
        if column < len(self.all_widths):
            width = sum(self.all_widths[column : column + span]) - (2 if style == "lead" else 0)
            self.make_room(row, theme.line_count(text, width, style), style)

    def make_room(self, row: int, lines: int, style: str) -> None:
        points = theme.height(lines, style, self.source.wording.language)
        if points > self.heights.get(row, theme.ROW_POINTS):
            self.heights[row] = points

    def define(self, name: str, top: int, left: int, bottom: int, right: int) -> None:
        area = xl_range_abs(top, left, bottom, right)
        self.require(self.book.define_name(name, f"={quoted_sheet(self.name)}!{area}"), name)

    def require(self, status: Any, what: str) -> None:
        if isinstance(status, int) and status < 0:
            raise WritingError(f"XlsxWriter refused {what} on {self.name}")
