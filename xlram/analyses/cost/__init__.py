"""Operating and support cost: the fleet's life-cycle cost under each overhaul interval."""

from xlram.analyses.cost import findings, model, sheet, spec
from xlram.study.analysis import Analysis
from xlram.study.offers import LifeCycleCosts, MethodChoice
from xlram.words import Ref, Text

COSTS = LifeCycleCosts(
    interval_years=Ref("cost_totals", None, "interval_years"),
    npv=Ref("cost_totals", None, "npv"),
    overhauls=Ref("cost_totals", None, "overhauls"),
    last_cycle_years=Ref("cost_ranking", None, "last_cycle"),
    start_age=Ref("cost_start_age"),
    service_years=Ref("cost_years"),
)

ANALYSIS = Analysis(
    name="cost",
    title=Text("O&S cost"),
    purpose=Text(
        "Operating and support (O&S) cost over the service life, with no overhaul and with each "
        "interval that you list (Lee & Son 2023, Tables 2 and 9 to 11)."
    ),
    inputs=spec.INPUTS,
    outputs=spec.OUTPUTS,
    workings=spec.WORKINGS,
    rules=findings.RULES,
    compute=model.compute,
    verdict=findings.verdict,
    headline=lambda values: [Ref("cost_best_interval_years"), Ref("cost_best_npv")],
    findings=findings.findings,
    report=sheet.report,
    offers={
        LifeCycleCosts: lambda values: [COSTS],
        MethodChoice: lambda values: [MethodChoice(Ref("cost_method"))],
    },
    rank=40,
)
