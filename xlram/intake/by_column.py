"""A table's rows seen by column, so that a long table is gone through as few times as can be."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from operator import itemgetter
from typing import Any

import numpy as np

from xlram.study.columns import Floats

Row = Sequence[Any]


class Column(list[Any]):
    """Cells that are not changed any more, with what has been found out about them."""

    @classmethod
    def of(cls, cells: list[Any]) -> "Column":
        return cells if isinstance(cells, Column) else cls(cells)

    @classmethod
    def blank(cls, count: int) -> "Column":
        column = cls([None] * count)
        column.kinds = {type(None)}
        return column

    @classmethod
    def of_floats(cls, numbers: Floats) -> "Column":
        column = cls(numbers.tolist())
        column.kinds, column.floats = {float}, numbers.copy()
        column.all_numbers = bool(np.isfinite(numbers).all())
        return column

    @cached_property
    def floats(self) -> Floats:
        return np.fromiter(self, float, len(self))

    @cached_property
    def kinds(self) -> set[type]:
        return set(map(type, self))

    @cached_property
    def words(self) -> set[str]:
        if self.kinds == {str}:
            return set(self)
        return {cell for cell in self if isinstance(cell, str)}

    @cached_property
    def all_numbers(self) -> bool:
        with suppress(OverflowError):
            return self.kinds <= {int, float} and math.isfinite(sum(self))
        return False


def column_at(rows: Sequence[Row], position: int) -> Column:
    try:
        return Column(map(itemgetter(position), rows))
    except IndexError:
        return Column(row[position] if position < len(row) else None for row in rows)


class HeldByColumn(Sequence[Row]):
    """A header row and the rows under it, as a DataFrame gives them. Rows are made on request."""

    def __init__(self, header: Row, columns: list[Column]) -> None:
        self.header, self.columns = header, columns

    def __len__(self) -> int:
        return 1 + len(self.columns[0]) if self.columns else 1

    def __getitem__(self, index: Any) -> Any:
        at = range(len(self))[index]
        if isinstance(at, range) and at.start > 0 and at.step == 1:
            return (
                list(
                    zip(
                        *(column[at.start - 1 : at.stop - 1] for column in self.columns),
                        strict=True,
                    )
                )
                if at
                else []
            )
        if isinstance(at, range):
            return [self[each] for each in at]
        return [column[at - 1] for column in self.columns] if at else self.header

    def __iter__(self) -> Iterator[Row]:
        yield self.header
        yield from zip(*self.columns, strict=True)


class Block:
    """Some of a table's rows, chosen by their indexes, which rise."""

    def __init__(self, cells: Sequence[Row], indexes: Sequence[int]) -> None:
        self._cells, self.indexes = cells, indexes
        self._columns: dict[int, Column] = {}
        if isinstance(cells, HeldByColumn) and indexes == range(1, len(cells)):
            self._columns, self.width = dict(enumerate(cells.columns)), len(cells.columns)

    def __len__(self) -> int:
        return len(self.indexes)

    def only(self, indexes: Sequence[int]) -> "Block":
        """Those of its rows that are kept."""
        return self if len(indexes) == len(self) else Block(self._cells, indexes)

    def first(self, count: int) -> list[Row]:
        return [self._cells[index] for index in self.indexes[:count]]

    @cached_property
    def rows(self) -> list[Row]:
        cells = self._cells if isinstance(self._cells, list) else list(self._cells)
        if isinstance(self.indexes, range):
            return cells[self.indexes.start : self.indexes.stop]
        return list(map(cells.__getitem__, self.indexes))

    @cached_property
    def width(self) -> int:
        return max(set(map(len, self.rows)))

    def column(self, position: int) -> Column:
        if position not in self._columns:
            self._columns[position] = column_at(self.rows, position)
        return self._columns[position]
