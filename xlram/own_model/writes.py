"""Which value `fill` puts into which cell."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from xlram.excel.edit.markup import Cell
from xlram.excel.read import Area
from xlram.intake.maps.column_cells import ColumnCells, area_of
from xlram.intake.maps.header_columns import is_empty
from xlram.intake.maps.keys import uncaptioned
from xlram.intake.values import cell_at
from xlram.own_model.bound_model import BoundModel
from xlram.own_model.outputs import BoundCell, BoundTable
from xlram.own_model.rows import by_key, filled_lines, read_cells
from xlram.study.fields import Field
from xlram.study.problems import Place, Problem, Refusal
from xlram.words import Ref, Text


@dataclass(frozen=True, slots=True)
class Write:
    name: str
    field: Field
    cell: Cell
    value: Any  # in xlram's unit
    scale: float = 1.0
    is_key: bool = False

    @property
    def clears(self) -> bool:
        return self.value is None


def planned_writes(bound_model: BoundModel) -> tuple[list[Write], list[Problem]]:
    writes: list[Write] = []
    problems: list[Problem] = []
    for bound in bound_model.bound:
        try:
            writes += (
                [_one(bound_model, bound)]
                if isinstance(bound, BoundCell)
                else _table(bound_model, bound)
            )
        except Refusal as refusal:
            problems += refusal.problems
    return writes, problems


def _shown(bound_model: BoundModel, field: Field, value: Any) -> Any:
    """Words for a null, because formulas would take a blank cell for 0."""
    if value is None and field.kind != "text":
        return bound_model.results.wording.say(field.missing) or None
    return None if value == "" else value


def _cell(area: Area) -> Cell:
    return Cell(area.sheet, area.top, area.left)


def _one(bound_model: BoundModel, bound: BoundCell) -> Write:
    values, binding = bound_model.results, bound.binding
    area = bound.target if isinstance(bound.target, Area) else area_of(binding)
    field = values.field(bound.ref)
    value = _shown(bound_model, field, values.at(bound.ref))
    return Write(values.address(bound.ref), field, _cell(area), value, binding.scale)


def _table(bound_model: BoundModel, bound: BoundTable) -> list[Write]:
    rows, kept_keys = _rows_by_line(bound_model, bound)
    if not bound.open_ended:
        _report_if_unlabeled(bound_model, bound)
    writes = []
    needs_header = bound.whole and is_empty(bound.whole, bound_model.model.book)
    for strip in bound.columns_cells:
        field, is_key = strip.field, strip.field.name in bound.table.key
        name, ours = f"{bound.name}.{field.name}", bound.ours[field.name]
        if rows and max(rows) >= len(strip):
            raise _spill(bound.name if bound.whole else name, bound, strip, max(rows) + 1)
        if needs_header:
            writes.append(Write(name, field, _cell(strip.cell(-1)), field.name))
        elif not bound.whole and not kept_keys:
            _refuse_a_heading(bound_model, name, strip)
        kept = kept_keys if strip in bound.keys else set()
        # Whatever an earlier, longer table left in the range must not pass for a result.
        for line in sorted({*rows, *_used_lines(bound_model, strip)} - kept):
            value = _shown(bound_model, field, ours[rows[line]]) if line in rows else None
            writes.append(Write(name, field, _cell(strip.cell(line)), value, strip.scale, is_key))
    return writes


def _refuse_a_heading(bound_model: BoundModel, name: str, strip: ColumnCells) -> None:
    """Written from a heading down, each result would stand beside the label of the row above."""
    cells = strip.values(bound_model.model.book.sheet(strip.area.sheet))
    first, second = (_is_words(strip.field, cell_at(cells, line)) for line in (0, 1))
    if strip.field.numeric and len(strip) > 1 and first and not second:
        cause = Text("The range begins with words, which may be a heading.")
        remedy = Text("Bind the cells without the heading, or clear this cell.")
        raise Refusal(Problem(name, cause, remedy, place=strip.place(0), found=cells[0]))


def _is_words(field: Field, cell: object) -> bool:
    if type(cell) is not str or cell.startswith("=") or uncaptioned(field, cell) != cell:
        return False
    return cell.strip()[:1].isalpha()


def _report_if_unlabeled(bound_model: BoundModel, bound: BoundTable) -> None:
    """The model's own labels may stand beside the range, in another order."""
    if len(bound.rows) > 1 and bound.table.key and set(bound.ours).isdisjoint(bound.table.key):
        values, column = bound_model.results, bound.columns[0].field.name
        text = Text(
            "{name} has no key bound, so its rows are in xlram's order, from {first} to {last}.",
            name=bound.name,
            first=values.address(Ref(bound.table.name, bound.rows[0], column)),
            last=values.address(Ref(bound.table.name, bound.rows[-1], column)),
        )
        bound_model.finding("rows_by_position", text, "info")


def _used_lines(bound_model: BoundModel, strip: ColumnCells) -> Iterator[int]:
    sheet, area = bound_model.model.book.sheet(strip.area.sheet), strip.area
    yield from (line for line, cell in enumerate(strip.values(sheet)) if cell is not None)
    yield from (row - area.top + column - area.left for row, column in sheet.formulas_in(area))


def _rows_by_line(bound_model: BoundModel, bound: BoundTable) -> tuple[dict[int, int], set[int]]:
    """Our row for each line of the range, and the lines whose keys stay as the analyst has them."""
    book, currency = bound_model.model.book, bound_model.results.study.currency
    in_order = {row: row for row in range(len(bound.rows))}
    lines = filled_lines(*(read_cells(bound, strip, book) for strip in bound.keys))
    if not lines:
        return in_order, set()
    lineup = by_key(bound, book, lines, currency)
    strangers = sorted(lineup.strangers + lineup.beyond)
    lead = bound.keys[0]
    if strangers and bound.whole and not bound.shared:  # nothing of the analyst's is in its rows
        return in_order, set()
    if not lineup.matched:
        cause = Text("None of these keys is among xlram's rows.")
        remedy = Text("Correct them, or clear them for xlram to write its own.")
        raise Refusal(
            Problem(f"{bound.name}.{lead.field.name}", cause, remedy, place=lead.place(0))
        )
    if strangers:
        text = Text(
            "{name}: xlram lacks some of the model's rows ({count:.0f}, from {place}). Their "
            "bound cells are left blank.",
            name=bound.name,
            count=len(strangers),
            place=str(lead.place(strangers[0])),
        )
        bound_model.finding("rows_not_filled", text)
    rows = dict(lineup.matched)
    appended = dict(enumerate(lineup.missing, lines[-1] + 1))
    if max(appended, default=0) < len(lead) or (bound.whole and not bound.open_ended):
        rows |= appended
    else:
        text = Text(
            "{name}: the model's keys ask for {count:.0f} of xlram's {rows:.0f} rows. The others "
            "were not written.",
            name=bound.name,
            count=len(rows),
            rows=len(bound.rows),
        )
        bound_model.finding("rows_not_filled", text)
    return rows, set(lines)


def _spill(name: str, bound: BoundTable, strip: ColumnCells, needed: int) -> Refusal:
    cause = Text(
        "The result needs {needed:.0f} rows, but the range has room for {room:.0f}.",
        needed=needed,
        room=len(strip),
    )
    place = bound.whole.place if bound.whole else Place(strip.area.sheet, strip.area.address)
    remedy = Text("Bind a longer range, or bind a key column that lists the rows you want.")
    return Refusal(Problem(name, cause, remedy, place=place))
