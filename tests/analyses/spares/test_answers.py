"""Targets, budgets, costs, findings and refusals."""

import math
from contextlib import contextmanager

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import xlram
from tests.analyses.spares.studies import (
    FAN,
    HELD,
    SHELTER,
    TRANSMITTER,
    TWO_SITES,
    codes,
    part,
    stock_of,
    study,
    unit,
)
from xlram.analyses.spares import curve as curve_module
from xlram.study import progress


def run(items=SHELTER, sites=TWO_SITES, held=None, **scalars):
    return xlram.run(study(sites, items, held, **scalars))


def test_the_answer_costs_no_more_than_the_first_point_that_meets_the_target():
    results = run(target_availability=0.9, maintenance_availability=0.95)
    curve = results["spares_curve"]
    first = curve["investment"][curve["availability"] >= 0.9].min()
    assert results["spares_investment"] < results["spares_hull_investment"] == first
    assert curve["availability"].iloc[-2] < 0.999 * 0.95 <= curve["availability"].iloc[-1]
    assert codes(results) == set()


def test_a_point_meets_its_own_availability_and_its_own_cost():
    items = [unit("a", 0.1, 800, 0.5, 5, 45), unit("b", 0.2, 900, 0, 0, 30)]
    for point in run(items, budget=0)["spares_curve"].itertuples():
        for goal in (
            {"budget": round(point.investment, 9)},
            {"target_availability": point.availability},
        ):
            assert run(items, **goal)["spares_investment"] == pytest.approx(point.investment)


def test_given_both_the_first_to_be_reached_decides():
    needed = run(target_availability=0.97)["spares_investment"]
    poor = run(target_availability=0.97, budget=needed - 1)
    assert poor["spares_investment"] < needed
    assert "target_missed" in codes(poor)
    assert codes(run(target_availability=0.97, budget=needed * 1.11)) == set()
    rich = run(target_availability=0.97, budget=needed * 1.12)
    assert (rich["spares_investment"], codes(rich)) == (needed, {"budget_left"})


@pytest.mark.parametrize("target", [0.95, 0.96, 1])
def test_a_target_at_or_above_the_maintenance_availability(target):
    goal = {"target_availability": target, "maintenance_availability": 0.95}
    results = run(held=HELD, **goal)
    assert (results["spares_investment"], results["spares_annual_cost"]) == (None, None)
    assert "infeasible" in codes(results)
    assert results["spares_stock"].empty
    assert results["spares_held_availability"] == pytest.approx(0.95 * 0.9192119643)
    spent = run(budget=3e8, **goal)
    assert spent["spares_investment"] == run(budget=3e8)["spares_investment"]
    assert {"infeasible", "target_missed"} <= codes(spent)


def test_the_curve_runs_on_to_a_late_answer():
    results = run(target_availability=0.999999)
    assert results["spares_availability"] >= 0.999999
    assert results["spares_curve"]["investment"].iloc[-1] == results["spares_hull_investment"]


def test_annual_cost_worked_by_hand():
    """19,200 hours give 19.2 failures. 9.6 reach the depot, where 2.4 are scrapped.

    The part is removed 9.6 times, 4.8 of them on site, and 1.2 are mended there. Of the other 8.4,
    half are scrapped.
    """
    scrap = {"procurement_days": 100, "repair_cost": 10}
    items = [
        unit("a", 1000, 1000, 0.5, 5, 45, scrap_fraction=0.25, **scrap),
        part("b", 100, "a", 0.5, 0.25, 5, 30, scrap_fraction=0.5, **scrap),
    ]
    results = run(items, budget=5000, years=20, holding_rate=0.04, fixed_annual_cost=77)
    yearly = (19.2 - 2.4) * 10 + 2.4 * 1000 + (9.6 - 4.2) * 10 + 4.2 * 100 + 77
    annual = results["spares_investment"] * 0.09 + yearly
    assert results["spares_annual_cost"] == pytest.approx(annual)
    assert results["spares_life_cost"] == pytest.approx(20 * annual)
    assert "scrap_draws_parts" in codes(results)


def test_names_ignore_case_and_a_part_may_precede_its_unit():
    items = [FAN, *({**each, "parent": "TRANSMITTER"} for each in TRANSMITTER[1:]), TRANSMITTER[0]]
    held = {(item.upper(), site.title()): stock for (item, site), stock in HELD.items()}
    one, other = run(items, held=held, budget=3e8), run(held=HELD, budget=3e8)
    assert stock_of(one) == stock_of(other)
    assert one["spares_held_backorders"] == pytest.approx(other["spares_held_backorders"])


