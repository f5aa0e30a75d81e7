import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import xlram
from tests.support.uav import codes, printed, problems, uav
from tests.support.workbooks import assert_follows, assert_sound, result_of

LIVE = [
    "cost_best_interval_years",
    "cost_best_npv",
    "cost_other_method_interval_years",
    "cost_totals",
    "cost_breakdown",
    "cost_flows",
    "decision_recommended_years",
    "decision_options",
]
# Lee & Son 2023, Table 11, in 100 million KRW: total and NPV, then the same for planned depot.
TABLE_11 = {
    0: (11646, 9174, "0", "0"),
    5: (9722, 7905, "766", "725"),
    6: (9609, 7790, "556", "532"),
    7: (9771, 7923, "619", "592"),
    8: (9596, 7748, "367", "356"),
    9: (9687, 7831, "397", "384"),
    10: (9882, 7984, "429", "416"),
}


def built_up(**changes):
    return uav(
        "cost",
        **{"cost_overhaul_cost": None, "cost_method": None, "cost_min_years_left": 1} | changes,
    )


def small(**changes):
    alternatives = [["interval_years", "material_ratio"], [3, 0.01], [2, 0.005], [9, 0.1]]
    return built_up(**{"cost_years": 6, "cost_alternatives": alternatives} | changes)


def npv_by_loop(inputs, interval, ratio):
    """The method page's rules, one year and one level at a time."""
    cost = {name.removeprefix("cost_"): value for name, value in inputs.items()}
    npv, age = 0, cost.get("start_age", 0)
    for k in range(cost["years"]):
        overhaul = (
            interval and age + 1 >= interval and cost["years"] - 1 - k >= cost["min_years_left"]
        )
        wages, levels = (1 + cost["labor_growth"]) ** k, 0
        for _, frequency, hours, planned, rate, material in cost["levels"][1:]:
            actions = frequency * (1 + cost["frequency_growth"]) ** age
            levels += 1.1 * (actions * hours + planned) * rate * wages
            levels += cost["system_price"] * material * actions * (1 + cost["material_growth"]) ** k
        year = levels * 1.03 * 1.01
        year += (cost["operator_cost"] + cost["fuel_cost"]) * (1 + cost["operating_growth"]) ** k
        if overhaul:
            year += cost["overhaul_hours"] * cost["overhaul_labor_rate"] * 1.1 * wages
            year += cost["system_price"] * ratio * (1 + cost["material_growth"]) ** k
        age = 0 if overhaul else age + 1
        npv += year / (1 + cost["discount_rate"]) ** k
    return npv


@pytest.mark.parametrize("interval", TABLE_11)
def test_lee_son_table_11(interval):
    results = xlram.run(uav("cost"))
    total, npv, planned_total, planned_npv = TABLE_11[interval]
    totals = results["cost_totals"].set_index("interval_years").loc[interval]
    planned = (
        results["cost_breakdown"]
        .set_index(["interval_years", "element"])
        .loc[interval, "planned_depot"]
    )
    # The paper masks the inputs of the other elements, so the totals come within 1%.
    assert [totals.total / 1e8, totals.npv / 1e8] == pytest.approx([total, npv], rel=0.01)
    assert [planned.total / 1e8, planned.npv / 1e8] == [
        printed(planned_total),
        printed(planned_npv),
    ]


def test_the_paper_finds_8_years_and_discounting_by_year_finds_6():
    results = xlram.run(uav("cost"))
    assert (results["cost_best_interval_years"], results["cost_other_method_interval_years"]) == (
        8,
        6,
    )
    assert codes(results) == {"methods_differ", "wasted_overhaul", "unused_input", "no_effect"}


@settings(max_examples=40)
@given(
    st.integers(1, 100),
    st.integers(1, 30),
    st.integers(0, 4),
    st.floats(-0.05, 0.2),
    st.floats(0, 0.2),
    st.integers(0, 12),
)
def test_npv_equals_a_plain_loop(years, interval, left, discount, wear, age):
    inputs = built_up(
        cost_years=years,
        cost_start_age=age,
        cost_min_years_left=left,
        cost_discount_rate=discount,
        cost_frequency_growth=wear,
        cost_alternatives=[["interval_years", "material_ratio"], [interval, 0.07]],
    )
    results = xlram.run(inputs)
    wanted = [npv_by_loop(inputs, 0, 0), npv_by_loop(inputs, interval, 0.07)]
    assert list(results["cost_totals"].npv) == pytest.approx(wanted, rel=1e-10)
    assert results["cost_best_npv"] == pytest.approx(min(wanted), rel=1e-10)
    assert list(results["cost_breakdown"].groupby("interval_years").share.sum()) == pytest.approx(
        [1, 1]
    )


