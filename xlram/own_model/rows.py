"""Lining up the rows of a model's table with ours."""

from collections import defaultdict, deque
from dataclasses import dataclass

from xlram.excel.read import Book, Uncomputed
from xlram.intake import ValueProblem
from xlram.intake.maps.column_cells import ColumnCells
from xlram.intake.maps.keys import Key, key_of
from xlram.intake.maps.scaling import scaled
from xlram.intake.values import cell_at, is_blank
from xlram.own_model.outputs import BoundTable
from xlram.study.problems import Place, Problem, Refusal
from xlram.words import Text


@dataclass
class Lineup:
    """Lines count along the model's ranges, and rows along `BoundTable.rows`."""

    matched: dict[int, int]  # line -> row
    strangers: list[int]  # lines whose key we do not have, or that follow our last row
    beyond: list[int]  # lines past the end of a step table
    missing: list[int]  # rows that the model lacks


def by_position(bound: BoundTable, count: int) -> Lineup:
    """`count` lines, from the first."""
    ours = len(bound.rows)
    shared, surplus = min(count, ours), list(range(ours, count))
    return Lineup(
        {line: line for line in range(shared)},
        [] if bound.open_ended else surplus,
        surplus if bound.open_ended else [],
        list(range(shared, ours)),
    )


def by_key(bound: BoundTable, book: Book, lines: list[int], currency: str) -> Lineup:
    """A key that we have once is matched once."""
    waiting: dict[tuple[Key, ...], deque[int]] = defaultdict(deque)
    for row in range(len(bound.rows)):
        cells = ((strip.field, bound.ours[strip.field.name][row]) for strip in bound.keys)
        waiting[tuple(key_of(field, cell, currency) for field, cell in cells)].append(row)
    numbers = [key[-1] for key in waiting if isinstance(key[-1], float)]
    end = max(numbers, default=float("-inf"))
    theirs = [_keys(bound, strip, book, currency) for strip in bound.keys]
    lineup = Lineup({}, [], [], [])
    for line in lines:
        key = tuple(cell_at(column, line) for column in theirs)
        if rows := waiting.get(key):
            lineup.matched[line] = rows.popleft()
        elif bound.open_ended and isinstance(key[-1], float) and key[-1] > end:
            lineup.beyond.append(line)
        else:
            lineup.strangers.append(line)
    lineup.missing = sorted(row for rows in waiting.values() for row in rows)
    return lineup


def filled_lines(*columns: list[object]) -> list[int]:
    return sorted({i for cells in columns for i, cell in enumerate(cells) if not is_blank(cell)})


def _keys(bound: BoundTable, strip: ColumnCells, book: Book, currency: str) -> list[Key]:
    keys: list[Key] = []
    for cell in read_cells(bound, strip, book):
        try:
            keys.append(key_of(strip.field, scaled(cell, strip.scale, currency), currency))
        except ValueProblem:
            keys.append(str(cell))
    return keys


def read_cells(bound: BoundTable, strip: ColumnCells, book: Book) -> list[object]:
    cells = strip.read(book)
    for line, cell in enumerate(cells):
        if isinstance(cell, Uncomputed):
            raise uncomputed(f"{bound.name}.{strip.field.name}", cell, strip.place(line))
    return cells


def uncomputed(name: str, formula: str, place: Place | None) -> Refusal:
    """A formula with no stored value is neither right nor wrong."""
    cause = Text("The formula has no stored value, and could not be computed.")
    remedy = Text("Open the workbook in Excel and save it, or install xlram[calc].")
    return Refusal(Problem(name, cause, remedy, place=place, found=str(formula)))
