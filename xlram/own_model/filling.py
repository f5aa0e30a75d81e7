"""xlram's results, written into the bound cells of a copy of a model."""

import math
from collections import defaultdict
from collections.abc import Iterator
from datetime import timedelta
from itertools import starmap

from xlram.excel.edit.editor import Editor
from xlram.excel.edit.markup import Cell, Value
from xlram.excel.read import FormattedNumber
from xlram.frozen import frozen
from xlram.intake import ValueProblem, parse_value
from xlram.intake.maps.bindings import over
from xlram.intake.maps.scaling import scaled_twice
from xlram.intake.values import is_blank
from xlram.own_model.bound_model import BoundModel
from xlram.own_model.outputs import holds_an_input
from xlram.own_model.writes import Write, planned_writes
from xlram.study.problems import Place, Problem, Refusal
from xlram.words import Join, Phrase, Text

_HOURS_IN = {"h": 1, "day": 24}


@frozen
class Filled:
    content: bytes
    lines: list[Phrase]  # what was written where


def fill_model(bound_model: BoundModel, overwrite_formulas: bool) -> Filled:
    writes, problems = planned_writes(bound_model)
    filler = _Filler(bound_model, Editor(bound_model.model.book, [write.cell for write in writes]))
    problems += filler.take(writes, overwrite_formulas)
    if problems:
        raise Refusal(*problems)
    edited = filler.editor.edited(filler.changes)
    if cleared := sorted(cell for cell, value in filler.changes.items() if value is None):
        text = Text(
            "Bound cells that get no result were cleared ({count:.0f}, from {place}).",
            count=len(cleared),
            place=str(_place(cleared[0])),
        )
        bound_model.finding("cells_cleared", text)
    _report_on_the_copy(bound_model, edited.stale)
    return Filled(edited.content, list(_describe(writes)))


def _place(cell: Cell) -> Place:
    return Place(cell.sheet, cell.address)


class _Filler:
    def __init__(self, bound_model: BoundModel, editor: Editor) -> None:
        self.bound_model = bound_model
        self.editor = editor
        self.changes: dict[Cell, Value] = {}
        self._taken: dict[Cell, Write] = {}
        self._warned: set[str] = set()
        self._formulas: dict[str, list[Cell]] = defaultdict(list)  # in the way, by output

    def take(self, writes: list[Write], overwrite_formulas: bool) -> Iterator[Problem]:
        for write in writes:
            try:
                problem = self._take(write, overwrite_formulas)
            except ValueProblem as bad:
                problem = Problem(write.name, bad.cause, bad.remedy, place=_place(write.cell))
            if problem:
                yield problem
        yield from starmap(self._holds_formulas, self._formulas.items())
        for obstacle in self.editor.obstacles(self.changes):
            name, place = self._taken[obstacle.cell].name, _place(obstacle.cell)
            yield Problem(name, obstacle.cause, Text("Bind other cells."), place=place)

    def _take(self, write: Write, overwrite_formulas: bool) -> Problem | None:
        cell, sheet = write.cell, self.bound_model.model.book.sheet(write.cell.sheet)
        first = self._taken.setdefault(cell, write)
        if first is not write and (first.name, first.value) != (write.name, write.value):
            if write.is_key and first.is_key and first.value == write.value:
                return None
            cause = Text("This cell is also bound to {other}.", other=first.name)
            return Problem(write.name, cause, Text("Bind other cells."), place=_place(cell))
        value, held = self._value(write), sheet.value(cell.row, cell.column)
        has_formula = self.editor.has_formula(cell)
        if not has_formula and _holds(held, value):
            return None
        if (place := _place(cell)) in self.bound_model.input_cells:
            return holds_an_input(write.name, place, self.bound_model.input_cells[place])
        if has_formula and not overwrite_formulas:
            self._formulas[write.name].append(cell)
        else:
            self.changes[cell] = value
        return None

    def _holds_formulas(self, name: str, cells: list[Cell]) -> Problem:
        first, count = cells[0], len(cells) - 1
        formula = self.bound_model.model.book.sheet(first.sheet).formulas.get(
            (first.row, first.column)
        )
        more = Text(
            "More such cells: {count:.0f}, up to {last}.", count=count, last=cells[-1].address
        )
        cause = Join([Text("The cell holds a formula."), more if count else ""])
        remedy = Text("Add --overwrite-formulas to replace it, or bind another cell.")
        return Problem(name, cause, remedy, place=_place(first), found=formula and f"={formula}")

    def _value(self, write: Write) -> Value:
        """What the cell must hold in order to read as our value, given its scale and format."""
        value: Value = write.value
        if isinstance(value, bool) or not isinstance(value, int | float):
            return value
        field, number = write.field, over(value, write.scale)
        if not math.isfinite(number):
            raise ValueProblem(Text("The number is too large."), Text("Check the scale."))
        shown = self.editor.as_read(write.cell, number)
        if write.scale != 1:
            if write.name not in self._warned:
                findings = list(scaled_twice(write.name, _place(write.cell), [shown], write.scale))
                self.bound_model.findings += findings
                self._warned |= {write.name} if findings else set()
        elif isinstance(shown, timedelta) and field.unit.symbol in _HOURS_IN:
            return number * _HOURS_IN[field.unit.symbol] / 24  # [h]:mm counts in days
        elif field.numeric and type(shown) is not float and not self._reads_back(write, shown):
            raise ValueProblem(
                Text("The cell's format would show this as another quantity, or as a date."),
                Text("Give the map a scale for it, or give the cell a plain number format."),
            )
        return number

    def _reads_back(self, write: Write, shown: object) -> bool:
        try:
            read = parse_value(write.field, shown, self.bound_model.results.study.currency)
        except ValueProblem:
            return False
        return isinstance(shown, FormattedNumber) and read == shown


def _holds(held: object, value: Value) -> bool:
    if value is None or isinstance(value, str):
        return held is None if value is None else type(held) is str and held == value
    return (
        isinstance(held, bool) == isinstance(value, bool) and not is_blank(held) and held == value
    )


def _report_on_the_copy(bound_model: BoundModel, stale: set[Cell]) -> None:
    book = bound_model.model.book
    if stale:
        text = Text(
            "Formulas that may depend on the filled cells: {count:.0f}. They have no stored "
            "value until the copy is opened, calculated and saved.",
            count=len(stale),
        )
        bound_model.finding("values_removed", text, "info")
    if stale and book.calculates_manually:
        text = Text("The workbook calculates manually: press Ctrl+Alt+F9 in the copy.")
        bound_model.finding("manual_calculation", text)
    linked = {ref.name for ref in bound_model.results.study.links}
    fed = {bound_model.input_cells.get(_place(cell)) for cell in stale} - linked
    if names := sorted(filter(None, fed)):
        text = Text(
            "These inputs are formulas that may depend on the filled cells, and so may change in "
            "the copy: {names}.",
            names=names,
        )
        bound_model.finding("inputs_depend_on_outputs", text)
    if bound_model.model.settings:
        text = Text("The results use --set, but the copy's input cells are as they were.")
        bound_model.finding("settings_used", text)


def _describe(writes: list[Write]) -> Iterator[Phrase]:
    by_name: dict[tuple[str, str], list[Cell]] = {}
    for write in writes:
        if not write.clears:
            by_name.setdefault((write.name, write.cell.sheet), []).append(write.cell)
    for (name, sheet), cells in by_name.items():
        ends = dict.fromkeys([min(cells).address, max(cells).address])
        yield f"{name} -> {sheet}!{':'.join(ends)}"
