"""The decision's figures and tables, as formulas."""

from collections.abc import Sequence

from xlram.analyses.decision.maintenance_float import POISSON_ROWS
from xlram.analyses.decision.model import FAR
from xlram.analyses.decision.sources import followed_methods, reason_of
from xlram.analyses.decision.spec import (
    ALTERNATIVES,
    EMPTY,
    EVIDENCE,
    OTHER_ALTERNATIVES,
    OVERRUN,
    POISSON,
    RULES,
    SOURCES,
)
from xlram.document.blocks import Column, Figure, Figures, Grid, cell
from xlram.study.columns import row_count
from xlram.study.offers import Evidence
from xlram.study.results import Results
from xlram.words import Text

BY_RULE = (ALTERNATIVES.name, OTHER_ALTERNATIVES.name)  # in the order of the table of rules
_YEARS, _LIMIT = "decision_recommended_years", "decision_earliest_limit_years"
_LIMITS, _OPTIMA, _VOTES, _COUNTED = (
    f"{{{SOURCES.name}.{column}}}" for column in ("limit", "optimum", "vote", "counted")
)
_INTERVALS, _NPVS = "{decision_alternatives.interval_years}", "{decision_alternatives.npv}"


def _of_rule(row: int, column: str) -> str:
    return f"{{{RULES.name}[{row}].{column}}}"


def _if_known(formula: str, condition: str) -> str:
    return f"=IF(decision_unknown,{{off_table}},IF({condition},{formula},{{none}}))"


def _if_any(function: str, cells: str) -> str:
    return f"IF(COUNT({cells})>0,{function}({cells}),{{none}})"


def _past(figure: str, limit: str, times: str = "") -> str:
    later = f"{figure}>{times}{limit}*(1+decision_rounding)"
    return f"IF(COUNT({figure},{limit})=2,{later},FALSE)"


def _known(formula: str) -> str:
    return f"=IF(decision_unknown,{{off_table}},{formula})"


RESULTS = [
    Figure(_YEARS, _known(_of_rule(0, "years"))),
    Figure("decision_other_method_years", _known(_of_rule(1, "years"))),
    Figure(_LIMIT, _known(_if_any("MIN", f"{_LIMITS},decision_limit_years"))),
    Figure("decision_earliest_years", _known(_if_any("MIN", _COUNTED))),
    Figure("decision_median_years", _known(_of_rule(0, "middle"))),
    Figure("decision_latest_years", _known(_if_any("MAX", _COUNTED))),
]

_HAS_MEAN = "ISNUMBER(decision_float_mean)"
FLOAT = Figures(
    Text("Maintenance float"),
    [
        Figure(
            "decision_float_mean",
            _if_known(
                "decision_fleet_size*decision_overhaul_months/(12*decision_recommended_years)",
                "COUNT(decision_fleet_size,decision_overhaul_months,decision_recommended_years)=3",
            ),
        ),
        Figure(
            "decision_float_scheduled",
            _if_known("ROUNDUP(decision_float_mean*(1-decision_rounding),0)", _HAS_MEAN),
        ),
        Figure(
            "decision_float_random",
            _if_known(
                "{decision_poisson[0].away}+"
                "SUMPRODUCT(--({decision_poisson.probability}<decision_float_confidence))",
                _HAS_MEAN,
            ),
        ),
    ],
)
_Z = "NORM.S.INV(decision_float_confidence)"
_ESTIMATE = f"INT(decision_float_mean+{_Z}*SQRT(decision_float_mean)+({_Z}^2-1)/6)"
CHANCES = Grid(
    POISSON.name,
    [
        Column(
            "away",
            f"=IF({_HAS_MEAN},{{previous.away}}+1,{{none}})",
            first=f"=IF({_HAS_MEAN},MAX(0,{_ESTIMATE}-{POISSON_ROWS // 2}),{{none}})",
        ),
        Column(
            "probability",
            f"=IF({_HAS_MEAN},POISSON.DIST({{away}},decision_float_mean,TRUE),{{none}})",
        ),
    ],
)


