"""Corrosion: values worked out by hand or put back into their equations, refusals, and edits."""

import math

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import xlram
from tests.support.workbooks import assert_follows, assert_sound, result_of
from xlram.analyses.corrosion.buckling import Plate

ALLOWANCE = {"corrosion_allowance_mm": 0.6}
PANEL = {
    "corrosion_thickness_mm": 6,
    "corrosion_panel_depth_mm": 450,
    "corrosion_yield_strength_mpa": 275,
}
HEADERS = {
    "categories": ["category"],
    "climates": ["site", "temperature_c", "humidity", "so2", "chloride"],
    "measurements": ["site", "years", "loss_mm"],
    "power_curves": ["case", "a", "b", "c"],
    "long_term_curves": ["case", "a", "b", "k0", "k"],
}


def table(name, *rows):
    return {f"corrosion_{name}": [HEADERS[name], *map(list, rows)]}


LIVE = (
    PANEL
    | {"corrosion_capacity_floor": 0.8}
    | table("categories", ["C2"], ["cx"])
    | table("climates", ["harbor", 14.5, 0.72, 12, 90], ["pole", -30, 0.5, 0, 0])
    | table("measurements", ["a*", 8, 0.4], ["b", 2, 0.1], ["A*", 2, 0.05], ["a*", 1, 0])
    | table("power_curves", ["coast", 0.08, 0.7, 0.01], ["inert", 0, 1, 0])
)
TROPICS = table("long_term_curves", ["tropics", 0.2, 5, 0.09, 0.04])


def lives(inputs):
    rows = xlram.run(ALLOWANCE | inputs)["corrosion_lives"]
    return rows[["years", "curve_years"]].to_numpy().ravel().tolist()


def messages(inputs):
    return {each.code: each.message for each in xlram.run(ALLOWANCE | inputs).findings}


def test_iso_9224_before_and_after_its_tangent():
    _, early, _, late = lives(table("categories", ["C5"], ["C3"]))
    assert 200 * early**0.575 == pytest.approx(600)
    assert 50 * (20**0.575 + 0.575 * 20**-0.425 * (late - 20)) == pytest.approx(600)


@pytest.mark.parametrize(
    ("metal", "celsius", "rate", "category"),
    [  # With both deposits at 1, only the exponentials are left.
        ("steel", 10, 1.77 * math.exp(1) + 0.102 * math.exp(1.65 + 0.4), "C2"),
        ("zinc", 0, 0.0129 * math.exp(2.3 - 0.38) + 0.0175 * math.exp(0.4), "C2"),
        ("copper", 20, 0.0053 * math.exp(2.95 - 0.8) + 0.01025 * math.exp(1.8 + 0.98), "C2"),
        ("aluminium", 20, 0.0042 * math.exp(1.25 - 0.43) + 0.0018 * math.exp(1 + 1.88), None),
    ],
)
def test_dose_response(metal, celsius, rate, category):
    inputs = ALLOWANCE | table("climates", ["x", celsius, "50%", 1, 1]) | {"corrosion_metal": metal}
    found = xlram.run(inputs)["corrosion_climate_rates"].iloc[0]
    assert (found.rate_um, found.category) == (pytest.approx(rate), category)


def test_the_fit_is_that_of_polyfit():
    years, loss = [1, 2, 4, 8], [0.05, 0.07, 0.13, 0.2]
    b, log_a = np.polyfit(np.log(years), np.log(loss), 1)
    rows = [("x", *point) for point in zip(years, loss, strict=True)]
    assert lives(table("measurements", *rows)) == pytest.approx(
        [24, (0.6 / math.exp(log_a)) ** (1 / b)]
    )


def test_the_papers_limits_of_eqs_14_and_15_need_k_of_5_40():
    for ratio, slenderness in ((62.3, 0.8), (97.3, 1.25)):
        found = Plate(1, ratio, 275, 205_000, 0.3, 5.40).after(np.zeros(1)).slenderness
        assert found[0] == pytest.approx(slenderness, abs=0.001)


