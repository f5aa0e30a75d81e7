"""Loss against years, drawn through points that the sheet calculates."""

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from xlram.analyses.corrosion import curves, tables
from xlram.analyses.corrosion.findings import unmeasured_rows
from xlram.analyses.corrosion.inputs import Inputs
from xlram.analyses.corrosion.spec import CategoryRates, ClimateRates, Lives, Outputs, Points, Sites
from xlram.document import Axis, Calc, Chart, Column, Grid, Series, Span, cell, span
from xlram.frozen import frozen
from xlram.study.fields import Field, Table
from xlram.study.units import FRACTION
from xlram.words import Either, Phrase, Ref, Text

MOST_CURVES = 6  # on one chart; more could not be told apart
MOST_CHARTS = 3  # of each kind
SHARES = (np.linspace(0, 1, 21) ** 2).round(4).tolist()  # closer at first, where curves bend most
_T = "{exposure}"


@frozen
class Curve:
    label: Phrase
    end: Calc  # the years up to which it is drawn
    formula: str
    loss: Callable[[float], float]


def _until(results: Outputs, years: Ref) -> Calc:
    formula = f"IF(ISNUMBER({cell(years)}),{cell(years)},corrosion_tangent_years)"
    return Calc(
        formula,
        Outputs.tangent_years.default if (end := results.context.at(years)) is None else end,
    )


def _line(results: Outputs, label: Phrase, rate: Ref, years: Ref) -> Curve:
    return Curve(
        label,
        _until(results, years),
        f"N({cell(rate)})*{_T}/corrosion_um_per_mm",
        lambda t: results.context.at(rate) * t / Outputs.um_per_mm.default,
    )


def _case_curve(results: Outputs, row: int, basis: str, place: int) -> Curve:
    label, end, at = Lives.case[row], _until(results, Lives.years[row]), results.context.at
    if basis == Inputs.power_curves.name:
        a, b, c = (at(term[place]) for term in tables.POWER_TERMS)
        cells = (cell(term[place]) for term in tables.POWER_TERMS)
        formula = "IF({0}=0,0,{0}*{t}^{1})+{2}".format(*cells, t=_T)
        return Curve(label, end, formula, lambda t: (a * t**b if a else 0) + c)
    if basis == Inputs.long_term_curves.name:
        a, b, k0, k = (at(term[place]) for term in tables.LONG_TERMS)
        formula = tables.long_term_loss(lambda term: cell(term[place]), _T)
        return Curve(label, end, formula, lambda t: curves.long_term_loss(a, b, k0, k, t))
    rates = CategoryRates.rate_um if basis == Inputs.categories.name else ClimateRates.rate_um
    return _line(results, label, rates[place], Lives.years[row])


def _years_drawn(results: Outputs, row: int) -> float | None:
    """When a site's fitted curve, or without one its straight line, reaches the allowance."""
    at = results.context.at
    column = Sites.years if at(Sites.slope[row]) is None else Sites.curve_years
    years: float | None = at(column[row])
    return years


def _site_curve(results: Outputs, row: int) -> Curve:
    """The fitted curve, or without one the straight line, past the points and to the allowance."""
    site, longest, rate, years = (
        Sites.site[row],
        Sites.exposure[row],
        Sites.rate_um[row],
        Sites.years[row],
    )
    slope, intercept, by_fit = Sites.slope[row], Sites.intercept[row], Sites.curve_years[row]
    at = results.context.at
    line, fitted = _line(results, site, rate, years), at(slope) is not None
    is_fitted = f"ISNUMBER({cell(slope)})"
    end = Calc(
        f"MAX({cell(longest)},IF({is_fitted},N({cell(by_fit)}),N({cell(years)})))",
        max(at(longest), _years_drawn(results, row) or 0),
    )
    curve = f"EXP({cell(intercept)}+{cell(slope)}*LN({_T}))"

    def loss(t: float) -> float:
        if not fitted or not t:
            return line.loss(t)
        return math.exp(at(intercept) + at(slope) * math.log(t))

    return Curve(site, end, f"IF(AND({is_fitted},{_T}>0),{curve},{line.formula})", loss)


