"""The ledger: contract actuals as a yearly cost and a trend, to link into a cost source."""

from xlram.analyses.ledger import findings, model, rules, sheet, spec
from xlram.study.analysis import Analysis
from xlram.words import Text

ANALYSIS = Analysis(
    name="ledger",
    title=Text("Ledger"),
    purpose=Text(
        "Payments under a support contract, such as PBL, are rolled up to a yearly cost and its "
        "trend. For a cost source of the economic life, link the first year's cost together with "
        "the growth, or else the mean alone."
    ),
    inputs=spec.INPUTS,
    outputs=spec.OUTPUTS,
    rules=rules.RULES,
    workings=spec.WORKINGS,
    compute=model.compute,
    verdict=findings.verdict,
    headline=lambda values: [findings.ANNUAL_COST, findings.FIRST_YEAR_COST, findings.GROWTH],
    findings=findings.findings,
    report=sheet.report,
    rank=1,
)
