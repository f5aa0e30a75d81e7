"""Economic life: values worked out by hand or in exact fractions, refusals, and edits."""

import re
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import xlram
from tests.support.workbooks import assert_follows, assert_sound, result_of, same

SOURCES, COSTS = ["source", "annual_cost", "growth"], ["source", "year", "cost"]
SHELTER = {
    "economic_life_investment": 2_575_630_750,
    "economic_life_interest_rate": 0.03,
    "economic_life_sources": [SOURCES, ["OPUS", 404_863_615, 0]],
}
MIXED = {
    "economic_life_investment": 13_000,
    "economic_life_interest_rate": 0.1,
    "economic_life_horizon_years": 12,
    "economic_life_sources": [SOURCES, ["=1+1", 2000, 0.2]],
    "economic_life_costs": [
        COSTS,
        *(["A*", *row] for row in [(5, 4500), (1, 2500), (2, 2700), (4, 3500)]),
        ["a*", 3, 3000],
    ],
    "economic_life_salvage": [
        ["year", "value"],
        [1, 9000],
        [2, 8000],
        [3, 6000],
        [4, 2000],
        [5, 0],
    ],
}


def yearly(investment, rate, costs):
    return {
        "economic_life_investment": investment,
        "economic_life_interest_rate": rate,
        "economic_life_costs": [COSTS, *(["A", year, c] for year, c in enumerate(costs, 1))],
    }


def answer(inputs, row=0):
    return xlram.run(inputs)["economic_life_results"].iloc[row]


def messages(inputs):
    return {each.code: each.message for each in xlram.run(inputs).findings}


def test_salvage_and_yearly_costs_in_any_order():
    present = 13_000 + 2500 / 1.1 + 2700 / 1.1**2 + (3000 - 6000) / 1.1**3
    found = answer(MIXED, 1)
    assert (found.years, found.eac) == (3, pytest.approx(present / (1 / 1.1 + 1.1**-2 + 1.1**-3)))


def test_a_flat_cost_has_no_optimum_by_eq_2():
    assert "OPUS" in messages(SHELTER)["no_optimum"]
    assert "no_optimum" not in messages({**SHELTER, "economic_life_method": "published"})


def test_no_optimum_is_found_in_rounding_noise():
    steep = {**SHELTER, "economic_life_interest_rate": 0.9, "economic_life_horizon_years": 200}
    assert "no_optimum" in messages(steep)


def test_a_tie_goes_to_the_earlier_year(tmp_path):
    inputs = yearly(0.6, 0, [0.1, 0.2, 0.3, 0.4, 0.5])  # 1.2 / 3 = 1.6 / 4
    assert answer(inputs).years == 3
    assert_sound(result_of(inputs, tmp_path))


def test_the_growth_that_is_quoted_gives_the_published_life():
    low, high = (
        float(n) / 100 for n in re.findall(r"([\d.]+)%", messages(SHELTER)["growth_needed"])
    )
    lives = [
        answer({**SHELTER, "economic_life_sources": [SOURCES, ["OPUS", 404_863_615, growth]]}).years
        for growth in (low - 0.001, low + 0.001, high - 0.001, high + 0.001)
    ]
    assert lives == [9, 8, 8, 7]


@pytest.mark.parametrize(
    ("change", "name", "words"),
    [
        ({"economic_life_sources": None}, "economic_life_sources", "no cost source"),
        (
            {"economic_life_costs": [COSTS, ["A", 1, 5], ["A", 2, 5], ["A", 4, 5]]},
            "economic_life_costs.year",
            "A has no cost for year 3",
        ),
        (
            {"economic_life_costs": [COSTS, ["A", 2025, 5], ["A", 2026, 5]]},
            "economic_life_costs.year",
            "A has no cost for year 1",
        ),
        (
            {"economic_life_costs": [COSTS, ["opus", 1, 5]]},
            "economic_life_sources.source",
            "same name",
        ),
        ({"economic_life_interest_rate": 3}, "economic_life_interest_rate", "out of range"),
    ],
)
def test_refusals(change, name, words):
    with pytest.raises(xlram.InputError) as refusal:
        xlram.run(SHELTER | change)
    [problem] = refusal.value.problems
    assert problem.name == name
    assert words in problem.message


@pytest.mark.parametrize(
    ("rows", "code", "words"),
    [
        ([[1, 9], [3, 5]], "salvage_gap", "skips 1 of the years"),
        ([[2031, 9]], "salvage_gap", "starts after year 30"),
        ([[20, 9], [40, 5], [50, 1]], "unused_input", "past year 30"),
        ([[1, 9], [2, 5]], "salvage_ends", "year 2,"),
        ([[1, 3e9]], "salvage_above_investment", "year 1 "),
    ],
)
def test_odd_salvage_is_named(rows, code, words):
    assert words in messages(SHELTER | {"economic_life_salvage": [["year", "value"], *rows]})[code]


