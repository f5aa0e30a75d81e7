"""Inputs and outputs of the operating and support cost analysis."""

from xlram.study import records
from xlram.study.common import ANNUAL_HOURS, NO_OVERHAUL
from xlram.study.records import (
    EachRow,
    Record,
    Rows,
    Value,
    common,
    constant,
    field,
    table,
    working,
)
from xlram.study.units import (
    FRACTION,
    FRACTION_A_YEAR,
    HOURS,
    HOURS_A_YEAR,
    LARGE_MONEY,
    MONEY,
    MONEY_A_YEAR,
    MONEY_AN_HOUR,
    TIMES_A_YEAR,
    YEAR_LABEL,
    YEARS,
)
from xlram.words import Text

MOST_YEARS = 100
MOST_ALTERNATIVES = 50
ELEMENTS = {
    "planned_depot": Text("Planned depot maintenance"),
    "operating": Text("Operating support"),
    "sustaining": Text("Sustaining support"),
    "indirect_support": Text("Indirect support"),
}
_UNLESS_FLAT = Text("Not needed if a flat price is given.")
_OR_NONE = Text("Enter the fleet's cost in the first year, or 0 to leave it out.")
_GROWTH = Text("Enter the yearly growth, such as 3%, or 0 if there is none.")


class Levels(Rows):
    level: EachRow[str] = field("Maintenance level", renamable=True, example="unit")
    frequency: EachRow[float] = field(
        "Frequency",
        TIMES_A_YEAR,
        at_least=0,
        example=110,
        blank=Text("Enter the fleet's repairs a year at this level, or 0 if there are none."),
    )
    repair_hours: EachRow[float] = field("Labor in one repair", HOURS, at_least=0, example=8)
    planned_hours: EachRow[float] = field(
        "Planned labor", HOURS_A_YEAR, at_least=0, default=0, example=400
    )
    labor_rate: EachRow[float] = field("Labor rate", MONEY_AN_HOUR, at_least=0, example=80_000)
    material_ratio: EachRow[float] = field(
        "Material in one repair",
        FRACTION,
        at_least=0,
        at_most=1,
        example=0.0001,
        blank=Text("Enter one repair's material over the system price, or 0 if it uses none."),
    )


class Alternatives(Rows):
    interval_years: EachRow[int] = field(
        "Interval", YEARS, at_least=1, at_most=MOST_YEARS, example=6
    )
    material_ratio: EachRow[float | None] = field(
        "Material in one overhaul", FRACTION, at_least=0, at_most=1, example=0.07
    )


class Inputs(Record, analysis="cost"):
    annual_hours: Value[float | None] = common(ANNUAL_HOURS)
    system_price: Value[float] = field(
        "System price",
        MONEY,
        at_least=0,
        note="Of the whole fleet.",
        example=2e11,
        blank=Text("Enter the price of the whole fleet. Material is costed as a share of it."),
    )
    years: Value[int] = field(
        "Operating life",
        YEARS,
        at_least=1,
        at_most=MOST_YEARS,
        note="The number of yearly columns.",
        example=20,
        blank=Text("Enter the whole years of service that are left to cost."),
    )
    first_year: Value[int] = field(
        "First year",
        YEAR_LABEL,
        default=1,
        note="Labels the years. Costs are in this year's money.",
        example=2028,
    )
    operator_cost: Value[float] = field(
        "Operator cost", MONEY_A_YEAR, at_least=0, example=7e9, blank=_OR_NONE
    )
    fuel_cost: Value[float] = field(
        "Fuel cost", MONEY_A_YEAR, at_least=0, example=5e8, blank=_OR_NONE
    )
    operating_growth: Value[float] = field(
        "Growth of operating cost",
        FRACTION_A_YEAR,
        above=-1,
        at_most=1,
        example=0.03,
        blank=_GROWTH,
    )
    frequency_growth: Value[float] = field(
        "Growth of maintenance frequency",
        FRACTION_A_YEAR,
        note="With age. An overhaul resets it.",
        above=-1,
        at_most=1,
        example=0.03,
        blank=_GROWTH,
    )
    labor_growth: Value[float] = field(
        "Growth of labor cost", FRACTION_A_YEAR, above=-1, at_most=1, example=0.03, blank=_GROWTH
    )
    material_growth: Value[float] = field(
        "Growth of material cost", FRACTION_A_YEAR, above=-1, at_most=1, example=0.03, blank=_GROWTH
    )
    discount_rate: Value[float] = field(
        "Discount rate",
        FRACTION_A_YEAR,
        note="The first year is not discounted.",
        example=0.045,
        blank=Text("Enter a yearly rate, with inflation in it only if the growths have it too."),
        above=-1,
        at_most=1,
    )
    overhead_rate: Value[float] = field(
        "Overhead",
        FRACTION,
        at_least=0,
        below=5,
        default=0.10,
        note="Of direct labor.",
        example=0.1,
    )
    sustaining_rate: Value[float] = field(
        "Sustaining support",
        FRACTION,
        at_least=0,
        below=1,
        default=0.03,
        note="Of the maintenance levels' sum.",
        example=0.03,
    )
    indirect_support_rate: Value[float] = field(
        "Indirect support",
        FRACTION,
        at_least=0,
        below=1,
        default=0.01,
        note="Of that sum and sustaining support.",
        example=0.01,
    )
    overhaul_hours: Value[float | None] = field(
        "Labor in one overhaul of the fleet", HOURS, at_least=0, note=_UNLESS_FLAT, example=3000
    )
    overhaul_labor_rate: Value[float | None] = field(
        "Overhaul labor rate", MONEY_AN_HOUR, at_least=0, note=_UNLESS_FLAT, example=100_000
    )
    overhaul_cost: Value[float | None] = field(
        "Flat price of one overhaul of the fleet",
        MONEY,
        at_least=0,
        note="Optional. Replaces labor and material, and grows as material does.",
        example=1e10,
    )
    min_years_left: Value[int] = field(
        "Least life left after an overhaul",
        YEARS,
        at_least=0,
        default=1,
        note="A later overhaul is not done.",
        example=2,
    )
    start_age: Value[int] = field(
        "Age in the first year",
        YEARS,
        at_least=0,
        at_most=MOST_YEARS,
        default=0,
        since=2,
        example=3,
        note="For a fleet in service: whole years since new, or since its last overhaul.",
    )
    method: Value[str] = records.method(
        "published follows Table 11: a first cycle that is a year short, and the j-th overhaul "
        "discounted by j years."
    )
    levels: Value[Levels] = table(
        "Maintenance levels",
        key=["level"],
        note="Material is a share of the system price. Blank planned labor is 0.",
    )
    alternatives: Value[Alternatives] = table(
        "Overhaul intervals to compare",
        key=["interval_years"],
        most_rows=MOST_ALTERNATIVES,
        note="Material is a share of the system price. No overhaul is always compared too.",
    )


