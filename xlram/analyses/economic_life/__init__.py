"""Economic life: the year in which the equivalent annual cost is lowest."""

from xlram.analyses.define import Steps, define
from xlram.analyses.economic_life.spec import Inputs, Outputs
from xlram.study.offers import Evidence, MethodChoice
from xlram.words import Text


def _steps() -> Steps[Inputs, Outputs]:
    from xlram.analyses.economic_life import findings, model, pages

    return Steps(
        rules=findings.RULES,
        compute=model.compute,
        verdict=findings.verdict,
        headline=findings.headline,
        findings=findings.findings,
        report=pages.report,
        offers={Evidence: findings.evidence, MethodChoice: [MethodChoice(Inputs.method)]},
    )


ANALYSIS = define(
    Inputs,
    Outputs,
    title=Text("Economic life"),
    purpose=Text(
        "The investment and the operating costs are spread into one equivalent annual cost. The "
        "economic life is the year in which it is lowest (Kim et al. 2024, Tables 1 to 3)."
    ),
    steps=_steps,
)
