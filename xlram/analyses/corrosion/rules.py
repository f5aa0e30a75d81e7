"""What the corrosion analysis refuses."""

from collections.abc import Iterator

from xlram.analyses.corrosion.inputs import EXPOSURES, PANEL, Inputs, PowerCurves
from xlram.analyses.corrosion.model import allowance_of
from xlram.analyses.corrosion.spec import Lives
from xlram.study.problems import Problem
from xlram.study.rules import CodedRule, Rule
from xlram.words import Text


def _curves_start_below_allowance(study: Inputs) -> Iterator[Problem]:
    if study.power_curves and (allowance := allowance_of(study)) is not None:
        cause = Text(
            "The curve starts at or above the allowance, {allowance} mm.", allowance=allowance
        )
        remedy = Text("Give the curve in mm, with c below the allowance.")
        for row, offset in enumerate(study.power_curves.c):
            if offset >= allowance:
                yield Problem(
                    Inputs.power_curves.name, cause, remedy, row=row, column=PowerCurves.c.column
                )


def _each_case_once(study: Inputs) -> Iterator[Problem]:
    table_of: dict[str, str] = {}
    for table, names in EXPOSURES.items():
        for row, name in enumerate(study.context.lookup(names) if study.has(table) else ()):
            if (first := table_of.setdefault(name.casefold(), table.name)) != table.name:
                cause = Text("{other} has a row of the same name.", other=first)
                remedy = Text("Rename one of the two.")
                yield Problem(table.name, cause, remedy, row=row, column=names.column)


_ALLOWANCE, _FLOOR = Inputs.allowance_mm, Inputs.capacity_floor
_ENTER_ALLOWANCE = Text(
    "Enter the thickness that may be lost. Kim et al. 2024 take 10% of the plate."
)
_BUCKLING = (
    (_FLOOR.given & _ALLOWANCE.blank)
    | Inputs.panel_depth_mm.given
    | Inputs.yield_strength_mpa.given
)
RULES: list[Rule | CodedRule[Inputs]] = [
    Rule(
        _ALLOWANCE,
        _ALLOWANCE.blank & _FLOOR.blank,
        Text("Either this or {other} is needed.", other=_FLOOR.name),
        _ENTER_ALLOWANCE,
    ),
    *(
        Rule(
            size,
            _BUCKLING & size.blank,
            Text("Buckling needs the thickness, the panel depth and the yield strength."),
            Text(
                "Enter it from the drawing, or give the allowance and clear the depth and the "
                "strength."
            ),
        )
        for size in PANEL
    ),
    Rule(
        _ALLOWANCE,
        Inputs.thickness_mm <= _ALLOWANCE,
        Text(
            "It is not less than the plate's thickness, {thickness} mm ({name}).",
            thickness=Inputs.thickness_mm,
            name=Inputs.thickness_mm.name,
        ),
        _ENTER_ALLOWANCE,
    ),
    Rule(
        Inputs.categories[0],
        Inputs.categories.given & Inputs.metal.is_("aluminum"),
        Text("ISO 9223 gives no rates of depth by category for aluminum."),
        Text("Use a climate, measurements or a curve, or change corrosion_metal."),
    ),
    CodedRule(
        _curves_start_below_allowance,
        rests_on=[PowerCurves.c],
        formula="=MAX({corrosion_power_curves.c})>=corrosion_allowance_used_mm",
    ),
    CodedRule(_each_case_once, rests_on=[Lives.case], formula="=SUM({corrosion_cases.repeats})"),
]
