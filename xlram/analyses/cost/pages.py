"""The pages, charts and checks of the cost analysis."""

from collections.abc import Iterator

import numpy as np

from xlram import document as doc
from xlram.analyses.cost import formulas
from xlram.analyses.cost.findings import VERDICT
from xlram.analyses.cost.model import sheet_years
from xlram.analyses.cost.spec import (
    ELEMENTS,
    Breakdown,
    Flows,
    Inputs,
    Levels,
    Outputs,
    Payback,
    Ranking,
    Totals,
)
from xlram.analyses.sources import LEE_SON
from xlram.study.common import NO_OVERHAUL
from xlram.study.records import FieldRef
from xlram.words import Either, Phrase, Text

ALTERNATIVES_ACROSS = 7
MOST_CHARTED_LEVELS = 8
METHOD = (
    Text(
        "An overhaul ends the year in which the age reaches n - 1, if enough life is left, and "
        "the next year starts at age 0. At "
        "each level, repairs = frequency × (1 + growth)^age; labor = (repairs × repair hours + "
        "planned hours) × rate; overhead is a share of labor; material = price × ratio × repairs. "
        "Sustaining and indirect support are shares of the levels' sum. Labor, material and "
        "operating cost each grow from the first year (Lee & Son 2023, Table 9)."
    ),
    Text(
        "An overhaul costs its labor with overhead, plus price × material ratio; or a flat price. "
        "Its material, or that price, grows as all material does. NPV divides year k, counted "
        "from 0, by (1 + discount rate)^k. Ties go to no overhaul, then to the shorter interval."
    ),
    Text(
        "The published method reproduces the paper's Table 11. It sets the age to 0 in the year of "
        "the overhaul itself, so the first cycle is a year short; it keeps price × material ratio "
        "flat; and it divides the j-th overhaul by (1 + discount rate)^j, whenever it falls."
    ),
)


def _elements(study: Inputs) -> list[tuple[int, Phrase]]:
    """Each element's row within an alternative, and its label. Table 11 puts operating first."""
    labels: list[Phrase] = [Levels.level[row] for row in range(len(study.levels))]
    labels += ELEMENTS.values()
    return sorted(enumerate(labels), key=lambda each: each[1] is not ELEMENTS["operating"])


def _table_11(study: Inputs, column: FieldRef, total: FieldRef | None) -> Iterator[doc.Matrix]:
    elements, alternatives = _elements(study), range(len(study.alternatives) + 1)
    for start in alternatives[::ALTERNATIVES_ACROSS]:
        across = alternatives[start : start + ALTERNATIVES_ACROSS]
        rows: list[list[doc.Cell]] = [
            [label, *(column[each * len(elements) + row] for each in across)]
            for row, label in elements
        ]
        if total:
            rows.append([Text("Total"), *(total[each] for each in across)])
        header: list[doc.Cell] = [
            Text("Interval, in years"),
            *(Totals.interval_years[each] for each in across),
        ]
        yield doc.Matrix(column.label, header, rows, strong=[len(elements)])


def _category(row: int) -> Phrase:
    years = Totals.interval_years[row]
    name: Phrase = years if row else NO_OVERHAUL[0]
    return Either(
        years.equals(Outputs.best_interval_years),
        Text("{interval} (cheapest)", interval=name),
        name,
    )


def _difference_chart(results: Outputs) -> doc.Chart:
    rows, best = np.argsort(results.totals.interval_years).tolist(), Outputs.best_interval_years
    title = Either(
        best > 0,
        Text("No alternative costs less than an overhaul every {years} years", years=best),
        Either(
            best,
            Text("No interval costs less than doing without overhauls"),
            Ranking.extra_npv.label,
        ),
    )
    extra = doc.Series(
        Ranking.extra_npv.label,
        list(map(_category, rows)),
        [Ranking.extra_npv[row] for row in rows],
    )
    axes = doc.Axis(Totals.interval_years), doc.Axis(Ranking.extra_npv)
    return doc.Chart(
        title,
        *axes,
        [extra],
        kind="columns",
        show_values=len(rows) <= 2 * ALTERNATIVES_ACROSS,
        rows=15,
    )


