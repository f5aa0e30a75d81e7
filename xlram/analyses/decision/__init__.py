"""The decision: one interval from all the evidence and costs, and the float that it needs."""

from xlram.analyses.decision.spec import Inputs, Outputs
from xlram.analyses.define import Steps, define
from xlram.study.offers import Evidence, LifeCycleCosts, MethodChoice
from xlram.words import Ref, Text


def _headline(study: Inputs, results: Outputs) -> list[Ref]:
    return [
        Outputs.recommended_years,
        *[Outputs.earliest_limit_years] * (results.earliest_limit_years is not None),
        *[Outputs.float_scheduled, Outputs.float_random] * (study.fleet_size is not None),
    ]


def _steps() -> Steps[Inputs, Outputs]:
    from xlram.analyses.decision import findings, model, pages, trials, verdict

    return Steps(
        rules=findings.RULES,
        compute=model.compute,
        many_trials=trials.many_trials,
        verdict=verdict.verdict,
        headline=_headline,
        findings=findings.findings,
        report=pages.report,
    )


ANALYSIS = define(
    Inputs,
    Outputs,
    title=Text("Decision"),
    purpose=Text(
        "The decision weighs the other analyses by itself. Everything on this sheet is optional: "
        "a limit, evidence or costs from elsewhere, and the size of the maintenance float."
    ),
    takes=[Evidence, LifeCycleCosts, MethodChoice],
    automatic=True,
    choice=Outputs.recommended_years.name,
    steps=_steps,
)
