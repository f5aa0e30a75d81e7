"""What the life data analysis refuses, concludes and remarks on."""

from collections.abc import Iterator

import numpy as np

from xlram.analyses.labels import by_name
from xlram.analyses.life_data.bounds import method_of
from xlram.analyses.life_data.lives import Lives, failures_by_mode, headline_lives
from xlram.analyses.life_data.spec import DISTRIBUTIONS, Groups, Inputs, Modes, Outputs, Records
from xlram.study.findings import Finding
from xlram.study.problems import Problem
from xlram.study.rules import CodedRule, Rule
from xlram.study.units import USAGE
from xlram.words import Either, Join, Phrase, Ref, Text

MOST_MODES_LISTED = 10
FAILED = (Records.count > 0) & Records.state.is_("failure")
WEARS_OUT = Outputs.shape_low > 1
IMPROVES = Outputs.shape_high < 1
MODES_DIFFER = Outputs.modes_p + Inputs.confidence < 1
GROUPS_DIFFER = Outputs.groups_p + Inputs.confidence < 1

_OF_EACH_ROW = [
    Rule(
        Records.hours,
        Records.hours.equals(0) & Records.entry_hours.equals(0) & FAILED,
        Text("A life distribution cannot hold a failure at age 0."),
        Text("Enter the time that it ran, or remove a unit that was dead on arrival."),
    ),
    Rule(
        Records.entry_hours,
        (Records.entry_hours > Records.hours)
        | (Records.entry_hours.equals(Records.hours) & (Records.hours > 0) & FAILED),
        Text(
            "Observation must begin before this row's age of {age} {unit}.",
            age=Records.hours,
            unit=USAGE.label,
        ),
        Text("Count both ages from when the unit was new."),
    ),
    Rule(
        Records.last_good_hours,
        Records.last_good_hours > Records.hours,
        Text(
            "The unit was last seen working after this row's age of {age} {unit}.",
            age=Records.hours,
            unit=USAGE.label,
        ),
        Text("Enter the age at the inspection before the one that found the failure."),
    ),
    Rule(
        Records.last_good_hours,
        (Records.last_good_hours < Records.entry_hours) & FAILED,
        Text(
            "The unit was still working when observation began, at {age} {unit}.",
            age=Records.entry_hours,
            unit=USAGE.label,
        ),
        Text("Enter that age, or the age at a later inspection that it passed."),
    ),
]
_NO_PEAK = {
    "rises": (
        Text(
            "The likelihood has no maximum: every failure may be at, or all but at, one age that "
            "no unit is known to have outlived, so the shape grows without limit."
        ),
        Text("Add failures at other ages, or assume a shape and type it in life_data_known_shape."),
    ),
    "falls": (
        Text(
            "The likelihood has no maximum: the failures come so soon after observation began "
            "that the shape falls to 0."
        ),
        Text("Check entry_hours, or add units that were observed from new."),
    ),
    "flat": (
        Text(
            "The likelihood has no single maximum: these inspections suit every shape equally well."
        ),
        Text("Add the units that passed, and inspections at other ages."),
    ),
}


def _can_be_fitted(study: Inputs) -> Iterator[Problem]:
    if any(study.context.holds(rule.broken) for rule in _OF_EACH_ROW):
        return
    lives = headline_lives(study)
    if not lives.failures.any():
        if study.mode is not None:
            modes = list(failures_by_mode(study.records, Lives.of(study.records)))[
                :MOST_MODES_LISTED
            ]
            remedy = (
                Text("Clear it, or type one of: {choices}.", choices=modes)
                if modes
                else Text("Clear it.")
            )
            yield Problem(
                Inputs.mode.name, Text("No failure in the records has this mode."), remedy
            )
        elif not study.has(Inputs.known_shape):
            cause = Text("There are no failures, so no distribution can be fitted.")
            remedy = Text(
                "Add the failures, or assume a shape and type it in life_data_known_shape."
            )
            yield Problem(Inputs.records.name, cause, remedy)
        elif not lives.units.any():
            cause = Text("No unit was observed for any time.")
            yield Problem(
                Inputs.records.name, cause, Text("Enter the age that each unit has reached.")
            )
    elif not study.has(Inputs.known_shape) and (way := lives.likelihood.lacks_a_peak()):
        yield Problem(Inputs.records.name, *_NO_PEAK[way])


