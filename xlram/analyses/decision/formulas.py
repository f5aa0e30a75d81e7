"""The decision's figures and tables, as formulas."""

from collections.abc import Sequence

from xlram.analyses.decision.maintenance_float import POISSON_ROWS
from xlram.analyses.decision.sources import cost_columns, fleet_costs, followed_methods, reason_of
from xlram.analyses.decision.spec import (
    Alternatives,
    Basis,
    FurtherEvidence,
    Inputs,
    Options,
    OtherAlternatives,
    Outputs,
    Poisson,
    Rules,
    Sources,
)
from xlram.document import Column, Figure, Figures, Grid, cell, same_row
from xlram.study.offers import Evidence
from xlram.words import Phrase, Text

BY_RULE = (Alternatives, OtherAlternatives)  # in the order of the table of rules
_YEARS, _LIMIT = Outputs.recommended_years.name, Outputs.earliest_limit_years.name
_LIMITS, _OPTIMA, _VOTES = cell(Sources.limit), cell(Sources.optimum), cell(Sources.vote)
_INTERVALS, _NPVS = cell(Alternatives.interval_years), cell(Alternatives.npv)


def _known(formula: str) -> str:
    return f"=IF(decision_unknown,{{off_table}},{formula})"


def _if_any(function: str, cells: str) -> str:
    return f"IF(COUNT({cells})>0,{function}({cells}),{{none}})"


def _past(figure: str, limit: str) -> str:
    return f"IF(COUNT({figure},{limit})=2,{figure}>{limit}*(1+decision_rounding),FALSE)"


def _with_mean(formula: str) -> str:
    return f"IF(ISNUMBER(decision_float_mean),{formula},{{none}})"


RESULTS = [
    Figure(Outputs.recommended_years, _known(cell(Rules.years[0]))),
    Figure(Outputs.other_method_years, _known(cell(Rules.years[1]))),
    Figure(Outputs.earliest_limit_years, _known(_if_any("MIN", f"{_LIMITS},decision_limit_years"))),
    Figure(Outputs.earliest_years, _known(_if_any("MIN", cell(Sources.counted)))),
    Figure(Outputs.median_years, _known(cell(Rules.middle[0]))),
    Figure(Outputs.latest_years, _known(_if_any("MAX", cell(Sources.counted)))),
]

_AWAY = f"decision_fleet_size*decision_overhaul_months/(12*{_YEARS})"
_HAS_FLOAT = f"AND(COUNT(decision_fleet_size,decision_overhaul_months)=2,N({_YEARS})>0)"
_TOO_FEW = f"SUMPRODUCT(--({cell(Poisson.probability)}<decision_float_confidence))"
FLOAT = Figures(
    Text("Maintenance float"),
    [
        Figure(Outputs.float_mean, _known(f"IF({_HAS_FLOAT},{_AWAY},{{none}})")),
        Figure(
            Outputs.float_scheduled,
            _known(_with_mean("ROUNDUP(decision_float_mean*(1-decision_rounding),0)")),
        ),
        Figure(Outputs.float_random, _known(_with_mean(f"{cell(Poisson.away[0])}+{_TOO_FEW}"))),
    ],
)
_Z = "NORM.S.INV(decision_float_confidence)"
_ESTIMATE = f"INT(decision_float_mean+{_Z}*SQRT(decision_float_mean)+({_Z}^2-1)/6)"
CHANCES = Grid(
    Outputs.poisson,
    [
        Column(
            Poisson.away,
            "=" + _with_mean("{previous.away}+1"),
            first="=" + _with_mean(f"MAX(0,{_ESTIMATE}-{POISSON_ROWS // 2})"),
        ),
        Column(
            Poisson.probability, "=" + _with_mean("POISSON.DIST({away},decision_float_mean,TRUE)")
        ),
    ],
)


