"""The repair log's analysis as tables, formulas and a chart."""

from collections.abc import Iterator

import numpy as np

from xlram import document as doc
from xlram.analyses.recurrence.findings import TREND, verdict
from xlram.analyses.recurrence.log import Log
from xlram.analyses.recurrence.spec import Curve, Events, Inputs, Mcf, Outputs, Systems
from xlram.document import Column, Figure, Series
from xlram.study.fields import MOST_LIVE_ROWS
from xlram.words import Ref, Text

MOST_SYSTEMS_DRAWN = 6
COLORS = 4  # left for the systems
MOST_SYSTEMS_BESIDE = 12
MOST_STEPS = 200
MOST_COMPARISONS = 1_000_000  # ages by systems, for the count of systems observed
METHOD = (
    Text(
        "A system has had (t / scale)^shape failures by age t, on average, and a repair leaves it "
        "as old as it was. The fit is by maximum likelihood over all systems, each observed from "
        "S to T: ln L = Σ ln(shape × t^(shape - 1) / scale^shape) - Σ (T^shape - S^shape) / "
        "scale^shape. The shape's bounds lie where its profile has fallen by χ²(confidence, 1) / "
        "2."
    ),
    Text(
        "Laplace's z = (Σ t - Σ n (S + T) / 2) / sqrt(Σ n (T - S)² / 12), with n a system's "
        "failures; a failure that ends a log is left out. The mean cumulative failures add, at "
        "each age of failure, the failures there over the systems then observed. The overhaul age "
        "is scale × (overhaul cost / (repair cost × (shape - 1)))^(1 / shape), and is given only "
        "where z shows a rising rate."
    ),
)
SOURCES = (
    Text(
        "Meeker, W. Q. and Escobar, L. A. (1998). Statistical Methods for Reliability Data, "
        "chapter 16."
    ),
    Text(
        "Barlow, R. and Hunter, L. (1960). Optimum preventive maintenance policies. Operations "
        "Research 8(1)."
    ),
)
LOG = [Inputs.events]
_HOURS = doc.cell(Events.hours)
_FAILED = f'({doc.cell(Events.event)}="failure")*{doc.cell(Events.count)}'
_START, _END, _LEFT_OUT = map(doc.cell, (Systems.start, Systems.end, Systems.left_out))
_TESTED = f"({doc.cell(Systems.failures)}-{_LEFT_OUT})"


def _log_age(age: str) -> str:
    """An age of 0 is multiplied by 0 wherever this is used, but must not reach LN."""
    return f"LN(({age}+({age}=0))/recurrence_scale)"


def _overhaul(shape: Ref, scale: Ref) -> str:
    given = f"COUNT(recurrence_overhaul_cost,recurrence_repair_cost,{scale.name})=3"
    pays = f"AND({given},N(recurrence_trend_z)>recurrence_z,N({shape.name})>1)"
    ratio = f"recurrence_overhaul_cost/(recurrence_repair_cost*({shape.name}-1))"
    return f"=IF({pays},{scale.name}*({ratio})^(1/{shape.name}),{{none}})"


