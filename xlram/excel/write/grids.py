"""Painting a table of results: one formula a column, each cell with its stored value."""

import re
from collections.abc import Sequence
from functools import cache
from itertools import groupby
from typing import Any

from xlram.document.blocks import Calc, Column, Grid
from xlram.document.document import WritingError
from xlram.excel.write import theme
from xlram.excel.write.canvas import ANY_NUMBER, PHRASES, Canvas
from xlram.excel.write.formulas import Resolver, filled_down, relative_row
from xlram.excel.write.number_formats import (
    NumberFormat,
    captioned,
    readable_power,
    result_format,
    worded,
)
from xlram.excel.write.painter import (
    LONG_TABLE_ROWS,
    MEASURED_ROWS,
    WIDEST_TEXT,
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
from xlram.study.fields import Field, Table
from xlram.words import Phrase, Ref


class GridPainter(Painter):
    def __init__(self, canvas: Canvas, block: Grid) -> None:
        super().__init__(canvas)
        self.block = block
        self.named = not isinstance(block.table, Table)
        if isinstance(block.table, Table):
            self.source.add(block.table, block.data)
        self.table = self.source.table(block.name)
        self.fields = [self.table.by_name[column.name] for column in block.columns]
        self.across = sum(not column.beside for column in block.columns)
        if self.named and not set(self.table.public_columns) <= set(self.fields[: self.across]):
            raise WritingError(f"{self.table.name} lacks a column on its sheet")
        self.cells = [self.source.column(self.table.name, field.name) for field in self.fields]
        self.count = len(self.cells[0])
        self.may_warn = not block.highlight and self.count <= LONG_TABLE_ROWS

    def _is_text(self, index: int) -> bool:
        return self.fields[index].kind in ("text", "choice") and not self.block.columns[index].mixed

    def _shown(self, content: Any) -> Any:
        if isinstance(content, Ref):
            return self.source.at(content)
        return content.value if isinstance(content, Calc) else content

    def widths(self) -> Sequence[float]:
        shown = self.cells if self.named else [list(map(self._shown, c)) for c in self.cells]
        power = readable_power(zip(self.fields, shown, strict=True))
        self.numbers = [result_format(f, c, power) for f, c in zip(self.fields, shown, strict=True)]
        self.titles = [column_title(field, self.source.wording, power) for field in self.fields]
        self.has_yes_no = any(field.kind == "yes_no" for field in self.fields)
        widths, least = [], []
        for index, field in enumerate(self.fields):
            cells, say = shown[index][:MEASURED_ROWS], self.canvas.say
            if self._is_text(index):
                words = [say(field.captions.get(c, c) if isinstance(c, str) else c) for c in cells]
                need, low = text_column_width(words), least_text_width(words)
            else:
                characters = self.numbers[index].characters
                if self.block.columns[index].mixed:
                    contents = self.cells[index][:MEASURED_ROWS]
                    characters = max((self._own_format(c).characters for c in contents), default=0)
                said = (field.missing if c is None else c for c in cells)
                words = [
                    say(c)
                    for c in (*said, *field.captions.values())
                    if isinstance(c, (str, *PHRASES))
                ]
                longest = min(max(map(theme.text_width, set(words)), default=0) + 1, WIDEST_TEXT)
                need, low = (
                    max(width(characters), longest) for width in (number_width, least_number_width)
                )
            widths.append(max(need, header_width(self.titles[index])))
            least.append(max(low, least_text_width([self.titles[index]], "header")))
        self.least = least[: self.across]
        return widths[: self.across]

    def place(self, top: int, last: bool) -> None:
        self.top = top
        self.notes: list[Phrase] = [note] if (note := self.block.note or self.table.note) else []
        cut = last and self.on_paper and not self.block.print_all
        cut = cut and self.count > max(LONG_TABLE_ROWS, self.excerpt_rows())
        if cut:
            self.notes.append(excerpt_note(self.excerpt_rows(), self.count))
        self.header_rows = range(1 + len(self.notes), 2 + len(self.notes) + self.named)
        head = self.header_rows.stop
        body = max(self.count + self.block.spare_rows, 1)
        self.rows = head + body
        self.printed_rows = head + (self.excerpt_rows() if cut else self.count)
        beyond = max(len(self.canvas.widths), self.across) - self.across
        self.at = [n + beyond * (n >= self.across) for n in range(len(self.fields))]
        self.canvas.chart_column = max(self.canvas.chart_column, self.at[-1] + 2)
        columns = {field.name: at for at, field in zip(self.at, self.fields, strict=True)}
        self.area = Area(self.canvas.name, top + head, body, columns)
        if self.table.name in self.source.areas:
            raise WritingError(f"{self.table.name} is on two sheets")
        self.source.areas[self.table.name] = self.area

    def paint(self) -> None:
        canvas, area = self.canvas, self.area
        canvas.across(self.top, self.block.title or self.table.label, "heading")
        for offset, note in enumerate(self.notes, 1):
            canvas.across(self.top + offset, note, "note")
        for index, column in enumerate(self.block.columns):
            look = self._alignment(index)
            canvas.put(
                area.top - 1 - self.named, self.at[index], self.titles[index], "header", **look
            )
            if self.named:
                canvas.put(area.top - 1, self.at[index], column.name, "key_header", **look)
            self._paint_column(index, column)
        bottom, right = area.top + area.rows - 1, self.across - 1
        if self.named:
            canvas.define(self.table.name, area.top - 1, 0, bottom, right)
            canvas.beside(self.top, self.table.name)
            if self.on_paper:
                canvas.folded.add(area.top - 1)
        self.ruled_area = (area.top, 0, bottom, right)
        if self.block.highlight and self.count:
            self._highlight(self.block.highlight)

    def _alignment(self, index: int) -> dict[str, Any]:
        if self._is_text(index):
            return {"align": "left", "indent": int(index > 1 and not self._is_text(index - 1))}
        return {"align": "left" if index == 0 else "right"}

    def _highlight(self, formula: str) -> None:
        test = Resolver(self.source, self.canvas.name, self.area).resolve(formula)
        if "!" in test:
            raise WritingError("a highlight can use names and its own sheet only")
        # The test must look at the same columns from every cell of the row.
        test = re.sub(f"([A-Z]+{relative_row()})", r"$\1", test)
        (test,) = filled_down(test, range(self.area.top, self.area.top + 1))
        self.rules = [(test, theme.STYLES["answer"])]

    def _formulas(self, index: int, column: Column) -> list[str | None]:
        rows = self.count + self.block.spare_rows
        formula = column.formula
        typed = [formula] * rows if formula is None or isinstance(formula, str) else list(formula)
        if len(typed) != rows:
            raise WritingError(f"{self.table.name}.{column.name} needs {rows} formulas")
        if column.first is not None and rows:
            typed[0] = column.first
        resolver = Resolver(
            self.source, self.canvas.name, self.area, self.fields[index].missing, column.words
        )
        guard = f'=IF($A{relative_row()}="","",{{}})' if self.block.spare_rows and index else "={}"
        resolve = cache(lambda each: guard.format(resolver.resolve(each)[1:]))
        formulas: list[str | None] = []
        for each, run in groupby(typed):
            top, count = self.area.top + len(formulas), len(list(run))
            formulas += (
                filled_down(resolve(each), range(top, top + count)) if each else [None] * count
            )
        return formulas

    def _paint_column(self, index: int, column: Column) -> None:
        canvas, field, is_text = self.canvas, self.fields[index], self._is_text(index)
        at = self.at[index]
        code = worded(field, self.numbers[index].code, self.source.wording)
        look = self._alignment(index) | ({} if is_text else {"num_format": code, "shrink": True})
        style = "text" if is_text else "number"
        calculated = canvas.format(style, **look)
        stored = (
            canvas.format("value", **look, text_wrap=is_text) if column.rests_on else calculated
        )
        spare = canvas.format(style, **look, bottom=0)
        missing = canvas.say(field.missing)
        formulas = self._formulas(index, column)
        cells, formulas, spares = self.cells[index], formulas[: self.count], formulas[self.count :]
        canvas.write_spare(self.area.top + self.count, at, spares, spare)
        if not column.mixed and canvas.write_numbers(
            self.area.top, at, cells, formulas, calculated, stored
        ):
            return
        for offset, (content, formula) in enumerate(zip(cells, formulas, strict=True)):
            row, value = self.area.top + offset, missing if content is None else content
            cell_format = calculated if formula else stored
            if isinstance(value, (Ref, Calc, *PHRASES)):
                value, own_formula = canvas.settle(value)
                formula = formula or own_formula
            if column.mixed:
                own = worded(
                    self._own_field(content), self._own_format(content).code, self.source.wording
                )
                self.has_yes_no |= self._own_field(content).kind == "yes_no"
                cell_format = canvas.format(style, **look | {"num_format": own})
            if is_text and isinstance(value, str):
                if caption := field.captions.get(value):
                    shown = captioned(code, value, canvas.say(caption))
                    cell_format = canvas.format(style, **look, num_format=shown)
                    canvas.fit(row, at, canvas.say(caption), "text")
                elif len(value) > 5 and offset < MEASURED_ROWS:
                    canvas.fit(row, at, value, "text")
            canvas.write(row, at, value, cell_format, formula)

    def _own_field(self, content: Any) -> Field:
        if isinstance(content, Ref):
            return self.source.field(content)
        return content.like.field if isinstance(content, Calc) and content.like else ANY_NUMBER

    def _own_format(self, content: Any) -> NumberFormat:
        value = self._shown(content)
        return result_format(self._own_field(content), [getattr(value, "item", lambda: value)()])
