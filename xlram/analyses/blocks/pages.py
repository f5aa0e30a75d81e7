"""The block diagram as tables, formulas and charts."""

from collections.abc import Iterator

from xlram import document as doc
from xlram.analyses.blocks.findings import NO_MARGIN, RELAXES, VERDICT
from xlram.analyses.blocks.layout import Layout, lay_out
from xlram.analyses.blocks.spec import Drivers, Inputs, ItemResults, Items, Outputs, Places, Tree
from xlram.analyses.blocks.tree_page import rows_of, tree_grid
from xlram.document import Column, Figure
from xlram.study.fields import Field
from xlram.study.units import FRACTION
from xlram.words import Either, Phrase, Ref, Text

METHOD = (
    Text(
        "A part fails at a constant rate: its duty over its MTBF. The system's MTBF counts every "
        "failure that needs maintenance, and its MTBCF only those that stop the system. Mission "
        "reliability allows no repair. A row of n copies works while k of them do, and an assembly "
        "while all, or any, of its rows do."
    ),
    Text(
        "For availability, every copy fails and is restored by itself, even while the system runs, "
        "and a standby copy always takes over. Common causes and a shortage of repair crews are "
        "not modeled, so redundancy looks better here than it may be in service."
    ),
    Text(
        "Allocation scales the failure rates of all parts that are not fixed by one factor, so "
        "that the system's MTBF equals the goal. It does not weigh how hard each part is to "
        "improve."
    ),
)
_MISSION = "=IF(ISNUMBER(blocks_mission_hours),{},{{none}})"


def _at(column: Ref, place: str = "{place}") -> str:
    return f"INDEX({doc.cell(column)},{place})"


def _system(layout: Layout) -> doc.Figures:
    last = layout.top.stop - 1
    up, stops = doc.cell(Tree.joint_up[last]), doc.cell(Tree.joint_stops[last])
    figures = [
        Figure(Outputs.mtbf, "=1/SUM({blocks_tree.failures})"),
        Figure(
            Outputs.mtbcf,
            f"=IF({stops}<blocks_least_stops,{{none}},blocks_operating_share*{up}/{stops})",
        ),
        Figure(Outputs.mttr, "=SUMPRODUCT({blocks_tree.failures},{blocks_tree.mttr})*blocks_mtbf"),
        Figure(
            Outputs.mission_reliability,
            _MISSION.format(f"PRODUCT({rows_of(Tree.reliability, layout.top)})"),
        ),
        Figure(Outputs.ao, f"={up}*(1-blocks_preventive_share)"),
        Figure(Outputs.ai, f"=PRODUCT({rows_of(Tree.ai, layout.top)})"),
    ]
    return doc.Figures(Text("The system"), figures)


def _workings() -> doc.Figures:
    fixed, down_time = "SUM({blocks_tree.fixed_failures})", "SUM({blocks_tree.down_time})"
    free, allowed = f"(SUM({{blocks_tree.failures}})-{fixed})", f"(1/blocks_target_mtbf-{fixed})"
    worst = "MATCH(MAX({blocks_tree.down_order}),{blocks_tree.down_order},0)"
    figures = [
        Figure(
            Outputs.allocation_factor,
            f"=IF(ISNUMBER(blocks_target_mtbf),IF({allowed}>0,{free}/{allowed},{{none}}),{{none}})",
        ),
        Figure(Outputs.fixed_mtbf, f"=IF({fixed}>0,1/{fixed},{{none}})"),
        Figure(Outputs.all_down_time, f"=IF({down_time}>0,{down_time},1)"),
        Figure(Outputs.down_driver, f"=INDEX({{blocks_tree.item}},{worst})"),
        Figure(
            Outputs.down_driver_share,
            f"=INDEX({{blocks_tree.down_time}},{worst})/blocks_all_down_time",
        ),
        Figure(Outputs.rank_scale),
        Figure(Outputs.least_stops),
    ]
    return doc.Figures(Text("Workings"), figures)


def _results() -> doc.Grid:
    allocated = "{blocks_items@mtbf}*IF({blocks_items@fixed},1,blocks_allocation_factor)"
    place, is_part = doc.same_row(Places.place), doc.same_row(Places.is_part)
    columns = [
        Column(ItemResults.item, '={blocks_items@item}&""'),
        Column(ItemResults.count, f"={_at(Tree.count, place)}"),
        Column(
            ItemResults.failure_share,
            f"=IF({is_part},{_at(Tree.failures, place)}*blocks_mtbf,{{none}})",
        ),
        Column(ItemResults.reliability, _MISSION.format(_at(Tree.reliability, place))),
        Column(ItemResults.availability, f"={_at(Tree.up, place)}"),
        Column(
            ItemResults.allocated_mtbf,
            f"=IF({is_part}*ISNUMBER(blocks_allocation_factor),{allocated},{{none}})",
        ),
    ]
    return doc.Grid(Outputs.results, columns)


