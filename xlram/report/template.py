"""A template, blank or filled with its sample."""

from collections.abc import Iterator, Mapping
from datetime import UTC, datetime
from typing import Any

from xlram.document.blocks import Block, Form, FormTable, Page, Paragraph, Question
from xlram.document.document import Document
from xlram.report.inputs import guidance, needs_own_sheet
from xlram.study.analysis import Analysis
from xlram.study.common import ANNUAL_HOURS, COMMON_INPUTS
from xlram.study.fields import Field, Table
from xlram.study.glossary import Glossary
from xlram.templates.template import Sourced, Template
from xlram.version import FORMAT
from xlram.words import Text, Wording

IN_EVERY_TEMPLATE = ("risk",)
MOST_SHEET_NAME_CHARACTERS = 31
EMPTY_ROWS, SPARE_ROWS, LONG_EMPTY_ROWS = 5, 2, 20
CREATED = datetime(2026, 1, 1, tzinfo=UTC)  # fixed, so that a rebuild changes no byte
INSTRUCTIONS = (
    Text("Fill in the shaded cells, save, and run: xlram run FILE.xlsx"),
    Text("A sheet left untouched is skipped. A blank cell takes the default in its note."),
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
    common = [field for field in COMMON_INPUTS if field is not ANNUAL_HOURS or needs_hours]
    opening: list[Block] = [
        Paragraph(template.purpose, "lead"),
        *(Paragraph(line, gap=line is INSTRUCTIONS[-1]) for line in INSTRUCTIONS),
        Form(Text("Study"), [_question(field, filled, glossary) for field in common]),
    ]
    pages = [
        Page(Text("Study"), template.title, opening),
        *(page for analysis in analyses for page in _pages(analysis, filled, glossary)),
    ]
    title = Wording(language).say(template.title)
    return Document(pages, glossary.declared, language=language, title=title, created=CREATED)


def _pages(analysis: Analysis, filled: Mapping[str, Any], glossary: Glossary) -> Iterator[Page]:
    fields = [each for each in analysis.inputs if isinstance(each, Field)]
    tables = [each for each in analysis.inputs if isinstance(each, Table)]
    blocks: list[Block] = [Paragraph(analysis.purpose, "note")]
    if fields:
        blocks.append(Form(Text("Inputs"), [_question(f, filled, glossary) for f in fields]))
    long_tables = [table for table in tables if needs_own_sheet(table)]
    blocks += [_form_table(table, filled) for table in tables if table not in long_tables]
    if long_tables and len(blocks) == 1:
        blocks.append(_form_table(long_tables.pop(0), filled))
    yield Page(analysis.title, analysis.title, blocks)
    for number, table in enumerate(long_tables, 2):
        name = table.label
        if len(name.english) > MOST_SHEET_NAME_CHARACTERS or name.english == analysis.title.english:
            name = Text("{title} {number}", title=analysis.title, number=number)
        yield Page(name, analysis.title, [_form_table(table, filled)])


def _question(field: Field, filled: Mapping[str, Any], glossary: Glossary) -> Question:
    given = filled.get(field.name, Sourced(None))
    link = glossary.link_in(given.value)
    return Question(field, given.value, link, given.source, guidance(field))


def _form_table(table: Table, filled: Mapping[str, Any]) -> FormTable:
    if table.name not in filled:
        return FormTable(table, {}, blank_rows=LONG_EMPTY_ROWS if table.long else EMPTY_ROWS)
    header, *rows = filled[table.name]
    data = dict(zip(header, zip(*rows, strict=True), strict=True))
    if unknown := set(data) - set(table.by_name):
        raise ValueError(f"{table.name} has no columns {unknown}")
    return FormTable(table, data, blank_rows=SPARE_ROWS)
