"""Sorting a table's rows into data, notes, totals, struck rows and repeated headers."""

import re
from collections.abc import Sequence
from dataclasses import field
from typing import Any

from xlram.frozen import mutable
from xlram.intake.by_column import Block
from xlram.intake.headers import Header, find_header, is_header_again
from xlram.intake.spelling import folded
from xlram.intake.statements import parse
from xlram.intake.totals import Verdict, find_totals
from xlram.intake.values import cell_at, is_blank, value_or_none
from xlram.patterns import pattern
from xlram.study.entries import Nearby, Rows
from xlram.study.fields import REMARKS, Table
from xlram.study.problems import ValueProblem
from xlram.words import Text

_FIGURE = pattern(r"-?\d[\d,.]*")
_NOTE_MARK = pattern(r"[※*†#]|(?:notes?|sources?|n\.?b\.?|주|자료|출처|비고|참고) ?\d? ?[:)]")


@mutable
class SortedRows:
    """Each row is given by its index among the table's cells."""

    data: Block
    totals: list[int] = field(default_factory=list)
    struck: list[int] = field(default_factory=list)
    notes: list[int] = field(default_factory=list)
    titles: list[int] = field(default_factory=list)  # the notes that nothing marks as such
    footnotes: list[Nearby] = field(default_factory=list)
    doubts: dict[int, ValueProblem] = field(default_factory=dict)


def is_marked_note(text: str) -> bool:
    return bool(_NOTE_MARK.match(folded(text))) and not re.match(r"#\S", text.strip())


def sort_rows(table: Table, rows: Rows, header: Header, currency: str) -> SortedRows:
    return _Sorter(table, rows, header, currency).sort()


