"""Outputs and workings of the RAM goals analysis."""

from dataclasses import replace

from xlram.analyses.goals import spec
from xlram.analyses.goals.spec import CATEGORY, METRIC, SCENARIO
from xlram.study.fields import Declaration, Field, Table
from xlram.study.units import FRACTION, HOURS, NO_UNIT, UNITS, Unit
from xlram.words import Text

CANNOT_BE_MET = Text("cannot be met")
NO_SUCH_SCENARIO = Text("no such scenario")
DASH = "-"
AO = Text("Operational availability (Ao)")
_STEP, _ECHELON = spec.DELAYS.by_name["step"], spec.DELAYS.by_name["echelon"]
_ROW = Field("row", Text("Row number"), kind="whole", working=True)


def _if_met(name: str, label: Text, unit: Unit = NO_UNIT, digits: int = 1) -> Field:
    return Field(name, label, unit, digits=digits, optional=True, missing=CANNOT_BE_MET)


def _if_any(name: str, label: Text, unit: Unit = NO_UNIT, digits: int = 1) -> Field:
    return Field(name, label, unit, digits=digits, optional=True, missing=DASH)


def _working(field: Field) -> Field:
    return replace(field, working=True)


TIMES = Table(
    "goals_times",
    Text("Hours used for each scenario"),
    [
        SCENARIO,
        Field("total_hours", spec.TOTAL, HOURS, digits=1),
        Field("operating_hours", spec.OPERATING, HOURS, digits=1),
        Field("up_hours", Text("Up time (TUT)"), HOURS, digits=1),
        Field("preventive_hours", spec.PREVENTIVE, HOURS, digits=1),
        _ROW,
    ],
    key=["scenario"],
)
VALUES = Table(
    "goals_values",
    Text("Downtime budget and RAM values"),
    [
        SCENARIO,
        Field("aldt_hours", spec.ALDT, HOURS, digits=2),
        Field("down_hours", Text("Down time allowed (TDT)"), HOURS, digits=1),
        _if_met("corrective_hours", Text("Corrective time (TCM)"), HOURS),
        _if_met("delay_hours", Text("Total delay (TALDT)"), HOURS),
        _if_met("failures", Text("Failures allowed"), digits=2),
        _if_met("mctbf", Text("McTBF"), HOURS),
        _if_met("ai", Text("Inherent availability (Ai)"), FRACTION),
        _if_met("aa", Text("Achieved availability (Aa)"), FRACTION),
        _if_met("mttr", spec.MTTR, HOURS, 2),
        _if_met("maintenance_ratio", Text("Maintenance ratio (MR)"), digits=2),
        _if_met("labor_ratio", Text("Labor ratio"), digits=2),
        Field("highest_ao", Text("Ao with no failures"), FRACTION, digits=2),
    ],
    key=["scenario"],
)
METRICS = Table(
    "goals_metrics",
    Text("Mean usage between failures"),
    [
        SCENARIO,
        METRIC,
        Field("amount", Text("Usage"), digits=1, working=True),
        _if_met("mean_between_failures", Text("Mean between failures")),
        _working(_if_any("per_mission", Text("Usage in one mission"), digits=2)),
        _if_any("mission_mean_between_failures", Text("Mission mean between failures")),
        _working(_if_any("curve_mean", Text("Mean for the curves"))),
        _working(_if_any("curve_step", Text("Step of the curves"))),
        Field("scenario_row", Text("Row of the scenario"), kind="whole", working=True),
        _ROW,
    ],
    key=["scenario", "metric"],
    note=Text("Each figure is in the unit of its own measure."),
)
MISSIONS = Table(
    "goals_missions",
    Text("Mission reliability and mission success"),
    [
        SCENARIO,
        METRIC,
        _if_any("usage", Text("Usage in one mission")),
        _if_any("reliability", Text("Mission reliability"), FRACTION),
        _if_any("success", Text("Mission success"), FRACTION),
        Field("point", Text("Point of the curve"), kind="whole", working=True),
        Field("usage_row", Text("Row of the measure"), kind="whole", working=True),
    ],
    key=["scenario", "metric", "usage"],
)
_OR_BETTER = Field("or_better", Text("In this category or better"), FRACTION, digits=2)
READINESS = Table(
    "goals_readiness",
    Text("Probability of each readiness category"),
    [
        CATEGORY,
        Field("min_up", Text("Least number up"), kind="whole"),
        Field("probability", Text("In this category"), FRACTION, digits=2),
        _working(_OR_BETTER),
        Field("other_min_up", Text("Other method: least number up"), kind="whole"),
        Field("other_probability", Text("Other method: in this category"), FRACTION, digits=2),
        replace(
            _OR_BETTER,
            name="other_or_better",
            label=Text("Other method: this or better"),
            working=True,
        ),
    ],
    key=["category"],
)
PROFILE = Table(
    "goals_profile",
    Text("Operational mode summary: the activities of each scenario, summed"),
    [
        SCENARIO,
        _if_any("operating_hours", spec.OPERATING, HOURS),
        _if_any("alert_hours", spec.ALERT, HOURS),
        _if_any("standby_hours", spec.STANDBY, HOURS),
        _if_any("down_hours", spec.DOWN, HOURS),
        _if_any("total_hours", spec.TOTAL, HOURS),
        _if_any("ao", Text("Ao of the activities"), FRACTION, 2),
        Field("activities", Text("Activities listed"), kind="whole", working=True),
    ],
    key=["scenario"],
)
STEPS = Table(
    "goals_steps",
    Text("Each step, from the top of its tree"),
    [
        SCENARIO,
        Field("path", Text("Path to the step"), kind="text"),
        Field("hours", Text("Delay of the step"), HOURS, digits=2),
        Field("reach", Text("Probability of reaching it"), FRACTION, digits=2),
        Field("elapsed", Text("Delay so far"), HOURS, digits=2),
        Field("branch_sum", Text("Sum with its sibling branches"), FRACTION),
        Field("parent", Text("Row of the step before"), kind="whole"),
        Field("branch", Text("Branch probability"), FRACTION),
    ],
)
_WEIGHTED = Field("weighted_hours", Text("Part of the ALDT"), HOURS, digits=2)
PATHS = Table(
    "goals_paths",
    Text("Paths through the delay tree"),
    [
        SCENARIO,
        Field("path", Text("Path"), kind="text"),
        Field("hours", Text("Delay of the path"), HOURS, digits=2),
        Field("probability", Text("Probability of the path"), FRACTION, digits=2),
        _WEIGHTED,
        _ECHELON,
        replace(_STEP, label=Text("Last step")),
        Field("step_row", Text("Row of the step"), kind="whole", working=True),
        Field("echelon_row", Text("Row of the echelon"), kind="whole", working=True),
    ],
    key=["scenario", "step"],
)
ECHELONS = Table(
    "goals_echelons",
    Text("Delay at each echelon"),
    [
        SCENARIO,
        _ECHELON,
        _if_any("aldt_hours", Text("Mean delay"), HOURS, 2),
        Field("probability", Text("Share of failures"), FRACTION, digits=2),
        _WEIGHTED,
    ],
    key=["scenario", "echelon"],
)
CONDITIONS = Table(
    "goals_conditions",
    Text("What the findings and checks rest on"),
    [
        SCENARIO,
        Field("infeasible", Text("The goal cannot be met"), kind="yes_no"),
        Field("highest_readiness", Text("Readiness with no failures"), FRACTION, digits=2),
        Field("overworked", Text("OT is more than the up time"), kind="yes_no"),
        Field("activities_differ", Text("The activities differ"), kind="yes_no"),
        Field("over_budget", Text("The activities exceed TDT"), kind="yes_no"),
        _if_any("tree_hours", Text("ALDT of the tree"), HOURS, 2),
        Field("tree_differs", Text("The tree differs"), kind="yes_no"),
        _if_any("mctbf_reliability", Text("Mission reliability at the McTBF"), FRACTION),
        Field("mission_stricter", Text("The mission goal is stricter"), kind="yes_no"),
        _if_met("rebuilt_down", Text("Down time from the McTBF"), HOURS),
        replace(_if_any("ao_at_requirement", Text("Ao at the required McTBF"), FRACTION), since=2),
        Field(
            "requirement_misses_scenario",
            Text("The required McTBF is too low"),
            kind="yes_no",
            since=2,
        ),
    ],
    key=["scenario"],
)
FLAGS = [field for field in CONDITIONS.columns if field.kind == "yes_no"]

