"""Findings in the workbook: those of the run, and those that an edit may bring."""

from collections.abc import Iterator

from xlram.study.fields import Field, Table
from xlram.study.findings import Remark
from xlram.study.runner import Outcome
from xlram.words import Either, Join, Phrase, Ref, Text
from xlram.workbook.write.blocks import Block, Calc, Column, Grid, Heading, Paragraph

MOST_ON_SUMMARY = 8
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


def summary_findings(outcome: Outcome) -> Iterator[Block]:
    reported = _reported(outcome)
    yield Heading(Text("Findings"))
    if not reported:
        yield Paragraph(Text("The run found nothing to remark on."), "point", gap=False)
    yield from map(_paragraph, reported[:MOST_ON_SUMMARY])
    if (more := len(reported) - MOST_ON_SUMMARY) > 0:
        yield Paragraph(
            Text("{count:.0f} more are on the Checks sheet.", count=more), "note", gap=False
        )
    for nth in range(1, min(len(_dormant(outcome)), NEW_FINDING_LINES) + 1):
        row = f"MATCH({nth},{{{WATCHED.name}.count}},0)"
        formula = f'=IFERROR(INDEX({{{WATCHED.name}.message}},{row}),"")'
        yield Paragraph(Calc(formula, ""), lines=2, gap=False)
    if len(_dormant(outcome)) > NEW_FINDING_LINES:
        count = Ref(WATCHED.name, len(_dormant(outcome)) - 1, "count")
        others = Text(
            "Warning: the edit brought {count:.0f} findings in all. The Checks sheet lists them.",
            count=count,
        )
        yield Paragraph(Either(count > NEW_FINDING_LINES, others), gap=False)


def further_findings(outcome: Outcome) -> Iterator[Block]:
    further = _reported(outcome)[MOST_ON_SUMMARY:]
    if further:
        yield Heading(Text("Further findings"))
        yield from map(_paragraph, further[:MOST_PRINTED])
    if unprinted := further[MOST_PRINTED:]:
        more = Text(
            "{count:.0f} more are on this sheet, below the printed part.", count=len(unprinted)
        )
        yield Paragraph(more, "note")


def watch_list(outcome: Outcome) -> Iterator[Block]:
    yield from map(_paragraph, _reported(outcome)[MOST_ON_SUMMARY + MOST_PRINTED :])
    if dormant := _dormant(outcome):
        messages = [
            Either(remark.when, Text("Since the edit: {message}", message=remark.message))
            for remark in dormant
            if remark.when is not None
        ]
        count = Column("count", "=SUMPRODUCT(--(LEN({upto.message})>0))")
        data = {"message": messages, "count": [0] * len(messages)}
        yield Grid(WATCHED, [Column("message"), count], data=data)


def leveled(remark: Remark) -> Text:
    if remark.level == "warning":
        return Text("Warning: {message}", message=remark.message)
    return Text("Note: {message}", message=remark.message)


def _reported(outcome: Outcome) -> list[Remark]:
    remarks = [r for _, r in outcome.remarks if r.on_summary and outcome.applies(r)]
    return sorted(remarks, key=lambda remark: remark.level != "warning")


def _dormant(outcome: Outcome) -> list[Remark]:
    remarks = [r for _, r in outcome.remarks if r.on_summary and not outcome.applies(r)]
    return sorted(remarks, key=lambda remark: remark.level != "warning")


def _paragraph(remark: Remark) -> Paragraph:
    words: Phrase
    if remark.when is not None:
        words = Either(
            remark.when, leveled(remark), Text("(Since the edit, this no longer applies.)")
        )
    else:
        dated = Either(Ref("xlram_edited"), Text("(From before the edit.)"))
        words = Join([dated, leveled(remark)])
    return Paragraph(words, "point", gap=False)
