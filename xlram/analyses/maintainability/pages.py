"""The maintainability analysis as tables, formulas and a chart."""

from xlram import document as doc
from xlram.analyses.maintainability.findings import VERDICT
from xlram.analyses.maintainability.model import CHART_POINTS, SEARCH_ROWS
from xlram.analyses.maintainability.spec import Curve, Inputs, Outputs, Search, Steps
from xlram.analyses.sources import LEE_SON
from xlram.document import Column, Figure, Series, cell
from xlram.study.fields import MOST_STEP_ROWS
from xlram.study.units import USAGE
from xlram.words import Either, Join, Ref, Text

_RATES, _HOURS = cell(Steps.cost_rate), cell(Steps.hours)
_BEST_AGE, _BEST_RATE = (cell(each[SEARCH_ROWS - 1]) for each in (Search.hours, Search.cost_rate))
_WEAR = "({hours}/maintainability_scale_used)^maintainability_shape"
_ANSWERED = "=IF(ISNUMBER(maintainability_answer_row),"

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
        "method takes η = 10⁶ / MTBF, which reproduces the paper's Table 7."
    ),
)

_STEPS = doc.Grid(
    Outputs.steps,
    [
        Column(
            Steps.hours,
            "={previous.hours}+maintainability_step_used",
            first="=maintainability_step_used",
        ),
        Column(Steps.unreliability, "=1-{reliability}"),
        Column(Steps.reliability, f"=EXP(-({_WEAR}))"),
        Column(
            Steps.mean_cost,
            "=maintainability_unplanned_cost*{unreliability}+maintainability_planned_cost*{reliability}",
        ),
        Column(Steps.increment, "=maintainability_step_used*{reliability}"),
        Column(Steps.integral, "={previous.integral}+{increment}", first="={increment}"),
        Column(Steps.cost_rate, "={mean_cost}/{integral}"),
    ],
    highlight="={hours}=maintainability_interval_hours",
)


def _with_answer(formula: str) -> str:
    return f"{_ANSWERED}{formula},maintainability_answer_row)"


def _with_optimum(formula: str) -> str:
    return f"=IF(maintainability_no_optimum,{{none}},{formula})"


def _dearer_rows(margin: Ref) -> list[str]:
    """How many rows before the answer, and after it, cost more than the margin above it."""
    dearer = f"{_RATES}>maintainability_cost_rate*(1+{margin.name})"
    return [
        f"SUMPRODUCT(({dearer})*({_HOURS}{side}maintainability_interval_hours))" for side in "<>"
    ]


def _by_method(published: Ref, standard: Ref) -> str:
    return f'=IF(maintainability_method="published",{published.name},{standard.name})'


def _results(rows: int) -> doc.Figures:
    earlier, later = _dearer_rows(Outputs.margin)
    ends = (
        "maintainability_unplanned_cost>maintainability_cost_rate*(1+maintainability_margin)"
        "*(maintainability_mean_life-maintainability_step_used/2)"
    )
    # A new run would lengthen the table to where the span ends.
    unseen = f"IF({ends},{{off_table}},{{none}})" if rows < MOST_STEP_ROWS else "{none}"
    last_close = f"IF({later}=0,{unseen},INDEX({_HOURS},ROWS({_HOURS})-{later}))"
    aim = "IF(maintainability_no_optimum,maintainability_scale_used,maintainability_exact_hours)"
    share = f"{aim}/maintainability_steps_to_optimum"
    step = f"ROUND({share},-INT(LOG10({share})))"
    saving = "1-maintainability_exact_cost_rate/maintainability_run_to_failure_rate"
    other = "maintainability_exact_hours*maintainability_other_scale/maintainability_scale_used"
    figures = [
        Figure(Outputs.scale_used, _by_method(Outputs.published_scale, Outputs.standard_scale)),
        Figure(
            Outputs.step_used, f"=IF(ISNUMBER(maintainability_step),maintainability_step,{step})"
        ),
        Figure(Outputs.interval_hours, _with_answer(f"INDEX({_HOURS},maintainability_answer_row)")),
        Figure(Outputs.interval_years, _with_answer("maintainability_interval_hours/annual_hours")),
        Figure(Outputs.cost_rate, _with_answer(f"INDEX({_RATES},maintainability_answer_row)")),
        Figure(Outputs.span_low_hours, _with_answer(f"INDEX({_HOURS},{earlier}+1)")),
        Figure(
            Outputs.span_high_hours,
            f"{_ANSWERED}{last_close},IF(maintainability_no_optimum,{{none}},{{off_table}}))",
        ),
        Figure(Outputs.exact_hours, _with_optimum(_BEST_AGE)),
        Figure(Outputs.exact_cost_rate, _with_optimum(_BEST_RATE)),
        Figure(
            Outputs.run_to_failure_rate, "=maintainability_unplanned_cost/maintainability_mean_life"
        ),
        Figure(Outputs.saving, _with_optimum(saving)),
        Figure(Outputs.other_method_hours, _with_optimum(other)),
    ]
    return doc.Figures(Text("Result"), figures)


