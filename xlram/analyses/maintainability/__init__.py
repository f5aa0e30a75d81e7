"""Age replacement: overhaul at the age with the lowest maintenance cost an hour."""

from xlram.analyses.maintainability import findings, model, sheet, spec
from xlram.study.analysis import Analysis
from xlram.study.common import ANNUAL_HOURS
from xlram.study.offers import Evidence, MethodChoice
from xlram.words import Ref, Text

TITLE = Text("Maintainability")
YEARS = Ref("maintainability_interval_years")
EVIDENCE = Evidence(
    "maintainability",
    TITLE,
    YEARS,
    kind="optimum",
    reason=lambda years: Text("maintenance costs least at {years} years", years=years),
)

ANALYSIS = Analysis(
    name="maintainability",
    title=TITLE,
    purpose=Text(
        "A planned overhaul costs less than a failure. The interval is the age at which the two "
        "together cost least for each operating hour (Lee & Son 2023, Tables 6 to 8)."
    ),
    inputs=spec.INPUTS,
    outputs=spec.OUTPUTS,
    workings=spec.WORKINGS,
    common=[ANNUAL_HOURS],
    rules=findings.RULES,
    compute=model.compute,
    verdict=findings.verdict,
    headline=lambda values: [YEARS],
    findings=findings.findings,
    report=sheet.report,
    offers={
        Evidence: lambda values: [EVIDENCE],
        MethodChoice: lambda values: [MethodChoice(Ref("maintainability_method"))],
    },
    rank=20,
)
