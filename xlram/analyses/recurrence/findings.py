"""What the repair log's analysis refuses, concludes and remarks on."""

from collections.abc import Iterator

import numpy as np

from xlram.analyses.paired_inputs import both_or_neither
from xlram.analyses.recurrence.log import Log
from xlram.analyses.recurrence.spec import Events, Inputs, Outputs
from xlram.study.findings import Finding
from xlram.study.problems import Problem
from xlram.study.rules import CodedRule, Rule
from xlram.study.units import USAGE
from xlram.words import Either, Join, Phrase, Ref, Text

MOST_NAMED = 5
WORSENING = Outputs.trend_z > Outputs.z
IMPROVING = Outputs.trend_z + Outputs.z < 0


def _impossible_rows(log: Log) -> Iterator[Problem]:
    events, system = log.events, log.system_of_row
    start, end = log.start[system], log.stated_end[system]

    def problem(row: np.intp, cause: Phrase, remedy: Phrase) -> Problem:
        return Problem(Inputs.events.name, cause, remedy, row=int(row), column=Events.hours.column)

    for event in ("start", "end"):
        rows = np.flatnonzero(events.event == event)
        for row in np.delete(rows, np.unique(system[rows], return_index=True)[1]):
            cause = Text(
                "{system} has an earlier {event} row.", system=events.system[row], event=event
            )
            yield problem(
                row,
                cause,
                Text("Keep one. Give each period of observation a system name of its own."),
            )
    for row in np.flatnonzero(
        (log.failed & (events.hours <= start)) | ((events.event == "end") & (events.hours < start))
    ):
        cause = Text(
            "This is not after the start of the log of {system}, at {age} {unit}.",
            system=events.system[row],
            age=start[row],
            unit=USAGE.label,
        )
        yield problem(
            row,
            cause,
            Text("Correct the age or the start, or remove a failure from before the log began."),
        )
    for row in np.flatnonzero(log.failed & (events.hours > end)):
        cause = Text(
            "This failure is after the end of the log of {system}, at {age} {unit}.",
            system=events.system[row],
            age=end[row],
            unit=USAGE.label,
        )
        yield problem(
            row,
            cause,
            Text("Correct the age, or move the end to the age that the system has reached."),
        )


def _can_be_fitted(study: Inputs) -> Iterator[Problem]:
    log, name = Log(study.events), Inputs.events.name
    if problems := list(_impossible_rows(log)):
        yield from problems
    elif not log.failed.any():
        yield Problem(
            name,
            Text("The log has no failures, so it has no rate to fit."),
            Text("Add a row for each failure, or clear the log."),
        )
    elif (way := log.likelihood.lacks_a_peak()) == "rises":
        cause = Text(
            "The likelihood has no maximum: every failure is at, or all but at, the greatest age "
            "in the log, so the shape grows without limit."
        )
        yield Problem(
            name, cause, Text("Give each system an end row at the age that it has reached.")
        )
    elif way:
        cause = Text(
            "The likelihood has no maximum: the failures come so soon after observation began "
            "that the shape falls to 0."
        )
        yield Problem(
            name, cause, Text("Check the start rows, or add systems that were observed from new.")
        )


RULES: list[Rule | CodedRule[Inputs]] = [
    *both_or_neither(Inputs.repair_cost, Inputs.overhaul_cost),
    Rule(
        Inputs.annual_hours,
        Inputs.annual_hours.blank & Inputs.repair_cost.given & Inputs.overhaul_cost.given,
        Text("It is needed to turn the overhaul age into years."),
        Text("Enter how much one system is used in a year, or clear the two costs."),
    ),
    Rule(
        Events.count,
        (Events.count > 1) & ~Events.event.is_("failure"),
        Text("A start or an end is that of one system, so it has no count."),
        Text("Clear the count, and give each system its own row."),
    ),
    CodedRule(_can_be_fitted, rests_on=[Inputs.events]),
]

TREND = Either(
    WORSENING,
    Text("Failures come faster as the systems age"),
    Either(
        IMPROVING,
        Text("Failures come less often with age"),
        Text("The log shows no trend with age"),
    ),
)


