"""The fleet month by month: deliveries, overhauls falling due, and a depot of limited size."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from xlram.analyses.fleet_plan.spec import (
    Batches,
    Inputs,
    Months,
    Outputs,
    Trades,
    Years,
    YearWorkings,
)
from xlram.frozen import frozen
from xlram.study.columns import Floats

MONTHS_A_YEAR = 12


def whole_months(years: ArrayLike) -> Floats:
    """Halves go up.

    >>> whole_months([2.375, 0.04]).tolist()
    [29.0, 0.0]
    """
    months = np.round(np.asarray(years, float) * MONTHS_A_YEAR, Outputs.digits.default)
    return np.asarray(np.floor(months + 0.5))


def chance_ready(required: int, usable: Floats, ao: float) -> Floats:
    """P(Binomial(usable, Ao) >= required), as for the RAM goals; NaN where `usable` is."""
    from scipy.special import betainc

    return np.where(usable < required, 0.0, betainc(required, usable - required + 1, ao))


def _by_year(monthly: Floats) -> Floats:
    return monthly.reshape(-1, MONTHS_A_YEAR)


@frozen
class Depot:
    """What happens at the start of each month, and what then stands in the depot and before it."""

    back: Floats
    due: Floats
    begun: Floats
    waiting: Floats
    in_depot: Floats


@frozen
class Plan:
    """The study's fleet under one interval and one size of depot."""

    study: Inputs
    interval_years: float | None
    bays: int | None

    @property
    def interval(self) -> int | None:
        return (
            None if self.interval_years is None else max(int(whole_months(self.interval_years)), 1)
        )

    @property
    def last_due_month(self) -> int:
        return (
            0
            if self.interval is None
            else MONTHS_A_YEAR * (self.study.years - self.study.min_years_left)
        )

    @cached_property
    def batches(self) -> Batches:
        rows = self.study.deliveries
        is_new = np.isnan(rows.age_years)
        due = 1 + (self.interval or 0) - whole_months(np.nan_to_num(rows.age_years))
        return Batches(
            new=rows.systems * is_new,
            in_service=rows.systems * ~is_new,
            due_month=np.maximum(due, 1),
        )

    @cached_property
    def arrive(self) -> Floats:
        """Of a year's n new systems, ceil(n m / 12) have arrived by its month m."""
        so_far = np.ceil(np.outer(self.batches.new, np.arange(MONTHS_A_YEAR + 1)) / MONTHS_A_YEAR)
        rows = np.flatnonzero(self.batches.new)
        years = (self.study.deliveries.year[rows] - self.study.first_year).astype(int)
        monthly = np.zeros((self.study.years, MONTHS_A_YEAR))
        np.add.at(monthly, years, np.diff(so_far[rows]))
        return monthly.ravel()

    @cached_property
    def delivered(self) -> Floats:
        return np.asarray(self.arrive.cumsum() + self.batches.in_service.sum())

    @cached_property
    def first_due(self) -> Floats:
        months = len(self.arrive)
        if self.interval is None:
            return np.zeros(months)
        due_month = np.minimum(self.batches.due_month, months + 1).astype(int)
        due = np.bincount(due_month - 1, self.batches.in_service, months)[:months].astype(float)
        due[self.interval :] += self.arrive[: max(months - self.interval, 0)]
        return due

    @cached_property
    def depot(self) -> Depot:
        """Those that are done come back, those due join the queue, and free bays are filled."""
        stay, interval, last = self.study.overhaul_months, self.interval or 0, self.last_due_month
        months: list[tuple[float, ...]] = []
        back: list[float] = []
        begun: list[float] = []
        waiting = in_depot = 0.0
        for now, first_due in enumerate(self.first_due.tolist()):
            back.append(begun[now - stay] if now >= stay else 0)
            due = first_due + (back[now - interval] if now >= interval else 0) if now < last else 0
            begun.append(min(waiting + due, (self.bays or np.inf) - in_depot + back[now]))
            waiting, in_depot = waiting + due - begun[now], in_depot + begun[now] - back[now]
            months.append((back[now], due, begun[now], waiting, in_depot))
        return Depot(*np.array(months).T)

    @cached_property
    def unlimited(self) -> Depot:
        return Plan(self.study, self.interval_years, None).depot

    @cached_property
    def usable(self) -> Floats:
        grounded = self.depot.waiting * (self.study.overdue == "grounded")
        return self.delivered - self.depot.in_depot - grounded

    @property
    def most_out_of_use(self) -> int:
        return int((self.delivered - self.usable).max())

    @cached_property
    def counted(self) -> Floats:
        """The usable systems. NaN in the build-up, while more are to come and there are too few."""
        required = self.study.required_ready
        if required is None:
            return np.full(len(self.usable), np.nan)
        too_few = chance_ready(required, self.delivered, self.study.ao) < self.study.confidence
        return np.where(too_few & (self.delivered < self.delivered[-1]), np.nan, self.usable)

    @property
    def unlimited_counted(self) -> Floats:
        """The same, if no system had to wait for a bay."""
        return np.where(np.isnan(self.counted), np.nan, self.delivered - self.unlimited.in_depot)

    @property
    def unlimited_probability(self) -> float:
        fewest = np.asarray(np.nanmin(self.unlimited_counted))
        return float(chance_ready(self.study.required_ready or 1, fewest, self.study.ao))

    @property
    def build_up_months(self) -> int:
        return int(np.isnan(self.counted).sum())

    @property
    def fewest_usable(self) -> Floats:
        return np.asarray(np.fmin.reduce(_by_year(self.counted), axis=1))

    @property
    def ready_probability(self) -> Floats:
        return chance_ready(self.study.required_ready or 1, self.fewest_usable, self.study.ao)

    @property
    def availability(self) -> Floats:
        """Ao x the sum of usable / the sum of delivered, over each year's months."""
        return np.asarray(
            self.study.ao * (_by_year(self.usable).sum(1) / _by_year(self.delivered).sum(1))
        )

    @cached_property
    def budget(self) -> Floats:
        """(overhauls x their cost + mean systems x yearly cost) x (1 + growth)^k, for k from 0."""
        study = self.study
        cost = _by_year(self.depot.begun).sum(1) * study.overhaul_cost
        cost += _by_year(self.delivered).mean(1) * study.annual_cost
        return np.asarray(cost * (1.0 + study.cost_growth) ** np.arange(study.years))

    @property
    def present_values(self) -> Floats:
        return self.budget / (1.0 + self.study.discount_rate) ** np.arange(self.study.years)


