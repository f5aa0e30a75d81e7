"""The spares analysis's tables, with their formulas."""

from typing import Any

import numpy as np

from xlram.analyses.spares import spec
from xlram.document.blocks import Column, Grid
from xlram.study.columns import row_count
from xlram.study.fields import Field, Table
from xlram.study.results import Results
from xlram.words import Text

MOST_SITE_COLUMNS = 10
MOST_PRINTED_ITEMS = 500
BY_ITEM = "xlram_spares_by_item"

# The inputs that values from the run rest on. Costs of repair and holding do not move the stock.
STRUCTURE = ("spares_items.item", "spares_items.parent")
_PIPELINES = (
    *STRUCTURE,
    "spares_model",
    "spares_sites",
    "spares_items.failure_rate",
    "spares_items.mtbf",
    "spares_items.quantity",
    "spares_items.share",
    "spares_items.site_repair_fraction",
    "spares_items.site_repair_days",
    "spares_items.depot_repair_days",
    "spares_items.scrap_fraction",
    "spares_items.procurement_days",
)
HELD = (*_PIPELINES, "spares_holdings")
OPTIMIZED = (
    *_PIPELINES,
    "spares_items.price",
    "spares_maintenance_availability",
    "spares_target_availability",
    "spares_budget",
    "spares_keep_holdings",
    "spares_holdings",
)


def stock_label(values: Results) -> Text:
    if values["spares_holdings_suffice"] and not values["spares_keep_holdings"]:
        return Text("Efficient stock, for comparison")
    return Text("Recommended stock")


def _of_item(table_column: str) -> str:
    return f"INDEX({{{table_column}}},{{item_row}})"


def stock_grid(table: str, rests_on: tuple[str, ...], title: Text | None = None) -> Grid:
    quantity = _of_item("spares_items.quantity")
    fitted = f"(INDEX({{spares_sites.systems}},{{site_row}})*{quantity})"
    return Grid(
        table,
        [
            Column("item"),
            Column("site"),
            *(Column(name, rests_on=rests_on) for name in ("stock", "pipeline", "backorders")),
            Column("investment", f"={{stock}}*{_of_item('spares_items.price')}"),
            Column(
                "unit_backorders",
                f"=IF(AND({{site_row}}>0,{_of_item('spares_demands.is_unit')}),{{backorders}},0)",
            ),
            Column("up", f"=IF({{site_row}}=0,1,MAX(0,1-{{unit_backorders}}/{fitted})^{quantity})"),
            Column("log_up", "=IF({up}>0,LN({up}),0)"),
            Column("item_row"),
            Column("site_row"),
        ],
        title=title,
    )


def site_grid(table: str, stock: str, rests_on: tuple[str, ...]) -> Grid:
    here = f"{{{stock}.site_row}},{{site_row}}"
    product = f"IF(COUNTIFS({here},{{{stock}.up}},0)>0,0,EXP(SUMIF({here},{{{stock}.log_up}})))"
    return Grid(
        table,
        [
            Column("site", "={spares_sites@site}"),
            Column("site_row"),
            Column("unit_backorders", f"=SUMIF({here},{{{stock}.unit_backorders}})"),
            Column(
                "availability", f"=spares_maintenance_availability*{product}", rests_on=rests_on
            ),
        ],
    )


CURVE = Grid(
    "spares_curve",
    [Column(field.name, rests_on=OPTIMIZED) for field in spec.CURVE.columns],
    highlight="=ROWS({upto.investment})=spares_answer_row",
)


def _of_unit(column: str) -> str:
    return f"INDEX({{spares_items.{column}}},{{unit_row}})"


