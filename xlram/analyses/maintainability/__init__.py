"""Age replacement: overhaul at the age with the lowest maintenance cost an hour."""

from xlram.analyses.define import Steps, define
from xlram.analyses.maintainability.spec import Inputs, Outputs
from xlram.study.offers import Evidence, MethodChoice
from xlram.words import Text

TITLE = Text("Maintainability")
EVIDENCE = Evidence(
    "maintainability",
    TITLE,
    Outputs.interval_years,
    kind="optimum",
    reason=lambda years: Text("maintenance costs least at {years} years", years=years),
)


def _steps() -> Steps[Inputs, Outputs]:
    from xlram.analyses.maintainability import findings, model, pages, trials

    return Steps(
        rules=findings.RULES,
        compute=model.compute,
        many_trials=trials.many_trials,
        verdict=findings.VERDICT,
        headline=[Outputs.interval_years],
        findings=findings.FINDINGS,
        report=pages.report,
        offers={Evidence: [EVIDENCE], MethodChoice: [MethodChoice(Inputs.method)]},
    )


ANALYSIS = define(
    Inputs,
    Outputs,
    title=TITLE,
    purpose=Text(
        "A planned overhaul costs less than a failure. The interval is the age at which the two "
        "together cost least for each operating hour (Lee & Son 2023, Tables 6 to 8)."
    ),
    steps=_steps,
)
