"""An analyst's model, read through its map and through any of xlram's names that it uses."""

import dataclasses
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from xlram.excel.read import Area, Book, Name, open_book
from xlram.files.seal import is_as_written
from xlram.intake import ValueProblem, apply_settings, from_book
from xlram.intake.areas import AreaReader
from xlram.intake.maps.bindings import Binding, bind, one_cell
from xlram.intake.maps.input_tables import TableBuilder
from xlram.intake.maps.map_file import MapLine, read_map
from xlram.intake.maps.scaling import scaled, scaled_twice
from xlram.intake.names import misspelled_input
from xlram.intake.settings import sets_usage
from xlram.intake.usage import usage_in
from xlram.intake.validation import read_study
from xlram.intake.values import as_found, is_blank
from xlram.own_model.earlier_result import EarlierResult
from xlram.own_model.origins import choose_sources
from xlram.study.entries import Entries, Entry
from xlram.study.fields import Field, Table
from xlram.study.glossary import Glossary
from xlram.study.problems import Problem, Refusal
from xlram.study.usage import USAGE_UNIT
from xlram.words import Phrase, Text


@dataclass
class ModelFile:
    """What saving a result needs to know of the workbook that was read."""

    path: Path
    rejoins: bool  # it is a result that holds the analyst's own work too
    lines: list[tuple[MapLine, Binding]] = dataclasses.field(default_factory=list)  # of the map
    additions: list[Phrase] = dataclasses.field(default_factory=list)  # to xlram's sheets
    left_behind: list[str] = dataclasses.field(default_factory=list)


@dataclass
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
    remembered, ours = choose_sources(earlier) if model.rejoins else ([], set())
    entries = from_book(book, glossary, ours)
    try:
        try:
            lines, problems = read_map(map_path) if map_path else (remembered, [])
            if usage := _usage_given(book, lines, settings, glossary):
                entries = from_book(book, glossary, ours, usage)
            counted = glossary.counting(usage or usage_in(entries))
            entries.model = model
            entries.paths += [map_path] if map_path else []
            model.lines = _bound(lines, problems, book, counted)
            bindings = _apply_map([binding for _, binding in model.lines], book, entries, counted)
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
    with suppress(Refusal):
        if own := [line for line in lines if line.name.lower() == USAGE_UNIT.name]:
            entries = entries_by_map(book, own, glossary)
    apply_settings(entries, list(filter(sets_usage, settings)), glossary)
    return usage_in(entries)


def entries_by_map(book: Book, lines: Sequence[MapLine], glossary: Glossary) -> Entries:
    """What some lines of a map read, without the workbook's own names."""
    entries = Entries()
    _apply_map(
        [binding for _, binding in _bound(lines, [], book, glossary)], book, entries, glossary
    )
    return entries


def _left_behind(book: Book, entries: Entries, mapped: bool) -> list[str]:
    """The sheets that a result of its own leaves out. Those of inputs by name live on in it."""
    read = (
        set() if mapped else {each.place.sheet for each in entries.by_name.values() if each.place}
    )
    is_result = bool(book.named("xlram_failed"))
    return [] if is_result else [title for title in book.titles if title not in read]


def _apply_map(
    bindings: list[Binding], book: Book, entries: Entries, glossary: Glossary
) -> list[Binding]:
    _excuse_own_names(entries, bindings, glossary)
    inputs = [each for each in bindings if each.declared.name in glossary.inputs]
    _read_inputs(inputs, AreaReader(book, glossary, entries))
    return bindings


