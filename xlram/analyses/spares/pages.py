"""The spares analysis as pages, figures and checks."""

from collections.abc import Iterator, Sequence
from functools import partial

from xlram.analyses.sources import KIM
from xlram.analyses.spares import tables
from xlram.analyses.spares.charts import curve_chart, driver_charts
from xlram.analyses.spares.findings import MEETS_TARGET, keeps_holdings, verdict
from xlram.analyses.spares.spec import (
    HELD,
    OPTIMIZED,
    BySite,
    CurvePoints,
    Held,
    HeldBySite,
    Inputs,
    Outputs,
    Sites,
    Stock,
)
from xlram.document import (
    Block,
    Calc,
    Chart,
    Check,
    EndOfPrint,
    Excerpt,
    Figure,
    Figures,
    Matrix,
    Page,
    Paragraph,
    Report,
    cell,
)
from xlram.words import Ref, Text

MOST_ITEMS_ABOVE_CHARTS = 24  # more fill a page of their own
TITLE = Text("Spares and availability")
METHOD = (
    Text(
        "Sherbrooke's VARI-METRIC, for one depot and its sites, and for units and their parts. A "
        "pipeline counts the items in repair or on order. It is a Poisson part, demand × time, "
        "plus shares f of the backorders that it waits for. Each share adds f EBO to the mean, and "
        "f (1 - f) EBO + f² VBO to the variance; EBO and VBO are the mean and variance of those "
        "backorders. A negative binomial is used where the variance exceeds the mean, unless the "
        "model is metric."
    ),
    Text(
        "Site availability = maintenance availability × the product over units of max(0, 1 - EBO "
        "/ (systems × quantity))^quantity. The fleet's is their mean, weighted by systems. Demand "
        "is steady, repair capacity is unlimited, and sites neither lend spares nor cannibalize."
    ),
    Text(
        "For each unit, depot and part stock are searched, sites are filled by marginal gain, and "
        "the convex hull of backorders against cost is kept. The hulls merge into the curve. For "
        "a unit with parts, the search is close to the best but not exhaustive."
    ),
    Text(
        "The answer is the least investment that meets the target, or the fewest backorders within "
        "the budget. It is sought around the two nearest points of the curve, and need not be one "
        "of them. For up to four units without parts, at one or two sites, every stock is "
        "considered. The purchase is the price of the stock above today's, by item over all "
        "locations; it is 0 if today's stock meets the target."
    ),
    Text(
        "Annual support cost = investment × (1 / years + holding rate) + repairs + replacing "
        "scrap + fixed cost, undiscounted. It serves where Kim et al. (2024) take a cost from "
        "OPUS Suite, whose inputs they do not publish."
    ),
)
SHERBROOKE = Text(
    "Sherbrooke, C. C. (2004). Optimal Inventory Modeling of Systems: Multi-Echelon Techniques."
)
_HOURS = "{spares_sites.systems},{spares_sites.annual_hours}"


def _achieved(stock: type[Stock], sites: type[BySite]) -> list[str]:
    """The formulas of a stock's investment, availability and backorders."""
    systems_up = f"SUMPRODUCT({{spares_sites.systems}},{cell(sites.availability)})"
    return [
        f"=SUM({cell(stock.investment)})",
        f"={systems_up}/SUM({{spares_sites.systems}})",
        f"=SUM({cell(stock.unit_backorders)})",
    ]


def _from_run(
    study: Inputs, output: Ref, formula: str, rests_on: Sequence[Ref] = OPTIMIZED
) -> Figure:
    """A figure that is a formula over values from the run, or says that there is none."""
    return Figure(output, formula if study.has(output) else None, rests_on=rests_on)


