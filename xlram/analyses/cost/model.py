"""Operating and support cost by year (Lee & Son 2023, Table 9).

Arrays have a row for each alternative, with no overhaul first, and a column for each year.
"""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlram.analyses.cost.spec import ELEMENTS, TIE
from xlram.study.columns import Columns, Floats

Flags = NDArray[np.bool_]


def cheapest(intervals: Floats, npv: Floats) -> Floats:
    """The intervals that tie for the lowest NPV, and NaN for the others."""
    return np.where(npv <= np.fmin.reduce(npv) * (1 + TIE.default), intervals, np.nan)


def overhaul_years(intervals: Floats, years: int, start_age: int, least_left: int) -> Flags:
    """Where an overhaul falls: at the end of a year of age n - 1 or more, with enough life left.

    >>> overhaul_years(np.array([0.0, 3.0]), 8, 1, 1)[1].nonzero()[0].tolist()
    [1, 4]
    """
    k, n = np.arange(years), intervals[:, None].astype(int)
    first = np.maximum(n - 1 - start_age, 0)
    due = (n > 0) & (k >= first) & ((k - first) % np.maximum(n, 1) == 0)
    return np.asarray(due & (years - 1 - k >= least_left))


def standard_ages(overhaul: Flags, start_age: int) -> NDArray[np.int_]:
    """0 in the year after an overhaul, so that every cycle runs through the ages 0 to n - 1."""
    k = np.arange(overhaul.shape[1])
    renewed = np.full(overhaul.shape, -start_age)
    renewed[:, 1:] = np.where(overhaul[:, :-1], k[1:], -start_age)
    return np.asarray(k - np.maximum.accumulate(renewed, axis=1))


def published_ages(overhaul: Flags) -> NDArray[np.int_]:
    """0 in the first year and in a year with an overhaul, so the first cycle is a year short."""
    k = np.arange(overhaul.shape[1])
    return np.asarray(k - np.maximum.accumulate(overhaul * k, axis=1))


class Schedule:
    """When overhauls fall, and the factors that follow from the calendar alone."""

    def __init__(self, given: Mapping[str, Any], published: bool) -> None:
        years, self.start_age = int(given["cost_years"]), int(given["cost_start_age"])
        self.intervals = np.concatenate([[0.0], given["cost_alternatives"]["interval_years"]])
        self.elapsed = k = np.arange(years)
        self.overhaul = overhaul = overhaul_years(
            self.intervals, years, self.start_age, given["cost_min_years_left"]
        )
        self.overhauls = overhaul.cumsum(axis=1)
        age = published_ages(overhaul) if published else standard_ages(overhaul, self.start_age)
        self.wear = (1.0 + given["cost_frequency_growth"]) ** age
        self.wages = (1.0 + given["cost_labor_growth"]) ** k
        self.prices = (1.0 + given["cost_material_growth"]) ** k
        self.discount = (1.0 + given["cost_discount_rate"]) ** -k
        self.overhaul_prices = 1.0 if published else self.prices
        self.overhaul_discount = (
            (1.0 + given["cost_discount_rate"]) ** -self.overhauls if published else self.discount
        )

    def flat(self, **columns: Any) -> Columns:
        """One row for each alternative and year."""
        return {
            n: np.broadcast_to(cells, self.overhaul.shape).ravel() for n, cells in columns.items()
        }


