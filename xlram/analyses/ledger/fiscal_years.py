"""The fiscal year of each entry, and which years the ledger covers only in part."""

from datetime import date
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from xlram.analyses.ledger.spec import Months, Outputs

Whole: TypeAlias = NDArray[np.intp]
MONTHS: int = Outputs.months_a_year.default


class FiscalYears:
    """The years that have entries. Months count from 1 at the start of the fiscal year."""

    def __init__(self, dates: NDArray[Any], start_month: int) -> None:
        count = len(dates)
        years = np.fromiter((d.year if isinstance(d, date) else d for d in dates), np.intp, count)
        months = np.fromiter((d.month if isinstance(d, date) else 0 for d in dates), np.intp, count)
        dated = months > 0  # a year alone is a whole fiscal year
        years += (months >= start_month) & (start_month > 1)
        self.years, self.year_numbers = np.unique(years, return_inverse=True)

        self.used = np.zeros((len(self.years), MONTHS), dtype=bool)
        self.used[self.year_numbers[dated], (months[dated] - start_month) % MONTHS] = True
        self.used[self.year_numbers[~dated]] = True
        self.first_month: Whole = self.used.argmax(axis=1) + 1
        self.last_month: Whole = MONTHS - self.used[:, ::-1].argmax(axis=1)

        span = (self.years[-1] - self.years[0]) * MONTHS + self.last_month[-1] - self.first_month[0]
        self.skips_no_month = bool(self.used.sum() == span + 1)
        # Judging by the other years keeps a ledger that is booked once a year from looking partial.
        self.earliest_month = int(self.first_month[1:].min(initial=MONTHS + 1))
        self.latest_month = int(self.last_month[:-1].max(initial=0))
        short = 1 if self.skips_no_month else Outputs.months_short.default
        self.partial = np.zeros(len(self.years), dtype=bool)
        self.partial[0] = self.first_month[0] - self.earliest_month >= short
        self.partial[-1] |= self.latest_month - self.last_month[-1] >= short

    def months(self) -> Months:
        return Months(
            year=np.repeat(self.years, MONTHS),
            month=np.tile(np.arange(1, MONTHS + 1), len(self.years)),
            used=self.used.ravel().astype(int),
        )
