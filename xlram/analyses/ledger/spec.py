"""Inputs and outputs of the ledger."""

import datetime

from xlram.study.records import EachRow, Record, Rows, Value, constant, field, table, working
from xlram.study.units import (
    FRACTION,
    FRACTION_A_YEAR,
    LARGE_MONEY,
    LARGE_MONEY_A_YEAR,
    MONEY,
    YEAR_LABEL,
)
from xlram.words import Text

MOST_CATEGORIES = 30  # each one's formulas read every entry
OTHER = "(other)"


class Entries(Rows):
    date: EachRow[datetime.date] = field(
        "Date or year",
        synonyms=("year", "날짜", "일자", "연도", "년도"),
        example=2024,
        blank=Text("Type a date such as 2024-03-15, or a year."),
    )
    category: EachRow[str] = field(
        "Cost category",
        renamable=True,
        groups_rows=True,
        default="(none)",
        synonyms=("항목", "비목"),
        example="repairs",
    )
    cost: EachRow[float] = field(
        "Amount",
        MONEY,
        synonyms=("비용", "지출액", "집행액"),
        example=25_000_000,
        blank=Text("Enter the amount paid, with a minus sign for a credit."),
    )


class Basis(Rows):
    year: EachRow[int] = field("Year", YEAR_LABEL, since=2, example=2024)
    systems: EachRow[float] = field("Systems", default=1, above=0, since=2, example=40)
    price_index: EachRow[float] = field("Price index", default=1, above=0, since=2, example=1.03)


class Inputs(Record, analysis="ledger"):
    fiscal_start_month: Value[int] = field(
        "First month of the fiscal year",
        note="10 for October. A fiscal year is named for the calendar year in which it ends.",
        default=1,
        at_least=1,
        at_most=12,
        since=2,
        example=10,
    )
    entries: Value[Entries] = table(
        "Ledger entries",
        long=True,
        note="One row for each payment, in any order. A credit is negative.",
    )
    basis: Value[Basis | None] = table(
        "Systems and prices in each year",
        key=["year"],
        since=2,
        note="Optional. Each year's cost is divided by both, so that neither a growing fleet nor "
        "inflation looks like aging. The index may be written as 1.03 or as 103.",
    )


class Years(Rows):
    year: EachRow[int] = field("Year", YEAR_LABEL)
    cost: EachRow[float | None] = field("Cost in that year", LARGE_MONEY)
    adjusted_cost: EachRow[float | None] = field("Adjusted cost", LARGE_MONEY, since=2)
    counts: EachRow[bool] = field("The year counts", since=2)
    trend: EachRow[float | None] = working("Cost on the trend", LARGE_MONEY)


class Categories(Rows):
    year: EachRow[int] = field("Year", YEAR_LABEL)
    category: EachRow[str] = field("Cost category")
    cost: EachRow[float] = field("Amount", LARGE_MONEY)


class Months(Rows):
    year: EachRow[int] = field("Year", YEAR_LABEL)
    month: EachRow[int] = field("Month of the fiscal year", since=2)
    used: EachRow[int] = field("1 if it has entries", since=2)


class Steps(Rows):
    year: EachRow[int] = field("Year", YEAR_LABEL)
    entries: EachRow[int] = field("Entries", since=2)
    first_month: EachRow[int] = field("First month with entries", since=2)
    last_month: EachRow[int] = field("Last month with entries", since=2)
    partial: EachRow[bool] = field("The year is partial", since=2)
    systems: EachRow[float] = field("Systems", since=2)
    divisor: EachRow[float | None] = field("Systems × price index", digits=4, since=2)
    log_cost: EachRow[float | None] = field("ln(cost)", digits=4, since=2)
    fitted_year: EachRow[int | None] = field("Year in the trend", YEAR_LABEL)
    residual: EachRow[float | None] = field("Distance from the line", digits=4, since=2)


class IndexSteps(Rows):
    next_year: EachRow[int] = field("Next year listed", YEAR_LABEL)
    too_large: EachRow[int] = field("1 if its index is on another scale")


class Outputs(Record, analysis="ledger"):
    annual_cost: Value[float | None] = field("Mean yearly cost", LARGE_MONEY_A_YEAR)
    growth: Value[float | None] = field("Cost growth", FRACTION_A_YEAR)
    growth_low: Value[float | None] = field(
        "Growth: low end of the 90% interval", FRACTION_A_YEAR, since=2
    )
    growth_high: Value[float | None] = field(
        "Growth: high end of the 90% interval", FRACTION_A_YEAR, since=2
    )
    first_year_cost: Value[float | None] = field(
        "First year's cost on the trend", LARGE_MONEY_A_YEAR, since=2
    )
    years: Value[Years] = table("Cost of each year", key=["year"])
    categories: Value[Categories] = table("Cost by year and category", key=["year", "category"])

    rounding: Value[float] = constant(
        "Allowance for rounding error", default=1e-10, scientific=True
    )
    months_a_year: Value[float] = constant("Months in a year", default=12, since=2)
    months_short: Value[float] = constant(
        "Months short that make a year partial, if months are skipped", default=3, since=2
    )
    confidence: Value[float] = constant(
        "Confidence of the growth's interval", FRACTION, default=0.9, since=2
    )
    no_growth: Value[float] = constant(
        "A growth up to this counts as 0", default=1e-09, scientific=True, since=2
    )
    per_cent_above: Value[float] = constant(
        "Indices all above this are per cent", default=10, since=2
    )
    months: Value[Months] = table(
        "Months that have entries", key=["year", "month"], since=2, working=True
    )
    steps: Value[Steps] = table(
        "Which years count, and the line through them", key=["year"], since=2, working=True
    )
    index_steps: Value[IndexSteps] = table(
        "From each price index to the next", since=2, working=True
    )
    largest_index_step: Value[float] = constant(
        "Largest step of the price index", default=20, since=2
    )  # 1.03 beside 103 is a step of 100
    least_positive: Value[float] = working("A total up to this counts as 0", MONEY, scientific=True)
    off_table: Value[bool] = working("An entry's year is not in the table")
    no_trend: Value[bool] = working("Under two years have a positive cost")
    first_year: Value[int] = working("First year with entries", YEAR_LABEL, since=2)
    last_year: Value[int] = working("Last year with entries", YEAR_LABEL, since=2)
    earliest_month: Value[int] = working("Earliest month used after the first year", since=2)
    latest_month: Value[int] = working("Latest month used before the last year", since=2)
    skips_no_month: Value[bool] = working("The ledger skips no month", since=2)
    index_scale: Value[float] = working("Factor on the price index", digits=2, since=2)
    slope: Value[float | None] = working("Slope of the line", digits=4, since=2)
    slope_margin: Value[float | None] = working("Margin of the slope", digits=4, since=2)
