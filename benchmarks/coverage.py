"""How often the 90% bounds of life data cover the truth, in seeded simulated fleets.

Run as `python -m benchmarks.coverage`. It fails if, below 50 failures, `auto` leaves its limits.
"""

import sys

import numpy as np

from xlram.analyses.life_data.bounds import FAILURES_FOR_WALD, METHODS, method_of
from xlram.analyses.life_data.lives import Lives

FLEETS = 2000  # so a share near 90% has a standard error of 0.7 points
LEAST_FAILURES = 3
COVERAGE_LIMITS, MOST_FALSE_ALARMS = (0.86, 0.95), 0.08
CHOICES = ("auto", "likelihood", "wald")
# Units, and the share expected to have failed at the age where the records stop.
DESIGNS = [
    *((units, 1) for units in (3, 5, 10, 20, 50)),
    *((10, 0.5), (20, 0.25), (50, 0.1), (1000, 0.005), (50, 0.2), (100, 0.3), (200, 0.25)),
]


def fleet(random, units, share):
    """Exponential lives of mean 1. Any other Weibull is a power of them, with the same coverage."""
    end = -np.log1p(-share) if share < 1 else np.inf
    while len(failed := (ages := random.exponential(size=units))[ages < end]) < LEAST_FAILURES:
        pass
    survivors = [units - len(failed)] * (len(failed) < units)
    hours = np.array([*failed, *[end] * len(survivors)])
    counts = np.array([*np.ones(len(failed)), *survivors])
    return Lives(hours, 0 * hours, hours, counts, counts * (hours < end))


def shares(units, share, choices=CHOICES, fleets=FLEETS):
    """By method, the shares of fleets whose shape is covered and whose wear-out is claimed.

    Then the share whose scale is covered by the first method.
    """
    random, shapes, scales = np.random.default_rng([units, round(1000 * share)]), [], []
    with np.errstate(all="ignore"):
        for _ in range(fleets):
            likelihood = fleet(random, units, share).likelihood
            fit = likelihood.fit()
            methods = (METHODS[method_of(choice, likelihood.failures)] for choice in choices)
            bounds = [method(likelihood, fit, 0.9) for method in methods]
            shapes.append(
                [(low <= 1 <= high, low > 1) for low, high in (b.shape() for b in bounds)]
            )
            least, most = bounds[0].scale()
            scales.append(least <= 1 <= most)
    return np.mean(shapes, axis=0), np.mean(scales)


def main():
    print("units, failed | shape covered and wear-out claimed:", *CHOICES, "| auto: scale covered")
    within = True
    for units, share in DESIGNS:
        found, scale = shares(units, share)
        covered, claimed = found[0]
        if units * share < FAILURES_FOR_WALD:
            within &= (
                COVERAGE_LIMITS[0] <= covered <= COVERAGE_LIMITS[1] and claimed <= MOST_FALSE_ALARMS
            )
        print(
            f"{units}, {share:.1%}",
            *(f"{a:.1%} {b:.1%}" for a, b in found),
            f"{scale:.1%}",
            sep=" | ",
            flush=True,
        )
    sys.exit(0 if within else "The default bounds are outside their limits.")


if __name__ == "__main__":
    main()
