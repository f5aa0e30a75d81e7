"""The report workbook of a comparison. It is a record: only its differences are formulas."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from xlram.document.blocks import Block, Column, Grid, Heading, Matrix, Page, Paragraph
from xlram.document.document import Document
from xlram.excel.write.book import write_book
from xlram.excel.write.formulas import literal
from xlram.own_model import comparison_text
from xlram.own_model.comparison import Compared, Comparison, Pair
from xlram.report.findings import leveled
from xlram.study.columns import row_count
from xlram.study.entries import Entry
from xlram.study.fields import NONE, Field, Table
from xlram.study.units import FRACTION, YEAR_LABEL
from xlram.version import FORMAT, VERSION
from xlram.words import Join, Phrase, Ref, Text, Wording

MOST_LISTED = 2_000
MOST_EXPLAINED = 12


def report_workbook(comparison: Comparison) -> bytes:
    pages = [_overview(comparison), *_departures(comparison), _basis(comparison)]
    return write_book(Document.of_study(comparison.bound_model.results, pages))


def _overview(comparison: Comparison) -> Page:
    blocks: list[Block] = [Paragraph(comparison_text.verdict(comparison), "lead")]
    explained = comparison.differing[:MOST_EXPLAINED]
    points = [_explanation(each) for each in explained]
    points += map(leveled, comparison.bound_model.findings)
    if points:
        blocks.append(Heading(Text("Findings")))
        blocks += [Paragraph(point, "point", gap=point is points[-1]) for point in points]
    rows = [(each.name, each.shown, _status(each)) for each in comparison.outputs]
    note = Text(
        "Values are in xlram's units, after the map's scale. A table shows its first cell that "
        "differs, or else its widest gap."
    )
    places = [str((each.shown or each).place or "") for each in comparison.outputs]
    grid = _grid(comparison, "xlram_outputs", Text("Bound outputs"), note, rows, places)
    differs = comparison.bound_model.results.wording.say(comparison_text.DIFFERS)
    shaded = f"=LEFT({{status}},{len(differs)})={literal(differs)}"
    blocks.append(replace(grid, highlight=shaded, print_all=True))
    title = Text("{model} against xlram", model=comparison.bound_model.model.book.path.name)
    return Page(Text("Model check"), title, blocks)


def _status(each: Compared) -> Phrase:
    status = comparison_text.DIFFERS if each.departures else comparison_text.AGREES
    if each.rows is None:
        return status
    if each.departures:
        return Text("{status} (rows: {count:.0f})", status=status, count=each.rows_differing)
    return Text("{status} (rows: {count:.0f})", status=status, count=each.rows)


def _explanation(each: Compared) -> Phrase:
    pair = each.departures[0]
    size: Phrase = pair.reason or comparison_text.figures(pair)
    if pair.relative is not None:
        size = Text(
            "At {place}, the model departs from xlram by {share}.",
            place=str(pair.place or each.name),
            share=f"{pair.relative * 100:+.3g}%",
        )
    elif pair.reason and pair.place:
        size = Join([str(pair.place), size], ": ")
    return Join(
        [each.name, Join([size, comparison_text.rows_note(each), comparison_text.pattern(each)])],
        ": ",
    )


def _departures(comparison: Comparison) -> Iterator[Page]:
    tables = [each for each in comparison.differing if each.rows is not None]
    pairs = [
        (each, pair)
        for each in tables
        for pair in each.departures[: MOST_LISTED // len(tables) + 1]
    ]
    if pairs:
        rows = [
            (
                comparison_text.row_address(comparison, pair) or each.name,
                pair,
                pair.reason or comparison_text.DIFFERS,
            )
            for each, pair in pairs
        ]
        count = sum(len(each.departures) for each in tables)
        note = Text("Listed: {listed:.0f} of {count:.0f}.", listed=len(rows), count=count)
        places = [str(pair.place) for _, pair in pairs]
        title = Text("Table cells that differ")
        grid = _grid(comparison, "xlram_departures", title, note, rows, places)
        yield Page(Text("Departures"), Text("Departures"), [grid])


def _grid(
    comparison: Comparison,
    name: str,
    title: Text,
    note: Text,
    rows: Sequence[tuple[str, Pair | None, Phrase]],
    places: Sequence[str],
) -> Grid:
    fields = [
        Field("name", Text("Bound output"), kind="text"),
        Field("place", Text("Cell"), kind="text"),
        Field("unit", Text("Unit"), kind="text", missing=""),
        Field("theirs", Text("Your model"), missing=""),
        Field("ours", Text("xlram"), missing=""),
        Field("difference", Text("Difference"), missing=""),
        Field("relative", Text("Relative difference"), FRACTION, digits=2, missing=""),
        Field("status", Text("Result"), kind="text"),
    ]
    pairs = [pair for _, pair, _ in rows]
    data = {
        "name": [row[0] for row in rows],
        "place": places,
        "unit": [
            pair and pair.field.unit.say(comparison.bound_model.results.wording) for pair in pairs
        ],
        "theirs": [pair and _cell(pair.theirs) for pair in pairs],
        "ours": [pair and _cell(pair.ours) for pair in pairs],
        "difference": [pair and pair.difference for pair in pairs],
        "relative": [pair and pair.relative for pair in pairs],
        "status": [row[2] for row in rows],
    }

    def where_known(column: str, formula: str) -> list[str | None]:
        return [None if value is None else formula for value in data[column]]

    columns = [
        Column("name"),
        Column("place"),
        Column("unit"),
        Column("theirs", mixed=True),
        Column("ours", mixed=True),
        Column("difference", where_known("difference", "={theirs}-{ours}"), mixed=True),
        Column("relative", where_known("relative", "={difference}/ABS({ours})")),
        Column("status"),
    ]
    return Grid(Table(name, title, fields), columns, data=data, note=note)


def _cell(value: Any) -> Any:
    return NONE if value is None else value.isoformat() if isinstance(value, date) else value


def _basis(comparison: Comparison) -> Page:
    """What the comparison rests on: the files, and each input with its cell."""
    study, results = comparison.bound_model.results.study, comparison.bound_model.results
    made = Text("xlram {version}, workbook format {format}", version=VERSION, format=FORMAT)
    identity: list[Phrase] = [
        Join([Text("Made by"), made], ": "),
        Join([Text("Read from"), ", ".join(path.name for path in study.entries.paths)], ": "),
        Join([Text("SHA-256 of the input file"), study.entries.digest or ""], ": "),
    ]
    rows: list[list[Any]] = []
    used = (each for analysis in study.analyses for each in (*analysis.common, *analysis.inputs))
    for declared in dict.fromkeys(used):
        name, entry = declared.name, study.entries.by_name.get(declared.name)
        if not results.has(name):
            continue
        source: Phrase = str(entry.place or "") if entry else ""
        if name in study.defaulted:
            source = Text("Default")
        elif isinstance(entry, Entry) and (entry.source or "").startswith(f"{entry.place} "):
            source = entry.source or ""  # the cell, and its scale
        if isinstance(declared, Table):
            shown: Phrase = Text("rows: {count:.0f}", count=row_count(results[name]))
        else:
            shown = _with_unit(
                declared, results.at(Ref(name)), comparison.bound_model.results.wording
            )
        rows.append([declared.label, name, shown, source])
    header = [Text("Input"), Text("Name"), Text("Value"), Text("Cell")]
    blocks: list[Block] = [Paragraph(line, gap=line is identity[-1]) for line in identity]
    blocks.append(Matrix(Text("Inputs"), header, rows))
    return Page(Text("About"), Text("What the comparison rests on"), blocks)


def _with_unit(field: Field, value: Any, wording: Wording) -> str:
    if field.unit == YEAR_LABEL:
        return str(value)
    amount = wording.say(field.quote(value))
    if field.unit.symbol == "money":
        amount += f" {wording.money_unit()}"
    return field.unit.after(amount, wording)
