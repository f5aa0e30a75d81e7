"""Every expected value is SciPy's."""

import numpy as np
import pytest
from scipy import special, stats

from xlram.analyses import distributions


def test_the_gamma_distribution():
    random = np.random.default_rng(1)
    for shape, x in zip(
        random.uniform(0.01, 1, 300), 10 ** random.uniform(-12, 3, 300), strict=True
    ):
        assert distributions.gamma_cdf(shape, x) == pytest.approx(
            special.gammainc(shape, x), rel=1e-13
        )
    assert distributions.gamma_cdf(0.5, 0) == 0


@pytest.mark.parametrize("mean", [1e-6, 0.3, 1.5, 80, 5_000, 200_000])
def test_the_poisson_distribution(mean):
    counts = max(0, stats.poisson.ppf(0.9, mean) - 5) + np.arange(11.0)
    assert distributions.poisson_cdf(counts, mean) == pytest.approx(
        special.pdtr(counts, mean), rel=1e-9
    )


@pytest.mark.parametrize("freedom", [1, 2, 3, 4, 9, 30, 99, 99_999])
@pytest.mark.parametrize("confidence", [0.5, 0.95, 0.999])
def test_students_t(freedom, confidence):
    assert distributions.student_t(freedom, confidence) == pytest.approx(
        stats.t.ppf((1 + confidence) / 2, freedom), rel=1e-8
    )


@pytest.mark.parametrize("trials", [1, 2, 35, 200, 201, 100_000])
def test_the_binomial_distribution_and_its_inverse(trials):
    counts = np.unique(np.linspace(1, trials, 9).round())[:, None]
    chances = np.array([0, 1e-4, 0.2, 0.5, 0.881, 0.9999, 1])
    assert distributions.binomial_tail(counts, trials, chances) == pytest.approx(
        stats.binom.sf(counts - 1, trials, chances), rel=1e-9, abs=1e-200
    )
    assert distributions.binomial_chance(counts, trials, chances[1:-1]) == pytest.approx(
        stats.beta.ppf(chances[1:-1], counts, trials - counts + 1), rel=1e-9
    )
