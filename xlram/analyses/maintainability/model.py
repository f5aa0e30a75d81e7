"""Age replacement under a Weibull life (Lee & Son 2023, Eq. 4 and the η(T) that follows it)."""

import math
from collections.abc import Iterator
from decimal import ROUND_HALF_UP, Context
from functools import cache
from itertools import islice

import numpy as np

from xlram.analyses.distributions import gamma_cdf
from xlram.analyses.maintainability.spec import Curve, Inputs, Outputs, Search, Steps
from xlram.frozen import frozen
from xlram.study.columns import Floats
from xlram.study.fields import MOST_STEP_ROWS

SEARCH_ROWS = 45  # each row gains a factor of e at worst, so this covers any allowed cost ratio
LEAST_ROWS = 20
MOST_ROWS_WITHOUT_OPTIMUM = 2000
CHART_POINTS = 60


def scales(study: Inputs) -> tuple[float, float]:
    """The Weibull scale in hours: the standard MTBF / Γ(1 + 1/β), and the published 10⁶ / MTBF.

    The second reproduces Lee & Son 2023, Table 7. A scale that is given serves both methods.
    """
    if study.mtbf is None:
        assert study.scale is not None  # a rule demands one of the two
        return study.scale, study.scale
    return study.mtbf / math.gamma(1 + 1 / study.shape), Outputs.million_hours.default / study.mtbf


@frozen
class Replacement:
    """An item that is renewed at age T for `planned`, or at failure for `unplanned`."""

    scale: float  # in hours
    shape: float
    planned: float
    unplanned: float

    @classmethod
    def of(cls, study: Inputs) -> "Replacement":
        scale = scales(study)[study.method == "published"]
        return cls(scale, study.shape, study.planned_cost, study.unplanned_cost)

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
        """Ages in hours and their exact cost rates, which fall to the optimum (Dinkelbach 1967).

        At the optimum, rate = (unplanned - planned) x hazard. Each step solves that for the age,
        given the last rate. Unlike a bracketing search, this is one formula on a sheet. It holds
        only where an overhaul `may_pay`.
        """
        extra, mean_life = self.unplanned - self.planned, self.mean_life
        rate = self.run_to_failure_rate
        while True:
            log_age = math.log(rate * self.scale / (extra * self.shape)) / (self.shape - 1)
            age = math.exp(min(log_age, math.log(Outputs.oldest.default) / self.shape))
            wear = age**self.shape
            cycle = mean_life * gamma_cdf(1 / self.shape, wear)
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
        saving = 1 - rate / self.run_to_failure_rate
        return (hours, rate) if saving >= Outputs.least_saving.default else None

    def steps(self, step: float, rows: int) -> Steps:
        """Cost rate = (unplanned x (1 - R) + planned x R) / the running sum of step x R.

        R = exp(-(T/η)^β), with T in hours. Lee & Son 2023, Eq. 4 and Table 7.
        """
        hours = step * np.arange(1.0, rows + 1)
        reliability = np.exp(-((hours / self.scale) ** self.shape))
        mean_cost = self.unplanned * (1 - reliability) + self.planned * reliability
        integral = np.cumsum(step * reliability, axis=-1)
        return Steps(
            hours=hours,
            unreliability=1 - reliability,
            reliability=reliability,
            mean_cost=mean_cost,
            increment=step * reliability,
            integral=integral,
            cost_rate=mean_cost / integral,
        )


def round_step(hours: float) -> float:
    """About 1/500 of `hours`, to one significant digit, rounded as a sheet rounds.

    >>> round_step(6170.56), round_step(1250), round_step(52.05)
    (10.0, 3.0, 0.1)
    """
    one_digit = Context(prec=1, rounding=ROUND_HALF_UP)
    return float(one_digit.create_decimal(f"{hours / Outputs.steps_to_optimum.default:.15g}"))


