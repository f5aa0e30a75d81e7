"""Corrosion: overhaul before the outer plate has lost its allowance."""

from xlram.analyses.corrosion.inputs import Inputs
from xlram.analyses.corrosion.spec import Outputs
from xlram.analyses.define import Steps, define
from xlram.study.offers import Evidence
from xlram.words import Text


def _steps() -> Steps[Inputs, Outputs]:
    from xlram.analyses.corrosion import findings, model, pages, rules

    return Steps(
        rules=rules.RULES,
        compute=model.compute,
        verdict=findings.verdict,
        headline=findings.headline,
        findings=findings.findings,
        report=pages.report,
        offers={Evidence: findings.evidence},
    )


ANALYSIS = define(
    Inputs,
    Outputs,
    title=Text("Corrosion"),
    purpose=Text(
        "The overhaul is due when corrosion has used up the plate's allowance. Give the allowance, "
        "and fill in any of the five tables below (Kim et al. 2024, Tables 4 to 8)."
    ),
    steps=_steps,
)
