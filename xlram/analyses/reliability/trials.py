"""The reliability interval of many risk trials at once. `model.py` states the method."""

from typing import Any

import numpy as np

from xlram.analyses.reliability.model import mean_time_between_pm
from xlram.analyses.reliability.spec import Inputs, Outputs
from xlram.study.fields import MOST_STEP_ROWS
from xlram.study.trial_arrays import ManyTrials
from xlram.words import Ref


def many_trials(study: Inputs) -> ManyTrials:
    mtbpm = study.mtbpm
    if study.tasks is not None:
        frequencies = study.tasks.frequency.sum(axis=-1, keepdims=True)
        mtbpm = mean_time_between_pm(study.annual_hours, study.conversion_factor, frequencies)
    actions = np.log(study.target * (1 + Outputs.rounding.default)) / np.log(study.recovery_ratio)
    count = np.where(study.recovery_ratio >= 1, np.nan, np.maximum(np.ceil(actions), 1))
    figures: dict[Ref, Any] = {
        Outputs.mtbpm_used: mtbpm,
        Outputs.pm_count: count,
        Outputs.interval_hours: count * mtbpm,
        Outputs.interval_years: count * mtbpm / study.annual_hours,
    }
    return ManyTrials(figures, singly=count >= MOST_STEP_ROWS)
