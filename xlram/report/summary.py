"""The Summary: one printed page with the answer, its figures, the key chart and the findings."""

import math
from collections.abc import Iterator, Mapping, Sequence
from unicodedata import east_asian_width

from xlram.document.blocks import FAILS, Block, Chart, EndOfPrint, Matrix, Page, Paragraph, Report
from xlram.report.checks import EDITED, FAILED, FIRST_FAILURE, FIRST_STALE, STALE
from xlram.report.findings import dormant_findings, reported_findings, summary_findings
from xlram.report.goals import goals_table, superseded_estimates
from xlram.study.analysis import Analysis
from xlram.study.findings import Finding
from xlram.study.results import Results
from xlram.words import Either, Join, Phrase, Ref, Text, Wording

MOST_HEADLINE_FIGURES, FEW_HEADLINE_FIGURES = 14, 6
MOST_FINDINGS, FEW_FINDINGS = 8, 3
# What an A4 page holds in the smallest print allowed, with its chart at its flattest.
PAGE_LINES, LINE_CHARACTERS, FLATTEST_CHART = 57, 125, 0.8


def summary_page(
    results: Results, reports: Mapping[Analysis, Report], one_page: bool
) -> tuple[Page, list[Finding]]:
    """The page, and the findings for which it has no room."""
    findings, dormant = reported_findings(results), len(dormant_findings(results))
    charts = [chart for analysis in results.by_importance if (chart := reports[analysis].chart)]
    opening = [*_answers(results), *goals_table(results)]
    warnings = sum(finding.level == "warning" for finding in findings)
    plans = _plans(warnings) if one_page else [(MOST_HEADLINE_FIGURES, 1, len(findings))]
    for figure_count, chart_count, finding_count in plans:
        blocks = [
            *opening,
            *_figures(results, reports, figure_count),
            *charts[:chart_count],
            *summary_findings(findings, finding_count, dormant),
        ]
        if sum(_lines(block, results.wording) for block in blocks) <= PAGE_LINES:
            break
    holds = Either(~Ref(FAILED.name), Text("Every check on the Checks sheet holds."))
    blocks += [EndOfPrint(), Paragraph(holds, "note")]
    title: Phrase = Ref("study_title") if results["study_title"] else Text("Summary")
    page = Page(Text("Summary"), title, blocks, one_page=True, chapter=Text("Summary"))
    return page, findings[finding_count:]


def skipped_note(results: Results) -> Phrase:
    """What-if cases and risk are extras of every template, which a study is complete without."""
    titles = [analysis.title for analysis in results.study.skipped if not analysis.reruns]
    return (
        Text("Not assessed, since no inputs were given: {titles}.", titles=titles) if titles else ""
    )


def _plans(warnings: int) -> Iterator[tuple[int, int, int]]:
    """Headline figures, charts and findings, ever fewer. Notes give way first, warnings last."""
    warnings = min(warnings, MOST_FINDINGS)
    few = min(warnings, FEW_FINDINGS)
    yield from ((MOST_HEADLINE_FIGURES, 1, n) for n in range(MOST_FINDINGS, warnings - 1, -1))
    yield FEW_HEADLINE_FIGURES, 1, warnings
    yield from ((0, 1, n) for n in range(warnings, few - 1, -1))
    yield from ((0, 0, n) for n in range(MOST_FINDINGS, min(warnings, 1) - 1, -1))


def _lines(block: Block, wording: Wording) -> float:
    """About how many rows of a table a block is tall."""
    if isinstance(block, Chart):
        return block.rows * FLATTEST_CHART + 0.6
    if isinstance(block, Matrix):
        return len(block.rows) + 2 * bool(block.header) + 1.7
    if not isinstance(block, Paragraph):
        return 1.1 + len(getattr(block, "figures", ()))
    text, size = (
        wording.say(getattr(block.text, "value", block.text)),
        1.3 if block.style == "lead" else 1,
    )
    korean = wording.language == "ko"
    characters = sum(2.2 if east_asian_width(c) in "WF" else 1.2 if korean else 1.03 for c in text)
    lines = max(math.ceil(characters * size / LINE_CHARACTERS), block.lines)
    return lines * size * (1 if korean else 0.86) + 0.14 + 0.6 * block.gap


def _answers(results: Results) -> Iterator[Block]:
    lead, *others = results.by_importance
    if results["study_author"]:
        yield Paragraph(Ref("study_author"), "byline")
    yield Paragraph(lead.steps.verdict(results), "lead", lines=2)
    yield Paragraph(_status(), "status", lines=2, gap=False)
    lines: list[Phrase] = [
        Join([each.title, each.steps.verdict(results)], ": ")
        for each in results.study.analyses
        if each in others
    ]
    lines += filter(None, [skipped_note(results)])
    yield from (Paragraph(line, "point", gap=line is lines[-1]) for line in lines)


def _figures(results: Results, reports: Mapping[Analysis, Report], most: int) -> Iterator[Block]:
    headline: Sequence[Ref] = [
        ref
        for analysis in results.by_importance
        if not reports[analysis].summary
        for ref in analysis.steps.headline(results)
        if ref not in superseded_estimates(results)
    ]
    if rows := [[results.label(ref), ref] for ref in headline[:most]]:
        yield Matrix(Text("Headline figures"), [], rows, own_units=True)
    # A table of goals already says what the other analyses' own tables would.
    every = most == MOST_HEADLINE_FIGURES and not any(goals_table(results))
    for analysis in results.by_importance[: None if every else 1]:
        yield from reports[analysis].summary


def _status() -> Phrase:
    """Nothing, until an edit is made or a check fails."""
    failure, stale = Ref(FIRST_FAILURE.name), Ref(FIRST_STALE.name)
    fails = Text(
        'A check {fails}: "{check}". See the Checks sheet before using any figure.',
        fails=FAILS,
        check=failure,
    )
    dated = Text("These figures are out of date: {figures}. Run xlram again.", figures=stale)
    edited = Either(Ref(EDITED.name) & ~Ref(FAILED.name), Text("Inputs were edited after the run."))
    return Join([Either(failure.given, fails), Either(Ref(STALE.name), dated), edited])