def sources(study: Inputs, evidence: Sequence[Evidence]) -> Grid:
    def worded(phrases: Sequence[Phrase]) -> tuple[list[str], dict[str, Phrase]]:
        words = {f"row_{row}": phrase for row, phrase in enumerate(phrases)}
        return [f"={{{name}}}" for name in words], words

    def standard(kind: str) -> str:
        return f'=IF(AND({{in_standard}},{{kind}}="{kind}",ISNUMBER({{years}})),{{years}},"")'

    typed = [f"={cell(FurtherEvidence.kind[row])}" for row in range(len(study.evidence or ()))]
    bases, basis_words = worded([each.basis for each in evidence])
    reasons, reason_words = worded([reason_of(study, each) for each in evidence])
    columns = [
        Column(Sources.basis, bases, words=basis_words),
        Column(Sources.kind, [*[None] * (len(evidence) - len(typed)), *typed]),
        Column(Sources.in_standard),
        Column(Sources.in_published),
        Column(Sources.years, [f"={cell(each.years)}" for each in evidence]),
        Column(
            Sources.published_years, [f"={cell(e.published_years or e.years)}" for e in evidence]
        ),
        Column(Sources.limit, standard("limit")),
        Column(Sources.optimum, standard("optimum")),
        Column(
            Sources.vote,
            '=IF(AND({in_published},ISNUMBER({published_years})),{published_years},"")',
        ),
        Column(Sources.counts, "=IF(decision_as_published,{in_published},{in_standard})"),
        Column(Sources.number, "=N({previous.number})+IF({counts},1,0)"),
        Column(
            Sources.counted,
            '=IF(decision_as_published,{vote},IF({kind}="limit",{limit},{optimum}))',
        ),
        Column(Sources.overrun, f"={_past(_YEARS, '{limit}')}"),
        Column(Sources.reason, reasons, words=reason_words),
    ]
    return Grid(Outputs.sources, columns)


def basis(results: Outputs) -> Grid:
    """The evidence that the chosen method counts, with room for the other's."""
    numbers, nth = cell(Sources.number), "ROWS({above.basis})"
    name, kind, standard, published = (
        f"INDEX({cell(column)},MATCH({nth},{numbers},0))"
        for column in (Sources.basis, Sources.kind, Sources.years, Sources.published_years)
    )
    columns = [
        Column(Basis.basis, f'=IF({nth}>MAX({numbers}),"",{name})'),
        Column(Basis.years, f"=IF(decision_as_published,{published},{standard})"),
        Column(Basis.kind, f"={kind}"),
    ]
    most = max(sum(results.sources.in_standard), sum(results.sources.in_published))
    return Grid(Outputs.basis, columns, spare_rows=most - len(results.basis))


def rules() -> Grid:
    lower_median = f"IF(COUNT({_OPTIMA})>0,SMALL({_OPTIMA},INT((COUNT({_OPTIMA})+1)/2)),{{none}})"
    within = "INT({longest}*(1+decision_rounding))"
    nearest = "IF({middle}>=1,ROUNDUP({middle}*(1-decision_rounding)-1/2,0),{middle})"
    dearer = "{cheapest_npv}>decision_without_npv*(1+decision_cost_tolerance+decision_rounding)"
    settled = "{published},decision_unknown,decision_limit_in_service"
    rounded = _if_any("MIN", "{rounded_longest},{rounded_middle}")
    uncosted = f"IF(AND({{published}},ISTEXT({{middle}})),{{none}},{rounded})"
    years = [
        f"IF(ISNUMBER({{cheapest_npv}}),MIN({cell(each.closest)}),{uncosted})" for each in BY_RULE
    ]
    columns = [
        Column(Rules.published, ["=decision_as_published", "=NOT(decision_as_published)"]),
        Column(
            Rules.longest, f"=IF({{published}},{_if_any('MIN', 'decision_limit_years')},{_LIMIT})"
        ),
        Column(Rules.middle, f"=IF({{published}},{_if_any('MEDIAN', _VOTES)},{lower_median})"),
        Column(
            Rules.rounded_longest,
            f"=IF(OR({{published}},ISTEXT({{longest}})),{{longest}},IF({within}=0,{{longest}},{within}))",
        ),
        Column(Rules.rounded_middle, f"=IF(ISNUMBER({{middle}}),{nearest},{{none}})"),
        Column(
            Rules.cheapest_npv, [f"={_if_any('MIN', cell(each.option_npv))}" for each in BY_RULE]
        ),
        Column(
            Rules.no_overhaul,
            f"=IF(OR({settled},COUNT({{cheapest_npv}},decision_without_npv)<2),FALSE,{dearer})",
        ),
        Column(Rules.years, [f"=IF({{no_overhaul}},{{none}},{each})" for each in years]),
    ]
    return Grid(Outputs.rules, columns)


