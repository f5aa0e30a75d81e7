"""Commas and dots that a column's other numbers throw into doubt."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from xlram.intake.headers import Header
from xlram.intake.numerals import has_decimal_comma
from xlram.intake.values import cell_at
from xlram.patterns import pattern
from xlram.study.fields import Table

_DOTS_FOR_THOUSANDS = pattern(r"(?<![\d.])\d{1,3}(?:\.\d{3}){2,}(?![\d.])")
_THREE_DECIMALS = pattern(r"\D*[1-9]\d{0,2}\.\d{3}\D*")
_LEADING = pattern(r"\D{0,3}[1-9]\d{0,2}")
_TRAILING = pattern(r"\d{3}(?:\.\d+)?원?")


def marks_are_swapped(cells: Iterable[Any]) -> bool:
    """Whether any number has a decimal comma, or dots between its thousands."""
    return any(
        ("," in cell and has_decimal_comma(cell))
        or (cell.count(".") > 1 and _DOTS_FOR_THOUSANDS.search(cell))
        for cell in cells
        if isinstance(cell, str)
    )


def only_three_decimals(cells: Iterable[Any]) -> bool:
    """Whether every dot is followed by three digits, as thousands are and amounts are not."""
    dotted = [cell for cell in cells if isinstance(cell, str) and re.search(r"\.\d", cell)]
    return len(dotted) > 1 and all(map(_THREE_DECIMALS.fullmatch, dotted))


def split_number(
    table: Table, header: Header, rows: Sequence[Sequence[str]]
) -> tuple[int, int] | None:
    """The row and position where a comma has pushed a number's last digits into the next column."""
    data = rows[header.first_data_row :]
    numeric = {at for c in table.columns if c.numeric for at in header.positions.get(c.name, ())}
    shortest = min(map(len, data), default=0)
    for at in sorted(numeric):
        following = [cell_at(row, at + 1) or "" for row in data]
        # A column of numbers, such as serial numbers, may hold any digits.
        numbers = at + 1 in numeric or all(cell[:1].isdigit() for cell in following)
        for index, (row, cell) in enumerate(zip(data, following, strict=True)):
            padded = cell[:1] == "0" and (at + 1 in numeric or len(row) > shortest)
            if (
                (padded or not numbers)
                and _TRAILING.fullmatch(cell)
                and _LEADING.fullmatch(row[at])
            ):
                return header.first_data_row + index, at
    return None
