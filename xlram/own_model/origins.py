"""What a joined workbook remembers of where its inputs came from, so that it needs no map.

Hidden names hold each line of the map, and a fingerprint of each input's cells on xlram's sheets.
While those cells are as xlram left them, the input is read from the analyst's cells once more, and
rows that they have added are found. Once one is typed over, xlram's sheet has the say.
"""

import hashlib
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from xlram.excel.edit.rewriting import quoted, rewritten, sheet_of
from xlram.excel.edit.tokens import tokens
from xlram.excel.read import Area, BadReference, Book, DateCell, Name
from xlram.excel.read.references import absolute, parse_area, parse_constant
from xlram.intake.maps.bindings import Binding
from xlram.intake.maps.map_file import MapLine
from xlram.own_model.earlier_result import EarlierResult
from xlram.study.addresses import parse_address
from xlram.study.problems import Place

FINGERPRINT, LINE, CELLS = "xlram_origin_of_", "xlram_origin_line_", "xlram_origin_cells_"
MOST_CHARACTERS = 250  # of a text in a formula


def is_origin(name: str) -> bool:
    return name.casefold().startswith("xlram_origin_")


def fingerprint(
    book: Book, area: Area, pointers: Mapping[tuple[int, int], str] | None = None
) -> str:
    """Of typed values, and of formulas without their addresses, which move with the cells."""
    sheet = book.sheet(area.sheet)
    formulas = sheet.formulas_in(area) | dict(pointers or {})
    digest = hashlib.sha256()
    for row in area.rows:
        for column in area.columns:
            held = sheet.value(row, column)
            if formula := formulas.get((row, column)):
                held = rewritten(formula, lambda token: "" if token["area"] else None)
            elif isinstance(held, DateCell | float):
                held = f"{getattr(held, 'serial', held):.12g}"
            digest.update(
                repr(held)
                .upper()
                .replace("TRUE()", "TRUE")
                .replace("FALSE()", "FALSE")
                .replace("'", "")
                .encode(errors="replace")
            )
    return digest.hexdigest()[:16]


def remembered(
    fingerprints: Mapping[str, str], lines: Iterable[tuple[MapLine, Binding]]
) -> dict[str, str]:
    """The hidden names, with their formulas."""
    names = {FINGERPRINT + name: f'"{each}"' for name, each in fingerprints.items()}
    for number, (line, binding) in enumerate(lines, 1):
        if binding.declared.name not in fingerprints:
            continue
        reference, target = line.reference, binding.target
        if isinstance(target, Area) and "!" in reference and not binding.own_name:
            # A name moves with its cells when rows are inserted.
            reference, names[f"{CELLS}{number}"] = "", quoted(target.sheet) + absolute(target)
        said = f"{line.scale!r}|{reference}|{line.name}".replace('"', '""')
        if len(said) > MOST_CHARACTERS:
            names.pop(FINGERPRINT + binding.declared.name, None)
        else:
            names[f"{LINE}{number}"] = f'"{said}"'
    return names


def choose_sources(earlier: EarlierResult) -> tuple[list[MapLine], set[str]]:
    """Leave the book one name for each input. Returns the map, and the inputs on xlram's sheets."""
    book, inputs = earlier.book, earlier.glossary.inputs
    ours = {meant: name for meant, name in earlier.names.items() if meant in inputs}
    lines = list(_lines(book))
    followed = {meant for meant, name in ours.items() if _follows(book, meant, name, lines)}
    lines = [line for line in lines if _input_of(line) in followed]
    mapped = set(map(_input_of, lines))
    theirs = followed - mapped
    # A map may bind one of the analyst's names that is spelled like ours.
    lines = [_by_address(book, line, ours) for line in lines]
    names = [
        name
        for name in book.names
        if name not in ours.values()
        and (name.name.casefold() not in ours or name.name.casefold() in theirs)
    ]
    book.use_names(
        [*names, *(replace(n, name=meant) for meant, n in ours.items() if meant not in theirs)]
    )
    return lines, set(ours) - followed


def _by_address(book: Book, line: MapLine, ours: Mapping[str, Name]) -> MapLine:
    if line.reference.casefold() not in ours or not isinstance(
        area := _area(book, line.reference), Area
    ):
        return line
    return replace(line, reference=quoted(area.sheet) + area.address)


def _follows(book: Book, meant: str, name: Name, lines: list[MapLine]) -> bool:
    """Whether an input's cells on xlram's sheet are as they were left."""
    area = _area(book, name)
    if area is None or _text(book, FINGERPRINT + meant) != fingerprint(book, area):
        return False
    origins = [line.reference for line in lines if _input_of(line) == meant]
    if not origins and name.name.casefold() == meant:  # the analyst has deleted their name
        return False
    formula = book.sheet(area.sheet).formulas.get((area.top, area.left))
    origin = _area(book, origins[0] if origins else meant)
    if name.table or formula is None or origin is None:
        return True
    pointed = (
        parse_area(origin.sheet, t["area"]) for t in tokens(formula) if t["area"] and sheet_of(t)
    )
    named = {sheet_of(token) for token in tokens(formula) if token["area"]}
    return named <= {origin.sheet.casefold()} and all(
        each and each.overlaps(origin) for each in pointed
    )


def _lines(book: Book) -> Iterator[MapLine]:
    for name in book.names:
        if name.name.startswith(LINE) and (
            said := re.fullmatch(r"(.+?)\|(.*?)\|(.+)", _text(book, name.name), re.DOTALL)
        ):
            cells = book.named(CELLS + name.name.removeprefix(LINE))
            reference = cells[0].formula if cells else said[2]
            yield MapLine(said[3], reference, float(said[1]), Place(book.path.name))


def _input_of(line: MapLine) -> str:
    address = parse_address(line.name)
    return address.name if address else ""


def _text(book: Book, name: str) -> str:
    constant = parse_constant(found[0].formula) if (found := book.named(name)) else None
    return str(constant.rows[0][0]) if constant else ""


def _area(book: Book, reference: str | Name) -> Area | None:
    try:
        found = book.resolve(reference)
    except BadReference:
        return None
    return found if isinstance(found, Area) else None