# Table 14's rows, in its order. Each key but the first is a column of VALUES or METRICS.
AVAILABILITY = ("ao", "aa", "ai")
BY_MEASURE = ("mean_between_failures", "mission_mean_between_failures")
MAINTAINABILITY = ("mttr", "maintenance_ratio", "labor_ratio")
REQUIREMENT_LABELS: dict[str | int, Text] = {
    "ao": AO,
    **{key: VALUES.by_name[key].label for key in ("aa", "ai", "maintenance_ratio", "labor_ratio")},
    **{key: METRICS.by_name[key].label for key in BY_MEASURE},
    "mctbf": Text("McTBF (operating hours)"),
    "mttr": Text("MTTR (hours)"),
}
REQUIREMENTS = Table(
    "goals_requirements",
    Text("Values to require"),
    [
        Field("requirement", Text("RAM measure"), kind="text", captions=REQUIREMENT_LABELS),
        replace(METRIC, optional=True, missing=DASH),
        Field("value", Text("Requirement"), optional=True, digits=3),
        replace(SCENARIO, label=Text("From scenario"), optional=True, missing=DASH),
        replace(_working(_if_any("greatest", Text("Greatest need"), digits=3)), since=2),
        replace(_ROW, label=Text("Row it comes from"), optional=True, missing=DASH),
    ],
    key=["requirement", "metric"],
    note=Text("Availability and reliability are least values; maintainability, greatest values."),
)
MCTBF_ROW = len(AVAILABILITY)  # of REQUIREMENTS
NEEDS = Table(
    "goals_needs",
    Text("The means of each row of usage, with 0 where there is none"),
    [Field(key, METRICS.by_name[key].label, digits=1, since=2) for key in BY_MEASURE],
    since=2,
)

