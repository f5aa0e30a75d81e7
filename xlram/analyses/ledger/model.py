"""Contract actuals rolled up to a yearly cost and its trend."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from xlram.analyses.ledger import spec
from xlram.analyses.ledger.fiscal_years import FiscalYears, Whole
from xlram.analyses.ledger.spec import MOST_CATEGORIES, NOT_POSITIVE, OTHER, PARTIAL
from xlram.study.columns import Columns, Floats


@dataclass(frozen=True)
class Trend:
    """The least-squares line through the logarithms. What it cannot give is NaN."""

    slope: float
    margin: float  # of the slope's t interval
    logs: Floats  # on the line, in every year


def log_trend(years: Whole, logs: Floats) -> Trend:
    """The line through those of the logarithms that are not NaN.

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
    return Trend(slope, float(stdtrit(count - 2, (1 + spec.CONFIDENCE.default) / 2) * error), line)


def index_scale(basis: Columns | None) -> float:
    return 0.01 if basis and basis["price_index"].min() > spec.PER_CENT_ABOVE.default else 1.0


def divisors(basis: Columns | None, years: Whole) -> Floats:
    """Systems x price index in each year; NaN in a year that the basis does not list."""
    if basis is None:
        return np.ones(len(years))
    products = basis["systems"] * basis["price_index"] * index_scale(basis)
    by_year = dict(zip(basis["year"], products, strict=True))
    return np.array([by_year.get(year, np.nan) for year in years])


def categories_of(entries: Columns) -> tuple[list[str], Whole]:
    """The categories, without regard to case, and each entry's number among them.

    Past `MOST_CATEGORIES`, those that move the least money are joined as the last one.
    """
    known: dict[str, tuple[int, str]] = {}
    numbers = np.array(
        [known.setdefault(name.lower(), (len(known), name))[0] for name in entries["category"]]
    )
    names = [name for _, name in known.values()]
    if len(names) <= MOST_CATEGORIES:
        return names, numbers
    moved = np.bincount(numbers, np.abs(entries["cost"]))
    if OTHER in known:
        moved[known[OTHER][0]] = -1
    kept = np.argsort(-moved, kind="stable")[:MOST_CATEGORIES]
    renumbered = np.full(len(names), MOST_CATEGORIES)
    renumbered[kept] = np.arange(MOST_CATEGORIES)
    return [*(names[number] for number in kept), OTHER], renumbered[numbers]


def by_category(entries: Columns, years: Whole, year_numbers: Whole) -> Columns:
    names, numbers = categories_of(entries)
    cells = len(years) * len(names)
    return {
        "year": np.repeat(years, len(names)),
        "category": names * len(years),
        "cost": np.bincount(year_numbers * len(names) + numbers, entries["cost"], cells),
    }


def compute(given: Mapping[str, Any]) -> dict[str, Any]:
    entries, basis = given[spec.ENTRIES.name], given[spec.BASIS.name]
    fiscal = FiscalYears(entries["date"], given[spec.FISCAL_START.name])
    years, counts = fiscal.years, ~fiscal.partial
    costs, divisor = np.bincount(fiscal.year_numbers, entries["cost"]), divisors(basis, years)
    adjusted = costs / divisor
    # Credits that cancel a year's charges leave a residue, whose logarithm would swamp the trend.
    least_positive = spec.ROUNDING.default * np.abs(entries["cost"]).max()
    fitted = counts & (costs > least_positive)
    logs = np.log(np.where(fitted, adjusted, np.nan))
    trend = log_trend(years, logs)
    on_trend = np.where(counts, np.exp(trend.logs), np.nan)
    growth, low, high = np.expm1(trend.slope + np.array([0, -trend.margin, trend.margin]))
    steps = {
        "year": years,
        "entries": np.bincount(fiscal.year_numbers),
        "first_month": fiscal.first_month,
        "last_month": fiscal.last_month,
        "partial": fiscal.partial,
        "divisor": divisor,
        "log_cost": logs,
        "fitted_year": np.where(fitted, years, np.nan),
        "residual": logs - trend.logs,
        "not_positive": counts & ~fitted,
    }
    return {
        "ledger_annual_cost": adjusted[counts].mean() if counts.any() else None,
        "ledger_growth": growth,
        "ledger_growth_low": low,
        "ledger_growth_high": high,
        "ledger_first_year_cost": on_trend[counts.argmax()],
        "ledger_years": {
            "year": years,
            "cost": costs,
            "adjusted_cost": adjusted,
            "counts": counts,
            "trend": on_trend,
        },
        "ledger_categories": lambda: by_category(entries, years, fiscal.year_numbers),
        "ledger_months": fiscal.months,
        "ledger_steps": steps,
        "ledger_least_positive": least_positive,
        "ledger_off_table": False,
        "ledger_no_trend": np.isnan(growth),
        "ledger_first_year": years[0],
        "ledger_last_year": years[-1],
        "ledger_earliest_month": fiscal.earliest_month,
        "ledger_latest_month": fiscal.latest_month,
        "ledger_skips_no_month": fiscal.skips_no_month,
        "ledger_index_scale": index_scale(basis),
        "ledger_slope": trend.slope,
        "ledger_slope_margin": trend.margin,
        "ledger_trend_uncertain": abs(growth) > spec.NO_GROWTH.default and not low * high > 0,
        **PARTIAL.counted(lambda: steps),
        **NOT_POSITIVE.counted(lambda: steps),
    }
