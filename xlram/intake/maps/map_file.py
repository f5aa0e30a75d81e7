"""Reading a map: a CSV file or a workbook with the columns name, reference and scale."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path, PureWindowsPath

from xlram.excel.read import Book, Sheet, cell_address, open_book, read_csv
from xlram.excel.read.references import parse_area, split_sheet
from xlram.frozen import frozen
from xlram.intake import ValueProblem, parse_value
from xlram.intake.headers import MOST_ROWS_ABOVE
from xlram.intake.spelling import folded, near_miss, trimmed
from xlram.intake.values import as_found, as_text, cell_at, is_blank
from xlram.study.fields import Field
from xlram.study.problems import Place, Problem, Refusal
from xlram.words import Text

MOST_LINES = 100_000
_HEADINGS = {
    **dict.fromkeys(("name", "이름"), "name"),
    **dict.fromkeys(("reference", "참조"), "reference"),
    **dict.fromkeys(("scale", "배율"), "scale"),
}
_WORKBOOKS = (".xlsx", ".xlsm", ".xltx", ".xltm", ".xls", ".xlsb", ".ods")
_NAME = re.compile(r"[\w.]+(\[.*\])?")
_SCALE = Field("scale", Text("Scale"))


@frozen
class MapLine:
    name: str
    reference: str
    scale: float  # xlram's value is the cell's, times this
    place: Place


@frozen
class _Grid:
    title: str
    rows: dict[int, list[object]]  # by row number
    separator: str | None = None
    pointer: Callable[[int, int], str | None] = lambda row, column: None


def read_map(path: Path) -> tuple[list[MapLine], list[Problem]]:
    """The lines that could be read, and a fault for each of the others."""
    lines, problems, has_header = [], [], False
    for grid in _grids(path):
        for number in list(grid.rows)[:MOST_ROWS_ABOVE]:
            if {"name", "reference"} <= set(_headings(grid.rows[number])):
                has_header = True
                for each in _lines(grid, number):
                    problems.append(each) if isinstance(each, Problem) else lines.append(each)
                break
    if not has_header:
        names = ["name", "reference", "scale"]
        remedy = Text("Begin it with a row of these headings: {names}.", names=names)
        raise Refusal(Problem(str(path), Text("The map has no header row."), remedy))
    return lines, problems


def _headings(row: Sequence[object]) -> list[str | None]:
    words = (folded(cell) if isinstance(cell, str) else "" for cell in row)
    return [_HEADINGS.get(word.partition("(")[0].strip()) for word in words]


def _grids(path: Path) -> Iterator[_Grid]:
    if path.suffix.lower() in _WORKBOOKS:
        book = open_book(path)
        files = _linked_files(book)
        for sheet in map(book.sheet, book.sheet_parts):
            pointers = partial(_pointer, sheet, files)
            yield _Grid(f"[{path.name}]{sheet.name}", _sheet_rows(sheet), pointer=pointers)
        return
    text = read_csv(path, MOST_LINES, lambda row: len(set(_headings(row)) - {None}))
    if len(text.rows) > MOST_LINES:
        cause = Text("The table has more rows than the limit of {most:.0f}.", most=MOST_LINES)
        raise Refusal(Problem(str(path), cause, Text("Bind whole columns, not single cells.")))
    rows = (_rejoined(row, text.separator) for row in text.rows)
    yield _Grid(path.name, dict(zip(text.numbers, rows, strict=True)), text.separator)


def _rejoined(row: list[str], separator: str) -> list[object]:
    """Undo the split at a comma in brackets, as in `table[a=1,b=2].column` with no quotes."""
    cells: list[str] = []
    for cell in row:
        if cells and cells[-1].count("[") > cells[-1].count("]"):
            cells[-1] += separator + cell
        else:
            cells.append(cell)
    return list(cells)


def _sheet_rows(sheet: Sheet) -> dict[int, list[object]]:
    return {
        row: [sheet.value(row, column) for column in range(1, max(sheet.rows[row]) + 1)]
        for row in sorted(sheet.rows)
    }


def _pointer(sheet: Sheet, files: Sequence[str], row: int, column: int) -> str | None:
    """Typing = and clicking a cell is the natural way to point at it.

    What such a formula stores may be an old value of the cell, so it is never taken instead.
    """

    def file_name(link: re.Match[str]) -> str:
        return f"[{files[int(link[1]) - 1]}]" if 0 < int(link[1]) <= len(files) else link[0]

    if (formula := sheet.formulas.get((row, column))) is None:
        return None
    title, address = split_sheet(formula)
    if parse_area(sheet.name, address):
        formula = formula if title else f"{sheet.name}!{address}"
    elif isinstance(sheet.value(row, column), str) and not _NAME.fullmatch(address):
        return None  # it spells a reference out
    return re.sub(r"\[(\d+)\]", file_name, formula, count=1)


def _linked_files(book: Book) -> list[str]:
    """The names of the workbooks that formulas call [1], [2] and so on."""
    package, main = book.package, book.package.workbook_part()
    relations, names = package.relations(main), []
    for link in package.xml(main).iterfind("{*}externalReferences/{*}externalReference"):
        _, part = relations.get(next(iter(link.attrib.values()), ""), ("", ""))
        _, target = next(iter(package.relations(part).values()), ("", ""))
        names.append(PureWindowsPath(target).name)
    return names


def _lines(grid: _Grid, header_row: int) -> Iterator[MapLine | Problem]:
    header = grid.rows[header_row]
    headings = _headings(header)
    for at, (cell, heading) in enumerate(zip(header, headings, strict=True)):
        place = Place(grid.title, cell_address(header_row, at + 1))
        if heading and heading in headings[:at]:
            cause = Text("Two headings name this column.")
            yield Problem(heading, cause, Text("Rename or remove one of them."), place=place)
        elif "scale" not in headings and _is_like_scale(cell):
            cause = Text("This heading is close to {name}, which is missing.", name="scale")
            yield Problem(str(cell), cause, Text("Rename it {name}.", name="scale"), place=place)
    for number, row in grid.rows.items():
        if number > header_row and (line := _line(grid, headings, number, row)):
            yield line


def _is_like_scale(heading: object) -> bool:
    words = folded(heading) if isinstance(heading, str) else ""
    return "scal" in words or bool(near_miss(words, ["scale", "factor", "multiplier"]))


def _line(
    grid: _Grid, headings: list[str | None], number: int, row: list[object]
) -> MapLine | Problem | None:
    def cell(heading: str) -> object:
        return cell_at(row, headings.index(heading)) if heading in headings else None

    def place(heading: str) -> Place:
        return Place(grid.title, cell_address(number, headings.index(heading) + 1))

    pointer = grid.pointer(number, headings.index("reference") + 1)
    name, reference = (
        "" if is_blank(each) else trimmed(as_text(each))
        for each in (cell("name"), pointer or cell("reference"))
    )
    if name.startswith("#") or not (name or reference):
        return None
    if not name or not reference:
        cause = Text("It is blank.")
        remedy = (
            Text("Type the cells that hold it, such as Sheet1!B2, or clear the whole row.")
            if name
            else Text(
                "Type the name of an input or output, such as annual_hours, or clear the whole row."
            )
        )
        return Problem(
            name or reference, cause, remedy, place=place("reference" if name else "name")
        )
    if grid.separator and _is_split(headings, row):
        cause = Text(
            'A "{separator}" may have split a value in this row, or a heading is missing.',
            separator=grid.separator,
        )
        remedy = Text("Put such a value in quotation marks, or give every column a heading.")
        return Problem(name, cause, remedy, place=place("name"))
    scale = _scale(cell("scale"))
    if not scale:
        cause = Text("The scale must be a number other than 0.")
        remedy = Text("For a model kept in millions, type 1000000.")
        return Problem(name, cause, remedy, place=place("scale"), found=as_found(cell("scale")))
    return MapLine(name, reference, scale, place("name"))


def _is_split(headings: list[str | None], row: list[object]) -> bool:
    after_scale = cell_at(row, headings.index("scale") + 1) if "scale" in headings else None
    surplus = not all(map(is_blank, row[len(headings) :]))
    return surplus or bool(re.fullmatch(r"0\d+", str(after_scale)))


def _scale(cell: object) -> float | None:
    if is_blank(cell):
        return 1.0
    for typed in (cell, f"1 {cell}"):  # "million" alone is 1 million
        with suppress(ValueProblem):
            scale = parse_value(_SCALE, typed, "KRW")
            return scale if isinstance(scale, float) else None
        if re.search(r"\d", str(cell)):
            break
    return None
