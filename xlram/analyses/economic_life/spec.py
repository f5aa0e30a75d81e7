"""Inputs and outputs of the economic life analysis."""

from xlram.study import records
from xlram.study.records import EachRow, Record, Rows, Value, constant, field, table, working
from xlram.study.units import (
    FRACTION_A_YEAR,
    LARGE_MONEY,
    LARGE_MONEY_A_YEAR,
    MONEY,
    MONEY_A_YEAR,
    YEARS,
)
from xlram.words import Text

MOST_YEARS = 200
MOST_SOURCES = 250
MOST_YEARLY_COSTS = 20_000
MARK = "◀"
_NO_OPTIMUM = Text("no optimum")


class Sources(Rows):
    source: EachRow[str] = field("Cost source", renamable=True, example="PBL")
    annual_cost: EachRow[float] = field(
        "Cost in the first year", MONEY_A_YEAR, at_least=0, example=4e8
    )
    growth: EachRow[float] = field(
        "Cost growth", FRACTION_A_YEAR, above=-1, default=0, example=0.08
    )


class YearlyCosts(Rows):
    source: EachRow[str] = field("Cost source", example="OPUS")
    year: EachRow[int] = field("Year of operation", at_least=1, example=1)
    cost: EachRow[float] = field("Cost in that year", MONEY, at_least=0, example=4e8)


class Salvage(Rows):
    year: EachRow[int] = field("Year of operation", at_least=1, example=10)
    value: EachRow[float] = field(
        "Salvage value",
        MONEY,
        example=5e8,
        blank=Text("Enter what the equipment would fetch then, or 0 if it is worth nothing."),
    )


class Inputs(Record, analysis="economic_life"):
    investment: Value[float] = field(
        "Initial investment",
        MONEY,
        above=0,
        example=2.5e9,
        note="The acquisition cost of the same equipment that the yearly costs cover.",
    )
    interest_rate: Value[float] = field(
        "Interest rate",
        FRACTION_A_YEAR,
        above=-1,
        below=1,
        example=0.03,
        note="A real rate, net of inflation, as the costs must be. It may be 0 or negative.",
        blank=Text("Enter the yearly rate net of inflation, such as 3%, or 0 for no discounting."),
    )
    horizon_years: Value[int] = field(
        "Horizon",
        YEARS,
        at_least=1,
        at_most=MOST_YEARS,
        default=30,
        example=30,
        note="A source with yearly costs ends at its own last year.",
    )
    method: Value[str] = records.method(
        "standard follows Eq. 2 of Kim et al. 2024; published follows their Table 2."
    )
    sources: Value[Sources | None] = table(
        "Cost sources",
        key=["source"],
        most_rows=MOST_SOURCES,
        note="One row for each estimate of the operating and support cost. To use the ledger, "
        "type ledger_first_year_cost and ledger_growth.",
    )
    costs: Value[YearlyCosts | None] = table(
        "Costs year by year",
        key=["source", "year"],
        most_rows=MOST_YEARLY_COSTS,
        note="For a source with a cost for each year: years 1, 2, 3 and so on, with no gap.",
    )
    salvage: Value[Salvage | None] = table(
        "Salvage values",
        key=["year"],
        note="Optional. The value at the end of a year; years between are interpolated. Unless "
        "the last value is 0, the horizon ends with it.",
    )


class Lives(Rows):
    source: EachRow[str] = field("Cost source", renamable=True)
    years: EachRow[int | None] = field("Economic life", YEARS, missing=_NO_OPTIMUM)
    eac: EachRow[float | None] = field("Lowest EAC", LARGE_MONEY_A_YEAR)
    published_years: EachRow[int | None] = field(
        "Life, published (Table 2)", YEARS, missing=_NO_OPTIMUM
    )
    standard_years: EachRow[int | None] = field(
        "Life, standard (Eq. 2)", YEARS, missing=_NO_OPTIMUM
    )


class Steps(Rows):
    source: EachRow[str] = field("Cost source", renamable=True)
    year: EachRow[int] = field("Year of operation", at_least=1)
    capital_recovery: EachRow[float] = field("Capital recovery (CR)", MONEY_A_YEAR)
    equivalent_cost: EachRow[float] = field("Equivalent cost (EC)", MONEY_A_YEAR)
    eac: EachRow[float] = field("Equivalent annual cost (EAC)", MONEY_A_YEAR)
    mark: EachRow[str] = working("Economic life")


class BothMethods(Rows):
    source: EachRow[str] = field("Cost source")
    year: EachRow[int] = field("Year of operation")
    input_row: EachRow[int] = field("Input row of the cost")
    cost: EachRow[float] = field("Cost in that year", LARGE_MONEY)
    listed_before: EachRow[int] = working("Listed year before")
    listed_after: EachRow[int] = working("Listed year after")
    salvage: EachRow[float] = working("Salvage value", LARGE_MONEY)
    discount: EachRow[float] = field("Discount factor", digits=4)
    factor: EachRow[float] = field("Recovery factor A(n)", digits=4)
    present_cost: EachRow[float] = field("Present cost to date", LARGE_MONEY)
    recovery: EachRow[float] = field("Capital recovery (CR)", LARGE_MONEY)
    published_ec: EachRow[float] = field("EC, published", LARGE_MONEY)
    standard_ec: EachRow[float] = field("EC, standard", LARGE_MONEY)
    published_eac: EachRow[float] = field("EAC, published", LARGE_MONEY)
    standard_eac: EachRow[float] = field("EAC, standard", LARGE_MONEY)


class Search(Rows):
    source: EachRow[str] = field("Cost source")
    first: EachRow[int] = field("First row")
    tabled: EachRow[int] = field("Years in the table")
    horizon: EachRow[int] = field("Horizon", YEARS)
    last: EachRow[int | None] = field("Last row")
    published_eac: EachRow[float | None] = field("Lowest EAC, published", LARGE_MONEY)
    published_limit: EachRow[float | None] = field("Counts as a tie up to", LARGE_MONEY)
    published_years: EachRow[int | None] = field(
        "Life, published (Table 2)", YEARS, missing=_NO_OPTIMUM
    )
    standard_eac: EachRow[float | None] = field("Lowest EAC, standard", LARGE_MONEY)
    standard_limit: EachRow[float | None] = field("Counts as a tie up to", LARGE_MONEY)
    standard_years: EachRow[int | None] = field(
        "Life, standard (Eq. 2)", YEARS, missing=_NO_OPTIMUM
    )
    unbounded: EachRow[bool] = field("Lowest in the last year")
    evidence: EachRow[int | None] = field("Economic life", YEARS)
    differs: EachRow[bool] = field("The methods differ")
    repeats: EachRow[int] = field("Other rows with the same key")


class Outputs(Record, analysis="economic_life"):
    results: Value[Lives] = table("Economic life of each cost source", key=["source"])
    steps: Value[Steps] = table(
        "Equivalent annual cost by year, by the chosen method", key=["source", "year"]
    )

    rounding: Value[float] = constant(
        "Allowance for rounding error", default=1e-13, scientific=True
    )
    as_published: Value[bool] = working("The published method is chosen")
    salvage_end: Value[int | None] = working("Last year with a known salvage value")
    last_year: Value[int] = working("Longest horizon", YEARS, since=2)
    skipped_years: Value[int] = working("Years that the salvage table skips", since=2)
    both: Value[BothMethods] = table("Equivalent annual cost by both methods", working=True)
    search: Value[Search] = table("Search for the lowest cost", working=True)
