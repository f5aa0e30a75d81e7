"""The answer against every allocation, and what must hold whatever the numbers."""

import numpy as np
import pytest
from pytest import approx

import xlram
from tests.analyses.spares import reference
from tests.analyses.spares.studies import (
    FAN,
    HELD,
    SHELTER,
    TWO_SITES,
    codes,
    stock_of,
    study,
    unit,
)

LEVELS = 5


def random_problem(seed, units, sites):
    draw = np.random.default_rng(seed)
    places = [
        (f"s{n}", int(draw.integers(2, 12)), draw.uniform(500, 2000), draw.uniform(1, 12))
        for n in range(sites)
    ]
    items = [
        unit(
            f"u{n}",
            round(10 ** draw.uniform(1, 3)),
            draw.uniform(50, 400),
            *draw.uniform([0, 2, 10], [0.7, 9, 50]),
            quantity=int(draw.integers(1, 3)),
        )
        for n in range(units)
    ]
    return draw, places, items


def every_stock(sites, items, kept):
    """Cost, backorders and availability, with under LEVELS added of each item at each place."""
    keys = [(item["item"], place) for item in items for place in ["depot", *(s[0] for s in sites)]]
    added = np.indices([LEVELS] * len(keys), sparse=True)
    stock = {key: each + kept.get(key, 0) for key, each in zip(keys, added, strict=True)}
    by_name = {item["item"]: item for item in items}
    short, up = reference.unit_backorders(sites, items, stock), 0
    for site, systems, _, _ in sites:
        share = systems / sum(each[1] for each in sites)
        for name, item in by_name.items():
            fitted = item["quantity"]
            share = share * np.maximum(0, 1 - short[name, site] / systems / fitted) ** fitted
        up = up + share
    cost = sum(by_name[name]["price"] * each for (name, _), each in stock.items())
    return cost.ravel(), sum(short.values()).ravel(), up.ravel()


@pytest.mark.parametrize("seed", range(12))
def test_no_allocation_beats_the_answer_to_a_small_problem(seed):
    draw, sites, items = random_problem(seed, *[(4, 1), (3, 2)][seed % 2])
    kept = {("u0", "depot"): 1, ("u1", "s0"): 2} if seed % 3 == 0 else {}
    cost, short, up = every_stock(sites, items, kept)
    for share in draw.uniform(0.3, 0.95, 2):
        target = up[0] + share * (1 - up[0])
        results = xlram.run(
            study(sites, items, kept, target_availability=target, keep_holdings=True)
        )
        assert results["spares_availability"] >= target
        assert results["spares_investment"] <= cost[up >= target].min()
        budget = (share * (cost[-1] - cost[0])) // 4
        results = xlram.run(study(sites, items, kept, budget=budget, keep_holdings=True))
        assert results["spares_purchase"] <= budget
        assert results["spares_backorders"] <= short[cost <= cost[0] + budget].min() + 1e-5
        assert all(stock_of(results)[key] >= count for key, count in kept.items())


def test_many_cheap_items_stand_in_for_a_dear_one():
    items = [unit(f"u{n}", 10 + n, 100, 0, 0, 20) for n in range(30)]
    items.append(unit("generator", 10**4, 200, 0, 0, 40))
    sites = [("base", 10, 2000, 5)]
    results = xlram.run(study(sites, items, target_availability=0.95065))
    assert results["spares_investment"] < 5000 < 10**4 < results["spares_hull_investment"]
    assert stock_of(xlram.run(study(sites, items, budget=10**4 + 800)))["generator", "base"] == 1


@pytest.mark.parametrize("seed", range(3))
def test_order_units_and_the_form_of_a_rate_change_nothing(seed):
    _, sites, items = random_problem(seed, 8, 3)
    first = xlram.run(study(sites, items, target_availability=0.95))
    others = [
        item
        | {"price": item["price"] / 1000, "failure_rate": None, "mtbf": 1e6 / item["failure_rate"]}
        for item in items[::-1]
    ]
    second = xlram.run(study(sites[::-1], others, target_availability=0.95))
    assert stock_of(second) == stock_of(first)
    assert second["spares_investment"] == approx(first["spares_investment"] / 1000)


def test_more_money_or_a_lower_target_is_never_worse():
    def figures(name, goal, values):
        return [xlram.run(study(TWO_SITES, SHELTER, **{goal: each}))[name] for each in values]

    short = figures("spares_backorders", "budget", np.linspace(0, 4e8, 14))
    assert short == sorted(short, reverse=True)
    cost = figures("spares_investment", "target_availability", np.linspace(0.85, 0.99, 14))
    assert cost == sorted(cost)


def test_kept_units_and_parts_stay_and_only_additions_are_bought():
    results = xlram.run(
        study(TWO_SITES, SHELTER, HELD, target_availability=0.98, keep_holdings=True)
    )
    stock = stock_of(results)
    assert all(stock[key] >= count for key, count in HELD.items())
    assert reference.availability(TWO_SITES, SHELTER, stock) >= 0.98
    added = results["spares_investment"] - results["spares_held_investment"]
    assert results["spares_purchase"] == added
    assert results["spares_curve"]["availability"][0] == approx(results["spares_held_availability"])


def test_nothing_is_bought_when_todays_stock_meets_the_target():
    results = xlram.run(study(TWO_SITES, SHELTER, HELD, target_availability=0.91))
    assert results["spares_purchase"] == 0
    assert "holdings_meet_target" in codes(results)


def test_the_efficient_match_of_todays_stock_is_not_bound_to_the_curve():
    items = [unit("generator", 1200, 200, 0, 0, 40), unit("pump", 30, 500, 0.5, 4, 30)]
    sites, held = [("base", 10, 2000, 5)], {("generator", "depot"): 1}
    results = xlram.run(study(sites, items, held, budget=0))
    assert results["spares_investment"] == 0
    today = results["spares_held_availability"]
    least = xlram.run(study(sites, items, target_availability=today))["spares_investment"]
    (message,) = [each.message for each in results.findings if each.code == "holdings_off_curve"]
    assert f"for {least:,.0f} KRW" in message


def test_stock_can_be_moved_so_only_the_shortfall_is_bought():
    results = xlram.run(study(TWO_SITES, [FAN], {("fan", "depot"): 2}, target_availability=0.995))
    assert results["spares_purchase"] == (sum(stock_of(results).values()) - 2) * FAN["price"]


def test_a_budget_buys_nothing_that_saves_under_a_millionth():
    results = xlram.run(study(TWO_SITES, [FAN], budget=1e12))
    one_fewer = xlram.run(study(TWO_SITES, [FAN], budget=results["spares_investment"] - 1))
    assert one_fewer["spares_backorders"] - results["spares_backorders"] >= 1e-6
    assert results["spares_backorders"] < 1e-5
