"""Loss of thickness over time (Kim et al. 2024, Eqs. 4 and 5). NaN is "never"."""

import math

import numpy as np

from xlram.analyses.corrosion.spec import Outputs
from xlram.study.columns import Floats

LONGEST = Outputs.longest_years.default
MOST_NEWTON_STEPS = 200


def linear_years(allowance: float, rate_um: Floats) -> Floats:
    """Years = allowance in mm / rate in µm a year (Kim et al. 2024, Table 8).

    >>> linear_years(0.6, np.array([50.0, 80.0, 0.0])).tolist()
    [12.0, 7.5, nan]
    """
    depth = allowance * Outputs.um_per_mm.default
    reached = rate_um * LONGEST >= depth
    return np.asarray(depth / np.where(reached, rate_um, np.nan))


def power_years(depth: Floats | float, log_a: Floats, b: Floats) -> Floats:
    """The t at which a t^b is `depth`, in logarithms so that nothing overflows."""
    log_years = (np.log(depth) - log_a) / b
    return np.where(log_years <= math.log(LONGEST), np.exp(log_years), np.nan)


def fit_power(years: Floats, loss: Floats) -> tuple[float, float]:
    """ln(a) and b of a t^b, by least squares on the logarithms of the losses above 0.

    NaN with under two such points, or where the fitted loss does not rise.
    """
    x, y = np.log(years[loss > 0]), np.log(loss[loss > 0])
    if len(x) < 2:
        return math.nan, math.nan
    b = np.dot(x - x.mean(), y - y.mean()) / np.sum((x - x.mean()) ** 2)
    return (y.mean() - b * x.mean(), b) if b > Outputs.rounding.default else (math.nan, math.nan)


def long_term_loss(a: float, b: float, k0: float, k: float, years: float) -> float:
    """Loss in mm = a (1 - exp(-b k0 t)) + k t, with t in years (Kim et al. 2024, Eq. 5)."""
    return -a * math.expm1(-b * k0 * years) + k * years


def long_term_years(a: float, b: float, k0: float, k: float, allowance: float) -> float:
    """The root of Eq. 5. The curve is concave, so Newton's steps from 0 never overshoot."""
    if long_term_loss(a, b, k0, k, LONGEST) <= allowance:
        return math.nan
    years = 0.0
    for _ in range(MOST_NEWTON_STEPS):
        rate = a * b * k0 * math.exp(-b * k0 * years) + k
        later = years + (allowance - long_term_loss(a, b, k0, k, years)) / rate
        if not later > years:
            break
        years = later
    return years
