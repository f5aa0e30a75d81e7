"""A sheet's bytes with some cells replaced, and the stored values of others removed."""

import math
from bisect import bisect
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from html import escape

from xlram.excel.edit.markup import Cell, Element, Markup
from xlram.excel.edit.tokens import moved
from xlram.excel.read.references import Area, parse_area
from xlram.patterns import pattern

Stored = float | bool | str | None
Splice = tuple[int, int, bytes]  # these bytes, in place of those from start to end

_MOST_CHARACTERS = 32_767
_NEEDS_ESCAPE = pattern(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_WHITE_SPACE = {ord(each): f"&#{ord(each)};" for each in "\t\n\r"}  # an attribute would lose them
_OF_THE_VALUE = ("t", "vm")


def spliced(markup: Markup, values: Mapping[Cell, Stored], stale: Collection[Cell]) -> bytes:
    present = {cell: element for cell in values if (element := markup.element(cell))}
    absent = {c: value for c, value in values.items() if c not in present and value is not None}
    splices = [
        (old.start, old.end, _cell(old.prefix, cell, markup.style(cell), values[cell]))
        for cell, old in present.items()
    ]
    splices += [*_formulas(markup, values, stale), *_insertions(markup, absent)]
    splices += _dimension(markup, absent)
    return apply(markup.content, splices)


def apply(content: bytes, splices: Iterable[Splice]) -> bytes:
    pieces, done = [], 0
    for start, end, new in sorted(splices, key=lambda splice: splice[:2]):
        pieces += [content[done:start], new]
        done = end
    return b"".join([*pieces, content[done:]])


def element_bytes(tag: str, attributes: Mapping[str, str], content: bytes = b"") -> bytes:
    if not content:
        return opening(tag, attributes)[:-1] + b"/>"
    return opening(tag, attributes) + content + f"</{tag}>".encode()


def opening(tag: str, attributes: Mapping[str, str]) -> bytes:
    pairs = "".join(
        f' {key}="{escape(value).translate(_WHITE_SPACE)}"' for key, value in attributes.items()
    )
    return f"<{tag}{pairs}>".encode()


def _without(element: Element, *keys: str) -> dict[str, str]:
    return {key: value for key, value in element.attributes.items() if key not in keys}


def _cell(prefix: str, cell: Cell, style: str | None, value: Stored) -> bytes:
    attributes = {"r": cell.address} | ({"s": style} if style else {})
    content = b""
    if isinstance(value, str):  # inline, so that the shared strings stay as they are
        attributes["t"] = "inlineStr"
        text = _NEEDS_ESCAPE.sub(lambda m: f"_x{ord(m[0]):04X}_", value[:_MOST_CHARACTERS])
        run = element_bytes(
            f"{prefix}t", {"xml:space": "preserve"}, escape(text, quote=False).encode()
        )
        content = element_bytes(f"{prefix}is", {}, run)
    elif value is not None:
        if not math.isfinite(value):
            raise ValueError(f"a cell cannot hold {value}")
        attributes |= {"t": "b"} if isinstance(value, bool) else {}
        number = repr(float(value) if abs(value) > 1e-307 else 0.0)  # a sheet has no subnormals
        content = element_bytes(f"{prefix}v", {}, number.removesuffix(".0").encode())
    return element_bytes(f"{prefix}c", attributes, content)


def _formulas(
    markup: Markup, written: Collection[Cell], stale: Collection[Cell]
) -> Iterator[Splice]:
    """Drop stale values, and give its own text to each cell that shared an overwritten formula."""
    orphans = {cell for cell in markup.formulas if markup.leader(cell) in written}
    for cell in {*orphans, *stale}.difference(written):
        element, formula = markup.element(cell), markup.formulas.get(cell)
        if element is None:
            continue
        text = markup.content[formula.element.start : formula.element.end] if formula else b""
        if formula and cell in orphans:
            text = _unshared(markup, cell)
        if cell in stale:
            bare = element_bytes(element.tag, _without(element, *_OF_THE_VALUE), text)
            yield element.start, element.end, bare
        elif formula:
            yield formula.element.start, formula.element.end, text


def formula_of(markup: Markup, cell: Cell) -> str:
    """A cell's formula, also where it shares that of another cell."""
    leader = markup.leader(cell)
    return moved(markup.formulas[leader].text, cell.row - leader.row, cell.column - leader.column)


def restated(markup: Markup, groups: Collection[str]) -> bytes:
    """The sheet, with its own formula in each cell of some groups that shared one."""
    shared = (
        (cell, each.element) for cell, each in markup.formulas.items() if each.group in groups
    )
    return apply(
        markup.content, [(at.start, at.end, _unshared(markup, cell)) for cell, at in shared]
    )


def _unshared(markup: Markup, cell: Cell) -> bytes:
    element, text = markup.formulas[cell].element, escape(formula_of(markup, cell), quote=False)
    return element_bytes(element.tag, _without(element, "t", "si", "ref"), text.encode())


def _insertions(markup: Markup, values: Mapping[Cell, Stored]) -> Iterator[Splice]:
    data = markup.data
    if data is None:
        raise ValueError("the sheet has no sheetData")
    by_row: dict[int, dict[int, bytes]] = defaultdict(dict)
    for cell in sorted(values):
        by_row[cell.row][cell.column] = _cell(data.prefix, cell, markup.style(cell), values[cell])
    new_rows = {}
    for number, cells in by_row.items():
        if row := markup.rows.get(number):
            yield from _into(row, markup.cells.get(number, {}), cells)
        else:
            content = b"".join(cells.values())
            new_rows[number] = element_bytes(f"{data.prefix}row", {"r": str(number)}, content)
    if new_rows:
        yield from _into(data, markup.rows, new_rows)


def _into(
    parent: Element, old: Mapping[int, Element], new: Mapping[int, bytes]
) -> Iterator[Splice]:
    """Put new children among the old ones, in order."""
    attributes = _without(parent, "spans")  # an optional hint, which may no longer hold
    if parent.self_closing:
        yield (
            parent.start,
            parent.end,
            element_bytes(parent.tag, attributes, b"".join(new.values())),
        )
        return
    if attributes != parent.attributes:
        yield parent.start, parent.inside, opening(parent.tag, attributes)
    numbers = sorted(old)
    for number, child in new.items():
        before = bisect(numbers, number)
        at = old[numbers[before - 1]].end if before else parent.inside
        yield at, at, child


def _dimension(markup: Markup, added: Collection[Cell]) -> Iterator[Splice]:
    """Some readers look no further than the size that a sheet declares."""
    element = markup.dimension
    area = parse_area(markup.sheet, element.attributes.get("ref", "")) if element else None
    if element and area:
        rows = [area.top, area.bottom, *(cell.row for cell in added)]
        columns = [area.left, area.right, *(cell.column for cell in added)]
        grown = Area(markup.sheet, min(rows), min(columns), max(rows), max(columns))
        if grown != area:
            yield element.start, element.end, element_bytes(element.tag, {"ref": grown.address})
