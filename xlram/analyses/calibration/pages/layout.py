"""The sizes of one study's tables, and the inputs whose edit a sheet cannot follow."""

from collections.abc import Callable, Sequence

from xlram.analyses.calibration.instruments import instruments_of, plan_of
from xlram.analyses.calibration.spec import Equipment, Inputs, Outputs
from xlram.analyses.calibration.trace import extent_of
from xlram.document import cell
from xlram.words import Ref

MOST_STATE_ROWS = 40_000


DISTRIBUTIONS = [Equipment.cycle_distribution, Equipment.turnaround_distribution]
SPREADS = [*DISTRIBUTIONS, Equipment.cycle_cv, Equipment.turnaround_cv]
RANGE = [Inputs.max_spares, Equipment.required]
STREAMS = [Inputs.seed, Inputs.arrivals, Inputs.runs, Equipment.equipment]
LAB = [Equipment.cycle_days, Equipment.turnaround_days, Equipment.servers, Equipment.required]
TRACE_SHAPE = [*STREAMS, *SPREADS, Equipment.servers]
SIMULATION = [*TRACE_SHAPE, *LAB, Inputs.warmup]


def given(column: Ref, row: int | None = None) -> str:
    """A cell of the equipment table; by default, the one with this row's number."""
    return f"{{{column.name}@{column.column}}}" if row is None else cell(column[row])


def rows(column: Ref, start: int, count: int) -> str:
    return f"{cell(column[start])}:{cell(column[start + count - 1])}"


class Layout:
    def __init__(self, study: Inputs, results: Outputs) -> None:
        self.study, self.results = study, results
        self.instruments = instruments_of(study)
        self.plan = plan_of(study)
        self.extent = extent_of(self.instruments, self.plan)
        self.count = len(self.instruments)
        self.options = int(study.max_spares) + 1
        # Where the states of each instrument and number of spares start, if they are on the sheet.
        self.first_state: dict[tuple[int, int], int] = {}
        used = 0
        for row, each in enumerate(self.instruments):
            sizes = range(each.required + 1, each.required + self.options + 1)
            if each.exponential and used + sum(sizes) <= MOST_STATE_ROWS:
                for spares, size in enumerate(sizes):
                    self.first_state[row, spares] = used
                    used += size

    @property
    def shortage_rests_on(self) -> Sequence[Ref]:
        if len(self.first_state) == self.count * self.options:
            return ()
        return [*RANGE, *LAB, *SPREADS, *STREAMS, Inputs.spares_age]

    def each(self, formula: Callable[[int], str | None], times: int = 1) -> list[str | None]:
        """A formula for each instrument, repeated down its rows."""
        return [made for row in range(self.count) for made in [formula(row)] * times]
