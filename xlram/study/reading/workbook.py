"""The inputs that a workbook holds."""

from pathlib import Path

from xlram.study.fields import Declaration
from xlram.study.findings import Remark
from xlram.study.given import Entry, Given, Rows
from xlram.study.glossary import Glossary
from xlram.study.problems import Fault
from xlram.study.reading.areas import AreaReader, place_of
from xlram.study.reading.later_names import analysts_own, leave_later_names, stated_format
from xlram.study.reading.layout import rows_by_key
from xlram.study.reading.names import misspelled_input
from xlram.study.reading.spelling import near_miss
from xlram.study.reading.values import is_blank, plain
from xlram.words import Text
from xlram.workbook.read import Area, BadReference, Book, Name, open_book


def from_workbook(path: Path, glossary: Glossary) -> Given:
    return from_book(open_book(path), glossary)


def from_book(book: Book, glossary: Glossary) -> Given:
    stated = stated_format(book, glossary)
    own_names = analysts_own(book, glossary, stated)
    given = Given(paths=[book.path], digest=book.digest, own_names=own_names)
    _read_names(book, glossary.without(own_names), given)
    leave_later_names(book, glossary, given, stated)
    return given


def _read_names(book: Book, glossary: Glossary, given: Given) -> None:
    reader = AreaReader(book, glossary, given)
    broken: dict[str, Fault] = {}
    for declared in glossary.inputs.values():
        found = []
        for name in book.named(declared.name):
            try:
                found.append(reader.read(declared, book.resolve(name), name))
            except BadReference as bad:
                remedy = Text("In Formulas > Name Manager, point the name at its cells.")
                broken[declared.name] = Fault(
                    declared.name, bad.cause, remedy, found=f"={name.formula}"
                )
        _keep(given, declared, found)
    recovered = _read_by_key(reader)
    _report_broken(given, glossary, [f for name, f in broken.items() if name not in given.entries])
    _report_near_misses(reader, recovered)
    reader.finish()


def _keep(given: Given, declared: Declaration, found: list[Entry | Rows | None]) -> None:
    """Take an input that is found in several places only if those that are filled agree."""
    entries = [entry for entry in found if entry is not None]
    filled = [entry for entry in entries if _content(entry)]
    if entries:
        given.entries[declared.name] = (filled or entries)[0]
    for other in filled[1:]:
        if _content(other) != _content(filled[0]):
            cause = Text(
                "This input also stands at {place}, with another value.",
                place=str(filled[0].place or declared.name),
            )
            remedy = Text("Keep one of them, and delete the other with its name.")
            given.faults.append(Fault(declared.name, cause, remedy, place=other.place))


def _content(entry: Entry | Rows) -> list[object]:
    if isinstance(entry, Entry):
        return [] if is_blank(entry.value) else [plain(entry.value)]
    rows = [row for row in entry.cells if not all(map(is_blank, row))]
    return [list(row) for row in rows] if len(rows) > 1 else []


def _read_by_key(reader: AreaReader) -> list[Area]:
    """Read the template rows whose names were lost. Returns their areas."""
    given, inputs = reader.given, reader.glossary.inputs
    lost = {name: declared for name, declared in inputs.items() if name not in given.entries}
    found = rows_by_key(reader.book, lost, reader.glossary)
    for name, areas in found.items():
        _keep(given, lost[name], [reader.read(lost[name], area) for area in areas])
    if filled := [n for n in found if n in given.entries and _content(given.entries[n])]:
        text = Text(
            "These inputs have lost their names, and were read by the key on their rows: {names}.",
            names=filled,
        )
        given.remarks.append(Remark("names_lost", text, "info"))
    return [area for areas in found.values() for area in areas]


def _report_broken(given: Given, glossary: Glossary, faults: list[Fault]) -> None:
    """Deleting an analysis's whole sheet breaks its names, and is a way to do without it."""
    present = {glossary.owner.get(name) for name in given.entries}
    deleted = []
    for fault in faults:
        owner = glossary.owner.get(fault.name)
        if owner and owner not in present and fault.found.startswith("=#REF!") and given.entries:
            deleted.append(fault.name)
        else:
            given.faults.append(fault)
    if deleted:
        text = Text("The sheet of these inputs has been deleted: {names}.", names=deleted)
        given.remarks.append(Remark("sheet_deleted", text, "info"))


def _report_near_misses(reader: AreaReader, recovered: list[Area]) -> None:
    given = reader.given
    for name in reader.book.names:
        meant = misspelled_input(name.name, reader.glossary)
        if meant is None:
            continue
        area = _area_of(reader.book, name)
        # Excel numbers a table when its sheet is copied.
        if area and any(map(area.overlaps, recovered)):
            continue
        if meant in given.entries and _content(given.entries[meant]):
            slip = near_miss(name.name, [meant], most_slips=1) and not name.name[-1].isdigit()
            if not slip:  # no default is at stake, and reliability_mttr is a name in its own right
                text = Text("{meant} was read, and {other} was not.", meant=meant, other=name.name)
                given.remarks.append(Remark("similar_name", text, "info"))
                continue
        cause = Text("This name is close to {name}, but would be ignored.", name=meant)
        remedy = Text("Rename it {name}, or, if it is something else, nothing like it.", name=meant)
        given.faults.append(Fault(name.name, cause, remedy, place=place_of(area) if area else None))


def _area_of(book: Book, name: Name) -> Area | None:
    try:
        found = book.resolve(name)
    except BadReference:
        return None
    return found if isinstance(found, Area) else None
