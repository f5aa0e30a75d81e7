"""Inputs and outputs of the spares analysis."""

from dataclasses import replace

from xlram.study.fields import Field, Table
from xlram.study.units import (
    DAYS,
    FRACTION,
    FRACTION_A_YEAR,
    HOURS,
    HOURS_A_YEAR,
    LARGE_MONEY,
    LARGE_MONEY_A_YEAR,
    MONEY,
    MONEY_A_YEAR,
    TIMES_A_YEAR,
    YEARS,
    Unit,
)
from xlram.words import Text

DEPOT = "depot"
MOST_ITEMS = 50_000
MOST_SITES = 100
PER_MILLION_HOURS = Unit(
    Text("per million hours"),
    "per million hours",
    spellings=(("fpmh", 1), ("failures per million hours", 1), ("fit", 0.001)),
)

ITEM = Field("item", Text("Item name"), kind="text")
SITE = Field("site", Text("Site name"), kind="text")
STOCK = Field("stock", Text("Stock"), kind="whole", at_least=0, at_most=1_000_000_000)
SYSTEMS = Field("systems", Text("Systems"), kind="whole", at_least=1)

INPUTS = (
    Field(
        "spares_target_availability",
        Text("Target availability"),
        FRACTION,
        above=0,
        at_most=1,
        optional=True,
        note=Text(
            "Give this, a budget, or both. With both, buying stops at the first one reached."
        ),
    ),
    Field(
        "spares_budget",
        Text("Budget for spares"),
        MONEY,
        at_least=0,
        optional=True,
        note=Text("For the whole stock; or, if today's stock is kept, for the additions alone."),
    ),
    Field(
        "spares_keep_holdings",
        Text("Keep today's stock where it is"),
        kind="yes_no",
        default=False,
        note=Text("If yes, only additions are chosen, and the budget is new money."),
        since=2,
    ),
    Field(
        "spares_maintenance_availability",
        Text("Maintenance availability"),
        FRACTION,
        above=0,
        at_most=1,
        default=1,
        note=Text("The availability if no system ever waited for a spare."),
    ),
    Field(
        "spares_model",
        Text("Pipeline model"),
        kind="choice",
        choices={"vari-metric": ("varimetric", "vari metric", "vari_metric"), "metric": ()},
        default="vari-metric",
        note=Text("metric takes every pipeline to be Poisson, which understates backorders."),
    ),
    Field(
        "spares_years",
        Text("Years of support"),
        YEARS,
        above=0,
        default=30,
        note=Text("The investment is spread evenly over these years."),
    ),
    Field(
        "spares_holding_rate",
        Text("Holding rate"),
        FRACTION_A_YEAR,
        at_least=0,
        at_most=1,
        default=0,
        note=Text("The yearly cost of keeping stock, as a share of its price."),
    ),
    Field(
        "spares_fixed_annual_cost",
        Text("Fixed support cost"),
        MONEY_A_YEAR,
        at_least=0,
        default=0,
        note=Text("Staff, facilities and whatever else does not depend on the stock."),
    ),
    Table(
        "spares_sites",
        Text("Operating sites"),
        [
            SITE,
            SYSTEMS,
            Field("annual_hours", Text("Use of each system"), HOURS_A_YEAR, at_least=0),
            Field("ship_days", Text("Order and ship time"), DAYS, at_least=0),
        ],
        key=["site"],
        most_rows=MOST_SITES,
        note=Text("One depot, named depot, supplies them all. Do not list it here."),
    ),
    Table(
        "spares_items",
        Text("Units and parts"),
        [
            ITEM,
            Field("price", Text("Unit price"), MONEY, above=0),
            Field(
                "failure_rate", Text("Failure rate"), PER_MILLION_HOURS, at_least=0, optional=True
            ),
            Field(
                "mtbf", Text("MTBF, in place of the rate"), HOURS, above=0, optional=True, since=2
            ),
            Field(
                "quantity",
                Text("Fitted per system"),
                kind="whole",
                at_least=1,
                default=1,
                synonyms=("qpa", "qty per system", "장착 수량"),
            ),
            Field("parent", Text("Parent unit"), kind="text", optional=True),
            Field(
                "share",
                Text("Share of parent's repairs"),
                FRACTION,
                at_least=0,
                at_most=1,
                optional=True,
            ),
            Field(
                "site_repair_fraction", Text("Repaired on site"), FRACTION, at_least=0, at_most=1
            ),
            Field("site_repair_days", Text("Site repair time"), DAYS, at_least=0, optional=True),
            Field("depot_repair_days", Text("Depot repair time"), DAYS, at_least=0, optional=True),
            Field("repair_cost", Text("Cost of a repair"), MONEY, at_least=0, optional=True),
            Field(
                "scrap_fraction",
                Text("Scrapped at depot"),
                FRACTION,
                at_least=0,
                at_most=1,
                default=0,
            ),
            Field("procurement_days", Text("Procurement time"), DAYS, at_least=0, optional=True),
        ],
        key=["item"],
        most_rows=MOST_ITEMS,
        long=True,
        note=Text(
            "A unit (LRU) has no parent, and a failure rate or an MTBF for each one fitted. A "
            "part (SRU) has a parent, and a share of its repairs. Depot repair time includes the "
            "trip there. A time that does not apply may be blank."
        ),
    ),
    Table(
        "spares_holdings",
        Text("Stock held today"),
        [ITEM, SITE, STOCK],
        key=["item", "site"],
        optional=True,
        long=True,
        note=Text("Optional. The site may be depot. What is not listed counts as 0."),
    ),
)

