"""The cells that a chart reads.

Excel plots text as 0, and a whole series at 1, 2, 3... if one x is text. An edit can turn any
figure into words, so a chart reads its numbers only through cells that then turn to #N/A, which
is not drawn.
"""

from collections.abc import Sequence
from typing import Any, TypeAlias

from xlsxwriter.utility import xl_range_abs

from xlram.document.blocks import Calc, Cell, Points, Series, Span, cell, span
from xlram.excel.write.canvas import Canvas
from xlram.excel.write.formulas import quoted_sheet
from xlram.excel.write.number_formats import sizes
from xlram.words import Phrase, Ref, Text
from xlram.words.wording import is_number

MOST_POINTS = 1000  # a longer line is drawn through every nth row
THINNED_POINTS = 250
Cells: TypeAlias = Span | Sequence[Cell]
Settled: TypeAlias = tuple[Any, str | None]  # a value, and its formula


class ChartData:
    def __init__(self, canvas: Canvas, scatter: bool) -> None:
        self.canvas = canvas
        self.scatter = scatter  # otherwise x holds categories, which may be text
        self._written: dict[object, str] = {}
        self._values: dict[object, list[Any]] = {}

    def values(self, points: Points) -> list[Any]:
        points = span(points) if isinstance(points, Ref) else points
        if (key := _identity(points)) not in self._values:
            self._values[key] = self._settled(points)
        return self._values[key]

    def _settled(self, points: Cells) -> list[Any]:
        if isinstance(points, Span):
            column = self.canvas.source.column(points.table, points.column)
            cells = column[points.start : points.stop]
            return [c if type(c) is float else self.canvas.settle(c)[0] for c in cells]
        return [self.canvas.settle(point)[0] for point in points]

    def count(self, series: Series) -> int:
        return len(self._drawn(series))

    def repeats(self, series: Series) -> int:
        """How many times the last point is written again."""
        return 0

    def is_null(self, series: Series) -> bool:
        if self.scatter:
            return not self._drawn(series)
        return not sizes(self.values(series.y))

    def ranges(self, series: Series) -> dict[str, str]:
        """The series' name and points, as XlsxWriter takes them."""
        drawn = self._drawn(series)
        return {
            "categories": self._range(series.x, drawn, numbers=self.scatter),
            "values": self._range(series.y, drawn, numbers=True),
            "name": self.words(series.label),
        }

    def words(self, phrase: Phrase) -> str:
        """A cell that holds a name or a title, which then follows edits."""
        return self._beside([self.canvas.settle(phrase)])

    def _drawn(self, series: Series) -> tuple[int, ...]:
        """Which points are drawn. One with no figure is left out, so that no error is stored."""
        xs, ys = self.values(series.x), self.values(series.y)
        drawn = list(range(min(len(xs), len(ys))))
        if self.scatter and not {*map(type, xs), *map(type, ys)} <= {int, float}:
            drawn = [n for n in drawn if is_number(xs[n]) and is_number(ys[n])]
        is_curve = self.scatter and series.look == "line" and isinstance(series.y, Ref | Span)
        if is_curve and len(drawn) > MOST_POINTS:
            drawn = [*drawn[: -1 : len(drawn) // THINNED_POINTS], drawn[-1]]
        return tuple(drawn)

    def _range(self, points: Points, drawn: tuple[int, ...], numbers: bool) -> str:
        points = span(points) if isinstance(points, Ref) else points
        key = (_identity(points), drawn, numbers)
        if key not in self._written:
            cells = (self._numbers if numbers else self._categories)(points, drawn)
            self._written[key] = self._beside(cells)
        return self._written[key]

    def _categories(self, points: Cells, drawn: Sequence[int]) -> list[Settled]:
        if isinstance(points, Span):
            cells = [Ref(points.table, points.start + n, points.column) for n in drawn]
            return list(map(self.canvas.settle, cells))
        return [self.canvas.settle(points[n]) for n in drawn]

    def _numbers(self, points: Cells, drawn: Sequence[int]) -> list[Settled]:
        canvas = self.canvas
        if not isinstance(points, Span):
            return [self._as_number(points[n]) for n in drawn]
        values, first = self.values(points), Ref(points.table, points.start, points.column)
        column, _, top = canvas.resolver.resolve(f"={cell(first)}")[1:].rpartition("$")
        return [_guarded(values[n], f"{column}${int(top) + n}") for n in drawn]

    def _as_number(self, content: Cell) -> Settled:
        canvas = self.canvas
        value = (
            canvas.source.shown(content) if isinstance(content, Ref) else canvas.settle(content)[0]
        )
        if not isinstance(content, Ref | Calc):
            return (value if is_number(value) else None), None
        formula = f"={cell(content)}" if isinstance(content, Ref) else content.formula
        return _guarded(value, canvas.resolver.resolve(formula)[1:])

    def _beside(self, cells: Sequence[Settled]) -> str:
        """Write values with their formulas right of the printed area, and return their range."""
        canvas = self.canvas
        column, top = canvas.chart_column, canvas.chart_rows + 1
        if top == 1:
            canvas.sheet.set_column(column, column, 30)
            canvas.put(0, column, Text("Chart data"), "key", align="right")
        style = canvas.format("key", bottom=0, shrink=True, align="right")
        values, formulas = [value for value, _ in cells], [formula for _, formula in cells]
        if not canvas.write_numbers(top, column, values, formulas, style, style):
            for row, (value, formula) in enumerate(cells, top):
                canvas.write(row, column, value, style, formula)
        canvas.chart_rows += len(cells)
        area = xl_range_abs(top, column, top + len(cells) - 1, column)
        return f"={quoted_sheet(canvas.name)}!{area}"


def _identity(points: Cells) -> object:
    return points if isinstance(points, Span) else id(points)


def _guarded(value: Any, figure: str) -> tuple[Any, str]:
    # A category that has no figure from the start keeps its place, with a bar of no length.
    value, otherwise = (value, "NA()") if is_number(value) else (0, "0")
    return value, f"=IF(ISNUMBER({figure}),{figure},{otherwise})"
