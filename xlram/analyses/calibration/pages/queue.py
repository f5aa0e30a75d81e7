"""The queue on the sheet: theory, the simulation's rows, and their means."""

from xlram.analyses.calibration.instruments import SET_CV, Times
from xlram.analyses.calibration.open_queue import LOAD_DIGITS
from xlram.analyses.calibration.pages.layout import (
    SIMULATION,
    SPREADS,
    TRACE_SHAPE,
    Layout,
    given,
    rows,
)
from xlram.analyses.calibration.spec import FREE, Equipment, Loads, Outputs, Queue, RunMeans, Trace
from xlram.analyses.calibration.trace import has_free_columns
from xlram.document import Column, Grid, cell
from xlram.words import Ref, Text

_UNSTABLE = f"ROUND({{calibration_queue@utilization}},{LOAD_DIGITS})>=1"
# Each mean of the queue, the means of the runs behind it, and the rows behind those.
_MEANS = [
    (Queue.sim_cycle_days, RunMeans.sim_cycle_days, Trace.cycle),
    (Queue.sim_turnaround_days, RunMeans.sim_turnaround_days, Trace.service),
    (Queue.sim_wait_days, RunMeans.sim_wait_days, Trace.wait),
    (Queue.sim_sojourn_days, RunMeans.sim_sojourn_days, Trace.total),
]
_SHAPES = {"uniform": "=SQRT(3)*{cv}", "lognormal": "=SQRT(LN(1+{cv}^2))", "gamma": "=1/{cv}^2"}
_INVERSES = {
    "exponential": "=-{mean}*LN(1-{u})",
    "fixed": "={mean}",
    "uniform": "={mean}*(1+{k}*(2*{u}-1))",
    "lognormal": "={mean}*EXP({k}*NORM.S.INV({u})-{k}^2/2)",
    "gamma": "=GAMMA.INV({u},{k},1)*({mean}/{k})",
    "weibull": "={mean}*(-LN(1-{u}))^(1/{k})/EXP(GAMMALN(1+1/{k}))",
}


def loads(layout: Layout) -> Grid:
    servers = given(Equipment.servers)
    blocked = f"POISSON.DIST({servers},{{busy}},FALSE)"
    whole = f"POISSON.DIST({servers},{{busy}},TRUE)"
    erlang_c = f"{blocked}/({whole}-{{busy}}/{servers}*({whole}-{blocked}))"

    def spread(distribution: Ref, typed: Ref, cv: Ref, shape: Ref) -> list[Column]:
        kinds, kind = layout.study.context.lookup(distribution), given(distribution)
        used = f'=IF({kind}="exponential",1,IF({kind}="fixed",0,{given(typed)}))'
        shapes = [_SHAPES.get(each, "").format(cv=f"{{{cv.column}}}") or None for each in kinds]
        rests_on = SPREADS if set(kinds) - set(SET_CV) else ()
        return [Column(cv, used), Column(shape, shapes, rests_on=rests_on)]

    return Grid(
        Outputs.loads,
        [
            Column(Loads.equipment),
            Column(Loads.gap, f"={given(Equipment.cycle_days)}/{given(Equipment.required)}"),
            Column(Loads.turnaround, f"={given(Equipment.turnaround_days)}"),
            Column(Loads.busy, "={turnaround}/{gap}"),
            Column(Loads.wait_chance, f"=IF({_UNSTABLE},1,{erlang_c})"),
            *spread(
                Equipment.cycle_distribution, Equipment.cycle_cv, Loads.cycle_cv, Loads.cycle_shape
            ),
            *spread(
                Equipment.turnaround_distribution,
                Equipment.turnaround_cv,
                Loads.turnaround_cv,
                Loads.turnaround_shape,
            ),
        ],
    )


def queue(layout: Layout) -> Grid:
    runs, turnaround = layout.plan.runs, given(Equipment.turnaround_days)
    spread = "({calibration_loads@cycle_cv}^2+{calibration_loads@turnaround_cv}^2)/2"
    idle = f"({given(Equipment.servers)}-{{calibration_loads@busy}})"
    wait = f"{{calibration_loads@wait_chance}}*{turnaround}/{idle}*{spread}"

    def over_runs(column: Ref, row: int) -> str:
        return rows(column, row * runs, runs)

    def mean(column: Ref, of_runs: Ref) -> Column:
        return Column(column, layout.each(lambda row: f"=AVERAGE({over_runs(of_runs, row)})"))

    def limit(column: Ref, sign: str) -> Column:
        def formula(row: int) -> str:
            waits = over_runs(RunMeans.sim_wait_days, row)
            t = f"T.INV.2T(1-calibration_confidence,COUNT({waits})-1)"
            return f"=MAX(0,{{sim_wait_days}}{sign}{t}*STDEV.S({waits})/SQRT(COUNT({waits})))"

        return Column(column, layout.each(formula) if runs > 1 else None)

    return Grid(
        Outputs.queue,
        [
            Column(Queue.equipment),
            Column(Queue.utilization, f"={{calibration_loads@busy}}/{given(Equipment.servers)}"),
            Column(
                Queue.wait_days, f"=IF(ROUND({{utilization}},{LOAD_DIGITS})>=1,{{none}},{wait})"
            ),
            Column(
                Queue.sojourn_days,
                f"=IF(ISNUMBER({{wait_days}}),{{wait_days}}+{turnaround},{{none}})",
            ),
            *(mean(column, of_runs) for column, of_runs, _ in _MEANS),
            limit(Queue.sim_wait_low, "-"),
            limit(Queue.sim_wait_high, "+"),
        ],
    )