def _figures(study: Inputs) -> tuple[doc.Figures, doc.Figures]:
    """Those that are printed, and the workings."""
    if_steady = f"SUMPRODUCT({_LEFT_OUT}*{_END}+{_TESTED}*({_START}+{_END})/2)"
    excess = f"SUMPRODUCT({_FAILED}*{_HOURS})-{if_steady}"
    variance = f"SUMPRODUCT({_TESTED}*({_END}-{_START})^2)*recurrence_uniform_variance"
    by_now = "(recurrence_oldest/recurrence_scale)^recurrence_shape"
    log_rates = f"LN(recurrence_shape/recurrence_scale)+(recurrence_shape-1)*{_log_age(_HOURS)}"
    years = "=IF(ISNUMBER(recurrence_overhaul_hours),recurrence_overhaul_hours/annual_hours,{none})"
    bounded = [*LOG, Inputs.confidence]
    overhaul = [
        Figure(Outputs.overhaul_hours, _overhaul(Outputs.shape, Outputs.scale)),
        Figure(Outputs.overhaul_years, years if study.annual_hours else "={none}"),
    ]
    printed = [
        Figure(Outputs.failures, f"=SUMPRODUCT({_FAILED})"),
        Figure(Outputs.trend_z, f"=IF({variance}>0,({excess})/SQRT({variance}),{{none}})"),
        Figure(Outputs.shape, rests_on=LOG),
        Figure(Outputs.shape_low, rests_on=bounded),
        Figure(Outputs.shape_high, rests_on=bounded),
        Figure(Outputs.scale, rests_on=LOG),
        Figure(Outputs.mtbf, f"=SUMPRODUCT({_END}-{_START})/recurrence_failures"),
        Figure(Outputs.mtbf_now, f"=recurrence_oldest/(recurrence_shape*{by_now})"),
    ]
    workings = [
        Figure(
            Outputs.log_likelihood,
            f"=SUMPRODUCT({_FAILED}*({log_rates}))-SUM({doc.cell(Systems.expected)})",
        ),
        Figure(Outputs.oldest, f"=SUMPRODUCT(MAX(({_END}>{_START})*{_END}))"),
        Figure(Outputs.z, "=-NORM.S.INV((1-recurrence_confidence)/2)"),
        Figure(Outputs.scale_at_low, rests_on=bounded),
        Figure(Outputs.scale_at_high, rests_on=bounded),
        Figure(Outputs.overhaul_at_low, _overhaul(Outputs.shape_low, Outputs.scale_at_low)),
        Figure(Outputs.overhaul_at_high, _overhaul(Outputs.shape_high, Outputs.scale_at_high)),
        Figure(Outputs.enough_failures),
        Figure(Outputs.uniform_variance),
    ]
    (printed if study.overhaul_cost else workings).extend(overhaul)
    return doc.Figures(Text("Result"), printed), doc.Figures(Text("Workings"), workings)


def _expected_by(age: str) -> str:
    return f"({age}/recurrence_scale)^recurrence_shape"


def _tables(results: Outputs) -> tuple[doc.Grid, doc.Grid, doc.Grid]:
    counted = len(results.mcf) * len(results.systems) <= MOST_COMPARISONS
    live = len(results.mcf) <= MOST_LIVE_ROWS
    mcf = [
        Column(Mcf.hours, rests_on=LOG),
        Column(Mcf.failures, rests_on=LOG),
        Column(
            Mcf.at_risk,
            f"=SUMPRODUCT(({_START}<{{hours}})*({_END}>={{hours}}))" if counted and live else None,
            rests_on=LOG,
        ),
        Column(Mcf.mcf, "=N({previous.mcf})+{failures}/{at_risk}" if live else None, rests_on=LOG),
    ]
    systems = [
        Column(Systems.system),
        *(
            Column(each, rests_on=LOG)
            for each in (Systems.start, Systems.end, Systems.failures, Systems.left_out)
        ),
        Column(
            Systems.expected,
            f"=IF({{end}}>{{start}},{_expected_by('{end}')}-{_expected_by('{start}')},0)",
        ),
    ]
    curve = [
        Column(Curve.hours),
        Column(
            Curve.expected, f"={_expected_by('{hours}')}-{_expected_by(doc.cell(Curve.hours[0]))}"
        ),
    ]
    return (
        doc.Grid(Outputs.mcf, mcf),
        doc.Grid(Outputs.systems, systems),
        doc.Grid(Outputs.curve, curve),
    )