def headline(study: Inputs, results: Outputs) -> list[Ref]:
    return [
        *[Outputs.overhaul_years] * (study.overhaul_cost is not None),
        Outputs.shape,
        Outputs.mtbf,
        Outputs.mtbf_now,
    ]


def verdict(study: Inputs, results: Outputs) -> Phrase:
    changing = Text(
        "The MTBF is {now:.0f} {unit} at the greatest age, against {mean:.0f} over the whole log.",
        now=Outputs.mtbf_now,
        mean=Outputs.mtbf,
        unit=USAGE.label,
    )
    steady = Text("The MTBF is {mean:.0f} {unit}.", mean=Outputs.mtbf, unit=USAGE.label)
    overhaul = Text(
        "The cost is least with an overhaul every {age:.0f} {unit}, or {years:.2f} years.",
        age=Outputs.overhaul_hours,
        years=Outputs.overhaul_years,
        unit=USAGE.label,
    )
    return Join(
        [
            Join([TREND, "."], ""),
            Either(WORSENING | IMPROVING, changing, steady),
            Either(Outputs.overhaul_hours, overhaul),
        ]
    )


def findings(study: Inputs, results: Outputs) -> Iterator[Finding]:
    evidence = Text(
        "The shape is {shape:.2f} ({confidence:.0%} bounds {low:.2f} to {high:.2f}). Laplace's z "
        "is {z:.2f}, and a trend needs more than {limit:.2f} either way.",
        shape=Outputs.shape,
        confidence=Inputs.confidence,
        low=Outputs.shape_low,
        high=Outputs.shape_high,
        z=Outputs.trend_z,
        limit=Outputs.z,
    )
    yield Finding(
        "worsening", Join([Text("The repair rate rises with age."), evidence]), "info", WORSENING
    )
    yield Finding(
        "improving",
        Join([Text("The repair rate falls with age, as in reliability growth."), evidence]),
        "info",
        IMPROVING,
    )
    steady = Text("The repair rate may be constant, so plan with the MTBF over the whole log.")
    yield Finding("no_trend", Join([steady, evidence]), "info", ~WORSENING & ~IMPROVING)
    if results.unended:
        log = Log(study.events)
        names = [log.systems[n] for n in np.flatnonzero(log.unended)[:MOST_NAMED]] + ["..."] * (
            results.unended > MOST_NAMED
        )
        unended = Text(
            "These systems have no end row, so their logs are taken to end at their last failure: "
            "{names}. If they ran on after it, the repair rate and its rise are overstated.",
            names=names,
        )
        yield Finding("no_end", unended)
    few = Text("The fit rests on few failures ({count:.0f}).", count=Outputs.failures)
    rough = Text("The shape then tends to be too high, and its bounds too narrow.")
    yield Finding(
        "few_failures", Join([few, rough]), when=Outputs.failures < Outputs.enough_failures
    )
    yield from _of_the_overhaul()


def _of_the_overhaul() -> Iterator[Finding]:
    none = Text(
        "The log does not show that failures come faster with age, so it gives no age at which an "
        "overhaul pays."
    )
    yield Finding("no_optimum", none, when=Inputs.overhaul_cost.given & ~Outputs.overhaul_hours)
    beyond = Text(
        "The overhaul age lies past the greatest age observed, {age:.0f} {unit}, so it rests on "
        "the trend holding there. Run the analysis again as the systems age.",
        age=Outputs.oldest,
        unit=USAGE.label,
    )
    yield Finding("extrapolated", beyond, when=Outputs.overhaul_hours > Outputs.oldest)
    at_high = Text(
        "At the shape's upper bound, the overhaul age would be {age:.0f} {unit}.",
        age=Outputs.overhaul_at_high,
        unit=USAGE.label,
    )
    at_low = Text(
        "At its lower bound, it would be {age:.0f} {unit}.",
        age=Outputs.overhaul_at_low,
        unit=USAGE.label,
    )
    spread = Join(
        [
            at_high,
            Either(
                Outputs.overhaul_at_low, at_low, Text("At its lower bound, no overhaul would pay.")
            ),
        ]
    )
    yield Finding(
        "overhaul_sensitivity",
        spread,
        "info",
        when=Outputs.overhaul_hours & Outputs.overhaul_at_high,
    )
