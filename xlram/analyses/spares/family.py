"""The efficient ways to stock one unit together with its parts.

Under every plan for its parts, each stock of the unit that could improve the curve is tried. The
plans start as those that hold up the fewest repairs for their cost. They are then improved, as the
unit's backorders value each part at each location, and by single moves, until none helps or the
effort is spent.
"""

from __future__ import annotations

from dataclasses import field, replace
from functools import lru_cache

import numpy as np

from xlram.analyses.spares.backorders import Counts, Moments, backorders, expected_backorders
from xlram.analyses.spares.frontier import (
    LEAST_DEPOT_LEVELS,
    MOST_CELLS,
    Frontier,
    Stocking,
    evenly,
)
from xlram.analyses.spares.network import Items, joined
from xlram.frozen import frozen
from xlram.study.columns import Floats

MOST_PART_CELLS = 200_000  # of one part's table of backorders
PLANS_A_ROUND = 300
FIRST_PLANS = 6  # their curve rules out most depot levels under the other plans
MOST_PLAN_CELLS = 2_000_000  # of the plans of one round
REPRICINGS = 3
CELLS_FOR_MOVES = 1_500_000
WORTH_IMPROVING = 1e-5  # backorders of the unit
NUDGE = 1e-4
REMEMBERED = 256  # families; a risk trial leaves most of them as they were


@frozen
class Family:
    unit: Items
    points: Frontier
    plans: Counts  # the stock of each part at each location, by plan
    for_parts: Moments  # the unit's repairs that wait for parts, by plan and location

    def allocated(self) -> tuple[Counts, Floats]:
        """At each point, the unit's stock at every location and its backorders at every site."""
        return Stocking(self.unit, self.for_parts).allocate(self.points)


@frozen
class _Problem:
    fingerprint: tuple[bytes, ...]
    unit: Items = field(compare=False)
    parts: Items = field(compare=False)


def search_family(unit: Items, parts: Items) -> Family:
    inputs = (*vars(unit).values(), *vars(parts).values())
    return _solve(_Problem(tuple(np.asarray(each).tobytes() for each in inputs), unit, parts))


@lru_cache(maxsize=REMEMBERED)
def _solve(problem: _Problem) -> Family:
    unit, parts = problem.unit, problem.parts
    search = _Search(unit, [_Part(parts[row]) for row in range(len(parts.price))])
    for _ in range(REPRICINGS):
        search.add(search.repriced())
    cells_left = CELLS_FOR_MOVES
    while added := search.add(search.moved(cells_left)):
        cells_left -= added * search.cells_a_plan
    return search.family()


