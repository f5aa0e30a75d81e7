"""RAM goals: from a readiness requirement to the values that a contract must demand."""

from xlram.analyses.define import Steps, define
from xlram.analyses.goals.outputs import Outputs
from xlram.analyses.goals.spec import Inputs
from xlram.study.goals import Goal
from xlram.words import Text


def _steps() -> Steps[Inputs, Outputs]:
    from xlram.analyses.goals import findings, model, pages, rules

    return Steps(
        rules=rules.RULES,
        compute=model.compute,
        verdict=findings.verdict,
        headline=findings.headline,
        findings=findings.findings,
        report=pages.report,
        offers={
            Goal: [
                Goal("ao", Outputs.ao_used),
                Goal("mttr", Inputs.mttr),
                Goal("mission_reliability", Inputs.mission_reliability),
            ]
        },
    )


ANALYSIS = define(
    Inputs,
    Outputs,
    title=Text("RAM goals"),
    purpose=Text(
        "A readiness requirement sets the availability of each unit. That leaves each scenario a "
        "budget of down time, which sets the reliability and maintainability to require (Lee & "
        "Choi, Table 14)."
    ),
    steps=_steps,
)
