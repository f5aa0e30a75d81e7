"""Inputs and outputs of the spares analysis."""

from xlram.study.records import EachRow, Record, Rows, Value, constant, field, table, working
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
PER_MILLION_HOURS = Unit(
    Text("per million hours"),
    "per million hours",
    spellings=(("fpmh", 1), ("failures per million hours", 1), ("fit", 0.001)),
)


class Sites(Rows):
    site: EachRow[str] = field("Site name", example="North")
    systems: EachRow[int] = field("Systems", at_least=1, example=12)
    annual_hours: EachRow[float] = field(
        "Use of each system",
        HOURS_A_YEAR,
        at_least=0,
        example=2000,
        blank=Text("Enter the hours that one system operates in a year."),
    )
    ship_days: EachRow[float] = field(
        "Order and ship time",
        DAYS,
        at_least=0,
        example=5,
        blank=Text("Enter the days from ordering a spare to its arrival from the depot."),
    )


class ItemList(Rows):
    item: EachRow[str] = field(
        "Item name",
        synonyms=("part", "part name", "품명", "품목명", "부품명"),
        example="Transmitter",
    )
    price: EachRow[float] = field("Unit price", MONEY, above=0, example=20_000_000)
    failure_rate: EachRow[float | None] = field(
        "Failure rate", PER_MILLION_HOURS, at_least=0, example=150
    )
    mtbf: EachRow[float | None] = field(
        "MTBF, in place of the rate", HOURS, above=0, since=2, example=6500
    )
    quantity: EachRow[int] = field(
        "Fitted per system",
        default=1,
        at_least=1,
        synonyms=("qpa", "qty per system", "장착 수량"),
        example=2,
    )
    parent: EachRow[str | None] = field("Parent unit", example="Transmitter")
    share: EachRow[float | None] = field(
        "Share of parent's repairs", FRACTION, at_least=0, at_most=1, example=0.4
    )
    site_repair_fraction: EachRow[float] = field(
        "Repaired on site",
        FRACTION,
        at_least=0,
        at_most=1,
        example=0.3,
        blank=Text("Enter 0 if none is repaired on site, or 100% if all are."),
    )
    site_repair_days: EachRow[float | None] = field("Site repair time", DAYS, at_least=0, example=4)
    depot_repair_days: EachRow[float | None] = field(
        "Depot repair time", DAYS, at_least=0, example=45
    )
    repair_cost: EachRow[float | None] = field(
        "Cost of a repair", MONEY, at_least=0, example=2_000_000
    )
    scrap_fraction: EachRow[float] = field(
        "Scrapped at depot", FRACTION, default=0, at_least=0, at_most=1, example=0.05
    )
    procurement_days: EachRow[float | None] = field(
        "Procurement time", DAYS, at_least=0, example=270
    )


class Holdings(Rows):
    item: EachRow[str] = field("Item name", example="Transmitter")
    site: EachRow[str] = field("Site name", example="North", captions={DEPOT: Text("depot")})
    stock: EachRow[int] = field(
        "Stock",
        at_least=0,
        at_most=1_000_000_000,
        example=2,
        blank=Text("Enter the number held there, or 0 if there is none."),
    )


