"""Improving a stock by changing one or two families at a time, until no such change helps."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from xlram.analyses.spares.answer.goal import WORTH_BUYING, Goal
from xlram.analyses.spares.backorders import Counts, Moments
from xlram.analyses.spares.curve import Curve
from xlram.analyses.spares.network import Network, systems_not_lacking
from xlram.frozen import frozen
from xlram.study.columns import Floats

MOST_FAMILIES = 40  # those whose steps are nearest to the hull's point
MOST_CELLS = 120_000  # of the trial stocks of all those families
MOST_ROUNDS = 30
MOST_CHANGES = 1200
KEPT_AT_EACH_COST = 2
FEW_LOCATIONS = 5  # up to which a spare is also tried at every other site
HULL_REACH = 2
LEAST_UP = 1e-15  # stands for 0, and keeps the product of two changes finite


@frozen
class _Changes:
    """Other stocks for one family, and what each would add to the totals."""

    stocks: Counts
    cost: Floats
    short: Floats
    log_up: Floats  # by site


def _nearest_families(curve: Curve, point: int) -> list[int]:
    distance = np.full(len(curve.families), np.inf)
    np.minimum.at(distance, curve.step_family, abs(np.arange(len(curve.step_family)) + 0.5 - point))
    nearest: list[int] = np.argsort(distance, kind="stable")[:MOST_FAMILIES].tolist()
    return nearest


def _single_moves(items: int, locations: int) -> Counts:
    """One spare added, removed, or moved to or from the depot."""
    one = np.eye(items * locations, dtype=int).reshape(items, locations, items, locations)
    sources = range(locations - 1 if locations <= FEW_LOCATIONS else 1)
    moves = np.concatenate([one, *(one[:, n + 1 :] - one[:, n : n + 1] for n in sources)], axis=1)
    return np.concatenate([moves, -moves]).reshape(-1, items, locations)


def _site_backorders(network: Network, rows: list[int], stocks: Counts) -> Floats:
    """The backorders of a unit, the first row, under each stock of it and its parts."""
    unit, parts = network.items[rows[0]], network.items[rows[1:]]
    short = parts.flow(Moments.poisson(np.zeros(stocks[:, 1:].shape)), stocks[:, 1:])[1]
    delay = parts.delay(short)
    waiting = Moments(delay.mean.sum(axis=1), delay.excess.sum(axis=1))
    return unit.flow(waiting, stocks[:, 0])[1].mean[:, 1:]


def _log_up(network: Network, short: Floats, quantity: Floats) -> Floats:
    logs: Floats = np.log(
        np.maximum(systems_not_lacking(short, network.systems, quantity), LEAST_UP)
    )
    return logs


def _changes(network: Network, goal: Goal, rows: list[int], now: Counts, tried: Counts) -> _Changes:
    stocks = np.concatenate(
        [now[None], tried[(tried >= network.items.kept[rows]).all(axis=(1, 2))]]
    )
    at_sites = _site_backorders(network, rows, stocks)
    log_up = _log_up(network, at_sites, network.quantity[rows[:1]])
    short, log_up = at_sites.sum(axis=1) - at_sites[0].sum(), log_up - log_up[0]
    cost = (stocks - now).sum(axis=2) @ network.items.price[rows]
    merit = -short if goal.is_budget else np.exp(log_up) @ network.site_weights
    order = np.lexsort((-merit, cost))
    rank = np.arange(len(order)) - np.searchsorted(cost[order], cost[order])
    order = order[(rank < KEPT_AT_EACH_COST) & (order > 0)]
    if goal.is_budget:
        order = order[(cost[order] <= 0) | (short[order] <= -WORTH_BUYING)]
    return _Changes(stocks[order], cost[order], short[order], log_up[order])


def improved(curve: Curve, goal: Goal, point: int, steps: Counts) -> Counts:
    network, stock = curve.network, curve.stock(steps)
    locations = stock.shape[1]
    at_sites = network.evaluate(stock)[1][network.is_unit, 1:]
    cost, short = float(stock.sum(axis=1) @ network.items.price), float(at_sites.sum())
    log_up = _log_up(network, at_sites, network.quantity[network.is_unit, None]).sum(axis=0)
    goal = goal.met_by(cost, float(np.exp(log_up) @ network.site_weights))

    trials: list[tuple[list[int], Counts, Counts]] = []
    cells = 0
    for family in _nearest_families(curve, point):
        rows = curve.rows[family]
        size = 4 * (len(rows) * locations) ** 2
        if cells + size <= MOST_CELLS:
            cells += size
            step, points = int(steps[family]), len(curve.families[family].points.cost)
            near = range(max(step - HULL_REACH, 0), min(step + HULL_REACH + 1, points))
            along = np.array([curve.family_stock(family, each) for each in near])
            trials.append((rows, _single_moves(len(rows), locations), along))

    def changes_of(index: int) -> _Changes:
        rows, moves, along = trials[index]
        return _changes(
            network, goal, rows, stock[rows], np.concatenate([stock[rows] + moves, along])
        )

    changes = [changes_of(index) for index in range(len(trials))]
    for _ in range(MOST_ROUNDS):
        if not (pair := _best_pair(network, goal, changes, cost, short, log_up)):
            break
        for index, row in pair:
            made = changes[index]
            stock[trials[index][0]] = made.stocks[row]
            cost, short = cost + made.cost[row], short + made.short[row]
            log_up = log_up + made.log_up[row]
            changes[index] = changes_of(index)
        goal = goal.met_by(cost, float(np.exp(log_up) @ network.site_weights))
    return stock


def _best_pair(
    network: Network, goal: Goal, changes: list[_Changes], cost: float, short: float, log_up: Floats
) -> list[tuple[int, int]]:
    """Up to two changes, as family and row. The first row stands for no change."""
    places = [(index, row) for index, each in enumerate(changes) for row in range(len(each.cost))]
    places = [(-1, 0), *places[:MOST_CHANGES]]
    costs, shorts = (
        np.concatenate([[0], *(getattr(each, name) for each in changes)])[: len(places)]
        for name in ("cost", "short")
    )
    logs = np.vstack([np.zeros_like(log_up), *(each.log_up for each in changes)])[: len(places)]
    half = np.exp(log_up / 2 + logs)
    availability = (half * network.site_weights) @ half.T
    family = np.array([index for index, _ in places])
    total_short = np.where(family[:, None] == family, np.inf, short + shorts[:, None] + shorts)
    total_short[0, 0] = short
    eased = replace(goal, availability=min(goal.availability, availability[0, 0]))
    best = eased.best(cost + costs[:, None] + costs, total_short, availability) or 0
    return [places[each] for each in divmod(best, len(places)) if each]
