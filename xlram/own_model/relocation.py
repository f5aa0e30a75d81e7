"""Keeping the analyst's references to an earlier result on the same figures in the new one."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property

from xlram.excel.edit.dependents import cells_of, dependents
from xlram.excel.edit.grafting import parts_outside
from xlram.excel.edit.markup import Cell, Markup, in_utf_8, scan
from xlram.excel.edit.parts import content_of
from xlram.excel.edit.rewriting import Token, quoted, rewritten, rewritten_part, sheet_of
from xlram.excel.edit.splicing import formula_of, restated, spliced
from xlram.excel.edit.tokens import tokens
from xlram.excel.read import Area, BadReference, Book, Name, Uncomputed
from xlram.excel.read.references import LAST_ROW, cell_address, parse_area
from xlram.own_model.earlier_result import EarlierResult
from xlram.study.fields import Table
from xlram.words.wording import is_number

MOST_HOPS = 3  # from a cell of the Summary to the named cell that it shows


class Relocation:
    """`titles` and `aliases` are those under which the new result's sheets and names will stand."""

    def __init__(
        self,
        earlier: EarlierResult,
        new: Book,
        titles: Mapping[str, str],
        aliases: Mapping[str, str],
    ) -> None:
        self.earlier, self.old, self.new = earlier, earlier.book, new
        self.titles, self.aliases = titles, aliases
        self.old_titles = {title.casefold(): title for title in earlier.sheets}
        self.old_names = {name.name.casefold(): meant for meant, name in earlier.names.items()}
        self.lost: dict[str, None] = {}  # the references that have no place in the new result

    def formula(self, formula: str) -> str:
        return rewritten(formula, self._token)

    def parts(self) -> dict[str, bytes]:
        """The analyst's parts that change: their sheets, charts and tables."""
        package, changed = self.old.package, {}
        if not self.earlier.sheets:
            return {}
        titles = {part: title for title, part in self.old.sheet_parts.items()}
        parts = [p for p in parts_outside(self.old, self.earlier.sheets) if p.endswith(".xml")]
        contents = {part: in_utf_8(content_of(package, part)) for part in parts}
        sheets = {
            titles[p]: scan(titles[p], content, ())
            for p, content in contents.items()
            if p in titles
        }
        stale = dependents(self.old, sheets, set(self._changed_cells(sheets)))
        for part, content in contents.items():
            new = content
            if markup := sheets.get(titles.get(part, "")):
                new = self._sheet(markup, {cell for cell in stale if cell.sheet == markup.sheet})
            if (new := rewritten_part(new, self.formula)) != content:
                changed[part] = new
        return changed

    def _sheet(self, markup: Markup, stale: set[Cell]) -> bytes:
        """Cells that share a formula each get their own, since their figures may move apart."""
        groups = {
            group
            for group, leader in markup.leaders.items()
            if any(
                sheet_of(token) in self.old_titles for token in tokens(markup.formulas[leader].text)
            )
        }
        if groups:
            markup = scan(markup.sheet, restated(markup, groups), ())
        return spliced(markup, {}, stale) if stale else markup.content

    def _changed_cells(self, sheets: Mapping[str, Markup]) -> Iterator[Cell]:
        """The cells of the earlier result that the analyst reads, and whose figures are new."""
        formulas = {
            name.formula
            for name in self.old.names
            if name not in self.earlier.names.values() and name.scope not in self.earlier.sheets
        }
        for markup in sheets.values():
            formulas |= {formula_of(markup, cell) for cell in markup.formulas}
        for area in {
            area
            for formula in formulas
            for token in tokens(formula)
            if (area := self._read_by(token))
        }:
            new = self._area(area)
            if new is None or len(new.rows) != len(area.rows) or not self._same_figures(area, new):
                yield from cells_of(
                    replace(area, bottom=min(area.bottom, max(self.old.sheet(area.sheet).rows)))
                )

    def _read_by(self, token: Token) -> Area | None:
        if token["area"] and (title := self.old_titles.get(sheet_of(token) or "")):
            return parse_area(title, token["area"])
        meant = self.old_names.get((token["name"] or token["table"] or "").casefold())
        return self._named_areas.get(meant or "")

    def _same_figures(self, old: Area, new: Area) -> bool:
        if len(old.rows) == LAST_ROW:
            return False
        before, after = self.old.sheet(old.sheet), self.new.sheet(new.sheet)
        pairs = (
            (before.value(*a[1:]), after.value(*b[1:]))
            for a, b in zip(cells_of(old), cells_of(new), strict=False)
        )
        return all(_same(*pair) for pair in pairs)

    def _token(self, token: Token) -> str | None:
        word = (token["name"] or token["table"] or "").casefold()
        if meant := self.old_names.get(word):
            if not self.new.named(meant):
                self.lost[token[0]] = None
                return "#REF!"
            name = self.aliases.get(meant, meant)
            return None if name == word and not token["sheet"] else name + (token["part"] or "")
        if not token["area"] or not (area := self._read_by(token)):
            return None
        if (new := self._area(area)) is None:
            self.lost[token[0]] = None
            return "#REF!"
        title = self.titles.get(new.sheet.casefold(), new.sheet)
        if replace(new, sheet=title) == area:
            return None
        return quoted(title) + _like(token["area"], new)

    @cached_property
    def _named_areas(self) -> dict[str, Area]:
        found = ((meant, _resolved(self.old, name)) for meant, name in self.earlier.names.items())
        return {
            meant: area for meant, area in found if area and not meant.startswith("xlram_sheet_")
        }

    def _area(self, area: Area, hops: int = MOST_HOPS) -> Area | None:
        """Where the same figures stand in the new result."""
        for meant, old in self._named_areas.items():
            if (
                old.overlaps(area)
                and (names := self.new.named(meant))
                and (new := _resolved(self.new, names[0]))
            ):
                table = self.earlier.glossary.declared.get(meant)
                if isinstance(table, Table):
                    return self._in_table(table, area, old, new)
                if area == old:
                    return new
        if len(area.rows) == len(area.columns) == 1 and hops:
            shown = list(
                tokens(
                    formula := self.old.sheet(area.sheet).formulas.get((area.top, area.left), "")
                )
            )
            if len(shown) == 1 and shown[0][0] == formula:
                local = shown[0]["area"] and not shown[0]["sheet"]
                if behind := parse_area(area.sheet, formula) if local else self._read_by(shown[0]):
                    return self._area(behind, hops - 1)
        return self._unmoved(area)

    def _in_table(self, table: Table, area: Area, old: Area, new: Area) -> Area | None:
        """Columns are found again by their headers, and rows by their keys."""
        before, after = self.old.sheet(old.sheet), self.new.sheet(new.sheet)
        old_at, new_at = (
            {sheet.value(at.top, c): c for c in at.columns}
            for sheet, at in ((before, old), (after, new))
        )
        columns = [new_at.get(before.value(old.top, column)) for column in area.columns]
        keys = [key for key in table.key if key in old_at and key in new_at]
        for key in keys:  # a program that stores no values may have saved it
            self.old.read(replace(old, left=old_at[key], right=old_at[key]))
        if any(isinstance(before.value(old.top + 1, old_at[key]), Uncomputed) for key in keys):
            keys = [] if len(old.rows) == len(new.rows) else keys
        by_key = {
            tuple(after.value(row, new_at[key]) for key in keys): row for row in reversed(new.rows)
        }

        def found(row: int) -> int | None:
            if keys:
                return by_key.get(tuple(before.value(row, old_at[key]) for key in keys))
            return moved_to if (moved_to := row - old.top + new.top) in new.rows else None

        rows: list[int | None]
        if len(area.rows) == LAST_ROW:
            rows = [1, LAST_ROW]
        elif area.top in (old.top, old.top + 1) and area.bottom == old.bottom > area.top:
            rows = [area.top - old.top + new.top, new.bottom]  # all of the rows, however many
        else:
            rows = [found(row) if row in old.rows else None for row in area.rows]
            rows = rows if _is_run(rows) else [None]
        if rows[0] is None or rows[-1] is None or not _is_run(columns):
            return self._unmoved(area)
        assert columns[0] and columns[-1]
        return Area(new.sheet, rows[0], columns[0], rows[-1], columns[-1])

    def _unmoved(self, area: Area) -> Area | None:
        """A cell with no name keeps its address while its row holds the same label and formula."""
        title = next(
            (t for t in self.new.sheet_parts if self.titles.get(t.casefold(), t) == area.sheet),
            None,
        )
        if title is None or len(area.rows) == LAST_ROW:
            return None
        before, after = self.old.sheet(area.sheet), self.new.sheet(title)

        def unchanged(row: int, column: int) -> bool:
            if (row, column) not in before.formulas or column == 1:
                same_value = _same(before.value(row, column), after.value(row, column))
                if same_value or (row, column) not in before.formulas:
                    return same_value
            return _outline(before.formulas[row, column]) == _outline(
                after.formulas.get((row, column), "")
            )

        same = all(unchanged(row, column) for row in area.rows for column in {1, *area.columns})
        return replace(area, sheet=title) if same else None


