"""The page of shear buckling: its formulas, chart and checks."""

from collections.abc import Iterator

from xlram.analyses.corrosion.findings import ALLOWANCE_USED, CAPACITY_LEFT
from xlram.analyses.corrosion.inputs import ALLOWANCE, DEPTH, FLOOR, MODULUS, STRENGTH, THICKNESS
from xlram.analyses.corrosion.spec import BUCKLING_CONSTANTS, CAPACITIES, LOSS, PLATES
from xlram.document.blocks import (
    Axis,
    Calc,
    Cell,
    Chart,
    Check,
    Column,
    Figure,
    Figures,
    Grid,
    Page,
    Series,
    Span,
)
from xlram.study.fields import Table
from xlram.study.results import Results
from xlram.words import Ref, Text

_SHEAR_YIELD = f"corrosion_shear_share*{STRENGTH}"
RESULTS = (
    Figure("corrosion_capacity_left", f"={{{PLATES.name}[1].share}}"),
    Figure("corrosion_slenderness_class", f"={{{PLATES.name}[0].plate_class}}"),
)


def _grid(table: Table, loss: Column) -> Grid:
    elastic = (
        f"=corrosion_buckling_coefficient*PI()^2*{MODULUS}"
        "/(12*(1-corrosion_poisson_ratio^2)*{ratio}^2)"
    )
    transition = f"{_SHEAR_YIELD}*(1-corrosion_slope*MAX({{slenderness}}-corrosion_stocky,0))"
    return Grid(
        table.name,
        [
            loss,
            Column("thickness", f"={THICKNESS}-{{loss}}"),
            Column("ratio", f"={DEPTH}/{{thickness}}"),
            Column("elastic", elastic),
            Column("slenderness", f"=SQRT({_SHEAR_YIELD}/{{elastic}})"),
            Column("critical", f"=IF({{slenderness}}<corrosion_slender,{transition},{{elastic}})"),
            Column("capacity", f"={{critical}}*{DEPTH}*{{thickness}}"),
            Column("share", f"={{capacity}}/{{{table.name}[0].capacity}}"),
            Column("plate_class", "=IF({ratio}<=corrosion_class_limit,1,2)"),
        ],
    )


def workings() -> Figures:
    def given_floor(name: str, formula: str, otherwise: str = "{none}") -> Figure:
        return Figure(name, f"=IF(ISNUMBER({FLOOR}),{formula},{otherwise})")

    start, critical = (f"{{{PLATES.name}[0].{name}}}" for name in ("slenderness", "critical"))
    relative = "corrosion_floor_relative"
    transition = f"(1+corrosion_slope*corrosion_stocky)/({relative}+corrosion_slope)"
    beyond_yield = f"IF({relative}>1/corrosion_slender^3,{transition},{relative}^(-1/3))"
    limit = f"=corrosion_class_ratio*SQRT(corrosion_reference_mpa/{STRENGTH})"
    below = f"corrosion_capacity_left<{FLOOR}-corrosion_rounding"
    return Figures(
        Text("Workings of shear buckling"),
        [
            Figure("corrosion_class_limit", limit),
            given_floor(relative, f"{FLOOR}*{critical}/({_SHEAR_YIELD}*{start})"),
            given_floor(
                "corrosion_floor_slenderness",
                f"IF({relative}>=1/corrosion_stocky,1/{relative},{beyond_yield})",
            ),
            given_floor(
                "corrosion_floor_loss", f"{THICKNESS}*(1-{start}/corrosion_floor_slenderness)"
            ),
            given_floor("corrosion_below_floor", below, "FALSE"),
            *(Figure(field.name) for field in BUCKLING_CONSTANTS),
        ],
    )


def chart() -> Chart:
    share = CAPACITIES.by_name["share"]
    ends: list[Cell] = [0, Ref(THICKNESS)]
    marked = Text(
        "{share:.1%} left at {allowance:.2f} mm", share=CAPACITY_LEFT, allowance=ALLOWANCE_USED
    )
    return Chart(
        Text("Shear capacity left as the plate thins"),
        Axis(LOSS, low=0),
        Axis(share, low=0, high=1),
        [
            Series(share.label, Span(CAPACITIES.name, "loss"), Span(CAPACITIES.name, "share")),
            Series(Text("Least capacity to keep"), ends, [Ref(FLOOR)] * 2, "guide"),
            Series(marked, [ALLOWANCE_USED], [CAPACITY_LEFT], "mark"),
        ],
    )


def page() -> Page:
    step = f"={{previous.loss}}+corrosion_capacity_step*{THICKNESS}"
    return Page(
        Text("Buckling"),
        Text("Shear buckling of the corroded plate"),
        [
            _grid(PLATES, Column("loss", [None, f"={ALLOWANCE_USED.name}"])),
            chart(),
            _grid(CAPACITIES, Column("loss", step, first="")),
        ],
    )


def checks(values: Results) -> Iterator[Check]:
    floor = None if values.has(ALLOWANCE) else values[FLOOR]
    yield Check(
        Text("an allowance set by buckling leaves the least capacity, by Eqs. 8 to 12"),
        CAPACITY_LEFT,
        Calc(f"=IF(ISNUMBER({ALLOWANCE}),{{none}},{FLOOR})", floor, values.field(CAPACITY_LEFT)),
    )