INVESTMENT = Field("investment", Text("Investment in spares"), LARGE_MONEY)
BACKORDERS = Field("backorders", Text("Expected backorders"), digits=4)
AVAILABILITY = Field("availability", Text("Fleet availability"), FRACTION, digits=2)
ITEM_ROW = Field("item_row", Text("Row of the item"), kind="whole", working=True)
SITE_ROW = Field("site_row", Text("Row of the site"), kind="whole", working=True)
UNIT_BACKORDERS = Field("unit_backorders", Text("Backorders of units at sites"), digits=4)

CURVE = Table(
    "spares_curve",
    Text("Efficient points of the cost-availability curve"),
    [INVESTMENT, BACKORDERS, AVAILABILITY],
    key=["investment"],
)
STOCK_LIST = Table(
    "spares_stock",
    Text("Recommended stock at each location"),
    [
        ITEM,
        replace(SITE, captions={DEPOT: Text("depot")}),
        STOCK,
        Field("pipeline", Text("Mean pipeline"), digits=4),
        BACKORDERS,
        ITEM_ROW,
        SITE_ROW,
        replace(INVESTMENT, working=True),
        replace(UNIT_BACKORDERS, working=True),
        Field("up", Text("Systems not lacking it"), FRACTION, digits=2, working=True),
        Field("log_up", Text("Its logarithm"), digits=4, working=True),
    ],
    key=["item", "site"],
)


def _scalar(name: str, like: Field, label: Text | None = None) -> Field:
    return replace(like, name=name, label=label or like.label, optional=True)


def _yearly(name: str, label: Text) -> Field:
    return Field(name, label, LARGE_MONEY_A_YEAR, optional=True)


OUTPUTS = (
    _scalar("spares_investment", INVESTMENT),
    _scalar("spares_backorders", BACKORDERS),
    _scalar("spares_availability", AVAILABILITY),
    _yearly("spares_annual_cost", Text("Annual support cost")),
    _scalar("spares_life_cost", INVESTMENT, Text("Support cost over all years")),
    _scalar("spares_held_investment", INVESTMENT, Text("Value of today's stock")),
    _scalar("spares_held_backorders", BACKORDERS, Text("Backorders with today's stock")),
    _scalar("spares_held_availability", AVAILABILITY, Text("Availability with today's stock")),
    replace(_scalar("spares_purchase", INVESTMENT, Text("Spares to buy")), since=2),
    replace(
        _scalar("spares_hull_investment", INVESTMENT, Text("Investment at the curve's point")),
        since=2,
    ),
    CURVE,
    STOCK_LIST,
)

HELD_LIST = replace(STOCK_LIST, name="spares_held", label=Text("Today's stock at each location"))
BY_SITE = Table(
    "spares_by_site",
    Text("Availability at each site"),
    [
        SITE,
        replace(SITE_ROW, working=False),
        UNIT_BACKORDERS,
        replace(AVAILABILITY, label=Text("Site availability")),
    ],
    key=["site"],
)
HELD_BY_SITE = replace(
    BY_SITE, name="spares_held_by_site", label=Text("Availability at each site, with today's stock")
)
DEMANDS = Table(
    "spares_demands",
    Text("Yearly demand and cost of each item"),
    [
        ITEM,
        Field("demand", Text("Removals"), TIMES_A_YEAR, digits=2),
        Field("at_sites", Text("Removed at sites"), TIMES_A_YEAR, digits=2),
        Field("at_depot", Text("Reaching the depot"), TIMES_A_YEAR, digits=2),
        Field("scrapped", Text("Scrapped"), TIMES_A_YEAR, digits=2),
        Field("repair_cost", Text("Repair cost"), LARGE_MONEY_A_YEAR),
        Field("scrap_cost", Text("Replacing scrap"), LARGE_MONEY_A_YEAR),
        Field("in_process", Text("In repair or transit"), digits=3),
        Field("is_unit", Text("Is a unit"), kind="yes_no"),
        Field("unit_row", Text("Row of its unit"), kind="whole"),
    ],
    key=["item"],
)

DAYS_A_YEAR = Field("spares_days_a_year", Text("Days in a year"), DAYS, default=365)
RATE_HOURS = Field("spares_rate_hours", Text("Hours in a failure rate"), HOURS, default=1_000_000)
ALLOWANCE = Field(
    "spares_allowance", Text("Allowance for the ends of tails"), default=1e-6, scientific=True
)

WORKINGS = (
    DAYS_A_YEAR,
    RATE_HOURS,
    ALLOWANCE,
    Field("spares_fleet_hours", Text("Use of the whole fleet"), HOURS_A_YEAR),
    Field("spares_mean_ship_days", Text("Mean order and ship time"), DAYS, digits=2),
    Field("spares_answer_row", Text("Row of the answer"), kind="whole", optional=True),
    _yearly("spares_stock_cost", Text("Investment spread over the years")),
    _yearly("spares_holding_cost", Text("Holding cost")),
    _yearly("spares_repair_cost", Text("Repair cost")),
    _yearly("spares_scrap_cost", Text("Replacing scrap")),
    _yearly("spares_fixed_cost", Text("Fixed support cost")),
    _scalar("spares_needed_investment", INVESTMENT, Text("Investment that meets the target")),
    _scalar(
        "spares_matching_investment", INVESTMENT, Text("Efficient cost of the same availability")
    ),
    _scalar(
        "spares_matching_availability", AVAILABILITY, Text("Best availability for the same money")
    ),
    _scalar("spares_top_up", INVESTMENT, Text("Cost of completing the efficient stock")),
    replace(
        _scalar("spares_most_investment", INVESTMENT, Text("Most that the stock may be worth")),
        since=2,
    ),
    Field(
        "spares_holdings_suffice", Text("Today's stock meets the target"), kind="yes_no", since=2
    ),
    DEMANDS,
    BY_SITE,
    HELD_LIST,
    HELD_BY_SITE,
)
