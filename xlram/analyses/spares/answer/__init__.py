"""The stock for a target or a budget. With one dear item, it can lie far from any hull point."""

from xlram.analyses.spares.answer.exchanges import improved
from xlram.analyses.spares.answer.exhaustive import best_of_all, is_small
from xlram.analyses.spares.answer.goal import Goal
from xlram.analyses.spares.answer.walks import walk_to_budget, walk_to_target
from xlram.analyses.spares.backorders import Counts
from xlram.analyses.spares.curve import Curve

__all__ = ["Goal", "best_stock"]


def best_stock(curve: Curve, goal: Goal, point: int) -> Counts:
    """The best stock that is found around `point`, the hull's own answer."""
    walk = walk_to_budget if goal.is_budget else walk_to_target
    stock = improved(curve, goal, point, walk(curve, goal, point))
    return best_of_all(curve, goal, stock) if is_small(curve.network) else stock
