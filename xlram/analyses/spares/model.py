"""The stock that meets a target or a budget, today's stock beside it, and the yearly cost."""

from typing import TypeVar

import numpy as np

from xlram.analyses.spares.answer import Goal, best_stock
from xlram.analyses.spares.answer.goal import ROUNDING
from xlram.analyses.spares.backorders import Counts
from xlram.analyses.spares.curve import Curve
from xlram.analyses.spares.network import Network, held_stock, systems_not_lacking
from xlram.analyses.spares.spec import (
    DEPOT,
    BySite,
    CurvePoints,
    Demands,
    Held,
    HeldBySite,
    Inputs,
    ItemList,
    Outputs,
    Stock,
)
from xlram.frozen import frozen
from xlram.study.columns import Floats
from xlram.study.records import no_rows

CURVE_END = 0.999  # of the maintenance availability
LARGE_STEP = 0.005  # of the value of today's stock
MATCHING = 1e-9  # the curve and a stock list reach one availability by different routes


Listed = TypeVar("Listed", bound=Stock)
Sited = TypeVar("Sited", bound=BySite)


class Position:
    """One stock of every item at every location, and what it achieves."""

    def __init__(self, study: Inputs, network: Network, stock: Counts) -> None:
        self.study, self.stock = study, stock
        self.pipeline, self.short = network.evaluate(stock)
        self.value = stock * network.items.price[:, None]
        self.unit_short = self.short * network.is_unit[:, None]
        self.unit_short[:, 0] = 0
        self.up = np.ones(stock.shape)
        self.up[:, 1:] = systems_not_lacking(
            self.unit_short[:, 1:], network.systems, network.quantity[:, None]
        )
        self.site_availability: Floats = (
            self.up[:, 1:].prod(axis=0) * study.maintenance_availability
        )
        self.investment = float(self.value.sum())
        self.backorders = float(self.unit_short.sum())
        self.availability = float(np.average(self.site_availability, weights=network.systems))

    def stock_list(self, rows: type[Listed]) -> Listed:
        item, location = np.indices(self.stock.shape).reshape(2, -1)
        locations = np.array([DEPOT, *self.study.sites.site], dtype=object)
        return rows(
            item=self.study.items.item[item],
            site=locations[location],
            stock=self.stock.ravel(),
            pipeline=self.pipeline.ravel(),
            backorders=self.short.ravel(),
            item_row=item + 1,
            site_row=location,
            investment=self.value.ravel(),
            unit_backorders=self.unit_short.ravel(),
            up=self.up.ravel(),
            log_up=np.log(np.where(self.up > 0, self.up, 1)).ravel(),
        )

    def by_site(self, rows: type[Sited]) -> Sited:
        return rows(
            site=self.study.sites.site,
            site_row=np.arange(1, self.stock.shape[1]),
            unit_backorders=self.unit_short[:, 1:].sum(axis=0),
            availability=self.site_availability,
        )


def demands(items: ItemList, network: Network) -> Demands:
    scrapped = network.at_depot * items.scrap_fraction
    return Demands(
        item=items.item,
        demand=network.demand,
        at_sites=network.at_sites,
        at_depot=network.at_depot,
        scrapped=scrapped,
        repair_cost=(network.demand - scrapped) * np.nan_to_num(items.repair_cost),
        scrap_cost=scrapped * items.price,
        in_process=network.items.in_process.sum(axis=1),
        is_unit=network.is_unit,
        unit_row=network.unit_row + 1,
        has_parts=np.isin(np.arange(len(items)), network.unit_row[~network.is_unit]),
    )


@frozen
class Answer:
    best: Position | None
    at_target: Position | None  # the least stock that meets the target, whatever the budget
    hull_point: int | None
    last_point: int  # that the curve must reach


def _meets(position: Position | None, target: float | None) -> bool:
    return bool(position and target and position.availability >= target * (1 - MATCHING))


