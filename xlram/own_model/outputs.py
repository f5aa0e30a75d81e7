"""Which cells of a model stand for which of xlram's results."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

from xlram.excel.read import Area, BadReference, Book, Constant
from xlram.frozen import frozen
from xlram.intake.maps.bindings import Binding, one_cell
from xlram.intake.maps.column_cells import ColumnCells, column_cells, refuse_uneven
from xlram.intake.maps.header_columns import columns_by_header
from xlram.intake.maps.keys import key_of
from xlram.intake.spelling import near_miss
from xlram.own_model.model import Model
from xlram.study.columns import plain_cells, row_count
from xlram.study.entries import Entry
from xlram.study.fields import Field, Table
from xlram.study.findings import Finding
from xlram.study.glossary import Glossary
from xlram.study.problems import Place, Problem, Refusal
from xlram.study.results import Results
from xlram.words import Ref, Text


@frozen
class BoundCell:
    binding: Binding
    ref: Ref
    target: Area | Constant


@frozen
class BoundTable:
    """Rows are matched by `keys` if the model has them all, and otherwise by position."""

    name: str
    table: Table
    rows: Sequence[int]  # ours, among which the binding's condition has chosen
    ours: dict[str, list[Any]]  # each bound column, for those rows
    keys: Sequence[ColumnCells]
    columns: Sequence[ColumnCells]
    whole: Binding | None = None  # if it is bound by its header, and not column by column
    shared: bool = False  # the model's table has columns of its own too

    @property
    def columns_cells(self) -> list[ColumnCells]:
        return [*self.keys, *self.columns]

    @property
    def open_ended(self) -> bool:
        """Where a step table stops is a matter of choice, and no result."""
        return self.table.name.endswith("_steps")


def output_bindings(model: Model, glossary: Glossary) -> list[Binding]:
    """Those of the map, then the outputs that the workbook names and the map leaves alone."""
    bindings, problems = list(model.outputs), []
    mapped = {binding.declared.name for binding in bindings}
    glossary = glossary.without(model.entries.own_names)
    for name in model.book.names:
        word = name.name.strip().casefold()
        if name in model.own_names:
            continue
        if word in glossary.outputs and word not in mapped:
            try:
                target = model.book.resolve(name)
                bindings.append(Binding(word, glossary.outputs[word], target, own_name=name))
            except BadReference as bad:
                remedy = Text("In Formulas > Name Manager, point the name at its cells.")
                problems.append(Problem(word, bad.cause, remedy, found=f"={name.formula}"))
        elif word not in glossary.declared and (meant := near_miss(word, glossary.outputs)):
            text = Text("{other} is close to {meant}, but is not bound.", other=word, meant=meant)
            model.entries.findings += [Finding("similar_name", text)] * (meant not in mapped)
    if problems or not bindings:
        raise Refusal(*(problems or [_nothing_bound(model.book.path)]))
    order = list(glossary.outputs)
    return sorted(
        bindings, key=lambda each: 0 if each.line else order.index(each.declared.name) + 1
    )


def _nothing_bound(path: Path) -> Problem:
    return Problem(
        path.name,
        Text("No cell is bound to an output."),
        Text("Give --map a file that binds outputs to cells, or give the cells xlram's names."),
    )


class OutputBinder:
    def __init__(self, book: Book, results: Results) -> None:
        self.book = book
        self.results = results
        self.study = results.study
        self.findings: list[Finding] = []

    def bind(self, bindings: Sequence[Binding]) -> list[BoundCell | BoundTable]:
        groups: dict[object, list[Binding]] = defaultdict(list)
        problems: list[Problem] = []
        for binding in bindings:
            is_column = binding.column and not self._is_one_value(binding)
            groups[(binding.declared, binding.where) if is_column else binding].append(binding)
        bound = []
        for group in groups.values():
            try:
                bound += list(self._bound(group))
            except Refusal as refusal:
                problems += refusal.problems
        if problems or not bound:
            raise Refusal(*(problems or [_nothing_bound(self.book.path)]))
        return bound

    @cached_property
    def input_cells(self) -> dict[Place, str]:
        entries = self.study.entries.by_name.items()
        cells = {e.place: name for name, e in entries if isinstance(e, Entry) and e.place}
        for name, read in self.study.tables.items():
            for column in read.positions:
                places = (read.place(row, column) for row in range(len(read.row_indexes)))
                cells |= dict.fromkeys(filter(None, places), name)
        return cells

    def _is_one_value(self, binding: Binding) -> bool:
        if isinstance(binding.declared, Field):
            return True
        single = isinstance(binding.target, Constant) or one_cell(binding, self.book)
        return bool(binding.column and binding.where and single)

    def _bound(self, group: Sequence[Binding]) -> Iterator[BoundCell | BoundTable]:
        first = group[0]
        if self.study.glossary.owner[first.declared.name] not in self.study.analyses:
            cause = Text("The analysis that gives this output has no inputs.")
            if first.line:
                raise first.refusal(cause, Text("Bind its inputs too, or take this line out."))
            text = Text("{name} was left out. {cause}", name=first.name, cause=cause)
            self.findings.append(Finding("output_not_computed", text))
        elif self._is_one_value(first):
            yield self._cell(first)
        else:
            yield self._table(group)

    def _cell(self, binding: Binding) -> BoundCell:
        ref = Ref(binding.declared.name)
        if binding.column:
            ref = Ref(ref.name, self._rows(binding, most=1)[0], binding.column.name)
        target = one_cell(binding, self.book) or binding.target
        width = len(target.columns if isinstance(target, Area) else target.rows[0])
        if len(target.rows) > 1 or width > 1:
            cause = Text("This is one value, but the range has several cells.")
            raise binding.refusal(cause, Text("Bind it to a single cell."))
        if isinstance(target, Area):
            self._refuse_if_input(binding.name, Place(target.sheet, target.address))
        return BoundCell(binding, ref, target)

    def _rows(self, binding: Binding, most: float = float("inf")) -> Sequence[int]:
        columns, currency = self.results[binding.declared.name], self.study.currency
        rows: Sequence[int] = range(row_count(columns))
        for field, typed in binding.where:
            cells, wanted = plain_cells(field, columns[field.name]), key_of(field, typed, currency)
            rows = [row for row in rows if key_of(field, cells[row], currency) == wanted]
        if binding.where and not 0 < len(rows) <= most:
            where = ",".join(f"{field.name}={typed}" for field, typed in binding.where)
            cause = Text("{count:.0f} rows match {where}.", count=len(rows), where=where)
            raise binding.refusal(cause, Text("Give keys that pick out exactly one row."))
        return rows

    def _table(self, group: Sequence[Binding]) -> BoundTable:
        first, table = group[0], group[0].declared
        assert isinstance(table, Table)
        rows, shared = self._rows(first), False
        where = ",".join(f"{field.name}={typed}" for field, typed in first.where)
        name = f"{table.name}[{where}]" if where else table.name
        if first.column:
            columns_cells = [column_cells(binding, self.book) for binding in group]
        else:
            columns_cells, shared = columns_by_header(
                first, self.book, self.study.currency, self.findings
            )
        wanted = set(table.key) - {field.name for field, _ in first.where}
        keys = [strip for strip in columns_cells if strip.field.name in wanted]
        if len(keys) < len(wanted) or len(keys) == len(columns_cells):
            keys = []
        elif first.column and keys:
            refuse_uneven(zip(group, columns_cells, strict=True))
        columns = []
        for strip in (strip for strip in columns_cells if strip not in keys):
            taken = self._first_input(strip, len(rows))
            if taken and first.column and strip.field.name not in table.key:
                self._refuse_if_input(f"{name}.{strip.field.name}", taken)
            # One table may hold inputs and results side by side.
            columns += [strip] * (not taken or strip.field.name in table.key)
            shared |= bool(taken)
        if not columns:
            raise first.refusal(Text("It holds nothing but inputs."), Text("Bind other cells."))
        bound = BoundTable(name, table, rows, {}, keys, columns, shared=shared)
        for field in (strip.field for strip in bound.columns_cells):
            cells = plain_cells(field, self.results[table.name][field.name])
            bound.ours[field.name] = [cells[row] for row in rows]
        return bound if first.column else replace(bound, whole=first)

    def _first_input(self, strip: ColumnCells, rows: int) -> Place | None:
        if strip.area.sheet not in self._input_sheets:
            return None
        used = len(strip.values(self.book.sheet(strip.area.sheet)))
        places = map(strip.place, range(min(len(strip), max(used, rows))))
        return next(filter(self.input_cells.__contains__, places), None)

    @cached_property
    def _input_sheets(self) -> set[str]:
        return {place.sheet for place in self.input_cells}

    def _refuse_if_input(self, name: str, place: Place) -> None:
        if place in self.input_cells:
            raise Refusal(holds_an_input(name, place, self.input_cells[place]))


def holds_an_input(name: str, place: Place, input_name: str) -> Problem:
    cause = Text("This cell also holds the input {input}.", input=input_name)
    remedy = Text("Bind the output to another cell. To feed an input with it, use a link.")
    return Problem(name, cause, remedy, place=place)
