"""The delay tree on the sheet. Hours and probabilities are live; its shape is that of the run."""

from collections.abc import Iterator

from xlram.analyses.goals.model import table_or_empty
from xlram.analyses.goals.outputs import ECHELONS, PATHS, STEPS, VALUES
from xlram.analyses.goals.sheet.parts import COUNT
from xlram.analyses.goals.spec import DELAYS
from xlram.analyses.goals.tree import Tree
from xlram.document.blocks import Block, Calc, Check, Column, Grid, Page
from xlram.study.results import Results
from xlram.words import Text

SHAPE = ("goals_delays.scenario", "goals_delays.step", "goals_delays.after")
_GROUPS = (*SHAPE, "goals_delays.echelon")


def _steps(tree: Tree) -> Grid:
    def typed(column: str) -> Column:
        name = "branch" if column == "probability" else column
        return Column(name, [f"={{goals_delays[{row}].{column}}}" for row in tree.order])

    def before(column: str, at_top: int) -> str:
        return f"IF({{parent}}=0,{at_top},INDEX({{above.{column}}},{{parent}}+1))"

    siblings = "({goals_steps.scenario}={scenario})*({goals_steps.parent}={parent})"
    return Grid(
        STEPS.name,
        [
            Column("scenario"),
            Column("path", rests_on=SHAPE),
            typed("hours"),
            typed("probability"),
            Column("elapsed", f"={before('elapsed', 0)}+{{hours}}"),
            Column("reach", f"={before('reach', 1)}*{{branch}}"),
            Column("branch_sum", f"=SUMPRODUCT({siblings}*{{goals_steps.branch}})"),
            Column("parent"),
        ],
    )


_PATHS = Grid(
    PATHS.name,
    [
        Column("scenario"),
        Column("path", rests_on=_GROUPS),
        Column("hours", "=INDEX({goals_steps.elapsed},{step_row})"),
        Column("probability", "=INDEX({goals_steps.reach},{step_row})"),
        Column("weighted_hours", "={hours}*{probability}"),
        Column("echelon"),
        Column("step"),
        Column("step_row"),
        Column("echelon_row"),
    ],
)


def _of_echelon(column: str) -> Column:
    rows = "{goals_paths.echelon_row},ROWS({upto.scenario})"
    return Column(column, f"=SUMIF({rows},{{goals_paths.{column}}})")


_ECHELONS = Grid(
    ECHELONS.name,
    [
        Column("scenario"),
        Column("echelon", rests_on=_GROUPS),
        Column("aldt_hours", "=IF({probability}>0,{weighted_hours}/{probability},{none})"),
        _of_echelon("probability"),
        _of_echelon("weighted_hours"),
    ],
)


def grids(values: Results) -> list[Block]:
    tree = Tree(table_or_empty(values, DELAYS))
    if not tree.order:
        return [Grid(t.name, [Column(f.name) for f in t.columns]) for t in (ECHELONS, PATHS)]
    return [_ECHELONS, _PATHS, _steps(tree)]


def pages(values: Results) -> list[Page]:
    title = Text("Administrative and logistics delay time (ALDT)")
    return [Page(Text("Delay tree"), title, grids(values))]


def checks(values: Results) -> Iterator[Check]:
    if not values.has(DELAYS.name):
        return
    steps, hours = values[STEPS.name], VALUES.by_name["aldt_hours"]
    yield Check(
        Text("the ALDTs summed over paths equal those summed over steps"),
        Calc(
            "=SUM({goals_conditions.tree_hours})", values[PATHS.name]["weighted_hours"].sum(), hours
        ),
        Calc(
            "=SUMPRODUCT({goals_steps.reach},{goals_steps.hours})",
            steps["reach"] @ steps["hours"],
            hours,
        ),
    )
    yield Check(
        Text("no branches of the delay tree fail to sum to 100%"),
        Calc("=SUMPRODUCT(--(ABS({goals_steps.branch_sum}-1)>goals_sum_tolerance))", 0, COUNT),
        0,
    )
