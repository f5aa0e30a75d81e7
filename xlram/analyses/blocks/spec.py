"""Inputs and outputs of the system's block diagram."""

from xlram.study.records import EachRow, Record, Rows, Value, constant, field, table, working
from xlram.study.units import CLOCK_HOURS, FRACTION, HOURS, UNITS, Unit
from xlram.words import Text

MOST_ITEMS = 20_000
PER_HOUR = Unit(Text("an hour"))


class Items(Rows):
    item: EachRow[str] = field(
        "Item", synonyms=("part", "part name", "품명", "품목명", "부품명"), example="Fuel pump"
    )
    parent: EachRow[str | None] = field(
        "Part of", note="Blank for an item directly under the system.", example="Engine"
    )
    quantity: EachRow[int] = field(
        "Number fitted",
        default=1,
        at_least=1,
        at_most=1_000_000,
        note="In each copy of its parent.",
        synonyms=("qty", "qpa", "수량"),
        example=2,
    )
    required: EachRow[int | None] = field(
        "Number that must work", at_least=1, note="Blank if all must.", example=1
    )
    mtbf: EachRow[float | None] = field(
        "MTBF", HOURS, above=0, note="In the item's own hours. Blank for an assembly.", example=2500
    )
    mttr: EachRow[float | None] = field("MTTR", CLOCK_HOURS, above=0, example=2)
    duty: EachRow[float] = field(
        "Duty",
        default=1,
        above=0,
        note="The item's hours for each operating hour of the system.",
        example=1,
    )
    delay_hours: EachRow[float | None] = field("Delay (ALDT)", CLOCK_HOURS, at_least=0, example=48)
    logic: EachRow[str] = field(
        "Needs all or any",
        default="all",
        choices={
            "all": ("series", "and", "직렬", "모두"),
            "any": ("parallel", "or", "병렬", "하나"),
        },
        note="Whether an assembly needs all of its parts, or any one.",
    )
    standby: EachRow[bool] = field(
        "Cold standby", default=False, note="Its spare copies do not age."
    )
    fixed: EachRow[bool] = field(
        "MTBF is fixed", default=False, note="Allocation leaves it as it is."
    )


class Inputs(Record, analysis="blocks", since=2):
    mission_hours: Value[float | None] = field("Length of a mission", HOURS, above=0, example=72)
    operating_share: Value[float] = field(
        "Operating share of up time",
        FRACTION,
        default=1,
        above=0,
        at_most=1,
        note="Operating time over total up time (OT / TUT).",
        example=0.25,
    )
    preventive_share: Value[float] = field(
        "Share of time in preventive maintenance",
        FRACTION,
        default=0,
        at_least=0,
        below=1,
        note="Preventive maintenance over total time (TPM / TT).",
        example=0.03,
    )
    delay_hours: Value[float] = field(
        "Delay for each failure (ALDT)",
        CLOCK_HOURS,
        default=0,
        at_least=0,
        example=48,
        note="For items that give none. With a spares analysis, leave out waiting for parts, or "
        "it is counted twice.",
    )
    target_mtbf: Value[float | None] = field("MTBF goal", HOURS, above=0, example=160)
    target_ao: Value[float | None] = field(
        "Operational availability goal", FRACTION, above=0, at_most=1, example=0.9
    )
    items: Value[Items] = table(
        "Items of the system",
        key=["item"],
        most_rows=MOST_ITEMS,
        long=True,
        note="One row for each assembly or part, in any order. Only parts have an MTBF and an "
        "MTTR.",
    )


class ItemResults(Rows):
    item: EachRow[str] = field("Item")
    count: EachRow[float] = field("Fitted in the system", UNITS)
    failure_share: EachRow[float | None] = field("Share of failures", FRACTION, missing="-")
    reliability: EachRow[float | None] = field("Mission reliability", digits=4, missing="-")
    availability: EachRow[float] = field("Availability", digits=4)
    allocated_mtbf: EachRow[float | None] = field("Allocated MTBF", HOURS, digits=0, missing="-")


class Places(Rows):
    item: EachRow[str] = field("Item")
    place: EachRow[int] = field("Row of the tree")
    is_part: EachRow[int] = field("1 for a part, 0 for an assembly")