OUTPUTS = (
    Field("goals_required_up", Text("Units that must be up"), UNITS, kind="whole"),
    Field("goals_required_ao", Text("Ao that readiness requires"), FRACTION, digits=4),
    Field("goals_ao_used", Text("Ao used"), FRACTION, digits=4),
    VALUES,
    METRICS,
    READINESS,
    PATHS,
    ECHELONS,
    REQUIREMENTS,
    PROFILE,
    MISSIONS,
)
WORKINGS: tuple[Declaration, ...] = (
    *spec.CONSTANTS,
    TIMES,
    STEPS,
    CONDITIONS,
    NEEDS,
    Field(
        "goals_strictest", Text("The strictest scenario sets reliability"), kind="yes_no", since=2
    ),
    Field("goals_published", Text("The method is published"), kind="yes_no"),
    Field("goals_rounded_ao", Text("Required Ao, rounded as published"), FRACTION, digits=1),
    Field("goals_other_ao", Text("Ao under the other method"), FRACTION, digits=4),
    Field("goals_readiness_reached", Text("Readiness at the Ao used"), FRACTION, digits=2),
    Field("goals_rounding_matters", Text("Rounding Ao changes the goals notably"), kind="yes_no"),
    Field("goals_falls_short", Text("Readiness falls short"), kind="yes_no"),
    Field("goals_highest_ao", Text("Ao that every scenario could approach"), FRACTION, digits=2),
    Field("goals_methods_differ", Text("The methods count a category differently"), kind="yes_no"),
    Field(
        "goals_uncategorized",
        Text("Probability of being below every category"),
        FRACTION,
        optional=True,
    ),
    Field("goals_maintenance_row", Text("Row of the scenario for maintainability"), kind="whole"),
    Field("goals_mission_row", Text("Row of the scenario for reliability"), kind="whole"),
    # Null where there are none, so that each can be the `when` of a finding.
    *(
        Field(
            f"goals_count_{flag.name}",
            Text("Scenarios where: {condition}", condition=flag.label),
            kind="whole",
            optional=True,
            since=flag.since,
        )
        for flag in FLAGS
    ),
)
