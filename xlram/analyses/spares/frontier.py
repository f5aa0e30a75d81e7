"""The efficient ways to stock one item: each depot level, with the sites filled by marginal gain.

A plan is one way to stock the item's parts. An item without parts has one, empty, plan.
Stock and cost are counted from the stock that is kept, if any.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from xlram.analyses.spares.backorders import (
    Counts,
    Moments,
    backorder_table,
    gains,
    sums_from_end,
    table_length,
)
from xlram.analyses.spares.network import Items
from xlram.frozen import frozen
from xlram.study.columns import Floats

NEGLIGIBLE = 1e-8  # backorders of one item, at which its curve ends
STRAIGHT = 1e-11  # a point this close to a chord is on it: equal sites give equal steps
CLOSE = 1e-9  # of the cost: a point this far above a hull is left for lower_hull to judge
MOST_CELLS = 8_000_000  # plans x depot levels x sites x site levels, in one search
LEAST_DEPOT_LEVELS = 24
MOST_IN_A_BATCH = 64
CELLS_AT_ONCE = 100_000


@frozen
class Frontier:
    """Points by rising cost. `at_sites` counts the spares at all sites together."""

    cost: Floats
    backorders: Floats
    plan: Counts
    at_depot: Counts
    at_sites: Counts

    def __getitem__(self, index: Any) -> Frontier:
        return Frontier(*(column[index] for column in vars(self).values()))

    def efficient(self) -> Frontier:
        return self[lower_hull(self.cost, self.backorders)]

    @classmethod
    def of_all(cls, frontiers: list[Frontier]) -> Frontier:
        columns = zip(*(vars(each).values() for each in frontiers), strict=True)
        return cls(*map(np.concatenate, columns))

    def merged(self, other: Frontier) -> Frontier:
        return Frontier.of_all([self, other]).efficient()

    @property
    def returns(self) -> Floats:
        """Backorders removed for each unit of money, by each step. They never rise."""
        short, cost = self.backorders, self.cost
        return np.minimum.accumulate((short[:-1] - short[1:]) / (cost[1:] - cost[:-1]))


def lower_hull(cost: Floats, short: Floats) -> Counts:
    """The points on the falling convex hull, by rising cost, until backorders are negligible."""
    order = np.argsort(cost, kind="stable")
    least_before = np.minimum.accumulate(np.concatenate([[np.inf], short[order[:-1]]]))
    order = order[(short[order] < least_before * (1 - STRAIGHT)) & (least_before > NEGLIGIBLE)]
    x = cost[order]
    kept = np.ones(len(order), dtype=bool)
    np.greater(x[1:], x[:-1], out=kept[:-1])
    order = order[kept]
    # A point above the chord of its two neighbors is on no hull, so all such go at once.
    while len(order) > 2:
        x, y = cost[order], short[order]
        chord = y[2:] + (y[:-2] - y[2:]) * ((x[2:] - x[1:-1]) / (x[2:] - x[:-2]))
        kept = np.ones(len(order), dtype=bool)
        np.less_equal(y[1:-1], chord * (1 + STRAIGHT), out=kept[1:-1])
        if kept.all():
            break
        order = order[kept]
    return order


def evenly(count: int, most: int) -> Counts:
    """All of range(count), or `most` of them from end to end."""
    return np.arange(count) if count <= most else np.linspace(0, count - 1, most).astype(int)


def depot_levels(count: int, cells_a_level: int, most_cells: int) -> Counts:
    return evenly(count, max(most_cells // cells_a_level, LEAST_DEPOT_LEVELS))


def batches(items: Items, cells: int) -> Iterator[Counts]:
    """The items' rows. A batch's tables are as long as its longest, so like goes with like."""
    pipeline, sites = items.in_process.sum(axis=1), items.in_process.shape[1] - 1
    rows = np.argsort(-pipeline, kind="stable")
    while len(rows):
        length = table_length(Moments.poisson(pipeline[rows[:1]]))
        count = min(max(cells // (sites * max(length, 1) ** 2), 1), MOST_IN_A_BATCH)
        yield rows[:count]
        rows = rows[count:]


class Stocking:
    """One item, under each of some plans for its parts; or several items, with a plan each."""

    def __init__(self, item: Items, for_parts: Moments | None = None) -> None:
        self.item = item
        self.for_parts = for_parts or Moments.poisson(np.zeros_like(np.atleast_2d(item.in_process)))
        self.depot = backorder_table(item.at_depot(self.for_parts)[:, 0], item.kept[..., 0])

    def _item_of(self, plan: Counts) -> Items:
        return self.item[plan] if np.ndim(self.item.price) else self.item

    def _site_gains(self, plan: Counts, at_depot: Counts) -> Floats:
        return gains(self.site_pipelines(plan, at_depot), self._item_of(plan).kept[..., 1:])

    def _left_at_sites(self, plan: Counts, at_depot: Counts) -> Floats:
        """The least backorders at the sites, along a new last axis of the spares at all of them."""
        site_gains = self._site_gains(plan, at_depot)
        # Gains fall at each site, so the best n spares are the n largest gains anywhere.
        rising = np.ascontiguousarray(site_gains).reshape(*site_gains.shape[:-2], -1)
        rising.sort()
        return np.cumsum(rising, axis=-1)[..., ::-1]

    def site_pipelines(self, plan: Counts, at_depot: Counts) -> Moments:
        level = np.minimum(at_depot, self.depot.mean.shape[1] - 1)
        return self._item_of(plan).at_sites(self.for_parts[plan], self.depot[plan, level, None])

    def site_table(self, at_depot: Counts) -> Moments:
        """The backorders by plan, depot stock, site and site stock."""
        plan = np.arange(len(self.depot.mean))[:, None]
        pipelines = self.site_pipelines(plan, at_depot)
        return backorder_table(pipelines, self._item_of(plan).kept[..., 1:])

    @cached_property
    def size(self) -> tuple[int, int]:
        """The depot levels worth trying, and the most cells that one of them takes."""
        plans = np.arange(len(self.depot.mean))
        longest = self.site_pipelines(plans, np.zeros_like(plans))
        levels = int((self.depot.mean.max(axis=0) > NEGLIGIBLE).sum()) + 1
        return min(levels, self.depot.mean.shape[1]), longest.mean.shape[1] * table_length(longest)

    def search(self, plan_cost: Floats) -> Frontier:
        """The least backorders for each cost."""
        return self.best_by_plan(plan_cost).efficient()

    def best_by_plan(self, plan_cost: Floats) -> Frontier:
        """For each plan in turn, the best way to place each total stock."""
        count, cells = self.size
        levels = depot_levels(count, cells * len(plan_cost), MOST_CELLS)
        plans = np.arange(len(plan_cost))
        least = np.full((len(plans), count + cells + 1), np.inf)  # by plan and total stock
        best_level = np.zeros(least.shape, dtype=int)
        at_once = max(CELLS_AT_ONCE // (cells * len(plans)), 1)
        for start in range(0, len(levels), at_once):
            some = levels[start : start + at_once]
            left = self._left_at_sites(plans[:, None], some)
            for index, level in enumerate(some):
                short = left[:, index, : least.shape[1] - level]
                totals = np.s_[:, level : level + short.shape[1]]
                better = short < least[totals] * (1 - STRAIGHT)
                np.copyto(least[totals], short, where=better)
                np.copyto(best_level[totals], level, where=better)
        useful = np.isfinite(least)
        useful[:, 1:] &= least[:, :-1] > NEGLIGIBLE
        plan, total = np.nonzero(useful)
        cost, at_depot = plan_cost[plan] + total * self._item_of(plan).price, best_level[useful]
        return Frontier(cost, least[useful], plan, at_depot, total - at_depot)

    def better_than(
        self, known: Frontier, plan_cost: Floats, plan: Counts, level: Counts
    ) -> Frontier:
        """Under pairs of a plan and a depot level, the stocks that are on or below a known hull."""
        left = self._left_at_sites(plan, level)
        left = left[:, : np.count_nonzero(left.max(axis=0) > NEGLIGIBLE) + 1]
        cost = plan_cost[plan, None] + (level[:, None] + np.arange(left.shape[1])) * self.item.price
        on_hull = np.interp(left, known.backorders[::-1], known.cost[::-1])
        row, at_sites = np.nonzero(cost <= on_hull * (1 + CLOSE))
        return Frontier(cost[row, at_sites], left[row, at_sites], plan[row], level[row], at_sites)

    def allocate(self, points: Frontier) -> tuple[Counts, Floats]:
        """At each point, the stock at every location and the backorders at every site."""
        width = int(points.at_depot.max()) + 1
        cases, case = np.unique(points.plan * width + points.at_depot, return_inverse=True)
        site_gains = self._site_gains(cases // width, cases % width)
        _, sites, length = site_gains.shape
        order = np.argsort(-site_gains.reshape(len(cases), -1), kind="stable")
        turn = np.empty_like(order)
        np.put_along_axis(turn, order, np.arange(sites * length), axis=1)
        # A site holds the spares whose turn has come. Offsets let one search count them for all.
        queue = np.arange(len(cases) * sites).reshape(-1, sites)
        turns = turn.reshape(-1, sites, length) + queue[..., None] * sites * length
        bought = queue[case] * sites * length + np.minimum(points.at_sites, sites * length)[:, None]
        stock = np.searchsorted(turns.ravel(), bought) - queue[case] * length
        left = sums_from_end(site_gains)[
            case[:, None], np.arange(sites), np.minimum(stock, length - 1)
        ]
        return np.column_stack([points.at_depot, stock]), left
