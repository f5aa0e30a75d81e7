"""The likelihood of a cumulative hazard H(t) = (t / scale)^shape.

It serves a Weibull life and a repaired system's expected failures alike. With u = ln(t / oldest),
ln H = level + shape x u, and (Meeker and Escobar 1998, chapters 8 and 16)

    ln L = Σ exact failures ln H'(t) - Σ spans watched (H(end) - H(start))
           + Σ failures found in a span ln(1 - exp(H(start) - H(end))).

For each shape one level is best, which leaves a profile over the shape alone. Without failures
found in a span the profile is concave, so its slope at the two limits tells whether it has a peak.
"""

import math
from collections.abc import Sequence
from functools import cached_property
from statistics import NormalDist
from typing import Literal, NamedTuple

import numpy as np

from xlram.analyses.roots import roots
from xlram.frozen import frozen
from xlram.study.columns import Floats

LEAST_SHAPE, MOST_SHAPE = 1e-3, 1e5  # beyond these, a sheet's 15 digits no longer hold the fit
LOG_LIMITS = math.log(LEAST_SHAPE), math.log(MOST_SHAPE)
SCANNED_SHAPES = np.geomspace(LEAST_SHAPE, MOST_SHAPE, 25)
LEAST_PEAK = 1e-7  # of the log-likelihood, above its value at the limits
SERIES_BELOW = 1e-2
NEVER, SURELY = -30, 6.5  # ln H over a span, beyond which the chance of failing in it is H or 1
NEGLIGIBLE = -300  # ln H beside that of the oldest; exp is slow where it underflows
MOST_CELLS = 2_000_000  # in one array of shapes by spans


class Spans(NamedTuple):
    start: Floats
    end: Floats
    units: Floats


NO_SPANS = Spans(np.empty(0), np.empty(0), np.empty(0))


@frozen
class Fit:
    shape: float
    scale: float
    log_likelihood: float
    shape_error: float = 0  # standard error of ln(shape), from the observed information
    scale_error: float = 0  # of ln(scale)
    correlation: float = 0


class Profile(NamedTuple):
    """The likelihood at one shape and its best level."""

    height: float
    slope: float
    information: float  # minus the second derivative
    level: float
    level_information: float
    pivot: float  # the u at which the estimate of ln H is independent of the shape's


