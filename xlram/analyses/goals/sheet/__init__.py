"""The RAM goals analysis as pages, checks and the About text."""

from dataclasses import replace

from xlram.analyses.goals.findings import verdict
from xlram.analyses.goals.sheet import delays, missions, readiness, requirements, scenarios
from xlram.analyses.goals.spec import CONSTANTS
from xlram.analyses.sources import LEE_CHOI
from xlram.document.blocks import Block, EndOfPrint, Figure, Figures, Page, Paragraph, Report
from xlram.study.results import Results
from xlram.words import Text

METHOD = (
    Text(
        "The number that must be up, S, is the fleet size N × the ready share, rounded up. Units "
        "are taken to be up or down independently, so the required Ao solves P(Binomial(N, Ao) ≥ "
        "S) = the required probability. That is BETA.INV(probability, S, N - S + 1)."
    ),
    Text(
        "ALDT = Σ path hours × path probability. TDT = TT × (1 - Ao), and TUT = TT × Ao. Failures "
        "= (TDT - TPM) / (MTTR + ALDT). TCM = failures × MTTR, and TALDT = failures × ALDT. If TDT "
        "is no more than TPM, the goal cannot be met."
    ),
    Text(
        "McTBF = OT / failures, and the mean between failures of a measure = its usage / failures. "
        "Ai = OT / (OT + TCM). Aa = TUT / (TUT + TCM + TPM). MR = (TCM + TPM) / OT; the labor "
        "ratio weights TCM and TPM by their crews (Lee & Choi, section 2.3)."
    ),
    Text(
        "Mission mean between failures = (usage / missions) / -ln(required mission reliability). "
        "Mission reliability at usage x is exp(-x / mean), with the mission mean where there is "
        "one. Mission success = Ao × mission reliability."
    ),
    Text(
        "Under standard, each reliability requirement is the greatest that any scenario needs, so "
        "that a unit that meets the contract reaches the Ao in all of them. Under published, or "
        "where a scenario is named for reliability, they all come from that one scenario."
    ),
    Text(
        "A readiness category needs N × its share, rounded up under standard and down under "
        "published. published also rounds the required Ao to three decimals."
    ),
)


def report(values: Results) -> Report:
    chart = readiness.fleet_chart(values)
    workings = [
        *readiness.WORKINGS,
        *requirements.WORKINGS,
        *scenarios.WORKINGS,
        *(Figure(constant.name) for constant in CONSTANTS),
    ]
    opening: list[Block] = [
        Paragraph(verdict(values), "lead", lines=3),
        readiness.RESULT,
        requirements.grid(values),
        EndOfPrint(),
        Figures(Text("Workings"), workings),
    ]
    if values.has("goals_usage"):
        opening.append(requirements.NEEDS_GRID)
    pages = [readiness.page(values, chart), scenarios.page(values)]
    # A table with no rows needs no page, but it keeps its name.
    for table, own_pages, empty_grids in (
        ("goals_delays", delays.pages, delays.grids),
        ("goals_usage", missions.pages, missions.grids),
    ):
        if values.has(table):
            pages += own_pages(values)
        else:
            opening += empty_grids(values)
    return Report(
        pages=[Page(Text("RAM goals"), Text("RAM goals"), opening), *pages],
        checks=[
            *readiness.checks(values),
            *scenarios.checks(values),
            *delays.checks(values),
            requirements.check(values),
        ],
        chart=replace(chart, rows=20),
        summary=requirements.summary(values),
        method=METHOD,
        sources=[LEE_CHOI],
    )
