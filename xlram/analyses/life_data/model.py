"""Three life distributions fitted to field records, with bounds on the Weibull."""

import math
from collections.abc import Iterator
from functools import cache, cached_property
from typing import TypeVar

import numpy as np

from xlram.analyses.life_data import bounds, parts, plotting, ranks
from xlram.analyses.life_data.lives import Lives, headline_lives
from xlram.analyses.life_data.lognormal import Lognormal, fit_lognormal
from xlram.analyses.life_data.spec import (
    DISTRIBUTIONS,
    Fits,
    Groups,
    Inputs,
    Lines,
    Modes,
    Outputs,
    Ranks,
    Survival,
    Terms,
)
from xlram.analyses.life_data.terms import terms
from xlram.analyses.power_law import Fit, two_sided_z
from xlram.study.columns import Floats
from xlram.study.fields import MOST_LIVE_ROWS
from xlram.study.offers import FitUncertainty
from xlram.study.problems import Problem, Refusal
from xlram.study.records import no_rows
from xlram.words import Text

LARGEST = 1e300
MOST_PRINTED_AGES = 12
Curve = TypeVar("Curve", bound=Survival)


def aicc(log_likelihood: Floats, parameters: Floats, units: float) -> Floats:
    """AICc = -2 ln L + 2kn / (n - k - 1); NaN unless n > k + 1 (Hurvich and Tsai 1989)."""
    spare = np.where(units > parameters + 1, units - parameters - 1, np.nan)
    return -2 * log_likelihood + 2 * parameters * units / spare


def b10_life(shape: float | Floats, scale: float | Floats) -> Floats:
    """scale x (-ln 0.9)^(1 / shape), in the scale's unit."""
    return np.asarray(scale * np.power(-math.log1p(-Outputs.b_share.default), 1 / shape))


def mean_life(shape: float | Floats, scale: float | Floats) -> Floats:
    """scale x Γ(1 + 1 / shape), in the scale's unit.

    >>> round(float(mean_life(2, 1000)))
    886
    """
    return np.asarray(scale * np.exp(np.vectorize(math.lgamma)(1 + 1 / shape)))


def survival(
    rows: type[Curve], shape: float, scale: float, limits: bounds.Bounds, hours: Floats
) -> Curve:
    """R(t) = exp(-H(t)). Its bounds are set on ln H(t), so they stay within 0 and 1."""
    y, (y_low, y_high) = shape * np.log(hours / scale), limits.log_hazard(hours)
    y_low, y_high = (np.where(np.isfinite(each), each, np.nan) for each in (y_low, y_high))
    reliability, low, high = np.exp(-np.exp([y, y_high, y_low]))
    return rows(
        hours=hours, reliability=reliability, low=low, high=high, y=y, y_low=y_low, y_high=y_high
    )


class Comparison:
    """The three fits side by side. Nothing is worked out until it is asked for."""

    def __init__(self, lives: Lives, weibull: Fit | None, shape_is_known: bool) -> None:
        self.lives, self.weibull = lives, weibull
        self.parameters = np.array([1.0 if shape_is_known else 2.0, 2.0, 1.0])

    @cached_property
    def lognormal(self) -> Lognormal | None:
        if not self.weibull or (
            self.parameters[0] == 1 and self.lives.likelihood.lacks_a_peak() == "rises"
        ):
            return None
        return fit_lognormal(self.lives.observed, self.weibull.shape)

    @cached_property
    def exponential(self) -> Fit | None:
        return self.lives.likelihood.fit_with_shape(1) if self.weibull else None

    @cached_property
    def fits(self) -> Fits:
        each = (self.weibull, self.lognormal, self.exponential)
        log_likelihood = np.array([fit.log_likelihood if fit else np.nan for fit in each])
        scores = aicc(log_likelihood, self.parameters, self.lives.units.sum())
        return Fits(
            distribution=list(DISTRIBUTIONS),
            parameters=self.parameters,
            log_likelihood=log_likelihood,
            aicc=scores,
        )

    def best(self) -> str | None:
        """None without the Weibull's AICc: the exponential would win for want of a rival."""
        scores = self.fits.aicc
        return None if np.isnan(scores[0]) else self.fits.distribution[np.nanargmin(scores)]

    def gap(self) -> float | None:
        scores = self.fits.aicc
        return None if np.isnan(scores[0]) else float(scores[0] - np.nanmin(scores))

    def terms(self) -> Terms:
        if not self.weibull or not self.exponential or len(self.lives.hours) > MOST_LIVE_ROWS:
            return no_rows(Terms)
        return terms(self.lives, self.weibull, self.lognormal, self.exponential.scale)


def _too_loose(shape: float) -> Refusal:
    cause = Text(
        "The records say so little that the fit, with shape {shape}, has a mean life or a bound "
        "beyond any number that a sheet can hold.",
        shape=shape,
    )
    return Refusal(
        Problem(
            Inputs.records.name, cause, Text("Check the ages and counts, or add more failures.")
        )
    )


def _fitted(study: Inputs, lives: Lives) -> Fit | None:
    """None only where the shape is known and nothing has failed."""
    if study.known_shape is None:
        return lives.likelihood.fit()
    return lives.likelihood.fit_with_shape(study.known_shape) if lives.failures.any() else None


