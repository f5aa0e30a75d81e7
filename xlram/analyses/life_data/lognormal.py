"""The lognormal fit to censored and left-truncated records, by maximum likelihood.

SciPy's own fit takes no late entry.
"""

import math

import numpy as np

from xlram.analyses.life_data.lives import Lives
from xlram.frozen import frozen
from xlram.study.columns import Floats

MOST_STEPS = 300
MOST_HALVINGS = 50
CONVERGED = 1e-8
ROUNDING = 1e-12
LOG_ROOT_TWO_PI = math.log(2 * math.pi) / 2


@frozen
class Lognormal:
    mean: float  # of ln(age)
    sigma: float
    log_likelihood: float


def log_survival(z: Floats) -> Floats:
    from scipy.special import log_ndtr

    return np.asarray(log_ndtr(-z), dtype=float)


def log_density(z: Floats) -> Floats:
    return -(z**2) / 2 - LOG_ROOT_TWO_PI


def log_between(low: Floats, high: Floats) -> Floats:
    """ln(Φ(high) - Φ(low)), taken in the tail where it keeps its digits."""
    near, far = (log_survival(z) for z in np.where(high < 0, [-high, -low], [low, high]))
    return np.asarray(near + np.log(-np.expm1(far - near)))


class _Likelihood:
    """In terms of z = b * x - a, where it is concave unless units enter late."""

    def __init__(self, lives: Lives, center: float, spread: float) -> None:
        def x(ages: Floats) -> Floats:
            return (np.log(ages) - center) / spread

        found, late = lives.inspected, lives.entry > 0
        # Exact failures count only by their number, and the sums of x and of its square.
        rows = np.flatnonzero(~found & (lives.failures != 0))
        exact_x, failures = x(lives.hours[rows]), lives.failures[rows]
        self.count, self.total = float(failures.sum()), float(failures @ exact_x)
        self.squares = float(failures @ exact_x**2)
        self.base = -spread * self.total - self.count * (
            center + math.log(spread) + LOG_ROOT_TWO_PI
        )
        survived = np.flatnonzero(lives.failures == 0)
        # A late entry divides by the survival to that age: a suspension with a negative count.
        self.tail_x = x(np.concatenate([lives.hours[survived], lives.entry[late]]))
        self.tail_units = np.concatenate([lives.units[survived], -lives.units[late]])
        self.span_x, self.found = (
            x(np.array([lives.good[found], lives.hours[found]])),
            lives.failures[found],
        )

    def value(self, a: float, b: float) -> float:
        if b <= 0:
            return -math.inf
        squares = b * b * self.squares - 2 * a * b * self.total + a * a * self.count
        failed = self.count * math.log(b) - squares / 2
        self._tails, self._spans = (
            log_survival(b * self.tail_x - a),
            log_between(*(b * self.span_x - a)),
        )
        return float(self.base + failed + self.tail_units @ self._tails + self.found @ self._spans)

    def ascent(self, a: float, b: float) -> Floats:
        """Newton's step from the point last valued, turned uphill where that is not concave."""
        z = b * self.tail_x - a
        hazard = np.exp(log_density(z) - self._tails)
        pull = np.array([[-1], [1]]) * np.exp(log_density(b * self.span_x - a) - self._spans)
        span_x = np.where(np.isinf(self.span_x), 0, self.span_x)  # age 0 has no pull
        x = np.concatenate([self.tail_x, *span_x])
        slope = -np.concatenate([self.tail_units * hazard, *(-self.found * pull)])
        bend = np.concatenate(
            [
                self.tail_units * hazard * (hazard - z),
                *(self.found * pull * (b * span_x - a)),
            ]
        )
        exact = np.array([[self.count, -self.total], [-self.total, self.squares]])
        gradient = np.array([-slope.sum(), slope @ x + self.count / b]) - exact @ [a, b]
        by_span = np.array([-pull.sum(axis=0), (pull * span_x).sum(axis=0)])
        information = exact + np.array(
            [[bend.sum(), -bend @ x], [-bend @ x, bend @ x**2 + self.count / b**2]]
        )
        sizes, axes = np.linalg.eigh(np.nan_to_num(information + by_span * self.found @ by_span.T))
        sizes = np.maximum(np.abs(sizes), np.abs(sizes).max() * ROUNDING)
        return np.asarray(axes @ (axes.T @ gradient / sizes))


def fit_lognormal(lives: Lives, weibull_shape: float) -> Lognormal | None:
    """The fit, searched for from the Weibull's spread; None if the search finds no maximum."""
    center = float(np.average(np.log(lives.hours), weights=lives.failures))
    spread = 1 / weibull_shape
    likelihood = _Likelihood(lives, center, spread)
    a, b = 0.0, 1.0
    height = likelihood.value(a, b)
    for _ in range(MOST_STEPS):
        da, db = map(float, likelihood.ascent(a, b))
        if abs(da) <= CONVERGED * max(abs(a), 1) and abs(db) <= CONVERGED * b:
            # At the peak, so small a step leaves the height as it is.
            return Lognormal(center + spread * (a + da) / (b + db), spread / (b + db), height)
        for _ in range(MOST_HALVINGS):
            if (reached := likelihood.value(a + da, b + db)) >= height - ROUNDING * abs(height):
                break
            da, db = da / 2, db / 2
        else:
            return None
        a, b, height = a + da, b + db, reached
    return None
