"""Reading inputs through the lines of a map. A run without a map does not import this."""

from collections import defaultdict
from collections.abc import Sequence

from xlram.excel.read import Area, Book
from xlram.intake import ValueProblem
from xlram.intake.areas import AreaReader
from xlram.intake.maps.bindings import Binding, bind, one_cell
from xlram.intake.maps.input_tables import TableBuilder
from xlram.intake.maps.map_file import MapLine
from xlram.intake.maps.scaling import scaled, scaled_twice
from xlram.intake.names import misspelled_input
from xlram.intake.values import as_found, is_blank
from xlram.study.entries import Entries, Entry
from xlram.study.fields import Field, Table
from xlram.study.glossary import Glossary
from xlram.study.problems import Problem, Refusal
from xlram.words import Text


def entries_by_map(book: Book, lines: Sequence[MapLine], glossary: Glossary) -> Entries:
    """What some lines of a map read, without the workbook's own names."""
    entries = Entries()
    apply_map(
        [binding for _, binding in bound_lines(lines, [], book, glossary)], book, entries, glossary
    )
    return entries


def apply_map(bindings: list[Binding], book: Book, entries: Entries, glossary: Glossary) -> None:
    _excuse_own_names(entries, bindings, glossary)
    inputs = [each for each in bindings if each.declared.name in glossary.inputs]
    _read_inputs(inputs, AreaReader(book, glossary, entries))


def bound_lines(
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