def _places() -> doc.Grid:
    columns = [
        Column(Places.item, '={blocks_items@item}&""'),
        Column(Places.place, rests_on=[Items.item, Items.parent]),
        Column(Places.is_part, f"=IF({_at(Tree.rate)}>0,1,0)"),
    ]
    return doc.Grid(Outputs.places, columns)


def _drivers() -> doc.Grid:
    order = doc.cell(Tree.failure_order)
    columns = [
        Column(Drivers.item, f"={_at(Tree.item)}"),
        Column(Drivers.failure_share, f"={_at(Tree.failures)}*blocks_mtbf"),
        Column(Drivers.down_share, f"={_at(Tree.down_time)}/blocks_all_down_time"),
        Column(Drivers.mtbf, f"=INDEX({doc.cell(Items.mtbf)},{_at(Tree.row)})"),
        Column(
            Drivers.allocated_mtbf,
            f"=INDEX({doc.cell(ItemResults.allocated_mtbf)},{_at(Tree.row)})",
        ),
        Column(Drivers.place, f"=MATCH(LARGE({order},{{rank}}),{order},0)"),
        Column(Drivers.rank),
    ]
    return doc.Grid(Outputs.drivers, columns)


def _pareto() -> doc.Chart:
    return doc.Chart(
        Text(
            "{item} fails most often: {share:.0%} of all failures",
            item=Drivers.item[0],
            share=Drivers.failure_share[0],
        ),
        doc.Axis(Drivers.item),
        doc.Axis(Drivers.failure_share, Text("Share"), low=0),
        [
            doc.Series(share.label, Drivers.item, share)
            for share in (Drivers.failure_share, Drivers.down_share)
        ],
        kind="bars",
        rows=18,
    )


def _against_goals(study: Inputs, results: Outputs) -> Iterator[doc.Chart]:
    """Both measures as a share of their goals, so that they share an axis."""
    share = Field("share", Text("Estimate as a share of its goal"), FRACTION, digits=0)
    pairs = [(Outputs.mtbf, Inputs.target_mtbf), (Outputs.ao, Inputs.target_ao)]
    labels: list[Phrase] = []
    shares = []
    for estimate, goal in pairs:
        if (wanted := study.context.at(goal)) is not None:
            labels.append(estimate.label)
            formula = f"=IF(ISNUMBER({goal.name}),{estimate.name}/{goal.name},{{none}})"
            shares.append(doc.Calc(formula, results.context.at(estimate) / wanted, share))
    if shares:
        missed = Outputs.mtbf.short_of(Inputs.target_mtbf) | Outputs.ao.short_of(Inputs.target_ao)
        yield doc.Chart(
            Either(
                missed,
                Text("The design misses a goal: its bar is short of 100%"),
                Text("The design alone meets its goals"),
            ),
            doc.Axis(Field("goal", Text("Goal"), kind="text")),
            doc.Axis(share, low=0),
            [doc.Series(share.label, labels, shares)],
            kind="bars",
            rows=10,
            show_values=True,
        )


def report(study: Inputs, results: Outputs) -> doc.Report:
    layout, pareto, title = lay_out(study.items), _pareto(), Text("The system from its parts")
    first: list[doc.Block] = [doc.Paragraph(VERDICT, "lead"), _system(layout), pareto]
    first += _against_goals(study, results)
    if study.target_mtbf is not None:
        first.append(doc.Paragraph(Either(RELAXES, NO_MARGIN), "note"))
    first.append(_results())
    workings: list[doc.Block] = [_workings(), _drivers(), _places()]
    check = doc.Check(
        Text("the chances that the system is up and down add up to 1"),
        doc.Calc(
            "={}+{}".format(
                *(doc.cell(each[layout.top.stop - 1]) for each in (Tree.joint_up, Tree.joint_down))
            ),
            1.0,
        ),
        1,
    )
    pages = [
        doc.Page(Text("System"), title, first),
        doc.Page(Text("System workings"), title, workings, printed=False),
        doc.Page(Text("System tree"), title, [tree_grid(layout)], printed=False),
    ]
    return doc.Report(pages=pages, checks=[check], chart=pareto, method=METHOD)
