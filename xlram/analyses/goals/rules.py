"""What the RAM goals analysis refuses."""

from collections.abc import Iterator

import numpy as np

from xlram.analyses.goals import scenarios
from xlram.analyses.goals.model import table_or_empty
from xlram.analyses.goals.names import first_rows, folded, rows_by_name, scenario_rows
from xlram.analyses.goals.spec import ACTIVITIES, DELAYS, SUM_TOLERANCE, USAGE
from xlram.analyses.goals.tree import TOP, UNKNOWN, Tree
from xlram.study.analysis import OldRule as Rule
from xlram.study.fields import Table
from xlram.study.problems import Problem
from xlram.study.results import Results
from xlram.words import Join, Phrase, Text

MOST_NAMED = 8
_NO_SUCH_SCENARIO = Text("goals_scenarios has no scenario of this name.")


def _some(names: list[str]) -> list[str]:
    return names if len(names) <= MOST_NAMED else [*names[:MOST_NAMED], "…"]


def _name_a_scenario(values: Results) -> Text:
    names = _some(list(values["goals_scenarios"]["scenario"][: MOST_NAMED + 1]))
    return Text("Add the scenario there, or use one of these: {names}.", names=names)


def _scenarios_exist(table: Table) -> Rule:
    def rule(values: Results) -> Iterator[Problem]:
        rows = scenario_rows(table_or_empty(values, table), values["goals_scenarios"])
        for row in np.flatnonzero(rows < 0).tolist():
            remedy = _name_a_scenario(values)
            yield Problem(table.name, _NO_SUCH_SCENARIO, remedy, row=row, column="scenario")

    return rule


def _choice_exists(name: str) -> Rule:
    def rule(values: Results) -> Iterator[Problem]:
        known = rows_by_name(values["goals_scenarios"]["scenario"])
        if values[name] and folded(values[name]) not in known:
            yield Problem(name, _NO_SUCH_SCENARIO, _name_a_scenario(values))

    return rule


def _hours_are_known_and_fit(values: Results) -> Iterator[Problem]:
    listed, activities = values["goals_scenarios"], table_or_empty(values, ACTIVITIES)
    known = scenario_rows(activities, listed) >= 0
    summed = scenarios.profile({name: cells[known] for name, cells in activities.items()}, listed)
    hours = scenarios.times(listed, summed, 1)
    total = hours["total_hours"]
    for column in ("total_hours", "operating_hours"):
        for row in np.flatnonzero(~(hours[column] > 0)).tolist():
            yield Problem(
                "goals_scenarios",
                Text(
                    "It is blank, and no activity of {scenario} has such hours.",
                    scenario=listed["scenario"][row],
                ),
                Text("Fill it in, or list the scenario's activities in goals_activities."),
                row=row,
                column=column,
            )
    for column in ("operating_hours", "preventive_hours"):
        too_long = (total > 0) & (hours[column] > total * (1 + SUM_TOLERANCE.default))
        for row in np.flatnonzero(too_long).tolist():
            yield Problem(
                "goals_scenarios",
                Text(
                    "{hours} hours is more than the {total} that {scenario} lasts.",
                    hours=hours[column][row],
                    total=total[row],
                    scenario=listed["scenario"][row],
                ),
                Text("Give both in hours, for one unit, over the same period."),
                row=row,
                column=column,
            )


def _delay_is_known(values: Results) -> Iterator[Problem]:
    listed = values["goals_scenarios"]
    with_tree = rows_by_name(table_or_empty(values, DELAYS)["scenario"])
    for row in np.flatnonzero(np.isnan(listed["aldt_hours"])).tolist():
        if folded(name := listed["scenario"][row]) not in with_tree:
            yield Problem(
                "goals_scenarios",
                Text("It is blank, and {scenario} has no delay tree.", scenario=name),
                Text("Fill it in, or list the scenario's steps in goals_delays."),
                row=row,
                column="aldt_hours",
            )


def _tree_is_sound(values: Results) -> Iterator[Problem]:
    tree = Tree(delays := table_or_empty(values, DELAYS))
    steps, names = delays["step"], delays["scenario"]
    unknown = [row for row, parent in enumerate(tree.parents) if parent == UNKNOWN]
    for row in unknown:
        yield Problem(
            "goals_delays",
            Text(
                'The step "{step}" comes after "{after}", which is no step of {scenario}.',
                step=steps[row],
                after=delays["after"][row],
                scenario=names[row],
            ),
            Text("Name a step of the same scenario, or leave it blank for a first step."),
            row=row,
            column="after",
        )
    loops = tree.loops()
    for loop in loops:
        circle = Join(_some([steps[row] for row in (loop[0], *reversed(loop))]), " > ")
        yield Problem(
            "goals_delays",
            Text(
                "The steps of {scenario} form a loop: {loop}.", scenario=names[loop[0]], loop=circle
            ),
            Text("Change what one of them comes after, so that all lead back to a first step."),
            row=loop[0],
            column="after",
        )
    # A misplaced step also upsets the sums, which would only repeat the fault.
    misshapen = {folded(names[row]) for row in (*unknown, *(loop[0] for loop in loops))}
    for (scenario, parent), rows in tree.branches.items():
        if scenario not in misshapen and abs(tree.branch_sums[rows[0]] - 1) > SUM_TOLERANCE.default:
            yield Problem(
                "goals_delays",
                _wrong_sum(tree, parent, rows),
                Text("Correct a probability, or add the missing branch. For a third, type =1/3."),
                row=rows[-1],
                column="probability",
            )


def _wrong_sum(tree: Tree, parent: int, rows: list[int]) -> Phrase:
    steps = tree.delays["step"]
    facts = {
        "scenario": tree.delays["scenario"][rows[0]],
        "branches": _some(list(steps[rows])),
        "total": f"{tree.branch_sums[rows[0]] * 100:.12g}%",
    }
    if parent == TOP:
        return Text("The first steps of {scenario} ({branches}) sum to {total}, not 100%.", **facts)
    return Text(
        'In {scenario}, the branches under "{step}" ({branches}) sum to {total}, not 100%.',
        step=steps[parent],
        **facts,
    )


def _categories_differ(values: Results) -> Iterator[Problem]:
    table = values["goals_categories"]
    firsts = first_rows(table["min_fraction"])
    for row, fraction in enumerate(table["min_fraction"]):
        if (first := firsts[fraction]) != row:
            yield Problem(
                "goals_categories",
                Text("{category} begins at the same share.", category=table["category"][first]),
                Text("Give each category its own least share."),
                row=row,
                column="min_fraction",
            )


RULES = (
    *map(_scenarios_exist, (USAGE, ACTIVITIES, DELAYS)),
    *map(_choice_exists, ("goals_maintenance_scenario", "goals_mission_scenario")),
    _hours_are_known_and_fit,
    _delay_is_known,
    _tree_is_sound,
    _categories_differ,
)
