"""Reading the risk sheet: which inputs vary, how, and which outputs are watched."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cached_property
from typing import TypeVar

import numpy as np

from xlram.analyses.risk.ranges import PEAKED, UNBOUNDED, Range
from xlram.analyses.risk.spec import MOST_OUTPUTS, Correlations, Inputs, Ranges, Watched
from xlram.frozen import frozen
from xlram.study.cells import find_input, find_output, typed_value, value_for
from xlram.study.columns import Floats, row_count
from xlram.study.fields import Table
from xlram.study.offers import FitUncertainty
from xlram.study.problems import Problem, ValueProblem
from xlram.study.results import Unavailable
from xlram.words import Join, Phrase, Ref, Text

ROUNDING = 1e-10
UNBOUNDED_COVERAGE = 0.8
_Key = TypeVar("_Key")


@frozen
class Named:
    """An input or an output."""

    ref: Ref
    address: str
    label: Phrase


class Plan:
    """What can be read so far. Before the other analyses have run, their outputs cannot."""

    def __init__(self, study: Inputs) -> None:
        self._study, self._results = study, study.context
        self.problems: list[Problem] = []
        self._varied: dict[Ref, int] = {}  # each input's row in the table of ranges
        self.ranges: list[Range] = []
        for row in self._rows(Inputs.inputs):
            self._read_range(row)
        self.correlations = np.eye(len(self._varied))
        if (
            len(self._varied) == len(self._rows(Inputs.inputs))
            and Inputs.inputs.name not in self._results.unavailable
        ):
            self._read_correlations()
        self._watched: dict[Ref, int] = {}
        for row in self._rows(Inputs.outputs):
            with self._cell(Watched.output[row]) as typed:
                _add_once(self._watched, find_output(self._results, typed), row)

    @cached_property
    def inputs(self) -> list[Named]:
        return [self._named(ref, Ranges.input[row]) for ref, row in self._varied.items()]

    @cached_property
    def outputs(self) -> list[Named]:
        """Those that are listed, or else the study's headline figures."""
        if self._watched:
            return [self._named(ref, Watched.output[row]) for ref, row in self._watched.items()]
        results = self._results
        headline = dict.fromkeys(
            ref for each in results.by_importance for ref in each.steps.headline(results)
        )
        return [self._named(ref) for ref in headline if results.field(ref).numeric][:MOST_OUTPUTS]

    @cached_property
    def fits(self) -> list[FitUncertainty]:
        """The fits whose figures another analysis uses, unless the study leaves them certain."""
        linked = set(self._results.study.links.values())
        offered = (
            [] if self._study.fit_uncertainty is False else self._results.offered(FitUncertainty)
        )
        return [fit for fit in offered if any(ref.name in linked for ref in fit.outputs)]

    @property
    def choice(self) -> Ref | None:
        """The study's recommended interval."""
        return next(
            (Ref(each.choice) for each in self._results.study.analyses if each.choice), None
        )

    def _named(self, ref: Ref, typed_in: Ref | None = None) -> Named:
        results = self._results
        declared = results.study.glossary.declared[ref.name]
        if isinstance(declared, Table) and not declared.key:
            typed = results.at(typed_in) if typed_in else results.address(ref)
            return Named(ref, typed, Join([results.field(ref).label, typed], ": "))
        return Named(ref, results.address(ref), results.label(ref))

    def _rows(self, table: Ref) -> range:
        with suppress(Unavailable):
            return range(row_count(self._results[table.name] or {"": ()}))
        return range(0)

    @contextmanager
    def _cell(self, cell: Ref) -> Iterator[str]:
        """Yield what a cell holds; a `ValueProblem` raised meanwhile becomes that cell's."""
        try:
            yield self._results.at(cell)
        except ValueProblem as bad:
            self._refuse(cell, bad.cause, bad.remedy)
        except Unavailable:
            pass  # refused on its own sheet, or read again once it is known

    def _refuse(self, cell: Ref, cause: Phrase, remedy: Phrase) -> None:
        self.problems.append(Problem(cell.name, cause, remedy, row=cell.row, column=cell.column))

    def _read_range(self, row: int) -> None:
        numbers = []
        with self._cell(Ranges.input[row]) as typed:
            ref = find_input(self._results, typed)
            _add_once(self._varied, ref, row)
            in_study = typed_value(self._results, ref) or 0.0
            for column in (Ranges.low, Ranges.likely, Ranges.high):
                with self._cell(column[row]) as number:
                    numbers.append(value_for(self._results, ref, number) if number else in_study)
        if len(numbers) < 3:
            return
        low, peak, high = numbers
        field, distribution = self._results.field(ref), self._results.at(Ranges.distribution[row])
        usual = UNBOUNDED_COVERAGE if distribution in UNBOUNDED else 1
        coverage = self._results.at(Ranges.coverage[row]) or usual
        slack = ROUNDING * abs(peak)  # a cell's formula may leave dust in the last place
        if low > high:
            self._refuse(
                Ranges.low[row], Text("The low value is above the high one."), Text("Swap the two.")
            )
        elif distribution in PEAKED and not low - slack <= peak <= high + slack:
            cause = Text(
                "The range would peak at {value}, which lies outside {low} to {high}.",
                value=field.quote(peak),
                low=field.quote(low),
                high=field.quote(high),
            )
            blamed = Ranges.low if peak < low else Ranges.high
            remedy = Text(
                "Widen the range, or type a value within it under likely. Without one, the range "
                "peaks at the study's value."
            )
            self._refuse(
                (Ranges.likely if self._results.at(Ranges.likely[row]) else blamed)[row],
                cause,
                remedy,
            )
        if distribution in UNBOUNDED and coverage == 1:
            cause = Text(
                "A normal or lognormal distribution has no extremes, so low and high cannot hold "
                "all of it."
            )
            self._refuse(
                Ranges.coverage[row],
                cause,
                Text("Enter 80% if they are P10 and P90, or choose another distribution."),
            )
        if distribution == "lognormal" and low <= 0:
            cause = Text("A lognormal distribution holds only values above 0.")
            self._refuse(
                Ranges.low[row], cause, Text("Raise the low value, or choose another distribution.")
            )
        peak = min(max(peak, low), high)
        self.ranges.append(
            Range(low, peak, high, distribution, field.kind == "whole", coverage, field.admits)
        )

    def _read_correlations(self) -> None:
        pairs: dict[tuple[int, ...], int] = {}
        for row in self._rows(Inputs.correlations):
            ends = []
            for column in (Correlations.input, Correlations.other):
                with self._cell(column[row]) as typed:
                    ends.append(self._position(typed))
            if len(ends) == 2:
                with self._cell(Correlations.other[row]):
                    if ends[0] == ends[1]:
                        cause = Text("An input cannot be correlated with itself.")
                        raise ValueProblem(cause, Text("Name another input, or remove this row."))
                    _add_once(pairs, tuple(sorted(ends)), row)
                    self.correlations[ends, ends[::-1]] = self._results.at(
                        Correlations.correlation[row]
                    )
        if pairs and len(pairs) == len(self._rows(Inputs.correlations)):
            self.problems += _impossible(self.correlations, pairs)

    def _position(self, typed: str) -> int:
        ref = find_input(self._results, typed)
        if ref not in self._varied:
            remedy = Text("Give it a row in risk_inputs, or remove this row.")
            raise ValueProblem(Text("This input has no range."), remedy)
        return self._varied[ref]


def _add_once(rows: dict[_Key, int], key: _Key, row: int) -> None:
    if key in rows:
        cause = Text("An earlier row names the same.")
        raise ValueProblem(cause, Text("Remove one of the two rows."))
    rows[key] = row


def _impossible(matrix: Floats, pairs: dict[tuple[int, ...], int]) -> Iterator[Problem]:
    """Correlations that give some sum of the inputs a negative variance, by the worst row."""
    sizes, axes = np.linalg.eigh(matrix)
    if sizes[0] < -ROUNDING:
        blame = np.outer(axes[:, 0], axes[:, 0]) * matrix
        yield Problem(
            Inputs.correlations.name,
            Text("No inputs can have this correlation together with the others in the table."),
            Text("Weaken it, or add the pairs that follow from it: a pair not listed counts as 0."),
            row=pairs[min(pairs, key=lambda pair: blame[pair])],
            column=Correlations.correlation.column,
        )
