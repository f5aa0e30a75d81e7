"""What the block diagram refuses, concludes and remarks on."""

from collections.abc import Iterator

import numpy as np

from xlram.analyses.blocks.layout import parent_rows
from xlram.analyses.blocks.spec import Drivers, Inputs, Items, Outputs
from xlram.study.findings import Finding
from xlram.study.problems import Problem
from xlram.study.rules import CodedRule, Rule
from xlram.words import Either, Join, Ref, Text


def _problem(column: Ref, row: int, cause: Text, remedy: Text) -> Problem:
    return Problem(column.name, cause, remedy, row=row, column=column.column)


def _items_form_a_tree(study: Inputs) -> Iterator[Problem]:
    items, parents = study.items, parent_rows(study.items)
    reached_from: dict[int, int] = {}
    for row, name in enumerate(items.item):
        if items.parent[row] and parents[row] is None:
            cause = Text("{item} is part of an item that is not in the table.", item=name)
            remedy = Text("Type the name of another row, or clear it for a top-level item.")
            yield _problem(Items.parent, row, cause, remedy)
        path: list[int] = []
        at: int | None = row
        while at is not None and at not in reached_from:
            reached_from[at] = row
            path.append(at)
            at = parents[at]
        if at is not None and reached_from[at] == row:
            loop = list(items.item[path[path.index(at) :]])
            cause = Text("These items are parts of each other: {items}.", items=loop)
            yield _problem(Items.parent, at, cause, Text("Change the parent of one of them."))


def _columns_suit_each_item(study: Inputs) -> Iterator[Problem]:
    items = study.items
    is_assembly = np.isin(
        np.arange(len(items)), [row for row in parent_rows(items) if row is not None]
    )
    unused_by_assemblies = {
        Items.mtbf: ~np.isnan(items.mtbf),
        Items.mttr: ~np.isnan(items.mttr),
        Items.delay_hours: ~np.isnan(items.delay_hours),
        Items.duty: items.duty != 1,
        Items.standby: items.standby.astype(bool),
        Items.fixed: items.fixed.astype(bool),
    }
    for column, typed in unused_by_assemblies.items():
        for row in np.flatnonzero(typed & is_assembly).tolist():
            cause = Text(
                "{item} is an assembly, whose figures come from its parts.", item=items.item[row]
            )
            yield _problem(
                column, row, cause, Text("Clear this cell, and give the value on its parts.")
            )
    for column, hours in ((Items.mtbf, items.mtbf), (Items.mttr, items.mttr)):
        for row in np.flatnonzero(np.isnan(hours) & ~is_assembly).tolist():
            cause = Text(
                "{item} has no parts, so it needs an MTBF and an MTTR.", item=items.item[row]
            )
            yield _problem(column, row, cause, Text("Enter the hours, or list its parts."))
    for row in np.flatnonzero((items.logic == "any") & ~is_assembly).tolist():
        cause = Text("{item} has no parts to choose among.", item=items.item[row])
        remedy = Text(
            "Clear this cell. If any one copy will do, enter 1 as the number that must work."
        )
        yield _problem(Items.logic, row, cause, remedy)


_UNSUITED = (
    "=SUMPRODUCT({blocks_places.is_part}*(1-ISNUMBER({blocks_items.mtbf})"
    '*ISNUMBER({blocks_items.mttr})*({blocks_items.logic}="all"))'
    "+(1-{blocks_places.is_part})*(ISNUMBER({blocks_items.mtbf})+ISNUMBER({blocks_items.mttr})"
    "+ISNUMBER({blocks_items.delay_hours})+({blocks_items.duty}<>1)"
    "+{blocks_items.standby}+{blocks_items.fixed}))"
)
RULES: list[Rule | CodedRule[Inputs]] = [
    CodedRule(_items_form_a_tree, [Items.item, Items.parent]),
    CodedRule(_columns_suit_each_item, [Inputs.items], _UNSUITED),
    Rule(
        Items.required,
        Items.required > Items.quantity,
        Text(
            "{item} needs more copies to work than the {count} fitted.",
            item=Items.item,
            count=Items.quantity,
        ),
        Text("Enter at most the number fitted."),
    ),
]

RELAXES = Inputs.target_mtbf.short_of(Outputs.mtbf) & (Outputs.allocation_factor > 0)
NO_MARGIN = Text(
    "The design beats its MTBF goal, so the allocated MTBFs lie below today's. They are "
    "the least that would do, and a contract written to them would leave no margin."
)
VERDICT = Join(
    [
        Text(
            "The design needs repair every {mtbf:.0f} operating hours, and is available {ao:.1%} "
            "of the time.",
            mtbf=Outputs.mtbf,
            ao=Outputs.ao,
        ),
        Either(
            Outputs.mtbcf, Text("A failure stops it every {mtbcf:.0f} hours.", mtbcf=Outputs.mtbcf)
        ),
    ]
)

_MTBF_MISSED = Outputs.mtbf.short_of(Inputs.target_mtbf)
FINDINGS = [
    Finding(
        "goal_missed",
        Join(
            [
                Text(
                    "The design's MTBF of {mtbf:.1f} hours is {short:.1f} short of its goal of "
                    "{goal:.1f}.",
                    mtbf=Outputs.mtbf,
                    short=Inputs.target_mtbf - Outputs.mtbf,
                    goal=Inputs.target_mtbf,
                ),
                Either(
                    Outputs.allocation_factor,
                    Text(
                        "Each part that is not fixed must last {factor:.2f} times as long.",
                        factor=Outputs.allocation_factor,
                    ),
                ),
            ]
        ),
        when=_MTBF_MISSED,
    ),
    Finding(
        "goal_missed",
        Text(
            "The design's operational availability of {ao:.1%} is {short:.1f} percentage points "
            "short of its goal of {goal:.1%}.",
            ao=Outputs.ao,
            short=(Inputs.target_ao - Outputs.ao) * 100,
            goal=Inputs.target_ao,
        ),
        when=Outputs.ao.short_of(Inputs.target_ao),
    ),
    Finding(
        "infeasible",
        Text(
            "No allocation can meet the MTBF goal: the fixed parts alone fail every {hours:.1f} "
            "hours. Improve one of them, or lower the goal.",
            hours=Outputs.fixed_mtbf,
        ),
        when=Inputs.target_mtbf.given & ~Outputs.allocation_factor,
    ),
    Finding(
        "allocation_relaxes",
        NO_MARGIN,
        "info",
        when=RELAXES,
    ),
    Finding(
        "drivers",
        Text(
            "The part that fails most often is {item}, with {share:.0%} of all failures. The one "
            "that stops the system longest is {other}, with {down:.0%} of its down time for "
            "repairs.",
            item=Drivers.item[0],
            share=Drivers.failure_share[0],
            other=Outputs.down_driver,
            down=Outputs.down_driver_share,
        ),
        "info",
        when=Outputs.mtbf,
    ),
]