def _workings() -> doc.Figures:
    given, gamma = (
        "=IF(ISNUMBER(maintainability_scale),maintainability_scale,",
        "GAMMA(1+1/maintainability_shape)",
    )
    lowest, rows = f"MATCH(MIN({_RATES}),{_RATES},0)", f"ROWS({_RATES})"
    too_little = f"1-{_BEST_RATE}/maintainability_run_to_failure_rate<maintainability_least_saving"
    earlier, later = _dearer_rows(Outputs.chart_margin)
    figures = [
        Figure(Outputs.standard_scale, f"{given}maintainability_mtbf/{gamma})"),
        Figure(
            Outputs.published_scale, f"{given}maintainability_million_hours/maintainability_mtbf)"
        ),
        Figure(Outputs.other_scale, _by_method(Outputs.standard_scale, Outputs.published_scale)),
        Figure(Outputs.mean_life, f"=maintainability_scale_used*{gamma}"),
        Figure(Outputs.extra_cost, "=maintainability_unplanned_cost-maintainability_planned_cost"),
        Figure(Outputs.may_pay, "=AND(maintainability_shape>1,maintainability_extra_cost>0)"),
        Figure(Outputs.no_optimum, f"=IF(maintainability_may_pay,{too_little},TRUE)"),
        Figure(Outputs.answer_row, _with_optimum(f"IF({lowest}={rows},{{off_table}},{lowest})")),
        Figure(
            Outputs.chart_first,
            f"{_ANSWERED}MAX(1,MIN({earlier}+1,maintainability_answer_row-1)),INT({rows}/4))",
        ),
        Figure(
            Outputs.chart_last,
            f"{_ANSWERED}MIN({rows},MAX({rows}-{later},maintainability_answer_row+1)),{rows})",
        ),
        *map(Figure, [Outputs.million_hours, Outputs.least_saving, Outputs.margin]),
        *map(Figure, [Outputs.chart_margin, Outputs.oldest, Outputs.steps_to_optimum]),
    ]
    return doc.Figures(Text("Workings"), figures)


def _search() -> doc.Grid:
    def next_age(rate: str) -> str:
        hazard = (
            f"{rate}*maintainability_scale_used/(maintainability_extra_cost*maintainability_shape)"
        )
        oldest = "LN(maintainability_oldest)/maintainability_shape"
        log_age = f"MIN(LN({hazard})/(maintainability_shape-1),{oldest})"
        return f"=IF(maintainability_may_pay,maintainability_scale_used*EXP({log_age}),{{none}})"

    failed = "WEIBULL.DIST({hours},maintainability_shape,maintainability_scale_used,TRUE)"
    cycle = f"maintainability_mean_life*GAMMA.DIST({_WEAR},1/maintainability_shape,1,TRUE)"
    rate = f"(maintainability_planned_cost+maintainability_extra_cost*{failed})/({cycle})"
    first = next_age("maintainability_run_to_failure_rate")
    columns = [
        Column(Search.hours, next_age("{previous.cost_rate}"), first=first),
        Column(Search.cost_rate, f"=IF(maintainability_may_pay,{rate},{{none}})"),
    ]
    return doc.Grid(Outputs.search, columns)


