"""The scenarios on the sheet: their activities, hours, downtime budget and RAM values."""

from collections.abc import Iterator

import numpy as np

from xlram.analyses.goals.outputs import CONDITIONS, FLAGS, MCTBF_ROW, PROFILE, TIMES, VALUES
from xlram.analyses.goals.scenarios import KINDS_OF_HOURS
from xlram.analyses.goals.sheet.delays import SHAPE
from xlram.analyses.goals.sheet.parts import if_number, or_none
from xlram.analyses.goals.sheet.readiness import at_least_up
from xlram.document.blocks import (
    Block,
    Calc,
    Check,
    Column,
    EndOfPrint,
    Figure,
    Grid,
    Page,
)
from xlram.study.results import Results
from xlram.words import Text

_NAME = Column("scenario", "={goals_scenarios@scenario}")
_TOTAL, _OPERATING = "{goals_times@total_hours}", "{goals_times@operating_hours}"
_UP, _PREVENTIVE = "{goals_times@up_hours}", "{goals_times@preventive_hours}"
_FAILURES = "{goals_values@failures}"


def _count(flag: str) -> Figure:
    count = f"SUMPRODUCT(--{{goals_conditions.{flag}}})"
    return Figure(f"goals_count_{flag}", f"=IF({count}>0,{count},{{none}})")


WORKINGS = (
    Figure("goals_highest_ao", "=MIN({goals_values.highest_ao})"),
    *(_count(flag.name) for flag in FLAGS),
)


def _profile() -> Grid:
    own = "({goals_activities.scenario}={scenario})"
    sums = [
        Column(
            kind, f"=IF({{activities}}>0,SUMPRODUCT({own}*{{goals_activities.{kind}}}),{{none}})"
        )
        for kind in KINDS_OF_HOURS
    ]
    columns = [
        _NAME,
        *sums,
        Column("total_hours", "=IF({activities}>0,SUM({operating_hours}:{down_hours}),{none})"),
        Column("ao", "=IF(N({total_hours})>0,1-{down_hours}/{total_hours},{none})"),
        Column("activities", f"=SUMPRODUCT(--{own})"),
    ]
    return Grid(PROFILE.name, columns)


def _given_or(column: str, derived: str | None, rests_on: tuple[str, ...] = ()) -> Column:
    """A scenario's own cell, or else what is derived for it. With neither, an error spreads."""
    given = f"{{goals_scenarios@{column}}}"
    formula = f"=IF(ISNUMBER({given}),{given},{derived or '{blank}'})"
    return Column(column, formula, words={"blank": Text("not given")}, rests_on=rests_on)


def _times(values: Results) -> Grid:
    summed = values.has("goals_activities")
    hours = [
        _given_or(column, f"{{goals_profile@{column}}}" if summed else None)
        for column in ("total_hours", "operating_hours")
    ]
    return Grid(
        TIMES.name,
        [
            _NAME,
            *hours,
            Column("up_hours", "={total_hours}*goals_ao_used"),
            Column("preventive_hours", "={goals_scenarios@preventive_hours}"),
            Column("row", "={previous.row}+1", first=""),
        ],
    )


def _ram_values(values: Results) -> Grid:
    left = f"{{down_hours}}-{_PREVENTIVE}"
    labor = (
        "{corrective_hours}*{goals_scenarios@corrective_crew}"
        f"+{_PREVENTIVE}*{{goals_scenarios@preventive_crew}}"
    )
    from_failures = {
        "corrective_hours": "{failures}*goals_mttr",
        "delay_hours": "{failures}*{aldt_hours}",
        "mctbf": f"{_OPERATING}/{{failures}}",
        "ai": f"{_OPERATING}/({_OPERATING}+{{corrective_hours}})",
        "aa": f"{_UP}/({_UP}+{{corrective_hours}}+{_PREVENTIVE})",
        "mttr": "{corrective_hours}/{failures}",
        "maintenance_ratio": f"({{corrective_hours}}+{_PREVENTIVE})/{_OPERATING}",
        "labor_ratio": f"({labor})/{_OPERATING}",
    }
    aldt = _given_or("aldt_hours", None)
    if values.has("goals_delays"):
        aldt = _given_or("aldt_hours", "{goals_conditions@tree_hours}", SHAPE)
    columns = [
        _NAME,
        aldt,
        Column("down_hours", f"={_TOTAL}*(1-goals_ao_used)"),
        Column(
            "failures",
            f"=IF({left}>goals_rounding*{_TOTAL},({left})/(goals_mttr+{{aldt_hours}}),{{none}})",
        ),
        *(Column(name, if_number("{failures}", each)) for name, each in from_failures.items()),
        Column("highest_ao", f"=MAX(0,1-{_PREVENTIVE}/{_TOTAL})"),
    ]
    return Grid(VALUES.name, columns)


