"""The efficient ways to stock one unit together with its parts.

The first plans for the parts hold up the fewest repairs for their cost, and every stock of the unit
is tried under them. They are then improved, as the unit's backorders value each part at each
location, and by single moves, until none helps or the effort is spent.
"""

from __future__ import annotations

from dataclasses import field, replace
from functools import lru_cache

import numpy as np

from xlram.analyses.spares.backorders import Counts, Moments, backorder_table, gains
from xlram.analyses.spares.frontier import CLOSE, MOST_CELLS, Frontier, Stocking, evenly
from xlram.analyses.spares.network import Items
from xlram.analyses.spares.parts import Parts, Plans
from xlram.frozen import frozen
from xlram.study.columns import Floats

LEAST_FIRST_PLANS = 12
DEAREST_WAIT = 100  # the most that a first plan pays to end one repair's wait, in the highest price
NEAR = np.array([-1, 0, 1])  # the depot stocks tried with a plan, around the one it was priced for
SAME_RETURN = 0.05  # steps whose returns differ by less are priced as one
STEPS_A_PART = 300  # in one round
CELLS_FOR_MOVES = 1_500_000
WORTH_IMPROVING = 1e-5  # backorders of the unit
NUDGE = 1e-4
REMEMBERED = 256  # families; a risk trial leaves most of them as they were


@frozen
class Effort:
    first_plans: int
    # In each round, the changes to the unit's depot stock under which the parts are priced. More
    # parts can stand in for a unit, which no pricing at the same stock would find.
    rounds: tuple[tuple[int, ...], ...]
    splits_steps: bool


QUICK = Effort(16, ((0,), (-1, 0), (0,)), splits_steps=False)
THOROUGH = Effort(80, ((-1, 0, 1),) * 4, splits_steps=True)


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
    effort: Effort
    unit: Items = field(compare=False)
    parts: Items = field(compare=False)


def search_family(unit: Items, parts: Items, effort: Effort) -> Family:
    inputs = (*vars(unit).values(), *vars(parts).values())
    fingerprint = tuple(np.asarray(each).tobytes() for each in inputs)
    return _solve(_Problem(fingerprint, effort, unit, parts))


@lru_cache(maxsize=REMEMBERED)
def _solve(problem: _Problem) -> Family:
    effort = problem.effort
    search = _Search(problem.unit, Parts(problem.parts), effort.first_plans)
    for changes in effort.rounds:
        search.reprice(changes)
    if effort.splits_steps:
        search.split_steps()
    cells_left = CELLS_FOR_MOVES
    while cells := search.move(cells_left):
        cells_left -= cells
    return search.family()


