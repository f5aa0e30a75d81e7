"""What the reliability analysis refuses, concludes and remarks on."""

from collections.abc import Iterator

from xlram.analyses.paired_inputs import exactly_one
from xlram.analyses.reliability.model import actions_until
from xlram.analyses.reliability.spec import Inputs, Outputs, Tasks
from xlram.study.fields import MOST_STEP_ROWS
from xlram.study.findings import Finding
from xlram.study.problems import Problem
from xlram.study.rules import CodedRule, Rule
from xlram.study.units import USAGE
from xlram.words import Either, Phrase, Text


def _table_fits(study: Inputs) -> Iterator[Problem]:
    actions = actions_until(study.target, study.recovery_ratio)
    if actions and actions >= MOST_STEP_ROWS:
        cause = Text(
            "The target is reached after {actions:.0f} actions, but a step table holds at "
            "most {most:.0f} rows.",
            actions=actions,
            most=MOST_STEP_ROWS,
        )
        remedy = Text("Lower the ratio, or raise reliability_target.")
        yield Problem(Inputs.recovery_ratio.name, cause, remedy)


RULES: list[Rule | CodedRule[Inputs]] = [
    *exactly_one(Inputs.mtbpm, Inputs.tasks),
    Rule(
        Inputs.tasks,
        Tasks.frequency.total.equals(0),
        Text("Every frequency is 0, so there is no planned maintenance."),
        Text("Enter how many times a year each task is done."),
    ),
    CodedRule(_table_fits, rests_on=[]),
]

VERDICT: Phrase = Either(
    Outputs.interval_years,
    Text(
        "Reliability falls to its target after {years:.2f} years ({hours:.0f} {unit}, or "
        "{count:.0f} planned maintenance actions), so overhaul by then.",
        years=Outputs.interval_years,
        hours=Outputs.interval_hours,
        count=Outputs.pm_count,
        unit=USAGE.label,
    ),
    Text("Interval: {status}.", status=Outputs.interval_years),
)

FINDINGS = [
    Finding(
        "no_optimum",
        Text("With a recovery ratio of 100%, reliability never falls, so it sets no interval."),
        when=Outputs.never_falls,
    ),
    Finding(
        "ratio_sensitivity",
        Text(
            "The reliability limit rests on the recovery ratio's last digit. With {digit:.2%} "
            "less it is {lower:.2f} years, and with {digit:.2%} more it is {higher}.",
            digit=Outputs.ratio_digit,
            lower=Outputs.years_if_lower,
            higher=Either(
                Outputs.years_if_higher,
                Text("{years:.2f} years", years=Outputs.years_if_higher),
                Outputs.years_if_higher,
            ),
        ),
        "info",
        when=Outputs.years_if_lower,
    ),
    Finding(
        "unused_input",
        Text("The conversion factor is not used, since the MTBPM is given directly."),
        when=Inputs.mtbpm.given & ~Inputs.conversion_factor.equals(1),
    ),
]
