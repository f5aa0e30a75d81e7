"""What the ledger concludes and remarks on."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from xlram.analyses.ledger.spec import MOST_CATEGORIES, OTHER, Basis, Inputs, Outputs, Steps, Years
from xlram.analyses.phrases import named_rows
from xlram.study.fields import MOST_LIVE_ROWS
from xlram.study.findings import Finding
from xlram.words import Either, Join, Phrase, Ref, Text

LOW_SHARE = 0.5  # of the neighboring year's cost
LEAST_FLEET = 5  # beside which a year with one system looks like a blank cell
MOST_GAPS_NAMED = 8
ANNUAL_COST, GROWTH = Outputs.annual_cost, Outputs.growth
FIRST_YEAR_COST = Outputs.first_year_cost
LOW, HIGH = Outputs.growth_low, Outputs.growth_high


def category_count(results: Outputs) -> int:
    return len(results.categories) // len(results.years)


def is_long(study: Inputs) -> bool:
    return len(study.entries) > MOST_LIVE_ROWS


_PER_SYSTEM = (~Basis.systems.equals(1) & Basis.systems.given).in_any_row
_INDEXED = (~Basis.price_index.equals(1) & Basis.price_index.given).in_any_row
_UNCERTAIN = ((Outputs.no_growth < GROWTH) | (GROWTH + Outputs.no_growth < 0)) & ~(LOW * HIGH > 0)


def verdict(study: Inputs, results: Outputs) -> Phrase:
    mean: list[Phrase] = [
        Text("The ledger's mean yearly cost is {cost:money}.", cost=ANNUAL_COST),
        Either(_PER_SYSTEM, Text("That is for one system.")),
        Either(_INDEXED, Text("It is at the prices of the index's base year.")),
    ]
    growth = Text(
        "On its trend, the cost starts at {first:money} and changes by {growth:.1%} a year.",
        first=FIRST_YEAR_COST,
        growth=GROWTH,
    )
    known = Either(
        ANNUAL_COST, Join(mean), Text("The ledger gives no yearly cost: no year counts.")
    )
    return Join(
        [known, Either(GROWTH, growth), Either(_UNCERTAIN, Text("That change may be chance."))]
    )


def findings(study: Inputs, results: Outputs) -> Iterator[Finding]:
    yield from _on_the_links(study)
    yield from _missing_years(results)
    yield from _partial_years(results)
    yield from _odd_years(study, results)
    unfitted = Years.counts & Steps.log_cost.blank
    yield Finding(
        "year_not_positive",
        Text(
            "The ledger's total is 0 or less in {years}. That counts in the mean, but not in the "
            "trend.",
            years=named_rows(results, unfitted, Years.year),
        ),
        when=unfitted,
    )
    yield Finding(
        "no_trend",
        Text("The ledger has under two whole years with a positive cost, so it gives no growth."),
        "info",
        Outputs.no_trend,
    )
    if category_count(results) > MOST_CATEGORIES:
        message = Text(
            "The ledger's {most} largest categories are shown; the rest are joined as {other}.",
            most=MOST_CATEGORIES,
            other=OTHER,
        )
        yield Finding("categories_joined", message, "info", ~Outputs.off_table)
    if is_long(study):
        message = Text(
            "The ledger has over {most:.0f} entries, so its sums are marked values, not formulas. "
            "After changing an entry or the fiscal year, run xlram again.",
            most=MOST_LIVE_ROWS,
        )
        yield Finding("too_long_for_formulas", message, "info", Inputs.entries.given)


def _on_the_links(study: Inputs) -> Iterator[Finding]:
    by_row: dict[tuple[str, int | None], set[Ref]] = defaultdict(set)
    for ref, output in study.context.study.links.items():
        by_row[ref.name, ref.row].add(Ref(output))
    linked = set().union(*by_row.values())
    growths: set[Ref] = {GROWTH, LOW, HIGH}
    if any(ANNUAL_COST in row and row & growths for row in by_row.values()):
        message = Text(
            "A cost source starts from the ledger's mean and then grows. The mean already holds "
            "the growth up to the middle years, so that growth is counted twice and the economic "
            "life is distorted. Link the first year's cost on the trend ({output}) in place of "
            "the mean.",
            output=FIRST_YEAR_COST.name,
        )
        yield Finding("growth_counted_twice", message, when=GROWTH)
    if linked & {ANNUAL_COST, FIRST_YEAR_COST}:
        message = Text(
            "The linked cost from the ledger is that of one system, so the investment and the "
            "salvage values must be one system's too."
        )
        yield Finding("cost_per_system", message, when=_PER_SYSTEM)
    if linked & growths:
        message = Text(
            "The ledger has no price index, so the linked growth includes any inflation. Use a "
            "nominal interest rate with it, or give an index and use a real rate."
        )
        yield Finding("growth_includes_inflation", message, "info", ~_INDEXED)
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
        when=_UNCERTAIN,
    )


def _missing_years(results: Outputs) -> Iterator[Finding]:
    def missing(years: object) -> Text:
        return Text(
            "The ledger has no entries in {years}. The mean and the trend leave that out.",
            years=years,
        )

    gaps = [
        str(low + 1) if high - low == 2 else Text("{low} to {high}", low=low + 1, high=high - 1)
        for low, high in pairwise(results.years.year.tolist())
        if high - low > 1
    ]
    if gaps:
        named = [*gaps[:MOST_GAPS_NAMED], *["…"] * (len(gaps) > MOST_GAPS_NAMED)]
        yield Finding("missing_year", missing(named), when=~Outputs.off_table)
    emptied = (
        Steps.entries.equals(0)
        & (Steps.year > Outputs.first_year)
        & (Steps.year < Outputs.last_year)
    )
    yield Finding("missing_year", missing(named_rows(results, emptied, Years.year)), when=emptied)


def _partial_years(results: Outputs) -> Iterator[Finding]:
    yield Finding(
        "partial_year",
        Text(
            "The ledger covers only part of {years}. That is shown, but left out of the mean and "
            "the trend. If the ledger is kept in fiscal years, check their first month.",
            years=named_rows(results, Steps.partial, Years.year),
        ),
        when=Steps.partial,
    )
    if len(results.steps) == 1:
        months = Steps.last_month[0] - Steps.first_month[0] + 1
        message = Text(
            "The entries of the ledger's only year span {months} of its months. With no other "
            "year to compare, it counts as a whole year, which may understate the cost.",
            months=months,
        )
        yield Finding(
            "partial_year", message, when=months <= Outputs.months_a_year - Outputs.months_short
        )


def _odd_years(study: Inputs, results: Outputs) -> Iterator[Finding]:
    """Years that count, though they look as if entries or a number of systems were left out."""
    rows, cost, counts = range(len(results.years)), Years.adjusted_cost, Years.counts
    for inward in (rows, rows[::-1]):
        # The end year, or the one beside it if the end does not count.
        for row, neighbor in pairwise(inward[:3]):
            at_end = counts[row] if row == inward[0] else counts[row] & ~counts[inward[0]]
            low = counts[neighbor] & (cost[row] > 0) & (cost[row] < cost[neighbor] * LOW_SHARE)
            message = Text(
                "The ledger's cost in {year}, {cost:money}, is under half of that in {other}. The "
                "year counts; if it is incomplete, remove its entries.",
                year=Years.year[row],
                cost=cost[row],
                other=Years.year[neighbor],
            )
            yield Finding("low_year", message, when=at_end & low)
    if study.basis:
        a_fleet = (Basis.systems >= LEAST_FLEET).total >= len(study.basis) / 2
        lone = counts & Steps.systems.equals(1)
        message = Text(
            "The number of systems is 1 or blank in {years}, far below that of other years. If it "
            "was left out, fill it in.",
            years=named_rows(results, lone, Years.year),
        )
        yield Finding("one_system", message, when=a_fleet & lone.in_any_row)
