"""The scenarios on the sheet: their activities, hours, downtime budget and RAM values."""

from collections.abc import Iterator, Sequence

import numpy as np

from xlram.analyses.goals.outputs import (
    MCTBF_ROW,
    Conditions,
    Outputs,
    Profile,
    RamValues,
    Requirements,
    Times,
)
from xlram.analyses.goals.pages.delays import ECHELONS, PATHS, SHAPE
from xlram.analyses.goals.pages.parts import if_number, or_none
from xlram.analyses.goals.pages.readiness import at_least_up
from xlram.analyses.goals.pages.requirements import MOST_SCENARIOS_SHOWN
from xlram.analyses.goals.spec import Inputs
from xlram.document import Block, Calc, Check, Column, EndOfPrint, Grid, Matrix, Page, cell
from xlram.words import Ref, Text

_NAME = "={goals_scenarios@scenario}"
_TOTAL, _OPERATING = "{goals_times@total_hours}", "{goals_times@operating_hours}"
_UP, _PREVENTIVE = "{goals_times@up_hours}", "{goals_times@preventive_hours}"
_FAILURES = "{goals_values@failures}"


def _profile() -> Grid:
    here = "({goals_activities.scenario}={scenario})"
    sums = [
        Column(
            kind,
            f"=IF({{activities}}>0,SUMPRODUCT({here}*{{goals_activities.{kind.column}}}),{{none}})",
        )
        for kind in (
            Profile.operating_hours,
            Profile.alert_hours,
            Profile.standby_hours,
            Profile.down_hours,
        )
    ]
    columns = [
        Column(Profile.scenario, _NAME),
        *sums,
        Column(
            Profile.total_hours, "=IF({activities}>0,SUM({operating_hours}:{down_hours}),{none})"
        ),
        Column(Profile.ao, "=IF(N({total_hours})>0,1-{down_hours}/{total_hours},{none})"),
        Column(Profile.activities, f"=SUMPRODUCT(--{here})", beside=True),
    ]
    return Grid(Outputs.profile, columns)


def _given_or(column: Ref, derived: str | None, rests_on: Sequence[Ref] = ()) -> Column:
    """A scenario's own cell, or else what is derived for it. With neither, an error spreads."""
    given = f"{{goals_scenarios@{column.column}}}"
    formula = f"=IF(ISNUMBER({given}),{given},{derived or '{blank}'})"
    return Column(column, formula, words={"blank": Text("not given")}, rests_on=rests_on)


def _times(study: Inputs) -> Grid:
    summed = study.activities is not None
    hours = [
        _given_or(column, f"{{goals_profile@{column.column}}}" if summed else None)
        for column in (Times.total_hours, Times.operating_hours)
    ]
    return Grid(
        Outputs.times,
        [
            Column(Times.scenario, _NAME),
            *hours,
            Column(Times.up_hours, "={total_hours}*goals_ao_used"),
            Column(Times.preventive_hours, "={goals_scenarios@preventive_hours}"),
            Column(Times.row, "={previous.row}+1", first="", beside=True),
        ],
    )


def _ram_values(study: Inputs) -> Grid:
    left = f"{{down_hours}}-{_PREVENTIVE}"
    labor = (
        f"{{corrective_hours}}*{{goals_scenarios@corrective_crew}}"
        f"+{_PREVENTIVE}*{{goals_scenarios@preventive_crew}}"
    )
    from_failures = {
        RamValues.corrective_hours: "{failures}*goals_mttr",
        RamValues.delay_hours: "{failures}*{aldt_hours}",
        RamValues.mctbf: f"{_OPERATING}/{{failures}}",
        RamValues.ai: f"{_OPERATING}/({_OPERATING}+{{corrective_hours}})",
        RamValues.aa: f"{_UP}/({_UP}+{{corrective_hours}}+{_PREVENTIVE})",
        RamValues.mttr: "{corrective_hours}/{failures}",
        RamValues.maintenance_ratio: f"({{corrective_hours}}+{_PREVENTIVE})/{_OPERATING}",
        RamValues.labor_ratio: f"({labor})/{_OPERATING}",
    }
    aldt = _given_or(RamValues.aldt_hours, None)
    if study.delays is not None:
        aldt = _given_or(RamValues.aldt_hours, "{goals_conditions@tree_hours}", SHAPE)
    columns = [
        Column(RamValues.scenario, _NAME),
        aldt,
        Column(RamValues.down_hours, f"={_TOTAL}*(1-goals_ao_used)"),
        Column(
            RamValues.failures,
            f"=IF({left}>goals_rounding*{_TOTAL},({left})/(goals_mttr+{{aldt_hours}}),{{none}})",
        ),
        *(Column(name, if_number("{failures}", each)) for name, each in from_failures.items()),
        Column(RamValues.highest_ao, f"=MAX(0,1-{_PREVENTIVE}/{_TOTAL})"),
    ]
    return Grid(Outputs.values, columns)


