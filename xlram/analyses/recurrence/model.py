"""The power-law process: a system has had (t / scale)^shape failures by age t, on average."""

import math
from functools import cache

import numpy as np

from xlram.analyses.power_law import two_sided_z
from xlram.analyses.recurrence.log import Log
from xlram.analyses.recurrence.spec import Curve, Inputs, Mcf, Outputs, Systems

CURVE_POINTS = 41


def laplace_z(log: Log) -> float | None:
    """z = (Σ t - Σ n (S + T) / 2) / sqrt(Σ n (T - S)² / 12), for n failures observed from S to T.

    Near standard normal while the rate is constant (Meeker and Escobar 1998, 16.4). None if n is 0.
    """
    tested = log.failures - log.left_out
    excess = log.counts @ log.ages - log.left_out @ log.end - tested @ (log.start + log.end) / 2
    variance = tested @ (log.end - log.start) ** 2 * Outputs.uniform_variance.default
    return float(excess / math.sqrt(variance)) if tested.any() else None


def mean_cumulative_function(log: Log) -> Mcf:
    """At each age t of failure, add the failures there over the systems with S < t <= T.

    Nelson's estimate (Meeker and Escobar 1998, 16.2).
    """
    ages, age_of_row = np.unique(log.ages, return_inverse=True)
    failures = np.bincount(age_of_row, log.counts)
    at_risk = np.searchsorted(np.sort(log.start), ages) - np.searchsorted(np.sort(log.end), ages)
    return Mcf(
        hours=ages, failures=failures, at_risk=at_risk * 1.0, mcf=np.cumsum(failures / at_risk)
    )


def overhaul_age(shape: float, scale: float, overhaul_cost: float, repair_cost: float) -> float:
    """T = scale x (overhaul cost / (repair cost x (shape - 1)))^(1 / shape), for a shape above 1.

    It minimizes (overhaul cost + repair cost x (T / scale)^shape) / T (Barlow and Hunter 1960).

    >>> overhaul_age(2, 1000, 9, 1)
    3000.0
    """
    return float(scale * (overhaul_cost / (repair_cost * (shape - 1))) ** (1 / shape))


def compute(study: Inputs) -> Outputs:
    log = Log(study.events)
    likelihood = log.likelihood
    fit, z, trend = likelihood.fit(), two_sided_z(study.confidence), laplace_z(log)
    bounds = cache(lambda: likelihood.shape_bounds(fit, study.confidence))

    def scale_at(shape: float) -> float | None:
        return likelihood.fit_with_shape(shape).scale if 1 < shape < math.inf else None

    def overhaul(shape: float, scale: float | None) -> float | None:
        if (
            trend is None
            or trend <= z
            or shape <= 1
            or not (scale and study.overhaul_cost and study.repair_cost)
        ):
            return None
        return overhaul_age(shape, scale, study.overhaul_cost, study.repair_cost)

    def curve() -> Curve:
        # The log's own curve starts at the earliest start, so the fitted one does too.
        ages = np.linspace(log.start[log.end > log.start].min(), likelihood.oldest, CURVE_POINTS)
        expected = (ages / fit.scale) ** fit.shape
        return Curve(hours=ages, expected=expected - expected[0])

    hours = overhaul(fit.shape, fit.scale)
    return Outputs(
        shape=fit.shape,
        shape_low=lambda: bounds()[0],
        shape_high=lambda: bounds()[1] if bounds()[1] < math.inf else None,
        scale=fit.scale,
        trend_z=trend,
        mtbf=float((log.end - log.start).sum()) / likelihood.failures,
        mtbf_now=likelihood.oldest / (fit.shape * (likelihood.oldest / fit.scale) ** fit.shape),
        overhaul_hours=hours,
        overhaul_years=hours / study.annual_hours if hours and study.annual_hours else None,
        mcf=lambda: mean_cumulative_function(log),
        failures=int(likelihood.failures),
        oldest=likelihood.oldest,
        z=z,
        log_likelihood=fit.log_likelihood,
        unended=int(log.unended.sum()),
        scale_at_low=lambda: scale_at(bounds()[0]),
        scale_at_high=lambda: scale_at(bounds()[1]),
        overhaul_at_low=lambda: overhaul(bounds()[0], scale_at(bounds()[0])),
        overhaul_at_high=lambda: overhaul(bounds()[1], scale_at(bounds()[1])),
        systems=lambda: Systems(
            system=log.systems,
            start=log.start,
            end=log.end,
            failures=log.failures,
            left_out=log.left_out,
            expected=np.where(
                log.end > log.start,
                (log.end / fit.scale) ** fit.shape - (log.start / fit.scale) ** fit.shape,
                0,
            ),
        ),
        curve=curve,
    )
