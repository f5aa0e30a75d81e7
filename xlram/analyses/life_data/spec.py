"""Inputs and outputs of the life data analysis."""

from xlram.analyses.labels import UNKNOWN
from xlram.study.records import EachRow, Record, Rows, Value, constant, field, table, working
from xlram.study.units import FRACTION, UNITS, USAGE
from xlram.words import Text

DISTRIBUTIONS: dict[str | int, Text] = {
    "weibull": Text("Weibull"),
    "lognormal": Text("Lognormal"),
    "exponential": Text("Exponential"),
}
_UNKNOWN = {UNKNOWN: Text("unknown")}
_NOT_FITTED = Text("not fitted")
_NO_BOUND = Text("no bound")


class Records(Rows):
    hours: EachRow[float] = field(
        "Operating age",
        USAGE,
        at_least=0,
        synonyms=(
            *("time", "age", "life", "hrs", "operating hours", "operating time", "time to failure"),
            *("시간", "사용시간", "운용시간", "가동시간", "운전시간", "고장시간", "수명"),
            *("flight hours", "time since new", "tsn", "비행시간", "누적 운용시간"),
        ),
        example=1180,
        blank=Text("Enter the age at the failure, or the age that a working unit has reached."),
    )
    state: EachRow[str] = field(
        "State at that age",
        choices={
            "failure": ("f", "failed", "fail", "broken", "고장", "파손"),
            "suspension": (
                *("s", "c", "suspended", "censored", "right censored", "survived"),
                *("정상", "중단", "관측중단", "중도절단", "생존"),
                *("working", "functioning", "ok", "running", "operating", "in service", "in use"),
                *("양호", "가동중", "운용중", "사용중"),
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
        example="failure",
        blank=Text("Enter failure, or suspension for a unit that had not failed."),
    )
    count: EachRow[int] = field(
        "Number of units",
        default=1,
        at_least=0,
        synonyms=(
            *("qty", "quantity", "n", "freq", "frequency", "no. of units", "number in state"),
            *("대수", "개수", "갯수", "건수", "빈도"),
        ),
        example=1,
    )
    entry_hours: EachRow[float] = field(
        "Age when observation began",
        USAGE,
        default=0,
        at_least=0,
        synonyms=("entry", "entry age", "entry time", "age at entry", "관측 시작 시간"),
        example=0,
    )
    last_good_hours: EachRow[float | None] = field(
        "Age when last seen working",
        USAGE,
        at_least=0,
        synonyms=(
            "last good",
            "last good age",
            "last inspected",
            "last inspection",
            "previous inspection",
            "직전 검사",
            "직전 검사 시간",
            "최종 정상 시간",
        ),
        example=1000,
        since=2,
    )
    mode: EachRow[str | None] = field(
        "Failure mode",
        synonyms=(
            "cause",
            "failure cause",
            "cause of failure",
            "고장 원인",
            "고장 유형",
            "고장 형태",
            "원인",
        ),
        example=Text("gear wear"),
        since=2,
    )
    group: EachRow[str | None] = field(
        "Group",
        synonyms=("site", "lot", "variant", "로트", "기지"),
        groups_rows=True,
        example=Text("coast"),
        since=2,
    )
    unit: EachRow[str | None] = field(
        "Serial number",
        synonyms=(
            "serial",
            "serial no",
            "s/n",
            "tail number",
            "tail no",
            "unit id",
            "호기",
            "장비 번호",
            "제조 번호",
        ),
        example="K-101",
        since=2,
    )


class Inputs(Record, analysis="life_data"):
    confidence: Value[float] = field(
        "Confidence of the bounds",
        FRACTION,
        default=0.9,
        above=0,
        below=1,
        note="The bounds are two-sided. With a known shape, the scale's is one-sided.",
    )
    bounds: Value[str] = field(
        "Method of the bounds",
        choices={
            "auto": ("자동",),
            "wald": ("fisher", "왈드"),
            "likelihood": ("profile", "likelihood ratio", "우도", "우도비"),
        },
        default="auto",
        note="Keep auto: with few failures, Wald and likelihood bounds are too narrow.",
        since=2,
    )
    mode: Value[str | None] = field(
        "Failure mode to fit",
        note="Leave it blank to fit all failures together.",
        example=Text("gear wear"),
        since=2,
    )
    known_shape: Value[float | None] = field(
        "Shape known from experience",
        at_least=0.001,
        at_most=100_000,
        note="With few failures or none, give the shape of like parts, and only the scale is "
        "fitted.",
        example=2.5,
        since=2,
    )
    records: Value[Records] = table(
        "Life records",
        long=True,
        note="One row for each unit, or for several of the same age and state. A suspension is a "
        "unit that had not failed at that age: list them all. For a failure found at an "
        "inspection, also give the age when it was last seen working, or 0 if never.",
    )


class Fits(Rows):
    distribution: EachRow[str] = field("Distribution", captions=DISTRIBUTIONS)
    parameters: EachRow[int] = working("Number of parameters")
    log_likelihood: EachRow[float | None] = field("Log-likelihood", digits=3, missing=_NOT_FITTED)
    aicc: EachRow[float | None] = field("AICc", digits=2)


class Modes(Rows):
    mode: EachRow[str] = field("Failure mode", captions=_UNKNOWN)
    failures: EachRow[int] = field("Failures")
    shape: EachRow[float | None] = field("Weibull shape", digits=2, missing=_NOT_FITTED)
    scale: EachRow[float | None] = field("Weibull scale", USAGE, digits=0, missing=_NOT_FITTED)


class Groups(Rows):
    group: EachRow[str] = field("Group", captions=_UNKNOWN)
    failures: EachRow[int] = field("Failures")
    shape: EachRow[float | None] = field("Weibull shape", digits=2, missing=_NOT_FITTED)
    scale: EachRow[float | None] = field("Weibull scale", USAGE, digits=0, missing=_NOT_FITTED)


class Terms(Rows):
    hours: EachRow[float] = field("Operating age", USAGE)
    entry: EachRow[float] = field("Age when observation began", USAGE)
    failures: EachRow[int] = field("Failures")
    units: EachRow[int] = field("Units observed")
    late: EachRow[int] = field("Units that entered late")
    y: EachRow[float] = field("ln H(t)", digits=3)
    y_entry: EachRow[float] = field("ln H(t) at entry", digits=3)
    expected: EachRow[float] = field("Failures expected", digits=3)
    weibull: EachRow[float] = field("Weibull log-likelihood", digits=3)
    z: EachRow[float] = field("Lognormal z", digits=3)
    z_entry: EachRow[float] = field("Lognormal z at entry", digits=3)
    lognormal: EachRow[float] = field("Lognormal log-likelihood", digits=3)
    # On the sheet only where failures were found at inspections.
    good: EachRow[float] = working("Age when last seen working", USAGE, since=2)
    gap: EachRow[float] = working("Rise of H(t) since then", digits=4, since=2)
    within: EachRow[float] = working("Failures expected since then", digits=3, since=2)
    z_good: EachRow[float] = working("Lognormal z when last seen working", digits=3, since=2)
    exponential: EachRow[float] = working("Exponential log-likelihood", digits=3, since=2)


class Ranks(Rows):
    hours: EachRow[float] = field("Operating age", USAGE)
    failures: EachRow[float] = field("Failures")
    at_risk: EachRow[float] = field("Units at risk")
    rank: EachRow[float | None] = working("Adjusted rank", digits=2)
    failed: EachRow[float] = field("Share failed", FRACTION, digits=2)
    y: EachRow[float | None] = field("ln H(t)", digits=3)
    kaplan_meier: EachRow[float] = field("Survival without a fit", FRACTION, digits=2)


class Survival(Rows):
    hours: EachRow[float] = field("Operating age", USAGE)
    reliability: EachRow[float | None] = field("Fitted survival", FRACTION, digits=1)
    low: EachRow[float | None] = field("Lower bound", FRACTION, digits=1)
    high: EachRow[float | None] = field("Upper bound", FRACTION, digits=1)
    y: EachRow[float | None] = field("ln H(t)", digits=3)
    y_low: EachRow[float | None] = field("ln H(t), lower bound", digits=3)
    y_high: EachRow[float | None] = field("ln H(t), upper bound", digits=3)


class Lines(Survival):
    """The same at more ages, for the charts."""


class Outputs(Record, analysis="life_data"):
    shape: Value[float] = field("Weibull shape of the fit", digits=3)
    shape_low: Value[float | None] = field("Lower bound of the shape", digits=3, missing=_NO_BOUND)
    shape_high: Value[float | None] = field("Upper bound of the shape", digits=3, missing=_NO_BOUND)
    scale: Value[float | None] = field("Fitted Weibull scale", USAGE, digits=1)
    scale_low: Value[float | None] = field(
        "Lower bound of the scale", USAGE, digits=1, missing=_NO_BOUND
    )
    scale_high: Value[float | None] = field(
        "Upper bound of the scale", USAGE, digits=1, missing=_NO_BOUND
    )
    mean_life: Value[float | None] = field("Mean life", USAGE, digits=1)
    b10_hours: Value[float | None] = field("B10 life (10% failed)", USAGE, digits=1)
    best: Value[str | None] = field(
        "Best fit by AICc", missing=Text("too few units"), captions=DISTRIBUTIONS
    )
    fits: Value[Fits] = table("The three fits; the lowest AICc is the best", key=["distribution"])
    modes: Value[Modes] = table("Each failure mode, fitted alone", key=["mode"], since=2)
    groups: Value[Groups] = table("Each group, fitted alone", key=["group"], since=2)

    b_share: Value[float] = constant("Share failed at the B10 life", FRACTION, default=0.1)
    enough_failures: Value[int] = constant("Failures needed for a firm fit", default=10)
    clear_gap: Value[float] = constant("Gap in AICc that tells two fits apart", default=2)
    far_tail: Value[float] = constant("z or ln H that counts as far out", default=30)
    slight: Value[float] = constant(
        "Rise of H below which a series is used", default=1e-4, scientific=True, since=2
    )
    benard: Value[float] = constant("Offset in Benard's median rank", default=0.3)
    units: Value[int] = working("Units observed", UNITS)
    failures: Value[int] = working("Failures")
    oldest: Value[float] = working("Greatest age observed", USAGE)
    shape_error: Value[float] = working("Standard error of ln(shape)", digits=4)
    scale_error: Value[float] = working("Standard error of ln(scale)", digits=4)
    correlation: Value[float] = working("Correlation of the two estimates", digits=4)
    log_mean: Value[float | None] = working("Lognormal: mean of ln(age)", digits=4)
    log_sigma: Value[float | None] = working("Lognormal: deviation of ln(age)", digits=4)
    exponential_mean: Value[float | None] = working("Exponential: mean life", USAGE, digits=1)
    z: Value[float] = working("Normal quantile of the bounds", digits=4)
    start: Value[float] = working("Fitted survival to the earliest entry", FRACTION, digits=2)
    gap: Value[float | None] = working("The Weibull's AICc above the best", digits=2)
    modes_p: Value[float | None] = working("p-value of one shape for all modes", digits=4, since=2)
    groups_p: Value[float | None] = working("p-value of one fit for all groups", digits=4, since=2)
    terms: Value[Terms] = table("Each record's share of the log-likelihood", working=True)
    ranks: Value[Ranks] = table("The failures in order of age", working=True)
    survival: Value[Survival] = table("Survival by age, with its bounds", working=True)
    lines: Value[Lines] = table("Points of the fitted lines", working=True)
