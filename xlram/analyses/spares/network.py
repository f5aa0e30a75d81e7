"""The support network: demands, pipelines, and what any stock achieves (Sherbrooke's VARI-METRIC).

Arrays run over items, then over locations: the depot first, then the sites.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from xlram.analyses.spares.backorders import Counts, Moments, backorders
from xlram.analyses.spares.spec import DEPOT, Inputs, ItemList, Outputs
from xlram.frozen import frozen
from xlram.study.columns import Floats


@frozen
class Items:
    """One item or many, as the pipelines see them."""

    price: Floats
    in_process: Floats  # the Poisson part of each pipeline
    depot_shares: (
        Floats  # the shares of depot backorders: to depot repairs of the parent, then to sites
    )
    kept: Counts  # the stock at each location that stays, whatever is added
    poisson: bool  # METRIC: every pipeline is taken to be Poisson

    def __getitem__(self, index: Any) -> Items:
        return Items(
            self.price[index],
            self.in_process[index],
            self.depot_shares[index],
            self.kept[index],
            self.poisson,
        )

    def at_depot(self, for_parts: Moments) -> Moments:
        """The depot's pipeline, given the repairs at each location that wait for parts."""
        return self._pipeline(self.in_process[..., :1], for_parts[..., :1])

    def at_sites(self, for_parts: Moments, depot_backorders: Moments) -> Moments:
        waiting = for_parts[..., 1:] + depot_backorders.share(self.depot_shares[..., 1:])
        return self._pipeline(self.in_process[..., 1:], waiting)

    def _pipeline(self, in_process: Floats, waiting: Moments) -> Moments:
        mean = in_process + waiting.mean
        return Moments.poisson(mean) if self.poisson else Moments(mean, waiting.excess)

    def flow(self, for_parts: Moments, stock: Counts) -> tuple[Moments, Moments]:
        """The pipelines and the backorders at every location."""
        depot = self.at_depot(for_parts)
        depot_backorders = backorders(depot, stock[..., :1])
        sites = self.at_sites(for_parts, depot_backorders)
        return joined(depot, sites), joined(depot_backorders, backorders(sites, stock[..., 1:]))

    def delay(self, short: Moments) -> Moments:
        """The parent's repairs that a part's backorders hold up, at each location."""
        return joined(short[..., :1].share(self.depot_shares[..., :1]), short[..., 1:])


def joined(first: Moments, second: Moments, axis: int = -1) -> Moments:
    return Moments(
        np.concatenate([first.mean, second.mean], axis=axis),
        np.concatenate([first.excess, second.excess], axis=axis),
    )


def rows_by_name(names: Iterable[str]) -> dict[str, int]:
    return {name.casefold(): row for row, name in enumerate(names)}


def systems_not_lacking(short: Floats, systems: Floats, quantity: Floats) -> Floats:
    """The share of a site's systems that do not lack this unit.

    It is max(0, 1 - backorders / (systems x quantity))^quantity (Sherbrooke 2004).

    >>> float(systems_not_lacking(np.array(2.0), np.array(10), np.array(2)))
    0.81
    """
    share: Floats = np.maximum(0, 1 - short / (systems * quantity)) ** quantity
    return share


def failure_rates(items: ItemList) -> Floats:
    """Per million hours, whichever way they were given."""
    from_mtbf: Floats = Outputs.rate_hours.default / items.mtbf
    rates: Floats = np.where(np.isnan(from_mtbf), items.failure_rate, from_mtbf)
    return rates


def held_stock(study: Inputs) -> Counts:
    items = rows_by_name(study.items.item)
    locations = rows_by_name([DEPOT, *study.sites.site])
    stock = np.zeros((len(items), len(locations)), dtype=int)
    if holdings := study.holdings:
        rows = zip(holdings.item, holdings.site, holdings.stock, strict=True)
        for item, site, count in rows:
            stock[items[item.casefold()], locations[site.casefold()]] = count
    return stock


class Network:
    def __init__(self, study: Inputs, kept: Counts | None = None) -> None:
        items, sites = study.items, study.sites
        self.systems: Floats = sites.systems
        self.site_weights: Floats = self.systems / self.systems.sum()
        self.quantity: Floats = items.quantity
        hours = sites.systems * sites.annual_hours
        self.fleet_hours = float(hours.sum())
        site_share = hours / (self.fleet_hours or 1)
        self.ship_days = float(site_share @ sites.ship_days)

        rows = rows_by_name(items.item)
        self.is_unit = np.array([parent is None for parent in items.parent])
        self.unit_row = np.array(
            [rows[name.casefold()] if name else row for row, name in enumerate(items.parent)]
        )

        # Yearly counts for the whole fleet.
        repaired, scrap = items.site_repair_fraction, items.scrap_fraction
        failures = (
            failure_rates(items) * self.quantity * self.fleet_hours / Outputs.rate_hours.default
        )
        self.demand = np.where(self.is_unit, 1, items.share) * failures[self.unit_row]
        self.at_sites = self.demand * np.where(self.is_unit, 1, repaired[self.unit_row])
        sent, from_depot_repairs = self.at_sites * (1 - repaired), self.demand - self.at_sites
        self.at_depot = sent + from_depot_repairs

        site_days, repair_days, procurement_days = (
            np.nan_to_num(days)
            for days in (items.site_repair_days, items.depot_repair_days, items.procurement_days)
        )
        depot_days = (1 - scrap) * repair_days + scrap * procurement_days
        resupply_days = (repaired * site_days)[:, None] + np.outer(1 - repaired, sites.ship_days)
        item_days = np.column_stack(
            [self.at_depot * depot_days, np.outer(self.at_sites, site_share) * resupply_days]
        )
        orders = np.column_stack([from_depot_repairs, np.outer(sent, site_share)])
        self.items = Items(
            items.price,
            item_days / Outputs.days_a_year.default,
            orders / np.where(self.at_depot > 0, self.at_depot, 1)[:, None],
            np.zeros(orders.shape, dtype=int) if kept is None else kept,
            study.model == "metric",
        )

    def families(self) -> list[list[int]]:
        """Each unit's row, followed by the rows of its parts."""
        families = {int(row): [int(row)] for row in np.flatnonzero(self.is_unit)}
        for row in np.flatnonzero(~self.is_unit):
            families[self.unit_row[row]].append(int(row))
        return list(families.values())

    def evaluate(self, stock: Counts) -> tuple[Floats, Floats]:
        """The mean pipeline and the expected backorders of every item at every location."""
        pipeline, short = np.empty(stock.shape), np.empty(stock.shape)
        waiting = Moments.poisson(np.zeros(stock.shape))
        for rows in (~self.is_unit, self.is_unit):  # parts first, since their units wait for them
            in_pipeline, lacking = self.items[rows].flow(waiting[rows], stock[rows])
            pipeline[rows], short[rows] = in_pipeline.mean, lacking.mean
            delay = self.items[rows].delay(lacking)
            np.add.at(waiting.mean, self.unit_row[rows], delay.mean)
            np.add.at(waiting.excess, self.unit_row[rows], delay.excess)
        return pipeline, short
