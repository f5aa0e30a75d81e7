"""What the cost analysis refuses, concludes and remarks on."""

from collections.abc import Iterator
from functools import reduce
from operator import or_

from xlram.analyses.cost.spec import (
    ELEMENTS,
    Alternatives,
    Inputs,
    Levels,
    Outputs,
    Ranking,
    Totals,
)
from xlram.study.fields import MOST_STEP_ROWS
from xlram.study.findings import Finding, methods_differ
from xlram.study.problems import Problem
from xlram.study.rules import CodedRule, Rule
from xlram.words import Either, Expression, Join, Phrase, Ref, Text

_BUILD_UP = (Inputs.overhaul_hours, Inputs.overhaul_labor_rate, Alternatives.material_ratio)


def _table_fits(study: Inputs) -> Iterator[Problem]:
    rows = (len(study.alternatives) + 1) * study.years * len(study.levels)
    if rows > MOST_STEP_ROWS:
        cause = Text(
            "Levels × years × alternatives is {rows:.0f}, but a step table holds at most "
            "{most:.0f} rows.",
            rows=rows,
            most=MOST_STEP_ROWS,
        )
        remedy = Text("Merge some levels, or compare fewer intervals.")
        yield Problem(Inputs.levels.name, cause, remedy)


RULES: list[Rule | CodedRule[Inputs]] = [
    *(
        Rule(
            part,
            Inputs.overhaul_cost.blank & part.blank,
            Text("An overhaul cannot be priced without it."),
            Text("Enter it, or 0 if there is none. Or give a flat price as cost_overhaul_cost."),
        )
        for part in _BUILD_UP
    ),
    Rule(
        Levels.level,
        reduce(or_, map(Levels.level.is_, ELEMENTS)),
        Text("The cost breakdown has an element of this name already."),
        Text("Rename the level."),
    ),
    CodedRule(_table_fits, rests_on=[]),
    Rule(
        Inputs.start_age,
        Inputs.method.is_("published") & (Inputs.start_age > 0),
        Text("The published method costs a new fleet only."),
        Text("Set cost_method to standard, or this age to 0."),
    ),
]

_BEST, _OTHER = Outputs.best_interval_years, Outputs.other_method_interval_years
VERDICT: Phrase = Either(
    _BEST,
    Either(
        _BEST.equals(0),
        Text(
            "Doing without overhauls is cheapest, at a net present value of {npv:money}.",
            npv=Outputs.best_npv,
        ),
        Text(
            "An overhaul every {years} years is cheapest, at a net present value of {npv:money}. "
            "That is {saving:money} less than no overhaul.",
            years=_BEST,
            npv=Outputs.best_npv,
            saving=Outputs.best_saving,
        ),
    ),
    Text("Interval: {status}.", status=_BEST),
)


def _interval(years: Ref) -> Phrase:
    return Either(years.equals(0), Text("no overhaul"), Text("{years} years", years=years))


def _at_edge() -> list[Finding]:
    """A better interval may lie outside the list. None is shorter than a year."""
    best = Outputs.best_option_years
    longer, shorter = (Ranking.overhauled > best).in_any_row, (Ranking.overhauled < best).in_any_row
    at_edge: Expression = (shorter & ~longer) | (longer & ~shorter & (best > 1))
    message = Either(
        shorter,
        Text(
            "Of the listed intervals with an overhaul, the longest, {years} years, is the "
            "cheapest. A longer one may cost less still, so add some to the list.",
            years=best,
        ),
        Text(
            "Of the listed intervals with an overhaul, the shortest, {years} years, is the "
            "cheapest. A shorter one may cost less still, so add some to the list.",
            years=best,
        ),
    )
    # Where no overhaul is cheaper still, the list's edge is not the answer.
    return [
        Finding("at_edge", message, when=at_edge & (_BEST > 0)),
        Finding("at_edge", message, "info", at_edge & _BEST.equals(0), on_summary=False),
    ]


def findings(study: Inputs, results: Outputs) -> Iterator[Finding]:
    published, best, other = Outputs.as_published, _interval(_BEST), _interval(_OTHER)
    message = Text(
        "The cheapest alternative is {standard} by the standard method, and {published} by the "
        "published one. The published method shortens the first cycle by a year, discounts the "
        "j-th overhaul by j years, and keeps the price of its material flat.",
        standard=Either(published, other, best),
        published=Either(published, best, other),
    )
    yield from methods_differ(message, _OTHER & ~_BEST.equals(_OTHER), published)
    yield from _at_edge()
    wasteful = [
        Either(Ranking.wasted[row], Totals.interval_years[row])
        for row in range(1, len(results.totals))
    ]
    message = Text(
        "An interval of {intervals} years pays for an overhaul in the last year of service, which "
        "overstates its cost. To leave that overhaul out, raise the least life left after an "
        "overhaul to 1 year.",
        intervals=Join(wasteful, Text(" or ")),
    )
    yield Finding("wasted_overhaul", message, when=Ranking.wasted.in_any_row)
    message = Text(
        "Overhauls have a flat price, so their labor hours, labor rate and material ratios are "
        "not used."
    )
    built_up = reduce(or_, (part.given.in_any_row for part in _BUILD_UP))
    yield Finding("unused_input", message, "info", Outputs.is_flat & built_up)
    if study.annual_hours is not None:
        message = Text(
            "The annual operating hours have no effect on cost. To cost more or less use, change "
            "the repair frequencies and the fuel cost."
        )
        yield Finding("no_effect", message, "info", Inputs.annual_hours)