def alternatives(study: Inputs, rule: int) -> Grid:
    rows, table = BY_RULE[rule], (Outputs.alternatives, Outputs.other_alternatives)[rule]
    longest, middle, cheapest = (
        cell(each[rule]) for each in (Rules.longest, Rules.middle, Rules.cheapest_npv)
    )
    interval, npv, overhauls = (
        map(same_row, costs) if (costs := cost_columns(study)) else ("0",) * 3
    )
    allowed = f"NOT({_past('{interval_years}', longest)})"
    by_cost = f"IF({{npv}}>{cheapest}*(1+decision_rounding),1,0)"
    gap = f"IF(ISNUMBER({middle}),ABS({{interval_years}}-{middle}),{by_cost})"
    near = f"{{option_npv}}<={cheapest}*(1+decision_cost_tolerance+decision_rounding)"
    nearest = f"{{distance}}<=MIN({cell(rows.distance)})+decision_rounding*N({middle})"
    columns = [
        Column(rows.interval_years, f"={interval}"),
        Column(rows.npv, f"={npv}"),
        Column(rows.option, f'=IF(AND(N({overhauls})>0,{allowed}),{{interval_years}},"")'),
        Column(rows.option_npv, '=IF(ISNUMBER({option}),{npv},"")'),
        Column(rows.near_cheapest, f"=IF(ISNUMBER({{option_npv}}),{near},FALSE)"),
        Column(rows.distance, f'=IF({{near_cheapest}},{gap},"")'),
        Column(rows.closest, f'=IF(AND({{near_cheapest}},{nearest}),{{interval_years}},"")'),
    ]
    return Grid(table, columns)


def options(results: Outputs) -> Grid:
    allowed, nth = cell(Alternatives.option), "COUNT({above.interval_years})+1"
    row = f"MATCH({{interval_years}},{allowed},0)"
    columns = [
        Column(Options.interval_years, f'=IF({nth}>COUNT({allowed}),"",SMALL({allowed},{nth}))'),
        Column(Options.npv, f"=INDEX({_NPVS},{row})"),
        Column(Options.near_cheapest, f"=INDEX({cell(Alternatives.near_cheapest)},{row})"),
    ]
    # An edit may admit alternatives that are no options now.
    spare = len(results.alternatives) - len(results.options)
    return Grid(
        Outputs.options, columns, highlight=f"={{interval_years}}={_YEARS}", spare_rows=spare
    )


def _look_up(key: str, keys: str, cells: str) -> str:
    """The cell beside a key. Words are no key, though they may equal a blank cell's."""
    return f"=IF(ISNUMBER({key}),IFERROR(INDEX({cells},MATCH({key},{keys},0)),{{none}}),{{none}})"


def _shortest_at(npv: str, npvs: str) -> str:
    """Other intervals are pushed past the longest, so the least that is left has this NPV."""
    pushed = f"{_INTERVALS}+({npvs}<>{npv})*(MAX({_INTERVALS})+1)"
    return f"=IF(COUNT({npvs})>0,SUMPRODUCT(MIN({pushed})),{{none}})"


