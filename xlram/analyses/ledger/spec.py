"""Inputs and outputs of the ledger."""

from dataclasses import replace

from xlram.analyses.flagged_rows import FlaggedRows
from xlram.study.fields import MOST_LIVE_ROWS, Field, Table
from xlram.study.units import (
    FRACTION,
    FRACTION_A_YEAR,
    LARGE_MONEY,
    LARGE_MONEY_A_YEAR,
    MONEY,
    NO_UNIT,
    YEAR_LABEL,
    Unit,
)
from xlram.words import Text

# Each category's formulas read every entry, so their number is bounded.
MOST_CATEGORIES = 30
OTHER = "(other)"
MOST_LIVE_ENTRIES = MOST_LIVE_ROWS  # past this, the sums over the entries are marked values

_YEAR = Field("year", Text("Year"), YEAR_LABEL, kind="whole")
_CATEGORY = Text("Cost category")

ENTRIES = Table(
    "ledger_entries",
    Text("Ledger entries"),
    [
        Field(
            "date",
            Text("Date or year"),
            kind="date",
            synonyms=("year", "날짜", "일자", "연도", "년도"),
        ),
        Field("category", _CATEGORY, kind="text", default="(none)", synonyms=("항목", "비목")),
        Field("cost", Text("Amount"), MONEY, synonyms=("비용", "지출액", "집행액")),
    ],
    long=True,
    note=Text("One row for each payment, in any order. A credit is negative."),
)
FISCAL_START = Field(
    "ledger_fiscal_start_month",
    Text("First month of the fiscal year"),
    kind="whole",
    at_least=1,
    at_most=12,
    default=1,
    note=Text("10 for October. A fiscal year is named for the calendar year in which it ends."),
    since=2,
)
BASIS = Table(
    "ledger_basis",
    Text("Systems and prices in each year"),
    [
        replace(_YEAR, since=2),
        Field("systems", Text("Systems"), above=0, default=1, since=2),
        Field("price_index", Text("Price index"), above=0, default=1, since=2),
    ],
    key=["year"],
    optional=True,
    note=Text(
        "Optional. Each year's cost is divided by both, so that neither a growing fleet nor "
        "inflation looks like aging. The index may be written as 1.03 or as 103."
    ),
    since=2,
)
INPUTS = (FISCAL_START, ENTRIES, BASIS)

YEARLY = Table(
    "ledger_years",
    Text("Cost of each year"),
    [
        _YEAR,
        Field("cost", Text("Cost in that year"), LARGE_MONEY, optional=True),
        Field("adjusted_cost", Text("Adjusted cost"), LARGE_MONEY, optional=True, since=2),
        Field("counts", Text("The year counts"), kind="yes_no", since=2),
        Field("trend", Text("Cost on the trend"), LARGE_MONEY, optional=True, working=True),
    ],
    key=["year"],
)
BY_CATEGORY = Table(
    "ledger_categories",
    Text("Cost by year and category"),
    [
        _YEAR,
        Field("category", _CATEGORY, kind="text"),
        Field("cost", Text("Amount"), LARGE_MONEY),
    ],
    key=["year", "category"],
)


def _yearly(name: str, label: Text, since: int = 2) -> Field:
    return Field(name, label, LARGE_MONEY_A_YEAR, optional=True, since=since)


def _growth(name: str, label: Text, since: int = 2) -> Field:
    return Field(name, label, FRACTION_A_YEAR, optional=True, since=since)


OUTPUTS = (
    _yearly("ledger_annual_cost", Text("Mean yearly cost"), since=1),
    _growth("ledger_growth", Text("Cost growth"), since=1),
    _growth("ledger_growth_low", Text("Growth: low end of the 90% interval")),
    _growth("ledger_growth_high", Text("Growth: high end of the 90% interval")),
    _yearly("ledger_first_year_cost", Text("First year's cost on the trend")),
    YEARLY,
    BY_CATEGORY,
)


def _whole(name: str, label: Text, unit: Unit = NO_UNIT) -> Field:
    return Field(name, label, unit, kind="whole", since=2)


def _flag(name: str, label: Text) -> Field:
    return Field(name, label, kind="yes_no", since=2)


def _if_any(name: str, label: Text) -> Field:
    return Field(name, label, digits=4, optional=True, since=2)


MONTHS = Table(
    "ledger_months",
    Text("Months that have entries"),
    [
        _YEAR,
        _whole("month", Text("Month of the fiscal year")),
        _whole("used", Text("1 if it has entries")),
    ],
    key=["year", "month"],
    since=2,
)
STEPS = Table(
    "ledger_steps",
    Text("Which years count, and the line through them"),
    [
        _YEAR,
        _whole("entries", Text("Entries")),
        _whole("first_month", Text("First month with entries")),
        _whole("last_month", Text("Last month with entries")),
        _flag("partial", Text("The year is partial")),
        _if_any("divisor", Text("Systems × price index")),
        _if_any("log_cost", Text("ln(cost)")),
        Field("fitted_year", Text("Year in the trend"), YEAR_LABEL, kind="whole", optional=True),
        _if_any("residual", Text("Distance from the line")),
        _flag("not_positive", Text("Left out of the trend")),
    ],
    key=["year"],
    since=2,
)
PARTIAL, NOT_POSITIVE = FlaggedRows(STEPS, "partial"), FlaggedRows(STEPS, "not_positive")

ROUNDING = Field(
    "ledger_rounding", Text("Allowance for rounding error"), default=1e-10, scientific=True
)
MONTHS_A_YEAR = Field("ledger_months_a_year", Text("Months in a year"), default=12, since=2)
MONTHS_SHORT = Field(
    "ledger_months_short",
    Text("Months short that make a year partial, if months are skipped"),
    default=3,
    since=2,
)
CONFIDENCE = Field(
    "ledger_confidence", Text("Confidence of the growth's interval"), FRACTION, default=0.9, since=2
)
NO_GROWTH = Field(
    "ledger_no_growth",
    Text("A growth up to this counts as 0"),
    default=1e-9,
    scientific=True,
    since=2,
)
PER_CENT_ABOVE = Field(
    "ledger_per_cent_above", Text("Indices all above this are per cent"), default=10, since=2
)
CONSTANTS = (ROUNDING, MONTHS_A_YEAR, MONTHS_SHORT, CONFIDENCE, NO_GROWTH, PER_CENT_ABOVE)
WORKINGS = (
    *CONSTANTS,
    MONTHS,
    STEPS,
    Field("ledger_least_positive", Text("A total up to this counts as 0"), MONEY, scientific=True),
    Field("ledger_off_table", Text("An entry's year is not in the table"), kind="yes_no"),
    Field("ledger_no_trend", Text("Under two years have a positive cost"), kind="yes_no"),
    _whole("ledger_first_year", Text("First year with entries"), YEAR_LABEL),
    _whole("ledger_last_year", Text("Last year with entries"), YEAR_LABEL),
    _whole("ledger_earliest_month", Text("Earliest month used after the first year")),
    _whole("ledger_latest_month", Text("Latest month used before the last year")),
    _flag("ledger_skips_no_month", Text("The ledger skips no month")),
    Field("ledger_index_scale", Text("Factor on the price index"), digits=2, since=2),
    _if_any("ledger_slope", Text("Slope of the line")),
    _if_any("ledger_slope_margin", Text("Margin of the slope")),
    _flag("ledger_trend_uncertain", Text("The growth may be chance")),
    PARTIAL.field,
    NOT_POSITIVE.field,
)