def test_growth_typed_without_its_percent_sign_is_named():
    assert (
        "B" in messages(SHELTER | {"economic_life_sources": [SOURCES, ["B", 5, 3]]})["steep_growth"]
    )


@pytest.mark.parametrize(
    "changes",
    [
        {"economic_life_interest_rate": 0, "economic_life_investment": 30_000},
        {"economic_life_method": "published"},
        {"economic_life_horizon_years": 2},
    ],
)
def test_edits_flow_through(tmp_path, changes):
    result = result_of(MIXED, tmp_path)
    assert_sound(result)
    assert_follows(result, MIXED, changes, ["economic_life_results"])
    assert result["xlram_failed"] is False


def test_a_longer_horizon_is_off_the_table(tmp_path):
    result = result_of(MIXED, tmp_path)
    result.edit("economic_life_horizon_years", 13)
    assert [row["years"] for row in result["economic_life_results"]] == ["off the table", 3]
    assert result["xlram_failed"] is True


def test_salvage_is_interpolated_and_its_end_follows_an_edit(tmp_path):
    inputs = SHELTER | {
        "economic_life_investment": 100,
        "economic_life_interest_rate": -0.01,
        "economic_life_sources": [SOURCES, ["A", 6, 0.15]],
        "economic_life_salvage": [["year", "value"], [12, 0], [2, 60], [6, 30]],
    }
    result = result_of(inputs, tmp_path)
    assert_sound(result)
    # Year 1 is halfway from 100 to 60, and 100 x 0.99 - 80 is 19.
    assert result["economic_life_steps"][0]["capital_recovery"] == pytest.approx(19)
    result.edit("economic_life_salvage", 25, row=0, column="value")
    assert "The salvage table stops at year 12" in result.text("Summary")


def test_a_regrouped_cost_is_out_of_date(tmp_path):
    result = result_of(MIXED, tmp_path)
    result.edit("economic_life_costs", 1000, row=3, column="cost")
    assert "out of date" not in result.text("Economic life")
    result.edit("economic_life_costs", "B", row=0, column="source")
    assert "out of date" in result.text("Economic life")


def test_a_year_with_two_salvage_values_fails_a_check(tmp_path):
    result = result_of(MIXED, tmp_path)
    result.edit("economic_life_salvage", 2, row=0, column="year")
    assert result["xlram_failed"] is True


def test_many_sources_make_one_finding(tmp_path):
    rows = [[f"S{n}", 100, 0] for n in range(26)]
    inputs = SHELTER | {"economic_life_sources": [SOURCES, *rows], "economic_life_horizon_years": 3}
    assert "(26 in all)" in messages(inputs)["no_optimum"]
    assert_sound(result_of(inputs, tmp_path))


@settings(max_examples=40, derandomize=True, deadline=None)
@given(
    st.integers(1, 10**6),
    st.integers(0, 40),
    st.lists(st.integers(0, 10**6), min_size=1, max_size=15),
)
def test_the_lowest_cost_is_that_of_exact_arithmetic(investment, percent, costs):
    v = Fraction(100, 100 + percent)
    exact = [
        (investment + sum(c * v**j for j, c in enumerate(costs[:n], 1)))
        / sum(v**j for j in range(1, n + 1))
        for n in range(1, len(costs) + 1)
    ]
    found = answer(yearly(investment, percent / 100, costs))
    assert same(float(found.eac), float(min(exact)))
    if exact[-1] > min(exact):
        assert found.years == exact.index(min(exact)) + 1
    else:
        assert found.years != found.years


ODD = st.fixed_dictionaries(
    {
        "economic_life_investment": st.floats(1e-3, 1e15),
        "economic_life_interest_rate": st.sampled_from([0, 1e-300, 1e-12, 4e-6, 0.03, 0.999]),
        "economic_life_horizon_years": st.sampled_from([1, 2, 30, 200]),
        "economic_life_method": st.sampled_from(["standard", "published"]),
        "economic_life_sources": st.tuples(st.floats(0, 1e15), st.floats(-0.999, 100)).map(
            lambda row: [SOURCES, ["A", *row]]
        ),
        "economic_life_salvage": st.tuples(st.integers(1, 40), st.floats(-1e15, 1e15)).map(
            lambda row: [["year", "value"], list(row)]
        ),
    }
)


@settings(max_examples=80, derandomize=True, deadline=None)
@given(ODD)
def test_odd_inputs_give_finite_costs_or_a_refusal(inputs):
    try:
        steps = xlram.run(inputs)["economic_life_steps"]
    except xlram.InputError:
        return
    assert steps.eac.abs().lt(float("inf")).all()


@pytest.mark.parametrize(("rate", "horizon"), [(1e-300, 1), (1e-12, 30), (0.999, 200)])
def test_odd_inputs_give_a_sound_workbook(tmp_path, rate, horizon):
    odd = {"economic_life_interest_rate": rate, "economic_life_horizon_years": horizon}
    assert_sound(result_of(MIXED | odd, tmp_path))
