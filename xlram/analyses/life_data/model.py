"""Three life distributions fitted to field records, with Wald bounds on the Weibull."""

import math
from collections.abc import Mapping
from functools import cached_property
from statistics import NormalDist
from typing import Any

import numpy as np

from xlram.analyses.life_data import lognormal, plotting
from xlram.analyses.life_data.records import Records
from xlram.analyses.life_data.spec import B_SHARE, CLEAR_GAP, DISTRIBUTIONS, ENOUGH, RECORDS
from xlram.analyses.life_data.weibull import Weibull, fit_weibull
from xlram.study.columns import Columns, Floats
from xlram.study.problems import Problem, Refusal
from xlram.words import Text

PARAMETERS = np.array([2.0, 2.0, 1.0])
LARGEST = 1e300
MOST_PRINTED_AGES = 15


def aicc(log_likelihood: Floats, parameters: Floats, units: float) -> Floats:
    """AICc = -2 ln L + 2kn / (n - k - 1); NaN unless n > k + 1."""
    spare = np.where(units > parameters + 1, units - parameters - 1, np.nan)
    return -2 * log_likelihood + 2 * parameters * units / spare


def survival(fit: Weibull, z: float, hours: Floats) -> Columns:
    """R(t) = exp(-H(t)). Its bounds are set on ln H(t), so they stay within 0 and 1."""
    y = fit.log_hazard(hours)
    margin = z * fit.log_hazard_error(y)
    return {
        "hours": hours,
        "reliability": np.exp(-np.exp(y)),
        "low": np.exp(-np.exp(y + margin)),
        "high": np.exp(-np.exp(y - margin)),
        "y": y,
        "y_low": y - margin,
        "y_high": y + margin,
    }


class Comparison:
    """The three fits side by side. Nothing is worked out until it is asked for."""

    def __init__(self, records: Records, weibull: Weibull) -> None:
        self.records, self.weibull = records, weibull
        self.units, self.failures = float(records.units.sum()), float(records.failures.sum())

    @cached_property
    def lognormal(self) -> lognormal.Lognormal | None:
        return lognormal.fit_lognormal(self.records.observed(), self.weibull)

    @cached_property
    def exponential_mean(self) -> float:
        records = self.records
        return float((records.units * (records.hours - records.entry)).sum()) / self.failures

    @cached_property
    def terms(self) -> Columns:
        """A failure adds ln f(t), a suspension ln R(t), and a late entry -ln R(entry)."""
        records, fit = self.records, self.weibull
        hours, units, late, failures = records.hours, records.units, records.late, records.failures
        y = np.where(units > 0, fit.log_hazard(hours), 0)
        y_entry = np.where(late > 0, fit.log_hazard(records.entry), 0)
        expected = units * np.exp(y) - late * np.exp(y_entry)
        weibull = np.where(units > 0, failures * (np.log(fit.shape / hours) + y) - expected, 0)
        z = z_entry = term = np.zeros(len(hours))
        if other := self.lognormal:
            z = np.where(units > 0, (np.log(hours) - other.mean) / other.sigma, 0)
            z_entry = np.where(late > 0, (np.log(records.entry) - other.mean) / other.sigma, 0)
            term = failures * (lognormal.log_density(z) - np.log(other.sigma * hours))
            term += (units - failures) * lognormal.log_survival(z)
            term = np.where(units > 0, term - late * lognormal.log_survival(z_entry), 0)
        return {
            "hours": hours,
            "entry": records.entry,
            "failures": failures,
            "units": units,
            "late": late,
            "y": y,
            "y_entry": y_entry,
            "expected": expected,
            "weibull": weibull,
            "z": z,
            "z_entry": z_entry,
            "lognormal": term,
        }

    @cached_property
    def fits(self) -> Columns:
        log_likelihood = np.array(
            [
                self.terms["weibull"].sum(),
                self.terms["lognormal"].sum() if self.lognormal else np.nan,
                -self.failures * (np.log(self.exponential_mean) + 1),
            ]
        )
        return {
            "distribution": np.array(list(DISTRIBUTIONS), dtype=object),
            "parameters": PARAMETERS,
            "log_likelihood": log_likelihood,
            "aicc": aicc(log_likelihood, PARAMETERS, self.units),
        }

    def best(self) -> str | None:
        """None without the Weibull's AICc: the exponential would win for want of a rival."""
        scores = self.fits["aicc"]
        return None if np.isnan(scores[0]) else self.fits["distribution"][np.nanargmin(scores)]

    def gap(self) -> float | None:
        scores = self.fits["aicc"]
        return None if np.isnan(scores[0]) else float(scores[0] - np.nanmin(scores))


