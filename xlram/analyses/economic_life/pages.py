"""The pages, charts and checks of the economic life analysis."""

from collections.abc import Iterator, Sequence

import numpy as np

from xlram import document as doc
from xlram.analyses.economic_life import tables
from xlram.analyses.economic_life.findings import difference, life_of, verdict
from xlram.analyses.economic_life.model import cost_sources
from xlram.analyses.economic_life.spec import BothMethods, Inputs, Lives, Outputs, Search, Steps
from xlram.analyses.phrases import STALE_NOTE
from xlram.analyses.sources import KIM
from xlram.document import Series, cell
from xlram.study.records import FieldRef
from xlram.words import Either, Join, Phrase, Text

MOST_COMPARED = 3  # sources on the chart of both methods
MOST_ON_SUMMARY = 6
MOST_CHARTED = 24
MOST_CHECKED = 6
MOST_LABELED_YEARS = 15
SMALL_RATE_DIGITS = 5  # Eq. 1 as written loses its digits at a rate that rounds to 0 here

METHOD = (
    Text(
        "The capital recovery factor is A(n) = i(1+i)^n / ((1+i)^n - 1), or 1/n at i = 0. The "
        "sheet works it out as one over the sum of the first n discount factors, which is the "
        "same. Capital recovery is (investment - salvage(n) / (1+i)^n) × A(n) (Kim et al. 2024, "
        "Eq. 1, with salvage added)."
    ),
    Text(
        "The cost of year j is C(j) = first year's cost × (1 + growth)^(j-1), or as listed, and is "
        "paid at the end of the year. Standard, the paper's Eq. 2: EC(n) = A(n) × Σ C(j) / "
        "(1+i)^j. Published, as its Table 2 is computed: EC(n) = Σ A(j) × C(j) / (1+i)^j."
    ),
    Text(
        "The equivalent annual cost (EAC) is capital recovery plus EC. The economic life is the "
        "first year in which it is lowest. If it is lowest in the last year, there is no optimum."
    ),
)
SALVAGE_METHOD = Text(
    "A salvage value between two listed years lies on a straight line, with the investment at "
    "year 0. A last value of 0 stays 0. After any other, nothing is known, so the horizon ends."
)
REAL_TERMS = Text(
    "The interest rate and the costs are taken to be net of inflation. With inflation in them the "
    "life comes out too short, since the replacement's price is not raised with it."
)


def _rows_of(results: Outputs, source: int) -> tuple[int, int]:
    """Where a source starts and stops in the yearly tables."""
    return int(results.search.first[source]) - 1, int(results.search.last[source])


def _curve(results: Outputs, source: int, label: Phrase, column: FieldRef) -> Series:
    rows = _rows_of(results, source)
    return Series(label, doc.span(Steps.year, *rows), doc.span(column, *rows))


def _chart(
    results: Outputs, title: Phrase, sources: Sequence[int], curves: list[Series]
) -> doc.Chart:
    last = int(results.search.tabled[list(sources)].max())
    years = doc.Axis(Steps.year, low=0, high=last, step=1 if last <= MOST_LABELED_YEARS else None)
    marks = [Series(life_of(row), [Lives.years[row]], [Lives.eac[row]], "mark") for row in sources]
    return doc.Chart(title, years, doc.Axis(Lives.eac, Text("Annual cost")), [*curves, *marks])


def _comparison(results: Outputs, sources: Sequence[int]) -> doc.Chart:
    """The sources side by side. A study that follows the paper sees both methods."""
    columns = (
        [BothMethods.published_eac, BothMethods.standard_eac]
        if results.as_published
        else [Steps.eac]
    )
    curves = [
        _curve(results, row, Join([Lives.source[row], column.label], ": "), column)
        for row in sources
        for column in columns
    ]
    title = Text("The economic life is {lives}", lives=list(map(life_of, sources)))
    return _chart(results, title, sources, curves)


def _three_curves(results: Outputs, row: int) -> doc.Chart:
    columns = (Steps.eac, Steps.capital_recovery, Steps.equivalent_cost)
    source, years = Lives.source[row], Lives.years[row]
    title = Either(
        years,
        Text("{source}: the annual cost is lowest in year {years}", source=source, years=years),
        Text("{source}: the annual cost is lowest in the last year", source=source),
    )
    return _chart(
        results, title, [row], [_curve(results, row, each.label, each) for each in columns]
    )


