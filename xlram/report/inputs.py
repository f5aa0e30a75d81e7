"""The Inputs sheet of a result. It has a template's layout, so a result is a valid input."""

from collections.abc import Collection, Iterator, Sequence

from xlram.document import cell
from xlram.document.blocks import Block, EndOfPrint, Form, FormTable, Page, Paragraph, Question
from xlram.report.guidance import analysts_part, guidance
from xlram.report.named_inputs import in_words
from xlram.study.analysis import Analysis
from xlram.study.columns import plain_cells, row_count
from xlram.study.common import ANNUAL_HOURS, COMMON_INPUTS
from xlram.study.entries import Entry
from xlram.study.fields import Declaration, Field, Table
from xlram.study.links import linked_cells
from xlram.study.problems import Place
from xlram.study.results import Results
from xlram.study.rules import Rule
from xlram.study.usage import USAGE_UNIT, counts_usage
from xlram.words import LANGUAGES, Join, Phrase, Ref, Text, Wording

MOST_ROWS_AMONG_OTHERS = 35  # a longer table needs its header repeated on the next page
MOST_COLUMNS_BESIDE_FORMS = 6
FEW_ROWS = 22
MOST_ROWS_AFTER_FORMS = 70  # a longer table needs its header frozen on the screen
# These stand in the title and the margins of the printed pages, or concern the file alone.
SETTINGS = ("study_title", "study_author", "study_marking", "study_language", "xlram_format")
DEFAULT = Text("Default")
SET_BY_HAND = Place("--set")


def common_inputs(analyses: Sequence[Analysis], given: Collection[str]) -> list[Field]:
    """The study's own inputs, but for those that are not given and that no analysis here uses."""
    named = {f.name for each in analyses for f in each.common}
    named |= {
        rule.at.name for each in analyses for rule in each.steps.rules if isinstance(rule, Rule)
    }
    if any(counts_usage(declared) for each in analyses for declared in each.inputs):
        named.add(USAGE_UNIT.name)
    return [
        f
        for f in COMMON_INPUTS
        if f not in (ANNUAL_HOURS, USAGE_UNIT) or f.name in named or f.name in given
    ]


def shown_inputs(results: Results) -> Iterator[tuple[Phrase, list[Declaration]]]:
    """The inputs that a result holds, under their headings. An unused table is left out."""
    given = {f.name for f in COMMON_INPUTS if results.has(f.name)} - results.study.defaulted
    yield Text("Study"), [*common_inputs(results.study.analyses, given)]
    for analysis in results.study.analyses:
        yield (
            analysis.title,
            [d for d in analysis.inputs if isinstance(d, Field) or results.has(d.name)],
        )


def input_pages(results: Results, in_order: bool = False) -> list[Page]:
    """Wide and long tables get sheets of their own, unless all is wanted `in_order`."""
    blocks: list[Block] = []
    settings: list[Question] = []
    blank: list[Block] = []  # optional inputs that played no part, and so are not printed
    wide: list[Block] = []
    long: list[Block] = []
    named: list[Block] = []  # tables that list names, which paper shows by their labels
    for title, declared in shown_inputs(results):
        questions = [_question(results, each) for each in declared if isinstance(each, Field)]
        settings += [each for each in questions if each.field.name in SETTINGS]
        questions = [each for each in questions if each.field.name not in SETTINGS]
        if given := [each for each in questions if not _is_blank(each)]:
            blocks.append(Form(title, given, live=True))
        if unused := list(filter(_is_blank, questions)):
            blank.append(Form(Text("{title}: left blank", title=title), unused, live=True))
        for table in (each for each in declared if isinstance(each, Table)):
            if worded := in_words(results, table):
                blocks.append(worded)
                named.append(_form_table(results, table))
                continue
            place = wide if len(table.columns) > MOST_COLUMNS_BESIDE_FORMS else blocks
            place = long if row_count(results[table.name]) > MOST_ROWS_AMONG_OTHERS else place
            (blocks if in_order else place).append(_form_table(results, table))
    if sum(map(_height, blocks)) <= FEW_ROWS:
        if not wide and long and _height(long[0]) <= MOST_ROWS_AFTER_FORMS:
            wide = [long.pop(0)]
        blocks, wide = [*blocks, *wide], []  # or each would fill a third of a page
    elif 0 < sum(map(_height, wide)) <= FEW_ROWS:
        blocks, wide = _filled_up(blocks, wide)
    how = Text(
        "Change a shaded cell, and the workbook follows. After adding or removing table "
        "rows, run xlram on this file."
    )
    blocks += [
        EndOfPrint(),
        Paragraph(how, "note"),
        *named,
        *blank,
        Form(Text("This workbook"), settings, live=True),
    ]
    further = [*[wide] * bool(wide), *([table] for table in long)]
    return [
        Page(Text("Inputs"), Text("Inputs"), blocks),
        *(
            Page(Text("Inputs {number}", number=number), Text("Inputs"), tables)
            for number, tables in enumerate(further, 2)
        ),
    ]


def _is_blank(question: Question) -> bool:
    return question.value is None and not (question.link or question.note)


def _filled_up(blocks: list[Block], wide: list[Block]) -> tuple[list[Block], list[Block]]:
    """A few wide rows would leave their page nearly empty, so the next widest tables join them."""
    tables = [block for block in blocks if isinstance(block, FormTable)]
    most = max((len(each.table.columns) for each in tables), default=0)
    moved = sorted((each for each in tables if len(each.table.columns) == most), key=_height)
    others = [block for block in blocks if not any(block is each for each in moved)]
    if not moved or sum(map(_height, others)) <= FEW_ROWS:
        return [*blocks, *wide], []
    return others, [*wide, *moved]


def _height(block: Block) -> int:
    """In rows, with its heading and header."""
    if isinstance(block, FormTable):
        return 5 + len(next(iter(block.data.values())))
    return 3 + len(block.questions if isinstance(block, Form) else getattr(block, "rows", ()))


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
    if assumed := study.assumed_of(field.name):
        source = Join([entry.source or "", *assumed])
    if link:
        source = entry.source or Text(
            "Result of this study: {output}", output=results.label(linked_cells(results, link)[0])
        )
    note = analysts_part(entry.note, field)
    return Question(
        field, value, link and _link_formula(results, link), source, note, guidance(field)
    )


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
    note = None
    if assumed := results.study.assumed_of(table.name):
        note = Text(
            "The table is shown in the units of its headings. How the input was read: {assumed}",
            assumed=Join(assumed),
        )
    return FormTable(table, data, links, live=True, note=note, guidance=table.note)
