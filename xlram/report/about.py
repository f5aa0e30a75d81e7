"""The About sheet: methods, equations, sources, and what identifies this run."""

import hashlib
from collections.abc import Iterator, Mapping, Sequence

from xlram.document.blocks import (
    Block,
    ColorKey,
    EndOfPrint,
    Heading,
    Matrix,
    Page,
    Paragraph,
    Report,
)
from xlram.study.analysis import Analysis
from xlram.study.columns import plain_cells
from xlram.study.fields import Table
from xlram.study.results import Results
from xlram.version import VERSION
from xlram.words import Either, Join, Phrase, Ref, Text


def about_page(results: Results, reports: Mapping[Analysis, Report]) -> Page:
    blocks: list[Block] = []
    for analysis, report in reports.items():
        blocks += [Heading(analysis.title), *_paragraphs(report.method)]
    if references := _references(reports):
        blocks += [Heading(Text("References")), *_paragraphs(references)]
    blocks += [_identity(results, Text("This run")), EndOfPrint(), ColorKey()]
    return Page(Text("About"), Text("Methods and references"), blocks)


def method_page(report: Report) -> Page:
    return Page(Text("Method"), Text("Method"), _paragraphs(report.method))


def closing_pages(results: Results, reports: Mapping[Analysis, Report]) -> Iterator[Page]:
    if references := _references(reports):
        yield Page(Text("References"), Text("References"), _paragraphs(references))
    yield Page(Text("About"), Text("This run"), [_identity(results, None)])


def _paragraphs(texts: Sequence[Phrase]) -> list[Block]:
    return [Paragraph(text, gap=text is texts[-1]) for text in texts]


def _references(reports: Mapping[Analysis, Report]) -> list[Text]:
    return list({s.english: s for report in reports.values() for s in report.sources}.values())


def _identity(results: Results, title: Phrase | None) -> Matrix:
    entries = results.study.entries
    rows: list[list[Phrase]] = [[Text("Made by"), f"xlram {VERSION}"]]
    if entries.paths:
        rows.append([Text("Read from"), ", ".join(path.name for path in entries.paths)])
    if entries.digest:
        rows.append([Text("SHA-256 of the input file"), entries.digest])
    seeds = [
        Join([analysis.title, str(results[each.name])], ": ")
        for analysis in results.study.analyses
        for each in analysis.inputs
        if each.name.endswith("_seed")
    ]
    checked = Either(
        Ref("xlram_failed"),
        Text("Not every check holds."),
        Text("Key figures were worked out in two ways, and every check holds."),
    )
    rows += [
        [Text("SHA-256 of the input values"), _values_digest(results)],
        [Text("Random seed"), Join(seeds, ", ") if seeds else Text("No random numbers are used.")],
        [Text("Checks"), checked],
    ]
    return Matrix(title, [], rows)


def _values_digest(results: Results) -> str:
    """The same for the same study, however its file was saved and whatever was set by hand."""
    digest = hashlib.sha256()
    for analysis in results.study.analyses:
        for each in (*analysis.common, *analysis.inputs):
            value = results[each.name]
            if isinstance(each, Table) and value is not None:
                value = [plain_cells(field, value[field.name]) for field in each.columns]
            elif value is not None and not isinstance(each, Table) and each.numeric:
                value = float(value)
            digest.update(repr((each.name, value)).encode(errors="replace"))
    return digest.hexdigest()