def _conditions(study: Inputs) -> Grid:
    def down_at(mctbf: str) -> str:
        return f"({_PREVENTIVE}+{_OPERATING}/{mctbf}*(goals_mttr+{{goals_values@aldt_hours}}))"

    here, missions = "({goals_paths.scenario}={scenario})", "{goals_scenarios@missions}"
    from_tree = (
        f"=IF(SUMPRODUCT(--{here})>0,SUMPRODUCT({here}*{{goals_paths.weighted_hours}}),{{none}})"
    )
    required = cell(Requirements.value[MCTBF_ROW])
    columns = [
        Column(Conditions.scenario, _NAME),
        Column(
            Conditions.highest_readiness,
            f"={at_least_up('goals_required_up', '{goals_values@highest_ao}')}",
        ),
        Column(Conditions.tree_hours, from_tree if study.delays else None),
        Column(
            Conditions.mctbf_reliability,
            f"=IF(AND(ISNUMBER({_FAILURES}),{missions}>0),EXP(-{_FAILURES}/{missions}),{{none}})",
        ),
        Column(Conditions.rebuilt_down, or_none(_FAILURES, down_at("{goals_values@mctbf}"))),
        Column(
            Conditions.ao_at_requirement,
            or_none(required, f"MAX(0,1-{down_at(required)}/{_TOTAL})"),
        ),
    ]
    return Grid(Outputs.conditions, columns)


def budget(study: Inputs) -> Matrix:
    """The scenarios side by side, from their hours down to the McTBF that they need."""
    steps = (
        Times.total_hours,
        Times.operating_hours,
        Times.up_hours,
        RamValues.down_hours,
        Times.preventive_hours,
        RamValues.aldt_hours,
        RamValues.failures,
        RamValues.corrective_hours,
        RamValues.delay_hours,
        RamValues.mctbf,
        RamValues.highest_ao,
    )
    scenarios = range(len(study.scenarios))
    return Matrix(
        Text("From the down time allowed to the McTBF needed, in hours"),
        [RamValues.scenario.label, *(RamValues.scenario[row] for row in scenarios)],
        [[step.label, *(step[row] for row in scenarios)] for step in steps],
        strong=[steps.index(RamValues.mctbf)],
    )


def page(study: Inputs) -> Page:
    """It is not printed if it would hold just the budget, which the first page then shows."""
    shown: list[Block] = [_times(study), _ram_values(study)]
    workings: list[Block] = [_conditions(study)]
    few = len(study.scenarios) <= MOST_SCENARIOS_SHOWN
    printed = bool(study.activities or study.delays) or not few
    if few and printed:
        shown, workings = [budget(study)], [*shown, *workings]
    (shown if study.activities else workings).append(_profile())
    shown += [ECHELONS, PATHS] if study.delays else []
    blocks = [*shown, EndOfPrint(), *workings]
    return Page(Text("Downtime budget"), Text("Goals for each scenario"), blocks, printed=printed)


def checks(study: Inputs, results: Outputs) -> Iterator[Check]:
    conditions, hours = results.conditions, RamValues.down_hours
    allowed = results.values.down_hours[~np.isnan(results.values.failures)]
    yield Check(
        Text("failing once every McTBF uses up exactly the down time allowed"),
        Calc("=SUM({goals_conditions.rebuilt_down})", np.nansum(conditions.rebuilt_down), hours),
        Calc(
            "=SUMPRODUCT(ISNUMBER({goals_values.failures})*{goals_values.down_hours})",
            allowed.sum(),
            hours,
        ),
    )
    if activities := study.activities:
        yield Check(
            Text("the hours summed by scenario are those of all the activities"),
            Calc(
                "=SUM({goals_profile.total_hours})", np.nansum(results.profile.total_hours), hours
            ),
            Calc(
                "=SUM({goals_activities.operating_hours:down_hours})",
                np.sum(
                    [
                        activities.operating_hours,
                        activities.alert_hours,
                        activities.standby_hours,
                        activities.down_hours,
                    ]
                ),
                hours,
            ),
        )
