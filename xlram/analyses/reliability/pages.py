"""The reliability analysis as tables, formulas and a chart."""

from xlram import document as doc
from xlram.analyses.reliability.findings import VERDICT
from xlram.analyses.reliability.model import LEAST_DIGITS, MOST_DIGITS
from xlram.analyses.reliability.spec import Inputs, Outputs, Steps
from xlram.analyses.sources import LEE_SON
from xlram.document import Column, Figure, Series
from xlram.words import Either, Ref, Text

_TARGET = "reliability_target*(1+reliability_rounding)"
_STEPS = doc.Grid(
    Outputs.steps,
    [
        Column(Steps.pm, "={previous.pm}+1", first=""),
        Column(Steps.reliability, "=EXP(-{hours}/reliability_mtbf)"),
        Column(
            Steps.adjusted_reliability,
            "={previous.adjusted_reliability}*reliability_recovery_ratio",
            first="",
        ),
        Column(Steps.hours, "={pm}*reliability_mtbpm_used"),
        Column(Steps.years, "={hours}/annual_hours"),
    ],
    highlight="={pm}=reliability_pm_count",
)
METHOD = (
    Text(
        "MTBPM = annual hours × conversion factor / the sum of yearly task frequencies. After n "
        "planned maintenance actions, t = n × MTBPM and R(t) = exp(-t / MTBF). Adjusted "
        "reliability is the previous row's times the recovery ratio (Lee & Son 2023, Eqs. 1 to 3)."
    ),
    Text(
        "The interval is the first row whose adjusted reliability is at or below the target. The "
        "MTBF enters R(t) alone, so it does not affect the interval."
    ),
)


def _actions(ratio: str) -> str:
    return f"MAX(1,ROUNDUP(LN({_TARGET})/LN({ratio}),0))"


def _years_at(sign: str) -> str:
    ratio = f"ROUND(reliability_recovery_ratio{sign}reliability_ratio_digit,{MOST_DIGITS})"
    actions = f"IF({ratio}<=0,1,{_actions(ratio)})"
    years = f"{actions}*reliability_mtbpm_used/annual_hours"
    return f"=IF(OR(reliability_never_falls,{ratio}>=1),{{none}},{years})"


def _in_answer_row(column: Ref) -> str:
    found = f"INDEX({doc.cell(column)},reliability_answer_row)"
    return f"=IF(ISNUMBER(reliability_answer_row),{found},reliability_answer_row)"


def _results(study: Inputs) -> doc.Figures:
    mtbpm = "=reliability_mtbpm"
    if study.tasks:
        from_tasks = "annual_hours*reliability_conversion_factor/SUM({reliability_tasks.frequency})"
        mtbpm = f"=IF(ISNUMBER(reliability_mtbpm),reliability_mtbpm,{from_tasks})"
    figures = [
        Figure(Outputs.mtbpm_used, mtbpm),
        Figure(Outputs.pm_count, _in_answer_row(Steps.pm)),
        Figure(Outputs.interval_hours, _in_answer_row(Steps.hours)),
        Figure(Outputs.interval_years, _in_answer_row(Steps.years)),
        Figure(Outputs.years_if_lower, _years_at("-")),
        Figure(Outputs.years_if_higher, _years_at("+")),
    ]
    return doc.Figures(Text("Result"), figures)


def _workings() -> doc.Figures:
    adjusted = doc.cell(Steps.adjusted_reliability)
    first_reached = f"MAX(2,SUMPRODUCT(--({adjusted}>{_TARGET}))+1)"
    row = f"IF(MIN({adjusted})>{_TARGET},{{off_table}},{first_reached})"
    typed_digits = f'LEN(ROUND(1+reliability_recovery_ratio,{MOST_DIGITS})&"")-2'
    figures = [
        Figure(Outputs.never_falls, "=reliability_recovery_ratio>=1"),
        Figure(Outputs.answer_row, f"=IF(reliability_never_falls,{{none}},{row})"),
        Figure(Outputs.ratio_digit, f"=10^(-MAX({LEAST_DIGITS},{typed_digits}))"),
        Figure(Outputs.rounding),
    ]
    return doc.Figures(Text("Workings"), figures)


def _chart(results: Outputs) -> doc.Chart:
    adjusted, target, years = Steps.adjusted_reliability, Inputs.target, Outputs.interval_years
    ends = [Steps.years[0], Steps.years[len(results.steps) - 1]]
    return doc.Chart(
        Either(
            years,
            Text("Reliability falls to its target after {years:.2f} years", years=years),
            Text("Reliability stays above its target"),
        ),
        doc.Axis(Steps.years, low=0),
        doc.Axis(target, adjusted.label, high=1),
        [
            Series(adjusted.label, Steps.years, adjusted),
            Series(target.label, ends, [target, target], "guide"),
            Series(Text("Interval: {years:.2f} years", years=years), [years], [target], "mark"),
        ],
    )


def _without_effect(study: Inputs) -> Text:
    if study.tasks is not None:
        return Text(
            "The MTBF has no effect on the interval. Nor do the annual operating hours change it "
            "in years, since the tasks are done so many times a year."
        )
    return Text("The MTBF has no effect on the interval, which follows from the recovery ratio.")


def report(study: Inputs, results: Outputs) -> doc.Report:
    title, chart = Text("Interval by reliability"), _chart(results)
    excerpt = doc.Excerpt(
        Outputs.steps, Outputs.answer_row, Text("The first rows, and those around the answer")
    )
    printed: list[doc.Block] = [
        doc.Paragraph(VERDICT, "lead"),
        _results(study),
        doc.Paragraph(_without_effect(study), "note"),
        chart,
        excerpt,
    ]
    by_logarithm = f"=IF(reliability_never_falls,{{none}},{_actions('reliability_recovery_ratio')})"
    check = doc.Check(
        Text("the table's count of actions is ln(target) / ln(ratio), rounded up"),
        Outputs.pm_count,
        doc.Calc(by_logarithm, results.pm_count, Outputs.pm_count),
    )
    pages = [
        doc.Page(Text("Reliability"), title, [*printed, doc.EndOfPrint(), _workings()]),
        doc.Page(Text("Reliability steps"), title, [_STEPS], printed=False),
    ]
    return doc.Report(pages=pages, checks=[check], chart=chart, method=METHOD, sources=[LEE_SON])
