"""An analyst's model, read through its map and through any of xlram's names that it uses."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from xlram.excel.read import Book, Name, open_book
from xlram.files.seal import is_as_written
from xlram.frozen import mutable
from xlram.intake import apply_settings, from_book
from xlram.intake.maps.map_file import MapLine, read_map
from xlram.intake.settings import sets_usage
from xlram.intake.usage import usage_in
from xlram.intake.validation import read_study
from xlram.own_model.earlier_result import EarlierResult
from xlram.study.entries import Entries
from xlram.study.glossary import Glossary
from xlram.study.problems import Refusal
from xlram.study.usage import USAGE_UNIT
from xlram.words import Phrase

if TYPE_CHECKING:
    from xlram.intake.maps.bindings import Binding


@mutable
class ModelFile:
    """What saving a result needs to know of the workbook that was read."""

    path: Path
    rejoins: bool  # it is a result that holds the analyst's own work too
    lines: list[tuple[MapLine, Binding]] = dataclasses.field(default_factory=list)  # of the map
    additions: list[Phrase] = dataclasses.field(default_factory=list)  # to xlram's sheets
    left_behind: list[str] = dataclasses.field(default_factory=list)


@mutable
class Model:
    book: Book
    entries: Entries
    outputs: list[Binding]  # those that the map binds
    own_names: set[Name]  # the model's names that the map refers to
    settings: Sequence[str]


@contextmanager
def open_model(
    path: Path, map_path: Path | None, settings: Sequence[str], glossary: Glossary
) -> Iterator[Model]:
    """The map wins over the workbook's names, and a setting over both.

    A refusal raised within it is in the study's language, as far as that could be read.
    """
    book = open_book(path)
    earlier = EarlierResult(book, glossary)
    model = ModelFile(path, rejoins=earlier.has_own_parts)
    if earlier.sheets and not is_as_written(path):
        model.additions += earlier.additions()
    remembered: list[MapLine] = []
    ours: set[str] = set()
    if model.rejoins:
        from xlram.own_model.origins import choose_sources

        remembered, ours = choose_sources(earlier)
    entries = from_book(book, glossary, ours)
    try:
        try:
            lines, problems = read_map(map_path) if map_path else (remembered, [])
            if usage := _usage_given(book, lines, settings, glossary):
                entries = from_book(book, glossary, ours, usage)
            counted = glossary.counting(usage or usage_in(entries))
            entries.model = model
            entries.paths += [map_path] if map_path else []
            bindings: list[Binding] = []
            if lines or problems:
                from xlram.own_model.mapped import apply_map, bound_lines

                model.lines = bound_lines(lines, problems, book, counted)
                bindings = [each for _, each in model.lines]
                apply_map(bindings, book, entries, counted)
            model.left_behind += _left_behind(book, entries, mapped=bool(lines))
        finally:
            apply_settings(entries, settings, glossary)
        outputs = [each for each in bindings if each.declared.name in glossary.outputs]
        own_names = {each.own_name for each in bindings if each.own_name}
        yield Model(book, entries, outputs, own_names, settings)
    except Refusal as refusal:
        refusal.language = refusal.language or read_study(entries, glossary)[0].language
        raise


def _usage_given(
    book: Book, lines: Sequence[MapLine], settings: Sequence[str], glossary: Glossary
) -> str:
    """The unit of use that the map or a setting gives. Their faults are reported later."""
    entries = Entries()
    if own := [line for line in lines if line.name.lower() == USAGE_UNIT.name]:
        from xlram.own_model.mapped import entries_by_map

        with suppress(Refusal):
            entries = entries_by_map(book, own, glossary)
    apply_settings(entries, list(filter(sets_usage, settings)), glossary)
    return usage_in(entries)


def _left_behind(book: Book, entries: Entries, mapped: bool) -> list[str]:
    """The sheets that a result of its own leaves out. Those of inputs by name live on in it."""
    read = (
        set() if mapped else {each.place.sheet for each in entries.by_name.values() if each.place}
    )
    is_result = bool(book.named("xlram_failed"))
    return [] if is_result else [title for title in book.titles if title not in read]


def read_entries(
    path: Path, settings: Sequence[str], map_path: Path | None, glossary: Glossary
) -> Entries:
    with open_model(path, map_path, settings, glossary) as model:
        return model.entries