def _held(number: float | Floats) -> float | None:
    return float(number) if number < LARGEST else None


def _columns(each: list[parts.Part]) -> dict[str, list[float]]:
    return {
        "failures": [part.lives.failures.sum() for part in each],
        "shape": [part.fit.shape if part.fit else np.nan for part in each],
        "scale": [part.fit.scale if part.fit else np.nan for part in each],
    }


def compute(study: Inputs) -> Outputs:
    lives = headline_lives(study)
    likelihood, fit = lives.likelihood, _fitted(study, lives)
    shape, scale = (fit.shape, fit.scale) if fit else (study.known_shape or np.nan, np.nan)
    method = bounds.method_of(study.bounds, likelihood.failures)

    @cache
    def limits() -> bounds.Bounds:
        if study.known_shape or not fit:
            return bounds.KnownShape(likelihood, shape, study.confidence)
        return bounds.METHODS[method](likelihood, fit, study.confidence)

    start = float(np.exp(-np.power(lives.observed.entry.min() / scale, shape))) if fit else 1.0
    sizes = [float(mean_life(shape, scale)), scale, start] if fit else []
    if (
        method == "wald" and not study.known_shape
    ):  # these bounds are formulas, and must not overflow
        sizes += [*limits().shape(), *limits().scale()]
    if not all(1 / LARGEST < size < LARGEST for size in sizes):
        raise _too_loose(shape)

    @cache
    def ranked() -> Ranks:
        table = ranks.ranks(lives, start)
        return ranks.thinned(table) if len(lives.hours) > MOST_LIVE_ROWS else table

    @cache
    def span() -> tuple[float, float]:
        return plotting.plotted_span(lives.hours.compress(lives.failures > 0), likelihood.oldest)

    others = Comparison(lives, fit, study.known_shape is not None)
    shapes, scales = cache(lambda: limits().shape()), cache(lambda: limits().scale())
    modes, groups = (
        cache(lambda: list(parts.modes(study))),
        cache(lambda: list(parts.groups(study, lives))),
    )
    return Outputs(
        shape=shape,
        shape_low=lambda: _held(shapes()[0]),
        shape_high=lambda: _held(shapes()[1]),
        scale=_held(scale),
        scale_low=lambda: _held(scales()[0]),
        scale_high=lambda: _held(scales()[1]),
        mean_life=_held(mean_life(shape, scale)),
        b10_hours=_held(b10_life(shape, scale)),
        best=others.best,
        fits=lambda: others.fits,
        modes=lambda: Modes(mode=[part.name for part in modes()], **_columns(modes())),
        groups=lambda: Groups(group=[part.name for part in groups()], **_columns(groups())),
        units=int(lives.units.sum()),
        failures=int(likelihood.failures),
        oldest=likelihood.oldest,
        shape_error=fit.shape_error if fit else 0,
        scale_error=fit.scale_error if fit else 0,
        correlation=fit.correlation if fit else 0,
        log_mean=lambda: others.lognormal.mean if others.lognormal else None,
        log_sigma=lambda: others.lognormal.sigma if others.lognormal else None,
        exponential_mean=lambda: others.exponential.scale if others.exponential else None,
        z=two_sided_z(study.confidence),
        start=start,
        gap=others.gap,
        modes_p=lambda: parts.p_of_one_shape(modes()),
        groups_p=lambda: parts.p_of_one_fit(groups(), study.known_shape),
        terms=others.terms,
        ranks=ranked,
        survival=lambda: survival(
            Survival, shape, scale, limits(), plotting.even_ages(*span(), MOST_PRINTED_AGES)
        ),
        lines=lambda: survival(Lines, shape, scale, limits(), plotting.line_ages(*span())),
    )


def uncertainty(study: Inputs, results: Outputs) -> Iterator[FitUncertainty]:
    """For risk trials: shapes and scales drawn together, as the fit's own bounds spread them."""

    @cache
    def source() -> tuple[Fit, bounds.Wald | bounds.Conditional | bounds.KnownShape]:
        lives = headline_lives(study)
        fit = _fitted(study, lives)
        assert fit
        if study.known_shape:
            return fit, bounds.KnownShape(lives.likelihood, fit.shape, study.confidence)
        is_wald = bounds.method_of(study.bounds, results.failures) == "wald"
        return fit, (bounds.Wald if is_wald else bounds.Conditional)(
            lives.likelihood, fit, study.confidence
        )

    def figures(shape: float | Floats, scale: float | Floats) -> Floats:
        return np.column_stack([shape, scale, mean_life(shape, scale), b10_life(shape, scale)])

    def factors(shares: Floats) -> Floats:
        fit, spread = source()
        return figures(*spread.draw(shares)) / figures(fit.shape, fit.scale)

    if results.scale is not None:
        outputs = [Outputs.shape, Outputs.scale, Outputs.mean_life, Outputs.b10_hours]
        label = Text("Weibull scale") if study.known_shape else Text("Weibull shape and scale")
        yield FitUncertainty(label, outputs, 2, factors)
