"""The Summary: one printed page with the answer, its figures, the key chart and the findings."""

from collections.abc import Iterator, Mapping

from xlram.document.blocks import FAILS, OUT_OF_DATE, Block, Matrix, Page, Paragraph, Report
from xlram.report.findings import summary_findings
from xlram.report.goals import goals_table
from xlram.study.analysis import Analysis
from xlram.study.results import Results
from xlram.words import Either, Join, Phrase, Ref, Text

MOST_HEADLINE_FIGURES = 14


def summary_page(results: Results, reports: Mapping[Analysis, Report]) -> Page:
    lead, *others = results.by_importance
    charts = [chart for analysis in results.by_importance if (chart := reports[analysis].chart)]
    blocks: list[Block] = []
    if results["study_author"]:
        blocks.append(Paragraph(Ref("study_author"), "note"))
    blocks.append(Paragraph(lead.verdict(results), "lead", lines=2, gap=False))
    blocks.append(Paragraph(_status(results), "note"))
    supporting = [analysis for analysis in results.study.analyses if analysis in others]
    blocks += [
        Paragraph(
            Join([each.title, each.verdict(results)], ": "), "point", gap=each is supporting[-1]
        )
        for each in supporting
    ]
    blocks += [
        *goals_table(results),
        *_figures(results, reports),
        *charts[:1],
        *summary_findings(results),
    ]
    title: Phrase = Ref("study_title") if results["study_title"] else Text("Summary")
    return Page(Text("Summary"), title, blocks, one_page=True)


def skipped_note(results: Results) -> Phrase:
    if not results.study.skipped:
        return ""
    titles = [analysis.title for analysis in results.study.skipped]
    return Text("Left untouched, and so skipped: {titles}.", titles=titles)


def _figures(results: Results, reports: Mapping[Analysis, Report]) -> Iterator[Block]:
    headline = [
        ref
        for analysis, report in reports.items()
        if not report.summary
        for ref in analysis.headline(results)
    ]
    if headline:
        rows = [[results.label(ref), ref] for ref in headline[:MOST_HEADLINE_FIGURES]]
        yield Matrix(Text("Headline figures"), [], rows, own_units=True)
    for analysis in results.by_importance:
        yield from reports[analysis].summary


def _status(results: Results) -> Phrase:
    failed = Text("A check {fails}: see the Checks sheet before using any figure.", fails=FAILS)
    stale = Either(Ref("xlram_stale"), Text("Some figures are {status}.", status=OUT_OF_DATE))
    return Join(
        [
            stale,
            Either(Ref("xlram_failed"), failed, Text("Every check on the Checks sheet holds.")),
            Either(Ref("xlram_edited"), Text("Inputs were edited after the run.")),
            skipped_note(results),
        ]
    )