def _grid(name: str, drawn: Sequence[Curve]) -> Grid:
    rows = [(curve, share) for curve in drawn for share in SHARES]
    share = Field("share", Text("Share of the time drawn"), FRACTION)
    return Grid(
        Table(
            name,
            Text("Chart data"),
            [Lives.case.field, share, Points.exposure.field, Points.loss.field],
        ),
        [
            Column("case"),
            Column("share"),
            Column("exposure", [f"={{share}}*{curve.end.formula}" for curve, _ in rows]),
            Column("loss", [f"={curve.formula}" for curve, _ in rows]),
        ],
        data={
            "case": [curve.label for curve, _ in rows],
            "share": [share for _, share in rows],
            "exposure": [share * curve.end.value for curve, share in rows],
            "loss": [curve.loss(share * curve.end.value) for curve, share in rows],
        },
    )


def _chart(name: str, title: Phrase, drawn: Sequence[Curve], *extra: Series) -> tuple[Chart, Grid]:
    def part(index: int, column: str) -> Span:
        return Span(name, column, index * len(SHARES), (index + 1) * len(SHARES))

    lines = [
        Series(curve.label, part(index, "exposure"), part(index, "loss"))
        for index, curve in enumerate(drawn)
    ]
    end = Calc(f"=MAX({{{name}.exposure}})", max(curve.end.value for curve in drawn))
    allowance = Series(
        Text("Corrosion allowance"), [0, end], [Outputs.allowance_used_mm] * 2, "guide"
    )
    chart = Chart(
        title, Axis(Points.exposure, low=0), Axis(Points.loss, low=0), [*lines, allowance, *extra]
    )
    return chart, _grid(name, drawn)


def _batches(count: int) -> list[range]:
    """The curves in as few charts as will hold them, of nearly equal sizes."""
    count = min(count, MOST_CURVES * MOST_CHARTS)
    charts = math.ceil(count / MOST_CURVES)
    return [range(count * n // charts, count * (n + 1) // charts) for n in range(charts)]


def evidence_charts(study: Inputs, results: Outputs) -> Iterator[tuple[Chart, Grid]]:
    origins, earliest = tables.origins(results), Outputs.earliest_years
    drawn = [_case_curve(results, row, *origins[row]) for row in unmeasured_rows(results)]
    if study.measurements:
        rate = Outputs.measured_mean_rate
        drawn.insert(0, _line(results, rate.label, rate, Outputs.measured_mean_years))
    label = Text("Shortest: {case}, {years:.1f} years", case=Outputs.earliest_case, years=earliest)
    mark = Series(label, [earliest], [Outputs.allowance_used_mm], "mark")
    title = Either(
        earliest,
        Text("The allowance is first used up after {years:.1f} years", years=earliest),
        Text("The loss never reaches the allowance"),
    )
    for number, rows in enumerate(_batches(len(drawn))):
        yield _chart(
            f"xlram_loss_curves_{number}",
            title,
            [drawn[row] for row in rows],
            *[mark] * (number == 0),
        )


def _site_title(results: Outputs, rows: range) -> Phrase:
    """It names the harshest of these sites, and stays true of that one after any edit."""

    def reached(years: Ref) -> Phrase:
        return Either(
            years,
            Text(
                "At {site}, the curve drawn reaches the allowance after {years:.1f} years",
                site=site,
                years=years,
            ),
            Text("At {site}, the curve drawn does not reach the allowance", site=site),
        )

    row = min(rows, key=lambda row: _years_drawn(results, row) or math.inf)
    site = Sites.site[row]
    return Either(Sites.slope[row], reached(Sites.curve_years[row]), reached(Sites.years[row]))


def site_charts(study: Inputs, results: Outputs) -> Iterator[tuple[Chart, Grid]]:
    spans = tables.site_spans(study)
    for number, rows in enumerate(_batches(len(spans))):
        x, y = (
            span(each, spans[rows[0]].start, spans[rows[-1]].stop)
            for each in (Points.exposure, Points.loss)
        )
        drawn = [_site_curve(results, row) for row in rows]
        yield _chart(
            f"xlram_site_curves_{number}",
            _site_title(results, rows),
            drawn,
            Series(Text("Measured loss"), x, y, "hollow"),
        )