def _steps(
    first: doc.Cell, level: doc.Cell, steps: list[tuple[doc.Cell, doc.Cell]], last: doc.Cell
) -> tuple[list[doc.Cell], list[doc.Cell]]:
    """The corners of a staircase. Of very many steps, every nth is drawn."""
    ages, levels = [first], [level]
    for age, reached in [*steps[: -1 : 1 + len(steps) // MOST_STEPS], *steps[-1:]]:
        ages += [age, age]
        levels += [levels[-1], reached]
    return [*ages, last], [*levels, levels[-1]]


def _each_system(study: Inputs, results: Outputs) -> Iterator[Series]:
    """A system whose log starts late is drawn from the mean that the others had reached."""
    log, mcf = Log(study.events), results.mcf
    for system, name in enumerate(log.systems):
        rows = log.system_of_row[log.failed] == system
        order = np.argsort(log.ages[rows])
        level = float(mcf.mcf[mcf.hours <= log.start[system]].max(initial=0))
        steps = zip(
            log.ages[rows][order].tolist(),
            (level + np.cumsum(log.counts[rows][order])).tolist(),
            strict=True,
        )
        ages, levels = _steps(float(log.start[system]), level, list(steps), float(log.end[system]))
        yield Series(
            name, ages, levels, "thin" if system < COLORS else "bound", color=2 + system % COLORS
        )


def _chart(study: Inputs, results: Outputs) -> doc.Chart:
    steps: list[tuple[doc.Cell, doc.Cell]] = [
        (Mcf.hours[n], Mcf.mcf[n]) for n in range(len(results.mcf))
    ]
    few = 1 < len(results.systems) <= MOST_SYSTEMS_DRAWN
    series = [
        *(_each_system(study, results) if few else ()),
        Series(
            Text("Mean of the log"), *_steps(Curve.hours[0], 0.0, steps, Outputs.oldest), color=0
        ),
        Series(Text("Fitted power law"), Curve.hours, Curve.expected, color=1),
    ]
    return doc.Chart(
        TREND,
        doc.Axis(Mcf.hours, low=0),
        doc.Axis(
            Mcf.mcf,
            Text("Cumulative failures per system"),
            low=0,
            decimals=0 if results.mcf.mcf[-1] > 8 else 1,
        ),
        series,
    )


def _checks(study: Inputs, results: Outputs) -> Iterator[doc.Check]:
    systems, log = results.systems, Log(study.events)
    yield doc.Check(
        Text("the scale is at the maximum, where the fit expects as many failures as there were"),
        doc.Calc(
            f"=SUM({doc.cell(Systems.expected)})", float(systems.expected.sum()), Systems.expected
        ),
        Outputs.failures,
    )

    def y(age: str) -> str:
        return f"recurrence_shape*{_log_age(age)}"

    at_ends = "-".join(
        f"{_expected_by(f'({_END}>{_START})*{age}')}*{y(age)}" for age in (_END, _START)
    )
    seen = log.end > log.start
    ends, starts, ages = (
        results.shape * np.log(each / results.scale)
        for each in (log.end[seen], log.start[seen & (log.start > 0)], log.ages)
    )
    score = np.exp(ends) @ ends - np.exp(starts) @ starts - log.counts @ ages
    yield doc.Check(
        Text("the shape is at the maximum, where its score equation also gives that number"),
        doc.Calc(
            f"=SUMPRODUCT({at_ends})-SUMPRODUCT({_FAILED}*{y(_HOURS)})",
            float(score),
            Systems.expected,
        ),
        Outputs.failures,
    )


def report(study: Inputs, results: Outputs) -> doc.Report:
    title, chart = Text("Trend in the repair log"), _chart(study, results)
    (printed, workings), (mcf, systems, curve) = _figures(study), _tables(results)
    first: list[doc.Block] = [doc.Paragraph(verdict(study, results), "lead"), printed, chart]
    beside = len(results.systems) <= MOST_SYSTEMS_BESIDE
    first += [systems] * beside
    pages = [
        doc.Page(
            Text("Repair trend"), title, [*first, doc.EndOfPrint(), workings, curve], one_page=True
        ),
        *[doc.Page(Text("Repair systems"), title, [systems])] * (not beside),
        doc.Page(Text("Repair steps"), title, [mcf], printed=False),
    ]
    return doc.Report(
        pages=pages,
        checks=list(_checks(study, results)),
        chart=chart,
        method=METHOD,
        sources=SOURCES,
    )
