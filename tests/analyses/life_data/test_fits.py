"""The fits, against published results, closed forms and SciPy."""

import doctest
import math

import numpy as np
import pytest
from scipy import optimize, stats

import xlram
from tests.analyses.life_data.records import NIST, drawn, study
from xlram.analyses import labels, power_law, roots
from xlram.analyses.life_data import model, plotting
from xlram.analyses.life_data.lives import Lives
from xlram.analyses.life_data.ranks import kaplan_meier
from xlram.analyses.life_data.spec import Inputs, Records


def columns(rows):
    hours, state, count, entry = zip(
        *((*row, 1, 0)[:4] if len(row) == 2 else (*row, 0)[:4] for row in rows), strict=True
    )
    return {
        "hours": np.array(hours, float),
        "state": np.array(state, object),
        "count": np.array(count, float),
        "entry_hours": np.array(entry, float),
        "last_good_hours": np.full(len(rows), np.nan),
    }


def computed(rows, confidence=0.9, bounds="wald"):
    records = Records.of(columns(rows))
    return model.compute(Inputs(records=records, confidence=confidence, bounds=bounds))


def likelihood(rows, distribution):
    """The log-likelihood from SciPy's own densities."""
    table = columns(rows)
    hours, failed = table["hours"], table["state"] == "failure"
    terms = np.where(failed, distribution.logpdf(hours), distribution.logsf(hours))
    return (table["count"] * (terms - distribution.logsf(table["entry_hours"]))).sum()


def scipy_weibull(p):
    return stats.weibull_min(math.exp(p[0]), scale=math.exp(p[1]))


def fits(results):
    return results["life_data_fits"].set_index("distribution")


@pytest.mark.parametrize("module", [labels, model, plotting, power_law, roots])
def test_docstring_examples(module):
    failed, tried = doctest.testmod(module)
    assert (failed, bool(tried)) == (0, True)


def test_nist_handbook_8_4_1_3():
    results = xlram.run(study(NIST))
    assert results["life_data_shape"] == pytest.approx(1.7208, abs=1e-4)
    assert results["life_data_scale"] == pytest.approx(606.528, abs=1e-3)
    assert fits(results).log_likelihood["weibull"] == pytest.approx(-75.135, abs=1e-3)
    assert fits(results).aicc["weibull"] == pytest.approx(2 * 75.135 + 4 + 12 / 17, abs=2e-3)


def test_lieblein_and_zelen_ball_bearings():
    """The 23 lives, and the fits that Lawless's textbook gives for them."""
    lives = [17.88, 28.92, 33.00, 41.52, 42.12, 45.60, 48.40, 51.84, 51.96, 54.12, 55.56, 67.80]
    lives += [68.64, 68.64, 68.88, 84.12, 93.12, 98.64, 105.12, 105.84, 127.92, 128.04, 173.40]
    results = xlram.run(study([(life, "failure") for life in lives]))
    assert results["life_data_shape"] == pytest.approx(2.102, abs=1e-3)
    assert results["life_data_scale"] == pytest.approx(81.88, abs=1e-2)
    assert fits(results).log_likelihood["lognormal"] == pytest.approx(-113.13, abs=1e-2)
    assert results["life_data_best"] == "lognormal"
    assert "better_fit" in [finding.code for finding in results.findings]


@pytest.mark.parametrize("shape", [0.4, 1, 3.5])
def test_censored_fits_agree_with_scipy(shape):
    rows = drawn(np.random.default_rng(1), 60, shape, 1000)
    data = stats.CensoredData.right_censored(
        [row[0] for row in rows], [row[1] == "suspension" for row in rows]
    )
    results = xlram.run(study(rows))
    wanted, _, scale = stats.weibull_min.fit(data, floc=0)
    assert results["life_data_shape"] == pytest.approx(wanted, rel=1e-4)
    assert results["life_data_scale"] == pytest.approx(scale, rel=1e-4)
    fitted = stats.weibull_min(wanted, scale=scale)
    assert results["life_data_mean_life"] == pytest.approx(fitted.mean(), rel=1e-3)
    assert results["life_data_b10_hours"] == pytest.approx(fitted.ppf(0.1), rel=1e-3)
    for name, family in {"lognormal": stats.lognorm, "exponential": stats.expon}.items():
        best = likelihood(rows, family(*family.fit(data, floc=0)))
        assert fits(results).log_likelihood[name] == pytest.approx(best, abs=1e-5)


@pytest.mark.parametrize("late", [0.5, 1])
def test_truncated_fits_agree_with_a_general_optimizer(late):
    rows = drawn(np.random.default_rng(2), 80, 2, 1000, late)
    families = {
        "weibull": scipy_weibull,
        "lognormal": lambda p: stats.lognorm(math.exp(p[0]), scale=math.exp(p[1])),
    }
    results = xlram.run(study(rows))
    for name, family in families.items():
        best = optimize.minimize(lambda p, family=family: -likelihood(rows, family(p)), [0, 7])
        assert fits(results).log_likelihood[name] == pytest.approx(-best.fun, abs=1e-6)


