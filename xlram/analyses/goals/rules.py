"""What the RAM goals analysis refuses."""

from collections.abc import Callable, Iterator

import numpy as np

from xlram.analyses.goals import scenarios
from xlram.analyses.goals.names import first_rows, folded, rows_by_name, scenario_rows
from xlram.analyses.goals.outputs import Outputs
from xlram.analyses.goals.spec import Activities, Categories, Delays, Inputs, Scenarios, Usage
from xlram.analyses.goals.tree import TOP, UNKNOWN, Tree
from xlram.study.problems import Problem
from xlram.study.rules import CodedRule
from xlram.words import Join, Phrase, Ref, Text

MOST_NAMED = 8
_NO_SUCH_SCENARIO = Text("goals_scenarios has no scenario of this name.")


def _problem(at: Ref, cause: Phrase, remedy: Phrase) -> Problem:
    return Problem(at.name, cause, remedy, row=at.row, column=at.column)


def _some(names: list[str]) -> list[str]:
    return names if len(names) <= MOST_NAMED else [*names[:MOST_NAMED], "…"]


def _name_a_scenario(study: Inputs) -> Text:
    names = _some(list(study.scenarios.scenario[: MOST_NAMED + 1]))
    return Text("Add the scenario there, or use one of these: {names}.", names=names)


def _scenarios_exist(
    column: Ref, rows: Callable[[Inputs], Usage | Activities | Delays | None]
) -> CodedRule[Inputs]:
    def problems(study: Inputs) -> Iterator[Problem]:
        if table := rows(study):
            for row in np.flatnonzero(scenario_rows(table.scenario, study.scenarios) < 0).tolist():
                yield _problem(column[row], _NO_SUCH_SCENARIO, _name_a_scenario(study))

    return CodedRule(problems, [column, Scenarios.scenario])


def _choice_exists(choice: Ref, row: Ref) -> CodedRule[Inputs]:
    def problems(study: Inputs) -> Iterator[Problem]:
        if study.context.holds(choice.given & ~choice.among(Scenarios.scenario)):
            yield _problem(choice, _NO_SUCH_SCENARIO, _name_a_scenario(study))

    return CodedRule(problems, [choice], f"=ISTEXT({row.name})")


def _hours_are_known_and_fit(study: Inputs) -> Iterator[Problem]:
    hours = scenarios.times(study.scenarios, scenarios.profile(study), 1)
    total, operating = hours.total_hours, hours.operating_hours
    for column, given in ((Scenarios.total_hours, total), (Scenarios.operating_hours, operating)):
        for row in np.flatnonzero(~(given > 0)).tolist():
            cause = Text(
                "It is blank, and no activity of {scenario} has such hours.",
                scenario=hours.scenario[row],
            )
            yield _problem(
                column[row],
                cause,
                Text(
                    "Enter the hours of one unit over the whole scenario, or list its activities "
                    "in goals_activities."
                ),
            )
    for column, given in (
        (Scenarios.operating_hours, operating),
        (Scenarios.preventive_hours, hours.preventive_hours),
    ):
        for row in np.flatnonzero(
            (total > 0) & (given > total * (1 + Outputs.sum_tolerance.default))
        ).tolist():
            cause = Text(
                "{hours} hours is more than the {total} that {scenario} lasts.",
                hours=given[row],
                total=total[row],
                scenario=hours.scenario[row],
            )
            yield _problem(
                column[row], cause, Text("Give both in hours, for one unit, over the same period.")
            )


def _delay_is_known(study: Inputs) -> Iterator[Problem]:
    listed = study.scenarios
    with_tree = rows_by_name(study.delays.scenario if study.delays else [])
    for row in np.flatnonzero(np.isnan(listed.aldt_hours)).tolist():
        if folded(name := listed.scenario[row]) not in with_tree:
            yield _problem(
                Scenarios.aldt_hours[row],
                Text("It is blank, and {scenario} has no delay tree.", scenario=name),
                Text(
                    "Enter the mean hours that a failed unit waits (0 if it never does), or list "
                    "the scenario's steps in goals_delays."
                ),
            )


def _tree_is_sound(study: Inputs) -> Iterator[Problem]:
    tree = Tree(study)
    delays = tree.delays
    steps, names = delays.step, delays.scenario
    unknown = [row for row, parent in enumerate(tree.parents) if parent == UNKNOWN]
    for row in unknown:
        yield _problem(
            Delays.after[row],
            Text(
                'The step "{step}" comes after "{after}", which is no step of {scenario}.',
                step=steps[row],
                after=delays.after[row],
                scenario=names[row],
            ),
            Text("Name a step of the same scenario, or leave it blank for a first step."),
        )
    loops = tree.loops()
    for loop in loops:
        circle = Join(_some([steps[row] for row in (loop[0], *reversed(loop))]), " > ")
        yield _problem(
            Delays.after[loop[0]],
            Text(
                "The steps of {scenario} form a loop: {loop}.", scenario=names[loop[0]], loop=circle
            ),
            Text("Change what one of them comes after, so that all lead back to a first step."),
        )
    # A misplaced step also upsets the sums, which would only repeat the fault.
    misshapen = {folded(names[row]) for row in (*unknown, *(loop[0] for loop in loops))}
    for (scenario, parent), rows in tree.branches.items():
        if (
            scenario not in misshapen
            and abs(tree.branch_sums[rows[0]] - 1) > Outputs.sum_tolerance.default
        ):
            yield _problem(
                Delays.probability[rows[-1]],
                _wrong_sum(tree, parent, rows),
                Text("Correct a probability, or add the missing branch. For a third, type =1/3."),
            )


def _wrong_sum(tree: Tree, parent: int, rows: list[int]) -> Phrase:
    steps = tree.delays.step
    facts = {
        "scenario": tree.delays.scenario[rows[0]],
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


def _categories_differ(study: Inputs) -> Iterator[Problem]:
    table = study.categories
    firsts = first_rows(table.min_fraction)
    for row, fraction in enumerate(table.min_fraction):
        if (first := firsts[fraction]) != row:
            yield _problem(
                Categories.min_fraction[row],
                Text("{category} begins at the same share.", category=table.category[first]),
                Text("Give each category its own least share."),
            )


_TOTAL = "{goals_times.total_hours}*(1+goals_sum_tolerance)"
_OPERATING, _SHARES = "{goals_times.operating_hours}", "{goals_categories.min_fraction}"
RULES = [
    _scenarios_exist(Usage.scenario, lambda study: study.usage),
    _scenarios_exist(Activities.scenario, lambda study: study.activities),
    _scenarios_exist(Delays.scenario, lambda study: study.delays),
    _choice_exists(Inputs.maintenance_scenario, Outputs.maintenance_row),
    _choice_exists(Inputs.mission_scenario, Outputs.mission_row),
    CodedRule(
        _hours_are_known_and_fit,
        [Scenarios.total_hours],
        f"=SUMPRODUCT(({_OPERATING}<=0)+({_OPERATING}>{_TOTAL})+({{goals_times.preventive_hours}}>{_TOTAL}))",
    ),
    CodedRule(
        _delay_is_known, [Scenarios.aldt_hours], "=SUMPRODUCT(--ISTEXT({goals_values.aldt_hours}))"
    ),
    CodedRule(
        _tree_is_sound,
        [Delays.probability],
        "=SUMPRODUCT(--(ABS({goals_steps.branch_sum}-1)>goals_sum_tolerance))",
    ),
    CodedRule(
        _categories_differ,
        [Categories.min_fraction],
        f"=SUMPRODUCT(--(COUNTIF({_SHARES},{_SHARES})>1))",
    ),
]
