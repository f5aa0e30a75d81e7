"""Outputs, workings and constants of the corrosion analysis."""

from dataclasses import replace

from xlram.analyses.corrosion import buckling, iso
from xlram.analyses.corrosion.inputs import (
    CASE,
    CATEGORY,
    EXPOSURES,
    LONG_TERM_CURVES,
    MEASUREMENTS,
    SITE,
)
from xlram.analyses.flagged_rows import FlaggedRows
from xlram.study.fields import Declaration, Field, Table
from xlram.study.units import CELSIUS, FRACTION, MEGAPASCALS, MILLIMETERS, YEARS, Unit
from xlram.words import Text

MICRONS_A_YEAR = Unit(Text("µm a year"), "µm")


def _years(name: str, label: Text) -> Field:
    return Field(name, label, YEARS, digits=1, optional=True)


def _rate(name: str, label: Text, working: bool = False) -> Field:
    return Field(name, label, MICRONS_A_YEAR, digits=1, optional=True, working=working)


def _loss(name: str, label: Text) -> Field:
    return Field(name, label, MILLIMETERS, digits=2, optional=True)


LOSS = _loss("loss", Text("Loss of thickness"))
EXPOSURE = Field("exposure", Text("Exposure"), YEARS)
_LINE = _years("years", Text("Life at a constant rate"))
_ISO_CURVE = _years("curve_years", Text("Life by ISO 9224"))
_INPUT_ROW = Field("input_row", Text("Input row of the measurement"), kind="whole")

LIVES = Table(
    "corrosion_lives",
    Text("Years until the allowance is used"),
    [
        CASE,
        _years("years", Text("Corrosion life")),
        _years("curve_years", Text("Life along a curve")),
        Field(
            "basis",
            Text("From the table"),
            kind="text",
            captions={table.name: table.label for table in EXPOSURES},
            working=True,
        ),
    ],
    key=["case"],
)
CLIMATE_RATES = Table(
    "corrosion_climate_rates",
    Text("Site climates, by the ISO 9223 dose-response function"),
    [
        SITE,
        _rate("from_so2", Text("From SO2"), working=True),
        _rate("from_chloride", Text("From chloride"), working=True),
        _rate("rate_um", Text("First-year rate")),
        Field("category", CATEGORY.label, kind="text", optional=True),
        replace(_LINE, working=True),
        replace(_ISO_CURVE, working=True),
        Field("outside", Text("Outside the valid range"), kind="yes_no", working=True),
    ],
    key=["site"],
)
OUTPUTS = (
    Field("corrosion_allowance_used_mm", Text("Corrosion allowance used"), MILLIMETERS, digits=2),
    _years("corrosion_category_mean_years", Text("Life at the mean category rate")),
    _years("corrosion_measured_mean_years", Text("Life at the mean measured rate")),
    Field(
        "corrosion_capacity_left", Text("Capacity left at the allowance"), FRACTION, optional=True
    ),
    Field(
        "corrosion_slenderness_class",
        Text("Slenderness class, as built"),
        kind="whole",
        optional=True,
    ),
    LIVES,
    CLIMATE_RATES,
)

CATEGORY_RATES = Table(
    "corrosion_category_rates",
    Text("ISO 9223 categories, each at its upper rate"),
    [Field("case", CATEGORY.label, kind="text"), _rate("rate_um", Text("Rate")), _LINE, _ISO_CURVE],
)
POINTS = Table(
    "corrosion_points",
    Text("Measurements, site by site"),
    [
        SITE,
        _INPUT_ROW,
        EXPOSURE,
        LOSS,
        Field("log_exposure", Text("ln(exposure)"), digits=4),
        Field("log_loss", Text("ln(loss)"), digits=4, optional=True),
        Field("falls", Text("Below an earlier loss"), kind="yes_no"),
    ],
)
SITES = Table(
    "corrosion_sites",
    MEASUREMENTS.label,
    [
        SITE,
        replace(EXPOSURE, label=Text("Longest exposure")),
        LOSS,
        _rate("rate_um", Text("Rate")),
        _LINE,
        Field("slope", Text("Fitted exponent b"), digits=3, optional=True),
        Field("intercept", Text("Fitted ln(a)"), digits=3, optional=True),
        _years("curve_years", Text("Life by the fitted curve")),
    ],
)
ROOTS = Table(
    "corrosion_roots",
    LONG_TERM_CURVES.label,
    [
        CASE,
        _years("years", Text("Life by the long-term curve")),
        _loss("loss", Text("Loss at that time")),
    ],
)
CASES = Table(
    "corrosion_cases",
    Text("What the findings look for"),
    [
        CASE,
        _years("sooner", Text("The sooner of its two lives")),
        Field("never", Text("Never reaches the allowance"), kind="yes_no"),
        Field("at_once", Text("Reaches it almost at once"), kind="yes_no"),
        Field("accelerating", Text("The fitted curve is sooner"), kind="yes_no"),
    ],
)

