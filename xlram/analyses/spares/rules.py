"""What the spares analysis refuses."""

from collections import defaultdict
from collections.abc import Iterator
from typing import SupportsInt

import numpy as np
from numpy.typing import NDArray

from xlram.analyses.spares.network import Network, failure_rates, rows_by_name
from xlram.analyses.spares.spec import DEPOT
from xlram.study.analysis import OldRule as Rule
from xlram.study.columns import Columns, row_count
from xlram.study.problems import Problem
from xlram.study.results import Results
from xlram.words import Text

MOST_STOCK_ROWS = 1_000_000  # a sheet has 1,048,576
LONGEST_PIPELINE = 20_000  # of a unit and its parts, at all locations together
SHARE_ROUNDING = 1e-9


def _has_a_goal(values: Results) -> Iterator[Problem]:
    if not values.has("spares_target_availability") and not values.has("spares_budget"):
        yield Problem(
            "spares_target_availability",
            Text("Either this or {other} is needed.", other="spares_budget"),
            Text("Fill in one of the two, or both."),
        )


def _no_site_is_the_depot(values: Results) -> Iterator[Problem]:
    if (row := rows_by_name(values["spares_sites"]["site"]).get(DEPOT)) is not None:
        yield Problem(
            "spares_sites",
            Text("This name is kept for the depot that supplies the sites."),
            Text("Remove the row or, if systems operate there, give it another name."),
            row=row,
            column="site",
        )


def _item_fault(row: SupportsInt, column: str, cause: Text, remedy: Text) -> Problem:
    return Problem("spares_items", cause, remedy, row=int(row), column=column)


def _is_unit(items: Columns) -> NDArray[np.bool_]:
    return np.array([parent is None for parent in items["parent"]])


def _rates_are_plausible(values: Results) -> Iterator[Problem]:
    items = values["spares_items"]
    is_unit, has_mtbf = _is_unit(items), ~np.isnan(items["mtbf"])
    both = np.flatnonzero(is_unit & has_mtbf & ~np.isnan(items["failure_rate"]))
    for row in both:
        cause = Text(
            "{other} is given too, and only one of them can be used.", other="failure_rate"
        )
        yield _item_fault(row, "mtbf", cause, Text("Clear one of the two."))
    # A blank rate makes the sum NaN, and is refused by itself.
    if (
        is_unit.any()
        and not len(both)
        and (failure_rates(items) * items["quantity"])[is_unit].sum() < 1
    ):
        first = (is_unit & ~has_mtbf).argmax() if (is_unit & ~has_mtbf).any() else is_unit.argmax()
        cause = Text(
            "All the units of a system together fail less than once in a million hours, so "
            "failure_rate is probably per hour."
        )
        remedy = Text("Multiply the rates by 1,000,000, or give each unit's mtbf in hours.")
        yield _item_fault(first, "mtbf" if has_mtbf[first] else "failure_rate", cause, remedy)


def _parents_are_units(values: Results) -> Iterator[Problem]:
    items = values["spares_items"]
    rows = rows_by_name(items["item"])
    for row, (item, parent) in enumerate(zip(items["item"], items["parent"], strict=True)):
        if parent is None:
            continue
        if parent.casefold() not in rows:
            cause = Text("The parent of {item} is not among the items.", item=item)
            remedy = Text("Enter the name of a unit, or leave it blank if this is a unit.")
            yield _item_fault(row, "parent", cause, remedy)
        elif items["parent"][rows[parent.casefold()]] is not None:
            cause = Text("The parent of {item} is itself a part.", item=item)
            remedy = Text("Put each part directly under a unit, which has no parent.")
            yield _item_fault(row, "parent", cause, remedy)