def test_holdings_are_judged_against_the_curve():
    efficient = stock_of(run(target_availability=0.97))
    assert codes(run(held=efficient, target_availability=0.97)) == {"holdings_meet_target"}
    hoard = {("transmitter", "depot"): 9}
    found = codes(run(held=hoard, target_availability=0.99))
    assert found == {"holdings_below_target", "holdings_off_curve", "holdings_unused"}


def test_a_long_curve_is_thinned_but_not_around_the_answer(monkeypatch):
    items = [unit(f"u{n}", 1000 + 37 * n, 200 + 11 * n, 0.2, 5, 40) for n in range(150)]
    results = run(items, target_availability=0.8)
    monkeypatch.setattr(curve_module, "MOST_POINTS", 10**6)
    full = list(run(items, target_availability=0.8)["spares_curve"]["investment"])
    thin = list(results["spares_curve"]["investment"])
    assert 350 < len(thin) <= 500 < len(full)
    assert (thin[0], thin[-1]) == (0, full[-1])
    at, at_full = (each.index(results["spares_hull_investment"]) for each in (thin, full))
    assert thin[at - 25 : at + 26] == full[at_full - 25 : at_full + 26]


def test_a_pipeline_of_a_thousand():
    results = run([unit("a", 1, 10_000, 1, 365, 0)], [("base", 100, 1000, 0)], budget=1050)
    counts = np.arange(1050, 2000)
    wanted = (counts - 1050) @ stats.poisson.pmf(counts, 1000)
    assert stock_of(results) == {("a", "depot"): 0, ("a", "base"): 1050}
    assert results["spares_backorders"] == pytest.approx(wanted)


def test_pipelines_of_a_thousand_at_the_depot_and_in_parts():
    items = [unit("a", 10, 400_000, 0.2, 5, 60), part("b", 1, "a", 0.9, 0, 0, 55)]
    results = run(items, target_availability=0.9)
    assert results["spares_stock"]["pipeline"].nlargest(2).min() > 1000
    assert 0.9 <= results["spares_availability"] < 0.91


def test_progress_counts_every_item():
    done = []

    @contextmanager
    def show(label, total):
        done.append(-total)
        yield done.append

    token = progress.display.set(show)
    try:
        run(budget=0)
    finally:
        progress.display.reset(token)
    assert done == [-4, 3, 1]


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"items": [{**FAN, "repair_cost": None}]}, "no_repair_cost"),
        ({"items": [TRANSMITTER[0], {**FAN, "failure_rate": 0.00045}]}, "rate_tiny"),
        ({"items": [TRANSMITTER[0], {**TRANSMITTER[1], "quantity": 2}]}, "unused_input"),
        ({"items": [{**FAN, "share": 0.5}]}, "unused_input"),
        ({"items": [TRANSMITTER[0], {**TRANSMITTER[1], "failure_rate": 9}]}, "unused_input"),
        ({"sites": [("north", 12, 10_800, 4)]}, "hours_exceed_year"),
        ({"sites": [("north", 40, 500, 1), ("far", 1, 3000, 60)]}, "site_lags"),
    ],
)
def test_findings_on_doubtful_inputs(change, code):
    assert code in codes(run(**change, target_availability=0.8))


def changed(row, **cells):
    return {"items": [{**item, **cells} if n == row else item for n, item in enumerate(SHELTER)]}


