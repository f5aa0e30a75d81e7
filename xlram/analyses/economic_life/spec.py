"""Inputs and outputs of the economic life analysis."""

from xlram.analyses.flagged_rows import FlaggedRows
from xlram.study.common import method_field
from xlram.study.fields import Declaration, Field, Table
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

_SOURCE = Field("source", Text("Cost source"), kind="text")
_YEAR = Field("year", Text("Year of operation"), kind="whole", at_least=1)
_CAPITAL_RECOVERY = Text("Capital recovery (CR)")
_SALVAGE = Text("Salvage value")

INPUTS = (
    Field(
        "economic_life_investment",
        Text("Initial investment"),
        MONEY,
        above=0,
        note=Text("The acquisition cost of the same equipment that the yearly costs cover."),
    ),
    Field(
        "economic_life_interest_rate",
        Text("Interest rate"),
        FRACTION_A_YEAR,
        above=-1,
        below=1,
        note=Text("A real rate, net of inflation, as the costs must be. It may be 0 or negative."),
    ),
    Field(
        "economic_life_horizon_years",
        Text("Horizon"),
        YEARS,
        kind="whole",
        at_least=1,
        at_most=MOST_YEARS,
        default=30,
        note=Text("A source with yearly costs ends at its own last year."),
    ),
    method_field(
        "economic_life",
        Text("standard follows Eq. 2 of Kim et al. 2024; published follows their Table 2."),
    ),
    Table(
        "economic_life_sources",
        Text("Cost sources"),
        [
            _SOURCE,
            Field("annual_cost", Text("Cost in the first year"), MONEY_A_YEAR, at_least=0),
            Field("growth", Text("Cost growth"), FRACTION_A_YEAR, above=-1, default=0),
        ],
        key=["source"],
        optional=True,
        most_rows=MOST_SOURCES,
        note=Text(
            "One row for each estimate of the operating and support cost. To use the ledger, "
            "type ledger_first_year_cost and ledger_growth."
        ),
    ),
    Table(
        "economic_life_costs",
        Text("Costs year by year"),
        [_SOURCE, _YEAR, Field("cost", Text("Cost in that year"), MONEY, at_least=0)],
        key=["source", "year"],
        optional=True,
        most_rows=MOST_YEARLY_COSTS,
        note=Text("For a source with a cost for each year: years 1, 2, 3 and so on, with no gap."),
    ),
    Table(
        "economic_life_salvage",
        Text("Salvage values"),
        [_YEAR, Field("value", _SALVAGE, MONEY)],
        key=["year"],
        optional=True,
        note=Text(
            "Optional. The value at the end of a year; years between are interpolated. Unless the "
            "last value is 0, the horizon ends with it."
        ),
    ),
)


def _life(name: str, label: Text) -> Field:
    return Field(name, label, YEARS, kind="whole", optional=True, missing=Text("no optimum"))


RESULTS = Table(
    "economic_life_results",
    Text("Economic life of each cost source"),
    [
        _SOURCE,
        _life("years", Text("Economic life")),
        Field("eac", Text("Lowest EAC"), LARGE_MONEY_A_YEAR, optional=True),
        _life("published_years", Text("Life, published (Table 2)")),
        _life("standard_years", Text("Life, standard (Eq. 2)")),
    ],
    key=["source"],
)
STEPS = Table(
    "economic_life_steps",
    Text("Equivalent annual cost by year, by the chosen method"),
    [
        _SOURCE,
        _YEAR,
        Field("capital_recovery", _CAPITAL_RECOVERY, MONEY_A_YEAR),
        Field("equivalent_cost", Text("Equivalent cost (EC)"), MONEY_A_YEAR),
        Field("eac", Text("Equivalent annual cost (EAC)"), MONEY_A_YEAR),
        Field("mark", Text("Economic life"), kind="text", working=True),
    ],
    key=["source", "year"],
)
OUTPUTS = (RESULTS, STEPS)

BOTH = Table(
    "economic_life_both",
    Text("Equivalent annual cost by both methods"),
    [
        _SOURCE,
        _YEAR,
        Field("input_row", Text("Input row of the cost"), kind="whole"),
        Field("cost", Text("Cost in that year"), LARGE_MONEY),
        Field("listed_before", Text("Listed year before"), kind="whole", working=True),
        Field("listed_after", Text("Listed year after"), kind="whole", working=True),
        Field("salvage", _SALVAGE, LARGE_MONEY, working=True),
        Field("discount", Text("Discount factor"), digits=4),
        Field("factor", Text("Recovery factor A(n)"), digits=4),
        Field("present_cost", Text("Present cost to date"), LARGE_MONEY),
        Field("recovery", _CAPITAL_RECOVERY, LARGE_MONEY),
        Field("published_ec", Text("EC, published"), LARGE_MONEY),
        Field("standard_ec", Text("EC, standard"), LARGE_MONEY),
        Field("published_eac", Text("EAC, published"), LARGE_MONEY),
        Field("standard_eac", Text("EAC, standard"), LARGE_MONEY),
    ],
)
SEARCH = Table(
    "economic_life_search",
    Text("Search for the lowest cost"),
    [
        _SOURCE,
        Field("first", Text("First row"), kind="whole"),
        Field("tabled", Text("Years in the table"), kind="whole"),
        Field("horizon", Text("Horizon"), YEARS, kind="whole"),
        Field("shortened", Text("The salvage table ends sooner"), kind="yes_no"),
        Field("last", Text("Last row"), kind="whole", optional=True),
        Field("published_eac", Text("Lowest EAC, published"), LARGE_MONEY, optional=True),
        Field("published_limit", Text("Counts as a tie up to"), LARGE_MONEY, optional=True),
        RESULTS.by_name["published_years"],
        Field("standard_eac", Text("Lowest EAC, standard"), LARGE_MONEY, optional=True),
        Field("standard_limit", Text("Counts as a tie up to"), LARGE_MONEY, optional=True),
        RESULTS.by_name["standard_years"],
        Field("unbounded", Text("Lowest in the last year"), kind="yes_no"),
        Field("evidence", Text("Economic life"), YEARS, kind="whole", optional=True),
        Field("differs", Text("The methods differ"), kind="yes_no"),
        Field("only_published", Text("Only Table 2 has an optimum"), kind="yes_no"),
    ],
)
UNBOUNDED = FlaggedRows(SEARCH, "unbounded")
DIFFERS = FlaggedRows(SEARCH, "differs")
ONLY_PUBLISHED = FlaggedRows(SEARCH, "only_published")
SHORTENED = FlaggedRows(SEARCH, "shortened")
FLAGS = (UNBOUNDED, DIFFERS, ONLY_PUBLISHED, SHORTENED)

ROUNDING = Field(
    "economic_life_rounding", Text("Allowance for rounding error"), default=1e-13, scientific=True
)
WORKINGS: tuple[Declaration, ...] = (
    ROUNDING,
    Field("economic_life_as_published", Text("The published method is chosen"), kind="yes_no"),
    Field(
        "economic_life_salvage_end",
        Text("Last year with a known salvage value"),
        kind="whole",
        optional=True,
    ),
    BOTH,
    SEARCH,
    *(flag.field for flag in FLAGS),
)
