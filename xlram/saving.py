"""Saving results in the format that the file's ending asks for."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from xlram.excel.write.book import write_book
from xlram.files.saving import (
    refuse_bad_copy_target,
    refuse_bad_target,
    refuse_bad_workbook_target,
    write_whole,
)
from xlram.frozen import frozen
from xlram.own_model.model import ModelFile
from xlram.report import result_document
from xlram.study.entries import Entries
from xlram.study.findings import Finding
from xlram.study.glossary import Glossary
from xlram.study.problems import Problem, Refusal
from xlram.study.results import Results
from xlram.words import Join, Text

if TYPE_CHECKING:
    from xlram.templates.template import Template

REPORT_ENDINGS = (".docx", ".hwpx")


@frozen
class Saved:
    kept: Path | None  # where an earlier file went, if it held someone's work
    findings: list[Finding]  # about the file, and not about the study


def save_result(results: Results, path: Path, keep_sheets: bool = False) -> Saved:
    if path.suffix.lower() in REPORT_ENDINGS and not keep_sheets:
        refuse_bad_report_target(results.study.entries, path)
        return Saved(write_whole(path, report_file(results, path), results.study.entries.paths), [])
    refuse_bad_result_target(results.study.entries, path, keep_sheets)
    content, findings = result_file(results, keep_sheets)
    return Saved(write_whole(path, content, results.study.entries.paths), findings)


def refuse_bad_report_target(entries: Entries, path: Path) -> None:
    refuse_bad_target(path, entries.paths)
    if path.suffix.lower() not in REPORT_ENDINGS:
        cause = Text("A report is a Word file, which ends in .docx, or a Hangul file, in .hwpx.")
        raise Refusal(Problem(str(path), cause, Text("Choose another file name with -o.")))


def report_file(results: Results, path: Path) -> bytes:
    document = result_document(results, as_report=True)
    if path.suffix.lower() == ".hwpx":
        from xlram.hangul.hwpx_file import write_hwpx

        return write_hwpx(document)
    from xlram.word.docx_file import write_docx

    return write_docx(document)


def refuse_bad_result_target(entries: Entries, path: Path, keep_sheets: bool) -> None:
    if keep_sheets and entries.model is None:
        cause = Text("This study was not read from a workbook, so it has no sheets to keep.")
        raise Refusal(Problem("keep_sheets", cause, Text("Leave it out.")))
    if keep_sheets or (entries.model and entries.model.rejoins):
        refuse_bad_copy_target(path, entries.model.path, entries.paths)
    else:
        refuse_bad_workbook_target(path, entries.paths)


def result_file(results: Results, keep_sheets: bool) -> tuple[bytes, list[Finding]]:
    """The result: in a copy of the analyst's workbook if they ask, or if it stood in one before."""
    model: ModelFile | None = results.study.entries.model
    findings = []
    if model and model.additions:
        text = Text(
            "xlram writes its sheets anew, so these stay behind in {file}: {additions}. Keep such "
            "work on a sheet of your own.",
            file=model.path.name,
            additions=Join(model.additions, "; "),
        )
        findings.append(Finding("not_kept", text))
    if model and (keep_sheets or model.rejoins):
        from xlram.own_model.joining import joined

        both = joined(results, model, result_workbook)
        return both.content, findings + both.findings
    if model and model.left_behind:
        text = Text(
            "The result does not hold your sheets {sheets}. To have them in it, add --keep-sheets.",
            sheets=model.left_behind,
        )
        findings.append(Finding("sheets_left_behind", text, "info"))
    return result_workbook(results), findings


def result_workbook(results: Results) -> bytes:
    return write_book(result_document(results), marked=True)


def template_workbook(template: Template, glossary: Glossary, sample: bool, language: str) -> bytes:
    from xlram.report.template import template_document

    return write_book(template_document(template, glossary, sample, language))
