"""What the spares analysis refuses."""

from collections import defaultdict
from collections.abc import Iterator
from typing import SupportsInt

import numpy as np

from xlram.analyses.spares.network import Network, failure_rates, rows_by_name
from xlram.analyses.spares.spec import DEPOT, PIPELINES, Holdings, Inputs, ItemList, Sites
from xlram.study.problems import Problem
from xlram.study.rules import CodedRule, Rule
from xlram.words import Expression, Ref, Text
from xlram.words.evaluation import truth

MOST_STOCK_ROWS = 1_000_000  # a sheet has 1,048,576
LONGEST_PIPELINE = 20_000  # of a unit and its parts, at all locations together
SHARE_ROUNDING = 1e-9
_RATE_AND_MTBF = ItemList.parent.blank & ItemList.mtbf.given & ItemList.failure_rate.given


def _problem(column: Ref, row: SupportsInt, cause: Text, remedy: Text) -> Problem:
    return Problem(column.name, cause, remedy, row=int(row), column=column.column)


def _needed(column: Ref, when: Expression, cause: Text, remedy: Text) -> Rule:
    return Rule(column, column.blank & when, cause, remedy)


_NEEDED = [
    _needed(
        ItemList.failure_rate,
        ItemList.parent.blank & ItemList.mtbf.blank,
        Text("It is blank, but an item with no parent needs it, or an MTBF."),
        Text(
            "Enter the failures of one {item} in a million hours, or give its MTBF.",
            item=ItemList.item,
        ),
    ),
    _needed(
        ItemList.share,
        ItemList.parent.given,
        Text("It is blank, but an item with a parent needs it."),
        Text(
            "Enter the share of its parent's repairs that need {item}, such as 40%.",
            item=ItemList.item,
        ),
    ),
    _needed(
        ItemList.site_repair_days,
        ItemList.site_repair_fraction > 0,
        Text("It is blank, but some are repaired on site."),
        Text(
            "Enter the days that a site takes to repair {item}, or set the share repaired on site "
            "to 0.",
            item=ItemList.item,
        ),
    ),
]


def _rates_are_plausible(study: Inputs) -> Iterator[Problem]:
    items, is_unit = study.items, truth(ItemList.parent.blank, study.context)
    # A blank rate makes the sum NaN, and is refused by itself.
    total = (failure_rates(items) * items.quantity)[is_unit].sum()
    if is_unit.any() and total < 1 and not study.context.holds(_RATE_AND_MTBF):
        rated = is_unit & np.isnan(items.mtbf)
        column, rows = (ItemList.failure_rate, rated) if rated.any() else (ItemList.mtbf, is_unit)
        cause = Text(
            "All the units of a system together fail less than once in a million hours, so "
            "failure_rate is probably per hour."
        )
        remedy = Text("Multiply the rates by 1,000,000, or give each unit's mtbf in hours.")
        yield _problem(column, rows.argmax(), cause, remedy)


def _parents_are_units(study: Inputs) -> Iterator[Problem]:
    items = study.items
    rows = rows_by_name(items.item)
    for row, (item, parent) in enumerate(zip(items.item, items.parent, strict=True)):
        if parent is None:
            continue
        if parent.casefold() not in rows:
            cause = Text("The parent of {item} is not among the items.", item=item)
            remedy = Text("Enter the name of a unit, or leave it blank if this is a unit.")
            yield _problem(ItemList.parent, row, cause, remedy)
        elif items.parent[rows[parent.casefold()]] is not None:
            cause = Text("The parent of {item} is itself a part.", item=item)
            remedy = Text("Put each part directly under a unit, which has no parent.")
            yield _problem(ItemList.parent, row, cause, remedy)


def _shares_fit(study: Inputs) -> Iterator[Problem]:
    items = study.items
    parts = defaultdict(list)
    for row, parent in enumerate(items.parent):
        if parent is not None:
            parts[parent.casefold()].append(row)
    for rows in parts.values():
        if (total := float(np.nansum(items.share[rows]))) > 1 + SHARE_ROUNDING:
            cause = Text(
                "The shares of the parts of {unit} add up to {total}%.",
                unit=items.parent[rows[-1]],
                total=f"{total * 100:.10g}",
            )
            yield _problem(
                ItemList.share, rows[-1], cause, Text("Lower them to 100% or less in all.")
            )


