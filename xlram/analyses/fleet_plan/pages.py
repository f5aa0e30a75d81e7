"""The fleet plan as tables, formulas and charts."""

from collections.abc import Iterator

import numpy as np

from xlram import document as doc
from xlram.analyses.fleet_plan.findings import VERDICT
from xlram.analyses.fleet_plan.model import MONTHS_A_YEAR
from xlram.analyses.fleet_plan.spec import (
    Batches,
    Inputs,
    Months,
    Outputs,
    Trades,
    Years,
    YearWorkings,
)
from xlram.document import Column, Figure, Series
from xlram.study.records import declared_in
from xlram.words import Either, Ref, Text

METHOD = (
    Text(
        "The plan runs month by month. At the start of each, systems whose overhaul is done come "
        "back, those that fall due join the queue, and as many begin as there are free bays. A "
        "system falls due one interval after it arrives or comes back."
    ),
    Text(
        "Usable systems are those delivered, less those in the depot and, unless they go on "
        "operating, those waiting. The number ready is binomial in the usable systems and Ao. A "
        "year shows its worst month. The build-up is left out: months in which deliveries are "
        "still to come, and those so far would be too few even if all were usable."
    ),
    Text(
        "A year's budget is (overhauls begun × their cost + mean systems × yearly cost) × (1 + "
        "growth)^k, for year k from 0. The present value divides it by (1 + discount rate)^k."
    ),
)
_YEAR, _STAY = "fleet_plan_months_a_year", "fleet_plan_overhaul_months"
_HAS_GOAL = "ISNUMBER(fleet_plan_required_ready)"
_INTERVAL = "N(fleet_plan_interval_months)"


def _in_months(years: str) -> str:
    return f"ROUND(ROUND({years}*{_YEAR},fleet_plan_digits),0)"


def _ago(column: str, months: str) -> str:
    """The column some months ago. The range above a row begins at the header."""
    return f"IF({{month}}>{months},INDEX({{above.{column}}},{{month}}-{months}+1),0)"


def _chance(usable: str) -> str:
    ready = "fleet_plan_required_ready"
    return f"IF({usable}<{ready},0,BETA.DIST(fleet_plan_ao,{ready},{usable}-{ready}+1,TRUE))"


def _months() -> doc.Grid:
    def arrived_by(month: str) -> str:
        return f"INT(({{fleet_plan_batches.new}}*({month})+{_YEAR}-1)/{_YEAR})"

    def if_open(due: str) -> str:
        return f"=IF({{month}}<=fleet_plan_last_due_month,{{first_due}}+{due},0)"

    elapsed = f"MOD({{month}}-1,{_YEAR})"
    this_year = "({fleet_plan_deliveries.year}=INT({date}))"
    in_service = (
        "SUMPRODUCT(({fleet_plan_batches.due_month}={month})*{fleet_plan_batches.in_service})"
    )
    queue = "N({previous.waiting})+{due}"
    free = "fleet_plan_bays-N({previous.in_depot})+{back}"
    build_up = (
        f"AND({{delivered}}<fleet_plan_fleet_size,{_chance('{delivered}')}<fleet_plan_confidence)"
    )
    columns = [
        Column(Months.month, rests_on=[Inputs.years]),
        Column(
            Months.delivered,
            "={previous.delivered}+{arrive}",
            first="=SUM({fleet_plan_batches.in_service})+{arrive}",
        ),
        Column(Months.waiting, f"={queue}-{{begun}}"),
        Column(Months.in_depot, "=N({previous.in_depot})+{begun}-{back}"),
        Column(
            Months.usable, '={delivered}-{in_depot}-IF(fleet_plan_overdue="grounded",{waiting},0)'
        ),
        Column(Months.ready, "={usable}*fleet_plan_ao"),
        Column(Months.out_of_use, "={delivered}-{usable}"),
        Column(Months.date, f"=fleet_plan_first_year+({{month}}-1)/{_YEAR}"),
        Column(
            Months.arrive,
            f"=SUMPRODUCT({this_year}*({arrived_by(elapsed + '+1')}-{arrived_by(elapsed)}))",
        ),
        Column(Months.first_due, f"=IF({_INTERVAL}>0,{in_service}+{_ago('arrive', _INTERVAL)},0)"),
        Column(Months.back, f"={_ago('begun', _STAY)}"),
        Column(Months.due, if_open(_ago("back", _INTERVAL))),
        Column(Months.begun, f"=IF(ISNUMBER(fleet_plan_bays),MIN({queue},{free}),{queue})"),
        Column(
            Months.counted,
            f"=IF({_HAS_GOAL},IF({build_up},{{none}},{{usable}}),{{none}})",
        ),
        Column(Months.unlimited_begun, if_open(_ago("unlimited_begun", f"({_INTERVAL}+{_STAY})"))),
        Column(
            Months.unlimited_in_depot,
            "=N({previous.unlimited_in_depot})+{unlimited_begun}-" + _ago("unlimited_begun", _STAY),
        ),
        Column(
            Months.unlimited_counted,
            "=IF(ISNUMBER({counted}),{delivered}-{unlimited_in_depot},{none})",
        ),
    ]
    return doc.Grid(Outputs.months, columns)