def _exceeds(figure: str, limit: str) -> str:
    return f"{figure}>{limit}*(1+goals_sum_tolerance)"


def _differs(one: str, other: str) -> str:
    return f"ABS({one}-{other})>goals_sum_tolerance*MIN({one},{other})"


def _conditions(values: Results) -> Grid:
    """Without activities or a tree, the columns about them are plain values."""
    formulas: dict[str, str] = {}
    if values.has("goals_activities"):
        listed = "=IF({goals_profile@activities}>0,"
        total = _differs("{goals_profile@total_hours}", _TOTAL)
        operating = _differs("{goals_profile@operating_hours}", _OPERATING)
        over = _exceeds("{goals_profile@down_hours}", "{goals_values@down_hours}")
        formulas["activities_differ"] = f"{listed}OR({total},{operating}),FALSE)"
        formulas["over_budget"] = f"{listed}{over},FALSE)"
    if values.has("goals_delays"):
        own = "({goals_paths.scenario}={scenario})"
        weighted = f"SUMPRODUCT({own}*{{goals_paths.weighted_hours}})"
        differs = _differs("{tree_hours}", "{goals_values@aldt_hours}")
        formulas["tree_hours"] = f"=IF(SUMPRODUCT(--{own})>0,{weighted},{{none}})"
        formulas["tree_differs"] = f"=IF(ISNUMBER({{tree_hours}}),{differs},FALSE)"
    missions = "{goals_scenarios@missions}"
    stricter = _exceeds("goals_mission_reliability", "{mctbf_reliability}")
    each_failure = "(goals_mttr+{goals_values@aldt_hours})"
    required = f"{{goals_requirements[{MCTBF_ROW}].value}}"
    down_at_required = f"({_PREVENTIVE}+{_OPERATING}/{required}*{each_failure})"
    too_low = _exceeds("{goals_values@mctbf}", required)
    formulas |= {
        "ao_at_requirement": or_none(required, f"MAX(0,1-{down_at_required}/{_TOTAL})"),
        "requirement_misses_scenario": f"=IF(COUNT({required},{_FAILURES})=2,{too_low},FALSE)",
        "scenario": "={goals_scenarios@scenario}",
        "infeasible": f"=ISTEXT({_FAILURES})",
        "highest_readiness": f"={at_least_up('goals_required_up', '{goals_values@highest_ao}')}",
        "overworked": f"={_exceeds(_OPERATING, _UP)}",
        "mctbf_reliability": (
            f"=IF(AND(ISNUMBER({_FAILURES}),{missions}>0),EXP(-{_FAILURES}/{missions}),{{none}})"
        ),
        "mission_stricter": f"=IF(ISNUMBER({{mctbf_reliability}}),{stricter},FALSE)",
        "rebuilt_down": or_none(
            _FAILURES, f"{_PREVENTIVE}+{_OPERATING}/{{goals_values@mctbf}}*{each_failure}"
        ),
    }
    columns = [Column(field.name, formulas.get(field.name)) for field in CONDITIONS.columns]
    return Grid(CONDITIONS.name, columns)


def page(values: Results) -> Page:
    blocks: list[Block] = [_times(values), _ram_values(values), EndOfPrint(), _conditions(values)]
    blocks.insert(0 if values.has("goals_activities") else len(blocks), _profile())
    return Page(Text("Downtime budget"), Text("Goals for each scenario"), blocks)


def checks(values: Results) -> Iterator[Check]:
    conditions, hours = values[CONDITIONS.name], VALUES.by_name["down_hours"]
    allowed = values[VALUES.name]["down_hours"][~conditions["infeasible"]]
    yield Check(
        Text("failing once every McTBF uses up exactly the down time allowed"),
        Calc("=SUM({goals_conditions.rebuilt_down})", np.nansum(conditions["rebuilt_down"]), hours),
        Calc(
            "=SUMPRODUCT(ISNUMBER({goals_values.failures})*{goals_values.down_hours})",
            allowed.sum(),
            hours,
        ),
    )
    if activities := values["goals_activities"]:
        yield Check(
            Text("the hours summed by scenario are those of all the activities"),
            Calc(
                "=SUM({goals_profile.total_hours})",
                np.nansum(values[PROFILE.name]["total_hours"]),
                hours,
            ),
            Calc(
                "=SUM({goals_activities.operating_hours:down_hours})",
                sum(activities[kind].sum() for kind in KINDS_OF_HOURS),
                hours,
            ),
        )