def test_ties_go_to_no_overhaul_then_to_the_shorter_interval(tmp_path):
    free = {"cost_overhaul_cost": 0, "cost_alternatives": [["interval_years"], [3], [2]]}
    assert xlram.run(small(**free, cost_frequency_growth=0))["cost_best_interval_years"] == 0
    # Over 3 flat years, the ages are 0, 0, 1 or 0, 1, 0, which cost the same.
    flat = dict.fromkeys(("cost_labor_growth", "cost_material_growth", "cost_discount_rate"), 0)
    inputs = small(**free, **flat, cost_years=3, cost_min_years_left=0, cost_method="published")
    totals = xlram.run(inputs)["cost_totals"].set_index("interval_years")
    assert totals.npv[2] == pytest.approx(totals.npv[3], rel=1e-13)
    workbook = result_of(inputs, tmp_path)
    assert_sound(workbook)
    assert workbook["cost_best_interval_years"] == 2


@pytest.mark.parametrize(
    "changes",
    [
        {"cost_years": 11},
        {"cost_years": 2},
        {"cost_start_age": 2},
        {"cost_method": "published", "cost_discount_rate": 0.1},
        {"cost_overhaul_cost": 1e8, "cost_min_years_left": 0},
    ],
)
def test_the_workbook_follows_edits_that_reshape_it(changes, tmp_path):
    workbook = result_of(small(), tmp_path)
    assert_follows(workbook, small(), changes, LIVE)
    assert workbook["xlram_failed"] is False


@pytest.mark.parametrize(
    "intervals, words",
    [([2, 3], "the longest, 3"), ([12, 15], "the shortest, 12"), ([2, 7, 15], "")],
)
def test_a_cheapest_interval_at_the_edge_of_the_list_is_named(intervals, words):
    listed = [["interval_years", "material_ratio"], *([n, 0.05] for n in intervals)]
    found = xlram.run(built_up(cost_alternatives=listed)).findings
    assert [words in each.message for each in found if each.code == "at_edge"] == [True] * bool(
        words
    )


def test_a_start_age_typed_under_the_published_method_fails_a_check(tmp_path):
    workbook = result_of(small(cost_method="published"), tmp_path)
    workbook.edit("cost_start_age", 2)
    assert workbook["xlram_failed"] is True


def test_a_life_longer_than_the_tables_says_so(tmp_path):
    workbook = result_of(small(), tmp_path)
    workbook.edit("cost_years", 13)
    assert workbook["cost_best_npv"] == workbook["decision_recommended_years"] == "off the table"


def test_many_levels_with_wildcards_in_their_names(tmp_path):
    names = ["*", "?", "a*", "ab", "=1+1", "<5", *map(str, range(4))]
    levels = [["level", "frequency", "repair_hours", "labor_rate", "material_ratio"]]
    levels += [[name, n + 1, 2, 1000, 1e-5] for n, name in enumerate(names)]
    assert_sound(result_of(small(cost_levels=levels, cost_years=3), tmp_path))


@pytest.mark.parametrize(
    "changes, names",
    [
        ({"cost_start_age": 1, "cost_method": "published"}, {"cost_start_age"}),
        ({"cost_years": 101}, {"cost_years"}),
        ({"cost_discount_rate": 2}, {"cost_discount_rate"}),
        (
            {
                "cost_alternatives": [
                    ["interval_years", "material_ratio"],
                    *([n, 0.1] for n in range(1, 52)),
                ]
            },
            {"cost_alternatives"},
        ),
        (
            {"cost_alternatives": [["interval_years", "material_ratio"], [5, 0.1], [5, 0.2]]},
            {"cost_alternatives.interval_years"},
        ),
        (
            {"cost_alternatives": [["interval_years"], [5]], "cost_overhaul_hours": None},
            {"cost_alternatives.material_ratio", "cost_overhaul_hours"},
        ),
        (
            {
                "cost_levels": [
                    ["level", "frequency", "repair_hours", "labor_rate", "material_ratio"],
                    ["Operating", 1, 1, 1, 0],
                ]
            },
            {"cost_levels.level"},
        ),
    ],
)
def test_refusals_name_the_input_to_change(changes, names):
    assert set(problems(built_up(**changes))) == names
