import math
from fractions import Fraction

import pytest
from pytest import approx

import xlram
from tests.analyses.goals.support import (
    DELAY_HEADER,
    DERIVED,
    PEACE,
    SCENARIO_HEADER,
    TANK,
    WAR,
    messages,
    with_cell,
)
from xlram.analyses.goals.fleet import units_needed

PUBLISHED = TANK | {"goals_method": "published"}


def by_scenario(study):
    return xlram.run(study)["goals_values"].set_index("scenario")


def required(study):
    table = xlram.run(study)["goals_requirements"].fillna({"metric": ""})
    return table.set_index(["requirement", "metric"])["value"]


def binomial_tail(count, fleet, ao):
    """Summed term by term, in logarithms: no beta function."""
    log = math.lgamma
    return math.fsum(
        math.exp(
            log(fleet + 1)
            - log(up + 1)
            - log(fleet - up + 1)
            + up * math.log(ao)
            + (fleet - up) * math.log1p(-ao)
        )
        for up in range(count, fleet + 1)
    )


@pytest.mark.parametrize(
    ("column", "peace", "war", "last_digit"),
    [
        ("down_hours", 1042, 25.7, (1, 0.1)),
        ("corrective_hours", 18.6, 3.2, (0.1, 0.1)),
        ("delay_hours", 567.4, 18.5, (0.5, 0.1)),  # the paper goes on from a rounded TDT
        ("aa", 0.942, 0.964, (0.001, 0.001)),
        ("ai", 0.945, 0.899, (0.001, 0.001)),  # printed as 90.0%, from a rounded TCM
        ("mctbf", 32.5, 16.7, (0.1, 0.1)),
        ("maintenance_ratio", 1.48, 0.25, (0.01, 0.01)),
    ],
)
def test_tables_9_12_and_14(column, peace, war, last_digit):
    values = by_scenario(PUBLISHED)[column]
    assert values["peace"] == approx(peace, abs=last_digit[0])
    assert values["war"] == approx(war, abs=last_digit[1])


def test_table_14_requirements():
    values = required(PUBLISHED)
    printed = {"ao": 0.881, "aa": 0.942, "ai": 0.945}
    assert {key: round(values[key, ""], 3) for key in printed} == printed
    assert round(values["mean_between_failures", "km"]) == 185
    assert round(values["mission_mean_between_failures", "km"]) == 429
    assert round(values["mttr", ""], 2) == 1.89
    assert round(values["maintenance_ratio", ""], 2) == 1.48


def test_figure_6_and_the_other_method_beside_it():
    published, standard = xlram.run(PUBLISHED), xlram.run(TANK)
    table = published["goals_readiness"]
    assert list(table["probability"][:2].round(4)) == [0.5948, 0.4047]
    assert list(table["min_up"]) == [31, 24, 21, 0]
    assert list(table["other_min_up"]) == [32, 25, 21, 0]
    assert list(table["other_probability"]) == list(standard["goals_readiness"]["probability"])
    assert "59.48%" in messages(standard, "methods_differ")[0]
    assert not messages(xlram.run(TANK | {"goals_fleet_size": 100}), "methods_differ")


@pytest.mark.parametrize("fleet", [1, 2, 35, 1030, 100_000])
@pytest.mark.parametrize("fraction", [0.55, 1])
def test_required_ao_solves_the_binomial_sum(fleet, fraction):
    results = xlram.run(TANK | {"goals_fleet_size": fleet, "goals_ready_fraction": fraction})
    count = math.ceil(fleet * Fraction(str(fraction)))
    assert results["goals_required_up"] == count
    assert binomial_tail(count, fleet, results["goals_required_ao"]) == approx(0.95, abs=1e-8)


def test_no_share_in_thousandths_gains_or_loses_a_unit():
    for fleet in (7, 35, 100, 300, 1000, 99_999, 100_000):
        for share in range(1001):
            exact = Fraction(fleet * share, 1000)
            assert units_needed(fleet, share / 1000) == math.ceil(exact)
            assert units_needed(fleet, share / 1000, round_down=True) == math.floor(exact)


def test_categories_in_any_order_and_none_at_zero():
    """Three units at 90%: 0.729 for three up, 0.243 for two, 0.028 for fewer."""
    categories = [["category", "min_fraction"], ["most", 0.6], ["all", 1], ["empty", 0.5]]
    results = xlram.run(
        TANK | {"goals_fleet_size": 3, "goals_ao": 0.9, "goals_categories": categories}
    )
    assert list(results["goals_readiness"]["probability"]) == approx([0.243, 0.729, 0])
    assert "2.80%" in messages(results, "uncategorized")[0]


def test_delay_tree_by_hand():
    results = xlram.run(DERIVED)
    paths = results["goals_paths"].set_index("path")
    assert paths["hours"].to_dict() == {
        "report > part on hand": 3,
        "report > order part > from depot": 317,
        "report > order part > in stock": 65,
    }
    assert list(paths["probability"]) == approx([0.6, 0.12, 0.28])
    assert results["goals_values"]["aldt_hours"][0] == approx(1.8 + 38.04 + 18.2)
    echelons = results["goals_echelons"].set_index("echelon")["aldt_hours"]
    assert echelons.to_dict() == approx({"unit": (1.8 + 18.2) / 0.88, "depot": 317})
    assert set(results["goals_echelons"]["scenario"]) == set(paths["scenario"]) == {"peace"}


def test_a_tree_deeper_than_the_call_stack():
    chain = [["peace", f"s{n}", f"s{n - 1}" if n else None, 1, 0.5, None] for n in range(3000)]
    values = by_scenario(DERIVED | {"goals_delays": [DELAY_HEADER, *chain]})
    assert values["aldt_hours"]["peace"] == 1500