class _LogSpans:
    def __init__(self, spans: Spans, oldest: float) -> None:
        self.u, self.units = np.log(spans.end / oldest), spans.units
        self.late = np.flatnonzero(spans.start > 0)
        start = spans.start[self.late]
        self.width = np.log1p((spans.end[self.late] - start) / start)

    def log_hazards(self, shapes: Floats) -> Floats:
        """ln(H(end) - H(start)) at level 0, by shape and span."""
        logs = np.outer(shapes, self.u)
        logs[:, self.late] += np.log(-np.expm1(-np.outer(shapes, self.width)))
        return logs

    def log_total(self, shapes: Floats) -> Floats:
        """The logarithm of the sum of those over all units, by shape."""
        top, totals = self.u.max(), []
        for some in np.array_split(shapes, 1 + len(shapes) * len(self.u) // MOST_CELLS):
            totals.append(np.exp(self.log_hazards(some) - some[:, None] * top) @ self.units)
        return np.asarray(np.log(np.concatenate(totals)) + shapes * top)

    def moments(self, shape: float) -> tuple[Floats, Floats]:
        """The mean and the variance of u over each span, weighted by the hazard."""
        mean, variance = self.u - 1 / shape, np.full(len(self.u), shape**-2)
        if len(self.late):
            x = shape * self.width
            kept, small = -np.expm1(-x), x < SERIES_BELOW
            odds = np.exp(-x) / kept
            below = np.where(small, 1 / 2 - x / 12 + x**3 / 720, 1 / x - odds)
            spread = np.where(small, 1 / 12 - x**2 / 240, x**-2 - odds / kept)
            mean[self.late] = self.u[self.late] - self.width * below
            variance[self.late] = self.width**2 * spread
        return mean, variance


def chance_of_failing(log_hazard: Floats) -> tuple[Floats, Floats, Floats]:
    """ln(1 - exp(-H)), and its first two derivatives by ln H."""
    hazard = np.exp(np.clip(log_hazard, NEVER, SURELY))
    slope = hazard / np.expm1(hazard)
    log_chance = np.where(log_hazard < NEVER, log_hazard, np.log(-np.expm1(-hazard)))
    return log_chance, slope, slope * (1 - hazard - slope)


class Likelihood:
    """`failures` came at `ages`, and others somewhere in the spans `found`."""

    def __init__(
        self, watched: Spans, ages: Floats, failures: Floats, found: Spans = NO_SPANS
    ) -> None:
        self.oldest = float(max(watched.end.max(initial=0), found.end.max(initial=0)))
        self.watched, self.found = _LogSpans(watched, self.oldest), _LogSpans(found, self.oldest)
        self.exact = float(failures.sum())
        self.failures = self.exact + float(found.units.sum())
        self.exact_u = float(np.log(ages / self.oldest) @ failures)
        self.ends_in_failure = bool((ages == self.oldest).any())

    def _exact_profile(self, shape: float) -> Profile:
        """In closed form, where all were watched from new and every failure's age is known."""
        u = self.watched.u  # at most 0
        weights = shape * u
        np.exp(np.maximum(weights, NEGLIGIBLE, out=weights), out=weights)
        weights *= self.watched.units
        total = float(weights.sum())
        center = float(weights @ u) / total
        away = u - center
        spread = float(weights @ np.square(away, out=away)) / total
        level = math.log(self.exact / total)
        height = (
            self.exact * (math.log(shape / self.oldest) + level - 1) + (shape - 1) * self.exact_u
        )
        slope = self.exact_u - self.exact * (center - 1 / shape)
        return Profile(height, slope, self.exact * (shape**-2 + spread), level, self.exact, center)

    def profile(self, shape: float) -> Profile:
        if self.exact and not len(self.found.u) and not len(self.watched.late):
            return self._exact_profile(shape)
        watched, found, shapes = self.watched, self.found, np.array([shape])
        logs = watched.log_hazards(shapes)[0]
        weights = watched.units * np.exp(logs - (top := logs.max()))
        total = float(weights.sum())
        section = Sections(self, shapes, np.array([math.log(total) + top]))
        (level,) = section.best_levels
        (height,), _, (bend,) = section.at(section.best_levels)
        weights *= math.exp(level + top)  # now the failures expected in each span
        _, pull, curve = (
            each[0] * found.units for each in chance_of_failing(level + section.found)
        )
        (mean, variance), (found_mean, found_variance) = (
            watched.moments(shape),
            found.moments(shape),
        )
        pivot = (curve @ found_mean - weights @ mean) / bend
        information = weights @ (variance + (mean - pivot) ** 2)
        information -= curve @ (found_mean - pivot) ** 2 + pull @ found_variance
        slope = self.exact_u - weights @ mean + pull @ found_mean
        return Profile(height, slope, information, level, -bend, pivot + 1 / shape)

    @cached_property
    def _scanned(self) -> Floats:
        return Sections(self, SCANNED_SHAPES).heights

    def lacks_a_peak(self) -> Literal["rises", "falls", "flat"] | None:
        """How the profile goes as the shape grows, unless it has a single maximum."""
        if self.failures == self.exact:
            if self.profile(MOST_SHAPE).slope > 0:
                return "rises"
            return None if self.profile(LEAST_SHAPE).slope > 0 else "falls"
        if not len(self.watched.u):
            return "flat"
        first, last = self._scanned[[0, -1]] > self._scanned.max() - LEAST_PEAK
        return "flat" if first and last else "falls" if first else "rises" if last else None

    def fit(self) -> Fit:
        """The maximum, which must exist, with its standard errors by the delta method.

        The example of the NIST/SEMATECH e-Handbook, 8.4.1.3:

        >>> hours = np.array([54, 187, 216, 240, 244, 335, 361, 373, 375, 386, 500.0])
        >>> units = np.array([1.0] * 10 + [10])
        >>> fit = Likelihood(Spans(0 * hours, hours, units), hours[:10], units[:10]).fit()
        >>> round(fit.shape, 4), round(fit.scale, 1)
        (1.7208, 606.5)
        """
        if self.failures == self.exact:
            shape = common_shape([self], LEAST_SHAPE, MOST_SHAPE, -self.exact / self.exact_u)
        else:
            best = int(self._scanned.argmax())
            low, start, high = SCANNED_SHAPES[best - 1 : best + 2]
            shape = common_shape([self], low, high, start)
        peak = self.profile(shape)
        shape_error = 1 / (shape * np.sqrt(peak.information))
        by_shape = (peak.pivot + peak.level / shape) * shape_error
        scale_error = np.hypot(by_shape, 1 / (shape * np.sqrt(peak.level_information)))
        figures = (
            shape,
            float(self.scale(shape, peak.level)),
            peak.height,
            shape_error,
            scale_error,
            by_shape / scale_error,
        )
        return Fit(*map(float, figures))

    def fit_with_shape(self, shape: float) -> Fit:
        section = Sections(self, np.array([shape]))
        return Fit(
            shape, float(self.scale(shape, section.best_levels[0])), float(section.heights[0])
        )

    def scale(self, shape: float | Floats, level: float | Floats) -> Floats:
        return np.asarray(self.oldest * np.exp(-level / shape))

    def shape_bounds(self, fit: Fit, confidence: float) -> tuple[float, float]:
        """Where the profile has fallen by χ²(confidence, 1) / 2; 0 or infinity if it never does."""
        z, peak = two_sided_z(confidence), math.log(fit.shape)

        def bound(side: int, limit: float, beyond: float) -> float:
            def fallen(x: Floats) -> tuple[float, float]:
                at = self.profile(math.exp(x))
                return side * (
                    fit.log_likelihood - z**2 / 2 - at.height
                ), -side * at.slope * math.exp(x)

            if side * fallen(np.asarray(limit))[0] <= 0:
                return beyond
            return math.exp(
                roots(fallen, min(peak, limit), max(peak, limit), peak + side * z * fit.shape_error)
            )

        return bound(-1, LOG_LIMITS[0], 0), bound(1, LOG_LIMITS[1], math.inf)


class Sections:
    """The likelihood as a function of the level, at each of several shapes. It is concave."""

    def __init__(self, whole: Likelihood, shapes: Floats, log_total: Floats | None = None) -> None:
        self._whole = whole
        self.log_total = whole.watched.log_total(shapes) if log_total is None else log_total
        self.found = whole.found.log_hazards(shapes)
        self._base = whole.exact * np.log(shapes / whole.oldest) + (shapes - 1) * whole.exact_u

    def at(self, levels: Floats) -> tuple[Floats, Floats, Floats]:
        """Its value, and its first two derivatives."""
        exact, expected = self._whole.exact, np.exp(levels + self.log_total)
        value, slope, bend = (
            each @ self._whole.found.units
            for each in chance_of_failing(levels[:, None] + self.found)
        )
        return (
            self._base + exact * levels - expected + value,
            exact - expected + slope,
            bend - expected,
        )

    @cached_property
    def best_levels(self) -> Floats:
        highest = math.log(self._whole.failures) - self.log_total
        if not self.found.size:
            return highest

        def falling(levels: Floats) -> tuple[Floats, Floats]:
            _, slope, bend = self.at(levels)
            return -slope, -bend

        return roots(falling, np.minimum(highest - 1, -self.found.max(axis=1)), highest, highest)

    @cached_property
    def heights(self) -> Floats:
        return self.at(self.best_levels)[0]


def common_shape(parts: Sequence[Likelihood], low: float, high: float, start: float) -> float:
    """The shape, between two others, at which the sum of some profiles is greatest."""

    def falling(x: Floats) -> tuple[float, float]:
        profiles = [part.profile(math.exp(x)) for part in parts]
        return -sum(p.slope for p in profiles), math.exp(x) * sum(p.information for p in profiles)

    return math.exp(roots(falling, math.log(low), math.log(high), math.log(start)))


def two_sided_z(confidence: float) -> float:
    """
    >>> round(two_sided_z(0.9), 4)
    1.6449
    """
    return -NormalDist().inv_cdf((1 - confidence) / 2)
