"""The formulas by which xlram's input cells follow the analyst's own."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import timedelta

from xlram.excel.edit.markup import Cell
from xlram.excel.edit.rewriting import quoted, sheet_of
from xlram.excel.edit.tokens import tokens
from xlram.excel.read import Area, Book, DateCell
from xlram.excel.read.references import LAST_COLUMN, LAST_ROW, absolute, cell_address, parse_area
from xlram.excel.write.formulas import literal
from xlram.frozen import frozen
from xlram.intake import ValueProblem, read_scalar
from xlram.intake.settings import COMMAND_LINE
from xlram.intake.shorthand import is_ditto
from xlram.own_model.earlier_result import EarlierResult
from xlram.study.columns import row_count
from xlram.study.entries import Entry, Rows
from xlram.study.fields import MOST_LIVE_ROWS, REMARKS, Field, Table
from xlram.study.problems import Place
from xlram.study.results import Results
from xlram.words import Ref

UNKNOWN = '"?"'  # no valid number, so the result's checks ask for a new run
PROBE = 0.5  # within the range of most inputs, fractions too
DAYS_A_MONTH = (30, 31)


@frozen
class Source:
    """The cell that one input value was read from."""

    ref: Ref
    cell: Cell


class Pointers:
    def __init__(self, results: Results, earlier: EarlierResult) -> None:
        self.results, self.study, self.earlier = results, results.study, earlier
        self.book = earlier.book
        self.sources: dict[str, list[Source]] = {}  # by input
        for name, entry in self.study.entries.by_name.items():
            declared = self.study.glossary.inputs[name]
            owner = self.study.glossary.owner.get(name)
            if owner and owner not in self.study.analyses:
                continue
            if isinstance(entry, Entry) and not (
                name == "study_language" and results[name] != self.study.language
            ):
                self.sources[name] = list(self._found([(Ref(name), entry.place)]))
            elif isinstance(declared, Table) and results.has(name):
                self.sources[name] = list(self._found(self._places(declared)))

    def _places(self, table: Table) -> list[tuple[Ref, Place | None]]:
        cells = self.study.tables.get(table.name)
        rows = range(row_count(self.results[table.name]))
        if cells is None or table.name in self.study.defaulted:
            return []
        if len(rows) > MOST_LIVE_ROWS:  # its corners are enough to watch it
            rows = rows[:: len(rows) - 1]
        return [
            (Ref(table.name, row, column), cells.place(row, column))
            for column in cells.positions
            for row in rows
        ]

    def _found(self, places: Sequence[tuple[Ref, Place | None]]) -> Iterator[Source]:
        for ref, place in places:
            if (
                place
                and place.sheet in self.book.sheet_parts
                and (area := parse_area(place.sheet, place.cell or ""))
            ):
                merged = self.book.sheet(area.sheet).merged
                area = next(filter(area.overlaps, merged), area)
                yield Source(ref, Cell(area.sheet, area.top, area.left))

    def _theirs(self, name: str) -> list[Source]:
        return [each for each in self.sources[name] if each.cell.sheet not in self.earlier.sheets]

    @property
    def origins(self) -> list[str]:
        """The inputs that are the analyst's cells, with nothing set over them."""
        return [name for name in self.sources if self._theirs(name) and not self._is_set(name)]

    def _is_set(self, name: str) -> bool:
        table = self.study.glossary.inputs[name]
        return isinstance(table, Table) and any(
            place == COMMAND_LINE for _, place in self._places(table)
        )

    def watches(self) -> dict[str, str]:
        """Tests that are TRUE after a change in the analyst's cells that no pointer follows."""
        tests = defaultdict(list)
        for name in self.sources:
            entry, owner = self.study.entries.by_name[name], self.study.glossary.owner.get(name)
            for source in self._theirs(name):
                link = self.study.links.get(source.ref)
                if link and not self._formula(source.cell):
                    tests[name].append(
                        f"{_address(source.cell)}<>{literal(str(self._raw(source.cell)))}"
                    )
            for area in _surroundings(self._theirs(name), isinstance(entry, Rows)):
                where = quoted(area.sheet) + absolute(area)
                group = name if isinstance(entry, Rows) else owner.name if owner else "study"
                tests[group].append(f"COUNTBLANK({where})<>{self._blanks(area)}")
                if isinstance(entry, Rows) and self._is_long(name):
                    total = sum(map(_number, self._held(area)))
                    tests[group].append(f"ABS(SUM({where})-({total!r}))>{abs(total) * 1e-12!r}")
        return {name: f"OR({','.join(each)})" for name, each in tests.items()}

    def _is_long(self, name: str) -> bool:
        return row_count(self.results[name]) > MOST_LIVE_ROWS

    def _held(self, area: Area) -> list[object]:
        sheet = self.book.sheet(area.sheet)
        return [
            held
            for row in sheet.filled_rows(area)
            for at, held in sheet.rows[row].items()
            if at in area.columns
        ]

    def _blanks(self, area: Area) -> int:
        return len(area.rows) * len(area.columns) - len(self._held(area))

    def formulas(self, written: Book) -> dict[Cell, str]:
        """By the cell of the new result that takes each."""
        found = {}
        for name, sources in self.sources.items():
            defined = written.named(name)
            if not defined or name == "xlram_format" or (defined[0].table and self._is_long(name)):
                continue
            area = written.resolve(defined[0])
            assert isinstance(area, Area)
            sheet, cells = written.sheet(area.sheet), {}
            for source in (each for each in sources if each.ref not in self.study.links):
                row, column = source.ref.row, source.ref.column
                across = defined[0].columns.index(column) if column else 0
                cells[source] = Cell(
                    area.sheet, area.top + (0 if row is None else row + 1), area.left + across
                )
            values = {source: _plain(sheet.value(*cell[1:])) for source, cell in cells.items()}
            factors = self._factors(values)
            for source, cell in cells.items():
                if source.cell.sheet in self.earlier.sheets:
                    formula = self._carried(source.cell)
                else:
                    formula = self._pointer(
                        source, values[source], factors.get(source.ref.column), cell
                    )
                if formula and values[source] is not None:
                    found[cell] = formula
        return found

    def _raw(self, cell: Cell) -> object:
        return _plain(
            self.book.read(cell.area, self.study.glossary.outputs).value(cell.row, cell.column)
        )

    def _formula(self, cell: Cell) -> str | None:
        return self.book.sheet(cell.sheet).formulas.get((cell.row, cell.column))

    def _carried(self, cell: Cell) -> str | None:
        """A formula in an input cell of the earlier result, if it can stand anywhere."""
        formula, own = self._formula(cell), {each.casefold() for each in self.earlier.own_sheets}
        formula = self.earlier.unshared(cell) if formula else None
        areas = [token for token in tokens(formula or "") if token["area"]]
        return formula if all(sheet_of(token) in own for token in areas) else None

    def _factors(self, values: dict[Source, object]) -> dict[str | None, float | None]:
        """What each column's numbers were multiplied by, where that is one known factor."""
        ratios: dict[str | None, set[float | None]] = defaultdict(set)
        for source, value in values.items():
            raw, field = self._raw(source.cell), self.results.field(source.ref)
            if field.numeric and type(raw) is float and raw and type(value) is float:
                ratios[source.ref.column].add(factor_between(field, raw, value))
            elif field.numeric and source.ref.column is None:
                ratios[None].add(self._probed(field))
        return {column: each.pop() if len(each) == 1 else None for column, each in ratios.items()}

    def _probed(self, field: Field) -> float | None:
        """For a cell that is blank, 0 or text: what its labels and the map would do to a number."""
        entry = self.study.entries.by_name[field.name]
        assert isinstance(entry, Entry)
        with suppress(ValueProblem):
            number = replace(field, kind="number")
            value, _ = read_scalar(
                number, replace(entry, value=PROBE * entry.scale), self.study.currency
            )
            return factor_between(field, PROBE, value) if isinstance(value, float) else None
        return None

    def _pointer(
        self, source: Source, value: object, factor: float | None, ours: Cell
    ) -> str | None:
        field, raw, where = (
            self.results.field(source.ref),
            self._raw(source.cell),
            _address(source.cell),
        )
        if field.numeric and type(raw) is float and raw and type(value) is float:
            factor = factor_between(field, raw, value)
        changed = where
        if field.numeric:
            changed = UNKNOWN if factor is None else where + _times(factor)
            if factor and type(raw) is float and (raw or not value):
                return changed
        elif field.kind == "text" and not isinstance(raw, str):
            changed = f'{where}&""'
        elif raw == value:
            return where
        if raw is None:
            return (
                None if source.ref.column else f"IF(ISBLANK({where}),{_constant(value)},{changed})"
            )
        if source.ref.row and is_ditto(raw):
            return (
                f"IF({where}={_constant(raw)},{cell_address(ours.row - 1, ours.column)},{changed})"
            )
        return (
            None
            if field is REMARKS
            else f"IF({where}={_constant(raw)},{_constant(value)},{changed})"
        )


