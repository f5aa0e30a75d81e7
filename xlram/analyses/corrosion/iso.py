"""Atmospheric corrosion by ISO 9223 (the first year) and ISO 9224 (the years after it)."""

import numpy as np

from xlram.frozen import frozen
from xlram.study.columns import Floats

CATEGORIES = ("C1", "C2", "C3", "C4", "C5", "CX")
ABOVE_CATEGORIES = ">CX"
KNEE_CELSIUS = 10.0
TANGENT_YEARS = 20.0
# What the dose-response functions were fitted to, by column of the table of climates.
VALID = {
    "temperature_c": (-17.1, 28.7),
    "humidity": (0.34, 0.93),
    "so2": (0.7, 150.4),
    "chloride": (0.4, 760.5),
}


@frozen
class Metal:
    """The coefficients of `first_year_rate`, and ISO 9224's time exponent b (its B2)."""

    a: float
    p: float
    h: float
    f1: float
    f2: float
    c: float
    q: float
    g: float
    k: float
    b: float


METALS = {
    "steel": Metal(1.77, 0.52, 0.020, 0.150, -0.054, 0.102, 0.62, 0.033, 0.040, 0.575),
    "zinc": Metal(0.0129, 0.44, 0.046, 0.038, -0.071, 0.0175, 0.57, 0.008, 0.085, 0.873),
    "copper": Metal(0.0053, 0.26, 0.059, 0.126, -0.080, 0.01025, 0.27, 0.036, 0.049, 0.726),
    "aluminum": Metal(0.0042, 0.73, 0.025, 0.009, -0.043, 0.0018, 0.60, 0.020, 0.094, 0.807),
}
# In µm in the first year, for each category. Aluminum has no categories of depth.
UPPER_RATES = {
    "steel": (1.3, 25, 50, 80, 200, 700),
    "zinc": (0.1, 0.7, 2.1, 4.2, 8.4, 25),
    "copper": (0.1, 0.6, 1.3, 2.8, 5.6, 10),
}


def first_year_rate(
    metal: Metal, celsius: Floats, humidity: Floats, so2: Floats, chloride: Floats
) -> tuple[Floats, Floats]:
    """The two terms of a SO2^p exp(h RH + f) + c Cl^q exp(g RH + k T), in µm a year.

    RH is in percent, though `humidity` is a fraction; deposits are in mg/m²/day. ISO 9223
    fitted the function within `VALID`.
    """
    percent = 100 * humidity
    f = np.where(celsius <= KNEE_CELSIUS, metal.f1, metal.f2) * (celsius - KNEE_CELSIUS)
    return (
        metal.a * so2**metal.p * np.exp(metal.h * percent + f),
        metal.c * chloride**metal.q * np.exp(metal.g * percent + metal.k * celsius),
    )


def category_of(metal: str, rate: float) -> str | None:
    """The category whose range holds a first-year rate in µm.

    >>> category_of("steel", 50), category_of("steel", 50.1), category_of("aluminum", 1)
    ('C3', 'C4', None)
    """
    if metal not in UPPER_RATES:
        return None
    return (*CATEGORIES, ABOVE_CATEGORIES)[sum(rate > upper for upper in UPPER_RATES[metal])]


def years_to_depth(linear_years: Floats, b: float) -> Floats:
    """When rate x t^b, along its tangent after 20 years, reaches `linear_years` x rate (ISO 9224).

    >>> years_to_depth(np.array([3.0]), 0.5).tolist()
    [9.0]
    """
    at_tangent = TANGENT_YEARS**b
    later = TANGENT_YEARS + (linear_years - at_tangent) / (b * TANGENT_YEARS ** (b - 1))
    return np.where(linear_years <= at_tangent, linear_years ** (1 / b), later)
