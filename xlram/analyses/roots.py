"""Roots of many rising functions at once.

SciPy does this only from version 1.15, and `scipy.optimize` is slow to import.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from xlram.study.columns import Floats

MOST_STEPS = 200
CONVERGED = 1e-12


def roots(
    rising: Callable[[Floats], tuple[ArrayLike, ArrayLike]],
    low: ArrayLike,
    high: ArrayLike,
    start: ArrayLike | None = None,
) -> Floats:
    """Where each function crosses 0, or else the nearer end of its bracket.

    `rising` gives values and slopes. A step is Newton's where that stays in the bracket and
    gains ground; otherwise, as with a slope of NaN, it halves the bracket.

    >>> roots(lambda x: (x**2 - np.array([2, 9]), 2 * x), 0, 10).round(6).tolist()
    [1.414214, 3.0]
    """
    low, high = np.asarray(low, dtype=float), np.asarray(high, dtype=float)
    x = (low + high) / 2 if start is None else np.clip(np.asarray(start, dtype=float), low, high)
    last = before_last = high - low
    done = np.zeros(np.shape(x), dtype=bool)
    with np.errstate(all="ignore"):
        for _ in range(MOST_STEPS):
            value, slope = map(np.asarray, rising(x))
            low, high = np.where(value <= 0, x, low), np.where(value < 0, high, x)
            newton = x - value / np.where(np.isfinite(slope), slope, np.nan)
            sound = (low <= newton) & (newton <= high) & (2 * abs(newton - x) <= before_last)
            reached = np.where(done, x, np.where(sound, newton, (low + high) / 2))
            x, last, before_last = reached, abs(reached - x), last
            done = last <= CONVERGED * np.maximum(abs(x), 1)
            if done.all():
                break
    return np.asarray(x)
