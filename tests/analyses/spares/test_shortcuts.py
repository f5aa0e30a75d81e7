"""The work that a search leaves out could not change it. Each is held against the whole work."""

import numpy as np
import pytest
from pytest import approx

from xlram.analyses.spares.backorders import Moments
from xlram.analyses.spares.family import _Part
from xlram.analyses.spares.frontier import NEGLIGIBLE, Stocking
from xlram.analyses.spares.network import Items


def random_item(draw, price, sites, to_depot_repairs=0):
    shares = np.append(to_depot_repairs, (1 - to_depot_repairs) * draw.dirichlet(np.ones(sites)))
    in_process = np.append(draw.uniform(1, 12), draw.uniform(0.05, 1.5, sites))
    return Items(np.array(price), in_process, shares, np.zeros(sites + 1, dtype=int), False)


@pytest.mark.parametrize("seed", range(8))
def test_skipped_depot_levels_hold_no_efficient_point(seed):
    draw, sites = np.random.default_rng(seed), 1 + seed % 4
    unit = random_item(draw, 100.0, sites)
    cost = np.append(0, draw.uniform(0, 400, 30))
    mean = np.exp(-cost / 80)[:, None] * draw.uniform(1, 2, (len(cost), sites + 1))
    waiting = Moments(mean, mean * draw.uniform(0, 0.5, mean.shape))
    known = Stocking(unit, waiting[:4]).search(cost[:4])
    found = known.merged(Stocking(unit, waiting).better_than(known, cost))
    whole = Stocking(unit, waiting).search(cost)
    assert whole.plan.max() >= 4
    assert found.cost == approx(whole.cost)
    assert found.backorders[:-1] == approx(whole.backorders[:-1], abs=1e-10)
    assert found.backorders[-1] <= NEGLIGIBLE


@pytest.mark.parametrize("seed", range(8))
def test_no_stock_of_a_part_is_cheaper_than_the_cheapest(seed):
    draw = np.random.default_rng(seed)
    part = _Part(random_item(draw, 10.0, sites=2, to_depot_repairs=0.4))
    worth = Moments(*10 ** draw.uniform(0, 1 + seed / 2, (2, 5, 3)))

    def totals(stocks):
        delay = part.delay(stocks)
        price = part.price * (part.levels[stocks[:, 0]] + stocks[:, 1:].sum(axis=1))
        return worth.mean @ delay.mean.T + worth.excess @ delay.excess.T + price

    every = np.indices(part.most + 1).reshape(3, -1).T
    assert totals(part.cheapest(worth)).diagonal() == approx(totals(every).min(axis=1))
