"""The cheapest interval of many risk trials at once. `model.py` states the method."""

from typing import Any

import numpy as np

from xlram.analyses.maintainability.model import SEARCH_ROWS, round_step
from xlram.analyses.maintainability.spec import Inputs, Outputs
from xlram.study.columns import Floats
from xlram.study.fields import MOST_STEP_ROWS
from xlram.study.trial_arrays import ManyTrials
from xlram.words import Ref

ROWS_EITHER_SIDE = 16  # of the exact optimum
LEAST_SKIPPED = 100  # fewer rows are added up one by one


def _optima(
    scale: Floats, shape: Floats, planned: Floats, unplanned: Floats
) -> tuple[Floats, Floats, Floats]:
    """The best age and its cost rate, NaN if there is none, and the rate of running to failure."""
    from scipy.special import gamma, gammainc

    extra, mean_life = (
        np.where((shape > 1) & (unplanned > planned), unplanned - planned, np.nan),
        scale * gamma(1 + 1 / shape),
    )
    rate, age = unplanned / mean_life, np.full(shape.shape, np.inf)
    for _ in range(SEARCH_ROWS):
        log_age = np.log(rate * scale / (extra * shape)) / (shape - 1)
        previous, age = age, np.exp(np.minimum(log_age, np.log(Outputs.oldest.default) / shape))
        rate = (planned - extra * np.expm1(-(age**shape))) / (
            mean_life * gammainc(1 / shape, age**shape)
        )
        if not (abs(previous - age) > 1e-13 * age).any():
            break
    pays = np.where(1 - rate * mean_life / unplanned >= Outputs.least_saving.default, 1, np.nan)
    return age * scale * pays, rate * pays, unplanned / mean_life


def _sum_of_first(rows: Floats, step: Floats, shape: Floats) -> Floats:
    """The sum of the first rows' reliabilities, by the Euler-Maclaurin formula. Time is in scales.

    The zeta terms allow for the power of t at 0. The error falls quickly with more rows.

    >>> by_rows = np.exp(-((0.01 * np.arange(1, 101)) ** 1.5)).sum()
    >>> bool(abs(_sum_of_first(*np.array([100, 0.01, 1.5])) / by_rows - 1) < 1e-9)
    True
    """
    from scipy.special import gamma, gammainc, zeta

    hazard, first_hazard = (rows * step) ** shape, step**shape
    area = gamma(1 + 1 / shape) * gammainc(1 / shape, hazard) / step
    at_end = np.exp(-hazard) * (1 / 2 - shape * hazard / (12 * np.maximum(rows, 1)))
    at_start = first_hazard * (first_hazard * zeta(-2 * shape) / 2 - zeta(-shape)) - 1 / 2
    return np.where(rows > 0, area + at_end + at_start, 0)


def _best_rows(
    near: Floats, step: Floats, shape: Floats, planned: Floats, unplanned: Floats
) -> tuple[Floats, Floats]:
    """Each trial's cheapest row around `near`, and its rate. The row is inf if it is in doubt."""
    short = near < LEAST_SKIPPED + ROWS_EITHER_SIDE
    skipped = np.where(short, 0, np.floor(near) - ROWS_EITHER_SIDE)
    rows = skipped + np.arange(1, 2 * ROWS_EITHER_SIDE + LEAST_SKIPPED * short.any() + 1)
    reliability = np.exp(-np.exp(np.log(rows * step) * shape))
    rates = unplanned - (unplanned - planned) * reliability
    rates /= reliability.cumsum(axis=1) + _sum_of_first(skipped, step, shape)
    lowest, rate = rates.argmin(axis=1, keepdims=True), rates.min(axis=1, keepdims=True)
    row = skipped + lowest + 1
    in_doubt = ((lowest == 0) & (skipped > 0)) | (row == rows[:, -1:]) | np.isnan(rate)
    none = np.where(np.isnan(near), np.nan, 1)
    return np.where(in_doubt, np.inf, row) * none, rate / step * none


def many_trials(study: Inputs) -> ManyTrials:
    from scipy.special import gamma

    scale = study.scale
    if study.mtbf is not None:
        published = Outputs.million_hours.default / study.mtbf
        scale = (
            published if study.method == "published" else study.mtbf / gamma(1 + 1 / study.shape)
        )
    given = (scale, study.shape, study.planned_cost, study.unplanned_cost, study.step)
    scales, shape, planned, unplanned, step = np.broadcast_arrays(
        *(np.array(each, float, ndmin=2) for each in given)
    )
    exact, exact_rate, to_failure = _optima(scales, shape, planned, unplanned)
    if study.step is None:
        step = np.array(
            [[round_step(hours)] for hours in np.where(exact > 0, exact, scales)[:, 0].tolist()]
        )
    singly = (exact / step > MOST_STEP_ROWS / 2) | (
        shape * np.log(step / scales) > np.log(Outputs.oldest.default) - 1
    )
    # The table's lowest row lies near the exact optimum. Where it does not, a single run decides.
    near = np.where(singly, np.nan, exact / step)
    row, rate = _best_rows(near, step / scales, shape, planned, unplanned)
    figures: dict[Ref, Any] = {
        Outputs.scale_used: scales,
        Outputs.interval_hours: row * step,
        Outputs.interval_years: row * step / study.annual_hours,
        Outputs.cost_rate: rate / scales,
        Outputs.exact_hours: exact,
        Outputs.exact_cost_rate: exact_rate,
        Outputs.run_to_failure_rate: to_failure,
        Outputs.saving: 1 - exact_rate / to_failure,
    }
    return ManyTrials(figures, singly | (row >= np.ceil(1.02 * near) + 2))
