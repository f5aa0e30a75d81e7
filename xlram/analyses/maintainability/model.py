"""Age replacement under a Weibull life (Lee & Son 2023, Eq. 4 and the η(T) that follows it)."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Context
from functools import cache
from itertools import islice
from typing import Any

import numpy as np

from xlram.analyses.maintainability.spec import (
    LEAST_SAVING,
    MARGIN,
    MILLION_HOURS,
    OLDEST,
    STEPS_TO_OPTIMUM,
)
from xlram.study.columns import Columns, Floats
from xlram.study.fields import MOST_STEP_ROWS

SEARCH_ROWS = 45  # each row gains a factor of e at worst, so this covers any allowed cost ratio
LEAST_ROWS = 20
MOST_ROWS_WITHOUT_OPTIMUM = 2000


def scales(given: Mapping[str, Any]) -> tuple[float, float]:
    """The Weibull scale in hours, by the standard and by the published method."""
    if (scale := given["maintainability_scale"]) is not None:
        return scale, scale
    mtbf = given["maintainability_mtbf"]
    return mtbf / math.gamma(1 + 1 / given["maintainability_shape"]), MILLION_HOURS.default / mtbf


@dataclass(frozen=True)
class Replacement:
    """An item that is renewed at age T for `planned`, or at failure for `unplanned`."""

    scale: float
    shape: float
    planned: float
    unplanned: float

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> "Replacement":
        return cls(
            scales(given)[given["maintainability_method"] == "published"],
            given["maintainability_shape"],
            given["maintainability_planned_cost"],
            given["maintainability_unplanned_cost"],
        )

    @property
    def mean_life(self) -> float:
        return self.scale * math.gamma(1 + 1 / self.shape)

    @property
    def run_to_failure_rate(self) -> float:
        return self.unplanned / self.mean_life

    @property
    def may_pay(self) -> bool:
        return self.shape > 1 and self.unplanned > self.planned

    def search(self) -> Iterator[tuple[float, float]]:
        """Ages and their exact cost rates, which fall to the optimum (Dinkelbach's method).

        At the optimum, rate = (unplanned - planned) x hazard. Each step solves that for the age,
        given the last rate. Unlike a bracketing search, this is one formula on a sheet.
        """
        from scipy.special import gammainc

        extra, mean_life, rate = (
            self.unplanned - self.planned,
            self.mean_life,
            self.run_to_failure_rate,
        )
        while True:
            log_age = math.log(rate * self.scale / (extra * self.shape)) / (self.shape - 1)
            age = math.exp(min(log_age, math.log(OLDEST.default) / self.shape))
            wear = age**self.shape
            cycle = mean_life * float(gammainc(1 / self.shape, wear))
            rate = (self.planned - extra * math.expm1(-wear)) / cycle
            yield age * self.scale, rate

    def optimum(self) -> tuple[float, float] | None:
        """The best age in hours and its cost rate; None where running to failure is as good.

        >>> hours, rate = Replacement(1000, 2.5, 1, 5).optimum()  # ReliaSoft's worked example
        >>> round(hours), round(rate, 9)
        (493, 0.003462043)
        """
        if not self.may_pay:
            return None
        hours = rate = math.inf
        for age, rate in islice(self.search(), SEARCH_ROWS):  # noqa: B007 - the last rate is kept
            previous, hours = hours, age
            if abs(previous - hours) <= 1e-13 * hours:
                break
        return (
            (hours, rate) if 1 - rate / self.run_to_failure_rate >= LEAST_SAVING.default else None
        )

    def steps(self, step: float, rows: int) -> Columns:
        """Table 7: the integral of R is a running sum of step x R."""
        hours = step * np.arange(1.0, rows + 1)
        reliability = np.exp(-((hours / self.scale) ** self.shape))
        mean_cost = self.unplanned * (1 - reliability) + self.planned * reliability
        integral = np.cumsum(step * reliability)
        return {
            "hours": hours,
            "unreliability": 1 - reliability,
            "reliability": reliability,
            "mean_cost": mean_cost,
            "increment": step * reliability,
            "integral": integral,
            "cost_rate": mean_cost / integral,
        }


def round_step(hours: float) -> float:
    """About 1/500 of `hours`, to one significant digit, rounded as a sheet rounds.

    >>> round_step(6170.56), round_step(1250), round_step(52.05)
    (10.0, 3.0, 0.1)
    """
    one_digit = Context(prec=1, rounding=ROUND_HALF_UP)
    return float(one_digit.create_decimal(f"{hours / STEPS_TO_OPTIMUM.default:.15g}"))


def rows_within(rates: Floats, margin: float) -> tuple[int, int]:
    """The first and last row, counted from 1, whose rate is within `margin` of the lowest."""
    close = np.flatnonzero(rates <= rates.min() * (1 + margin))
    return int(close[0]) + 1, int(close[-1]) + 1


def _search_table(item: Replacement) -> Columns:
    rows = (
        islice(item.search(), SEARCH_ROWS) if item.may_pay else [(math.nan, math.nan)] * SEARCH_ROWS
    )
    hours, rates = np.array(list(rows)).T
    return {"hours": hours, "cost_rate": rates}


def compute(given: Mapping[str, Any]) -> dict[str, Any]:
    item = Replacement.of(given)
    standard_scale, published_scale = scales(given)
    other_scale = (
        standard_scale if given["maintainability_method"] == "published" else published_scale
    )
    exact_hours, exact_rate = item.optimum() or (None, None)
    step = given["maintainability_step"] or round_step(exact_hours or item.scale)
    rows = min(2 * item.scale / step, MOST_ROWS_WITHOUT_OPTIMUM)
    if exact_hours:
        rows = min(2 * math.ceil(exact_hours / step), MOST_STEP_ROWS)
    if given["maintainability_step"] is None:
        # On the sheet the step follows an edit, and its rounding may put the answer lower.
        rows = max(rows, 2 * STEPS_TO_OPTIMUM.default)
    table = item.steps(step, max(math.ceil(rows), LEAST_ROWS))
    rates = table["cost_rate"]
    row = int(rates.argmin()) + 1 if exact_hours else None
    hours = row and row * step
    saving = exact_rate and 1 - exact_rate / item.run_to_failure_rate
    span = cache(lambda: rows_within(rates, MARGIN.default))
    return {
        "maintainability_scale_used": item.scale,
        "maintainability_step_used": step,
        "maintainability_interval_hours": hours,
        "maintainability_interval_years": hours and hours / given["annual_hours"],
        "maintainability_cost_rate": row and rates[row - 1],
        "maintainability_exact_hours": exact_hours,
        "maintainability_exact_cost_rate": exact_rate,
        "maintainability_run_to_failure_rate": item.run_to_failure_rate,
        "maintainability_saving": saving,
        # The best age is proportional to the scale, so one search serves both methods.
        "maintainability_other_method_hours": exact_hours
        and exact_hours * other_scale / item.scale,
        "maintainability_span_low_hours": lambda: row and span()[0] * step,
        "maintainability_span_high_hours": lambda: (
            span()[1] * step if row and span()[1] < len(rates) else None
        ),
        "maintainability_steps": table,
        "maintainability_search": lambda: _search_table(item),
        "maintainability_standard_scale": standard_scale,
        "maintainability_published_scale": published_scale,
        "maintainability_other_scale": other_scale,
        "maintainability_mean_life": item.mean_life,
        "maintainability_extra_cost": item.unplanned - item.planned,
        "maintainability_may_pay": item.may_pay,
        "maintainability_no_optimum": row is None,
        "maintainability_answer_row": row,
        "maintainability_coarse": bool(
            hours and exact_hours and abs(hours / exact_hours - 1) > MARGIN.default
        ),
        "maintainability_flat": bool(saving and saving < MARGIN.default),
        "maintainability_methods_differ": bool(row) and standard_scale != published_scale,
    }
