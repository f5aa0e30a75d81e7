"""When overhauls fall, and how old the fleet is.

Arrays have a row for each alternative, with no overhaul first, and a column for each year.
"""

import numpy as np
from numpy.typing import NDArray

from xlram.study.columns import Floats

Flags = NDArray[np.bool_]


def overhaul_years(intervals: Floats, years: int, start_age: int, least_left: int) -> Flags:
    """Where an overhaul falls: at the end of a year of age n - 1 or more, with enough life left.

    >>> overhaul_years(np.array([0.0, 3.0]), 8, 1, 1)[1].nonzero()[0].tolist()
    [1, 4]
    """
    k, n = np.arange(years), intervals[:, None].astype(int)
    first = np.maximum(n - 1 - start_age, 0)
    due = (n > 0) & (k >= first) & ((k - first) % np.maximum(n, 1) == 0)
    return np.asarray(due & (years - 1 - k >= least_left))


def standard_ages(overhaul: Flags, start_age: int) -> NDArray[np.int_]:
    """0 in the year after an overhaul, so that every cycle runs through the ages 0 to n - 1.

    >>> standard_ages(np.array([False, True, False, False]), 1).tolist()
    [1, 2, 0, 1]
    """
    k = np.arange(overhaul.shape[-1])
    renewed = np.full(overhaul.shape, -start_age)
    renewed[..., 1:] = np.where(overhaul[..., :-1], k[1:], -start_age)
    return np.asarray(k - np.maximum.accumulate(renewed, axis=-1))


def published_ages(overhaul: Flags) -> NDArray[np.int_]:
    """0 in the first year and in a year with an overhaul, so the first cycle is a year short.

    Inferred from Lee & Son 2023, Table 11.

    >>> published_ages(np.array([False, False, True, False])).tolist()
    [0, 1, 0, 1]
    """
    k = np.arange(overhaul.shape[-1])
    return np.asarray(k - np.maximum.accumulate(overhaul * k, axis=-1))
