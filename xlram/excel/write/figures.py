"""Painting named scalars (label, value, unit, name) and free matrices."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from xlsxwriter.utility import xl_rowcol_to_cell

from xlram.document.blocks import Calc, Cell, Figures, Matrix
from xlram.document.document import WritingError
from xlram.excel.write import theme
from xlram.excel.write.canvas import ANY_NUMBER, PHRASES, Canvas
from xlram.excel.write.formulas import Resolver
from xlram.excel.write.number_formats import (
    NumberFormat,
    readable_power,
    result_format,
    worded,
)
from xlram.excel.write.painter import (
    LONGEST_WORD,
    Painter,
    header_width,
    least_number_width,
    least_text_width,
    number_width,
    text_column_width,
)
from xlram.study.fields import Field
from xlram.words import Phrase, Ref, Text
from xlram.words.wording import is_number

LABEL_WIDTH = 36.0
UNIT_WIDTH = 12.0
WIDEST_WORD = 78.0


def _own_format(field: Field, value: Any) -> tuple[NumberFormat, int]:
    power = readable_power([(field, [value])])
    return result_format(field, [value], power), power


def _words_width(texts: Iterable[str]) -> float:
    """Words in a cell for numbers do not wrap, and would be shrunk to fit."""
    return max(map(theme.text_width, texts), default=0) + 1


def _code(canvas: Canvas, field: Field, number: NumberFormat) -> str:
    return worded(field, number.code, canvas.source.wording)


def _unit_only_of_numbers(top: int, column: int) -> tuple[str, dict[str, str]]:
    """So that a figure does not read "none years"."""
    figure = xl_rowcol_to_cell(top, column, col_abs=True)
    return f"=AND(COLUMN()=COLUMN({figure})+1,ISTEXT({figure}))", {"num_format": ";;;"}


class FiguresPainter(Painter):
    may_warn = True

    def __init__(self, canvas: Canvas, block: Figures) -> None:
        super().__init__(canvas)
        self.block = block
        self.rows = bool(block.title) + len(block.figures)
        self.refs = []
        for figure in block.figures:
            if isinstance(figure.of, Field):
                self.source.add(figure.of, figure.value)
            self.source.scalars.add(figure.name)
            self.refs.append(Ref(figure.name))

    def _format(self, ref: Ref) -> tuple[NumberFormat, int]:
        return _own_format(self.source.field(ref), self.source.at(ref))

    def widths(self) -> Sequence[float]:
        characters = max(self._format(ref)[0].characters for ref in self.refs)
        fields = [self.source.field(ref) for ref in self.refs]
        self.has_yes_no = any(field.kind == "yes_no" for field in fields)
        labels = [self.canvas.say(field.label) for field in fields]
        words = _words_width(
            self.canvas.say(self.source.shown(ref))
            for ref in self.refs
            if not isinstance(self.source.at(ref), int | float)
        )
        self.least = [
            max(least_text_width(labels), text_column_width(labels) / 2),
            max(least_number_width(characters), words),
            0,
        ]
        units = (
            self.source.field(ref).unit.say(self.source.wording, self._format(ref)[1])
            for ref in self.refs
        )
        unit_width = max(UNIT_WIDTH, *(theme.text_width(unit, "aside") + 3 for unit in units))
        self.rest = (2, unit_width)
        return [
            max(LABEL_WIDTH, text_column_width(labels)),
            max(number_width(characters), words),
            0,
        ]

    def paint(self) -> None:
        canvas, row = self.canvas, self.top
        if self.block.title:
            canvas.across(row, self.block.title, "heading")
            row += 1
        for figure, ref in zip(self.block.figures, self.refs, strict=True):
            field, (number, power) = self.source.field(ref), self._format(ref)
            if not figure.formula and not figure.rests_on and field.default is None:
                raise WritingError(f"{ref.name} needs a formula, or the inputs that it rests on")
            resolver = Resolver(self.source, canvas.name, None, field.missing, figure.words)
            value = self.source.shown(ref)
            style = "number" if figure.formula else "value"
            canvas.put(row, 0, field.label, "text")
            canvas.write(
                row,
                1,
                canvas.say(value) if isinstance(value, PHRASES) else value,
                canvas.format(style, num_format=_code(canvas, field, number), shrink=True),
                figure.formula and resolver.resolve(figure.formula),
            )
            unit = field.unit.say(self.source.wording, power)
            canvas.put(row, 2, unit, "aside", max(len(canvas.widths) - 2, 1), indent=1)
            canvas.put(row, max(len(canvas.widths), 3), ref.name, "key", indent=1)
            canvas.define(ref.name, row, 1, row, 1)
            row += 1
        if self.on_paper:
            self.rules = [_unit_only_of_numbers(self.top, 1)]


class MatrixPainter(Painter):
    may_warn = True

    def __init__(self, canvas: Canvas, block: Matrix) -> None:
        super().__init__(canvas)
        self.block = block
        self.rows = bool(block.title) + bool(block.header) + len(block.rows)
        self.count = max(map(len, (block.header, *block.rows)))
        self.values: dict[Field, list[Any]] = defaultdict(list)
        self.formats: dict[Field, NumberFormat] = {}
        self.numeric = [False] * self.count

    def _field(self, content: Cell) -> Field | None:
        """The field that gives a cell its number format; None for text."""
        field = ANY_NUMBER if is_number(content) else None
        if isinstance(content, Ref):
            field = self.source.field(content)
        elif isinstance(content, Calc):
            field = (content.like or ANY_NUMBER).field
        return None if field is None or field.kind in ("text", "choice") else field

    def _value(self, content: Cell) -> Any:
        if isinstance(content, Ref):
            return self.source.at(content)
        value: Any = content.value if isinstance(content, Calc) else content
        return value.item() if hasattr(value, "item") else value

    def _format(self, field: Field, content: Cell) -> tuple[NumberFormat, int]:
        if self.block.own_units or field is ANY_NUMBER:
            return _own_format(field, self._value(content))
        if field not in self.formats:
            self.formats[field] = result_format(field, self.values[field], self.power)
        return self.formats[field], self.power

    def widths(self) -> Sequence[float]:
        block, say = self.block, self.canvas.say
        cells = [(column, content) for row in block.rows for column, content in enumerate(row)]
        for column, content in cells:
            if field := self._field(content):
                self.values[field].append(self._value(content))
                self.numeric[column] = True
        self.power = readable_power(self.values.items())
        self.has_yes_no = any(field.kind == "yes_no" for field in self.values)
        widths, least = [0.0] * self.count, [0.0] * self.count
        for column, content in enumerate(block.header):
            title = say(self._words(content)) or " "
            widths[column], least[column] = header_width(title), least_text_width([title], "header")
        for column, content in cells:
            if field := self._field(content):
                characters, shown = self._format(field, content)[0].characters, self._words(content)
                words = 0 if isinstance(shown, int | float) else _words_width([say(shown)])
                need, low = (
                    max(number_width(characters), words),
                    max(least_number_width(characters), words),
                )
            else:
                text = [say(self._value(content))]
                need, low = text_column_width(text), least_text_width(text)
                if len(text[0]) > LONGEST_WORD and text[0].isalnum():  # a hash stays on one line
                    need = max(need, min(theme.text_width(text[0]) * 1.2, WIDEST_WORD))
            widths[column], least[column] = max(widths[column], need), max(least[column], low)
        self.least = least + [UNIT_WIDTH] * block.own_units
        return widths + [UNIT_WIDTH] * block.own_units

    def _words(self, content: Cell) -> Any:
        """The value, or the words that stand for it."""
        field, value = self._field(content), self._value(content)
        if field and value is None:
            return field.missing
        return field.captions.get(value, value) if field and is_number(value) else value

    def _title(self) -> Phrase | None:
        if self.block.own_units or not any(field.unit.readable for field in self.values):
            return self.block.title
        unit = self.source.wording.money_unit(self.power)
        return Text("{label} ({unit})", label=self.block.title, unit=unit)

    def _text_look(self, column: int) -> dict[str, Any]:
        if self.numeric[column]:
            return {"align": "right"}
        look = {"align": "left", "indent": int(column > 0 and self.numeric[column - 1])}
        if column == self.count - 1:  # text in the last column may take the rest of the page
            look["span"] = len(self.canvas.widths) - column
        return look

    def paint(self) -> None:
        canvas, block, row = self.canvas, self.block, self.top
        if block.title:
            canvas.across(row, self._title(), "heading")
            row += 1
        for column, content in enumerate(block.header):
            look = self._text_look(column)
            if field := self._field(content):
                number, _ = _own_format(field, self._value(content))
                look["num_format"] = _code(canvas, field, number)
            canvas.put(row, column, content, "header", **look)
        for index, cells in enumerate(block.rows):
            padded = [*cells, *[None] * (self.count - len(cells))]
            for column, content in enumerate(padded):
                self._paint_cell(
                    row + bool(block.header) + index, column, content, index in block.strong
                )
        if block.own_units:
            self.rules = [_unit_only_of_numbers(self.top, self.count - 1)]

    def _paint_cell(self, row: int, column: int, content: Cell, bold: bool) -> None:
        canvas, field = self.canvas, self._field(content)
        unit = ""
        if field:
            number, power = self._format(field, content)
            code, unit = _code(canvas, field, number), field.unit.say(self.source.wording, power)
            canvas.put(row, column, content, "number", num_format=code, bold=bold, shrink=True)
        else:
            canvas.put(row, column, content, "text", bold=bold, **self._text_look(column))
        if self.block.own_units and column == self.count - 1 and self.numeric[column]:
            canvas.put(row, self.count, unit, "aside", len(canvas.widths) - self.count, indent=1)
