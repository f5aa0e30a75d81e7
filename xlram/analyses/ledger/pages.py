"""The ledger as pages, checks and a chart."""

from collections.abc import Iterator
from typing import Any, Literal

import numpy as np

from xlram.analyses.ledger.findings import ANNUAL_COST, category_count, is_long, verdict
from xlram.analyses.ledger.formulas import AMOUNT, INDEX_STEPS, Formulas
from xlram.analyses.ledger.spec import Categories, Inputs, Outputs, Years
from xlram.document import (
    Axis,
    Block,
    Calc,
    Chart,
    Check,
    EndOfPrint,
    Matrix,
    Page,
    Paragraph,
    Report,
    Series,
    cell,
)
from xlram.words import Either, Phrase, Ref, Text

MOST_ACROSS = 8
MOST_DOWN = 60
MOST_LABELED_YEARS = 12
METHOD = (
    Text(
        "A fiscal year's cost is the sum of its entries, credits included. Its adjusted cost is "
        "that divided by its systems and its price index, where they are given. The first year "
        "is partial if it starts three months or more after the earliest month that another year "
        "uses, and the last if it ends as long before the latest; one month is enough in a ledger "
        "that skips no month. A partial year does not count, nor does a year with no entries."
    ),
    Text(
        "The mean yearly cost is the mean adjusted cost of the years that count. Growth is "
        "exp(slope) - 1, where the slope is that of the least-squares line through the logarithms "
        "of the positive ones. Its interval is the slope's 90% t interval. The first year's cost "
        "is the line's value in the first year that counts."
    ),
)


def _cross_table(results: Outputs) -> Iterator[Block]:
    """The same figures as the long table, with categories or years across if either fits."""
    count, years = category_count(results), len(results.years)
    names = [Categories.category[row] for row in range(count)]
    rows: list[list[Ref | Text | str]] = [[Years.year.label, *names, Text("Total")]]
    for row, year in enumerate(results.years.year):
        costs = [Categories.cost[row * count + number] for number in range(count)]
        rows.append([str(year), *costs, Years.cost[row]])
    if count <= MOST_ACROSS and years <= MOST_DOWN:
        yield Matrix(Outputs.categories.label, rows[0], rows[1:])
    elif years <= MOST_ACROSS:
        header, *body = zip(*rows, strict=True)
        yield Matrix(Outputs.categories.label, header, body, strong=[count])


def _chart(study: Inputs, results: Outputs) -> Chart:
    yearly = results.years
    years = yearly.year.tolist()
    on_trend = np.flatnonzero(~np.isnan(yearly.trend)).tolist()
    first, last = years[0] - 1, years[-1] + 1
    step = -((first - last) // MOST_LABELED_YEARS)
    cost = Years.adjusted_cost if study.basis else Years.cost

    def points(label: Phrase, shown: Any, look: Literal["points", "hollow"]) -> Series:
        rows = np.flatnonzero(shown & ~np.isnan(yearly.adjusted_cost)).tolist()
        return Series(label, [years[row] for row in rows], [cost[row] for row in rows], look)

    return Chart(
        Either(
            Outputs.growth,
            Text(
                "On its trend, the yearly cost changes by {growth:.1%} a year",
                growth=Outputs.growth,
            ),
            Text("The ledger is too short to show a trend"),
        ),
        Axis(Years.year, low=first, high=last, step=step),
        Axis(cost),
        [
            points(cost.label, yearly.counts, "points"),
            points(Text("Partial year, left out"), ~yearly.counts, "hollow"),
            Series(
                Years.trend.label,
                [years[row] for row in on_trend],
                [Years.trend[row] for row in on_trend],
            ),
            Series(ANNUAL_COST.label, [first, last], [ANNUAL_COST] * 2, "guide"),
        ],
    )


def _checks(study: Inputs) -> Iterator[Check]:
    """Credits are added back to both sides, since a total near 0 has no digits to compare."""
    amounts, like = study.entries.cost, Years.cost
    credits, added_back = -2 * amounts[amounts < 0].sum(), f'-2*SUMIF({AMOUNT},"<0")'
    unsigned = Calc(f"=SUMPRODUCT(ABS({AMOUNT}))", np.abs(amounts).sum(), like)
    for column, label in (
        (Years.cost, Text("the years add up to all the entries, with credits taken as positive")),
        (
            Categories.cost,
            Text("the categories add up to the same; if one was added, run xlram again"),
        ),
    ):
        total = study.context.lookup(column).sum() + credits
        yield Check(label, Calc(f"=SUM({cell(column)}){added_back}", total, like), unsigned)


def report(study: Inputs, results: Outputs) -> Report:
    formulas = Formulas(study, results)
    title = Text("Yearly cost from the ledger")
    charts = [_chart(study, results)] if results.annual_cost is not None else []
    front: list[Block] = [
        Paragraph(verdict(study, results), "lead", lines=2),
        formulas.figures(),
        *charts,
    ]
    cross = list(_cross_table(results))
    workings: list[Block] = [
        formulas.workings(),
        formulas.steps(),
        formulas.months(),
        *([INDEX_STEPS] if study.basis else []),
    ]
    return Report(
        pages=[
            Page(
                Text("Ledger"), title, [*front, formulas.years(), *cross, EndOfPrint(), *workings]
            ),
            Page(Text("Ledger by category"), title, [formulas.by_category()], printed=not cross),
        ],
        checks=[] if is_long(study) else list(_checks(study)),
        chart=charts[0] if charts else None,
        method=METHOD,
    )
