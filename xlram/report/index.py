"""The index of a batch: each file's verdict and headline figures, or why it was not run."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import Any

from xlram.document.blocks import Column, Grid, Page
from xlram.document.document import Document
from xlram.frozen import frozen
from xlram.study.common import MOST_MARKING_CHARACTERS
from xlram.study.fields import Field, Table
from xlram.study.problems import MOST_LISTED_PER_NAME, InputError, Place, WordedProblem, quoted
from xlram.study.results import Results
from xlram.version import VERSION
from xlram.words import Join, Phrase, Ref, Text, Wording

_FILE = Field("file", Text("File"), kind="text")
STUDIES = Table(
    "xlram_index",
    Text("Studies"),
    [
        _FILE,
        Field("verdict", Text("Title and verdict"), kind="text"),
        Field("warnings", Text("Warnings"), kind="whole", missing=""),
        Field("notes", Text("Remarks"), kind="whole", missing=""),
    ],
)
FIGURES = Table(
    "xlram_index_figures",
    Text("Headline figures"),
    [
        _FILE,
        Field("figure", Text("Headline figure"), kind="text"),
        Field("value", Text("Value")),
        Field("unit", Text("Unit"), kind="text"),
    ],
)
PROBLEMS = Table(
    "xlram_index_problems",
    Text("Problems"),
    [
        _FILE,
        Field("where", Text("Input and cell"), kind="text"),
        Field("problem", Text("Problem"), kind="text"),
        Field("remedy", Text("Remedy"), kind="text"),
    ],
)

Row = tuple[Any, ...]


@frozen
class Abstract:
    """What the index says of one file, in one language. `warnings` is None if it was not run."""

    verdict: str
    title: str | None = None
    marking: str | None = None
    warnings: int | None = None
    notes: int | None = None
    figures: Sequence[Row] = ()
    problems: Sequence[Row] = ()


def abstract_of(results: Results, language: str) -> Abstract:
    wording = replace(results.wording, language=language)
    lead, *others = results.by_importance
    # An analysis with no headline figure would otherwise leave no trace.
    speaking = [lead, *(each for each in others if not each.steps.headline(results))]
    levels = [finding.level for _, finding in results.findings if results.applies(finding)]
    return Abstract(
        wording.say(Join([each.steps.verdict(results) for each in speaking])),
        results["study_title"],
        results["study_marking"],
        levels.count("warning"),
        levels.count("info"),
        [(wording.say(results.label(r)), *_figure(results, r, wording)) for r in results.headline],
    )


def abstract_of_refusal(error: InputError, source: Path, language: str) -> Abstract:
    say, count = Wording(language).say, len(error.problems)
    rows = [
        (_where(problem, source, language), problem.message, problem.remedy)
        for problem in error.problems[:MOST_LISTED_PER_NAME]
    ]
    if count > len(rows):
        more = Text("Problems not listed here: {count:.0f}.", count=count - len(rows))
        rows.append(("", say(more), say(Text("Run xlram check on this workbook."))))
    verdict = Text("NO RESULT. The Problems sheet says why.")
    return Abstract(say(verdict), problems=rows)


def index_document(
    studies: Sequence[tuple[Path, Abstract]],
    skipped: Sequence[Path],
    options: Sequence[str],
    language: str,
) -> Document:
    """`options` are those of the command line that changed every study."""
    say = Wording(language).say
    passed_over = Abstract(say(Text("Skipped, as an earlier result or index.")))
    listed = list(_named([*studies, *((path, passed_over) for path in skipped)]))
    rows: dict[Table, list[Row]] = {
        STUDIES: [
            (file, say(Join([each.title or "", each.verdict], "\n")), each.warnings, each.notes)
            for file, each in listed
        ],
        FIGURES: [(file, *row) for file, each in listed for row in each.figures],
        PROBLEMS: [(file, *row) for file, each in listed for row in each.problems],
    }
    tables = {table: _columns(table, found) for table, found in rows.items() if found}
    markings = ", ".join(dict.fromkeys(each.marking for _, each in studies if each.marking))
    fits = len(markings) <= MOST_MARKING_CHARACTERS
    notes: dict[Table, Phrase] = {
        STUDIES: _legible(say(_run_note([each for _, each in studies], options))),
        FIGURES: Text("Values from the run. Each study's result workbook holds the formulas."),
        PROBLEMS: Text("An earlier result of any of these files is left as it was."),
    }
    title = Text("Index of studies")
    pages = [
        Page(
            table.label,
            Join([title, "" if fits else markings], ": "),
            [_grid(table, notes[table])],
        )
        for table in tables
    ]
    declared = {table.name: table for table in tables}
    values = {table.name: columns for table, columns in tables.items()}
    marking = markings if fits else markings[: MOST_MARKING_CHARACTERS - 3] + "..."
    return Document(pages, declared, values, language=language, title=say(title), marking=marking)


def _figure(results: Results, ref: Ref, wording: Wording) -> tuple[Any, str]:
    """The value and its unit. Money stays in full, so that rows can be compared."""
    field, value = results.field(ref), results.at(ref)
    if value is None or value in field.captions:
        return wording.say(field.captions.get(value, field.missing)), ""
    if not field.numeric or field.unit.symbol == "calendar year":
        return wording.say(value), ""
    if field.unit.symbol == "fraction":
        return value * 100, wording.say(Join(["%", field.unit.say(wording)]))
    return value, field.unit.say(wording)


def _where(problem: WordedProblem, source: Path, language: str) -> str:
    if problem.name in (source.name, str(source)):
        return Wording(language).say(Text("The whole file"))
    place = str(Place(problem.sheet, problem.cell)) if problem.sheet else ""
    found = "" if problem.found is None else Text("found {value}", value=quoted(problem.found))
    return Wording(language).say(Join([problem.name, Join([place, found], ", ")], "\n"))


def _named(files: Sequence[tuple[Path, Abstract]]) -> Iterator[tuple[str, Abstract]]:
    """Folders are shown only if there are several."""
    one_folder = len({path.parent for path, _ in files}) == 1
    return ((path.name if one_folder else str(path), each) for path, each in files)


def _run_note(studies: Sequence[Abstract], options: Sequence[str]) -> Phrase:
    written = sum(each.warnings is not None for each in studies)
    made = Text(
        "Made by xlram {version} at {time}. It does not follow later edits or runs.",
        version=VERSION,
        time=f"{datetime.now():%Y-%m-%d %H:%M}",
    )
    return Join(
        [
            Text("Results written: {written:.0f} of {all:.0f}.", written=written, all=len(studies)),
            made,
            Text("Every study was run with: {options}", options=list(options)) if options else "",
        ]
    )


def _columns(table: Table, rows: Sequence[Row]) -> dict[str, list[Any]]:
    return {
        field.name: [_legible(cell) if isinstance(cell, str) else cell for cell in cells]
        for field, cells in zip(table.columns, zip(*rows, strict=True), strict=True)
    }


def _legible(text: str) -> str:
    """A file name in another encoding holds surrogates, which no workbook can."""
    return text.encode(errors="replace").decode()


def _grid(table: Table, note: Phrase) -> Grid:
    columns = [Column(field.name, mixed=field.name == "value") for field in table.columns]
    return Grid(table.name, columns, note=note, print_all=True)
