"""From a readiness requirement to the RAM values that a contract must demand (Lee & Choi)."""

from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

import numpy as np

from xlram.analyses.goals import fleet, missions, scenarios, spec
from xlram.analyses.goals.names import scenario_rows
from xlram.analyses.goals.outputs import BY_MEASURE, FLAGS
from xlram.analyses.goals.requirements import chosen, mctbf_row, requirements
from xlram.analyses.goals.tree import Tree, echelons
from xlram.study.columns import Columns, as_array
from xlram.study.fields import Table


def table_or_empty(given: Mapping[str, Any], table: Table) -> Columns:
    return given[table.name] or {field.name: as_array(field, []) for field in table.columns}


def _readiness(given: Mapping[str, Any]) -> dict[str, Any]:
    size, confidence = given["goals_fleet_size"], given["goals_confidence"]
    published = given["goals_method"] == "published"
    needed = int(fleet.units_needed(size, given["goals_ready_fraction"]))
    required = float(fleet.availability_for(needed, size, confidence))
    if not np.isfinite(required):
        raise OverflowError
    rounded = fleet.rounded_as_published(required)
    ao, other_ao = (rounded, required) if published else (required, rounded)
    if given["goals_ao"] is not None:
        ao = other_ao = given["goals_ao"]

    @cache
    def table() -> Columns:
        fractions = given["goals_categories"]["min_fraction"]
        own = fleet.categories(size, fractions, ao, published)
        other = fleet.categories(size, fractions, other_ao, not published)
        names = ("min_up", "probability", "or_better")
        return {
            "category": given["goals_categories"]["category"],
            **dict(zip(names, own, strict=True)),
            **{f"other_{name}": cells for name, cells in zip(names, other, strict=True)},
        }

    return {
        "goals_required_up": needed,
        "goals_required_ao": required,
        "goals_ao_used": ao,
        "goals_readiness": table,
        "goals_published": published,
        "goals_rounded_ao": rounded,
        "goals_other_ao": other_ao,
        "goals_readiness_reached": lambda: fleet.at_least_up(needed, size, ao),
        "goals_rounding_matters": published
        and abs(ao - other_ao) > spec.NOTABLE_CHANGE.default * (1 - required),
        "goals_falls_short": ao * (1 + spec.SUM_TOLERANCE.default) < required,
        "goals_methods_differ": lambda: (table()["min_up"] != table()["other_min_up"]).any(),
        "goals_uncategorized": lambda: (
            1 - table()["or_better"].max() if table()["min_up"].min() > 0 else None
        ),
    }


def compute(given: Mapping[str, Any]) -> dict[str, Any]:
    readiness = _readiness(given)
    ao, listed = readiness["goals_ao_used"], given["goals_scenarios"]
    delays = table_or_empty(given, spec.DELAYS)
    # Each scenario is spelled as in its own row, so that the outputs join by name.
    tree = Tree({**delays, "scenario": listed["scenario"][scenario_rows(delays, listed)]})
    from_tree = scenarios.tree_hours(tree, listed)
    summed = scenarios.profile(table_or_empty(given, spec.ACTIVITIES), listed)
    hours = scenarios.times(listed, summed, ao)
    aldt = scenarios.given_or(listed["aldt_hours"], from_tree)
    ram = scenarios.ram_values(listed, hours, aldt, ao, given["goals_mttr"])
    choice = chosen(given)

    @cache
    def means() -> Columns:
        usage, reliability = table_or_empty(given, spec.USAGE), given["goals_mission_reliability"]
        return missions.metrics(usage, listed, ram["failures"], reliability)

    @cache
    def conditions() -> Columns:
        needed, size = readiness["goals_required_up"], given["goals_fleet_size"]
        return {
            **scenarios.conditions(given, hours, ram, summed, from_tree),
            **scenarios.at_mctbf(
                ram["mctbf"][mctbf_row(ram, choice)], hours, ram, given["goals_mttr"]
            ),
            "highest_readiness": fleet.at_least_up(needed, size, ram["highest_ao"]),
        }

    def count_of(flag: str) -> Callable[[], int | None]:
        return lambda: int(conditions()[flag].sum()) or None

    rolled_up = slice(None if given["goals_activities"] else 0)
    return {
        **readiness,
        "goals_values": ram,
        "goals_metrics": means,
        "goals_paths": tree.paths,
        "goals_echelons": lambda: echelons(tree.paths()),
        "goals_requirements": lambda: requirements(ao, ram, means(), choice),
        "goals_profile": {name: cells[rolled_up] for name, cells in summed.items()},
        "goals_missions": lambda: missions.curves(means(), ao),
        "goals_times": hours,
        "goals_steps": tree.steps,
        "goals_conditions": conditions,
        "goals_highest_ao": lambda: ram["highest_ao"].min(),
        "goals_maintenance_row": choice.maintenance + 1,
        "goals_mission_row": choice.mission + 1,
        "goals_strictest": choice.strictest,
        "goals_needs": lambda: {key: np.nan_to_num(means()[key]) for key in BY_MEASURE},
        **{f"goals_count_{flag.name}": count_of(flag.name) for flag in FLAGS},
    }
