"""The result workbook: Summary, Inputs, each analysis's own pages, Checks and About."""

from pathlib import Path

from xlram.excel.write.book import write_book
from xlram.excel.write.source import Source
from xlram.files.saving import refuse_bad_workbook_target, write_whole
from xlram.report.about import about_page
from xlram.report.checks import checks_page
from xlram.report.edits import Edits
from xlram.report.inputs import input_pages
from xlram.report.summary import summary_page
from xlram.study.results import Results


def save_result(results: Results, path: Path) -> Path | None:
    refuse_bad_workbook_target(path, results.study.entries.paths)
    return write_whole(path, result_workbook(results), results.study.entries.paths)


def result_workbook(results: Results) -> bytes:
    results, wording = results, results.wording
    reports = {analysis: analysis.report(results) for analysis in results.study.analyses}
    edits = Edits(results)
    analysis_pages = [edits.marked(page) for report in reports.values() for page in report.pages]
    pages = [
        summary_page(results, reports),
        *input_pages(results),
        *analysis_pages,
        checks_page(results, reports, edits),
        about_page(results, reports),
    ]
    return write_book(
        pages,
        Source(results.study.glossary.declared, results, wording.language, wording.currency),
        title=results["study_title"] or "",
        author=results["study_author"] or "",
        marking=results["study_marking"] or "",
    )
