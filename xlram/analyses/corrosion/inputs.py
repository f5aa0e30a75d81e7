"""Inputs of the corrosion analysis."""

from xlram.analyses.corrosion.iso import CATEGORIES
from xlram.study.records import EachRow, Record, Rows, Value, field, table
from xlram.study.units import CELSIUS, FRACTION, MEGAPASCALS, MILLIMETERS, YEARS, Unit
from xlram.words import Text

MOST_CASES = 500
MOST_MEASUREMENTS = 5000
DEPOSIT = Unit(Text("mg/m²/day"), "mg/m2/day")
_FOR_BUCKLING = Text("Needed only for buckling.")
_METALS = {
    "steel": ("carbon steel", "mild steel", "강", "강철", "탄소강"),
    "zinc": ("아연",),
    "copper": ("구리",),
    "aluminum": ("aluminium", "알루미늄"),
}


class Categories(Rows):
    category: EachRow[str] = field(
        "Corrosivity category", choices=dict.fromkeys(CATEGORIES, ()), example="C4"
    )


class Climates(Rows):
    site: EachRow[str] = field("Site", renamable=True, example="A")
    temperature_c: EachRow[float] = field(
        "Temperature", CELSIUS, at_least=-90, at_most=90, example=14
    )
    humidity: EachRow[float] = field(
        "Relative humidity", FRACTION, at_least=0, at_most=1, example=0.7
    )
    so2: EachRow[float] = field(
        "SO2 deposit",
        DEPOSIT,
        at_least=0,
        example=10,
        blank=Text("Enter the yearly mean deposit. Rural air gives under 4, and a town up to 24."),
    )
    chloride: EachRow[float] = field(
        "Chloride deposit",
        DEPOSIT,
        at_least=0,
        example=60,
        blank=Text(
            "Enter the yearly mean deposit. Inland it is about 3, and on a coast 60 or more."
        ),
    )


class Measurements(Rows):
    site: EachRow[str] = field("Site", example="B")
    years: EachRow[float] = field("Exposure", YEARS, above=0, example=4)
    loss_mm: EachRow[float] = field("Loss of thickness", MILLIMETERS, at_least=0, example=0.2)


class PowerCurves(Rows):
    case: EachRow[str] = field("Case", renamable=True, example="D")
    a: EachRow[float] = field("Coefficient a", MILLIMETERS, at_least=0, example=0.08)
    b: EachRow[float] = field("Exponent b", above=0, example=0.7)
    c: EachRow[float] = field("Offset c", MILLIMETERS, default=0, example=0)


class LongTermCurves(Rows):
    case: EachRow[str] = field("Case", renamable=True, example="E")
    a: EachRow[float] = field("Coefficient a", MILLIMETERS, at_least=0, example=0.2)
    b: EachRow[float] = field("Coefficient b", at_least=0, example=5)
    k0: EachRow[float] = field("Initial rate k0", at_least=0, example=0.1)
    k: EachRow[float] = field(
        "Long-term rate k", Unit(Text("mm a year"), "mm"), at_least=0, example=0.03
    )


class Inputs(Record, analysis="corrosion"):
    allowance_mm: Value[float | None] = field(
        "Corrosion allowance",
        MILLIMETERS,
        above=0,
        example=0.6,
        note="The thickness that may be lost. Leave it blank to have buckling set it.",
    )
    metal: Value[str] = field(
        "Metal", choices=_METALS, default="steel", note="Used for categories and climates."
    )
    thickness_mm: Value[float | None] = field(
        "Plate thickness", MILLIMETERS, above=0, note=_FOR_BUCKLING, example=6
    )
    panel_depth_mm: Value[float | None] = field(
        "Panel depth (d)", MILLIMETERS, above=0, note=_FOR_BUCKLING, example=400
    )
    yield_strength_mpa: Value[float | None] = field(
        "Yield strength (p)", MEGAPASCALS, above=0, note=_FOR_BUCKLING, example=275
    )
    elastic_modulus_mpa: Value[float] = field(
        "Elastic modulus (E)",
        MEGAPASCALS,
        above=0,
        default=205_000,
        note="The default is that of steel.",
        example=205_000,
    )
    poisson_ratio: Value[float] = field(
        "Poisson's ratio", at_least=0, at_most=0.5, default=0.3, example=0.3
    )
    buckling_coefficient: Value[float] = field(
        "Buckling coefficient (k)", above=0, default=5.34, example=5.34
    )
    capacity_floor: Value[float | None] = field(
        "Least capacity to keep",
        FRACTION,
        above=0,
        below=1,
        example=0.8,
        note="A share of the new plate's capacity. It sets the allowance if that is blank.",
    )
    categories: Value[Categories | None] = table(
        "ISO 9223 categories",
        key=["category"],
        note="C1 (very low) to C5 (very high), or CX (extreme).",
    )
    climates: Value[Climates | None] = table(
        "Site climates", key=["site"], most_rows=MOST_CASES, note="Yearly means."
    )
    measurements: Value[Measurements | None] = table(
        "Measured exposures",
        key=["site", "years"],
        most_rows=MOST_MEASUREMENTS,
        note="The whole loss since the start. A curve is fitted to a site with two or more rows.",
    )
    power_curves: Value[PowerCurves | None] = table(
        "Power curves",
        key=["case"],
        most_rows=MOST_CASES,
        note="Loss in mm = a t^b + c, with t in years (Kim et al. 2024, Eq. 4).",
    )
    long_term_curves: Value[LongTermCurves | None] = table(
        "Long-term curves",
        key=["case"],
        most_rows=MOST_CASES,
        note="Loss in mm = a (1 - exp(-b k0 t)) + k t (Kim et al. 2024, Eq. 5).",
    )


# In the order of their rows in the table of lives, each with the column that names a case.
EXPOSURES = {
    Inputs.categories: Categories.category,
    Inputs.climates: Climates.site,
    Inputs.measurements: Measurements.site,
    Inputs.power_curves: PowerCurves.case,
    Inputs.long_term_curves: LongTermCurves.case,
}
PANEL = (Inputs.thickness_mm, Inputs.panel_depth_mm, Inputs.yield_strength_mpa)
PLATE = (*PANEL, Inputs.elastic_modulus_mpa, Inputs.poisson_ratio, Inputs.buckling_coefficient)
CLIMATE = (Climates.temperature_c, Climates.humidity, Climates.so2, Climates.chloride)
