"""Outputs, workings and constants of the corrosion analysis."""

from xlram.analyses.corrosion import iso
from xlram.analyses.corrosion.inputs import EXPOSURES
from xlram.study.records import EachRow, Record, Rows, Value, constant, field, table, working
from xlram.study.units import CELSIUS, FRACTION, MEGAPASCALS, MILLIMETERS, YEARS, Unit
from xlram.words import Text

MICRONS_A_YEAR = Unit(Text("µm a year"), "µm")


class Lives(Rows):
    case: EachRow[str] = field("Case", renamable=True)
    years: EachRow[float | None] = field("Corrosion life", YEARS, digits=1)
    curve_years: EachRow[float | None] = field("Life along a curve", YEARS, digits=1)
    basis: EachRow[str] = working(
        "From the table", captions={each.name: each.label for each in EXPOSURES}
    )


class ClimateRates(Rows):
    site: EachRow[str] = field("Site", renamable=True)
    from_so2: EachRow[float | None] = working("From SO2", MICRONS_A_YEAR, digits=1)
    from_chloride: EachRow[float | None] = working("From chloride", MICRONS_A_YEAR, digits=1)
    rate_um: EachRow[float | None] = field("First-year rate", MICRONS_A_YEAR, digits=1)
    category: EachRow[str | None] = field("Corrosivity category")
    years: EachRow[float | None] = working("Life at a constant rate", YEARS, digits=1)
    curve_years: EachRow[float | None] = working("Life by ISO 9224", YEARS, digits=1)
    outside: EachRow[bool] = working("Outside the valid range")


class CategoryRates(Rows):
    case: EachRow[str] = field("Corrosivity category")
    rate_um: EachRow[float | None] = field("Rate", MICRONS_A_YEAR, digits=1)
    years: EachRow[float | None] = field("Life at a constant rate", YEARS, digits=1)
    curve_years: EachRow[float | None] = field("Life by ISO 9224", YEARS, digits=1)


class Points(Rows):
    site: EachRow[str] = field("Site")
    input_row: EachRow[int] = field("Input row of the measurement")
    exposure: EachRow[float] = field("Exposure", YEARS)
    loss: EachRow[float | None] = field("Loss of thickness", MILLIMETERS, digits=2)
    log_exposure: EachRow[float] = field("ln(exposure)", digits=4)
    log_loss: EachRow[float | None] = field("ln(loss)", digits=4)
    falls: EachRow[bool] = field("Below an earlier loss")


class Sites(Rows):
    site: EachRow[str] = field("Site")
    exposure: EachRow[float] = field("Longest exposure", YEARS)
    loss: EachRow[float | None] = field("Loss of thickness", MILLIMETERS, digits=2)
    rate_um: EachRow[float | None] = field("Rate", MICRONS_A_YEAR, digits=1)
    years: EachRow[float | None] = field("Life at a constant rate", YEARS, digits=1)
    slope: EachRow[float | None] = field("Fitted exponent b", digits=3)
    intercept: EachRow[float | None] = field("Fitted ln(a)", digits=3)
    curve_years: EachRow[float | None] = field("Life by the fitted curve", YEARS, digits=1)


class Roots(Rows):
    case: EachRow[str] = field("Case")
    years: EachRow[float | None] = field("Life by the long-term curve", YEARS, digits=1)
    loss: EachRow[float | None] = field("Loss at that time", MILLIMETERS, digits=2)


class Cases(Rows):
    case: EachRow[str] = field("Case")
    sooner: EachRow[float | None] = field("The sooner of its two lives", YEARS, digits=1)
    accelerating: EachRow[bool] = field("The fitted curve is sooner")
    repeats: EachRow[int] = field("Other rows with the same key")


class Plates(Rows):
    loss: EachRow[float | None] = field("Loss of thickness", MILLIMETERS, digits=2)
    thickness: EachRow[float | None] = field("Thickness left (t)", MILLIMETERS, digits=2)
    ratio: EachRow[float] = field("d/t", digits=1)
    elastic: EachRow[float] = field("Elastic stress q_e", MEGAPASCALS, digits=1)
    slenderness: EachRow[float] = field("Slenderness λ", digits=3)
    critical: EachRow[float] = field("Critical stress q_cr", MEGAPASCALS, digits=1)
    capacity: EachRow[float] = field("Shear capacity", Unit(Text("N"), "N"), digits=0)
    share: EachRow[float] = field("Capacity left", FRACTION)
    plate_class: EachRow[int] = field("Class")


