"""A model's own results against xlram's."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from xlram.excel.read import Area, Constant, Uncomputed
from xlram.intake import ValueProblem, parse_value
from xlram.intake.maps.column_cells import ColumnCells
from xlram.intake.maps.scaling import scaled_twice
from xlram.intake.values import as_found, cell_at
from xlram.own_model.bound_model import BoundModel
from xlram.own_model.judging import Judge
from xlram.own_model.outputs import BoundCell, BoundTable
from xlram.own_model.rows import Lineup, by_key, by_position, filled_lines, read_cells, uncomputed
from xlram.study.fields import Field
from xlram.study.problems import Place, Problem, Refusal
from xlram.study.units import FRACTION
from xlram.words import Phrase, Ref, Text
from xlram.words.wording import is_number

TOLERANCE = Field("xlram_tolerance", Text("Tolerance, relative to xlram's value"), FRACTION)


@dataclass(frozen=True, slots=True)
class Pair:
    """One cell of the model, and our value for it."""

    field: Field
    place: Place | None
    theirs: Any
    ours: Any
    ref: Ref | None = None  # None for a row that we do not have
    line: int | None = None  # along the model's range, from 0
    reason: Phrase = ""  # why the two cannot be subtracted

    @property
    def difference(self) -> float | None:
        if self.field.numeric and is_number(self.theirs) and is_number(self.ours):
            return _finite(self.theirs - self.ours)
        return None

    @property
    def relative(self) -> float | None:
        difference = self.difference
        return (
            _finite(difference / abs(self.ours)) if difference is not None and self.ours else None
        )


@dataclass
class Compared:
    """One bound output: a value, a column or a table."""

    name: str
    place: Place | None
    departures: list[Pair] = field(default_factory=list)  # in the order of the model's rows
    furthest: Pair | None = None  # among the cells that agree
    rows: int | None = None  # how many were compared
    our_rows: int | None = None

    @property
    def shown(self) -> Pair | None:
        return next(iter(self.departures), self.furthest)

    @property
    def rows_differing(self) -> int:
        return len({(pair.line, pair.ref and pair.ref.row) for pair in self.departures})


@dataclass
class Comparison:
    bound_model: BoundModel
    tolerance: float
    outputs: list[Compared]

    @property
    def differing(self) -> list[Compared]:
        return [each for each in self.outputs if each.departures]


def parse_tolerance(typed: str) -> float:
    try:
        share = parse_value(TOLERANCE, typed, "KRW")
    except ValueProblem:
        share = None
    if not isinstance(share, float) or not 0 <= share < 1:
        cause = Text("It must be at least 0 and below 100%.")
        remedy = Text("Give a share of xlram's value, such as 0.001 or 0.1%.")
        raise Refusal(Problem("--tolerance", cause, remedy, found=typed))
    return share


def compare_model(bound_model: BoundModel, tolerance: float) -> Comparison:
    comparer = _Comparer(
        bound_model, Judge(bound_model.model.book, bound_model.results.study.currency, tolerance)
    )
    outputs: list[Compared] = []
    problems: list[Problem] = []
    for bound in bound_model.bound:
        try:
            outputs += (
                [comparer.cell(bound)] if isinstance(bound, BoundCell) else comparer.table(bound)
            )
        except Refusal as refusal:
            problems += refusal.problems
    if problems:
        raise Refusal(*problems)
    if bound_model.model.book.calculates_manually:
        text = Text("The workbook calculates manually, so its results may be out of date.")
        bound_model.finding("manual_calculation", text)
    if bound_model.model.settings:
        text = Text("xlram's values use --set, and the model's cells do not.")
        bound_model.finding("settings_used", text, "info")
    comparison = Comparison(bound_model, tolerance, outputs)
    if comparison.differing:  # the model may follow the other method
        results = bound_model.results
        found = (finding for _, finding in results.findings if finding.code == "methods_differ")
        bound_model.findings += filter(results.applies, found)
    return comparison


def _finite(number: float) -> float | None:
    return float(number) if math.isfinite(number) else None


class _Comparer:
    def __init__(self, bound_model: BoundModel, judge: Judge) -> None:
        self.bound_model = bound_model
        self.book = bound_model.model.book
        self.values = bound_model.results
        self.judge = judge

    def cell(self, bound: BoundCell) -> Compared:
        binding, target, ref = bound.binding, bound.target, bound.ref
        if isinstance(target, Constant):
            cell, place = target.rows[0][0], binding.line
        else:
            cell = self.book.read(target).value(target.top, target.left)
            place = Place(target.sheet, target.address)
        if isinstance(cell, Uncomputed):
            raise uncomputed(binding.name, cell, place)
        self.bound_model.findings += scaled_twice(binding.name, place, [cell], binding.scale)
        declared, ours = self.values.field(ref), self.values.at(ref)
        theirs, reason = self.judge.value(declared, cell, binding.scale)
        largest = (abs(ours) or 1) if is_number(ours) else 0
        agrees = self.judge.agree(declared, theirs, ours, largest)
        pair = Pair(declared, place, theirs, ours, ref, reason="" if agrees else reason)
        name = self.values.address(ref)
        return Compared(name, place, [] if agrees else [pair], pair if agrees else None)

    def table(self, bound: BoundTable) -> list[Compared]:
        cells = {strip: read_cells(bound, strip, self.book) for strip in bound.columns_cells}
        if bound.whole or bound.keys:
            return list(self._together(bound, cells))
        return [each for strip in cells for each in self._together(bound, {strip: cells[strip]})]

    def _together(
        self, bound: BoundTable, cells: dict[ColumnCells, list[object]]
    ) -> Iterator[Compared]:
        """Columns whose rows line up."""
        lead = next(iter(cells))
        lines = filled_lines(*cells.values())
        if bound.keys:
            lineup = by_key(bound, self.book, lines, self.judge.currency)
        else:
            # A step table may stop anywhere. In any other, a bound cell left blank is a gap.
            used = lines[-1] + 1 if lines else 0
            expected = 0 if bound.open_ended and used else min(len(lead), len(bound.rows))
            lineup = by_position(bound, max(used, expected))
        columns = {strip: self._column(bound, strip, cells[strip], lineup) for strip in cells}
        name = bound.name if bound.whole or bound.keys else columns[lead].name
        columns[lead].departures += self._unmatched(bound, name, lead, cells[lead], lineup, lines)
        if bound.whole:
            pairs = [pair for column in columns.values() for pair in column.departures]
            agreeing = [column.furthest for column in columns.values() if column.furthest]
            furthest = max(reversed(agreeing), key=_gap, default=None)
            whole = replace(columns[lead], departures=pairs, furthest=furthest)
            columns = {lead: replace(whole, name=name, place=bound.whole.place)}
        for column in columns.values():
            column.departures.sort(key=lambda pair: math.inf if pair.line is None else pair.line)
            yield column

    def _column(
        self, bound: BoundTable, strip: ColumnCells, cells: list[object], lineup: Lineup
    ) -> Compared:
        declared, ours, place = strip.field, bound.ours[strip.field.name], _place(strip.area)
        name = f"{bound.name}.{declared.name}"
        column = Compared(name, place, rows=len(lineup.matched), our_rows=len(bound.rows))
        if strip in bound.keys:
            return column
        self.bound_model.findings += scaled_twice(name, place, cells, strip.scale)
        largest = max((abs(v) for v in ours if v), default=1) if declared.numeric else 0

        def pair(line: int, theirs: Any, reason: Phrase = "") -> Pair:
            row = lineup.matched[line]
            ref = Ref(bound.table.name, bound.rows[row], declared.name)
            return Pair(declared, strip.place(line), theirs, ours[row], ref, line, reason)

        widest = -1.0
        for line, row in lineup.matched.items():
            theirs, reason = self.judge.value(declared, cell_at(cells, line), strip.scale)
            if not self.judge.agree(declared, theirs, ours[row], largest):
                column.departures.append(pair(line, theirs, reason))
            elif declared.numeric and ours[row] and (gap := abs(theirs / ours[row] - 1)) > widest:
                widest, column.furthest = gap, pair(line, theirs)
        return column

    def _unmatched(
        self,
        bound: BoundTable,
        name: str,
        lead: ColumnCells,
        cells: list[object],
        lineup: Lineup,
        lines: list[int],
    ) -> Iterator[Pair]:
        declared = lead.field
        # With no row in common, nothing has been shown to agree.
        strangers = lineup.strangers + ([] if lineup.matched else lineup.beyond)
        for line in sorted(set(strangers).intersection(lines)):
            theirs, reason = as_found(cell_at(cells, line)), Text("xlram has no such row.")
            yield Pair(declared, lead.place(line), theirs, None, None, line, reason)
        claims_all = (bound.whole and not bound.open_ended) or not (lineup.matched or strangers)
        for row in lineup.missing if claims_all else ():
            ref = Ref(bound.table.name, bound.rows[row], declared.name)
            ours, reason = bound.ours[declared.name][row], Text("The model has no such row.")
            yield Pair(declared, _place(lead.area), None, ours, ref, None, reason)
        if lineup.missing and not claims_all and not bound.open_ended:
            text = Text(
                "{name}: the model has {count:.0f} of xlram's {rows:.0f} rows. The others were "
                "not compared.",
                name=name,
                count=len(lineup.matched),
                rows=len(bound.rows),
            )
            self.bound_model.finding("rows_not_compared", text, "info")
        if lineup.beyond and lineup.matched:
            text = Text(
                "{name}: from {place} on, the model runs past xlram's last row, and was not "
                "compared.",
                name=name,
                place=str(lead.place(lineup.beyond[0])),
            )
            self.bound_model.finding("rows_not_compared", text, "info")


def _place(area: Area) -> Place:
    return Place(area.sheet, area.address)


def _gap(pair: Pair) -> float:
    return abs(pair.relative or 0)
