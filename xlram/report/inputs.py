"""The Inputs sheet of a result. It has a template's layout, so a result is a valid input."""

from collections.abc import Iterator
from dataclasses import replace

from xlram.document import cell
from xlram.document.blocks import Block, Form, FormTable, Page, Paragraph, Question
from xlram.study.columns import plain_cells, row_count
from xlram.study.common import ANNUAL_HOURS, COMMON_INPUTS
from xlram.study.entries import Entry
from xlram.study.fields import Declaration, Field, Table
from xlram.study.links import linked_cells
from xlram.study.problems import Place
from xlram.study.results import Results
from xlram.words import LANGUAGES, Join, Phrase, Ref, Text, Wording

MOST_ROWS_AMONG_OTHERS = 30
MOST_COLUMNS_AMONG_OTHERS = 6
DEFAULT = Text("Default")
SET_BY_HAND = Place("--set")


def guidance(field: Field) -> Phrase:
    """What the note column says of an input."""
    default: Phrase = ""
    if field.default is not None:
        default = Text("Default: {value}.", value=field.quote(field.default))
    return Join([field.note or "", default])


def needs_own_sheet(table: Table) -> bool:
    """Beside a form, such a table has no room to grow, or shrinks the printed page too far."""
    return table.long or len(table.columns) > MOST_COLUMNS_AMONG_OTHERS


def shown_inputs(results: Results) -> Iterator[tuple[Phrase, list[Declaration]]]:
    """The inputs that a result holds, under their headings. An unused table is left out."""
    yield Text("Study"), [f for f in COMMON_INPUTS if f is not ANNUAL_HOURS or results.has(f.name)]
    for analysis in results.study.analyses:
        yield (
            analysis.title,
            [d for d in analysis.inputs if isinstance(d, Field) or results.has(d.name)],
        )


def input_pages(results: Results) -> list[Page]:
    blocks: list[Block] = [
        Paragraph(
            Text(
                "Change a shaded cell, and the workbook follows. After adding or removing table "
                "rows, run xlram on this file."
            ),
            "note",
        )
    ]
    long_tables: list[Block] = []
    for title, declared in shown_inputs(results):
        if questions := [_question(results, each) for each in declared if isinstance(each, Field)]:
            blocks.append(Form(title, questions, live=True))
        for table in (each for each in declared if isinstance(each, Table)):
            is_long = (
                needs_own_sheet(table) or row_count(results[table.name]) > MOST_ROWS_AMONG_OTHERS
            )
            (long_tables if is_long else blocks).append(_form_table(results, table))
    return [
        Page(Text("Inputs"), Text("Inputs"), blocks),
        *(
            Page(Text("Inputs {number}", number=number), Text("Inputs"), [block])
            for number, block in enumerate(long_tables, 2)
        ),
    ]


def _question(results: Results, field: Field) -> Question:
    study, value = results.study, results[field.name]
    entry = study.entries.by_name.get(field.name)
    entry = entry if isinstance(entry, Entry) else Entry(None)
    link = study.links.get(Ref(field.name))
    source: Phrase | None = entry.source
    said_default = bool(entry.source) and _is_ours(entry.source, DEFAULT)
    if field.name in study.defaulted or (said_default and value == field.default):
        source = entry.source if entry.source and not said_default else DEFAULT
    elif said_default or not entry.source:
        traced = entry.place and value is not None and field.numeric and field.default is None
        source = str(entry.place) if traced or entry.place == SET_BY_HAND else None
    note = guidance(field) if _is_ours(entry.note, guidance(field)) else entry.note
    if assumed := study.assumed_of(field.name):
        source = Join([entry.source or "", *assumed])
    if link:
        source = entry.source or Text("Linked to {output}", output=link)
    return Question(field, value, link and _link_formula(results, link), source, note)


def _link_formula(results: Results, link: str) -> str:
    """A table's cell has no name, so its formula carries the link as a text, which N turns to 0."""
    (ref,) = linked_cells(results, link)
    return '{}+N("{}")'.format(cell(ref), link.replace('"', '""')) if ref.column else link


def _is_ours(typed: str | None, phrase: Phrase) -> bool:
    """Whether a cell holds nothing of the analyst's, so that it may be worded afresh."""
    return not typed or any(typed == Wording(language).say(phrase) for language in LANGUAGES)


def _form_table(results: Results, table: Table) -> Block:
    data = {f.name: plain_cells(f, results[table.name][f.name]) for f in table.input_columns}
    links = {
        (ref.row, ref.column): _link_formula(results, output)
        for ref, output in results.study.links.items()
        if ref.name == table.name and ref.row is not None and ref.column
    }
    if assumed := results.study.assumed_of(table.name):
        note = Text(
            "The table is shown in the units of its headings. How the input was read: {assumed}",
            assumed=Join([*assumed, table.note or ""]),
        )
        table = replace(table, note=note)
    return FormTable(table, data, links, live=True)
