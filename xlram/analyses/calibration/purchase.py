"""How many to buy: the purchase against the asset's loss (Tables 1 and 8 to 10)."""

from abc import ABC, abstractmethod
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from xlram.analyses.calibration.closed_queue import BATCHES, exact_shortages, simulated_shortages
from xlram.analyses.calibration.open_queue import OpenQueue
from xlram.analyses.calibration.spec import Inputs, Outputs
from xlram.study.columns import Floats
from xlram.study.progress import progress
from xlram.words import Text

DAY_DIGITS = 6  # so that a simulated 21.0000000001 days is not rounded up to 22
STANDARD_ERRORS = 2  # a lead of fewer than these may be chance


class Purchase(ABC):
    """Arrays have a row for each instrument and a column for each number of spares, from 0."""

    residual_sign: int

    def __init__(self, study: Inputs, queue: OpenQueue) -> None:
        self.study, self.queue, self.table = study, queue, study.equipment
        self.spares = int(study.max_spares)
        self.units: Floats = self.table.required[:, None] + np.arange(self.spares + 1)
        self.purchase_cost: Floats = self.units * self.table.price[:, None]
        written_off = 1 + self.residual_sign * study.residual_ratio
        self.depreciation: Floats = self.table.asset_price * written_off / study.depreciation_years
        self.daily_loss: Floats = self.depreciation / study.operating_days

    @property
    @abstractmethod
    def down_days(self) -> Floats:
        """Days a year without the asset, with no spare."""

    @property
    @abstractmethod
    def shortage(self) -> Floats: ...

    @property
    @abstractmethod
    def annual_loss(self) -> Floats: ...

    @property
    def loss_cost(self) -> Floats:
        return float(self.study.years) * self.annual_loss

    @cached_property
    def total_cost(self) -> Floats:
        return self.purchase_cost + self.loss_cost

    @property
    def best_units(self) -> Floats:
        """Of equal totals, the smallest purchase."""
        units: Floats = self.units[:, 0] + self.total_cost.argmin(axis=1)
        return units

    @property
    def margin(self) -> Floats:
        """How much more the next best option costs, as a fraction. NaN if there is no other."""
        ranked = np.sort(self.total_cost, axis=1)
        return ranked[:, 1] / ranked[:, 0] - 1 if self.spares else np.full(len(ranked), np.nan)


class Published(Purchase):
    """The asset is down for each whole day away, and one spare removes all of the loss.

    Annual loss = asset price x (1 + residual) / years / operating days x days down (Park et al.
    2017, Tables 1 and 8 to 10).
    """

    residual_sign = 1

    @property
    def sojourn(self) -> Floats:
        observed: Floats = self.table.observed_sojourn_days
        missing = np.isnan(observed)
        return np.where(missing, self.queue.mean(3), observed) if missing.any() else observed

    @property
    def visits(self) -> Floats:
        exact = Outputs.calendar_days.default / self.table.cycle_days
        visits: Floats = np.where(exact >= 1, np.floor(exact.round(DAY_DIGITS) + 0.5), exact)
        return visits

    @cached_property
    def down_days(self) -> Floats:
        days = np.ceil(self.sojourn.round(DAY_DIGITS)) * self.visits
        return np.asarray(np.minimum(days, Outputs.calendar_days.default))

    @property
    def shortage(self) -> Floats:
        return self._with_no_spare(self.down_days / Outputs.calendar_days.default)

    @property
    def annual_loss(self) -> Floats:
        return self._with_no_spare(self.daily_loss * self.down_days)

    def _with_no_spare(self, figure: Floats) -> Floats:
        return np.where(np.arange(self.spares + 1) == 0, figure[:, None], 0.0)


class Standard(Purchase):
    """The asset is down while the closed queue leaves too few units on hand.

    Annual loss = asset price x (1 - residual) / years x the share of time that it is down.
    """

    residual_sign = -1

    @cached_property
    def _closed_queue(self) -> tuple[Floats, Floats]:
        """The shortages, and the scatter of their batches, which is 0 where they are exact."""
        plan, instruments = self.queue.plan, self.queue.instruments
        age = bool(self.study.spares_age)
        shortages, scatter = np.empty_like(self.units), np.zeros((*self.units.shape, BATCHES))
        simulated = []
        for row, each in enumerate(instruments):
            if each.exponential:
                shortages[row] = exact_shortages(each, self.spares, age)
            else:
                simulated.append(row)
        if simulated:
            cycles = len(simulated) * (self.spares + 1) * plan.arrivals * plan.runs
            with progress(Text("Simulating the closed loop"), cycles) as advance:
                for row in simulated:
                    shortages[row], scatter[row] = simulated_shortages(
                        instruments[row], self.spares, age, plan, advance
                    )
        return shortages, scatter

    @property
    def shortage(self) -> Floats:
        return self._closed_queue[0]

    @property
    def within_sampling_error(self) -> NDArray[np.bool_]:
        """Whether the best purchase leads another by less than chance in the simulation might."""
        scatter, totals = self._closed_queue[1], self.total_cost
        of_best = scatter[np.arange(len(totals)), totals.argmin(axis=1)]
        error = (scatter - of_best[:, None]).std(axis=2, ddof=1) / np.sqrt(BATCHES)
        cost_error = self.study.years * self.depreciation[:, None] * error
        leads = totals - totals.min(axis=1, keepdims=True)
        return np.asarray((leads / STANDARD_ERRORS < cost_error).any(axis=1))

    @property
    def down_days(self) -> Floats:
        return self.shortage[:, 0] * float(self.study.operating_days)

    @property
    def annual_loss(self) -> Floats:
        return self.depreciation[:, None] * self.shortage