class Inputs(Record, analysis="spares"):
    target_availability: Value[float | None] = field(
        "Target availability",
        FRACTION,
        note="Give this, a budget, or both. With both, buying stops at the first one reached.",
        above=0,
        at_most=1,
        example=0.9,
    )
    budget: Value[float | None] = field(
        "Budget for spares",
        MONEY,
        note="For the whole stock; or, if today's stock is kept, for the additions alone.",
        at_least=0,
        example=500_000_000,
    )
    keep_holdings: Value[bool] = field(
        "Keep today's stock where it is",
        note="If yes, only additions are chosen, and the budget is new money.",
        default=False,
        since=2,
        example=True,
    )
    maintenance_availability: Value[float] = field(
        "Maintenance availability",
        FRACTION,
        note="The availability if no system ever waited for a spare.",
        default=1,
        above=0,
        at_most=1,
        example=0.97,
    )
    model: Value[str] = field(
        "Pipeline model",
        note="metric takes every pipeline to be Poisson, which understates backorders.",
        default="vari-metric",
        choices={"vari-metric": ("varimetric", "vari metric", "vari_metric"), "metric": ()},
        example="vari-metric",
    )
    years: Value[float] = field(
        "Years of support",
        YEARS,
        note="The investment is spread evenly over these years.",
        default=30,
        above=0,
        example=30,
    )
    holding_rate: Value[float] = field(
        "Holding rate",
        FRACTION_A_YEAR,
        note="The yearly cost of keeping stock, as a share of its price.",
        default=0,
        at_least=0,
        at_most=1,
        example=0.05,
    )
    fixed_annual_cost: Value[float] = field(
        "Fixed support cost",
        MONEY_A_YEAR,
        note="Staff, facilities and whatever else does not depend on the stock.",
        default=0,
        at_least=0,
        example=100_000_000,
    )
    sites: Value[Sites] = table(
        "Operating sites",
        key=["site"],
        most_rows=100,
        note="One depot, named depot, supplies them all. Do not list it here.",
    )
    items: Value[ItemList] = table(
        "Units and parts",
        key=["item"],
        most_rows=50_000,
        long=True,
        note="A unit (LRU) has no parent, and a failure rate or an MTBF for each one fitted. A "
        "part (SRU) has a parent, and a share of its repairs. Depot repair time includes the trip "
        "there. A time that does not apply may be blank.",
    )
    holdings: Value[Holdings | None] = table(
        "Stock held today",
        key=["item", "site"],
        long=True,
        note="Optional. The site may be depot. What is not listed counts as 0.",
    )


# The inputs that values from the run rest on. Costs of repair and holding do not move the stock.
STRUCTURE = (ItemList.item, ItemList.parent)
PIPELINES = (
    *STRUCTURE,
    Inputs.model,
    Inputs.sites,
    ItemList.failure_rate,
    ItemList.mtbf,
    ItemList.quantity,
    ItemList.share,
    ItemList.site_repair_fraction,
    ItemList.site_repair_days,
    ItemList.depot_repair_days,
    ItemList.scrap_fraction,
    ItemList.procurement_days,
)
HELD = (*PIPELINES, Inputs.holdings)
OPTIMIZED = (
    *PIPELINES,
    ItemList.price,
    Inputs.maintenance_availability,
    Inputs.target_availability,
    Inputs.budget,
    Inputs.keep_holdings,
    Inputs.holdings,
)


class CurvePoints(Rows):
    investment: EachRow[float] = field("Investment in spares", LARGE_MONEY)
    backorders: EachRow[float] = field("Expected backorders", digits=4)
    availability: EachRow[float] = field("Fleet availability", FRACTION, digits=2)


class Stock(Rows):
    item: EachRow[str] = field("Item name")
    site: EachRow[str] = field("Site name", captions={DEPOT: Text("depot")})
    stock: EachRow[int] = field("Stock")
    pipeline: EachRow[float] = field("Mean pipeline", digits=4)
    backorders: EachRow[float] = field("Expected backorders", digits=4)
    item_row: EachRow[int] = working("Row of the item")
    site_row: EachRow[int] = working("Row of the site")
    investment: EachRow[float] = working("Investment in spares", LARGE_MONEY)
    unit_backorders: EachRow[float] = working("Backorders of units at sites", digits=4)
    up: EachRow[float] = working("Systems not lacking it", FRACTION, digits=2)
    log_up: EachRow[float] = working("Its logarithm", digits=4)


class Demands(Rows):
    item: EachRow[str] = field("Item name")
    demand: EachRow[float] = field("Removals", TIMES_A_YEAR, digits=2)
    at_sites: EachRow[float] = field("Removed at sites", TIMES_A_YEAR, digits=2)
    at_depot: EachRow[float] = field("Reaching the depot", TIMES_A_YEAR, digits=2)
    scrapped: EachRow[float] = field("Scrapped", TIMES_A_YEAR, digits=2)
    repair_cost: EachRow[float] = field("Repair cost", LARGE_MONEY_A_YEAR)
    scrap_cost: EachRow[float] = field("Replacing scrap", LARGE_MONEY_A_YEAR)
    in_process: EachRow[float] = field("In repair or transit", digits=3)
    is_unit: EachRow[bool] = working("Is a unit")
    unit_row: EachRow[int] = working("Row of its unit")
    has_parts: EachRow[bool] = working("Has parts", since=2)


class BySite(Rows):
    site: EachRow[str] = field("Site name")
    site_row: EachRow[int] = field("Row of the site")
    unit_backorders: EachRow[float] = field("Backorders of units at sites", digits=4)
    availability: EachRow[float] = field("Site availability", FRACTION, digits=2)


