"""Every named value of the workbook being written, and where each table lies."""

from collections.abc import Mapping
from typing import Any

from xlram.document.document import Document, WritingError
from xlram.frozen import frozen
from xlram.study.columns import as_array, plain, plain_cells
from xlram.study.fields import Declaration, Field, Table
from xlram.study.usage import usage_words
from xlram.words import Expression, Ref, Wording
from xlram.words.evaluation import holds, number_of


@frozen
class Area:
    """Where a table's data rows lie; rows and columns count from 0."""

    sheet: str
    top: int
    rows: int
    columns: Mapping[str, int]


class Source:
    def __init__(self, document: Document) -> None:
        self._declared = dict(document.declared)
        self._values = document.values
        self.day_zero = document.day_zero
        self._added: dict[str, Any] = {}
        self.areas: dict[str, Area] = {}
        self.scalars: set[str] = set()  # the names that some page defines
        self.inputs: set[str] = set()
        self.wording = Wording(
            document.language,
            document.currency,
            self.shown,
            self.holds,
            usage_words(document.usage),
        )

    def add(self, declared: Declaration, value: Any) -> None:
        """Take in a value that only the workbook needs."""
        if declared.name in self._declared:
            raise WritingError(f"{declared.name} is declared twice")
        self._declared[declared.name] = declared
        self._added[declared.name] = value

    def table(self, name: str) -> Table:
        declared = self._declared[name]
        if not isinstance(declared, Table):
            raise WritingError(f"{name} is not a table")
        return declared

    def field(self, ref: Ref) -> Field:
        declared = self._declared[ref.name]
        return declared.by_name[ref.column or ""] if isinstance(declared, Table) else declared

    def column(self, table: str, column: str) -> list[Any]:
        return plain_cells(self.table(table).by_name[column], self._value(table)[column])

    def at(self, ref: Ref) -> Any:
        value = self._value(ref.name)
        value = plain(self.field(ref), value if ref.column is None else value[ref.column][ref.row])
        return self.at(value) if isinstance(value, Ref) else value

    def shown(self, ref: Expression) -> Any:
        if not isinstance(ref, Ref):
            return number_of(ref, self)
        value = self.at(ref)
        return self.field(ref).missing if value is None else value

    def has(self, name: str) -> bool:
        return self._value(name) is not None

    def lookup(self, ref: Ref) -> Any:
        if ref.is_column and self.has(ref.name):
            return as_array(self.field(ref), self.column(ref.name, ref.column or ""))
        return self.at(ref) if self.has(ref.name) else None

    def holds(self, condition: Expression) -> bool:
        return holds(condition, self)

    def declared(self, ref: Ref) -> Declaration | None:
        declared = self._declared[ref.name]
        if isinstance(declared, Table) and not self.has(ref.name):
            return None
        return self.field(ref) if ref.column else declared

    def may_be_blank(self, ref: Ref) -> bool:
        """A plain reference to a blank input would give 0."""
        return ref.name in self.inputs and self.field(ref).optional

    def _value(self, name: str) -> Any:
        return self._added[name] if name in self._added else self._values[name]
