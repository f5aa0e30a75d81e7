"""The simulation's rows for the sheet, in the paper's columns (Figs. 2 to 5)."""

from bisect import insort
from collections.abc import Sequence

import numpy as np

from xlram.analyses.calibration.instruments import Instrument, Plan, random_pairs
from xlram.analyses.calibration.spec import FREE, MOST_LIVE_SERVERS, MOST_SHOWN, Trace
from xlram.frozen import frozen
from xlram.study.columns import Columns, Floats

MOST_LIVE_ROWS = 20_000
EXCERPT_ARRIVALS = 1000


@frozen
class Extent:
    """How much of the simulation the sheet holds: the first instruments, runs and arrivals."""

    instruments: int
    runs: int
    arrivals: int
    whole: bool

    @property
    def rows_each(self) -> int:
        return self.runs * self.arrivals


def extent_of(instruments: Sequence[Instrument], plan: Plan) -> Extent:
    count, servers = len(instruments), max(each.servers for each in instruments)
    if count * plan.runs * plan.arrivals <= MOST_LIVE_ROWS and servers <= MOST_LIVE_SERVERS:
        return Extent(count, plan.runs, plan.arrivals, whole=True)
    return Extent(min(count, MOST_SHOWN), 1, min(plan.arrivals, EXCERPT_ARRIVALS), whole=False)


def has_free_columns(servers: int) -> bool:
    return 1 < servers <= MOST_LIVE_SERVERS


def serve(gaps: Floats, services: Floats, servers: int) -> dict[str, Floats]:
    """One run, by the sheet's own arithmetic, so that even its rounding is the same."""
    arrivals = np.cumsum(gaps)
    free, starts, history = [0.0] * servers, [], []
    keep = has_free_columns(servers)
    for arrival, service in zip(arrivals.tolist(), services.tolist(), strict=True):
        start = max(arrival, free.pop(0))
        insort(free, start + service)
        starts.append(start)
        if keep:
            history.append(free.copy())
    ranked = np.full((len(gaps), MOST_LIVE_SERVERS), np.nan)
    if keep:
        ranked[:, :servers] = history
    wait = np.array(starts) - arrivals
    return {
        "cycle": gaps,
        "arrival": arrivals,
        "service": services,
        "start": np.array(starts),
        "finish": np.array(starts) + services,
        "wait": wait,
        "total": wait + services,
        **dict(zip(FREE, ranked.T, strict=True)),
    }


def trace(instruments: Sequence[Instrument], plan: Plan) -> Trace:
    extent = extent_of(instruments, plan)
    parts: list[Columns] = []
    for instrument in instruments[: extent.instruments]:
        for run in range(1, extent.runs + 1):
            streams = [instrument.stream(plan.seed, run)]
            (for_gaps,), (for_services,) = random_pairs(streams, extent.arrivals)
            gaps, services = instrument.gap.at(for_gaps), instrument.turnaround.at(for_services)
            parts.append(
                {
                    "equipment": np.array([instrument.name] * extent.arrivals, dtype=object),
                    "run": np.full(extent.arrivals, run),
                    "number": np.arange(1, extent.arrivals + 1),
                    "cycle_random": for_gaps,
                    "service_random": for_services,
                    **serve(gaps, services, instrument.servers),
                }
            )
    return Trace.of({name: np.concatenate([part[name] for part in parts]) for name in parts[0]})
