"""The values to put in a contract, and the scenario that each comes from (Table 14)."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from xlram.analyses.goals.names import folded, rows_by_name, rows_by_pair
from xlram.analyses.goals.outputs import (
    AVAILABILITY,
    BY_MEASURE,
    MAINTAINABILITY,
    Metrics,
    Outputs,
    RamValues,
    Requirements,
)
from xlram.analyses.goals.spec import Inputs
from xlram.frozen import frozen
from xlram.study.columns import Floats


@frozen
class Choice:
    """The rows of the scenarios that set the requirements."""

    maintenance: int
    mission: int
    strictest: bool  # each reliability requirement comes from the scenario that needs the most


def chosen(study: Inputs) -> Choice:
    table, named = study.scenarios, study.mission_scenario
    rows = rows_by_name(table.scenario)
    with_missions = np.flatnonzero(table.missions > 0)
    last = int(with_missions[-1]) if len(with_missions) else len(table.scenario) - 1
    return Choice(
        rows.get(folded(study.maintenance_scenario), 0),
        rows.get(folded(named), last),
        study.method == "standard" and not named,
    )


def greatest(needs: Floats) -> float:
    return float(np.nan_to_num(needs).max())


def strictest_row(needs: Floats) -> int:
    """The last of the greatest needs. One that cannot be met, NaN, is greater than any."""
    rows = np.flatnonzero(np.isnan(needs))
    if not len(rows):
        rows = np.flatnonzero(needs * (1 + Outputs.sum_tolerance.default) >= needs.max())
    return int(rows[-1])


def mctbf_row(ram: RamValues, choice: Choice) -> int:
    return strictest_row(ram.mctbf) if choice.strictest else choice.mission


def _by_measure(means: Metrics, mission: str, strictest: bool) -> Iterator[tuple[Any, ...]]:
    usage_rows, by_metric = rows_by_pair(means.scenario, means.metric), defaultdict(list)
    for index, metric in enumerate(means.metric):
        by_metric[folded(metric)].append(index)
    for key in BY_MEASURE:
        for metric, rows in by_metric.items():
            row, scenario = (
                usage_rows.get((folded(mission), metric)),
                None if strictest else mission,
            )
            needing = rows
            if key == "mission_mean_between_failures":  # which is NaN where there are no missions
                needing = [each for each in rows if not np.isnan(means[key][each])]
            if strictest:
                row = needing[strictest_row(means[key][needing])] if needing else None
                scenario = None if row is None else means.scenario[row]
            value, place = (None, None) if row is None else (means[key][row], row + 1)
            yield key, means.metric[rows[0]], value, scenario, greatest(means[key][rows]), place


def requirements(ao: float, ram: RamValues, means: Metrics, choice: Choice) -> Requirements:
    """Table 14's last column. Every measure is listed, so the choice of scenario moves no row."""
    names = ram.scenario

    def from_scenario(key: str, row: int, most: float | None = None) -> tuple[Any, ...]:
        return key, None, ram[key][row], names[row], most, row + 1

    rows = [
        ("ao", None, ao, None, None, None),
        *(from_scenario(key, choice.maintenance) for key in AVAILABILITY[1:]),
        from_scenario("mctbf", mctbf_row(ram, choice), greatest(ram.mctbf)),
        *_by_measure(means, names[choice.mission], choice.strictest),
        *(from_scenario(key, choice.maintenance) for key in MAINTAINABILITY),
    ]
    key, metric, value, scenario, most, row = map(list, zip(*rows, strict=True))
    return Requirements(
        requirement=key, metric=metric, value=value, scenario=scenario, greatest=most, row=row
    )