def test_blank_hours_come_from_the_activities_of_table_8():
    results = xlram.run(DERIVED)
    summed = results["goals_profile"].iloc[0]
    assert list(summed[1:6]) == [321, 279, 7118, 1042, 8760]
    typed = with_cell(TANK, "goals_scenarios", 0, "aldt_hours", 58.04)
    assert list(results["goals_values"]["mctbf"]) == approx(list(by_scenario(typed)["mctbf"]))
    assert [f.code for f in results.findings if f.level == "warning"] == []


@pytest.mark.parametrize(
    ("column", "value", "code", "quoted"),
    [
        ("total_hours", 8784, "activities_differ", "8,760.000"),
        ("operating_hours", 320, "activities_differ", "321.000"),
        ("total_hours", 8000, "over_budget", "1,042.00"),
        ("aldt_hours", 57.5, "tree_differs", "58.04"),
        ("operating_hours", 8000, "overworked", "7,716.3"),
    ],
)
def test_a_row_that_disagrees_is_a_finding(column, value, code, quoted):
    results = xlram.run(with_cell(DERIVED, "goals_scenarios", 0, column, value))
    (message,) = messages(results, code)
    assert "peace" in message and quoted in message


def test_crews_weight_the_labor_ratio():
    """Ao 90% of 1,000 hours, less 40 preventive, is 6 failures of 2 + 8 hours."""
    rows = [
        [*SCENARIO_HEADER, "corrective_crew", "preventive_crew"],
        ["war", 1000, 200, 40, 8, None, 3, 2],
    ]
    study = TANK | {"goals_scenarios": rows, "goals_usage": None, "goals_ao": 0.9, "goals_mttr": 2}
    values = by_scenario(study).loc["war"]
    assert values["maintenance_ratio"] == approx((12 + 40) / 200)
    assert values["labor_ratio"] == approx((12 * 3 + 40 * 2) / 200)


def test_mission_curves_of_section_4_5():
    curves = xlram.run(PUBLISHED)["goals_missions"].set_index(["scenario", "metric", "usage"])
    at_100_km = curves.loc["war", "km", 100]
    assert at_100_km["reliability"] == approx(0.9 ** (100 / (316.665 / 7)))
    assert at_100_km["success"] == approx(0.881 * math.exp(-100 / 429), abs=1e-3)
    # With no missions, the mean between failures of Table 14 takes its place.
    assert curves.loc["peace", "km", 60]["reliability"] == approx(math.exp(-60 / 50.4), abs=2e-3)


def test_a_goal_that_cannot_be_met_says_what_could_be():
    results = xlram.run(TANK | {"goals_ao": 0.96})
    peace, war = (row for _, row in results["goals_values"].iterrows())
    assert peace[["failures", "mctbf", "ai", "aa", "mttr", "labor_ratio"]].isna().all()
    assert peace["highest_ao"] == approx(1 - 456 / 8760)
    assert war["mctbf"] == approx(28.615 / ((216 * 0.04 - 4) / 12.69))
    (message,) = messages(results, "infeasible")
    assert "peace" in message and "94.79%" in message


def test_down_time_equal_to_preventive_time_leaves_no_failures():
    """1000 x (1 - 0.95) is 50.00000000000004 in floating point."""
    rows = [SCENARIO_HEADER, ["peace", 1000, 100, 50, 8, None], WAR]
    values = by_scenario(TANK | {"goals_scenarios": rows, "goals_ao": 0.95})
    assert math.isnan(values["mctbf"]["peace"])


def test_many_scenarios_share_one_finding():
    rows = [SCENARIO_HEADER, WAR, PEACE, *([f"s{n}", *PEACE[1:]] for n in range(299))]
    results = xlram.run(TANK | {"goals_scenarios": rows, "goals_ao": 0.96})
    (message,) = messages(results, "infeasible")
    assert "(300 in all)" in message and "94.79%" in message


def test_the_scenarios_that_set_the_requirements():
    def sources(study):
        table = xlram.run(study)["goals_requirements"].set_index("requirement")["scenario"]
        return table["mttr"], table["mctbf"]

    three = TANK | {"goals_scenarios": [SCENARIO_HEADER, PEACE, WAR, ["last", *PEACE[1:]]]}
    three |= {"goals_method": "published"}
    assert sources(three) == ("peace", "war")
    assert sources(with_cell(three, "goals_scenarios", 1, "missions", 0)) == ("peace", "last")
    chosen = three | {"goals_maintenance_scenario": "WAR", "goals_mission_scenario": "peace"}
    assert sources(chosen) == ("war", "peace")
    assert math.isnan(required(chosen)["mean_between_failures", "rounds"])


def test_an_ao_below_the_required_one_is_a_finding():
    assert messages(xlram.run(TANK), "readiness_short") == []
    (message,) = messages(xlram.run(TANK | {"goals_ao": 0.85}), "readiness_short")
    assert f"{binomial_tail(28, 35, 0.85):.2%}" in message


def test_rounding_that_moves_the_budget_is_a_finding():
    """All of 35 up takes 0.95^(1/35) = 0.99854, so 0.999 allows a third less down time."""
    all_up = {"goals_ready_fraction": 1}
    assert "99.8536%" in messages(xlram.run(PUBLISHED | all_up), "ao_rounding")[0]
    assert messages(xlram.run(TANK | all_up), "ao_rounding") == []
    assert messages(xlram.run(PUBLISHED), "ao_rounding") == []


def test_a_delay_may_be_typed_in_days():
    study = with_cell(TANK, "goals_scenarios", 0, "aldt_hours", "2.5 days")
    assert by_scenario(study)["aldt_hours"]["peace"] == 60
