"""Finding a table's header, its columns, and what each heading adds to a column's name."""

import re
from collections.abc import Sequence
from dataclasses import field
from datetime import date
from functools import cache, lru_cache
from typing import Any, NamedTuple

from xlram.frozen import mutable
from xlram.intake.by_column import column_at
from xlram.intake.measures import is_unit, retyped_unit, with_scale_words
from xlram.intake.side_columns import counts_rows, holds_units
from xlram.intake.spelling import folded, in_every_language, near_miss, squeezed
from xlram.intake.statements import parse
from xlram.intake.values import cell_at, is_blank, value_or_none
from xlram.patterns import pattern
from xlram.study.fields import REMARKS, Field, Table

MOST_ROWS_ABOVE = 30
_NOTES = ("notes", "remark", "remarks", "comment", "comments", "source", "비고", "메모", "출처")
_BRACKETED = pattern(r"(.+?) ?[(\[]([^()\[\]]*)[)\]]")
_LEADING_BRACKETS = pattern(r"([(\[][^()\[\]]*[)\]]) ?(.+)")
_LONGEST_NAME = 60
_SAMPLE_ROWS = 200


class Words(NamedTuple):
    """A text among a table's cells, with its row and position."""

    text: str
    row: int
    at: int


class _Heading(NamedTuple):
    column: Field
    name: str  # squeezed
    rest: str


@mutable
class Header:
    row: int
    first_data_row: int
    positions: dict[str, list[int]] = field(default_factory=dict)  # by column name
    units: dict[str, Words] = field(default_factory=dict)  # what follows the column's name
    yes_means: dict[str, str] = field(default_factory=dict)  # the choice that a heading names
    by_synonym: set[str] = field(default_factory=set)  # columns not headed by their own name
    strangers: dict[int, str] = field(default_factory=dict)  # other headings, by position
    above: list[Words] = field(default_factory=list)  # texts that are no column's heading


def find_header(table: Table, cells: Sequence[Sequence[Any]]) -> Header | None:
    """The first of the top rows that names the most columns."""
    filled = (i for i, row in enumerate(cells) if not all(map(is_blank, row)))
    top = [index for index, _ in zip(filled, range(MOST_ROWS_ABOVE), strict=False)]
    counts = [len(columns_in(table, cells[index])) for index in top]
    if not any(counts):
        return None
    first = last = counts.index(max(counts))
    header = Header(top[first], top[first] + 1)
    while last + 1 < len(top) and _continues_header(table, cells[top[last + 1]], counts[first]):
        last += 1
    header.first_data_row = top[last] + 1
    for index in top[first : last + 1]:
        _add_row(table, header, index, cells[index])
    _release_text_columns(table, header, cells)
    _release_lookalikes(table, header, cells)
    for index in top[:first]:
        for at, cell in enumerate(cells[index]):
            if isinstance(cell, str) and not is_blank(cell):
                words = Words(cell.strip(), index, at)
                if index != top[first - 1] or not _add_label(table, header, words, cells):
                    header.above.append(words)
    return header


def _release_text_columns(table: Table, header: Header, cells: Sequence[Sequence[Any]]) -> None:
    """Headings that only look like those of an optional column of names.

    "Unit" may head the rows' units of measure. Of "Site" and "Lot", only one can be the group.
    """
    for column in table.columns:
        if column.kind != "text" or not column.optional or column.qualifiers:
            continue
        found = header.positions.pop(column.name, [])
        rows = cells[header.first_data_row : header.first_data_row + _SAMPLE_ROWS]
        for at in found:
            heading = str(cell_at(cells[header.row], at) or "").strip()
            second = column.name in header.by_synonym and column.name in header.positions
            if second or holds_units(heading, column_at(rows, at)):
                header.strangers[at] = heading
            else:
                header.positions.setdefault(column.name, []).append(at)


