"""Corrosion: overhaul before the outer plate has lost its allowance."""

from xlram.analyses.corrosion import findings, inputs, model, rules, sheet, spec
from xlram.study.analysis import Analysis
from xlram.study.offers import Evidence
from xlram.words import Text

ANALYSIS = Analysis(
    name="corrosion",
    title=Text("Corrosion"),
    purpose=Text(
        "The overhaul is due when corrosion has used up the plate's allowance. Give the allowance, "
        "and fill in any of the five tables below (Kim et al. 2024, Tables 4 to 8)."
    ),
    inputs=inputs.INPUTS,
    outputs=spec.OUTPUTS,
    workings=spec.WORKINGS,
    rules=rules.RULES,
    compute=model.compute,
    verdict=findings.verdict,
    headline=findings.headline,
    findings=findings.findings,
    report=sheet.report,
    offers={Evidence: findings.evidence},
    rank=30,
)