@pytest.mark.parametrize("late", [0, 0.5, 1])
def test_bounds_follow_from_a_numerical_hessian(late):
    rows = drawn(np.random.default_rng(3), 40, 2, 1000, late)
    found = computed(rows, confidence=0.95)
    best, steps = np.log([found.shape, found.scale]), 1e-4 * np.eye(2)

    def bend(a, b):
        corners = [(i * j, best + i * a + j * b) for i in (1, -1) for j in (1, -1)]
        return sum(sign * likelihood(rows, scipy_weibull(p)) for sign, p in corners) / 4e-8

    covariance = np.linalg.inv([[-bend(a, b) for a in steps] for b in steps])
    margins = 1.959964 * np.sqrt(np.diag(covariance))
    for name, center, margin in zip(("shape", "scale"), best, margins, strict=True):
        assert getattr(found, f"{name}_low") == pytest.approx(np.exp(center - margin), rel=1e-5)
        assert getattr(found, f"{name}_high") == pytest.approx(np.exp(center + margin), rel=1e-5)
    curve = found.survival
    slope = np.array([curve.y[0], -found.shape])
    high = curve.y[0] + 1.959964 * np.sqrt(slope @ covariance @ slope)
    assert curve.low[0] == pytest.approx(np.exp(-np.exp(high)), rel=1e-5)


@pytest.mark.parametrize(("shape", "late"), [(0.7, 0), (2.5, 0), (2.5, 0.6)])
def test_90_percent_bounds_cover_the_truth_about_90_percent_of_the_time(shape, late):
    """1,000 fleets of 80 units. The count's standard error is 1 point; 3 are allowed."""
    random, covered = np.random.default_rng(4), []
    for _ in range(1000):
        found = computed(drawn(random, 80, shape, 1000, late))
        curve = found.lines
        row = np.searchsorted(curve.hours, 500)
        truth = math.exp(-((curve.hours[row] / 1000) ** shape))
        covered.append(
            [
                found.shape_low <= shape <= found.shape_high,
                found.scale_low <= 1000 <= found.scale_high,
                curve.low[row] <= truth <= curve.high[row],
            ]
        )
    assert np.mean(covered, axis=0) == pytest.approx([0.9] * 3, abs=0.03)


def test_times_near_ten_million_with_a_shape_near_100():
    """If t is Weibull(1, 1), then 1e7 * t^(1/100) is Weibull(100, 1e7), and so are the fits."""
    lives = np.random.default_rng(5).exponential(size=30)
    shape, _, scale = stats.weibull_min.fit(lives, floc=0)
    results = xlram.run(study([(1e7 * life**0.01, "failure") for life in lives]))
    assert results["life_data_shape"] == pytest.approx(100 * shape, rel=1e-4)
    assert results["life_data_scale"] == pytest.approx(1e7 * scale**0.01, rel=1e-6)


def test_a_few_failures_among_many_thousands_of_survivors():
    """With so few failed, the shape tends to failures / sum of ln(end / age)."""
    ages = [100, 250, 400]
    found = computed([*((age, "failure") for age in ages), (600, "suspension", 1e6)])
    assert found.shape == pytest.approx(3 / np.log(600 / np.array(ages)).sum(), 1e-5)
    curve = found.lines
    assert (
        np.diff(
            [
                0 * curve.low,
                curve.low,
                curve.reliability,
                curve.high,
                0 * curve.low + 1,
            ],
            axis=0,
        )
        >= 0
    ).all()


def test_rows_without_information_change_nothing():
    idle = [(0, "suspension", 7), (900, "suspension", 2, 900), (5000, "failure", 0)]
    plain, padded = xlram.run(study(NIST)), xlram.run(study([*NIST, *idle]))
    assert padded["life_data_shape_high"] == plain["life_data_shape_high"]
    assert list(fits(padded).aicc) == pytest.approx(list(fits(plain).aicc))


def test_a_life_split_into_two_spells_gives_the_same_fit():
    spells = [(hours / 2, "suspension", count, 0) for hours, _, count in NIST]
    spells += [(hours, state, count, hours / 2) for hours, state, count in NIST]
    whole, split = (xlram.run(study(rows)) for rows in (NIST, spells))
    for name in ("shape", "shape_low", "scale", "scale_high"):
        assert split[f"life_data_{name}"] == pytest.approx(whole[f"life_data_{name}"], rel=1e-10)
    assert list(fits(split).log_likelihood) == pytest.approx(list(fits(whole).log_likelihood))


def test_too_few_units_for_aicc():
    results = xlram.run(study([(10, "failure"), (20, "failure"), (30, "suspension")]))
    assert list(fits(results).aicc.isna()) == [True, True, False]
    assert results["life_data_best"] is None


def test_johnsons_adjusted_ranks_worked_by_hand():
    """F S F S F: each rank adds (n + 1 - the last rank) / (1 + the units still there)."""
    rows = [(age, "failure" if age % 2 else "suspension") for age in range(1, 6)]
    ranks = kaplan_meier(Lives.of(Records.of(columns(rows))), 1)
    assert ranks.rank == pytest.approx([1, 2.25, 4.125])
    assert ranks.failed == pytest.approx([0.7 / 5.4, 1.95 / 5.4, 3.825 / 5.4])
    assert ranks.kaplan_meier == pytest.approx([4 / 5, 4 / 5 * 2 / 3, 0])


def test_a_unit_is_at_risk_after_its_entry_and_up_to_its_suspension():
    rows = [(10, "failure", 2), (10, "suspension", 1), (30, "failure", 1, 10), (40, "suspension")]
    ranks = kaplan_meier(Lives.of(Records.of(columns(rows))), 1)
    assert list(ranks.at_risk) == [4, 2]
