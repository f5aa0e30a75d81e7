"""The tree's formulas. A part has one formula in each column; an assembly's points at its parts."""

from collections.abc import Callable

from xlram import document as doc
from xlram.analyses.blocks.layout import Layout
from xlram.analyses.blocks.spec import Items, Outputs, Tree
from xlram.document import Column
from xlram.words import Ref, Text

_SERVERS = "{quantity}-{required}+1"
_MISSION = "{rate}*N(blocks_mission_hours)"
_RATE = "blocks_operating_share*{rate}"


def rows_of(column: Ref, places: range) -> str:
    return f"{{{column.name}[{places.start}:{places.stop}].{column.column}}}"


def _typed(column: Ref) -> str:
    return f"INDEX({doc.cell(column)},{{row}})"


def _or(column: Ref, otherwise: str) -> str:
    return f"IF(ISNUMBER({_typed(column)}),{_typed(column)},{otherwise})"


def _redundant(copy: str, of_copies: str, on_standby: str) -> str:
    return f"=IF({{standby}},{on_standby},IF({{quantity}}=1,{copy},{of_copies}))"


def _at_least_required(copy: str, on_standby: str) -> str:
    return _redundant(copy, f"BETA.DIST(MIN({copy},1),{{required}},{_SERVERS},TRUE)", on_standby)


def _erlang(load: str, up: bool) -> str:
    load = f"{{required}}*{load}"
    part = f"{{quantity}}-{{required}},{load},TRUE" if up else f"{_SERVERS},{load},FALSE"
    return f"POISSON.DIST({part})/POISSON.DIST({_SERVERS},{load},TRUE)"


def _order(share: str) -> str:
    return f"=IF({{rate}}>0,ROUND({share}*blocks_rank_scale,0)+1/({{row}}+1),0)"


