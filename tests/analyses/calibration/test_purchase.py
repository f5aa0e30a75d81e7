"""The purchase, against the paper's tables and closed queues solved in other ways."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import xlram
from tests.analyses.calibration.support import FIXED, POWER_METER, PROTRACTOR, codes, gauge, study
from xlram.analyses.calibration.closed_queue import exact_shortages, simulated_shortages
from xlram.analyses.calibration.instruments import Instrument, Plan, Times


def markov(cycle, turnaround, servers, required):
    times = (Times("exponential", mean, 1) for mean in (cycle, turnaround))
    return Instrument("gauge", *times, servers, required)


def test_the_sample_gives_tables_1_8_and_10():
    observed = [
        PROTRACTOR | {"observed_sojourn_days": 26.03},
        POWER_METER | {"observed_sojourn_days": 48.16},
    ]
    results = xlram.run(study(*observed, method="published"))
    assert results["calibration_losses"].iloc[:, 1:].to_numpy() == pytest.approx(
        np.array([[845_625_000, 3_382_500, 81, 273_982_500], [78_375_000, 313_500, 49, 15_361_500]])
    )
    assert list(results["calibration_options"].total_cost[10:13]) == pytest.approx(
        [21_361_500, 12e6, 18e6]
    )
    assert list(results["calibration_results"].units) == [2, 2]
    assert list(results["calibration_results"].standard_units) == [4, 1]
    assert codes(results).count("methods_differ") == 1  # it names both instruments


@pytest.mark.parametrize(
    ("cycle", "turnaround", "days"),
    [
        (146, 10.2, 11 * 3),
        (730, 21, 21 / 2),
        (365, 21, 21),
        (3, 2, 244),
        (1, 0.1, 365),
        (0.5, 0.1, 365),
    ],
)
def test_published_down_days_round_as_the_paper_does(cycle, turnaround, days):
    row = gauge(cycle_days=cycle, turnaround_days=turnaround, **FIXED)
    results = xlram.run(study(row, method="published", runs=1))
    assert results["calibration_losses"].down_days[0] == days
    assert list(results["calibration_options"].shortage[:2]) == [days / 365, 0]


def test_the_standard_choice_of_a_power_meter_is_close_and_rests_on_the_cycle():
    random = xlram.run(study(PROTRACTOR, POWER_METER))
    one_meter = 6e6 + 1.14e9 * 0.9 / 16 * 42 / (365 + 42)
    assert random["calibration_results"].total_cost[1] == pytest.approx(one_meter)
    assert [f.message[:17] for f in random.findings if f.code == "close_call"] == [
        "Laser Power Meter"
    ]
    fixed = {"cycle_distribution": "fixed"}
    scheduled = xlram.run(study(PROTRACTOR | fixed, POWER_METER | fixed))
    assert list(scheduled["calibration_results"].units) == [2, 2]
    assert "random_cycle" in set(codes(random)) - set(codes(scheduled))


def test_a_choice_that_chance_reversed_is_reported():
    """In closed form, 2 units are short 21 exp(-120/21) days a cycle, so a third does not pay."""
    scheduled = PROTRACTOR | {"cycle_distribution": "fixed"}
    outcomes = set()
    for seed in range(1, 21):
        results = xlram.run(study(scheduled, seed=seed, max_spares=2))
        outcomes.add(
            (results["calibration_results"].units[0], "uncertain_choice" in codes(results))
        )
    assert outcomes == {(2, False), (2, True), (3, True)}
    longer = xlram.run(study(scheduled, POWER_METER, arrivals=20_000, max_spares=2))
    assert longer["calibration_results"].units[0] == 2
    assert "uncertain_choice" not in codes(longer)


@pytest.mark.parametrize("age", [False, True])
@pytest.mark.parametrize(("servers", "required"), [(1, 1), (2, 3), (5, 2)])
def test_the_closed_queue_solves_the_balance_equations(servers, required, age):
    units = required + 2
    rates = np.zeros((units + 1, units + 1))
    for away in range(units):
        rates[away, away + 1] = (units - away if age else min(required, units - away)) / 30
        rates[away + 1, away] = min(away + 1, servers) / 12
    equations = np.vstack([(rates - np.diag(rates.sum(axis=1))).T, np.ones(units + 1)])
    chances = np.linalg.lstsq(equations, np.eye(units + 2)[-1], rcond=None)[0]
    exact = exact_shortages(markov(30, 12, servers, required), 2, age)
    assert exact[2] == pytest.approx(chances[3:].sum())


@pytest.mark.parametrize("age", [False, True])
@pytest.mark.parametrize(("servers", "required"), [(1, 1), (2, 3)])
def test_the_closed_loop_simulation_gives_the_exact_closed_queue(servers, required, age):
    instrument = markov(30, 18, servers, required)
    simulated, _ = simulated_shortages(instrument, 2, age, Plan(6000, 10), lambda done: None)
    assert simulated == pytest.approx(exact_shortages(instrument, 2, age), rel=0.05)


def test_a_fixed_closed_loop_worked_by_hand():
    # One unit: 10 days in use, 15 away. More: the lab returns one every 15 days, used for 10.
    results = xlram.run(study(gauge(cycle_days=10, turnaround_days=15, **FIXED), max_spares=2))
    assert list(results["calibration_options"].shortage) == pytest.approx(
        [0.6, 1 / 3, 1 / 3], abs=1e-3
    )


def test_ample_servers_give_erlangs_loss_formula_for_any_turnaround():
    row = gauge(cycle_days=10, servers=9, turnaround_distribution="lognormal", turnaround_cv=0.7)
    shortages = xlram.run(study(row, max_spares=2, arrivals=5000))["calibration_options"].shortage
    assert list(shortages) == pytest.approx([1 / 2, 1 / 5, 1 / 16], rel=0.05)


def test_a_hopeless_lab_does_not_overflow():
    shortages = exact_shortages(markov(0.001, 1000, 1, 500), 500, False)
    assert shortages == pytest.approx(1)


def test_the_last_option_may_win_and_a_tie_buys_fewer():
    assert "at_limit" in codes(xlram.run(study(PROTRACTOR, max_spares=2)))
    assert "at_limit" not in codes(xlram.run(study(PROTRACTOR, max_spares=4)))
    tie = gauge(price=1000, asset_price=400_000, cycle_days=365, observed_sojourn_days=10)
    results = xlram.run(study(tie, method="published", residual_ratio=0))
    assert list(results["calibration_options"].total_cost[:2]) == [2000, 2000]
    assert results["calibration_results"].units[0] == 1


def test_500_instruments_get_their_own_answers_and_grouped_findings():
    rows = [PROTRACTOR | {"equipment": f"item {number}"} for number in range(500)]
    results = xlram.run(study(*rows, arrivals=100, runs=2))
    assert set(results["calibration_results"].units) == {4}
    assert len(codes(results)) == len(set(codes(results)))
    assert any("(500 in all)" in f.message for f in results.findings)


@pytest.mark.parametrize(
    ("inputs", "name"),
    [
        (study(gauge(cycle_distribution="gamma")), "calibration_equipment.cycle_cv"),
        (study(gauge(cycle_distribution="weibull", cycle_cv=0)), "calibration_equipment.cycle_cv"),
        (
            study(gauge(turnaround_distribution="uniform", turnaround_cv=0.6)),
            "calibration_equipment.turnaround_cv",
        ),
        (study(gauge(), warmup=1000), "calibration_warmup"),
        (study(gauge(), PROTRACTOR, arrivals=5_000_001), "calibration_arrivals"),
        (study(gauge(), arrivals=1e300), "calibration_arrivals"),
        (study(gauge(**FIXED), arrivals=2_000_000), "calibration_arrivals"),
        (study(gauge(), arrivals=1, runs=100_001), "calibration_runs"),
    ],
)
def test_refusals(inputs, name):
    with pytest.raises(xlram.InputError) as refusal:
        xlram.run(inputs)
    assert [problem.name for problem in refusal.value.problems] == [name]


def test_a_short_closed_loop_is_reported():
    assert "short_simulation" in codes(xlram.run(study(gauge(**FIXED), arrivals=99)))
    assert "short_simulation" not in codes(xlram.run(study(gauge(**FIXED), arrivals=100)))


def test_a_cv_that_is_not_used_is_reported():
    assert "unused_input" in codes(xlram.run(study(gauge(cycle_cv=0.3))))
    assert "unused_input" not in codes(xlram.run(study(gauge(cycle_cv=1))))


def sizes(low, high):
    return st.floats(low, high).map(lambda power: 10**power)


DISTRIBUTIONS = st.sampled_from(
    ["exponential"] * 3 + ["fixed", "uniform", "lognormal", "gamma", "weibull"]
)
ROWS = st.builds(
    gauge,
    price=sizes(-3, 300),
    asset_price=sizes(-3, 308),
    cycle_days=sizes(-4, 5),
    turnaround_days=sizes(-4, 5),
    servers=st.sampled_from([1, 2, 9, 1000]),
    required=st.sampled_from([1, 3, 1000]),
    cycle_distribution=DISTRIBUTIONS,
    turnaround_distribution=DISTRIBUTIONS,
    cycle_cv=st.floats(0.01, 5),
    turnaround_cv=st.floats(0.01, 5),
)
SCALARS = st.fixed_dictionaries(
    {
        "arrivals": st.integers(1, 30),
        "runs": st.sampled_from([1, 2, 17]),
        "max_spares": st.integers(0, 3),
        "spares_age": st.booleans(),
        "residual_ratio": st.floats(0, 1),
        "method": st.sampled_from(["standard", "published"]),
    }
)


@settings(max_examples=120, derandomize=True, deadline=None, database=None)
@given(ROWS, SCALARS)
def test_odd_inputs_give_a_sensible_result_or_a_refusal(row, scalars):
    try:
        results = xlram.run(study(row, **scalars))
    except xlram.InputError:
        return
    options = results["calibration_options"]
    assert options.shortage.between(0, 1).all()
    assert results["calibration_results"].total_cost[0] == options.total_cost.min()
    for name in results:
        numbers = results[name].select_dtypes("number").fillna(0).to_numpy()
        assert (np.isfinite(numbers) & (numbers >= 0)).all(), name