def _yearly(column: Ref, formula: str, years: int) -> Column:
    """In the formula, {year.x} is this year's twelve rows of the monthly column x."""
    starts = range(0, years * MONTHS_A_YEAR, MONTHS_A_YEAR)
    return Column(
        column,
        [
            formula.replace("{year.", f"{{fleet_plan_months[{at}:{at + MONTHS_A_YEAR}].")
            for at in starts
        ],
    )


def _by_year(years: int) -> doc.Grid:
    fewest, elapsed = (
        "{fleet_plan_year_workings@fewest_usable}",
        "{fleet_plan_year_workings@elapsed}",
    )
    cost = "{overhauls}*fleet_plan_overhaul_cost+AVERAGE({year.delivered})*fleet_plan_annual_cost"
    share = "SUM({year.usable})/SUM({year.delivered})"
    columns = [
        Column(Years.year, f"=fleet_plan_first_year+{elapsed}"),
        _yearly(Years.systems, "=MAX({year.delivered})", years),
        _yearly(Years.overhauls, "=SUM({year.begun})", years),
        _yearly(Years.peak_in_depot, "=MAX({year.in_depot})", years),
        _yearly(Years.peak_waiting, "=MAX({year.waiting})", years),
        _yearly(Years.availability, f"=IF({{systems}}>0,fleet_plan_ao*({share}),{{none}})", years),
        Column(Years.ready_probability, f"=IF(ISNUMBER({fewest}),{_chance(fewest)},{{none}})"),
        _yearly(Years.budget, f"=({cost})*(1+fleet_plan_cost_growth)^{elapsed}", years),
    ]
    return doc.Grid(Outputs.by_year, columns)


def _results() -> doc.Figures:
    def lowest(column: Ref) -> str:
        return f"MATCH(MIN({doc.cell(column)}),{doc.cell(column)},0)"

    row = f"IF({_HAS_GOAL},{lowest(YearWorkings.fewest_usable)},{lowest(Years.availability)})"
    fewest = f"MIN({doc.cell(Months.unlimited_counted)})"
    steady = f"ROUNDUP(fleet_plan_fleet_size*{_STAY}/({_INTERVAL}+{_STAY}),0)"
    figures = [
        Figure(Outputs.lowest_year, f"=fleet_plan_first_year+{row}-1"),
        Figure(
            Outputs.lowest_probability,
            f"=IF({_HAS_GOAL},MIN({doc.cell(Years.ready_probability)}),{{none}})",
        ),
        Figure(
            Outputs.availability,
            "=fleet_plan_ao*SUM({fleet_plan_months.usable})/SUM({fleet_plan_months.delivered})",
        ),
        Figure(Outputs.worst_availability, f"=MIN({doc.cell(Years.availability)})"),
        Figure(Outputs.overhauls, f"=SUM({doc.cell(Years.overhauls)})"),
        Figure(Outputs.float_, "=MAX({fleet_plan_months.out_of_use})"),
        Figure(Outputs.bays_needed, f"=MAX({doc.cell(Months.unlimited_in_depot)})"),
        Figure(Outputs.unlimited_probability, f"=IF({_HAS_GOAL},{_chance(fewest)},{{none}})"),
        Figure(Outputs.bays_steady, f"=IF({_INTERVAL}>0,{steady},0)"),
        Figure(Outputs.npv, f"=SUM({doc.cell(YearWorkings.present_value)})"),
    ]
    return doc.Figures(Text("Result"), figures)