@pytest.mark.parametrize(("depth", "left", "kind"), [(100, 0.9, 1), (2000, 0.9**3, 2)])
def test_a_stocky_plate_weakens_as_t_and_a_slender_one_as_t_cubed(depth, left, kind):
    results = xlram.run(ALLOWANCE | PANEL | {"corrosion_panel_depth_mm": depth})
    assert results["corrosion_capacity_left"] == pytest.approx(left)
    assert results["corrosion_slenderness_class"] == kind


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.floats(50, 1200), st.floats(0.01, 0.99))
def test_the_allowance_from_buckling_leaves_the_floor(depth, floor):
    results = xlram.run(
        PANEL | {"corrosion_panel_depth_mm": depth, "corrosion_capacity_floor": floor}
    )
    assert results["corrosion_capacity_left"] == pytest.approx(floor)


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.floats(0, 5), st.floats(0, 50), st.floats(0, 2), st.floats(1e-5, 1))
def test_the_long_term_root_solves_eq_5(a, b, k0, k):
    years, _ = lives(table("long_term_curves", ["x", a, b, k0, k]))
    assert a * (1 - math.exp(-b * k0 * years)) + k * years == pytest.approx(0.6)


@pytest.mark.parametrize(
    ("inputs", "code", "words"),
    [
        (table("long_term_curves", ["flat", 0.6, 1, 1, 0]), "never_reaches_allowance", "flat"),
        (table("power_curves", ["slow", 0.01, 1e-4, 0]), "never_reaches_allowance", "slow"),
        (table("measurements", ["clean", 8, 0]), "never_reaches_allowance", "clean"),
        (table("measurements", ["x", 8, 0.2], ["x", 4, 0.3]), "loss_falls", "x at 8 years (row 1)"),
        (table("measurements", ["x", 4, 0.1], ["x", 8, 0.4]), "accelerating_loss", "x (9.8 years"),
        (table("power_curves", ["in µm", 50, 0.5, 0]), "allowance_used_at_once", "in µm"),
        (table("climates", ["wet", 20, 0.94, 5, 5]), "outside_validity", "wet"),
        (PANEL | {"corrosion_capacity_floor": 0.95}, "below_capacity_floor", "95.0%"),
        (PANEL | {"corrosion_metal": "aluminum"}, "steel_modulus", "modulus"),
        ({"corrosion_capacity_floor": 0.8}, "unused_input", "least capacity"),
        ({}, "no_exposure", "no life"),
    ],
)
def test_findings_name_the_row(tmp_path, inputs, code, words):
    assert words in messages(inputs)[code]
    assert_sound(result_of(ALLOWANCE | inputs, tmp_path))


def test_the_edges_of_validity_and_a_straight_loss_bring_no_finding():
    edges = table("climates", ["x", 28.7, "93%", 0.7, 760.5])
    straight = table("measurements", ["y", 4, 0.15], ["y", 8, 0.3])
    assert not {"outside_validity", "accelerating_loss"} & set(messages(edges | straight))


@pytest.mark.parametrize(
    ("inputs", "name"),
    [
        ({"corrosion_thickness_mm": 0.6}, "corrosion_allowance_mm"),
        ({"corrosion_allowance_mm": None, "corrosion_thickness_mm": 6}, "corrosion_allowance_mm"),
        (PANEL | {"corrosion_yield_strength_mpa": None}, "corrosion_yield_strength_mpa"),
        (table("categories", ["C3"]) | {"corrosion_metal": "aluminum"}, "corrosion_categories"),
        (table("categories", ["C6"]), "corrosion_categories.category"),
        (table("power_curves", ["x", 0.1, 1, 0.6]), "corrosion_power_curves.c"),
        (table("power_curves", ["x", 0.1, -1, 0]), "corrosion_power_curves.b"),
        (table("climates", ["x", 10, 72, 1, 1]), "corrosion_climates.humidity"),
        (TROPICS | table("measurements", ["Tropics", 1, 1]), "corrosion_long_term_curves.case"),
    ],
)
def test_refusals(inputs, name):
    with pytest.raises(xlram.InputError) as refusal:
        xlram.run(ALLOWANCE | inputs)
    assert [problem.name for problem in refusal.value.problems] == [name]


