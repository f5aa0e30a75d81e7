"""The maintainability analysis as tables, formulas and a chart."""

from typing import Any

import numpy as np

from xlram.analyses.maintainability.findings import verdict
from xlram.analyses.maintainability.model import SEARCH_ROWS, rows_within
from xlram.analyses.maintainability.spec import AGE, CHART_MARGIN, RATE, SEARCH, STEPS
from xlram.analyses.sources import LEE_SON
from xlram.document.blocks import (
    Axis,
    Block,
    Calc,
    Chart,
    Check,
    Column,
    EndOfPrint,
    Excerpt,
    Figure,
    Figures,
    Grid,
    Page,
    Paragraph,
    Report,
    Series,
    Span,
)
from xlram.study.fields import Field, Table
from xlram.study.results import Results
from xlram.words import Either, Ref, Text

CHART_POINTS = 60
_RATES, _HOURS = "{maintainability_steps.cost_rate}", "{maintainability_steps.hours}"
_FOUND = f"{{maintainability_search[{SEARCH_ROWS - 1}]"
_WEAR = "({hours}/maintainability_scale_used)^maintainability_shape"

METHOD = (
    Text(
        "R(T) = exp(-(T/η)^β). The mean cost of a cycle is Ccm × (1 - R) + Cpm × R, and its mean "
        "length is the integral of R, taken as a running sum of Δ × R. The interval is the row "
        "with the lowest ratio of the two (Lee & Son 2023, Eq. 4 and Table 7)."
    ),
    Text(
        "The exact optimum meets the first-order condition, cost rate = (Ccm - Cpm) × hazard, with "
        "the integral from the incomplete gamma function. The sheet solves it by Dinkelbach's "
        "iteration. From an MTBF, the standard method takes η = MTBF / Γ(1 + 1/β). The published "
        "method takes η = 10⁶ / MTBF, which reproduces Table 7."
    ),
)

_STEPS = Grid(
    STEPS.name,
    [
        Column(
            "hours",
            "={previous.hours}+maintainability_step_used",
            first="=maintainability_step_used",
        ),
        Column("unreliability", "=1-{reliability}"),
        Column("reliability", f"=EXP(-({_WEAR}))"),
        Column(
            "mean_cost",
            "=maintainability_unplanned_cost*{unreliability}+"
            "maintainability_planned_cost*{reliability}",
        ),
        Column("increment", "=maintainability_step_used*{reliability}"),
        Column("integral", "={previous.integral}+{increment}", first="={increment}"),
        Column("cost_rate", "={mean_cost}/{integral}"),
    ],
    highlight="={hours}=maintainability_interval_hours",
)


def _with_answer(formula: str) -> str:
    return f"=IF(ISNUMBER(maintainability_answer_row),{formula},maintainability_answer_row)"


def _with_optimum(formula: str) -> str:
    return f"=IF(maintainability_no_optimum,{{none}},{formula})"


def _rows_above(margin: str, side: str) -> str:
    """How many rows on one side of the answer cost more than the margin above it."""
    dearer = f"{_RATES}>maintainability_cost_rate*(1+{margin})"
    return f"SUMPRODUCT(({dearer})*({_HOURS}{side}maintainability_interval_hours))"


_EARLIER, _LATER = (_rows_above("maintainability_margin", side) for side in "<>")
_SHARE = (
    "IF(maintainability_no_optimum,maintainability_scale_used,maintainability_exact_hours)"
    "/maintainability_steps_to_optimum"
)
_RESULTS = Figures(
    Text("Result"),
    [
        Figure(
            "maintainability_scale_used",
            '=IF(maintainability_method="published",maintainability_published_scale,maintainability_standard_scale)',
        ),
        Figure(
            "maintainability_step_used",
            f"=IF(ISNUMBER(maintainability_step),maintainability_step,"
            f"ROUND({_SHARE},-INT(LOG10({_SHARE}))))",
        ),
        Figure(
            "maintainability_interval_hours",
            _with_answer(f"INDEX({_HOURS},maintainability_answer_row)"),
        ),
        Figure(
            "maintainability_interval_years",
            _with_answer("maintainability_interval_hours/annual_hours"),
        ),
        Figure(
            "maintainability_cost_rate", _with_answer(f"INDEX({_RATES},maintainability_answer_row)")
        ),
        Figure("maintainability_span_low_hours", _with_answer(f"INDEX({_HOURS},{_EARLIER}+1)")),
        Figure(
            "maintainability_span_high_hours",
            f"=IF(ISNUMBER(maintainability_answer_row),IF({_LATER}=0,{{none}},INDEX({_HOURS},"
            f"ROWS({_HOURS})-{_LATER})),IF(maintainability_no_optimum,{{none}},{{off_table}}))",
        ),
        Figure("maintainability_exact_hours", _with_optimum(f"{_FOUND}.hours}}")),
        Figure("maintainability_exact_cost_rate", _with_optimum(f"{_FOUND}.cost_rate}}")),
        Figure(
            "maintainability_run_to_failure_rate",
            "=maintainability_unplanned_cost/maintainability_mean_life",
        ),
        Figure(
            "maintainability_saving",
            _with_optimum("1-maintainability_exact_cost_rate/maintainability_run_to_failure_rate"),
        ),
        Figure(
            "maintainability_other_method_hours",
            _with_optimum(
                "maintainability_exact_hours*maintainability_other_scale/maintainability_scale_used"
            ),
        ),
    ],
)

