"""What must hold whatever the numbers. Each test compares two runs, or a run with its inputs."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import xlram
from tests.support.uav import codes, uav

few = settings(max_examples=20)
UNITS = st.sampled_from([1e-6, 1e-3, 1 / 1300, 60.0, 1e4])
METHODS = st.sampled_from(["standard", "published"])


def close(figures):
    return pytest.approx(figures, rel=1e-9, nan_ok=True)


def scaled(inputs, factor, *names):
    return inputs | {name: inputs[name] * factor for name in names}


def upside_down(inputs):
    return {n: [v[0], *v[:0:-1]] if isinstance(v, list) else v for n, v in inputs.items()}


RELIABILITY = st.fixed_dictionaries(
    {
        "annual_hours": st.floats(100, 8000),
        "reliability_mtbf": st.floats(10, 1000),
        "reliability_mtbpm": st.floats(5, 500),
        "reliability_recovery_ratio": st.floats(0.9, 0.9995),
        "reliability_target": st.floats(0.5, 0.95),
    }
)


@few
@given(RELIABILITY, UNITS)
def test_reliability_in_other_units_of_time(inputs, unit):
    other = scaled(inputs, unit, "annual_hours", "reliability_mtbf", "reliability_mtbpm")
    years = "reliability_interval_years"
    assert xlram.run(other)[years] == close(xlram.run(inputs)[years])


@few
@given(RELIABILITY, st.floats(0.5, 1), st.floats(0.1, 10))
def test_a_lower_target_is_never_reached_sooner_whatever_the_mtbf(inputs, lower, longer):
    other = scaled(scaled(inputs, lower, "reliability_target"), longer, "reliability_mtbf")
    assert xlram.run(other)["reliability_pm_count"] >= xlram.run(inputs)["reliability_pm_count"]


@few
@given(RELIABILITY, st.floats(1, 50), st.floats(0, 1), st.floats(0.1, 10))
def test_a_split_task_and_the_annual_hours_leave_the_years_alone(inputs, frequency, share, busier):
    def years(study, *frequencies):
        tasks = [["task", "frequency"], *([f"t{n}", f] for n, f in enumerate(frequencies))]
        study = study | {"reliability_mtbpm": None, "reliability_tasks": tasks}
        return xlram.run(study)["reliability_interval_years"]

    split = years(
        scaled(inputs, busier, "annual_hours"), frequency * share, frequency * (1 - share)
    )
    assert split == close(years(inputs, frequency))


MAINTAINABILITY = st.fixed_dictionaries(
    {
        "annual_hours": st.just(1000),
        "maintainability_mtbf": st.floats(1, 1e6),
        "maintainability_shape": st.floats(1.05, 8),
        "maintainability_planned_cost": st.just(1e6),
        "maintainability_unplanned_cost": st.floats(1.2e6, 1e8),
    }
)


@few
@given(MAINTAINABILITY, UNITS, st.sampled_from([1e-3, 10, 1e3]))
def test_maintainability_in_other_units_of_money_and_time(inputs, money, time):
    other = scaled(inputs, money, "maintainability_planned_cost", "maintainability_unplanned_cost")
    other = scaled(other, time, "annual_hours", "maintainability_mtbf")
    one, two = (xlram.run(each)["maintainability_interval_years"] for each in (inputs, other))
    assert one == (two and close(two))


@settings(max_examples=60)
@given(MAINTAINABILITY)
def test_a_chosen_step_finds_the_exact_optimum_or_says_that_it_is_flat(inputs):
    results = xlram.run(inputs)
    if exact := results["maintainability_exact_hours"]:
        assert 300 < exact / results["maintainability_step_used"] < 760
        hours = results["maintainability_interval_hours"]
        assert hours < results["maintainability_steps"].hours.iloc[-1]
        assert hours == pytest.approx(exact, rel=0.01) or "flat_optimum" in codes(results)


LEVELS = ["level", "frequency", "repair_hours", "planned_hours", "labor_rate", "material_ratio"]
COST = st.builds(
    lambda intervals, **drawn: uav(
        "cost",
        cost_method="standard",
        cost_alternatives=[["interval_years", "material_ratio"], *([n, 0.05] for n in intervals)],
        **drawn,
    ),
    st.lists(st.integers(1, 15), min_size=1, max_size=4, unique=True),
    cost_years=st.integers(1, 30),
    cost_start_age=st.integers(0, 12),
    cost_min_years_left=st.integers(0, 4),
    cost_frequency_growth=st.floats(-0.02, 0.15),
    cost_discount_rate=st.floats(-0.02, 0.1),
    cost_overhaul_cost=st.sampled_from([None, 1e10]),
)


def npvs(inputs):
    results = xlram.run(inputs)
    return results["cost_totals"].sort_values("interval_years").npv.to_numpy()


@few
@given(COST, st.floats(-0.02, 0.2))
def test_cost_in_real_and_in_nominal_rates(inputs, inflation):
    rates = ("operating_growth", "labor_growth", "material_growth", "discount_rate")
    nominal = {f"cost_{r}": (1 + inputs[f"cost_{r}"]) * (1 + inflation) - 1 for r in rates}
    assert npvs(inputs | nominal) == close(npvs(inputs))


@few
@given(COST, UNITS)
def test_cost_in_another_currency_with_rows_reordered_and_split(inputs, unit):
    money = [n for n in inputs if n.endswith(("_price", "_cost", "_labor_rate"))]
    halves = [
        [f"{level}{half}", frequency / 2, hours, planned / 2, rate * unit, material]
        for level, frequency, hours, planned, rate, material in inputs["cost_levels"][1:]
        for half in "ab"
    ]
    other = upside_down(scaled(inputs, unit, *money) | {"cost_levels": [LEVELS, *halves]})
    assert npvs(other) == close(npvs(inputs) * unit)
    for name in ("cost_best_interval_years", "decision_recommended_years"):
        assert xlram.run(other)[name] == xlram.run(inputs)[name]


@settings(max_examples=40)
@given(COST, st.floats(1, 20))
def test_no_costed_cycle_passes_the_limit_without_a_warning(inputs, limit):
    results = xlram.run(inputs | {"decision_limit_years": limit})
    years, flows = results["decision_recommended_years"], results["cost_flows"]
    if years is None or years in set(results["decision_options"].interval_years):
        paid = flows[flows.interval_years == (years or 0)].planned_depot.to_numpy() > 0
        ends = [-inputs["cost_start_age"], *(np.flatnonzero(paid) + 1), len(paid)]
        warned = codes(results) & {"overdue", "due_now", "last_cycle_past_limit"}
        assert np.diff(ends).max() <= limit * (1 + 1e-9) or warned


DECISION = st.builds(
    lambda evidence, costs, limit, method: {
        "decision_evidence": [
            ["basis", "years", "kind"],
            *([f"b{n}", *row] for n, row in enumerate(evidence)),
        ],
        "decision_costs": [["interval_years", "npv"], *map(list, costs.items())],
        "decision_limit_years": limit,
        "decision_method": method,
    },
    st.lists(
        st.tuples(st.integers(2, 60).map(lambda n: n / 4), st.sampled_from(["limit", "optimum"])),
        min_size=1,
        max_size=5,
    ),
    st.dictionaries(st.integers(0, 14), st.integers(1000, 1040), max_size=6),
    st.none() | st.floats(0.5, 15),
    METHODS,
)


@settings(max_examples=60)
@given(DECISION)
def test_a_limit_is_kept_or_under_the_vote_named(inputs):
    results = xlram.run(inputs)
    years = results["decision_recommended_years"] or np.inf
    limits = [row[1] for row in inputs["decision_evidence"] if row[2] == "limit"]
    assert years <= (inputs["decision_limit_years"] or np.inf) * (1 + 1e-9)
    assert ("past_limit" in codes(results)) == (years > min(limits, default=np.inf))
    assert inputs["decision_method"] == "published" or "past_limit" not in codes(results)


@few
@given(DECISION, UNITS)
def test_the_decision_in_another_currency_with_rows_reordered(inputs, unit):
    header, *rows = inputs["decision_costs"]
    other = inputs | {"decision_costs": [header, *([n, npv * unit] for n, npv in rows)]}
    one, two = xlram.run(inputs), xlram.run(upside_down(other))
    assert one["decision_recommended_years"] == two["decision_recommended_years"]
    assert codes(one) == codes(two)


@settings(max_examples=40)
@given(DECISION, st.floats(1, 3))
def test_a_looser_limit_never_costs_more_than_the_tolerance(inputs, looser):
    def cost(limit):
        results = xlram.run(inputs | {"decision_limit_years": limit})
        return dict(inputs["decision_costs"]).get(results["decision_recommended_years"], np.inf)

    limit = inputs["decision_limit_years"] or 8
    assert cost(limit * looser) <= cost(limit) * (1.01 + 1e-9)


def economic(investment, rate, cost, growth, salvage=()):
    return {
        "economic_life_investment": investment,
        "economic_life_interest_rate": rate,
        "economic_life_sources": [["source", "annual_cost", "growth"], ["A", cost, growth]],
        "economic_life_salvage": [["year", "value"], *map(list, salvage)],
    }


def life(inputs):
    return xlram.run(inputs)["economic_life_results"].years.astype(float).iloc[0]


ECONOMIC = st.tuples(st.floats(-0.03, 0.12), st.floats(2, 30), st.floats(0.02, 0.3))


@few
@given(ECONOMIC, UNITS)
def test_economic_life_in_another_currency_with_salvage_reordered_and_filled_in(study, unit):
    rate, cost, growth = study
    salvage = [(10, 0), (6, 30 * unit), (1, 80 * unit), (2, 60 * unit)]
    other = economic(100 * unit, rate, cost * unit, growth, salvage)
    assert life(other) == close(life(economic(100, *study, [(2, 60), (10, 0)])))


@few
@given(ECONOMIC, st.integers(1, 20))
def test_a_salvage_table_that_stops_gives_no_optimum_where_it_stops(study, last):
    salvage = [(year, 100 * 0.85**year) for year in range(1, last + 1)]
    assert not life(economic(100, *study, salvage)) >= last


@few
@given(ECONOMIC, st.floats(0, 0.1))
def test_inflation_left_in_the_rates_only_ever_shortens_the_economic_life(study, inflation):
    """The result says so, and asks for real rates."""
    rate, cost, growth = study
    up = 1 + inflation
    nominal = economic(100, (1 + rate) * up - 1, cost * up, (1 + growth) * up - 1)
    assert np.nan_to_num(life(nominal), nan=99) <= np.nan_to_num(
        life(economic(100, *study)), nan=99
    )


SITES = st.lists(st.tuples(st.floats(0.01, 0.5), st.floats(1, 4)), min_size=1, max_size=4)


def corroding(sites, allowance):
    rows = [
        [f"s{n}", years, loss]
        for n, (first, times) in enumerate(sites)
        for years, loss in ((4, first), (8, first * times))
    ]
    return {
        "corrosion_allowance_mm": allowance,
        "corrosion_measurements": [["site", "years", "loss_mm"], *rows],
        "corrosion_categories": [["category"], ["C3"]],
    }


@few
@given(SITES, st.floats(0.1, 2), st.floats(1, 3))
def test_no_site_corrodes_through_before_the_overhaul(sites, allowance, thicker):
    def advice(inputs):
        return xlram.run(inputs)["decision_recommended_years"]

    inputs = corroding(sites, allowance)
    lives = xlram.run(inputs)["corrosion_lives"][["years", "curve_years"]].to_numpy(dtype=float)
    assert advice(inputs) <= np.nanmin(lives) * (1 + 1e-9)
    assert advice(upside_down(inputs)) == close(advice(inputs))
    assert advice(corroding(sites, allowance * thicker)) >= advice(inputs)
    assert advice(corroding([*sites, (0.01, 1)], allowance)) <= advice(inputs)
