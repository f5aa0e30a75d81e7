"""Inputs given in Python."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from xlram.intake.by_column import Column, HeldByColumn
from xlram.intake.names import unknown_name
from xlram.intake.spelling import folded, trimmed
from xlram.intake.values import is_blank
from xlram.study.entries import Entries, Entry, Rows
from xlram.study.fields import Table
from xlram.study.glossary import Glossary
from xlram.study.problems import Problem
from xlram.words import Text


def from_mapping(mapping: Mapping[Any, Any], glossary: Glossary) -> Entries:
    entries = Entries()
    for key, value in mapping.items():
        name = folded(str(key))
        declared = glossary.inputs.get(name)
        if declared is None:
            entries.problems.append(unknown_name(trimmed(str(key)), glossary))
        elif name in entries.by_name:
            cause = Text("This input is given twice.")
            entries.problems.append(Problem(name, cause, Text("Rename or remove one of them.")))
        elif not isinstance(declared, Table):
            entries.by_name[name] = Entry(value)
        elif (cells := _cells(value)) is not None:
            entries.by_name[name] = Rows(cells)
        else:
            remedy = Text(
                "Give a DataFrame, a list of dicts, a dict of equally long columns, "
                "or a list of rows under a header row."
            )
            entries.problems.append(Problem(name, Text("This input is a table."), remedy))
    return entries


def _cells(table: Any) -> Sequence[Sequence[Any]] | None:
    """A header row and the rows under it, or None if this is no table."""
    if hasattr(table, "reset_index") and hasattr(table, "columns"):
        if any(name is not None and name not in table.columns for name in table.index.names):
            table = table.reset_index(allow_duplicates=True)
        columns = [_listed(column) for _, column in table.items()]
        return HeldByColumn(list(table.columns), columns)
    if isinstance(table, Mapping):
        if not all(map(_is_series, table.values())):
            return None
        columns = [Column(column) for column in table.values()]
        if len({len(column) for column in columns}) > 1:
            return None
        return HeldByColumn(list(table), columns)
    if not _is_series(table):
        return [] if is_blank(table) else None
    rows = list(table)
    if rows and all(isinstance(row, Mapping) for row in rows):
        records = [{folded(str(key)): cell for key, cell in row.items()} for row in rows]
        if any(len(record) != len(row) for record, row in zip(records, rows, strict=True)):
            return None
        header = list(dict.fromkeys(key for record in records for key in record))
        return [header, *([record.get(key) for key in header] for record in records)]
    if set(map(type, rows)) <= {list, tuple}:
        return rows
    return [list(row) for row in rows] if all(map(_is_series, rows)) else None


def _listed(column: Any) -> Column:
    """`tolist` is quick, but would turn a single-precision 0.1 into 0.10000000149."""
    if str(column.dtype) == "float64":
        return Column.of_floats(column.to_numpy())
    narrow = str(column.dtype).lower() in ("float32", "float16")
    return Column(column.to_numpy() if narrow else column.to_numpy(dtype=object).tolist())


def _is_series(value: object) -> bool:
    ordered = not isinstance(value, str | bytes | Mapping | set | frozenset)
    return ordered and isinstance(value, Iterable) and getattr(value, "ndim", 1) > 0