def _table_rows(study: Inputs, scale: float, step: float, optimum: float | None) -> int:
    """Twice as many as the answer needs, to leave room for edits."""
    rows = min(2 * scale / step, MOST_ROWS_WITHOUT_OPTIMUM)
    if optimum:
        rows = min(2 * math.ceil(optimum / step), MOST_STEP_ROWS)
    if study.step is None:
        # On the sheet the step follows an edit, and its rounding may put the answer lower.
        rows = max(rows, 2 * Outputs.steps_to_optimum.default)
    return max(math.ceil(rows), LEAST_ROWS)


def _reaching_span_end(item: Replacement, steps: Steps, step: float) -> Steps:
    """A flat curve needs more rows before its rate is a margin above the lowest, if it ever is."""
    dearest = steps.cost_rate.min() * (1 + Outputs.margin.default)
    # The running sum of step x R tends to the mean life less half a step.
    ends = item.unplanned > dearest * (item.mean_life - step / 2)
    while ends and steps.cost_rate[-1] <= dearest and len(steps) < MOST_STEP_ROWS:
        steps = item.steps(step, min(2 * len(steps), MOST_STEP_ROWS))
    return steps


def _rows_within(rates: Floats, margin: float) -> tuple[int, int]:
    """The first and last row, counted from 1, whose rate is within `margin` of the lowest."""
    close = np.flatnonzero(rates <= rates.min() * (1 + margin))
    return int(close[0]) + 1, int(close[-1]) + 1


def _curve(steps: Steps, answer: int | None) -> Curve:
    """The rows near the minimum. On a chart, the first rows would dwarf them."""
    first, last = len(steps) // 4, len(steps)
    if answer:
        low, high = _rows_within(steps.cost_rate, Outputs.chart_margin.default)
        first, last = max(1, min(low, answer - 1)), min(last, max(high, answer + 1))
    point = np.arange(CHART_POINTS + 1)
    row = first + (last - first) * point // CHART_POINTS
    return Curve(
        point=point, row=row, hours=steps.hours[row - 1], cost_rate=steps.cost_rate[row - 1]
    )


def _search(item: Replacement) -> Search:
    found = np.full((SEARCH_ROWS, 2), np.nan)
    if item.may_pay:
        found[:] = list(islice(item.search(), SEARCH_ROWS))
    return Search(hours=found[:, 0], cost_rate=found[:, 1])


def compute(study: Inputs) -> Outputs:
    item, (standard_scale, published_scale) = Replacement.of(study), scales(study)
    other_scale = standard_scale if study.method == "published" else published_scale
    exact_hours, exact_rate = item.optimum() or (None, None)
    step = study.step or round_step(exact_hours or item.scale)
    steps = item.steps(step, _table_rows(study, item.scale, step, exact_hours))
    row = int(steps.cost_rate.argmin()) + 1 if exact_hours else None
    steps = _reaching_span_end(item, steps, step) if row else steps
    span = cache(lambda: _rows_within(steps.cost_rate, Outputs.margin.default))
    curve = cache(lambda: _curve(steps, row))
    return Outputs(
        scale_used=item.scale,
        step_used=step,
        interval_hours=row * step if row else None,
        interval_years=row * step / study.annual_hours if row else None,
        cost_rate=steps.cost_rate[row - 1] if row else None,
        exact_hours=exact_hours,
        exact_cost_rate=exact_rate,
        run_to_failure_rate=item.run_to_failure_rate,
        saving=1 - exact_rate / item.run_to_failure_rate if exact_rate else None,
        # The best age is proportional to the scale, so one search serves both methods.
        other_method_hours=exact_hours * other_scale / item.scale if exact_hours else None,
        span_low_hours=lambda: span()[0] * step if row else None,
        span_high_hours=lambda: span()[1] * step if row and span()[1] < len(steps) else None,
        steps=steps,
        standard_scale=standard_scale,
        published_scale=published_scale,
        other_scale=other_scale,
        mean_life=item.mean_life,
        extra_cost=item.unplanned - item.planned,
        may_pay=item.may_pay,
        no_optimum=row is None,
        answer_row=row,
        chart_first=lambda: curve().row[0],
        chart_last=lambda: curve().row[-1],
        curve=curve,
        search=lambda: _search(item),
    )
