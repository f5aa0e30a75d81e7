"""What the corrosion analysis refuses."""

from collections.abc import Iterator

from xlram.analyses.corrosion.inputs import (
    ALLOWANCE,
    CATEGORY_TABLE,
    DEPTH,
    EXPOSURES,
    FLOOR,
    POWER_CURVES,
    STRENGTH,
    THICKNESS,
)
from xlram.analyses.corrosion.iso import UPPER_RATES
from xlram.analyses.corrosion.model import allowance_of
from xlram.study.problems import Problem
from xlram.study.results import Results
from xlram.words import Text


def _allowance_can_be_known(values: Results) -> Iterator[Problem]:
    if not values.has(ALLOWANCE) and not values.has(FLOOR):
        yield Problem(
            ALLOWANCE,
            Text("Either this or {other} is needed.", other=FLOOR),
            Text("Enter the thickness that may be lost. Kim et al. 2024 take 10% of the plate."),
        )


def _plate_is_whole(values: Results) -> Iterator[Problem]:
    sets_allowance = values.has(FLOOR) and not values.has(ALLOWANCE)
    if sets_allowance or values.has(DEPTH) or values.has(STRENGTH):
        for name in (THICKNESS, DEPTH, STRENGTH):
            if not values.has(name):
                yield Problem(
                    name,
                    Text("Buckling needs the thickness, the panel depth and the yield strength."),
                    Text("Fill it in, or give the allowance and clear the depth and the strength."),
                )


def _allowance_within_plate(values: Results) -> Iterator[Problem]:
    if values.has(ALLOWANCE) and values.has(THICKNESS) and values[ALLOWANCE] >= values[THICKNESS]:
        yield Problem(
            ALLOWANCE,
            Text(
                "It is not less than the plate's thickness, {thickness} mm ({name}).",
                thickness=values[THICKNESS],
                name=THICKNESS,
            ),
            Text("Enter the thickness that may be lost. Kim et al. 2024 take 10% of the plate."),
        )


def _metal_has_categories(values: Results) -> Iterator[Problem]:
    if values.has(CATEGORY_TABLE.name) and values["corrosion_metal"] not in UPPER_RATES:
        yield Problem(
            CATEGORY_TABLE.name,
            Text("ISO 9223 gives no rates of depth by category for aluminum."),
            Text("Use a climate, measurements or a curve, or change corrosion_metal."),
            row=0,
        )


def _curves_start_below_allowance(values: Results) -> Iterator[Problem]:
    if values.has(POWER_CURVES.name) and (allowance := allowance_of(values)) is not None:
        for row, offset in enumerate(values[POWER_CURVES.name]["c"]):
            if offset >= allowance:
                cause = Text(
                    "The curve starts at or above the allowance, {allowance} mm.",
                    allowance=allowance,
                )
                remedy = Text("Give the curve in mm, with c below the allowance.")
                yield Problem(POWER_CURVES.name, cause, remedy, row=row, column="c")


def _each_case_once(values: Results) -> Iterator[Problem]:
    table_of: dict[str, str] = {}
    for table in (table for table in EXPOSURES if values.has(table.name)):
        column = table.columns[0].name
        for row, name in enumerate(values[table.name][column]):
            if (first := table_of.setdefault(name.casefold(), table.name)) != table.name:
                cause = Text("{other} has a row of the same name.", other=first)
                remedy = Text("Rename one of the two.")
                yield Problem(table.name, cause, remedy, row=row, column=column)


RULES = (
    _allowance_can_be_known,
    _plate_is_whole,
    _allowance_within_plate,
    _metal_has_categories,
    _curves_start_below_allowance,
    _each_case_once,
)
