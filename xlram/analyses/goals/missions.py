"""Failures by usage, mission reliability and mission success (Lee & Choi, 2.4.2 and 2.4.3)."""

import math

import numpy as np

from xlram.analyses.goals.names import scenario_rows
from xlram.analyses.goals.outputs import Metrics, Missions, Outputs
from xlram.analyses.goals.scenarios import given_or
from xlram.analyses.goals.spec import Scenarios, Usage
from xlram.study.columns import Floats
from xlram.study.fields import MOST_STEP_ROWS

POINTS = 21


def round_step(mean: Floats) -> Floats:
    """A tenth of the mean, rounded up to one digit, so that a curve passes round amounts.

    >>> round_step(np.array([429.4, 50.0])).tolist()
    [50.0, 5.0]
    """
    step = (
        np.where(mean > 0, mean, np.nan)
        / Outputs.steps_a_mean.default
        * (1 - Outputs.rounding.default)
    )
    digit = 10 ** np.floor(np.log10(step))
    rounded: Floats = np.ceil(step / digit) * digit
    return rounded


def metrics(usage: Usage, scenarios: Scenarios, failures: Floats, reliability: float) -> Metrics:
    """Mean = amount / failures. Mission mean = (amount / missions) / -ln(mission reliability).

    In the measure's own unit, for a reliability between 0 and 1 (Lee & Choi, section 2.4.2).
    """
    rows = scenario_rows(usage.scenario, scenarios)
    missions = scenarios.missions[rows]
    per_mission = usage.amount / np.where(missions > 0, missions, np.nan)
    mean, mission_mean = usage.amount / failures[rows], per_mission / -math.log(reliability)
    curve_mean = given_or(mission_mean, mean)
    return Metrics(
        scenario=scenarios.scenario[rows],
        metric=usage.metric,
        amount=usage.amount,
        mean_between_failures=mean,
        per_mission=per_mission,
        mission_mean_between_failures=mission_mean,
        curve_mean=curve_mean,
        curve_step=round_step(curve_mean),
        scenario_row=rows + 1,
        row=np.arange(len(rows)) + 1,
    )


def points_a_curve(curves: int) -> int:
    return min(POINTS, MOST_STEP_ROWS // max(curves, 1))


def curves(means: Metrics, ao: float) -> Missions:
    """Reliability = exp(-usage / mean), and success = Ao x reliability (Figs. 8 to 13)."""
    count = len(means)
    points = points_a_curve(count)
    rows, point = np.divmod(np.arange(count * points), points)
    usage = point * means.curve_step[rows]
    reliability = np.exp(-usage / means.curve_mean[rows])
    return Missions(
        scenario=means.scenario[rows],
        metric=means.metric[rows],
        usage=usage,
        reliability=reliability,
        success=ao * reliability,
        point=point,
        usage_row=rows + 1,
    )
