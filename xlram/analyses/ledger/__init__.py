"""The ledger: contract actuals as a yearly cost and a trend, to link into a cost source."""

from xlram.analyses.define import Steps, define
from xlram.analyses.ledger.spec import Inputs, Outputs
from xlram.words import Text


def _steps() -> Steps[Inputs, Outputs]:
    from xlram.analyses.ledger import findings, model, pages, rules

    return Steps(
        rules=rules.RULES,
        compute=model.compute,
        verdict=findings.verdict,
        headline=[Outputs.annual_cost, Outputs.first_year_cost, Outputs.growth],
        findings=findings.findings,
        report=pages.report,
    )


ANALYSIS = define(
    Inputs,
    Outputs,
    title=Text("Ledger"),
    purpose=Text(
        "Payments under a support contract, such as PBL, are rolled up to a yearly cost and its "
        "trend. For a cost source of the economic life, link the first year's cost together with "
        "the growth, or else the mean alone."
    ),
    steps=_steps,
)
