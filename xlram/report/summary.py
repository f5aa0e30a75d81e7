"""The Summary: one printed page with the answer, its figures, the key chart and the findings."""

from collections.abc import Iterator, Mapping

from xlram.report.findings import summary_findings
from xlram.study.analysis import Analysis
from xlram.study.runner import Outcome
from xlram.words import Either, Join, Phrase, Ref, Text
from xlram.workbook.write.blocks import FAILS, OUT_OF_DATE, Block, Matrix, Page, Paragraph, Report

MOST_HEADLINE_FIGURES = 14


def summary_page(outcome: Outcome, reports: Mapping[Analysis, Report]) -> Page:
    values = outcome.values
    lead, *others = outcome.by_rank
    charts = [chart for analysis in outcome.by_rank if (chart := reports[analysis].chart)]
    blocks: list[Block] = []
    if values["study_author"]:
        blocks.append(Paragraph(Ref("study_author"), "note"))
    blocks.append(Paragraph(lead.verdict(values), "lead", lines=2, gap=False))
    blocks.append(Paragraph(_status(outcome), "note"))
    supporting = [analysis for analysis in outcome.inputs.analyses if analysis in others]
    blocks += [
        Paragraph(
            Join([each.title, each.verdict(values)], ": "), "point", gap=each is supporting[-1]
        )
        for each in supporting
    ]
    blocks += [*_figures(outcome, reports), *charts[:1], *summary_findings(outcome)]
    title: Phrase = Ref("study_title") if values["study_title"] else Text("Summary")
    return Page(Text("Summary"), title, blocks, one_page=True)


def skipped_note(outcome: Outcome) -> Phrase:
    if not outcome.inputs.skipped:
        return ""
    titles = [analysis.title for analysis in outcome.inputs.skipped]
    return Text("Left untouched, and so skipped: {titles}.", titles=titles)


def _figures(outcome: Outcome, reports: Mapping[Analysis, Report]) -> Iterator[Block]:
    values = outcome.values
    headline = [
        ref
        for analysis, report in reports.items()
        if not report.summary
        for ref in analysis.headline(values)
    ]
    if headline:
        rows = [[values.label(ref), ref] for ref in headline[:MOST_HEADLINE_FIGURES]]
        yield Matrix(Text("Headline figures"), [], rows, own_units=True)
    for analysis in outcome.by_rank:
        yield from reports[analysis].summary


def _status(outcome: Outcome) -> Phrase:
    failed = Text("A check {fails}: see the Checks sheet before using any figure.", fails=FAILS)
    stale = Either(Ref("xlram_stale"), Text("Some figures are {status}.", status=OUT_OF_DATE))
    return Join(
        [
            stale,
            Either(Ref("xlram_failed"), failed, Text("Every check on the Checks sheet holds.")),
            Either(Ref("xlram_edited"), Text("Inputs were edited after the run.")),
            skipped_note(outcome),
        ]
    )
