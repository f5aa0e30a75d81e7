"""The two rules that turn evidence and costs into one interval in years. Both are xlram's own.

None is "there is none". An interval of 0 in the evidence is a figure like any other.
"""

import math
from collections.abc import Sequence
from statistics import median, median_low
from typing import NamedTuple

import numpy as np

from xlram.analyses.decision.spec import Alternatives, Outputs
from xlram.frozen import frozen
from xlram.study.columns import Floats

SLACK = Outputs.rounding.default


class Costs(NamedTuple):
    """A row for each alternative. The interval 0 is no overhaul."""

    interval_years: Floats
    npv: Floats
    overhauls: Floats

    @property
    def without_overhaul(self) -> float | None:
        return lowest(self.npv[self.interval_years == 0])


@frozen(kw_only=True)
class Advice:
    """What one rule recommends, and how it got there."""

    published: bool
    longest: float | None  # the longest interval allowed
    middle: float | None  # the median that it aims for
    rounded_longest: float | None
    rounded_middle: float | None
    weighed: Alternatives
    cheapest_npv: float | None  # of the options allowed
    no_overhaul: bool
    years: float | None


def is_past(years: float | None, limit: float | None, times: float = 1) -> bool:
    """Whether there are both, and `years` is later by more than rounding error."""
    return years is not None and limit is not None and years > times * limit * (1 + SLACK)


def lowest(cells: Floats | Sequence[float | None]) -> float | None:
    found = float(np.fmin.reduce(np.asarray(cells, dtype=float), initial=math.inf))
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


def weigh(
    costs: Costs, middle: float | None, longest: float | None, tolerance: float
) -> Alternatives:
    """Narrow the alternatives to options, to the near cheapest, then to those nearest `middle`."""
    intervals, npv, overhauls = costs
    allowed = intervals <= (math.inf if longest is None else longest * (1 + SLACK))
    is_option = (overhauls > 0) & allowed
    cheapest = np.where(is_option, npv, math.inf).min(axis=-1, keepdims=True, initial=math.inf)
    near = is_option & (npv <= cheapest * (1 + tolerance + SLACK))
    # With no evidence, only the cheapest itself is at no distance.
    gap = 1.0 * (npv > cheapest * (1 + SLACK)) if middle is None else np.abs(intervals - middle)
    least_gap = np.where(near, gap, math.inf).min(axis=-1, keepdims=True, initial=math.inf)
    return Alternatives(
        interval_years=intervals,
        npv=npv,
        option=np.where(is_option, intervals, np.nan),
        option_npv=np.where(is_option, npv, np.nan),
        near_cheapest=near,
        distance=np.where(near, gap, np.nan),
        closest=np.where(near & (gap <= least_gap + SLACK * (middle or 0)), intervals, np.nan),
    )


def within_limits(
    costs: Costs, optima: Sequence[float], limit: float | None, forced: bool, tolerance: float
) -> Advice:
    """The standard rule: a limit is never outvoted. One that falls in service has `forced` it."""
    middle = median_low(optima) if optima else None
    weighed = weigh(costs, middle, limit, tolerance)
    cheapest, without = lowest(weighed.option_npv), costs.without_overhaul
    no_overhaul = (
        not forced
        and cheapest is not None
        and without is not None
        and cheapest > without * (1 + tolerance + SLACK)
    )
    rounded_limit = None if limit is None else year_within(limit)
    rounded_middle = None if middle is None else nearest_year(middle)
    rounded = [each for each in (rounded_limit, rounded_middle) if each is not None]
    return Advice(
        published=False,
        longest=limit,
        middle=middle,
        rounded_longest=rounded_limit,
        rounded_middle=rounded_middle,
        weighed=weighed,
        cheapest_npv=cheapest,
        no_overhaul=no_overhaul,
        years=None if no_overhaul else lowest(weighed.closest) or min(rounded, default=None),
    )


def by_vote(
    costs: Costs, votes: Sequence[float], stated_limit: float | None, tolerance: float
) -> Advice:
    """The published rule: all evidence counts alike, and only a stated limit binds."""
    middle = median(votes) if votes else None
    weighed = weigh(costs, middle, stated_limit, tolerance)
    rounded_middle = None if middle is None else nearest_year(middle)
    uncosted = None if rounded_middle is None else min(rounded_middle, stated_limit or math.inf)
    return Advice(
        published=True,
        longest=stated_limit,
        middle=middle,
        rounded_longest=stated_limit,
        rounded_middle=rounded_middle,
        weighed=weighed,
        cheapest_npv=lowest(weighed.option_npv),
        no_overhaul=False,
        years=lowest(weighed.closest) or uncosted,
    )
