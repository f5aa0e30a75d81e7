"""Inputs and outputs of the risk analysis."""

import re
from collections.abc import Mapping

from xlram.study.problems import ValueProblem
from xlram.study.records import EachRow, Record, Rows, Value, field, table, working
from xlram.study.units import FRACTION, YEARS
from xlram.words import Text

MOST_TRIALS = 1_000_000
MOST_RANGES = 200
MOST_OUTPUTS = 40
DISTRIBUTIONS: dict[str | int, Text] = {
    "triangular": Text("triangular"),
    "pert": Text("PERT"),
    "uniform": Text("uniform"),
    "normal": Text("normal", context="distribution"),
    "lognormal": Text("lognormal"),
}
TAILS = (1, 2.5, 5, 10, 15, 20, 25)  # in percent


def _percentiles(percents: list[float]) -> list[str]:
    forms = ("P{:g}", "P{:02g}", "{:g}%", "{:g}th percentile", "{:g}st percentile")
    return list(dict.fromkeys(form.format(percent) for percent in percents for form in forms))


def coverage_in_headings(qualifiers: Mapping[str, str]) -> dict[str, float]:
    """
    >>> coverage_in_headings({"low": "P10", "high": "P90"})
    {'coverage': 0.8}
    """
    if not {"low", "high"} & set(qualifiers):
        return {}
    low, high = (float(re.sub(r"[^\d.]", "", qualifiers.get(end, "0"))) for end in ("low", "high"))
    if low + high != 100:
        raise ValueProblem(
            Text("The headings of low and high must leave out equal shares, as P10 and P90 do."),
            Text("Give both headings a percentile, or give neither and use the column coverage."),
        )
    return {"coverage": (high - low) / 100}


_LOW, _HIGH = _percentiles(list(TAILS)), _percentiles([100 - tail for tail in TAILS])


class Ranges(Rows):
    input: EachRow[str] = field("Input", example="reliability_target")
    # Text, because each is read in the unit of the input that its row names.
    low: EachRow[str] = field(
        "Low value",
        qualifiers=_LOW,
        synonyms=("lowest value", "min", "minimum", "최솟값", "최소값", "최소", "하한", *_LOW),
        example="75%",
    )
    high: EachRow[str] = field(
        "High value",
        qualifiers=_HIGH,
        synonyms=("highest value", "max", "maximum", "최댓값", "최대값", "최대", "상한", *_HIGH),
        example="85%",
    )
    distribution: EachRow[str] = field(
        "Distribution",
        choices={
            "triangular": ("triangle", "삼각"),
            "pert": ("퍼트",),
            "uniform": ("균일", "균등", "균일분포"),
            "normal": ("gaussian", "정규"),
            "lognormal": ("로그정규", "대수정규", "대수정규분포"),
        },
        captions=DISTRIBUTIONS,
        default="triangular",
        example="triangular",
    )
    source: EachRow[str | None] = field("Basis of the range")
    likely: EachRow[str | None] = field(
        "Most likely value",
        qualifiers=("mode", "peak"),
        synonyms=("most likely", "likeliest", "mode", "peak", "최빈값", "최빈치", "최빈"),
        example="80%",
        since=2,
    )
    coverage: EachRow[float | None] = field(
        "Share between low and high", FRACTION, above=0, at_most=1, example=0.8, since=2
    )


class Watched(Rows):
    output: EachRow[str] = field("Output", example="decision_recommended_years")


class Correlations(Rows):
    input: EachRow[str] = field("Input", example="cost_labor_growth")
    other: EachRow[str] = field("Other input", example="cost_material_growth")
    correlation: EachRow[float] = field("Rank correlation", at_least=-1, at_most=1, example=0.6)


