"""The costs of many risk trials at once."""

from typing import Any

import numpy as np

from xlram.analyses.cost.costs import Costs, cheapest
from xlram.analyses.cost.spec import Inputs, Levels, Outputs, Totals
from xlram.study.trial_arrays import ManyTrials
from xlram.words import Ref


def many_trials(study: Inputs) -> ManyTrials:
    """The trials become an axis ahead of the alternatives and the years."""
    known = study.context.known
    values = {
        name: each[..., None] if isinstance(each, np.ndarray) else each
        for name, each in known.items()
    }
    levels = known[Levels.level.name].items()
    values[Levels.level.name] = {
        name: cells[:, None, None] if cells.ndim == 2 else cells for name, cells in levels
    }
    costs = Costs(Inputs.of(values), study.method == "published")
    npv = np.array(costs.npv, ndmin=2)
    figures: dict[Ref, Any] = {
        Outputs.best_interval_years: np.fmin.reduce(
            cheapest(costs.intervals, npv), axis=1, keepdims=True
        ),
        Outputs.best_npv: npv.min(axis=1, keepdims=True),
        Totals.interval_years: costs.intervals,
        Totals.overhauls: costs.overhaul.sum(axis=1),
        Totals.total: np.array(costs.yearly[0].sum(axis=-1), ndmin=2),
        Totals.npv: npv,
        Totals.saving: npv[:, :1] - npv,
    }
    return ManyTrials(figures, singly=~np.isfinite(npv).all(axis=1, keepdims=True))
