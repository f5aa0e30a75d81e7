"""Outputs and workings of the RAM goals analysis."""

from xlram.study.records import EachRow, Record, Rows, Value, constant, field, table, working
from xlram.study.units import FRACTION, HOURS, UNITS
from xlram.words import Text

CANNOT_BE_MET = Text("cannot be met")
DASH = "-"
# Table 14's rows, in its order. Each key but the first is a column of RamValues or Metrics.
AVAILABILITY = ("ao", "aa", "ai")
BY_MEASURE = ("mean_between_failures", "mission_mean_between_failures")
MAINTAINABILITY = ("mttr", "maintenance_ratio", "labor_ratio")
MCTBF_ROW = len(AVAILABILITY)
REQUIREMENT_LABELS: dict[str | int, Text] = {
    "ao": Text("Operational availability (Ao)"),
    "aa": Text("Achieved availability (Aa)"),
    "ai": Text("Inherent availability (Ai)"),
    "maintenance_ratio": Text("Maintenance ratio (MR)"),
    "labor_ratio": Text("Labor ratio"),
    "mean_between_failures": Text("Mean between failures"),
    "mission_mean_between_failures": Text("Mission mean between failures"),
    "mctbf": Text("McTBF (operating hours)"),
    "mttr": Text("MTTR (hours)"),
}


class RamValues(Rows):
    scenario: EachRow[str] = field("Scenario")
    aldt_hours: EachRow[float] = field("Delay per failure (ALDT)", HOURS, digits=2)
    down_hours: EachRow[float] = field("Down time allowed (TDT)", HOURS, digits=1)
    corrective_hours: EachRow[float | None] = field(
        "Corrective time (TCM)", HOURS, digits=1, missing=CANNOT_BE_MET
    )
    delay_hours: EachRow[float | None] = field(
        "Total delay (TALDT)", HOURS, digits=1, missing=CANNOT_BE_MET
    )
    failures: EachRow[float | None] = field("Failures allowed", digits=2, missing=CANNOT_BE_MET)
    mctbf: EachRow[float | None] = field("McTBF", HOURS, digits=1, missing=CANNOT_BE_MET)
    ai: EachRow[float | None] = field(
        "Inherent availability (Ai)", FRACTION, digits=1, missing=CANNOT_BE_MET
    )
    aa: EachRow[float | None] = field(
        "Achieved availability (Aa)", FRACTION, digits=1, missing=CANNOT_BE_MET
    )
    mttr: EachRow[float | None] = field(
        "Mean time to repair (MTTR)", HOURS, digits=2, missing=CANNOT_BE_MET
    )
    maintenance_ratio: EachRow[float | None] = field(
        "Maintenance ratio (MR)", digits=2, missing=CANNOT_BE_MET
    )
    labor_ratio: EachRow[float | None] = field("Labor ratio", digits=2, missing=CANNOT_BE_MET)
    highest_ao: EachRow[float] = field("Ao with no failures", FRACTION, digits=2)


class Metrics(Rows):
    scenario: EachRow[str] = field("Scenario")
    metric: EachRow[str] = field("Usage measure")
    amount: EachRow[float] = working("Usage", digits=1)
    mean_between_failures: EachRow[float | None] = field(
        "Mean between failures", digits=1, missing=CANNOT_BE_MET
    )
    per_mission: EachRow[float | None] = working("Usage in one mission", digits=2, missing=DASH)
    mission_mean_between_failures: EachRow[float | None] = field(
        "Mission mean between failures", digits=1, missing=DASH
    )
    curve_mean: EachRow[float | None] = working("Mean for the curves", digits=1, missing=DASH)
    curve_step: EachRow[float | None] = working("Step of the curves", digits=1, missing=DASH)
    scenario_row: EachRow[int] = working("Row of the scenario")
    row: EachRow[int] = working("Row number")


class Readiness(Rows):
    category: EachRow[str] = field("Readiness category")
    min_up: EachRow[int] = field("Least number up")
    probability: EachRow[float] = field("In this category", FRACTION, digits=2)
    or_better: EachRow[float] = working("In this category or better", FRACTION, digits=2)
    other_min_up: EachRow[int] = field("Other method: least number up")
    other_probability: EachRow[float] = field("Other method: in this category", FRACTION, digits=2)
    other_or_better: EachRow[float] = working("Other method: this or better", FRACTION, digits=2)


