"""Inputs and outputs of the life data analysis."""

from dataclasses import replace

from xlram.study.fields import Field, Table
from xlram.study.units import FRACTION, HOURS, UNITS
from xlram.words import Text

AGE = Field("hours", Text("Operating age"), HOURS)

RECORDS = Table(
    "life_data_records",
    Text("Life records"),
    [
        replace(
            AGE,
            at_least=0,
            synonyms=(
                *("time", "age", "life", "hrs", "operating hours", "operating time"),
                *(
                    "time to failure",
                    "시간",
                    "운용시간",
                    "가동시간",
                    "운전시간",
                    "고장시간",
                    "수명",
                ),
            ),
        ),
        Field(
            "state",
            Text("State at that age"),
            kind="choice",
            choices={
                "failure": ("f", "failed", "fail", "고장"),
                "suspension": (
                    *("s", "c", "suspended", "censored", "right censored", "survived"),
                    *("정상", "중단", "관측중단", "중도절단", "생존"),
                ),
            },
            synonyms=("status", "f/s", "f or s", "상태"),
            yes_no_headings={
                **dict.fromkeys(
                    ("failed", "failure", "event", "고장", "고장 여부", "고장 유무"), "failure"
                ),
                **dict.fromkeys(
                    ("censored", "suspended", "survived", "중단 여부", "중도절단", "중도절단 여부"),
                    "suspension",
                ),
            },
        ),
        Field(
            "count",
            Text("Number of units"),
            kind="whole",
            default=1,
            at_least=0,
            synonyms=(
                *("qty", "quantity", "n", "freq", "frequency", "no. of units", "number in state"),
                *("대수", "개수", "갯수", "건수", "빈도"),
            ),
        ),
        Field(
            "entry_hours",
            Text("Age when observation began"),
            HOURS,
            default=0,
            at_least=0,
            synonyms=("entry", "entry age", "entry time", "age at entry", "관측 시작 시간"),
        ),
    ],
    long=True,
    note=Text(
        "One row for each unit, or for each group of the same age and state. A suspension is a "
        "unit that had not failed at that age: list them all. A blank count is 1, and a blank "
        "entry age is 0."
    ),
)

INPUTS = (
    Field(
        "life_data_confidence",
        Text("Confidence of the bounds"),
        FRACTION,
        default=0.9,
        above=0,
        below=1,
        note=Text("The bounds are two-sided."),
    ),
    RECORDS,
)

DISTRIBUTIONS: dict[str | int, Text] = {
    "weibull": Text("Weibull"),
    "lognormal": Text("Lognormal"),
    "exponential": Text("Exponential"),
}
TOO_FEW = Text("too few units")

FITS = Table(
    "life_data_fits",
    Text("The three fits; the lowest AICc is the best"),
    [
        Field("distribution", Text("Distribution"), kind="text", captions=DISTRIBUTIONS),
        Field("parameters", Text("Number of parameters"), kind="whole", working=True),
        Field(
            "log_likelihood",
            Text("Log-likelihood"),
            digits=3,
            optional=True,
            missing=Text("not fitted"),
        ),
        Field("aicc", Text("AICc"), digits=2, optional=True),
    ],
    key=["distribution"],
)

OUTPUTS = (
    Field("life_data_shape", Text("Fitted Weibull shape"), digits=3),
    Field("life_data_shape_low", Text("Lower bound of the shape"), digits=3),
    Field("life_data_shape_high", Text("Upper bound of the shape"), digits=3),
    Field("life_data_scale", Text("Fitted Weibull scale"), HOURS, digits=1),
    Field("life_data_scale_low", Text("Lower bound of the scale"), HOURS, digits=1),
    Field("life_data_scale_high", Text("Upper bound of the scale"), HOURS, digits=1),
    Field("life_data_mean_life", Text("Mean life"), HOURS, digits=1),
    Field("life_data_b10_hours", Text("B10 life (10% failed)"), HOURS, digits=1),
    Field("life_data_best", Text("Best fit by AICc"), kind="text", optional=True, missing=TOO_FEW),
    FITS,
)

_FAILURES = Field("failures", Text("Failures"), kind="whole")

