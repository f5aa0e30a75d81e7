"""A table with no rows, for an optional input that is not given or an output that has no answer."""

from typing import TypeVar

from xlram.study.columns import as_array
from xlram.study.fields import Table
from xlram.study.records import FieldRef, Rows

Some = TypeVar("Some", bound=Rows)


def no_rows(rows: type[Some], table: FieldRef) -> Some:
    assert isinstance(table.declared, Table)
    return rows.of({field.name: as_array(field, []) for field in table.declared.columns})
