"""The spares analysis as pages, figures and checks."""

from collections.abc import Iterator

from xlram.analyses.sources import KIM
from xlram.analyses.spares import spec, tables
from xlram.analyses.spares.charts import curve_chart, driver_charts
from xlram.analyses.spares.findings import keeps_holdings, verdict
from xlram.analyses.spares.model import MATCHING
from xlram.analyses.spares.tables import HELD, OPTIMIZED
from xlram.document.blocks import (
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
)
from xlram.study.columns import row_count
from xlram.study.results import Results
from xlram.words import Ref, Text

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
        "scrap + fixed cost, undiscounted. It serves where Kim et al. (2024) take a cost from OPUS "
        "Suite, whose inputs they do not publish."
    ),
)
SHERBROOKE = Text(
    "Sherbrooke, C. C. (2004). Optimal Inventory Modeling of Systems: Multi-Echelon Techniques."
)
_HOURS = "{spares_sites.systems},{spares_sites.annual_hours}"
_YEARLY_COSTS = (
    "spares_stock_cost+spares_holding_cost+spares_repair_cost+spares_scrap_cost+spares_fixed_cost"
)


def _achieved(prefix: str, stock: str) -> dict[str, str]:
    systems_up = f"SUMPRODUCT({{spares_sites.systems}},{{{prefix}_by_site.availability}})"
    return {
        f"{prefix}_investment": f"=SUM({{{stock}.investment}})",
        f"{prefix}_availability": f"={systems_up}/SUM({{spares_sites.systems}})",
        f"{prefix}_backorders": f"=SUM({{{stock}.unit_backorders}})",
    }


def _from_run(
    values: Results, formulas: dict[str, str], rests_on: tuple[str, ...]
) -> Iterator[Figure]:
    """Figures that are formulas over values from the run, or say that there is none."""
    for name, formula in formulas.items():
        yield Figure(name, formula if values.has(name) else None, rests_on=rests_on)


def _results(values: Results) -> Iterator[Block]:
    achieved = _from_run(values, _achieved("spares", "spares_stock") | _purchase(values), OPTIMIZED)
    yield Figures(tables.stock_label(values), list(achieved))
    of_stock = {
        "spares_stock_cost": "=spares_investment/spares_years",
        "spares_holding_cost": "=spares_investment*spares_holding_rate",
    }
    totals = {
        "spares_annual_cost": f"={_YEARLY_COSTS}",
        "spares_life_cost": "=spares_annual_cost*spares_years",
    }
    yield Figures(
        Text("Cost of support"),
        [
            *_from_run(values, of_stock, OPTIMIZED),
            Figure("spares_repair_cost", "=SUM({spares_demands.repair_cost})"),
            Figure("spares_scrap_cost", "=SUM({spares_demands.scrap_cost})"),
            Figure("spares_fixed_cost", "=spares_fixed_annual_cost"),
            *_from_run(values, totals, OPTIMIZED),
        ],
    )


def _purchase(values: Results) -> dict[str, str]:
    if not values.has("spares_holdings"):
        return {"spares_purchase": "=spares_investment"}
    to_buy = f"{{{tables.BY_ITEM}.to_buy}}"
    return {"spares_purchase": f"=SUMPRODUCT({to_buy},{{spares_items.price}})"}


def _held(values: Results) -> Figures:
    figures = list(_from_run(values, _achieved("spares_held", "spares_held"), HELD))
    if values.has("spares_holdings") and not keeps_holdings(values):
        figures += [
            Figure("spares_matching_investment", rests_on=OPTIMIZED),
            Figure("spares_matching_availability", rests_on=OPTIMIZED),
        ]
    return Figures(Text("Today's stock"), figures)


def _workings(values: Results) -> Figures:
    ship_days = f"SUMPRODUCT({_HOURS},{{spares_sites.ship_days}})/spares_fleet_hours"
    kept = "+spares_held_investment" if keeps_holdings(values) else ""
    formulas = {
        "spares_hull_investment": "=INDEX({spares_curve.investment},spares_answer_row)",
        "spares_most_investment": f"=spares_budget{kept}",
    }
    if values.has("spares_holdings"):
        lacking = f"{{{tables.BY_ITEM}.stock}}-{{{tables.BY_ITEM}.held}}"
        formulas["spares_top_up"] = f"=SUMPRODUCT(({lacking}>0)*({lacking}),{{spares_items.price}})"
    return Figures(
        Text("Workings"),
        [
            Figure("spares_fleet_hours", f"=SUMPRODUCT({_HOURS})"),
            Figure("spares_mean_ship_days", f"=IF(spares_fleet_hours>0,{ship_days},0)"),
            Figure("spares_answer_row", rests_on=OPTIMIZED),
            Figure("spares_needed_investment", rests_on=OPTIMIZED),
            Figure("spares_holdings_suffice", rests_on=OPTIMIZED),
            *_from_run(values, formulas, OPTIMIZED),
            *(Figure(f.name) for f in (spec.DAYS_A_YEAR, spec.RATE_HOURS, spec.ALLOWANCE)),
        ],
    )


