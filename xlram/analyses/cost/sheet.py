"""The pages, charts and checks of the cost analysis."""

from collections.abc import Iterator

import numpy as np

from xlram.analyses.cost import formulas
from xlram.analyses.cost.findings import verdict
from xlram.analyses.cost.spec import (
    CUMULATIVE,
    ELEMENTS,
    INTERVAL,
    MOST_YEARS,
    NPV,
    TOTAL,
    TOTALS,
    YEAR,
)
from xlram.analyses.sources import LEE_SON
from xlram.document.blocks import (
    Axis,
    Block,
    Calc,
    Cell,
    Chart,
    Check,
    Column,
    EndOfPrint,
    Grid,
    Matrix,
    Page,
    Paragraph,
    Report,
    Series,
    Span,
)
from xlram.study.columns import row_count
from xlram.study.fields import MOST_STEP_ROWS, Field, Table
from xlram.study.results import Results
from xlram.words import Either, Phrase, Ref, Text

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
        "The published method reproduces Table 11. It sets the age to 0 in the year of the "
        "overhaul itself, so the first cycle is a year short; it keeps price × material ratio "
        "flat; and it divides the j-th overhaul by (1 + discount rate)^j, whenever it falls."
    ),
)


class _Layout:
    """Finds an alternative's cells in the breakdown."""

    def __init__(self, values: Results) -> None:
        self.levels: int = values["cost_level_count"]
        self.options = range(row_count(values["cost_totals"]))
        labels: list[Phrase] = [Ref("cost_levels", row, "level") for row in range(self.levels)]
        labels += ELEMENTS.values()
        operating = self.levels + list(ELEMENTS).index("operating")
        # Table 11 puts operating support first.
        order = sorted(range(len(labels)), key=lambda element: element != operating)
        self.elements = [(element, labels[element]) for element in order]

    def cell(self, option: int, element: int, column: str) -> Ref:
        return Ref("cost_breakdown", option * len(self.elements) + element, column)


def _table_11(layout: _Layout, column: str, title: Text) -> Iterator[Matrix]:
    for start in layout.options[::ALTERNATIVES_ACROSS]:
        options = layout.options[start : start + ALTERNATIVES_ACROSS]
        rows: list[list[Cell]] = [
            [label, *(layout.cell(option, element, column) for option in options)]
            for element, label in layout.elements
        ]
        if column != "share":
            rows.append(
                [Text("Total"), *(Ref("cost_totals", option, column) for option in options)]
            )
        header: list[Cell] = [
            Text("Interval, in years"),
            *(Ref("cost_totals", option, INTERVAL.name) for option in options),
        ]
        yield Matrix(title, header, rows, strong=[len(layout.elements)])


def _category(option: int) -> Phrase:
    name: Phrase = Ref("cost_totals", option, INTERVAL.name) if option else INTERVAL.captions[0]
    return Either(
        Ref("cost_ranking", option, "best"), Text("{interval} (cheapest)", interval=name), name
    )


def _by_interval(values: Results) -> list[int]:
    return list(np.argsort(values["cost_totals"][INTERVAL.name]).tolist())


def _saving_chart(values: Results) -> Chart:
    options, saving = _by_interval(values), TOTALS.by_name["saving"]
    savings = [Ref(TOTALS.name, option, saving.name) for option in options]
    return Chart(
        Text("Saving against no overhaul"),
        Axis(INTERVAL),
        Axis(saving),
        [Series(saving.label, list(map(_category, options)), savings)],
        kind="columns",
    )


def _stacked_chart(values: Results, layout: _Layout) -> Chart:
    def all_levels(option: int) -> Calc:
        first = layout.cell(option, 0, "npv").row or 0
        cells = f"{{cost_breakdown.option}},{option + 1},{{cost_breakdown.element_row}}"
        formula = f'=SUMIFS({{cost_breakdown.npv}},{cells},"<="&cost_level_count)'
        return Calc(formula, values["cost_breakdown"]["npv"][first : first + layout.levels].sum())

    categories = [_category(option) for option in layout.options]
    grouped = layout.levels > MOST_CHARTED_LEVELS
    series = [
        Series(
            label, categories, [layout.cell(option, element, "npv") for option in layout.options]
        )
        for element, label in layout.elements
        if not grouped or element >= layout.levels
    ]
    if grouped:
        series.insert(
            1, Series(Text("Maintenance levels"), categories, list(map(all_levels, layout.options)))
        )
    return Chart(
        Text("NPV of each alternative, by element"),
        Axis(INTERVAL),
        Axis(NPV, Text("NPV")),
        series,
        kind="stacked",
        rows=19,
    )


