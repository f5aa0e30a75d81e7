"""The fleet's cost-availability curve: the steps of all units, merged by what each returns."""

from collections.abc import Iterator, Sequence

import numpy as np

from xlram.analyses.spares.backorders import Counts, sums_from_end
from xlram.analyses.spares.family import Family, search_family
from xlram.analyses.spares.frontier import evenly
from xlram.analyses.spares.network import Network, share_up
from xlram.study.columns import Floats
from xlram.study.progress import progress
from xlram.words import Text

MOST_POINTS = 500
KEPT_EITHER_SIDE = 25
NONE_UP = 1e-300  # stands for 0 under a logarithm


class Curve:
    """Every efficient point, from the stock that is kept until no backorders are left to remove."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.rows = network.families()
        self.families: list[Family] = []
        self.changes: list[tuple[Counts, Counts, Floats]] = []
        with progress(Text("Optimizing the stock"), len(network.is_unit)) as advance:
            for unit, *parts in self.rows:
                family = search_family(network.items[unit], network.items[parts])
                self.families.append(family)
                self.changes.append(self._changes(family, network.quantity[[unit]]))
                advance(1 + len(parts))
        points = [family.points for family in self.families]
        counts = [len(each.cost) - 1 for each in points]
        order = np.argsort(-np.concatenate([each.returns for each in points]), kind="stable")
        self.own_step = np.concatenate([np.arange(count) for count in counts])[order]
        self.owner = np.repeat(np.arange(len(points)), counts)[order]
        self.prices = np.concatenate([np.diff(each.cost) for each in points])[order]
        kept = network.items.kept.sum(axis=1) @ network.items.price
        self.investment: Floats = kept + np.concatenate([[0], np.cumsum(self.prices)])
        self.removed = np.concatenate([-np.diff(each.backorders) for each in points])[order]
        left = sum(each.backorders[-1] for each in points)
        self.backorders = sums_from_end(np.append(self.removed, left))

        turn = np.empty_like(order)
        turn[order] = np.arange(len(order))
        turns = np.split(turn, np.cumsum(counts)[:-1])
        self.supply_availability = self._availability(turns)

    def _changes(self, family: Family, quantity: Floats) -> tuple[Counts, Counts, Floats]:
        """Step, site and rise in log availability, with one more step that removes what is left.

        Most steps change one site, so only the changes are kept.
        """
        up = share_up(family.site_backorders(), self.network.systems, quantity)
        rises = np.diff(np.log(np.maximum(up, NONE_UP)), axis=0, append=0)
        step, site = np.nonzero(rises)
        return step.astype(np.int32), site.astype(np.int8), rises[step, site]

    def _availability(self, turns: Sequence[Counts]) -> Floats:
        steps, sites, rises = zip(*self.changes, strict=True)
        last = len(self.owner)
        turn = np.concatenate(
            [np.append(own, last)[step] for own, step in zip(turns, steps, strict=True)]
        )
        site, rise = np.concatenate(sites), np.concatenate(rises)

        def systems_up() -> Iterator[Floats]:
            for index, systems in enumerate(self.network.systems):
                here = site == index
                by_turn = np.bincount(turn[here], rise[here], last + 1)
                to_come = sums_from_end(np.asarray(by_turn, dtype=float))
                yield systems * np.exp(-to_come)

        return sum(systems_up(), np.zeros(last + 1)) / float(self.network.systems.sum())

    def steps(self, point: int) -> Counts:
        """How many steps each family has taken at this point."""
        return np.bincount(self.owner[:point], minlength=len(self.families))

    def stock(self, steps: Counts) -> Counts:
        """The stock of every item at every location."""
        stock = self.network.items.kept.copy()
        for family in np.flatnonzero(steps):
            stock[self.rows[family]] += self.families[family].stocks(steps[[family]])[0]
        return stock

    def rise(self, turn: int) -> Floats:
        """What one step adds to the logarithm of each site's availability."""
        step = self.own_step[turn]
        return self._rise(self.owner[turn], step, step + 1)

    def log_up(self, steps: Counts) -> Floats:
        """The logarithm of each site's availability."""
        to_come = (self._rise(family, step, np.inf) for family, step in enumerate(steps))
        return -sum(to_come, np.zeros(len(self.network.systems)))

    def _rise(self, family: int, start: float, stop: float) -> Floats:
        step, site, rise = self.changes[family]
        taken = slice(*step.searchsorted([start, stop]))
        return np.asarray(np.bincount(site[taken], rise[taken], len(self.network.systems)), float)

    def first_reaching(self, supply_availability: float) -> int | None:
        reached = self.supply_availability >= supply_availability
        return int(reached.argmax()) if reached.any() else None

    def last_within(self, budget: float) -> int:
        return int(np.searchsorted(self.investment, budget, side="right")) - 1

    def thinned(self, last: int, answer: int | None) -> Counts:
        """Points up to `last`: all those near the answer, and others spaced evenly as drawn."""
        points = np.arange(last + 1)
        if last < MOST_POINTS:
            return points
        near = points[:0] if answer is None else points[abs(points - answer) <= KEPT_EITHER_SIDE]
        climbed = np.maximum.accumulate(self.supply_availability[points])
        drawn = self.investment[points] / self.investment[last] + climbed
        room = MOST_POINTS - len(near)
        spaced = np.searchsorted(drawn, np.linspace(drawn[0], drawn[-1], room // 2))
        return np.unique(np.concatenate([near, spaced, evenly(last + 1, room - room // 2)]))
