"""The formulas of the economic life analysis."""

from collections.abc import Iterator, Sequence

from xlram.analyses.economic_life.model import CostSource
from xlram.analyses.economic_life.spec import (
    MARK,
    BothMethods,
    Inputs,
    Lives,
    Outputs,
    Salvage,
    Search,
    Sources,
    Steps,
    YearlyCosts,
)
from xlram.document import Column, Figure, Figures, Grid, cell, same_row
from xlram.words import Ref, Text

_LISTED = cell(Salvage.year)


def _input(column: Ref) -> str:
    return f"INDEX({cell(column)},{{input_row}})"


def _so_far(column: Ref) -> str:
    return f"IF({{year}}=1,0,{{previous.{column.column}}})"


def _by_method(published: Ref, standard: Ref) -> str:
    return f"=IF(economic_life_as_published,{same_row(published)},{same_row(standard)})"


def _listed_value(year: str) -> str:
    return f"SUMIF({_LISTED},{year},{cell(Salvage.value)})"


def _salvage_columns() -> list[Column]:
    earlier = f"SUMPRODUCT(--({_LISTED}<{{year}}))"
    before = f"IF({{listed_before}}=0,economic_life_investment,{_listed_value('{listed_before}')})"
    after = _listed_value("{listed_after}")
    left = "({listed_after}-{year})/({listed_after}-{listed_before})"
    return [
        Column(BothMethods.listed_before, f"=IF({earlier}=0,0,SMALL({_LISTED},{earlier}))"),
        Column(BothMethods.listed_after, f"=SMALL({_LISTED},MIN({earlier}+1,COUNT({_LISTED})))"),
        Column(
            BothMethods.salvage,
            f"={after}+IF({{year}}<{{listed_after}},({before}-{after})*{left},0)",
        ),
    ]


def workings(study: Inputs) -> Figures:
    last, spanned = f"MAX({_LISTED})", f"MIN(economic_life_last_year,MAX({_LISTED}))"
    end, skipped = (
        f"=IF({_listed_value(last)}=0,{{none}},{last})",
        f"={spanned}-SUMPRODUCT(--({_LISTED}<={spanned}))",
    )
    figures = [
        Figure(Outputs.as_published, '=economic_life_method="published"'),
        Figure(Outputs.rounding),
        Figure(Outputs.salvage_end, end if study.salvage else "={none}"),
        Figure(Outputs.last_year, f"=MIN(MAX({cell(Search.horizon)}),economic_life_salvage_end)"),
        Figure(Outputs.skipped_years, skipped if study.salvage else "=0"),
    ]
    return Figures(Text("Workings"), figures)


def both_methods(study: Inputs, sources: Sequence[CostSource]) -> Grid:
    of_row = [source for source in sources for _ in source.rows]
    names = [(YearlyCosts.source if s.yearly else Sources.source)[s.rows[0]] for s in of_row]
    listed = f"={_input(YearlyCosts.cost)}"
    grown = f"={_input(Sources.annual_cost)}*(1+{_input(Sources.growth)})^({{year}}-1)"
    invested = (
        "(economic_life_investment-{salvage}*{discount})"
        if study.salvage
        else "economic_life_investment"
    )
    # Which yearly cost belongs to which source and year is settled when xlram runs.
    grouping = [YearlyCosts.source, YearlyCosts.year] if study.costs else []
    columns = [
        Column(BothMethods.source, [f"={cell(name)}" for name in names]),
        Column(BothMethods.year),
        Column(BothMethods.input_row, rests_on=grouping),
        Column(BothMethods.cost, [listed if source.yearly else grown for source in of_row]),
        *(_salvage_columns() if study.salvage else []),
        Column(BothMethods.discount, "=1/(1+economic_life_interest_rate)^{year}"),
        # A(n) is one over the sum of the discount factors, which also holds at a rate of 0.
        Column(BothMethods.factor, "=1/(IF({year}=1,0,1/{previous.factor})+{discount})"),
        Column(
            BothMethods.present_cost, f"={_so_far(BothMethods.present_cost)}+{{cost}}*{{discount}}"
        ),
        Column(BothMethods.recovery, f"={invested}*{{factor}}"),
        Column(
            BothMethods.published_ec,
            f"={_so_far(BothMethods.published_ec)}+{{factor}}*{{cost}}*{{discount}}",
        ),
        Column(BothMethods.standard_ec, "={factor}*{present_cost}"),
        Column(BothMethods.published_eac, "={recovery}+{published_ec}"),
        Column(BothMethods.standard_eac, "={recovery}+{standard_ec}"),
    ]
    return Grid(Outputs.both, columns)