def _workings(years: int) -> list[doc.Block]:
    interval, age = "fleet_plan_interval_years", "{fleet_plan_deliveries@age_years}"
    counted, budget = doc.cell(Months.counted), doc.cell(Years.budget)
    figures = [
        Figure(
            Outputs.interval_months,
            f"=IF(ISNUMBER({interval}),MAX(1,{_in_months(interval)}),{{none}})",
        ),
        Figure(
            Outputs.last_due_month,
            f"=IF({_INTERVAL}>0,{_YEAR}*(fleet_plan_years-fleet_plan_min_years_left),0)",
        ),
        Figure(Outputs.fleet_size, "=SUM({fleet_plan_deliveries.systems})"),
        Figure(
            Outputs.build_up_months,
            f"=IF(COUNT({counted})>0,ROWS({counted})-COUNT({counted}),{{none}})",
        ),
        Figure(
            Outputs.build_up_end,
            f"=IF(ISNUMBER(fleet_plan_build_up_months),fleet_plan_first_year+INT(fleet_plan_build_up_months/{_YEAR}),{{none}})",
        ),
        Figure(
            Outputs.peak_budget_year, f"=fleet_plan_first_year+MATCH(MAX({budget}),{budget},0)-1"
        ),
        Figure(Outputs.months_a_year),
        Figure(Outputs.digits),
    ]
    batches = [
        Column(Batches.new, "={fleet_plan_deliveries@systems}-{in_service}"),
        Column(Batches.in_service, f"=IF(ISNUMBER({age}),{{fleet_plan_deliveries@systems}},0)"),
        Column(Batches.due_month, f"=MAX(1,1+{_INTERVAL}-{_in_months(age)})"),
    ]
    yearly = [
        Column(YearWorkings.elapsed),
        _yearly(
            YearWorkings.fewest_usable,
            "=IF(COUNT({year.counted})>0,MIN({year.counted}),{none})",
            years,
        ),
        Column(
            YearWorkings.present_value,
            "={fleet_plan_by_year@budget}/(1+fleet_plan_discount_rate)^{elapsed}",
        ),
    ]
    return [
        doc.Figures(Text("Workings"), figures),
        doc.Grid(Outputs.batches, batches),
        doc.Grid(Outputs.year_workings, yearly),
    ]


