"""A template, blank or filled with its sample."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import UTC, datetime
from typing import Any

from xlram.document.blocks import Block, Form, FormTable, Page, Paragraph, Question
from xlram.document.document import Document
from xlram.report.guidance import column_hints, template_note
from xlram.report.inputs import common_inputs
from xlram.report.missing import MissingInputs
from xlram.study.analysis import Analysis
from xlram.study.common import ANNUAL_HOURS
from xlram.study.fields import Declaration, Field, Table
from xlram.study.glossary import Glossary
from xlram.study.hints import OPTIONAL, REQUIRED, SOMETIMES
from xlram.study.usage import USAGE_UNIT
from xlram.templates.template import Sourced, Template
from xlram.version import FORMAT
from xlram.words import Join, Text, Wording

IN_EVERY_TEMPLATE = ("what_if", "risk")
MOST_SHEET_NAME_CHARACTERS = 31
MOST_COLUMNS_AMONG_OTHERS = 6
LINE_BYTES = 120  # of UTF-8, in which a Korean letter counts about as it is wide
EMPTY_ROWS, SPARE_ROWS, LONG_EMPTY_ROWS = 5, 2, 20
CREATED = datetime(2026, 1, 1, tzinfo=UTC)  # fixed, so that a rebuild changes no byte
INSTRUCTIONS = (
    Text("Fill in the shaded cells, save, and run: xlram run FILE.xlsx"),
    Text("Darker cells are required. The top of each sheet says what is still missing."),
    Text(
        "Leave a sheet empty to do without its analysis. A blank cell takes the default in its "
        "note."
    ),
    Text(
        "A table grows as you type in the row below it; to make more room, insert rows in it. "
        "A number may carry its unit, as in 3 weeks or 12,300 million KRW."
    ),
    Text("To use one analysis's result in another, type that result's name in the input cell."),
)


def template_document(
    template: Template, glossary: Glossary, sample: bool, language: str
) -> Document:
    by_name = {analysis.name: analysis for analysis in glossary.analyses}
    names = dict.fromkeys([*template.analyses, *IN_EVERY_TEMPLATE])
    analyses = [by_name[name] for name in names]
    filled = {
        **(template.sample if sample else {}),
        "study_language": Sourced(language),
        "xlram_format": Sourced(FORMAT),
    }
    needs_hours = any(ANNUAL_HOURS in analysis.common for analysis in analyses)
    common = common_inputs(analyses, filled)
    usage = getattr(filled.get(USAGE_UNIT.name), "value", USAGE_UNIT.default)
    opening: list[Block] = [
        Paragraph(template.purpose, "lead"),
        *(Paragraph(line, gap=line is INSTRUCTIONS[-1]) for line in INSTRUCTIONS),
        Form(
            Text("Study"),
            [
                _question(
                    f, REQUIRED if f is ANNUAL_HOURS and needs_hours else OPTIONAL, filled, glossary
                )
                for f in common
            ],
        ),
    ]
    pages = [
        Page(Text("Study"), template.title, opening),
        *(
            page
            for analysis in analyses
            for page in _pages(analysis, filled, glossary, Wording(language))
        ),
    ]
    title = Wording(language).say(template.title)
    return Document(
        pages, glossary.declared, language=language, usage=usage, title=title, created=CREATED
    )


def _pages(
    analysis: Analysis, filled: Mapping[str, Any], glossary: Glossary, wording: Wording
) -> Iterator[Page]:
    fields = [each for each in analysis.inputs if isinstance(each, Field)]
    tables = [each for each in analysis.inputs if isinstance(each, Table)]
    entered = {
        name: v.value if isinstance(v, Sourced) else _columns(v) for name, v in filled.items()
    }
    missing = MissingInputs(analysis, entered)

    def need(declared: Declaration) -> Text:
        return (
            REQUIRED
            if declared.required
            else SOMETIMES
            if declared.name in missing.sometimes
            else OPTIONAL
        )

    lines = 1 + len(wording.say(missing.longest()).encode()) // LINE_BYTES
    blocks: list[Block] = [
        Paragraph(analysis.purpose, "note"),
        Paragraph(missing.line(wording), "lead", lines=lines),
    ]
    if fields:
        blocks.append(
            Form(Text("Inputs"), [_question(f, need(f), filled, glossary) for f in fields])
        )
    # Beside a form, such a table has no room to grow, or shrinks the printed page too far.
    apart = [t for t in tables if t.long or len(t.columns) > MOST_COLUMNS_AMONG_OTHERS]
    if apart and not fields and len(apart) == len(tables):
        apart.pop(0)
    blocks += [_form_table(table, need(table), filled) for table in tables if table not in apart]
    yield Page(analysis.title, analysis.title, blocks)
    for number, table in enumerate(apart, 2):
        name = table.label
        if len(name.english) > MOST_SHEET_NAME_CHARACTERS or name.english == analysis.title.english:
            name = Text("{title} {number}", title=analysis.title, number=number)
        yield Page(name, analysis.title, [_form_table(table, need(table), filled)])


def _question(field: Field, need: Text, filled: Mapping[str, Any], glossary: Glossary) -> Question:
    given = filled.get(field.name, Sourced(None))
    link, note = glossary.link_in(given.value), template_note(field, need)
    return Question(field, given.value, link, given.source, note, required=need is REQUIRED)


def _form_table(table: Table, need: Text, filled: Mapping[str, Any]) -> FormTable:
    data = _columns(filled[table.name]) if table.name in filled else {}
    if unknown := set(data) - set(table.by_name):
        raise ValueError(f"{table.name} has no columns {unknown}")
    empty = SPARE_ROWS if data else LONG_EMPTY_ROWS if table.long else EMPTY_ROWS
    note = Join([need, table.note or ""])
    return FormTable(table, data, blank_rows=empty, note=note, hints=column_hints(table))


def _columns(rows: Sequence[Sequence[Any]]) -> dict[str, Sequence[Any]]:
    return dict(zip(rows[0], zip(*rows[1:], strict=True), strict=True))
