"""Which scenario sets each requirement, and what must hold of it whatever the numbers."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import xlram
from tests.analyses.goals.support import SCENARIO_HEADER, TANK, USAGE_HEADER, messages, with_cell
from tests.support.workbooks import assert_follows, assert_sound, result_of

MISSES = "requirement_misses_scenario"
RELIABILITY = ["mctbf", "mean_between_failures", "mission_mean_between_failures"]


def reliability(study):
    table = xlram.run(study)["goals_requirements"].fillna({"metric": ""})
    table = table[table.requirement.isin(RELIABILITY)]
    return table.set_index(["requirement", "metric"]).sort_index()


def test_standard_takes_each_requirement_from_the_scenario_that_needs_most():
    required = reliability(TANK)  # Table 14: 32.5 hours in peace, and 184.8 km in war
    assert required.loc["mctbf", ""].tolist() == [approx(32.5, abs=0.1), "peace"]
    assert required.loc["mean_between_failures", "km"].tolist() == [approx(184.8, abs=0.1), "war"]
    assert not messages(xlram.run(TANK), MISSES)


def test_the_wartime_mctbf_misses_the_goal_in_peace():
    # By hand: 1 - (456 + 321 / 16.72 x (1.89 + 57.5)) / 8760 = 81.8%.
    for choice in ({"goals_method": "published"}, {"goals_mission_scenario": "war"}):
        (message,) = messages(xlram.run(TANK | choice), MISSES)
        assert "peace" in message and "81.8%" in message


def test_an_infeasible_scenario_leaves_no_requirement_that_rests_on_it(tmp_path):
    study = with_cell(TANK, "goals_scenarios", 0, "preventive_hours", 2000)
    required = reliability(study).value
    assert np.isnan([required["mctbf", ""], required["mean_between_failures", "km"]]).all()
    assert required["mission_mean_between_failures", "km"] == approx(429.4, abs=0.1)  # Table 14
    assert_sound(result_of(study, tmp_path))


def test_the_strictest_scenario_follows_edits(tmp_path):
    result, changes = result_of(TANK, tmp_path), {}
    for change in ({"goals_ao": 0.94}, {"goals_ao": 0.95}, {"goals_mission_scenario": "war"}):
        changes |= change
        assert_follows(result, TANK, changes, ["goals_requirements"])


SCENARIO = st.tuples(
    st.integers(200, 9000),  # total hours
    st.floats(0.01, 0.5),  # share operating
    st.floats(0, 0.03),  # share in preventive maintenance
    st.integers(0, 100),  # ALDT
    st.integers(1, 50),  # missions
    st.integers(1, 5000),  # km
)


def study_of(scenarios, hour=1, ao=0.9):
    rows = [
        [f"s{n}", total * hour, total * use * hour, total * care * hour, aldt * hour, missions]
        for n, (total, use, care, aldt, missions, _) in enumerate(scenarios)
    ]
    return TANK | {
        "goals_ao": ao,
        "goals_mttr": 2 * hour,
        "goals_scenarios": [SCENARIO_HEADER, *rows],
        "goals_usage": [USAGE_HEADER, *([f"s{n}", "km", s[-1]] for n, s in enumerate(scenarios))],
    }


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.lists(SCENARIO, min_size=1, max_size=4))
def test_the_contract_holds_in_every_scenario_whatever_the_order_and_unit(scenarios):
    required = reliability(study_of(scenarios)).value.to_numpy()
    for total, use, care, aldt, _, km in scenarios:
        for failures in (total * use / required[0], km / required[1]):
            assert 1 - care - failures * (2 + aldt) / total >= 0.9 - 1e-9
    in_minutes = reliability(study_of(scenarios[::-1], hour=60)).value.to_numpy()
    assert in_minutes == approx(required * [60, 1, 1])
    assert (reliability(study_of(scenarios, ao=0.85)).value.to_numpy() <= required).all()
