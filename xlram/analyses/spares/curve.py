"""The fleet's cost-availability curve: the steps of all units, merged by what each returns."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from xlram.analyses.spares.backorders import Counts, sums_from_end
from xlram.analyses.spares.family import Family
from xlram.analyses.spares.frontier import evenly
from xlram.analyses.spares.network import Network, systems_not_lacking
from xlram.analyses.spares.searches import search_families
from xlram.study.columns import Floats
from xlram.study.progress import progress
from xlram.words import Text

MOST_POINTS = 500
KEPT_EITHER_SIDE = 25
NONE_UP = 1e-300  # stands for 0 under a logarithm


class _Changes(NamedTuple):
    """What each step of a family adds at each place. Most change one, so only changes are kept."""

    step: Counts
    place: Counts
    size: Floats

    @classmethod
    def of(cls, by_point: Floats | Counts) -> "_Changes":
        """One more step, after the last point, brings every figure to 0."""
        sizes = np.negative(by_point)
        sizes[:-1] += by_point[1:]
        step, place = np.nonzero(sizes)
        return cls(step.astype(np.int32), place.astype(np.int8), sizes[step, place].astype(float))

    def total(self, start: int, stop: int, places: int) -> Floats:
        taken = slice(*self.step.searchsorted([start, stop]))
        return np.asarray(np.bincount(self.place[taken], self.size[taken], places), float)


class Curve:
    """Every efficient point, from the stock that is kept until no backorders are left to remove."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.rows = network.families()
        self._rise_at: dict[int, Floats] = {}
        quantity = network.quantity[[rows[0] for rows in self.rows]]
        found: dict[int, tuple[Family, _Changes, _Changes]] = {}
        with progress(Text("Optimizing the stock"), len(network.is_unit)) as advance:
            for each in search_families(network, self.rows):
                up = systems_not_lacking(each.short, network.systems, quantity[each.number])
                rises = _Changes.of(np.log(np.maximum(up, NONE_UP)))
                found[each.number] = each.family, rises, _Changes.of(each.stock)
                advance(len(self.rows[each.number]))
        self.families, self.rises, self.additions = zip(
            *map(found.__getitem__, sorted(found)), strict=True
        )
        points = [family.points for family in self.families]
        counts = [len(each.cost) - 1 for each in points]
        order = np.argsort(-np.concatenate([each.returns for each in points]), kind="stable")
        self.family_step = np.concatenate([np.arange(count) for count in counts])[order]
        self.step_family = np.repeat(np.arange(len(points)), counts)[order]
        self.prices = np.concatenate([each.cost[1:] - each.cost[:-1] for each in points])[order]
        kept = network.items.kept.sum(axis=1) @ network.items.price
        self.investment: Floats = kept + np.concatenate([[0], np.cumsum(self.prices)])
        self.removed = np.concatenate(
            [each.backorders[:-1] - each.backorders[1:] for each in points]
        )[order]
        left = sum(each.backorders[-1] for each in points)
        self.backorders = sums_from_end(np.append(self.removed, left))

        turn = np.empty_like(order)
        turn[order] = np.arange(len(order))
        turns = np.split(turn, np.cumsum(counts)[:-1])
        self.supply_availability = self._availability(turns)

    def _availability(self, turns: Sequence[Counts]) -> Floats:
        steps, sites, rises = zip(*self.rises, strict=True)
        last = len(self.step_family)
        turn = np.concatenate(
            [np.append(its, last)[step] for its, step in zip(turns, steps, strict=True)]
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
        return np.bincount(self.step_family[:point], minlength=len(self.families))

    def family_stock(self, number: int, step: int) -> Counts:
        """The stock at each location after a family's own steps: of the unit, then of each part."""
        family, kept = self.families[number], self.network.items.kept[self.rows[number]]
        kept[0] += self.additions[number].total(0, step, kept.shape[1]).astype(int)
        kept[1:] += family.plans[family.points.plan[step]]
        return kept

    def stock(self, steps: Counts) -> Counts:
        """The stock of every item at every location."""
        stock = self.network.items.kept.copy()
        for number, step in enumerate(steps.tolist()):
            stock[self.rows[number]] = self.family_stock(number, step)
        return stock

    def rise(self, turn: int) -> Floats:
        """What one step adds to the logarithm of each site's availability."""
        if turn not in self._rise_at:
            step, sites = int(self.family_step[turn]), len(self.network.systems)
            self._rise_at[turn] = self.rises[self.step_family[turn]].total(step, step + 1, sites)
        return self._rise_at[turn]

    def log_up(self, steps: Counts) -> Floats:
        """The logarithm of each site's availability."""
        sites = len(self.network.systems)
        to_come = (
            rises.total(step, len(self.step_family) + 1, sites)
            for rises, step in zip(self.rises, steps.tolist(), strict=True)
        )
        return -sum(to_come, np.zeros(sites))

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
