"""What the economic life analysis refuses, concludes and remarks on."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from xlram.analyses.economic_life.model import cost_sources, growth_for_life, rows_by_source
from xlram.analyses.economic_life.spec import (
    DIFFERS,
    MOST_SOURCES,
    MOST_YEARS,
    ONLY_PUBLISHED,
    RESULTS,
    SEARCH,
    SHORTENED,
    UNBOUNDED,
)
from xlram.study.columns import row_count
from xlram.study.findings import Finding
from xlram.study.offers import Evidence
from xlram.study.problems import Problem
from xlram.study.results import Results
from xlram.words import Either, Join, Phrase, Ref, Text

MOST_QUOTED = 4
SOURCES, COSTS, SALVAGE = "economic_life_sources", "economic_life_costs", "economic_life_salvage"


def _some_source(values: Results) -> Iterator[Problem]:
    if not values.has(SOURCES) and not values.has(COSTS):
        yield Problem(
            SOURCES,
            Text("There is no cost source."),
            Text("Add a row to this table, or to {other}.", other=COSTS),
        )


def _years_run_on(values: Results) -> Iterator[Problem]:
    if not values.has(COSTS):
        return
    costs = values[COSTS]
    groups = rows_by_source(costs)
    if len(groups) > MOST_SOURCES:
        cause = Text("It has more than {most} sources.", most=MOST_SOURCES)
        yield Problem(COSTS, cause, Text("Remove rows, or split the study."))
    for rows in groups:
        for year, row in enumerate(rows, 1):
            source = costs["source"][row]
            if costs["year"][row] != year:
                cause = Text("{source} has no cost for year {year}.", source=source, year=year)
                remedy = Text("Number each source's years 1, 2, 3 and so on, with no gap.")
            elif year > MOST_YEARS:
                cause = Text("A source may run for at most {most} years.", most=MOST_YEARS)
                remedy = Text("Remove the later years.")
            else:
                continue
            yield Problem(COSTS, cause, remedy, row=row, column="year")
            break


def _each_source_once(values: Results) -> Iterator[Problem]:
    if values.has(SOURCES) and values.has(COSTS):
        yearly = {name.casefold() for name in values[COSTS]["source"]}
        for row, name in enumerate(values[SOURCES]["source"]):
            if name.casefold() in yearly:
                cause = Text("{other} has a row of the same name.", other=COSTS)
                remedy = Text("Rename one of the two.")
                yield Problem(SOURCES, cause, remedy, row=row, column="source")


RULES = (_some_source, _years_run_on, _each_source_once)


def result(row: int, column: str) -> Ref:
    return Ref(RESULTS.name, row, column)


def source_name(row: int) -> Ref:
    return result(row, "source")


def _quoted_rows(values: Results) -> range:
    return range(min(row_count(values[RESULTS.name]), MOST_QUOTED))


def life_of(row: int) -> Phrase:
    source, years = source_name(row), result(row, "years")
    return Either(
        years,
        Text("{source} {years:.0f} years", source=source, years=years),
        Text("{source} ({status})", source=source, status=years),
    )


def verdict(values: Results) -> Phrase:
    lives = [life_of(row) for row in _quoted_rows(values)]
    if more := row_count(values[RESULTS.name]) - len(lives):
        lives.append(Text("and {count:.0f} more sources", count=more))
    method = Either(
        Ref("economic_life_as_published"),
        Text("published method (Kim et al., Table 2)"),
        Text("standard method (Kim et al., Eq. 2)"),
    )
    return Text("By the {method}, the economic life is: {lives}.", method=method, lives=lives)


def headline(values: Results) -> list[Ref]:
    return [result(row, column) for row in _quoted_rows(values) for column in ("years", "eac")]


def _life_ends(row: int, years: Phrase) -> Phrase:
    return Text(
        "the economic life of {source} is {years} years", source=source_name(row), years=years
    )


def evidence(values: Results) -> Iterator[Evidence]:
    for row, name in enumerate(values[RESULTS.name]["source"]):
        label = Text("Economic life: {source}", source=source_name(row))
        years = Ref(SEARCH.name, row, "evidence")
        yield Evidence(f"economic_life: {name}", label, years, "optimum", partial(_life_ends, row))


def methods_differ(values: Results) -> Phrase:
    return Join(
        [
            Text(
                "Table 2 of Kim et al. has the recovery factor inside the sum, and their Eq. 2 has "
                "it outside. The two give different economic lives for {sources}.",
                sources=DIFFERS.named(values, source_name),
            ),
            Either(
                ONLY_PUBLISHED.some,
                Text(
                    "By Eq. 2 there is no optimum for {sources}: the annual cost is lowest in the "
                    "last year of the horizon.",
                    sources=ONLY_PUBLISHED.named(values, source_name),
                ),
            ),
        ]
    )


def findings(values: Results) -> Iterator[Finding]:
    yield Finding(
        "no_optimum",
        Text(
            "The equivalent annual cost is lowest in the last year, so there is no economic life "
            "within the horizon for {sources}.",
            sources=UNBOUNDED.named(values, source_name),
        ),
        when=UNBOUNDED.some,
    )
    yield Finding("methods_differ", methods_differ(values), when=DIFFERS.some)
    if values.has(SOURCES):
        yield from _growth_needed(values)
        yield from _steep_growth(values)
    if values.has(SALVAGE):
        yield from _salvage_remarks(values)


def _growth_needed(values: Results) -> Iterator[Finding]:
    published, ranges = values[RESULTS.name]["published_years"], []
    differs = values[SEARCH.name]["differs"] & ~np.isnan(published)
    sources = cost_sources(values)
    for row in np.flatnonzero(differs)[:MOST_QUOTED]:
        source, years = sources[row], published[row]
        if not source.yearly and (growth := growth_for_life(values, source, years)):
            ranges.append(
                Text(
                    "{low:.1%} to {high:.1%} for {source} ({years:.0f} years)",
                    low=growth[0],
                    high=growth[1],
                    source=source.name,
                    years=years,
                )
            )
    if ranges:
        message = Text(
            "Eq. 2 would give the published life with a yearly cost growth of {ranges}.",
            ranges=ranges,
        )
        yield Finding("growth_needed", message, "info")


def _steep_growth(values: Results) -> Iterator[Finding]:
    sources = values[SOURCES]
    if steep := list(sources["source"][sources["growth"] >= 1]):
        message = Text(
            "The cost at least doubles each year for {sources}. A growth of 3% is typed as 3% or "
            "0.03.",
            sources=steep[:MOST_QUOTED],
        )
        yield Finding("steep_growth", message)


def _salvage_remarks(values: Results) -> Iterator[Finding]:
    years, amounts = values[SALVAGE]["year"], values[SALVAGE]["value"]
    horizon = int(values["economic_life_steps"]["year"].max())
    message = Text(
        "The salvage table stops at year {year}, so the horizon ends there for {sources}, and a "
        "later optimum cannot be seen. List later years, or the year in which the value is 0.",
        year=Ref("economic_life_salvage_end"),
        sources=SHORTENED.named(values, source_name),
    )
    yield Finding("salvage_ends", message, when=SHORTENED.some)
    if years.min() > horizon:
        message = Text(
            "The salvage table starts at year {year}, past the horizon, so every value is "
            "interpolated from the investment. Years of operation count from 1.",
            year=str(int(years.min())),
        )
        yield Finding("salvage_gap", message)
    elif gaps := sorted(set(range(1, int(min(years.max(), horizon + 1)))) - set(years)):
        message = Text(
            "The salvage table skips year {years}, where the value is interpolated.",
            years=_first_few(gaps),
        )
        yield Finding("salvage_gap", message, "info")
    # The first year at or past the horizon serves to interpolate up to it.
    if beyond := np.sort(years[years >= horizon])[1:].tolist():
        message = Text(
            "The salvage value of year {years} lies past the horizon, and is not used. Years of "
            "operation count from 1.",
            years=_first_few(beyond),
        )
        yield Finding("unused_input", message)
    if high := years[amounts > values["economic_life_investment"]].tolist():
        message = Text(
            "The salvage value of year {years} is above the investment.", years=_first_few(high)
        )
        yield Finding("salvage_above_investment", message)


def _first_few(years: list[int]) -> list[object]:
    return [*years[:MOST_QUOTED], *["…"] * (len(years) > MOST_QUOTED)]