def _depot_times_are_given(study: Inputs) -> Iterator[Problem]:
    """A part also reaches the depot inside its parent."""
    items, rows = study.items, rows_by_name(study.items.item)
    on_site, scrap = items.site_repair_fraction, items.scrap_fraction
    parent_row = [rows.get((name or "").casefold(), row) for row, name in enumerate(items.parent)]
    reaches_depot = (on_site < 1) | (on_site[parent_row] < 1)
    for row in np.flatnonzero(reaches_depot & (scrap < 1) & np.isnan(items.depot_repair_days)):
        remedy = Text(
            "Enter the days that the depot takes to repair {item}, with the trip there.",
            item=items.item[row],
        )
        yield _problem(
            ItemList.depot_repair_days,
            row,
            Text("It is blank, but some are repaired at the depot."),
            remedy,
        )
    for row in np.flatnonzero(reaches_depot & (scrap > 0) & np.isnan(items.procurement_days)):
        remedy = Text(
            "Enter the days that it takes to buy a new {item}, or set the share scrapped to 0.",
            item=items.item[row],
        )
        yield _problem(
            ItemList.procurement_days,
            row,
            Text("It is blank, but some are scrapped and bought new."),
            remedy,
        )


def _items_are_sound(study: Inputs) -> Iterator[Problem]:
    problems = [*_parents_are_units(study), *_shares_fit(study), *_depot_times_are_given(study)]
    yield from problems
    if not problems and not any(study.context.holds(rule.broken) for rule in _NEEDED):
        yield from _not_too_large(study)


def _not_too_large(study: Inputs) -> Iterator[Problem]:
    rows = len(study.items) * (len(study.sites) + 1)
    if rows > MOST_STOCK_ROWS:
        cause = Text(
            "The stock list would have {rows:.0f} rows, one for each item at each location; the "
            "limit is {most:.0f}.",
            rows=rows,
            most=MOST_STOCK_ROWS,
        )
        yield Problem(Inputs.items.name, cause, Text("Remove rows, or split the study."))
        return
    network = Network(study)
    in_process = np.bincount(network.unit_row, network.items.in_process.sum(axis=1))
    for row in np.flatnonzero(~(in_process <= LONGEST_PIPELINE)):
        cause = Text(
            "Over {most:.0f} of {item} and its parts would be in repair or transit at once.",
            most=LONGEST_PIPELINE,
            item=study.items.item[row],
        )
        remedy = Text("Check that its rate is per million hours, and that its times are in days.")
        column = ItemList.failure_rate if np.isnan(study.items.mtbf[row]) else ItemList.mtbf
        yield _problem(column, row, cause, remedy)


def _held_items_are_known(study: Inputs) -> Iterator[Problem]:
    known = rows_by_name(study.items.item)
    for row, name in enumerate(study.holdings.item if study.holdings else []):
        if name.casefold() not in known:
            yield _problem(
                Holdings.item,
                row,
                Text("No item has this name."),
                Text("Enter a name from spares_items."),
            )


def _held_sites_are_known(study: Inputs) -> Iterator[Problem]:
    known = rows_by_name([DEPOT, *study.sites.site])
    for row, name in enumerate(study.holdings.site if study.holdings else []):
        if name.casefold() not in known:
            yield _problem(
                Holdings.site,
                row,
                Text("No site has this name."),
                Text("Enter a name from spares_sites, or depot."),
            )


RULES: list[Rule | CodedRule[Inputs]] = [
    Rule(
        Inputs.target_availability,
        Inputs.target_availability.blank & Inputs.budget.blank,
        Text("Either this or {other} is needed.", other=Inputs.budget.name),
        Text("Enter a target such as 90%, a budget, or both."),
    ),
    Rule(
        Sites.site,
        Sites.site.is_(DEPOT),
        Text("This name is kept for the depot that supplies the sites."),
        Text("Remove the row or, if systems operate there, give it another name."),
    ),
    *_NEEDED,
    CodedRule(_items_are_sound, PIPELINES),
    Rule(
        ItemList.mtbf,
        _RATE_AND_MTBF,
        Text("{other} is given too, and only one of them can be used.", other="failure_rate"),
        Text("Clear one of the two."),
    ),
    CodedRule(_rates_are_plausible, PIPELINES),
    CodedRule(_held_items_are_known, [Holdings.item, ItemList.item]),
    CodedRule(_held_sites_are_known, [Holdings.site, Sites.site]),
]
