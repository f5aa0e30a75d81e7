"""Inputs and outputs of the operating and support cost analysis."""

from dataclasses import replace

from xlram.study.common import NO_OVERHAUL, method_field
from xlram.study.fields import Field, Table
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


def _growth(name: str, label: Text, note: Text | None = None) -> Field:
    return Field(name, label, FRACTION_A_YEAR, above=-1, at_most=1, note=note)


LEVEL = Field("level", Text("Maintenance level"), kind="text")
_UNLESS_FLAT = Text("Not needed if a flat price is given.")

INPUTS = (
    Field(
        "cost_system_price",
        Text("System price"),
        MONEY,
        at_least=0,
        note=Text("Of the whole fleet."),
    ),
    Field(
        "cost_years",
        Text("Operating life"),
        YEARS,
        kind="whole",
        at_least=1,
        at_most=MOST_YEARS,
        note=Text("The number of yearly columns."),
    ),
    Field(
        "cost_first_year",
        Text("First year"),
        YEAR_LABEL,
        kind="whole",
        default=1,
        note=Text("Labels the years. Costs are in this year's money."),
    ),
    Field("cost_operator_cost", Text("Operator cost"), MONEY_A_YEAR, at_least=0),
    Field("cost_fuel_cost", Text("Fuel cost"), MONEY_A_YEAR, at_least=0),
    _growth("cost_operating_growth", Text("Growth of operating cost")),
    _growth(
        "cost_frequency_growth",
        Text("Growth of maintenance frequency"),
        Text("With age. An overhaul resets it."),
    ),
    _growth("cost_labor_growth", Text("Growth of labor cost")),
    _growth("cost_material_growth", Text("Growth of material cost")),
    _growth("cost_discount_rate", Text("Discount rate"), Text("The first year is not discounted.")),
    Field(
        "cost_overhead_rate",
        Text("Overhead"),
        FRACTION,
        at_least=0,
        below=5,
        default=0.10,
        note=Text("Of direct labor."),
    ),
    Field(
        "cost_sustaining_rate",
        ELEMENTS["sustaining"],
        FRACTION,
        at_least=0,
        below=1,
        default=0.03,
        note=Text("Of the maintenance levels' sum."),
    ),
    Field(
        "cost_indirect_support_rate",
        ELEMENTS["indirect_support"],
        FRACTION,
        at_least=0,
        below=1,
        default=0.01,
        note=Text("Of that sum and sustaining support."),
    ),
    Field(
        "cost_overhaul_hours",
        Text("Labor in one overhaul of the fleet"),
        HOURS,
        at_least=0,
        optional=True,
        note=_UNLESS_FLAT,
    ),
    Field(
        "cost_overhaul_labor_rate",
        Text("Overhaul labor rate"),
        MONEY_AN_HOUR,
        at_least=0,
        optional=True,
        note=_UNLESS_FLAT,
    ),
    Field(
        "cost_overhaul_cost",
        Text("Flat price of one overhaul of the fleet"),
        MONEY,
        at_least=0,
        optional=True,
        note=Text("Optional. Replaces labor and material, and grows as material does."),
    ),
    Field(
        "cost_min_years_left",
        Text("Least life left after an overhaul"),
        YEARS,
        kind="whole",
        at_least=0,
        default=1,
        note=Text("A later overhaul is not done."),
    ),
    Field(
        "cost_start_age",
        Text("Age in the first year"),
        YEARS,
        kind="whole",
        at_least=0,
        at_most=MOST_YEARS,
        default=0,
        note=Text("For a fleet in service: whole years since new, or since its last overhaul."),
        since=2,
    ),
    method_field(
        "cost",
        Text(
            "published follows Table 11: a first cycle that is a year short, and the j-th "
            "overhaul discounted by j years."
        ),
    ),
    Table(
        "cost_levels",
        Text("Maintenance levels"),
        [
            LEVEL,
            Field("frequency", Text("Frequency"), TIMES_A_YEAR, at_least=0),
            Field("repair_hours", Text("Labor in one repair"), HOURS, at_least=0),
            Field("planned_hours", Text("Planned labor"), HOURS_A_YEAR, at_least=0, default=0),
            Field("labor_rate", Text("Labor rate"), MONEY_AN_HOUR, at_least=0),
            Field(
                "material_ratio", Text("Material in one repair"), FRACTION, at_least=0, at_most=1
            ),
        ],
        key=["level"],
        note=Text("Material is a share of the system price. Blank planned labor is 0."),
    ),
    Table(
        "cost_alternatives",
        Text("Overhaul intervals to compare"),
        [
            Field(
                "interval_years",
                Text("Interval"),
                YEARS,
                kind="whole",
                at_least=1,
                at_most=MOST_YEARS,
            ),
            Field(
                "material_ratio",
                Text("Material in one overhaul"),
                FRACTION,
                at_least=0,
                at_most=1,
                optional=True,
            ),
        ],
        key=["interval_years"],
        most_rows=MOST_ALTERNATIVES,
        note=Text("Material is a share of the system price. No overhaul is always compared too."),
    ),
)

