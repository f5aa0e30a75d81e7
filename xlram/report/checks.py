"""The Checks sheet: figures reached in two ways, the state of the inputs, and further findings."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from xlram.document.blocks import (
    FAILS,
    Block,
    Calc,
    Check,
    Column,
    EndOfPrint,
    Figure,
    Figures,
    Grid,
    Page,
    Report,
    cell,
)
from xlram.report.edits import AS_RUN, Edits
from xlram.report.findings import further_findings, watch_list
from xlram.report.input_rules import InputRules
from xlram.study.analysis import Analysis
from xlram.study.fields import Field, Table
from xlram.study.findings import Finding
from xlram.study.results import Results
from xlram.words import Join, Ref, Text
from xlram.words.wording import is_number

TOLERANCE = Field(
    "xlram_tolerance",
    Text("Relative difference allowed for rounding"),
    default=1e-9,
    scientific=True,
)
FAILED = Field("xlram_failed", Text("A check fails"), kind="yes_no")
EDITED = Field("xlram_edited", Text("Inputs were edited after the run"), kind="yes_no")
STALE = Field("xlram_stale", Text("A value from the run is out of date"), kind="yes_no")
FIRST_FAILURE = Field(
    "xlram_first_failure",
    Text("The first check that fails"),
    kind="text",
    optional=True,
    missing="",
)
FIRST_STALE = Field("xlram_first_stale", Text("The first figure to be run again"), kind="text")
CHECKS = Table(
    "xlram_checks",
    Text("Figures worked out in two ways"),
    [
        Field("check", Text("Check"), kind="text"),
        Field("figure", Text("Figure")),
        Field("against", Text("Compared with")),
        Field("result", Text("Result")),
    ],
)
HOLDS, SKIPPED = Text("holds"), Text("does not apply")
COUNT = AS_RUN.by_name["edited"]
MOST_WATCHED_FIGURES = 40

_SLACK = "xlram_tolerance*MAX(ABS({figure}),ABS({against}))"
_TESTS = {
    "equal": f"ABS({{figure}}-{{against}})<={_SLACK}",
    "at_most": f"{{figure}}-{{against}}<={_SLACK}",
}


def checks_page(
    results: Results, reports: Mapping[Analysis, Report], edits: Edits, further: Sequence[Finding]
) -> Page:
    rules = InputRules(results, edits)
    general = [
        *_general_checks(results),
        Check(Text("The inputs agree with one another"), rules.broken_count(), 0),
        # Last of these: what fails after it may do so only because a figure is out of date.
        Check(Text("No figure is out of date"), edits.stale_count(), 0),
    ]
    checks = [
        *general,
        *(
            Check(
                Join([analysis.title, check.label], ": "),
                check.figure,
                check.against,
                check.relation,
            )
            for analysis, report in reports.items()
            for check in report.checks
        ),
    ]
    verdicts = [_result(check, results) for check in checks]
    stale = f"{edits.stale_count().formula}>0"
    failed = [c.label for c, verdict in zip(checks, verdicts, strict=True) if verdict is FAILS]
    row = "MATCH({fails},{xlram_checks.result},0)"
    failure = f'=IFERROR(IF({row}={len(general)},"",INDEX({{xlram_checks.check}},{row})),"")'
    state = [
        Figure(
            FAILED,
            "=COUNTIF({xlram_checks.result},{fails})>0",
            words={"fails": FAILS},
            value=FAILS in verdicts,
        ),
        Figure(EDITED, f"=SUM({{{AS_RUN.name}.edited}})>0", value=False),
        Figure(STALE, stale, value=False),
        Figure(
            FIRST_FAILURE,
            failure,
            words={"fails": FAILS},
            value=results.wording.say(failed[0]) if failed else None,
        ),
        Figure(FIRST_STALE, f'=IFERROR({edits.first_stale()},"")', value=""),
        Figure(TOLERANCE, value=TOLERANCE.default),
    ]
    blocks: list[Block] = [
        *further_findings(further),
        _checks_grid(results, checks, verdicts),
        EndOfPrint(),
        *edits.marked_blocks(),
        Figures(Text("State of this workbook"), state),
        *watch_list(results, further),
        *rules.blocks(),
        *edits.as_run_blocks(),
    ]
    return Page(Text("Checks"), Text("Checks"), blocks)


def _general_checks(results: Results) -> Iterator[Check]:
    invalid = Calc(f"=SUM({{{AS_RUN.name}.invalid}})", 0, COUNT)
    yield Check(Text("Every input is valid, and no table has gained or lost rows"), invalid, 0)
    if headline := results.headline[:MOST_WATCHED_FIGURES]:
        off = "+".join(f"IFERROR(IF({cell(ref)}={{off_table}},1,0),1)" for ref in headline)
        yield Check(
            Text("Every answer lies within its table"),
            Calc(f"={off}", 0, COUNT),
            0,
        )


def _result(check: Check, results: Results) -> Text:
    figure: Any
    against: Any
    figure, against = (
        results.at(each) if isinstance(each, Ref) else getattr(each, "value", each)
        for each in (check.figure, check.against)
    )
    if not (is_number(figure) and is_number(against)) or figure != figure or against != against:
        return SKIPPED
    excess = abs(figure - against) if check.relation == "equal" else figure - against
    return HOLDS if excess <= TOLERANCE.default * max(abs(figure), abs(against)) else FAILS


def _against(check: Check, results: Results) -> Ref | Calc | int:
    """A share is compared with 100%, and not with 1."""
    figure, against = check.figure, check.against
    like = results.field(figure) if isinstance(figure, Ref) else figure.like
    if isinstance(against, int) and like and like.field.unit.symbol == "fraction":
        return Calc(f"={against}", against, like)
    return against


def _checks_grid(results: Results, checks: Sequence[Check], verdicts: Sequence[Text]) -> Grid:
    def formula(check: Check) -> str:
        verdict = f"IF({_TESTS[check.relation]},{{holds}},{{fails}})"
        known = f"IF(COUNT({{figure}},{{against}})<2,{{skipped}},{verdict})"
        return f"=IF(OR(ISERROR({{figure}}),ISERROR({{against}})),{{fails}},{known})"

    words = {"holds": HOLDS, "fails": FAILS, "skipped": SKIPPED}
    return Grid(
        CHECKS,
        [
            Column("check"),
            Column("figure", mixed=True),
            Column("against", mixed=True),
            Column("result", [formula(check) for check in checks], words=words),
        ],
        data={
            "check": [check.label for check in checks],
            "figure": [check.figure for check in checks],
            "against": [_against(check, results) for check in checks],
            "result": verdicts,
        },
        print_all=True,
    )