def _bound(
    lines: Sequence[MapLine], problems: list[Problem], book: Book, glossary: Glossary
) -> list[tuple[MapLine, Binding]]:
    """A faulty map is refused at once: all else that it would cause is only its echo."""
    bindings: dict[object, tuple[MapLine, Binding]] = {}
    for line in lines:
        try:
            binding = bind(line, book, glossary)
        except Refusal as refusal:
            problems += refusal.problems
            continue
        where = frozenset((field, typed.casefold()) for field, typed in binding.where)
        # A result may be shown in several places, but an input has one source.
        several = binding.declared.name in glossary.outputs and (where or not binding.column)
        identity = (binding.declared, where, binding.column, several and repr(binding.target))
        _, first = bindings.setdefault(identity, (line, binding))
        if (first.target, first.scale) != (binding.target, binding.scale):
            problems.append(_bound_twice(line, first))
    if problems:
        raise Refusal(*problems)
    return list(bindings.values())


def _bound_twice(line: MapLine, first: Binding) -> Problem:
    cause = Text("The map already binds this, at {place}.", place=str(first.line))
    return Problem(line.name, cause, Text("Keep one of the two lines."), place=line.place)


def _excuse_own_names(entries: Entries, bindings: Sequence[Binding], glossary: Glossary) -> None:
    """What the map settles is no longer in doubt, whatever the workbook's names say."""
    mapped = {each.declared.name for each in bindings}
    replaced = {each.declared.name for each in bindings if not each.column}
    used = {each.own_name.name for each in bindings if each.own_name}
    entries.problems[:] = [
        problem
        for problem in entries.problems
        if problem.name not in replaced | used
        and misspelled_input(problem.name, glossary) not in mapped
    ]
    entries.assumptions[:] = [each for each in entries.assumptions if each.name not in replaced]
    entries.findings[:] = [
        finding
        for finding in entries.findings
        if not (isinstance(finding.message, Text) and finding.message.args.get("name") in replaced)
    ]


def _read_inputs(bindings: Sequence[Binding], reader: AreaReader) -> None:
    entries = reader.entries
    grouped = defaultdict(list)
    # The currency comes first, since amounts typed as text are read in it.
    for binding in sorted(bindings, key=lambda each: each.declared.name != "study_currency"):
        grouped[binding.declared].append(binding)
    problems: list[Problem] = []
    for declared, group in grouped.items():
        named = entries.by_name.get("study_currency")
        currency = str((isinstance(named, Entry) and named.value) or "KRW").strip()
        try:
            if isinstance(declared, Table):
                entries.by_name[declared.name] = TableBuilder(declared, reader, currency).build(
                    group
                )
            else:
                entries.by_name[declared.name] = _scalar(declared, group[0], reader, currency)
        except Refusal as refusal:
            problems += refusal.problems
    if problems:
        raise Refusal(*problems, *entries.problems)
    reader.finish()


def _scalar(field: Field, binding: Binding, reader: AreaReader, currency: str) -> Entry:
    entry = None
    if binding.own_name or not isinstance(binding.target, Area) or one_cell(binding, reader.book):
        entry = reader.read(field, binding.target, binding.own_name)
    if not isinstance(entry, Entry):
        reader.entries.problems[:] = [
            each for each in reader.entries.problems if each.name != field.name
        ]
        cause = Text("This is one value, but the range has several cells.")
        raise binding.refusal(cause, Text("Bind it to a single cell."))
    entry.place, entry.scale = entry.place or binding.line, binding.scale
    if binding.scale != 1:  # the map has said what the cell is in
        entry.nearby = ()
    findings = reader.entries.findings
    findings += scaled_twice(field.name, entry.place, [entry.value], binding.scale)
    try:
        entry.value = scaled(entry.value, binding.scale, currency)
    except ValueProblem as bad:
        found = as_found(entry.value)
        problem = Problem(field.name, bad.cause, bad.remedy, place=entry.place, found=found)
        raise Refusal(problem) from None
    if is_blank(entry.value) and not field.required:
        findings.append(binding.left_blank())
    elif binding.scale != 1 and not entry.source:
        entry.source = f"{entry.place} × {binding.scale:,.15g}"
    return entry


def read_entries(
    path: Path, settings: Sequence[str], map_path: Path | None, glossary: Glossary
) -> Entries:
    with open_model(path, map_path, settings, glossary) as model:
        return model.entries