class Paths(Rows):
    scenario: EachRow[str] = field("Scenario")
    path: EachRow[str] = field("Path")
    hours: EachRow[float] = field("Delay of the path", HOURS, digits=2)
    probability: EachRow[float] = field("Probability of the path", FRACTION, digits=2)
    weighted_hours: EachRow[float] = field("Part of the ALDT", HOURS, digits=2)
    echelon: EachRow[str | None] = field("Echelon", missing=Text("not given"))
    step: EachRow[str] = field("Last step")
    step_row: EachRow[int] = working("Row of the step")
    echelon_row: EachRow[int] = working("Row of the echelon")


class Echelons(Rows):
    scenario: EachRow[str] = field("Scenario")
    echelon: EachRow[str | None] = field("Echelon", missing=Text("not given"))
    aldt_hours: EachRow[float | None] = field("Mean delay", HOURS, digits=2, missing=DASH)
    probability: EachRow[float] = field("Share of failures", FRACTION, digits=2)
    weighted_hours: EachRow[float] = field("Part of the ALDT", HOURS, digits=2)


class Requirements(Rows):
    requirement: EachRow[str] = field("RAM measure", captions=REQUIREMENT_LABELS)
    metric: EachRow[str | None] = field("Usage measure", missing=DASH)
    value: EachRow[float | None] = field("Requirement", digits=3)
    scenario: EachRow[str | None] = field("From scenario", missing=DASH)
    greatest: EachRow[float | None] = working("Greatest need", digits=3, missing=DASH, since=2)
    row: EachRow[int | None] = working("Row it comes from", missing=DASH)


class Profile(Rows):
    scenario: EachRow[str] = field("Scenario")
    operating_hours: EachRow[float | None] = field(
        "Operating time (OT)", HOURS, digits=1, missing=DASH
    )
    alert_hours: EachRow[float | None] = field("Alert time (AT)", HOURS, digits=1, missing=DASH)
    standby_hours: EachRow[float | None] = field("Standby time (ST)", HOURS, digits=1, missing=DASH)
    down_hours: EachRow[float | None] = field("Down time", HOURS, digits=1, missing=DASH)
    total_hours: EachRow[float | None] = field("Total time (TT)", HOURS, digits=1, missing=DASH)
    ao: EachRow[float | None] = field("Ao of the activities", FRACTION, digits=2, missing=DASH)
    activities: EachRow[int] = working("Activities listed")


class Missions(Rows):
    scenario: EachRow[str] = field("Scenario")
    metric: EachRow[str] = field("Usage measure")
    usage: EachRow[float | None] = field("Usage in one mission", digits=1, missing=DASH)
    reliability: EachRow[float | None] = field(
        "Mission reliability", FRACTION, digits=1, missing=DASH
    )
    success: EachRow[float | None] = field("Mission success", FRACTION, digits=1, missing=DASH)
    point: EachRow[int] = working("Point of the curve")
    usage_row: EachRow[int] = working("Row of the measure")


class Times(Rows):
    scenario: EachRow[str] = field("Scenario")
    total_hours: EachRow[float] = field("Total time (TT)", HOURS, digits=1)
    operating_hours: EachRow[float] = field("Operating time (OT)", HOURS, digits=1)
    up_hours: EachRow[float] = field("Up time (TUT)", HOURS, digits=1)
    preventive_hours: EachRow[float] = field("Preventive time (TPM)", HOURS, digits=1)
    row: EachRow[int] = working("Row number")


class Steps(Rows):
    scenario: EachRow[str] = field("Scenario")
    path: EachRow[str] = field("Path to the step")
    hours: EachRow[float] = field("Delay of the step", HOURS, digits=2)
    reach: EachRow[float] = field("Probability of reaching it", FRACTION, digits=2)
    elapsed: EachRow[float] = field("Delay so far", HOURS, digits=2)
    branch_sum: EachRow[float] = field("Sum with its sibling branches", FRACTION)
    parent: EachRow[int] = working("Row of the step before")
    branch: EachRow[float] = field("Branch probability", FRACTION)