def _stacked_chart(study: Inputs, results: Outputs) -> doc.Chart:
    elements, levels, rows = _elements(study), len(study.levels), range(len(results.totals))

    def all_levels(row: int) -> doc.Calc:
        cells = f"{{cost_breakdown.option}},{row + 1},{{cost_breakdown.element_row}}"
        formula = f'=SUMIFS({{cost_breakdown.npv}},{cells},"<="&cost_level_count)'
        return doc.Calc(formula, results.breakdown.npv[row * len(elements) :][:levels].sum())

    categories, grouped = list(map(_category, rows)), levels > MOST_CHARTED_LEVELS
    series = [
        doc.Series(
            label, categories, [Breakdown.npv[row * len(elements) + element] for row in rows]
        )
        for element, label in elements
        if not grouped or element >= levels
    ]
    if grouped:
        series.insert(1, doc.Series(Inputs.levels.label, categories, list(map(all_levels, rows))))
    axes = doc.Axis(Totals.interval_years), doc.Axis(Totals.npv, Text("NPV"))
    title = Text("The interval moves only the overhauls, the repairs and their support")
    return doc.Chart(title, *axes, series, kind="stacked", rows=16)


def _payback_chart() -> doc.Chart:
    years, npv = Outputs.best_option_years, Outputs.best_saving
    title = Either(
        Outputs.best_interval_years > 0,
        Text(
            "An overhaul every {years} years saves {saving:money} by retirement",
            years=years,
            saving=npv,
        ),
        Either(
            years,
            Text("Even the cheapest interval, {years} years, does not pay back", years=years),
            Payback.saving.label,
        ),
    )
    series = [doc.Series(Payback.saving.label, Payback.year, Payback.saving)]
    return doc.Chart(title, doc.Axis(Payback.year), doc.Axis(Payback.saving), series, rows=15)


def _checks(results: Outputs) -> list[doc.Check]:
    def summed(column: FieldRef) -> doc.Calc:
        return doc.Calc(
            f"=SUM({doc.cell(column)})", results.context.lookup(column).sum(), Flows.npv
        )

    by_year = Text("the elements, priced level by level, add up to the yearly totals")
    by_alternative = Text("the elements' NPVs add up to the alternatives' NPVs")
    return [
        doc.Check(by_year, summed(Breakdown.total), summed(Flows.total)),
        doc.Check(by_alternative, summed(Breakdown.npv), summed(Totals.npv)),
    ]


def report(study: Inputs, results: Outputs) -> doc.Report:
    spare = len(results.totals) * (sheet_years(study) - study.years)
    chart, title = _difference_chart(results), Text("Operating and support cost")
    main: list[doc.Block] = [
        doc.Paragraph(VERDICT, "lead"),
        formulas.RESULTS,
        formulas.TOTALS,
        chart,
        _payback_chart(),
        doc.EndOfPrint(),
        formulas.WORKINGS,
        formulas.RANKING,
        formulas.PAYBACK,
    ]
    breakdown: list[doc.Block] = [
        *_table_11(study, Breakdown.total, Totals.total),
        *_table_11(study, Breakdown.npv, Totals.npv),
        *_table_11(study, Breakdown.share, None),
        _stacked_chart(study, results),
        doc.EndOfPrint(),
        formulas.BREAKDOWN,
        formulas.other_flows(spare),
    ]
    by_level = formulas.level_flows(spare * len(study.levels))
    pages = [
        doc.Page(Text("Cost"), title, main),
        doc.Page(Text("Cost breakdown"), title, breakdown),
        doc.Page(Text("Cost by year"), title, [formulas.flows(spare)], printed=False),
        doc.Page(Text("Cost by level"), title, [by_level], printed=False),
        doc.Page(Text("Cost calendar"), title, [formulas.calendar(spare)], printed=False),
    ]
    checks = _checks(results)
    return doc.Report(pages=pages, checks=checks, chart=chart, method=METHOD, sources=[LEE_SON])
