"""The page of shear buckling: its formulas, chart and check."""

from xlram import document as doc
from xlram.analyses.corrosion.inputs import Inputs
from xlram.analyses.corrosion.spec import Capacities, Outputs, Plates
from xlram.document import Column, Figure, Series, cell
from xlram.words import Ref, Text

_SHEAR_YIELD = "corrosion_shear_share*corrosion_yield_strength_mpa"
RESULTS = (
    Figure(Outputs.capacity_left, f"={cell(Plates.share[1])}"),
    Figure(Outputs.slenderness_class, f"={cell(Plates.plate_class[0])}"),
)


def _grid(table: Ref, rows: type[Plates], loss: Column) -> doc.Grid:
    stiffness = "corrosion_buckling_coefficient*PI()^2*corrosion_elastic_modulus_mpa"
    transition = f"{_SHEAR_YIELD}*(1-corrosion_slope*MAX({{slenderness}}-corrosion_stocky,0))"
    columns = [
        loss,
        Column(rows.thickness, "=corrosion_thickness_mm-{loss}"),
        Column(rows.ratio, "=corrosion_panel_depth_mm/{thickness}"),
        Column(rows.elastic, f"={stiffness}/(12*(1-corrosion_poisson_ratio^2)*{{ratio}}^2)"),
        Column(rows.slenderness, f"=SQRT({_SHEAR_YIELD}/{{elastic}})"),
        Column(rows.critical, f"=IF({{slenderness}}<corrosion_slender,{transition},{{elastic}})"),
        Column(rows.capacity, "={critical}*corrosion_panel_depth_mm*{thickness}"),
        Column(rows.share, f"={{capacity}}/{cell(rows.capacity[0])}"),
        Column(rows.plate_class, "=IF({ratio}<=corrosion_class_limit,1,2)"),
    ]
    return doc.Grid(table, columns)


def workings() -> doc.Figures:
    def given_floor(figure: Ref, formula: str) -> Figure:
        return Figure(figure, f"=IF(ISNUMBER(corrosion_capacity_floor),{formula},{{none}})")

    start, critical = cell(Plates.slenderness[0]), cell(Plates.critical[0])
    relative = Outputs.floor_relative.name
    transition = f"(1+corrosion_slope*corrosion_stocky)/({relative}+corrosion_slope)"
    beyond_yield = f"IF({relative}>1/corrosion_slender^3,{transition},{relative}^(-1/3))"
    figures = [
        Figure(
            Outputs.class_limit,
            "=corrosion_class_ratio*SQRT(corrosion_reference_mpa/corrosion_yield_strength_mpa)",
        ),
        given_floor(
            Outputs.floor_relative, f"corrosion_capacity_floor*{critical}/({_SHEAR_YIELD}*{start})"
        ),
        given_floor(
            Outputs.floor_slenderness,
            f"IF({relative}>=1/corrosion_stocky,1/{relative},{beyond_yield})",
        ),
        given_floor(
            Outputs.floor_loss, f"corrosion_thickness_mm*(1-{start}/corrosion_floor_slenderness)"
        ),
        *map(Figure, [Outputs.shear_share, Outputs.stocky, Outputs.slender, Outputs.slope]),
        *map(Figure, [Outputs.class_ratio, Outputs.reference_mpa, Outputs.capacity_step]),
    ]
    return doc.Figures(Text("Workings of shear buckling"), figures)


def chart() -> doc.Chart:
    allowance, left, floor = Outputs.allowance_used_mm, Outputs.capacity_left, Inputs.capacity_floor
    series = [
        Series(Capacities.share.label, Capacities.loss, Capacities.share),
        Series(floor.label, [0, Inputs.thickness_mm], [floor, floor], "guide"),
        Series(Inputs.allowance_mm.label, [allowance], [left], "mark"),
    ]
    title = Text(
        "A loss of {allowance:.2f} mm leaves {share:.1%} of the shear capacity",
        share=left,
        allowance=allowance,
    )
    return doc.Chart(
        title, doc.Axis(Capacities.loss, low=0), doc.Axis(Capacities.share, low=0, high=1), series
    )


def page() -> doc.Page:
    step = "={previous.loss}+corrosion_capacity_step*corrosion_thickness_mm"
    blocks: list[doc.Block] = [
        _grid(Outputs.plates, Plates, Column(Plates.loss, [None, "=corrosion_allowance_used_mm"])),
        chart(),
        _grid(Outputs.capacities, Capacities, Column(Capacities.loss, step, first="")),
    ]
    return doc.Page(Text("Buckling"), Text("Shear buckling of the corroded plate"), blocks)


def check(study: Inputs) -> doc.Check:
    formula = "=IF(ISNUMBER(corrosion_allowance_mm),{none},corrosion_capacity_floor)"
    floor = doc.Calc(
        formula, None if study.allowance_mm else study.capacity_floor, Outputs.capacity_left
    )
    label = Text("an allowance set by buckling leaves the least capacity, by Eqs. 8 to 12")
    return doc.Check(label, Outputs.capacity_left, floor)
