"""Operating and support cost: the fleet's life-cycle cost under each overhaul interval."""

from xlram.analyses.cost.spec import Inputs, Outputs, Ranking, Totals
from xlram.analyses.define import Steps, define
from xlram.study.offers import LifeCycleCosts, MethodChoice
from xlram.words import Text

COSTS = LifeCycleCosts(
    interval_years=Totals.interval_years,
    npv=Totals.npv,
    overhauls=Totals.overhauls,
    last_cycle_years=Ranking.last_cycle,
    start_age=Inputs.start_age,
    service_years=Inputs.years,
)


def _steps() -> Steps[Inputs, Outputs]:
    from xlram.analyses.cost import findings, model, pages, trials

    return Steps(
        rules=findings.RULES,
        compute=model.compute,
        many_trials=trials.many_trials,
        verdict=findings.VERDICT,
        headline=[Outputs.best_interval_years, Outputs.best_npv],
        findings=findings.findings,
        report=pages.report,
        offers={LifeCycleCosts: [COSTS], MethodChoice: [MethodChoice(Inputs.method)]},
    )


ANALYSIS = define(
    Inputs,
    Outputs,
    title=Text("O&S cost"),
    purpose=Text(
        "Operating and support (O&S) cost over the service life, with no overhaul and with each "
        "interval that you list (Lee & Son 2023, Tables 2 and 9 to 11)."
    ),
    steps=_steps,
)
