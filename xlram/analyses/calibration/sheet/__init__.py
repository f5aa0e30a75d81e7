"""The calibration analysis as pages, checks and the About text."""

from collections.abc import Iterator

from xlram.analyses.calibration import spec
from xlram.analyses.calibration.findings import name_of, shown_rows, verdict
from xlram.analyses.calibration.sheet import charts, purchase, queue, states
from xlram.analyses.calibration.sheet.layout import Layout
from xlram.analyses.sources import PARK
from xlram.document.blocks import (
    OUT_OF_DATE,
    Block,
    Calc,
    Cell,
    Check,
    EndOfPrint,
    Figure,
    Figures,
    Matrix,
    Page,
    Paragraph,
    Report,
)
from xlram.study.results import Results
from xlram.words import Either, Phrase, Ref, Text, Wording

MOST_ON_SUMMARY = 8
METHOD = (
    Text(
        "Work reaches the lab at required / cycle. The mean wait in theory is C × turnaround / "
        "(servers - work) × (cycle CV² + turnaround CV²) / 2, where C is Erlang's chance of a "
        "wait. This is exact for M/M/c and M/G/1, and otherwise the Allen-Cunneen approximation."
    ),
    Text(
        "The simulation turns stored random numbers into times by the inverse transform, and "
        "serves first come, first served (Figs. 2 to 5 of the paper). The wait's limits are "
        "Student's t interval over the runs."
    ),
    Text(
        "Total cost = units × price + years × annual loss. Published method (Tables 1 and 8 to "
        "10): depreciation = asset price × (1 + residual) / years; with no spare, the asset is "
        "down for the sojourn, rounded up, on each visit; with a spare there is no loss."
    ),
    Text(
        "Standard method: depreciation = asset price × (1 - residual) / years, and annual loss = "
        "depreciation × shortage. With j of N units away, units fall due at min(required, N - j) "
        "/ cycle, or (N - j) / cycle if spares age, and return at min(j, servers) / turnaround. "
        "Shortage is P(N - j < required): exact for exponential times, otherwise simulated."
    ),
)
# These pages hold formulas only, but they draw on the stored values of other pages.
_STATUS = Paragraph(
    Either(Ref("xlram_stale"), Text("Some figures are {status}.", status=OUT_OF_DATE)),
    "note",
    gap=False,
)


def report(values: Results) -> Report:
    layout = Layout(values)
    shown = shown_rows(values)
    buying, simulating = Text("Calibration equipment to buy"), Text("The calibration queue")
    comparisons: list[Block] = []
    chart_tables: list[Block] = []
    for row in shown:
        pairs = (charts.running_mean(layout, row), charts.time_away(layout, row))
        comparisons += [_theory_beside_simulation(row), *(chart for chart, _ in pairs)]
        chart_tables += [grid for _, grid in pairs]
    answer: list[Block] = [
        Paragraph(verdict(values), "lead", gap=False),
        _STATUS,
        purchase.results(layout),
        purchase.losses(layout),
        *(charts.costs_by_method(layout, row) for row in shown),
    ]
    charted = Text("The charts draw on the rows of the simulation's sheet, warm-up included.")
    pages = [
        Page(Text("Purchase"), buying, answer),
        Page(Text("Purchase options"), buying, [purchase.options(layout)]),
        Page(
            Text("Queue"),
            simulating,
            [_STATUS, *comparisons, Paragraph(charted, "note"), EndOfPrint(), *chart_tables],
        ),
        Page(
            Text("Queue runs"), simulating, [_STATUS, queue.queue(layout), queue.run_means(layout)]
        ),
        Page(Text("Queue trace"), simulating, [queue.trace(layout)]),
        Page(Text("Purchase workings"), buying, _workings(layout)),
    ]
    checks = list(_checks(values))
    if layout.first_state:
        cells = states.data(layout)
        pages.append(Page(Text("Closed queue"), buying, [states.grid(layout, cells)]))
        checks.append(states.balance(cells))
    return Report(
        pages=pages,
        checks=checks,
        chart=charts.all_costs(layout),
        summary=[_summary(layout)],
        method=METHOD,
        sources=[PARK],
    )