def sources(values: Results, evidence: Sequence[Evidence]) -> Grid:
    typed = range(row_count(values[EVIDENCE.name]) if values.has(EVIDENCE.name) else 0)

    def as_typed(column: str) -> list[str | None]:
        offered = [None] * (len(evidence) - len(typed))
        return [*offered, *(f"={{{EVIDENCE.name}[{row}].{column}}}" for row in typed)]

    def standard(is_kind: str) -> str:
        return f'=IF(AND({{in_standard}},{is_kind},ISNUMBER({{years}})),{{years}},"")'

    reasons = {f"reason_{row}": reason_of(values, each) for row, each in enumerate(evidence)}
    return Grid(
        SOURCES.name,
        [
            Column("basis", as_typed("basis")),
            Column("kind", as_typed("kind")),
            Column("in_standard"),
            Column("in_published"),
            Column("years", [f"={cell(each.years)}" for each in evidence]),
            Column("published_years", [f"={cell(e.published_years or e.years)}" for e in evidence]),
            Column("is_limit", '={kind}="limit"'),
            Column("limit", standard("{is_limit}")),
            Column("optimum", standard("NOT({is_limit})")),
            Column(
                "vote", '=IF(AND({in_published},ISNUMBER({published_years})),{published_years},"")'
            ),
            Column("counts", "=IF(decision_as_published,{in_published},{in_standard})"),
            Column("number", "=N({previous.number})+IF({counts},1,0)"),
            Column("counted", "=IF(decision_as_published,{vote},IF({is_limit},{limit},{optimum}))"),
            Column("empty", "=AND({counts},ISTEXT({counted}),NOT(decision_unknown))"),
            Column("overrun", f"={_past(_YEARS, '{limit}')}"),
            Column("reason", [f"={{{name}}}" for name in reasons], words=reasons),
        ],
    )


def basis(values: Results) -> Grid:
    """The evidence that the chosen method counts, with room for the other's."""
    numbers, nth = f"{{{SOURCES.name}.number}}", "ROWS({above.basis})"

    def nth_of(column: str) -> str:
        return f"INDEX({{{SOURCES.name}.{column}}},MATCH({nth},{numbers},0))"

    most = max(sum(values[SOURCES.name][column]) for column in ("in_standard", "in_published"))
    years = f"IF(decision_as_published,{nth_of('published_years')},{nth_of('years')})"
    return Grid(
        "decision_basis",
        [
            Column("basis", f'=IF({nth}>MAX({numbers}),"",{nth_of("basis")})'),
            Column("years", f"={years}"),
            Column("kind", f"={nth_of('kind')}"),
        ],
        spare_rows=most - row_count(values["decision_basis"]),
    )


def rules() -> Grid:
    def each_rule(formula: str) -> list[str]:
        return [formula.replace("<table>", table) for table in BY_RULE]

    lower_median = f"IF(COUNT({_OPTIMA})>0,SMALL({_OPTIMA},INT((COUNT({_OPTIMA})+1)/2)),{{none}})"
    within = "INT({longest}*(1+decision_rounding))"
    nearest = "IF({middle}>=1,ROUNDUP({middle}*(1-decision_rounding)-1/2,0),{middle})"
    dearer = "{cheapest_npv}>decision_without_npv*(1+decision_cost_tolerance+decision_rounding)"
    rounded = "{rounded_longest},{rounded_middle}"
    uncosted = f"IF(AND({{published}},ISTEXT({{middle}})),{{none}},{_if_any('MIN', rounded)})"
    return Grid(
        RULES.name,
        [
            Column("published", ["=decision_as_published", "=NOT(decision_as_published)"]),
            Column(
                "longest", f"=IF({{published}},{_if_any('MIN', 'decision_limit_years')},{_LIMIT})"
            ),
            Column("middle", f"=IF({{published}},{_if_any('MEDIAN', _VOTES)},{lower_median})"),
            Column(
                "rounded_longest",
                f"=IF(OR({{published}},ISTEXT({{longest}})),{{longest}},"
                f"IF({within}=0,{{longest}},{within}))",
            ),
            Column("rounded_middle", f"=IF(ISNUMBER({{middle}}),{nearest},{{none}})"),
            Column("cheapest_npv", each_rule(f"={_if_any('MIN', '{<table>.option_npv}')}")),
            Column(
                "no_overhaul",
                "=IF(OR({published},decision_unknown,decision_limit_in_service,"
                f"COUNT({{cheapest_npv}},decision_without_npv)<2),FALSE,{dearer})",
            ),
            Column(
                "years",
                each_rule(
                    "=IF({no_overhaul},{none},IF(ISNUMBER({cheapest_npv}),MIN({<table>.closest}),"
                    f"{uncosted}))"
                ),
            ),
        ],
    )


