"""The cells of a model that might be inputs: labeled values, and the columns of tables."""

import re
from collections.abc import Iterator, Sequence
from datetime import datetime

from xlram.excel.read import Area, Sheet
from xlram.frozen import frozen
from xlram.intake.headers import columns_in
from xlram.intake.measures import is_unit
from xlram.intake.spelling import folded
from xlram.intake.totals import Label as TotalLabel
from xlram.intake.totals import label_of
from xlram.own_model.proposing.labels import Label, Likeness, Meaning, best
from xlram.study.fields import Table

MOST_ROWS = 2000  # inputs and headers are looked for in so many rows of each sheet
MOST_LABEL_CELLS = 3  # such as a label, a symbol and a unit
MOST_GAP = 4  # blank cells between a label and its value, as under a merged label
MOST_CASE_ROWS = 60  # between a figure and the heading of its case
MOST_BREAK = 3  # blank rows, or the titles of sections, within a table
_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_BASE_CASE = r"base(?:line)?(?: case)?|(?:기준|기본)[안값]?|적용값?"
_SET_ASIDE = (
    r"\b(?:old|obsolete|superseded|backup|do not use)\b|구버전|백업|폐기본|미사용|유사 ?장비"
)
Grid = dict[int, dict[int, object]]


@frozen
class Found:
    label: Label
    area: Area
    value: object  # the first, for a column
    section: str = ""  # the heading that it stands under
    alone: bool = True  # no other figure stands beside it under the same label
    calculated: bool = False

    @property
    def set_aside(self) -> bool:
        """Whether its sheet or heading says that it is out of date, or another system's."""
        return bool(re.search(_SET_ASIDE, folded(self.section).replace("_", " ")))


def is_figure(cell: object) -> bool:
    if isinstance(cell, str):
        return (
            cell.strip().lstrip("₩$-+")[:1].isdigit()
            and not any(c in cell for c in ")")
            and len(cell) < 25
            and ". " not in cell
            and all(map(_goes_with_a_number, re.findall(r"[^\W\d]{2,}", folded(cell))))
        )
    return cell is not None and not isinstance(cell, bool)


def _goes_with_a_number(word: str) -> bool:
    """Not so the words of a label that begins with a digit, as "1회 정비인시" does."""
    return is_unit(word) or word[:3] in _MONTHS


def _is_text(cell: object) -> bool:
    return isinstance(cell, str) and not is_figure(cell) and not cell.startswith(("=", "#"))


def labeled_values(sheet: Sheet) -> Iterator[Found]:
    section = ""
    for row in sorted(sheet.rows)[:MOST_ROWS]:
        cells = sheet.rows[row]
        if len(cells) == 1 and _is_text(only := next(iter(cells.values()))):
            section = str(only)
        for column in (
            at for at, cell in cells.items() if is_figure(cell) and not isinstance(cell, datetime)
        ):
            area = Area(sheet.name, row, column, row, column)
            about = (area, cells[column], f"{sheet.name} {section}")
            calculated = (row, column) in sheet.formulas
            if first := _cases_from(sheet, row, column):
                if texts := _texts_before(cells, first):
                    yield Found(Label.of(texts), *about, True, calculated)
            elif texts := _texts_before(cells, column):
                after = cells.get(column + 1)
                texts += [str(after)] * _is_unit(after)
                yield Found(Label.of(texts), *about, not is_figure(after), calculated)
            if texts := _texts_above(sheet, row, column):
                under = sheet.value(row + 1, column)
                alone = not is_figure(under)
                texts += [str(under)] * (
                    _is_unit(under) and not is_figure(sheet.value(row + 2, column))
                )
                yield Found(Label.of(texts), *about, alone, calculated)


def _cases_from(sheet: Sheet, row: int, column: int) -> int | None:
    """Where a row's figures begin, if there are several and this one's heading says "Baseline"."""
    cells = sheet.rows[row]
    if not (is_figure(cells.get(column - 1)) or is_figure(cells.get(column + 1))):
        return None
    above = (sheet.value(at, column) for at in range(row - 1, max(row - MOST_CASE_ROWS, 0), -1))
    if not re.fullmatch(_BASE_CASE, folded(str(next(filter(_is_text, above), "")))):
        return None
    while is_figure(cells.get(column - 1)):
        column -= 1
    return column


def _is_unit(cell: object) -> bool:
    return _is_text(cell) and is_unit(folded(str(cell)).strip("()[]"))


def _texts_above(sheet: Sheet, row: int, column: int) -> list[str]:
    """The heading over a cell, and its unit if a row of units lies between."""
    between = sheet.rows.get(row - 1, {}).values()
    rows = (row - 2, row - 1) if between and all(map(_is_unit, between)) else (row - 1,)
    return [str(cell) for at in rows if _is_text(cell := sheet.value(at, column))]


def _texts_before(cells: dict[int, object], at: int) -> list[str]:
    """The label nearest to a cell, with the symbol and the unit that follow it."""
    texts: list[str] = []
    for position in sorted((each for each in cells if each < at), reverse=True)[:MOST_LABEL_CELLS]:
        if not _is_text(text := cells[position]) or at - position > MOST_GAP + 1:
            break
        texts.insert(0, str(text))
        at = position
        is_symbol = len(texts[0]) <= 5 and not any("가" <= c <= "힣" for c in texts[0])
        if not is_symbol and not _is_unit(text):
            break
    return texts


