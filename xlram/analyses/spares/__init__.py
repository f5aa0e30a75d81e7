"""Spares: the cost-availability curve, and the stock that meets a target or a budget."""

from xlram.analyses.define import Steps, define
from xlram.analyses.spares.spec import Inputs, Outputs
from xlram.study.goals import Estimate, Goal
from xlram.words import Text


def _is_operational(study: Inputs) -> bool:
    """With no down time for maintenance, the availability is that of supply alone, not an Ao."""
    return (
        study.maintenance_availability < 1
        or Inputs.maintenance_availability in study.context.study.links
    )


def _steps() -> Steps[Inputs, Outputs]:
    from xlram.analyses.spares import findings, model, pages, rules

    return Steps(
        rules=rules.RULES,
        compute=model.compute,
        verdict=findings.verdict,
        headline=findings.headline,
        findings=findings.findings,
        report=pages.report,
        offers={
            Goal: lambda study, _: (
                [Goal("ao", Inputs.target_availability)] * _is_operational(study)
            ),
            Estimate: lambda study, _: (
                [Estimate("ao", Outputs.availability)] * _is_operational(study)
            ),
        },
    )


ANALYSIS = define(
    Inputs,
    Outputs,
    title=Text("Spares"),
    purpose=Text(
        "Finds which spares to hold, and where, for the most availability at each cost "
        "(VARI-METRIC). It gives the stock for a target or a budget, and the annual support cost."
    ),
    steps=_steps,
)
