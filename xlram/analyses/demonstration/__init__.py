"""Demonstration: the test that proves a goal, and what a finished test has shown."""

from xlram.analyses.define import define
from xlram.analyses.demonstration import findings, model, pages
from xlram.analyses.demonstration.spec import Inputs, Outputs
from xlram.words import Text

ANALYSIS = define(
    Inputs,
    Outputs,
    title=Text("Demonstration"),
    purpose=Text(
        "Plan the test that proves an MTBF goal, or judge a finished one. Fill in any of the "
        "three tables."
    ),
    rules=findings.RULES,
    compute=model.compute,
    verdict=findings.verdict,
    headline=findings.headline,
    findings=findings.findings,
    report=pages.report,
)
