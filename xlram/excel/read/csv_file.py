"""A table from a text file, in the encodings and with the separators that people save."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from pathlib import Path

from xlram.excel.read.package import read_file, refuse_if_wrapped
from xlram.frozen import frozen
from xlram.study.problems import Place, Problem, Refusal
from xlram.words import Text

_SEPARATORS = ",;\t|"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE_ROWS = 50
_SAVE_AS_CSV = Text("Save it as CSV UTF-8.")


@frozen
class TextTable:
    rows: list[list[str]]  # without blank rows
    numbers: list[int]  # the row in which a spreadsheet would show each
    separator: str

    def overfull_row(
        self, first: int, width: int, is_note: Callable[[str], bool] = lambda text: False
    ) -> int | None:
        """The first row, from `first` on, in which the separator seems to have split a value."""
        # Blank cells past the header are harmless, unless a split number has pushed them there.
        ragged = len({len(row) for row in self.rows[first:]}) > 1
        split = re.compile(r"\d\t\d" if ragged else r"\d\t0\d\d(\t|$)")
        for index, row in enumerate(self.rows[first:], first):
            if len(row) <= width or is_note(row[0]):
                continue
            if "".join(row[width:]).strip():
                return index
            if self.separator == "," and split.search("\t".join(row)):
                return index
        return None

    def swallowing_row(self, width: int) -> int | None:
        """The first row in which a stray quotation mark seems to have taken in the rows below."""
        for index, row in enumerate(self.rows):
            if "\n" not in "".join(row):
                continue
            for cell in row:
                lines = cell.count("\n")
                whole_rows = cell.count(self.separator) >= lines * (width - 1) > 0
                if (
                    lines
                    and whole_rows
                    and re.search(rf"(^|\S){re.escape(self.separator)}(\S|$)", cell)
                ):
                    return index
        return None


def read_csv(path: Path, most_rows: int, score: Callable[[Sequence[str]], int] = len) -> TextTable:
    """At most `most_rows` + 1 rows, split by the separator that gives the best-scoring header."""
    text = _decoded(path, read_file(path)).rstrip("\x1a")
    if declared := re.match(r'"?sep=(.)"?[^\S\r\n]*(?:\r\n?|\n)', text, re.IGNORECASE):
        text, separator = text[declared.end() :], declared[1]
    else:
        separator = max(_SEPARATORS, key=lambda each: _merit(text[:65_536], each, score))
    table = TextTable([], [], separator)
    number = 0
    try:
        for number, row in enumerate(_rows(text, separator), 1):
            if any(cell.strip() for cell in row):
                table.rows.append(row)
                table.numbers.append(number)
            if len(table.rows) > most_rows:
                break
    except csv.Error as error:
        cause = Text("A quotation mark in this row is not closed, or a cell is far too long.")
        place = Place(path.name, f"A{number + 1}")
        raise Refusal(Problem(str(path), cause, _SAVE_AS_CSV, place=place)) from error
    return table


def _rows(text: str, separator: str, strict: bool = True) -> Iterator[list[str]]:
    lines: Iterator[str] = io.StringIO(text, newline="")
    if strict and '" ' in text:  # padding after a quoted cell is not an open quotation
        padding = re.compile(rf'(?<=[^"]") +(?={re.escape(separator)}|\r?$)')
        lines = (padding.sub("", line) for line in lines)
    return csv.reader(lines, delimiter=separator, skipinitialspace=separator != " ", strict=strict)


def _merit(sample: str, separator: str, score: Callable[[Sequence[str]], int]) -> tuple[int, int]:
    try:
        rows = list(islice(_rows(sample, separator, strict=False), _SAMPLE_ROWS))
    except csv.Error:
        return 0, 0
    header = max(rows, key=score, default=[])
    return score(header), sum(len(row) == len(header) for row in rows)


def _decoded(path: Path, content: bytes) -> str:
    refuse_if_wrapped(path, content)
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise Refusal(Problem(str(path), Text("This is a workbook, not a CSV file."), _SAVE_AS_CSV))
    encodings = [encoding for mark, encoding in _MARKS if content.startswith(mark)][:1]
    if not encodings and content.count(0) > len(content) / 10:  # UTF-16 with no mark
        encodings = ["utf-16-le" if content[1::2].count(0) > content[::2].count(0) else "utf-16-be"]
    reached = 0
    for encoding in encodings or ["utf-8", "cp949"]:
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError as error:
            reached = max(reached, error.start)
            continue
        if "\0" not in text and (encoding != "cp949" or _is_korean(text)):
            return text
    cause = Text("The file is not text in UTF-8, UTF-16 or CP949.")
    line = content.count(b"\n", 0, reached) + 1
    place = Place(path.name, f"A{line}") if reached else None
    raise Refusal(Problem(str(path), cause, _SAVE_AS_CSV, place=place))


def _is_korean(text: str) -> bool:
    """Other code pages often decode as CP949, but into rare syllables and Chinese characters."""
    letters = re.findall("[\u4e00-\u9fff\uac00-\ud7a3\uf900-\ufaff]", text[:1_000_000])
    common = sum("가" <= each <= "힣" and len(each.encode("euc-kr")) == 2 for each in letters)
    return common >= 0.8 * len(letters)
