"""What the economic life analysis refuses, concludes and remarks on."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from xlram.analyses.economic_life.model import cost_sources, growth_for_life, rows_by_source
from xlram.analyses.economic_life.spec import (
    MOST_SOURCES,
    MOST_YEARS,
    Inputs,
    Lives,
    Outputs,
    Salvage,
    Search,
    Sources,
    YearlyCosts,
)
from xlram.analyses.phrases import named_rows
from xlram.study.findings import Finding, methods_differ
from xlram.study.offers import Evidence
from xlram.study.problems import Problem
from xlram.study.rules import CodedRule, Rule
from xlram.words import Either, Join, Phrase, Ref, Text

MOST_QUOTED = 4


def _years_run_on(study: Inputs) -> Iterator[Problem]:
    if not (costs := study.costs):
        return
    groups = rows_by_source(costs)
    if len(groups) > MOST_SOURCES:
        cause = Text("It has more than {most} sources.", most=MOST_SOURCES)
        yield Problem(Inputs.costs.name, cause, Text("Remove rows, or split the study."))
    for rows in groups:
        for year, row in enumerate(rows, 1):
            if costs.year[row] != year:
                cause = Text(
                    "{source} has no cost for year {year}.", source=costs.source[row], year=year
                )
                remedy = Text("Number each source's years 1, 2, 3 and so on, with no gap.")
            elif year > MOST_YEARS:
                cause = Text("A source may run for at most {most} years.", most=MOST_YEARS)
                remedy = Text("Remove the later years.")
            else:
                continue
            yield Problem(Inputs.costs.name, cause, remedy, row=row, column=YearlyCosts.year.column)
            break


def _each_source_once(study: Inputs) -> Iterator[Problem]:
    if study.sources and study.costs:
        yearly = {name.casefold() for name in study.costs.source}
        cause = Text("{other} has a row of the same name.", other=Inputs.costs.name)
        remedy = Text("Rename one of the two.")
        for row, name in enumerate(study.sources.source):
            if name.casefold() in yearly:
                yield Problem(
                    Inputs.sources.name, cause, remedy, row=row, column=Sources.source.column
                )


RULES: list[Rule | CodedRule[Inputs]] = [
    Rule(
        Inputs.sources,
        Inputs.sources.blank & Inputs.costs.blank,
        Text("There is no cost source."),
        Text("Add a row to this table, or to {other}.", other=Inputs.costs.name),
    ),
    CodedRule(_years_run_on, rests_on=[YearlyCosts.source, YearlyCosts.year]),
    CodedRule(
        _each_source_once,
        rests_on=[Sources.source, YearlyCosts.source],
        formula="=SUM({economic_life_search.repeats})",
    ),
]


def life_of(row: int) -> Phrase:
    source, years = Lives.source[row], Lives.years[row]
    return Either(
        years,
        Text("{years:.0f} years for {source}", source=source, years=years),
        Either(
            Search.unbounded[row],
            Text("beyond the horizon for {source}", source=source),
            Text("{status} for {source}", source=source, status=years),
        ),
    )


def verdict(study: Inputs, results: Outputs) -> Phrase:
    lives = [life_of(row) for row in range(len(results.results))[:MOST_QUOTED]]
    if more := len(results.results) - len(lives):
        lives.append(Text("and {count:.0f} more sources", count=more))
    answer = Text(
        "The economic life, after which keeping the equipment raises its yearly cost, is {lives}.",
        lives=lives,
    )
    return Join(
        [
            answer,
            Either(
                Outputs.as_published,
                Text("This is by the published method (Kim et al. 2024, Table 2)."),
            ),
        ]
    )


def headline(study: Inputs, results: Outputs) -> list[Ref]:
    rows = range(len(results.results))[:MOST_QUOTED]
    return [column[row] for row in rows for column in (Lives.years, Lives.eac)]


def _life_ends(row: int, years: Phrase) -> Phrase:
    return Text(
        "the economic life of {source} is {years} years", source=Lives.source[row], years=years
    )


def evidence(study: Inputs, results: Outputs) -> Iterator[Evidence]:
    for row in range(len(results.results)):
        basis = Join(["economic_life: ", Lives.source[row]], "")
        label = Text("Economic life: {source}", source=Lives.source[row])
        yield Evidence(basis, label, Search.evidence[row], "optimum", partial(_life_ends, row))


def difference(results: Outputs) -> Phrase:
    only_published = Search.published_years & ~Search.standard_years
    differ = Text(
        "Table 2 of Kim et al. has the recovery factor inside the sum, and their Eq. 2 has it "
        "outside. The two give different economic lives for {sources}.",
        sources=named_rows(results, Search.differs, Lives.source),
    )
    unbounded = Text(
        "By Eq. 2 there is no optimum for {sources}: the annual cost is lowest in the last year "
        "of the horizon.",
        sources=named_rows(results, only_published, Lives.source),
    )
    return Join([differ, Either(only_published.in_any_row, unbounded)])


def findings(study: Inputs, results: Outputs) -> Iterator[Finding]:
    message = Text(
        "The equivalent annual cost is lowest in the last year, so there is no economic life "
        "within the horizon for {sources}.",
        sources=named_rows(results, Search.unbounded, Lives.source),
    )
    yield Finding("no_optimum", message, when=Search.unbounded.in_any_row)
    yield from methods_differ(difference(results), Search.differs.in_any_row, Outputs.as_published)
    if study.sources:
        yield from _growth_needed(study, results)
        steep = Sources.growth >= 1
        message = Text(
            "The cost at least doubles each year for {sources}. A growth of 3% is typed as 3% or "
            "0.03.",
            sources=named_rows(results, steep, Sources.source),
        )
        yield Finding("steep_growth", message, when=steep.in_any_row)
    if study.salvage:
        yield from _salvage_findings(results)


def _growth_needed(study: Inputs, results: Outputs) -> Iterator[Finding]:
    """No formula can redo this search, so the finding is dated after an edit."""
    sources, published, ranges = cost_sources(study), results.search.published_years, []
    for row in np.flatnonzero(results.search.differs & ~np.isnan(published))[:MOST_QUOTED]:
        source, years = sources[row], published[row]
        if not source.yearly and (growth := growth_for_life(study, source, years)):
            ranges.append(
                Text(
                    "{low:.1%} to {high:.1%} for {source} ({years:.0f} years)",
                    low=growth[0],
                    high=growth[1],
                    source=Lives.source[row],
                    years=years,
                )
            )
    if ranges:
        message = Text(
            "Eq. 2 would give the published life with a yearly cost growth of {ranges}.",
            ranges=ranges,
        )
        yield Finding("growth_needed", message, "info", on_summary=results.as_published)


def _salvage_findings(results: Outputs) -> Iterator[Finding]:
    shortened, horizon = Search.horizon > Outputs.salvage_end, Outputs.last_year
    message = Text(
        "The salvage table stops at year {year}, so the horizon ends there for {sources}, and a "
        "later optimum cannot be seen. List later years, or the year in which the value is 0.",
        year=Outputs.salvage_end,
        sources=named_rows(results, shortened, Lives.source),
    )
    yield Finding("salvage_ends", message, when=shortened.in_any_row)
    starts_in_time = (Salvage.year <= horizon).in_any_row
    message = Text(
        "The salvage table starts after year {year}, the horizon, so every value is interpolated "
        "from the investment. Years of operation count from 1.",
        year=horizon,
    )
    yield Finding("salvage_gap", message, when=~starts_in_time)
    message = Text(
        "The salvage table skips {count} of the years, whose values are interpolated on a "
        "straight line.",
        count=Outputs.skipped_years,
    )
    yield Finding("salvage_gap", message, "info", starts_in_time & (Outputs.skipped_years > 0))
    # The first year at or past the horizon serves to interpolate up to it.
    message = Text(
        "The salvage table runs on past year {year}, the horizon, and its later values are not "
        "used. Years of operation count from 1.",
        year=horizon,
    )
    yield Finding("unused_input", message, when=(Salvage.year >= horizon).total > 1)
    high = Salvage.value > Inputs.investment
    message = Text(
        "The salvage value of year {years} is above the investment.",
        years=named_rows(results, high, Salvage.year),
    )
    yield Finding("salvage_above_investment", message, when=high.in_any_row)