def _cumulative_rows(values: Results, sheet_years: int) -> Grid:
    """No overhaul and the cheapest. Rows past the last year repeat it, and so add no point."""
    years, flows = values["cost_years"], values["cost_flows"]
    elapsed = np.minimum(np.arange(sheet_years), years - 1)
    best = int(values["cost_ranking"]["best"].argmax())
    fields = [
        Field("elapsed", Text("Years from the first"), kind="whole"),
        YEAR,
        Field("without", INTERVAL.captions[0], CUMULATIVE.unit),
        Field("cheapest", Text("Cheapest interval"), CUMULATIVE.unit),
    ]
    data = {
        "elapsed": elapsed,
        "year": flows["year"][elapsed],
        "without": flows[CUMULATIVE.name][elapsed],
        "cheapest": flows[CUMULATIVE.name][best * years + elapsed],
    }
    option = "MATCH(cost_best_interval_years,{cost_totals.interval_years},0)"
    columns = [
        Column("elapsed", "=MIN({previous.elapsed}+1,cost_years-1)", first=""),
        Column("year", "=cost_first_year+{elapsed}"),
        Column("without", "=INDEX({cost_flows.cumulative_npv},{elapsed}+1)"),
        Column(
            "cheapest",
            f"=INDEX({{cost_flows.cumulative_npv}},({option}-1)*cost_years+{{elapsed}}+1)",
        ),
    ]
    return Grid(Table("cumulative_chart", Text("Chart data"), fields), columns, data=data)


def _cumulative_chart(sheet_years: int) -> Chart:
    years = Span("cumulative_chart", "year")
    best = Either(
        Ref("cost_none_is_best"),
        Text("{interval} (cheapest)", interval=INTERVAL.captions[0]),
        Text("Every {years} years (cheapest)", years=Ref("cost_best_interval_years")),
    )
    last_year = Ref("cumulative_chart", sheet_years - 1, "year")
    series = [
        Series(best, years, Span("cumulative_chart", "cheapest")),
        Series(INTERVAL.captions[0], years, Span("cumulative_chart", "without")),
        Series(
            Text("Lowest NPV: {npv:money}", npv=Ref("cost_best_npv")),
            [last_year],
            [Ref("cost_best_npv")],
            "mark",
        ),
    ]
    return Chart(CUMULATIVE.label, Axis(YEAR), Axis(CUMULATIVE), series, rows=18)


def _checks(values: Results) -> list[Check]:
    def summed(table: str, column: str) -> Calc:
        return Calc(f"=SUM({{{table}.{column}}})", values[table][column].sum(), NPV)

    needed = "2+ROWS({cost_alternatives.material_ratio})"
    unpriced = Calc(f"=IF(cost_is_flat,0,{needed}-{formulas.BUILD_UP_CELLS})", 0)
    return [
        Check(
            Text("the elements, priced level by level, add up to the yearly totals"),
            summed("cost_breakdown", "total"),
            summed("cost_flows", "total"),
        ),
        Check(
            Text("the elements' NPVs add up to the alternatives' NPVs"),
            summed("cost_breakdown", "npv"),
            summed("cost_totals", "npv"),
        ),
        Check(Text("no input that prices an overhaul is missing"), unpriced, 0),
        Check(
            Text("the published method starts from age 0"),
            Calc("=IF(cost_as_published,cost_start_age,0)", 0),
            0,
        ),
    ]


def report(values: Results) -> Report:
    layout, years = _Layout(values), values["cost_years"]
    options = len(layout.options)
    sheet_years = min(2 * years, MOST_YEARS, MOST_STEP_ROWS // (options * layout.levels))
    spare = options * (sheet_years - years)
    chart, title = _saving_chart(values), Text("Operating and support cost")
    main: list[Block] = [
        Paragraph(verdict(values), "lead"),
        formulas.RESULTS,
        formulas.TOTALS,
        chart,
        _stacked_chart(values, layout),
        EndOfPrint(),
        formulas.WORKINGS,
        formulas.RANKING,
        _cumulative_rows(values, sheet_years),
    ]
    breakdown: list[Block] = [
        *_table_11(layout, "total", TOTAL.label),
        *_table_11(layout, "npv", Text("Net present value")),
        *_table_11(layout, "share", Text("Share of NPV")),
        _cumulative_chart(sheet_years),
        EndOfPrint(),
        formulas.BREAKDOWN,
        formulas.other_flows(spare),
    ]
    return Report(
        pages=[
            Page(Text("Cost"), title, main),
            Page(Text("Cost breakdown"), title, breakdown),
            Page(Text("Cost by year"), title, [formulas.flows(spare)]),
            Page(Text("Cost by level"), title, [formulas.level_flows(spare * layout.levels)]),
            Page(Text("Cost calendar"), title, [formulas.calendar(spare)]),
        ],
        checks=_checks(values),
        chart=chart,
        method=METHOD,
        sources=[LEE_SON],
    )