def _release_lookalikes(table: Table, header: Header, cells: Sequence[Sequence[Any]]) -> None:
    """A first column "N" that numbers the rows is no count, and a year beside a date no date."""
    rows = cells[header.first_data_row : header.first_data_row + _SAMPLE_ROWS]
    for name in header.by_synonym.intersection(header.positions):
        column, found = table.by_name[name], header.positions[name]
        kept = found
        if column.kind == "date":
            first = {at: value_or_none(column, cell_at(rows[0], at), "") for at in found if rows}
            kept = [at for at, value in first.items() if isinstance(value, date)] or found
        elif column.numeric and not column.required and found == [0]:
            numbers = [cell for cell in column_at(rows, 0) if not is_blank(cell)]
            kept = [] if len(numbers) > 3 and counts_rows(numbers) else found
        for at in set(found) - set(kept):
            header.strangers[at] = str(cell_at(cells[header.row], at) or "").strip()
            found.remove(at)
        if not found:
            del header.positions[name]


def columns_in(table: Table, row: Sequence[Any]) -> set[str]:
    return {found[0].name for cell in row if (found := column_of(table, cell))} - {REMARKS.name}


def column_of(table: Table, heading: object) -> tuple[Field, str] | None:
    """The column that a heading names, and all the rest of the heading."""
    found = _heading(table, heading) if isinstance(heading, str) else None
    return (found.column, found.rest) if found else None


def misspelled(heading: str, column: Field) -> bool:
    """Whether an unknown heading was probably meant for this column."""
    bracketed = _BRACKETED.fullmatch(folded(heading))
    heading = bracketed[1] if bracketed else folded(heading)
    if near_miss(heading, [column.name, *in_every_language(column.label)]):
        return True
    # "repair" for repair_cost, or "server count" for servers: one is the other with a word more.
    typed, wanted = (
        {word.removesuffix("s") for word in re.findall(r"[^\W_]+", text)}
        for text in (heading, column.name)
    )
    if typed < wanted:
        return 2 * len(typed) >= len(wanted)
    if column.numeric and len(typed) <= 2:  # "Qty failed" or "보유 대수"
        names = (*column.synonyms, *in_every_language(column.label))
        if any(len(name) > 1 and (name in typed or _ends_in(heading, name)) for name in names):
            return True
    return wanted <= typed and len(typed) <= len(wanted) + 1 and len(column.name) > 2


def _ends_in(heading: str, name: str) -> bool:
    return not name.isascii() and heading.endswith(name)


def is_header_again(table: Table, row: Sequence[Any]) -> bool:
    """A header repeated among the rows, as on each page of a report."""
    return _only_words(row) and len(columns_in(table, row)) > 1


def _only_words(row: Sequence[Any]) -> bool:
    return all(
        is_blank(cell) or (isinstance(cell, str) and not re.fullmatch(r"[\d.,\s]+", cell))
        for cell in row
    )


@lru_cache(maxsize=4096)
def _heading(table: Table, heading: str) -> _Heading | None:
    known = _headings(table)
    text = with_scale_words(heading).rstrip("*:? ")
    if leading := _LEADING_BRACKETS.fullmatch(text):
        text = f"{leading[2]} {leading[1]}"
    for end in range(min(len(text), _LONGEST_NAME), 0, -1):
        name, rest = squeezed(text[:end]), text[end:].replace("_", " ").strip(" *")
        column = known.get(name)
        if column is None or (text[end - 1 : end + 1].isalnum() and rest and rest[0].isascii()):
            continue
        if name in map(squeezed, column.qualifiers):  # "P10" names its column, and qualifies it
            return _Heading(column, name, text)
        if not rest or rest[0] in "([<" or rest in map(folded, column.qualifiers):
            return _Heading(column, name, rest)
        rest = rest.lstrip(",/:- ")
        if column.numeric and _begins_with_a_unit(rest):
            return _Heading(column, name, rest)
    return None


def _begins_with_a_unit(words: str) -> bool:
    parsed = parse(words, as_unit=True)
    if parsed.plain or ":" in words:
        return parsed.plain
    first = parsed.statements[:1]
    return is_unit(words) or any(words.startswith(s.piece) and not s.subject for s in first)