TERMS = Table(
    "life_data_terms",
    Text("Each record's share of the log-likelihood"),
    [
        AGE,
        Field("entry", Text("Age when observation began"), HOURS),
        _FAILURES,
        Field("units", Text("Units observed"), kind="whole"),
        Field("late", Text("Units that entered late"), kind="whole"),
        Field("y", Text("ln H(t)"), digits=3),
        Field("y_entry", Text("ln H(t) at entry"), digits=3),
        Field("expected", Text("Failures expected"), digits=3),
        Field("weibull", Text("Weibull log-likelihood"), digits=3),
        Field("z", Text("Lognormal z"), digits=3),
        Field("z_entry", Text("Lognormal z at entry"), digits=3),
        Field("lognormal", Text("Lognormal log-likelihood"), digits=3),
    ],
)

RANKS = Table(
    "life_data_ranks",
    Text("The failures in order of age"),
    [
        AGE,
        _FAILURES,
        Field("at_risk", Text("Units at risk"), kind="whole"),
        Field("rank", Text("Adjusted rank"), digits=2),
        Field("failed", Text("Share failed"), FRACTION, digits=2),
        Field("y", Text("ln H(t)"), digits=3),
        Field("kaplan_meier", Text("Kaplan-Meier survival"), FRACTION, digits=2),
    ],
)

_CURVE = [
    AGE,
    Field("reliability", Text("Fitted survival"), FRACTION, digits=2),
    Field("low", Text("Lower bound"), FRACTION, digits=2),
    Field("high", Text("Upper bound"), FRACTION, digits=2),
    Field("y", Text("ln H(t)"), digits=3),
    Field("y_low", Text("ln H(t), lower bound"), digits=3),
    Field("y_high", Text("ln H(t), upper bound"), digits=3),
]
SURVIVAL = Table("life_data_survival", Text("Survival by age, with its bounds"), _CURVE)
LINES = Table("life_data_lines", Text("Points of the fitted lines"), _CURVE)

B_SHARE = Field("life_data_b_share", Text("Share failed at the B10 life"), FRACTION, default=0.1)
ENOUGH = Field(
    "life_data_enough_failures", Text("Failures needed for sound bounds"), kind="whole", default=10
)
CLEAR_GAP = Field("life_data_clear_gap", Text("Gap in AICc that tells two fits apart"), default=2)
FAR_TAIL = Field(
    "life_data_far_tail", Text("z beyond which a series gives the normal tail"), default=30
)
BENARD = Field("life_data_benard", Text("Offset in Benard's median rank"), default=0.3)
CONSTANTS = (B_SHARE, ENOUGH, CLEAR_GAP, FAR_TAIL, BENARD)

WORKINGS = (
    *CONSTANTS,
    Field("life_data_units", Text("Units observed"), UNITS, kind="whole"),
    Field("life_data_failures", Text("Failures"), kind="whole"),
    Field("life_data_oldest", Text("Greatest age observed"), HOURS),
    Field("life_data_shape_error", Text("Standard error of ln(shape)"), digits=4),
    Field("life_data_scale_error", Text("Standard error of ln(scale)"), digits=4),
    Field("life_data_correlation", Text("Correlation of the two estimates"), digits=4),
    Field("life_data_log_mean", Text("Lognormal: mean of ln(age)"), digits=4, optional=True),
    Field("life_data_log_sigma", Text("Lognormal: deviation of ln(age)"), digits=4, optional=True),
    Field("life_data_exponential_mean", Text("Exponential: mean life"), HOURS, digits=1),
    Field("life_data_z", Text("Normal quantile of the bounds"), digits=4),
    Field("life_data_start", Text("Fitted survival to the earliest entry"), FRACTION, digits=2),
    Field("life_data_few_failures", Text("There are few failures"), kind="yes_no"),
    Field("life_data_may_be_random", Text("The shape's bounds include 1"), kind="yes_no"),
    Field("life_data_improves", Text("The shape's bounds lie below 1"), kind="yes_no"),
    Field("life_data_extrapolated", Text("The mean life lies past the records"), kind="yes_no"),
    Field("life_data_lognormal_wins", Text("The lognormal fits best"), kind="yes_no"),
    Field("life_data_exponential_wins", Text("The exponential fits best"), kind="yes_no"),
    Field("life_data_gap", Text("The Weibull's AICc above the best"), digits=2, optional=True),
    Field("life_data_gap_is_clear", Text("That gap tells the fits apart"), kind="yes_no"),
    TERMS,
    RANKS,
    SURVIVAL,
    LINES,
)
