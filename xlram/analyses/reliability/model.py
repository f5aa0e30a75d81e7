"""Reliability decay under imperfect planned maintenance (Lee & Son 2023, Eqs. 1 to 3)."""

import math

import numpy as np

from xlram.analyses.reliability.spec import Inputs, Outputs, Steps
from xlram.study.fields import MOST_STEP_ROWS

LEAST_ROWS = 12
ROWS_WITHOUT_DECAY = 500  # room for a what-if with a ratio below 1
LEAST_DIGITS, MOST_DIGITS = 2, 12  # 90% has as many digits as 91%


def mean_time_between_pm(annual_hours: float, conversion: float, frequencies: float) -> float:
    """MTBPM in hours = annual hours x conversion factor / tasks a year, which must be above 0.

    Lee & Son 2023, Eq. 1.

    >>> mean_time_between_pm(600, 1.2, 15)
    48.0
    """
    return annual_hours * conversion / frequencies


def actions_until(target: float, ratio: float) -> int | None:
    """The least n with ratio^n <= target, for a target between 0 and 1; None if there is none.

    Lee & Son 2023, Eq. 3 and Table 4. Rounding error is allowed for.

    >>> actions_until(0.8, 0.9991), actions_until(0.81, 0.9), actions_until(0.8, 1)
    (248, 2, None)
    """
    if ratio >= 1:
        return None
    if ratio <= 0:
        return 1
    return max(math.ceil(math.log(target * (1 + Outputs.rounding.default)) / math.log(ratio)), 1)


def last_digit(ratio: float) -> float:
    """One unit of the last digit that was typed: 0.0001 for 99.91%."""
    typed = round(ratio, MOST_DIGITS)
    places = (n for n in range(LEAST_DIGITS, MOST_DIGITS) if round(ratio, n) == typed)
    return 10.0 ** -next(places, MOST_DIGITS)


def steps(study: Inputs, mtbpm: float, count: int | None) -> Steps:
    """R(t) = exp(-t / MTBF), and ratio^n, after each action (Lee & Son 2023, Eq. 2 and Table 4)."""
    rows = ROWS_WITHOUT_DECAY if count is None else max(2 * count + 1, LEAST_ROWS)
    pm = np.arange(min(rows, MOST_STEP_ROWS))
    return Steps(
        pm=pm,
        reliability=np.exp(-pm * mtbpm / study.mtbf),
        adjusted_reliability=np.cumprod(np.where(pm == 0, 1.0, study.recovery_ratio)),
        hours=pm * mtbpm,
        years=pm * mtbpm / study.annual_hours,
    )


def compute(study: Inputs) -> Outputs:
    ratio, mtbpm = study.recovery_ratio, study.mtbpm or 0.0
    if study.tasks:
        frequencies = float(study.tasks.frequency.sum())
        mtbpm = mean_time_between_pm(study.annual_hours, study.conversion_factor, frequencies)
    count = actions_until(study.target, ratio)

    def years_with_digit(change: int) -> float | None:
        actions = actions_until(
            study.target, round(ratio + change * last_digit(ratio), MOST_DIGITS)
        )
        return None if actions is None or count is None else actions * mtbpm / study.annual_hours

    return Outputs(
        mtbpm_used=mtbpm,
        pm_count=count,
        interval_hours=None if count is None else count * mtbpm,
        interval_years=None if count is None else count * mtbpm / study.annual_hours,
        steps=lambda: steps(study, mtbpm, count),
        never_falls=count is None,
        answer_row=None if count is None else count + 1,
        ratio_digit=lambda: last_digit(ratio),
        years_if_lower=lambda: years_with_digit(-1),
        years_if_higher=lambda: years_with_digit(1),
    )