def _sites(values: Results, tables_shown: dict[str, Text]) -> Matrix:
    return Matrix(
        Text("Availability at each site"),
        [spec.SITE.label, spec.SYSTEMS.label, *tables_shown.values()],
        [
            [
                *(Ref("spares_sites", row, column) for column in ("site", "systems")),
                *(Ref(table, row, "availability") for table in tables_shown),
            ]
            for row in range(row_count(values["spares_sites"]))
        ],
    )


def _pages(values: Results, chart: Chart) -> Iterator[Page]:
    answered, held = values.has("spares_investment"), values.has("spares_holdings")
    blocks: list[Block] = [Paragraph(verdict(values), "lead"), chart, *_results(values)]
    unprinted: list[Block] = [_workings(values)]
    (blocks if held else unprinted).append(_held(values))
    by_site = {}
    if answered:
        by_site["spares_by_site"] = tables.stock_label(values)
        unprinted.append(tables.site_grid("spares_by_site", "spares_stock", OPTIMIZED))
    if held:
        by_site["spares_held_by_site"] = Text("Today's stock")
        unprinted.append(tables.site_grid("spares_held_by_site", "spares_held", HELD))
    if by_site:
        blocks.append(_sites(values, by_site))
    if answered:
        around = Text("The first points of the curve, and those around the answer")
        blocks.append(Excerpt("spares_curve", Ref("spares_answer_row"), around))
        between = Text(
            "The shaded row is the first point that meets the target, or the last within the "
            "budget. The answer may lie between two rows."
        )
        blocks.append(Paragraph(between, "note"))
        blocks += driver_charts(values)
    blocks += [EndOfPrint(), *unprinted]
    yield Page(Text("Spares"), TITLE, blocks)
    if answered:
        yield Page(Text("Spares by item"), TITLE, [tables.item_grid(values)])
    yield Page(Text("Spares demand"), TITLE, [tables.DEMANDS])
    yield Page(Text("Spares curve"), TITLE, [tables.CURVE])
    title = tables.stock_label(values) if values["spares_holdings_suffice"] else None
    yield Page(Text("Spares stock"), TITLE, [tables.stock_grid("spares_stock", OPTIMIZED, title)])
    if held:
        yield Page(Text("Spares held"), TITLE, [tables.stock_grid("spares_held", HELD)])


def _pipelines_add_up(values: Results, label: Text, prefix: str, stock: str) -> Check:
    """Each backorder, unless a system waits for it, is counted again in another pipeline."""
    like = spec.STOCK_LIST.by_name["pipeline"]
    waiting = values[stock]["backorders"].sum() - values[f"{prefix}_backorders"]
    return Check(
        label,
        Calc(f"=SUM({{{stock}.pipeline}})", values[stock]["pipeline"].sum(), like),
        Calc(
            f"=SUM({{spares_demands.in_process}})+SUM({{{stock}.backorders}})-{prefix}_backorders",
            values["spares_demands"]["in_process"].sum() + waiting,
            like,
        ),
    )


def _goal_checks(values: Results) -> Iterator[Check]:
    investment, needed = Ref("spares_investment"), values["spares_needed_investment"]
    if values.has("spares_budget"):
        within = Text("the stock list is within the budget")
        yield Check(within, investment, Ref("spares_most_investment"), "at_most")
    if needed is None or needed > values[investment.name] * (1 + MATCHING):
        return
    as_found = Text("the stock list costs what the search found")
    yield Check(as_found, investment, Ref("spares_needed_investment"))
    reached = values["spares_availability"] + spec.ALLOWANCE.default
    yield Check(
        Text("the stock list meets the target, within the allowance"),
        Ref("spares_target_availability"),
        Calc("=spares_availability+spares_allowance", reached, spec.AVAILABILITY),
        "at_most",
    )


def _checks(values: Results) -> Iterator[Check]:
    if values.has("spares_investment"):
        yield from _goal_checks(values)
        label = Text("the pipelines add up to demand × time, plus what waits for other stock")
        yield _pipelines_add_up(values, label, "spares", "spares_stock")
    if values.has("spares_holdings"):
        label = Text("with today's stock, the pipelines add up in the same way")
        yield _pipelines_add_up(values, label, "spares_held", "spares_held")


def report(values: Results) -> Report:
    chart = curve_chart(values)
    return Report(
        pages=list(_pages(values, chart)),
        checks=list(_checks(values)),
        chart=chart,
        method=METHOD,
        sources=[SHERBROOKE, KIM],
    )
