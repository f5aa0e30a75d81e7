"""Inputs and outputs of the maintainability analysis."""

from xlram.study import records
from xlram.study.common import ANNUAL_HOURS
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
from xlram.study.units import FRACTION, MONEY, MONEY_PER_USAGE, USAGE, YEARS
from xlram.words import Text


class Inputs(Record, analysis="maintainability"):
    annual_hours: Value[float] = common(ANNUAL_HOURS)
    mtbf: Value[float | None] = field(
        "Mean time between failures (MTBF)",
        USAGE,
        above=0,
        note="Give this, or the Weibull scale.",
        example=9000,
    )
    scale: Value[float | None] = field("Weibull scale (η)", USAGE, above=0, example=10_000)
    # Beyond these bounds, the gamma function or a power of the age overflows.
    shape: Value[float] = field(
        "Weibull shape (β)",
        at_least=0.01,
        at_most=200,
        note="Above 1 means wear-out.",
        example=2,
        blank=Text("Enter the shape fitted to your failure records, such as 2 for steady wear."),
    )
    planned_cost: Value[float] = field(
        "Cost of planned maintenance (Cpm)",
        MONEY,
        above=0,
        example=3e9,
        blank=Text("Enter what one overhaul costs when it is done before a failure."),
    )
    unplanned_cost: Value[float] = field(
        "Cost of unplanned maintenance (Ccm)",
        MONEY,
        above=0,
        example=15e9,
        blank=Text("Enter what one failure costs in all, with the repair that renews the system."),
    )
    step: Value[float | None] = field(
        "Step (Δ)",
        USAGE,
        above=0,
        note="The time between two rows of the table. If it is blank, xlram chooses one.",
        example=10,
    )
    method: Value[str] = records.method(
        "standard reads the MTBF as the mean life; published takes 10⁶ / MTBF as the scale."
    )


class Steps(Rows):
    hours: EachRow[float] = field("Interval T", USAGE)
    unreliability: EachRow[float] = field("F(T)", scientific=True)
    reliability: EachRow[float] = field("R(T)", digits=6)
    mean_cost: EachRow[float] = field("Mean cost", MONEY)
    increment: EachRow[float] = field("Added to the integral", USAGE, digits=6)
    integral: EachRow[float] = field("Integral of R", USAGE, digits=3)
    cost_rate: EachRow[float] = field("Cost rate", MONEY_PER_USAGE)


class Search(Rows):
    hours: EachRow[float | None] = field("Interval T", USAGE, digits=6)
    cost_rate: EachRow[float | None] = field("Cost rate", MONEY_PER_USAGE)


class Curve(Rows):
    point: EachRow[int] = field("Point")
    row: EachRow[int] = field("Row of the full table")
    hours: EachRow[float] = field("Interval T", USAGE)
    cost_rate: EachRow[float] = field("Cost rate", MONEY_PER_USAGE)


class Outputs(Record, analysis="maintainability"):
    scale_used: Value[float] = field("Weibull scale used", USAGE, digits=2)
    step_used: Value[float] = field("Step used", USAGE, since=2)
    interval_hours: Value[float | None] = field("Interval by maintenance cost", USAGE)
    interval_years: Value[float | None] = field("Interval by maintenance cost", YEARS, digits=2)
    cost_rate: Value[float | None] = field("Lowest cost rate in the table", MONEY_PER_USAGE)
    exact_hours: Value[float | None] = field("Exact optimum", USAGE, digits=2)
    exact_cost_rate: Value[float | None] = field("Cost rate at the exact optimum", MONEY_PER_USAGE)
    run_to_failure_rate: Value[float] = field("Cost rate if run to failure", MONEY_PER_USAGE)
    saving: Value[float | None] = field("Saving against running to failure", FRACTION)
    other_method_hours: Value[float | None] = field(
        "Exact optimum by the other method", USAGE, digits=2
    )
    span_low_hours: Value[float | None] = field("Within 1% of the lowest rate: from", USAGE)
    span_high_hours: Value[float | None] = field(
        "Within 1% of the lowest rate: to", USAGE, missing=Text("past the table")
    )
    steps: Value[Steps] = table("Cost rate for each interval", key=["hours"])

    million_hours: Value[float] = constant("Basis of the failure rate", USAGE, default=1_000_000)
    least_saving: Value[float] = constant(
        "Least saving that is an optimum", default=1e-6, scientific=True
    )
    margin: Value[float] = constant("Margin for close, coarse and flat", FRACTION, default=0.01)
    chart_margin: Value[float] = constant("The chart shows rates within", FRACTION, default=0.15)
    oldest: Value[float] = constant("Largest (T/η)^β that is searched", default=500)
    steps_to_optimum: Value[float] = constant("A blank step is the optimum over about", default=500)
    standard_scale: Value[float] = working("Scale by the standard method", USAGE)
    published_scale: Value[float] = working("Scale by the published method", USAGE)
    other_scale: Value[float] = working("Scale by the other method", USAGE)
    mean_life: Value[float] = working("Mean life", USAGE)
    extra_cost: Value[float] = working("Extra cost of a failure", MONEY)
    may_pay: Value[bool] = working("It wears out, and a failure costs more")
    no_optimum: Value[bool] = working("There is no optimum")
    answer_row: Value[int | None] = working("Row of the answer")
    chart_first: Value[int] = working("First row on the chart", since=2)
    chart_last: Value[int] = working("Last row on the chart", since=2)
    curve: Value[Curve] = table("Chart data", working=True, since=2)
    search: Value[Search] = table(
        "Search for the exact optimum",
        working=True,
        note="Each row takes the age whose hazard costs as much as the rate of the row above.",
    )
