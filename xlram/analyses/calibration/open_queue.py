"""The lab's queue in theory, beside the simulation's means (Tables 4 to 7)."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from xlram.analyses.calibration.instruments import Instrument, Plan
from xlram.analyses.calibration.simulation import run_means
from xlram.analyses.calibration.spec import Outputs
from xlram.analyses.distributions import student_t
from xlram.study.columns import Floats
from xlram.study.progress import progress
from xlram.words import Text

LOAD_DIGITS = 12  # 3 x 0.1 / 0.3 is a load of 1, whichever way it rounds


def erlang_c(servers: int, busy: float) -> float:
    """The chance of a wait in an M/M/c queue that is offered `busy` < c servers' worth of work.

    Erlang's C = B / (1 - busy / c x (1 - B)), with his loss formula B by its recursion.

    >>> round(erlang_c(2, 1), 6)
    0.333333
    """
    blocked = 1.0
    for server in range(1, servers + 1):
        blocked = busy * blocked / (server + busy * blocked)
    return blocked / (1 - busy / servers * (1 - blocked))


class OpenQueue:
    """Each figure is an array over the instruments. The simulation runs only when it is wanted."""

    def __init__(self, instruments: Sequence[Instrument], plan: Plan) -> None:
        self.instruments, self.plan = instruments, plan
        self.servers = np.array([each.servers for each in instruments])
        self.gap = np.array([each.gap.mean for each in instruments])
        self.turnaround = np.array([each.turnaround.mean for each in instruments])
        self.busy = self.turnaround / self.gap
        self.utilization = self.busy / self.servers
        self.unstable = self.utilization.round(LOAD_DIGITS) >= 1

    @cached_property
    def wait_chance(self) -> Floats:
        labs = zip(self.servers.tolist(), self.busy.tolist(), self.unstable, strict=True)
        return np.array([1.0 if full else erlang_c(servers, busy) for servers, busy, full in labs])

    @cached_property
    def wait(self) -> Floats:
        """Allen-Cunneen: C × turnaround / (servers - busy) × (cycle CV² + turnaround CV²) / 2.

        It is Erlang's formula for M/M/c and Pollaczek-Khinchine's for M/G/1. NaN if unstable.
        """
        spread = np.array([each.cycle.cv**2 + each.turnaround.cv**2 for each in self.instruments])
        idle = np.where(self.unstable, np.nan, self.servers - self.busy)
        wait: Floats = self.wait_chance * self.turnaround / idle * spread / 2
        return wait

    @cached_property
    def run_means(self) -> Floats:
        """By instrument, run and figure: cycle, turnaround, wait and sojourn."""
        total = len(self.instruments) * self.plan.runs * self.plan.arrivals
        with progress(Text("Simulating the calibration queue"), total) as advance:
            return np.array([run_means(each, self.plan, advance) for each in self.instruments])

    def mean(self, figure: int) -> Floats:
        means: Floats = self.run_means[..., figure].mean(axis=1)
        return means

    @cached_property
    def limits(self) -> tuple[Floats, Floats]:
        """Student's t interval of the mean wait over the runs, cut off at 0. NaN for one run."""
        runs = self.plan.runs
        half = np.full(len(self.instruments), np.nan)
        if runs > 1:
            deviation = self.run_means[..., 2].std(axis=1, ddof=1)
            half = student_t(runs - 1, Outputs.confidence.default) * deviation / np.sqrt(runs)
        return np.maximum(self.mean(2) - half, 0), self.mean(2) + half
