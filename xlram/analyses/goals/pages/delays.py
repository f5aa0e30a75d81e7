"""The delay tree on the sheet. Hours and probabilities are live; its shape is that of the run."""

from dataclasses import replace

from xlram.analyses.goals.outputs import Echelons, Outputs, Paths, RamValues, Steps
from xlram.analyses.goals.spec import Delays, Inputs
from xlram.analyses.goals.tree import Tree
from xlram.document import Calc, Check, Column, Grid, Page, cell
from xlram.words import Ref, Text

SHAPE = (Delays.scenario, Delays.step, Delays.after)
_GROUPS = (*SHAPE, Delays.echelon)


def _steps(tree: Tree) -> Grid:
    def typed(column: Ref) -> list[str]:
        return [f"={cell(column[row])}" for row in tree.order]

    def before(column: str, at_top: int) -> str:
        return f"IF({{parent}}=0,{at_top},INDEX({{above.{column}}},{{parent}}+1))"

    siblings = "({goals_steps.scenario}={scenario})*({goals_steps.parent}={parent})"
    return Grid(
        Outputs.steps,
        [
            Column(Steps.scenario),
            Column(Steps.path, rests_on=SHAPE),
            Column(Steps.hours, typed(Delays.hours)),
            Column(Steps.branch, typed(Delays.probability)),
            Column(Steps.elapsed, f"={before('elapsed', 0)}+{{hours}}"),
            Column(Steps.reach, f"={before('reach', 1)}*{{branch}}"),
            Column(Steps.branch_sum, f"=SUMPRODUCT({siblings}*{{goals_steps.branch}})"),
            Column(Steps.parent),
        ],
    )


PATHS = Grid(
    Outputs.paths,
    [
        Column(Paths.scenario),
        Column(Paths.path, rests_on=_GROUPS),
        Column(Paths.hours, "=INDEX({goals_steps.elapsed},{step_row})"),
        Column(Paths.probability, "=INDEX({goals_steps.reach},{step_row})"),
        Column(Paths.weighted_hours, "={hours}*{probability}"),
        Column(Paths.echelon),
        Column(Paths.step),
        Column(Paths.step_row, beside=True),
        Column(Paths.echelon_row, beside=True),
    ],
)


def _of_echelon(column: Ref) -> Column:
    rows = "{goals_paths.echelon_row},ROWS({upto.scenario})"
    return Column(column, f"=SUMIF({rows},{{goals_paths.{column.column}}})")


ECHELONS = Grid(
    Outputs.echelons,
    [
        Column(Echelons.scenario),
        Column(Echelons.echelon, rests_on=_GROUPS),
        Column(Echelons.aldt_hours, "=IF({probability}>0,{weighted_hours}/{probability},{none})"),
        _of_echelon(Echelons.probability),
        _of_echelon(Echelons.weighted_hours),
    ],
)


def empty_grids() -> list[Grid]:
    """With no tree, there are no steps for formulas to read."""
    return [
        replace(grid, columns=[Column(each.of) for each in grid.columns])
        for grid in (ECHELONS, PATHS)
    ]


def page(study: Inputs) -> Page:
    title = Text("Administrative and logistics delay time (ALDT)")
    return Page(Text("Delay tree"), title, [_steps(Tree(study))], printed=False)


def check(results: Outputs) -> Check:
    by_path, by_step = results.paths.weighted_hours.sum(), results.steps.reach @ results.steps.hours
    return Check(
        Text("the ALDTs summed over paths equal those summed over steps"),
        Calc("=SUM({goals_conditions.tree_hours})", by_path, RamValues.aldt_hours),
        Calc("=SUMPRODUCT({goals_steps.reach},{goals_steps.hours})", by_step, RamValues.aldt_hours),
    )