@pytest.mark.parametrize(
    "changes",
    [
        {"corrosion_metal": "zinc", "corrosion_panel_depth_mm": 200},
        {"corrosion_capacity_floor": 0.3},
        {"corrosion_allowance_mm": 0.9},
    ],
)
def test_edits_flow_through(tmp_path, changes):
    result = result_of(LIVE, tmp_path)
    assert_sound(result)
    names = ["corrosion_lives", "corrosion_climate_rates", "corrosion_capacity_left"]
    assert_follows(result, LIVE, changes, [*names, "decision_recommended_years"])
    assert result["xlram_failed"] is False


def test_edited_table_cells_flow_through(tmp_path):
    result = result_of(LIVE | ALLOWANCE, tmp_path)
    result.edit("corrosion_categories", "C4", row=0, column="category")
    result.edit("corrosion_measurements", 10, row=2, column="years")  # now the longest
    found = {row["case"]: row["years"] for row in result["corrosion_lives"]}
    assert (found["C4"], found["a*"]) == pytest.approx((7.5, 120))
    assert "below an earlier one" in result.text("Summary")


@pytest.mark.parametrize(
    ("inputs", "edit"),
    [
        (LIVE | TROPICS, ("corrosion_panel_depth_mm", 300)),
        (ALLOWANCE | TROPICS, ("corrosion_long_term_curves", 0.05, 0, "k")),
        (LIVE, ("corrosion_measurements", "b", 0, "site")),
        (
            ALLOWANCE | {"corrosion_thickness_mm": 6} | TROPICS,
            ("corrosion_allowance_mm", 0.5),
        ),
    ],
)
def test_what_cannot_follow_is_out_of_date(tmp_path, inputs, edit):
    result = result_of(inputs, tmp_path)
    assert "out of date" not in result.text("Corrosion")
    result.edit(*edit)
    assert "out of date" in result.text("Corrosion")
    assert result["xlram_failed"] is True


@pytest.mark.parametrize(
    "edits",
    [
        {"corrosion_allowance_mm": 7},
        {"corrosion_metal": "aluminum"},
        {"corrosion_panel_depth_mm": 450, "corrosion_yield_strength_mpa": 275},
    ],
)
def test_edits_that_need_a_run_fail_a_check(tmp_path, edits):
    inputs = ALLOWANCE | {"corrosion_thickness_mm": 6} | table("categories", ["C3"])
    result = result_of(inputs, tmp_path)
    for name, value in edits.items():
        result.edit(name, value)
    assert result["xlram_failed"] is True


POSITIVE = st.sampled_from([1e-9, 1e-3, 0.3, 1, 7, 1e3, 1e9])
SIZE = POSITIVE | st.just(0)
ODD = st.builds(
    lambda allowance, metal, climate, points, power, long_term: (
        allowance
        | {"corrosion_metal": metal}
        | table("climates", ["c", *climate])
        | table("measurements", *(["m", *point] for point in points.items()))
        | table("power_curves", ["p", *power])
        | table("long_term_curves", ["l", *long_term])
    ),
    st.fixed_dictionaries({"corrosion_allowance_mm": POSITIVE})
    | st.fixed_dictionaries(
        dict.fromkeys(PANEL, POSITIVE) | {"corrosion_capacity_floor": st.floats(0.001, 0.999)}
    ),
    st.sampled_from(["steel", "zinc", "copper", "aluminum"]),
    st.tuples(st.floats(-90, 90), st.floats(0, 1), SIZE, SIZE),
    st.dictionaries(POSITIVE, SIZE, min_size=1, max_size=3),
    st.tuples(SIZE, POSITIVE, st.sampled_from([0, -1, 1e-10])),
    st.tuples(SIZE, SIZE, SIZE, SIZE),
)


@settings(max_examples=80, derandomize=True, deadline=None)
@given(ODD)
def test_odd_inputs_give_lives_or_a_refusal(inputs):
    try:
        years = xlram.run(inputs)["corrosion_lives"].years.dropna()
    except xlram.InputError:
        return
    assert years.between(0, 1e6 + 1).all()


@settings(max_examples=4, phases=[Phase.generate], derandomize=True, deadline=None)
@given(ODD)
def test_odd_inputs_give_a_sound_workbook(tmp_path_factory, inputs):
    try:
        result = result_of(inputs, tmp_path_factory.mktemp("odd"))
    except xlram.InputError:
        return
    assert_sound(result)
