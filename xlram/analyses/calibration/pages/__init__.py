"""The calibration analysis as pages, checks and the About text."""

from collections.abc import Iterator

from xlram.analyses.calibration.findings import APPROXIMATE, shown_rows, verdict
from xlram.analyses.calibration.pages import charts, purchase, queue, states
from xlram.analyses.calibration.pages.layout import Layout
from xlram.analyses.calibration.spec import Choices, Inputs, Loads, Options, Outputs, Queue
from xlram.analyses.sources import PARK
from xlram.document import (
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
from xlram.document.blocks import OUT_OF_DATE
from xlram.words import Either, Phrase, Ref, Text
from xlram.words.expressions import in_row

MOST_ON_SUMMARY = 8
MOST_OPTIONS_BELOW_CHARTS = 30  # more fill a page of their own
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


def report(study: Inputs, results: Outputs) -> Report:
    layout = Layout(study, results)
    shown = shown_rows(study)
    buying, simulating = Text("Calibration equipment to buy"), Text("The calibration queue")
    comparisons: list[Block] = []
    chart_tables: list[Block] = []
    for row in shown:
        pairs = (charts.running_mean(layout, row), charts.time_away(layout, row))
        comparisons += [_theory_beside_simulation(row), *(chart for chart, _ in pairs)]
        chart_tables += [grid for _, grid in pairs]
    answer: list[Block] = [
        Paragraph(verdict(study, results), "lead", gap=False),
        _STATUS,
        purchase.results(layout),
        purchase.losses(layout),
        *(charts.costs_by_method(layout, row) for row in shown),
    ]
    charted = Text("The charts draw on the rows of the simulation's sheet, warm-up included.")
    options = purchase.options(layout)
    pages = [Page(Text("Purchase"), buying, [*answer, options])]
    if len(results.options) > MOST_OPTIONS_BELOW_CHARTS:
        pages = [
            Page(Text("Purchase"), buying, answer),
            Page(Text("Purchase options"), buying, [options]),
        ]
    pages += [
        Page(
            Text("Queue"),
            simulating,
            [_STATUS, *comparisons, EndOfPrint(), Paragraph(charted, "note"), *chart_tables],
        ),
        Page(
            Text("Queue runs"),
            simulating,
            [_STATUS, queue.queue(layout), queue.run_means(layout)],
            printed=False,
        ),
        Page(Text("Queue trace"), simulating, [queue.trace(layout)], printed=False),
        Page(Text("Purchase workings"), buying, _workings(layout), printed=False),
    ]
    checks = list(_checks(study, results))
    if layout.first_state:
        cells = states.data(layout)
        pages.append(
            Page(Text("Closed queue"), buying, [states.grid(layout, cells)], printed=False)
        )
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
    columns = [Choices.equipment, Choices.units, Choices.total_cost]
    if layout.results.published:
        columns += [Choices.standard_units]
    count = min(layout.count, MOST_ON_SUMMARY)
    title = Outputs.results.label
    if count < layout.count:
        title = Text(
            "How many to buy: the first {count} of {all:.0f}", count=count, all=layout.count
        )
    wording = layout.results.context.wording
    header: list[Cell] = [
        Text("{label} ({unit})", label=each.label, unit=unit)
        if (unit := each.field.unit.say(wording))
        else each.label
        for each in columns
    ]
    rows = [[each[row] for each in columns] for row in range(count)]
    return Matrix(title, header, rows)


def _theory_beside_simulation(row: int) -> Matrix:
    """The paper's Tables 6 and 7."""

    def of(*columns: Ref) -> list[Cell]:
        return [column[row] for column in columns]

    like = Loads.gap
    theory: Phrase = Either(in_row(APPROXIMATE, row), Text("Theory (approximate)"), Text("Theory"))
    return Matrix(
        Text("{name}: theory and simulation (days)", name=Choices.equipment[row]),
        ["", theory, Text("Simulation"), Text("Lower 95% limit"), Text("Upper 95% limit")],
        [
            [like.label, Loads.gap[row], *of(Queue.sim_cycle_days)],
            [Text("Mean turnaround"), Loads.turnaround[row], *of(Queue.sim_turnaround_days)],
            [
                Text("Mean wait"),
                *of(Queue.wait_days, Queue.sim_wait_days, Queue.sim_wait_low, Queue.sim_wait_high),
            ],
            [Text("Mean sojourn"), *of(Queue.sojourn_days, Queue.sim_sojourn_days)],
        ],
    )


def _workings(layout: Layout) -> list[Block]:
    figures = [
        Figure(Outputs.published, '=calibration_method="published"'),
        Figure(Outputs.all_units, "=SUM({calibration_results.units})"),
        Figure(
            Outputs.all_purchase,
            "=SUMPRODUCT({calibration_results.units},{calibration_equipment.price})",
        ),
        Figure(Outputs.all_cost, "=SUM({calibration_results.total_cost})"),
        *map(Figure, (Outputs.calendar_days, Outputs.confidence, Outputs.close)),
    ]
    return [
        _STATUS,
        purchase.methods(),
        purchase.shortages(layout),
        Figures(Text("Workings"), figures),
        queue.loads(layout),
    ]


def _checks(study: Inputs, results: Outputs) -> Iterator[Check]:
    trace, options = results.trace, results.options
    yield Check(
        Text("each service ends at its arrival plus its time away"),
        Calc("=SUM({calibration_trace.finish})", trace.finish.sum()),
        Calc(
            "=SUM({calibration_trace.arrival})+SUM({calibration_trace.total})",
            trace.arrival.sum() + trace.total.sum(),
        ),
    )
    yield Check(
        Text("the options marked as chosen add up to the lowest totals"),
        Calc(
            '=SUMPRODUCT(--({calibration_options.chosen}<>""),{calibration_options.total_cost})',
            options.total_cost[options.chosen != ""].sum(),
        ),
        Outputs.all_cost,
    )
    yield Check(
        Text("daily loss × time down gives the first instrument's loss cost with no spare"),
        Calc(
            "=calibration_years*{calibration_losses[0].annual_loss}",
            study.years * results.losses.annual_loss[0],
        ),
        Options.loss_cost[0],
    )