class Costs:
    def __init__(self, given: Mapping[str, Any], published: bool) -> None:
        self.given, self.published = given, published
        self.schedule = when = Schedule(given, published)
        self.levels = levels = given["cost_levels"]
        price, overhead_rate = given["cost_system_price"], given["cost_overhead_rate"]

        self.repair_labor = float(
            (levels["frequency"] * levels["repair_hours"]) @ levels["labor_rate"]
        )
        self.planned_labor = float(levels["planned_hours"] @ levels["labor_rate"])
        self.repair_material = price * float(levels["frequency"] @ levels["material_ratio"])
        labor = (self.repair_labor * when.wear + self.planned_labor) * when.wages
        material = self.repair_material * when.wear * when.prices
        maintenance = labor + overhead_rate * labor + material
        sustaining = given["cost_sustaining_rate"] * maintenance
        indirect = given["cost_indirect_support_rate"] * (maintenance + sustaining)
        growth = (1.0 + given["cost_operating_growth"]) ** when.elapsed
        operating = (given["cost_operator_cost"] + given["cost_fuel_cost"]) * growth

        self.ratios = np.concatenate([[0.0], given["cost_alternatives"]["material_ratio"]])
        self.ratios[np.isnan(self.ratios)] = 0
        if given["cost_overhaul_cost"] is None:
            hours, rate = given["cost_overhaul_hours"], given["cost_overhaul_labor_rate"]
            overhaul_labor = when.overhaul * hours * rate * when.wages
            overhaul_material = when.overhaul * price * self.ratios[:, None] * when.overhaul_prices
            planned = overhaul_labor + overhead_rate * overhaul_labor + overhaul_material
        else:
            overhaul_labor = overhaul_material = 0.0
            planned = when.overhaul * given["cost_overhaul_cost"] * when.prices

        running = maintenance + operating + sustaining + indirect
        self.yearly = {
            "labor": labor,
            "material": material,
            "overhead": overhead_rate * labor,
            "planned_labor": overhaul_labor,
            "planned_material": overhaul_material,
            "planned_overhead": overhead_rate * overhaul_labor,
            "planned_depot": planned,
            "operating": operating,
            "sustaining": sustaining,
            "indirect_support": indirect,
            "total": running + planned,
            "npv": running * when.discount + planned * when.overhaul_discount,
        }
        self.npv = self.yearly["npv"].sum(axis=1)
        self.best = float(np.fmin.reduce(cheapest(when.intervals, self.npv)))

    @cached_property
    def other(self) -> "Costs":
        return Costs(self.given, not self.published)

    @cached_property
    def other_npv(self) -> Floats:
        """NaN for a fleet in service, which the published method cannot cost."""
        return np.asarray(self.other.npv * (np.nan if self.schedule.start_age else 1))

    @cached_property
    def other_best(self) -> float | None:
        return None if self.schedule.start_age else self.other.best

    @cached_property
    def options(self) -> Columns:
        """The listed intervals that have an overhaul, and NaN for the others."""
        when = self.schedule
        intervals = np.where(when.overhauls[:, -1] > 0, when.intervals, np.nan)
        npv = np.where(when.overhauls[:, -1] > 0, self.npv, np.nan)
        return {
            "overhauled": intervals,
            "overhauled_npv": npv,
            "cheapest_overhauled": cheapest(intervals, npv),
        }

    @cached_property
    def best_option(self) -> float:
        return float(np.fmin.reduce(self.options["cheapest_overhauled"]))

    def at_longest(self) -> bool:
        return bool(self.best_option == np.fmax.reduce(self.options["overhauled"]))

    def at_edge(self) -> bool:
        """Whether a better interval may lie outside the list. None is shorter than a year."""
        listed = self.options["overhauled"]
        at_shortest = 1 < self.best_option == np.fmin.reduce(listed)
        return bool(np.count_nonzero(listed > 0) > 1 and (at_shortest or self.at_longest()))

    @cached_property
    def by_level(self) -> dict[str, Floats]:
        """Arrays with a third axis, for the level."""
        when, levels = self.schedule, self.levels
        actions = levels["frequency"] * when.wear[:, :, None]
        hours = actions * levels["repair_hours"] + levels["planned_hours"]
        labor = hours * levels["labor_rate"] * when.wages[:, None]
        material = (
            self.given["cost_system_price"]
            * levels["material_ratio"]
            * actions
            * when.prices[:, None]
        )
        overhead = self.given["cost_overhead_rate"] * labor
        total = labor + material + overhead
        npv = total * when.discount[:, None]
        return {
            "actions": actions,
            "labor": labor,
            "material": material,
            "overhead": overhead,
            "total": total,
            "npv": npv,
        }

    def totals(self) -> Columns:
        return {
            "interval_years": self.schedule.intervals,
            "overhauls": self.schedule.overhauls[:, -1],
            "total": self.yearly["total"].sum(axis=1),
            "npv": self.npv,
            "saving": self.npv[0] - self.npv,
        }

    def ranking(self) -> Columns:
        when = self.schedule
        return {
            "option": np.arange(1, len(when.intervals) + 1),
            "material_ratio": self.ratios,
            "other_npv": self.other_npv,
            "cheapest": cheapest(when.intervals, self.npv),
            "other_cheapest": cheapest(when.intervals, self.other_npv),
            "best": when.intervals == self.best,
            "wasted": when.overhaul[:, -1],
            "last_cycle": standard_ages(when.overhaul, when.start_age)[:, -1] + 1,
            **self.options,
        }

    def calendar(self) -> Columns:
        when = self.schedule
        factors = ("elapsed", "overhauls", "wear", "wages", "prices", "discount")
        return when.flat(
            option=np.arange(1, len(when.intervals) + 1)[:, None],
            interval_years=when.intervals[:, None],
            overhaul=when.overhaul.astype(int),
            overhaul_discount=when.overhaul_discount,
            standard_age=standard_ages(when.overhaul, when.start_age),
            published_age=published_ages(when.overhaul),
            **{name: getattr(when, name) for name in factors},
        )

    def other_flows(self) -> Columns:
        when, yearly = self.other.schedule, self.other.yearly
        return when.flat(
            option=np.arange(1, len(when.intervals) + 1)[:, None],
            wear=when.wear,
            levels=yearly["labor"] + yearly["material"] + yearly["overhead"],
            planned_depot=yearly["planned_depot"],
            overhaul_discount=when.overhaul_discount,
            npv=yearly["npv"],
        )

    def flows(self) -> Columns:
        when = self.schedule
        return when.flat(
            interval_years=when.intervals[:, None],
            year=self.given["cost_first_year"] + when.elapsed,
            cumulative_npv=self.yearly["npv"].cumsum(axis=1),
            **self.yearly,
        )

    def level_flows(self) -> Columns:
        when = self.schedule
        option, elapsed, level = np.indices(self.by_level["total"].shape).reshape(3, -1)
        return {
            "calendar_row": option * len(when.elapsed) + elapsed + 1,
            "level_row": level + 1,
            "option": option + 1,
            "interval_years": when.intervals[option],
            "year": self.given["cost_first_year"] + elapsed,
            "level": self.levels["level"][level],
            **{name: cells.ravel() for name, cells in self.by_level.items()},
        }

    def breakdown(self) -> Columns:
        when = self.schedule
        totals, npvs = [self.by_level["total"].sum(axis=1)], [self.by_level["npv"].sum(axis=1)]
        for name in ELEMENTS:
            cost = np.broadcast_to(self.yearly[name], when.overhaul.shape)
            discount = when.overhaul_discount if name == "planned_depot" else when.discount
            totals.append(cost.sum(axis=1))
            npvs.append((cost * discount).sum(axis=1))
        total, npv = np.column_stack(totals), np.column_stack(npvs)
        option, element = np.indices(total.shape).reshape(2, -1)
        return {
            "interval_years": when.intervals[option],
            "element": np.array([*self.levels["level"], *ELEMENTS], dtype=object)[element],
            "total": total.ravel(),
            "npv": npv.ravel(),
            "share": (npv / self.npv[:, None]).ravel(),
            "option": option + 1,
            "element_row": element + 1,
        }


