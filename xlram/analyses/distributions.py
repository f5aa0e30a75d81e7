"""The few distributions that a depot-interval, calibration or RAM-goals study needs.

Importing `scipy.special` would add up to a fifth to the run. The tests compare these with SciPy's.
"""

import math
from typing import Any

import numpy as np

from xlram.analyses.roots import roots
from xlram.study.columns import Floats

MOST_SUMMED = 200  # trials of a binomial; past that its terms may underflow, and SciPy is used


def gamma_cdf(shape: float, x: float) -> float:
    """P(shape, x) for a shape up to 1, by its series (NIST DLMF, equation 8.7.1).

    >>> round(gamma_cdf(1, 2), 6) == round(1 - math.exp(-2), 6)
    True
    """
    if not 0 < x < 40:  # from there on, less than 1e-17 is left
        return float(x > 0)
    total, term, step = 0.0, 1.0, shape
    while total + term > total:
        total, step = total + term, step + 1
        term *= x / step
    return min(total * math.exp(shape * math.log(x) - x - math.lgamma(shape + 1)), 1.0)


def poisson_cdf(counts: Floats, mean: float) -> Floats:
    """P(Poisson(mean) <= count), for a mean above 0.

    >>> poisson_cdf(np.array([0.0, 1.0]), 1.0).round(4).tolist()
    [0.3679, 0.7358]
    """
    first = int(max(0, min(counts.min(), mean - 10 * math.sqrt(mean))))  # less than 1e-21 below
    terms = [
        math.exp(count * math.log(mean) - mean - math.lgamma(count + 1))
        for count in range(first, int(counts.max()) + 1)
    ]
    return np.asarray(np.minimum(np.cumsum(terms)[counts.astype(int) - first], 1.0))


def student_t(freedom: int, confidence: float) -> float:
    """The t that |T| stays within, by the finite sum that holds for whole degrees of freedom.

    >>> round(student_t(9, 0.95), 3)
    2.262
    """
    odd = freedom % 2
    powers = np.arange(odd, freedom - 1, 2)
    weights = np.cumprod(np.where(powers > 1, (powers - 1) / np.maximum(powers, 1), 1))

    def excess(t: Floats) -> tuple[float, float]:
        angle = math.atan(t / math.sqrt(freedom))
        within = math.sin(angle) * float(weights @ math.cos(angle) ** powers)
        return (2 / math.pi * (angle + within) if odd else within) - confidence, math.nan

    return float(roots(excess, 0, 1 / (1 - confidence)))


def binomial_tail(count: Any, trials: int, chance: Any) -> Any:
    """P(Binomial(trials, chance) >= count), for a count of 1 to `trials`."""
    if trials > MOST_SUMMED:
        from scipy.special import betainc

        return betainc(count, trials - count + 1, chance)
    return np.minimum(_tail_and_slope(count, trials, chance)[0], 1.0)


def binomial_chance(count: Any, trials: int, tail: Any) -> Any:
    """The chance at which `binomial_tail` equals `tail`."""
    if trials > MOST_SUMMED:
        from scipy.special import betaincinv

        return betaincinv(count, trials - count + 1, tail)

    def excess(chance: Floats) -> tuple[Any, Any]:
        reached, slope = _tail_and_slope(count, trials, chance)
        return reached - tail, slope

    counts = np.broadcast_arrays(count, tail)[0]
    return roots(excess, 0, 1, counts / (trials + 1))


def _tail_and_slope(count: Any, trials: int, chance: Any) -> tuple[Any, Any]:
    least, p = np.asarray(count)[..., None], np.asarray(chance)[..., None]
    k = np.arange(1, trials + 1)
    per_chance = np.cumprod((trials - k + 1) / k) * p ** (k - 1) * (1 - p) ** (trials - k)
    return (per_chance * p * (k >= least)).sum(-1), (per_chance * k * (k == least)).sum(-1)
