"""The two rules that turn evidence and costs into one interval. Both are xlram's own."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median, median_low

import numpy as np

from xlram.analyses.decision.spec import ROUNDING
from xlram.study.columns import Columns, Floats

SLACK = ROUNDING.default


@dataclass(frozen=True)
class Advice:
    """What one rule recommends, and how it got there. None is "there is none"."""

    published: bool
    longest: float | None  # the longest interval allowed
    middle: float | None  # the median that it aims for
    rounded_longest: float | None
    rounded_middle: float | None
    weighed: Columns
    cheapest_npv: float | None  # of the options allowed
    no_overhaul: bool
    years: float | None


def is_past(years: float | None, limit: float | None) -> bool:
    """Whether there are both, and `years` is later by more than rounding error."""
    return years is not None and limit is not None and years > limit * (1 + SLACK)


def lowest(cells: Floats) -> float | None:
    found = float(np.fmin.reduce(cells, dtype=float, initial=math.inf))
    return found if found < math.inf else None


def nearest_year(years: float) -> float:
    """To the nearest whole year, halves down; an interval under a year stays as it is.

    >>> nearest_year(7.5), nearest_year(7.51), nearest_year(0.4)
    (7, 8, 0.4)
    """
    return math.ceil(years * (1 - SLACK) - 0.5) if years >= 1 else years


def year_within(limit: float) -> float:
    """The last whole year that keeps to a limit; a limit under a year stays as it is.

    >>> year_within(5.8), year_within(0.6 / 0.2), year_within(0.4)
    (5, 3, 0.4)
    """
    return math.floor(limit * (1 + SLACK)) or limit


def npv_without_overhaul(costs: Columns) -> float | None:
    return lowest(costs["npv"][costs["interval_years"] == 0])


def weigh(costs: Columns, middle: float | None, longest: float | None, tolerance: float) -> Columns:
    """Narrow the alternatives to options, to the near cheapest, then to those nearest `middle`."""
    intervals, npv = costs["interval_years"], costs["npv"]
    allowed = intervals <= (longest or math.inf) * (1 + SLACK)
    is_option = (costs.get("overhauls", intervals) > 0) & allowed
    cheapest = npv[is_option].min(initial=math.inf)
    near = is_option & (npv <= cheapest * (1 + tolerance + SLACK))
    # With no evidence, only the cheapest itself is at no distance.
    gap = np.abs(intervals - middle) if middle else 1.0 * (npv > cheapest * (1 + SLACK))
    closest = near & (gap <= gap[near].min(initial=math.inf) + SLACK * (middle or 0))
    return {
        "interval_years": intervals,
        "npv": npv,
        "option": np.where(is_option, intervals, np.nan),
        "option_npv": np.where(is_option, npv, np.nan),
        "near_cheapest": near,
        "distance": np.where(near, gap, np.nan),
        "closest": np.where(closest, intervals, np.nan),
    }


def within_limits(
    costs: Columns, optima: Sequence[float], limit: float | None, forced: bool, tolerance: float
) -> Advice:
    """The standard rule: a limit is never outvoted. One that falls in service has `forced` it."""
    middle = median_low(optima) if optima else None
    weighed = weigh(costs, middle, limit, tolerance)
    cheapest, without = lowest(weighed["option_npv"]), npv_without_overhaul(costs)
    no_overhaul = (
        not forced
        and cheapest is not None
        and without is not None
        and cheapest > without * (1 + tolerance + SLACK)
    )
    rounded_limit, rounded_middle = limit and year_within(limit), middle and nearest_year(middle)
    uncosted = min(filter(None, (rounded_limit, rounded_middle)), default=None)
    return Advice(
        published=False,
        longest=limit,
        middle=middle,
        rounded_longest=rounded_limit,
        rounded_middle=rounded_middle,
        weighed=weighed,
        cheapest_npv=cheapest,
        no_overhaul=no_overhaul,
        years=None if no_overhaul else lowest(weighed["closest"]) or uncosted,
    )


def by_vote(
    costs: Columns, votes: Sequence[float], stated_limit: float | None, tolerance: float
) -> Advice:
    """The published rule: all evidence counts alike, and only a stated limit binds."""
    middle = median(votes) if votes else None
    weighed = weigh(costs, middle, stated_limit, tolerance)
    rounded_middle = middle and nearest_year(middle)
    uncosted = rounded_middle and min(rounded_middle, stated_limit or math.inf)
    return Advice(
        published=True,
        longest=stated_limit,
        middle=middle,
        rounded_longest=stated_limit,
        rounded_middle=rounded_middle,
        weighed=weighed,
        cheapest_npv=lowest(weighed["option_npv"]),
        no_overhaul=False,
        years=lowest(weighed["closest"]) or uncosted,
    )
