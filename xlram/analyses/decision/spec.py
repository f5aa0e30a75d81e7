"""Inputs and outputs of the decision."""

from dataclasses import replace

from xlram.analyses.flagged_rows import FlaggedRows
from xlram.study.common import NO_OVERHAUL, method_field
from xlram.study.fields import Field, Table
from xlram.study.units import FRACTION, LARGE_MONEY, MONEY, MONTHS, UNITS, YEARS
from xlram.words import Text

_FOR_THE_FLOAT = Text("Optional, for the maintenance float.")
BASIS = Field("basis", Text("Basis"), kind="text")
INTERVAL = Field("interval_years", Text("Interval"), YEARS, at_least=0)
NPV = Field("npv", Text("Net present value"), LARGE_MONEY, optional=True)
KIND = Field("kind", Text("Kind"), kind="text", since=2)
EVIDENCE = Table(
    "decision_evidence",
    Text("Further evidence"),
    [
        BASIS,
        Field("years", Text("Interval"), YEARS, above=0),
        replace(
            KIND,
            kind="choice",
            choices={"optimum": ("최적", "최적점"), "limit": ("한계", "상한")},
            default="optimum",
        ),
    ],
    key=["basis"],
    optional=True,
    most_rows=1000,
    note=Text(
        "Optional: intervals from a manufacturer, a similar system or another study. The kind is "
        "limit if the overhaul must come by then, and optimum (or blank) if it then costs least."
    ),
)

INPUTS = (
    Field(
        "decision_limit_years",
        Text("Longest interval allowed"),
        YEARS,
        above=0,
        optional=True,
        note=Text("Optional."),
    ),
    Field(
        "decision_cost_tolerance",
        Text("Cost tolerance"),
        FRACTION,
        at_least=0,
        below=1,
        default=0.01,
        note=Text("An interval this close to the cheapest counts as equally cheap."),
    ),
    Field(
        "decision_fleet_size",
        Text("Fleet size"),
        UNITS,
        kind="whole",
        at_least=1,
        at_most=1_000_000,
        optional=True,
        note=_FOR_THE_FLOAT,
    ),
    Field(
        "decision_overhaul_months",
        Text("Time away for an overhaul"),
        MONTHS,
        above=0,
        optional=True,
        note=_FOR_THE_FLOAT,
    ),
    Field(
        "decision_float_confidence",
        Text("Confidence for the float"),
        FRACTION,
        at_least=0.01,
        at_most=0.999999,
        default=0.95,
    ),
    replace(
        method_field(
            "decision",
            Text(
                "standard keeps to every limit; published is a vote. Blank means published if "
                "maintainability, cost or economic life uses that method."
            ),
        ),
        default=None,
        optional=True,
        since=2,
    ),
    EVIDENCE,
    Table(
        "decision_costs",
        Text("Costs from elsewhere"),
        [INTERVAL, replace(NPV, unit=MONEY, optional=False, at_least=0)],
        key=["interval_years"],
        optional=True,
        most_rows=51,
        note=Text(
            "Optional: used in place of the O&S cost analysis. Interval 0 means no overhaul."
        ),
    ),
)

NEAR = Field("near_cheapest", Text("Near the cheapest"), kind="yes_no")
YEARS_OF_BASIS = Field("years", Text("Interval"), YEARS, digits=2, optional=True)

OUTPUTS = (
    Field("decision_recommended_years", Text("Recommended interval"), YEARS, optional=True),
    Field(
        "decision_other_method_years",
        Text("Interval by the other rule"),
        YEARS,
        optional=True,
        since=2,
    ),
    Field(
        "decision_earliest_limit_years",
        Text("Earliest limit"),
        YEARS,
        digits=2,
        optional=True,
        since=2,
    ),
    Field("decision_earliest_years", Text("Earliest evidence"), YEARS, digits=2, optional=True),
    Field("decision_latest_years", Text("Latest evidence"), YEARS, digits=2, optional=True),
    Field("decision_median_years", Text("Median of the evidence"), YEARS, digits=2, optional=True),
    Field(
        "decision_float_mean", Text("Mean number away for overhaul"), UNITS, digits=2, optional=True
    ),
    Field(
        "decision_float_scheduled",
        Text("Float, if overhauls are scheduled"),
        UNITS,
        kind="whole",
        optional=True,
    ),
    Field(
        "decision_float_random",
        Text("Float, if they come at random"),
        UNITS,
        kind="whole",
        optional=True,
    ),
    Table("decision_basis", Text("Evidence"), [BASIS, YEARS_OF_BASIS, KIND], key=["basis"]),
    Table(
        "decision_options", Text("Options by cost"), [INTERVAL, NPV, NEAR], key=["interval_years"]
    ),
)

ROUNDING = Field(
    "decision_rounding", Text("Allowance for rounding error"), default=1e-9, scientific=True
)
ALTERNATIVES = Table(
    "decision_alternatives",
    Text("Choosing among the alternatives"),
    [
        replace(INTERVAL, captions=NO_OVERHAUL),
        NPV,
        Field("option", Text("Interval, if an option"), YEARS, optional=True, missing=""),
        replace(NPV, name="option_npv", label=Text("NPV, if an option"), missing=""),
        NEAR,
        Field(
            "distance", Text("Distance from the median"), YEARS, digits=2, optional=True, missing=""
        ),
        Field("closest", Text("Interval, if closest"), YEARS, optional=True, missing=""),
    ],
)
POISSON = Table(
    "decision_poisson",
    Text("Chance that no more than this many are away"),
    [
        Field("away", Text("Number away"), UNITS, kind="whole", optional=True),
        Field("probability", Text("Probability"), FRACTION, digits=3, optional=True),
    ],
)

