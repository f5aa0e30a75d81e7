"""Inputs and outputs of the reliability analysis."""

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
from xlram.study.units import FRACTION, TIMES_A_YEAR, USAGE, YEARS
from xlram.words import Text


class Tasks(Rows):
    task: EachRow[str] = field("Task", renamable=True, example="PMCS")
    frequency: EachRow[float] = field("Frequency", TIMES_A_YEAR, at_least=0, example=12)


class Inputs(Record, analysis="reliability"):
    annual_hours: Value[float] = common(ANNUAL_HOURS)
    mtbf: Value[float] = field("Mean time between failures (MTBF)", USAGE, above=0, example=80)
    mtbpm: Value[float | None] = field(
        "Mean time between planned maintenance (MTBPM)",
        USAGE,
        above=0,
        example=25,
        note="Give this, or the table of planned tasks.",
    )
    recovery_ratio: Value[float] = field(
        "Recovery ratio",
        FRACTION,
        above=0,
        at_most=1,
        example=0.9991,
        blank=Text(
            "Enter the share that each planned maintenance restores, with every digit, such as "
            "99.91%."
        ),
        note="Share of reliability that each planned maintenance restores. Give every digit.",
    )
    target: Value[float] = field("Target reliability", FRACTION, above=0, below=1, example=0.8)
    conversion_factor: Value[float] = field(
        "Conversion factor",
        above=0,
        default=1,
        example=1,
        note="Subsystem hours for each system hour. Used only with the table of tasks.",
    )
    tasks: Value[Tasks | None] = table(
        "Planned tasks", key=["task"], note="Leave it empty if you give the MTBPM."
    )


class Steps(Rows):
    pm: EachRow[int] = field("Planned maintenance (PM)")
    reliability: EachRow[float] = field("R(t)", digits=4)
    adjusted_reliability: EachRow[float] = field("Adjusted R(t)", digits=4)
    hours: EachRow[float] = field("Operating time", USAGE, digits=2)
    years: EachRow[float] = field("Operating time", YEARS, digits=4)


class Outputs(Record, analysis="reliability"):
    mtbpm_used: Value[float] = field("MTBPM used", USAGE, digits=2)
    pm_count: Value[int | None] = field("Planned maintenance actions")
    interval_hours: Value[float | None] = field("Interval by reliability", USAGE, digits=0)
    interval_years: Value[float | None] = field("Interval by reliability", YEARS, digits=2)
    steps: Value[Steps] = table("Reliability after each planned maintenance", key=["pm"])

    rounding: Value[float] = constant(
        "Allowance for rounding error", default=1e-11, scientific=True
    )
    never_falls: Value[bool] = working("Reliability never falls")
    answer_row: Value[int | None] = working("Row of the answer")
    ratio_digit: Value[float] = working("One unit of the ratio's last digit", FRACTION, digits=2)
    years_if_lower: Value[float | None] = working(
        "With the ratio's last digit one lower", YEARS, digits=2
    )
    years_if_higher: Value[float | None] = working(
        "With the ratio's last digit one higher", YEARS, digits=2, missing=Text("unlimited")
    )