_ON_SITE, _SCRAP = "{spares_items@site_repair_fraction}", "{spares_items@scrap_fraction}"
_MTBF = _of_unit("mtbf")
_RATE = f"IF(N({_MTBF})>0,spares_rate_hours/{_MTBF},{_of_unit('failure_rate')})"
DEMANDS = Grid(
    "spares_demands",
    [
        Column("item", "={spares_items@item}"),
        Column(
            "demand",
            f"=IF({{is_unit}},1,{{spares_items@share}})*{_RATE}"
            f"*{_of_unit('quantity')}*spares_fleet_hours/spares_rate_hours",
        ),
        Column("at_sites", f"={{demand}}*IF({{is_unit}},1,{_of_unit('site_repair_fraction')})"),
        Column("at_depot", f"={{demand}}-{{at_sites}}*{_ON_SITE}"),
        Column("scrapped", f"={{at_depot}}*{_SCRAP}"),
        Column("repair_cost", "=({demand}-{scrapped})*{spares_items@repair_cost}"),
        Column("scrap_cost", "={scrapped}*{spares_items@price}"),
        Column(
            "in_process",
            f"=({{at_sites}}*({_ON_SITE}*{{spares_items@site_repair_days}}"
            f"+(1-{_ON_SITE})*spares_mean_ship_days)"
            "+({at_depot}-{scrapped})*{spares_items@depot_repair_days}"
            "+{scrapped}*{spares_items@procurement_days})/spares_days_a_year",
        ),
        Column("is_unit", rests_on=STRUCTURE),
        Column("unit_row", rests_on=STRUCTURE),
    ],
)


def by_item(values: Results, table: str, column: str) -> Any:
    """A column of a stock list, with a row for each item and a column for each location."""
    return np.reshape(values[table][column], (row_count(values["spares_items"]), -1))


def item_grid(values: Results) -> Grid:
    """The stock list as it is ordered: a row for each item."""
    stock = by_item(values, "spares_stock", "stock")
    first, last = "{first_row}", "{first_row}+ROWS({spares_sites.site})"

    def total(field: Field, table: str, column: str) -> tuple[Field, str, Any]:
        cells = f"{{{table}.{column}}}"
        formula = f"=SUM(INDEX({cells},{first}):INDEX({cells},{last}))"
        return field, formula, by_item(values, table, column).sum(axis=1)

    def count(name: str, label: Text) -> Field:
        return Field(name, label, kind="whole")

    columns: list[tuple[Field, str | None, Any]] = [
        (spec.ITEM, "={spares_items@item}", values["spares_items"]["item"])
    ]
    sites = values["spares_sites"]["site"]
    labels = [Text("At the depot")]
    if len(sites) <= MOST_SITE_COLUMNS:
        labels += [Text("At {site}", site=site) for site in sites]
    columns += [
        (count(f"at_{n}", label), f"=INDEX({{spares_stock.stock}},{first}+{n})", stock[:, n])
        for n, label in enumerate(labels)
    ]
    columns += [
        total(count("stock", Text("Total stock")), "spares_stock", "stock"),
        total(spec.INVESTMENT, "spares_stock", "investment"),
        total(spec.UNIT_BACKORDERS, "spares_stock", "unit_backorders"),
    ]
    if values.has("spares_holdings"):
        held = total(count("held", Text("Held today")), "spares_held", "stock")
        to_buy = np.maximum(stock.sum(axis=1) - held[2], 0) * (
            not values["spares_holdings_suffice"]
        )
        columns += [
            held,
            (
                count("to_buy", Text("Number to buy")),
                "=IF(spares_holdings_suffice,0,MAX(0,{stock}-{held}))",
                to_buy,
            ),
        ]
    first_rows = np.arange(len(stock)) * stock.shape[1] + 1
    columns.append((count("first_row", Text("Row of the full table")), None, first_rows))
    return Grid(
        Table(BY_ITEM, Text("Recommended stock of each item"), [field for field, _, _ in columns]),
        [
            Column(field.name, formula, rests_on=OPTIMIZED if field.name == "stock" else ())
            for field, formula, _ in columns
        ],
        title=stock_label(values) if values["spares_holdings_suffice"] else None,
        data={field.name: cells for field, _, cells in columns},
        print_all=len(stock) <= MOST_PRINTED_ITEMS,
    )
