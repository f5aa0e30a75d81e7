"""Risk: how far uncertain inputs move the results, and how sure the recommendation is."""

from xlram.analyses.define import Steps, define
from xlram.analyses.risk.spec import Inputs, Outputs
from xlram.study.offers import FitUncertainty
from xlram.words import Text


def _steps() -> Steps[Inputs, Outputs]:
    from xlram.analyses.risk import findings, model, pages

    return Steps(
        rules=findings.RULES,
        compute=model.compute,
        verdict=findings.verdict,
        findings=findings.findings,
        report=pages.report,
    )


ANALYSIS = define(
    Inputs,
    Outputs,
    title=Text("Risk"),
    purpose=Text(
        "Optional. Give a range for each input that you are unsure of, to see which of them move "
        "the results most, and how often the recommendation holds."
    ),
    takes=[FitUncertainty],
    reruns=True,
    steps=_steps,
)
