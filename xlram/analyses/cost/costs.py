"""Operating and support cost by year (Lee & Son 2023, Table 9), in each year's own money.

Arrays have a row for each alternative, with no overhaul first, and a column for each year. The
arithmetic broadcasts, so rates and prices may have further axes ahead of those two.
"""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from xlram.analyses.cost.schedule import overhaul_years, published_ages, standard_ages
from xlram.analyses.cost.spec import Inputs, Outputs
from xlram.study.columns import Floats


class Work(NamedTuple):
    labor: Floats
    material: Floats
    overhead: Floats

    @property
    def total(self) -> Floats:
        return self.labor + self.overhead + self.material


def compounded(rate: float, years: Any) -> Floats:
    """(1 + rate)^years, for a yearly rate above -100%. Negative years discount."""
    if np.ndim(rate):  # for many trials at once, this is several times as fast
        return np.asarray(np.exp(np.log1p(rate) * years))
    return np.asarray((1.0 + rate) ** years)


def cheapest(intervals: Floats, npv: Floats) -> Floats:
    """The intervals that tie for the lowest NPV, and NaN for the others."""
    lowest = np.fmin.reduce(npv, axis=-1, keepdims=True)
    return np.where(npv <= lowest * (1 + Outputs.tie.default), intervals, np.nan)


class Costs:
    """One method's costs. Each part is worked out when it is first read."""

    def __init__(self, study: Inputs, published: bool) -> None:
        self.study, self.published = study, published
        self.intervals = np.concatenate([[0.0], study.alternatives.interval_years])
        self.elapsed = np.arange(int(study.years))
        self.overhaul = overhaul_years(
            self.intervals, len(self.elapsed), int(study.start_age), study.min_years_left
        )
        self.wages = compounded(study.labor_growth, self.elapsed)
        self.prices = compounded(study.material_growth, self.elapsed)
        self.discount = compounded(study.discount_rate, -self.elapsed)

    @cached_property
    def wear(self) -> Floats:
        """How many times as often repairs come as at age 0."""
        if self.published:
            return compounded(self.study.frequency_growth, published_ages(self.overhaul))
        return compounded(
            self.study.frequency_growth, standard_ages(self.overhaul, int(self.study.start_age))
        )

    @cached_property
    def overhaul_discount(self) -> Floats:
        """Table 11 discounts the j-th overhaul by j years, whenever it falls."""
        if self.published:
            return compounded(self.study.discount_rate, -self.overhaul.cumsum(axis=-1))
        return self.discount

    @cached_property
    def first_year(self) -> tuple[float, float, float]:
        """Repair labor, planned labor and repair material at age 0, over all levels."""
        levels = self.study.levels
        return (
            (levels.frequency * levels.repair_hours * levels.labor_rate).sum(axis=-1),
            (levels.planned_hours * levels.labor_rate).sum(axis=-1),
            self.study.system_price * (levels.frequency * levels.material_ratio).sum(axis=-1),
        )

    @cached_property
    def maintenance(self) -> Work:
        """Labor = (repairs x hours + planned hours) x rate; material = price x ratio x repairs."""
        repair_labor, planned_labor, material = self.first_year
        labor = (repair_labor * self.wear + planned_labor) * self.wages
        return Work(labor, material * self.wear * self.prices, self.study.overhead_rate * labor)

    @cached_property
    def material_ratios(self) -> Floats:
        return np.insert(np.nan_to_num(self.study.alternatives.material_ratio), 0, 0.0, axis=-1)

    @cached_property
    def overhaul_work(self) -> Work:
        """Labor = hours x rate; material = price x ratio. All 0 where there is a flat price."""
        study = self.study
        done = self.overhaul & (study.overhaul_cost is None)
        hours, rate = study.overhaul_hours, study.overhaul_labor_rate
        labor = done * (0 if hours is None or rate is None else hours * rate) * self.wages
        material = done * study.system_price * self.material_ratios[..., None]
        prices = 1.0 if self.published else self.prices
        return Work(labor, material * prices, study.overhead_rate * labor)

    @cached_property
    def elements(self) -> dict[str, Floats]:
        """What the fleet costs beside its maintenance levels, by the names of `ELEMENTS`."""
        study, levels, flat = self.study, self.maintenance.total, self.study.overhaul_cost
        sustaining = study.sustaining_rate * levels
        return {
            "planned_depot": self.overhaul_work.total
            if flat is None
            else self.overhaul * flat * self.prices,
            "operating": (study.operator_cost + study.fuel_cost)
            * compounded(study.operating_growth, self.elapsed),
            "sustaining": sustaining,
            "indirect_support": study.indirect_support_rate * (levels + sustaining),
        }

    @cached_property
    def yearly(self) -> tuple[Floats, Floats]:
        """Each year's total, and its present value. The first year is not discounted."""
        overhauls, *support = self.elements.values()
        running = sum(support, self.maintenance.total)
        return running + overhauls, running * self.discount + overhauls * self.overhaul_discount

    @cached_property
    def npv(self) -> Floats:
        return np.asarray(self.yearly[1].sum(axis=-1))

    @cached_property
    def by_level(self) -> tuple[Floats, Work]:
        """Repairs and their cost, with one more axis, for the level."""
        study, levels = self.study, self.study.levels
        repairs = levels.frequency * self.wear[..., None]
        hours = repairs * levels.repair_hours + levels.planned_hours
        labor = hours * levels.labor_rate * self.wages[..., None]
        material = study.system_price * levels.material_ratio * repairs * self.prices[..., None]
        return repairs, Work(labor, material, study.overhead_rate * labor)
