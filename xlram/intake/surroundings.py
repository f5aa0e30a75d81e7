"""The texts and marks that a sheet has around an input's cells."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

from xlram.excel.read import Area, Sheet, cell_address
from xlram.excel.read.references import column_number
from xlram.intake import layout
from xlram.intake.rows import is_marked_note
from xlram.intake.statements import parse
from xlram.intake.values import as_text, is_bare, is_blank
from xlram.intake.word_roles import is_lead
from xlram.patterns import pattern
from xlram.study.entries import Nearby
from xlram.study.glossary import Glossary
from xlram.study.problems import Place

_ROWS_ABOVE, _ROWS_BELOW, _COLUMNS_BESIDE, _COLUMNS_AFTER = 30, 5, 3, 5
_CELL = r"\$?([A-Z]{1,3})\$?(\d+)"
_RANGES = rf"{_CELL}(?::{_CELL})?"
_TOTALING = pattern(
    rf"\+?(?:(?:SUM\(|AVERAGE\(|SUBTOTAL\(\d+,|AGGREGATE\(\d+,\d+,){_RANGES}(?:,{_RANGES})*\)"
    rf"|{_CELL}(?:\+{_CELL})+)"
)


def marks_in(
    sheet: Sheet, rows: Sequence[int], columns: Sequence[int]
) -> tuple[set[tuple[int, int]], set[tuple[int, int]]]:
    """By index among these rows and columns: the struck cells, and those that total a column."""
    if not (sheet.struck or sheet.formulas):
        return set(), set()
    row_at = {row: index for index, row in enumerate(rows)}
    column_at = {column: index for index, column in enumerate(columns)}
    formulas = (
        cell
        for cell, formula in sheet.formulas.items()
        if cell[1] in column_at and cell[0] in row_at and _totals_its_column(formula, *cell, row_at)
    )
    struck, totaling = (
        {(row_at[r], column_at[c]) for r, c in cells if r in row_at and c in column_at}
        for cells in (sheet.struck, formulas)
    )
    return struck, totaling


def _totals_its_column(formula: str, row: int, column: int, rows: Collection[int]) -> bool:
    """Whether a formula only adds up other cells of its own column, in its own table."""
    formula = formula.replace(" ", "").upper()
    if formula.startswith(("ROUND", "IFERROR", "SUMIF")):
        if wrapped := re.fullmatch(r"(?:ROUND\w*|IFERROR)\((.+),[^,()]*\)", formula):
            return _totals_its_column(wrapped[1], row, column, rows)
        if picked := re.fullmatch(
            r"SUMIF\([^()!]+,([^,()!]+)\)|SUMIFS\(([^,()]+),[^()]+\)", formula
        ):
            formula = f"SUM({picked[1] or picked[2]})"
    if not _TOTALING.fullmatch(formula):
        return False
    cells = re.findall(rf"{_CELL}(?!\()", formula)
    own = all(column_number(letters) == column and int(n) != row for letters, n in cells)
    return own and len(cells) > 1 and any(int(n) in rows for _, n in cells)


class Surroundings:
    """Looks around an area, and never into the cells or the captions of another named one."""

    def __init__(
        self, sheet: Sheet, area: Area, named: Mapping[Area, str], glossary: Glossary
    ) -> None:
        self.sheet = sheet
        self.area = area
        self.glossary = glossary
        self.others = [o for o in named if o.sheet == area.sheet and not o.overlaps(area)]
        self.tables = [other for other in self.others if len(other.rows) > 1]

    def of_table(self, columns: Sequence[int]) -> list[Nearby]:
        """`columns` are those of the sheet that the table's cells were taken from."""
        above = list(self._above(columns))
        ours = any(self._is_keyed(row) for row in range(self.area.top - 5, self.area.top))
        around = [replace(text, among_ours=ours) for text in (*self._beside(), *self._below())]
        return [*above, *around]

    def of_cells(self, across: bool | None = None) -> list[Nearby]:
        """For one cell, or a run of cells down or across: its labels, then any captions."""
        labels = []
        if across is not False:
            labels += self._label()
            labels += self._unit_after()
        if across is False:
            labels += self._headings()
        if across is None and not labels:
            labels += self._headings()[:1]
            labels += self._unit_under()
        captions = self._captions({text.place for text in labels})
        return [*labels, *captions, *self._footnotes()]

    def _text(self, row: int, column: int) -> Nearby:
        text = as_text(self.sheet.value(row, column)).strip()
        if is_lead(text) and not is_blank(after := self.sheet.value(row, column + 1)):
            text = f"{text.rstrip(': ')}: {after if isinstance(after, str) else as_text(after)}"
        return Nearby(text, Place(self.area.sheet, cell_address(row, column)))

    def _texts(self, row: int) -> list[int]:
        """The columns of a row's texts, but for those that belong to a table beside this one."""
        cells = self.sheet.rows.get(row, {})
        texts = [at for at, cell in cells.items() if isinstance(cell, str) and not is_blank(cell)]
        return [
            at
            for at in texts
            if not self._is_anothers(row, at)
            and not (at - 1 in texts and is_lead(str(cells[at - 1])))
        ]

    def _is_anothers(self, row: int, column: int) -> bool:
        cell = Area(self.area.sheet, row, column, row, column)
        if any(map(cell.overlaps, self.others)):
            return True
        beside = (t for t in self.tables if t.top <= self.area.bottom and self.area.top <= t.bottom)
        return any(_gap(column, table) < _gap(column, self.area) for table in beside)

    def _has_figures(self, row: int) -> bool:
        cells = self.sheet.rows.get(row, {})
        return any(
            isinstance(cell, float)
            and _gap(at, self.area) <= 1
            and not (1900 < cell < 2200 and cell.is_integer())
            and not is_lead(str(cells.get(at - 1, "")))
            for at, cell in cells.items()
        )

    def _is_keyed(self, row: int) -> bool:
        return layout.key_at(self.sheet, row, self.area.left) in self.glossary.inputs

    def _named_in(self, row: int, areas: Sequence[Area]) -> bool:
        return any(map(replace(self.area, top=row, bottom=row).overlaps, areas))

    def _above(self, columns: Sequence[int]) -> Iterator[Nearby]:
        among_ours = False
        for row in range(self.area.top - 1, max(self.area.top - 1 - _ROWS_ABOVE, 0), -1):
            if self._named_in(row, self.tables) or (among_ours and self._is_keyed(row)):
                return
            if self._has_figures(row) and self._has_figures(row - 1):
                return  # another table
            if self._is_keyed(row):
                among_ours = True
            elif self._has_figures(row) or self._named_in(row, self.others):
                # A unit in such a row is that of its own number, unless it is announced.
                for text in (self._text(row, at) for at in self._texts(row)):
                    parsed = parse(text.text)
                    if parsed.plain and parsed.statements[0].led and not among_ours:
                        yield text
            elif not (self._named_in(row - 1, self.tables) and row + 1 not in self.sheet.rows):
                texts = self._texts(row)
                labels = (
                    row == self.area.top - 1 and len(columns) > 1 and set(columns) <= set(texts)
                )
                for at in texts:
                    yield replace(
                        self._text(row, at),
                        side="label" if labels and at in columns else "above",
                        over=columns.index(at) if at in columns else None,
                        alone=len(texts) == 1,
                        among_ours=among_ours or (self._is_keyed(row - 1) and not labels),
                    )

    def _beside(self) -> Iterator[Nearby]:
        """A text on its own. The cells of a neighboring column speak only of their rows."""
        area = self.area
        reach = range(max(area.left - _COLUMNS_BESIDE, 1), area.right + _COLUMNS_BESIDE + 1)
        rows = area.rows[:_ROWS_ABOVE]
        for at in (column for column in reach if column not in area.columns):
            filled = [row for row in rows if not is_blank(self.sheet.value(row, at))]
            if len(filled) > 2 or not all(at in self._texts(row) for row in filled):
                continue
            for row in filled:
                outward = self.sheet.value(row, at + (1 if at > area.right else -1))
                inward = self.sheet.value(row, at - 1) if at > area.right + 1 else None
                if not isinstance(outward, float) and not isinstance(inward, float):
                    yield replace(self._text(row, at), side="beside")

    def _below(self) -> Iterator[Nearby]:
        """Footnotes. After a gap, a text that is not marked as one may head the next table."""
        first = self.area.bottom + 1
        following = range(first, first + 3 * _ROWS_BELOW)
        more = any(self._has_figures(r) or self._named_in(r, self.others) for r in following)
        gap = False
        for row in following[:_ROWS_BELOW]:
            if self._named_in(row, self.others) or self._is_keyed(row):
                return
            gap = gap or row not in self.sheet.rows
            heads_next = self._named_in(row + 1, self.tables)
            for at in () if self._has_figures(row) or heads_next else self._texts(row):
                text = self._text(row, at)
                if not (gap and more) or (is_marked_note(text.text) and row - first < 2):
                    yield replace(text, side="below")

    def _label(self) -> list[Nearby]:
        """The texts that lead up to the cells in their row, past the figures of other cases."""
        row, left = self.area.top, self.area.left
        labels: list[Nearby] = []
        blanks = 0
        for at in range(left - 1, 0, -1):
            cell = self.sheet.value(row, at)
            blanks = blanks + 1 if cell is None else 0
            if isinstance(cell, str) and not is_bare(cell):
                labels.append(self._as_label(row, at, near=not labels))
            elif (labels and cell is not None) or blanks == _COLUMNS_BESIDE:
                break
            if len(labels) == _COLUMNS_BESIDE:
                break
        return labels

    def _unit_after(self) -> list[Nearby]:
        """A unit to the right: next to the cells, or past a gap, other cases or a source."""
        row, right = self.area.top, self.area.right
        cells = self.sheet.rows.get(row, {})
        labels: list[Nearby] = []
        for at in range(right + 1, right + 1 + _COLUMNS_AFTER):
            if not isinstance(cell := cells.get(at), str):
                if labels and cell is not None:
                    break
                continue
            said = parse(cell, as_unit=True)
            next_to_ours = said.plain and at == right + 1
            if not next_to_ours and any(isinstance(cells.get(at + n), float) for n in (1, 2)):
                break  # the label of another number
            if at == right + 1 or said.plain or any(each.led for each in said.statements):
                is_grade = len(cell.strip()) == 1 and cell.strip().isupper()
                announced = any(each.led and not each.subject for each in said.statements)
                text = self._as_label(row, at, near=at == right + 1 or not is_grade)
                far = at > right + 2 and at - 1 not in cells and at - 2 not in cells
                text = replace(text, side="distant" if far else "label")
                labels.append(replace(text, among_ours=not announced))
            if said.plain:
                break
        return labels

    def _unit_under(self) -> list[Nearby]:
        """Under a heading and its value may stand the unit, unless it heads another value."""
        row, at = self.area.bottom + 1, self.area.left
        cell = self.sheet.value(row, at)
        heads_next = isinstance(self.sheet.value(row + 1, at), float)
        if isinstance(cell, str) and parse(cell, as_unit=True).plain and not heads_next:
            return [self._as_label(row, at, near=True)]
        return []

    def _footnotes(self) -> Iterator[Nearby]:
        """Marked notes just under the block that the cells stand in. They may head the next."""
        end = self.area.bottom
        while end + 1 in self.sheet.rows and self._has_figures(end + 1):
            end += 1
        more = any(map(self._has_figures, range(end + 2, end + 3 * _ROWS_BELOW)))
        for row in (end + 1,) if more else (end + 1, end + 2):
            for text in (self._text(row, at) for at in self._texts(row)):
                led = any(each.led for each in parse(text.text).statements)
                if led and is_marked_note(text.text):
                    yield replace(text, side="distant" if more else "below")

    def _as_label(self, row: int, at: int, near: bool) -> Nearby:
        place = Place(self.area.sheet, cell_address(row, at))
        return Nearby(str(self.sheet.value(row, at)).strip(), place, "label", 0 if near else None)

    def _headings(self) -> list[Nearby]:
        """The one or two texts at the head of the column."""
        area = self.area
        headings: list[Nearby] = []
        for row in range(area.top - 1, max(area.top - 3, 0), -1):
            cell = self.sheet.value(row, area.left)
            if not isinstance(cell, str) or len(self.sheet.rows[row]) < 2 - (not headings):
                break
            place = Place(area.sheet, cell_address(row, area.left))
            headings.append(Nearby(cell.strip(), place, "label", over=0))
        return headings

    def _captions(self, taken: set[Place | None]) -> Iterator[Nearby]:
        """Texts over the block that the cells stand in, or at the top of the sheet."""
        area, left_block = self.area, False
        rows = range(area.top - 1, max(area.top - 1 - 3 * _ROWS_ABOVE, 0), -1)
        top = min((row for row in rows if self._has_figures(row)), default=area.top)
        gap = False
        for row in rows:
            if self._has_figures(row) or self._named_in(row, self.others):
                left_block = left_block or gap
                continue
            gap = gap or row not in self.sheet.rows
            if left_block and row > top:
                continue
            texts = self._texts(row)
            for at in texts:
                text = self._text(row, at)
                heading = len(texts) > 1 and at == area.left and row + 1 in self.sheet.rows
                if text.place not in taken and (len(texts) == 1 or heading or ":" in text.text):
                    yield replace(text, side="distant" if left_block else "above")


def _gap(column: int, area: Area) -> int:
    return max(area.left - column, column - area.right, 0)
