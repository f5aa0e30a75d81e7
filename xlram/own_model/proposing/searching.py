"""The cells of a model that might be inputs: labeled values, and the columns of tables."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from xlram.excel.read import Area, Sheet
from xlram.frozen import frozen
from xlram.intake.measures import is_unit
from xlram.intake.spelling import folded
from xlram.intake.totals import Label as TotalLabel
from xlram.intake.totals import label_of
from xlram.own_model.proposing.labels import Label, Likeness, Meaning, best
from xlram.study.fields import Table

MOST_ROWS = 2000  # inputs and headers are looked for in so many rows of each sheet
MOST_LABEL_CELLS = 3  # such as a label, a symbol and a unit
MOST_GAP = 4  # blank cells between a label and its value, as under a merged label
Grid = dict[int, dict[int, object]]


@frozen
class Found:
    label: Label
    area: Area
    value: object  # the first, for a column
    section: str = ""  # the heading that it stands under
    alone: bool = True  # no other figure stands beside it under the same label
    calculated: bool = False


def is_figure(cell: object) -> bool:
    if isinstance(cell, str):
        return (
            cell.strip().lstrip("₩$-+")[:1].isdigit()
            and not any(c in cell for c in ")")
            and len(cell) < 25
            and ". " not in cell
        )
    return cell is not None and not isinstance(cell, bool)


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
            if texts := _texts_before(cells, column):
                after = cells.get(column + 1)
                texts += [str(after)] * _is_unit(after)
                yield Found(Label.of(texts), *about, not is_figure(after), calculated)
            if texts := _texts_above(sheet, row, column):
                alone = not is_figure(sheet.value(row + 1, column))
                yield Found(Label.of(texts), *about, alone, calculated)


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


def _table_under(
    title: str, grid: Grid, across: bool, line: int, run: list[int], meanings: Sequence[Meaning]
) -> FoundTable | None:
    under = grid.get(line + 1, {})
    units = {at: cell for at in run if _is_unit(cell := under.get(at))}
    has_units = bool(units) and not any(is_figure(under.get(at)) for at in run)
    first = last = line + 1 + has_units
    if not any(is_figure(grid.get(first, {}).get(at)) for at in run):
        return None
    while any(is_figure(grid.get(last + 1, {}).get(at)) for at in run):
        last += 1
    while last > first and any(
        label_of(c) >= TotalLabel.ENDING for at in run if isinstance(c := grid[last].get(at), str)
    ):
        last -= 1
    columns: dict[str, tuple[Likeness, Found]] = {}
    for at in run:
        label = Label.of(
            [str(grid[line][at]), *([str(units[at])] if has_units and at in units else [])]
        )
        value = next((grid[n][at] for n in range(first, last + 1) if at in grid[n]), None)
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
