"""The best of all stocks, for a few units without parts at one or two sites.

Every stock of each unit is listed. Those are dropped that another beats in every respect, or that
could not beat the stock in hand even if the other units followed their hull. The rest are combined.
"""

from __future__ import annotations

from bisect import bisect_left
from functools import reduce
from typing import Any

import numpy as np

from xlram.analyses.spares.answer.goal import WORTH_BUYING, Goal
from xlram.analyses.spares.backorders import Counts
from xlram.analyses.spares.curve import Curve
from xlram.analyses.spares.frontier import NEGLIGIBLE, Stocking
from xlram.analyses.spares.network import Network, systems_not_lacking
from xlram.frozen import frozen
from xlram.study.columns import Floats

MOST_UNITS, MOST_SITES = 4, 2
MOST_STOCKS = 8_000_000  # of one unit; past this the stock in hand stands
MOST_COMPARED = 300_000
MOST_KEPT = 5000
AT_ONCE = 500_000
SLACK = 1e-9


@frozen
class _Stocks:
    """Ways to add to the stock of some units."""

    cost: Floats
    short: Floats
    up: Floats  # by site
    added: Counts  # by unit and location, side by side

    def __getitem__(self, index: Any) -> _Stocks:
        return _Stocks(*(column[index] for column in vars(self).values()))

    def __len__(self) -> int:
        return len(self.cost)


def _stacked(parts: list[_Stocks]) -> _Stocks:
    columns = zip(*(vars(part).values() for part in parts), strict=True)
    return _Stocks(*map(np.concatenate, columns))


def is_small(network: Network) -> bool:
    units = len(network.is_unit)
    return (
        bool(network.is_unit.all()) and units <= MOST_UNITS and len(network.systems) <= MOST_SITES
    )


def best_of_all(curve: Curve, goal: Goal, in_hand: Counts) -> Counts:
    search = _Search(curve, goal, in_hand)
    units = list(range(len(in_hand)))
    if any(search.size(unit) > MOST_STOCKS for unit in units):
        return in_hand
    one, other = (search.of_units(half) for half in (units[:2], units[2:]))
    found, weights = [search.in_hand], curve.network.site_weights
    for some in _pieces(one, len(other)):
        best = search.goal.best(
            some.cost[:, None] + other.cost,
            some.short[:, None] + other.short,
            (some.up * weights) @ other.up.T,
        )
        if best is not None:
            row, other_row = divmod(best, len(other))
            found.append(_combined(some[[row]], other[[other_row]]))
    finalists = _stacked(found)
    best = search.goal.best(finalists.cost, finalists.short, finalists.up @ weights) or 0
    stock: Counts = finalists.added[best].reshape(in_hand.shape) + curve.network.items.kept
    return stock


def _pieces(stocks: _Stocks, partners: int) -> list[_Stocks]:
    size = AT_ONCE // max(partners, 1) + 1
    return [stocks[start : start + size] for start in range(0, len(stocks) or 1, size)]


def _combined(one: _Stocks, other: _Stocks) -> _Stocks:
    rows, other_rows = np.indices((len(one), len(other))).reshape(2, -1)
    one, other = one[rows], other[other_rows]
    added = np.hstack([one.added, other.added])
    return _Stocks(one.cost + other.cost, one.short + other.short, one.up * other.up, added)


def _unbeaten(first: Floats, second: Floats) -> list[int]:
    """The rows that no earlier row equals or exceeds in both figures."""
    firsts: list[float] = []  # a staircase: these rise while the seconds fall
    seconds: list[float] = []
    rows = []
    for row, (x, y) in enumerate(zip(first.tolist(), second.tolist(), strict=True)):
        start = stop = bisect_left(firsts, x)
        if stop < len(firsts) and seconds[stop] >= y:
            continue
        while start and seconds[start - 1] <= y:
            start -= 1
        firsts[start:stop], seconds[start:stop] = [x], [y]
        rows.append(row)
    return rows


