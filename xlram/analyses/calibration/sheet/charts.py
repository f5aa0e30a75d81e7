"""The calibration charts, and the small tables that feed those of the simulation."""

import math

import numpy as np

from xlram.analyses.calibration.findings import name_of, shown_rows
from xlram.analyses.calibration.purchase import DAY_DIGITS
from xlram.analyses.calibration.sheet.layout import Layout, at, given, rows
from xlram.analyses.calibration.spec import OPTIONS, QUEUE, RESULTS, TRACE
from xlram.document.blocks import Axis, Chart, Column, Grid, Series, Span
from xlram.study.columns import Floats
from xlram.study.fields import Field, Table
from xlram.study.units import DAYS, FRACTION
from xlram.words import Ref, Text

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
    values = layout.values
    units, totals = [
        [Ref(RESULTS.name, row, column) for row in chosen] for column in ("units", "total_cost")
    ]
    cheapest = values[OPTIONS.name]["purchase_cost"][:: layout.options][chosen].min()
    required = [layout.instruments[row].required for row in chosen]
    step = math.ceil((max(required) - min(required) + layout.options) / 15)
    return Chart(
        title,
        Axis(OPTIONS.by_name["units"], low=min(required) - 1, options={"major_unit": step}),
        # Excel would start a logarithmic axis at 1. This leaves room for a price to fall.
        Axis(
            OPTIONS.by_name["total_cost"], log=True, low=10 ** math.floor(math.log10(cheapest / 2))
        ),
        [*lines, Series(Text("Lowest total cost"), units, totals, "mark")],
        rows=height,
    )


def _costs(layout: Layout, row: int, column: str, label: Text | Ref) -> Series:
    start, stop = row * layout.options, (row + 1) * layout.options
    units, costs = (Span(OPTIONS.name, name, start, stop) for name in ("units", column))
    return Series(label, units, costs, "line_points")


def all_costs(layout: Layout) -> Chart:
    chosen = shown_rows(layout.values)
    title = Text("Total cost against units bought")
    if layout.count > len(chosen):
        title = Text("Total cost against units bought: the first {count}", count=len(chosen))
    lines = [_costs(layout, row, "total_cost", name_of(row)) for row in chosen]
    return _cost_chart(layout, title, chosen, lines, CHART_ROWS)


def costs_by_method(layout: Layout, row: int) -> Chart:
    lines = [
        _costs(layout, row, method, RESULTS.by_name[f"{method}_units"].label)
        for method in ("standard", "published")
    ]
    title = Text("{name}: total cost against units bought", name=name_of(row))
    return _cost_chart(layout, title, range(row, row + 1), lines, COST_CHART_ROWS)


def _traced(layout: Layout, column: str, row: int) -> tuple[str, Floats]:
    """One instrument's part of a column of the trace: its range, and its values."""
    count = layout.extent.rows_each
    cells = layout.values[TRACE.name][column][row * count : (row + 1) * count]
    return rows(TRACE.name, column, row * count, count), cells


def running_mean(layout: Layout, row: int) -> tuple[Chart, Grid]:
    _, waits = _traced(layout, "wait", row)
    counts = np.unique(np.ceil(np.arange(1, POINTS + 1) * len(waits) / POINTS)).astype(int)
    title = Text("{name}: running mean of the wait", name=name_of(row))
    table = Table(f"calibration_running_{row}", title, [_ARRIVALS, _MEAN])
    means = [f"=AVERAGE({rows(TRACE.name, 'wait', row * len(waits), n)})" for n in counts]
    theory, ends = Ref(QUEUE.name, row, "wait_days"), [0, len(waits)]
    series = [
        Series(_MEAN.label, Span(table.name, "arrivals"), Span(table.name, "mean")),
        Series(QUEUE.by_name["wait_days"].label, ends, [theory, theory], "guide"),
        Series(Text("Mean of all runs"), ends[1:], [Ref(QUEUE.name, row, "sim_wait_days")], "mark"),
    ]
    return (
        Chart(title, Axis(_ARRIVALS, low=0), Axis(_MEAN, low=0), series, rows=CHART_ROWS),
        Grid(
            table,
            [Column("arrivals"), Column("mean", means)],
            data={"arrivals": counts, "mean": np.cumsum(waits)[counts - 1] / counts},
        ),
    )


def time_away(layout: Layout, row: int) -> tuple[Chart, Grid]:
    cells, totals = _traced(layout, "total", row)
    title = Text("{name}: distribution of the time away", name=name_of(row))
    table = Table(f"calibration_away_{row}", title, [_EDGE, _SO_FAR, _SHARE])
    # The bins' width is the next number of one digit above the longest time / their count.
    least = max(totals.max(), layout.instruments[row].turnaround.mean) / BINS
    decade = 10.0 ** math.floor(math.log10(least))
    edges = np.cumsum([decade * (math.floor(round(least / decade, DAY_DIGITS)) + 1)] * BINS)
    so_far = (totals.round(DAY_DIGITS) <= edges.round(DAY_DIGITS)[:, None]).mean(axis=1)
    narrowest = f"MAX({cells},{given('turnaround_days', row)})/{BINS}"
    power = f"10^INT(LOG10({narrowest}))"
    within = f"ROUND({cells},{DAY_DIGITS})<=ROUND({{edge}},{DAY_DIGITS})"
    columns = [
        Column(
            "edge",
            f"={{previous.edge}}+{at(table.name, 'edge', 0)}",
            first=f"={power}*(INT(ROUND({narrowest}/{power},{DAY_DIGITS}))+1)",
        ),
        Column("so_far", f"=SUMPRODUCT(--({within}))/ROWS({cells})"),
        Column("share", "={so_far}-{previous.so_far}", first="={so_far}"),
    ]
    series = [Series(_SHARE.label, Span(table.name, "edge"), Span(table.name, "share"))]
    data = {"edge": edges, "so_far": so_far, "share": np.diff(so_far, prepend=0)}
    return (
        Chart(title, Axis(_EDGE), Axis(_SHARE, low=0), series, kind="columns", rows=CHART_ROWS),
        Grid(table, columns, data=data),
    )