def _resolved(book: Book, name: Name) -> Area | None:
    try:
        found = book.resolve(name)
    except BadReference:
        return None
    return found if isinstance(found, Area) else None


def _same(one: object, other: object) -> bool:
    if is_number(one) and is_number(other):
        return math.isclose(float(str(one)), float(str(other)), rel_tol=1e-12)
    return one == other


def _outline(formula: str) -> str:
    """A formula without what a join or another program may have spelled differently."""
    bare = rewritten(formula, lambda token: token["area"] if token["sheet"] else None)
    return bare.replace("xlram_", "").replace("()", "").replace(" ", "").casefold()


def _is_run(numbers: list[int | None]) -> bool:
    return numbers[0] is not None and numbers == list(range(numbers[0], numbers[0] + len(numbers)))


def _like(typed: str, area: Area) -> str:
    """An area's address, with its dollar signs where `typed` has them."""
    corners = []
    ends = ((area.top, area.left), (area.bottom, area.right))
    for corner, (row, column) in zip([*typed.split(":")] * 2, ends, strict=False):
        letters = cell_address(row, column).rstrip("0123456789")
        fixed_row = "$" * ("$" in corner[1:])
        corners.append(
            "$" * corner.startswith("$")
            + letters
            + (f"{fixed_row}{row}" if corner[-1].isdigit() else "")
        )
    return ":".join(corners) if ":" in typed or corners[0] != corners[1] else corners[0]
