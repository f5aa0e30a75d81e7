"""The pages, charts and checks of the economic life analysis."""

from collections.abc import Iterator, Sequence

import numpy as np

from xlram.analyses.economic_life import tables
from xlram.analyses.economic_life.findings import (
    COSTS,
    SALVAGE,
    life_of,
    methods_differ,
    result,
    source_name,
    verdict,
)
from xlram.analyses.economic_life.model import METHODS, cost_sources
from xlram.analyses.economic_life.spec import (
    BOTH,
    DIFFERS,
    FLAGS,
    RESULTS,
    SEARCH,
    STEPS,
)
from xlram.analyses.flagged_rows import STALE_NOTE
from xlram.analyses.sources import KIM
from xlram.document.blocks import (
    Axis,
    Block,
    Calc,
    Chart,
    Check,
    EndOfPrint,
    Figure,
    Figures,
    Matrix,
    Page,
    Paragraph,
    Report,
    Series,
    Span,
    cell,
)
from xlram.study.columns import row_count
from xlram.study.results import Results
from xlram.words import Either, Join, Ref, Text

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
_COST = Axis(RESULTS.by_name["eac"], Text("Annual cost"))


def _span(values: Results, row: int, table: str, column: str) -> Span:
    search = values[SEARCH.name]
    return Span(table, column, int(search["first"][row]) - 1, int(search["last"][row]))


def _curve(values: Results, row: int, table: str, column: str) -> tuple[Span, Span]:
    return _span(values, row, table, "year"), _span(values, row, table, column)


def _years(values: Results, rows: Sequence[int]) -> Axis:
    last = max(int(values[SEARCH.name]["tabled"][row]) for row in rows)
    whole_years = {"major_unit": 1} if last <= MOST_LABELED_YEARS else {}
    return Axis(STEPS.by_name["year"], low=0, high=last, options=whole_years)


def _optimum(row: int) -> Series:
    return Series(life_of(row), [result(row, "years")], [result(row, "eac")], "mark")


def _comparison(values: Results, rows: Sequence[int]) -> Chart:
    curves = [
        Series(
            Join([source_name(row), BOTH.by_name[f"{method}_eac"].label], ": "),
            *_curve(values, row, BOTH.name, f"{method}_eac"),
        )
        for row in rows
        for method in METHODS
    ]
    title = Text("Equivalent annual cost by both methods")
    return Chart(title, _years(values, rows), _COST, [*curves, *map(_optimum, rows)], rows=20)


def _three_curves(values: Results, row: int) -> Chart:
    curves = [
        Series(STEPS.by_name[column].label, *_curve(values, row, STEPS.name, column))
        for column in ("eac", "capital_recovery", "equivalent_cost")
    ]
    title = Text("Equivalent annual cost: {source}", source=source_name(row))
    return Chart(title, _years(values, [row]), _COST, [*curves, _optimum(row)], rows=20)


def _checks(values: Results, rows: Sequence[int]) -> Iterator[Check]:
    both, rate = values[BOTH.name], values["economic_life_interest_rate"]
    last = int(values[SEARCH.name]["last"][0]) - 1
    i, grown = "economic_life_interest_rate", (1 + rate) ** both["year"][last]
    power = f"(1+{i})^{cell(Ref(BOTH.name, last, 'year'))}"
    yield Check(
        Text("the last year's recovery factor is that of Eq. 1"),
        Ref(BOTH.name, last, "factor"),
        Calc(
            f"=IF(ROUND({i},{SMALL_RATE_DIGITS})=0,{{none}},{i}*{power}/({power}-1))",
            rate * grown / (grown - 1) if abs(rate) >= 0.5 * 10**-SMALL_RATE_DIGITS else None,
            BOTH.by_name["factor"],
        ),
    )
    for row in rows:
        span = _span(values, row, BOTH.name, "cost")
        first, last = span.start, int(values[SEARCH.name]["last"][row]) - 1
        costs = both["cost"][first : last + 1]
        cells = f"{{{BOTH.name}[{first}:{last + 1}].cost}}"
        yield Check(
            Text("the present cost of {source} is the NPV of its costs", source=source_name(row)),
            Ref(BOTH.name, last, "present_cost"),
            Calc(
                f"=NPV({i},{cells})",
                np.polyval([*costs[::-1], 0], 1 / (1 + rate)),
                BOTH.by_name["present_cost"],
            ),
        )
        years, life = cell(result(row, "years")), values.at(result(row, "years"))
        in_steps = f"INDEX({{{STEPS.name}.eac}},{cell(Ref(SEARCH.name, row, 'first'))}+{years}-1)"
        yield Check(
            Text(
                "the lowest EAC of {source} is that of its economic life", source=source_name(row)
            ),
            result(row, "eac"),
            Calc(
                f"=IF(ISNUMBER({years}),{in_steps},{{none}})",
                life and values[STEPS.name]["eac"][first + life - 1],
                RESULTS.by_name["eac"],
            ),
        )
    if values.has(SALVAGE):
        listed, count = f"{{{SALVAGE}.year}}", row_count(values[SALVAGE])
        yield Check(
            Text("no year has two salvage values"),
            Calc(f"=SUMPRODUCT(COUNTIF({listed},{listed}))", count, SEARCH.by_name["first"]),
            Calc(f"=ROWS({listed})", count, SEARCH.by_name["first"]),
        )


def _summary(rows: Sequence[int]) -> Matrix:
    fields = RESULTS.columns
    return Matrix(
        Text("Economic life in years, and its annual cost"),
        [field.label for field in fields],
        [[result(row, field.name) for field in fields] for row in rows],
    )


def report(values: Results) -> Report:
    sources = cost_sources(values)
    rows = range(len(sources))
    comparison = _comparison(values, rows[:MOST_COMPARED])
    charts: list[Block] = [_three_curves(values, row) for row in rows[:MOST_CHARTED]]
    if len(rows) > MOST_CHARTED:
        note = Text("Only the first {count} are drawn.", count=MOST_CHARTED)
        charts.append(Paragraph(note, "note"))
    workings = [
        Figure("economic_life_as_published", '=economic_life_method="published"'),
        Figure("economic_life_rounding"),
        tables.salvage_end(values),
        *(flag.figure for flag in FLAGS),
    ]
    title = Text("Economic life by equivalent annual cost")
    front: list[Block] = [
        Paragraph(verdict(values), "lead"),
        Paragraph(
            Either(
                DIFFERS.some, methods_differ(values), Text("Both methods give the same answer.")
            ),
            lines=3,
        ),
        *[Paragraph(STALE_NOTE, "note", gap=False)] * values.has(COSTS),
        tables.results(),
        Paragraph(REAL_TERMS, "note"),
        comparison,
        *charts,
        EndOfPrint(),
        Figures(Text("Workings"), workings),
        tables.search(sources),
    ]
    return Report(
        pages=[
            Page(Text("Economic life"), title, front),
            Page(Text("Economic life steps"), title, [tables.steps(sources)]),
            Page(Text("Both EAC methods"), title, [tables.both_methods(values, sources)]),
        ],
        checks=list(_checks(values, rows[:MOST_CHECKED])),
        chart=comparison,
        summary=[_summary(rows[:MOST_ON_SUMMARY])],
        method=[*METHOD, *[SALVAGE_METHOD] * values.has(SALVAGE)],
        sources=[KIM],
    )
