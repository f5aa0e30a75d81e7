"""From each scenario's hours to its downtime budget and RAM values (Lee & Choi, 2.3 and 4.3)."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from xlram.analyses.goals.names import scenario_rows
from xlram.analyses.goals.spec import ROUNDING, SUM_TOLERANCE
from xlram.analyses.goals.tree import Tree
from xlram.study.columns import Columns, Floats, row_count

KINDS_OF_HOURS = ("operating_hours", "alert_hours", "standby_hours", "down_hours")


def given_or(given: Floats, derived: Floats) -> Floats:
    return np.where(np.isnan(given), derived, given)


def _summed(rows: Any, amounts: Floats, scenarios: Columns) -> Floats:
    """The sum of the amounts of each scenario; NaN for one that has no rows."""
    count = row_count(scenarios)
    listed = np.bincount(rows, minlength=count) > 0
    return np.where(listed, np.bincount(rows, amounts, minlength=count), np.nan)


def profile(activities: Columns, scenarios: Columns) -> Columns:
    """The operational mode summary's total line, for each scenario (Tables 8 and 10)."""
    rows = scenario_rows(activities, scenarios)
    sums = {kind: _summed(rows, activities[kind], scenarios) for kind in KINDS_OF_HOURS}
    total = np.sum(list(sums.values()), axis=0)
    return {
        "scenario": scenarios["scenario"],
        **sums,
        "total_hours": total,
        "ao": 1 - sums["down_hours"] / np.where(total > 0, total, np.nan),
        "activities": np.bincount(rows, minlength=len(total)),
    }


def tree_hours(tree: Tree, scenarios: Columns) -> Floats:
    """ALDT = the sum over a scenario's paths of hours x probability."""
    return _summed(scenario_rows(tree.delays, scenarios)[tree.ends], tree.weighted_hours, scenarios)


def times(scenarios: Columns, summed: Columns, ao: float) -> Columns:
    total = given_or(scenarios["total_hours"], summed["total_hours"])
    return {
        "scenario": scenarios["scenario"],
        "total_hours": total,
        "operating_hours": given_or(scenarios["operating_hours"], summed["operating_hours"]),
        "up_hours": total * ao,
        "preventive_hours": scenarios["preventive_hours"],
        "row": np.arange(len(total)) + 1,
    }


def ram_values(scenarios: Columns, hours: Columns, aldt: Floats, ao: float, mttr: float) -> Columns:
    """Tables 9, 12 and 14. What rests on the failures is NaN where Ao leaves no time for any."""
    total, operating = hours["total_hours"], hours["operating_hours"]
    up, preventive = hours["up_hours"], hours["preventive_hours"]
    down = total * (1 - ao)
    left = down - preventive
    failures = np.where(left > ROUNDING.default * total, left / (mttr + aldt), np.nan)
    corrective = failures * mttr
    labor = corrective * scenarios["corrective_crew"] + preventive * scenarios["preventive_crew"]
    return {
        "scenario": scenarios["scenario"],
        "aldt_hours": aldt,
        "down_hours": down,
        "corrective_hours": corrective,
        "delay_hours": failures * aldt,
        "failures": failures,
        "mctbf": operating / failures,
        "ai": operating / (operating + corrective),
        "aa": up / (up + corrective + preventive),
        "mttr": corrective / failures,
        "maintenance_ratio": (corrective + preventive) / operating,
        "labor_ratio": labor / operating,
        "highest_ao": np.maximum(1 - preventive / total, 0),
    }


def _exceeds(figure: Floats, limit: Floats) -> Any:
    return figure > limit * (1 + SUM_TOLERANCE.default)


def _differs(one: Floats, other: Floats) -> Any:
    return _exceeds(one, other) | _exceeds(other, one)


def conditions(
    given: Mapping[str, Any], hours: Columns, ram: Columns, summed: Columns, from_tree: Floats
) -> Columns:
    """What is worth a finding, for each scenario. A comparison with NaN is false."""
    missions, operating = given["goals_scenarios"]["missions"], hours["operating_hours"]
    reliability = np.exp(-ram["failures"] / np.where(missions > 0, missions, np.nan))
    each_failure = given["goals_mttr"] + ram["aldt_hours"]
    return {
        "scenario": hours["scenario"],
        "infeasible": np.isnan(ram["failures"]),
        "overworked": _exceeds(operating, hours["up_hours"]),
        "activities_differ": _differs(summed["total_hours"], hours["total_hours"])
        | _differs(summed["operating_hours"], operating),
        "over_budget": _exceeds(summed["down_hours"], ram["down_hours"]),
        "tree_hours": from_tree,
        "tree_differs": _differs(from_tree, ram["aldt_hours"]),
        "mctbf_reliability": reliability,
        "mission_stricter": _exceeds(given["goals_mission_reliability"], reliability),
        "rebuilt_down": hours["preventive_hours"] + operating / ram["mctbf"] * each_failure,
    }


def at_mctbf(required: float, hours: Columns, ram: Columns, mttr: float) -> Columns:
    """How a unit that just meets the required McTBF fares in each scenario."""
    failures = hours["operating_hours"] / required
    down = hours["preventive_hours"] + failures * (mttr + ram["aldt_hours"])
    return {
        "ao_at_requirement": np.maximum(1 - down / hours["total_hours"], 0),
        "requirement_misses_scenario": ram["mctbf"] > required * (1 + SUM_TOLERANCE.default),
    }