class _Search:
    def __init__(self, curve: Curve, goal: Goal, in_hand: Counts) -> None:
        self.curve, self.network = curve, curve.network
        network, added = self.network, in_hand - curve.network.items.kept
        short = network.evaluate(in_hand)[1][:, 1:]
        self.in_hand = _Stocks(
            np.array([added.sum(axis=1) @ network.items.price]),
            np.array([short.sum()]),
            systems_not_lacking(short, network.systems, network.quantity[:, None]).prod(axis=0)[
                None
            ],
            added.reshape(1, -1),
        )
        self.goal = Goal(goal.availability, goal.budget - curve.investment[0]).met_by(
            self.in_hand.cost[0], (self.in_hand.up @ network.site_weights)[0]
        )

    def size(self, unit: int) -> int:
        levels, cells = Stocking(self.network.items[unit]).size
        sites = len(self.network.systems)
        return int(levels * (cells // sites) ** sites)

    def of_units(self, units: list[int]) -> _Stocks:
        def joined(one: _Stocks, other: _Stocks) -> _Stocks:
            pieces = (_combined(some, other) for some in _pieces(one, len(other)))
            return self._worth_keeping([self._promising(each, units) for each in pieces], units)

        if not units:
            up = np.ones((1, len(self.network.systems)))
            return _Stocks(np.zeros(1), np.zeros(1), up, np.zeros((1, 0), dtype=int))
        return reduce(joined, map(self._of_unit, units))

    def _of_unit(self, unit: int) -> _Stocks:
        network, stocking = self.network, Stocking(self.network.items[unit])
        levels = np.arange(stocking.size[0])
        tables = stocking.site_table(levels).mean[0]
        least = np.full(len(levels) + tables[0].size, np.inf)  # backorders, by the number added
        parts = []
        for level, table in enumerate(tables):
            lengths = np.minimum((table > NEGLIGIBLE / 2).sum(axis=1) + 1, table.shape[1])
            at_sites = np.indices(lengths.tolist()).reshape(len(table), -1).T
            short = table[np.arange(len(table)), at_sites]
            added = np.column_stack([np.full(len(short), level), at_sites])
            np.minimum.at(least, added.sum(axis=1), short.sum(axis=1))
            up = systems_not_lacking(short, network.systems, network.quantity[[unit]])
            cost = added.sum(axis=1) * network.items.price[unit]
            parts.append(self._promising(_Stocks(cost, short.sum(axis=1), up, added), [unit]))
        stocks = self._worth_keeping(parts, [unit])
        if self.goal.is_budget:
            one_fewer = np.append(np.inf, least)[stocks.added.sum(axis=1)]
            return stocks[one_fewer - stocks.short >= WORTH_BUYING]
        return stocks

    def _bound(self, stocks: _Stocks, units: list[int]) -> Floats:
        """The least backorders, or for a target the least cost, that each could end with."""
        curve = self.curve
        others = ~np.isin(curve.step_family, units)
        spent = np.append(0, np.cumsum(curve.prices[others]))
        start = sum(f.points.backorders[0] for n, f in enumerate(curve.families) if n not in units)
        left = start - np.append(0, np.cumsum(curve.removed[others])) - MOST_UNITS * NEGLIGIBLE
        if self.goal.is_budget:
            money = self.goal.budget - stocks.cost
            return np.where(money < 0, np.inf, stocks.short + np.interp(money, spent, left))
        # A site with N systems and B more backorders keeps at most exp(-B / N) of its availability.
        shares = stocks.up * self.network.site_weights
        margin = shares.sum(axis=1) - self.goal.availability * (1 - SLACK)
        lost = np.minimum(np.maximum(margin, 0)[:, None] / np.maximum(shares, 1e-300), 1)
        allowed = (-self.network.systems * np.log1p(-lost)).max(axis=1)
        allowed[(shares == 0).any(axis=1)] = np.inf
        return np.where(margin < 0, np.inf, stocks.cost + np.interp(-allowed, -left, spent))

    def _promising(self, stocks: _Stocks, units: list[int]) -> _Stocks:
        to_beat = (self.in_hand.short if self.goal.is_budget else self.in_hand.cost)[0]
        return stocks[self._bound(stocks, units) <= to_beat * (1 + SLACK)]

    def _most_promising(self, stocks: _Stocks, units: list[int], most: int) -> _Stocks:
        if len(stocks) <= most:
            return stocks
        return stocks[np.argpartition(self._bound(stocks, units), most)[:most]]

    def _worth_keeping(self, parts: list[_Stocks], units: list[int]) -> _Stocks:
        stocks = self._most_promising(_stacked(parts), units, MOST_COMPARED)
        stocks = stocks[np.lexsort((stocks.short, stocks.cost))]
        merits = -stocks.short[:, None] if self.goal.is_budget else stocks.up
        unbeaten = np.array(_unbeaten(merits[:, 0], merits[:, -1]), dtype=int)
        return self._most_promising(stocks[unbeaten], units, MOST_KEPT)
