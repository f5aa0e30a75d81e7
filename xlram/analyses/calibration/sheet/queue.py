"""The queue on the sheet: theory, the simulation's rows, and their means."""

from xlram.analyses.calibration.instruments import OWN_CV, Times
from xlram.analyses.calibration.open_queue import LOAD_DIGITS
from xlram.analyses.calibration.sheet.layout import (
    SIMULATION,
    SPREADS,
    TRACE_SHAPE,
    Layout,
    at,
    given,
    rows,
)
from xlram.analyses.calibration.spec import FREE, LOADS, MEANS, QUEUE, RUN_MEANS, TRACE
from xlram.analyses.calibration.trace import has_free_columns
from xlram.document.blocks import Column, Grid
from xlram.words import Text

UNSTABLE = f"ROUND({{calibration_queue@utilization}},{LOAD_DIGITS})>=1"
_AVERAGED = dict(zip(MEANS, ("cycle", "service", "wait", "total"), strict=True))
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
    servers = given("servers")
    blocked = f"POISSON.DIST({servers},{{busy}},FALSE)"
    whole = f"POISSON.DIST({servers},{{busy}},TRUE)"
    erlang_c = f"{blocked}/({whole}-{{busy}}/{servers}*({whole}-{blocked}))"

    def spread(what: str) -> list[Column]:
        kinds = [getattr(each, what).distribution for each in layout.instruments]
        kind = given(f"{what}_distribution")
        cv = f'=IF({kind}="exponential",1,IF({kind}="fixed",0,{given(f"{what}_cv")}))'
        shapes = [_SHAPES.get(each, "").format(cv=f"{{{what}_cv}}") or None for each in kinds]
        has_shape = not set(kinds) <= set(OWN_CV)
        return [
            Column(f"{what}_cv", cv),
            Column(f"{what}_shape", shapes, rests_on=SPREADS if has_shape else ()),
        ]

    return Grid(
        LOADS.name,
        [
            Column("equipment"),
            Column("gap", f"={given('cycle_days')}/{given('required')}"),
            Column("turnaround", f"={given('turnaround_days')}"),
            Column("busy", "={turnaround}/{gap}"),
            Column("wait_chance", f"=IF({UNSTABLE},1,{erlang_c})"),
            *spread("cycle"),
            *spread("turnaround"),
        ],
    )


def queue(layout: Layout) -> Grid:
    runs, turnaround = layout.plan.runs, given("turnaround_days")
    spread = "({calibration_loads@cycle_cv}^2+{calibration_loads@turnaround_cv}^2)/2"
    idle = f"({given('servers')}-{{calibration_loads@busy}})"
    wait = f"{{calibration_loads@wait_chance}}*{turnaround}/{idle}*{spread}"

    def over_runs(column: str, row: int) -> str:
        return rows(RUN_MEANS.name, column, row * runs, runs)

    def mean(column: str) -> Column:
        return Column(column, layout.each(lambda row: f"=AVERAGE({over_runs(column, row)})"))

    def limit(column: str, sign: str) -> Column:
        def formula(row: int) -> str:
            waits = over_runs("sim_wait_days", row)
            t = f"T.INV.2T(1-calibration_confidence,COUNT({waits})-1)"
            return f"=MAX(0,{{sim_wait_days}}{sign}{t}*STDEV.S({waits})/SQRT(COUNT({waits})))"

        return Column(column, layout.each(formula) if runs > 1 else None)

    return Grid(
        QUEUE.name,
        [
            Column("equipment"),
            Column("utilization", f"={{calibration_loads@busy}}/{given('servers')}"),
            Column("wait_days", f"=IF(ROUND({{utilization}},{LOAD_DIGITS})>=1,{{none}},{wait})"),
            Column(
                "sojourn_days", f"=IF(ISNUMBER({{wait_days}}),{{wait_days}}+{turnaround},{{none}})"
            ),
            *map(mean, MEANS),
            limit("sim_wait_low", "-"),
            limit("sim_wait_high", "+"),
        ],
    )


def run_means(layout: Layout) -> Grid:
    arrivals = layout.plan.arrivals

    def column(name: str) -> Column:
        if not layout.extent.whole:
            return Column(name, rests_on=SIMULATION)
        formulas = [
            f'=AVERAGEIF({rows(TRACE.name, "number", start, arrivals)},">"&calibration_warmup,'
            f"{rows(TRACE.name, _AVERAGED[name], start, arrivals)})"
            for start in range(0, layout.count * layout.extent.rows_each, arrivals)
        ]
        return Column(name, formulas)

    return Grid(RUN_MEANS.name, [Column("equipment"), Column("run"), *map(column, MEANS)])


def trace(layout: Layout) -> Grid:
    extent = layout.extent
    shown = layout.instruments[: extent.instruments]
    servers = [each.servers for each in shown]

    def filled(name: str, pairs: list[tuple[str | None, str | None]]) -> Column:
        """Each instrument's formula for a run's first row, and for the rows after it."""
        runs = ([first, *[later] * (extent.arrivals - 1)] * extent.runs for first, later in pairs)
        return Column(name, [formula for run in runs for formula in run])

    def drawn(times: Times, mean: str, what: str, random: str, row: int) -> tuple[str, str]:
        shape = at(LOADS.name, f"{what}_shape", row)
        formula = _INVERSES[times.distribution].format(mean=mean, k=shape, u=f"{{{random}}}")
        return formula, formula

    cycles: list[tuple[str | None, str | None]] = [
        drawn(each.gap, at(LOADS.name, "gap", row), "cycle", "cycle_random", row)
        for row, each in enumerate(shown)
    ]
    services: list[tuple[str | None, str | None]] = [
        drawn(each.turnaround, given("turnaround_days", row), "turnaround", "service_random", row)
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
        TRACE.name,
        [
            Column("equipment"),
            Column("run"),
            Column("number"),
            Column("cycle_random", rests_on=TRACE_SHAPE if extent.whole else SIMULATION),
            filled("cycle", cycles),
            filled("arrival", [("={cycle}", "={previous.arrival}+{cycle}")] * len(shown)),
            Column("service_random", rests_on=TRACE_SHAPE),
            filled("service", services),
            filled("start", [_start(count) for count in servers]),
            Column("finish", "={start}+{service}"),
            Column("wait", "={start}-{arrival}"),
            Column("total", "={wait}+{service}"),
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
    own = f"{{previous.{FREE[rank]}}}"
    if rank == servers - 1:
        return "={finish}", f"=MAX({{finish}},{own})"
    return "=0", f"=MEDIAN({{finish}},{own},{{previous.{FREE[rank + 1]}}})"