class Capacities(Plates):
    """The same columns, from the new plate until little is left."""


class Outputs(Record, analysis="corrosion"):
    allowance_used_mm: Value[float] = field("Corrosion allowance used", MILLIMETERS, digits=2)
    category_mean_years: Value[float | None] = field(
        "Life at the mean category rate", YEARS, digits=1
    )
    measured_mean_years: Value[float | None] = field(
        "Life at the mean measured rate", YEARS, digits=1
    )
    capacity_left: Value[float | None] = field("Capacity left at the allowance", FRACTION)
    slenderness_class: Value[int | None] = field("Slenderness class, as built")
    lives: Value[Lives] = table("Years until the allowance is used", key=["case"])
    climate_rates: Value[ClimateRates] = table(
        "Site climates, by the ISO 9223 dose-response function", key=["site"]
    )

    um_per_mm: Value[float] = constant("µm in one mm", default=1000)
    longest_years: Value[float] = constant(
        "A life beyond this counts as none", YEARS, default=1_000_000
    )
    shortest_years: Value[float] = constant("A life below this is flagged", YEARS, default=0.1)
    sooner_by: Value[float] = constant("A curve is flagged if sooner by", FRACTION, default=0.01)
    rounding: Value[float] = constant("Allowance for rounding error", default=1e-9, scientific=True)
    tangent_years: Value[float] = constant(
        "ISO 9224 turns linear after", YEARS, default=iso.TANGENT_YEARS
    )
    knee_c: Value[float] = constant("f1 applies up to", CELSIUS, default=iso.KNEE_CELSIUS)
    shear_share: Value[float] = constant("Shear yield over p", default=0.6)
    stocky: Value[float] = constant("λ up to which Eq. 10 holds", default=0.8)
    slender: Value[float] = constant("λ from which Eq. 12 holds", default=1.25)
    slope: Value[float] = constant("Slope of Eq. 11", default=0.8)
    class_ratio: Value[float] = constant("Class 1 limit over ε", default=63.0)
    reference_mpa: Value[float] = constant(
        "Reference strength of Eq. 13", MEGAPASCALS, default=275.0
    )
    capacity_step: Value[float] = constant("Step of the capacity table", FRACTION, default=0.05)

    earliest_years: Value[float | None] = working("Shortest corrosion life", YEARS, digits=1)
    latest_years: Value[float | None] = working("Longest corrosion life", YEARS, digits=1)
    earliest_case: Value[str | None] = working("Case with the shortest life")
    category_mean_rate: Value[float | None] = working(
        "Mean category rate", MICRONS_A_YEAR, digits=1
    )
    measured_mean_rate: Value[float | None] = working(
        "Mean measured rate", MICRONS_A_YEAR, digits=1
    )
    measured_mean_loss: Value[float | None] = working(
        "Mean loss, if exposures are equal", MILLIMETERS, digits=2
    )
    metal_row: Value[int] = working("Row of the metal")
    time_exponent: Value[float] = working("ISO 9224 exponent b", digits=3)
    class_limit: Value[float | None] = working("Class 1 ends at d/t of", digits=1)
    floor_relative: Value[float | None] = working("q_cr / (0.6 p λ) at the least capacity")
    floor_slenderness: Value[float | None] = working("λ at the least capacity", digits=3)
    floor_loss: Value[float | None] = working("Loss at the least capacity", MILLIMETERS, digits=2)
    category_rates: Value[CategoryRates] = table(
        "ISO 9223 categories, each at its upper rate", working=True
    )
    points: Value[Points] = table("Measurements, site by site", working=True)
    sites: Value[Sites] = table("Measured exposures", working=True)
    roots: Value[Roots] = table("Long-term curves", working=True)
    cases: Value[Cases] = table("What the findings look for", working=True)
    plates: Value[Plates] = table("The plate as built, and at the allowance", working=True)
    capacities: Value[Capacities] = table("Capacity as the plate thins", working=True)
