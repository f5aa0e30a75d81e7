"""The Weibull probability plot, and fitted survival against Kaplan-Meier."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from xlram.analyses.life_data.long_records import drawn_cells
from xlram.analyses.life_data.plotting import plotted_span, tick_ages
from xlram.analyses.life_data.spec import AGE, LINES, RANKS
from xlram.document.blocks import Axis, Cell, Chart, Series, Span
from xlram.study.results import Results
from xlram.words import Phrase, Ref, Text

PERCENTS = (
    *(10.0**power for power in range(-12, 0)),
    0.3,
    1,
    2,
    5,
    10,
    20,
    30,
    50,
    70,
    90,
    99,
    99.9,
)
MOST_RULINGS = 16
MARGIN = 0.5  # above and below the points, in ln H
FITTED = Text("Fitted Weibull")
_BOUND = {"color": "#7F7F7F", "width": 1.25}
_DOT = {"type": "circle", "size": 5, "fill": {"color": "#C55A11"}, "border": {"color": "#843C0C"}}


def _line(label: Phrase, column: str, dashes: str | None = None) -> Series:
    line = _BOUND | {"dash_type": dashes} if dashes else {"color": "#1F3864", "width": 1.75}
    return Series(
        label, Span(LINES.name, "hours"), Span(LINES.name, column), options={"line": line}
    )


def _fit_and_bounds(fit: str, low: str, high: str) -> list[Series]:
    confidence = Ref("life_data_confidence")
    return [
        _line(FITTED, fit),
        _line(Text("Lower {confidence:.0%} bound", confidence=confidence), low, "dash"),
        _line(Text("Upper {confidence:.0%} bound", confidence=confidence), high, "dash_dot"),
    ]


def _ruling(label: str, x: list[Cell], y: list[Cell], side: str) -> Series:
    """A grid line, labeled at its first point. No native axis has the scale of Weibull paper."""
    labels = {
        "series_name": True,
        "value": False,
        "position": side,
        "font": {"size": 9},
        "custom": [None, {"delete": True}],
    }
    line = {"color": "#D9D9D9", "width": 0.5}
    options = {"line": line, "marker": {"type": "none"}, "data_labels": labels}
    return Series(label, x, y, "labeled", options)


def _paper(young: float, old: float, bottom: float, top: float) -> Iterator[Series]:
    ages: list[Cell] = [young, old]
    last = -math.inf
    for percent in PERCENTS:
        y = math.log(-math.log1p(-percent / 100))
        if bottom <= y <= top and y - last >= (top - bottom) / MOST_RULINGS:
            last = y
            yield _ruling(f"{np.format_float_positional(percent, trim='-')}%", ages, [y, y], "left")
    for age in tick_ages(young, old).tolist():
        yield _ruling(f"{age:,.12g}", [age, age], [bottom, top], "below")


def _unlabeled(room: int) -> dict[str, Any]:
    """An axis whose blank labels keep room for those of the rulings."""
    blank = '"' + "\u00a0" * room + '"'
    return {
        "num_format": f"{blank};{blank}",
        "major_gridlines": {"visible": False},
        "major_tick_mark": "none",
        "minor_tick_mark": "none",
        "crossing": "min",
    }


def probability_plot(values: Results) -> Chart:
    heights = values[RANKS.name]["y"]
    young, old = plotted_span(float(values[RANKS.name]["hours"][0]), values["life_data_oldest"])
    bottom, top = float(heights[0]) - 2 * MARGIN, float(heights[-1]) + MARGIN
    points = Series(
        Text("Failures, by adjusted rank"),
        list(drawn_cells(values, "hours")),
        list(drawn_cells(values, "y")),
        "points",
        {"marker": _DOT},
    )
    room = 12 + 2 * max(round(-bottom / math.log(10)) - 3, 0)
    return Chart(
        Text("Weibull probability plot"),
        Axis(AGE, low=young, high=old, log=True, options=_unlabeled(1)),
        Axis(
            RANKS.by_name["y"],
            Text("Share failed"),
            low=bottom,
            high=top,
            options=_unlabeled(room),
        ),
        [
            *_paper(young, old, bottom, top),
            *_fit_and_bounds("y", "y_low", "y_high"),
            points,
        ],
        rows=19,
    )


def survival_chart(values: Results) -> Chart:
    records = values["life_data_terms"]
    ages: list[Cell] = [float(records["entry"][records["units"] > 0].min())]
    levels: list[Cell] = [Ref("life_data_start")]
    for age, level in zip(
        drawn_cells(values, "hours"), drawn_cells(values, "kaplan_meier"), strict=True
    ):
        ages += [age, age]
        levels += [levels[-1], level]
    steps = Series(
        Text("Kaplan-Meier"),
        [*ages, Ref("life_data_oldest")],
        [*levels, levels[-1]],
        options={"line": {"color": "#C55A11", "width": 1}},
    )
    lowest = float(values[LINES.name]["low"].min())
    share = "0%" if lowest < 0.9 else "0.0##%"
    return Chart(
        Text("Fitted survival against Kaplan-Meier"),
        Axis(AGE, low=0),
        Axis(
            LINES.by_name["reliability"],
            Text("Share surviving"),
            low=0 if lowest < 0.3 else None,
            high=1,
            options={"num_format": share},
        ),
        [*_fit_and_bounds("reliability", "low", "high"), steps],
    )
