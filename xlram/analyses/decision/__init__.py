"""The decision: one interval from all the evidence and costs, and the float that it needs."""

from xlram.analyses.decision import findings, model, sheet, spec, verdict
from xlram.study.analysis import Analysis
from xlram.study.offers import Evidence, LifeCycleCosts, MethodChoice
from xlram.study.results import Results
from xlram.words import Ref, Text


def _headline(values: Results) -> list[Ref]:
    names = ["decision_recommended_years"]
    if values.has("decision_earliest_limit_years"):
        names.append("decision_earliest_limit_years")
    if values.has("decision_fleet_size"):
        names += ["decision_float_scheduled", "decision_float_random"]
    return [Ref(name) for name in names]


ANALYSIS = Analysis(
    name="decision",
    title=Text("Decision"),
    purpose=Text(
        "The decision weighs the other analyses by itself. Everything on this sheet is optional: "
        "a limit, evidence or costs from elsewhere, and the size of the maintenance float."
    ),
    inputs=spec.INPUTS,
    outputs=spec.OUTPUTS,
    workings=spec.WORKINGS,
    rules=findings.RULES,
    compute=model.compute,
    verdict=verdict.verdict,
    headline=_headline,
    findings=findings.findings,
    report=sheet.report,
    takes=[Evidence, LifeCycleCosts, MethodChoice],
    automatic=True,
    choice="decision_recommended_years",
    rank=90,
)
