"""From a readiness requirement to the RAM values that a contract must demand (Lee & Choi)."""

from functools import cache

import numpy as np

from xlram.analyses.goals import fleet, missions, scenarios
from xlram.analyses.goals.outputs import BY_MEASURE, Needs, Outputs, Profile, Readiness
from xlram.analyses.goals.requirements import chosen, mctbf_row, requirements
from xlram.analyses.goals.spec import Inputs, Usage
from xlram.analyses.goals.tree import Tree, echelons
from xlram.study.records import no_rows


def readiness(study: Inputs, ao: float, other_ao: float) -> Readiness:
    """Each category under the method in use, and under the other method at its own Ao."""
    size, fractions, published = (
        study.fleet_size,
        study.categories.min_fraction,
        study.method == "published",
    )
    count, probability, or_better = fleet.categories(size, fractions, ao, published)
    other_count, other_probability, other_or_better = fleet.categories(
        size, fractions, other_ao, not published
    )
    return Readiness(
        category=study.categories.category,
        min_up=count,
        probability=probability,
        or_better=or_better,
        other_min_up=other_count,
        other_probability=other_probability,
        other_or_better=other_or_better,
    )


def compute(study: Inputs) -> Outputs:
    size, listed, published = study.fleet_size, study.scenarios, study.method == "published"
    needed = int(fleet.units_needed(size, study.ready_fraction))
    required = fleet.required_availability(int(needed), size, study.confidence)
    if not np.isfinite(required):
        raise OverflowError
    rounded = fleet.rounded_as_published(required)
    ao, other_ao = (rounded, required) if published else (required, rounded)
    if study.ao is not None:
        ao = other_ao = study.ao

    tree, summed, choice = Tree(study), scenarios.profile(study), chosen(study)
    from_tree = scenarios.tree_hours(tree, listed)
    hours = scenarios.times(listed, summed, ao)
    aldt = scenarios.given_or(listed.aldt_hours, from_tree)
    ram = scenarios.ram_values(listed, hours, aldt, ao, study.mttr)
    usage = study.usage or no_rows(Usage)
    means = cache(lambda: missions.metrics(usage, listed, ram.failures, study.mission_reliability))
    categories = cache(lambda: readiness(study, ao, other_ao))
    return Outputs(
        required_up=needed,
        required_ao=required,
        ao_used=ao,
        values=ram,
        metrics=means,
        readiness=categories,
        paths=tree.paths,
        echelons=lambda: echelons(tree.paths()),
        requirements=lambda: requirements(ao, ram, means(), choice),
        profile=summed if study.activities else no_rows(Profile),
        missions=lambda: missions.curves(means(), ao),
        times=hours,
        steps=tree.steps,
        conditions=lambda: scenarios.conditions(
            study, hours, ram, from_tree, needed, ram.mctbf[mctbf_row(ram, choice)]
        ),
        needs=lambda: Needs(**{key: np.nan_to_num(means()[key]) for key in BY_MEASURE}),
        strictest=choice.strictest,
        published=published,
        rounded_ao=rounded,
        other_ao=other_ao,
        readiness_reached=lambda: fleet.at_least_up(needed, size, ao),
        highest_ao=ram.highest_ao.min(),
        uncategorized=lambda: (
            1 - categories().or_better.max() if categories().min_up.all() else None
        ),
        maintenance_row=choice.maintenance + 1,
        mission_row=choice.mission + 1,
    )
