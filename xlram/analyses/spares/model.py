"""The stock that meets a target or a budget, today's stock beside it, and the yearly cost."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from xlram.analyses.spares.answer import Goal, best_stock
from xlram.analyses.spares.answer.goal import ROUNDING
from xlram.analyses.spares.backorders import Counts
from xlram.analyses.spares.curve import Curve
from xlram.analyses.spares.network import Network, held_stock, share_up
from xlram.analyses.spares.spec import BY_SITE, DEPOT, STOCK_LIST
from xlram.study.columns import Columns, Floats, as_array
from xlram.study.fields import Table

CURVE_END = 0.999  # of the maintenance availability
LARGE_STEP = 0.005  # of the value of today's stock
MATCHING = 1e-9  # the curve and a stock list reach one availability by different routes


class Position:
    """One stock of every item at every location, and what it achieves."""

    def __init__(self, given: Mapping[str, Any], network: Network, stock: Counts) -> None:
        self.given, self.stock = given, stock
        self.pipeline, self.short = network.evaluate(stock)
        self.value = stock * network.items.price[:, None]
        self.unit_short = self.short * network.is_unit[:, None]
        self.unit_short[:, 0] = 0
        self.up = np.ones(stock.shape)
        self.up[:, 1:] = share_up(
            self.unit_short[:, 1:], network.systems, network.quantity[:, None]
        )
        self.site_availability: Floats = (
            self.up[:, 1:].prod(axis=0) * given["spares_maintenance_availability"]
        )
        self.investment = float(self.value.sum())
        self.backorders = float(self.unit_short.sum())
        self.availability = float(np.average(self.site_availability, weights=network.systems))

    def stock_list(self) -> Columns:
        item, location = np.indices(self.stock.shape).reshape(2, -1)
        locations = np.array([DEPOT, *self.given["spares_sites"]["site"]], dtype=object)
        return {
            "item": self.given["spares_items"]["item"][item],
            "site": locations[location],
            "stock": self.stock.ravel(),
            "pipeline": self.pipeline.ravel(),
            "backorders": self.short.ravel(),
            "item_row": item + 1,
            "site_row": location,
            "investment": self.value.ravel(),
            "unit_backorders": self.unit_short.ravel(),
            "up": self.up.ravel(),
            "log_up": np.log(np.where(self.up > 0, self.up, 1)).ravel(),
        }

    def by_site(self) -> Columns:
        return {
            "site": self.given["spares_sites"]["site"],
            "site_row": np.arange(1, self.stock.shape[1]),
            "unit_backorders": self.unit_short[:, 1:].sum(axis=0),
            "availability": self.site_availability,
        }


def demands(items: Columns, network: Network) -> Columns:
    scrapped = network.at_depot * items["scrap_fraction"]
    return {
        "item": items["item"],
        "demand": network.demand,
        "at_sites": network.at_sites,
        "at_depot": network.at_depot,
        "scrapped": scrapped,
        "repair_cost": (network.demand - scrapped) * np.nan_to_num(items["repair_cost"]),
        "scrap_cost": scrapped * items["price"],
        "in_process": network.items.own.sum(axis=1),
        "is_unit": network.is_unit,
        "unit_row": network.unit_row + 1,
    }


@dataclass(frozen=True)
class Answer:
    best: Position | None
    at_target: Position | None  # the least stock that meets the target, whatever the budget
    hull_point: int | None
    last_point: int  # that the curve must reach


def _meets(position: Position | None, target: float | None) -> bool:
    return bool(position and target and position.availability >= target * (1 - MATCHING))


def _answer(given: Mapping[str, Any], curve: Curve, held: Position | None) -> Answer:
    """The target's stock if the budget allows it, and otherwise the budget's."""
    ceiling, target = given["spares_maintenance_availability"], given["spares_target_availability"]
    points: list[int] = []
    at_target = None

    def search(goal: Goal, point: int) -> Position:
        points.append(point)
        found = Position(given, curve.network, best_stock(curve, goal, point))
        # The search is not exhaustive, and must not lose to the stock that is there today.
        rivals = [found, *([held] if held and not goal.is_budget else [])]
        return min(
            (each for each in rivals if each is found or _meets(each, target)),
            key=lambda each: each.investment,
        )

    if target is not None and target < ceiling:
        goal = Goal(availability=target / ceiling * (1 - ROUNDING))
        if (point := curve.first_reaching(goal.availability)) is not None:
            at_target = search(goal, point)
    best = at_target
    if given["spares_budget"] is not None:
        goal = Goal(budget=(curve.investment[0] + given["spares_budget"]) * (1 + ROUNDING))
        point = curve.last_within(goal.budget)
        if at_target and at_target.investment <= goal.budget:
            points.append(point)
        else:
            best = search(goal, point)
            at_target = best if at_target and _meets(best, target) else at_target
    last = (
        0
        if best is None
        else int(np.searchsorted(curve.investment, best.investment * (1 - ROUNDING)))
    )
    hull_point = min(points, default=None)
    return Answer(best, at_target, hull_point, min(max(last, hull_point or 0), len(curve.owner)))


def compute(given: Mapping[str, Any]) -> dict[str, Any]:
    today = held_stock(given)
    network = Network(given, today if given["spares_keep_holdings"] else None)
    curve = Curve(network)
    ceiling, budget = given["spares_maintenance_availability"], given["spares_budget"]
    held = None if given["spares_holdings"] is None else Position(given, network, today)
    answer = _answer(given, curve, held)
    best, hull_point = answer.best, answer.hull_point
    end = curve.first_reaching(CURVE_END)
    last = max(len(curve.owner) if end is None else end, answer.last_point)
    points = curve.thinned(last, hull_point)
    yearly = demands(given["spares_items"], network)
    enough = answer.at_target is not None and _meets(held, given["spares_target_availability"])
    lacking = best and np.maximum((best.stock - today).sum(axis=1), 0) @ network.items.price
    return {
        **_figures("spares", best),
        **_figures("spares_held", held),
        **_costs(given, yearly, best),
        **_held_against_curve(curve, held),
        "spares_hull_investment": None if hull_point is None else curve.investment[hull_point],
        "spares_purchase": 0.0 if enough else lacking,
        "spares_top_up": lacking,
        "spares_holdings_suffice": enough,
        "spares_most_investment": None if budget is None else curve.investment[0] + budget,
        "spares_stock": best.stock_list if best else _no_rows(STOCK_LIST),
        "spares_held": held.stock_list if held else _no_rows(STOCK_LIST),
        "spares_curve": {
            "investment": curve.investment[points],
            "backorders": curve.backorders[points],
            "availability": curve.supply_availability[points] * ceiling,
        },
        "spares_answer_row": None
        if hull_point is None
        else np.searchsorted(points, hull_point) + 1,
        "spares_needed_investment": answer.at_target and answer.at_target.investment,
        "spares_demands": yearly,
        "spares_fleet_hours": network.fleet_hours,
        "spares_mean_ship_days": network.ship_days,
    }


def _no_rows(table: Table) -> Columns:
    return {field.name: as_array(field, []) for field in table.columns}


def _figures(prefix: str, position: Position | None) -> dict[str, Any]:
    return {
        f"{prefix}_investment": position and position.investment,
        f"{prefix}_backorders": position and position.backorders,
        f"{prefix}_availability": position and position.availability,
        f"{prefix}_by_site": position.by_site if position else _no_rows(BY_SITE),
    }


def _costs(given: Mapping[str, Any], yearly: Columns, best: Position | None) -> dict[str, Any]:
    """Annual cost = investment x (1 / years + holding rate) + repairs + scrap + fixed cost."""
    costs = {
        "spares_stock_cost": best and best.investment / given["spares_years"],
        "spares_holding_cost": best and best.investment * given["spares_holding_rate"],
        "spares_repair_cost": yearly["repair_cost"].sum(),
        "spares_scrap_cost": yearly["scrap_cost"].sum(),
        "spares_fixed_cost": given["spares_fixed_annual_cost"],
    }
    annual = best and sum(costs.values())
    life = annual and annual * given["spares_years"]
    return {**costs, "spares_annual_cost": annual, "spares_life_cost": life}


def _held_against_curve(curve: Curve, held: Position | None) -> dict[str, Any]:
    """The least cost of today's availability, and the availability that today's money can buy."""
    investment = availability = None
    if held and not curve.network.items.kept.any():
        ceiling = held.given["spares_maintenance_availability"]

        def refined(goal: Goal, point: int, step: int) -> Position | None:
            """The curve's own point serves, unless the step beside it is a large one."""
            if 0 <= step < len(curve.prices) and curve.prices[step] > LARGE_STEP * held.investment:
                return Position(held.given, curve.network, best_stock(curve, goal, point))
            return None

        investment = held.investment
        as_good = Goal(availability=held.availability / ceiling * (1 - MATCHING))
        if (point := curve.first_reaching(as_good.availability)) is not None:
            found = refined(as_good, point, point - 1)
            investment = min(investment, found.investment if found else curve.investment[point])
        as_dear = Goal(budget=held.investment * (1 + ROUNDING))
        point = curve.last_within(as_dear.budget)
        found = refined(as_dear, point, point)
        on_curve = curve.supply_availability[point] * ceiling
        availability = max(held.availability, on_curve, found.availability if found else 0)
    return {
        "spares_matching_investment": investment,
        "spares_matching_availability": availability,
    }
