"""Calibration equipment: how many to buy, when the asset is down while they are away."""

from xlram.analyses.calibration.spec import Inputs, Outputs
from xlram.analyses.define import Steps, define
from xlram.words import Text


def _steps() -> Steps[Inputs, Outputs]:
    from xlram.analyses.calibration import findings, model, pages, rules

    return Steps(
        rules=rules.RULES,
        compute=model.compute,
        verdict=findings.verdict,
        headline=findings.headline,
        findings=findings.findings,
        report=pages.report,
    )


ANALYSIS = define(
    Inputs,
    Outputs,
    title=Text("Calibration equipment"),
    purpose=Text(
        "An asset is down while its test instrument is away for calibration. The lab's queue is "
        "simulated, and the asset's loss is set against the price of spare instruments."
    ),
    steps=_steps,
)
