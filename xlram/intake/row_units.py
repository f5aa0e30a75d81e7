"""Units that a table gives row by row, in a column beside its numbers."""

from typing import Any

from xlram.intake.by_column import Block, column_at
from xlram.intake.headers import Header
from xlram.intake.measures import Measure, measure_of
from xlram.intake.shorthand import without_dittos
from xlram.intake.side_columns import row_units
from xlram.intake.stated_units import kin_of
from xlram.intake.statements import Statement
from xlram.intake.values import is_bare
from xlram.study.fields import REMARKS, Field, Table
from xlram.study.problems import ValueProblem
from xlram.words import Text


class RowUnits:
    def __init__(self, table: Table, header: Header, rows: Block, currency: str) -> None:
        self.currency = currency
        self.columns = {
            found[0]: table.by_name[name]
            for name, found in header.positions.items()
            if table.by_name[name].numeric
        }
        self._first_rows = rows.first(10)
        self.unexplained: list[int] = []  # the columns that are not ours, and hold no units
        self.applied: set[int] = set()  # those that change a number
        self._cells: dict[int, list[Any]] = {}
        self._units: dict[int, dict[Any, Statement]] = {}
        ours = {
            at for name, each in header.positions.items() if name != REMARKS.name for at in each
        }
        for at in sorted(set(range(rows.width)) - ours):
            cells = without_dittos(rows.column(at))
            if units := row_units(header.strangers.get(at, ""), cells):
                self._cells[at], self._units[at] = cells, units
            elif at not in header.positions.get(REMARKS.name, ()):
                self.unexplained.append(at)

    def rescales(self, source: int) -> bool:
        units = self._units[source].values()
        return any(each.factor != 1 or each.kind not in ("money", "count") for each in units)

    def source_for(self, column: Field) -> int | None:
        """The position of the column that holds this one's units."""
        sources = [at for at in self._units if column in self._spoken_of(at)]
        telling = [at for at in sources if not self._only_own_currency(at, column)]
        if len(telling) > 1 or any(
            self.rescales(at) and len(self._spoken_of(at)) > 1 for at in telling
        ):
            unit = str(next(iter(self._units[telling[0]])))
            raise ValueProblem(
                Text('It is unclear which columns "{unit}" applies to.', unit=unit),
                Text("Put the unit in the heading of each column."),
            )
        sources = telling or sources
        if not sources:
            return None
        self.applied.update([sources[0]] * self.rescales(sources[0]))
        return sources[0]

    def measure(
        self, column: Field, source: int, row: int, heading: Measure | None
    ) -> Measure | None:
        cell, units = self._cells[source][row], self._units[source]
        said = units.get(cell) if isinstance(cell, str | float) else None
        if said is None:
            if self.rescales(source):
                raise ValueProblem(
                    Text(
                        'Other rows have a unit beside this column, such as "{unit}", but this '
                        "one has none that is understood.",
                        unit=str(next(iter(units))),
                    ),
                    Text("Give every row its unit, or put one unit in the heading."),
                )
            return heading
        measure = measure_of(said.words, column.unit, self.currency)
        if heading is None or measure == heading:
            return measure if measure.changes(column.unit) else None
        if not self.rescales(source):
            return heading
        raise ValueProblem(
            Text('The unit in this row, "{unit}", is not that of its column.', unit=str(cell)),
            Text("Keep the one that is right."),
        )

    def _only_own_currency(self, source: int, column: Field) -> bool:
        try:
            measures = [
                measure_of(u.words, column.unit, self.currency)
                for u in self._units[source].values()
            ]
        except ValueProblem:
            return False
        return not any(each.changes(column.unit) for each in measures)

    def _has_figures(self, at: int) -> bool:
        return any(map(is_bare, column_at(self._first_rows, at)))

    def _spoken_of(self, source: int) -> list[Field]:
        """The columns of the units' kind: of several, the one that stands next to them."""
        columns = list(self.columns.values())
        units = [
            each
            for each in self._units[source].values()
            if each.kind != "count" or each.factor != 1
        ]
        kin = list(dict.fromkeys(c for each in units for c in kin_of(each, columns)))
        # Away from our columns, "km" is the unit of the analyst's own column before it.
        theirs = source - 1 in self.unexplained and source + 1 not in self.columns
        if theirs and any(each.unit for each in units) and self._has_figures(source - 1):
            return []
        paired = sum(at - 1 in self.columns for at in self._units) > 1 or self.rescales(source)
        before = self.columns.get(source - 1)
        alone = source - 2 not in self.columns or self.columns[source - 2] not in kin
        return [before] if before and before in kin and paired and alone else kin
