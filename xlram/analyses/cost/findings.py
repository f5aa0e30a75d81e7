"""What the cost analysis refuses, concludes and remarks on."""

from collections.abc import Iterator

import numpy as np

from xlram.analyses.cost.spec import ELEMENTS
from xlram.study.columns import row_count
from xlram.study.fields import MOST_STEP_ROWS
from xlram.study.findings import Finding
from xlram.study.problems import Problem
from xlram.study.results import Results
from xlram.words import Either, Join, Phrase, Ref, Text


def _overhauls_are_priced(values: Results) -> Iterator[Problem]:
    if values.has("cost_overhaul_cost"):
        return
    cause = Text("An overhaul cannot be priced without it.")
    remedy = Text("Fill it in, or give a flat price as cost_overhaul_cost.")
    for name in ("cost_overhaul_hours", "cost_overhaul_labor_rate"):
        if not values.has(name):
            yield Problem(name, cause, remedy)
    for row in np.flatnonzero(np.isnan(values["cost_alternatives"]["material_ratio"])):
        yield Problem("cost_alternatives", cause, remedy, row=int(row), column="material_ratio")


def _levels_have_their_own_names(values: Results) -> Iterator[Problem]:
    for row, level in enumerate(values["cost_levels"]["level"]):
        if level.lower() in ELEMENTS:
            cause = Text("The cost breakdown has an element of this name already.")
            yield Problem("cost_levels", cause, Text("Rename the level."), row=row, column="level")


def _table_fits(values: Results) -> Iterator[Problem]:
    alternatives = row_count(values["cost_alternatives"]) + 1
    rows = alternatives * values["cost_years"] * row_count(values["cost_levels"])
    if rows > MOST_STEP_ROWS:
        yield Problem(
            "cost_levels",
            Text(
                "Levels × years × alternatives is {rows:.0f}, but a step table holds at most "
                "{most:.0f} rows.",
                rows=rows,
                most=MOST_STEP_ROWS,
            ),
            Text("Merge some levels, or compare fewer intervals."),
        )


def _published_starts_new(values: Results) -> Iterator[Problem]:
    if values["cost_method"] == "published" and values["cost_start_age"] > 0:
        yield Problem(
            "cost_start_age",
            Text("The published method costs a new fleet only."),
            Text("Set cost_method to standard, or this age to 0."),
        )


RULES = (_overhauls_are_priced, _levels_have_their_own_names, _table_fits, _published_starts_new)


def verdict(values: Results) -> Phrase:
    best, npv = Ref("cost_best_interval_years"), Ref("cost_best_npv")
    return Either(
        best,
        Either(
            Ref("cost_none_is_best"),
            Text("No overhaul is cheapest, at a net present value of {npv:money}.", npv=npv),
            Text(
                "An overhaul every {years} years is cheapest, at a net present value of "
                "{npv:money}. That is {saving:money} less than no overhaul.",
                years=best,
                npv=npv,
                saving=Ref("cost_best_saving"),
            ),
        ),
        Text("Interval: {status}.", status=best),
    )


def _interval(years: str, is_none: str) -> Phrase:
    return Either(Ref(is_none), Text("no overhaul"), Text("{years} years", years=Ref(years)))


def findings(values: Results) -> Iterator[Finding]:
    yield Finding(
        "methods_differ",
        Text(
            "The cheapest alternative is {best} by the {method} method, and {other} by the other. "
            "The published method shortens the first cycle by a year, discounts the j-th overhaul "
            "by j years, and keeps the price of its material flat.",
            best=_interval("cost_best_interval_years", "cost_none_is_best"),
            method=Ref("cost_method"),
            other=_interval("cost_other_method_interval_years", "cost_other_none_is_best"),
        ),
        when=Ref("cost_methods_differ"),
    )
    best = Ref("cost_best_option_years")
    yield Finding(
        "at_edge",
        Either(
            Ref("cost_at_longest"),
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
        ),
        when=Ref("cost_at_edge"),
    )
    wasteful = [
        Either(Ref("cost_ranking", row, "wasted"), Ref("cost_totals", row, "interval_years"))
        for row in range(1, row_count(values["cost_totals"]))
    ]
    yield Finding(
        "wasted_overhaul",
        Text(
            "An interval of {intervals} years pays for an overhaul in the last year of service. "
            "Set cost_min_years_left to 1 or more to leave it out.",
            intervals=Join(wasteful, Text(" or ")),
        ),
        when=Ref("cost_any_wasted"),
    )
    yield Finding(
        "unused_input",
        Text(
            "Overhauls have a flat price, so their labor hours, labor rate and material ratios "
            "are not used."
        ),
        "info",
        when=Ref("cost_build_up_unused"),
    )
    if values.has("annual_hours"):
        yield Finding(
            "no_effect",
            Text(
                "The annual operating hours have no effect on cost. To cost more or less use, "
                "change the repair frequencies and the fuel cost."
            ),
            "info",
            when=Ref("annual_hours"),
        )
