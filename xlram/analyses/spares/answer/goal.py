"""What makes one stock better than another."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from xlram.frozen import frozen
from xlram.study.columns import Floats

WORTH_BUYING = 1e-6  # backorders that a spare must save, if the goal is a budget
ROUNDING = 1e-12


@frozen
class Goal:
    """The least cost for a supply availability, or the fewest backorders for a budget."""

    availability: float = 0
    budget: float = np.inf  # for the whole stock

    @property
    def is_budget(self) -> bool:
        return self.availability == 0

    def met_by(self, cost: float, availability: float) -> Goal:
        """The same goal, eased by the last digits in which two routes to one stock differ."""
        return replace(
            self, availability=min(self.availability, availability), budget=max(self.budget, cost)
        )

    def best(self, cost: Floats, short: Floats, availability: Floats) -> int | None:
        """The best of some stocks, as a flat index; the first on a tie. None if all fail."""
        meets = (cost <= self.budget) & (availability >= self.availability) & np.isfinite(short)
        rows = np.flatnonzero(meets)
        if not len(rows):
            return None
        for figures in (short, cost) if self.is_budget else (cost, short):
            left = figures.ravel()[rows]
            rows = rows[left <= left.min() + abs(left.min()) * ROUNDING]
        return int(rows[0])