INTERVAL = Field("interval_years", Text("Interval"), YEARS, kind="whole", captions=NO_OVERHAUL)
YEAR = Field("year", Text("Year"), YEAR_LABEL, kind="whole")
OPTION = Field("option", Text("Alternative number"), kind="whole", working=True)
LABOR = Field("labor", Text("Labor"), LARGE_MONEY)
MATERIAL = Field("material", Text("Material"), LARGE_MONEY)
OVERHEAD = Field("overhead", Text("Overhead"), LARGE_MONEY)
TOTAL = Field("total", Text("Total, undiscounted"), LARGE_MONEY)
NPV = Field("npv", Text("Net present value"), LARGE_MONEY)
CUMULATIVE = Field("cumulative_npv", Text("Cumulative NPV"), LARGE_MONEY)
# An edit that outgrows the yearly tables turns these into words.
_SUMS = (replace(TOTAL, optional=True), replace(NPV, optional=True))

TOTALS = Table(
    "cost_totals",
    Text("Cost of each alternative"),
    [
        INTERVAL,
        Field("overhauls", Text("Overhauls"), kind="whole"),
        *_SUMS,
        Field("saving", Text("Saving in NPV"), LARGE_MONEY, optional=True),
    ],
    key=["interval_years"],
)
BREAKDOWN = Table(
    "cost_breakdown",
    Text("Cost of each element"),
    [
        INTERVAL,
        Field("element", Text("Cost element"), kind="text"),
        *_SUMS,
        Field("share", Text("Share of NPV"), FRACTION, optional=True),
        OPTION,
        Field("element_row", Text("Element number"), kind="whole", working=True),
    ],
    key=["interval_years", "element"],
)
FLOWS = Table(
    "cost_flows",
    Text("Cost year by year"),
    [
        INTERVAL,
        YEAR,
        replace(LABOR, label=Text("Levels: labor")),
        replace(MATERIAL, label=Text("Levels: material")),
        replace(OVERHEAD, label=Text("Levels: overhead")),
        Field("planned_labor", Text("Overhaul: labor"), LARGE_MONEY),
        Field("planned_material", Text("Overhaul: material"), LARGE_MONEY),
        Field("planned_overhead", Text("Overhaul: overhead"), LARGE_MONEY),
        *(Field(name, label, LARGE_MONEY) for name, label in ELEMENTS.items()),
        TOTAL,
        NPV,
        CUMULATIVE,
    ],
    key=["interval_years", "year"],
    note=Text("An overhaul at a flat price has no labor, material or overhead of its own."),
)
LEVEL_FLOWS = Table(
    "cost_level_flows",
    Text("Cost of each maintenance level, year by year"),
    [
        Field("calendar_row", Text("Row of the calendar"), kind="whole", working=True),
        Field("level_row", Text("Level number"), kind="whole", working=True),
        OPTION,
        INTERVAL,
        YEAR,
        LEVEL,
        Field("actions", Text("Repairs"), digits=1),
        LABOR,
        MATERIAL,
        OVERHEAD,
        TOTAL,
        NPV,
    ],
    key=["interval_years", "year", "level"],
)

OUTPUTS = (
    replace(
        INTERVAL, name="cost_best_interval_years", label=Text("Cheapest interval"), optional=True
    ),
    replace(NPV, name="cost_best_npv", label=Text("NPV of the cheapest interval"), optional=True),
    replace(
        INTERVAL,
        name="cost_other_method_interval_years",
        label=Text("Cheapest by the other method"),
        optional=True,
    ),
    TOTALS,
    BREAKDOWN,
    FLOWS,
    LEVEL_FLOWS,
)

