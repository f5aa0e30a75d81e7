"""Results become a document: Summary, Inputs, each analysis's own pages, Checks and About."""

from dataclasses import replace

from xlram.document.document import Document
from xlram.report.about import about_page, closing_pages, method_page
from xlram.report.checks import checks_page
from xlram.report.edits import Edits
from xlram.report.inputs import input_pages
from xlram.report.summary import summary_page
from xlram.study.results import Results


def result_document(results: Results, as_report: bool = False) -> Document:
    """A report is read from front to back: it has all findings first, and each method in place."""
    reports = {analysis: analysis.steps.report(results) for analysis in results.study.analyses}
    edits = Edits(results)
    analysis_pages = [
        replace(edits.marked(page), chapter=analysis.title)
        for analysis, report in reports.items()
        for page in (*report.pages, *[method_page(report)] * as_report)
    ]
    summary, further_findings = summary_page(results, reports, one_page=not as_report)
    checks = checks_page(results, reports, edits, further_findings)
    pages = [
        summary,
        *input_pages(results, as_report),
        *analysis_pages,
        replace(checks, printed=as_report or bool(further_findings)),
        *(closing_pages(results, reports) if as_report else [about_page(results, reports)]),
    ]
    return Document.of_study(results, pages)
