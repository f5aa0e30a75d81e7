"""Inputs and outputs of the repair log's analysis."""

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
from xlram.study.units import FRACTION, MONEY, USAGE, YEARS
from xlram.words import Text

_NO_BOUND = Text("no bound")


class Events(Rows):
    system: EachRow[str] = field(
        "System",
        synonyms=(
            "unit",
            "serial",
            "serial number",
            "tail number",
            "vehicle",
            "aircraft",
            "호기",
            "장비",
            "장비 번호",
        ),
        example="K-101",
        blank=Text("Enter the serial number of the system, in every row."),
    )
    hours: EachRow[float] = field(
        "Operating age",
        USAGE,
        at_least=0,
        synonyms=(
            "age",
            "time",
            "hrs",
            "operating hours",
            "cumulative hours",
            "flight hours",
            "비행시간",
            "시간",
            "사용시간",
            "운용시간",
            "누적 운용시간",
        ),
        example=1150,
        blank=Text("Enter the system's age then, counted from new or from its last overhaul."),
    )
    event: EachRow[str] = field(
        "Event",
        choices={
            "failure": ("f", "failed", "fail", "repair", "고장", "수리"),
            "start": ("begin", "entry", "시작", "관측시작"),
            "end": ("e", "stop", "censored", "suspension", "종료", "관측종료", "중단"),
        },
        default="failure",
        synonyms=("state", "status", "구분", "상태"),
        example="failure",
    )
    count: EachRow[int] = field(
        "Failures",
        default=1,
        at_least=0,
        synonyms=("qty", "quantity", "n", "건수", "횟수"),
        example=1,
    )


class Inputs(Record, analysis="recurrence", since=2):
    annual_hours: Value[float | None] = common(ANNUAL_HOURS)
    confidence: Value[float] = field(
        "Confidence of the bounds",
        FRACTION,
        default=0.9,
        above=0,
        below=1,
        note="The bounds and the test of trend are two-sided.",
    )
    repair_cost: Value[float | None] = field(
        "Cost of one repair",
        MONEY,
        above=0,
        note="For an overhaul age, give both costs and the annual operating requirement.",
        example=12_000_000,
    )
    overhaul_cost: Value[float | None] = field(
        "Cost of one overhaul",
        MONEY,
        above=0,
        note="An overhaul is taken to make the system as good as new.",
        example=90_000_000,
    )
    events: Value[Events] = table(
        "Failures and periods observed",
        long=True,
        note="One row for each failure, at the system's age then. Give every system an end row at "
        "the age that it has reached, even if it never failed. Add a start row if its log begins "
        "after age 0.",
    )


class Mcf(Rows):
    hours: EachRow[float] = field("Operating age", USAGE)
    failures: EachRow[int] = working("Failures")
    at_risk: EachRow[int] = field("Systems observed")
    mcf: EachRow[float] = field("Mean failures a system", digits=3)


class Systems(Rows):
    system: EachRow[str] = field("System")
    start: EachRow[float] = field("Observed from", USAGE)
    end: EachRow[float] = field("Observed to", USAGE)
    failures: EachRow[int] = field("Failures")
    left_out: EachRow[int] = field("Left out of the test")
    expected: EachRow[float] = field("Failures expected", digits=2)


class Curve(Rows):
    hours: EachRow[float] = field("Operating age", USAGE)
    expected: EachRow[float] = field("Mean failures a system", digits=3)


class Outputs(Record, analysis="recurrence", since=2):
    shape: Value[float] = field("Shape of the repair rate", digits=3)
    shape_low: Value[float] = field("Lower bound of the shape", digits=3)
    shape_high: Value[float | None] = field("Upper bound of the shape", digits=3, missing=_NO_BOUND)
    scale: Value[float] = field("Age by which one failure is expected", USAGE, digits=1)
    trend_z: Value[float | None] = field("Laplace's test of trend, z", digits=2)
    mtbf: Value[float] = field("MTBF over the whole log", USAGE, digits=1)
    mtbf_now: Value[float] = field("MTBF at the greatest age", USAGE, digits=1)
    overhaul_hours: Value[float | None] = field("Overhaul age of least cost", USAGE, digits=0)
    overhaul_years: Value[float | None] = field("Overhaul age of least cost", YEARS, digits=2)
    mcf: Value[Mcf] = table("Mean cumulative failures", key=["hours"])

    failures: Value[int] = working("Failures")
    oldest: Value[float] = working("Greatest age observed", USAGE)
    z: Value[float] = working("Size of z that shows a trend", digits=2)
    log_likelihood: Value[float] = working("Log-likelihood", digits=3)
    unended: Value[int] = working("Systems with no end row")
    overhaul_at_high: Value[float | None] = working(
        "Overhaul age at the shape's upper bound", USAGE, digits=0
    )
    overhaul_at_low: Value[float | None] = working(
        "Overhaul age at the shape's lower bound", USAGE, digits=0
    )
    scale_at_low: Value[float | None] = working(
        "Best scale at the shape's lower bound", USAGE, digits=1
    )
    scale_at_high: Value[float | None] = working(
        "Best scale at the shape's upper bound", USAGE, digits=1
    )
    enough_failures: Value[int] = constant("Failures needed for a firm fit", default=10)
    uniform_variance: Value[float] = constant(
        "Variance of a uniform distribution of width 1", default=1 / 12, digits=4
    )
    systems: Value[Systems] = table("Each system's log", working=True)
    curve: Value[Curve] = table("Points of the fitted lines", working=True)