RULES: list[Rule | CodedRule[Inputs]] = [
    *_OF_EACH_ROW,
    Rule(
        Inputs.known_shape,
        Inputs.known_shape.given & (Records.last_good_hours < Records.hours) & FAILED,
        Text(
            "A known shape needs the exact age of every failure, and some were found at "
            "inspections."
        ),
        Text("Clear it, and the shape is fitted too."),
    ),
    CodedRule(_can_be_fitted, rests_on=[Inputs.records, Inputs.mode]),
]


def headline(study: Inputs, results: Outputs) -> list[Ref]:
    return [
        Outputs.shape,
        Outputs.scale,
        Outputs.b10_hours,
        *([Outputs.scale_low] if study.known_shape else []),
    ]


def trend(study: Inputs) -> Phrase:
    """What the fit says of wear-out, without a full stop, so that it may be a chart's title."""
    if study.known_shape:
        return Text("The shape is taken as {shape}, not fitted", shape=Outputs.shape)
    unproven = Either(
        IMPROVES,
        Text("The failure rate falls with age"),
        Text("The records do not establish wear-out"),
    )
    return Either(WEARS_OUT, Text("The records show wear-out"), unproven)


def verdict(study: Inputs, results: Outputs) -> Phrase:
    b10 = Text(
        "One unit in ten fails by {age:.0f} {unit}.", age=Outputs.b10_hours, unit=USAGE.label
    )
    if study.known_shape:
        fitted = Text("The scale is {scale:.0f} {unit}.", scale=Outputs.scale, unit=USAGE.label)
        least = Text(
            "With {confidence:.0%} confidence, the scale is at least {low:.0f} {unit}.",
            confidence=Inputs.confidence,
            low=Outputs.scale_low,
            unit=USAGE.label,
        )
        fit: Phrase = Join(
            [
                Either(
                    Outputs.scale, fitted, Text("Nothing has failed, so the scale has no estimate.")
                ),
                least,
            ]
        )
    else:
        fit = Text(
            "The Weibull shape is {shape:.2f} ({confidence:.0%} bounds {low:.2f} to {high:.2f}), "
            "and the scale {scale:.0f} {unit}.",
            shape=Outputs.shape,
            confidence=Inputs.confidence,
            low=Outputs.shape_low,
            high=Outputs.shape_high,
            scale=Outputs.scale,
            unit=USAGE.label,
        )
    mode = Text("The fit is of one failure mode: {mode}.", mode=Inputs.mode) if study.mode else ""
    return Join([Join([trend(study), "."], ""), fit, Either(Outputs.scale, b10), mode])


def findings(study: Inputs, results: Outputs) -> Iterator[Finding]:
    yield from _repeated_units(study)
    yield from _of_the_shape(study, results)
    yield from _of_the_parts(study, results)
    clear = Outputs.gap > Outputs.clear_gap
    for name in ("lognormal", "exponential"):
        better = Text(
            "{name} fits better than Weibull, by {gap:.1f} in AICc.",
            name=DISTRIBUTIONS[name],
            gap=Outputs.gap,
        )
        check = Text("The figures given are still the Weibull's: check the probability plot.")
        yield Finding("better_fit", Join([better, check]), when=Outputs.best.is_(name) & clear)
        slight = Join([better, Text("That is too little to tell them apart.")])
        yield Finding("better_fit", slight, "info", when=Outputs.best.is_(name) & ~clear)
    unfitted = Text("No maximum of the lognormal likelihood was found, so it is not compared.")
    yield Finding("no_lognormal_fit", unfitted, "info", when=Outputs.scale & ~Outputs.log_mean)
    beyond = Text(
        "The mean life lies past the greatest age observed, {age:.0f} {unit}, so it rests on the "
        "Weibull form holding there.",
        age=Outputs.oldest,
        unit=USAGE.label,
    )
    yield Finding("extrapolated", beyond, "info", when=Outputs.mean_life > Outputs.oldest)


