"""The maintenance float: the spare systems that stand in for those away for overhaul."""

import math
from statistics import NormalDist

import numpy as np

from xlram.analyses.decision.spec import Poisson
from xlram.analyses.distributions import poisson_cdf

POISSON_ROWS = 21  # centered on an estimate of the quantile that is never off by more than a few


def mean_away(fleet: int | None, months: float | None, years: float | None) -> float | None:
    """Systems away = fleet x months an overhaul / (12 x years between them), by Little's law.

    >>> mean_away(24, 6, 8)
    1.5
    """
    return fleet * months / (12 * years) if fleet and months and years else None


def poisson_rows(mean: float | None, confidence: float) -> Poisson:
    """Poisson probabilities around the quantile, placed by its Cornish-Fisher estimate."""
    if mean is None:
        return Poisson(away=[None] * POISSON_ROWS, probability=[None] * POISSON_ROWS)
    z = NormalDist().inv_cdf(confidence)
    estimate = math.floor(mean + z * math.sqrt(mean) + (z * z - 1) / 6)
    away = max(0, estimate - POISSON_ROWS // 2) + np.arange(POISSON_ROWS, dtype=float)
    return Poisson(away=away, probability=poisson_cdf(away, mean))


def float_at_random(mean: float, confidence: float) -> int:
    """The least float that covers a Poisson number away with this confidence.

    >>> float_at_random(1.5, 0.95)
    4
    """
    rows = poisson_rows(mean, confidence)
    return int(rows.away[0] + np.count_nonzero(rows.probability < confidence))
