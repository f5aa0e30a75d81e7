"""The fleet plan against a SimPy simulation that follows every system by itself."""

import math

import numpy as np
import pytest
import simpy
from hypothesis import given, settings
from hypothesis import strategies as st

import xlram
from tests.support.uav import codes
from tests.support.workbooks import assert_follows, assert_sound, result_of

HEADER = ["year", "systems", "age_years"]
PLAN = {
    "fleet_plan_deliveries": [HEADER, [None, 6, 1.5], [2030, 12, None], [2031, 7, None]],
    "fleet_plan_first_year": 2030,
    "fleet_plan_years": 8,
    "fleet_plan_interval_years": 2.5,
    "fleet_plan_overhaul_months": 5,
    "fleet_plan_bays": 3,
    "fleet_plan_ao": 0.9,
    "fleet_plan_required_ready": 16,
    "fleet_plan_overhaul_cost": 100,
    "fleet_plan_annual_cost": 12,
    "fleet_plan_cost_growth": 0.03,
    "fleet_plan_discount_rate": 0.05,
}


def simulated(rows, years, interval, stay, bays, years_left):
    """How many are delivered, waiting and in the depot in the middle of each month."""
    clock = simpy.Environment(1)
    depot, states, seen = simpy.Resource(clock, bays or 10_000), {}, []

    def system(number, arrives, due):
        yield clock.timeout(arrives - 1)
        states[number] = "usable"
        while due <= 12 * (years - years_left):
            yield clock.timeout(due - clock.now)
            states[number] = "waiting"
            with depot.request() as bay:
                yield bay
                states[number] = "in depot"
                yield clock.timeout(stay)
            states[number], due = "usable", clock.now + interval

    def watch():
        yield clock.timeout(0.5)
        while True:
            now = list(states.values())
            seen.append([len(now), now.count("waiting"), now.count("in depot")])
            yield clock.timeout(1)

    for row, (year, count, age) in enumerate(rows):
        for nth in range(count):
            arrives = 1 if age is not None else 12 * (year - 2030) + 12 * nth // count + 1
            due = arrives + interval if age is None else max(1, 1 + interval - round(12 * age))
            clock.process(system((row, nth), arrives, due))
    clock.process(watch())
    clock.run(12 * years + 1)
    return seen


new = st.tuples(st.integers(2030, 2033), st.integers(1, 20), st.none())
in_service = st.tuples(st.none(), st.integers(1, 12), st.integers(0, 24).map(lambda n: n / 4))


@settings(max_examples=40)
@given(
    st.lists(new | in_service, min_size=1, max_size=4),
    st.integers(4, 9),
    st.integers(1, 50),
    st.integers(1, 14),
    st.none() | st.integers(1, 6),
    st.integers(0, 3),
)
def test_it_equals_a_simulation_of_each_system(rows, years, interval, stay, bays, years_left):
    results = xlram.run(
        PLAN
        | {
            "fleet_plan_deliveries": [HEADER, *rows],
            "fleet_plan_years": years,
            "fleet_plan_interval_years": interval / 12,
            "fleet_plan_overhaul_months": stay,
            "fleet_plan_bays": bays,
            "fleet_plan_min_years_left": years_left,
        }
    )
    months = results["fleet_plan_months"][["delivered", "waiting", "in_depot"]]
    assert months.to_numpy().tolist() == simulated(rows, years, interval, stay, bays, years_left)
    unlimited = np.array(simulated(rows, years, interval, stay, None, years_left))
    assert results["fleet_plan_bays_needed"] == unlimited[:, 2].max()


def test_a_year_by_hand():
    """Three in service, all due at once, go through one bay for four months each."""
    inputs = PLAN | {"fleet_plan_deliveries": [HEADER, [None, 3, 9]], "fleet_plan_years": 2}
    inputs |= {
        "fleet_plan_overhaul_months": 4,
        "fleet_plan_bays": 1,
        "fleet_plan_required_ready": 2,
    }
    results = xlram.run(inputs)
    years = results["fleet_plan_by_year"]
    assert list(years.availability) == pytest.approx([0.9 * (0 + 4 + 8) / 36, 0.9])
    assert list(years.ready_probability) == pytest.approx([0, 0.9**3 + 3 * 0.9**2 * 0.1])
    assert results["fleet_plan_npv"] == pytest.approx(336 + 36 * 1.03 / 1.05)
    assert {"depot_backlog", "readiness_missed"} <= codes(results)
    operating = xlram.run(inputs | {"fleet_plan_overdue": "operates"})
    assert (results["fleet_plan_float"], operating["fleet_plan_float"]) == (3, 1)


def test_the_build_up_is_not_a_miss():
    results = xlram.run(PLAN | {"fleet_plan_interval_years": None, "fleet_plan_required_ready": 20})
    assert math.isnan(results["fleet_plan_by_year"].ready_probability[0])
    assert "readiness_missed" not in codes(results)
    assert results["fleet_plan_overhauls"] == 0 and results["fleet_plan_trades"].empty


def test_the_chance_with_the_bays_needed_is_that_of_their_own_run(tmp_path):
    study = PLAN | {"fleet_plan_bays": 1, "fleet_plan_required_ready": 10}
    results = xlram.run(study)
    alone = xlram.run(study | {"fleet_plan_bays": results["fleet_plan_bays_needed"]})
    lowest = alone["fleet_plan_by_year"].ready_probability.min()
    assert f"lowest chance would be {lowest:.1%}." in result_of(study, tmp_path).text("Summary")
    assert results["fleet_plan_by_year"].ready_probability.min() < lowest


def test_a_trade_equals_its_own_run():
    trade = xlram.run(PLAN)["fleet_plan_trades"].iloc[0]
    alone = xlram.run(PLAN | {"fleet_plan_interval_years": 1.5, "fleet_plan_bays": 2})
    assert (trade.interval_years, trade.bays) == (1.5, 2)
    assert (trade.npv, trade["float"]) == (alone["fleet_plan_npv"], alone["fleet_plan_float"])


@pytest.mark.parametrize("row", [[2038, 1, None], [2029, 1, None], [2031, 1, 2], [None, 1, None]])
def test_a_row_that_has_no_place_in_the_plan_is_refused(row):
    with pytest.raises(xlram.InputError, match=str(row[0] or "neither")):
        xlram.run(PLAN | {"fleet_plan_deliveries": [HEADER, row]})


@pytest.mark.parametrize(
    "changes",
    [
        {
            "fleet_plan_bays": None,
            "fleet_plan_interval_years": 1.04,
            "fleet_plan_min_years_left": 2,
        },
        {"fleet_plan_interval_years": None, "fleet_plan_required_ready": None},
        {"fleet_plan_overdue": "operates", "fleet_plan_overhaul_months": 11, "fleet_plan_ao": 1},
    ],
)
def test_the_workbook_follows_edits(changes, tmp_path):
    workbook = result_of(PLAN, tmp_path)
    assert_sound(workbook)
    names = ["by_year", "months", "float", "bays_needed", "bays_steady", "availability", "npv"]
    assert_follows(workbook, PLAN, changes, [f"fleet_plan_{name}" for name in names])
