"""Laying a page's blocks down one sheet, and setting that sheet up for A4."""

import re
from collections.abc import Sequence
from itertools import zip_longest

from xlram.document import blocks
from xlram.document.document import WritingError
from xlram.excel.write import theme
from xlram.excel.write.canvas import Canvas
from xlram.excel.write.charts import ChartPainter
from xlram.excel.write.excerpts import excerpt_grid
from xlram.excel.write.figures import FiguresPainter, MatrixPainter
from xlram.excel.write.forms import FormPainter, FormTablePainter
from xlram.excel.write.formulas import CONTROL
from xlram.excel.write.grids import GridPainter
from xlram.excel.write.painter import ColorKeyPainter, Painter, TextPainter
from xlram.excel.write.paper import A4, END_INCHES, Paper
from xlram.words import Text

LEAST_WIDTH = 92.0
DEEPEST_FREEZE = 9  # rows; a header further down would freeze half the screen
FIRST_ROW = 2
MOST_FOOTER_CHARACTERS = 255
_CODE_POINT = re.compile("_(?=x[0-9A-Fa-f]{4}_)")


class PageWriter:
    def __init__(self, canvas: Canvas, page: blocks.Page) -> None:
        self.canvas = canvas
        self.page = page
        self.painters: list[Painter] = []
        self.printed: list[Painter] = self.painters
        for block in page.blocks:
            if isinstance(block, blocks.EndOfPrint):
                self.printed = list(self.painters)
            else:
                self.painters.append(_painter(canvas, block))

    def lay_out(self) -> None:
        needs = [painter.widths() for painter in self.painters]
        widths = _widest(needs[: len(self.printed)]) or [LEAST_WIDTH]
        for column, room in (painter.rest for painter in self.printed):
            widths[-1] += max(room - sum(widths[column:]), 0)
        stretch = max(LEAST_WIDTH / sum(widths), 1)
        self.canvas.set_widths([width * stretch for width in widths], _widest(needs))
        row = FIRST_ROW
        for painter in self.painters:
            painter.place(row, last=painter is self.printed[-1])
            row += painter.rows
            if painter.gap:
                self.canvas.heights[row] = theme.GAP_POINTS
                row += 1
        self.end = row

    def paint(self, marking: str, footer: str) -> None:
        canvas = self.canvas
        canvas.heights[1] = theme.GAP_POINTS
        canvas.across(0, self.page.title, "title")
        for painter in self.painters:
            painter.paint()
        for row, points in canvas.heights.items():
            canvas.sheet.set_row(row, points)
        # Fixed heights keep charts in their place in programs that would fit rows by themselves.
        canvas.sheet.set_default_row(theme.ROW_POINTS + 0.01)
        canvas.sheet.hide_gridlines(2)
        self._flag_warnings()
        self._freeze_headers()
        self._set_up_printing(marking, footer)

    def _flag_warnings(self) -> None:
        """One rule a block: LibreOffice can crash on conditional formats that overlap."""
        canvas = self.canvas
        alert = canvas.book.add_format({"font_color": theme.ALERT, "bold": True})
        warnings = [canvas.say(w) for w in (blocks.OUT_OF_DATE, blocks.OFF_TABLE, blocks.FAILS)]
        for painter in (each for each in self.printed if each.may_warn):
            found = ",".join(f'ISNUMBER(FIND("{words}",A{painter.top + 1}))' for words in warnings)
            rule = {"type": "formula", "criteria": f"=OR({found})", "format": alert}
            bottom = painter.top + painter.rows - 1
            canvas.sheet.conditional_format(painter.top, 0, bottom, len(canvas.widths) - 1, rule)

    def _freeze_headers(self) -> None:
        last, sheet = self.printed[-1], self.canvas.sheet
        if last.header_rows and last.top + last.header_rows.stop <= DEEPEST_FREEZE:
            sheet.freeze_panes(last.top + last.header_rows.stop, 0)
            sheet.repeat_rows(
                last.top + last.header_rows.start, last.top + last.header_rows.stop - 1
            )
        else:
            sheet.freeze_panes(1, 0)
            sheet.repeat_rows(0)

    def _set_up_printing(self, marking: str, footer: str) -> None:
        canvas, sheet, last = self.canvas, self.canvas.sheet, self.printed[-1]
        paper = self._paper()
        if paper.landscape and not self.page.one_page:
            sheet.set_landscape()
        sheet.set_paper(A4)
        sheet.set_margins(paper.side_inches, paper.side_inches, END_INCHES, END_INCHES)
        sheet.center_horizontally()
        sheet.fit_to_pages(1, int(self.page.one_page))
        sheet.print_area(
            0, 0, last.top + (last.printed_rows or last.rows) - 1, len(canvas.widths) - 1
        )
        if not self.page.one_page:
            sheet.set_h_pagebreaks(self._paginate(paper.room)[0])
        page = canvas.say(Text("Page {page} of {pages}", page="&P", pages="&N"))
        sheet.store_margins_text(*_header_and_footer(marking, footer, page))

    def _paper(self) -> Paper:
        """The fewest pages and split blocks, in the largest print."""
        if self.page.one_page:
            return Paper.for_columns(self.canvas.widths)

        def waste(paper: Paper) -> tuple[int, int, float]:
            breaks, splits = self._paginate(paper.room)
            return len(breaks) + splits, splits, -paper.scale

        return min(Paper.choices(self.canvas.widths), key=waste)

    def _paginate(self, room: float) -> tuple[list[int], int]:
        """The rows that start a page, and how many more pages start inside a block.

        A block moves to a new page unless no page could hold it, or only text stands above it.
        """

        def points(start: int, stop: int) -> float:
            heights = self.canvas.heights
            return sum(heights.get(row, theme.ROW_POINTS) for row in range(start, stop))

        title = points(0, 1)
        breaks, splits, used, start = [], 0, points(0, FIRST_ROW), FIRST_ROW
        only_text = True
        for painter in self.printed:
            if isinstance(painter, TextPainter) and painter.leads_on:
                continue
            rows = painter.printed_rows if painter is self.printed[-1] else None
            stop = painter.top + (rows or painter.rows)
            size = points(start, stop)
            if used + size > room >= size + title and not (only_text and used < room / 4):
                breaks.append(start)
                used = title
            splits += int((used + size) // room)
            used = (used + size) % room + theme.GAP_POINTS * painter.gap
            start = stop + painter.gap
            only_text = only_text and isinstance(painter, TextPainter)
        return breaks, splits


def _painter(canvas: Canvas, block: blocks.Block) -> Painter:
    match block:
        case blocks.Heading() | blocks.Paragraph():
            return TextPainter(canvas, block)
        case blocks.Figures():
            return FiguresPainter(canvas, block)
        case blocks.Matrix():
            return MatrixPainter(canvas, block)
        case blocks.Grid():
            return GridPainter(canvas, block)
        case blocks.Excerpt():
            return GridPainter(canvas, excerpt_grid(block, canvas.source))
        case blocks.Chart():
            return ChartPainter(canvas, block)
        case blocks.ColorKey():
            return ColorKeyPainter(canvas)
        case blocks.Form():
            return FormPainter(canvas, block)
        case blocks.FormTable():
            return FormTablePainter(canvas, block)
    raise TypeError(block)


def _widest(needs: Sequence[Sequence[float]]) -> list[float]:
    return [max(column) for column in zip_longest(*needs, fillvalue=0.0)]


def _header_and_footer(marking: str, title: str, page: str) -> tuple[str, str]:
    """Where room is short, the title gives way and then the page number, never the marking."""
    centered = f"&C&B{_escaped(marking)}" if marking else ""
    left = _escaped(title) if len(title) <= 30 else ""  # more would run into the marking
    for footer in (f"&L&8 {left}{centered}&R&8 {page}", f"{centered}&R&8 {page}", centered):
        if len(footer.encode("utf-16-le")) // 2 <= MOST_FOOTER_CHARACTERS:
            # Excel would read _x0041_ as the letter A.
            return _CODE_POINT.sub("_x005F_", centered), _CODE_POINT.sub("_x005F_", footer)
    raise WritingError("the marking does not fit a page header")


def _escaped(text: str) -> str:
    return CONTROL.sub(" ", text).replace("&", "&&")
