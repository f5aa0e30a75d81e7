"""Laying a page's blocks down one sheet, and setting that sheet up for A4."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise, zip_longest

from xlsxwriter.utility import xl_rowcol_to_cell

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
from xlram.excel.write.number_formats import NO, YES
from xlram.excel.write.painter import ColorKeyPainter, Painter, TextPainter
from xlram.excel.write.paper import (
    A4,
    END_INCHES,
    FULL_SIZE_WIDTH,
    SMALLEST_SCALE,
    SPLIT_BLOCK,
    SPLIT_TABLE,
    Pagination,
    Paper,
    fitted_widths,
    paginate,
    widest,
)
from xlram.words import Text

DEEPEST_FREEZE = 9  # rows; a header further down would freeze half the screen
FIRST_ROW = 2
MOST_FOOTER_CHARACTERS = 255
TITLE_BESIDE_MARKING, TITLE_ALONE = 30, 70  # its room in the footer, in column-width units
MOST_BREAKS = 1023
FLATTEST_ON_ONE_PAGE, FLATTEST_CHART, TALLEST_CHART = 0.6, 0.75, 1.4  # of its own height
WELL_FILLED, FAIRLY_FILLED = 0.75, 0.68  # of a page
LOOSEST_ROWS = 1.35  # as a share of their own height
_CODE_POINT = re.compile("_(?=x[0-9A-Fa-f]{4}_)")


class PageWriter:
    def __init__(self, canvas: Canvas, page: blocks.Page) -> None:
        self.canvas = canvas
        self.page = page
        self.painters = [
            _painter(canvas, b) for b in page.blocks if not isinstance(b, blocks.EndOfPrint)
        ]
        # These set the columns, even of a page that is not printed.
        self.printed = self.painters[: len(page.main_blocks)]
        for painter in self.printed:
            painter.on_paper = page.printed

    def lay_out(self) -> None:
        self._set_widths()
        row = FIRST_ROW
        for painter, following in zip_longest(self.painters, self.painters[1:]):
            painter.place(row, last=painter is self.printed[-1])
            row += painter.rows
            if painter.gap and not (following and following.blank):
                self.canvas.heights[row] = theme.GAP_POINTS
                row += 1
        self.end = row
        last = self.printed[-1]
        self.end_of_print = last.top + (last.printed_rows or last.rows)

    def _set_widths(self) -> None:
        needs = [painter.widths() for painter in self.painters]
        leasts = [each.least or need for each, need in zip(self.painters, needs, strict=True)]
        count = len(self.printed)
        # At least two columns: LibreOffice never shrinks a page of one to fit its margins.
        least = _widest([*leasts[:count], [1.0, 1.0]])
        wanted = _widest([least, *needs[:count], *leasts[count:]])[: len(least)]
        for column, room in (painter.rest for painter in self.printed):
            for widths in (wanted, least):
                widths[-1] += max(room - sum(widths[column:]), 0)
        if self.page.one_page:
            stretch = max(self._one_page_width(len(wanted)) / sum(wanted), 1)
            wanted = [width * stretch for width in wanted]
        self.canvas.set_widths(
            fitted_widths(wanted, least) if self.page.printed else wanted, _widest(needs)
        )

    def _one_page_width(self, columns: int) -> float:
        """Wider lines are printed smaller, and so leave room for more of them."""
        for width in (FULL_SIZE_WIDTH, (FULL_SIZE_WIDTH + widest(columns)) / 2):
            points = sum(each.points(width) + theme.GAP_POINTS * each.gap for each in self.printed)
            if points < 0.85 * Paper.for_columns([width / columns] * columns).room:
                return width
        return widest(columns)

    def paint(self, marking: str, footer: str) -> None:
        canvas = self.canvas
        canvas.heights[1] = theme.GAP_POINTS
        canvas.across(0, self.page.title, "title")
        charts = [each for each in self.painters if isinstance(each, ChartPainter)]
        for painter in self.painters:
            if painter not in charts:
                painter.paint()
        self._size_charts([each for each in charts if each.on_paper])
        repeated = self._freeze_headers()
        if self.page.printed:
            self._set_up_pages(repeated)
        for painter in charts:
            painter.paint()
        for row, points in canvas.heights.items():
            canvas.sheet.set_row(row, points)
        for row in canvas.folded:
            canvas.sheet.set_row(row, None, None, {"level": 1, "hidden": True})
        canvas.sheet.outline_settings(True, False)  # the button that unfolds is above the row
        for row in canvas.folded:
            canvas.sheet.set_row(row - 1, canvas.heights.get(row - 1), None, {"collapsed": True})
        # Fixed heights keep charts in their place in programs that would fit rows by themselves.
        canvas.sheet.set_default_row(theme.ROW_POINTS + 0.01)
        canvas.sheet.hide_gridlines(2)
        for painter in self.painters:
            self._add_conditional_formats(painter)
        self._set_up_paper(marking, footer)
        # A sheet with no print area is printed whole, so it gets an empty one.
        if not self.page.printed:
            canvas.sheet.set_row(1, None, None, {"hidden": True})
            canvas.sheet.print_area(1, 0, 1, 1)

    def _size_charts(self, charts: Sequence[ChartPainter]) -> None:
        """Charts fill a short page, and give way where that saves a page."""
        if not charts:
            return
        used, own = sum(self._heights()), sum(each.rows for each in charts) * theme.ROW_POINTS
        usual = Paper.for_columns(self.canvas.widths)
        most = replace(usual, scale=SMALLEST_SCALE).room
        if used > most:
            share = 0.99 - (used - most) / own
            flattest = FLATTEST_ON_ONE_PAGE if self.page.one_page else FLATTEST_CHART
            # A flatter chart of bars would drop some of their labels.
            has_bars = any(each.block.kind.endswith("bars") for each in charts)
            share = share if share >= flattest and (self.page.one_page or not has_bars) else 1
        else:
            share = min(1 + max(WELL_FILLED * usual.room - used, 0) / own, TALLEST_CHART)
        for row in (row for each in charts for row in range(each.top, each.top + each.rows)):
            self.canvas.heights[row] = theme.whole_pixels(theme.ROW_POINTS * share)

    def _loosen_rows(self, pages: Pagination) -> None:
        """A page that is still short spaces its rows out."""
        heights = self._heights()
        for start, stop in pairwise([0, *pages.breaks, len(heights)]):
            share = min(FAIRLY_FILLED * pages.paper.room / sum(heights[start:stop]), LOOSEST_ROWS)
            for row in range(start, stop) if share > 1 else ():
                if heights[row]:
                    loose = min(heights[row] * share, theme.TALLEST_ROW)
                    self.canvas.heights[row] = theme.whole_pixels(loose)

    def _add_conditional_formats(self, painter: Painter) -> None:
        """All on one range a block: LibreOffice can crash on conditional formats that overlap."""
        canvas = self.canvas
        whole = (painter.top, 0, painter.top + painter.rows - 1, len(canvas.widths) - 1)
        area, rules = painter.ruled_area or whole, list(painter.rules)
        corner = xl_rowcol_to_cell(*area[:2])
        if painter.may_warn and painter in self.printed:
            alerts = map(canvas.say, (blocks.OUT_OF_DATE, blocks.OFF_TABLE, blocks.FAILS))
            found = ",".join(f'ISNUMBER(FIND("{words}",{corner}))' for words in alerts)
            rules.append((f"=OR({found})", {"font_color": theme.ALERT, "bold": True}))
        if painter.has_yes_no:
            # Excel formats a logical value as text, so each of the two needs a format of its own.
            for test, words in ((corner, YES), (f"NOT({corner})", NO)):
                code = ";".join([f'"{canvas.say(words)}"'] * 4)
                rules.append((f"=IF(ISLOGICAL({corner}),{test},FALSE)", {"num_format": code}))
        for test, look in rules:
            rule = {"type": "formula", "criteria": test, "format": canvas.book.add_format(look)}
            canvas.sheet.conditional_format(*area, rule)

    def _freeze_headers(self) -> range:
        """Returns the rows to repeat on every page."""
        last, rows = self.printed[-1], range(1)
        if last.header_rows and last.top + last.header_rows.stop <= DEEPEST_FREEZE:
            rows = range(last.top + last.header_rows.start, last.top + last.header_rows.stop)
        self.canvas.sheet.freeze_panes(rows.stop, 0)
        return rows

    def _set_up_paper(self, marking: str, footer: str) -> None:
        sheet = self.canvas.sheet
        sheet.set_paper(A4)
        sheet.center_horizontally()
        page = self.canvas.say(Text("Page {page} of {pages}", page="&P", pages="&N"))
        sheet.store_margins_text(*_header_and_footer(marking, footer, page))

    def _set_up_pages(self, repeated: range) -> None:
        sheet, heights = self.canvas.sheet, self._heights()
        last = self.printed[-1]
        header = [last.top + row for row in last.header_rows or ()] or list(repeated)
        lost = max(sum(heights[row] for row in rows) for rows in (repeated, header))
        starts = self._page_starts(repeated)
        best: Pagination = min(
            (paginate(paper, heights, starts, lost) for paper in Paper.choices(self.canvas.widths)),
            key=lambda each: each.cost,
        )
        self._loosen_rows(best)
        if best.breaks and best.breaks[-1] > last.top:
            # Rows repeat only on the pages after their own, so they may lie anywhere.
            repeated = range(header[0], header[-1] + 1)
        if best.paper.landscape:
            sheet.set_landscape()
        sheet.set_margins(best.paper.side_inches, best.paper.side_inches, END_INCHES, END_INCHES)
        sheet.fit_to_pages(1, int(not best.breaks))
        sheet.print_area(0, 0, self.end_of_print - 1, len(self.canvas.widths) - 1)
        sheet.repeat_rows(repeated[0], repeated[-1])
        sheet.set_h_pagebreaks(list(best.breaks[:MOST_BREAKS]))

    def _heights(self) -> list[float]:
        return [self.canvas.height(row) for row in range(self.end_of_print)]

    def _page_starts(self, repeated: range) -> dict[int, float]:
        """The rows that may start a page, each with what that costs."""
        starts: dict[int, float] = {}
        for before, painter in zip([None, *self.printed], self.printed, strict=False):
            if before and not before.leads_on:
                starts[painter.top] = 0
            if not isinstance(painter, ChartPainter):
                first = painter.top + (painter.header_rows.stop if painter.header_rows else 2)
                stop = min(painter.top + painter.rows, self.end_of_print)
                headed = painter is self.printed[-1] and painter.header_rows
                cost = 0 if painter.top < repeated.start else SPLIT_TABLE if headed else SPLIT_BLOCK
                starts |= dict.fromkeys(range(first + 3, stop - 3), cost)
        return starts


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
    fits = theme.text_width(title) <= (TITLE_BESIDE_MARKING if marking else TITLE_ALONE)
    left = _escaped(title) if fits else ""
    for footer in (f"&L&10 {left}{centered}&R&10 {page}", f"{centered}&R&10 {page}", centered):
        if len(footer.encode("utf-16-le")) // 2 <= MOST_FOOTER_CHARACTERS:
            # Excel would read _x0041_ as the letter A.
            return _CODE_POINT.sub("_x005F_", centered), _CODE_POINT.sub("_x005F_", footer)
    raise WritingError("the marking does not fit a page header")


def _escaped(text: str) -> str:
    return CONTROL.sub(" ", text).replace("&", "&&")