def _fleet_chart(study: Inputs, results: Outputs) -> doc.Chart:
    series = [
        Series(each.label, Months.date, each)
        for each in (Months.usable, Months.ready, Months.waiting, Months.in_depot)
    ]
    ends = [Months.date[0], Months.date[len(results.months) - 1]]
    series.append(Series(Inputs.required_ready.label, ends, [Inputs.required_ready] * 2, "guide"))
    title = Either(
        Outputs.float_ > 0,
        Text("Overhauls take up to {count:.0f} systems out of use at once", count=Outputs.float_),
        Text("No system is ever out of use for an overhaul"),
    )
    years = doc.Axis(
        Months.date,
        low=study.first_year,
        high=study.first_year + study.years,
        step=-(-study.years // 12),
    )
    return doc.Chart(title, years, doc.Axis(Years.systems, low=0), series, rows=15)


def _budget_chart() -> doc.Chart:
    return doc.Chart(
        Text("The budget peaks in {year}", year=Outputs.peak_budget_year),
        doc.Axis(Years.year),
        doc.Axis(Years.budget, low=0),
        [Series(Years.budget.label, Years.year, Years.budget)],
        kind="columns",
        rows=12,
    )


def _trades(trades: Trades) -> Iterator[doc.Block]:
    inputs = [
        Ref(each.name)
        for each in declared_in(Inputs)
        if each.name not in (Inputs.required_ready.name, Inputs.confidence.name)
    ]
    columns = (
        Trades.interval_years,
        Trades.bays,
        Trades.worst_availability,
        Trades.float_,
        Trades.peak_waiting,
        Trades.npv,
    )
    yield doc.Grid(Outputs.trades, [Column(each, rests_on=inputs) for each in columns])
    intervals = [
        np.flatnonzero(trades.interval_years == each) for each in np.unique(trades.interval_years)
    ]
    x, series = (
        Trades.interval_years,
        [
            Series(
                Trades.worst_availability.label,
                Trades.interval_years,
                Trades.worst_availability,
                "line_points",
            )
        ],
    )
    if len(intervals[0]) > 1:
        x, series = (
            Trades.bays,
            [
                Series(
                    Text("Every {years} years", years=Trades.interval_years[rows[0]]),
                    doc.span(Trades.bays, int(rows[0]), int(rows[-1]) + 1),
                    doc.span(Trades.worst_availability, int(rows[0]), int(rows[-1]) + 1),
                    "line_points",
                )
                for rows in intervals
            ],
        )
    lowest, highest = (
        int(trades.worst_availability.argmin()),
        int(trades.worst_availability.argmax()),
    )
    title = Text(
        "The worst year's availability ranges from {low:.0%} to {high:.0%}",
        low=Trades.worst_availability[lowest],
        high=Trades.worst_availability[highest],
    )
    by_interval = {tuple(trades.worst_availability[rows].round(3)) for rows in intervals}
    if len(intervals) > 1 and len(by_interval) == 1 and lowest != highest:  # the lines coincide
        title = Text("The bays, and not the interval, set the worst year's availability")
    values = trades.bays if x is Trades.bays else trades.interval_years
    step = max(1, round(float(np.ptp(values)) / 8))
    yield doc.Chart(
        title, doc.Axis(x, step=step), doc.Axis(Trades.worst_availability), series, rows=14
    )


def report(study: Inputs, results: Outputs) -> doc.Report:
    title, chart = Text("The fleet plan"), _fleet_chart(study, results)
    blocks: list[doc.Block] = [doc.Paragraph(VERDICT, "lead"), _results(), chart]
    blocks += [_budget_chart()] if results.npv else []
    by_year: list[doc.Block] = [_by_year(study.years)]
    printed = [doc.Page(Text("Fleet plan"), title, blocks + by_year)]
    if results.trades:  # enough for a page, whose columns then need no room for the labels above
        by_year += _trades(results.trades)
        printed = [
            doc.Page(Text("Fleet plan"), title, blocks),
            doc.Page(Text("Fleet years"), title, by_year),
        ]
    last = len(results.months) - 1
    begun = f"=SUM({doc.cell(Months.back)})+{doc.cell(Months.in_depot[last])}"
    checks = [
        doc.Check(
            Text("every system is delivered by the plan's end"),
            Months.delivered[last],
            Outputs.fleet_size,
        ),
        doc.Check(
            Text("every overhaul begun is done or still in the depot"),
            Outputs.overhauls,
            doc.Calc(begun, results.overhauls),
        ),
    ]
    pages = [
        *printed,
        doc.Page(Text("Fleet months"), title, [_months()], printed=False),
        doc.Page(Text("Fleet workings"), title, _workings(study.years), printed=False),
    ]
    return doc.Report(pages=pages, checks=checks, chart=chart, method=METHOD)
