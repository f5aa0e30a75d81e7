"""Painting a native chart that stays readable in grayscale."""

from collections.abc import Iterator, Sequence
from itertools import cycle
from typing import Any

from xlram.document.blocks import Axis, Cell, Chart, Points, Series
from xlram.excel.write import theme
from xlram.excel.write.canvas import Canvas
from xlram.excel.write.chart_data import ChartData
from xlram.excel.write.number_formats import (
    SEPARATED_IF_LARGE,
    readable_power,
    result_format,
    sizes,
)
from xlram.excel.write.painter import Painter
from xlram.words import Text
from xlram.words.phrases import is_live

RULING_ROOM = 14  # in spaces
WIDEST_PIXELS = 900
KINDS = {
    "xy": {"type": "scatter", "subtype": "straight_with_markers"},
    "columns": {"type": "column"},
    "stacked": {"type": "column", "subtype": "stacked"},
    "bars": {"type": "bar"},
    "stacked_bars": {"type": "bar", "subtype": "stacked"},
}
# Neighbors differ in lightness, and lines in their dashes, so that no color is needed.
LINES = (
    (theme.NAVY, "solid", "circle"),
    ("#C55A11", "dash", "square"),
    ("#548235", "round_dot", "triangle"),
    ("#2E75B6", "long_dash_dot", "diamond"),
    ("#7F7F7F", "long_dash", "x"),
    ("#7030A0", "dash_dot", "plus"),
)
FILLS = (theme.NAVY, "#BDD7EE", "#C55A11", "#F2F2F2", "#548235", "#FFD966", "#262626", "#A6A6A6")


class ChartPainter(Painter):
    titled = True

    def __init__(self, canvas: Canvas, block: Chart) -> None:
        super().__init__(canvas)
        self.block = block
        self.rows = block.rows
        self.font = {"name": theme.FONTS[self.source.wording.language], "size": theme.FONT_SIZE}
        self.data = ChartData(canvas, scatter=block.kind == "xy")

    def paint(self) -> None:
        canvas, block = self.canvas, self.block
        chart = canvas.book.add_chart(KINDS[block.kind])
        _write_points_directly(chart)
        drawn = [series for series in block.series if not self.data.is_null(series)]
        if not drawn:
            canvas.across(self.top, Text("{title}: nothing to draw.", title=block.title), "note")
            return
        if any(_carries_label(series) for series in drawn):
            _keep_labels_on_one_line(chart)
        lines, fills = cycle(LINES), cycle(FILLS)
        for series in drawn:
            look = self._xy_look(series, lines) if block.kind == "xy" else _bar_look(next(fills))
            look |= self._labels(series)
            chart.add_series(self.data.ranges(series) | look)
        across = self._axis(block.x, [series.x for series in drawn], block.kind == "xy")
        along = self._axis(block.y, [series.y for series in drawn], True)
        if block.kind.endswith("bars"):
            # The first category goes on top, and the value axis stays at the bottom.
            across, along = (
                along | {"label_position": "next_to"},
                across | {"reverse": True, "interval_unit": 1, "crossing": "max"},
            )
        chart.set_x_axis(across)
        chart.set_y_axis(along)
        if self.titled:
            live = is_live(block.title)
            title = self.data.words(block.title) if live else self._plain(block.title)
            chart.set_title({"name": title, "name_font": self.font | {"size": 11}})
        else:
            chart.set_title({"none": True})
        unlisted = [
            index
            for index, series in enumerate(drawn)
            if _carries_label(series) or series.look == "unseen"
        ]
        if len(drawn) < 2 or len(unlisted) == len(drawn):
            chart.set_legend({"none": True})
        else:
            chart.set_legend({"position": "bottom", "font": self.font, "delete_series": unlisted})
        chart.show_hidden_data()  # its cells may lie in a folded row
        chart.set_chartarea({"border": {"color": theme.RULE}})
        width = min(sum(int(width * 7 + 5) for width in canvas.widths) - 8, WIDEST_PIXELS)
        points = sum(map(canvas.height, range(self.top, self.top + self.rows)))
        chart.set_size({"width": width, "height": points / theme.POINTS_A_PIXEL - 6})
        options = {"description": canvas.say(description(block)), "x_offset": 2, "y_offset": 2}
        canvas.require(canvas.sheet.insert_chart(self.top, 0, chart, options), "a chart")

    def _plain(self, phrase: Cell) -> str:
        """XlsxWriter takes a title such as `a!B2` for a reference, unless a space follows the !."""
        return self.canvas.say(phrase).replace("!", "! ")

    def _labels(self, series: Series) -> dict[str, Any]:
        look: dict[str, Any] = {"overlap": 100} if self.block.overlap else {}
        if _carries_label(series):
            labels: dict[str, Any] = {"series_name": True, "value": False}
            labels["position"] = series.label_at or "above"
            # A line is named once, at its first point.
            count = self.data.count(series)
            named = count if series.look == "labeled" else 1
            others = [{"delete": True}] * (count + self.data.repeats(series) - named)
            once = {"custom": [*[None] * named, *others]} if others else {}
            if series.label_at and series.look != "ruling":  # a line may pass behind it
                labels["fill"] = {"color": "white"}
            look["data_labels"] = labels | once | {"font": self.font}
        elif self.block.show_values:
            values = [value for each in self.block.series for value in self.data.values(each.y)]
            field = self.block.y.like.field
            code = result_format(field, values, readable_power([(field, values)])).code
            look["data_labels"] = {"value": True, "num_format": code, "font": self.font}
        return look

    def _xy_look(self, series: Series, lines: Iterator[tuple[str, str, str]]) -> dict[str, Any]:
        no_line, no_marker = {"none": True}, {"type": "none"}
        if series.look == "unseen":
            return {"line": no_line, "marker": no_marker}
        if series.look == "guide":
            line = {"color": "#404040", "width": 1.25, "dash_type": "square_dot"}
            return {"line": line, "marker": no_marker}
        if series.look == "mark":
            return {"line": no_line, "marker": _marker("diamond", 11, theme.ALERT)}
        if series.look == "hollow":
            return {"line": no_line, "marker": _marker("circle", 6, "#A6A6A6")}
        if series.look == "labeled":
            return {"line": no_line, "marker": _marker("square", 8, theme.NAVY)}
        if series.look == "ruling":
            return {"line": {"color": "#D9D9D9", "width": 0.5}, "marker": no_marker}
        color, dashes, shape = (
            next(lines) if series.color is None else LINES[series.color % len(LINES)]
        )
        if series.look in ("bound", "thin"):
            dashes = "dash" if series.look == "bound" else "solid"
            return {"line": {"color": color, "width": 1, "dash_type": dashes}, "marker": no_marker}
        line = {"color": color, "width": 1.75, "dash_type": dashes}
        return {
            "line": no_line if series.look == "points" else line,
            "marker": no_marker if series.look == "line" else _marker(shape, 5, color),
        }

    def _axis(self, axis: Axis, data: Sequence[Points], numeric: bool) -> dict[str, Any]:
        field = axis.like.field
        values = [value for points in data for value in self.data.values(points)]
        power = readable_power([(field, values)])
        unit = field.unit.say(self.source.wording, power)
        title = axis.label or field.label
        options: dict[str, Any] = {
            "name": self._plain(
                Text("{label} ({unit})", label=title, unit=unit) if unit else title
            ),
            "name_font": self.font | {"bold": False},
            "num_font": self.font,
            "line": {"color": theme.GRAY},
            "label_position": "low",
        }
        if numeric:
            options |= {
                "num_format": _axis_format(axis, max(sizes(values), default=0), power),
                "major_gridlines": {"visible": True, "line": {"color": "#E3E3E3", "width": 0.5}},
                "min": axis.low,
                "max": axis.high,
            }
            if axis.log:
                options["log_base"] = 10
            if axis.step:
                options["major_unit"] = axis.step
        if not axis.ticks:
            # Blank labels keep room for those of any rulings.
            blank = '"' + "\u00a0" * (1 if axis is self.block.x else RULING_ROOM) + '"'
            options |= {"num_format": f"{blank};{blank}", "crossing": "min"}
            options |= {"major_tick_mark": "none", "minor_tick_mark": "none"}
            options["major_gridlines"] = {"visible": False}
        return options


