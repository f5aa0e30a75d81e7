"""The ages at which the fit is drawn."""

import math

import numpy as np

from xlram.study.columns import Floats

MOST_TICKS = 8
LINE_POINTS = 25
NARROW = 4  # a span of ages, as a ratio
MARGIN = 0.04  # of the plot's width


def plotted_span(failure_ages: Floats, oldest: float) -> tuple[float, float]:
    first_failure = float(failure_ages.min(initial=oldest))
    if first_failure == oldest:
        first_failure /= NARROW
    margin = (oldest / first_failure) ** MARGIN
    return first_failure / margin, oldest * margin


def line_ages(low: float, high: float) -> Floats:
    """Enough ages for a smooth line, on a logarithmic axis and on one that starts at 0."""
    evenly = np.linspace(0, high, LINE_POINTS)[1:-1]
    return np.union1d(np.geomspace(low, high, LINE_POINTS), evenly)


def even_ages(low: float, high: float, most: int = MOST_TICKS) -> Floats:
    """Round ages between two others, at equal steps.

    >>> even_ages(95, 104).tolist()
    [96.0, 98.0, 100.0, 102.0, 104.0]
    """
    least = (high - low) / (most - 1)
    power = 10.0 ** math.floor(math.log10(least))
    step = next(each * power for each in (1, 2, 5, 10) if each * power >= least)
    return np.arange(math.ceil(low / step), math.floor(high / step) + 1, dtype=float) * step


def tick_ages(low: float, high: float) -> Floats:
    """Round ages whose labels have room on a logarithmic axis.

    >>> tick_ages(40, 600).tolist()
    [50.0, 70.0, 100.0, 150.0, 200.0, 300.0, 500.0]
    """
    if high < NARROW * low:
        return even_ages(low, high)
    decades = 10.0 ** np.arange(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    for digits in ((1, 1.5, 2, 3, 5, 7), (1, 2, 5), (1, 3), (1,)):
        ages = np.outer(decades, digits).ravel()
        ages = ages[(low <= ages) & (ages <= high)]
        if len(ages) <= MOST_TICKS:
            break
    return ages[:: math.ceil(len(ages) / MOST_TICKS)]
