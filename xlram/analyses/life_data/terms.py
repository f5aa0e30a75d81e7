"""Each record's share of the three log-likelihoods, for a reviewer to trace."""

import numpy as np

from xlram.analyses.life_data.lives import Lives
from xlram.analyses.life_data.lognormal import Lognormal, log_between, log_density, log_survival
from xlram.analyses.life_data.spec import Outputs, Terms
from xlram.analyses.power_law import Fit, chance_of_failing


def terms(lives: Lives, fit: Fit, lognormal: Lognormal | None, exponential_mean: float) -> Terms:
    """A failure adds ln f(t), a suspension ln R(t), and a late entry -ln R(entry).

    A failure found at an inspection adds ln(R(last good) - R(t)).
    """
    hours, entry, good, units, late, failures = (
        lives.hours,
        lives.entry,
        lives.good,
        lives.units,
        lives.late,
        lives.failures,
    )
    seen, found, far = units > 0, lives.inspected, Outputs.far_tail.default

    y = np.where(seen, fit.shape * np.log(hours / fit.scale), 0)
    y_entry = np.where(late > 0, fit.shape * np.log(entry / fit.scale), 0)
    until_good = np.where(seen, (good / fit.scale) ** fit.shape, 0)
    expected = units * until_good - late * np.exp(y_entry)
    gap = np.where(found, np.exp(np.minimum(y, far)) - until_good, 0)
    log_chance, slope, _ = chance_of_failing(np.log(gap))
    weibull = failures * np.where(found, log_chance, np.log(fit.shape / hours) + y) - expected

    z = z_entry = z_good = term = np.zeros(len(hours))
    if lognormal:
        z, z_entry, z_good = (
            (np.log(ages) - lognormal.mean) / lognormal.sigma for ages in (hours, entry, good)
        )
        z, z_entry = np.where(seen, z, 0), np.where(late > 0, z_entry, 0)
        z_good = np.where(found, np.where(good > 0, z_good, -far), 0)
        exact = log_density(z) - np.log(lognormal.sigma * hours)
        term = failures * np.where(found, log_between(z_good, z), exact)
        term += (units - failures) * log_survival(z) - late * log_survival(z_entry)

    failing = np.where(
        found, np.log(-np.expm1((good - hours) / exponential_mean)), -np.log(exponential_mean)
    )
    return Terms(
        hours=hours,
        entry=entry,
        failures=failures,
        units=units,
        late=late,
        y=y,
        y_entry=y_entry,
        expected=expected,
        weibull=np.where(seen, weibull, 0),
        z=z,
        z_entry=z_entry,
        lognormal=np.where(seen, term, 0),
        good=good,
        gap=gap,
        within=np.where(found, failures * (1 - slope), 0),
        z_good=z_good,
        exponential=failures * failing - units * (good - entry) / exponential_mean,
    )
