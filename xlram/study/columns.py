"""Tables as analyses see them: a NumPy array for each column. Frames are made only on request."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from xlram.study.fields import Field

if TYPE_CHECKING:
    import pandas as pd

Floats: TypeAlias = NDArray[np.float64]
Columns: TypeAlias = Mapping[str, Any]  # numbers: floats, NaN for a blank; others: objects, None


def as_array(field: Field, cells: Sequence[Any]) -> NDArray[Any]:
    if field.numeric:
        if cells and cells[0] is None and cells.count(None) == len(cells):
            return np.full(len(cells), np.nan)
        return np.array(cells, dtype=float)
    array = np.empty(len(cells), dtype=object)
    array[:] = cells
    return array


def row_count(columns: Columns) -> int:
    return len(next(iter(columns.values())))


def plain(field: Field, value: Any) -> Any:
    """A value as Python's own type, with None for "there is none"."""
    if isinstance(value, (np.generic, np.ndarray)):
        value = value.item()
    if isinstance(value, float):
        if math.isnan(value):
            return None
        if field.kind == "whole" and value.is_integer():
            return int(value)
    return value


def plain_cells(field: Field, cells: Any) -> list[Any]:
    if isinstance(cells, np.ndarray):
        if field.kind == "number" and cells.dtype.kind == "f" and not np.isnan(cells).any():
            return list(cells.tolist())
        cells = cells.tolist()
    return [plain(field, cell) for cell in cells]


def as_frame(fields: Sequence[Field], columns: Columns) -> pd.DataFrame:
    import pandas as pd

    def series(field: Field) -> Any:
        cells = columns[field.name]
        if field.kind == "number" and isinstance(cells, np.ndarray) and cells.dtype.kind == "f":
            return cells
        cells = plain_cells(field, cells)
        nulls_only = field.numeric and all(cell is None for cell in cells)
        return np.full(len(cells), np.nan) if nulls_only else cells

    return pd.DataFrame({field.name: series(field) for field in fields})