def run_means(layout: Layout) -> Grid:
    arrivals = layout.plan.arrivals

    def column(name: Ref, averaged: Ref) -> Column:
        if not layout.extent.whole:
            return Column(name, rests_on=SIMULATION)
        formulas = [
            f'=AVERAGEIF({rows(Trace.number, start, arrivals)},">"&calibration_warmup,'
            f"{rows(averaged, start, arrivals)})"
            for start in range(0, layout.count * layout.extent.rows_each, arrivals)
        ]
        return Column(name, formulas)

    return Grid(
        Outputs.run_means,
        [
            Column(RunMeans.equipment),
            Column(RunMeans.run),
            *(column(name, averaged) for _, name, averaged in _MEANS),
        ],
    )


def trace(layout: Layout) -> Grid:
    extent = layout.extent
    shown = layout.instruments[: extent.instruments]
    servers = [each.servers for each in shown]

    def filled(name: Ref | str, pairs: list[tuple[str | None, str | None]]) -> Column:
        """Each instrument's formula for a run's first row, and for the rows after it."""
        runs = ([first, *[later] * (extent.arrivals - 1)] * extent.runs for first, later in pairs)
        return Column(name, [formula for run in runs for formula in run])

    def drawn(times: Times, mean: str, shape: Ref, random: Ref) -> tuple[str, str]:
        formula = _INVERSES[times.distribution].format(
            mean=mean, k=cell(shape), u=f"{{{random.column}}}"
        )
        return formula, formula

    cycles: list[tuple[str | None, str | None]] = [
        drawn(each.gap, cell(Loads.gap[row]), Loads.cycle_shape[row], Trace.cycle_random)
        for row, each in enumerate(shown)
    ]
    services: list[tuple[str | None, str | None]] = [
        drawn(
            each.turnaround,
            given(Equipment.turnaround_days, row),
            Loads.turnaround_shape[row],
            Trace.service_random,
        )
        for row, each in enumerate(shown)
    ]
    free = FREE[: max(filter(has_free_columns, servers), default=0)]
    note = Text("Each run starts with an empty lab. Times are days from the start of the run.")
    if not extent.whole:
        note = Text(
            "An excerpt: the start of the first run, for the first {count} of the instruments.",
            count=extent.instruments,
        )
    return Grid(
        Outputs.trace,
        [
            Column(Trace.equipment),
            Column(Trace.run),
            Column(Trace.number),
            Column(Trace.cycle_random, rests_on=TRACE_SHAPE if extent.whole else SIMULATION),
            filled(Trace.cycle, cycles),
            filled(Trace.arrival, [("={cycle}", "={previous.arrival}+{cycle}")] * len(shown)),
            Column(Trace.service_random, rests_on=TRACE_SHAPE),
            filled(Trace.service, services),
            filled(Trace.start, [_start(count) for count in servers]),
            Column(Trace.finish, "={start}+{service}"),
            Column(Trace.wait, "={start}-{arrival}"),
            Column(Trace.total, "={wait}+{service}"),
            *(
                filled(name, [_free(rank, count) for count in servers])
                for rank, name in enumerate(free)
            ),
        ],
        note=note,
    )


def _start(servers: int) -> tuple[str | None, str | None]:
    if servers > len(FREE):
        return None, None
    earliest = FREE[0] if servers > 1 else "finish"
    return "={arrival}", f"=MAX({{arrival}},{{previous.{earliest}}})"


def _free(rank: int, servers: int) -> tuple[str | None, str | None]:
    """The servers' next free times, earliest first: the new finish replaces the earliest."""
    if not has_free_columns(servers) or rank >= servers:
        return None, None
    before = f"{{previous.{FREE[rank]}}}"
    if rank == servers - 1:
        return "={finish}", f"=MAX({{finish}},{before})"
    return "=0", f"=MEDIAN({{finish}},{before},{{previous.{FREE[rank + 1]}}})"
