"""The result workbook: Summary, Inputs, each analysis's own pages, Checks and About."""

from pathlib import Path

from xlram.report.about import about_page
from xlram.report.checks import checks_page
from xlram.report.edits import Edits
from xlram.report.inputs import input_pages
from xlram.report.summary import summary_page
from xlram.study.runner import Outcome
from xlram.workbook.files import refuse_bad_workbook_target, write_whole
from xlram.workbook.write.book import write_book
from xlram.workbook.write.source import Source


def save_result(outcome: Outcome, path: Path) -> Path | None:
    refuse_bad_workbook_target(path, outcome.inputs.given.paths)
    return write_whole(path, result_workbook(outcome), outcome.inputs.given.paths)


def result_workbook(outcome: Outcome) -> bytes:
    values, wording = outcome.values, outcome.wording
    reports = {analysis: analysis.report(values) for analysis in outcome.inputs.analyses}
    edits = Edits(values)
    analysis_pages = [edits.marked(page) for report in reports.values() for page in report.pages]
    pages = [
        summary_page(outcome, reports),
        *input_pages(outcome),
        *analysis_pages,
        checks_page(outcome, reports, edits),
        about_page(outcome, reports),
    ]
    return write_book(
        pages,
        Source(outcome.inputs.glossary.declared, values, wording.language, wording.currency),
        title=values["study_title"] or "",
        author=values["study_author"] or "",
        marking=values["study_marking"] or "",
    )