class Tree(Rows):
    """The items level by level, so that the parts of each assembly stand together."""

    item: EachRow[str] = field("Item")
    row: EachRow[int] = field("Row of the items")
    quantity: EachRow[int] = field("Number fitted")
    required: EachRow[int] = field("Number that must work")
    standby: EachRow[bool] = field("Cold standby")
    in_any: EachRow[bool] = field("Its assembly needs any one part")
    count: EachRow[float] = field("Fitted in the system", UNITS)
    rate: EachRow[float] = field("Failures of one copy", PER_HOUR, scientific=True)
    mttr: EachRow[float] = field("MTTR", CLOCK_HOURS)
    down_hours: EachRow[float] = field("Down time for each failure", CLOCK_HOURS)
    failures: EachRow[float] = field("Failures of all copies", PER_HOUR, scientific=True)
    fixed_failures: EachRow[float] = field(
        "Failures that allocation leaves alone", PER_HOUR, scientific=True
    )
    copy_reliability: EachRow[float] = field("Reliability of one copy", digits=6)
    reliability: EachRow[float] = field("Mission reliability", digits=6)
    copy_ai: EachRow[float] = field("Inherent availability of one copy", digits=6)
    ai: EachRow[float] = field("Inherent availability (Ai)", digits=6)
    copy_up: EachRow[float] = field("One copy is up", digits=6)
    copy_down: EachRow[float] = field("One copy is down", scientific=True)
    copy_stops: EachRow[float] = field("One copy goes down", PER_HOUR, scientific=True)
    up: EachRow[float] = field("The row is up", digits=6)
    down: EachRow[float] = field("The row is down", scientific=True)
    stops: EachRow[float] = field("The row goes down", PER_HOUR, scientific=True)
    joint_up: EachRow[float] = field("The assembly so far is up", digits=6)
    joint_down: EachRow[float] = field("The assembly so far is down", scientific=True)
    joint_stops: EachRow[float] = field("The assembly so far goes down", PER_HOUR, scientific=True)
    stop_share: EachRow[float] = field("Share of the system's stops", FRACTION)
    down_time: EachRow[float] = field("Share of stops times down time", CLOCK_HOURS)
    failure_order: EachRow[float] = field("Order by failures", digits=6)
    down_order: EachRow[float] = field("Order by down time", digits=6)


class Drivers(Rows):
    item: EachRow[str] = field("Item")
    failure_share: EachRow[float] = field("Share of failures", FRACTION)
    down_share: EachRow[float] = field("Share of the system's down time", FRACTION)
    allocated_mtbf: EachRow[float | None] = field("Allocated MTBF", HOURS, digits=0, missing="-")
    mtbf: EachRow[float] = field("MTBF today", HOURS, digits=0)
    place: EachRow[int] = field("Row of the tree")
    rank: EachRow[int] = field("Rank")


class Outputs(Record, analysis="blocks", since=2):
    mtbf: Value[float] = field("Mean time between failures (MTBF)", HOURS, digits=1)
    mttr: Value[float] = field("Mean time to repair (MTTR)", CLOCK_HOURS, digits=2)
    mission_reliability: Value[float | None] = field(
        "Mission reliability", FRACTION, missing=Text("no mission given")
    )
    ao: Value[float] = field("Operational availability (Ao)", FRACTION)
    mtbcf: Value[float | None] = field(
        "Mean time between critical failures (MTBCF)", HOURS, digits=0, missing=Text("unlimited")
    )
    ai: Value[float] = field("Inherent availability (Ai)", FRACTION)
    results: Value[ItemResults] = table("Results for each item", key=["item"])

    allocation_factor: Value[float | None] = working(
        "Factor on each MTBF that is not fixed", digits=3
    )
    fixed_mtbf: Value[float | None] = working("MTBF of the fixed parts alone", HOURS, digits=1)
    all_down_time: Value[float] = working(
        "Sum that the shares of down time are taken of", CLOCK_HOURS
    )
    down_driver: Value[str] = working("Part that causes the most down time")
    down_driver_share: Value[float] = working("Its share of the down time", FRACTION)
    rank_scale: Value[float] = constant("Shares are ranked to one part in", default=1e9)
    least_stops: Value[float] = constant(
        "Fewer stops an hour count as none", default=1e-290, scientific=True
    )
    tree: Value[Tree] = table("The system, level by level", working=True)
    places: Value[Places] = table("Where each item stands in the tree", working=True)
    drivers: Value[Drivers] = table("The parts that fail most often", working=True)
