"""The repair log, against Crow's closed forms, a general optimizer and hand calculations."""

import doctest
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, stats

import xlram
from tests.support.workbooks import assert_follows, assert_sound, result_of
from xlram.analyses.recurrence import model

EVENTS = "recurrence_events"
AGES = np.array([410, 780, 930, 1190, 1320, 1480, 1570, 1710, 1790, 1880, 1950, 1990.0])
WORN = [*(("A", age) for age in AGES), ("A", 2000, "end")]
STAGGERED = [
    ("A", 100), ("A", 300, "failure", 2), ("a", 400, "end"),
    ("B", 100, "start"), ("B", 300), ("B", 500), ("B", 600, "end"),
    ("C", 300, "end"),
]  # fmt: skip
COSTS = {"annual_hours": 500, "recurrence_repair_cost": 1, "recurrence_overhaul_cost": 6}


def study(rows, **others):
    return {
        EVENTS: [["system", "hours", "event", "count"], *([*row, None, None][:4] for row in rows)],
        **others,
    }


def codes(results):
    return {finding.code for finding in results.findings if finding.analysis == "recurrence"}


def test_docstring_examples():
    assert tuple(doctest.testmod(model)) == (0, 1)


@pytest.mark.parametrize("end", [2000, None])
def test_one_system_has_crows_closed_form(end):
    """shape = n / Σ ln(T / t), whether the test stops at a time or at its last failure."""
    results, last = xlram.run(study(WORN if end else WORN[:-1])), end or AGES[-1]
    shape, tested = 12 / np.log(last / AGES).sum(), AGES if end else AGES[:-1]
    assert results["recurrence_shape"] == pytest.approx(shape)
    assert results["recurrence_scale"] == pytest.approx(last / 12 ** (1 / shape))
    assert results["recurrence_mtbf_now"] == pytest.approx(last / 12 / shape)
    assert results["recurrence_trend_z"] == pytest.approx(
        (tested.mean() / last - 0.5) * math.sqrt(12 * len(tested))
    )
    for bound in ("low", "high"):
        ratio = results[f"recurrence_shape_{bound}"] / shape
        assert 2 * 12 * (ratio - 1 - math.log(ratio)) == pytest.approx(stats.chi2.ppf(0.9, 1))
    assert codes(results) == ({"worsening"} if end else {"worsening", "no_end"})
    assert "decision_recommended_years" not in results  # without costs it is no evidence


def test_staggered_logs_by_hand_and_by_a_general_optimizer():
    results = xlram.run(study(STAGGERED))
    assert results["recurrence_mcf"].to_numpy() == pytest.approx(
        np.array([[100, 2, 0.5], [300, 3, 1.5], [500, 1, 2.5]])
    )
    assert results["recurrence_mtbf"] == (400 + 500 + 300) / 5
    z = (1500 - 3 * 200 - 2 * 350) / math.sqrt((3 * 400**2 + 2 * 500**2) / 12)
    assert results["recurrence_trend_z"] == pytest.approx(z)

    def cost(p):
        shape, scale = np.exp(p)
        rates = shape / scale * (np.array([100, 300, 300, 300, 500]) / scale) ** (shape - 1)
        return (np.array([400, 600, 300, 100]) / scale) ** shape @ [1, 1, 1, -1] - np.log(
            rates
        ).sum()

    best = np.exp(optimize.minimize(cost, [0, 5]).x)
    assert [results["recurrence_shape"], results["recurrence_scale"]] == pytest.approx(
        best, rel=1e-4
    )


