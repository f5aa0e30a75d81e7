"""Inputs of the RAM goals analysis."""

from xlram.study.records import EachRow, Record, Rows, Value, field, method, table
from xlram.study.units import CLOCK_HOURS, FRACTION, HOURS, UNITS
from xlram.words import Text


class Scenarios(Rows):
    scenario: EachRow[str] = field("Scenario", example="peacetime")
    total_hours: EachRow[float | None] = field(
        "Total time (TT)", CLOCK_HOURS, above=0, example=8760
    )
    operating_hours: EachRow[float | None] = field(
        "Operating time (OT)", HOURS, above=0, example=320
    )
    preventive_hours: EachRow[float] = field(
        "Preventive time (TPM)",
        CLOCK_HOURS,
        at_least=0,
        example=450,
        blank=Text(
            "Enter the hours of preventive maintenance in the whole scenario, or 0 if there is "
            "none."
        ),
    )
    aldt_hours: EachRow[float | None] = field(
        "Delay per failure (ALDT)", CLOCK_HOURS, at_least=0, example=60
    )
    missions: EachRow[float | None] = field("Missions", at_least=0, example=7)
    corrective_crew: EachRow[float] = field("Corrective crew", default=1, above=0, example=2)
    preventive_crew: EachRow[float] = field("Preventive crew", default=1, above=0, example=2)


class Usage(Rows):
    scenario: EachRow[str] = field("Scenario", example="peacetime")
    metric: EachRow[str] = field("Usage measure", example="km")
    amount: EachRow[float] = field(
        "Usage",
        at_least=0,
        example=1500,
        blank=Text("Enter what one unit does in the whole scenario, such as 1500 for 1,500 km."),
    )


class Categories(Rows):
    category: EachRow[str] = field("Readiness category", renamable=True, example="C-1")
    min_fraction: EachRow[float] = field(
        "Least share up", FRACTION, at_least=0, at_most=1, example=0.9
    )


class Activities(Rows):
    scenario: EachRow[str] = field("Scenario", example="peacetime")
    activity: EachRow[str] = field("Activity", renamable=True, example="gunnery")
    operating_hours: EachRow[float] = field(
        "Operating time (OT)", HOURS, default=0, at_least=0, example=320
    )
    alert_hours: EachRow[float] = field(
        "Alert time (AT)", CLOCK_HOURS, default=0, at_least=0, example=40
    )
    standby_hours: EachRow[float] = field(
        "Standby time (ST)", CLOCK_HOURS, default=0, at_least=0, example=200
    )
    down_hours: EachRow[float] = field("Down time", CLOCK_HOURS, default=0, at_least=0, example=24)


class Delays(Rows):
    scenario: EachRow[str] = field("Scenario", example="peacetime")
    step: EachRow[str] = field("Delay step", example="order the part")
    after: EachRow[str | None] = field("Comes after", missing="", example="diagnose")
    probability: EachRow[float] = field(
        "Branch probability",
        FRACTION,
        at_least=0,
        at_most=1,
        example=0.3,
        blank=Text(
            "Enter the share of failures that take this branch, or 100% if it is the only one."
        ),
    )
    hours: EachRow[float] = field(
        "Delay of the step",
        CLOCK_HOURS,
        at_least=0,
        example=8,
        blank=Text("Enter the hours that this step takes, or 0 if it takes none."),
    )
    echelon: EachRow[str | None] = field("Echelon", missing=Text("not given"), example="depot")


class Inputs(Record, analysis="goals"):
    fleet_size: Value[int] = field(
        "Units in the fleet",
        UNITS,
        note="The formation whose readiness is required, such as a battalion.",
        at_least=1,
        at_most=100_000,
        example=35,
    )
    ready_fraction: Value[float] = field(
        "Share that must be up",
        FRACTION,
        above=0,
        at_most=1,
        example=0.8,
        blank=Text("Enter the share of the fleet that must be up at once, such as 80%."),
    )
    confidence: Value[float] = field(
        "Required probability of readiness",
        FRACTION,
        note="The confidence that at least that share is up.",
        above=0,
        below=1,
        example=0.95,
        blank=Text("Enter how sure you must be that enough units are up, such as 95%."),
    )
    mttr: Value[float] = field(
        "Mean time to repair (MTTR)",
        CLOCK_HOURS,
        note="Often that of the system it replaces.",
        above=0,
        example=4.5,
        blank=Text("Enter the mean hours of hands-on repair, without any waiting."),
    )
    mission_reliability: Value[float] = field(
        "Required mission reliability",
        FRACTION,
        note="Applies to the scenarios that have missions.",
        above=0,
        below=1,
        example=0.8,
        blank=Text("Enter the required chance of ending a mission without a failure, such as 80%."),
    )
    method: Value[str] = method(
        "standard rounds each category's count up. published rounds it down, and rounds Ao to "
        "three decimals, as Lee & Choi do."
    )
    ao: Value[float | None] = field(
        "Operational availability (Ao), if already set",
        FRACTION,
        note="Optional. Used in place of the Ao that readiness requires.",
        above=0,
        at_most=1,
        example=0.88,
    )
    maintenance_scenario: Value[str | None] = field(
        "Scenario for availability and maintainability",
        note="If blank, the first.",
        example="peacetime",
    )
    mission_scenario: Value[str | None] = field(
        "Scenario for reliability",
        note="If blank, standard takes each requirement from the scenario that needs the most, "
        "and published from the last with missions, or else the last.",
        example="wartime",
    )
    scenarios: Value[Scenarios] = table(
        "Operating scenarios",
        key=["scenario"],
        note="Hours are for one unit, over the whole scenario. A blank total or operating time "
        "comes from the activities, and a blank ALDT from the delay tree. Usage is divided by the "
        "missions; leave them blank where no mission reliability is required. A blank crew is 1.",
    )
    usage: Value[Usage | None] = table(
        "Usage in each scenario",
        key=["scenario", "metric"],
        most_rows=50_000,
        note="Optional. What one unit does in the whole scenario: km, engine hours, rounds, "
        "anything. Each measure gets its own mean between failures.",
    )
    categories: Value[Categories] = table(
        "Readiness categories",
        key=["category"],
        default=[("C-1", 0.9), ("C-2", 0.7), ("C-3", 0.6), ("C-4", 0)],
        most_rows=20,
        note="Left empty, they are C-1 90%, C-2 70%, C-3 60% and C-4 0%.",
    )
    activities: Value[Activities | None] = table(
        "Activities (OMS-MP)",
        key=["scenario", "activity"],
        long=True,
        note="Optional. The operational mode summary and mission profile: where each hour of a "
        "scenario goes. Leave out subtotals. A blank is 0.",
    )
    delays: Value[Delays | None] = table(
        "Delay tree",
        key=["scenario", "step"],
        long=True,
        note="Optional. What a failed unit waits for, as a decision tree. Each step names the one "
        "that it comes after; a first step names none. The branches under a step must sum to "
        "100%. A path belongs to the echelon of its last step.",
    )