_CURVE = doc.Grid(
    Outputs.curve,
    [
        Column(Curve.point),
        Column(
            Curve.row,
            "=maintainability_chart_first+INT((maintainability_chart_last-maintainability_chart_first)*{point}/MAX({maintainability_curve.point}))",
        ),
        Column(Curve.hours, f"=INDEX({_HOURS},{{row}})"),
        Column(Curve.cost_rate, f"=INDEX({_RATES},{{row}})"),
    ],
)


def _chart(results: Outputs) -> doc.Chart:
    hours, rate = Outputs.interval_hours, Outputs.run_to_failure_rate
    series = [
        Series(Curve.cost_rate.label, Curve.hours, Curve.cost_rate),
        Series(
            Text("Lowest, at {hours:.0f} {unit}", hours=hours, unit=USAGE.label),
            [hours],
            [Outputs.cost_rate],
            "mark",
        ),
    ]
    if results.no_optimum:
        ends = [Curve.hours[0], Curve.hours[CHART_POINTS]]
        series.append(Series(rate.label, ends, [rate, rate], "guide"))
    lowest = Text("Maintenance costs least at {hours:.0f} {unit}", hours=hours, unit=USAGE.label)
    title = Either(hours, lowest, Text("The cost rate falls to the end of the table"))
    return doc.Chart(title, doc.Axis(Curve.hours), doc.Axis(Curve.cost_rate), series)


def _checks(study: Inputs, results: Outputs) -> list[doc.Check]:
    hours, shape, scale = results.exact_hours, study.shape, results.scale_used
    by_hazard = doc.Calc(
        _with_optimum(
            "maintainability_extra_cost*maintainability_shape/maintainability_scale_used*(maintainability_exact_hours/maintainability_scale_used)^(maintainability_shape-1)"
        ),
        results.extra_cost * shape / scale * (hours / scale) ** (shape - 1) if hours else None,
        Steps.cost_rate,
    )
    exact = Outputs.exact_cost_rate
    return [
        doc.Check(
            Text("the exact rate is the extra cost of a failure times the hazard"), exact, by_hazard
        ),
        doc.Check(
            Text("the exact rate is no higher than the table's lowest"),
            exact,
            Outputs.cost_rate,
            "at_most",
        ),
        doc.Check(
            Text("the table reaches the last interval within 1% of the lowest rate"),
            doc.Calc("=IF(maintainability_span_high_hours={off_table},1,0)", 0, Outputs.answer_row),
            0,
        ),
    ]


_LEEWAY = Either(
    Outputs.span_high_hours,
    Text(
        "Any interval from {low:.0f} to {high:.0f} {unit} costs within 1% of that.",
        low=Outputs.span_low_hours,
        high=Outputs.span_high_hours,
        unit=USAGE.label,
    ),
)
_CHOSEN_STEP = Either(
    Outputs.no_optimum,
    Text("No step was given, so it is a round number near 1/500 of the Weibull scale."),
    Text("No step was given, so it is a round number near 1/500 of the exact optimum."),
)


def report(study: Inputs, results: Outputs) -> doc.Report:
    chart, title = _chart(results), Outputs.interval_years.label
    blocks: list[doc.Block] = [
        doc.Paragraph(Join([VERDICT, _LEEWAY]), "lead"),
        _results(len(results.steps)),
        *([] if study.step else [doc.Paragraph(Either(Inputs.step, "", _CHOSEN_STEP), "note")]),
        chart,
        doc.Excerpt(
            Outputs.steps, Outputs.answer_row, Text("The first rows, and those around the answer")
        ),
        doc.EndOfPrint(),
        _workings(),
        _search(),
        _CURVE,
    ]
    pages = [
        doc.Page(Text("Maintainability"), title, blocks),
        doc.Page(Text("Maintainability steps"), title, [_STEPS], printed=False),
    ]
    checks = _checks(study, results)
    return doc.Report(pages=pages, checks=checks, chart=chart, method=METHOD, sources=[LEE_SON])
