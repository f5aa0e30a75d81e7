"""Painting inputs: shaded, validated cells for scalars, and Excel tables that grow."""

from collections.abc import Iterable, Sequence
from typing import Any

from xlsxwriter.utility import xl_rowcol_to_cell

from xlram.document.blocks import Form, FormTable, Question
from xlram.excel.write import theme
from xlram.excel.write.canvas import PHRASES, Canvas
from xlram.excel.write.number_formats import (
    NumberFormat,
    captioned,
    choice_words,
    displayed,
    input_format,
    linked_format,
    sizes,
    worded,
)
from xlram.excel.write.painter import (
    LONG_TABLE_ROWS,
    MEASURED_ROWS,
    Painter,
    column_title,
    excerpt_note,
    header_width,
    least_number_width,
    least_text_width,
    number_width,
    text_column_width,
)
from xlram.excel.write.source import Area
from xlram.study.fields import REMARKS, Field
from xlram.words import Phrase, Ref, Text

# The reader finds sources, notes and lost names by this layout, so it is part of the format.
LABEL, VALUE, UNIT, SOURCE, NOTE, KEY = range(6)
FORM_WIDTHS = (34.0, 17.0, 13.0, 24.0, 44.0)
LEAST_FORM_WIDTHS = (24.0, 10.0, 10.0, 16.0, 24.0)
SHARED_WIDTH = 19.0
WIDEST_TEXT, NOTE_WIDTH, BLANK_NAME_WIDTH = 30.0, 19.0, 24.0
LARGEST_NUMBER = 1e99
MOST_ROWS_WITH_SHADED_BLANKS = 20_000  # beyond, empty cells would take most of the memory


def _look(canvas: Canvas, field: Field, shown: NumberFormat) -> dict[str, Any]:
    if field.kind == "text":
        return {"num_format": shown.code, "align": "left", "text_wrap": True}
    code = (
        worded(field, shown.code, canvas.source.wording) if field.kind == "yes_no" else shown.code
    )
    return {"num_format": code, "align": "right", "shrink": True}


def _choice_rules(
    canvas: Canvas, top: int, columns: Iterable[tuple[int, Field]]
) -> list[tuple[str, dict[str, str]]]:
    """Conditional, so that the word follows an edit. The cell keeps the key that formulas read."""
    rules = {}
    for column, field in columns:
        cell = xl_rowcol_to_cell(top, column, col_abs=True)
        for key, word in choice_words(field, canvas.source.wording).items():
            test = f'=AND(COLUMN()=COLUMN({cell}),{cell}="{key}")'
            rules[test] = {"num_format": captioned("", key, word)}
    return list(rules.items())


def _put_key(canvas: Canvas, row: int, name: str, guidance: Phrase | None) -> None:
    """Where a wide table draws the key's column onto paper, it shows further right instead."""
    if len(canvas.widths) > KEY:
        canvas.put(row, KEY, name, "key", num_format=";;;")
    canvas.put(row, max(KEY, len(canvas.widths)), name, "key", indent=1)
    canvas.put(row, max(KEY, len(canvas.widths)) + 1, guidance, "key")


def _answer_format(question: Question) -> NumberFormat:
    if question.link:
        return linked_format(question.field, as_typed(question.value, question.link))
    return input_format(question.field, [question.value])


def as_typed(value: Any, link: str | None) -> Any:
    if not link or type(value) is not float:
        return value
    return round(value) if abs(value) >= 1000 else float(f"{value:.5g}")


def _number_rule(field: Field) -> dict[str, Any]:
    def just_inside(bound: float) -> float:
        return 1 if field.kind == "whole" else max(abs(bound) * 1e-14, 1 / LARGEST_NUMBER)

    low = field.at_least if field.above is None else field.above + just_inside(field.above)
    high = field.at_most if field.below is None else field.below - just_inside(field.below)
    return {
        "validate": "integer" if field.kind == "whole" else "decimal",
        "criteria": "between",
        "minimum": -LARGEST_NUMBER if low is None else low,
        "maximum": LARGEST_NUMBER if high is None else high,
    }


def _validate(canvas: Canvas, field: Field, rows: range, column: int, live: bool) -> None:
    """A template only warns, since xlram also reads `3 weeks` and links. Formulas would not."""
    rule: dict[str, Any]
    allowed = canvas.say(field.allowed) or Text("any number")
    if field.kind == "choice":
        rule = {"validate": "list", "source": list(field.choices)}
    elif field.kind == "yes_no":
        rule, allowed = {"validate": "list", "source": ["TRUE", "FALSE"]}, "TRUE, FALSE"
    elif field.numeric:
        rule = _number_rule(field)
    else:
        return
    message = Text("Allowed here: {allowed}.", allowed=allowed)
    if not live and field.numeric:
        message = Text(
            "Allowed here: {allowed}. A link, or a number with its unit, may stay.",
            allowed=allowed,
        )
    rule |= {"error_type": "stop" if live else "warning", "error_message": canvas.say(message)}
    canvas.require(
        canvas.sheet.data_validation(rows[0], column, rows[-1], column, rule), field.name
    )


