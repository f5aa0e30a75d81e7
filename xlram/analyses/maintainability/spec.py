"""Inputs and outputs of the maintainability analysis."""

from xlram.study.common import method_field
from xlram.study.fields import Field, Table
from xlram.study.units import FRACTION, HOURS, MONEY, MONEY_AN_HOUR, YEARS
from xlram.words import Text

INPUTS = (
    Field(
        "maintainability_mtbf",
        Text("Mean time between failures (MTBF)"),
        HOURS,
        above=0,
        optional=True,
        note=Text("Give this, or the Weibull scale."),
    ),
    Field("maintainability_scale", Text("Weibull scale (η)"), HOURS, above=0, optional=True),
    Field(
        "maintainability_shape",
        Text("Weibull shape (β)"),
        at_least=0.01,
        at_most=200,  # beyond these, the gamma function or a power of the age overflows
        note=Text("Above 1 means wear-out."),
    ),
    Field(
        "maintainability_planned_cost", Text("Cost of planned maintenance (Cpm)"), MONEY, above=0
    ),
    Field(
        "maintainability_unplanned_cost",
        Text("Cost of unplanned maintenance (Ccm)"),
        MONEY,
        above=0,
    ),
    Field(
        "maintainability_step",
        Text("Step (Δ)"),
        HOURS,
        above=0,
        optional=True,
        note=Text("The time between two rows of the table. If it is blank, xlram chooses one."),
    ),
    method_field(
        "maintainability",
        Text("standard reads the MTBF as the mean life; published takes 10⁶ / MTBF as the scale."),
    ),
)

AGE = Field("hours", Text("Interval T"), HOURS)
RATE = Field("cost_rate", Text("Cost rate"), MONEY_AN_HOUR)
STEPS = Table(
    "maintainability_steps",
    Text("Cost rate for each interval"),
    [
        AGE,
        Field("unreliability", Text("F(T)"), scientific=True),
        Field("reliability", Text("R(T)"), digits=6),
        Field("mean_cost", Text("Mean cost"), MONEY),
        Field("increment", Text("Added to the integral"), HOURS, digits=6),
        Field("integral", Text("Integral of R"), HOURS, digits=3),
        RATE,
    ],
    key=["hours"],
)

_INTERVAL = Text("Interval by maintenance cost")
OUTPUTS = (
    Field("maintainability_scale_used", Text("Weibull scale used"), HOURS, digits=2),
    Field("maintainability_step_used", Text("Step used"), HOURS, since=2),
    Field("maintainability_interval_hours", _INTERVAL, HOURS, optional=True),
    Field("maintainability_interval_years", _INTERVAL, YEARS, digits=2, optional=True),
    Field(
        "maintainability_cost_rate",
        Text("Lowest cost rate in the table"),
        MONEY_AN_HOUR,
        optional=True,
    ),
    Field("maintainability_exact_hours", Text("Exact optimum"), HOURS, digits=2, optional=True),
    Field(
        "maintainability_exact_cost_rate",
        Text("Cost rate at the exact optimum"),
        MONEY_AN_HOUR,
        optional=True,
    ),
    Field(
        "maintainability_run_to_failure_rate", Text("Cost rate if run to failure"), MONEY_AN_HOUR
    ),
    Field(
        "maintainability_saving", Text("Saving against running to failure"), FRACTION, optional=True
    ),
    Field(
        "maintainability_other_method_hours",
        Text("Exact optimum by the other method"),
        HOURS,
        digits=2,
        optional=True,
    ),
    Field(
        "maintainability_span_low_hours",
        Text("Within 1% of the lowest rate: from"),
        HOURS,
        optional=True,
    ),
    Field(
        "maintainability_span_high_hours",
        Text("Within 1% of the lowest rate: to"),
        HOURS,
        optional=True,
        missing=Text("no limit"),
    ),
    STEPS,
)

MILLION_HOURS = Field(
    "maintainability_million_hours", Text("Basis of the failure rate"), HOURS, default=1_000_000
)
LEAST_SAVING = Field(
    "maintainability_least_saving",
    Text("Least saving that is an optimum"),
    default=1e-6,
    scientific=True,
)
MARGIN = Field(
    "maintainability_margin", Text("Margin for close, coarse and flat"), FRACTION, default=0.01
)
CHART_MARGIN = Field(
    "maintainability_chart_margin", Text("The chart shows rates within"), FRACTION, default=0.15
)
STEPS_TO_OPTIMUM = Field(
    "maintainability_steps_to_optimum", Text("A blank step is the optimum over about"), default=500
)
OLDEST = Field("maintainability_oldest", Text("Largest (T/η)^β that is searched"), default=500)
SEARCH = Table(
    "maintainability_search",
    Text("Search for the exact optimum"),
    [
        Field("hours", AGE.label, HOURS, digits=6, optional=True),
        Field("cost_rate", RATE.label, MONEY_AN_HOUR, optional=True),
    ],
    note=Text("Each row takes the age whose hazard costs as much as the rate of the row above."),
)

WORKINGS = (
    MILLION_HOURS,
    LEAST_SAVING,
    MARGIN,
    CHART_MARGIN,
    OLDEST,
    STEPS_TO_OPTIMUM,
    SEARCH,
    Field("maintainability_standard_scale", Text("Scale by the standard method"), HOURS),
    Field("maintainability_published_scale", Text("Scale by the published method"), HOURS),
    Field("maintainability_other_scale", Text("Scale by the other method"), HOURS),
    Field("maintainability_mean_life", Text("Mean life"), HOURS),
    Field("maintainability_extra_cost", Text("Extra cost of a failure"), MONEY),
    Field("maintainability_may_pay", Text("It wears out, and a failure costs more"), kind="yes_no"),
    Field("maintainability_no_optimum", Text("There is no optimum"), kind="yes_no"),
    Field("maintainability_answer_row", Text("Row of the answer"), kind="whole", optional=True),
    Field("maintainability_coarse", Text("The step is coarse"), kind="yes_no"),
    Field("maintainability_flat", Text("The optimum is flat"), kind="yes_no"),
    Field("maintainability_methods_differ", Text("The two methods differ"), kind="yes_no"),
)