class _Search:
    def __init__(self, unit: Items, parts: Parts, first_plans: int) -> None:
        self.unit, self.parts, self.plans = unit, parts, Plans(parts)
        no_parts = np.zeros((1, *parts.most.shape), dtype=int)
        self.levels, self.cells = Stocking(unit, parts.delay(no_parts)).size
        # Fewer plans do less harm than fewer depot levels would.
        affordable = MOST_CELLS // max(self.levels * self.cells, parts.largest_table)
        first_plans = min(first_plans, max(affordable, LEAST_FIRST_PLANS))
        dearest = DEAREST_WAIT * max(float(unit.price), parts.price.max())
        worth = np.append(0, np.geomspace(parts.price.min(), dearest, first_plans)[1:])
        self.plans.numbers(parts.cheapest(Moments.poisson(np.outer(worth, np.ones(parts.places)))))
        self.points = Stocking(unit, self.plans.waiting).search(self.plans.cost)
        self.tried: set[int] = set()  # each is a plan and a depot stock
        self.priced: set[tuple[int, int, float]] = set()  # the same, and a return
        self.moved_from: set[int] = set()

    def _try(self, plan: Counts, at_depot: Counts) -> int:
        """Search under those of the pairs that are new, and say how many cells that took."""
        pairs = plan * self.levels + np.clip(at_depot, 0, self.levels - 1)
        new = sorted(set(pairs.ravel().tolist()) - self.tried)
        if new:
            self.tried.update(new)
            plan, at_depot = np.divmod(new, self.levels)
            used, plan = np.unique(plan, return_inverse=True)
            stocking = Stocking(self.unit, self.plans.waiting[used])
            found = stocking.better_than(self.points, self.plans.cost[used], plan, at_depot)
            self.points = self.points.merged(replace(found, plan=used[found.plan]))
        return len(new) * self.cells

    def reprice(self, changes: tuple[int, ...]) -> None:
        """For each step of the curve, try the parts that pay for themselves at its return."""
        points = self.points
        count = int((points.backorders[:-1] > WORTH_IMPROVING).sum())
        cells_a_step = max(self.parts.largest_table, len(NEAR) * self.cells) * len(changes)
        most = min(STEPS_A_PART * len(self.parts.price), MOST_CELLS // cells_a_step + 1)
        steps = np.repeat(evenly(count, most), len(changes))
        plan, returns = points.plan[steps + 1], points.returns[steps]
        at_depot = np.maximum(points.at_depot[steps + 1] + np.resize(changes, len(steps)), 0)
        alike = np.log(returns) // SAME_RETURN
        keys = zip(plan.tolist(), at_depot.tolist(), alike.tolist(), strict=True)
        new = {key: row for row, key in enumerate(keys) if key not in self.priced}
        if new:
            self.priced.update(new)
            rows = list(new.values())
            waiting = self.plans.waiting[plan[rows]]
            worth = worth_of_waits(self.unit, waiting, at_depot[rows], returns[rows])
            better = self.plans.numbers(self.parts.cheapest(worth))
            self._try(better[:, None], at_depot[rows, None] + NEAR)

    def split_steps(self) -> None:
        """Where one step changes several spares of parts, try the plans on its way."""
        points = self.points[self.points.backorders > WORTH_IMPROVING]
        stock = self.plans.by_number[points.plan].reshape(len(points.plan), self.parts.most.size)
        changes = np.diff(stock, axis=0)
        between = np.maximum(abs(changes).sum(axis=1) - 1, 0)
        if not between.any():
            return
        most = MOST_CELLS // (2 * self.cells + self.parts.most.size) + 1
        tried = evenly(between.sum(), min(most, STEPS_A_PART * len(self.parts.price)))
        step = np.searchsorted(np.cumsum(between), tried, side="right")
        spares = tried + 1 - (np.cumsum(between) - between)[step]
        sizes = abs(changes[step])
        made = np.clip(spares[:, None] - (np.cumsum(sizes, axis=1) - sizes), 0, sizes)
        plans = (stock[step] + made * np.sign(changes[step])).reshape(-1, *self.parts.most.shape)
        self._try(self.plans.numbers(plans), points.at_depot[[step, step + 1]])

    def move(self, cells: int) -> int:
        """Try the plans on the curve with one spare added, removed, or moved to or from the depot.

        Nothing is tried if it would take more than `cells`. The result is the cells taken.
        """
        size = self.parts.most.size
        on_curve = self.points.plan[self.points.backorders > WORTH_IMPROVING]
        starts = sorted(set(on_curve.tolist()) - self.moved_from)
        if not starts or 4 * size * len(starts) * (self.levels * self.cells + size) > cells:
            return 0
        self.moved_from.update(starts)
        shape = len(self.parts.price), self.parts.places
        one = np.eye(size, dtype=int).reshape(*shape, *shape)
        moves = np.concatenate([one, one[:, 1:] - one[:, :1]], axis=1).reshape(-1, *shape)
        moved = self.plans.by_number[starts, None] + np.concatenate([moves, -moves])
        plans = np.append(starts, self.plans.numbers(moved.reshape(-1, *shape)))
        return self._try(plans[:, None], np.arange(self.levels))

    def family(self) -> Family:
        used, plan = np.unique(self.points.plan, return_inverse=True)
        stock = self.parts.stock(self.plans.by_number[used])
        return Family(self.unit, replace(self.points, plan=plan), stock, self.plans.waiting[used])


def worth_of_waits(unit: Items, waiting: Moments, at_depot: Counts, returns: Floats) -> Moments:
    """What each moment of each location's wait for parts costs, where money has these returns.

    It is the slope of the unit's backorders, while its sites hold the spares that pay.
    """
    table = backorder_table(_nudged(unit.at_depot(waiting)[:, 0]), unit.kept[0])
    level = np.minimum(at_depot, table.mean.shape[-1] - 1)
    depot_short = table[:, np.arange(len(level)), level, None]
    # Sites do not affect one another, so one nudge serves for all of them.
    site_gains = gains(_nudged(unit.at_sites(waiting, depot_short[0])), unit.kept[1:])
    not_bought = site_gains[0] < (returns * unit.price * (1 - CLOSE))[:, None, None]
    by_site = _slopes((site_gains * not_bought).sum(axis=-1), unit)
    passed_on = depot_short.share(unit.depot_shares[1:])
    through_sites = passed_on.mean * by_site[0] + passed_on.excess * by_site[1]
    by_depot = _slopes(through_sites.sum(axis=-1, keepdims=True), unit)
    return Moments(*np.concatenate([by_depot, by_site], axis=-1) / returns[:, None])


def _nudged(pipeline: Moments) -> Moments:
    """Along a new first axis: as it is, with a higher mean, and with a higher excess."""
    mean, excess = pipeline.mean, pipeline.excess
    return Moments(np.array([mean, mean + NUDGE, mean]), np.array([excess, excess, excess + NUDGE]))


def _slopes(short: Floats, unit: Items) -> Floats:
    slopes: Floats = (short[1:] - short[0]) / NUDGE
    if unit.poisson:
        slopes[1] = 0
    return slopes