class Held(Stock):
    """The same, with today's stock."""


class HeldBySite(BySite):
    availability: EachRow[float] = field("Site availability with today's stock", FRACTION, digits=2)


class Outputs(Record, analysis="spares"):
    investment: Value[float | None] = field("Investment in spares", LARGE_MONEY)
    backorders: Value[float | None] = field("Expected backorders", digits=4)
    availability: Value[float | None] = field("Fleet availability", FRACTION, digits=2)
    annual_cost: Value[float | None] = field("Annual support cost", LARGE_MONEY_A_YEAR)
    life_cost: Value[float | None] = field("Support cost over all years", LARGE_MONEY)
    held_investment: Value[float | None] = field("Value of today's stock", LARGE_MONEY)
    held_backorders: Value[float | None] = field("Backorders with today's stock", digits=4)
    held_availability: Value[float | None] = field(
        "Availability with today's stock", FRACTION, digits=2
    )
    purchase: Value[float | None] = field("Spares to buy", LARGE_MONEY, since=2)
    hull_investment: Value[float | None] = field(
        "Investment at the curve's point", LARGE_MONEY, since=2
    )
    curve: Value[CurvePoints] = table(
        "Efficient points of the cost-availability curve", key=["investment"]
    )
    stock: Value[Stock] = table("Recommended stock at each location", key=["item", "site"])

    days_a_year: Value[float] = constant("Days in a year", DAYS, default=365)
    much_left: Value[float] = constant(
        "Share of the budget left that calls for a note", FRACTION, default=0.1
    )
    worth_saving: Value[float] = constant(
        "Saving on stock that calls for a finding", FRACTION, default=0.05
    )
    much_scrap: Value[float] = constant(
        "Share scrapped that calls for a finding", FRACTION, default=0.1
    )
    spent_out: Value[float] = constant("Backorders that count as none", default=0.001, digits=3)
    lagging: Value[float] = constant(
        "A site's lag in availability that calls for a note", FRACTION, default=0.05
    )
    far_behind: Value[float] = constant(
        "A site's lag in availability that calls for a warning", FRACTION, default=0.2
    )
    least_rate: Value[float] = constant(
        "Lowest likely failures per million hours", default=0.01, digits=3
    )
    rate_hours: Value[float] = constant("Hours in a failure rate", HOURS, default=1_000_000)
    allowance: Value[float] = constant(
        "Allowance for the ends of tails", default=1e-06, scientific=True
    )
    fleet_hours: Value[float] = working("Use of the whole fleet", HOURS_A_YEAR)
    mean_ship_days: Value[float] = working("Mean order and ship time", DAYS, digits=2)
    answer_row: Value[int | None] = working("Row of the answer")
    stock_cost: Value[float | None] = working(
        "Investment spread over the years", LARGE_MONEY_A_YEAR
    )
    holding_cost: Value[float | None] = working("Holding cost", LARGE_MONEY_A_YEAR)
    repair_cost: Value[float | None] = working("Repair cost", LARGE_MONEY_A_YEAR)
    scrap_cost: Value[float | None] = working("Replacing scrap", LARGE_MONEY_A_YEAR)
    fixed_cost: Value[float | None] = working("Fixed support cost", LARGE_MONEY_A_YEAR)
    needed_investment: Value[float | None] = working(
        "Investment that meets the target", LARGE_MONEY
    )
    matching_investment: Value[float | None] = working(
        "Efficient cost of the same availability", LARGE_MONEY
    )
    matching_availability: Value[float | None] = working(
        "Best availability for the same money", FRACTION, digits=2
    )
    top_up: Value[float | None] = working("Cost of completing the efficient stock", LARGE_MONEY)
    most_investment: Value[float | None] = working(
        "Most that the stock may be worth", LARGE_MONEY, since=2
    )
    holdings_suffice: Value[bool] = working("Today's stock meets the target", since=2)
    demands: Value[Demands] = table(
        "Yearly demand and cost of each item", key=["item"], working=True
    )
    by_site: Value[BySite] = table("Availability at each site", key=["site"], working=True)
    held: Value[Held] = table("Today's stock at each location", key=["item", "site"], working=True)
    held_by_site: Value[HeldBySite] = table(
        "Availability at each site, with today's stock", key=["site"], working=True
    )
