"""Inspections, modes, groups, a known shape and small samples, against independent calculations."""

import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, optimize, stats

import xlram
from benchmarks.coverage import COVERAGE_LIMITS, MOST_FALSE_ALARMS, shares
from tests.analyses.life_data.records import NIST, study
from tests.support.workbooks import assert_follows, assert_sound, result_of
from xlram.analyses.life_data.lives import Lives
from xlram.analyses.life_data.ranks import turnbull

RECORDS = "life_data_records"
INSPECTED = ["hours", "state", "count", "entry_hours", "last_good_hours"]


def inspected(seed=1, units=60, late=False):
    """Most units are inspected every 300 hours; every fourth is watched all the time."""
    random, rows = np.random.default_rng(seed), []
    for n, life in enumerate((1000 * random.weibull(2, units)).tolist()):
        entry = 300 * (late and n % 3 == 0)
        good = 300 * math.floor(life / 300)
        if life > 1200:
            rows.append([1200, "suspension", 1, entry, None])
        elif life > entry:
            rows.append(
                [life, "failure", 1, entry, None]
                if n % 4 == 0
                else [good + 300, "failure", 1, entry, good]
            )
    return rows


def log_likelihood(rows, distribution):
    hours, state, count, entry, good = (np.array(each) for each in zip(*rows, strict=True))
    good = good.astype(float)
    with np.errstate(all="ignore"):
        found = np.log(distribution.sf(good) - distribution.sf(hours))
    failed = np.where(np.isnan(good), distribution.logpdf(hours), found)
    return count @ (
        np.where(state == "failure", failed, distribution.logsf(hours)) - distribution.logsf(entry)
    )


def weibull(p):
    return stats.weibull_min(math.exp(p[0]), scale=math.exp(p[1]))


def run(header, rows, **others):
    return xlram.run({RECORDS: [header, *rows], **others})


def codes(results):
    return {finding.code for finding in results.findings}


def test_inspections_agree_with_a_general_optimizer():
    rows = inspected(late=True)
    results = run(INSPECTED, rows, life_data_bounds="wald")
    families = [
        (weibull, [0.5, 7]),
        (lambda p: stats.lognorm(math.exp(p[0]), scale=math.exp(p[1])), [0, 7]),
        (lambda p: stats.expon(scale=math.exp(p[0])), [7]),
    ]
    best = [
        optimize.minimize(lambda p, f=f: -log_likelihood(rows, f(p)), start)
        for f, start in families
    ]
    assert list(results["life_data_fits"].log_likelihood) == pytest.approx(
        [-each.fun for each in best], abs=1e-6
    )
    assert [results["life_data_shape"], results["life_data_scale"]] == pytest.approx(
        np.exp(best[0].x), rel=1e-4
    )


@pytest.mark.parametrize("late", [False, True])
def test_inspections_agree_with_lifelines(late):
    lifelines = pytest.importorskip("lifelines", reason="it is in the bench extra")
    rows = inspected(late=late)
    low = [max(hours if good is None else good, entry + 1e-9) for hours, _, _, entry, good in rows]
    high = [hours if state == "failure" else np.inf for hours, state, *_ in rows]
    entry = np.array([row[3] for row in rows], float) if late else None
    peer = lifelines.WeibullFitter().fit_interval_censoring(low, high, entry=entry)
    results = run(INSPECTED, rows, life_data_bounds="wald")
    errors = np.sqrt(np.diag(peer.variance_matrix_))
    for name, value, error in zip(
        ("scale", "shape"), (peer.lambda_, peer.rho_), errors, strict=True
    ):
        assert results[f"life_data_{name}"] == pytest.approx(value, rel=1e-4)
        assert results[f"life_data_{name}_high"] == pytest.approx(
            value * math.exp(1.644854 * error / value), rel=1e-3
        )


def test_turnbull_is_the_pooled_shares_when_each_unit_is_inspected_once():
    """Shares found failed of 1/10, 4/10, 2/10 and 8/10: the two out of order pool to 3/10."""
    ages, failed = np.tile([1.0, 2, 3, 4], 2), np.array([1.0, 4, 2, 8, 0, 0, 0, 0])
    units = np.concatenate([failed[:4], 10 - failed[:4]])
    estimate = turnbull(Lives(ages, 0 * ages, np.where(failed, 0, ages), units, failed), 1)
    assert list(estimate.hours) == [1, 2, 4]
    assert estimate.kaplan_meier == pytest.approx([0.9, 0.7, 0.2], abs=1e-5)


def test_likelihood_bounds_lie_where_the_profile_has_fallen_by_the_chi_square_cut():
    rows = inspected(units=16)
    results = run(INSPECTED, rows, life_data_bounds="likelihood")
    cut = results["life_data_fits"].log_likelihood[0] - stats.chi2.ppf(0.9, 1) / 2
    for end in ("low", "high"):
        shape, scale = (math.log(results[f"life_data_{name}_{end}"]) for name in ("shape", "scale"))
        for point, bounds in (
            (lambda x, s=shape: [s, x], (6, 8)),
            (lambda x, s=scale: [x, s], (-1, 2)),
        ):
            best = optimize.minimize_scalar(
                lambda x, p=point: -log_likelihood(rows, weibull(p(x))), bounds=bounds
            )
            assert -best.fun == pytest.approx(cut, abs=1e-4)


