"""An input table put together from a map: the whole of it, then columns, then single cells."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from xlram.excel.read import Area, cell_address
from xlram.intake import ReadTable, ValueProblem, parse_value, read_table
from xlram.intake.areas import AreaReader
from xlram.intake.headers import find_header
from xlram.intake.maps.bindings import Binding, one_cell
from xlram.intake.maps.column_cells import (
    ColumnCells,
    area_of,
    column_cells,
    lies_across,
    refuse_uneven,
)
from xlram.intake.maps.header_columns import no_header
from xlram.intake.maps.keys import Key, key_of
from xlram.intake.maps.scaling import scaled, scaled_twice
from xlram.intake.percentages import refuse_doubtful_percentages
from xlram.intake.scalars import unit_nearby
from xlram.intake.side_columns import row_units
from xlram.intake.statements import parse
from xlram.intake.surroundings import marks_in
from xlram.intake.values import Verbatim, as_found, cell_at, is_bare, is_blank
from xlram.intake.word_roles import is_lead
from xlram.study.entries import Rows
from xlram.study.fields import Field, Table
from xlram.study.findings import Finding
from xlram.study.problems import Place, Problem, Refusal
from xlram.words import Text

_LEFT_OUT = ("totals_row", "struck_rows")
Marks = set[tuple[int, int]]
Patch = tuple[int, Field, object, Place | None]  # a row, counted among those read, and its cell


class TableBuilder:
    def __init__(self, table: Table, reader: AreaReader, currency: str) -> None:
        self.table = table
        self.reader = reader
        self.book = reader.book
        self.currency = currency
        found = reader.entries.by_name.get(table.name)
        self.rows = found if isinstance(found, Rows) else Rows([])
        self._links = set(reader.glossary.outputs)

    def build(self, bindings: Sequence[Binding]) -> Rows:
        for binding in bindings:
            if binding.where and not binding.column:
                remedy = Text("Write NAME, TABLE.COLUMN or TABLE[KEY=VALUE].COLUMN.")
                raise binding.refusal(Text("This names a row, but no column."), remedy)
            if not binding.column:
                self._take_whole(binding)
        if columns := [each for each in bindings if each.column and not each.where]:
            self._take_columns(columns)
        if cells := [each for each in bindings if each.where]:
            self._take_cells(cells)
        return self.rows

    def _read(self) -> ReadTable:
        return read_table(self.table, self.rows, self.reader.glossary, self.currency)

    def _take_whole(self, binding: Binding) -> None:
        area = binding.target
        if isinstance(area, Area) and lies_across(self.table, area, self.book.sheet(area.sheet)):
            self.rows = self._turned(area)
        else:
            found = self.reader.read(self.table, area, binding.own_name)
            self.rows = found if isinstance(found, Rows) else Rows([], binding.place)
        if all(is_blank(cell) for row in self.rows.cells for cell in row):
            self.reader.entries.findings.append(binding.left_blank())
        elif find_header(self.table, self.rows.cells) is None:
            raise no_header(binding, self.table.columns)
        if binding.scale == 1:
            return
        # The map has said what the money is in.
        nearby = [text for text in self.rows.nearby if not _speaks_of_money(text.text)]
        self.rows = replace(self.rows, nearby=nearby)
        read = self._read()
        patches: list[Patch] = []
        for field in self.table.columns:
            if field.name in read.positions and binding.scale_of(field) != 1:
                at = read.positions[field.name]
                cells = [cell_at(self.rows.cells[index], at) for index in read.row_indexes]
                places = [read.place(row, field.name) for row in range(len(cells))]
                cells = self._scaled(binding, cells, places.__getitem__)
                patches += [(row, field, cell, places[row]) for row, cell in enumerate(cells)]
        self._patch(read, patches)

    def _turned(self, area: Area) -> Rows:
        sheet = self.book.read(area, self._links)
        rows = sheet.filled_rows(area)
        columns = sorted({at for row in rows for at in sheet.rows[row] if at in area.columns})
        return Rows(
            [[sheet.value(row, column) for row in rows] for column in columns],
            Place(area.sheet, area.address),
            lambda index, at: Place(area.sheet, cell_address(rows[at], columns[index])),
            nearby=self.reader.around(area).of_table(()),
        )

    def _take_columns(self, bindings: Sequence[Binding]) -> None:
        columns_cells = [column_cells(binding, self.book) for binding in bindings]
        refuse_uneven(zip(bindings, columns_cells, strict=True))
        columns = [
            self._in_our_unit(binding, strip)
            for binding, strip in zip(bindings, columns_cells, strict=True)
        ]
        for binding, cells in zip(bindings, columns, strict=True):
            self._report_if_blank(binding, cells)
        count = max(map(len, columns))
        columns = [[*cells, *[None] * (count - len(cells))] for cells in columns]
        self._report_on_the_next_row(columns_cells)
        read = self._read()
        bound = {strip.field.name for strip in columns_cells}
        if read.row_indexes and set(read.positions) - bound - {"note"}:
            self._overlay(read, bindings, columns_cells, columns)
            return
        struck, totaling = self._marks(columns_cells, count)
        headings: list[object] = [strip.field.name for strip in columns_cells]
        places = list(columns_cells)
        for heading, strip in self._unit_columns(bindings, columns_cells):
            cells = strip.read(self.book)
            headings.append(heading)
            columns.append([*cells, *[None] * count][:count])
            places.append(strip)
        self.rows = Rows(
            [headings, *zip(*columns, strict=True)],
            _around(columns_cells),
            lambda row, at: (
                places[at].place(row - 1) if row or at >= len(columns_cells) else bindings[at].line
            ),
            struck=struck,
            totaling=totaling,
        )

    def _in_our_unit(self, binding: Binding, strip: ColumnCells) -> list[object]:
        """The cells, times the map's scale. Without one, their heading or a caption may give it."""
        cells, field = strip.read(self.book, self._links), strip.field
        if binding.scale != 1 or not field.numeric:
            return self._scaled(binding, cells, strip.place)
        try:
            nearby = self.reader.around(strip.area).of_cells(strip.across)
            stated = unit_nearby(field, nearby, self.currency)
            if stated is None:
                return cells
            refuse_doubtful_percentages(field, cells, stated.measure)
            cells = [
                parse_value(field, cell, self.currency, stated.measure) if is_bare(cell) else cell
                for cell in cells
            ]
        except ValueProblem as bad:
            raise binding.refusal(bad.cause, bad.remedy) from None
        self.reader.entries.assumptions.append(
            stated.assumption(self.table.name, field, self.currency)
        )
        return cells

    def _marks(self, columns_cells: Sequence[ColumnCells], count: int) -> tuple[Marks, Marks]:
        struck: Marks = set()
        totaling: Marks = set()
        for at, strip in enumerate(columns_cells):
            area = strip.area
            found = marks_in(self.book.sheet(area.sheet), area.rows[:count], area.columns[:count])
            for marks, cells in zip((struck, totaling), found, strict=True):
                marks |= {(row + column + 1, at) for row, column in cells}
        return struck, totaling

    def _unit_columns(
        self, bindings: Sequence[Binding], columns_cells: Sequence[ColumnCells]
    ) -> Iterator[tuple[object, ColumnCells]]:
        """A column of currencies or units next to a bound one counts, though it is not bound."""
        taken = {(strip.area.sheet, strip.area.left) for strip in columns_cells}
        for binding, strip in zip(bindings, columns_cells, strict=True):
            area = strip.area
            if strip.across or not strip.field.numeric or binding.scale != 1:
                continue
            for at in (area.left + 1, area.left - 1):
                beside = replace(strip, area=replace(area, left=at, right=at))
                heading = self.book.sheet(area.sheet).value(area.top - 1, at)
                heading = heading if isinstance(heading, str) else ""
                cells = beside.values(self.book.sheet(area.sheet))
                if (area.sheet, at) not in taken and row_units(heading, cells):
                    taken.add((area.sheet, at))
                    yield heading if is_lead(heading) else None, beside

    def _overlay(
        self,
        read: ReadTable,
        bindings: Sequence[Binding],
        columns_cells: Sequence[ColumnCells],
        columns: Sequence[list[object]],
    ) -> None:
        """Put columns, row for row, into a table that the workbook already gives."""
        count = len(read.row_indexes)
        patches: list[Patch] = []
        for binding, strip, cells in zip(bindings, columns_cells, columns, strict=True):
            field = strip.field
            if len(strip) < count or len(cells) > count:
                cause = Text(
                    "This range has {count:.0f} cells, but the table has {rows:.0f} rows.",
                    count=max(len(cells), min(len(strip), count)),
                    rows=count,
                )
                raise binding.refusal(cause, Text("Bind one cell for each row."))
            cells = [*cells, *[None] * (count - len(cells))]
            is_key = field.name in self.table.key and field.name in read.positions
            if is_key and self._keys(field, cells) != self._keys(field, read.columns[field.name]):
                cause = Text("These keys are not the table's, or not in its order.")
                raise binding.refusal(cause, Text("Bind every column of the table."))
            patches += [(row, field, cell, strip.place(row)) for row, cell in enumerate(cells)]
        self._patch(read, patches)

    def _take_cells(self, bindings: Sequence[Binding]) -> None:
        if not self._read().row_indexes:
            self.rows = self._first_rows(bindings)
        read = self._read()
        keys = {
            field: self._keys(field, read.columns[field.name])
            for field in {field for binding in bindings for field, _ in binding.where}
        }
        patches: list[Patch] = []
        for binding in bindings:
            assert binding.column
            rows: Sequence[int] = range(len(read.row_indexes))
            for field, typed in binding.where:
                wanted = key_of(field, typed, self.currency)
                rows = [row for row in rows if keys[field][row] == wanted]
            if len(rows) != 1:
                where = ",".join(f"{field.name}={typed}" for field, typed in binding.where)
                cause = Text("{count:.0f} rows match {where}.", count=len(rows), where=where)
                raise binding.refusal(cause, Text("Give keys that pick out exactly one row."))
            patches.append((rows[0], binding.column, *self._one_value(binding)))
        self._patch(read, patches)

    def _one_value(self, binding: Binding) -> tuple[object, Place | None]:
        area_of(binding)
        cell = one_cell(binding, self.book)
        if cell is None:
            cause = Text("This is one value, but the range has several cells.")
            raise binding.refusal(cause, Text("Bind it to a single cell."))
        raw = self.book.read(cell, self._links).value(cell.top, cell.left)
        self._report_if_blank(binding, [raw])
        return self._scaled(binding, [raw], lambda _: binding.place)[0], binding.place

    def _first_rows(self, bindings: Sequence[Binding]) -> Rows:
        """With no table to edit: the default rows, or else a row for each key in the map."""
        if self.table.default:
            header = [column.name for column in self.table.columns]
            return Rows([header, *self.table.default], bindings[0].line)
        fields = list(dict.fromkeys(field for each in bindings for field, _ in each.where))
        typed = [[dict(each.where).get(field) for field in fields] for each in bindings]
        rows = {
            tuple(key_of(f, cell, self.currency) for f, cell in zip(fields, row, strict=True)): row
            for row in typed
        }
        return Rows([[field.name for field in fields], *rows.values()], bindings[0].line)

    def _keys(self, field: Field, cells: Sequence[object]) -> list[Key]:
        return [key_of(field, field.default if c is None else c, self.currency) for c in cells]

    def _scaled(
        self, binding: Binding, cells: list[object], place: Callable[[int], Place | None]
    ) -> list[object]:
        self.reader.entries.findings += scaled_twice(
            binding.name, binding.place, cells, binding.scale
        )
        result, problems = [], []
        for row, cell in enumerate(cells):
            try:
                result.append(scaled(cell, binding.scale, self.currency))
            except ValueProblem as bad:
                found = as_found(cell)
                problems += [
                    Problem(binding.name, bad.cause, bad.remedy, place=place(row), found=found)
                ]
        if problems:
            raise Refusal(*problems)
        return result

    def _patch(self, read: ReadTable, patches: Sequence[Patch]) -> None:
        header = find_header(self.table, self.rows.cells)
        if header is None:  # reading the table says so
            return
        width = max(map(len, self.rows.cells))
        added = list(
            dict.fromkeys(f.name for _, f, _, _ in patches if f.name not in read.positions)
        )
        positions = read.positions | {name: width + at for at, name in enumerate(added)}
        cells = [[*row, *[None] * (width + len(added) - len(row))] for row in self.rows.cells]
        cells[header.row][width:] = added
        if not any(problem.row is None and problem.column is None for problem in read.problems):
            # A totals row would no longer add up, so it goes while it still does.
            self.reader.entries.findings += [r for r in read.findings if r.code in _LEFT_OUT]
            for index in read.left_out:
                cells[index] = [None] * len(cells[index])
        places = {}
        for row, field, cell, place in patches:
            index, at = read.row_indexes[row], positions[field.name]
            cells[index][at], places[index, at] = self._verbatim(field, cell), place
        earlier = self.rows.place_of

        def place_of(row: int, at: int) -> Place | None:
            return places.get((row, at)) or (earlier(row, at) if at < width else None)

        self.rows = replace(self.rows, cells=cells, place_of=place_of)

    def _verbatim(self, field: Field, cell: object) -> object:
        """The unit in the table's header does not apply to a cell from elsewhere."""
        with suppress(ValueProblem):  # reading the table reports it
            if field.numeric and not is_blank(cell):
                return Verbatim(repr(parse_value(field, cell, self.currency)))
        return cell

    def _report_if_blank(self, binding: Binding, cells: Sequence[object]) -> None:
        if all(map(is_blank, cells)):
            self.reader.entries.findings.append(binding.left_blank())

    def _report_on_the_next_row(self, columns_cells: Sequence[ColumnCells]) -> None:
        cells = [strip.cell(len(strip)) for strip in columns_cells]
        found = [self.book.sheet(cell.sheet).value(cell.top, cell.left) for cell in cells]
        wanted = [
            (s.field, cell)
            for s, cell in zip(columns_cells, found, strict=True)
            if s.field.required
        ]
        if wanted and all(
            isinstance(cell, float) if field.numeric else not is_blank(cell)
            for field, cell in wanted
        ):
            text = Text(
                "{name}: the cells from {place} follow its ranges, and were not read.",
                name=self.table.name,
                place=str(columns_cells[0].place(len(columns_cells[0]))),
            )
            self.reader.entries.findings.append(Finding("row_not_read", text))


def _speaks_of_money(text: str) -> bool:
    return any(each.kind in ("money", "scale") for each in parse(text).statements)


def _around(columns_cells: Sequence[ColumnCells]) -> Place:
    """The range that takes in the table's columns, or those of them on the first one's sheet."""
    sheet = columns_cells[0].area.sheet
    areas = [strip.area for strip in columns_cells if strip.area.sheet == sheet]
    top, left = min(area.top for area in areas), min(area.left for area in areas)
    bottom, right = max(area.bottom for area in areas), max(area.right for area in areas)
    return Place(sheet, Area(sheet, top, left, bottom, right).address)
