"""Life data: the Weibull shape and scale, fitted to field records rather than assumed."""

from xlram.analyses.define import Steps, define
from xlram.analyses.life_data.spec import Inputs, Outputs
from xlram.study.offers import FitUncertainty
from xlram.words import Text


def _steps() -> Steps[Inputs, Outputs]:
    from xlram.analyses.life_data import findings, model, pages

    return Steps(
        rules=findings.RULES,
        compute=model.compute,
        verdict=findings.verdict,
        headline=findings.headline,
        findings=findings.findings,
        report=pages.report,
        offers={FitUncertainty: model.uncertainty},
    )


ANALYSIS = define(
    Inputs,
    Outputs,
    title=Text("Life data"),
    purpose=Text(
        "Fits a Weibull distribution to the ages of failed and surviving units. To use the fit, "
        "type life_data_shape and life_data_scale in another analysis's input cells."
    ),
    steps=_steps,
)