def _price() -> list[Figure]:
    npv, least, saving = Outputs.recommended_npv.name, f"MIN({_NPVS})", Outputs.rival_saving.name
    cheapest, without = Outputs.cheapest_npv.name, Outputs.without_npv.name
    return [
        Figure(Outputs.cheapest_npv, f"={cell(Rules.cheapest_npv[0])}"),
        Figure(Outputs.cheapest_years, _shortest_at(cheapest, cell(Alternatives.option_npv))),
        Figure(
            Outputs.without_npv,
            f"=IF(COUNTIF({_INTERVALS},0)>0,SUMIF({_INTERVALS},0,{_NPVS}),{{none}})",
        ),
        Figure(Outputs.recommended_npv, _look_up(_YEARS, cell(Alternatives.option), _NPVS)),
        Figure(
            Outputs.overhaul_extra,
            f"=IF(AND(N({cheapest})>0,N({without})>0),{cheapest}/{without}-1,{{none}})",
        ),
        Figure(Outputs.rival_years, _shortest_at(least, _NPVS)),
        Figure(Outputs.rival_saving, f"=IF({_past(npv, least)},{npv}-{least},{{none}})"),
        Figure(Outputs.rival_share, f"=IF(ISNUMBER({saving}),{saving}/{npv},{{none}})"),
    ]


def _ages(study: Inputs) -> list[Figure]:
    retirement, age, last_cycle = Outputs.retirement_years.name, "={none}", "={none}"
    if fleet := fleet_costs(study):
        age = f"={cell(fleet.start_age)}+{cell(fleet.service_years)}"
        last_cycle = _look_up(_YEARS, cell(fleet.interval_years), cell(fleet.last_cycle_years))
    in_service = f"=AND(ISNUMBER({_LIMIT}),OR(ISTEXT({retirement}),{_past(retirement, _LIMIT)}))"
    return [
        Figure(Outputs.retirement_years, age),
        Figure(Outputs.last_cycle_years, last_cycle),
        Figure(Outputs.limit_in_service, in_service),
    ]


def _reasons() -> list[Figure]:
    def opening(clause: str, known: str) -> str:
        return f"=IF({known},UPPER(LEFT({clause},1))&MID({clause},2,LEN({clause})),{{none}})"

    middle = f"INDEX({cell(Rules.middle)},IF(decision_as_published,2,1))"
    several = f"MAX(COUNT({_OPTIMA}),COUNT({_LIMITS},decision_limit_years))>1"
    return [
        Figure(Outputs.by_median, f"=AND(decision_as_published,COUNT({_VOTES})>0,{several})"),
        Figure(Outputs.limit_from_evidence, f"=AND(COUNT({_LIMITS})>0,MIN({_LIMITS})={_LIMIT})"),
        Figure(Outputs.optimum_count, f"=COUNT({_OPTIMA})"),
        Figure(Outputs.limit_reason, _look_up(_LIMIT, _LIMITS, cell(Sources.reason))),
        Figure(
            Outputs.limit_opening, opening("decision_limit_reason", "decision_limit_from_evidence")
        ),
        Figure(Outputs.optimum_reason, _look_up(middle, _OPTIMA, cell(Sources.reason))),
        Figure(
            Outputs.optimum_opening, opening("decision_optimum_reason", "decision_optimum_count>0")
        ),
    ]


def workings(study: Inputs) -> Figures:
    followed = ",".join(f'{cell(each)}="published"' for each in followed_methods(study)) or "FALSE"
    offered = "{decision_sources.years:published_years}"
    off_table = f"COUNTIF({offered},{{off_table}})+SUMPRODUCT(--ISERROR({offered}))"
    figures = [
        Figure(
            Outputs.as_published,
            f'=IF(ISBLANK(decision_method),OR({followed}),decision_method="published")',
        ),
        Figure(Outputs.unknown, f"={off_table}+COUNTA({_NPVS})-COUNT({_NPVS})>0"),
        Figure(
            Outputs.latest_aim_years,
            f"=IF(decision_as_published,decision_latest_years,{_if_any('MAX', _OPTIMA)})",
        ),
        *_price(),
        *_ages(study),
        *_reasons(),
        Figure(Outputs.rounding),
    ]
    return Figures(Text("Workings"), figures)
