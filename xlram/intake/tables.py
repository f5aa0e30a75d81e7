"""A table's cells, as one list of values for each declared column."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

from xlram.excel.read import FormattedNumber
from xlram.intake.by_column import Block, Column
from xlram.intake.captions import table_units
from xlram.intake.dates import fiscal_years, in_one_order
from xlram.intake.headers import MOST_ROWS_ABOVE, Header, find_header, misspelled
from xlram.intake.heading_units import speaks_of_running_totals
from xlram.intake.legends import decoded, legend_in
from xlram.intake.measures import Measure
from xlram.intake.numerals import reads_two_ways
from xlram.intake.percentages import refuse_doubtful_percentages
from xlram.intake.row_units import RowUnits
from xlram.intake.rows import SortedRows, sort_rows
from xlram.intake.separators import marks_are_swapped, only_three_decimals
from xlram.intake.shorthand import spelled_out
from xlram.intake.stated_units import Stated, StatedUnits, unit_in_format
from xlram.intake.table_values import ReadTable
from xlram.intake.unread import blanks_under_names, unapplied_remarks, unread_columns
from xlram.intake.values import as_found, cell_at, is_blank, parse_alike, parse_value
from xlram.study.entries import Assumption, Rows
from xlram.study.fields import MOST_TABLE_ROWS, REMARKS, Field, Table
from xlram.study.findings import Finding
from xlram.study.glossary import Glossary
from xlram.study.problems import Place, Problem, ValueProblem
from xlram.words import Phrase, Text

MOST_ROWS_READ = MOST_TABLE_ROWS + MOST_ROWS_ABOVE
_MOST_LISTED = 5


@dataclass
class TextRows(Rows):
    """Rows from a text file, all of whose numbers were written in one way."""

    maybe_decimal_comma: bool = False  # its separator is one that such programs use


def read_table(table: Table, rows: Rows, glossary: Glossary, currency: str) -> ReadTable:
    return _TableReader(table, rows, glossary, currency).read()


def too_many_rows(name: str, place: Place | None) -> Problem:
    cause = Text("The table has more rows than the limit of {most:.0f}.", most=MOST_TABLE_ROWS)
    return Problem(name, cause, Text("Sum or group its rows, or split the study."), place=place)


def _shows_words(cell: object) -> bool:
    return type(cell) is FormattedNumber and bool(cell.suffix)


def _came_later(table: Table, column: Field) -> bool:
    """A heading such as "model" was harmless before "mode" came, so it is not refused."""
    return column.since > table.since and column.optional and not column.numeric


def _listed(places: Sequence[Place | str]) -> list[str]:
    return [*map(str, places[:_MOST_LISTED]), *["..."] * (len(places) > _MOST_LISTED)]


class _TableReader:
    def __init__(self, table: Table, rows: Rows, glossary: Glossary, currency: str) -> None:
        self.table = table
        self.rows = rows
        self.glossary = glossary
        self.currency = currency
        self.result = ReadTable(rows, {column.name: [] for column in table.input_columns})
        self._data = Block(rows.cells, ())
        self._texts: list[str] = []  # around the rows

    def read(self) -> ReadTable:
        header = find_header(self.table, self.rows.cells)
        if header is None:
            self._refuse_if_filled()
            return self.result
        self.result.positions = {name: found[0] for name, found in header.positions.items()}
        rows = sort_rows(self.table, self.rows, header, self.currency)
        if len(rows.data) > MOST_TABLE_ROWS:
            self.result.problems.append(too_many_rows(self.table.name, self.rows.place))
            return self.result
        self.result.row_indexes = rows.data.indexes
        self.result.left_out = [*rows.totals, *rows.struck]
        self._data = rows.data
        self._report_rows(rows)
        if rows.data:
            self._check_header(header)
            self._read_columns(header, rows)
        return self.result

    def _read_columns(self, header: Header, rows: SortedRows) -> None:
        units = table_units(self.table, self.rows, header, rows.footnotes, self.currency)
        self.result.qualifiers = units.qualifiers
        beside = RowUnits(self.table, header, self._data, self.currency)
        self._texts = [words.text for words in header.above]
        self._texts += [each.text for each in (*self.rows.nearby, *rows.footnotes)]
        for column in self.table.input_columns:
            self.result.columns[column.name] = self._column(column, header, units, beside)
        self._refuse_running_totals(header)
        self.result.findings += [
            *unread_columns(self.table, header, self._data, beside, self.result),
            *unapplied_remarks(self.table, header, self._data, beside, self.result),
            *blanks_under_names(self.table, self.result),
        ]
        if units.qualifiers and self.table.implied and not units.doubts:
            try:
                for name, value in self.table.implied(units.qualifiers).items():
                    self._imply(self.table.by_name[name], value)
            except ValueProblem as bad:
                name = next(iter(units.qualifiers))
                self._problem(name, bad.cause, bad.remedy, header, self.result.positions[name])

    def _refuse_running_totals(self, header: Header) -> None:
        """Amounts or counts that only rise, under a title such as "Cumulative deliveries"."""
        title = next(filter(speaks_of_running_totals, self._texts), None)
        if title is None or self.table.key:
            return
        for column in self.table.columns:
            values = self.result.columns.get(column.name, [])
            added = column.required and (column.kind == "whole" or column.unit.symbol == "money")
            numbers = added and len(values) > 2 and all(isinstance(v, int | float) for v in values)
            if numbers and all(one <= other for one, other in pairwise(values)):
                cause = Text('"{title}" suggests that these are running totals.', title=title)
                remedy = Text("Give each row its own part only, and reword that text.")
                at = self.result.positions[column.name]
                self._problem(column.name, cause, remedy, header, at)

    def _imply(self, column: Field, value: float) -> None:
        """Fill a column as the headings say, so that it holds when they are written afresh."""
        said = Text(
            "{label}: {value}, from the headings.", label=column.label, value=column.quote(value)
        )
        self._assume(said)
        cells = self.result.columns[column.name]
        for row, cell in enumerate(cells):
            if cell is not None and cell != value:
                cause = Text("The headings say {value}.", value=column.quote(value))
                remedy = Text("Clear this cell, or take that part out of the headings.")
                self.result.problems.append(
                    Problem(self.table.name, cause, remedy, row=row, column=column.name)
                )
        self.result.columns[column.name] = [value] * len(cells)

    def _refuse_if_filled(self) -> None:
        if not all(is_blank(cell) for row in self.rows.cells for cell in row):
            names = [column.name for column in self.table.columns]
            remedy = Text("Begin it with a row of these headings: {names}.", names=names)
            cause = Text("The table has no header row.")
            self.result.problems.append(
                Problem(self.table.name, cause, remedy, place=self.rows.place)
            )

    def _problem(self, column: str, cause: Phrase, remedy: Phrase, header: Header, at: int) -> None:
        place = self.rows.place_of(header.row, at) or self.rows.place
        found = as_found(cell_at(self.rows.cells[header.row], at))
        problem = Problem(self.table.name, cause, remedy, column=column, place=place, found=found)
        self.result.problems.append(problem)

    def _check_header(self, header: Header) -> None:
        for column in self.table.columns:
            name, found = column.name, header.positions.get(column.name, [])
            near = [at for at, text in header.strangers.items() if misspelled(text, column)]
            if len(found) > 1:
                cause = Text("Two headings name this column.")
                self._problem(name, cause, Text("Rename or remove one of them."), header, found[1])
            elif near and not found and not _came_later(self.table, column):
                cause = Text("This heading is close to {name}, which is missing.", name=name)
                remedy = Text(
                    "Rename it {name}, or, if it is something else, nothing like it.", name=name
                )
                self._problem(name, cause, remedy, header, near[0])
            elif column.required and not found:
                cause = Text("The table lacks this column.")
                remedy = Text("Add a column headed {name}.", name=name)
                self.result.problems.append(
                    Problem(self.table.name, cause, remedy, column=name, place=self.rows.place)
                )

    def _assume(self, text: Phrase) -> None:
        self.result.assumptions.append(Assumption(self.table.name, text))

    def _first_cell(self, index: int) -> tuple[Place | None, object]:
        at, cell = next(pair for pair in enumerate(self.rows.cells[index]) if not is_blank(pair[1]))
        return self.rows.place_of(index, at), as_found(cell)

    def _where(self, indexes: Sequence[int]) -> list[str]:
        cells = map(self._first_cell, indexes[: _MOST_LISTED + 1])
        return _listed([place or str(found) for place, found in cells])

    def _report_rows(self, rows: SortedRows) -> None:
        name, findings = self.table.name, self.result.findings
        for index, bad in sorted(rows.doubts.items()):
            place, found = self._first_cell(index)
            self.result.problems.append(
                Problem(name, bad.cause, bad.remedy, place=place, found=found)
            )
        if places := self._where(rows.totals):
            text = Text("{name}: totals rows were left out ({places}).", name=name, places=places)
            findings.append(Finding("totals_row", text, "info"))
            self._assume(Text("Left out as totals: {places}.", places=places))
        if places := self._where(rows.titles):
            self._assume(Text("Left out as titles or notes: {places}.", places=places))
        if places := self._where(rows.struck):
            text = Text(
                "{name}: rows that are struck through were left out ({places}).",
                name=name,
                places=places,
            )
            findings.append(Finding("struck_rows", text))
            self._assume(Text("Left out as struck through: {places}.", places=places))

    def _dates(self, column: Field, cells: list[Any]) -> list[Any]:
        ends = fiscal_years(cells)
        if not ends:
            return in_one_order(cells)
        typed = min(ends)
        text = Text(
            '{label}: "{typed}" is read as the fiscal year that ends in {year}.',
            label=column.label,
            typed=typed,
            year=str(ends[typed]),
        )
        self._assume(text)
        return [ends.get(cell, cell) if isinstance(cell, str) else cell for cell in cells]

    def _decoded(self, column: Field, header: Header, cells: Column) -> Column:
        """A column of states, with its codes read as a legend or else its heading says."""
        heading = self.result.heading(header, self.result.positions[column.name])
        yes_means = header.yes_means.get(column.name)
        legend = legend_in(column, cells, [heading, *self._texts], yes_means)
        if (spelled := decoded(cells, legend)) is not cells and spelled != cells:
            codes = [f"{code.upper()} = {choice}" for code, choice in legend.items()]
            self._assume(
                Text("{label}: {codes}, as its legend says.", label=column.label, codes=codes)
            )
            header.yes_means.pop(column.name, None)
            return Column.of(spelled)
        return cells

    @cached_property
    def _nothing(self) -> Column:
        return Column.blank(len(self._data))

    def _column(
        self, column: Field, header: Header, units: StatedUnits, beside: RowUnits
    ) -> list[Any]:
        nothing = self._nothing
        position = self.result.positions.get(column.name)
        # A note that gave its row's unit must not give it again when the result is read.
        if position is None or (column is REMARKS and position in beside.applied):
            return nothing
        if doubt := units.doubts.get(column.name):
            bad, text = doubt
            place, name = text.place or self.rows.place, self.table.name
            self.result.problems.append(
                Problem(
                    name, bad.cause, bad.remedy, column=column.name, place=place, found=text.text
                )
            )
            return nothing
        try:
            cells = self._decoded(column, header, self._data.column(position))
        except ValueProblem as bad:
            self._problem(column.name, bad.cause, bad.remedy, header, position)
            return nothing
        yes_means = header.yes_means.get(column.name)
        kinds = cells.kinds
        if yes_means or not kinds <= {int, float}:
            cells = Column.of(spelled_out(column, cells, yes_means))
        stated = units.changed(column)
        heading = stated.measure if stated else None
        try:
            if heading or self.rows.place:
                refuse_doubtful_percentages(column, cells, heading)
            source = beside.source_for(column)
        except ValueProblem as bad:
            self._problem(column.name, bad.cause, bad.remedy, header, position)
            return nothing
        self._account_for(column, header, stated, source, beside, FormattedNumber in kinds)
        plainly = heading is None and source is None
        if plainly and (values := parse_alike(column, cells, self.currency)) is not None:
            return values
        return self._cell_by_cell(column, cells, heading, source, beside)

    def _account_for(
        self,
        column: Field,
        header: Header,
        stated: Stated | None,
        source: int | None,
        beside: RowUnits,
        formatted: bool,
    ) -> None:
        name, position = self.table.name, self.result.positions[column.name]
        heading = self.result.heading(header, position)
        if choice := header.yes_means.get(column.name):
            text = Text(
                'Under "{heading}", 1 or yes is read as {choice}.', heading=heading, choice=choice
            )
            self._assume(text)
        elif column.name in header.by_synonym:
            self._assume(
                Text('{label}: the column "{heading}".', label=column.label, heading=heading)
            )
        if source is not None and beside.rescales(source):
            text = Text(
                "{label}: each row is in the unit beside it, as at {place}.",
                label=column.label,
                place=str(self.result.place_at(0, source) or source + 1),
            )
            self._assume(text)
        elif stated:
            self.result.assumptions.append(stated.assumption(name, column, self.currency))
        elif column.numeric and formatted:
            cells = enumerate(self._data.column(position))
            row, cell = next((each for each in cells if _shows_words(each[1])), (0, None))
            if shown := unit_in_format(
                column, cell, self.result.place_at(row, position), self.currency
            ):
                self.result.assumptions.append(shown.assumption(name, column, self.currency))
        if stated and not stated.in_heading:
            text = Text(
                '{name}: {column} was read in "{unit}", as the text near the table says.',
                name=name,
                column=column.name,
                unit=stated.text,
            )
            self.result.findings.append(Finding("unit_from_caption", text, "info"))

    def _cell_by_cell(
        self,
        column: Field,
        cells: list[Any],
        heading: Measure | None,
        source: int | None,
        beside: RowUnits,
    ) -> list[Any]:
        doubtful = column.numeric and self._marks_in_doubt(column, cells, heading)
        values = []
        for row, cell in enumerate(self._dates(column, cells) if column.kind == "date" else cells):
            try:
                link = None
                if isinstance(cell, str) and column.numeric:
                    link = self.glossary.link_in(cell)
                    if doubtful and reads_two_ways(cell):
                        raise ValueProblem(
                            Text("Beside the other numbers, this can be read in two ways."),
                            Text("Type it without thousands separators, or add a fourth decimal."),
                        )
                measure = heading
                if source is not None and not is_blank(cell):
                    measure = beside.measure(column, source, row, heading)
                values.append(link or parse_value(column, cell, self.currency, measure))
            except ValueProblem as bad:
                values.append(None)
                self.result.problems.append(
                    Problem(
                        self.table.name,
                        bad.cause,
                        bad.remedy,
                        row=row,
                        column=column.name,
                        place=self.result.place(row, column.name),
                        found=as_found(cells[row]),
                    )
                )
        return values

    def _marks_in_doubt(self, column: Field, cells: list[Any], heading: Measure | None) -> bool:
        semicolons = isinstance(self.rows, TextRows) and self.rows.maybe_decimal_comma
        full_amounts = column.unit.symbol == "money" and not heading
        if full_amounts and (semicolons or self.currency == "KRW") and only_three_decimals(cells):
            return True
        if semicolons:
            numeric = (c.name for c in self.table.columns if c.numeric)
            positions = [
                at for name in numeric if (at := self.result.positions.get(name)) is not None
            ]
            cells = [cell for at in positions for cell in self._data.column(at)]
        return marks_are_swapped(cells)