def _shares_fit(values: Results) -> Iterator[Problem]:
    items = values["spares_items"]
    parts = defaultdict(list)
    for row, parent in enumerate(items["parent"]):
        if parent is not None:
            parts[parent.casefold()].append(row)
    for rows in parts.values():
        if (total := float(np.nansum(items["share"][rows]))) > 1 + SHARE_ROUNDING:
            cause = Text(
                "The shares of the parts of {unit} add up to {total}%.",
                unit=items["parent"][rows[-1]],
                total=f"{total * 100:.10g}",
            )
            yield _item_fault(rows[-1], "share", cause, Text("Lower them to 100% or less in all."))


def _nothing_needed_is_blank(values: Results) -> Iterator[Problem]:
    items = values["spares_items"]
    is_unit = _is_unit(items)
    on_site, scrap = items["site_repair_fraction"], items["scrap_fraction"]
    rows = rows_by_name(items["item"])
    parent_row = [
        rows.get((name or "").casefold(), row) for row, name in enumerate(items["parent"])
    ]
    reaches_depot = (on_site < 1) | (~is_unit & (on_site[parent_row] < 1))
    needs = {
        "failure_rate": (
            is_unit & np.isnan(items["mtbf"]),
            Text("It is blank, but an item with no parent needs it, or an MTBF."),
        ),
        "share": (~is_unit, Text("It is blank, but an item with a parent needs it.")),
        "site_repair_days": (on_site > 0, Text("It is blank, but some are repaired on site.")),
        "depot_repair_days": (
            reaches_depot & (scrap < 1),
            Text("It is blank, but some are repaired at the depot."),
        ),
        "procurement_days": (
            reaches_depot & (scrap > 0),
            Text("It is blank, but some are scrapped and bought new."),
        ),
    }
    for column, (needed, cause) in needs.items():
        for row in np.flatnonzero(needed & np.isnan(items[column])):
            remedy = Text("Fill it in for {item}.", item=items["item"][row])
            yield _item_fault(row, column, cause, remedy)


def _items_are_sound(values: Results) -> Iterator[Problem]:
    problems = [
        *_parents_are_units(values),
        *_shares_fit(values),
        *_nothing_needed_is_blank(values),
    ]
    yield from problems or _not_too_large(values)


def _not_too_large(values: Results) -> Iterator[Problem]:
    rows = row_count(values["spares_items"]) * (row_count(values["spares_sites"]) + 1)
    if rows > MOST_STOCK_ROWS:
        cause = Text(
            "The stock list would have {rows:.0f} rows, one for each item at each location; the "
            "limit is {most:.0f}.",
            rows=rows,
            most=MOST_STOCK_ROWS,
        )
        yield Problem("spares_items", cause, Text("Remove rows, or split the study."))
        return
    network = Network(values)
    in_process = np.bincount(network.unit_row, network.items.own.sum(axis=1))
    for row in np.flatnonzero(~(in_process <= LONGEST_PIPELINE)):
        cause = Text(
            "Over {most:.0f} of {item} and its parts would be in repair or transit at once.",
            most=LONGEST_PIPELINE,
            item=values["spares_items"]["item"][row],
        )
        remedy = Text("Check that its rate is per million hours, and that its times are in days.")
        column = "failure_rate" if np.isnan(values["spares_items"]["mtbf"][row]) else "mtbf"
        yield _item_fault(row, column, cause, remedy)


def _holdings_are_known(column: str, table: str, cause: Text, remedy: Text) -> Rule:
    def rule(values: Results) -> Iterator[Problem]:
        if values.has("spares_holdings"):
            known = {*rows_by_name(values[table][column]), *([DEPOT] if column == "site" else [])}
            for row, name in enumerate(values["spares_holdings"][column]):
                if name.casefold() not in known:
                    yield Problem("spares_holdings", cause, remedy, row=row, column=column)

    return rule


RULES = (
    _has_a_goal,
    _no_site_is_the_depot,
    _items_are_sound,
    _rates_are_plausible,
    _holdings_are_known(
        "item",
        "spares_items",
        Text("No item has this name."),
        Text("Enter a name from spares_items."),
    ),
    _holdings_are_known(
        "site",
        "spares_sites",
        Text("No site has this name."),
        Text("Enter a name from spares_sites, or depot."),
    ),
)