def _build_up_given(given: Mapping[str, Any]) -> bool:
    scalars = (given["cost_overhaul_hours"], given["cost_overhaul_labor_rate"])
    return (
        scalars != (None, None) or not np.isnan(given["cost_alternatives"]["material_ratio"]).all()
    )


def compute(given: Mapping[str, Any]) -> dict[str, Any]:
    costs = Costs(given, given["cost_method"] == "published")
    is_flat = given["cost_overhaul_cost"] is not None
    return {
        "cost_best_interval_years": costs.best,
        "cost_best_npv": costs.npv.min(),
        "cost_other_method_interval_years": lambda: costs.other_best,
        "cost_totals": costs.totals,
        "cost_breakdown": costs.breakdown,
        "cost_flows": costs.flows,
        "cost_level_flows": costs.level_flows,
        "cost_calendar": costs.calendar,
        "cost_other_flows": costs.other_flows,
        "cost_as_published": costs.published,
        "cost_other_none_is_best": lambda: costs.other_best == 0,
        "cost_best_option_years": lambda: costs.best_option,
        "cost_at_longest": costs.at_longest,
        "cost_at_edge": costs.at_edge,
        "cost_ranking": costs.ranking,
        "cost_level_count": len(costs.levels["level"]),
        "cost_repair_labor": costs.repair_labor,
        "cost_planned_labor": costs.planned_labor,
        "cost_repair_material": costs.repair_material,
        "cost_is_flat": is_flat,
        "cost_fits": True,
        "cost_none_is_best": costs.best == 0,
        "cost_best_saving": lambda: costs.npv[0] - costs.npv.min(),
        "cost_any_wasted": lambda: costs.schedule.overhaul[:, -1].any(),
        "cost_methods_differ": lambda: costs.other_best not in (None, costs.best),
        "cost_build_up_unused": lambda: is_flat and _build_up_given(given),
    }