# In these two tables, an edit that outgrows the yearly ones turns the sums into words.
class Totals(Rows):
    interval_years: EachRow[int] = field("Interval", YEARS, captions=NO_OVERHAUL)
    overhauls: EachRow[int] = field("Overhauls")
    total: EachRow[float | None] = field("Total, undiscounted", LARGE_MONEY)
    npv: EachRow[float | None] = field("Net present value", LARGE_MONEY)
    saving: EachRow[float | None] = field("Saving in NPV", LARGE_MONEY)


class Breakdown(Rows):
    interval_years: EachRow[int] = field("Interval", YEARS, captions=NO_OVERHAUL)
    element: EachRow[str] = field("Cost element")
    total: EachRow[float | None] = field("Total, undiscounted", LARGE_MONEY)
    npv: EachRow[float | None] = field("Net present value", LARGE_MONEY)
    share: EachRow[float | None] = field("Share of NPV", FRACTION)
    option: EachRow[int] = working("Alternative number")
    element_row: EachRow[int] = working("Element number")


class Flows(Rows):
    interval_years: EachRow[int] = field("Interval", YEARS, captions=NO_OVERHAUL)
    year: EachRow[int] = field("Year", YEAR_LABEL)
    labor: EachRow[float] = field("Levels: labor", LARGE_MONEY)
    material: EachRow[float] = field("Levels: material", LARGE_MONEY)
    overhead: EachRow[float] = field("Levels: overhead", LARGE_MONEY)
    planned_labor: EachRow[float] = field("Overhaul: labor", LARGE_MONEY)
    planned_material: EachRow[float] = field("Overhaul: material", LARGE_MONEY)
    planned_overhead: EachRow[float] = field("Overhaul: overhead", LARGE_MONEY)
    planned_depot: EachRow[float] = field("Planned depot maintenance", LARGE_MONEY)
    operating: EachRow[float] = field("Operating support", LARGE_MONEY)
    sustaining: EachRow[float] = field("Sustaining support", LARGE_MONEY)
    indirect_support: EachRow[float] = field("Indirect support", LARGE_MONEY)
    total: EachRow[float] = field("Total, undiscounted", LARGE_MONEY)
    npv: EachRow[float] = field("Net present value", LARGE_MONEY)
    cumulative_npv: EachRow[float] = field("Cumulative NPV", LARGE_MONEY)


class LevelFlows(Rows):
    calendar_row: EachRow[int] = working("Row of the calendar")
    level_row: EachRow[int] = working("Level number")
    option: EachRow[int] = working("Alternative number")
    interval_years: EachRow[int] = field("Interval", YEARS, captions=NO_OVERHAUL)
    year: EachRow[int] = field("Year", YEAR_LABEL)
    level: EachRow[str] = field("Maintenance level")
    actions: EachRow[float] = field("Repairs", digits=1)
    labor: EachRow[float] = field("Labor", LARGE_MONEY)
    material: EachRow[float] = field("Material", LARGE_MONEY)
    overhead: EachRow[float] = field("Overhead", LARGE_MONEY)
    total: EachRow[float] = field("Total, undiscounted", LARGE_MONEY)
    npv: EachRow[float] = field("Net present value", LARGE_MONEY)


