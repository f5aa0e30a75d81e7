"""Economic life: the year in which the equivalent annual cost is lowest."""

from xlram.analyses.economic_life import findings, model, sheet, spec
from xlram.study.analysis import Analysis
from xlram.study.offers import Evidence, MethodChoice
from xlram.words import Ref, Text

ANALYSIS = Analysis(
    name="economic_life",
    title=Text("Economic life"),
    purpose=Text(
        "The investment and the operating costs are spread into one equivalent annual cost. The "
        "economic life is the year in which it is lowest (Kim et al. 2024, Tables 1 to 3)."
    ),
    inputs=spec.INPUTS,
    outputs=spec.OUTPUTS,
    workings=spec.WORKINGS,
    rules=findings.RULES,
    compute=model.compute,
    verdict=findings.verdict,
    headline=findings.headline,
    findings=findings.findings,
    report=sheet.report,
    offers={
        Evidence: findings.evidence,
        MethodChoice: lambda values: [MethodChoice(Ref("economic_life_method"))],
    },
    rank=50,
)
