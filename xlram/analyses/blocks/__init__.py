"""Blocks: the system's MTBF, mission reliability and availability, from its parts."""

from xlram.analyses.blocks.spec import Inputs, Outputs
from xlram.analyses.define import Steps, define
from xlram.study.goals import Estimate, Goal
from xlram.words import Text


def _steps() -> Steps[Inputs, Outputs]:
    from xlram.analyses.blocks import findings, model, pages

    return Steps(
        rules=findings.RULES,
        compute=model.compute,
        verdict=findings.VERDICT,
        headline=[Outputs.mtbf, Outputs.mtbcf, Outputs.ao],
        findings=findings.FINDINGS,
        report=pages.report,
        offers={
            Goal: [Goal("ao", Inputs.target_ao), Goal("mtbf", Inputs.target_mtbf)],
            Estimate: [
                Estimate("ao", Outputs.ao),
                Estimate("mtbf", Outputs.mtbf),
                Estimate("mttr", Outputs.mttr),
                Estimate("mission_reliability", Outputs.mission_reliability),
            ],
        },
    )


ANALYSIS = define(
    Inputs,
    Outputs,
    title=Text("System design"),
    purpose=Text(
        "List the system's assemblies and parts, with their redundancy. xlram gives its MTBF, "
        "mission reliability and availability, sets them against the goals, and allocates the "
        "MTBF goal to the parts."
    ),
    steps=_steps,
)
