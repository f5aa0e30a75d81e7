"""Confidence bounds on the Weibull's shape, its scale, and ln H(t), by four methods."""

import math
from functools import cached_property
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from xlram.analyses.power_law import LOG_LIMITS, Fit, Likelihood, Sections, two_sided_z
from xlram.analyses.roots import roots
from xlram.study.columns import Floats

FAILURES_FOR_WALD = 50
SIDES = np.array([-1.0, 1.0])
SHAPES = 121  # on a grid
GRID_ENDS = (-4.0, 3.0)  # the shapes lie sinh(x) standard errors from the fit
FAR = 700.0  # a logarithm near the largest number
NEGLIGIBLE = 1e-4  # of the greatest density
LEAST_INFORMATION = 0.05


class Bounds(Protocol):
    """Each gives the lower bound and then the upper. One that does not exist is not finite."""

    def shape(self) -> Floats: ...
    def scale(self) -> Floats: ...
    def log_hazard(self, hours: Floats) -> Floats: ...


def method_of(choice: str, failures: float) -> str:
    """What `auto` comes to: "wald", or "conditional"."""
    if choice != "auto":
        return choice
    return "wald" if failures >= FAILURES_FOR_WALD else "conditional"


class Wald:
    """The estimate ± z standard errors, on the log scale (Meeker and Escobar 1998, 8.4)."""

    def __init__(self, likelihood: Likelihood, fit: Fit, confidence: float) -> None:
        self._fit, self._z = fit, SIDES * two_sided_z(confidence)

    def shape(self) -> Floats:
        return np.asarray(self._fit.shape * np.exp(self._z * self._fit.shape_error))

    def scale(self) -> Floats:
        return np.asarray(self._fit.scale * np.exp(self._z * self._fit.scale_error))

    def log_hazard(self, hours: Floats) -> Floats:
        fit = self._fit
        y, by_scale = fit.shape * np.log(hours / fit.scale), fit.shape * fit.scale_error
        shared = y * fit.shape_error - fit.correlation * by_scale
        return np.asarray(
            y + np.outer(self._z, np.sqrt(shared**2 + (1 - fit.correlation**2) * by_scale**2))
        )

    def draw(self, shares: Floats) -> tuple[Floats, Floats]:
        """Shapes and scales whose logarithms are jointly normal, from two shares for each."""
        from scipy.special import ndtri

        fit, (first, second) = self._fit, ndtri(shares.T)
        mixed = fit.correlation * first + math.sqrt(1 - fit.correlation**2) * second
        return fit.shape * np.exp(fit.shape_error * first), fit.scale * np.exp(
            fit.scale_error * mixed
        )


class LikelihoodRatio:
    """The extremes over all fits within χ²(confidence, 1) / 2 of the greatest log-likelihood.

    Meeker and Escobar 1998, 8.3.
    """

    def __init__(self, likelihood: Likelihood, fit: Fit, confidence: float) -> None:
        self._likelihood, self._fit, self._confidence = likelihood, fit, confidence

    def shape(self) -> Floats:
        return np.array(self._likelihood.shape_bounds(self._fit, self._confidence))

    @cached_property
    def _outline(self) -> tuple[Floats, Floats]:
        """Shapes and levels around that region, at equal steps of an angle."""
        low, high = np.clip(np.log(self.shape()), *LOG_LIMITS)
        angles = (np.arange(2 * SHAPES) + 0.5) * math.pi / SHAPES
        shapes, side = (
            np.exp(low + (high - low) * (1 - np.cos(angles)) / 2),
            np.sign(np.sin(angles)),
        )
        sections, fall = Sections(self._likelihood, shapes), two_sided_z(self._confidence) ** 2 / 2

        def fallen(distance: Floats) -> tuple[Floats, Floats]:
            value, slope, _ = sections.at(sections.best_levels + side * distance)
            return self._fit.log_likelihood - fall - value, -side * slope

        start = np.full(len(shapes), math.sqrt(2 * fall / self._likelihood.failures))
        return shapes, sections.best_levels + side * roots(fallen, 0, FAR, start)

    def scale(self) -> Floats:
        shapes, levels = self._outline
        return self._likelihood.oldest * np.exp(_extremes((-levels / shapes)[None])[:, 0])

    def log_hazard(self, hours: Floats) -> Floats:
        shapes, levels = self._outline
        return _extremes(levels + np.outer(np.log(hours / self._likelihood.oldest), shapes))


def _extremes(loops: Floats) -> Floats:
    """The least and greatest of each closed curve, by a parabola through three points."""
    found = []
    for best in (loops.argmin(axis=1), loops.argmax(axis=1)):
        before, at, after = (
            loops[np.arange(len(loops)), (best + n) % loops.shape[1]] for n in (-1, 0, 1)
        )
        found.append(at - np.nan_to_num((after - before) ** 2 / (8 * (before - 2 * at + after))))
    return np.array(found)


