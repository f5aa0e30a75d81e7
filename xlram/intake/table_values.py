"""A table as it was read: its values, where each stood, and what reading it found."""

from collections.abc import Sequence
from dataclasses import field
from typing import Any

from xlram.frozen import mutable
from xlram.intake.headers import Header
from xlram.intake.values import as_found, cell_at
from xlram.study.entries import Assumption, Rows
from xlram.study.findings import Finding
from xlram.study.problems import Place, Problem


@mutable
class ReadTable:
    rows: Rows
    columns: dict[str, list[Any]]
    problems: list[Problem] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    assumptions: list[Assumption] = field(default_factory=list)
    qualifiers: dict[str, str] = field(default_factory=dict)  # by column, as in "low (P10)"
    # Where in `rows.cells` each row that was read, and each column that was found, stands.
    row_indexes: Sequence[int] = field(default_factory=list)
    left_out: list[int] = field(default_factory=list)  # totals, and rows that are struck through
    positions: dict[str, int] = field(default_factory=dict)

    def place(self, row: int, column: str) -> Place | None:
        position = self.positions.get(column, min(self.positions.values(), default=0))
        return self.place_at(row, position) or self.rows.place

    def place_at(self, row: int, position: int) -> Place | None:
        return self.rows.place_of(self.row_indexes[row], position)

    def heading(self, header: Header, position: int) -> str:
        return str(cell_at(self.rows.cells[header.row], position) or "").strip()

    def raw(self, row: int, column: str) -> object:
        """What the cell held, in a form that JSON can hold."""
        if column not in self.positions:
            return None
        return as_found(cell_at(self.rows.cells[self.row_indexes[row]], self.positions[column]))
