"""The parts of one unit: how each stock of them delays its repairs, and which stock pays.

A plan is the stock of each part at each location. Its depot stock is an index into `levels`.
"""

from __future__ import annotations

import numpy as np

from xlram.analyses.spares.backorders import Counts, Moments
from xlram.analyses.spares.frontier import Stocking, batches, depot_levels
from xlram.analyses.spares.network import Items, joined
from xlram.study.columns import Floats

MOST_PART_CELLS = 200_000  # of one part's table of backorders
CELLS_A_BATCH = 60_000


class Parts:
    def __init__(self, items: Items) -> None:
        self.price, self.places = items.price, items.kept.shape[1]
        self.batches = [(rows, _Tables(items[rows])) for rows in batches(items, CELLS_A_BATCH)]
        self.most = np.empty(items.kept.shape, dtype=int)
        for rows, tables in self.batches:
            self.most[rows] = tables.most
        self.largest_table = max(tables.sites.mean.size for _, tables in self.batches)

    def delay(self, plans: Counts) -> Moments:
        """The unit's repairs that wait for parts, by plan and location."""
        delays = (tables.delay(plans[:, rows]) for rows, tables in self.batches)
        return sum(delays, next(delays))

    def stock(self, plans: Counts) -> Counts:
        stock = plans.copy()
        for rows, tables in self.batches:
            stock[:, rows, 0] = tables.levels[plans[:, rows, 0]]
        return stock

    def cost(self, plans: Counts) -> Floats:
        cost: Floats = self.stock(plans).sum(axis=2) @ self.price
        return cost

    def cheapest(self, worth: Moments) -> Counts:
        """The plans with the least price plus delay, given what each moment of delay is worth."""
        plans = np.empty((len(worth.mean), *self.most.shape), dtype=int)
        for rows, tables in self.batches:
            plans[:, rows] = tables.cheapest(worth)
        return plans


class Plans:
    """The plans met so far, by their numbers."""

    def __init__(self, parts: Parts) -> None:
        self.parts = parts
        self._numbers: dict[bytes, int] = {}
        self.by_number = np.zeros((0, *parts.most.shape), dtype=np.int32)
        self.cost = np.zeros(0)
        self.waiting = Moments.poisson(np.zeros((0, parts.places)))

    def numbers(self, plans: Counts) -> Counts:
        plans = np.clip(plans, 0, self.parts.most).astype(np.int32)
        met = self._numbers
        numbers = np.array([met.setdefault(plan.tobytes(), len(met)) for plan in plans])
        distinct, first = np.unique(numbers, return_index=True)
        if len(new := plans[first[distinct >= len(self.by_number)]]):
            self.by_number = np.concatenate([self.by_number, new])
            self.cost = np.concatenate([self.cost, self.parts.cost(new)])
            self.waiting = joined(self.waiting, self.parts.delay(new), axis=0)
        return numbers


class _Tables:
    """The backorders of some parts of like size, by part, depot level, site and site stock."""

    def __init__(self, items: Items) -> None:
        self.price = items.price
        stocking = Stocking(items)
        count, cells = stocking.size
        self.levels = depot_levels(count, cells, MOST_PART_CELLS)
        self.depot = stocking.depot[:, self.levels].share(items.depot_shares[:, :1])
        self.sites = stocking.site_table(self.levels)
        *_, sites, length = self.sites.mean.shape
        self.most = np.array([len(self.levels) - 1, *[length - 1] * sites])
        # For its price, the most that each further site spare or depot level changes a delay.
        price = self.price[:, None]
        self.site_effect = (_changes(self.sites, axis=3).max(axis=(1, 2)) / price).max(axis=0)
        at_sites = _changes(self.sites, axis=1).max(axis=3).sum(axis=2)
        self.depot_effect = ((at_sites + _changes(self.depot, axis=1)) / price).max(axis=0)

    def delay(self, plans: Counts) -> Moments:
        part, level = np.arange(len(self.price))[:, None], plans[..., :1]
        sites = np.arange(plans.shape[-1] - 1)
        each = joined(self.depot[part, level], self.sites[part, level, sites, plans[..., 1:]])
        return Moments(each.mean.sum(axis=1), each.excess.sum(axis=1))

    def cheapest(self, worth: Moments) -> Counts:
        weights = np.stack([worth.mean.T, worth.excess.T, np.ones(worth.mean.T.shape)], axis=1)
        most_worth = float(abs(weights[:, :2]).max())
        length = _worth_trying(most_worth * self.site_effect)
        levels = _worth_trying(most_worth * self.depot_effect)
        parts, sites = len(self.price), len(weights) - 1
        # By site, site stock, part and depot level: one product prices every stock.
        terms = np.empty((sites, length, parts, levels, 3))
        terms[..., 0] = self.sites.mean[:, :levels, :, :length].transpose(2, 3, 0, 1)
        terms[..., 1] = self.sites.excess[:, :levels, :, :length].transpose(2, 3, 0, 1)
        terms[..., 2] = np.arange(length)[:, None, None] * self.price[:, None]
        costs = (terms.reshape(sites, -1, 3) @ weights[1:]).reshape(*terms.shape[:-1], -1)
        total, depot = costs.min(axis=1).sum(axis=0), self.depot[:, :levels, None]
        total += weights[0, 0] * depot.mean + weights[0, 1] * depot.excess
        total += self.price[:, None, None] * self.levels[:levels, None]
        level = total.argmin(axis=1)
        chosen = costs[:, :, np.arange(parts)[:, None], level, np.arange(level.shape[1])]
        return np.concatenate([level[None], chosen.argmin(axis=1)]).T


def _worth_trying(saved_for_its_price: Floats) -> int:
    """How many stocks there are, from none up to the last spare that could pay for itself."""
    return int(np.flatnonzero(saved_for_its_price >= 1).max(initial=-1)) + 2


def _changes(delay: Moments, axis: int) -> Floats:
    return abs(np.diff(delay.mean, axis=axis)) + abs(np.diff(delay.excess, axis=axis))