@frozen
class FoundTable:
    columns: dict[str, tuple[Likeness, Found]]
    others: int  # headings that are none of its columns

    @property
    def sure(self) -> set[str]:
        return {name for name, (likeness, _) in self.columns.items() if likeness == Likeness.SURE}


def tables_like(table: Table, sheet: Sheet) -> Iterator[FoundTable]:
    """Tables that run down the sheet, and then those that run across it."""
    meanings = [Meaning.of(column, f"{table.name}.{column.name}") for column in table.columns]
    turned: Grid = {}
    for row in sorted(sheet.rows)[:MOST_ROWS]:
        for column, cell in sheet.rows[row].items():
            turned.setdefault(column, {})[row] = cell
    for grid, across in ((sheet.rows, False), (turned, True)):
        for line in sorted(grid)[:MOST_ROWS]:
            for run in _runs([at for at, cell in sorted(grid[line].items()) if _is_text(cell)]):
                if found := _table_under(sheet.name, grid, across, line, run, meanings):
                    yield found


def _runs(positions: list[int]) -> Iterator[list[int]]:
    run: list[int] = []
    for at in positions:
        if run and at > run[-1] + 1:
            yield run
            run = []
        run.append(at)
    if run:
        yield run


def _is_break(cells: dict[int, object], run: list[int]) -> bool:
    """A blank line, or the title of a section."""
    filled = [at for at in run if at in cells]
    return not filled or (filled == run[:1] and _is_text(cells[run[0]]))


def _last_line(grid: Grid, first: int, run: list[int]) -> int:
    """A table goes on past a break if the line after it has figures in the same places."""

    def figures(line: int) -> list[int]:
        return [at for at in run if is_figure(grid.get(line, {}).get(at))]

    def layout(line: int) -> tuple[list[int], bool]:
        return figures(line), run[-1] + 1 in grid.get(line, {})

    def is_total(line: int) -> bool:
        texts = (cell for at in run if isinstance(cell := grid.get(line, {}).get(at), str))
        return any(label_of(text) >= TotalLabel.ENDING for text in texts)

    last = first
    while True:
        ahead = range(last + 1, last + 2 + MOST_BREAK)
        line = next((n for n in ahead if not _is_break(grid.get(n, {}), run)), ahead[-1])
        # A name with figures may as well be a labeled value, or begin the next table.
        named = run[0] not in figures(first) and len(run) > 1
        unsure = named and (is_total(last) or (len(run) == 2 and run[1] in figures(first)))
        resumes = layout(line) == layout(first) and not unsure
        if not (figures(line) if line == last + 1 else resumes):
            break
        last = line
    while last > first and (is_total(last) or not figures(last)):
        last -= 1
    return last


def whole_tables(table: Table, sheet: Sheet) -> Iterator[Found]:
    """Tables that run down under headings which the reader knows as they are."""
    needed = {column.name for column in table.columns if column.required}
    for line in sorted(sheet.rows)[:MOST_ROWS]:
        cells = sheet.rows[line]
        for run in _runs([at for at, cell in sorted(cells.items()) if _is_text(cell)]):
            headings = [str(cells[at]) for at in run]
            filled = any(is_figure(sheet.value(line + 1, at)) for at in run)
            if filled and len(run) >= len(needed) > 1 and needed <= columns_in(table, headings):
                last = _last_line(sheet.rows, line + 1, run)
                label = Label(", ".join(headings), (), ())
                yield Found(label, Area(sheet.name, line, run[0], last, run[-1]), None)


def _table_under(
    title: str, grid: Grid, across: bool, line: int, run: list[int], meanings: Sequence[Meaning]
) -> FoundTable | None:
    under = grid.get(line + 1, {})
    units = {at: cell for at in run if _is_unit(cell := under.get(at))}
    has_units = bool(units) and not any(is_figure(under.get(at)) for at in run)
    first = line + 1 + has_units
    first += len(run) > 1 and _is_break(grid.get(first, {}), run)
    if not any(is_figure(grid.get(first, {}).get(at)) for at in run):
        return None
    last = _last_line(grid, first, run)
    columns: dict[str, tuple[Likeness, Found]] = {}
    for at in run:
        label = Label.of(
            [str(grid[line][at]), *([str(units[at])] if has_units and at in units else [])]
        )
        value = next((grid[n][at] for n in range(first, last + 1) if at in grid.get(n, ())), None)
        suited = [each for each in meanings if not each.field.numeric or is_figure(value)]
        likeness, meant = best(suited, label)
        area = Area(title, at, first, at, last) if across else Area(title, first, at, last, at)
        for name in (each.field.name for each in meant):
            sure = likeness if len(meant) == 1 else Likeness.DOUBTFUL
            if name not in columns or columns[name][0] < sure:
                columns[name] = sure, Found(label, area, value)
            elif columns[name][0] == sure:  # two headings could be this column
                columns[name] = Likeness.DOUBTFUL, columns[name][1]
    taken = {found.area for _, found in columns.values()}
    # A table's first column names its rows, whatever it is headed.
    key, start = meanings[0].field, grid[first].get(run[0])
    area = (
        Area(title, run[0], first, run[0], last)
        if across
        else Area(title, first, run[0], last, run[0])
    )
    if (
        columns
        and key.kind == "text"
        and key.name not in columns
        and area not in taken
        and _is_text(start)
    ):
        columns[key.name] = Likeness.SURE, Found(Label.of([str(grid[line][run[0]])]), area, start)
    return FoundTable(columns, len(run) - len(columns)) if columns else None