def _of_the_shape(study: Inputs, results: Outputs) -> Iterator[Finding]:
    few = Text("The fit rests on few failures ({count:.0f}).", count=Outputs.failures)
    if study.known_shape:
        effect = Text(
            "Every figure depends on the shape that was assumed, which the records cannot confirm."
        )
    elif method_of(study.bounds, results.failures) == "conditional":
        effect = Text(
            "The fitted shape then tends to be too high, so plan with its bounds, which allow for "
            "that."
        )
    else:
        effect = Text(
            "The fitted shape then tends to be too high, and bounds by the method chosen are too "
            "narrow. The automatic method allows for that."
        )
    yield Finding(
        "few_failures", Join([few, effect]), when=Outputs.failures < Outputs.enough_failures
    )
    if study.known_shape:
        assumed = Text(
            "The shape that was assumed is not above 1, so an overhaul at a fixed age would "
            "prevent no failures."
        )
        yield Finding("no_wear_out", assumed, when=Outputs.shape <= 1)
        return
    random = Text(
        "The shape's bounds include 1: the records give no evidence of wear-out, and so none for "
        "an overhaul at a fixed age."
    )
    yield Finding("no_wear_out", random, when=~WEARS_OUT & ~IMPROVES)
    early = Text(
        "The shape's bounds lie below 1: units fail less often as they age, so an overhaul at a "
        "fixed age would add failures."
    )
    yield Finding("no_wear_out", early, when=IMPROVES)


def _of_the_parts(study: Inputs, results: Outputs) -> Iterator[Finding]:
    if results.modes_p is not None:
        low, high = int(np.nanargmin(results.modes.shape)), int(np.nanargmax(results.modes.shape))
        differ = Text(
            "The failure modes age differently: the shape is {high:.2f} for {steep}, and "
            "{low:.2f} for {flat}.",
            high=Modes.shape[high],
            steep=Modes.mode.field.caption(results.modes.mode[high]),
            low=Modes.shape[low],
            flat=Modes.mode.field.caption(results.modes.mode[low]),
        )
        if study.mode:
            alone = Text(
                "The fit leaves out the other modes, whose failures still cost money and readiness."
            )
            yield Finding("modes_differ", Join([differ, alone]), "info", MODES_DIFFER)
        else:
            pooled = Text(
                "One fit to all of them can hide wear-out, so name the mode that an overhaul "
                "would prevent as the failure mode to fit."
            )
            yield Finding("modes_differ", Join([differ, pooled]), when=MODES_DIFFER)
    if results.groups_p is not None:
        low, high = int(np.nanargmin(results.groups.scale)), int(np.nanargmax(results.groups.scale))
        differ = Text(
            "The groups do not share one life distribution: the scale runs from {low:.0f} {unit} "
            "for {short} to {high:.0f} {unit} for {long}. One interval may suit none of them.",
            low=Groups.scale[low],
            short=Groups.group.field.caption(results.groups.group[low]),
            high=Groups.scale[high],
            long=Groups.group.field.caption(results.groups.group[high]),
            unit=USAGE.label,
        )
        yield Finding("groups_differ", differ, when=GROUPS_DIFFER)


def _repeated_units(study: Inputs) -> Iterator[Finding]:
    records = study.records
    if not any(records.unit.tolist()):
        return
    rows = np.flatnonzero(records.unit.astype(bool) & (records.state == "failure"))
    units = by_name(records.unit[rows])
    failures = np.bincount(units.of_row, records.count[rows])
    if again := int((failures > 1).sum()):
        repaired = Text(
            "Serial numbers that fail more than once: {count:.0f}, of which {name} has "
            "{failures:.0f} failures. A repaired system's ages are not lives, and a Weibull fit "
            "to them can show wear-out where there is none. Unless each repair made the unit as "
            "good as new, use the recurrence analysis in the repair-log template.",
            count=again,
            name=units.names[failures.argmax()],
            failures=failures.max(),
        )
        yield Finding("repeated_units", repaired)
