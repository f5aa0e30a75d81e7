"""The maintenance float: the spare systems that stand in for those away for overhaul."""

import math
from statistics import NormalDist
from typing import Any

import numpy as np

from xlram.analyses.decision.rule import SLACK
from xlram.study.columns import Columns
from xlram.study.results import Results

POISSON_ROWS = 21  # centered on an estimate of the quantile that is never off by more than a few


def poisson_rows(mean: float | None, confidence: float) -> Columns:
    """Poisson probabilities around the quantile, placed by its Cornish-Fisher estimate."""
    if mean is None:
        return dict.fromkeys(("away", "probability"), np.full(POISSON_ROWS, np.nan))
    from scipy.special import pdtr

    z = NormalDist().inv_cdf(confidence)
    estimate = math.floor(mean + z * math.sqrt(mean) + (z * z - 1) / 6)
    away = max(0, estimate - POISSON_ROWS // 2) + np.arange(POISSON_ROWS, dtype=float)
    return {"away": away, "probability": pdtr(away, mean)}


def float_figures(values: Results, years: float | None) -> dict[str, Any]:
    fleet, confidence = values["decision_fleet_size"], values["decision_float_confidence"]
    mean = fleet * values["decision_overhaul_months"] / (12 * years) if fleet and years else None

    def at_random() -> float | None:
        rows = poisson_rows(mean, confidence)
        return mean and float(rows["away"][0] + np.count_nonzero(rows["probability"] < confidence))

    return {
        "decision_float_mean": mean,
        "decision_float_scheduled": mean and math.ceil(mean * (1 - SLACK)),
        "decision_float_random": at_random,
        "decision_poisson": lambda: poisson_rows(mean, confidence),
        "decision_always_away": bool(mean and mean >= fleet),
    }