class Conditions(Rows):
    scenario: EachRow[str] = field("Scenario")
    highest_readiness: EachRow[float] = field("Readiness with no failures", FRACTION, digits=2)
    tree_hours: EachRow[float | None] = field("ALDT of the tree", HOURS, digits=2, missing=DASH)
    mctbf_reliability: EachRow[float | None] = field(
        "Mission reliability at the McTBF", FRACTION, digits=1, missing=DASH
    )
    rebuilt_down: EachRow[float | None] = field(
        "Down time from the McTBF", HOURS, digits=1, missing=CANNOT_BE_MET
    )
    ao_at_requirement: EachRow[float | None] = field(
        "Ao at the required McTBF", FRACTION, digits=1, missing=DASH, since=2
    )


class Needs(Rows):
    mean_between_failures: EachRow[float] = field("Mean between failures", digits=1, since=2)
    mission_mean_between_failures: EachRow[float] = field(
        "Mission mean between failures", digits=1, since=2
    )


class Outputs(Record, analysis="goals"):
    required_up: Value[int] = field("Units that must be up", UNITS)
    required_ao: Value[float] = field("Ao that readiness requires", FRACTION, digits=2)
    ao_used: Value[float] = field("Ao used", FRACTION, digits=2)
    values: Value[RamValues] = table("Downtime budget and RAM values", key=["scenario"])
    metrics: Value[Metrics] = table(
        "Mean usage between failures",
        key=["scenario", "metric"],
        note="Each figure is in the unit of its own measure.",
    )
    readiness: Value[Readiness] = table("Probability of each readiness category", key=["category"])
    paths: Value[Paths] = table("Paths through the delay tree", key=["scenario", "step"])
    echelons: Value[Echelons] = table("Delay at each echelon", key=["scenario", "echelon"])
    requirements: Value[Requirements] = table(
        "Values to require",
        key=["requirement", "metric"],
        note="Availability and reliability are least values; maintainability, greatest values.",
    )
    profile: Value[Profile] = table(
        "Operational mode summary: the activities of each scenario, summed", key=["scenario"]
    )
    missions: Value[Missions] = table(
        "Mission reliability and mission success", key=["scenario", "metric", "usage"]
    )

    rounding: Value[float] = constant(
        "Allowance for rounding error", default=1e-11, scientific=True
    )
    sum_tolerance: Value[float] = constant(
        "Difference allowed in a sum", default=5e-10, scientific=True
    )
    published_decimals: Value[int] = constant("Decimals of Ao under published", default=3)
    check_decimals: Value[int] = constant("Decimals of a checked probability", default=8)
    steps_a_mean: Value[int] = constant("Most steps of a curve within one mean", default=10)
    notable_change: Value[float] = constant(
        "Change in down time worth a finding", FRACTION, default=0.05
    )
    times: Value[Times] = table("Hours used for each scenario", key=["scenario"], working=True)
    steps: Value[Steps] = table("Each step, from the top of its tree", working=True)
    conditions: Value[Conditions] = table(
        "What the findings and checks rest on", key=["scenario"], working=True
    )
    needs: Value[Needs] = table(
        "The means of each row of usage, with 0 where there is none", since=2, working=True
    )
    strictest: Value[bool] = working("The strictest scenario sets reliability", since=2)
    published: Value[bool] = working("The method is published")
    rounded_ao: Value[float] = working("Required Ao, rounded as published", FRACTION, digits=1)
    other_ao: Value[float] = working("Ao under the other method", FRACTION, digits=2)
    readiness_reached: Value[float] = working("Readiness at the Ao used", FRACTION, digits=2)
    highest_ao: Value[float] = working("Ao that every scenario could approach", FRACTION, digits=2)
    uncategorized: Value[float | None] = working(
        "Probability of being below every category", FRACTION
    )
    maintenance_row: Value[int] = working("Row of the scenario for maintainability")
    mission_row: Value[int] = working("Row of the scenario for reliability")