def _too_loose(fit: Weibull) -> Problem:
    cause = Text(
        "The records say so little that the fit, with shape {shape}, has a mean life or a bound "
        "beyond any number that a sheet can hold.",
        shape=fit.shape,
    )
    return Problem(RECORDS.name, cause, Text("Check the ages and counts, or add more failures."))


def compute(given: Mapping[str, Any]) -> dict[str, Any]:
    records = Records.of(given["life_data_records"])
    observed = records.observed()
    fit = fit_weibull(observed)
    others = Comparison(records, fit)
    z = -NormalDist().inv_cdf((1 - given["life_data_confidence"]) / 2)
    shape_factor, scale_factor = np.exp(z * fit.shape_error), np.exp(z * fit.scale_error)
    shape_low, shape_high = fit.shape / shape_factor, fit.shape * shape_factor
    mean_life = fit.scale * np.exp(math.lgamma(1 + 1 / fit.shape))
    oldest = float(observed.hours.max())
    start = np.exp(-((observed.entry.min() / fit.scale) ** fit.shape))
    sizes = (mean_life, fit.scale * scale_factor, fit.scale / scale_factor, shape_high, start)
    if not all(1 / LARGEST < size < LARGEST for size in sizes):
        raise Refusal(_too_loose(fit))

    span = plotting.plotted_span(float(observed.hours[observed.failures > 0].min()), oldest)

    return {
        "life_data_shape": fit.shape,
        "life_data_shape_low": shape_low,
        "life_data_shape_high": shape_high,
        "life_data_scale": fit.scale,
        "life_data_scale_low": fit.scale / scale_factor,
        "life_data_scale_high": fit.scale * scale_factor,
        "life_data_mean_life": mean_life,
        "life_data_b10_hours": fit.scale * (-math.log1p(-B_SHARE.default)) ** (1 / fit.shape),
        "life_data_best": others.best,
        "life_data_fits": lambda: others.fits,
        "life_data_units": others.units,
        "life_data_failures": others.failures,
        "life_data_oldest": oldest,
        "life_data_shape_error": fit.shape_error,
        "life_data_scale_error": fit.scale_error,
        "life_data_correlation": fit.correlation,
        "life_data_log_mean": lambda: others.lognormal and others.lognormal.mean,
        "life_data_log_sigma": lambda: others.lognormal and others.lognormal.sigma,
        "life_data_exponential_mean": lambda: others.exponential_mean,
        "life_data_z": z,
        "life_data_start": start,
        "life_data_few_failures": others.failures < ENOUGH.default,
        "life_data_may_be_random": shape_low <= 1 <= shape_high,
        "life_data_improves": shape_high < 1,
        "life_data_extrapolated": mean_life > oldest,
        "life_data_lognormal_wins": lambda: others.best() == "lognormal",
        "life_data_exponential_wins": lambda: others.best() == "exponential",
        "life_data_gap": others.gap,
        "life_data_gap_is_clear": lambda: (others.gap() or 0) > CLEAR_GAP.default,
        "life_data_terms": lambda: others.terms,
        "life_data_ranks": lambda: plotting.ranks(observed, start),
        "life_data_survival": lambda: survival(
            fit, z, plotting.even_ages(*span, MOST_PRINTED_AGES)
        ),
        "life_data_lines": lambda: survival(fit, z, plotting.line_ages(*span)),
    }
