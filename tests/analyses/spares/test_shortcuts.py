"""The work that a search leaves out changes little or nothing. Each is held against the whole."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from xlram.analyses.spares.backorders import Moments
from xlram.analyses.spares.family import QUICK, THOROUGH, search_family, worth_of_waits
from xlram.analyses.spares.frontier import NEGLIGIBLE, Stocking
from xlram.analyses.spares.network import Items
from xlram.analyses.spares.parts import Parts


def random_items(draw, prices, sites, to_depot_repairs=0, size=1):
    count = len(prices)
    to_sites = (1 - to_depot_repairs) * draw.dirichlet(np.ones(sites), count)
    shares = np.column_stack([np.full(count, to_depot_repairs), to_sites])
    in_process = np.column_stack(
        [draw.uniform(1, 12, count), draw.uniform(0.05, 1.5, (count, sites))]
    )
    return Items(np.array(prices), size * in_process, shares, np.zeros(shares.shape, int), False)


@pytest.mark.parametrize("seed", range(8))
def test_stocks_above_a_known_hull_hold_no_efficient_point(seed):
    draw, sites = np.random.default_rng(seed), 1 + seed % 4
    unit = random_items(draw, [100.0], sites)[0]
    cost = np.append(0, draw.uniform(0, 400, 30))
    mean = np.exp(-cost / 80)[:, None] * draw.uniform(1, 2, (len(cost), sites + 1))
    waiting = Moments(mean, mean * draw.uniform(0, 0.5, mean.shape))
    known, stocking = Stocking(unit, waiting[:4]).search(cost[:4]), Stocking(unit, waiting)
    every_pair = np.indices((len(cost), stocking.size[0])).reshape(2, -1)
    found = known.merged(stocking.better_than(known, cost, *every_pair))
    whole = stocking.search(cost)
    assert whole.plan.max() >= 4
    assert found.cost == approx(whole.cost)
    assert found.backorders[:-1] == approx(whole.backorders[:-1], abs=1e-10)
    assert found.backorders[-1] <= NEGLIGIBLE


@pytest.mark.parametrize("seed", range(8))
def test_no_stock_of_the_parts_is_cheaper_than_the_cheapest(seed):
    """Each part's every stock, by the closed form of its backorders."""
    draw = np.random.default_rng(seed)
    items = random_items(draw, [10.0, 3.0, 400.0], sites=2, to_depot_repairs=0.4, size=0.3)
    worth = Moments(*10 ** draw.uniform(0, 1 + seed / 2, (2, 5, 3)))

    def totals(item, stocks):
        delay = item.delay(item.flow(Moments.poisson(np.zeros(stocks.shape)), stocks)[1])
        price = item.price * stocks.sum(axis=1)
        return worth.mean @ delay.mean.T + worth.excess @ delay.excess.T + price

    parts, every = Parts(items), np.indices((22, 14, 14)).reshape(3, -1).T
    cheapest = parts.stock(parts.cheapest(worth))
    for row in range(3):
        least = totals(items[row], every).min(axis=1)
        assert totals(items[row], cheapest[:, row]).diagonal() == approx(least)


@pytest.mark.parametrize("poisson", [False, True])
def test_the_worth_of_a_wait_is_the_slope_of_the_units_backorders(poisson):
    """One location at a time, by the closed form, under the best of all site stocks."""
    draw, at_depot, returns = np.random.default_rng(3), 5, 1e-3
    unit = replace(random_items(draw, [100.0], sites=2)[0], poisson=poisson)
    waiting = Moments(*draw.uniform(0.2, 1, (2, 1, 3)))

    def short(wait, stocks):
        wait = wait + Moments.poisson(np.zeros(stocks.shape))
        return unit.flow(wait, stocks)[1].mean[:, 1:].sum(axis=1)

    every = np.indices((1, 15, 15)).reshape(3, -1).T + np.array([at_depot, 0, 0])
    best = every[[np.argmin(short(waiting, every) / returns + 100 * every.sum(axis=1))]]
    worth = worth_of_waits(unit, waiting, np.array([at_depot]), np.array([returns]))
    step = 1e-6 * np.eye(3)
    for found, nudge in (
        (worth.mean, Moments(step, 0 * step)),
        (worth.excess, Moments(0 * step, step)),
    ):
        slopes = (short(waiting + nudge, best.repeat(3, axis=0)) - short(waiting, best)) / 1e-6
        assert found[0] == approx(slopes / returns, rel=1e-3)


@pytest.mark.parametrize("seed", range(6))
def test_the_quick_search_costs_little_more_than_the_thorough(seed):
    draw = np.random.default_rng(seed)
    unit = random_items(draw, [1000.0], sites=10, size=0.3)[0]
    parts = random_items(draw, draw.uniform(20, 300, 5), 10, to_depot_repairs=0.6, size=0.1)
    quick, thorough = (search_family(unit, parts, effort).points for effort in (QUICK, THOROUGH))
    points = thorough[thorough.backorders > 1e-3]
    cost = np.interp(-points.backorders, -quick.backorders, quick.cost)
    assert cost == approx(points.cost, rel=0.02)
    assert cost.sum() == approx(points.cost.sum(), rel=0.01)


def test_a_long_pipeline_of_a_part_is_stocked_one_spare_at_a_time():
    """Each of the first 20 spares of a pipeline of 80 removes one backorder, to 13 digits."""
    kept, shares = np.zeros((1, 11), int), np.array([[0] + [0.1] * 10])
    unit = Items(np.array([1e6]), shares / 10, shares, kept, False)[0]
    parts = Items(np.array([1e5]), np.zeros((1, 11)), shares, kept, False)[[0] * 60]
    parts.price[0], parts.in_process[0, 0] = 10, 80  # too many others for single moves to be tried
    points = search_family(unit, parts, THOROUGH).points[:21]
    assert points.cost == approx(10 * np.arange(21))
    assert points.backorders == approx(80.1 - np.arange(21))