def test_small_complete_samples_get_lawless_exact_conditional_bounds():
    """Lawless 1978: given the ancillaries a, z = shape / its estimate has this density."""
    lives = np.array([520, 960, 1340.0])
    results = xlram.run(study([(life, "failure") for life in lives]))
    a = results["life_data_shape"] * np.log(lives / results["life_data_scale"])

    def mass(upto):
        return integrate.quad(
            lambda z: z * np.exp(z * a.sum()) / np.exp(z * a).sum() ** 3, 0, upto
        )[0]

    ends = (
        results[f"life_data_shape_{end}"] / results["life_data_shape"] for end in ("low", "high")
    )
    assert [mass(end) / mass(50) for end in ends] == pytest.approx([0.05, 0.95], abs=1e-3)
    assert "no_wear_out" in codes(results)


@pytest.mark.parametrize(("units", "share"), [(3, 1), (50, 0.1)])
def test_default_bounds_keep_their_coverage_with_few_failures(units, share):
    """The first 500 fleets of two designs of benchmarks/coverage.py."""
    ((covered, claimed),), _ = shares(units, share, ["auto"], 500)
    assert COVERAGE_LIMITS[0] <= covered <= COVERAGE_LIMITS[1]
    assert claimed <= MOST_FALSE_ALARMS


def two_kinds(column, shapes, scales):
    lives = [
        scale * np.random.default_rng(n).weibull(shape, 25)
        for n, (shape, scale) in enumerate(zip(shapes, scales, strict=True))
    ]
    return lives, [
        ["hours", "state", column],
        *([age, "F", name] for name, ages in zip("aB", lives, strict=True) for age in ages),
    ]


def test_a_mode_is_fitted_with_the_others_as_suspensions():
    (a, b), table = two_kinds("Failure mode", (0.7, 4), (900, 1000))
    results = xlram.run({RECORDS: table, "life_data_mode": "b"})
    shape, _, scale = stats.weibull_min.fit(stats.CensoredData(b, right=a), floc=0)
    assert list(results["life_data_modes"].iloc[1]) == [
        "B",
        25,
        results["life_data_shape"],
        results["life_data_scale"],
    ]
    assert [results["life_data_shape"], results["life_data_scale"]] == pytest.approx(
        [shape, scale], rel=1e-4
    )
    assert "modes_differ" in codes(results)


def test_groups_differ_just_where_the_likelihood_ratio_test_says():
    lives, table = two_kinds("site", (2, 2), (1000, 1300))
    heights = [
        stats.weibull_min.logpdf(x, *stats.weibull_min.fit(x, floc=0)).sum()
        for x in (*lives, np.concatenate(lives))
    ]
    p = stats.chi2.sf(2 * (heights[0] + heights[1] - heights[2]), 2)
    for factor in (0.99, 1.01):
        results = xlram.run({RECORDS: table, "life_data_confidence": 1 - factor * p})
        assert ("groups_differ" in codes(results)) == (factor > 1)


def test_a_known_shape_in_closed_form(tmp_path):
    """With no failures, χ²(C, 2) / 2 is -ln(1 - C)."""
    inputs = study([(1500, "suspension", 8), (900, "suspension", 12, 300)], life_data_known_shape=2)
    exposure = 8 * 1500**2 + 12 * (900**2 - 300**2)
    results = xlram.run(inputs)
    assert (results["life_data_scale"], results["life_data_shape_low"]) == (None, None)
    assert results["life_data_scale_low"] == pytest.approx(math.sqrt(exposure / math.log(10)))
    assert_sound(result_of(inputs, tmp_path))
    inputs[RECORDS].append([1600, "failure", 2, 0])
    assert xlram.run(inputs)["life_data_scale"] == pytest.approx(math.sqrt(exposure / 2 + 1600**2))
    workbook = result_of(inputs, tmp_path)
    assert_sound(workbook)
    changes = {"life_data_known_shape": 3, "life_data_confidence": 0.8}
    assert_follows(
        workbook, inputs, changes, ["life_data_scale", "life_data_scale_low", "life_data_fits"]
    )
    assert (workbook["xlram_failed"], workbook["xlram_stale"]) == (False, False)


@pytest.mark.parametrize(
    ("rows", "others", "name", "words"),
    [
        (
            [[500, "F", 1, 0, 600], [700, "F", 1, 0, None]],
            {},
            f"{RECORDS}.last_good_hours",
            "after this row",
        ),
        (
            [[500, "F", 1, 100, 0], [700, "F", 1, 0, None]],
            {},
            f"{RECORDS}.last_good_hours",
            "still working",
        ),
        ([[500, "F", 3, 0, 0], [500, "S", 7, 0, None]], {}, RECORDS, "every shape equally"),
        ([[500, "F", 3, 0, 0], [900, "F", 7, 0, 0]], {}, RECORDS, "every shape equally"),
        ([[500, "F", 3, 0, 300], [300, "S", 7, 0, None]], {}, RECORDS, "without limit"),
        (inspected(), {"life_data_known_shape": 2}, "life_data_known_shape", "inspections"),
        (inspected(), {"life_data_mode": "rust"}, "life_data_mode", "No failure"),
        ([[0, "S", 3, 0, None]], {"life_data_known_shape": 2}, RECORDS, "No unit"),
    ],
)
def test_refusals(rows, others, name, words):
    with pytest.raises(xlram.InputError) as refused:
        run(INSPECTED, rows, **others)
    (problem,) = refused.value.problems
    assert problem.name == name
    assert words in problem.message