def alternatives(source: str | None, rule: int) -> Grid:
    longest, middle, cheapest = (_of_rule(rule, c) for c in ("longest", "middle", "cheapest_npv"))
    overhauls = "{cost_totals@overhauls}" if source == "cost_totals" else "{interval_years}"
    allowed = f"NOT({_past('{interval_years}', longest)})"
    gap = (
        f"IF(ISNUMBER({middle}),ABS({{interval_years}}-{middle}),"
        f"IF({{npv}}>{cheapest}*(1+decision_rounding),1,0))"
    )
    near = f"{{option_npv}}<={cheapest}*(1+decision_cost_tolerance+decision_rounding)"
    nearest = f"{{distance}}<=MIN({{{BY_RULE[rule]}.distance}})+decision_rounding*N({middle})"
    return Grid(
        BY_RULE[rule],
        [
            Column("interval_years", f"={{{source}@interval_years}}"),
            Column("npv", f"={{{source}@npv}}"),
            Column("option", f'=IF(AND(N({overhauls})>0,{allowed}),{{interval_years}},"")'),
            Column("option_npv", '=IF(ISNUMBER({option}),{npv},"")'),
            Column("near_cheapest", f"=IF(ISNUMBER({{option_npv}}),{near},FALSE)"),
            Column("distance", f'=IF({{near_cheapest}},{gap},"")'),
            Column("closest", f'=IF(AND({{near_cheapest}},{nearest}),{{interval_years}},"")'),
        ],
    )


def options(values: Results) -> Grid:
    allowed, nth = "{decision_alternatives.option}", "COUNT({above.interval_years})+1"
    row = f"MATCH({{interval_years}},{allowed},0)"
    # Raising the limit or the operating life may admit alternatives that are no options now.
    barred = values[ALTERNATIVES.name]["interval_years"] > 0
    return Grid(
        "decision_options",
        [
            Column(
                "interval_years",
                f'=IF({nth}>COUNT({allowed}),"",SMALL({allowed},{nth}))',
            ),
            Column("npv", f"=INDEX({_NPVS},{row})"),
            Column("near_cheapest", f"=INDEX({{decision_alternatives.near_cheapest}},{row})"),
        ],
        highlight="={interval_years}=decision_recommended_years",
        spare_rows=int(barred.sum()) - row_count(values["decision_options"]),
    )


def _look_up(key: str, keys: str, cells: str) -> str:
    """The cell beside a key. Words are no key, though they may equal a blank cell's."""
    return f"=IF(ISNUMBER({key}),IFERROR(INDEX({cells},MATCH({key},{keys},0)),{{none}}),{{none}})"


def _shortest_at(npv: str, npvs: str) -> str:
    """Other intervals are pushed past the longest, so the least that is left has this NPV."""
    pushed = f"{_INTERVALS}+({npvs}<>{npv})*(MAX({_INTERVALS})+1)"
    return f"=IF(COUNT({npvs})>0,SUMPRODUCT(MIN({pushed})),{{none}})"


def _price() -> list[Figure]:
    own, least, saving = "decision_recommended_npv", f"MIN({_NPVS})", "decision_rival_saving"
    cheapest, without = "decision_cheapest_npv", "decision_without_npv"
    longest = _of_rule(0, "longest")
    passes = _past("decision_rival_years", longest)
    return [
        Figure("decision_has_options", f"=ISNUMBER({cheapest})"),
        Figure(cheapest, f"={_of_rule(0, 'cheapest_npv')}"),
        Figure(
            "decision_cheapest_years", _shortest_at(cheapest, "{decision_alternatives.option_npv}")
        ),
        Figure(without, f"=IF(COUNTIF({_INTERVALS},0)>0,SUMIF({_INTERVALS},0,{_NPVS}),{{none}})"),
        Figure(own, _look_up(_YEARS, "{decision_alternatives.option}", _NPVS)),
        Figure("decision_does_not_pay", f"={_past(cheapest, without)}"),
        Figure(
            "decision_overhaul_extra",
            f"=IF(AND(N({cheapest})>0,N({without})>0),{cheapest}/{without}-1,{{none}})",
        ),
        Figure("decision_rival_years", _shortest_at(least, _NPVS)),
        Figure("decision_rival_is_none", "=decision_rival_years=0"),
        Figure(saving, f"=IF({_past(own, least)},{own}-{least},{{none}})"),
        Figure("decision_rival_share", f"=IF(ISNUMBER({saving}),{saving}/{own},{{none}})"),
        Figure(
            "decision_rival_barred",
            f"=AND(ISNUMBER({longest}),"
            f"IF(decision_rival_is_none,decision_limit_in_service,{passes}))",
        ),
        Figure(
            "decision_rival_near",
            f"=IF(ISNUMBER({saving}),"
            f"{own}<={least}*(1+decision_cost_tolerance+decision_rounding),FALSE)",
        ),
        Figure("decision_costs_unused", f"=AND(COUNT({_NPVS})>0,NOT(decision_has_options))"),
    ]


