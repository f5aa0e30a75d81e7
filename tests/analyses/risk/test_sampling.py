"""The draws, against SciPy's distributions and its rank correlation."""

import doctest

import numpy as np
import pytest
from scipy import stats

from xlram.analyses.risk import model, ranges, spec
from xlram.analyses.risk.ranges import Range
from xlram.analyses.risk.sampling import draw

THREE = [Range(0, 1, 10, "triangular"), Range(5, 6, 7, "uniform"), Range(-3, 2, 3, "pert")]


def between(wanted, peak, name, coverage, allows=lambda value: True):
    low, high = wanted.interval(coverage)
    return Range(low, peak, high, name, False, coverage, allows)


def drawn(ranges, correlations=None, trials=5000, seed=1):
    matrix = np.eye(len(ranges)) if correlations is None else np.array(correlations, dtype=float)
    shares = np.concatenate(list(draw(matrix, trials, seed)))
    return np.column_stack([each.quantiles(shares[:, i]) for i, each in enumerate(ranges)])


@pytest.mark.parametrize("module", [ranges, model, spec])
def test_docstring_examples(module):
    failed, tried = doctest.testmod(module)
    assert (failed, bool(tried)) == (0, True)


@pytest.mark.parametrize(
    ("each", "wanted"),
    [
        (Range(10, 12, 20, "triangular"), stats.triang(0.2, 10, 10)),
        (Range(10, 10, 20, "triangular"), stats.triang(0, 10, 10)),
        (Range(10, 20, 20, "triangular"), stats.triang(1, 10, 10)),
        (Range(10, 12, 20, "uniform"), stats.uniform(10, 10)),
        (Range(10, 12, 20, "pert"), stats.beta(1.8, 4.2, 10, 10)),
        (Range(11, 0, 19, "uniform", coverage=0.8), stats.uniform(10, 10)),
        (between(stats.triang(0.2, 10, 10), 12, "triangular", 0.8), stats.triang(0.2, 10, 10)),
        (between(stats.beta(1.8, 4.2, 10, 10), 12, "pert", 0.9), stats.beta(1.8, 4.2, 10, 10)),
        (between(stats.norm(5, 2), 0, "normal", 0.8), stats.norm(5, 2)),
        (between(stats.lognorm(0.5, 0, 9), 0, "lognormal", 0.5), stats.lognorm(0.5, 0, 9)),
        (
            between(stats.norm(5, 2), 0, "normal", 0.8, lambda value: 1 < value <= 8),
            stats.truncnorm(-2, 1.5, 5, 2),
        ),
    ],
)
def test_a_hypercube_misses_the_distribution_by_at_most_one_trial(each, wanted):
    assert stats.kstest(drawn([each])[:, 0], wanted.cdf).statistic <= 1 / 5000 + 1e-9


def test_the_mean_of_pert_is_the_three_point_estimate():
    assert drawn([Range(10, 12, 20, "pert")]).mean() == pytest.approx((10 + 48 + 20) / 6, abs=1e-3)


@pytest.mark.parametrize(
    "wanted",
    [
        np.eye(3),
        [[1, 0.7, -0.4], [0.7, 1, 0], [-0.4, 0, 1]],
        [[1, 1, -1], [1, 1, -1], [-1, -1, 1]],
        [[1, -0.5, -0.5], [-0.5, 1, -0.5], [-0.5, -0.5, 1]],
    ],
)
def test_rank_correlations_are_those_asked_for(wanted):
    assert stats.spearmanr(drawn(THREE, wanted)).statistic == pytest.approx(
        np.array(wanted), abs=0.025
    )


@pytest.mark.parametrize("wanted", [0.6, -0.6])
def test_the_correlation_asked_for_is_spearmans_not_that_of_the_normal_scores(wanted):
    # Scores correlated at 0.6 have a rank correlation of (6 / pi) asin(0.3) = 0.582.
    found = stats.spearmanr(drawn(THREE[:2], [[1, wanted], [wanted, 1]], trials=50_000)).statistic
    assert found == pytest.approx(wanted, abs=0.005)


def test_correlation_by_chance_is_taken_out():
    # Left in, it has a deviation of 1 / sqrt(199) = 0.07 over 200 trials.
    found = [stats.spearmanr(drawn(THREE[:2], trials=200, seed=n)).statistic for n in range(30)]
    assert np.std(found) < 0.04


@pytest.mark.parametrize("trials", [1, 2, 30, 10_001])
def test_every_trial_is_drawn_and_in_range(trials):
    found = drawn([*THREE, Range(4, 4, 4, "pert")], trials=trials)
    assert len(found) == trials
    assert ((found >= [0, 5, -3, 4]) & (found <= [10, 7, 3, 4])).all()


def test_whole_numbers_are_rounded():
    found, counts = np.unique(drawn([Range(1, 2, 3, "uniform", True)]), return_counts=True)
    assert (list(found), list(counts)) == ([1, 2, 3], [1250, 2500, 1250])


def test_many_distinct_recommendations_are_grouped():
    table = model.choices(np.array([*np.linspace(0.11, 0.94, 99), np.nan]))
    assert table.interval_years[:-1] == pytest.approx(np.arange(1, 10) / 10)
    assert table.probability.sum() == pytest.approx(1)
    assert table.probability[-1] == 0.01
