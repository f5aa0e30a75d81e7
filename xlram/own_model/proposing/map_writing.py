"""A proposed map as a CSV file, or as the one table of a workbook."""

import csv
import io
from collections.abc import Sequence

from xlram.document import Matrix, Page, Paragraph
from xlram.document.document import Document
from xlram.excel.write.book import write_book
from xlram.intake.values import as_text
from xlram.own_model.proposing.proposal import Line
from xlram.words import Phrase, Text, Wording

HEADER: list[Phrase] = [
    "name",
    "reference",
    "scale",
    Text("Label found"),
    Text("Value found"),
    Text("Why it is commented out"),
]
_STARTS_A_FORMULA = tuple("=+-@\t\r")


def _row(line: Line, wording: Wording) -> list[str]:
    value = line.value.date().isoformat() if hasattr(line.value, "date") else line.value
    return [
        "# " * bool(line.doubt) + line.name,
        line.reference,
        "" if line.scale == 1 else f"{line.scale:.15g}",
        line.label,
        "" if value is None else as_text(value),
        wording.say(line.doubt),
    ]


def map_csv(lines: Sequence[Line], wording: Wording) -> bytes:
    """With the mark by which Excel knows UTF-8, and no label that it would take for a formula."""
    text = io.StringIO()
    rows = [_row(line, wording) for line in lines]
    for row in rows:
        row[3:5] = (f" {cell}" if cell.startswith(_STARTS_A_FORMULA) else cell for cell in row[3:5])
    csv.writer(text).writerows([list(map(wording.say, HEADER)), *rows])
    return text.getvalue().encode("utf-8-sig")


def map_workbook(lines: Sequence[Line], wording: Wording) -> bytes:
    advice = Text(
        "Check every line against your model. A line whose name begins with # is not used; delete "
        "the # to use it."
    )
    table = Matrix(None, HEADER, [_row(line, wording) for line in lines])
    page = Page(Text("Map"), Text("Proposed map"), [Paragraph(advice, "note"), table])
    return write_book(Document([page], language=wording.language))
