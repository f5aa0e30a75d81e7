"""The About sheet: methods, equations, sources, and what identifies this run."""

import hashlib
from collections.abc import Iterator, Mapping

from xlram.document.blocks import Block, ColorKey, Heading, Matrix, Page, Paragraph, Report
from xlram.study.analysis import Analysis
from xlram.study.columns import plain_cells
from xlram.study.fields import Table
from xlram.study.results import Results
from xlram.version import FORMAT, VERSION
from xlram.words import Phrase, Text


def about_page(results: Results, reports: Mapping[Analysis, Report]) -> Page:
    blocks: list[Block] = [Matrix(Text("This run"), [], list(_identity(results))), ColorKey()]
    for analysis, report in reports.items():
        blocks.append(Heading(analysis.title))
        blocks += [Paragraph(text, gap=text is report.method[-1]) for text in report.method]
    sources = {source.english: source for report in reports.values() for source in report.sources}
    if sources:
        blocks.append(Heading(Text("Sources")))
        blocks += [Paragraph(source, gap=False) for source in sources.values()]
    return Page(Text("About"), Text("About this workbook"), blocks)


def _identity(results: Results) -> Iterator[list[Phrase]]:
    entries, results = results.study.entries, results
    made = Text("xlram {version}, workbook format {format}", version=VERSION, format=FORMAT)
    yield [Text("Made by"), made]
    if entries.paths:
        yield [Text("Read from"), ", ".join(path.name for path in entries.paths)]
    if entries.digest:
        yield [Text("SHA-256 of the input file"), entries.digest]
    yield [Text("SHA-256 of the input values"), _values_digest(results)]
    seeds = [
        f"{each.name} = {results[each.name]}"
        for analysis in results.study.analyses
        for each in analysis.inputs
        if each.name.endswith("_seed")
    ]
    yield [Text("Random seed"), ", ".join(seeds) or Text("No random numbers are used.")]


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