_PLATE_COLUMNS = (
    LOSS,
    _loss("thickness", Text("Thickness left (t)")),
    Field("ratio", Text("d/t"), digits=1),
    Field("elastic", Text("Elastic stress q_e"), MEGAPASCALS, digits=1),
    Field("slenderness", Text("Slenderness λ"), digits=3),
    Field("critical", Text("Critical stress q_cr"), MEGAPASCALS, digits=1),
    Field("capacity", Text("Shear capacity"), Unit(Text("N"), "N"), digits=0),
    Field("share", Text("Capacity left"), FRACTION),
    Field("plate_class", Text("Class"), kind="whole"),
)
PLATES = Table("corrosion_plates", Text("The plate as built, and at the allowance"), _PLATE_COLUMNS)
CAPACITIES = Table("corrosion_capacities", Text("Capacity as the plate thins"), _PLATE_COLUMNS)

NEVER, ACCELERATING = FlaggedRows(CASES, "never"), FlaggedRows(CASES, "accelerating")
AT_ONCE = FlaggedRows(CASES, "at_once")
FALLS, OUTSIDE = FlaggedRows(POINTS, "falls"), FlaggedRows(CLIMATE_RATES, "outside")

MICRONS = Field("corrosion_um_per_mm", Text("µm in one mm"), default=1000)
LONGEST = Field(
    "corrosion_longest_years", Text("A life beyond this counts as none"), YEARS, default=1_000_000
)
SHORTEST = Field(
    "corrosion_shortest_years", Text("A life below this is flagged"), YEARS, default=0.1
)
SOONER = Field(
    "corrosion_sooner_by", Text("A curve is flagged if sooner by"), FRACTION, default=0.01
)
ROUNDING = Field(
    "corrosion_rounding", Text("Allowance for rounding error"), default=1e-9, scientific=True
)
STEP = Field("corrosion_capacity_step", Text("Step of the capacity table"), FRACTION, default=0.05)
CONSTANTS = (
    MICRONS,
    LONGEST,
    SHORTEST,
    SOONER,
    ROUNDING,
    Field(
        "corrosion_tangent_years",
        Text("ISO 9224 turns linear after"),
        YEARS,
        default=iso.TANGENT_YEARS,
    ),
    Field("corrosion_knee_c", Text("f1 applies up to"), CELSIUS, default=iso.KNEE_CELSIUS),
)
BUCKLING_CONSTANTS = (
    Field("corrosion_shear_share", Text("Shear yield over p"), default=buckling.SHEAR_SHARE),
    Field("corrosion_stocky", Text("λ up to which Eq. 10 holds"), default=buckling.STOCKY),
    Field("corrosion_slender", Text("λ from which Eq. 12 holds"), default=buckling.SLENDER),
    Field("corrosion_slope", Text("Slope of Eq. 11"), default=buckling.TRANSITION_SLOPE),
    Field("corrosion_class_ratio", Text("Class 1 limit over ε"), default=buckling.CLASS_RATIO),
    Field(
        "corrosion_reference_mpa",
        Text("Reference strength of Eq. 13"),
        MEGAPASCALS,
        default=buckling.REFERENCE_MPA,
    ),
    STEP,
)

WORKINGS: tuple[Declaration, ...] = (
    *CONSTANTS,
    *BUCKLING_CONSTANTS,
    _years("corrosion_earliest_years", Text("Shortest corrosion life")),
    _years("corrosion_latest_years", Text("Longest corrosion life")),
    Field(
        "corrosion_earliest_case", Text("Case with the shortest life"), kind="text", optional=True
    ),
    Field("corrosion_one_life", Text("The two are the same"), kind="yes_no"),
    _rate("corrosion_category_mean_rate", Text("Mean category rate")),
    _rate("corrosion_measured_mean_rate", Text("Mean measured rate")),
    _loss("corrosion_measured_mean_loss", Text("Mean loss, if exposures are equal")),
    Field("corrosion_metal_row", Text("Row of the metal"), kind="whole"),
    Field("corrosion_time_exponent", Text("ISO 9224 exponent b"), digits=3),
    Field("corrosion_class_limit", Text("Class 1 ends at d/t of"), digits=1, optional=True),
    Field(
        "corrosion_floor_relative", Text("q_cr / (0.6 p λ) at the least capacity"), optional=True
    ),
    Field("corrosion_floor_slenderness", Text("λ at the least capacity"), digits=3, optional=True),
    _loss("corrosion_floor_loss", Text("Loss at the least capacity")),
    Field("corrosion_below_floor", Text("Less is left than should be"), kind="yes_no"),
    CATEGORY_RATES,
    POINTS,
    SITES,
    ROOTS,
    CASES,
    PLATES,
    CAPACITIES,
    *(flag.field for flag in (NEVER, AT_ONCE, ACCELERATING, FALLS, OUTSIDE)),
)
