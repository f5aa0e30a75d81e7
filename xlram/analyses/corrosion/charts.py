"""Loss against years, drawn through points that the sheet calculates."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from xlram.analyses.corrosion import curves, tables
from xlram.analyses.corrosion.findings import (
    ALLOWANCE_USED,
    EARLIEST,
    EARLIEST_CASE,
    MEASURED_MEAN,
    case_name,
    life,
    unmeasured_rows,
)
from xlram.analyses.corrosion.inputs import (
    CASE,
    CATEGORY_TABLE,
    CLIMATES,
    LONG_TERM_CURVES,
    MEASUREMENTS,
    POWER_CURVES,
)
from xlram.analyses.corrosion.iso import TANGENT_YEARS
from xlram.analyses.corrosion.spec import (
    CATEGORY_RATES,
    CLIMATE_RATES,
    EXPOSURE,
    LOSS,
    MICRONS,
    POINTS,
    SITES,
)
from xlram.document.blocks import Axis, Calc, Chart, Column, Grid, Series, Span, cell
from xlram.study.fields import Field, Table
from xlram.study.results import Results
from xlram.study.units import FRACTION
from xlram.words import Phrase, Ref, Text

MOST_CURVES = 6  # on one chart; more could not be told apart
MOST_CHARTS = 3  # of each kind
SHARES = (np.linspace(0, 1, 21) ** 2).round(4).tolist()  # closer at first, where curves bend most
_T = "{exposure}"


@dataclass(frozen=True)
class Curve:
    label: Phrase
    end: Calc  # the years up to which it is drawn
    formula: str
    loss: Callable[[float], float]


def _until(values: Results, years: Ref) -> Calc:
    formula = f"IF(ISNUMBER({cell(years)}),{cell(years)},corrosion_tangent_years)"
    return Calc(formula, TANGENT_YEARS if (end := values.at(years)) is None else end)


def _line(values: Results, label: Phrase, rate: Ref, years: Ref) -> Curve:
    return Curve(
        label,
        _until(values, years),
        f"N({cell(rate)})*{_T}/corrosion_um_per_mm",
        lambda t: values.at(rate) * t / MICRONS.default,
    )


def _case_curve(values: Results, row: int, basis: str, place: int) -> Curve:
    def terms(*columns: str) -> list[float]:
        return [values[basis][column][place] for column in columns]

    label, end, term = case_name(row), _until(values, life(row)), f"{{{basis}[{place}].<column>}}"
    if basis == POWER_CURVES.name:
        a, b, c = terms("a", "b", "c")
        formula = "IF({0}=0,0,{0}*{t}^{1})+{2}".format(
            *(term.replace("<column>", name) for name in "abc"), t=_T
        )
        return Curve(label, end, formula, lambda t: (a and a * t**b) + c)
    if basis == LONG_TERM_CURVES.name:
        a, b, k0, k = terms("a", "b", "k0", "k")
        formula = tables.long_term_loss(term, _T)
        return Curve(label, end, formula, lambda t: curves.long_term_loss(a, b, k0, k, t))
    table = {CATEGORY_TABLE.name: CATEGORY_RATES, CLIMATES.name: CLIMATE_RATES}[basis]
    return _line(values, label, Ref(table.name, place, "rate_um"), life(row))


def _site_curve(values: Results, row: int) -> Curve:
    """The fitted curve, or without one the straight line, past the points and to the allowance."""
    site, longest, rate, years, slope, intercept, by_fit = (
        Ref(SITES.name, row, name)
        for name in ("site", "exposure", "rate_um", "years", "slope", "intercept", "curve_years")
    )
    line, fitted = _line(values, site, rate, years), values.at(slope) is not None
    is_fitted = f"ISNUMBER({cell(slope)})"
    end = Calc(
        f"MAX({cell(longest)},IF({is_fitted},N({cell(by_fit)}),N({cell(years)})))",
        max(values.at(longest), values.at(by_fit if fitted else years) or 0),
    )
    curve = f"EXP({cell(intercept)}+{cell(slope)}*LN({_T}))"

    def loss(t: float) -> float:
        if not fitted or not t:
            return line.loss(t)
        return math.exp(values.at(intercept) + values.at(slope) * math.log(t))

    return Curve(site, end, f"IF(AND({is_fitted},{_T}>0),{curve},{line.formula})", loss)


def _grid(name: str, title: Text, drawn: Sequence[Curve]) -> Grid:
    rows = [(curve, share) for curve in drawn for share in SHARES]
    share = Field("share", Text("Share of the time drawn"), FRACTION)
    return Grid(
        Table(name, Text("Chart data: {title}", title=title), [CASE, share, EXPOSURE, LOSS]),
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


def _chart(name: str, title: Text, drawn: Sequence[Curve], *extra: Series) -> tuple[Chart, Grid]:
    def span(index: int, column: str) -> Span:
        return Span(name, column, index * len(SHARES), (index + 1) * len(SHARES))

    lines = [
        Series(curve.label, span(index, "exposure"), span(index, "loss"))
        for index, curve in enumerate(drawn)
    ]
    end = Calc(f"=MAX({{{name}.exposure}})", max(curve.end.value for curve in drawn))
    allowance = Series(Text("Corrosion allowance"), [0, end], [ALLOWANCE_USED] * 2, "guide")
    chart = Chart(title, Axis(EXPOSURE, low=0), Axis(LOSS, low=0), [*lines, allowance, *extra])
    return chart, _grid(name, title, drawn)


def _batches(count: int) -> list[range]:
    """The curves in as few charts as will hold them, of nearly equal sizes."""
    count = min(count, MOST_CURVES * MOST_CHARTS)
    charts = math.ceil(count / MOST_CURVES)
    return [range(count * n // charts, count * (n + 1) // charts) for n in range(charts)]


def evidence_charts(values: Results) -> Iterator[tuple[Chart, Grid]]:
    origins = tables.origins(values)
    drawn = [_case_curve(values, row, *origins[row]) for row in unmeasured_rows(values)]
    if values.has(MEASUREMENTS.name):
        rate = Ref("corrosion_measured_mean_rate")
        drawn.insert(0, _line(values, Text("Mean measured rate"), rate, MEASURED_MEAN))
    label = Text("Shortest: {case}, {years:.1f} years", case=EARLIEST_CASE, years=EARLIEST)
    for number, rows in enumerate(_batches(len(drawn))):
        yield _chart(
            f"xlram_loss_curves_{number}",
            Text("Loss of thickness up to the allowance"),
            [drawn[row] for row in rows],
            *[Series(label, [EARLIEST], [ALLOWANCE_USED], "mark")] * (number == 0),
        )


def site_charts(values: Results) -> Iterator[tuple[Chart, Grid]]:
    spans = tables.site_spans(values)
    for number, rows in enumerate(_batches(len(spans))):
        start, stop = spans[rows[0]].start, spans[rows[-1]].stop
        x, y = (Span(POINTS.name, column, start, stop) for column in ("exposure", "loss"))
        yield _chart(
            f"xlram_site_curves_{number}",
            Text("Measured losses and the curves through them"),
            [_site_curve(values, row) for row in rows],
            Series(Text("Measured loss"), x, y, "hollow"),
        )