_GIVEN_SCALE = "=IF(ISNUMBER(maintainability_scale),maintainability_scale,"
_LOWEST = f"MATCH(MIN({_RATES}),{_RATES},0)"
_WORKINGS = Figures(
    Text("Workings"),
    [
        Figure(
            "maintainability_standard_scale",
            f"{_GIVEN_SCALE}maintainability_mtbf/GAMMA(1+1/maintainability_shape))",
        ),
        Figure(
            "maintainability_published_scale",
            f"{_GIVEN_SCALE}maintainability_million_hours/maintainability_mtbf)",
        ),
        Figure(
            "maintainability_other_scale",
            '=IF(maintainability_method="published",maintainability_standard_scale,maintainability_published_scale)',
        ),
        Figure(
            "maintainability_mean_life",
            "=maintainability_scale_used*GAMMA(1+1/maintainability_shape)",
        ),
        Figure(
            "maintainability_extra_cost",
            "=maintainability_unplanned_cost-maintainability_planned_cost",
        ),
        Figure(
            "maintainability_may_pay", "=AND(maintainability_shape>1,maintainability_extra_cost>0)"
        ),
        Figure(
            "maintainability_no_optimum",
            f"=IF(maintainability_may_pay,"
            f"1-{_FOUND}.cost_rate}}/maintainability_run_to_failure_rate<maintainability_least_saving,TRUE)",
        ),
        Figure(
            "maintainability_answer_row",
            _with_optimum(f"IF({_LOWEST}=ROWS({_RATES}),{{off_table}},{_LOWEST})"),
        ),
        Figure(
            "maintainability_coarse",
            "=IF(ISNUMBER(maintainability_answer_row),"
            "ABS(maintainability_interval_hours/maintainability_exact_hours-1)>maintainability_margin,FALSE)",
        ),
        Figure(
            "maintainability_flat",
            "=IF(maintainability_no_optimum,FALSE,maintainability_saving<maintainability_margin)",
        ),
        Figure(
            "maintainability_methods_differ",
            "=AND(NOT(maintainability_no_optimum),"
            "maintainability_standard_scale<>maintainability_published_scale)",
        ),
        Figure("maintainability_million_hours"),
        Figure("maintainability_least_saving"),
        Figure("maintainability_margin"),
        Figure("maintainability_chart_margin"),
        Figure("maintainability_oldest"),
        Figure("maintainability_steps_to_optimum"),
    ],
)


def _next_age(rate: str) -> str:
    hazard = f"{rate}*maintainability_scale_used/(maintainability_extra_cost*maintainability_shape)"
    log_age = (
        f"MIN(LN({hazard})/(maintainability_shape-1),"
        f"LN(maintainability_oldest)/maintainability_shape)"
    )
    return f"=IF(maintainability_may_pay,maintainability_scale_used*EXP({log_age}),{{none}})"


_FAILED = "WEIBULL.DIST({hours},maintainability_shape,maintainability_scale_used,TRUE)"
_CYCLE = f"maintainability_mean_life*GAMMA.DIST({_WEAR},1/maintainability_shape,1,TRUE)"
_SEARCH = Grid(
    SEARCH.name,
    [
        Column(
            "hours",
            _next_age("{previous.cost_rate}"),
            first=_next_age("maintainability_run_to_failure_rate"),
        ),
        Column(
            "cost_rate",
            f"=IF(maintainability_may_pay,(maintainability_planned_cost+"
            f"maintainability_extra_cost*{_FAILED})/({_CYCLE}),{{none}})",
        ),
    ],
)


