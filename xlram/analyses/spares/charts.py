"""The curve, and the items that drive cost and backorders."""

from collections.abc import Iterator

import numpy as np

from xlram.analyses.spares import spec
from xlram.analyses.spares.tables import BY_ITEM, by_item, stock_label
from xlram.document.blocks import Axis, Chart, Series, Span
from xlram.study.columns import row_count
from xlram.study.results import Results
from xlram.words import Ref, Text

MOST_DRIVERS = 10


def curve_chart(values: Results) -> Chart:
    curve = spec.CURVE.name
    last = row_count(values[curve]) - 1
    target, budget = Ref("spares_target_availability"), Ref("spares_most_investment")
    series = [
        Series(Text("Efficient stock"), Span(curve, "investment"), Span(curve, "availability"))
    ]
    if values.has(target.name):
        ends = [Ref(curve, row, "investment") for row in (0, last)]
        series.append(Series(values.label(target), ends, [target, target], "guide"))
    if values.has(budget.name) and values[budget.name] <= values[curve]["investment"][last]:
        ends = [Ref(curve, row, "availability") for row in (0, last)]
        dashed = {"line": {"color": "#404040", "width": 1, "dash_type": "long_dash"}}
        series.append(
            Series(values.label(Ref("spares_budget")), [budget, budget], ends, "guide", dashed)
        )
    if values.has("spares_holdings"):
        held = [Ref("spares_held_investment")], [Ref("spares_held_availability")]
        # No stock lies above the curve, so below it there is room.
        below = {"data_labels": {"series_name": True, "value": False, "position": "below"}}
        series.append(Series(Text("Today's stock"), *held, "labeled", below))
    if values.has("spares_investment"):
        answer = [Ref("spares_investment")], [Ref("spares_availability")]
        series.append(Series(stock_label(values), *answer, "mark"))
    return Chart(
        Text("Availability against investment in spares"),
        Axis(spec.INVESTMENT, low=0),
        Axis(spec.AVAILABILITY, high=1),
        series,
    )


def driver_charts(values: Results) -> Iterator[Chart]:
    for field, title in (
        (spec.INVESTMENT, Text("The items that take the most investment")),
        (spec.UNIT_BACKORDERS, Text("The units that leave the most backorders")),
    ):
        totals = by_item(values, "spares_stock", field.name).sum(axis=1)
        rows = [
            int(row) for row in np.argsort(-totals, kind="stable")[:MOST_DRIVERS] if totals[row]
        ]
        if rows:
            names, sizes = (
                [Ref(BY_ITEM, row, name) for row in rows] for name in ("item", field.name)
            )
            bars = [Series(field.label, names, sizes)]
            yield Chart(title, Axis(spec.ITEM), Axis(field, low=0), bars, kind="bars", rows=16)
