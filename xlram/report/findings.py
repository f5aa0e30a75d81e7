"""Findings in the workbook: those of the run, and those that an edit may bring."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from xlram.document.blocks import Block, Calc, Column, Grid, Heading, Paragraph
from xlram.study.fields import Field, Table
from xlram.study.findings import Finding
from xlram.study.results import Results
from xlram.words import Either, Join, Phrase, Ref, Text

MOST_PRINTED = 60
NEW_FINDING_LINES = 2
WATCHED = Table(
    "xlram_watched",
    Text("Findings that an edit may bring"),
    [
        Field("message", Text("Finding"), kind="text"),
        Field("count", Text("Count so far"), kind="whole"),
    ],
)


def summary_findings(findings: Sequence[Finding], most: int, dormant: int) -> Iterator[Block]:
    yield Heading(Text("Findings"))
    if not findings:
        yield Paragraph(Text("Nothing in these results calls for a warning."), "point", gap=False)
    yield from map(_paragraph, findings[:most])
    if left := findings[most:]:
        warnings = sum(finding.level == "warning" for finding in left)
        more = Text("Further notes on the Checks sheet: {count:.0f}.", count=len(left))
        if warnings:
            more = Text(
                "Further findings on the Checks sheet: {count:.0f}. Warnings among them: "
                "{warnings:.0f}.",
                count=len(left),
                warnings=warnings,
            )
        yield Paragraph(more, "point", gap=False)
    for nth in range(1, min(dormant, NEW_FINDING_LINES) + 1):
        row = f"MATCH({nth},{{{WATCHED.name}.count}},0)"
        formula = f'=IFERROR(INDEX({{{WATCHED.name}.message}},{row}),"")'
        yield Paragraph(Calc(formula, ""), lines=2, gap=False)
    if dormant > NEW_FINDING_LINES:
        count = Ref(WATCHED.name, dormant - 1, "count")
        others = Text(
            "Warning: the edit brought {count:.0f} findings in all. The Checks sheet lists them.",
            count=count,
        )
        yield Paragraph(Either(count > NEW_FINDING_LINES, others), gap=False)


def further_findings(further: Sequence[Finding]) -> Iterator[Block]:
    if further:
        yield Heading(Text("Further findings"))
        printed = [_paragraph(finding) for finding in further[:MOST_PRINTED]]
        yield from (replace(each, gap=each is printed[-1]) for each in printed)
    if unprinted := further[MOST_PRINTED:]:
        more = Text(
            "{count:.0f} more are on this sheet, below the printed part.", count=len(unprinted)
        )
        yield Paragraph(more, "note")


def watch_list(results: Results, further: Sequence[Finding]) -> Iterator[Block]:
    yield from map(_paragraph, further[MOST_PRINTED:])
    if dormant := dormant_findings(results):
        messages = [
            Either(finding.when, Text("Since the edit: {message}", message=finding.message))
            for finding in dormant
            if finding.when is not None
        ]
        count = Column("count", "=SUMPRODUCT(--(LEN({upto.message})>0))")
        data = {"message": messages, "count": [0] * len(messages)}
        yield Grid(WATCHED, [Column("message"), count], data=data)


def leveled(finding: Finding) -> Text:
    if finding.level == "warning":
        return Text("Warning: {message}", message=finding.message)
    return Text("Note: {message}", message=finding.message)


def reported_findings(results: Results) -> list[Finding]:
    return _in_order(results, applying=True)


def dormant_findings(results: Results) -> list[Finding]:
    """Those that an edit may bring."""
    return _in_order(results, applying=False)


def _in_order(results: Results, applying: bool) -> list[Finding]:
    findings = [r for _, r in results.findings if r.on_summary and results.applies(r) == applying]
    return sorted(findings, key=lambda finding: (not finding.leads, finding.level != "warning"))


def _paragraph(finding: Finding) -> Paragraph:
    words: Phrase
    if finding.when is not None:
        words = Either(
            finding.when, leveled(finding), Text("(Since the edit, this no longer applies.)")
        )
    else:
        dated = Either(Ref("xlram_edited"), Text("(From before the edit.)"))
        words = Join([dated, leveled(finding)])
    return Paragraph(words, "point", gap=False)
