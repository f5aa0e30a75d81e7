"""What the spares analysis concludes and remarks on."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from xlram.analyses.spares.model import MATCHING
from xlram.analyses.spares.network import failure_rates
from xlram.study.findings import Finding
from xlram.study.results import Results
from xlram.words import Join, Phrase, Ref, Text

MUCH_LEFT = 0.1  # of the budget
WORTH_SAVING = 0.05  # of today's stock
MUCH_SCRAP = 0.1
SPENT_OUT = 1e-3  # backorders
LAGGING = 0.05  # a site's availability below the fleet's
FAR_BEHIND = 0.2  # the cheapest way to a low mean can be to give up a small site
HOURS_IN_A_YEAR = 8784
LEAST_LIKELY_RATE = 0.01  # per million hours
MOST_NAMED = 3
TARGET = Ref("spares_target_availability")


def keeps_holdings(values: Results) -> bool:
    return bool(values["spares_keep_holdings"]) and values.has("spares_holdings")


def verdict(values: Results) -> Phrase:
    if not values.has("spares_investment"):
        return Text("No stock of spares reaches the target availability.")
    figures = {
        "investment": Ref("spares_investment"),
        "availability": Ref("spares_availability"),
        "annual": Ref("spares_annual_cost"),
    }
    efficient = Text(
        "Spares worth {investment:money} give {availability:.1%} availability. Support then costs "
        "{annual:money} a year.",
        **figures,
    )
    if not values.has("spares_holdings"):
        return efficient
    if values["spares_holdings_suffice"]:
        nothing = Text(
            "Buy nothing: today's stock gives {availability:.1%} availability, which meets the "
            "target of {target:.1%}.",
            availability=Ref("spares_held_availability"),
            target=TARGET,
        )
        if keeps_holdings(values):
            return Join([nothing, Text("Support costs {annual:money} a year.", **figures)])
        comparison = Text(
            "For comparison, an efficient stock worth {investment:money} gives {availability:.1%}, "
            "and support with that costs {annual:money} a year.",
            **figures,
        )
        return Join([nothing, comparison])
    purchase = Ref("spares_purchase")
    if keeps_holdings(values):
        buy = Text("Keep today's stock in place, and add {purchase:money}.", purchase=purchase)
        return Join([buy, efficient])
    buy = Text("After moving today's stock, {purchase:money} is left to buy.", purchase=purchase)
    return Join([efficient, buy])


def headline(values: Results) -> list[Ref]:
    names = ["spares_investment", "spares_availability", "spares_annual_cost"]
    if values.has("spares_holdings"):
        today = ["spares_purchase", "spares_held_availability"]
        names = today + names if values["spares_holdings_suffice"] else names + today
    return [Ref(name) for name in names]


def findings(values: Results) -> Iterator[Finding]:
    yield from _on_the_goal(values)
    if values.has("spares_investment"):
        yield from _on_the_sites(values)
    if values.has("spares_holdings"):
        yield from _on_the_holdings(values)
    yield from _on_the_inputs(values)


def _on_the_goal(values: Results) -> Iterator[Finding]:
    target, budget = values[TARGET.name], values["spares_budget"]
    investment, needed = values["spares_investment"], values["spares_needed_investment"]
    if target is not None and needed is None:
        yield Finding(
            "infeasible",
            Text(
                "No stock reaches the target of {target:.2%}: spares can only bring availability "
                "close to the maintenance availability of {ceiling:.2%}.",
                target=target,
                ceiling=values["spares_maintenance_availability"],
            ),
        )
    if budget is None:
        return
    kept = values["spares_held_investment"] if keeps_holdings(values) else 0
    met = needed is not None and needed <= investment * (1 + MATCHING)
    if target is not None and not met:
        missed = Text("The budget runs out before the target of {target:.2%}.", target=target)
        takes = needed and Text("Meeting it takes {needed:money}.", needed=needed - kept)
        yield Finding("target_missed", Join([missed, takes or ""]))
    if (spent := investment - kept) < (1 - MUCH_LEFT) * budget:
        reason = Text("No further spare that would help fits in it.")
        if met:
            reason = Text("The target is met without it.")
        elif values["spares_backorders"] < SPENT_OUT:
            reason = Text("More stock would change next to nothing.")
        message = Text(
            "{left:money} of the budget is left ({share:.0%}). {reason}",
            left=budget - spent,
            share=1 - spent / budget,
            reason=reason,
        )
        yield Finding("budget_left", message, "info")


def _on_the_sites(values: Results) -> Iterator[Finding]:
    sites = values["spares_by_site"]
    worst = int(sites["availability"].argmin())
    if (lag := values["spares_availability"] - sites["availability"][worst]) > LAGGING:
        yield Finding(
            "site_lags",
            Text(
                "The availability is the fleet's mean. At {site} it is only {availability:.1%}.",
                site=sites["site"][worst],
                availability=float(sites["availability"][worst]),
            ),
            "warning" if lag > FAR_BEHIND else "info",
        )


def _on_the_holdings(values: Results) -> Iterator[Finding]:
    held, matching = values["spares_held_investment"], values["spares_matching_investment"]
    availability, target = values["spares_held_availability"], values[TARGET.name]
    if values["spares_holdings_suffice"]:
        message = Text(
            "Today's stock gives {availability:.2%}, which meets the target of {target:.2%}, so "
            "nothing needs to be bought.",
            availability=availability,
            target=target,
        )
        yield Finding("holdings_meet_target", message, "info")
    elif purchase := values["spares_purchase"]:
        unused = held + purchase - values["spares_investment"]
        if unused > WORTH_SAVING * max(held, purchase):
            message = Text(
                "The recommended stock leaves {unused:money} of today's unused. Keeping today's "
                "stock where it is, and choosing only additions, may cost less new money.",
                unused=unused,
            )
            yield Finding("holdings_unused", message)
    if target is not None and availability < target * (1 - MATCHING):
        yield Finding(
            "holdings_below_target",
            Text(
                "Today's stock gives {availability:.2%}, below the target of {target:.2%}.",
                availability=availability,
                target=target,
            ),
        )
    if matching is not None and matching < (1 - WORTH_SAVING) * held:
        yield Finding(
            "holdings_off_curve",
            Text(
                "Today's stock is worth {held:money}. An efficient stock gives as much "
                "availability for {matching:money}, or {better:.1%} for the same money.",
                held=held,
                matching=matching,
                better=values["spares_matching_availability"],
            ),
            "info",
        )


def _on_the_inputs(values: Results) -> Iterator[Finding]:
    items, sites, demands = values["spares_items"], values["spares_sites"], values["spares_demands"]
    is_unit, names = demands["is_unit"], items["item"]
    has_parts = np.isin(np.arange(len(names)) + 1, demands["unit_row"][~is_unit])
    rates = failure_rates(items)
    unpriced = np.isnan(items["repair_cost"]) & (demands["demand"] > demands["scrapped"])
    if unpriced.any():
        message = Text(
            "The annual cost leaves out repairs that have no repair_cost: {items}.",
            items=_some(names[unpriced]),
        )
        yield Finding("no_repair_cost", message)
    if (rated := ~is_unit & ~np.isnan(rates)).any():
        message = Text(
            "A part's demand comes from its share, so its own rate is not used: {items}.",
            items=_some(names[rated]),
        )
        yield Finding("unused_input", message)
    if (counted := ~is_unit & (items["quantity"] != 1)).any():
        message = Text(
            "A part's share covers all that are fitted, so its quantity is not used: {items}.",
            items=_some(names[counted]),
        )
        yield Finding("unused_input", message, "info")
    if (tiny := is_unit & (rates > 0) & (rates < LEAST_LIKELY_RATE)).any():
        message = Text(
            "These units fail less than once in 100 million hours, so their rates may have been "
            "typed per hour: {items}.",
            items=_some(names[tiny]),
        )
        yield Finding("rate_tiny", message)
    if (shared := is_unit & ~np.isnan(items["share"])).any():
        message = Text(
            "An item with no parent is a unit, so its share is not used: {items}.",
            items=_some(names[shared]),
        )
        yield Finding("unused_input", message)
    if (scrapped := has_parts & (demands["scrapped"] > MUCH_SCRAP * demands["demand"])).any():
        message = Text(
            "Scrapped units still draw parts in this model, which overstates the need for the "
            "parts of: {items}.",
            items=_some(names[scrapped]),
        )
        yield Finding("scrap_draws_parts", message)
    if (overworked := sites["annual_hours"] > HOURS_IN_A_YEAR).any():
        message = Text(
            "annual_hours is for one system, but is more than a year has at: {sites}.",
            sites=_some(sites["site"][overworked]),
        )
        yield Finding("hours_exceed_year", message)


def _some(names: Any) -> Phrase:
    first = Join(list(names[:MOST_NAMED]), ", ")
    more = len(names) - MOST_NAMED
    return Text("{names} and {count:.0f} more", names=first, count=more) if more > 0 else first