class Conditional:
    """Quantiles of the likelihood as a density. They keep their confidence with few failures.

    The density of ln(shape) is the profile likelihood, divided by the shape if the greatest age is
    a failure's. Given the shape, the failures expected are gamma distributed about the r that were
    seen. For complete samples, and those stopped at a failure, this is the exact conditional method
    of Lawless (1978). With inspections, r is the information that they give about the level.
    """

    def __init__(self, likelihood: Likelihood, fit: Fit, confidence: float) -> None:
        self._likelihood, self._tails = likelihood, (1 + SIDES * confidence) / 2
        center = math.log(fit.shape)
        ends = np.clip(np.arcsinh((np.array(LOG_LIMITS) - center) / fit.shape_error), *GRID_ENDS)
        steps = np.linspace(ends[0], ends[1], SHAPES)
        self._logs = center + fit.shape_error * np.sinh(steps)
        self._shapes = np.exp(self._logs)
        sections = Sections(likelihood, self._shapes)
        self._levels = sections.best_levels
        self._seen = np.maximum(-sections.at(self._levels)[2], LEAST_INFORMATION)
        density = np.exp(sections.heights - fit.log_likelihood)
        density /= self._shapes if likelihood.ends_in_failure else 1
        # Where no unit was watched from new, it need not die away as the shape falls to 0.
        while density[0] > max(
            NEGLIGIBLE * density.max(), density[1] * (self._shapes[0] / self._shapes[1]) ** 0.5
        ):
            density *= self._shapes
        weights = density * np.cosh(steps)
        self._weights = weights / weights.sum()
        self._below = np.cumsum(self._weights) - self._weights / 2

    def shape(self) -> Floats:
        return np.asarray(np.exp(np.interp(self._tails, self._below, self._logs)))

    def _chance_below(self, excess: Floats) -> tuple[Floats, Floats]:
        """By shape: the chance that the level is at most this far above its best; its density."""
        from scipy.special import gammainc, gammaln

        log_x = np.minimum(np.log(self._seen) + excess, FAR)
        return gammainc(self._seen, np.exp(log_x)), np.exp(
            self._seen * log_x - np.exp(log_x) - gammaln(self._seen)
        )

    def scale(self) -> Floats:
        def excess(log_scales: Floats) -> tuple[Floats, Floats]:
            below, density = self._chance_below(-self._levels - np.outer(log_scales, self._shapes))
            return 1 - below @ self._weights - self._tails, density @ (self._weights * self._shapes)

        start = np.full(2, -(self._levels @ self._weights) / (self._shapes @ self._weights))
        return self._likelihood.oldest * np.exp(roots(excess, -2 * FAR, 2 * FAR, start))

    def log_hazard(self, hours: Floats) -> Floats:
        best = self._levels + np.outer(np.log(hours / self._likelihood.oldest), self._shapes)

        def excess(y: Floats) -> tuple[Floats, Floats]:
            below, density = self._chance_below(y[..., None] - best)
            return below @ self._weights - self._tails[:, None], density @ self._weights

        return roots(excess, -FAR, FAR, np.tile(best @ self._weights, (2, 1)))

    def draw(self, shares: Floats) -> tuple[Floats, Floats]:
        """Shapes and scales from that density, from two shares for each."""
        from scipy.special import gammaincinv

        shapes = np.exp(np.interp(shares[:, 0], self._below, self._logs))
        seen, best = (np.interp(shapes, self._shapes, each) for each in (self._seen, self._levels))
        return shapes, self._likelihood.scale(
            shapes, best + np.log(gammaincinv(seen, shares[:, 1]) / seen)
        )


class KnownShape:
    """The scale's one-sided lower bound: (Σ (t^β - entry^β) / (χ²(C, 2r + 2) / 2))^(1 / β).

    Nelson 1985; it holds for r exact failures, and for none.
    """

    def __init__(self, likelihood: Likelihood, shape: float, confidence: float) -> None:
        self._likelihood, self._shape, self._confidence = likelihood, shape, confidence

    def _scale_if_expecting(self, failures: ArrayLike) -> Floats:
        (log_total,) = self._likelihood.watched.log_total(np.array([self._shape]))
        return self._likelihood.scale(self._shape, np.log(failures) - log_total)

    def shape(self) -> Floats:
        return np.full(2, np.nan)

    def scale(self) -> Floats:
        from scipy.special import gammaincinv

        most = gammaincinv(self._likelihood.failures + 1, self._confidence)
        return np.array([self._scale_if_expecting(most), np.nan])

    def log_hazard(self, hours: Floats) -> Floats:
        return np.asarray(self._shape * np.log(hours / self.scale()[::-1, None]))

    def draw(self, shares: Floats) -> tuple[Floats, Floats]:
        from scipy.special import gammaincinv

        expected = gammaincinv(self._likelihood.failures, shares[:, 1])
        return np.full(len(shares), self._shape), self._scale_if_expecting(expected)


METHODS: dict[str, type[Wald | LikelihoodRatio | Conditional]] = {
    "wald": Wald,
    "likelihood": LikelihoodRatio,
    "conditional": Conditional,
}
