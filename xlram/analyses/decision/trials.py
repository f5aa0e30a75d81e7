"""The recommendation of many risk trials at once. `rule.py` states the two rules."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from xlram.analyses.decision import sources
from xlram.analyses.decision.maintenance_float import float_at_random
from xlram.analyses.decision.rule import SLACK
from xlram.analyses.decision.spec import Inputs, Outputs
from xlram.study.columns import Floats
from xlram.study.trial_arrays import ManyTrials, TrialResults
from xlram.words import Ref


def _least(cells: Floats) -> Floats:
    found = np.fmin.reduce(cells, axis=-1, keepdims=True, initial=np.inf)
    return np.where(np.isinf(found), np.nan, found)


def _side_by_side(figures: Sequence[Floats]) -> Floats:
    return np.hstack(np.broadcast_arrays(np.full((1, 1), np.nan), *figures))


def _middles(figures: Sequence[Floats]) -> tuple[Floats, Floats]:
    """The two middle ones of each trial's known figures, which are the same if they are odd."""
    ordered = np.sort(_side_by_side(figures))
    known = np.count_nonzero(~np.isnan(ordered), axis=1, keepdims=True)
    return np.take_along_axis(ordered, (known - 1) // 2, 1), np.take_along_axis(
        ordered, known // 2, 1
    )


def many_trials(study: Inputs) -> ManyTrials:
    trials = study.context
    assert isinstance(trials, TrialResults)
    evidence, published = sources.evidence(study), sources.is_published(study)
    standard = [each for each in evidence if each.only != "published"]
    stated, tolerance = trials.figure(Inputs.limit_years), study.cost_tolerance
    limit = _least(
        _side_by_side([stated, *(trials.figure(e.years) for e in standard if e.kind == "limit")])
    )
    if published:
        low, high = _middles(
            [trials.figure(e.published_years or e.years) for e in evidence if e.only != "standard"]
        )
        middle, longest, rounded_longest = (low + high) / 2, stated, stated
    else:
        middle, _ = _middles([trials.figure(e.years) for e in standard if e.kind == "optimum"])
        whole = np.floor(limit * (1 + SLACK))
        longest, rounded_longest = limit, np.where(whole > 0, whole, limit)

    columns = sources.cost_columns(study)
    intervals, npv, overhauls = map(trials.lookup, columns) if columns else np.empty((3, 0))
    option_npv = np.where((overhauls > 0) & ~(intervals > longest * (1 + SLACK)), npv, np.nan)
    cheapest = _least(option_npv)
    gap = np.where(np.isnan(middle), npv > cheapest * (1 + SLACK), abs(intervals - middle))
    gap = np.where(option_npv <= cheapest * (1 + tolerance + SLACK), gap, np.nan)
    closest = _least(
        np.where(gap <= _least(gap) + SLACK * np.nan_to_num(middle), intervals, np.nan)
    )

    rounded = np.where(middle >= 1, np.ceil(middle * (1 - SLACK) - 0.5), middle)
    uncosted = np.where(published & np.isnan(rounded), np.nan, np.fmin(rounded, rounded_longest))
    years = np.where(closest > 0, closest, uncosted)
    if not published:
        fleet = sources.fleet_costs(study)
        retirement = (
            trials.at(fleet.start_age) + trials.at(fleet.service_years) if fleet else np.inf
        )
        without = _least(np.where(intervals == 0, npv, np.nan))
        no_overhaul = ~(retirement > limit * (1 + SLACK)) & (
            cheapest > without * (1 + tolerance + SLACK)
        )
        years = np.where(no_overhaul, np.nan, years)

    away = (
        trials.figure(Inputs.fleet_size)
        * trials.figure(Inputs.overhaul_months)
        / (12 * np.where(years > 0, years, np.nan))
    )
    pairs = _side_by_side([away, trials.figure(Inputs.float_confidence)])[:, 1:]
    distinct, where = np.unique(np.nan_to_num(pairs), axis=0, return_inverse=True)
    at_random = np.array(
        [float_at_random(mean, confidence) if mean else np.nan for mean, confidence in distinct]
    )
    figures: dict[Ref, Any] = {
        Outputs.recommended_years: years,
        Outputs.earliest_limit_years: limit,
        Outputs.float_mean: away,
        Outputs.float_scheduled: np.ceil(away * (1 - SLACK)),
        Outputs.float_random: at_random[where.reshape(-1, 1)],
    }
    return ManyTrials(figures)
