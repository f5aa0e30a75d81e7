"""What the demonstration tests refuse, conclude and remark on."""

from collections.abc import Iterator

import numpy as np

from xlram.analyses.demonstration.model import searched_failures
from xlram.analyses.demonstration.spec import (
    MOST_FAILURES,
    Designs,
    Inputs,
    Outputs,
    Plans,
    Shots,
    TestResults,
    Tests,
    Trials,
)
from xlram.analyses.phrases import named_rows
from xlram.study.findings import Finding
from xlram.study.problems import Problem
from xlram.study.rules import CodedRule, Rule
from xlram.words import Expression, Join, Phrase, Ref, Text

MOST_IN_VERDICT = 2


def _plans_are_finite(study: Inputs) -> Iterator[Problem]:
    if plans := study.plans:
        endless = (searched_failures(plans) > MOST_FAILURES) & (plans.upper_mtbf > plans.lower_mtbf)
        for row in np.flatnonzero(endless).tolist():
            cause = Text(
                "The two MTBFs of {plan} are too close for any test to tell apart.",
                plan=plans.plan[row],
            )
            remedy = Text("Set them further apart, or accept greater risks.")
            yield Problem(Inputs.plans.name, cause, remedy, row=row, column=Plans.upper_mtbf.column)


RULES: list[Rule | CodedRule[Inputs]] = [
    *(
        Rule(
            absent,
            absent.blank & present.given,
            Text(
                "{plan} gives only one of its test time and its failures allowed.", plan=Plans.plan
            ),
            Text("Give both to have the plan judged, or neither to have it designed."),
        )
        for absent, present in (
            (Plans.test_hours, Plans.accept_failures),
            (Plans.accept_failures, Plans.test_hours),
        )
    ),
    Rule(
        Plans.upper_mtbf,
        Plans.upper_mtbf <= Plans.lower_mtbf,
        Text(
            "The upper test MTBF of {plan} is not above its lower one, {lower:.1f} hours.",
            plan=Plans.plan,
            lower=Plans.lower_mtbf,
        ),
        Text("Enter a higher one. No test can prove a goal that the design does not exceed."),
    ),
    Rule(
        Tests.ended,
        Tests.ended.is_("failure") & Tests.failures.equals(0),
        Text("{test} ended at a failure, but has none.", test=Tests.test),
        Text("Enter its failures, or type time."),
    ),
    Rule(
        Trials.failures,
        Trials.failures > Trials.trials,
        Text("{test} has more failures than trials.", test=Trials.test),
        Text("Enter at most the number of trials."),
    ),
    CodedRule(_plans_are_finite, rests_on=[]),
]


def _plan(row: int) -> Text:
    return Text(
        "{plan}: run {hours:.0f} hours, and accept the design if failures do not exceed "
        "{count:.0f}.",
        plan=Designs.plan[row],
        hours=Designs.test_hours[row],
        count=Designs.accept_failures[row],
    )


def verdict(study: Inputs, results: Outputs) -> Phrase:
    parts: list[Phrase] = [_plan(row) for row in range(min(len(results.designs), MOST_IN_VERDICT))]
    if (more := len(results.designs) - MOST_IN_VERDICT) > 0:
        parts.append(Text("Further plans: {count:.0f}.", count=more))
    for rows, shown in (
        (results.results, TestResults.demonstrated),
        (results.shots, Shots.demonstrated),
    ):
        if not rows:
            continue
        said = Text(
            "Finished tests that show their required MTBF: {shown:.0f} of {count:.0f}.",
            shown=shown.total,
            count=len(rows),
        )
        if shown is Shots.demonstrated:
            said = Text(
                "Series of trials that show their required reliability: {shown:.0f} of "
                "{count:.0f}.",
                shown=shown.total,
                count=len(rows),
            )
        parts.append(said)
    return Join(parts)


def headline(study: Inputs, results: Outputs) -> list[Ref]:
    figures = (
        (results.designs, Designs.test_hours),
        (results.results, TestResults.lower_mtbf),
        (results.shots, Shots.lower_reliability),
    )
    return [
        column[row] for rows, column in figures for row in range(min(len(rows), MOST_IN_VERDICT))
    ]


def _risks(row: int) -> Text:
    return Text(
        "{plan} (consumer's {consumer:.1%}, producer's {producer:.1%})",
        plan=Designs.plan[row],
        consumer=Designs.consumer_risk[row],
        producer=Designs.producer_risk[row],
    )


def findings(study: Inputs, results: Outputs) -> Iterator[Finding]:
    if study.plans:
        above = (Designs.consumer_risk > Plans.consumer_risk) | (
            Designs.producer_risk > Plans.producer_risk
        )
        exceeded = Plans.test_hours.given & above
        message = Text(
            "The true risk is above the one asked for in {plans}. Clear the test time and the "
            "failures allowed to get the shortest plan that keeps both.",
            plans=named_rows(results, exceeded, _risks),
        )
        yield Finding("risk_exceeded", message, when=exceeded)
    tables = (
        (study.tests, TestResults.demonstrated, TestResults.test),
        (study.trials, Shots.demonstrated, Shots.test),
    )
    for given, demonstrated, name in tables:
        if given:
            missed: Expression = ~demonstrated
            message = Text(
                "The requirement is not shown at the confidence asked by {tests}. That does not "
                "prove it missed: a short test shows little.",
                tests=named_rows(results, missed, name),
            )
            yield Finding("not_demonstrated", message, when=missed)