def steps(sources: Sequence[CostSource]) -> Grid:
    lives = [cell(Lives.years[row]) for row, source in enumerate(sources) for _ in source.rows]
    columns = [
        Column(Steps.source, f"={same_row(BothMethods.source)}"),
        Column(Steps.year),
        Column(Steps.capital_recovery, f"={same_row(BothMethods.recovery)}"),
        Column(
            Steps.equivalent_cost, _by_method(BothMethods.published_ec, BothMethods.standard_ec)
        ),
        Column(Steps.eac, "={capital_recovery}+{equivalent_cost}"),
        Column(Steps.mark, [f'=IF({{year}}={life},"{MARK}","")' for life in lives]),
    ]
    return Grid(Outputs.steps, columns, highlight='={mark}<>""')


def _within_horizon(column: Ref) -> str:
    return f"INDEX({cell(column)},{{first}}):INDEX({cell(column)},{{last}})"


def _search_columns(costs: Ref, lowest: Ref, limit: Ref, years: Ref) -> Iterator[Column]:
    least, tie = f"{{{lowest.column}}}", f"{{{limit.column}}}"
    # A year above the limit is pushed past the end, so the least that is left is the first tie.
    pushed = f"{_within_horizon(BothMethods.year)}+({_within_horizon(costs)}>{tie})*{{last}}"
    for column, formula in (
        (lowest, f"MIN({_within_horizon(costs)})"),
        (limit, f"{least}+economic_life_rounding*(ABS({least})+economic_life_investment)"),
        (years, f"IF(INDEX({cell(costs)},{{last}})<={tie},{{none}},SUMPRODUCT(MIN({pushed})))"),
    ):
        yield Column(column, f"=IF(ISNUMBER({{last}}),{formula},{{last}})")


def search(sources: Sequence[CostSource]) -> Grid:
    years, life = "MIN({horizon},economic_life_salvage_end)", same_row(Lives.years)
    columns = [
        Column(Search.source, f"=INDEX({cell(BothMethods.source)},{{first}})"),
        Column(Search.first),
        Column(Search.tabled),
        Column(
            Search.horizon, [None if s.yearly else "=economic_life_horizon_years" for s in sources]
        ),
        Column(Search.last, f"=IF({years}>{{tabled}},{{off_table}},{{first}}+{years}-1)"),
        *_search_columns(
            BothMethods.published_eac,
            Search.published_eac,
            Search.published_limit,
            Search.published_years,
        ),
        *_search_columns(
            BothMethods.standard_eac,
            Search.standard_eac,
            Search.standard_limit,
            Search.standard_years,
        ),
        Column(Search.unbounded, f"=AND(ISNUMBER({{last}}),ISTEXT({life}))"),
        Column(Search.evidence, f"=IF({{unbounded}},{{none}},{life})"),
        Column(Search.differs, "={published_years}<>{standard_years}"),
        Column(Search.repeats, f"=SUMPRODUCT(--({cell(Search.source)}={{source}}))-1"),
    ]
    return Grid(Outputs.search, columns)


LIVES = Grid(
    Outputs.results,
    [
        Column(Lives.source, f"={same_row(Search.source)}"),
        Column(Lives.years, _by_method(Search.published_years, Search.standard_years)),
        Column(Lives.eac, _by_method(Search.published_eac, Search.standard_eac)),
        Column(Lives.published_years, f"={same_row(Search.published_years)}"),
        Column(Lives.standard_years, f"={same_row(Search.standard_years)}"),
    ],
)