def _ages(values: Results) -> list[Figure]:
    retirement, last = "decision_retirement_years", "decision_last_cycle_years"
    of_fleet = {
        retirement: "=cost_start_age+cost_years",
        "decision_overdue": f"={_past('cost_start_age', _LIMIT)}",
        "decision_due_now": "=AND(cost_start_age>0,NOT(decision_overdue),"
        f"{_past('cost_start_age+1', _LIMIT)})",
        last: _look_up(_YEARS, "{cost_totals.interval_years}", "{cost_ranking.last_cycle}"),
    }
    if "cost_totals" not in values:
        of_fleet = {retirement: "={none}", last: "={none}"}
        of_fleet |= dict.fromkeys(("decision_overdue", "decision_due_now"), "=FALSE")
    return [
        *(Figure(name, formula) for name, formula in of_fleet.items()),
        Figure(
            "decision_limit_in_service",
            f"=AND(ISNUMBER({_LIMIT}),OR(ISTEXT({retirement}),{_past(retirement, _LIMIT)}))",
        ),
        Figure(
            "decision_last_cycle_overruns", f"=AND({_past(last, _LIMIT)},{_past(last, _YEARS)})"
        ),
    ]


def _reasons() -> list[Figure]:
    def opening(clause: str, known: str) -> str:
        return f"=IF({known},UPPER(LEFT({clause},1))&MID({clause},2,LEN({clause})),{{none}})"

    clauses = f"{{{SOURCES.name}.reason}}"
    middle = f"INDEX({{{RULES.name}.middle}},IF(decision_as_published,2,1))"
    from_evidence, has_optimum = "decision_limit_from_evidence", "decision_has_optimum"
    return [
        Figure(
            "decision_by_median",
            f"=AND(decision_as_published,COUNT({_VOTES})>0,"
            f"MAX(COUNT({_OPTIMA}),COUNT({_LIMITS},decision_limit_years))>1)",
        ),
        Figure(from_evidence, f"=AND(COUNT({_LIMITS})>0,MIN({_LIMITS})={_LIMIT})"),
        Figure(has_optimum, f"=COUNT({_OPTIMA})>0"),
        Figure("decision_optimum_count", f"=IF(COUNT({_OPTIMA})>1,COUNT({_OPTIMA}),{{none}})"),
        Figure("decision_limit_reason", _look_up(_LIMIT, _LIMITS, clauses)),
        Figure("decision_limit_opening", opening("decision_limit_reason", from_evidence)),
        Figure("decision_optimum_reason", _look_up(middle, _OPTIMA, clauses)),
        Figure("decision_optimum_opening", opening("decision_optimum_reason", has_optimum)),
    ]


def workings(values: Results) -> list[Figure]:
    followed = ",".join(f'{name}="published"' for name in followed_methods(values)) or "FALSE"
    offered = f"{{{SOURCES.name}.years:published_years}}"
    earliest, aim = "decision_earliest_years", "decision_latest_aim_years"
    too_late, too_soon = _past(_YEARS, aim, f"{FAR}*"), _past(earliest, _YEARS, f"{FAR}*")
    return [
        Figure(
            "decision_as_published",
            f'=IF(ISBLANK(decision_method),OR({followed}),decision_method="published")',
        ),
        Figure(
            "decision_unknown",
            f"=COUNTIF({offered},{{off_table}})+SUMPRODUCT(--ISERROR({offered}))+"
            f"COUNTA({_NPVS})-COUNT({_NPVS})>0",
        ),
        Figure(
            "decision_no_basis",
            f"=AND(NOT(decision_unknown),ISTEXT({_YEARS}),NOT({_of_rule(0, 'no_overhaul')}))",
        ),
        Figure("decision_yearly", f"={_YEARS}=1"),
        Figure("decision_methods_differ", f"={_YEARS}<>decision_other_method_years"),
        Figure(aim, f"=IF(decision_as_published,decision_latest_years,{_if_any('MAX', _OPTIMA)})"),
        Figure("decision_disagrees", f"={_past(aim, earliest, f'{FAR}*')}"),
        Figure("decision_outside", f"=AND(ISNUMBER({aim}),OR({too_late},{too_soon}))"),
        *_price(),
        *_ages(values),
        *_reasons(),
        OVERRUN.figure,
        EMPTY.figure,
        Figure(
            "decision_always_away",
            f"=IF({_HAS_MEAN},decision_float_mean>=decision_fleet_size,FALSE)",
        ),
        Figure("decision_rounding"),
    ]