def _summary(layout: Layout) -> Matrix:
    fields = spec.RESULTS.public_columns
    count = min(layout.count, MOST_ON_SUMMARY)
    title = spec.RESULTS.label
    if count < layout.count:
        title = Text(
            "How many to buy: the first {count} of {all:.0f}", count=count, all=layout.count
        )
    wording = Wording(layout.values["study_language"], layout.values.study.currency)
    header: list[Cell] = [
        Text("{label} ({unit})", label=field.label, unit=unit)
        if (unit := field.unit.say(wording))
        else field.label
        for field in fields
    ]
    rows = [[Ref(spec.RESULTS.name, row, field.name) for field in fields] for row in range(count)]
    return Matrix(title, header, rows)


def _theory_beside_simulation(row: int) -> Matrix:
    """The paper's Tables 6 and 7."""

    def of(*columns: str) -> list[Cell]:
        return [Ref(spec.QUEUE.name, row, column) for column in columns]

    like = spec.LOADS.by_name["gap"]
    theory: Phrase = Either(
        Ref(spec.FLAGS.name, row, "approximate_theory"),
        Text("Theory (approximate)"),
        Text("Theory"),
    )
    return Matrix(
        Text("{name}: theory and simulation (days)", name=name_of(row)),
        ["", theory, Text("Simulation"), Text("Lower 95% limit"), Text("Upper 95% limit")],
        [
            [like.label, Ref(spec.LOADS.name, row, "gap"), *of("sim_cycle_days")],
            [
                Text("Mean turnaround"),
                Ref(spec.LOADS.name, row, "turnaround"),
                *of("sim_turnaround_days"),
            ],
            [Text("Mean wait"), *of("wait_days", "sim_wait_days", "sim_wait_low", "sim_wait_high")],
            [Text("Mean sojourn"), *of("sojourn_days", "sim_sojourn_days")],
        ],
    )


def _workings(layout: Layout) -> list[Block]:
    figures = [
        Figure("calibration_published", '=calibration_method="published"'),
        Figure("calibration_all_units", "=SUM({calibration_results.units})"),
        Figure("calibration_all_cost", "=SUM({calibration_results.total_cost})"),
        *(Figure(each.name) for each in (spec.CALENDAR_DAYS, spec.CONFIDENCE, spec.CLOSE)),
    ]
    return [
        _STATUS,
        purchase.methods(),
        purchase.shortages(layout),
        EndOfPrint(),
        Figures(Text("Workings"), figures),
        queue.loads(layout),
        purchase.tallies(),
        purchase.flags(layout),
    ]


def _checks(values: Results) -> Iterator[Check]:
    trace, options = values[spec.TRACE.name], values[spec.OPTIONS.name]
    yield Check(
        Text("each service ends at its arrival plus its time away"),
        Calc("=SUM({calibration_trace.finish})", trace["finish"].sum()),
        Calc(
            "=SUM({calibration_trace.arrival})+SUM({calibration_trace.total})",
            trace["arrival"].sum() + trace["total"].sum(),
        ),
    )
    yield Check(
        Text("the options marked as chosen add up to the lowest totals"),
        Calc(
            '=SUMPRODUCT(--({calibration_options.chosen}<>""),{calibration_options.total_cost})',
            options["total_cost"][options["chosen"] != ""].sum(),
        ),
        Ref("calibration_all_cost"),
    )
    yield Check(
        Text("daily loss × time down gives the first instrument's loss cost with no spare"),
        Calc(
            "=calibration_years*{calibration_losses[0].annual_loss}",
            values["calibration_years"] * values[spec.LOSSES.name]["annual_loss"][0],
        ),
        Ref(spec.OPTIONS.name, 0, "loss_cost"),
    )
    yield Check(
        Text("the warm-up ends before the last arrival"),
        Ref("calibration_warmup"),
        Calc("=calibration_arrivals-1", values["calibration_arrivals"] - 1),
        "at_most",
    )
