"""What the ledger concludes and remarks on."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from xlram.analyses.ledger import spec
from xlram.analyses.ledger.spec import BASIS, NOT_POSITIVE, PARTIAL, STEPS, YEARLY
from xlram.study.columns import row_count
from xlram.study.findings import Finding
from xlram.study.results import Results
from xlram.words import Either, Join, Phrase, Ref, Text

LOW_SHARE = 0.5  # of the neighboring year's cost
LEAST_FLEET = 5  # beside which a year with one system looks like a blank cell
MOST_GAPS_NAMED = 8
ANNUAL_COST, GROWTH = Ref("ledger_annual_cost"), Ref("ledger_growth")
FIRST_YEAR_COST = Ref("ledger_first_year_cost")
LOW, HIGH = Ref("ledger_growth_low"), Ref("ledger_growth_high")


def category_count(values: Results) -> int:
    return row_count(values[spec.BY_CATEGORY.name]) // row_count(values[YEARLY.name])


def is_long(values: Results) -> bool:
    return row_count(values[spec.ENTRIES.name]) > spec.MOST_LIVE_ENTRIES


def _is_adjusted_by(values: Results, column: str) -> bool:
    return values.has(BASIS.name) and bool((values[BASIS.name][column] != 1).any())


def _year(row: int) -> Ref:
    return Ref(YEARLY.name, row, "year")


def verdict(values: Results) -> Phrase:
    mean = Text("The ledger's mean yearly cost is {cost:money}.", cost=ANNUAL_COST)
    per_system = Text("That is for one system.") if _is_adjusted_by(values, "systems") else ""
    real = Text("It is at the prices of the index's base year.")
    growth = Text(
        "On its trend, the cost starts at {first:money} and changes by {growth:.1%} a year.",
        first=FIRST_YEAR_COST,
        growth=GROWTH,
    )
    doubt = Either(Ref("ledger_trend_uncertain"), Text("That change may be chance."))
    known = [mean, per_system, real if _is_adjusted_by(values, "price_index") else ""]
    return Join(
        [
            Either(
                ANNUAL_COST, Join(known), Text("The ledger gives no yearly cost: no year counts.")
            ),
            Either(GROWTH, growth),
            doubt,
        ]
    )


def findings(values: Results) -> Iterator[Finding]:
    yield from _on_the_links(values)
    yield from _missing_years(values)
    yield from _partial_years(values)
    yield from _odd_years(values)
    yield Finding(
        "year_not_positive",
        Text(
            "The ledger's total is 0 or less in {years}. That counts in the mean, but not in the "
            "trend.",
            years=NOT_POSITIVE.named(values, _year),
        ),
        when=NOT_POSITIVE.some,
    )
    yield Finding(
        "no_trend",
        Text("The ledger has under two whole years with a positive cost, so it gives no growth."),
        "info",
        when=Ref("ledger_no_trend"),
    )
    if category_count(values) > spec.MOST_CATEGORIES:
        message = Text(
            "The ledger's {most} largest categories are shown; the rest are joined as {other}.",
            most=spec.MOST_CATEGORIES,
            other=spec.OTHER,
        )
        yield Finding("categories_joined", message, "info")
    if is_long(values):
        message = Text(
            "The ledger has over {most:.0f} entries, so its sums are marked values, not formulas. "
            "After changing an entry or the fiscal year, run xlram again.",
            most=spec.MOST_LIVE_ENTRIES,
        )
        yield Finding("too_long_for_formulas", message, "info")


def _on_the_links(values: Results) -> Iterator[Finding]:
    by_row: dict[tuple[str, int | None], set[Ref]] = defaultdict(set)
    for ref, output in values.study.links.items():
        by_row[ref.name, ref.row].add(Ref(output))
    linked = set().union(*by_row.values())
    growths = {GROWTH, LOW, HIGH}
    if any(ANNUAL_COST in row and row & growths for row in by_row.values()):
        message = Text(
            "A cost source starts from the ledger's mean and then grows. The mean already holds "
            "the growth up to the middle years, so that growth is counted twice and the economic "
            "life is distorted. Link {output} in place of the mean.",
            output=FIRST_YEAR_COST.name,
        )
        yield Finding("growth_counted_twice", message)
    if linked & {ANNUAL_COST, FIRST_YEAR_COST} and _is_adjusted_by(values, "systems"):
        message = Text(
            "The linked cost from the ledger is that of one system, so the investment and the "
            "salvage values must be one system's too."
        )
        yield Finding("cost_per_system", message)
    if linked & growths and not _is_adjusted_by(values, "price_index"):
        message = Text(
            "The ledger has no price index, so the linked growth includes any inflation. Use a "
            "nominal interest rate with it, or give an index and use a real rate."
        )
        yield Finding("growth_includes_inflation", message, "info")
    interval = Text("Its 90% interval, {low:.1%} to {high:.1%}, includes 0.", low=LOW, high=HIGH)
    yield Finding(
        "trend_uncertain",
        Join(
            [
                Text("The ledger's growth of {growth:.1%} a year may be chance.", growth=GROWTH),
                Either(LOW, interval, Text("Two years are too few to tell.")),
                Text("Try the study with no growth too.") if GROWTH in linked else "",
            ]
        ),
        "warning" if GROWTH in linked else "info",
        when=Ref("ledger_trend_uncertain"),
    )


def _missing_years(values: Results) -> Iterator[Finding]:
    gaps: list[Phrase] = [
        str(low + 1) if high - low == 2 else Text("{low} to {high}", low=low + 1, high=high - 1)
        for low, high in pairwise(values[YEARLY.name]["year"].tolist())
        if high - low > 1
    ]
    if gaps:
        message = Text(
            "The ledger has no entries in {years}. The mean and the trend leave that out.",
            years=[*gaps[:MOST_GAPS_NAMED], *["…"] * (len(gaps) > MOST_GAPS_NAMED)],
        )
        yield Finding("missing_year", message)


def _partial_years(values: Results) -> Iterator[Finding]:
    yield Finding(
        "partial_year",
        Text(
            "The ledger covers only part of {years}. That is shown, but left out of the mean and "
            "the trend. If the ledger is kept in fiscal years, check their first month.",
            years=PARTIAL.named(values, _year),
        ),
        when=PARTIAL.some,
    )
    steps = values[STEPS.name]
    months = int(steps["last_month"][0] - steps["first_month"][0]) + 1
    if row_count(steps) == 1 and months <= spec.MONTHS_A_YEAR.default - spec.MONTHS_SHORT.default:
        message = Text(
            "The entries of the ledger's only year span {months} of its months. With no other "
            "year to compare, it counts as a whole year, which may understate the cost.",
            months=months,
        )
        yield Finding("partial_year", message)


def _odd_years(values: Results) -> Iterator[Finding]:
    """Years that count, though they look as if entries or a number of systems were left out."""
    yearly = values[YEARLY.name]
    years, costs = (yearly[name][yearly["counts"]].tolist() for name in ("year", "adjusted_cost"))
    last = len(years) - 1
    for row, neighbor in ((0, 1), (last, last - 1)) if last > 0 else ():
        if 0 < costs[row] < LOW_SHARE * costs[neighbor]:
            message = Text(
                "The ledger's cost in {year} is only {share:.0%} of that in {other}. The year "
                "counts; if it is incomplete, remove its entries.",
                year=years[row],
                share=costs[row] / costs[neighbor],
                other=years[neighbor],
            )
            yield Finding("low_year", message)
    if (basis := values[BASIS.name]) and np.median(basis["systems"]) >= LEAST_FLEET:
        lone = [int(year) for year in basis["year"][basis["systems"] == 1] if year in years]
        if lone:
            message = Text(
                "The number of systems is 1 or blank in {years}, far below that of other years. "
                "If it was left out, fill it in.",
                years=sorted(lone),
            )
            yield Finding("one_system", message)
