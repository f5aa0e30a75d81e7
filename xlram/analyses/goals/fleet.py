"""Readiness of a fleet whose units are up independently (Lee & Choi, sections 2.4.1 and 4.2)."""

import math
from functools import lru_cache
from typing import Any

import numpy as np

from xlram.analyses.distributions import binomial_chance, binomial_tail
from xlram.analyses.goals.outputs import Outputs
from xlram.study.columns import Floats


def units_needed(fleet: int, fraction: Any, round_down: bool = False) -> Any:
    """Fleet x fraction as whole units. Floating point neither adds a unit nor takes one away.

    >>> int(units_needed(100, 0.55)), int(units_needed(100, 0.29, round_down=True))
    (55, 29)
    """
    if round_down:
        return np.floor(fleet * fraction * (1 + Outputs.rounding.default))
    return np.ceil(fleet * fraction * (1 - Outputs.rounding.default))


def at_least_up(count: Any, fleet: int, ao: Any) -> Any:
    """P(Binomial(fleet, ao) >= count).

    For a count of 0 to the fleet, and an Ao of 0 to 1 (Lee & Choi, section 2.4.1).

    >>> round(float(at_least_up(2, 3, 0.9)), 6)
    0.972
    """
    return np.where(count < 1, 1.0, binomial_tail(np.maximum(count, 1), fleet, ao))


def availability_for(count: Any, fleet: int, probability: Any) -> Any:
    """The Ao at which at least `count` units are up with this probability.

    It inverts `at_least_up`, for a probability between 0 and 1 (Lee & Choi, section 4.2).

    >>> round(float(availability_for(28, 35, 0.95)), 3)
    0.881
    """
    return np.where(count < 1, 0.0, binomial_chance(np.maximum(count, 1), fleet, probability))


@lru_cache(maxsize=16)  # risk trials mostly ask the same
def required_availability(count: int, fleet: int, confidence: float) -> float:
    return float(availability_for(count, fleet, confidence))


def rounded_as_published(ao: float) -> float:
    """To three decimals, with a half going up as it does on a sheet."""
    scale: int = 10**Outputs.published_decimals.default
    nudged: float = ao * (1 + Outputs.rounding.default)
    return math.floor(nudged * scale + 0.5) / scale


def categories(
    fleet: int, fractions: Floats, ao: float, round_down: bool
) -> tuple[Floats, Floats, Floats]:
    """Each category's least count, its probability, and that of it or a better one."""
    counts = units_needed(fleet, fractions, round_down)
    or_better = at_least_up(counts, fleet, ao)
    better = ((fractions > fractions[:, None]) * or_better).max(axis=1)
    return counts, np.maximum(or_better - better, 0), or_better
