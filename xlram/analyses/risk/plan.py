"""Reading the risk sheet: which inputs vary, how, and which outputs are watched."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

from xlram.analyses.risk.cells import find_input, find_output, typed_value
from xlram.analyses.risk.sampling import Range
from xlram.analyses.risk.spec import CORRELATIONS, MOST_OUTPUTS, RANGES, WATCHED
from xlram.intake import ValueProblem, parse_value
from xlram.study.checking import out_of_range
from xlram.study.columns import Floats
from xlram.study.fields import Field, Table
from xlram.study.problems import Problem
from xlram.study.results import Results, Unavailable
from xlram.words import Join, Phrase, Ref, Text

ROUNDING = 1e-10
_Key = TypeVar("_Key")
_NUMBER_INSTEAD = Text("Enter a number in place of the link, or link another output.")


@dataclass(frozen=True)
class Named:
    """An input or an output."""

    ref: Ref
    address: str
    label: Phrase


class Plan:
    """What can be read so far. Before the other analyses have run, their outputs cannot."""

    def __init__(self, values: Results) -> None:
        self.values = values
        self.problems: list[Problem] = []
        self.rows: dict[Ref, int] = {}  # each varied input's row in the table of ranges
        self.ranges: list[Range] = []
        for row in self._rows(RANGES):
            self._read_range(row)
        self.correlations = np.eye(len(self.rows))
        if len(self.rows) == len(self._rows(RANGES)) > 0:
            self._read_correlations()
        self.listed: dict[Ref, int] = {}
        for row in self._rows(WATCHED):
            with self._cell(WATCHED, row, "output") as typed:
                _add_once(self.listed, find_output(values, typed), row)

    @property
    def inputs(self) -> list[Named]:
        typed = self.values[RANGES.name]["input"]
        return [self._named(ref, typed[row]) for ref, row in self.rows.items()]

    @property
    def outputs(self) -> list[Named]:
        values = self.values
        if self.listed:
            typed = values[WATCHED.name]["output"]
            return [self._named(ref, typed[row]) for ref, row in self.listed.items()]
        by_importance = values.study.by_importance
        headline = dict.fromkeys(ref for each in by_importance for ref in each.headline(values))
        numeric = [ref for ref in headline if values.field(ref).numeric]
        return [self._named(ref, values.address(ref)) for ref in numeric[:MOST_OUTPUTS]]

    def _named(self, ref: Ref, typed: str) -> Named:
        values = self.values
        declared = values.study.glossary.declared[ref.name]
        if isinstance(declared, Table) and not declared.key:
            return Named(ref, typed, Join([values.field(ref).label, typed], ": "))
        return Named(ref, values.address(ref), values.label(ref))

    def _rows(self, table: Table) -> range:
        if table.name in self.values.unavailable or self.values[table.name] is None:
            return range(0)
        return range(len(self.values[table.name][table.columns[0].name]))

    @contextmanager
    def _cell(self, table: Table, row: int, column: str) -> Iterator[str]:
        """Yield what a cell holds; a `BadValue` raised meanwhile becomes that cell's fault."""
        try:
            yield self.values[table.name][column][row]
        except ValueProblem as bad:
            self.problems.append(Problem(table.name, bad.cause, bad.remedy, row=row, column=column))
        except Unavailable:
            pass  # refused on its own sheet, or read again once it is known

    def _read_range(self, row: int) -> None:
        values, limits = self.values, []
        with self._cell(RANGES, row, "input") as typed:
            ref = find_input(values, typed)
            _add_once(self.rows, ref, row)
            field, study = values.field(ref), typed_value(values, ref) or 0
            for column in ("low", "high"):
                with self._cell(RANGES, row, column) as limit:
                    limits.append(_limit(values, ref, limit))
        if len(limits) == 2:
            low, high = limits
            with self._cell(RANGES, row, "high" if low <= study else "low"):
                _check_order(field, low, study, high)
                shape = values[RANGES.name]["distribution"][row]
                mode = min(max(study, low), high)
                self.ranges.append(Range(low, mode, high, shape, field.kind == "whole"))

    def _read_correlations(self) -> None:
        pairs: dict[tuple[int, ...], int] = {}
        for row in self._rows(CORRELATIONS):
            ends = []
            for column in ("input", "other"):
                with self._cell(CORRELATIONS, row, column) as typed:
                    ends.append(self._position(typed))
            if len(ends) == 2:
                with self._cell(CORRELATIONS, row, "other"):
                    if ends[0] == ends[1]:
                        cause = Text("An input cannot be correlated with itself.")
                        raise ValueProblem(cause, Text("Name another input, or remove this row."))
                    _add_once(pairs, tuple(sorted(ends)), row)
                    given = self.values[CORRELATIONS.name]["correlation"][row]
                    self.correlations[ends, ends[::-1]] = given
        if len(pairs) == len(self._rows(CORRELATIONS)):
            self.problems += _impossible(self.correlations, pairs)

    def _position(self, typed: str) -> int:
        ref = find_input(self.values, typed)
        if ref not in self.rows:
            remedy = Text("Give it a row in risk_inputs, or remove this row.")
            raise ValueProblem(Text("This input has no range."), remedy)
        return self.rows[ref]


def _add_once(rows: dict[_Key, int], key: _Key, row: int) -> None:
    if key in rows:
        cause = Text("An earlier row names the same.")
        raise ValueProblem(cause, Text("Remove one of the two rows."))
    rows[key] = row


def _limit(values: Results, ref: Ref, typed: str) -> float:
    """One end of a range, read and judged as if it were typed into the input itself."""
    field = values.field(ref)
    number: Any = typed
    if output := values.study.glossary.link_in(typed):
        source = values.field(find_output(values, output))
        if len({source.unit.symbol, field.unit.symbol} - {""}) > 1:
            cause = Text("The linked output is not a number in this input's unit.")
            raise ValueProblem(cause, _NUMBER_INSTEAD)
        if output not in values:
            raise Unavailable(output)
        if (number := values[output]) is None:
            raise ValueProblem(
                Text("The linked output has no value in this study."), _NUMBER_INSTEAD
            )
    number = parse_value(field, number, values.study.currency)
    if problem := out_of_range(field, ref, number):
        raise ValueProblem(problem.cause, problem.remedy)
    return float(number)


def _check_order(field: Field, low: float, study: float, high: float) -> None:
    if low > high:
        raise ValueProblem(Text("The lowest value is above the highest."), Text("Swap the two."))
    slack = ROUNDING * abs(study)  # a cell's formula may leave dust in the last place
    if not low - slack <= study <= high + slack:
        cause = Text(
            "The study's value, {value}, lies outside the range {low} to {high}.",
            value=field.quote(study),
            low=field.quote(low),
            high=field.quote(high),
        )
        raise ValueProblem(cause, Text("Widen the range, or change the study's value."))


def _impossible(matrix: Floats, pairs: dict[tuple[int, ...], int]) -> Iterator[Problem]:
    """Correlations that give some sum of the inputs a negative variance, by the worst row."""
    sizes, axes = np.linalg.eigh(matrix)
    if sizes[0] < -ROUNDING:
        blame = np.outer(axes[:, 0], axes[:, 0]) * matrix
        yield Problem(
            CORRELATIONS.name,
            Text("No inputs can have this correlation together with the others in the table."),
            Text("Weaken it, or add the pairs that follow from it: a pair not listed counts as 0."),
            row=pairs[min(pairs, key=lambda pair: blame[pair])],
            column="correlation",
        )
