"""The ledger as pages, checks and a chart."""

from collections.abc import Iterator
from typing import Any, Literal

import numpy as np

from xlram.analyses.ledger.findings import ANNUAL_COST, category_count, is_long, verdict
from xlram.analyses.ledger.formulas import AMOUNT, Formulas
from xlram.analyses.ledger.spec import BASIS, BY_CATEGORY, ENTRIES, YEARLY
from xlram.document.blocks import (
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
)
from xlram.study.columns import row_count
from xlram.study.results import Results
from xlram.words import Phrase, Ref, Text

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


def _cross_table(values: Results) -> Iterator[Block]:
    """The same figures as the long table, with categories or years across if either fits."""
    count, years = category_count(values), row_count(values[YEARLY.name])
    names = [Ref(BY_CATEGORY.name, row, "category") for row in range(count)]
    rows: list[list[Ref | Text | str]] = [[YEARLY.by_name["year"].label, *names, Text("Total")]]
    for row, year in enumerate(values[YEARLY.name]["year"]):
        costs = [Ref(BY_CATEGORY.name, row * count + number, "cost") for number in range(count)]
        rows.append([str(year), *costs, Ref(YEARLY.name, row, "cost")])
    if count <= MOST_ACROSS and years <= MOST_DOWN:
        yield Matrix(BY_CATEGORY.label, rows[0], rows[1:])
    elif years <= MOST_ACROSS:
        header, *body = zip(*rows, strict=True)
        yield Matrix(BY_CATEGORY.label, header, body, strong=[count])


def _chart(values: Results) -> Chart:
    yearly, name = values[YEARLY.name], YEARLY.name
    years = yearly["year"].tolist()
    on_trend = np.flatnonzero(~np.isnan(yearly["trend"])).tolist()
    first, last = years[0] - 1, years[-1] + 1
    step = {"major_unit": -((first - last) // MOST_LABELED_YEARS)}
    cost = YEARLY.by_name["adjusted_cost" if values.has(BASIS.name) else "cost"]

    def points(label: Phrase, shown: Any, look: Literal["points", "hollow"]) -> Series:
        rows = np.flatnonzero(shown & ~np.isnan(yearly[cost.name])).tolist()
        return Series(
            label, [years[row] for row in rows], [Ref(name, row, cost.name) for row in rows], look
        )

    return Chart(
        Text("Yearly cost in the ledger"),
        Axis(YEARLY.by_name["year"], low=first, high=last, options=step),
        Axis(cost),
        [
            points(cost.label, yearly["counts"], "points"),
            points(Text("Partial year, left out"), ~yearly["counts"], "hollow"),
            Series(
                YEARLY.by_name["trend"].label,
                [years[row] for row in on_trend],
                [Ref(name, row, "trend") for row in on_trend],
            ),
            Series(values.label(ANNUAL_COST), [first, last], [ANNUAL_COST] * 2, "guide"),
        ],
    )


def _checks(values: Results) -> Iterator[Check]:
    """Credits are added back to both sides, since a total near 0 has no digits to compare."""
    amounts, like = values[ENTRIES.name]["cost"], YEARLY.by_name["cost"]
    credits, added_back = -2 * amounts[amounts < 0].sum(), f'-2*SUMIF({AMOUNT},"<0")'
    unsigned = Calc(f"=SUMPRODUCT(ABS({AMOUNT}))", np.abs(amounts).sum(), like)
    for table, label in (
        (YEARLY, Text("the years add up to all the entries, with credits taken as positive")),
        (
            BY_CATEGORY,
            Text("the categories add up to the same; if one was added, run xlram again"),
        ),
    ):
        total = values[table.name]["cost"].sum() + credits
        yield Check(label, Calc(f"=SUM({{{table.name}.cost}}){added_back}", total, like), unsigned)


def report(values: Results) -> Report:
    formulas = Formulas(values)
    title = Text("Yearly cost from the ledger")
    charts = [_chart(values)] if values.has(ANNUAL_COST.name) else []
    front: list[Block] = [Paragraph(verdict(values), "lead", lines=2), formulas.results(), *charts]
    cross = list(_cross_table(values))
    categories: list[Block] = [*cross, EndOfPrint()] if cross else []
    workings: list[Block] = [formulas.workings(), formulas.steps(), formulas.months()]
    return Report(
        pages=[
            Page(Text("Ledger"), title, [*front, formulas.years(), EndOfPrint(), *workings]),
            Page(Text("Ledger by category"), title, [*categories, formulas.by_category()]),
        ],
        checks=[] if is_long(values) else list(_checks(values)),
        chart=charts[0] if charts else None,
        method=METHOD,
    )
