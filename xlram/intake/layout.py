"""The layout of xlram's own templates, by which a sheet is read when its names are lost."""

from collections.abc import Mapping

from xlram.excel.read import Area, Book, Sheet
from xlram.intake.headers import columns_in
from xlram.intake.spelling import folded, in_every_language
from xlram.study.fields import Declaration, Table
from xlram.study.glossary import Glossary
from xlram.words import Text

# Columns, counted from a row's label.
VALUE, UNIT, SOURCE, NOTE, KEY = range(1, 6)
_MOST_ROWS_TO_HEADER = 4


def key_at(sheet: Sheet, row: int, label_column: int) -> str | None:
    key = sheet.value(row, label_column + KEY)
    return key.strip().lower() if isinstance(key, str) else None


def rows_by_key(
    book: Book, wanted: Mapping[str, Declaration], glossary: Glossary
) -> dict[str, list[Area]]:
    found: dict[str, list[Area]] = {}
    for title in book.sheets_showing(wanted):
        sheet = book.sheet(title)
        keyed = _keyed_rows(sheet, glossary)
        for (row, left, name, value), following in zip(keyed, [*keyed[1:], None], strict=False):
            declared = wanted.get(name)
            if isinstance(declared, Table):
                end = following[0] if following else max(sheet.rows) + 1
                area = _table_under(sheet, declared, Area(title, row + 1, left, end - 1, left))
            else:
                echo = sheet.formulas.get((row, value), "").strip().lower() == name
                area = None if echo or not value else Area(title, row, value, row, value)
            if declared and area:
                found.setdefault(name, []).append(area)
    return found


def _keyed_rows(sheet: Sheet, glossary: Glossary) -> list[tuple[int, int, str, int]]:
    """Each row that shows an input's label and key: the label's column, the key, the value's."""
    keyed, moved = [], []
    for row, cells in sheet.rows.items():
        for column, cell in cells.items():
            declared = glossary.inputs.get(cell.strip().lower()) if isinstance(cell, str) else None
            if declared is None:
                continue
            labels = set(map(folded, in_every_language(declared.label)))
            ours = [at for at, c in cells.items() if isinstance(c, str) and folded(c) in labels]
            if ours and column - KEY not in ours and 1 < column - ours[0] <= 2 * KEY:
                moved.append((row, ours[0], declared.name, _value_column(sheet, row, ours[0])))
            elif isinstance(cells.get(column - KEY), str):
                keyed.append((row, column - KEY, declared.name, column - KEY in ours))
    # A reworded label counts where it is in line with labels that are ours.
    columns = {left for _, left, _, ours in keyed if ours}
    in_line = [(row, left, name, left + VALUE) for row, left, name, _ in keyed if left in columns]
    return sorted([*in_line, *moved])


def _value_column(sheet: Sheet, row: int, left: int) -> int:
    """Where columns were inserted or deleted, the template's heading says; 0 if there is none."""
    items, values = (set(in_every_language(each)) for each in (Text("Item"), Text("Value")))
    above = (sheet.rows.get(at, {}) for at in range(row - 1, 0, -1))
    headings = next((cells for cells in above if cells.get(left) in items), {})
    return next((at for at, cell in headings.items() if at > left and cell in values), 0)


def _table_under(sheet: Sheet, table: Table, span: Area) -> Area | None:
    """From the header row to the last row of data."""
    top, most = 0, 1
    for row in span.rows[:_MOST_ROWS_TO_HEADER]:
        cells = list(sheet.rows.get(row, {}).values())
        if (count := len(columns_in(table, cells))) >= most:
            top, most = row, count
    if not top:
        return None
    right = span.left
    while sheet.value(top, right + 1) is not None:
        right += 1
    filled = sheet.filled_rows(Area(span.sheet, top, span.left, span.bottom, right)) or [top]
    # After two blank rows, a lone text with only words under it heads the next part of the sheet.
    for count in range(len(filled) - 1, 0, -1):
        cells = list(sheet.rows[filled[count]].values())
        if not all(isinstance(cell, str) and not cell[0].isdigit() for cell in cells):
            break
        heading = len(cells) == 1 and filled[count] - filled[count - 1] > 2
        if heading and (len(table.columns) > 1 or span.bottom < max(sheet.rows)):
            del filled[count:]
            break
    return Area(span.sheet, top, span.left, filled[-1], right)
