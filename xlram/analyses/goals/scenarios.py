"""From each scenario's hours to its downtime budget and RAM values (Lee & Choi, 2.3 and 4.3)."""

from typing import Any

import numpy as np

from xlram.analyses.goals.fleet import at_least_up
from xlram.analyses.goals.names import scenario_rows
from xlram.analyses.goals.outputs import Conditions, Outputs, Profile, RamValues, Times
from xlram.analyses.goals.spec import Activities, Inputs, Scenarios
from xlram.analyses.goals.tree import Tree
from xlram.study.columns import Floats
from xlram.study.records import no_rows


def given_or(given: Floats, derived: Floats) -> Floats:
    return np.where(np.isnan(given), derived, given)


def _summed(rows: Any, amounts: Floats, scenarios: Scenarios) -> Floats:
    """The sum of the amounts of each scenario; NaN for one that has no rows."""
    count = len(scenarios)
    listed = np.bincount(rows, minlength=count) > 0
    return np.where(listed, np.bincount(rows, amounts, minlength=count), np.nan)


def profile(study: Inputs) -> Profile:
    """The operational mode summary's total line, in hours, for each scenario (Tables 8 and 10)."""
    activities = study.activities or no_rows(Activities)
    rows = scenario_rows(activities.scenario, study.scenarios)
    known = rows >= 0  # the others are refused
    operating, alert, standby, down = (
        _summed(rows[known], hours[known], study.scenarios)
        for hours in (
            activities.operating_hours,
            activities.alert_hours,
            activities.standby_hours,
            activities.down_hours,
        )
    )
    total = operating + alert + standby + down
    return Profile(
        scenario=study.scenarios.scenario,
        operating_hours=operating,
        alert_hours=alert,
        standby_hours=standby,
        down_hours=down,
        total_hours=total,
        ao=1 - down / np.where(total > 0, total, np.nan),
        activities=np.bincount(rows[known], minlength=len(total)),
    )


def tree_hours(tree: Tree, scenarios: Scenarios) -> Floats:
    """ALDT = the sum over a scenario's paths of hours x probability."""
    return _summed(scenario_rows(tree.names[tree.ends], scenarios), tree.weighted_hours, scenarios)


def times(scenarios: Scenarios, summed: Profile, ao: float) -> Times:
    total = given_or(scenarios.total_hours, summed.total_hours)
    return Times(
        scenario=scenarios.scenario,
        total_hours=total,
        operating_hours=given_or(scenarios.operating_hours, summed.operating_hours),
        up_hours=total * ao,
        preventive_hours=scenarios.preventive_hours,
        row=np.arange(len(total)) + 1,
    )


def ram_values(
    scenarios: Scenarios, hours: Times, aldt: Floats, ao: float, mttr: float
) -> RamValues:
    """Failures = (total time x (1 - Ao) - preventive time) / (MTTR + ALDT); McTBF = OT / failures.

    Times are in hours (Tables 9, 12 and 14). What rests on the failures is NaN where Ao leaves no
    time for any.
    """
    total, operating = hours.total_hours, hours.operating_hours
    up, preventive = hours.up_hours, hours.preventive_hours
    down = total * (1 - ao)
    left = down - preventive
    failures = np.where(left > Outputs.rounding.default * total, left / (mttr + aldt), np.nan)
    corrective = failures * mttr
    labor = corrective * scenarios.corrective_crew + preventive * scenarios.preventive_crew
    return RamValues(
        scenario=scenarios.scenario,
        aldt_hours=aldt,
        down_hours=down,
        corrective_hours=corrective,
        delay_hours=failures * aldt,
        failures=failures,
        mctbf=operating / failures,
        ai=operating / (operating + corrective),
        aa=up / (up + corrective + preventive),
        mttr=corrective / failures,
        maintenance_ratio=(corrective + preventive) / operating,
        labor_ratio=labor / operating,
        highest_ao=np.maximum(1 - preventive / total, 0),
    )


def conditions(
    study: Inputs,
    hours: Times,
    ram: RamValues,
    from_tree: Floats,
    needed: int,
    required_mctbf: float,
) -> Conditions:
    """How each scenario fares with no failures, at its own McTBF, and at the required one."""
    missions = study.scenarios.missions

    def down_at(mctbf: Floats | float) -> Floats:
        failures = hours.operating_hours / mctbf
        return hours.preventive_hours + failures * (study.mttr + ram.aldt_hours)

    return Conditions(
        scenario=hours.scenario,
        highest_readiness=at_least_up(needed, study.fleet_size, ram.highest_ao),
        tree_hours=from_tree,
        mctbf_reliability=np.exp(-ram.failures / np.where(missions > 0, missions, np.nan)),
        rebuilt_down=down_at(ram.mctbf),
        ao_at_requirement=np.maximum(1 - down_at(required_mctbf) / hours.total_hours, 0),
    )