def _answer(study: Inputs, curve: Curve, held: Position | None) -> Answer:
    """The target's stock if the budget allows it, and otherwise the budget's."""
    ceiling, target = study.maintenance_availability, study.target_availability
    points: list[int] = []
    at_target = None

    def search(goal: Goal, point: int) -> Position:
        points.append(point)
        found = Position(study, curve.network, best_stock(curve, goal, point))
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
    if study.budget is not None:
        goal = Goal(budget=(curve.investment[0] + study.budget) * (1 + ROUNDING))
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
    return Answer(
        best, at_target, hull_point, min(max(last, hull_point or 0), len(curve.step_family))
    )


def annual_cost(study: Inputs, yearly: Demands, investment: float) -> float:
    """Money a year = investment x (1 / years + holding rate) + repairs + scrap + fixed cost."""
    of_stock = investment / study.years + investment * study.holding_rate
    return float(
        of_stock + yearly.repair_cost.sum() + yearly.scrap_cost.sum() + study.fixed_annual_cost
    )


def compute(study: Inputs) -> Outputs:
    today = held_stock(study)
    network = Network(study, today if study.keep_holdings else None)
    curve = Curve(network)
    held = Position(study, network, today) if study.holdings else None
    answer = _answer(study, curve, held)
    best, hull_point = answer.best, answer.hull_point
    end = curve.first_reaching(CURVE_END)
    points = curve.thinned(
        max(len(curve.step_family) if end is None else end, answer.last_point), hull_point
    )
    yearly = demands(study.items, network)
    enough = answer.at_target is not None and _meets(held, study.target_availability)
    lacking = np.maximum((best.stock - today).sum(axis=1), 0) @ study.items.price if best else None
    matching_investment, matching_availability = _held_against_curve(curve, held)
    annual = annual_cost(study, yearly, best.investment) if best else None
    return Outputs(
        investment=best.investment if best else None,
        backorders=best.backorders if best else None,
        availability=best.availability if best else None,
        annual_cost=annual,
        life_cost=None if annual is None else annual * study.years,
        held_investment=held.investment if held else None,
        held_backorders=held.backorders if held else None,
        held_availability=held.availability if held else None,
        purchase=0.0 if enough else lacking,
        hull_investment=None if hull_point is None else curve.investment[hull_point],
        curve=CurvePoints(
            investment=curve.investment[points],
            backorders=curve.backorders[points],
            availability=curve.supply_availability[points] * study.maintenance_availability,
        ),
        stock=lambda: best.stock_list(Stock) if best else no_rows(Stock),
        held=lambda: held.stock_list(Held) if held else no_rows(Held),
        by_site=best.by_site(BySite) if best else no_rows(BySite),
        held_by_site=held.by_site(HeldBySite) if held else no_rows(HeldBySite),
        demands=yearly,
        fleet_hours=network.fleet_hours,
        mean_ship_days=network.ship_days,
        answer_row=None if hull_point is None else int(np.searchsorted(points, hull_point)) + 1,
        stock_cost=best.investment / study.years if best else None,
        holding_cost=best.investment * study.holding_rate if best else None,
        repair_cost=yearly.repair_cost.sum(),
        scrap_cost=yearly.scrap_cost.sum(),
        fixed_cost=study.fixed_annual_cost,
        needed_investment=answer.at_target.investment if answer.at_target else None,
        matching_investment=matching_investment,
        matching_availability=matching_availability,
        top_up=lacking,
        most_investment=None if study.budget is None else curve.investment[0] + study.budget,
        holdings_suffice=enough,
    )


def _held_against_curve(curve: Curve, held: Position | None) -> tuple[float | None, float | None]:
    """The least cost of today's availability, and the availability that today's money can buy."""
    investment = availability = None
    if held and not curve.network.items.kept.any():
        ceiling = held.study.maintenance_availability

        def refined(goal: Goal, point: int, step: int) -> Position | None:
            """The curve's own point serves, unless the step beside it is a large one."""
            if 0 <= step < len(curve.prices) and curve.prices[step] > LARGE_STEP * held.investment:
                return Position(held.study, curve.network, best_stock(curve, goal, point))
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
    return investment, availability