def description(chart: Chart) -> Text:
    y, x = (axis.label or axis.like.label for axis in (chart.y, chart.x))
    return Text("{title}. {y} against {x}.", title=chart.title, y=y, x=x)


def _carries_label(series: Series) -> bool:
    return series.look in ("labeled", "ruling") or series.label_at is not None


def _write_points_directly(chart: Any) -> None:
    """XlsxWriter takes a dozen calls for each number that a chart keeps of its cells."""
    write_point = chart._write_pt

    def directly(index: int, value: object) -> None:
        if type(value) is float or type(value) is int:
            chart.fh.write(f'<c:pt idx="{index}"><c:v>{value}</c:v></c:pt>')
        else:
            write_point(index, value)

    chart._write_pt = directly


def _keep_labels_on_one_line(chart: Any) -> None:
    """Wrapped labels run into each other, and XlsxWriter has no option against it."""
    write_tag = chart._xml_empty_tag

    def unwrapped(tag: str, attributes: Sequence[tuple[str, Any]] = ()) -> None:
        write_tag(tag, [*attributes, ("wrap", "none")] if tag == "a:bodyPr" else attributes)

    chart._xml_empty_tag = unwrapped


def _axis_format(axis: Axis, largest: float, power: int) -> str:
    if axis.decimals is not None:
        percent = "%" * (axis.like.field.unit.symbol == "fraction")
        return f"#,##0.{'0' * axis.decimals}".rstrip(".") + "," * power + percent
    if axis.like.field.unit.symbol == "fraction":
        return "0%" if largest >= 0.1 and not axis.log else "0.0##%"
    if axis.like.field.unit.symbol == "calendar year":
        return "0"
    if power:
        return ("#,##0" if largest >= 50 * 1000**power else "#,##0.0") + "," * power
    return "#,##0" if largest >= 1000 and not axis.log else SEPARATED_IF_LARGE


def _marker(shape: str, size: int, color: str) -> dict[str, Any]:
    return {"type": shape, "size": size, "fill": {"color": color}, "border": {"color": color}}


def _bar_look(fill: str) -> dict[str, Any]:
    return {"fill": {"color": fill}, "border": {"color": theme.GRAY, "width": 0.5}, "gap": 60}