class FormPainter(Painter):
    def __init__(self, canvas: Canvas, block: Form) -> None:
        super().__init__(canvas)
        self.block = block
        self.rows = 2 + len(block.questions)
        self.has_notes = not block.live or any(each.note for each in block.questions)
        self.has_yes_no = any(each.field.kind == "yes_no" for each in block.questions)
        names = {question.field.name for question in block.questions}
        self.source.scalars |= names
        self.source.inputs |= names

    def widths(self) -> Sequence[float]:
        widths, least = list(FORM_WIDTHS), list(LEAST_FORM_WIDTHS)
        for question in self.block.questions:
            characters = _answer_format(question).characters
            need, low = number_width(characters), least_number_width(characters)
            if question.link and not self.block.live:
                need = low = theme.text_width(question.link) + 2
            elif question.field.kind == "choice":
                need = low = max(map(theme.text_width, question.field.choices)) + 1
            widths[VALUE], least[VALUE] = max(widths[VALUE], need), max(least[VALUE], low)
        if not self.has_notes:  # the source takes both columns
            widths[SOURCE:], least[SOURCE:] = [SHARED_WIDTH] * 2, [SHARED_WIDTH / 2] * 2
        self.least = least
        return widths

    def paint(self) -> None:
        canvas = self.canvas
        canvas.across(self.top, self.block.title, "heading")
        titles = [Text("Item"), Text("Value"), Text("Unit"), Text("Source"), Text("Note")]
        sourced = 1 if self.has_notes else 2
        for column, title in enumerate(titles[: len(titles) + 1 - sourced]):
            look: dict[str, Any] = {
                "align": "right" if column == VALUE else "left",
                "indent": int(column in (UNIT, NOTE)),
            }
            canvas.put(
                self.top + 1, column, title, "header", sourced if column == SOURCE else 1, **look
            )
        canvas.beside(self.top + 1, Text("Name"))
        for row, question in enumerate(self.block.questions, self.top + 2):
            field = question.field
            look = _look(canvas, field, _answer_format(question))
            if question.required:
                look["bg_color"] = theme.REQUIRED_FILL
            canvas.put(row, LABEL, field.label, "text")
            if question.link and self.block.live:
                style = canvas.format("input", **look)
                shown = (
                    canvas.say(self.source.shown(Ref(question.link)))
                    if question.value is None
                    else question.value
                )
                canvas.write(row, VALUE, shown, style, canvas.resolver.resolve(f"={question.link}"))
            else:
                canvas.put(row, VALUE, question.link or question.value, "input", **look)
            canvas.put(row, UNIT, field.unit.say(self.source.wording), "aside", indent=1)
            canvas.put(row, SOURCE, question.source, "aside", sourced, num_format="@")
            if self.has_notes:
                canvas.put(row, NOTE, question.note, "aside", indent=1)
            _put_key(canvas, row, field.name, question.guidance)
            canvas.define(field.name, row, VALUE, row, VALUE)
            _validate(canvas, field, range(row, row + 1), VALUE, self.block.live)
        if self.block.live:
            fields = ((VALUE, each.field) for each in self.block.questions)
            self.rules = _choice_rules(canvas, self.top, fields)


