"""Writing pages as one workbook, in memory."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from functools import cache
from typing import Any

from xlram.document.document import Document, WritingError
from xlram.excel.sheet_marks import SheetMark
from xlram.excel.write import theme
from xlram.excel.write.canvas import Canvas
from xlram.excel.write.formulas import CONTROL
from xlram.excel.write.packing import QuickWorkbook
from xlram.excel.write.pages import PageWriter
from xlram.excel.write.source import Source
from xlram.study.progress import progress
from xlram.words import Text


@contextmanager
def _warnings_as_errors() -> Iterator[None]:
    """XlsxWriter warns where it leaves something out of the file."""
    with warnings.catch_warnings():
        warnings.filterwarnings("error", category=UserWarning, module="xlsxwriter")
        try:
            yield
        except UserWarning as warning:
            raise WritingError(f"XlsxWriter warned: {warning}") from warning


@_warnings_as_errors()
def write_book(document: Document, marked: bool = False) -> bytes:
    """`marked` sheets are those of a result, which a later run replaces."""
    source = Source(document)
    theme.latin_width.set(theme.LATIN_WIDTHS[source.wording.language])
    book = QuickWorkbook()
    # That flag marks stored values as placeholders, and ours are real.
    book.calc_on_load = False
    book.set_properties(
        {
            "title": CONTROL.sub(" ", document.title),
            "author": CONTROL.sub(" ", document.author),
            "created": document.created or datetime.now(UTC),
        }
    )
    base = {
        "font_name": theme.FONTS[source.wording.language],
        "font_size": theme.FONT_SIZE,
        "valign": "vcenter",
    }

    @cache
    def formats(style: str, **extra: Any) -> Any:
        return book.add_format(base | theme.STYLES[style] | extra)

    writers = [
        PageWriter(Canvas(book, source.wording.say(page.name), source, formats), page)
        for page in document.pages
    ]
    for writer in writers:
        writer.lay_out()
    rows = sum(writer.end for writer in writers)
    # Packing the file takes about as long as filling its cells.
    with progress(Text("Writing the workbook"), 2 * rows) as advance:
        for writer in writers:
            writer.paint(document.marking, document.title)
            advance(writer.end)
        for number, writer in enumerate(writers if marked else (), 1):
            mark = SheetMark(number, *writer.canvas.sheet.counts())
            writer.canvas.define(mark.name, 0, 0, 0, 0)
        content = book.packed()
        advance(rows)
    return content
