"""Telling xlram's sheets and names in a workbook from the analyst's."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import field
from functools import cached_property
from typing import TYPE_CHECKING

from xlram.excel.edit.parts import content_of
from xlram.excel.read import Book, Name
from xlram.excel.sheet_marks import SheetMark
from xlram.frozen import mutable
from xlram.intake.spelling import in_every_language
from xlram.patterns import pattern
from xlram.study.glossary import Glossary
from xlram.words import Phrase, Text

if TYPE_CHECKING:  # the editor is imported only for a workbook that holds a result
    from xlram.excel.edit.markup import Cell, Markup

ALIAS = "xlram_"  # goes before one of xlram's names that the analyst has taken
MOST_LISTED = 5
# Every cell that xlram writes has a format of its own.
_UNFORMATTED_CELL = pattern(rb'<c r="(\w+)"(?: s="0")?(?: t="\w+")?><(?:v|f|is)\b[^/]')
_ANCHOR = pattern(rb"<(?:\w+:)?(?:twoCell|oneCell|absolute)Anchor\b")


@mutable
class EarlierResult:
    """What an earlier run left in a workbook, which may be nothing."""

    book: Book
    glossary: Glossary
    _markup: dict[str, Markup] = field(default_factory=dict)

    @cached_property
    def marks(self) -> dict[str, SheetMark]:
        marked = ((name, SheetMark.read(name.name)) for name in self.book.names if not name.scope)
        return {title: mark for name, mark in marked if mark and (title := self.sheet_of(name))}

    @cached_property
    def sheets(self) -> list[str]:
        titles = set(self.marks) or self._unmarked_sheets()
        return [title for title in self.book.sheet_parts if title in titles]

    @property
    def own_sheets(self) -> list[str]:
        """The analyst's, chart sheets too."""
        return [title for title in self.book.titles if title not in self.sheets]

    def _unmarked_sheets(self) -> set[str]:
        """A result of format 1 is known by its names, and by the titles of the sheets with none."""
        if not self.book.named("xlram_failed"):
            return set()
        titles = {
            self.sheet_of(name) for name in self.book.names if self.meant(name) and not name.scope
        }
        return {
            *filter(None, titles),
            *in_every_language(Text("Summary")),
            *in_every_language(Text("About")),
        }

    def sheet_of(self, name: Name) -> str | None:
        from xlram.excel.edit.rewriting import sheet_of
        from xlram.excel.edit.tokens import tokens

        if name.table:
            return name.table.sheet
        named = next(filter(None, map(sheet_of, tokens(name.formula))), None)
        return next((title for title in self.book.sheet_parts if title.casefold() == named), None)

    def meant(self, name: Name) -> str | None:
        """Which of xlram's names this is, or stands in for."""
        word = name.name.casefold()
        if word in self.glossary.declared:
            return word
        if word.removeprefix(ALIAS) in self.glossary.declared:
            return word.removeprefix(ALIAS)
        return word if word.startswith(ALIAS) else None

    @cached_property
    def names(self) -> dict[str, Name]:
        """xlram's own, by what they mean."""
        found = ((self.meant(name), name) for name in self.book.names if not name.scope)
        return {
            meant: name for meant, name in found if meant and self.sheet_of(name) in self.sheets
        }

    def unshared(self, cell: Cell) -> str:
        """A cell's own formula, where the reader gives that of the first that shares it."""
        from xlram.excel.edit.markup import scan
        from xlram.excel.edit.splicing import formula_of

        if cell.sheet not in self._markup:
            content = content_of(self.book.package, self.book.sheet_parts[cell.sheet])
            self._markup[cell.sheet] = scan(cell.sheet, content, ())
        return formula_of(self._markup[cell.sheet], cell)

    @property
    def has_own_parts(self) -> bool:
        """Whether it is a result that also holds sheets, names or macros of the analyst's."""
        named = any(
            not name.scope and not self.meant(name) and name.name[0] != "_"
            for name in self.book.names
        )
        return bool(self.sheets) and bool(
            self.own_sheets or named or self.book.path.suffix.lower() == ".xlsm"
        )

    def additions(self) -> Iterator[Phrase]:
        """What the analyst has put on xlram's sheets, which a new run does not carry over."""
        package = self.book.package
        holds_inputs = {
            self.sheet_of(n) for meant, n in self.names.items() if meant in self.glossary.inputs
        }
        for title in self.sheets:
            part, mark = self.book.sheet_parts[title], self.marks.get(title)
            links = package.relations(part).values()
            typed = [each.decode() for each in _UNFORMATTED_CELL.findall(content_of(package, part))]
            if typed:
                listed = [*typed[:MOST_LISTED], *["..."] * (len(typed) > MOST_LISTED)]
                yield Text("what was typed in {cells} of {sheet}", cells=listed, sheet=title)
            elif mark and title not in holds_inputs and self._cells_differ(title, mark):
                yield Text("cells that were typed or changed on {sheet}", sheet=title)
            for comments in (to for kind, to in links if kind == "comments"):
                cells = [
                    each.get("ref") for each in package.xml(comments).iterfind(".//{*}comment")
                ]
                yield Text(
                    "the comments on {cells} of {sheet}", cells=cells[:MOST_LISTED], sheet=title
                )
            drawn = sum(
                len(_ANCHOR.findall(content_of(package, to)))
                for kind, to in links
                if kind == "drawing"
            )
            if mark and drawn > mark.charts:
                yield Text("charts or pictures that were added to {sheet}", sheet=title)

    def _cells_differ(self, title: str, mark: SheetMark) -> bool:
        sheet = self.book.sheet(title)
        filled = {(row, column) for row, cells in sheet.rows.items() for column in cells}
        return (
            len(sheet.formulas) < mark.formulas or len(filled | set(sheet.formulas)) > mark.filled
        )
