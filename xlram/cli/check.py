"""`xlram check`: what was read from which cell, and every problem. It computes nothing."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Sequence
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any
from unicodedata import east_asian_width

import click

from xlram.cli import options
from xlram.cli.console import BAD_INPUT, print_json, problems_as_json, refusals_reported
from xlram.study.fields import Table
from xlram.study.findings import WordedFinding
from xlram.study.problems import InputError, Place, Refusal, quoted
from xlram.study.usage import usage_words
from xlram.version import JSON_FORMAT
from xlram.words import Phrase, Ref, Text, Wording

if TYPE_CHECKING:
    from xlram.study.study import Study


FIRST_ROWS = 3
_INDENT = "    "
_SHOWN_AS_ASSUMED = ("unit_from_caption", "totals_row", "struck_rows")


@click.command()
@click.argument("source", metavar="INPUT", type=options.FILE)
@options.as_json
@options.settings
@options.map_path
@options.language
def check(
    source: Path,
    as_json: bool,
    settings: Sequence[str],
    map_path: Path | None,
    language: str | None,
) -> None:
    """Show what is read from which cell, and every problem. Computes nothing."""
    from xlram.analyses import GLOSSARY
    from xlram.intake.validation import read_study
    from xlram.study.entries import Entries
    from xlram.study.study import Study

    with refusals_reported(language):
        try:
            study, problems = read_study(options.read_entries(source, settings, map_path), GLOSSARY)
        except Refusal as refusal:
            study, problems = Study(GLOSSARY, Entries()), list(refusal.problems)
            language = language or refusal.language
    wording = Wording(language or study.language, study.currency, usage=usage_words(study.usage))
    error = study.refusal(problems).worded(language)
    findings = [
        WordedFinding("study", r.code, r.level, wording.say(r.message)) for r in study.findings
    ]
    if as_json:
        print_json(_as_json(study, error, findings, wording))
    else:
        further = (each.message for each in findings if each.code not in _SHOWN_AS_ASSUMED)
        for line in (*_describe(study, wording), *further):
            click.echo(wording.say(line))
        click.echo(
            str(error) if problems else wording.say(Text("No problems found.")), err=bool(problems)
        )
    if problems:
        sys.exit(BAD_INPUT)


def _readings(study: Study, wording: Wording) -> Iterator[dict[str, Any]]:
    from xlram.study.columns import row_count

    for name, value in study.values.items():
        link, owner = study.links.get(Ref(name)), study.glossary.owner.get(name)
        if (value is None and not link) or (owner and owner not in study.analyses):
            continue
        entry = study.entries.by_name.get(name)
        place = entry.place if entry else None
        is_table = isinstance(value, dict)
        yield {
            "name": name,
            "sheet": place and place.sheet,
            "cell": place and place.cell,
            "value": None if is_table else value,
            "rows": row_count(value) if is_table else None,
            "link": link,
            "default": name in study.defaulted,
            "assumed": [wording.say(text) for text in study.assumed_of(name)],
            "first_rows": _first_rows(study, name) if is_table else None,
        }


def _first_rows(study: Study, name: str) -> list[dict[str, Any]]:
    """As they were understood: in xlram's units, with defaults filled in."""
    from xlram.study.columns import plain_cells

    table = study.glossary.inputs[name]
    assert isinstance(table, Table)
    columns = {
        field.name: plain_cells(field, study.values[name][field.name][:FIRST_ROWS])
        for field in table.columns
    }
    return [
        {
            column: study.links.get(Ref(name, row, column), str(c) if isinstance(c, date) else c)
            for column, c in zip(columns, cells, strict=True)
        }
        for row, cells in enumerate(zip(*columns.values(), strict=True))
    ]


def _grid(rows: list[dict[str, Any]]) -> Iterator[str]:
    names = [name for name in rows[0] if any(row[name] is not None for row in rows)]
    lines = [names, *([_shown(row[name]) for name in names] for row in rows)]
    widths = [max(map(_width, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        cells = (" " * (w - _width(cell)) + cell for cell, w in zip(line, widths, strict=True))
        yield _INDENT + "  ".join(cells)


def _shown(value: object) -> str:
    text = f"{value:,.12g}" if isinstance(value, float) else "" if value is None else str(value)
    return " ".join(text.split())


def _width(text: str) -> int:
    """On a terminal, where a Korean syllable takes two places."""
    return sum(1 + (east_asian_width(letter) in "WF") for letter in text)


def _as_json(
    study: Study, error: InputError, findings: list[WordedFinding], wording: Wording
) -> dict[str, Any]:
    return {
        "format": JSON_FORMAT,
        "analyses": [analysis.name for analysis in study.analyses],
        "skipped": [analysis.name for analysis in study.skipped],
        "inputs": list(_readings(study, wording)),
        "problems": problems_as_json(error),
        "findings": [vars(finding) for finding in findings],
    }


def _describe(study: Study, wording: Wording) -> Iterator[Phrase]:
    for reading in _readings(study, wording):
        what: Phrase = quoted(reading["value"])
        if reading["link"]:
            what = Text("Linked to {output}", output=reading["link"])
        elif reading["rows"] is not None:
            what = Text("rows: {count:.0f}", count=reading["rows"])
        where: Phrase = str(Place(reading["sheet"], reading["cell"])) if reading["sheet"] else ""
        yield Text(
            "{name} = {what}  ({where})",
            name=reading["name"],
            what=what,
            where=Text("Default") if reading["default"] else where,
        )
        yield from (_INDENT + assumed for assumed in reading["assumed"])
        if reading["first_rows"]:
            yield from _grid(reading["first_rows"])
    if study.analyses:
        yield Text("Analyses to run: {titles}.", titles=[each.title for each in study.analyses])
    if study.skipped:
        titles = [each.title for each in study.skipped]
        yield Text("Not assessed, since no inputs were given: {titles}.", titles=titles)
