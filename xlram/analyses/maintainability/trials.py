"""The cheapest interval of many risk trials at once. `model.py` states the method."""

from typing import Any

import numpy as np

from xlram.analyses.maintainability.model import LEAST_ROWS, SEARCH_ROWS, round_step
from xlram.analyses.maintainability.spec import Inputs, Outputs
from xlram.study.columns import Floats
from xlram.study.fields import MOST_STEP_ROWS
from xlram.study.trial_arrays import ManyTrials
from xlram.words import Ref

CELLS_AT_ONCE = (
    100_000  # so that the step tables of a group of trials stay in the processor's cache
)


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


def _best_rows(
    rows: Floats, step: Floats, shape: Floats, planned: Floats, unplanned: Floats
) -> tuple[Floats, Floats]:
    """The cheapest of each trial's first `rows` rows, and its rate. Time is in scales."""
    best, rate = np.full((2, *rows.shape), np.nan)
    waiting = np.argsort(-rows[:, 0])[: np.count_nonzero(rows > 0)]
    while len(waiting):
        longest = int(rows[waiting[0], 0])
        group, waiting = np.split(waiting, [CELLS_AT_ONCE // longest + 1])
        reliability = np.exp(np.log(np.arange(1.0, longest + 1)) * shape[group])
        reliability *= -(step[group] ** shape[group])
        np.exp(reliability, out=reliability)
        skipped = max(int(0.9 * rows[group[-1], 0]) - LEAST_ROWS, 0)  # far short of the optimum
        late = reliability[:, skipped:]
        rates = unplanned[group] - (unplanned - planned)[group] * late
        rates /= late.cumsum(axis=1) + reliability[:, :skipped].sum(axis=1, keepdims=True)
        lowest = rates.argmin(axis=1)
        best[group, 0] = np.where((lowest == 0) & (skipped > 0), np.inf, skipped + lowest + 1)
        rate[group, 0] = rates.min(axis=1) / step[group, 0]
    return best, rate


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
    near = np.where(singly, np.nan, np.ceil(1.02 * exact / step) + 2)
    row, rate = _best_rows(np.maximum(near, LEAST_ROWS), step / scales, shape, planned, unplanned)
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
    return ManyTrials(figures, singly | (row >= near))
