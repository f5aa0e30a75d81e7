"""The sizes of one study's tables, and the inputs whose edit a sheet cannot follow."""

from collections.abc import Callable, Sequence

from xlram.analyses.calibration.instruments import instruments_of, plan_of
from xlram.analyses.calibration.spec import EQUIPMENT
from xlram.analyses.calibration.trace import extent_of
from xlram.study.results import Results

MOST_STATE_ROWS = 40_000


def _columns(*names: str) -> list[str]:
    return [f"{EQUIPMENT.name}.{name}" for name in names]


DISTRIBUTIONS = _columns("cycle_distribution", "turnaround_distribution")
SPREADS = [*DISTRIBUTIONS, *_columns("cycle_cv", "turnaround_cv")]
RANGE = ["calibration_max_spares", *_columns("required")]
STREAMS = ["calibration_seed", "calibration_arrivals", "calibration_runs", *_columns("equipment")]
LAB = _columns("cycle_days", "turnaround_days", "servers", "required")
TRACE_SHAPE = [*STREAMS, *SPREADS, *_columns("servers")]
SIMULATION = [*TRACE_SHAPE, *LAB, "calibration_warmup"]


def given(column: str, row: int | None = None) -> str:
    """A cell of the equipment table; by default, the one with this row's number."""
    return f"{{{EQUIPMENT.name}@{column}}}" if row is None else at(EQUIPMENT.name, column, row)


def at(table: str, column: str, row: int) -> str:
    return f"{{{table}[{row}].{column}}}"


def rows(table: str, column: str, start: int, count: int) -> str:
    return f"{at(table, column, start)}:{at(table, column, start + count - 1)}"


class Layout:
    def __init__(self, values: Results) -> None:
        self.values = values
        self.instruments = instruments_of(values)
        self.plan = plan_of(values)
        self.extent = extent_of(self.instruments, self.plan)
        self.count = len(self.instruments)
        self.options = int(values["calibration_max_spares"]) + 1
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
    def shortage_rests_on(self) -> Sequence[str]:
        if len(self.first_state) == self.count * self.options:
            return ()
        return [*RANGE, *LAB, *SPREADS, *STREAMS, "calibration_spares_age"]

    def each(self, formula: Callable[[int], str | None], times: int = 1) -> list[str | None]:
        """A formula for each instrument, repeated down its rows."""
        return [made for row in range(self.count) for made in [formula(row)] * times]
