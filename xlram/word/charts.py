"""A chart for a report: the workbook's own chart, with a small workbook of just its data."""

import re
import zipfile
from collections.abc import Sequence
from functools import cache
from io import BytesIO

import xlsxwriter
from xlsxwriter.utility import xl_range_abs, xl_rowcol_to_cell

from xlram.document.blocks import Cell, Chart, Series
from xlram.excel.write.canvas import PHRASES, Canvas
from xlram.excel.write.chart_data import Cells, ChartData, Settled
from xlram.excel.write.charts import ChartPainter
from xlram.excel.write.formulas import CONTROL
from xlram.excel.write.source import Source
from xlram.word.tables import value_of
from xlram.words import Phrase
from xlram.words.wording import is_number

SHEET = "Data"


class _ValueCanvas(Canvas):
    def settle(self, content: Cell) -> Settled:
        value = value_of(content, self.source)
        return (
            CONTROL.sub(" ", self.say(value)) if isinstance(value, (str, *PHRASES)) else value
        ), None


class _ValueColumns(ChartData):
    """A column for each run of points, with the series' name above its last one."""

    column = 0
    # LibreOffice pads a short series with false points at (0, 0). So each gets this many rows,
    # and repeats its last point by formula.
    rows = 0

    def ranges(self, series: Series) -> dict[str, str]:
        self._written.clear()
        return super().ranges(series)

    def repeats(self, series: Series) -> int:
        return max(self.rows - self.count(series), 0)

    def words(self, phrase: Phrase) -> str:
        return self._column([self.canvas.settle(phrase)], self.column - 1, 0)

    def _numbers(self, points: Cells, drawn: Sequence[int]) -> list[Settled]:
        values = self.values(points)
        return [(values[n] if is_number(values[n]) else None, None) for n in drawn]

    def _beside(self, cells: Sequence[Settled]) -> str:
        last = cells[-1][0], f"={xl_rowcol_to_cell(len(cells), self.column)}"
        self.column += 1
        return self._column([*cells, *[last] * (self.rows - len(cells))], self.column - 1, 1)

    def _column(self, cells: Sequence[Settled], column: int, top: int) -> str:
        for row, (value, formula) in enumerate(cells, top):
            if value is not None:
                self.canvas.write(row, column, value, self.canvas.format("number"), formula)
        return f"={SHEET}!{xl_range_abs(top, column, top + len(cells) - 1, column)}"


def chart_parts(chart: Chart, source: Source) -> tuple[bytes, bytes] | None:
    """The chart's XML, which holds its data too, and its workbook. None if it has no points."""
    content = BytesIO()
    book = xlsxwriter.Workbook(content, {"in_memory": True})
    canvas = _ValueCanvas(book, SHEET, source, cache(lambda style, **look: book.add_format()))
    painter = ChartPainter(canvas, chart)
    painter.data = data = _ValueColumns(canvas, scatter=chart.kind == "xy")
    data.rows = max(map(data.count, chart.series), default=0) * data.scatter
    painter.titled = False  # its caption says it
    canvas.widths = [90]
    if all(map(painter.data.is_null, chart.series)):
        return None
    painter.paint()
    book.close()
    with zipfile.ZipFile(content) as package:
        return _for_any_program(package.read("xl/charts/chart1.xml").decode()), content.getvalue()


def _for_any_program(xml: str) -> bytes:
    """XlsxWriter leaves out what Excel 2007 took for granted, and other programs do not."""
    xml = re.sub("<c:printSettings>.*</c:printSettings>", "", xml)
    xml = xml.replace("</c:yVal></c:ser>", '</c:yVal><c:smooth val="0"/></c:ser>')
    xml = re.sub(
        r"(<c:(?:scatterStyle|grouping) [^>]*/>)(?!<c:varyColors)",
        r'\1<c:varyColors val="0"/>',
        xml,
    )
    xml = re.sub(r"(</c:scaling>)(?!<c:delete)", r'\1<c:delete val="0"/>', xml)
    xml = re.sub(
        r"(<c:majorTickMark [^>]*/>)?(?:<c:minorTickMark [^>]*/>)?<c:tickLblPos",
        lambda found: (
            (found[1] or '<c:majorTickMark val="out"/>')
            + '<c:minorTickMark val="none"/><c:tickLblPos'
        ),
        xml,
    )
    xml = re.sub(r"(</c:tx><c:layout/>)(</c:title>)", r'\1<c:overlay val="0"/>\2', xml)
    xml = re.sub(r"(<c:legend>.*?<c:layout/>)(?!<c:overlay)", r'\1<c:overlay val="0"/>', xml)
    xml = re.sub(r"(<c:lang [^>]*/>)(?!<c:rounded)", r'\1<c:roundedCorners val="0"/>', xml)
    if "<c:barChart>" in xml:
        xml = re.sub(r"(</c:spPr>)(?=<c:dLbls>|<c:cat>)", r'\1<c:invertIfNegative val="0"/>', xml)
    return re.sub(r"(?:<c:show(?!DLbls)\w+ [^>]*/>)+", _every_label_part, xml).encode()


def _every_label_part(found: re.Match[str]) -> str:
    parts = ("LegendKey", "Val", "CatName", "SerName", "Percent", "BubbleSize")
    return "".join(f'<c:show{p} val="{int(f"show{p} " in found[0])}"/>' for p in parts)
