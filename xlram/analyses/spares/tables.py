"""The spares analysis's tables, with their formulas."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from xlram.analyses.spares.spec import (
    OPTIMIZED,
    STRUCTURE,
    BySite,
    CurvePoints,
    Demands,
    Held,
    Inputs,
    ItemList,
    Outputs,
    Stock,
)
from xlram.document import Column, Grid, cell
from xlram.study.columns import Floats
from xlram.study.fields import Field, Table
from xlram.words import Ref, Text

MOST_SITE_COLUMNS = 10
MOST_PRINTED_ITEMS = 500
BY_ITEM = "xlram_spares_by_item"


def stock_label(study: Inputs, results: Outputs) -> Text:
    if results.holdings_suffice and not study.keep_holdings:
        return Text("Efficient stock, for comparison")
    return Text("Recommended stock")


def _of_item(column: Ref) -> str:
    return f"INDEX({cell(column)},{{item_row}})"


def stock_grid(table: Ref, rests_on: Sequence[Ref], title: Text | None = None) -> Grid:
    quantity = _of_item(ItemList.quantity)
    fitted = f"(INDEX({{spares_sites.systems}},{{site_row}})*{quantity})"
    return Grid(
        table,
        [
            Column(Stock.item),
            Column(Stock.site),
            *(
                Column(name, rests_on=rests_on)
                for name in (Stock.stock, Stock.pipeline, Stock.backorders)
            ),
            Column(Stock.investment, f"={{stock}}*{_of_item(ItemList.price)}"),
            Column(
                Stock.unit_backorders,
                f"=IF(AND({{site_row}}>0,{_of_item(Demands.is_unit)}),{{backorders}},0)",
            ),
            Column(
                Stock.up, f"=IF({{site_row}}=0,1,MAX(0,1-{{unit_backorders}}/{fitted})^{quantity})"
            ),
            Column(Stock.log_up, "=IF({up}>0,LN({up}),0)"),
            Column(Stock.item_row),
            Column(Stock.site_row),
        ],
        title=title,
    )


def site_grid(table: Ref, stock: type[Stock], rests_on: Sequence[Ref]) -> Grid:
    here = f"{cell(stock.site_row)},{{site_row}}"
    product = f"IF(COUNTIFS({here},{cell(stock.up)},0)>0,0,EXP(SUMIF({here},{cell(stock.log_up)})))"
    return Grid(
        table,
        [
            Column(BySite.site, "={spares_sites@site}"),
            Column(BySite.site_row),
            Column(BySite.unit_backorders, f"=SUMIF({here},{cell(stock.unit_backorders)})"),
            Column(
                BySite.availability,
                f"=spares_maintenance_availability*{product}",
                rests_on=rests_on,
            ),
        ],
    )


CURVE = Grid(
    Outputs.curve,
    [
        Column(each, rests_on=OPTIMIZED)
        for each in (CurvePoints.investment, CurvePoints.backorders, CurvePoints.availability)
    ],
    highlight="=ROWS({upto.investment})=spares_answer_row",
)


def _of_unit(column: str) -> str:
    return f"INDEX({{spares_items.{column}}},{{unit_row}})"


_ON_SITE, _SCRAP = "{spares_items@site_repair_fraction}", "{spares_items@scrap_fraction}"
_MTBF = _of_unit("mtbf")
_RATE = f"IF(N({_MTBF})>0,spares_rate_hours/{_MTBF},{_of_unit('failure_rate')})"
DEMANDS = Grid(
    Outputs.demands,
    [
        Column(Demands.item, "={spares_items@item}"),
        Column(
            Demands.demand,
            f"=IF({{is_unit}},1,{{spares_items@share}})*{_RATE}*{_of_unit('quantity')}*spares_fleet_hours/spares_rate_hours",
        ),
        Column(
            Demands.at_sites, f"={{demand}}*IF({{is_unit}},1,{_of_unit('site_repair_fraction')})"
        ),
        Column(Demands.at_depot, f"={{demand}}-{{at_sites}}*{_ON_SITE}"),
        Column(Demands.scrapped, f"={{at_depot}}*{_SCRAP}"),
        Column(Demands.repair_cost, "=({demand}-{scrapped})*{spares_items@repair_cost}"),
        Column(Demands.scrap_cost, "={scrapped}*{spares_items@price}"),
        Column(
            Demands.in_process,
            f"=({{at_sites}}*({_ON_SITE}*{{spares_items@site_repair_days}}+(1-{_ON_SITE})*spares_mean_ship_days)+({{at_depot}}-{{scrapped}})*{{spares_items@depot_repair_days}}+{{scrapped}}*{{spares_items@procurement_days}})/spares_days_a_year",
        ),
        Column(Demands.is_unit, rests_on=STRUCTURE),
        Column(Demands.unit_row, rests_on=STRUCTURE),
        Column(Demands.has_parts, rests_on=STRUCTURE),
    ],
)


def by_item(study: Inputs, column: Ref) -> Floats:
    """A column of a stock list, with a row for each item and a column for each location."""
    cells: Floats = study.context.lookup(column)
    return cells.reshape(len(study.items), -1)


def item_grid(study: Inputs, results: Outputs) -> Grid:
    """The stock list as it is ordered: a row for each item."""
    stock = by_item(study, Stock.stock)
    first, last = "{first_row}", "{first_row}+ROWS({spares_sites.site})"

    def total(field: Field, column: Ref) -> tuple[Field, str, Any]:
        cells = cell(column)
        formula = f"=SUM(INDEX({cells},{first}):INDEX({cells},{last}))"
        return field, formula, by_item(study, column).sum(axis=1)

    def count(name: str, label: Text) -> Field:
        return Field(name, label, kind="whole")

    columns: list[tuple[Field, str | None, Any]] = [
        (Stock.item.field, "={spares_items@item}", study.items.item)
    ]
    sites = study.sites.site
    labels = [Text("At the depot")]
    if len(sites) <= MOST_SITE_COLUMNS:
        labels += [Text("At {site}", site=site) for site in sites]
    columns += [
        (count(f"at_{n}", label), f"=INDEX({{spares_stock.stock}},{first}+{n})", stock[:, n])
        for n, label in enumerate(labels)
    ]
    columns += [
        total(count("stock", Text("Total stock")), Stock.stock),
        total(CurvePoints.investment.field, Stock.investment),
        total(BySite.unit_backorders.field, Stock.unit_backorders),
    ]
    if study.holdings is not None:
        held = total(count("held", Text("Held today")), Held.stock)
        to_buy = np.maximum(stock.sum(axis=1) - held[2], 0) * (not results.holdings_suffice)
        columns += [
            held,
            (
                count("to_buy", Text("Number to buy")),
                "=IF(spares_holdings_suffice,0,MAX(0,{stock}-{held}))",
                to_buy,
            ),
        ]
    first_rows = np.arange(len(stock)) * stock.shape[1] + 1
    columns.append(
        (
            Field("first_row", Text("Row of the full table"), kind="whole", working=True),
            None,
            first_rows,
        )
    )
    return Grid(
        Table(BY_ITEM, Text("Recommended stock of each item"), [field for field, _, _ in columns]),
        [
            Column(
                field.name,
                formula,
                rests_on=OPTIMIZED if field.name == "stock" else (),
                beside=field.working,
            )
            for field, formula, _ in columns
        ],
        title=stock_label(study, results) if results.holdings_suffice else None,
        data={field.name: cells for field, _, cells in columns},
        print_all=len(stock) <= MOST_PRINTED_ITEMS,
    )
