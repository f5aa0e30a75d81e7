"""Inputs and outputs of the demonstration tests."""

from xlram.study.records import EachRow, Record, Rows, Value, constant, field, table
from xlram.study.units import FRACTION, HOURS

MOST_ROWS = 1000
MOST_FAILURES = 100_000


class Plans(Rows):
    plan: EachRow[str] = field("Plan", renamable=True, example="Qualification")
    lower_mtbf: EachRow[float] = field(
        "Lower test MTBF",
        HOURS,
        above=0,
        note="The goal. A worse system should be rejected.",
        example=100,
    )
    upper_mtbf: EachRow[float] = field(
        "Upper test MTBF",
        HOURS,
        above=0,
        note="The design. So good a system should be accepted.",
        example=200,
    )
    consumer_risk: EachRow[float] = field(
        "Consumer's risk", FRACTION, default=0.2, above=0, below=1
    )
    producer_risk: EachRow[float] = field(
        "Producer's risk", FRACTION, default=0.2, above=0, below=1
    )
    test_hours: EachRow[float | None] = field(
        "Test time", HOURS, above=0, note="Leave this and the next blank to have the plan designed."
    )
    accept_failures: EachRow[int | None] = field(
        "Failures allowed", at_least=0, at_most=MOST_FAILURES
    )


class Tests(Rows):
    test: EachRow[str] = field("Test", renamable=True, example="Field trial")
    hours: EachRow[float] = field("Test time", HOURS, above=0, example=1900)
    failures: EachRow[int] = field("Failures", at_least=0, at_most=MOST_FAILURES, example=7)
    required_mtbf: EachRow[float] = field("Required MTBF", HOURS, above=0, example=150)
    confidence: EachRow[float] = field("Confidence", FRACTION, default=0.8, above=0, below=1)
    ended: EachRow[str] = field(
        "Ended by",
        default="time",
        choices={"time": ("시간", "정시"), "failure": ("고장", "정수")},
        note="The planned time, or a failure.",
    )


class Trials(Rows):
    test: EachRow[str] = field("Test", renamable=True, example="Igniter")
    trials: EachRow[int] = field("Trials", at_least=1, at_most=10**9, example=40)
    failures: EachRow[int] = field("Failures", at_least=0, example=1)
    required_reliability: EachRow[float] = field(
        "Required reliability", FRACTION, above=0, below=1, example=0.9
    )
    confidence: EachRow[float] = field("Confidence", FRACTION, default=0.8, above=0, below=1)


class Inputs(Record, analysis="demonstration", since=2):
    plans: Value[Plans | None] = table("Tests to plan", key=["plan"], most_rows=MOST_ROWS)
    tests: Value[Tests | None] = table("Finished tests", key=["test"], most_rows=MOST_ROWS)
    trials: Value[Trials | None] = table(
        "Finished trials of one-shot items", key=["test"], most_rows=MOST_ROWS
    )


class Designs(Rows):
    plan: EachRow[str] = field("Plan")
    test_hours: EachRow[float] = field("Test time", HOURS, digits=0)
    accept_failures: EachRow[int] = field("Failures allowed")
    consumer_risk: EachRow[float] = field("Consumer's risk", FRACTION)
    producer_risk: EachRow[float] = field("Producer's risk", FRACTION)


class Searches(Rows):
    plan: EachRow[str] = field("Plan")
    failures: EachRow[int | None] = field("Fewest failures that keep both risks", missing="-")
    consumer_risk: EachRow[float] = field("Consumer's risk, by the gamma distribution", FRACTION)


class TestResults(Rows):
    test: EachRow[str] = field("Test")
    mtbf: EachRow[float | None] = field("Observed MTBF", HOURS, digits=1)
    lower_mtbf: EachRow[float] = field("MTBF shown", HOURS, digits=1)
    demonstrated: EachRow[bool] = field("Requirement shown")


class Shots(Rows):
    test: EachRow[str] = field("Test")
    reliability: EachRow[float] = field("Observed reliability", FRACTION)
    lower_reliability: EachRow[float] = field("Reliability shown", FRACTION)
    demonstrated: EachRow[bool] = field("Requirement shown")
    trials_needed: EachRow[int] = field("Trials needed with no failure")


class Curves(Rows):
    plan: EachRow[int] = field("Row of the plan")
    share: EachRow[float] = field("Multiple of the upper test MTBF", digits=2)
    mtbf: EachRow[float] = field("True MTBF", HOURS)
    acceptance: EachRow[float] = field("Chance of acceptance", FRACTION)


class Outputs(Record, analysis="demonstration", since=2):
    designs: Value[Designs] = table("Test plans and their true risks", key=["plan"])
    results: Value[TestResults] = table("What each finished test has shown", key=["test"])
    shots: Value[Shots] = table("What each series of trials has shown", key=["test"])

    rounding: Value[float] = constant(
        "Allowance for rounding error", default=1e-11, scientific=True
    )
    searches: Value[Searches] = table("Designing and checking the plans", working=True)
    curves: Value[Curves] = table("Chance of acceptance", working=True)
