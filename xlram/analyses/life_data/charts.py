"""Weibull probability plots, and fitted survival against the records' own estimate."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from xlram import document as doc
from xlram.analyses.life_data.findings import trend
from xlram.analyses.life_data.formulas import Formulas
from xlram.analyses.life_data.parts import Part
from xlram.analyses.life_data.plotting import plotted_span, tick_ages
from xlram.analyses.life_data.ranks import drawn_rows, ranks, thinned
from xlram.analyses.life_data.spec import Inputs, Lines, Modes, Outputs, Ranks, Survival
from xlram.document import Series
from xlram.study.columns import Floats
from xlram.study.units import USAGE
from xlram.words import Phrase, Ref, Text

PERCENTS = (
    *(10.0**power for power in range(-12, 0)),
    *(0.3, 1, 2, 5, 10, 20, 30, 50, 70, 90, 99, 99.9),
)
MOST_RULINGS = 16
MOST_PARTS = 6
MARGIN = 0.5  # above and below the points, in ln H


def _fit_and_bounds(fit: Ref, low: Ref, high: Ref) -> list[Series]:
    lower = Text("Lower {confidence:.0%} bound", confidence=Inputs.confidence)
    upper = Text("Upper {confidence:.0%} bound", confidence=Inputs.confidence)
    return [
        Series(Text("Fitted Weibull"), Lines.hours, fit, color=0),
        Series(lower, Lines.hours, low, "bound", color=4),
        Series(upper, Lines.hours, high, "bound", color=3),
    ]


def _on_weibull_paper(
    title: Phrase, span: tuple[float, float], heights: Floats, series: Sequence[Series], rows: int
) -> doc.Chart:
    """No native axis has the scale of Weibull paper, so its lines are series."""
    bottom, top = float(np.nanmin(heights)) - 2 * MARGIN, float(np.nanmax(heights)) + MARGIN

    def rulings() -> Iterator[Series]:
        last = -math.inf
        for percent in PERCENTS:
            y = math.log(-math.log1p(-percent / 100))
            if bottom <= y <= top and y - last >= (top - bottom) / MOST_RULINGS:
                last = y
                label = f"{np.format_float_positional(percent, trim='-')}%"
                yield Series(label, list(span), [y, y], "ruling", label_at="left")
        for age in tick_ages(*span).tolist():
            yield Series(f"{age:,.12g}", [age, age], [bottom, top], "ruling", label_at="below")

    return doc.Chart(
        title,
        doc.Axis(Ranks.hours, low=span[0], high=span[1], log=True, ticks=False),
        doc.Axis(Ranks.y, Ranks.failed.label, low=bottom, high=top, ticks=False),
        [*rulings(), *series],
        rows=rows,
    )


def probability_plot(study: Inputs, results: Outputs, sheet: Formulas) -> doc.Chart | None:
    if results.scale is None:
        return None
    rows = drawn_rows(results.ranks).tolist()
    label = Text("Turnbull's estimate") if sheet.inspected else Text("Failures, by adjusted rank")
    points = Series(
        label, [Ranks.hours[n] for n in rows], [Ranks.y[n] for n in rows], "points", color=1
    )
    heights = results.lines.y if np.isnan(results.ranks.y).all() else results.ranks.y
    span = plotted_span(sheet.lives.hours[sheet.lives.failures > 0], results.oldest)
    return _on_weibull_paper(
        trend(study),
        span,
        heights,
        [*_fit_and_bounds(Lines.y, Lines.y_low, Lines.y_high), points],
        19,
    )


def plot_of_parts(title: Phrase, parts: Sequence[Part]) -> doc.Chart | None:
    """A line and points for each of the modes or groups with the most failures."""
    fitted = sorted(
        ((p, p.fit) for p in parts if p.fit), key=lambda each: -each[0].lives.failures.sum()
    )[:MOST_PARTS]
    if len(fitted) < 2:
        return None
    ages = np.concatenate([part.lives.hours[part.lives.failures > 0] for part, _ in fitted])
    span, series, heights = plotted_span(ages, float(ages.max())), [], []
    with np.errstate(all="ignore"):
        for color, (part, fit) in enumerate(fitted):
            start = np.exp(-np.power(part.lives.observed.entry.min() / fit.scale, fit.shape))
            points, name = thinned(ranks(part.lives, start)), Modes.mode.field.caption(part.name)
            heights += [*points.y[np.isfinite(points.y)]] or [0.0]
            line = (fit.shape * np.log(np.array(span) / fit.scale)).tolist()
            label = Text("{name}: shape {shape:.2f}", name=name, shape=fit.shape)
            drawn = np.isfinite(points.y)
            series += [
                Series(label, list(span), line, color=color),
                Series(
                    name,
                    points.hours[drawn].tolist(),
                    points.y[drawn].tolist(),
                    "points",
                    color=color,
                ),
            ]
    return _on_weibull_paper(title, span, np.array(heights), series, 17)


def survival_chart(study: Inputs, results: Outputs, sheet: Formulas) -> doc.Chart:
    ages: list[doc.Cell] = [float(sheet.lives.observed.entry.min())]
    levels: list[doc.Cell] = [Outputs.start]
    for row in drawn_rows(results.ranks).tolist():
        ages += [Ranks.hours[row]] * 2
        levels += [levels[-1], Ranks.kaplan_meier[row]]
    label = Text("Turnbull's estimate") if sheet.inspected else Text("Kaplan-Meier")
    steps = Series(label, [*ages, Outputs.oldest], [*levels, levels[-1]], "thin", color=1)
    middle = len(results.survival) // 2
    title = Text(
        "At least {share:.0%} survive to {age:.0f} {unit}, by the lower bound",
        share=Survival.low[middle],
        age=float(results.survival.hours[middle]),
        unit=USAGE.label,
    )
    lowest = float(np.nanmin(results.lines.low, initial=1))
    return doc.Chart(
        title,
        doc.Axis(Ranks.hours, low=0),
        doc.Axis(
            Lines.reliability,
            Text("Share surviving"),
            low=0 if lowest < 0.3 else None,
            high=1,
            decimals=0 if lowest < 0.9 else 2,
        ),
        [*_fit_and_bounds(Lines.reliability, Lines.low, Lines.high), steps],
    )