@pytest.mark.parametrize(
    ("change", "name", "words"),
    [
        (changed(1, parent="transmiter"), "spares_items.parent", "tube"),
        (changed(2, parent="tube"), "spares_items.parent", "modulator is itself a part"),
        (changed(2, parent="modulator"), "spares_items.parent", "itself a part"),
        (changed(2, share=0.41), "spares_items.share", "101%"),
        (changed(3, price=0), "spares_items.price", "above 0"),
        (changed(3, failure_rate=None), "spares_items.failure_rate", "fan"),
        (changed(3, mtbf=2000), "spares_items.mtbf", "only one of them"),
        ({"items": [{**FAN, "failure_rate": 0.00045}]}, "spares_items.failure_rate", "per hour"),
        (changed(1, share=None), "spares_items.share", "tube"),
        (changed(0, site_repair_days=None), "spares_items.site_repair_days", "transmitter"),
        (
            changed(1, site_repair_fraction=1, depot_repair_days=None),
            "spares_items.depot_repair_days",
            "tube",
        ),
        (changed(3, scrap_fraction=0.1), "spares_items.procurement_days", "fan"),
        (changed(3, failure_rate=1e9), "spares_items.failure_rate", "per million hours"),
        ({"held": {("valve", "north"): 1}}, "spares_holdings.item", "valve"),
        ({"held": {("fan", "east"): 1}}, "spares_holdings.site", "east"),
        ({"sites": [("Depot", 1, 1, 1)]}, "spares_sites.site", "another name"),
        ({"sites": [(f"s{n}", 1, 1, 1) for n in range(101)]}, "spares_sites", "limit is 100"),
        ({"budget": None}, "spares_target_availability", "spares_budget"),
    ],
)
def test_refusals(change, name, words):
    with pytest.raises(xlram.InputError) as refusal:
        run(**{"budget": 1e8, **change})
    assert [problem.name for problem in refusal.value.problems] == [name]
    assert words in str(refusal.value)


@pytest.mark.parametrize(
    ("items", "sites", "words"), [(50_001, 1, "50,000"), (10_000, 100, "1,000,000")]
)
def test_too_large_a_study_is_refused(items, sites, words):
    places = [(f"s{n}", 1, 1, 1) for n in range(sites)]
    with pytest.raises(xlram.InputError, match=words):
        run([{**FAN, "item": f"u{n}"} for n in range(items)], places, budget=1)


FRACTIONS = st.sampled_from([0, 1e-12, 0.3, 0.999999, 1])
DAYS = st.sampled_from([0, 1e-9, 3, 60])
PRICES = st.sampled_from([1e-300, 1e-3, 1, 7, 3e8, 1e18, 1e308])


@st.composite
def odd_studies(draw):
    sites = [
        (f"s{n}", draw(st.sampled_from([1, 12])), draw(st.sampled_from([0, 1e-6, 900])), draw(DAYS))
        for n in range(draw(st.integers(1, 3)))
    ]

    def repair():
        return draw(FRACTIONS), draw(DAYS), draw(DAYS)

    def scrap():
        return {"scrap_fraction": draw(FRACTIONS), "procurement_days": draw(DAYS)}

    items = []
    for name in "ab"[: draw(st.integers(1, 2))]:
        rate = draw(st.sampled_from([0, 1e-200, 1e-4, 40, 2000, 1e300]))
        quantity = draw(st.sampled_from([1, 3]))
        items.append(unit(name, draw(PRICES), rate, *repair(), quantity=quantity, **scrap()))
        items += [
            part(f"{name}{n}", draw(PRICES), name, draw(FRACTIONS) / 2, *repair(), **scrap())
            for n in range(draw(st.integers(0, 2)))
        ]
    target = draw(st.sampled_from([None, 1e-9, 0.86, 1 - 1e-12, 1]))
    return study(
        sites,
        items,
        draw(st.sampled_from([None, {("a", "depot"): 10**9}, {("a", "s0"): 1}])),
        target_availability=target,
        budget=draw(st.sampled_from([0, 20, 1e9, 1e300] + [None] * 4 * bool(target))),
        keep_holdings=draw(st.booleans()),
        model=draw(st.sampled_from(["metric", "vari-metric"])),
        maintenance_availability=draw(st.sampled_from([1e-6, 0.9, 1])),
    )


@settings(max_examples=80, deadline=None, derandomize=True)
@given(odd_studies())
def test_odd_inputs_give_a_consistent_result_or_a_refusal(inputs):
    try:
        results = xlram.run(inputs)
    except xlram.InputError:
        return
    curve = results["spares_curve"]
    assert np.isfinite(curve.to_numpy()).all()
    assert curve["investment"].is_monotonic_increasing
    assert curve["backorders"].is_monotonic_decreasing
    assert curve["availability"].between(0, 1).all()
    if results["spares_investment"] is None:
        assert "infeasible" in codes(results)
        return
    spent = results["spares_purchase" if inputs["spares_keep_holdings"] else "spares_investment"]
    assert spent <= (inputs["spares_budget"] or math.inf) * (1 + 1e-9)
    if not codes(results) & {"infeasible", "target_missed"}:
        assert results["spares_availability"] >= (inputs["spares_target_availability"] or 0) - 1e-9
    assert any(
        math.isclose(point.investment, results["spares_hull_investment"])
        for point in curve.itertuples()
    )
