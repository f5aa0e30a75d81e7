"""Repair log: whether repaired systems fail more often as they age, and when an overhaul pays."""

from xlram.analyses.define import Steps, define
from xlram.analyses.recurrence.spec import Inputs, Outputs
from xlram.study.offers import Evidence
from xlram.words import Text

TITLE = Text("Repair log")
EVIDENCE = Evidence(
    "recurrence",
    TITLE,
    Outputs.overhaul_years,
    reason=lambda years: Text(
        "repairs and overhauls together cost least at {years} years", years=years
    ),
)


def _steps() -> Steps[Inputs, Outputs]:
    from xlram.analyses.recurrence import findings, model, pages

    return Steps(
        rules=findings.RULES,
        compute=model.compute,
        verdict=findings.verdict,
        headline=findings.headline,
        findings=findings.findings,
        report=pages.report,
        offers={Evidence: [EVIDENCE]},
    )


ANALYSIS = define(
    Inputs,
    Outputs,
    title=TITLE,
    purpose=Text(
        "For systems that are repaired and go on serving: do failures come faster with age, and "
        "when does an overhaul pay? With one system under test, this is Crow-AMSAA reliability "
        "growth."
    ),
    offers_need=[Inputs.overhaul_cost],
    steps=_steps,
)