def tree_grid(layout: Layout) -> doc.Grid:
    def by_kind(column: Ref, part: str, assembly: Callable[[range], str]) -> Column:
        return Column(column, [assembly(parts) if parts else part for parts in layout.parts])

    def by_parent(column: Ref, top: str, below: Callable[[int], str]) -> Column:
        return Column(column, [top if at is None else below(at) for at in layout.parents])

    def chance(column: Ref, part: str, of_parts: Ref) -> Column:
        def assembly(parts: range) -> str:
            below = rows_of(of_parts, parts)
            # LN would fail on a part that is certain to work.
            none_works = f"IF(MAX({below})>=1,0,EXP(SUMPRODUCT(LN(1-{below}))))"
            return f'=IF({_typed(Items.logic)}="any",1-{none_works},PRODUCT({below}))'

        return by_kind(column, part, assembly)

    def of_copy(column: Ref, part: str, joint: Ref) -> Column:
        return by_kind(column, part, lambda parts: f"={doc.cell(joint[parts.stop - 1])}")

    def joined(column: Ref, first: str, in_any: str, in_all: str) -> Column:
        firsts = {0, *(parts.start for parts in layout.parts if parts)}
        later = f"=IF({{in_any}},{in_any},{in_all})"
        return Column(column, [first if at in firsts else later for at in range(len(layout.rows))])

    def stop_share(above: str, up: Ref, down: Ref, stops: Ref) -> str:
        own = "IF({in_any},{down},{up})"
        share = f"IF({{in_any}},{doc.cell(down)},{doc.cell(up)})/{own}*{{stops}}/{doc.cell(stops)}"
        return f"=IF(MIN({doc.cell(stops)},{own})<blocks_least_stops,0,{above}{share})"

    last, load = layout.top.stop - 1, f"{_RATE}*{{down_hours}}"
    spares_last = f"POISSON.DIST({{quantity}}-{{required}},{{required}}*{_MISSION},TRUE)"
    one_more = "{quantity}*BINOM.DIST({quantity}-{required},{quantity}-1,MIN({copy_down},1),FALSE)"
    columns = [
        Column(Tree.item, f'={_typed(Items.item)}&""'),
        Column(Tree.row, rests_on=[Items.item, Items.parent]),
        Column(Tree.quantity, f"={_typed(Items.quantity)}"),
        Column(Tree.required, f"={_or(Items.required, '{quantity}')}"),
        Column(Tree.standby, f"=1*{_typed(Items.standby)}<>0"),
        by_parent(
            Tree.in_any, "=FALSE", lambda at: f'={doc.cell(Items.logic[layout.rows[at]])}="any"'
        ),
        by_parent(
            Tree.count, "={quantity}", lambda at: f"={{quantity}}*{doc.cell(Tree.count[at])}"
        ),
        by_kind(Tree.rate, f"={_typed(Items.duty)}/{_typed(Items.mtbf)}", lambda parts: "=0"),
        Column(Tree.mttr, f"=N({_typed(Items.mttr)})"),
        Column(
            Tree.down_hours,
            f"=IF({{rate}}>0,{{mttr}}+{_or(Items.delay_hours, 'blocks_delay_hours')},0)",
        ),
        Column(Tree.failures, "={count}*IF({standby},{required}/{quantity},1)*{rate}"),
        Column(Tree.fixed_failures, f"={{failures}}*{_typed(Items.fixed)}"),
        chance(Tree.copy_reliability, f"=EXP(-{_MISSION})", Tree.reliability),
        Column(
            Tree.reliability,
            _at_least_required("{copy_reliability}", f"IF({_MISSION}>0,{spares_last},1)"),
        ),
        chance(Tree.copy_ai, "=1/(1+{rate}*{mttr})", Tree.ai),
        Column(Tree.ai, _at_least_required("{copy_ai}", _erlang("{rate}*{mttr}", up=True))),
        of_copy(Tree.copy_up, f"=1/(1+{load})", Tree.joint_up),
        of_copy(Tree.copy_down, f"={{copy_up}}*{load}", Tree.joint_down),
        of_copy(Tree.copy_stops, f"={{copy_up}}*{_RATE}", Tree.joint_stops),
        Column(Tree.up, _at_least_required("{copy_up}", _erlang(load, up=True))),
        Column(
            Tree.down,
            _redundant(
                "{copy_down}",
                f"BETA.DIST(MIN({{copy_down}},1),{_SERVERS},{{required}},TRUE)",
                _erlang(load, up=False),
            ),
        ),
        Column(
            Tree.stops,
            _redundant(
                "{copy_stops}",
                f"{one_more}*{{copy_stops}}",
                f"{{down}}*({_SERVERS})/{{down_hours}}",
            ),
        ),
        joined(
            Tree.joint_up,
            "={up}",
            "{previous.joint_up}+{previous.joint_down}*{up}",
            "{previous.joint_up}*{up}",
        ),
        joined(
            Tree.joint_down,
            "={down}",
            "{previous.joint_down}*{down}",
            "{previous.joint_down}+{previous.joint_up}*{down}",
        ),
        joined(
            Tree.joint_stops,
            "={stops}",
            "{previous.joint_stops}*{down}+{previous.joint_down}*{stops}",
            "{previous.joint_stops}*{up}+{previous.joint_up}*{stops}",
        ),
        by_parent(
            Tree.stop_share,
            stop_share("", Tree.joint_up[last], Tree.joint_down[last], Tree.joint_stops[last]),
            lambda at: stop_share(
                f"{doc.cell(Tree.stop_share[at])}*",
                Tree.copy_up[at],
                Tree.copy_down[at],
                Tree.copy_stops[at],
            ),
        ),
        Column(Tree.down_time, "={stop_share}*{down_hours}"),
        Column(Tree.failure_order, _order("{failures}*blocks_mtbf")),
        Column(Tree.down_order, _order("{down_time}/blocks_all_down_time")),
    ]
    note = Text(
        "The parts of each assembly stand together. The columns marked so far take them in one by "
        "one, and the assembly reads the last."
    )
    return doc.Grid(Outputs.tree, columns, note=note)
