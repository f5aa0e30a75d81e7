"""The inputs that a workbook holds."""

from collections.abc import Collection
from pathlib import Path

from xlram.excel.read import Area, BadReference, Book, Name, open_book
from xlram.intake.areas import AreaReader, place_of
from xlram.intake.later_names import analysts_own, leave_later_names, stated_format, stated_value
from xlram.intake.layout import rows_by_key
from xlram.intake.names import misspelled_input
from xlram.intake.spelling import near_miss
from xlram.intake.values import is_blank, plain
from xlram.study.entries import Entries, Entry, Rows
from xlram.study.fields import Declaration
from xlram.study.findings import Finding
from xlram.study.glossary import Glossary
from xlram.study.problems import Problem
from xlram.study.usage import USAGE_UNIT
from xlram.words import Text


def from_workbook(path: Path, glossary: Glossary) -> Entries:
    return from_book(open_book(path), glossary)


def from_book(
    book: Book, glossary: Glossary, ours: Collection[str] = (), usage: str = ""
) -> Entries:
    """`ours` are the inputs on sheets that xlram has added, whatever the workbook's format.

    `usage` is a unit of use that wins over the workbook's own.
    """
    stated = stated_format(book, glossary)
    own_names = analysts_own(book, glossary, stated).difference(ours)
    entries = Entries(paths=[book.path], digest=book.digest, own_names=own_names)
    usage = usage or str(stated_value(book, glossary.without(own_names), USAGE_UNIT.name) or "")
    glossary = glossary.counting(usage)
    _read_names(book, glossary.without(own_names), entries)
    leave_later_names(book, glossary, entries, stated, ours)
    return entries


def _read_names(book: Book, glossary: Glossary, entries: Entries) -> None:
    reader = AreaReader(book, glossary, entries)
    broken: dict[str, Problem] = {}
    for declared in glossary.inputs.values():
        found = []
        for name in book.named(declared.name):
            try:
                found.append(reader.read(declared, book.resolve(name), name))
            except BadReference as bad:
                remedy = Text("In Formulas > Name Manager, point the name at its cells.")
                broken[declared.name] = Problem(
                    declared.name, bad.cause, remedy, found=f"={name.formula}"
                )
        _keep(entries, declared, found)
    recovered = _read_by_key(reader)
    _report_broken(
        entries, glossary, [f for name, f in broken.items() if name not in entries.by_name]
    )
    _report_near_misses(reader, recovered)
    reader.finish()


def _keep(entries: Entries, declared: Declaration, found: list[Entry | Rows | None]) -> None:
    """Take an input that is found in several places only if those that are filled agree."""
    read = [entry for entry in found if entry is not None]
    filled = [entry for entry in read if _content(entry)]
    if read:
        entries.by_name[declared.name] = (filled or read)[0]
    for other in filled[1:]:
        if _content(other) != _content(filled[0]):
            cause = Text(
                "This input also stands at {place}, with another value.",
                place=str(filled[0].place or declared.name),
            )
            remedy = Text("Keep one of them, and delete the other with its name.")
            entries.problems.append(Problem(declared.name, cause, remedy, place=other.place))


def _content(entry: Entry | Rows) -> list[object]:
    if isinstance(entry, Entry):
        return [] if is_blank(entry.value) else [plain(entry.value)]
    rows = [row for row in entry.cells if not all(map(is_blank, row))]
    return [list(row) for row in rows] if len(rows) > 1 else []


def _read_by_key(reader: AreaReader) -> list[Area]:
    """Read the template rows whose names were lost. Returns their areas."""
    entries, inputs = reader.entries, reader.glossary.inputs
    lost = {name: declared for name, declared in inputs.items() if name not in entries.by_name}
    found = rows_by_key(reader.book, lost, reader.glossary)
    for name, areas in found.items():
        _keep(entries, lost[name], [reader.read(lost[name], area) for area in areas])
    if filled := [n for n in found if n in entries.by_name and _content(entries.by_name[n])]:
        text = Text(
            "These inputs have lost their names, and were read by the key on their rows: {names}.",
            names=filled,
        )
        entries.findings.append(Finding("names_lost", text, "info"))
    return [area for areas in found.values() for area in areas]


def _report_broken(entries: Entries, glossary: Glossary, problems: list[Problem]) -> None:
    """Deleting an analysis's whole sheet breaks its names, and is a way to do without it."""
    present = {glossary.owner.get(name) for name in entries.by_name}
    deleted = []
    for problem in problems:
        owner = glossary.owner.get(problem.name)
        if (
            owner
            and owner not in present
            and problem.found.startswith("=#REF!")
            and entries.by_name
        ):
            deleted.append(problem.name)
        else:
            entries.problems.append(problem)
    if deleted:
        text = Text("The sheet of these inputs has been deleted: {names}.", names=deleted)
        entries.findings.append(Finding("sheet_deleted", text, "info"))


def _report_near_misses(reader: AreaReader, recovered: list[Area]) -> None:
    entries = reader.entries
    for name in reader.book.names:
        meant = misspelled_input(name.name, reader.glossary)
        if meant is None:
            continue
        area = _area_of(reader.book, name)
        # Excel numbers a table when its sheet is copied.
        if area and any(map(area.overlaps, recovered)):
            continue
        if meant in entries.by_name and _content(entries.by_name[meant]):
            slip = near_miss(name.name, [meant], most_slips=1) and not name.name[-1].isdigit()
            if not slip:  # no default is at stake, and reliability_mttr is a name in its own right
                text = Text("{meant} was read, and {other} was not.", meant=meant, other=name.name)
                entries.findings.append(Finding("similar_name", text, "info"))
                continue
        cause = Text("This name is close to {name}, but would be ignored.", name=meant)
        remedy = Text("Rename it {name}, or, if it is something else, nothing like it.", name=meant)
        entries.problems.append(
            Problem(name.name, cause, remedy, place=place_of(area) if area else None)
        )


def _area_of(book: Book, name: Name) -> Area | None:
    try:
        found = book.resolve(name)
    except BadReference:
        return None
    return found if isinstance(found, Area) else None