def _chart_rows(values: Results) -> list[Block]:
    """The rows near the minimum, wherever an edit moves it. The first rows would dwarf them."""
    steps, answer = values[STEPS.name], values["maintainability_answer_row"]
    count = len(steps["hours"])
    first, last = count // 4, count
    if answer:
        low, high = rows_within(steps["cost_rate"], CHART_MARGIN.default)
        first, last = max(1, min(low, answer - 1)), min(count, max(high, answer + 1))
    earlier, later = (_rows_above(CHART_MARGIN.name, side) for side in "<>")
    known = "=IF(ISNUMBER(maintainability_answer_row),"
    ends = [
        Figure(
            Field("xlram_rate_chart_first", Text("First row on the chart"), kind="whole"),
            f"{known}MAX(1,MIN({earlier}+1,maintainability_answer_row-1)),INT(ROWS({_RATES})/4))",
            value=first,
        ),
        Figure(
            Field("xlram_rate_chart_last", Text("Last row on the chart"), kind="whole"),
            f"{known}MIN(ROWS({_RATES}),MAX(ROWS({_RATES})-{later},maintainability_answer_row+1)),"
            f"ROWS({_RATES}))",
            value=last,
        ),
    ]
    points = np.arange(CHART_POINTS + 1)
    rows = first + (last - first) * points // CHART_POINTS
    data: dict[str, Any] = {
        "point": points,
        "row": rows,
        "hours": steps["hours"][rows - 1],
        "cost_rate": steps["cost_rate"][rows - 1],
    }
    fields = [
        Field("point", Text("Point"), kind="whole"),
        Field("row", Text("Row of the full table"), kind="whole"),
        AGE,
        RATE,
    ]
    width = "(xlram_rate_chart_last-xlram_rate_chart_first)"
    columns = [
        Column("point"),
        Column("row", f"=xlram_rate_chart_first+INT({width}*{{point}}/MAX({{rate_chart.point}}))"),
        Column("hours", f"=INDEX({_HOURS},{{row}})"),
        Column("cost_rate", f"=INDEX({_RATES},{{row}})"),
    ]
    return [
        Figures(None, ends),
        Grid(Table("rate_chart", Text("Chart data"), fields), columns, data=data),
    ]


def _chart(values: Results) -> Chart:
    hours = Ref("maintainability_interval_hours")
    series = [
        Series(RATE.label, Span("rate_chart", "hours"), Span("rate_chart", "cost_rate")),
        Series(
            Text("Lowest, at {hours:.0f} hours", hours=hours),
            [hours],
            [Ref("maintainability_cost_rate")],
            "mark",
        ),
    ]
    if values["maintainability_no_optimum"]:
        rate = Ref("maintainability_run_to_failure_rate")
        ends = [Ref("rate_chart", row, "hours") for row in (0, CHART_POINTS)]
        series.append(Series(values.label(rate), ends, [rate, rate], "guide"))
    return Chart(Text("Cost rate against the interval"), Axis(AGE), Axis(RATE), series, rows=21)


def _checks(values: Results) -> list[Check]:
    exact_rate, hours = (
        Ref("maintainability_exact_cost_rate"),
        values["maintainability_exact_hours"],
    )
    shape, scale = values["maintainability_shape"], values["maintainability_scale_used"]
    by_hazard = Calc(
        _with_optimum(
            "maintainability_extra_cost*maintainability_shape/maintainability_scale_used"
            "*(maintainability_exact_hours/maintainability_scale_used)^(maintainability_shape-1)"
        ),
        hours
        and values["maintainability_extra_cost"] * shape / scale * (hours / scale) ** (shape - 1),
        RATE,
    )
    given = Calc("=COUNT(maintainability_mtbf,maintainability_scale)", 1)
    return [
        Check(
            Text("the exact rate is the extra cost of a failure times the hazard"),
            exact_rate,
            by_hazard,
        ),
        Check(
            Text("the exact rate is no higher than the table's lowest"),
            exact_rate,
            Ref("maintainability_cost_rate"),
            "at_most",
        ),
        Check(Text("exactly one of the MTBF and the scale is given"), given, 1),
    ]


_CHOSEN_STEP = Either(
    Ref("maintainability_step"),
    "",
    Either(
        Ref("maintainability_no_optimum"),
        Text("No step was given, so it is a round number near 1/500 of the Weibull scale."),
        Text("No step was given, so it is a round number near 1/500 of the exact optimum."),
    ),
)


def report(values: Results) -> Report:
    chart, title = _chart(values), Text("Interval by maintenance cost")
    excerpt = Excerpt(
        STEPS.name,
        Ref("maintainability_answer_row"),
        Text("The first rows, and those around the answer"),
    )
    printed: list[Block] = [Paragraph(verdict(values), "lead"), _RESULTS, chart, excerpt]
    if not values.has("maintainability_step"):
        printed.insert(2, Paragraph(_CHOSEN_STEP, "note"))
    return Report(
        pages=[
            Page(
                Text("Maintainability"),
                title,
                [*printed, EndOfPrint(), _WORKINGS, _SEARCH, *_chart_rows(values)],
            ),
            Page(Text("Maintainability steps"), title, [_STEPS]),
        ],
        checks=_checks(values),
        chart=chart,
        method=METHOD,
        sources=[LEE_SON],
    )
