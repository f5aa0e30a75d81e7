"""Inputs and outputs of the fleet plan."""

from xlram.study.records import EachRow, Record, Rows, Value, constant, field, table, working
from xlram.study.units import (
    FRACTION,
    FRACTION_A_YEAR,
    LARGE_MONEY,
    MONEY,
    MONEY_A_YEAR,
    MONTHS,
    YEAR_LABEL,
    YEARS,
    Unit,
)
from xlram.words import Text

SYSTEMS = Unit(Text("systems"), "count")
BAYS = Unit(Text("bays"), "count")
MOST_YEARS = 60


class Deliveries(Rows):
    year: EachRow[int | None] = field("Year", YEAR_LABEL, example=2028)
    systems: EachRow[int] = field(
        "Systems",
        at_least=0,
        at_most=1_000_000,
        synonyms=("qty", "quantity", "deliveries", "수량", "도입 대수", "인도 대수"),
        example=24,
    )
    age_years: EachRow[float | None] = field(
        "Age",
        YEARS,
        at_least=0,
        note="Only for systems already in service: years since new or the last overhaul.",
    )


class Inputs(Record, analysis="fleet_plan", since=2):
    first_year: Value[int] = field("First year of the plan", YEAR_LABEL, example=2028)
    years: Value[int] = field(
        "Length of the plan", YEARS, at_least=1, at_most=MOST_YEARS, example=20
    )
    interval_years: Value[float | None] = field(
        "Overhaul interval",
        YEARS,
        above=0,
        takes_null_link=True,
        example=6,
        note="Blank for no overhaul.",
    )
    overhaul_months: Value[int] = field("Time in the depot", MONTHS, at_least=1, example=4)
    bays: Value[int | None] = field(
        "Depot bays",
        BAYS,
        at_least=1,
        example=6,
        note="Systems in the depot at once. Blank for no limit.",
    )
    overdue: Value[str] = field(
        "A system that waits for a bay",
        default="grounded",
        choices={"grounded": ("운용중지", "운용 중지"), "operates": ("운용", "계속 운용")},
    )
    ao: Value[float] = field(
        "Operational availability (Ao)",
        FRACTION,
        default=1,
        above=0,
        at_most=1,
        example=0.9,
        note="Of a system outside the depot. Leave out overhauls, or they are counted twice.",
    )
    required_ready: Value[int | None] = field(
        "Systems required ready", SYSTEMS, at_least=1, example=36
    )
    confidence: Value[float] = field("Confidence required", FRACTION, default=0.9, above=0, below=1)
    overhaul_cost: Value[float] = field(
        "Cost of one overhaul",
        MONEY,
        default=0,
        at_least=0,
        example=400_000_000,
        note="For one system, in first-year money.",
    )
    annual_cost: Value[float] = field(
        "Yearly cost of one system",
        MONEY_A_YEAR,
        default=0,
        at_least=0,
        example=60_000_000,
        note="For one system, without overhauls.",
    )
    cost_growth: Value[float] = field(
        "Cost growth", FRACTION_A_YEAR, default=0, above=-1, at_most=1
    )
    discount_rate: Value[float] = field(
        "Discount rate", FRACTION_A_YEAR, default=0, above=-1, at_most=1
    )
    min_years_left: Value[int] = field(
        "Last years with no overhaul due",
        YEARS,
        default=0,
        at_least=0,
        note="For a fleet that retires when the plan ends.",
    )
    deliveries: Value[Deliveries] = table(
        "Deliveries, and systems in service",
        most_rows=2000,
        note="A year's deliveries are spread over its months. Rows may share a year.",
    )


class Years(Rows):
    year: EachRow[int] = field("Year", YEAR_LABEL)
    systems: EachRow[int] = field("Systems")
    overhauls: EachRow[int] = field("Overhauls begun")
    peak_in_depot: EachRow[int] = field("Most in the depot")
    peak_waiting: EachRow[int] = field("Most waiting")
    availability: EachRow[float | None] = field("Materiel availability", FRACTION, missing="-")
    ready_probability: EachRow[float | None] = field(
        "Chance that enough are ready", FRACTION, missing="-"
    )
    budget: EachRow[float] = field("Budget", LARGE_MONEY)


