"""The calibration charts, and the small tables that feed those of the simulation."""

import math

import numpy as np

from xlram.analyses.calibration.findings import shown_rows
from xlram.analyses.calibration.pages.layout import Layout, given, rows
from xlram.analyses.calibration.purchase import DAY_DIGITS
from xlram.analyses.calibration.spec import Choices, Equipment, Options, Outputs, Queue, Trace
from xlram.document import Axis, Chart, Column, Grid, Series, Span, cell, span
from xlram.study.columns import Floats
from xlram.study.fields import Field, Table
from xlram.study.units import DAYS, FRACTION
from xlram.words import Either, Ref, Text

POINTS = 100
BINS = 20
CHART_ROWS = 15
COST_CHART_ROWS = 13  # two fit below the tables of two instruments
_ARRIVALS = Field("arrivals", Text("Arrivals so far"), kind="whole")
_MEAN = Field("mean", Text("Running mean wait"), DAYS, digits=2)
_EDGE = Field("edge", Text("Time away, up to"), DAYS)
_SO_FAR = Field("so_far", Text("Share so far"), FRACTION)
_SHARE = Field("share", Text("Share of calibrations"), FRACTION)


def _cost_chart(
    layout: Layout, title: Text, chosen: range, lines: list[Series], height: int
) -> Chart:
    units, totals = (
        [column[row] for row in chosen] for column in (Choices.units, Choices.total_cost)
    )
    cheapest = layout.results.options.purchase_cost[:: layout.options][chosen].min()
    required = [layout.instruments[row].required for row in chosen]
    step = math.ceil((max(required) - min(required) + layout.options) / 15)
    return Chart(
        title,
        Axis(Options.units, low=min(required) - 1, step=step),
        # Excel would start a logarithmic axis at 1. This leaves room for a price to fall.
        Axis(Options.total_cost, log=True, low=10 ** math.floor(math.log10(cheapest / 2))),
        [*lines, Series(Text("Lowest total cost"), units, totals, "mark")],
        rows=height,
    )


def _costs(layout: Layout, row: int, column: Ref, label: Text | Ref) -> Series:
    start, stop = row * layout.options, (row + 1) * layout.options
    units, costs = span(Options.units, start, stop), span(column, start, stop)
    return Series(label, units, costs, "line_points")


def all_costs(layout: Layout) -> Chart:
    chosen = shown_rows(layout.study)
    title = Text("The marked purchases cost least, counting the loss from down time")
    if layout.count > len(chosen):
        title = Text(
            "The marked purchases cost least: the first {count} instruments", count=len(chosen)
        )
    lines = [_costs(layout, row, Options.total_cost, Choices.equipment[row]) for row in chosen]
    return _cost_chart(layout, title, chosen, lines, CHART_ROWS)


def costs_by_method(layout: Layout, row: int) -> Chart:
    lines = [
        _costs(layout, row, Options.standard, Choices.standard_units.label),
        _costs(layout, row, Options.published, Choices.published_units.label),
    ]
    title = Text(
        "{name}: buying {units:.0f} costs least ({method})",
        method=Either(
            Outputs.published, Choices.published_units.label, Choices.standard_units.label
        ),
        units=Choices.units[row],
        name=Choices.equipment[row],
    )
    return _cost_chart(layout, title, range(row, row + 1), lines, COST_CHART_ROWS)


def _traced(layout: Layout, column: Ref, row: int) -> tuple[str, Floats]:
    """One instrument's part of a column of the trace: its range, and its values."""
    count = layout.extent.rows_each
    cells = layout.results.context.lookup(column)[row * count : (row + 1) * count]
    return rows(column, row * count, count), cells


def running_mean(layout: Layout, row: int) -> tuple[Chart, Grid]:
    _, waits = _traced(layout, Trace.wait, row)
    counts = np.unique(np.ceil(np.arange(1, POINTS + 1) * len(waits) / POINTS)).astype(int)
    title = Text("{name}: running mean of the wait", name=Choices.equipment[row])
    table = Table(f"calibration_running_{row}", title, [_ARRIVALS, _MEAN])
    means = [f"=AVERAGE({rows(Trace.wait, row * len(waits), n)})" for n in counts]
    theory, ends = Queue.wait_days[row], [0, len(waits)]
    series = [
        Series(_MEAN.label, Span(table.name, "arrivals"), Span(table.name, "mean")),
        Series(Queue.wait_days.label, ends, [theory, theory], "guide"),
        Series(Text("Mean of all runs"), ends[1:], [Queue.sim_wait_days[row]], "mark"),
    ]
    return (
        Chart(
            Text(
                "{name}: the simulated wait averages {days:.1f} days",
                name=Choices.equipment[row],
                days=Queue.sim_wait_days[row],
            ),
            Axis(_ARRIVALS, low=0),
            Axis(_MEAN, low=0),
            series,
            rows=CHART_ROWS,
        ),
        Grid(
            table,
            [Column("arrivals"), Column("mean", means)],
            data={"arrivals": counts, "mean": np.cumsum(waits)[counts - 1] / counts},
        ),
    )


def time_away(layout: Layout, row: int) -> tuple[Chart, Grid]:
    cells, totals = _traced(layout, Trace.total, row)
    title = Text("{name}: distribution of the time away", name=Choices.equipment[row])
    table = Table(f"calibration_away_{row}", title, [_EDGE, _SO_FAR, _SHARE])
    # The bins' width is the next number of one digit above the longest time / their count.
    least = max(totals.max(), layout.instruments[row].turnaround.mean) / BINS
    decade = 10.0 ** math.floor(math.log10(least))
    edges = np.cumsum([decade * (math.floor(round(least / decade, DAY_DIGITS)) + 1)] * BINS)
    so_far = (totals.round(DAY_DIGITS) <= edges.round(DAY_DIGITS)[:, None]).mean(axis=1)
    narrowest = f"MAX({cells},{given(Equipment.turnaround_days, row)})/{BINS}"
    power = f"10^INT(LOG10({narrowest}))"
    within = f"ROUND({cells},{DAY_DIGITS})<=ROUND({{edge}},{DAY_DIGITS})"
    columns = [
        Column(
            "edge",
            f"={{previous.edge}}+{cell(Ref(table.name, 0, 'edge'))}",
            first=f"={power}*(INT(ROUND({narrowest}/{power},{DAY_DIGITS}))+1)",
        ),
        Column("so_far", f"=SUMPRODUCT(--({within}))/ROWS({cells})"),
        Column("share", "={so_far}-{previous.so_far}", first="={so_far}"),
    ]
    series = [Series(_SHARE.label, Span(table.name, "edge"), Span(table.name, "share"))]
    data = {"edge": edges, "so_far": so_far, "share": np.diff(so_far, prepend=0)}
    return (
        Chart(
            Text(
                "{name}: a calibration keeps it away for {days:.1f} days on average",
                name=Choices.equipment[row],
                days=Queue.sim_sojourn_days[row],
            ),
            Axis(_EDGE),
            Axis(_SHARE, low=0),
            series,
            kind="columns",
            rows=CHART_ROWS,
        ),
        Grid(table, columns, data=data),
    )