def _checks(study: Inputs, results: Outputs, sources: Sequence[int]) -> Iterator[doc.Check]:
    rate, last = study.interest_rate, _rows_of(results, 0)[1] - 1
    i, grown = Inputs.interest_rate.name, (1 + rate) ** results.both.year[last]
    power = f"(1+{i})^{cell(BothMethods.year[last])}"
    by_eq_1 = doc.Calc(
        f"=IF(ROUND({i},{SMALL_RATE_DIGITS})=0,{{none}},{i}*{power}/({power}-1))",
        rate * grown / (grown - 1) if abs(rate) >= 0.5 * 10**-SMALL_RATE_DIGITS else None,
        BothMethods.factor,
    )
    yield doc.Check(
        Text("the last year's recovery factor is that of Eq. 1"), BothMethods.factor[last], by_eq_1
    )
    for row in sources:
        (start, stop), source = _rows_of(results, row), Lives.source[row]
        npv = np.polyval([*results.both.cost[start:stop][::-1], 0], 1 / (1 + rate))
        yield doc.Check(
            Text("the present cost of {source} is the NPV of its costs", source=source),
            BothMethods.present_cost[stop - 1],
            doc.Calc(
                f"=NPV({i},{{economic_life_both[{start}:{stop}].cost}})",
                npv,
                BothMethods.present_cost,
            ),
        )
        years, life = cell(Lives.years[row]), results.context.at(Lives.years[row])
        in_steps = f"INDEX({cell(Steps.eac)},{cell(Search.first[row])}+{years}-1)"
        eac = results.steps.eac[start + life - 1] if life else None
        yield doc.Check(
            Text("the lowest EAC of {source} is that of its economic life", source=source),
            Lives.eac[row],
            doc.Calc(f"=IF(ISNUMBER({years}),{in_steps},{{none}})", eac, Lives.eac),
        )


def _summary(results: Outputs, rows: Sequence[int]) -> doc.Matrix:
    columns = [Lives.source, Lives.years, Lives.eac, *[Lives.standard_years] * results.as_published]
    cells: list[list[doc.Cell]] = [[column[row] for column in columns] for row in rows]
    return doc.Matrix(
        Text("Economic life in years, and its annual cost"),
        [column.label for column in columns],
        cells,
    )


def report(study: Inputs, results: Outputs) -> doc.Report:
    sources = cost_sources(study)
    rows, title = range(len(sources)), Text("Economic life by equivalent annual cost")
    comparison = _comparison(results, rows[:MOST_COMPARED])
    differ = Either(
        Search.differs.in_any_row, difference(results), Text("Both methods give the same answer.")
    )
    cut = doc.Paragraph(Text("Only the first {count} are drawn.", count=MOST_CHARTED), "note")
    front: list[doc.Block] = [
        doc.Paragraph(verdict(study, results), "lead"),
        *[doc.Paragraph(differ, lines=3)] * results.as_published,
        *[doc.Paragraph(STALE_NOTE, "status", gap=False)] * bool(study.costs),
        tables.LIVES,
        doc.Paragraph(REAL_TERMS, "note"),
        _three_curves(results, 0),
        doc.Excerpt(
            Outputs.steps,
            Lives.years[0],
            Text("The first source: its first years, and those around its economic life"),
        ),
        *(_three_curves(results, row) for row in rows[1:MOST_CHARTED]),
        *[cut] * (len(rows) > MOST_CHARTED),
        *[comparison] * (len(rows) > 1 or results.as_published),
        doc.EndOfPrint(),
        tables.workings(study),
        tables.search(sources),
    ]
    return doc.Report(
        pages=[
            doc.Page(Text("Economic life"), title, front),
            doc.Page(Text("Economic life steps"), title, [tables.steps(sources)], printed=False),
            doc.Page(
                Text("Both EAC methods"),
                title,
                [tables.both_methods(study, sources)],
                printed=False,
            ),
        ],
        checks=list(_checks(study, results, rows[:MOST_CHECKED])),
        chart=comparison,
        summary=[_summary(results, rows[:MOST_ON_SUMMARY])],
        method=[*METHOD, *[SALVAGE_METHOD] * bool(study.salvage)],
        sources=[KIM],
    )
