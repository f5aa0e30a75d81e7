"""Results become a document: Summary, Inputs, each analysis's own pages, Checks and About."""

from xlram.document.document import Document
from xlram.report.about import about_page
from xlram.report.checks import checks_page
from xlram.report.edits import Edits
from xlram.report.inputs import input_pages
from xlram.report.summary import summary_page
from xlram.study.results import Results


def result_document(results: Results) -> Document:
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
    return Document.of_study(results, pages)
