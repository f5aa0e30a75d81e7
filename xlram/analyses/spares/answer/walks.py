"""Walking on from a hull point, past the steps that are too dear, and back from the next one.

A walk is the number of steps that each family has taken along its own hull.
"""

from __future__ import annotations

from copy import copy

import numpy as np

from xlram.analyses.spares.answer.goal import ROUNDING, WORTH_BUYING, Goal
from xlram.analyses.spares.backorders import Counts
from xlram.analyses.spares.curve import Curve

REACH = 1500  # steps of the curve, on each side of the point
MOST_DETOURS = 10
MOST_FAILURES = 100  # steps that could not be undone, before a detour is ended


class _Walk:
    def __init__(self, curve: Curve, steps: Counts, follows_sites: bool) -> None:
        self.curve, self.steps = curve, steps
        taken = list(zip(curve.families, steps.tolist(), strict=True))
        self.cost = float(curve.investment[0] + sum(each.points.cost[n] for each, n in taken))
        self.short = float(sum(each.points.backorders[n] for each, n in taken))
        self.log_up = curve.log_up(steps) if follows_sites else None

    def branch(self) -> _Walk:
        other = copy(self)
        other.steps = self.steps.copy()
        return other

    @property
    def availability(self) -> float:
        assert self.log_up is not None
        return float(np.exp(self.log_up) @ self.curve.network.site_weights)

    def can_take(self, turn: int) -> bool:
        return bool(self.steps[self.curve.step_family[turn]] == self.curve.family_step[turn])

    def can_undo(self, turn: int) -> bool:
        return bool(self.steps[self.curve.step_family[turn]] == self.curve.family_step[turn] + 1)

    def move(self, turn: int, way: int) -> None:
        """Take the curve's step, or with a `way` of -1 undo it."""
        self.steps[self.curve.step_family[turn]] += way
        self.cost += way * self.curve.prices[turn]
        self.short -= way * self.curve.removed[turn]
        if self.log_up is not None:
            self.log_up = self.log_up + way * self.curve.rise(turn)


def _backward(start: int, point: int) -> range:
    return range(start - 1, max(point - REACH, 0) - 1, -1)


def _forward(curve: Curve, start: int, point: int) -> range:
    return range(start, min(point + REACH, len(curve.step_family)))


def walk_to_target(curve: Curve, goal: Goal, point: int) -> Counts:
    """Whenever a step would meet the target, try it with less of the rest; then go on without."""
    best = _Walk(curve, curve.steps(point), follows_sites=True)
    if point == 0:
        return best.steps
    walk, detours = best.branch(), 0
    walk.move(point - 1, -1)
    for turn in _forward(curve, point - 1, point):
        if not walk.can_take(turn):
            continue
        further = walk.branch()
        further.move(turn, 1)
        if further.availability < goal.availability:
            walk = further
            continue
        if (detours := detours + 1) <= MOST_DETOURS:
            further = _trimmed(further, goal, _backward(turn, point))
        if further.cost < best.cost * (1 - ROUNDING):
            best = further
    return best.steps


def _trimmed(walk: _Walk, goal: Goal, turns: range) -> _Walk:
    failures = 0
    for turn in turns:
        if walk.can_undo(turn):
            walk.move(turn, -1)
            if walk.availability < goal.availability:
                walk.move(turn, 1)
                if (failures := failures + 1) == MOST_FAILURES:
                    break
    return walk


def walk_to_budget(curve: Curve, goal: Goal, point: int) -> Counts:
    """Whenever a step does not fit, try it in place of earlier ones; then go on without."""
    steps, useless = curve.steps(point), curve.removed < WORTH_BUYING
    np.minimum.at(steps, curve.step_family[useless], curve.family_step[useless])
    walk, detours = _Walk(curve, steps, follows_sites=False), list[_Walk]()
    for turn in _forward(curve, point, point):
        if useless[turn] or not walk.can_take(turn):
            continue
        if walk.cost + curve.prices[turn] <= goal.budget:
            walk.move(turn, 1)
        elif len(detours) < MOST_DETOURS:
            detours.append(_squeezed_in(walk.branch(), goal, turn, point))
    affordable = [walk, *(each for each in detours if each.cost <= goal.budget)]
    return min(affordable, key=lambda each: each.short).steps


def _squeezed_in(walk: _Walk, goal: Goal, dear: int, point: int) -> _Walk:
    curve = walk.curve
    walk.move(dear, 1)
    for undone in _backward(dear, point):
        if walk.can_undo(undone):
            walk.move(undone, -1)
        if walk.cost <= goal.budget:
            for turn in _forward(curve, undone, point):
                fits = walk.cost + curve.prices[turn] <= goal.budget
                if fits and curve.removed[turn] >= WORTH_BUYING and walk.can_take(turn):
                    walk.move(turn, 1)
            break
    return walk
