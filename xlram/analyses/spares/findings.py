"""What the spares analysis concludes and remarks on."""

from collections.abc import Iterator

from xlram.analyses.phrases import named_rows
from xlram.analyses.spares.model import MATCHING
from xlram.analyses.spares.spec import BySite, Demands, Inputs, ItemList, Outputs, Sites
from xlram.study.findings import Finding
from xlram.words import Either, Expression, Join, Phrase, Ref, Text

HOURS_IN_A_YEAR = 8784
TARGET = Inputs.target_availability
ONE_IN = round(1 / MATCHING)  # whole, since a formula holds no decimal constant
MEETS_TARGET = (Outputs.needed_investment - Outputs.investment) * ONE_IN <= Outputs.investment


def keeps_holdings(study: Inputs) -> bool:
    return study.keep_holdings and study.holdings is not None


def verdict(study: Inputs, results: Outputs) -> Phrase:
    if results.investment is None:
        return Text("No stock of spares reaches the target availability.")
    figures = {
        "investment": Outputs.investment,
        "availability": Outputs.availability,
        "annual": Outputs.annual_cost,
    }
    efficient = Text(
        "Hold spares worth {investment:money}: they give {availability:.1%} availability. Support "
        "then costs {annual:money} a year.",
        **figures,
    )
    if not study.holdings:
        return efficient
    if results.holdings_suffice:
        nothing = Text(
            "Buy nothing: today's stock gives {availability:.1%} availability, which meets the "
            "target of {target:.1%}.",
            availability=Outputs.held_availability,
            target=TARGET,
        )
        if keeps_holdings(study):
            return Join([nothing, Text("Support costs {annual:money} a year.", **figures)])
        comparison = Text(
            "For comparison, an efficient stock worth {investment:money} gives "
            "{availability:.1%}, and support with that costs {annual:money} a year.",
            **figures,
        )
        return Join([nothing, comparison])
    purchase = Outputs.purchase
    if keeps_holdings(study):
        buy = Text("Keep today's stock in place, and add {purchase:money}.", purchase=purchase)
        return Join([buy, efficient])
    buy = Text("After moving today's stock, {purchase:money} is left to buy.", purchase=purchase)
    return Join([efficient, buy])


def headline(study: Inputs, results: Outputs) -> list[Ref]:
    advised: list[Ref] = [Outputs.investment, Outputs.availability, Outputs.annual_cost]
    today = [Outputs.purchase, Outputs.held_availability] if study.holdings else []
    return [*today, *advised] if results.holdings_suffice else [*advised, *today]


def findings(study: Inputs, results: Outputs) -> Iterator[Finding]:
    yield from _on_the_goal(study)
    if results.investment is not None:
        yield from _on_the_sites(results)
    if study.holdings:
        yield from _on_the_holdings(study)
    yield from _on_the_inputs(results)


def _on_the_goal(study: Inputs) -> Iterator[Finding]:
    needed = Outputs.needed_investment
    yield Finding(
        "infeasible",
        Text(
            "No stock reaches the target of {target:.2%}: spares can only bring availability "
            "close to the maintenance availability of {ceiling:.2%}.",
            target=TARGET,
            ceiling=Inputs.maintenance_availability,
        ),
        when=TARGET.given & needed.blank,
    )
    if study.budget is None:
        return
    new_money = needed - Outputs.held_investment if keeps_holdings(study) else needed
    missed = Text("The budget runs out before the target of {target:.2%}.", target=TARGET)
    takes = Either(needed, Text("Meeting it takes {needed:money}.", needed=new_money))
    yield Finding("target_missed", Join([missed, takes]), when=TARGET.given & ~MEETS_TARGET)
    left = Outputs.most_investment - Outputs.investment
    no_use = Either(
        Outputs.backorders < Outputs.spent_out,
        Text("More stock would change next to nothing."),
        Text("No further spare that would help fits in it."),
    )
    unspent = Text(
        "{left:money} of the budget of {budget:money} is left.", left=left, budget=Inputs.budget
    )
    reason = Either(MEETS_TARGET, Text("The target is met without it."), no_use)
    yield Finding(
        "budget_left", Join([unspent, reason]), "info", left > Inputs.budget * Outputs.much_left
    )


