"""Saving results in the format that the file's ending asks for."""

from pathlib import Path

from xlram.excel.write.book import write_book
from xlram.files.saving import refuse_bad_workbook_target, write_whole
from xlram.report import result_document
from xlram.report.template import template_document
from xlram.study.glossary import Glossary
from xlram.study.results import Results
from xlram.templates.template import Template


def save_result(results: Results, path: Path) -> Path | None:
    """Returns where an earlier file at `path` was kept, if it held someone's work."""
    refuse_bad_workbook_target(path, results.study.entries.paths)
    return write_whole(path, result_workbook(results), results.study.entries.paths)


def result_workbook(results: Results) -> bytes:
    return write_book(result_document(results))


def template_workbook(template: Template, glossary: Glossary, sample: bool, language: str) -> bytes:
    return write_book(template_document(template, glossary, sample, language))
