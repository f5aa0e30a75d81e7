"""Demonstration: the test that proves a goal, and what a finished test has shown."""

from xlram.analyses.define import Steps, define
from xlram.analyses.demonstration.spec import Inputs, Outputs
from xlram.words import Text


def _steps() -> Steps[Inputs, Outputs]:
    from xlram.analyses.demonstration import findings, model, pages

    return Steps(
        rules=findings.RULES,
        compute=model.compute,
        verdict=findings.verdict,
        headline=findings.headline,
        findings=findings.findings,
        report=pages.report,
    )


ANALYSIS = define(
    Inputs,
    Outputs,
    title=Text("Demonstration"),
    purpose=Text(
        "Plan the test that proves an MTBF goal, or judge a finished one. Fill in any of the "
        "three tables."
    ),
    steps=_steps,
)