def _on_the_sites(results: Outputs) -> Iterator[Finding]:
    worst = int(results.by_site.availability.argmin())
    lag = Outputs.availability - BySite.availability[worst]
    message = Text(
        "The availability is the fleet's mean. At {site} it is only {availability:.1%}.",
        site=BySite.site[worst],
        availability=BySite.availability[worst],
    )
    # The cheapest way to a low mean can be to give up a small site.
    yield Finding("site_lags", message, "warning", lag > Outputs.far_behind)
    yield Finding(
        "site_lags", message, "info", (lag > Outputs.lagging) & (lag <= Outputs.far_behind)
    )


def _on_the_holdings(study: Inputs) -> Iterator[Finding]:
    held, availability, purchase = (
        Outputs.held_investment,
        Outputs.held_availability,
        Outputs.purchase,
    )
    yield Finding(
        "holdings_meet_target",
        Text(
            "Today's stock gives {availability:.2%}, which meets the target of {target:.2%}, so "
            "nothing needs to be bought.",
            availability=availability,
            target=TARGET,
        ),
        "info",
        Outputs.holdings_suffice,
    )
    unused = held + purchase - Outputs.investment
    yield Finding(
        "holdings_unused",
        Text(
            "The recommended stock leaves {unused:money} of today's stock unused. Keeping that "
            "stock where it is, and choosing only additions, may cost less new money.",
            unused=unused,
        ),
        when=(purchase > 0)
        & (unused > held * Outputs.worth_saving)
        & (unused > purchase * Outputs.worth_saving),
    )
    yield Finding(
        "holdings_below_target",
        Text(
            "Today's stock gives {availability:.2%}, below the target of {target:.2%}.",
            availability=availability,
            target=TARGET,
        ),
        when=(TARGET - availability) * ONE_IN > TARGET,
    )
    if not study.keep_holdings:
        yield Finding(
            "holdings_off_curve",
            Text(
                "Today's stock is worth {held:money}. An efficient stock gives as much "
                "availability for {matching:money}, or {better:.1%} for the same money.",
                held=held,
                matching=Outputs.matching_investment,
                better=Outputs.matching_availability,
            ),
            "info",
            Outputs.matching_investment < held - held * Outputs.worth_saving,
        )


def _on_the_inputs(results: Outputs) -> Iterator[Finding]:
    def items(flagged: Expression) -> Phrase:
        return named_rows(results, flagged, ItemList.item)

    unit, part, rate = Demands.is_unit, ~Demands.is_unit, ItemList.failure_rate
    unpriced = ItemList.repair_cost.blank & (Demands.demand > Demands.scrapped)
    yield Finding(
        "no_repair_cost",
        Text(
            "The annual cost is too low, since no cost of a repair is given for: {items}.",
            items=items(unpriced),
        ),
        when=unpriced,
    )
    rated = part & (rate.given | ItemList.mtbf.given)
    yield Finding(
        "unused_input",
        Text(
            "A part's demand comes from its share, so its own rate is not used: {items}.",
            items=items(rated),
        ),
        when=rated,
    )
    counted = part & (ItemList.quantity > 1)
    yield Finding(
        "unused_input",
        Text(
            "A part's share covers all that are fitted, so its quantity is not used: {items}.",
            items=items(counted),
        ),
        "info",
        counted,
    )
    longest_mtbf = round(Outputs.rate_hours.default / Outputs.least_rate.default)
    tiny = unit & (((rate > 0) & (rate < Outputs.least_rate)) | (ItemList.mtbf > longest_mtbf))
    yield Finding(
        "rate_tiny",
        Text(
            "These units fail less than once in 100 million hours, so their rates may have been "
            "typed per hour: {items}.",
            items=items(tiny),
        ),
        when=tiny,
    )
    shared = unit & ItemList.share.given
    yield Finding(
        "unused_input",
        Text(
            "An item with no parent is a unit, so its share is not used: {items}.",
            items=items(shared),
        ),
        when=shared,
    )
    scrapped = Demands.has_parts & (Demands.scrapped > Demands.demand * Outputs.much_scrap)
    yield Finding(
        "scrap_draws_parts",
        Text(
            "Scrapped units still draw parts in this model, which overstates the need for the "
            "parts of: {items}.",
            items=items(scrapped),
        ),
        when=scrapped,
    )
    overworked = Sites.annual_hours > HOURS_IN_A_YEAR
    yield Finding(
        "hours_exceed_year",
        Text(
            "The use of each system is more hours than a year has at: {sites}. It may be that of "
            "the whole site.",
            sites=named_rows(results, overworked, Sites.site),
        ),
        when=overworked,
    )