class Inputs(Record, analysis="risk"):
    trials: Value[int] = field("Number of trials", default=5000, at_least=1, at_most=MOST_TRIALS)
    seed: Value[int] = field(
        "Random seed",
        default=1,
        at_least=0,
        below=1e15,
        note="The same seed gives the same trials.",
    )
    # It has no default, so that typing it puts this sheet in use.
    fit_uncertainty: Value[bool | None] = field(
        "Include the uncertainty of a fit",
        note="Blank means yes, once this sheet is in use. It applies where a fitted shape or "
        "scale is linked into another analysis.",
        example=True,
        since=2,
    )
    inputs: Value[Ranges | None] = table(
        "Uncertain inputs",
        key=["input"],
        most_rows=MOST_RANGES,
        implied=coverage_in_headings,
        note="Name an input as its Name column does, or a table's cell as "
        "table[key=value].column. Type each value as you would that input. Triangular, the "
        "default, and PERT peak at the most likely value, or else at the study's. Low and high "
        "are the extremes, but P10 and P90 for normal and lognormal, unless you give the share "
        "between them.",
    )
    outputs: Value[Watched | None] = table(
        "Outputs to watch",
        key=["output"],
        most_rows=MOST_OUTPUTS,
        note="Leave it empty to watch the study's headline figures.",
    )
    correlations: Value[Correlations | None] = table(
        "Inputs that move together", note="Optional. A pair that is not listed is uncorrelated."
    )


class Swings(Rows):
    output: EachRow[str] = field("Output")
    input: EachRow[str] = field("Input")
    low: EachRow[float | None] = field("Low value", digits=4)
    high: EachRow[float | None] = field("High value", digits=4)
    at_low: EachRow[float | None] = field("Output at the low value", digits=4)
    at_high: EachRow[float | None] = field("Output at the high value", digits=4)


class Percentiles(Rows):
    output: EachRow[str] = field("Output")
    mean: EachRow[float | None] = field("Mean", digits=4)
    p10: EachRow[float | None] = field("P10", digits=4)
    p50: EachRow[float | None] = field("P50", digits=4)
    p80: EachRow[float | None] = field("P80", digits=4)
    p90: EachRow[float | None] = field("P90", digits=4)
    base_percentile: EachRow[float | None] = field("Trials at or below the study", FRACTION)
    study: EachRow[float | None] = working("In the study", digits=4)
    rerun: EachRow[float | None] = working("In a trial at the study's values", digits=4)
    without: EachRow[int] = working("Trials with no value")


class Choices(Rows):
    interval_years: EachRow[float | None] = field("Interval", YEARS)
    probability: EachRow[float] = field("Share of trials", FRACTION, digits=1)


class Drawn(Rows):
    input: EachRow[str] = field("Input")
    low: EachRow[float] = field("Low value", digits=4)
    peak: EachRow[float | None] = field("Most likely value", digits=4)
    high: EachRow[float] = field("High value", digits=4)
    coverage: EachRow[float] = field("Share between low and high", FRACTION, digits=0)
    redrawn: EachRow[float] = field("Share drawn again", FRACTION, digits=1)
    idle: EachRow[bool] = field("Moves no watched output")
    refused: EachRow[bool] = field("One end is refused")


class Curves(Rows):
    output: EachRow[str] = field("Output")
    share: EachRow[float] = field("Trials at or below", FRACTION)
    value: EachRow[float | None] = field("Value", digits=4)


class Outputs(Record, analysis="risk"):
    swings: Value[Swings] = table("One input at a time", key=["output", "input"])
    percentiles: Value[Percentiles] = table("Outputs over the trials", key=["output"])
    choices: Value[Choices] = table(
        "How often each interval is recommended", key=["interval_years"]
    )

    refused: Value[int] = working("Trials that an analysis refused")
    first_refusal: Value[str | None] = working("Reason for the first refusal", since=2)
    stale: Value[bool] = working("Inputs were edited after the trials")
    drawn: Value[Drawn] = table("The ranges as they were drawn", working=True, since=2)
    curves: Value[Curves] = table("Points of the S-curves", working=True)
