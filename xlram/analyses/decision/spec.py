"""Inputs and outputs of the decision."""

from xlram.study import records
from xlram.study.common import NO_OVERHAUL
from xlram.study.records import EachRow, Record, Rows, Value, constant, field, table, working
from xlram.study.units import FRACTION, LARGE_MONEY, MONEY, MONTHS, UNITS, YEARS
from xlram.words import Text

_FOR_THE_FLOAT = Text("Optional, for the maintenance float.")
_KINDS = {"optimum": ("최적", "최적점"), "limit": ("한계", "상한")}


class FurtherEvidence(Rows):
    basis: EachRow[str] = field("Basis", renamable=True, example="OEM")
    years: EachRow[float] = field("Interval", YEARS, above=0, example=8)
    kind: EachRow[str] = field("Kind", choices=_KINDS, default="optimum", since=2, example="limit")


class OtherCosts(Rows):
    interval_years: EachRow[float] = field(
        "Interval",
        YEARS,
        at_least=0,
        example=6,
        blank=Text("Enter the years between overhauls, or 0 for no overhaul."),
    )
    npv: EachRow[float] = field("Net present value", MONEY, at_least=0, example=8e11)


class Inputs(Record, analysis="decision"):
    limit_years: Value[float | None] = field(
        "Longest interval allowed", YEARS, above=0, note="Optional.", example=10
    )
    cost_tolerance: Value[float] = field(
        "Cost tolerance",
        FRACTION,
        at_least=0,
        below=1,
        default=0.01,
        example=0.01,
        note="An interval this close to the cheapest counts as equally cheap.",
    )
    fleet_size: Value[int | None] = field(
        "Fleet size", UNITS, at_least=1, at_most=1_000_000, note=_FOR_THE_FLOAT, example=24
    )
    overhaul_months: Value[float | None] = field(
        "Time away for an overhaul", MONTHS, above=0, note=_FOR_THE_FLOAT, example=6
    )
    float_confidence: Value[float] = field(
        "Confidence for the float",
        FRACTION,
        at_least=0.01,
        at_most=0.999999,
        default=0.95,
        example=0.95,
    )
    method: Value[str | None] = records.method(
        "standard keeps to every limit; published is a vote. Blank means published if "
        "maintainability, cost or economic life uses that method.",
        default=None,
        since=2,
    )
    evidence: Value[FurtherEvidence | None] = table(
        "Further evidence",
        key=["basis"],
        most_rows=1000,
        note="Optional: intervals from a manufacturer, a similar system or another study. The "
        "kind is limit if the overhaul must come by then, and optimum (or blank) if it then costs "
        "least.",
    )
    costs: Value[OtherCosts | None] = table(
        "Costs from elsewhere",
        key=["interval_years"],
        most_rows=51,
        note="Optional: used in place of the O&S cost analysis. Interval 0 means no overhaul.",
    )


class Basis(Rows):
    basis: EachRow[str] = field("Basis", renamable=True)
    years: EachRow[float | None] = field("Interval", YEARS, digits=2)
    kind: EachRow[str] = field("Kind", since=2)


class Options(Rows):
    interval_years: EachRow[float] = field("Interval", YEARS, at_least=0)
    npv: EachRow[float | None] = field("Net present value", LARGE_MONEY)
    near_cheapest: EachRow[bool] = field("Near the cheapest")


class Sources(Rows):
    basis: EachRow[str] = field("Basis")
    kind: EachRow[str] = field("Kind")
    in_standard: EachRow[bool] = field("Counted by the standard rule")
    in_published: EachRow[bool] = field("Counted by the published rule")
    years: EachRow[float | None] = field("Standard rule", YEARS, digits=2)
    published_years: EachRow[float | None] = field("Published rule", YEARS, digits=2)
    limit: EachRow[float | None] = field("As a limit", YEARS, digits=2, missing="")
    optimum: EachRow[float | None] = field("As an optimum", YEARS, digits=2, missing="")
    vote: EachRow[float | None] = field("As a vote", YEARS, digits=2, missing="")
    counts: EachRow[bool] = field("Counted by the chosen rule")
    number: EachRow[int] = field("Count so far")
    counted: EachRow[float | None] = field("As counted", YEARS, digits=2, missing="")
    overrun: EachRow[bool] = field("The recommendation is past it")
    reason: EachRow[str] = field("In words")


