"""Inputs of the RAM goals analysis, and the constants of its calculation."""

from xlram.study.common import method_field
from xlram.study.fields import Field, Table
from xlram.study.units import CLOCK_HOURS, FRACTION, HOURS, UNITS
from xlram.words import Text

MOST_FLEET = 100_000
MOST_CATEGORIES = 20
MOST_USAGE_ROWS = 50_000  # each needs at least two rows of the table of mission curves

SCENARIO = Field("scenario", Text("Scenario"), kind="text")
METRIC = Field("metric", Text("Usage measure"), kind="text")
CATEGORY = Field("category", Text("Readiness category"), kind="text")
TOTAL, OPERATING = Text("Total time (TT)"), Text("Operating time (OT)")
ALERT, STANDBY = Text("Alert time (AT)"), Text("Standby time (ST)")
PREVENTIVE, ALDT = Text("Preventive time (TPM)"), Text("Delay per failure (ALDT)")
DOWN = Text("Down time")
MTTR = Text("Mean time to repair (MTTR)")

SCENARIOS = Table(
    "goals_scenarios",
    Text("Operating scenarios"),
    [
        SCENARIO,
        Field("total_hours", TOTAL, CLOCK_HOURS, above=0, optional=True),
        Field("operating_hours", OPERATING, HOURS, above=0, optional=True),
        Field("preventive_hours", PREVENTIVE, CLOCK_HOURS, at_least=0),
        Field("aldt_hours", ALDT, CLOCK_HOURS, at_least=0, optional=True),
        Field("missions", Text("Missions"), at_least=0, optional=True),
        Field("corrective_crew", Text("Corrective crew"), above=0, default=1),
        Field("preventive_crew", Text("Preventive crew"), above=0, default=1),
    ],
    key=["scenario"],
    note=Text(
        "Hours are for one unit, over the whole scenario. A blank total or operating time comes "
        "from the activities, and a blank ALDT from the delay tree. Usage is divided by the "
        "missions; leave them blank where no mission reliability is required. A blank crew is 1."
    ),
)
USAGE = Table(
    "goals_usage",
    Text("Usage in each scenario"),
    [SCENARIO, METRIC, Field("amount", Text("Usage"), at_least=0)],
    key=["scenario", "metric"],
    optional=True,
    most_rows=MOST_USAGE_ROWS,
    note=Text(
        "Optional. What one unit does in the whole scenario: km, engine hours, rounds, anything. "
        "Each measure gets its own mean between failures."
    ),
)
ACTIVITIES = Table(
    "goals_activities",
    Text("Activities (OMS-MP)"),
    [
        SCENARIO,
        Field("activity", Text("Activity"), kind="text"),
        Field("operating_hours", OPERATING, HOURS, at_least=0, default=0),
        Field("alert_hours", ALERT, CLOCK_HOURS, at_least=0, default=0),
        Field("standby_hours", STANDBY, CLOCK_HOURS, at_least=0, default=0),
        Field("down_hours", DOWN, CLOCK_HOURS, at_least=0, default=0),
    ],
    key=["scenario", "activity"],
    optional=True,
    long=True,
    note=Text(
        "Optional. The operational mode summary and mission profile: where each hour of a scenario "
        "goes. Leave out subtotals. A blank is 0."
    ),
)
DELAYS = Table(
    "goals_delays",
    Text("Delay tree"),
    [
        SCENARIO,
        Field("step", Text("Delay step"), kind="text"),
        Field("after", Text("Comes after"), kind="text", optional=True, missing=""),
        Field("probability", Text("Branch probability"), FRACTION, at_least=0, at_most=1),
        Field("hours", Text("Delay of the step"), CLOCK_HOURS, at_least=0),
        Field("echelon", Text("Echelon"), kind="text", optional=True, missing=Text("not given")),
    ],
    key=["scenario", "step"],
    optional=True,
    long=True,
    note=Text(
        "Optional. What a failed unit waits for, as a decision tree. Each step names the one that "
        "it comes after; a first step names none. The branches under a step must sum to 100%. A "
        "path belongs to the echelon of its last step."
    ),
)
CATEGORIES = Table(
    "goals_categories",
    Text("Readiness categories"),
    [CATEGORY, Field("min_fraction", Text("Least share up"), FRACTION, at_least=0, at_most=1)],
    key=["category"],
    default=[("C-1", 0.9), ("C-2", 0.7), ("C-3", 0.6), ("C-4", 0)],
    most_rows=MOST_CATEGORIES,
    note=Text("Left empty, they are C-1 90%, C-2 70%, C-3 60% and C-4 0%."),
)

INPUTS = (
    Field(
        "goals_fleet_size",
        Text("Units in the fleet"),
        UNITS,
        kind="whole",
        at_least=1,
        at_most=MOST_FLEET,
        note=Text("The formation whose readiness is required, such as a battalion."),
    ),
    Field("goals_ready_fraction", Text("Share that must be up"), FRACTION, above=0, at_most=1),
    Field(
        "goals_confidence",
        Text("Required probability of readiness"),
        FRACTION,
        above=0,
        below=1,
        note=Text("The confidence that at least that share is up."),
    ),
    Field(
        "goals_mttr", MTTR, CLOCK_HOURS, above=0, note=Text("Often that of the system it replaces.")
    ),
    Field(
        "goals_mission_reliability",
        Text("Required mission reliability"),
        FRACTION,
        above=0,
        below=1,
        note=Text("Applies to the scenarios that have missions."),
    ),
    method_field(
        "goals",
        Text(
            "standard rounds each category's count up. published rounds it down, and rounds Ao to "
            "three decimals, as Lee & Choi do."
        ),
    ),
    Field(
        "goals_ao",
        Text("Operational availability (Ao), if already set"),
        FRACTION,
        above=0,
        at_most=1,
        optional=True,
        note=Text("Optional. Used in place of the Ao that readiness requires."),
    ),
    Field(
        "goals_maintenance_scenario",
        Text("Scenario for availability and maintainability"),
        kind="text",
        optional=True,
        note=Text("If blank, the first."),
    ),
    Field(
        "goals_mission_scenario",
        Text("Scenario for reliability"),
        kind="text",
        optional=True,
        note=Text(
            "If blank, standard takes each requirement from the scenario that needs the most, and "
            "published from the last with missions, or else the last."
        ),
    ),
    SCENARIOS,
    USAGE,
    CATEGORIES,
    ACTIVITIES,
    DELAYS,
)

ROUNDING = Field(
    "goals_rounding", Text("Allowance for rounding error"), default=1e-11, scientific=True
)
SUM_TOLERANCE = Field(
    "goals_sum_tolerance", Text("Difference allowed in a sum"), default=5e-10, scientific=True
)
PUBLISHED_DECIMALS = Field(
    "goals_published_decimals", Text("Decimals of Ao under published"), kind="whole", default=3
)
CHECK_DECIMALS = Field(
    "goals_check_decimals", Text("Decimals of a checked probability"), kind="whole", default=8
)
STEPS_A_MEAN = Field(
    "goals_steps_a_mean", Text("Most steps of a curve within one mean"), kind="whole", default=10
)
NOTABLE_CHANGE = Field(
    "goals_notable_change", Text("Change in down time worth a finding"), FRACTION, default=0.05
)
CONSTANTS = (
    ROUNDING,
    SUM_TOLERANCE,
    PUBLISHED_DECIMALS,
    CHECK_DECIMALS,
    STEPS_A_MEAN,
    NOTABLE_CHANGE,
)
