"""The RAM goals analysis as pages, checks and the About text."""

from xlram.analyses.goals.findings import verdict
from xlram.analyses.goals.outputs import Outputs
from xlram.analyses.goals.pages import delays, missions, readiness, requirements, scenarios
from xlram.analyses.goals.spec import Inputs
from xlram.analyses.sources import LEE_CHOI
from xlram.document import Block, EndOfPrint, Figure, Figures, Page, Paragraph, Report
from xlram.words import Text

METHOD = (
    Text(
        "The number that must be up, S, is the fleet size N × the ready share, rounded up. Units "
        "are taken to be up or down independently, so the required Ao solves P(Binomial(N, Ao) ≥ "
        "S) = the required probability. That is BETA.INV(probability, S, N - S + 1)."
    ),
    Text(
        "ALDT = Σ path hours × path probability. TDT = TT × (1 - Ao), and TUT = TT × Ao. Failures "
        "= (TDT - TPM) / (MTTR + ALDT). TCM = failures × MTTR, and TALDT = failures × ALDT. If "
        "TDT is no more than TPM, the goal cannot be met."
    ),
    Text(
        "McTBF = OT / failures, and the mean between failures of a measure = its usage / "
        "failures. Ai = OT / (OT + TCM). Aa = TUT / (TUT + TCM + TPM). MR = (TCM + TPM) / OT; the "
        "labor ratio weights TCM and TPM by their crews (Lee & Choi, section 2.3)."
    ),
    Text(
        "Mission mean between failures = (usage / missions) / -ln(required mission reliability). "
        "Mission reliability at usage x is exp(-x / mean), with the mission mean where there is "
        "one. Mission success = Ao × mission reliability."
    ),
    Text(
        "By the standard method, each reliability requirement is the greatest that any scenario "
        "needs, so that a unit that meets the contract reaches the Ao in all of them. By the "
        "published method, or where a scenario is named for reliability, they all come from that "
        "one scenario."
    ),
    Text(
        "A readiness category needs N × its share, rounded up. The published method rounds it "
        "down, and also rounds the required Ao to three decimals."
    ),
)


def report(study: Inputs, results: Outputs) -> Report:
    chart = readiness.fleet_chart(study, results)
    constants = (
        Outputs.rounding,
        Outputs.sum_tolerance,
        Outputs.published_decimals,
        Outputs.check_decimals,
        Outputs.steps_a_mean,
        Outputs.notable_change,
    )
    workings = [
        *readiness.WORKINGS,
        *requirements.WORKINGS,
        Figure(Outputs.highest_ao, "=MIN({goals_values.highest_ao})"),
        *map(Figure, constants),
    ]
    by_scenario = scenarios.page(study)
    opening: list[Block] = [
        Paragraph(verdict(study, results), "lead", lines=3),
        readiness.RESULT,
        requirements.to_require(results),
        *([] if by_scenario.printed else [scenarios.budget(study)]),
        EndOfPrint(),
        requirements.grid(study, results),
        Figures(Text("Workings"), workings),
    ]
    pages = [readiness.page(study, results, chart), by_scenario]
    # A table with no rows needs no page, but it keeps its name.
    if study.delays:
        pages.append(delays.page(study))
    else:
        opening += delays.empty_grids()
    if study.usage:
        opening.append(requirements.NEEDS)
        pages += missions.pages(study, results)
    else:
        opening += [missions.METRICS, missions.CURVES]
    return Report(
        pages=[Page(Text("RAM goals"), Text("RAM goals"), opening), *pages],
        checks=[
            *readiness.checks(study, results),
            *scenarios.checks(study, results),
            *([delays.check(results)] if study.delays else []),
        ],
        chart=chart,
        summary=requirements.summary(results),
        method=METHOD,
        sources=[LEE_CHOI],
    )