class Rules(Rows):
    published: EachRow[bool] = field("Published rule")
    longest: EachRow[float | None] = field("Longest interval allowed", YEARS, digits=2)
    middle: EachRow[float | None] = field("Median of the evidence", YEARS, digits=2)
    rounded_longest: EachRow[float | None] = field("Limit, rounded", YEARS, digits=2)
    rounded_middle: EachRow[float | None] = field("Median, rounded", YEARS, digits=2)
    cheapest_npv: EachRow[float | None] = field("NPV of the cheapest option", LARGE_MONEY)
    no_overhaul: EachRow[bool] = field("No overhaul")
    years: EachRow[float | None] = field("Recommended interval", YEARS, digits=2)


class Alternatives(Rows):
    interval_years: EachRow[float] = field("Interval", YEARS, captions=NO_OVERHAUL)
    npv: EachRow[float | None] = field("Net present value", LARGE_MONEY)
    option: EachRow[float | None] = field("Interval, if an option", YEARS, missing="")
    option_npv: EachRow[float | None] = field("NPV, if an option", LARGE_MONEY, missing="")
    near_cheapest: EachRow[bool] = field("Near the cheapest")
    distance: EachRow[float | None] = field("Distance from the median", YEARS, digits=2, missing="")
    closest: EachRow[float | None] = field("Interval, if closest", YEARS, missing="")


class OtherAlternatives(Alternatives):
    """The same columns, by the rule that was not chosen."""


class Poisson(Rows):
    away: EachRow[int | None] = field("Number away", UNITS)
    probability: EachRow[float | None] = field("Probability", FRACTION, digits=3)


class Outputs(Record, analysis="decision"):
    recommended_years: Value[float | None] = field("Recommended interval", YEARS)
    other_method_years: Value[float | None] = field("Interval by the other rule", YEARS, since=2)
    earliest_limit_years: Value[float | None] = field("Earliest limit", YEARS, digits=2, since=2)
    earliest_years: Value[float | None] = field("Earliest evidence", YEARS, digits=2)
    latest_years: Value[float | None] = field("Latest evidence", YEARS, digits=2)
    median_years: Value[float | None] = field("Median of the evidence", YEARS, digits=2)
    float_mean: Value[float | None] = field("Mean number away for overhaul", UNITS, digits=2)
    float_scheduled: Value[int | None] = field("Float, if overhauls are scheduled", UNITS)
    float_random: Value[int | None] = field("Float, if they come at random", UNITS)
    basis: Value[Basis] = table("Evidence", key=["basis"])
    options: Value[Options] = table("Options by cost", key=["interval_years"])

    rounding: Value[float] = constant("Allowance for rounding error", default=1e-9, scientific=True)
    sources: Value[Sources] = table("How each rule counts the evidence", working=True)
    rules: Value[Rules] = table("The chosen rule, then the other", working=True)
    alternatives: Value[Alternatives] = table("Choosing among the alternatives", working=True)
    other_alternatives: Value[OtherAlternatives] = table("Choosing by the other rule", working=True)
    poisson: Value[Poisson] = table("Chance that no more than this many are away", working=True)
    as_published: Value[bool] = working("The published method is chosen")
    unknown: Value[bool] = working("An edit has moved an answer off its table")
    cheapest_npv: Value[float | None] = working("NPV of the cheapest option", LARGE_MONEY)
    cheapest_years: Value[float | None] = working(
        "Interval of the cheapest option", YEARS, digits=2
    )
    without_npv: Value[float | None] = working("NPV with no overhaul", LARGE_MONEY)
    recommended_npv: Value[float | None] = working("NPV of the recommendation", LARGE_MONEY)
    overhaul_extra: Value[float | None] = working("Extra cost of the cheapest option", FRACTION)
    # The rival is the cheapest alternative of all, whether or not it is allowed.
    rival_years: Value[float | None] = working("Cheapest alternative of all", YEARS, digits=2)
    rival_saving: Value[float | None] = working("What it would save", LARGE_MONEY)
    rival_share: Value[float | None] = working("What it would save", FRACTION)
    latest_aim_years: Value[float | None] = working("Latest optimum, or vote", YEARS, digits=2)
    retirement_years: Value[float | None] = working("Age at retirement", YEARS, digits=2)
    limit_in_service: Value[bool] = working("A limit falls in service")
    last_cycle_years: Value[float | None] = working("Last cycle", YEARS, digits=2)
    by_median: Value[bool] = working("The verdict quotes the median")
    limit_from_evidence: Value[bool] = working("The evidence sets the earliest limit")
    optimum_count: Value[int] = working("Number of optima")
    limit_reason: Value[str | None] = working("The earliest limit, in words")
    limit_opening: Value[str | None] = working("The same, to open a sentence")
    optimum_reason: Value[str | None] = working("The median optimum, in words")
    optimum_opening: Value[str | None] = working("The same, to open a sentence")
