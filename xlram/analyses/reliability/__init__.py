"""Reliability decay: overhaul when planned maintenance no longer restores the target."""

from xlram.analyses.define import Steps, define
from xlram.analyses.reliability.spec import Inputs, Outputs
from xlram.study.offers import Evidence
from xlram.words import Text

TITLE = Text("Reliability")
EVIDENCE = Evidence(
    "reliability",
    TITLE,
    Outputs.interval_years,
    kind="limit",
    reason=lambda years: Text("reliability falls to its target at {years} years", years=years),
)


def _steps() -> Steps[Inputs, Outputs]:
    from xlram.analyses.reliability import findings, model, pages, trials

    return Steps(
        rules=findings.RULES,
        compute=model.compute,
        many_trials=trials.many_trials,
        verdict=findings.VERDICT,
        headline=[Outputs.interval_years],
        findings=findings.FINDINGS,
        report=pages.report,
        offers={Evidence: [EVIDENCE]},
    )


ANALYSIS = define(
    Inputs,
    Outputs,
    title=TITLE,
    purpose=Text(
        "Each planned maintenance restores a little less than full reliability. The overhaul is "
        "due when what is left falls to the target (Lee & Son 2023, Tables 3 to 5)."
    ),
    steps=_steps,
)
