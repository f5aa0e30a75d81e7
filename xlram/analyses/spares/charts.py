"""The curve, and the items that drive cost and backorders."""

from collections.abc import Iterator

import numpy as np

from xlram.analyses.spares.spec import CurvePoints, Inputs, Outputs, Stock
from xlram.analyses.spares.tables import BY_ITEM, by_item, stock_label
from xlram.document import Axis, Chart, Series
from xlram.words import Ref, Text

MOST_DRIVERS = 10


def curve_chart(study: Inputs, results: Outputs) -> Chart:
    cost, availability, ends = (
        CurvePoints.investment,
        CurvePoints.availability,
        (0, len(results.curve) - 1),
    )
    target, budget = Inputs.target_availability, Outputs.most_investment
    series = [Series(Text("Efficient stock"), cost, availability)]
    if study.target_availability is not None:
        series.append(Series(target.label, [cost[row] for row in ends], [target] * 2, "guide"))
    if (
        results.most_investment is not None
        and results.most_investment <= results.curve.investment[-1]
    ):
        series.append(
            Series(Inputs.budget.label, [budget] * 2, [availability[row] for row in ends], "bound")
        )
    if study.holdings:
        held = [Outputs.held_investment], [Outputs.held_availability]
        # No stock lies above the curve, so below it there is room.
        series.append(Series(Text("Today's stock"), *held, "labeled", label_at="below"))
    title = Text("No stock of spares reaches the target")
    if results.investment is not None:
        series.append(
            Series(
                stock_label(study, results), [Outputs.investment], [Outputs.availability], "mark"
            )
        )
        title = Text(
            "Spares worth {investment:money} give {availability:.1%} availability",
            investment=Outputs.investment,
            availability=Outputs.availability,
        )
    return Chart(title, Axis(cost, low=0), Axis(availability, high=1), series)


def driver_charts(study: Inputs) -> Iterator[Chart]:
    for column in (Stock.investment, Stock.unit_backorders):
        totals = by_item(study, column).sum(axis=1)
        rows = [
            row for row in np.argsort(-totals, kind="stable")[:MOST_DRIVERS].tolist() if totals[row]
        ]
        if rows:
            names, sizes = (
                [Ref(BY_ITEM, row, each.column) for row in rows] for each in (Stock.item, column)
            )
            title = Text("{item} leaves the most backorders", item=names[0])
            if column == Stock.investment:
                title = Text("{item} takes the most investment", item=names[0])
            height = 7 + len(rows)  # with less, every other name is left out
            bars = [Series(column.label, names, sizes)]
            yield Chart(
                title, Axis(Stock.item), Axis(column, low=0), bars, kind="bars", rows=height
            )