CALENDAR = Table(
    "cost_calendar",
    Text("Overhauls, age and price factors, year by year"),
    [
        OPTION,
        INTERVAL,
        Field("elapsed", Text("Years from the first"), kind="whole"),
        Field("standard_age", Text("Age, standard"), YEARS, kind="whole"),
        Field("overhaul", Text("Overhauls in the year"), kind="whole"),
        Field("overhauls", Text("Overhauls so far"), kind="whole"),
        Field("published_age", Text("Age, published"), YEARS, kind="whole"),
        Field("wear", Text("Frequency factor"), digits=4),
        Field("wages", Text("Labor factor"), digits=4),
        Field("prices", Text("Material factor"), digits=4),
        Field("overhaul_discount", Text("Discount of an overhaul"), digits=4),
        Field("discount", Text("Discount factor"), digits=4),
    ],
)
OTHER_FLOWS = Table(
    "cost_other_flows",
    Text("Cost year by year, by the other method"),
    [
        OPTION,
        Field("wear", Text("Frequency factor"), digits=4),
        Field("levels", Text("Maintenance levels"), LARGE_MONEY),
        Field("planned_depot", ELEMENTS["planned_depot"], LARGE_MONEY),
        Field("overhaul_discount", Text("Discount of an overhaul"), digits=4),
        NPV,
    ],
)


def _if_overhauled(field: Field, label: Text) -> Field:
    return replace(field, label=label, optional=True, missing="")


RANKING = Table(
    "cost_ranking",
    Text("Choosing the cheapest"),
    [
        OPTION,
        Field("material_ratio", Text("Material in one overhaul"), FRACTION, digits=2),
        replace(NPV, name="other_npv", label=Text("NPV by the other method"), optional=True),
        replace(
            INTERVAL,
            name="cheapest",
            label=Text("Interval, if cheapest"),
            optional=True,
            missing="",
        ),
        replace(
            INTERVAL,
            name="other_cheapest",
            label=Text("Cheapest by the other method"),
            optional=True,
            missing="",
        ),
        Field("best", Text("Chosen"), kind="yes_no"),
        Field("wasted", Text("Overhaul in the last year"), kind="yes_no"),
        Field("last_cycle", Text("Last cycle"), YEARS, kind="whole"),
        _if_overhauled(replace(INTERVAL, name="overhauled"), Text("Interval, if an option")),
        _if_overhauled(replace(NPV, name="overhauled_npv"), Text("NPV, if an option")),
        _if_overhauled(replace(INTERVAL, name="cheapest_overhauled"), Text("Cheapest option")),
    ],
)
TIE = Field("cost_tie", Text("Relative difference that is a tie"), default=1e-12, scientific=True)

WORKINGS = (
    CALENDAR,
    OTHER_FLOWS,
    RANKING,
    TIE,
    Field("cost_level_count", Text("Maintenance levels"), kind="whole"),
    Field("cost_repair_labor", Text("Repair labor in the first year"), LARGE_MONEY),
    Field("cost_planned_labor", Text("Planned labor in the first year"), LARGE_MONEY),
    Field("cost_repair_material", Text("Material in the first year"), LARGE_MONEY),
    Field("cost_as_published", Text("The published method is chosen"), kind="yes_no"),
    Field("cost_other_none_is_best", Text("By the other method, no overhaul is"), kind="yes_no"),
    replace(INTERVAL, name="cost_best_option_years", label=Text("Cheapest option"), optional=True),
    Field("cost_at_longest", Text("It is the longest listed"), kind="yes_no"),
    Field("cost_at_edge", Text("It is at an edge of the list"), kind="yes_no"),
    Field("cost_is_flat", Text("Overhauls have a flat price"), kind="yes_no"),
    Field("cost_fits", Text("The yearly tables have enough rows"), kind="yes_no"),
    Field("cost_none_is_best", Text("No overhaul is cheapest"), kind="yes_no"),
    Field("cost_best_saving", Text("Saving against no overhaul"), LARGE_MONEY, optional=True),
    Field("cost_any_wasted", Text("An overhaul falls in the last year"), kind="yes_no"),
    Field("cost_methods_differ", Text("The two methods differ"), kind="yes_no"),
    Field("cost_build_up_unused", Text("Labor and material inputs are unused"), kind="yes_no"),
)
