"""The fleet plan: deliveries, overhauls, the depot, readiness and the budget, month by month."""

from xlram.analyses.define import Steps, define
from xlram.analyses.fleet_plan.spec import Inputs, Outputs
from xlram.study.goals import Estimate, Goal
from xlram.words import Text


def _steps() -> Steps[Inputs, Outputs]:
    from xlram.analyses.fleet_plan import findings, model, pages

    return Steps(
        rules=findings.RULES,
        compute=model.compute,
        verdict=findings.VERDICT,
        headline=[Outputs.worst_availability, Outputs.float_, Outputs.bays_needed, Outputs.npv],
        findings=findings.findings,
        report=pages.report,
        offers={
            Goal: [Goal("readiness", Inputs.confidence)],
            Estimate: [Estimate("readiness", Outputs.lowest_probability)],
        },
    )


ANALYSIS = define(
    Inputs,
    Outputs,
    title=Text("Fleet plan"),
    purpose=Text(
        "With these deliveries, this overhaul interval and this depot, how many systems are ready "
        "in each year, and what is the budget?"
    ),
    steps=_steps,
)
