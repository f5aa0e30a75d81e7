"""Each kind of table as plain texts, in the number formats that the workbook gives them."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from xlram.document.blocks import Calc, Excerpt, Figures, Form, FormTable, Grid, Matrix
from xlram.excel.write.canvas import ANY_NUMBER
from xlram.excel.write.excerpts import excerpt_grid
from xlram.excel.write.forms import as_typed
from xlram.excel.write.number_formats import (
    NO,
    YES,
    choice_words,
    displayed,
    input_format,
    linked_format,
    readable_power,
    result_format,
)
from xlram.excel.write.painter import column_title, excerpt_note
from xlram.excel.write.source import Source
from xlram.study.columns import plain
from xlram.study.fields import REMARKS, Field, Table
from xlram.words import Phrase, Ref, Text
from xlram.words.wording import is_number

MOST_ROWS, EXCERPT_ROWS = 60, 20


@dataclass
class TextTable:
    title: Phrase | None
    header: list[str]
    rows: list[list[str]]
    numeric: list[bool]  # by column
    strong: Collection[int] = ()  # rows
    notes: list[Phrase] = field(default_factory=list)
    keys: int = 1  # the first columns, which tell the rows apart


def value_of(content: Any, source: Source) -> Any:
    if isinstance(content, Ref):
        return source.at(content)
    return plain(_field_of(content, source), getattr(content, "value", content))


def _field_of(content: Any, source: Source) -> Field:
    if isinstance(content, Ref):
        return source.field(content)
    return content.like.field if isinstance(content, Calc) and content.like else ANY_NUMBER


def _text(declared: Field, value: Any, code: str, source: Source) -> str:
    say = source.wording.say
    if isinstance(value, bool):
        return say(YES if value else NO)
    if value is None:
        return say(declared.missing)
    if (is_number(value) or isinstance(value, str)) and value in declared.captions:
        return say(declared.captions[value])
    if declared.kind == "choice":
        return choice_words(declared, source.wording).get(value) or say(value)
    return displayed(value, code) if is_number(value) or isinstance(value, date) else say(value)


def _with_unit(content: Any, source: Source) -> list[str]:
    """A figure in a format of its own, and its unit."""
    declared, value = _field_of(content, source), value_of(content, source)
    power = readable_power([(declared, [value])])
    text = _text(declared, value, result_format(declared, [value], power).code, source)
    measured = is_number(value) and value not in declared.captions
    return [text, declared.unit.say(source.wording, power) * measured]


def figures_table(block: Figures, source: Source) -> TextTable:
    say, refs = source.wording.say, [Ref(figure.name) for figure in block.figures]
    rows = [[say(source.field(ref).label), *_with_unit(ref, source)] for ref in refs]
    header = [say(Text("Item")), say(Text("Value")), say(Text("Unit"))]
    return TextTable(block.title, header, rows, [False, True, False])


def matrix_table(block: Matrix, source: Source) -> TextTable:
    count = max(map(len, (block.header, *block.rows)))
    values: dict[Field, list[Any]] = defaultdict(list)
    numeric = [False] * count
    for column, content in (each for row in block.rows for each in enumerate(row)):
        values[_field_of(content, source)].append(value := value_of(content, source))
        numeric[column] |= is_number(value)
    power = readable_power(values.items())
    codes = {each: result_format(each, cells, power).code for each, cells in values.items()}

    def text(content: Any, alone: bool = False) -> str:
        declared = _field_of(content, source)
        if content is None or alone or declared is ANY_NUMBER:
            return "" if content is None else _with_unit(content, source)[0]
        return _text(declared, value_of(content, source), codes[declared], source)

    def padded(cells: list[str]) -> list[str]:
        return cells + [""] * (count + block.own_units - len(cells))

    header = padded([text(each, alone=True) for each in block.header]) if block.header else []
    if block.own_units:
        rows = [[*map(text, row[:-1]), *_with_unit(row[-1], source)] for row in block.rows]
        return TextTable(
            block.title, header, list(map(padded, rows)), [*numeric, False], block.strong
        )
    title = block.title
    if any(each.unit.readable for each in values):
        title = Text("{label} ({unit})", label=title, unit=source.wording.money_unit(power))
    rows = [padded(list(map(text, row))) for row in block.rows]
    return TextTable(title, header, rows, numeric, block.strong)


def grid_table(block: Grid, source: Source) -> TextTable:
    table = source.table(block.name)
    columns = [column for column in block.columns if not column.beside]
    fields = [table.by_name[column.name] for column in columns]
    contents = [source.column(table.name, column.name) for column in columns]
    count = len(contents[0])
    shown = count if block.print_all or count <= MOST_ROWS else EXCERPT_ROWS
    values = [[value_of(each, source) for each in cells[:shown]] for cells in contents]
    power = readable_power(zip(fields, values, strict=True))
    texts = []
    for column, declared, content, cells in zip(columns, fields, contents, values, strict=True):
        code = result_format(declared, cells, power).code
        if column.mixed:
            texts.append([_mixed(declared, each, source) for each in content[:shown]])
        else:
            texts.append([_text(declared, each, code, source) for each in cells])
    notes: list[Phrase] = [note] if (note := block.note or table.note) else []
    return TextTable(
        block.title or table.label,
        [column_title(each, source.wording, power) for each in fields],
        [list(row) for row in zip(*texts, strict=True)],
        [any(map(is_number, cells)) for cells in values],
        notes=notes + [excerpt_note(shown, count)] * (shown < count),
        keys=_key_count(table, fields),
    )


def _mixed(column: Field, content: Any, source: Source) -> str:
    """A cell with a format of its own, and money in full, as it has no unit beside it."""
    declared, value = _field_of(content, source), value_of(content, source)
    return _text(
        column if content is None else declared,
        value,
        result_format(declared, [value]).code,
        source,
    )


def excerpt_table(block: Excerpt, source: Source) -> TextTable:
    grid = excerpt_grid(block, source)
    assert isinstance(grid.table, Table) and grid.data
    source.add(grid.table, grid.data)
    table, answer = grid_table(grid, source), source.at(block.around)
    table.strong = [n for n, row in enumerate(grid.data["row"]) if row == answer]
    return table


def form_table(block: Form, source: Source) -> TextTable:
    """An input that was left blank played no part, and is left out."""
    say, rows = source.wording.say, []
    for each in block.questions:
        if each.value is not None:
            shown = (
                linked_format(each.field, each.value)
                if each.link
                else input_format(each.field, [each.value])
            )
            unit = each.field.unit.say(source.wording)
            value = _text(each.field, each.value, shown.code, source)
            rows.append([say(each.field.label), value, unit, say(each.source), say(each.note)])
    header = [
        say(each)
        for each in (Text("Item"), Text("Value"), Text("Unit"), Text("Source"), Text("Note"))
    ]
    return _without_empty_columns(
        TextTable(block.title, header, rows, [False, True, False, False, False])
    )


def input_table(block: FormTable, source: Source) -> TextTable:
    fields = [each for each in block.table.input_columns if each.name in block.data]
    count = len(block.data[fields[0].name])
    shown = count if count <= MOST_ROWS else EXCERPT_ROWS
    texts = []
    for each in fields:
        cells = [
            as_typed(cell, block.links.get((row, each.name)))
            for row, cell in enumerate(block.data[each.name][:shown])
        ]
        code = input_format(each, cells).code
        texts.append(["" if cell is None else _text(each, cell, code, source) for cell in cells])
    notes: list[Phrase] = [block.note] if block.note else []
    if fields[-1] is REMARKS and len(set(texts[-1])) == 1 and texts[-1][0] and shown == count:
        notes.append(Text("{label}: {remark}", label=fields.pop().label, remark=texts.pop()[0]))
    table = TextTable(
        block.table.label,
        [column_title(each, source.wording) for each in fields],
        [list(row) for row in zip(*texts, strict=True)],
        [each.numeric for each in fields],
        notes=notes + [excerpt_note(shown, count)] * (shown < count),
        keys=_key_count(block.table, fields),
    )
    return _without_empty_columns(table)


def _key_count(table: Table, fields: Sequence[Field]) -> int:
    return max([1, *(n for n, each in enumerate(fields[:3], 1) if each.name in table.key)])


def _without_empty_columns(table: TextTable) -> TextTable:
    used = [n for n in range(len(table.numeric)) if any(row[n] for row in table.rows)]
    return with_columns(table, used)


def with_columns(table: TextTable, columns: Sequence[int]) -> TextTable:
    header = [table.header[n] for n in columns] if table.header else []
    rows = [[row[n] for n in columns] for row in table.rows]
    numeric = [table.numeric[n] for n in columns]
    return TextTable(table.title, header, rows, numeric, table.strong, table.notes, table.keys)