class _Part:
    """A part's backorders under every stock. Its depot stock is an index into `levels`."""

    def __init__(self, item: Items) -> None:
        self.price = float(item.price)
        stocking = Stocking(item)
        count, cells = stocking.size
        self.levels = evenly(count, max(MOST_PART_CELLS // cells, LEAST_DEPOT_LEVELS))
        self.depot = stocking.depot[0, self.levels].share(item.depot_shares[0])
        self.sites = stocking.site_table(self.levels)
        _, sites, length = self.sites.mean.shape
        prices = np.broadcast_to(self.price * np.arange(length), self.sites.mean.shape)
        terms = np.stack([self.sites.mean, self.sites.excess, prices])
        self.terms = np.ascontiguousarray(terms.transpose(2, 0, 3, 1))
        # The most that each further spare at a site, or each further depot level, changes a delay.
        self.site_effect = _changes(self.sites, axis=2).max(axis=(0, 1))
        at_sites = _changes(self.sites, axis=0).max(axis=2).sum(axis=1)
        self.depot_effect = at_sites + _changes(self.depot, axis=0)
        self.most = np.array([len(self.levels) - 1, *[length - 1] * sites])
        points = stocking.search(np.zeros(1), MOST_PART_CELLS)
        self.returns = points.returns
        self.efficient, _ = stocking.allocate(points)
        self.efficient[:, 0] = np.searchsorted(self.levels, self.efficient[:, 0])

    def delay(self, stock: Counts) -> Moments:
        level, sites = stock[:, :1], np.arange(stock.shape[1] - 1)
        return joined(self.depot[level], self.sites[level, sites, stock[:, 1:]])

    def cheapest(self, worth: Moments) -> Counts:
        """The stock with the least price plus delay, given what each moment of delay is worth."""
        # By site, site stock, depot level and worth: one product prices every stock.
        weights = np.stack([worth.mean, worth.excess, np.ones_like(worth.mean)], axis=-1)
        most_worth = float(abs(weights[..., :2]).max())
        length = self._worth_trying(most_worth * self.site_effect)
        levels = self._worth_trying(most_worth * self.depot_effect)
        terms = self.terms[..., :length, :levels].reshape(len(self.terms), 3, -1)
        costs = terms.swapaxes(1, 2) @ np.ascontiguousarray(weights[:, 1:].transpose(1, 2, 0))
        costs = costs.reshape(len(terms), length, levels, -1)
        total, depot = costs.min(axis=1).sum(axis=0), self.depot[:levels, None]
        total += worth.mean[:, 0] * depot.mean + worth.excess[:, 0] * depot.excess
        level = (total + self.price * self.levels[:levels, None]).argmin(axis=0)
        return np.column_stack([level, costs[..., level, np.arange(len(level))].argmin(axis=1).T])

    def _worth_trying(self, most_saved: Floats) -> int:
        """How many stocks there are, from none up to the last spare that could pay for itself."""
        return int(np.flatnonzero(most_saved >= self.price).max(initial=-1)) + 2


def _changes(delay: Moments, axis: int) -> Floats:
    return abs(np.diff(delay.mean, axis=axis)) + abs(np.diff(delay.excess, axis=axis))


class _Search:
    def __init__(self, unit: Items, parts: list[_Part]) -> None:
        self.unit, self.parts = unit, parts
        self.most = np.array([part.most for part in parts])
        self.priced: set[tuple[int, float, float]] = set()  # steps: their plan, cost and return
        self.moved_from: set[int] = set()
        no_parts = np.zeros((1, *self.most.shape), dtype=int)
        levels, cells = Stocking(unit, self._delay(no_parts)).size
        self.cells_a_plan = levels * cells + self.most.size
        self.at_once = min(
            PLANS_A_ROUND * len(parts),
            MOST_CELLS // (min(levels, LEAST_DEPOT_LEVELS) * cells),
            MOST_PLAN_CELLS // self.most.size,
        )
        self.at_once = max(self.at_once, LEAST_DEPOT_LEVELS)
        plans = self._by_marginal_gain()
        self.plans = plans[evenly(len(plans), FIRST_PLANS)].astype(np.int32)
        self.tried = {plan.tobytes() for plan in self.plans}
        self.points = Stocking(unit, self._delay(self.plans)).search(self._cost(self.plans))
        self.add(plans)

    def _by_marginal_gain(self) -> Counts:
        returns = np.concatenate([part.returns for part in self.parts])
        owner = np.repeat(np.arange(len(self.parts)), [len(part.returns) for part in self.parts])
        owner = owner[np.argsort(-returns, kind="stable")]
        steps = evenly(len(owner) + 1, self.at_once)
        stocks = [
            part.efficient[np.searchsorted(np.flatnonzero(owner == index), steps)]
            for index, part in enumerate(self.parts)
        ]
        return np.stack(stocks, axis=1)

    def _delay(self, plans: Counts) -> Moments:
        delays = (part.delay(plans[:, index]) for index, part in enumerate(self.parts))
        return sum(delays, next(delays))

    def _stock(self, plans: Counts) -> Counts:
        stock = plans.copy()
        for index, part in enumerate(self.parts):
            stock[:, index, 0] = part.levels[plans[:, index, 0]]
        return stock

    def _cost(self, plans: Counts) -> Floats:
        cost: Floats = self._stock(plans).sum(axis=2) @ [part.price for part in self.parts]
        return cost

    def add(self, plans: Counts) -> int:
        """Search under those of the plans that are new, and say how many they were."""
        plans = np.clip(plans, 0, self.most).astype(np.int32)
        new = {key: plan for plan in plans if (key := plan.tobytes()) not in self.tried}
        if new:
            self.tried.update(new)
            plans = np.array(list(new.values()))
            found = Stocking(self.unit, self._delay(plans)).better_than(
                self.points, self._cost(plans)
            )
            self.points = self.points.merged(replace(found, plan=found.plan + len(self.plans)))
            self.plans = np.concatenate([self.plans, plans])
        return len(new)

    def repriced(self) -> Counts:
        """For each step of the curve, the parts that pay for themselves at that step's return."""
        count = int((self.points.backorders[:-1] > WORTH_IMPROVING).sum())
        largest_table = max(part.sites.mean.size for part in self.parts)
        steps = evenly(count, min(self.at_once, MOST_CELLS // largest_table + 1))
        points, returns = self.points[steps + 1], self.points.returns[steps]
        keys = list(zip(points.plan.tolist(), points.cost.tolist(), returns.tolist(), strict=True))
        new = np.array([key not in self.priced for key in keys], dtype=bool)
        if not new.any():
            return self.plans[:0]
        self.priced.update(keys)
        points, returns = points[new], returns[new, None]
        waiting = self._delay(self.plans[points.plan])
        stock, _ = Stocking(self.unit, waiting).allocate(
            replace(points, plan=np.arange(len(returns)))
        )
        by_mean, by_excess = self._slopes(waiting, stock)
        worth = Moments(by_mean / returns, by_excess / returns)
        return np.stack([part.cheapest(worth) for part in self.parts], axis=1)

    def _slopes(self, waiting: Moments, stock: Counts) -> tuple[Floats, Floats]:
        """How the unit's backorders grow with the mean and the excess of each location's wait."""
        at_depot = np.arange(stock.shape[1]) == 0
        # Sites do not affect one another, so one nudge serves for all of them.
        nudges = NUDGE * np.array([at_depot, ~at_depot])[:, None]
        none = np.zeros_like(nudges)
        nudged = waiting + Moments(
            np.concatenate([none[:1], nudges, none]), np.concatenate([none[:1], none, nudges])
        )
        stock = stock + self.unit.kept
        at_sites = self.unit.at_sites(nudged, backorders(self.unit.at_depot(nudged), stock[:, :1]))
        short = expected_backorders(at_sites, stock[:, 1:])
        slopes = (short[1:] - short[0]) / NUDGE
        return (
            np.column_stack([slopes[0].sum(axis=1), slopes[1]]),
            np.column_stack([slopes[2].sum(axis=1), slopes[3]]),
        )

    def moved(self, cells: int) -> Counts:
        """The plans on the curve with one spare added, removed, or moved to or from the depot.

        There are none if they would take more than `cells` to search.
        """
        on_curve = self.points.plan[self.points.backorders > WORTH_IMPROVING]
        starts = sorted(set(on_curve.tolist()) - self.moved_from)
        if not starts or 4 * self.most.size * len(starts) * self.cells_a_plan > cells:
            return self.plans[:0]
        self.moved_from.update(starts)
        one = np.eye(self.most.size, dtype=int).reshape(*self.most.shape, *self.most.shape)
        moves = np.concatenate([one, one[:, 1:] - one[:, :1]], axis=1).reshape(-1, *self.most.shape)
        plans: Counts = self.plans[starts, None] + np.concatenate([moves, -moves])
        return plans.reshape(-1, *self.most.shape)

    def family(self) -> Family:
        used, plan = np.unique(self.points.plan, return_inverse=True)
        plans = self.plans[used]
        points = replace(self.points, plan=plan)
        return Family(self.unit, points, self._stock(plans), self._delay(plans))