OTHER_ALTERNATIVES = replace(
    ALTERNATIVES, name="decision_other_alternatives", label=Text("Choosing by the other rule")
)


def _flag(name: str, label: Text) -> Field:
    return Field(name, label, kind="yes_no")


def _years(name: str, label: Text) -> Field:
    return Field(name, label, YEARS, digits=2, optional=True)


def _money(name: str, label: Text) -> Field:
    return Field(name, label, LARGE_MONEY, optional=True)


def _clause(name: str, label: Text) -> Field:
    return Field(name, label, kind="text", optional=True)


SOURCES = Table(
    "decision_sources",
    Text("How each rule counts the evidence"),
    [
        BASIS,
        KIND,
        _flag("in_standard", Text("Counted by the standard rule")),
        _flag("in_published", Text("Counted by the published rule")),
        _years("years", Text("Standard rule")),
        _years("published_years", Text("Published rule")),
        _flag("is_limit", Text("It is a limit")),
        replace(_years("limit", Text("As a limit")), missing=""),
        replace(_years("optimum", Text("As an optimum")), missing=""),
        replace(_years("vote", Text("As a vote")), missing=""),
        _flag("counts", Text("Counted by the chosen rule")),
        Field("number", Text("Count so far"), kind="whole"),
        replace(_years("counted", Text("As counted")), missing=""),
        _flag("empty", Text("Finds no interval")),
        _flag("overrun", Text("The recommendation is past it")),
        Field("reason", Text("In words"), kind="text"),
    ],
)
OVERRUN, EMPTY = FlaggedRows(SOURCES, "overrun"), FlaggedRows(SOURCES, "empty")
_CHEAPEST_NPV = Text("NPV of the cheapest option")
RULES = Table(
    "decision_rules",
    Text("The chosen rule, then the other"),
    [
        _flag("published", Text("Published rule")),
        _years("longest", Text("Longest interval allowed")),
        _years("middle", Text("Median of the evidence")),
        _years("rounded_longest", Text("Limit, rounded")),
        _years("rounded_middle", Text("Median, rounded")),
        _money("cheapest_npv", _CHEAPEST_NPV),
        _flag("no_overhaul", Text("No overhaul")),
        _years("years", Text("Recommended interval")),
    ],
)
# The rival is the cheapest alternative of all, whether or not it is allowed.
PRICE = (
    _flag("decision_has_options", Text("There are options by cost")),
    _money("decision_cheapest_npv", _CHEAPEST_NPV),
    _years("decision_cheapest_years", Text("Interval of the cheapest option")),
    _money("decision_without_npv", Text("NPV with no overhaul")),
    _money("decision_recommended_npv", Text("NPV of the recommendation")),
    _flag("decision_does_not_pay", Text("No overhaul is cheapest")),
    Field(
        "decision_overhaul_extra",
        Text("Extra cost of the cheapest option"),
        FRACTION,
        optional=True,
    ),
    _years("decision_rival_years", Text("Cheapest alternative of all")),
    _flag("decision_rival_is_none", Text("It has no overhaul")),
    _money("decision_rival_saving", Text("What it would save")),
    Field("decision_rival_share", Text("What it would save"), FRACTION, optional=True),
    _flag("decision_rival_barred", Text("It passes the limit")),
    _flag("decision_rival_near", Text("Its saving is within the tolerance")),
    _flag("decision_costs_unused", Text("No costed interval is an option")),
)

WORKINGS = (
    ROUNDING,
    SOURCES,
    RULES,
    ALTERNATIVES,
    OTHER_ALTERNATIVES,
    POISSON,
    *PRICE,
    OVERRUN.field,
    EMPTY.field,
    _flag("decision_as_published", Text("The published method is chosen")),
    _flag("decision_unknown", Text("An edit has moved an answer off its table")),
    _flag("decision_no_basis", Text("There is nothing to decide by")),
    _flag("decision_yearly", Text("The interval is one year")),
    _flag("decision_methods_differ", Text("The two methods differ")),
    _years("decision_latest_aim_years", Text("Latest optimum, or vote")),
    _flag("decision_disagrees", Text("The evidence disagrees")),
    _flag("decision_outside", Text("The interval is far from the evidence")),
    _years("decision_retirement_years", Text("Age at retirement")),
    _flag("decision_limit_in_service", Text("A limit falls in service")),
    _flag("decision_overdue", Text("The fleet is already past a limit")),
    _flag("decision_due_now", Text("A limit falls within the first year")),
    _years("decision_last_cycle_years", Text("Last cycle")),
    _flag("decision_last_cycle_overruns", Text("The last cycle passes a limit")),
    _flag("decision_by_median", Text("The verdict quotes the median")),
    _flag("decision_limit_from_evidence", Text("The evidence sets the earliest limit")),
    _flag("decision_has_optimum", Text("There is an optimum")),
    Field("decision_optimum_count", Text("Optima, if several"), kind="whole", optional=True),
    _clause("decision_limit_reason", Text("The earliest limit, in words")),
    _clause("decision_limit_opening", Text("The same, to open a sentence")),
    _clause("decision_optimum_reason", Text("The median optimum, in words")),
    _clause("decision_optimum_opening", Text("The same, to open a sentence")),
    _flag("decision_always_away", Text("An overhaul outlasts the interval")),
)
