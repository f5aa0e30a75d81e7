"""The demonstration tests as tables, formulas and a chart."""

from xlram import document as doc
from xlram.analyses.demonstration.findings import verdict
from xlram.analyses.demonstration.model import CURVE_SHARES
from xlram.analyses.demonstration.spec import (
    Curves,
    Designs,
    Inputs,
    Outputs,
    Plans,
    Searches,
    Shots,
    TestResults,
)
from xlram.document import Column
from xlram.words import Ref, Text

METHOD = (
    Text(
        "Failures come at a constant rate. A plan accepts on c failures or fewer in T hours. The "
        "consumer's risk is the chance of accepting at the lower test MTBF, and the producer's "
        "risk that of rejecting at the upper one. A designed plan has the least c for which T = "
        "lower MTBF × χ²(1 - consumer's risk, 2c + 2) / 2 keeps the producer's risk."
    ),
    Text(
        "A finished test with r failures shows an MTBF of 2 × hours / χ²(confidence, 2r + 2), or "
        "with 2r if it ended at a failure. For one-shot items the bound is Clopper and Pearson's. "
        "Both bounds are one-sided."
    ),
)
_JUST_UNDER = "(1-demonstration_rounding)"


def _grid(table: Ref, source: Ref, formulas: dict[Ref, str]) -> doc.Grid:
    """In these formulas, {@x} is the column x of the input table, in the same row."""
    return doc.Grid(
        table,
        [Column(to, each.replace("{@", f"{{{source.name}@")) for to, each in formulas.items()],
    )


_DESIGNS: dict[Ref, str] = {
    Designs.plan: '={@plan}&""',
    Designs.test_hours: "=IF(ISNUMBER({@test_hours}),{@test_hours},"
    "{@lower_mtbf}*CHISQ.INV(1-{@consumer_risk},2*{accept_failures}+2)/2)",
    Designs.accept_failures: "=IF(ISNUMBER({@accept_failures}),{@accept_failures},"
    "{demonstration_searches@failures})",
    Designs.consumer_risk: "=POISSON.DIST({accept_failures},{test_hours}/{@lower_mtbf},TRUE)",
    Designs.producer_risk: "=1-POISSON.DIST({accept_failures},{test_hours}/{@upper_mtbf},TRUE)",
}
_RESULTS: dict[Ref, str] = {
    TestResults.test: '={@test}&""',
    TestResults.mtbf: "=IF({@failures}>0,{@hours}/{@failures},{none})",
    TestResults.lower_mtbf: "=2*{@hours}/CHISQ.INV({@confidence},"
    '2*{@failures}+IF({@ended}="failure",0,2))',
    TestResults.demonstrated: "={lower_mtbf}>={@required_mtbf}*" + _JUST_UNDER,
}
_SHOTS: dict[Ref, str] = {
    Shots.test: '={@test}&""',
    Shots.reliability: "=({@trials}-{@failures})/{@trials}",
    Shots.lower_reliability: "=IF({@failures}<{@trials},"
    "BETA.INV(1-{@confidence},{@trials}-{@failures},{@failures}+1),0)",
    Shots.demonstrated: "={lower_reliability}>={@required_reliability}*" + _JUST_UNDER,
    Shots.trials_needed: "=ROUNDUP(LN(1-{@confidence})/LN({@required_reliability})*"
    + _JUST_UNDER
    + ",0)",
}


def _workings(plans: Plans) -> list[doc.Block]:
    searched = [Plans.lower_mtbf, Plans.upper_mtbf, Plans.consumer_risk, Plans.producer_risk]
    designed = any(failures != failures for failures in plans.accept_failures)
    expected = "{demonstration_designs@test_hours}/{demonstration_plans@lower_mtbf}"
    searches = [
        Column(Searches.plan, "={demonstration_designs@plan}"),
        Column(Searches.failures, rests_on=searched if designed else []),
        Column(
            Searches.consumer_risk,
            f"=1-GAMMA.DIST({expected},{{demonstration_designs@accept_failures}}+1,1,TRUE)",
        ),
    ]
    failures, hours, upper = (
        f"INDEX({doc.cell(column)},{{plan}})"
        for column in (Designs.accept_failures, Designs.test_hours, Plans.upper_mtbf)
    )
    curves = [
        Column(Curves.plan),
        Column(Curves.share),
        Column(Curves.mtbf, f"={{share}}*{upper}"),
        Column(Curves.acceptance, f"=POISSON.DIST({failures},{hours}/{{mtbf}},TRUE)"),
    ]
    return [doc.Grid(Outputs.searches, searches), doc.Grid(Outputs.curves, curves)]


def _chart(results: Outputs) -> doc.Chart:
    points = len(CURVE_SHARES)
    series = [
        doc.Series(
            Designs.plan[start // points],
            doc.span(Curves.mtbf, start, start + points),
            doc.span(Curves.acceptance, start, start + points),
        )
        for start in range(0, len(results.curves), points)
    ]
    return doc.Chart(
        Text(
            "{plan} accepts a system at the lower test MTBF {risk:.0%} of the time",
            plan=Designs.plan[0],
            risk=Designs.consumer_risk[0],
        ),
        doc.Axis(Curves.mtbf, low=0),
        doc.Axis(Curves.acceptance, low=0, high=1),
        [
            *series,
            doc.Series(
                Plans.lower_mtbf.label, [Plans.lower_mtbf[0]], [Designs.consumer_risk[0]], "mark"
            ),
        ],
    )


def report(study: Inputs, results: Outputs) -> doc.Report:
    tables = (
        (study.plans, _grid(Outputs.designs, Inputs.plans, _DESIGNS)),
        (study.tests, _grid(Outputs.results, Inputs.tests, _RESULTS)),
        (study.trials, _grid(Outputs.shots, Inputs.trials, _SHOTS)),
    )
    blocks: list[doc.Block] = [doc.Paragraph(verdict(study, results), "lead")]
    blocks += [grid for given, grid in tables if given]
    workings: list[doc.Block] = [doc.Figures(Text("Workings"), [doc.Figure(Outputs.rounding)])]
    workings += [grid for given, grid in tables if not given]
    chart, checks = None, []
    if study.plans:
        blocks.append(chart := _chart(results))
        workings += _workings(study.plans)
        confidence = 1 - float(results.designs.consumer_risk.mean())
        sums = (
            doc.Calc(f"=1-AVERAGE({doc.cell(each)})", confidence, Designs.consumer_risk)
            for each in (Designs.consumer_risk, Searches.consumer_risk)
        )
        checks.append(
            doc.Check(
                Text("the Poisson and the gamma distribution give the same confidence"),
                next(sums),
                next(sums),
            )
        )
    title = Text("Demonstrating the goals in a test")
    pages = [
        doc.Page(Text("Demonstration"), title, blocks),
        doc.Page(Text("Demonstration workings"), title, workings, printed=False),
    ]
    return doc.Report(pages=pages, checks=checks, chart=chart, method=METHOD)