def _results(study: Inputs, results: Outputs) -> Iterator[Block]:
    figure = partial(_from_run, study)
    achieved = map(
        figure,
        (Outputs.investment, Outputs.availability, Outputs.backorders),
        _achieved(Stock, BySite),
    )
    to_buy = f"=SUMPRODUCT({{{tables.BY_ITEM}.to_buy}},{{spares_items.price}})"
    purchase = figure(Outputs.purchase, to_buy if study.holdings else "=spares_investment")
    yield Figures(tables.stock_label(study, results), [*achieved, purchase])
    costs = [
        figure(Outputs.stock_cost, "=spares_investment/spares_years"),
        figure(Outputs.holding_cost, "=spares_investment*spares_holding_rate"),
        Figure(Outputs.repair_cost, "=SUM({spares_demands.repair_cost})"),
        Figure(Outputs.scrap_cost, "=SUM({spares_demands.scrap_cost})"),
        Figure(Outputs.fixed_cost, "=spares_fixed_annual_cost"),
    ]
    totals = [
        figure(Outputs.annual_cost, "=" + "+".join(cost.name for cost in costs)),
        figure(Outputs.life_cost, "=spares_annual_cost*spares_years"),
    ]
    yield Figures(Text("Cost of support"), costs + totals)


def _held(study: Inputs) -> Figures:
    outputs = (Outputs.held_investment, Outputs.held_availability, Outputs.held_backorders)
    figures = list(
        map(partial(_from_run, study, rests_on=HELD), outputs, _achieved(Held, HeldBySite))
    )
    if study.holdings and not keeps_holdings(study):
        figures += [
            Figure(Outputs.matching_investment, rests_on=OPTIMIZED),
            Figure(Outputs.matching_availability, rests_on=OPTIMIZED),
        ]
    return Figures(Text("Today's stock"), figures)


def _workings(study: Inputs) -> Figures:
    ship_days = f"SUMPRODUCT({_HOURS},{{spares_sites.ship_days}})/spares_fleet_hours"
    kept = "+spares_held_investment" if keeps_holdings(study) else ""
    formulas = {
        Outputs.hull_investment: "=INDEX({spares_curve.investment},spares_answer_row)",
        Outputs.most_investment: f"=spares_budget{kept}",
    }
    if study.holdings is not None:
        lacking = f"{{{tables.BY_ITEM}.stock}}-{{{tables.BY_ITEM}.held}}"
        formulas[Outputs.top_up] = f"=SUMPRODUCT(({lacking}>0)*({lacking}),{{spares_items.price}})"
    return Figures(
        Text("Workings"),
        [
            Figure(Outputs.fleet_hours, f"=SUMPRODUCT({_HOURS})"),
            Figure(Outputs.mean_ship_days, f"=IF(spares_fleet_hours>0,{ship_days},0)"),
            Figure(Outputs.answer_row, rests_on=OPTIMIZED),
            Figure(Outputs.needed_investment, rests_on=OPTIMIZED),
            Figure(Outputs.holdings_suffice, rests_on=OPTIMIZED),
            *(_from_run(study, *each) for each in formulas.items()),
            *map(Figure, (Outputs.days_a_year, Outputs.rate_hours, Outputs.allowance)),
            *map(Figure, (Outputs.much_left, Outputs.worth_saving, Outputs.much_scrap)),
            *map(Figure, (Outputs.spent_out, Outputs.least_rate)),
            *map(Figure, (Outputs.lagging, Outputs.far_behind)),
        ],
    )


def _sites(study: Inputs, shown: dict[Ref, Text]) -> Matrix:
    rows = [
        [each[row] for each in (Sites.site, Sites.systems, *shown)]
        for row in range(len(study.sites))
    ]
    return Matrix(
        Outputs.by_site.label, [Sites.site.label, Sites.systems.label, *shown.values()], rows
    )