@cache
def _headings(table: Table) -> dict[str, Field]:
    headings = dict.fromkeys(_NOTES, REMARKS)
    for column in reversed(table.columns):
        headings |= {squeezed(name): column for name in (*column.synonyms, *column.yes_no_headings)}
    for column in reversed(table.input_columns):
        headings |= {squeezed(label): column for label in in_every_language(column.label)}
    return headings | {squeezed(column.name): column for column in table.input_columns}


def _is_synonym(found: _Heading) -> bool:
    names = (found.column.name, *in_every_language(found.column.label))
    return found.column is not REMARKS and found.name not in map(squeezed, names)


def _continues_header(table: Table, row: Sequence[Any], count: int) -> bool:
    """The same header again (keys under labels, or merged cells), or a row of units."""
    if not _only_words(row):
        return False
    if len(columns_in(table, row)) == count:
        return True
    said = [cell for cell in row if not is_blank(cell) and cell.strip("-–[]() ")]
    return any(column.numeric for column in table.columns) and all(
        column_of(table, cell) or _is_unit_alone(cell) for cell in said
    )


def _is_unit_alone(cell: str) -> bool:
    words = folded(cell).strip("()[] ")
    return (is_unit(words) and not re.match(r"\W*\d", words)) or parse(cell, as_unit=True).plain


def _add_row(table: Table, header: Header, index: int, row: Sequence[Any]) -> None:
    taken = {at: name for name, positions in header.positions.items() for at in positions}
    texts = {
        at: cell for at, cell in enumerate(row) if isinstance(cell, str) and not is_blank(cell)
    }
    headings = {at: found for at, cell in texts.items() if (found := _heading(table, cell))}
    named = {each.column.name for each in headings.values() if not _is_synonym(each)}
    for at, cell in texts.items():
        found = headings.get(at)
        if found and at not in taken and _is_synonym(found):
            found = None if found.column.name in {*named, *taken.values()} else found
        if found:
            column = found.column
            if at not in taken:
                header.positions.setdefault(column.name, []).append(at)
                header.strangers.pop(at, None)
                header.by_synonym.update([column.name] * _is_synonym(found))
            for name, choice in column.yes_no_headings.items():
                if squeezed(name) == found.name:
                    header.yes_means[column.name] = choice
            _add_unit(header, column.name, Words(found.rest, index, at))
        elif at not in taken:
            header.strangers.setdefault(at, cell.strip())
        elif _is_unit_alone(cell):
            if table.by_name[taken[at]].numeric:
                _add_unit(header, taken[at], Words(cell, index, at))
            elif parse(cell).plain:  # a caption that stands under the header
                header.above.append(Words(cell.strip(), index, at))


def _add_unit(header: Header, name: str, words: Words) -> None:
    earlier = header.units.get(name)
    if earlier and words.text:
        words = words._replace(text=f"{earlier.text}, {words.text}")
    if words.text:
        header.units[name] = words


def _add_label(table: Table, header: Header, words: Words, cells: Sequence[Sequence[Any]]) -> bool:
    """Above keys, a row of labels may state units; above a split heading, its upper half may."""
    found = column_of(table, words.text)
    if found is None:
        return False
    column, rest = found
    split = is_blank(cell_at(cells[header.row], words.at))
    if split:
        header.positions.setdefault(column.name, [words.at])
    if header.positions.get(column.name) != [words.at]:
        return False
    if split or is_retyped(column, rest):
        _add_unit(header, column.name, words._replace(text=rest))
    return True


def is_retyped(column: Field, rest: str) -> bool:
    """Whether a label over a column's key says more than a template's own does."""
    if not column.numeric:
        return any(folded(each) in rest for each in column.qualifiers)
    inner = rest[1:-1] if rest[:1] in "([" and rest[-1:] in ")]" else rest
    said = parse(rest, as_unit=True).statements
    own = {squeezed(label) for label in in_every_language(column.unit.label)}
    scaled = any(each.factor != 1 for each in said) and squeezed(inner) not in own
    return scaled or bool(retyped_unit(inner, column.unit))
