"""Failure modes and groups, each fitted alone, and whether they differ."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlram.analyses.labels import by_name
from xlram.analyses.life_data.lives import Lives, failures_by_mode
from xlram.analyses.life_data.spec import Inputs
from xlram.analyses.power_law import Fit, common_shape
from xlram.frozen import frozen


@frozen
class Part:
    name: str
    lives: Lives
    fit: Fit | None


def fit_of(lives: Lives, known_shape: float | None = None) -> Fit | None:
    """None where the likelihood has no maximum, or none that a number can hold."""
    if not lives.failures.any() or (known_shape is None and lives.likelihood.lacks_a_peak()):
        return None
    fit = lives.likelihood.fit_with_shape(known_shape) if known_shape else lives.likelihood.fit()
    return fit if 0 < fit.scale < math.inf else None


def _any_given(names: NDArray[Any]) -> bool:
    return bool(names.tolist().count(None) < len(names))


def modes(study: Inputs) -> Iterator[Part]:
    """A known shape is not every mode's, so each has its own fitted."""
    if _any_given(study.records.mode):
        every = Lives.of(study.records)
        for name, rows in failures_by_mode(study.records, every).items():
            yield Part(name, lives := every.failing_only(rows), fit_of(lives))


def groups(study: Inputs, headline: Lives) -> Iterator[Part]:
    if _any_given(study.records.group):
        named = by_name(study.records.group)
        for name, rows in zip(named.names, named.rows(), strict=True):
            yield Part(name, lives := headline.rows(rows), fit_of(lives, study.known_shape))


def _p_value(separate: list[Fit], together: float, fewer_parameters: int) -> float:
    """The likelihood-ratio test: 2 (Σ ln L - ln L together) is χ² if the simpler model holds."""
    from scipy.special import chdtrc

    gain = sum(fit.log_likelihood for fit in separate) - together
    return float(chdtrc(fewer_parameters, max(2 * gain, 0)))


def p_of_one_shape(parts: list[Part]) -> float | None:
    """Against one common shape, with a scale for each part that can be fitted."""
    fits, likelihoods = (
        [p.fit for p in parts if p.fit],
        [p.lives.likelihood for p in parts if p.fit],
    )
    if len(fits) < 2:
        return None
    shapes = [fit.shape for fit in fits]
    shape = common_shape(likelihoods, min(shapes), max(shapes), float(np.median(shapes)))
    return _p_value(fits, sum(each.profile(shape).height for each in likelihoods), len(fits) - 1)


def p_of_one_fit(parts: list[Part], known_shape: float | None) -> float | None:
    """Against one fit to all the parts that can be fitted."""
    fits, lives = [p.fit for p in parts if p.fit], [p.lives for p in parts if p.fit]
    if len(fits) < 2:
        return None
    columns = zip(*((x.hours, x.entry, x.good, x.units, x.failures) for x in lives), strict=True)
    common = fit_of(Lives(*map(np.concatenate, columns)), known_shape)
    parameters = 1 if known_shape else 2
    return _p_value(fits, common.log_likelihood, parameters * (len(fits) - 1)) if common else None