def _pages(study: Inputs, results: Outputs, chart: Chart) -> Iterator[Page]:
    answered, held = results.investment is not None, study.holdings is not None
    blocks: list[Block] = [
        Paragraph(verdict(study, results), "lead"),
        chart,
        *_results(study, results),
    ]
    unprinted: list[Block] = [_workings(study)]
    (blocks if held else unprinted).append(_held(study))
    by_site: dict[Ref, Text] = {}
    if answered:
        by_site[BySite.availability] = tables.stock_label(study, results)
        unprinted.append(tables.site_grid(Outputs.by_site, Stock, OPTIMIZED))
    if held:
        by_site[HeldBySite.availability] = Text("Today's stock")
        unprinted.append(tables.site_grid(Outputs.held_by_site, Held, HELD))
    if by_site:
        blocks.append(_sites(study, by_site))
    by_item: list[Block] = []
    if answered:
        around = Text("The first points of the curve, and those around the answer")
        between = Text(
            "The shaded row is the first point that meets the target, or the last within the "
            "budget. The answer may lie between two rows."
        )
        excerpt: list[Block] = [
            Excerpt(Outputs.curve, Outputs.answer_row, around),
            Paragraph(between, "note"),
        ]
        by_item.append(tables.item_grid(study, results))
        if len(study.items) <= MOST_ITEMS_ABOVE_CHARTS:
            by_item += driver_charts(study)
            unprinted += excerpt
        else:
            blocks += [*excerpt, *driver_charts(study)]
    blocks += [EndOfPrint(), *unprinted]
    yield Page(Text("Spares"), TITLE, blocks)
    if answered:
        yield Page(Text("Spares by item"), TITLE, by_item)
    yield Page(Text("Spares demand"), TITLE, [tables.DEMANDS], printed=False)
    yield Page(Text("Spares curve"), TITLE, [tables.CURVE], printed=False)
    title = tables.stock_label(study, results) if results.holdings_suffice else None
    yield Page(
        Text("Spares stock"),
        TITLE,
        [tables.stock_grid(Outputs.stock, OPTIMIZED, title)],
        printed=len(study.sites) > tables.MOST_SITE_COLUMNS,
    )
    if held:
        yield Page(
            Text("Spares held"), TITLE, [tables.stock_grid(Outputs.held, HELD)], printed=False
        )


def _pipelines_add_up(results: Outputs, label: Text, stock: type[Stock], of_systems: Ref) -> Check:
    """Each backorder, unless a system waits for it, is counted again in another pipeline."""
    value = results.context.lookup
    expected = results.demands.in_process.sum() + (
        value(stock.backorders).sum() - value(of_systems)
    )
    formula = f"=SUM({{spares_demands.in_process}})+SUM({cell(stock.backorders)})-{of_systems.name}"
    return Check(
        label,
        Calc(f"=SUM({cell(stock.pipeline)})", value(stock.pipeline).sum(), stock.pipeline),
        Calc(formula, expected, stock.pipeline),
    )


def _goal_checks(study: Inputs, results: Outputs) -> Iterator[Check]:
    investment = Outputs.investment
    if study.budget is not None:
        within = Text("the stock list is within the budget")
        yield Check(within, investment, Outputs.most_investment, "at_most")
    if results.availability is None or not results.context.holds(MEETS_TARGET):
        return
    as_found = Text("the stock list costs what the search found")
    yield Check(as_found, investment, Outputs.needed_investment)
    reached = results.availability + Outputs.allowance.default
    yield Check(
        Text("the stock list meets the target, within the allowance"),
        Inputs.target_availability,
        Calc("=spares_availability+spares_allowance", reached, CurvePoints.availability),
        "at_most",
    )


def _checks(study: Inputs, results: Outputs) -> Iterator[Check]:
    if results.investment is not None:
        yield from _goal_checks(study, results)
        label = Text("the pipelines add up to demand × time, plus what waits for other stock")
        yield _pipelines_add_up(results, label, Stock, Outputs.backorders)
    if study.holdings is not None:
        label = Text("with today's stock, the pipelines add up in the same way")
        yield _pipelines_add_up(results, label, Held, Outputs.held_backorders)


def report(study: Inputs, results: Outputs) -> Report:
    chart = curve_chart(study, results)
    return Report(
        pages=list(_pages(study, results, chart)),
        checks=list(_checks(study, results)),
        chart=chart,
        method=METHOD,
        sources=[SHERBROOKE, KIM],
    )
