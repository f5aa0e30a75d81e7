"""The formulas of the economic life analysis."""

from collections.abc import Iterator, Sequence

from xlram.analyses.economic_life.findings import COSTS, SALVAGE, SOURCES
from xlram.analyses.economic_life.model import METHODS, CostSource
from xlram.analyses.economic_life.spec import BOTH, MARK, RESULTS, SEARCH, STEPS
from xlram.document.blocks import Column, Figure, Grid
from xlram.study.results import Results


def _grouping(values: Results) -> list[str]:
    """Which yearly cost belongs to which source and year is settled when xlram runs."""
    return [f"{COSTS}.source", f"{COSTS}.year"] if values.has(COSTS) else []


def _input(table: str, column: str) -> str:
    return f"INDEX({{{table}.{column}}},{{input_row}})"


def _so_far(column: str) -> str:
    return f"IF({{year}}=1,0,{{previous.{column}}})"


def _by_method(table: str, column: str) -> str:
    published, standard = (f"{{{table}@{method}_{column}}}" for method in METHODS)
    return f"=IF(economic_life_as_published,{published},{standard})"


_LISTED = f"{{{SALVAGE}.year}}"


def _listed_value(year: str) -> str:
    return f"SUMIF({_LISTED},{year},{{{SALVAGE}.value}})"


def _salvage_columns() -> list[Column]:
    earlier = f"SUMPRODUCT(--({_LISTED}<{{year}}))"
    before = f"IF({{listed_before}}=0,economic_life_investment,{_listed_value('{listed_before}')})"
    after = _listed_value("{listed_after}")
    left = "({listed_after}-{year})/({listed_after}-{listed_before})"
    return [
        Column("listed_before", f"=IF({earlier}=0,0,SMALL({_LISTED},{earlier}))"),
        Column("listed_after", f"=SMALL({_LISTED},MIN({earlier}+1,COUNT({_LISTED})))"),
        Column("salvage", f"={after}+IF({{year}}<{{listed_after}},({before}-{after})*{left},0)"),
    ]


def salvage_end(values: Results) -> Figure:
    last = f"MAX({_LISTED})"
    formula = f"=IF({_listed_value(last)}=0,{{none}},{last})" if values.has(SALVAGE) else "={none}"
    return Figure("economic_life_salvage_end", formula)


def both_methods(values: Results, sources: Sequence[CostSource]) -> Grid:
    yearly = [source.yearly for source in sources for _ in source.rows]
    names = [
        f"={{{COSTS if source.yearly else SOURCES}[{source.rows[0]}].source}}"
        for source in sources
        for _ in source.rows
    ]
    grown = f"={_input(SOURCES, 'annual_cost')}*(1+{_input(SOURCES, 'growth')})^({{year}}-1)"
    invested, salvage = "economic_life_investment", []
    if values.has(SALVAGE):
        invested = "(economic_life_investment-{salvage}*{discount})"
        salvage = _salvage_columns()
    return Grid(
        BOTH.name,
        [
            Column("source", names),
            Column("year"),
            Column("input_row", rests_on=_grouping(values)),
            Column("cost", [f"={_input(COSTS, 'cost')}" if y else grown for y in yearly]),
            *salvage,
            Column("discount", "=1/(1+economic_life_interest_rate)^{year}"),
            # A(n) is one over the sum of the discount factors, which also holds at a rate of 0.
            Column("factor", "=1/(IF({year}=1,0,1/{previous.factor})+{discount})"),
            Column("present_cost", f"={_so_far('present_cost')}+{{cost}}*{{discount}}"),
            Column("recovery", f"={invested}*{{factor}}"),
            Column("published_ec", f"={_so_far('published_ec')}+{{factor}}*{{cost}}*{{discount}}"),
            Column("standard_ec", "={factor}*{present_cost}"),
            *(Column(f"{m}_eac", f"={{recovery}}+{{{m}_ec}}") for m in METHODS),
        ],
    )


def steps(sources: Sequence[CostSource]) -> Grid:
    marks = [
        f'=IF({{year}}={{{RESULTS.name}[{row}].years}},"{MARK}","")'
        for row, source in enumerate(sources)
        for _ in source.rows
    ]
    return Grid(
        STEPS.name,
        [
            Column("source", f"={{{BOTH.name}@source}}"),
            Column("year"),
            Column("capital_recovery", f"={{{BOTH.name}@recovery}}"),
            Column("equivalent_cost", _by_method(BOTH.name, "ec")),
            Column("eac", "={capital_recovery}+{equivalent_cost}"),
            Column("mark", marks),
        ],
        highlight='={mark}<>""',
    )


def _within_horizon(column: str) -> str:
    return f"INDEX({{{BOTH.name}.{column}}},{{first}}):INDEX({{{BOTH.name}.{column}}},{{last}})"


def _search_columns(method: str) -> Iterator[Column]:
    eac, lowest, limit = f"{method}_eac", f"{{{method}_eac}}", f"{{{method}_limit}}"
    slack = f"economic_life_rounding*(ABS({lowest})+economic_life_investment)"
    # A year above the limit is pushed past the end, so the least that is left is the first tie.
    first = f"SUMPRODUCT(MIN({_within_horizon('year')}+({_within_horizon(eac)}>{limit})*{{last}}))"
    formulas = {
        "eac": f"MIN({_within_horizon(eac)})",
        "limit": f"{lowest}+{slack}",
        "years": f"IF(INDEX({{{BOTH.name}.{eac}}},{{last}})<={limit},{{none}},{first})",
    }
    for name, formula in formulas.items():
        yield Column(f"{method}_{name}", f"=IF(ISNUMBER({{last}}),{formula},{{last}})")


def search(sources: Sequence[CostSource]) -> Grid:
    years = "MIN({horizon},economic_life_salvage_end)"
    return Grid(
        SEARCH.name,
        [
            Column("source", f"=INDEX({{{BOTH.name}.source}},{{first}})"),
            Column("first"),
            Column("tabled"),
            Column(
                "horizon", [None if s.yearly else "=economic_life_horizon_years" for s in sources]
            ),
            Column("shortened", f"={years}<{{horizon}}"),
            Column("last", f"=IF({years}>{{tabled}},{{off_table}},{{first}}+{years}-1)"),
            *(column for method in METHODS for column in _search_columns(method)),
            Column("unbounded", f"=AND(ISNUMBER({{last}}),ISTEXT({{{RESULTS.name}@years}}))"),
            Column("evidence", f"=IF({{unbounded}},{{none}},{{{RESULTS.name}@years}})"),
            Column("differs", "={published_years}<>{standard_years}"),
            Column("only_published", "=AND(ISNUMBER({published_years}),ISTEXT({standard_years}))"),
        ],
    )


def results() -> Grid:
    return Grid(
        RESULTS.name,
        [
            Column("source", f"={{{SEARCH.name}@source}}"),
            Column("years", _by_method(SEARCH.name, "years")),
            Column("eac", _by_method(SEARCH.name, "eac")),
            *(Column(f"{m}_years", f"={{{SEARCH.name}@{m}_years}}") for m in METHODS),
        ],
    )
