"""What the records say without a fit: Kaplan-Meier, or Turnbull's estimate for inspections."""

import numpy as np
from numpy.typing import NDArray

from xlram.analyses.life_data.lives import Lives
from xlram.analyses.life_data.spec import Outputs, Ranks
from xlram.study.columns import Floats

MOST_POINTS = 200
MOST_STEPS, MOST_WORK = 5000, 30_000_000  # of Turnbull's iteration; the work is steps x spans
CONVERGED = 1e-9
NEXT_TO_NOTHING = 1e-5


def ranks(lives: Lives, start: float) -> Ranks:
    """`start` is the survival to the earliest entry."""
    return (turnbull if lives.inspected.any() else kaplan_meier)(lives.observed, start)


def _units_before(ages: Floats, units: Floats, limits: Floats) -> Floats:
    if not ages.any():
        return np.full(len(limits), units.sum())
    if (units == 1).all():  # a plain sort is several times quicker
        return np.searchsorted(np.sort(ages), limits).astype(np.float64)
    order = np.argsort(ages)
    return np.concatenate([[0.0], np.cumsum(units[order])])[np.searchsorted(ages[order], limits)]


def _failures_by_age(lives: Lives) -> tuple[Floats, Floats]:
    failed = np.flatnonzero(lives.failures > 0)
    ages, failures = lives.hours[failed], lives.failures[failed]
    hours, rows = np.unique(ages, return_counts=True)
    if (failures == 1).all():
        return hours, rows.astype(np.float64)
    return hours, np.diff(_units_before(ages, failures, np.append(hours, np.inf)))


def kaplan_meier(lives: Lives, start: float) -> Ranks:
    """R = Π (1 - failures / units at risk), and Johnson's adjusted ranks, at each age of failure.

    Both allow for late entry. A unit suspended at a failure's age was still at risk. The share
    failed is Benard's median rank, (rank - 0.3) / (units + 0.4).
    """
    benard = Outputs.benard.default
    hours, failures = _failures_by_age(lives)
    at_risk = _units_before(lives.entry, lives.units, hours) - _units_before(
        lives.hours, lives.units, hours
    )
    units = lives.units.sum()
    rank = -(units + 1) * np.expm1(np.cumsum(np.log1p(-failures / (at_risk + 1))))
    # Late entry can carry a rank past the number of units.
    median = (np.minimum(rank, units) - benard) / (units + 1 - 2 * benard)
    return Ranks(
        hours=hours,
        failures=failures,
        at_risk=at_risk,
        rank=rank,
        failed=1 - start * (1 - median),
        y=np.log(-np.log(start) - np.log1p(-median)),
        kaplan_meier=start * np.cumprod(1 - failures / at_risk),
    )


def turnbull(lives: Lives, start: float) -> Ranks:
    """Turnbull's (1976) estimate, at the end of each span over which survival falls.

    Each failure is shared among the ages of its span, in proportion to the estimate so far.
    Kaplan-Meier on those shares gives the next estimate, until it no longer moves.
    """
    failed, survivors = lives.rows(lives.failures > 0), lives.rows(lives.failures == 0)
    opening = np.where(failed.inspected, np.nextafter(failed.good, np.inf), failed.hours)
    ends = np.union1d(failed.hours, lives.entry[lives.entry > 0])
    # Survival falls only between an age at which a unit worked and the next end of a span.
    after = np.searchsorted(ends, np.concatenate([opening, np.nextafter(survivors.hours, np.inf)]))
    ages = ends[np.unique(after[after < len(ends)])]
    spans = [np.searchsorted(ages, opening), np.searchsorted(ages, failed.hours, "right")]
    (first, past), span_of_row = np.unique(spans, axis=1, return_inverse=True)
    counts = np.bincount(span_of_row.ravel(), failed.failures)
    unfailed = _units_before(lives.entry, lives.units, ages) - _units_before(
        survivors.hours, survivors.units, ages
    )
    surviving = np.linspace(1, 0.5, len(ages) + 1)
    for _ in range(min(MOST_STEPS, MOST_WORK // len(counts))):
        weights = np.nan_to_num(counts / (surviving[first] - surviving[past]), posinf=0)
        covering = np.bincount(first, weights, len(surviving)) - np.bincount(
            past, weights, len(surviving)
        )
        failures = -np.diff(surviving) * np.cumsum(covering)[:-1]
        at_risk = unfailed - np.cumsum(failures) + failures
        hazards = np.clip(failures / np.maximum(at_risk, CONVERGED), 0, 1 - NEXT_TO_NOTHING / 10)
        before, surviving = surviving, np.concatenate([[1], np.cumprod(1 - hazards)])
        if abs(surviving - before).max() < CONVERGED:
            break
    kept = failures > NEXT_TO_NOTHING
    left = start * np.where(surviving > NEXT_TO_NOTHING, surviving, 0)[1:][kept]
    # An exact failure is plotted at the middle of its step, as a median rank is.
    exact = np.isin(ages[kept], failed.hours[~failed.inspected])
    plotted = np.where(exact, (start * surviving[:-1][kept] + left) / 2, left)
    return Ranks(
        hours=ages[kept],
        failures=failures[kept],
        at_risk=at_risk[kept],
        rank=np.full(len(left), np.nan),
        failed=1 - plotted,
        y=np.where((plotted > 0) & (plotted < 1), np.log(-np.log(plotted)), np.nan),
        kaplan_meier=left,
    )


def drawn_rows(table: Ranks) -> NDArray[np.intp]:
    """Every row, or of very many those that lie apart on the plot."""
    y = table.y[~np.isnan(table.y)]
    if len(table) <= MOST_POINTS or not len(y):
        return np.arange(min(len(table), MOST_POINTS))
    by_height = np.searchsorted(y, np.linspace(y[0], y[-1], MOST_POINTS // 2))
    return np.union1d(by_height, np.linspace(0, len(table) - 1, MOST_POINTS // 2).astype(int))


def thinned(table: Ranks) -> Ranks:
    rows = drawn_rows(table)
    return Ranks(
        hours=table.hours[rows],
        failures=table.failures[rows],
        at_risk=table.at_risk[rows],
        rank=table.rank[rows],
        failed=table.failed[rows],
        y=table.y[rows],
        kaplan_meier=table.kaplan_meier[rows],
    )