class Calendar(Rows):
    option: EachRow[int] = working("Alternative number")
    interval_years: EachRow[int] = field("Interval", YEARS, captions=NO_OVERHAUL)
    elapsed: EachRow[int] = field("Years from the first")
    standard_age: EachRow[int] = field("Age, standard", YEARS)
    overhaul: EachRow[int] = field("Overhauls in the year")
    overhauls: EachRow[int] = field("Overhauls so far")
    published_age: EachRow[int] = field("Age, published", YEARS)
    wear: EachRow[float] = field("Frequency factor", digits=4)
    wages: EachRow[float] = field("Labor factor", digits=4)
    prices: EachRow[float] = field("Material factor", digits=4)
    overhaul_discount: EachRow[float] = field("Discount of an overhaul", digits=4)
    discount: EachRow[float] = field("Discount factor", digits=4)


class OtherFlows(Rows):
    option: EachRow[int] = working("Alternative number")
    wear: EachRow[float] = field("Frequency factor", digits=4)
    levels: EachRow[float] = field("Maintenance levels", LARGE_MONEY)
    planned_depot: EachRow[float] = field("Planned depot maintenance", LARGE_MONEY)
    overhaul_discount: EachRow[float] = field("Discount of an overhaul", digits=4)
    npv: EachRow[float] = field("Net present value", LARGE_MONEY)


class Ranking(Rows):
    option: EachRow[int] = working("Alternative number")
    material_ratio: EachRow[float] = field("Material in one overhaul", FRACTION, digits=2)
    other_npv: EachRow[float | None] = field("NPV by the other method", LARGE_MONEY)
    cheapest: EachRow[int | None] = field("Interval, if cheapest", YEARS, missing="")
    other_cheapest: EachRow[int | None] = field("Cheapest by the other method", YEARS, missing="")
    wasted: EachRow[bool] = field("Overhaul in the last year")
    last_cycle: EachRow[int] = field("Last cycle", YEARS)
    overhauled: EachRow[int | None] = field("Interval, if an option", YEARS, missing="")
    overhauled_npv: EachRow[float | None] = field("NPV, if an option", LARGE_MONEY, missing="")
    cheapest_overhauled: EachRow[int | None] = field("Cheapest option", YEARS, missing="")
    extra_npv: EachRow[float | None] = field("NPV above the cheapest", LARGE_MONEY)


class Payback(Rows):
    elapsed: EachRow[int] = field("Years from the first")
    year: EachRow[int] = field("Year", YEAR_LABEL)
    saving: EachRow[float] = field("Cumulative saving in NPV", LARGE_MONEY)


class Outputs(Record, analysis="cost"):
    best_interval_years: Value[int | None] = field("Cheapest interval", YEARS, captions=NO_OVERHAUL)
    best_npv: Value[float | None] = field("NPV of the cheapest interval", LARGE_MONEY)
    other_method_interval_years: Value[int | None] = field(
        "Cheapest by the other method", YEARS, captions=NO_OVERHAUL
    )
    totals: Value[Totals] = table("Cost of each alternative", key=["interval_years"])
    breakdown: Value[Breakdown] = table("Cost of each element", key=["interval_years", "element"])
    flows: Value[Flows] = table(
        "Cost year by year",
        key=["interval_years", "year"],
        note="An overhaul at a flat price has no labor, material or overhead of its own.",
    )
    level_flows: Value[LevelFlows] = table(
        "Cost of each maintenance level, year by year", key=["interval_years", "year", "level"]
    )

    calendar: Value[Calendar] = table(
        "Overhauls, age and price factors, year by year", working=True
    )
    other_flows: Value[OtherFlows] = table("Cost year by year, by the other method", working=True)
    ranking: Value[Ranking] = table("Choosing the cheapest", working=True)
    payback: Value[Payback] = table("Chart data", working=True, since=2)
    tie: Value[float] = constant(
        "Relative difference that is a tie", default=1e-12, scientific=True
    )
    level_count: Value[int] = working("Maintenance levels")
    repair_labor: Value[float] = working("Repair labor in the first year", LARGE_MONEY)
    planned_labor: Value[float] = working("Planned labor in the first year", LARGE_MONEY)
    repair_material: Value[float] = working("Material in the first year", LARGE_MONEY)
    as_published: Value[bool] = working("The published method is chosen")
    is_flat: Value[bool] = working("Overhauls have a flat price")
    fits: Value[bool] = working("The yearly tables have enough rows")
    best_option_years: Value[int | None] = working("Cheapest option", YEARS)
    best_saving: Value[float | None] = working("Saving against no overhaul", LARGE_MONEY)