def test_a_serial_number_is_no_unit_of_measure_and_may_not_fail_twice():
    def fitted(heading, cells):
        return run(
            [heading, "hours", "state", "count"],
            [[cell, *row] for cell, row in zip(cells, NIST, strict=True)],
        )

    serials = [f"K-{101 + n}" for n in range(11)]
    for heading in ("unit", "Equipment"):
        assert fitted(heading, serials)["life_data_scale"] == pytest.approx(606.528, abs=1e-3)
    assert "repeated_units" not in codes(fitted("unit", serials))
    assert "repeated_units" in codes(fitted("unit", ["k-102", *serials[1:]]))
    in_minutes = fitted("unit", ["min"] * 11)
    assert in_minutes["life_data_scale"] == pytest.approx(606.528 / 60, abs=1e-3)
    assert "repeated_units" not in codes(in_minutes)


def test_headings_that_were_harmless_are_still_not_refused():
    table = pd.DataFrame(NIST, columns=["hours", "state", "count"]).assign(
        model="A1", site="x", lot="y"
    )
    results = xlram.run({RECORDS: table})
    assert list(results["life_data_groups"].group) == ["x"]
    assert "columns_ignored" in codes(results)


@pytest.mark.parametrize("bounds", ["auto", "likelihood", "wald"])
def test_the_workbook_is_sound_with_inspections_modes_and_groups(bounds, tmp_path):
    rows = [
        [*row, ["=a*", "b", None][n % 3], ["x", "y", "z", None][n % 2 + 2 * (n < 2)]]
        for n, row in enumerate(inspected(units=30, late=True))
    ]
    mode = {"auto": "unknown", "likelihood": "=A*"}.get(bounds)
    inputs = {
        RECORDS: [[*INSPECTED, "mode", "group"], *rows],
        "life_data_bounds": bounds,
        "life_data_mode": mode,
    }
    assert_sound(result_of(inputs, tmp_path))


def test_risk_trials_spread_a_linked_fit_as_its_bounds_do():
    linked = {
        "maintainability_scale": "life_data_scale",
        "maintainability_shape": "life_data_shape",
    }
    inputs = study(
        NIST,
        **linked,
        annual_hours=100,
        maintainability_planned_cost=1,
        maintainability_unplanned_cost=6,
    )
    inputs |= {"life_data_confidence": 0.8, "risk_trials": 1000}
    inputs["risk_outputs"] = [["output"], ["life_data_shape"], ["maintainability_scale_used"]]
    for bounds in ("auto", "wald"):
        results = xlram.run(inputs | {"life_data_bounds": bounds})
        wanted = [
            [results[f"life_data_{name}_{end}"] for end in ("low", "high")]
            for name in ("shape", "scale")
        ]
        assert results["risk_percentiles"][["p10", "p90"]].to_numpy() == pytest.approx(
            np.array(wanted), rel=0.03
        )
    off = xlram.run(inputs | {"risk_fit_uncertainty": False, "risk_trials": 5})
    assert list(off["risk_percentiles"].p10) == [off["life_data_shape"], off["life_data_scale"]]


_ROW = st.tuples(
    st.sampled_from([1, 2, 5, 40, 41, 900]),
    st.sampled_from("FFS"),
    st.sampled_from([1, 1, 4, 500]),
    st.sampled_from([0, 0, 0.3]),
    st.sampled_from([0.3, 0.9, 1]),
)


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.lists(_ROW, min_size=2, max_size=6), st.sampled_from(["auto", "likelihood"]))
def test_odd_inspections_give_the_greatest_likelihood_or_a_refusal(drawn, bounds):
    rows = [
        [t, {"F": "failure", "S": "suspension"}[s], n, t * entry, t * good if good < 1 else None]
        for t, s, n, entry, good in drawn
    ]
    try:
        results = run(INSPECTED, rows, life_data_bounds=bounds)
    except xlram.InputError as refused:
        assert [problem.name for problem in refused.problems] == [RECORDS]
        return
    best, height = (
        np.log([results["life_data_shape"], results["life_data_scale"]]),
        results["life_data_fits"].log_likelihood[0],
    )
    for step in ([1e-3, 0], [-1e-3, 0], [0, 1e-3], [0, -1e-3]):
        assert not log_likelihood(rows, weibull(best + step)) > height + 1e-9 * abs(height)
    assert results["life_data_shape_low"] < (results["life_data_shape_high"] or math.inf)
