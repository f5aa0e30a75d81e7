"""Contract actuals rolled up to a yearly cost and its trend."""

import numpy as np

from xlram.analyses.ledger.fiscal_years import FiscalYears, Whole
from xlram.analyses.ledger.spec import (
    MOST_CATEGORIES,
    OTHER,
    Basis,
    Categories,
    Entries,
    IndexSteps,
    Inputs,
    Outputs,
    Steps,
    Years,
)
from xlram.frozen import frozen
from xlram.study.columns import Floats
from xlram.study.records import no_rows


@frozen
class Trend:
    """The least-squares line through the logarithms. What it cannot give is NaN."""

    slope: float
    margin: float  # of the slope's t interval
    logs: Floats  # on the line, in every year


def log_trend(years: Whole, logs: Floats) -> Trend:
    """The line through those of the logarithms that are not NaN.

    ln(cost) = a + slope x year, so the growth a year is exp(slope) - 1. The slope needs two years,
    and its t interval three.

    >>> trend = log_trend(np.array([2020, 2022]), np.log([100.0, 121.0]))
    >>> round(float(np.expm1(trend.slope)), 12)
    0.1
    """
    known = ~np.isnan(logs)
    count = int(known.sum())
    if count < 2:
        return Trend(np.nan, np.nan, np.full(len(years), np.nan))
    x, mean = years - years[known].mean(), logs[known].mean()
    spread = np.dot(x[known], x[known])
    slope = float(np.dot(x[known], logs[known] - mean) / spread)
    line = mean + slope * x
    if count < 3:
        return Trend(slope, np.nan, line)

    from scipy.special import stdtrit

    error = np.sqrt(np.sum((logs - line)[known] ** 2) / (count - 2) / spread)
    return Trend(
        slope, float(stdtrit(count - 2, (1 + Outputs.confidence.default) / 2) * error), line
    )


def index_scale(basis: Basis | None) -> float:
    return 0.01 if basis and basis.price_index.min() > Outputs.per_cent_above.default else 1.0


def _in_years(years: Whole, basis: Basis, cells: Floats, unlisted: float) -> Floats:
    by_year = dict(zip(basis.year, cells, strict=True))
    return np.array([by_year.get(year, unlisted) for year in years])


def divisors(basis: Basis | None, years: Whole) -> Floats:
    """Systems x price index in each year; NaN in a year that the basis does not list."""
    if basis is None:
        return np.ones(len(years))
    return _in_years(years, basis, basis.systems * basis.price_index * index_scale(basis), np.nan)


def index_steps(basis: Basis) -> IndexSteps:
    """The year after each, or the last itself. A step that is too large has been refused."""
    years = np.sort(basis.year)
    following = np.minimum(np.searchsorted(years, basis.year) + 1, len(years) - 1)
    return IndexSteps(next_year=years[following], too_large=np.zeros(len(years)))


def categories_of(entries: Entries) -> tuple[list[str], Whole]:
    """The categories, without regard to case, and each entry's number among them.

    Past `MOST_CATEGORIES`, those that move the least money are joined as the last one.
    """
    known: dict[str, tuple[int, str]] = {}
    numbers = np.array(
        [known.setdefault(name.lower(), (len(known), name))[0] for name in entries.category]
    )
    names = [name for _, name in known.values()]
    if len(names) <= MOST_CATEGORIES:
        return names, numbers
    moved = np.bincount(numbers, np.abs(entries.cost))
    if OTHER in known:
        moved[known[OTHER][0]] = -1
    kept = np.argsort(-moved, kind="stable")[:MOST_CATEGORIES]
    renumbered = np.full(len(names), MOST_CATEGORIES)
    renumbered[kept] = np.arange(MOST_CATEGORIES)
    return [*(names[number] for number in kept), OTHER], renumbered[numbers]


def by_category(entries: Entries, years: Whole, year_numbers: Whole) -> Categories:
    names, numbers = categories_of(entries)
    cells = len(years) * len(names)
    return Categories(
        year=np.repeat(years, len(names)),
        category=names * len(years),
        cost=np.bincount(year_numbers * len(names) + numbers, entries.cost, cells),
    )


def compute(study: Inputs) -> Outputs:
    entries, basis = study.entries, study.basis
    fiscal = FiscalYears(entries.date, study.fiscal_start_month)
    years, counts = fiscal.years, ~fiscal.partial
    costs, divisor = np.bincount(fiscal.year_numbers, entries.cost), divisors(basis, years)
    adjusted = costs / divisor
    # Credits that cancel a year's charges leave a residue, whose logarithm would swamp the trend.
    least_positive = Outputs.rounding.default * np.abs(entries.cost).max()
    fitted = counts & (costs > least_positive)
    logs = np.log(np.where(fitted, adjusted, np.nan))
    trend = log_trend(years, logs)
    on_trend = np.where(counts, np.exp(trend.logs), np.nan)
    growth, low, high = np.expm1(trend.slope + np.array([0, -trend.margin, trend.margin]))
    steps = Steps(
        year=years,
        entries=np.bincount(fiscal.year_numbers),
        first_month=fiscal.first_month,
        last_month=fiscal.last_month,
        partial=fiscal.partial,
        systems=_in_years(years, basis, basis.systems, 0) if basis else np.ones(len(years)),
        divisor=divisor,
        log_cost=logs,
        fitted_year=np.where(fitted, years, np.nan),
        residual=logs - trend.logs,
    )
    return Outputs(
        annual_cost=adjusted[counts].mean() if counts.any() else None,
        growth=growth,
        growth_low=low,
        growth_high=high,
        first_year_cost=on_trend[counts.argmax()],
        years=Years(year=years, cost=costs, adjusted_cost=adjusted, counts=counts, trend=on_trend),
        categories=lambda: by_category(entries, years, fiscal.year_numbers),
        months=fiscal.months,
        steps=steps,
        index_steps=lambda: index_steps(basis or no_rows(Basis)),
        least_positive=least_positive,
        off_table=False,
        no_trend=np.isnan(growth),
        first_year=years[0],
        last_year=years[-1],
        earliest_month=fiscal.earliest_month,
        latest_month=fiscal.latest_month,
        skips_no_month=fiscal.skips_no_month,
        index_scale=index_scale(basis),
        slope=trend.slope,
        slope_margin=trend.margin,
    )