class YearWorkings(Rows):
    elapsed: EachRow[int] = field("Years since the first")
    fewest_usable: EachRow[int | None] = field("Fewest usable after the build-up", missing="-")
    present_value: EachRow[float] = field("Present value", LARGE_MONEY)


class Months(Rows):
    month: EachRow[int] = field("Month")
    delivered: EachRow[int] = field("Delivered")
    waiting: EachRow[int] = field("Waiting for a bay")
    in_depot: EachRow[int] = field("In the depot")
    usable: EachRow[int] = field("Usable")
    ready: EachRow[float] = working("Ready, on average", digits=1)
    out_of_use: EachRow[int] = working("Out of use")
    date: EachRow[float] = working("Year", YEAR_LABEL)
    arrive: EachRow[int] = working("New systems arrive")
    first_due: EachRow[int] = working("Due for the first time")
    back: EachRow[int] = working("Back from the depot")
    due: EachRow[int] = working("Fall due")
    begun: EachRow[int] = working("Overhauls begun")
    counted: EachRow[int | None] = working("Usable, after the build-up", missing="-")
    unlimited_begun: EachRow[int] = working("Begun, with no limit on bays")
    unlimited_in_depot: EachRow[int] = working("In the depot, with no limit on bays")
    unlimited_counted: EachRow[int | None] = working("Usable, with no limit on bays", missing="-")


class Batches(Rows):
    new: EachRow[int] = field("New systems")
    in_service: EachRow[int] = field("Systems in service")
    due_month: EachRow[int] = field("Month in which those in service fall due")


class Trades(Rows):
    interval_years: EachRow[float] = field("Overhaul interval", YEARS)
    bays: EachRow[int | None] = field("Depot bays", missing=Text("unlimited"))
    worst_availability: EachRow[float] = field("Lowest materiel availability", FRACTION)
    float_: EachRow[int] = field("Most out of use")
    peak_waiting: EachRow[int] = field("Most waiting")
    npv: EachRow[float] = field("Present value of the budget", LARGE_MONEY)


class Outputs(Record, analysis="fleet_plan", since=2):
    overhauls: Value[int] = field("Overhauls in all")
    float_: Value[int] = field("Most out of use for overhaul (the float)", SYSTEMS)
    bays_needed: Value[int] = field("Bays needed so that none waits", BAYS)
    bays_steady: Value[int] = field("Bays needed if overhauls were spread evenly", BAYS)
    availability: Value[float] = field("Materiel availability", FRACTION)
    worst_availability: Value[float] = field("Lowest materiel availability", FRACTION)
    npv: Value[float] = field("Present value of the budget", LARGE_MONEY)
    by_year: Value[Years] = table("The fleet, year by year", key=["year"])
    months: Value[Months] = table("The fleet, month by month", key=["month"])
    trades: Value[Trades] = table(
        "Other intervals and depot sizes",
        key=["interval_years", "bays"],
        note="Wear and bays cost nothing here, so a long interval or a small depot looks cheap. "
        "The table recommends nothing.",
    )

    lowest_year: Value[int] = working("Year of lowest readiness", YEAR_LABEL)
    lowest_probability: Value[float | None] = working(
        "Lowest chance that enough are ready", FRACTION
    )
    unlimited_probability: Value[float | None] = working(
        "Lowest chance with the bays needed", FRACTION
    )
    peak_budget_year: Value[int] = working("Year of the highest budget", YEAR_LABEL)
    build_up_months: Value[int | None] = working("Length of the build-up", MONTHS)
    build_up_end: Value[int | None] = working("Year in which the build-up ends", YEAR_LABEL)
    interval_months: Value[int | None] = working("Overhaul interval", MONTHS)
    last_due_month: Value[int] = working("Last month in which a system may fall due")
    fleet_size: Value[int] = working("Systems in all", SYSTEMS)
    months_a_year: Value[int] = constant("Months in a year", default=12)
    digits: Value[int] = constant("Decimals kept before rounding to months", default=9)
    year_workings: Value[YearWorkings] = table("Workings for each year", working=True)
    batches: Value[Batches] = table("Workings for each row of deliveries", working=True)