def test_the_overhaul_age_costs_least_and_reaches_the_decision():
    results = xlram.run(study(WORN, **COSTS))
    shape, scale = results["recurrence_shape"], results["recurrence_scale"]
    best = optimize.minimize_scalar(
        lambda age: (6 + (age / scale) ** shape) / age, bounds=(1, 9000)
    ).x
    assert results["recurrence_overhaul_hours"] == pytest.approx(best, rel=1e-5)
    assert results["decision_basis"].set_index("basis").years["recurrence"] == pytest.approx(
        best / 500, rel=1e-5
    )
    assert "extrapolated" not in codes(results)
    assert "extrapolated" in codes(
        xlram.run(study(WORN, **COSTS | {"recurrence_overhaul_cost": 60}))
    )


def test_a_shape_above_1_without_a_trend_gives_no_overhaul():
    results = xlram.run(study(STAGGERED, **COSTS))
    assert results["recurrence_shape"] > 1
    assert results["recurrence_overhaul_years"] is None
    assert {"no_trend", "no_optimum"} <= codes(results)


@pytest.mark.parametrize(
    ("inputs", "name", "words"),
    [
        (study([*STAGGERED, ("B", 100)]), f"{EVENTS}.hours", "not after the start"),
        (study([*WORN, ("A", 0)]), f"{EVENTS}.hours", "not after the start"),
        (
            study([*WORN, ("D", 50, "start"), ("D", 40, "end")]),
            f"{EVENTS}.hours",
            "not after the start",
        ),
        (study([*STAGGERED, ("C", 301)]), f"{EVENTS}.hours", "after the end"),
        (study([*STAGGERED, ("c", 700, "end")]), f"{EVENTS}.hours", "earlier end"),
        (study([*STAGGERED, ("D", 700, "end", 5)]), f"{EVENTS}.count", "no count"),
        (study([("A", 5, "end")]), EVENTS, "no failures"),
        (study([("A", 5)]), EVENTS, "without limit"),
        (study([("A", 100, "start"), ("A", 101), ("A", 900, "end")]), EVENTS, "falls to 0"),
        (
            study(WORN, annual_hours=5, recurrence_repair_cost=1),
            "recurrence_overhaul_cost",
            "needs this too",
        ),
        (study(WORN, **COSTS | {"annual_hours": None}), "annual_hours", "into years"),
    ],
)
def test_refusals(inputs, name, words):
    with pytest.raises(xlram.InputError) as refused:
        xlram.run(inputs)
    (problem,) = refused.value.problems
    assert problem.name == name
    assert words in problem.message


@pytest.mark.parametrize(
    "rows", [[*STAGGERED, ("=D", 900, "start"), ("E", 0, "end")], [(n, 10 + n) for n in range(14)]]
)
def test_the_workbook_is_sound(rows, tmp_path):
    assert_sound(result_of(study(rows), tmp_path))


def test_the_overhaul_follows_its_costs_and_an_edited_log_is_out_of_date(tmp_path):
    inputs = study(WORN, **COSTS)
    workbook = result_of(inputs, tmp_path)
    assert_sound(workbook)
    assert_follows(
        workbook,
        inputs,
        {"recurrence_overhaul_cost": 20},
        ["recurrence_overhaul_years", "decision_recommended_years"],
    )
    assert workbook["xlram_stale"] is False
    workbook.edit(EVENTS, 100, 0, "hours")
    assert workbook["xlram_stale"] is True


@settings(max_examples=25, derandomize=True, deadline=None)
@given(
    st.lists(st.tuples(st.sampled_from("AB"), st.floats(1, 999)), min_size=2, max_size=9),
    st.sampled_from([1e-3, 1e4]),
)
def test_the_unit_of_age_changes_only_the_scale(failures, factor):
    rows = [*failures, ("A", 1000, "end"), ("B", 1200, "end")]
    plain, scaled = (
        xlram.run(study([(name, age * f, *rest) for name, age, *rest in rows])) for f in (1, factor)
    )
    for name in ("shape", "shape_low", "trend_z"):
        assert scaled[f"recurrence_{name}"] == pytest.approx(plain[f"recurrence_{name}"], abs=1e-9)
    assert scaled["recurrence_scale"] == pytest.approx(factor * plain["recurrence_scale"])
