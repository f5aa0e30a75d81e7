"""Searching every family. Units without parts are searched many at a time, which is faster."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from xlram.analyses.spares.backorders import Counts
from xlram.analyses.spares.family import QUICK, THOROUGH, Family, search_family
from xlram.analyses.spares.frontier import Frontier, Stocking, batches
from xlram.analyses.spares.network import Items, Network
from xlram.frozen import frozen
from xlram.study.columns import Floats

CELLS_A_BATCH = 500_000
# Among few units with parts, one coarse step can decide the answer. Among many, others fill it.
FEW_FAMILIES = 30


@frozen
class Searched:
    """A family, with its unit's stock and backorders at each of its points."""

    number: int
    family: Family
    stock: Counts  # by location
    short: Floats  # by site


def search_families(network: Network, rows: list[list[int]]) -> Iterator[Searched]:
    items, alone = network.items, []
    effort = THOROUGH if sum(len(each) > 1 for each in rows) <= FEW_FAMILIES else QUICK
    for number, (unit, *parts) in enumerate(rows):
        if parts:
            family = search_family(items[unit], items[parts], effort)
            yield Searched(number, family, *family.allocated())
        else:
            alone.append(number)
    units = items[[rows[number][0] for number in alone]]
    for batch in batches(units, CELLS_A_BATCH):
        yield from _search_together([alone[row] for row in batch], units[batch])


def _search_together(numbers: list[int], units: Items) -> Iterator[Searched]:
    locations = units.in_process.shape[1]
    stocking = Stocking(units)
    every = stocking.best_by_plan(np.zeros(len(numbers)))
    ends = np.searchsorted(every.plan, np.arange(len(numbers) + 1)).tolist()
    hulls = [every[ends[row] : ends[row + 1]].efficient() for row in range(len(numbers))]
    stock, short = stocking.allocate(Frontier.of_all(hulls))
    no_parts, start = np.zeros((1, 0, locations), dtype=int), 0
    for row, (number, hull) in enumerate(zip(numbers, hulls, strict=True)):
        its_points = slice(start, start := start + len(hull.cost))
        points = replace(hull, plan=np.zeros_like(hull.plan))
        family = Family(units[row], points, no_parts, stocking.for_parts[:1])
        yield Searched(number, family, stock[its_points], short[its_points])