class FormTablePainter(Painter):
    def __init__(self, canvas: Canvas, block: FormTable) -> None:
        super().__init__(canvas)
        self.block = block
        self.table = block.table
        self.fields = block.table.input_columns
        self.count = len(block.data.get(self.fields[0].name, ()))
        self.cells = [block.data.get(field.name, [None] * self.count) for field in self.fields]
        self.titles = [column_title(field, self.source.wording) for field in self.fields]
        self.source.inputs.add(self.table.name)
        self.has_yes_no = any(field.kind == "yes_no" for field in self.fields)

    def _typed(self, index: int) -> list[Any]:
        """A column's values for choosing a format. A link's many decimals are nobody's typing."""
        cells = list(self.cells[index])
        for (row, name), link in self.block.links.items():
            if name == self.fields[index].name:
                cells[row] = as_typed(cells[row], link)
        return cells

    def widths(self) -> Sequence[float]:
        widths: list[float] = []
        least: list[float] = []
        for field, title, cells in zip(self.fields, self.titles, self.cells, strict=True):
            texts = [
                self.canvas.say(c) for c in cells[:MEASURED_ROWS] if isinstance(c, (str, *PHRASES))
            ]
            characters = input_format(field, self._typed(len(widths))).characters
            need = max(number_width(characters), min(text_column_width(texts), WIDEST_TEXT))
            low = least_text_width(texts) + 1
            if field.kind != "text":  # which alone wraps
                low = max(
                    least_number_width(self._characters(len(widths))), text_column_width(texts) - 2
                )
            if not self.block.live:
                need = max(need, theme.text_width(field.name) + 1, NOTE_WIDTH * (field is REMARKS))
                if field.kind == "text" and not self.count and not widths:
                    need = BLANK_NAME_WIDTH
            widths.append(max(need, header_width(title)))
            least.append(max(low, least_text_width([title], "header")))
        widths, least = (each + [4.0] * (KEY - len(each)) for each in (widths, least))
        self.least = least if self.block.live else widths
        return widths

    def _characters(self, index: int) -> int:
        """Of a column's longest figure, as it shows."""
        cells = self._typed(index)
        code = input_format(self.fields[index], cells).code
        figures = [
            c for c in cells[:MEASURED_ROWS] if c is not None and not isinstance(c, (str, *PHRASES))
        ]
        return max(len(displayed(cell, code)) for cell in (*figures, max(sizes(cells), default=0)))

    def place(self, top: int, last: bool) -> None:
        self.top = top
        self.notes = [self.block.note] if self.block.note else []
        cut = last and self.count > LONG_TABLE_ROWS
        if cut:
            self.notes.append(excerpt_note(self.excerpt_rows(), self.count))
        above = 1 + bool(self.notes) + bool(self.block.hints)
        self.header_rows = range(above, above + 2)
        body = max(self.count + self.block.blank_rows, 1)
        self.rows = self.header_rows.stop + body + 1  # a row to type in, which the table takes up
        if cut:
            self.printed_rows = self.header_rows.stop + self.excerpt_rows()
        columns = {field.name: index for index, field in enumerate(self.fields)}
        self.area = Area(self.canvas.name, top + self.header_rows.stop, body, columns)
        self.source.areas[self.table.name] = self.area

    def paint(self) -> None:
        canvas, area = self.canvas, self.area
        canvas.put(self.top, LABEL, self.table.label, "heading", KEY)
        _put_key(canvas, self.top, self.table.name, self.block.guidance)
        if self.block.live and self.on_paper:
            canvas.folded.add(area.top - 1)
        if self.notes:
            canvas.across(self.top + 1, " ".join(map(canvas.say, self.notes)), "note")
        rows, columns = range(area.top, area.top + area.rows), []
        for index, field in enumerate(self.fields):
            look = _look(canvas, field, input_format(field, self._typed(index)))
            side = {"align": look["align"], "indent": int(field.kind == "text" and index > 0)}
            canvas.put(area.top - 2, index, self.titles[index], "header", **side)
            if self.block.hints:
                hint = self.block.hints.get(field.name)
                canvas.put(area.top - 3, index, hint, "note", valign="bottom", **side)
                look |= {"bg_color": theme.REQUIRED_FILL} if field.required else {}
            columns.append(
                {
                    "header": field.name,
                    "header_format": canvas.format("key_header", **side),
                    "format": canvas.format("input", **look | side),
                }
            )
            _validate(canvas, field, rows, index, self.block.live)
        options = {"name": self.table.name, "columns": columns, "style": None, "autofilter": False}
        status = canvas.sheet.add_table(area.top - 1, 0, rows[-1], len(columns) - 1, options)
        canvas.require(status, self.table.name)
        if self.count > MOST_ROWS_WITH_SHADED_BLANKS:
            canvas.sheet.table_cells.clear()  # XlsxWriter's note of every cell's place
        self.ruled_area = (area.top, 0, rows[-1], len(columns) - 1)
        if self.block.live:
            self.rules = _choice_rules(canvas, area.top, enumerate(self.fields))
        for index, column in enumerate(columns):
            self._paint_column(index, column["format"])

    def _paint_column(self, index: int, style: Any) -> None:
        canvas, field = self.canvas, self.fields[index]
        cells = [*self.cells[index], *[None] * (self.area.rows - self.count)]
        if not self.block.links and canvas.write_numbers(
            self.area.top, index, cells, [None] * len(cells), style, style
        ):
            return
        shaded = self.count <= MOST_ROWS_WITH_SHADED_BLANKS
        for offset, value in enumerate(cells):
            row, link = self.area.top + offset, self.block.links.get((offset, field.name))
            if value is None and not (link or shaded or offset < MEASURED_ROWS):
                continue
            value = canvas.say(value) if isinstance(value, PHRASES) else value
            own = style
            if link and field.numeric:
                shown = linked_format(field, as_typed(value, link))
                own = canvas.format("input", **_look(canvas, field, shown))
            canvas.write(row, index, value, own, link and canvas.resolver.resolve(f"={link}"))
            if field.kind == "text" and isinstance(value, str) and offset < MEASURED_ROWS:
                canvas.fit(row, index, f"{value} .", "text")
