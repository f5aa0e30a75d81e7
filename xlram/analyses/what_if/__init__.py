"""What-if cases: the study with other values, side by side."""

from xlram.analyses.define import Steps, define
from xlram.analyses.what_if.spec import Inputs, Outputs
from xlram.study.rules import CodedRule
from xlram.words import Text


def _steps() -> Steps[Inputs, Outputs]:
    from xlram.analyses.what_if import model, pages

    return Steps(
        rules=[CodedRule(model.case_problems, rests_on=[Inputs.changes])],
        compute=model.compute,
        verdict=pages.verdict,
        findings=(),
        report=pages.report,
    )


ANALYSIS = define(
    Inputs,
    Outputs,
    title=Text("What-if"),
    purpose=Text(
        "Optional. Name some cases and what each changes, to see their results beside the study's "
        "own."
    ),
    reruns=True,
    steps=_steps,
)