def factor_between(field: Field, raw: float, value: float) -> float | None:
    """None where the conversion is no multiplication: degrees, and months into days."""
    factor = float(f"{value / raw:.13g}")
    in_months = field.unit.symbol == "day" and DAYS_A_MONTH[0] <= factor <= DAYS_A_MONTH[1]
    return (
        None if not factor or in_months or (field.unit.symbol == "°C" and factor != 1) else factor
    )


def _times(factor: float) -> str:
    if 0 < factor < 1 and math.isclose(1 / factor, round(1 / factor), rel_tol=1e-11):
        return f"/{round(1 / factor)}"
    return "" if factor == 1 else f"*{factor:.15G}"


def _plain(held: object) -> object:
    """A cell's value as a formula sees it."""
    if isinstance(held, timedelta):
        return held / timedelta(days=1)
    return (
        held.serial
        if isinstance(held, DateCell)
        else float(held)
        if isinstance(held, float)
        else held
    )


def _number(held: object) -> float:
    return number if type(number := _plain(held)) is float else 0.0


def _constant(value: object) -> str:
    if isinstance(value, float):
        return repr(value).removesuffix(".0").upper()
    return str(value).upper() if isinstance(value, bool) else literal(str(value))


def _address(cell: Cell) -> str:
    return quoted(cell.sheet) + absolute(cell.area)


def _surroundings(sources: Sequence[Source], is_table: bool) -> Iterator[Area]:
    """On each sheet, the box around an input's cells. A table's takes in its next row."""
    by_sheet = defaultdict(list)
    for source in sources:
        by_sheet[source.cell.sheet].append(source)
    for sheet, found in by_sheet.items():
        rows, columns = [each.cell.row for each in found], [each.cell.column for each in found]
        first = [each.cell for each in found if each.ref.column == found[0].ref.column]
        across = is_table and first[0].column != first[-1].column
        bottom, right = max(rows) + (is_table and not across), max(columns) + across
        yield Area(sheet, min(rows), min(columns), min(bottom, LAST_ROW), min(right, LAST_COLUMN))
