"""An analyst's model, read through its map and through any of xlram's names that it uses."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from xlram.roundtrip.bindings import Binding, bind, one_cell
from xlram.roundtrip.input_tables import TableBuilder
from xlram.roundtrip.map_file import MapLine, read_map
from xlram.roundtrip.scaling import scaled, scaled_twice
from xlram.study.fields import Field, Table
from xlram.study.given import Entry, Given
from xlram.study.glossary import Glossary
from xlram.study.intake import examine
from xlram.study.problems import Fault, Refusal
from xlram.study.reading import BadValue, apply_settings, from_book
from xlram.study.reading.areas import AreaReader
from xlram.study.reading.names import misspelled_input
from xlram.study.reading.values import as_found, is_blank
from xlram.words import Text
from xlram.workbook.read import Area, Book, Name, open_book


@dataclass
class Model:
    book: Book
    given: Given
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
    given = from_book(book, glossary)
    try:
        try:
            bindings = _apply_map(map_path, book, given, glossary) if map_path else []
        finally:
            apply_settings(given, settings, glossary)
        outputs = [each for each in bindings if each.declared.name in glossary.outputs]
        own_names = {each.own_name for each in bindings if each.own_name}
        yield Model(book, given, outputs, own_names, settings)
    except Refusal as refusal:
        refusal.language = refusal.language or examine(given, glossary)[0].language
        raise


def _apply_map(path: Path, book: Book, given: Given, glossary: Glossary) -> list[Binding]:
    bindings = _bindings(path, book, glossary)
    given.paths.append(path)
    _excuse_own_names(given, bindings, glossary)
    inputs = [each for each in bindings if each.declared.name in glossary.inputs]
    _read_inputs(inputs, AreaReader(book, glossary, given))
    return bindings


def _bindings(path: Path, book: Book, glossary: Glossary) -> list[Binding]:
    """A faulty map is refused at once: all else that it would cause is only its echo."""
    lines, faults = read_map(path)
    bindings: dict[object, Binding] = {}
    for line in lines:
        try:
            binding = bind(line, book, glossary)
        except Refusal as refusal:
            faults += refusal.faults
            continue
        where = frozenset((field, typed.casefold()) for field, typed in binding.where)
        # A result may be shown in several places, but an input has one source.
        several = binding.declared.name in glossary.outputs and (where or not binding.column)
        identity = (binding.declared, where, binding.column, several and repr(binding.target))
        first = bindings.setdefault(identity, binding)
        if (first.target, first.scale) != (binding.target, binding.scale):
            faults.append(_bound_twice(line, first))
    if faults:
        raise Refusal(*faults)
    return list(bindings.values())


def _bound_twice(line: MapLine, first: Binding) -> Fault:
    cause = Text("The map already binds this, at {place}.", place=str(first.line))
    return Fault(line.name, cause, Text("Keep one of the two lines."), place=line.place)


def _excuse_own_names(given: Given, bindings: Sequence[Binding], glossary: Glossary) -> None:
    """What the map settles is no longer in doubt, whatever the workbook's names say."""
    mapped = {each.declared.name for each in bindings}
    replaced = {each.declared.name for each in bindings if not each.column}
    used = {each.own_name.name for each in bindings if each.own_name}
    given.faults[:] = [
        fault
        for fault in given.faults
        if fault.name not in replaced | used
        and misspelled_input(fault.name, glossary) not in mapped
    ]
    given.assumptions[:] = [each for each in given.assumptions if each.name not in replaced]
    given.remarks[:] = [
        remark
        for remark in given.remarks
        if not (isinstance(remark.message, Text) and remark.message.args.get("name") in replaced)
    ]


def _read_inputs(bindings: Sequence[Binding], reader: AreaReader) -> None:
    given = reader.given
    grouped = defaultdict(list)
    # The currency comes first, since amounts typed as text are read in it.
    for binding in sorted(bindings, key=lambda each: each.declared.name != "study_currency"):
        grouped[binding.declared].append(binding)
    faults: list[Fault] = []
    for declared, group in grouped.items():
        named = given.entries.get("study_currency")
        currency = str((isinstance(named, Entry) and named.value) or "KRW").strip()
        try:
            if isinstance(declared, Table):
                given.entries[declared.name] = TableBuilder(declared, reader, currency).build(group)
            else:
                given.entries[declared.name] = _scalar(declared, group[0], reader, currency)
        except Refusal as refusal:
            faults += refusal.faults
    if faults:
        raise Refusal(*faults, *given.faults)
    reader.finish()


def _scalar(field: Field, binding: Binding, reader: AreaReader, currency: str) -> Entry:
    entry = None
    if binding.own_name or not isinstance(binding.target, Area) or one_cell(binding, reader.book):
        entry = reader.read(field, binding.target, binding.own_name)
    if not isinstance(entry, Entry):
        reader.given.faults[:] = [each for each in reader.given.faults if each.name != field.name]
        cause = Text("This is one value, but the range has several cells.")
        raise binding.refusal(cause, Text("Bind it to a single cell."))
    entry.place = entry.place or binding.line
    if binding.scale != 1:  # the map has said what the cell is in
        entry.nearby = ()
    remarks = reader.given.remarks
    remarks += scaled_twice(field.name, entry.place, [entry.value], binding.scale)
    try:
        entry.value = scaled(entry.value, binding.scale, currency)
    except BadValue as bad:
        found = as_found(entry.value)
        fault = Fault(field.name, bad.cause, bad.remedy, place=entry.place, found=found)
        raise Refusal(fault) from None
    if is_blank(entry.value) and not field.required:
        remarks.append(binding.left_blank())
    elif binding.scale != 1 and not entry.source:
        entry.source = f"{entry.place} × {binding.scale:,.15g}"
    return entry