class _Sorter:
    def __init__(self, table: Table, rows: Rows, header: Header, currency: str) -> None:
        self.table = table
        self.rows = rows
        self.header = header
        self.currency = currency
        self.positions = {name: found[0] for name, found in header.positions.items()}
        self.ours = {
            at: table.by_name[name] for name, at in self.positions.items() if name != REMARKS.name
        }
        self.every = Block(rows.cells, range(header.first_data_row, len(rows.cells)))
        self.sorted = SortedRows(self.every)

    def sort(self) -> SortedRows:
        kept = self._filled()
        struck = self._struck(kept)
        totals = self._totals([index for index in kept if index not in struck] if struck else kept)
        if struck:  # a subtotal may have been taken before a row was struck out
            totals |= {i: v for i, v in self._totals(kept).items() if v == "total"}
        for index, verdict in sorted(totals.items()):
            if verdict == "total":
                self.sorted.totals.append(index)
            else:
                self.sorted.doubts[index] = ValueProblem(
                    Text("Its name and its figures leave it unclear whether this row is a total."),
                    Text("Delete the row if it is a total. If it is data, rename or move it."),
                )
        self.sorted.struck = sorted(struck)
        self.sorted.data = self.every.only(
            [i for i in kept if i not in totals and i not in struck] if totals or struck else kept
        )
        self._take_notes()
        return self.sorted

    def _filled(self) -> Sequence[int]:
        # While a column is in doubt, every row is kept, so that the doubt is reported.
        whole = all(c.name in self.positions for c in self.table.columns if c.required)
        figure = min(
            self.ours, key=lambda at: not (self.ours[at].numeric and self.ours[at].required)
        )
        numeric = self.ours[figure].numeric
        if self.every.column(figure).all_numbers:
            return self.every.indexes
        kept = []
        for index, row in zip(self.every.indexes, self.every.rows, strict=True):
            cell = row[figure] if figure < len(row) else None
            if (
                (type(cell) is float and cell == cell)
                or type(cell) is int
                or (numeric and type(cell) is str and _FIGURE.fullmatch(cell))
            ):
                kept.append(index)
            elif all(
                is_blank(cell_at(row, at)) for at in (self.ours if whole else range(len(row)))
            ):
                self.sorted.notes += [index] * (not all(map(is_blank, row)))
            elif is_header_again(self.table, row):
                self._compare_header(index)
            elif self._is_note(row):
                self.sorted.notes.append(index)
            elif self._is_title(row):
                self.sorted.notes.append(index)
                self.sorted.titles.append(index)
            else:
                kept.append(index)
        return kept

    def _is_note(self, row: Sequence[Any]) -> bool:
        filled = [cell for cell in row if not is_blank(cell)]
        if not all(isinstance(cell, str) for cell in filled):
            return False
        text = filled[0]
        if len(filled) == 1 and re.fullmatch(r"[-=_`~*]{3,}", text.strip()):  # a ruled line
            return True
        if len(self.ours) < 2:  # in a list of names, any word may be one
            return is_marked_note(text) and text.strip()[0] not in "*#"
        if not is_marked_note(text):
            parsed = parse(text)
            at = next(at for at, cell in enumerate(row) if not is_blank(cell))
            for_names = at in self.ours and self.ours[at].kind == "text"
            sentence = len(text.split()) > 3 and not for_names and not text.strip()[0].isdigit()
            return len(filled) == 1 and (parsed.plain or sentence)
        return len(filled) == 1 or (
            not any(
                column.numeric
                and value_or_none(column, cell_at(row, at), self.currency) is not None
                for at, column in self.ours.items()
            )
            and any(column.numeric and column.required for column in self.ours.values())
        )

    def _is_title(self, row: Sequence[Any]) -> bool:
        """Words alone where a date belongs, as "□ 2021년" or "End of report"."""
        filled = [(at, cell) for at, cell in enumerate(row) if not is_blank(cell)]
        at, text = filled[0]
        if len(filled) > 1 or not isinstance(text, str) or at != min(self.ours):
            return False
        column = self.ours[at]
        if len(self.ours) < 2 or (column.kind != "date" and column.unit.symbol != "calendar year"):
            return False
        mistyped = text.strip()[0].isdigit() and len(text.split()) < 3
        return not mistyped and value_or_none(column, text, self.currency) is None

    def _compare_header(self, index: int) -> None:
        again = find_header(self.table, [self.rows.cells[index]])
        assert again
        moved = any(self.header.positions.get(name) != at for name, at in again.positions.items())
        before = {name: heading.text for name, heading in self.header.units.items()}
        # "Plan" and "Actual" under one merged heading leave open which is meant.
        split = any(column.numeric and at in again.strangers for at, column in self.ours.items())
        if moved or split or any(h.text != before.get(name) for name, h in again.units.items()):
            self.sorted.doubts[index] = ValueProblem(
                Text("This second header has other units or columns than the first."),
                Text("Bring all the rows under one header, in one unit."),
            )

    def _take_notes(self) -> None:
        """A note under the rows may give their unit. Among them, it may hold for only some."""
        data = self.sorted.data.indexes
        for index in self.sorted.notes:
            among = bool(data) and data[0] < index < data[-1]
            for at, cell in enumerate(self.rows.cells[index]):
                if isinstance(cell, str) and not is_blank(cell):
                    place = self.rows.place_of(index, at)
                    finding = at == self.positions.get(REMARKS.name)
                    side: Any = "distant" if among else "below"
                    text = Nearby(cell.strip(), place, side, among_ours=finding)
                    self.sorted.footnotes.append(text)

    def _struck(self, kept: Sequence[int]) -> set[int]:
        marked = {index for index, at in self.rows.struck if at in self.ours}
        struck = marked.intersection(kept) if marked else set()
        for index in struck:
            row = self.rows.cells[index]
            filled = (at for at in self.ours if not is_blank(cell_at(row, at)))
            if not all((index, at) in self.rows.struck for at in filled):
                self.sorted.doubts[index] = ValueProblem(
                    Text("Only a part of this row is struck through."),
                    Text("Delete the row if it is cancelled; otherwise take the line out."),
                )
        return struck

    def _totals(self, indexes: Sequence[int]) -> dict[int, Verdict]:
        by_formula = {index for index, at in self.rows.totaling if at in self.ours}
        totaling = (
            [at for at, index in enumerate(indexes) if index in by_formula] if by_formula else []
        )
        rows = self.every.only(indexes)
        if not totaling and self._all_have_a_state(rows):
            return {}
        found = find_totals(self.table, self.positions, rows.rows, totaling, self.currency)
        return {indexes[at]: verdict for at, verdict in found.items()}

    def _all_have_a_state(self, rows: Block) -> bool:
        """A total has no state, so long records that lack nothing need not be searched for one."""
        needed = {at: column for at, column in self.ours.items() if column.required}
        if not any(column.kind == "choice" for column in needed.values()):
            return False
        for at, column in needed.items():
            cells = rows.column(at)
            if column.kind != "choice":
                if not cells.all_numbers:
                    return False
            elif cells.kinds != {str} or None in (
                value_or_none(column, cell, "") for cell in cells.words
            ):
                return False
        return True