def by_year(plan: Plan) -> Years:
    return Years(
        year=plan.study.first_year + np.arange(plan.study.years),
        systems=_by_year(plan.delivered)[:, -1],
        overhauls=_by_year(plan.depot.begun).sum(1),
        peak_in_depot=_by_year(plan.depot.in_depot).max(1),
        peak_waiting=_by_year(plan.depot.waiting).max(1),
        availability=plan.availability,
        ready_probability=plan.ready_probability,
        budget=plan.budget,
    )


def months(plan: Plan) -> Months:
    elapsed = np.arange(len(plan.usable))
    return Months(
        month=elapsed + 1,
        delivered=plan.delivered,
        waiting=plan.depot.waiting,
        in_depot=plan.depot.in_depot,
        usable=plan.usable,
        ready=plan.usable * plan.study.ao,
        out_of_use=plan.delivered - plan.usable,
        date=plan.study.first_year + elapsed / MONTHS_A_YEAR,
        arrive=plan.arrive,
        first_due=plan.first_due,
        back=plan.depot.back,
        due=plan.depot.due,
        begun=plan.depot.begun,
        counted=plan.counted,
        unlimited_begun=plan.unlimited.begun,
        unlimited_in_depot=plan.unlimited.in_depot,
        unlimited_counted=plan.unlimited_counted,
    )


def trades(plan: Plan) -> Trades:
    """The interval and a year either side, with the bays, one either side and the bays needed."""
    intervals: list[float] = []
    if plan.interval_years is not None:
        intervals = [round(plan.interval_years + change, 12) for change in (-1, 0, 1)]
    sizes: Sequence[int | None] = [None]
    if plan.bays is not None:
        needed = int(plan.unlimited.in_depot.max())
        sizes = [*sorted({plan.bays - 1, plan.bays, plan.bays + 1, needed} - {0})]
    others = [Plan(plan.study, years, bays) for years in intervals if years > 0 for bays in sizes]
    return Trades(
        interval_years=[each.interval_years for each in others],
        bays=[each.bays for each in others],
        worst_availability=[np.nanmin(each.availability) for each in others],
        float_=[each.most_out_of_use for each in others],
        peak_waiting=[each.depot.waiting.max() for each in others],
        npv=[each.present_values.sum() for each in others],
    )


def steady_bays(systems: int, stay: int, interval: int | None) -> int:
    """systems x stay / (interval + stay), rounded up; both times in months.

    >>> steady_bays(48, 6, 60)
    5
    """
    return 0 if interval is None else -(-systems * stay // (interval + stay))


def compute(study: Inputs) -> Outputs:
    plan = Plan(study, study.interval_years, study.bays)
    fleet_size, has_goal = int(study.deliveries.systems.sum()), study.required_ready is not None
    return Outputs(
        overhauls=int(plan.depot.begun.sum()),
        float_=plan.most_out_of_use,
        bays_needed=lambda: int(plan.unlimited.in_depot.max()),
        bays_steady=steady_bays(fleet_size, study.overhaul_months, plan.interval),
        availability=study.ao * plan.usable.sum() / plan.delivered.sum(),
        worst_availability=lambda: np.nanmin(plan.availability),
        npv=lambda: plan.present_values.sum(),
        by_year=lambda: by_year(plan),
        months=lambda: months(plan),
        trades=lambda: trades(plan),
        lowest_year=lambda: (
            study.first_year
            + int(np.nanargmin(plan.fewest_usable if has_goal else plan.availability))
        ),
        lowest_probability=lambda: np.nanmin(plan.ready_probability) if has_goal else None,
        unlimited_probability=lambda: plan.unlimited_probability if has_goal else None,
        peak_budget_year=lambda: study.first_year + int(plan.budget.argmax()),
        build_up_months=lambda: plan.build_up_months if has_goal else None,
        build_up_end=lambda: (
            study.first_year + plan.build_up_months // MONTHS_A_YEAR if has_goal else None
        ),
        interval_months=plan.interval,
        last_due_month=plan.last_due_month,
        fleet_size=fleet_size,
        year_workings=lambda: YearWorkings(
            elapsed=np.arange(study.years),
            fewest_usable=plan.fewest_usable,
            present_value=plan.present_values,
        ),
        batches=plan.batches,
    )
