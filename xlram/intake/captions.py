"""The units of a table's columns, from its headings and from every text around its rows."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache, cached_property

from xlram.intake.headers import Header, Words, column_of
from xlram.intake.spelling import folded, in_every_language, squeezed
from xlram.intake.stated_units import StatedUnits, read_as, stated_units
from xlram.intake.statements import parse
from xlram.intake.values import cell_at, is_blank
from xlram.study.entries import Nearby, Rows
from xlram.study.fields import REMARKS, Table
from xlram.study.hints import OPTIONAL, REQUIRED, SOMETIMES, for_example

_SAMPLE_ROWS = 2_000


def table_units(
    table: Table, rows: Rows, header: Header, footnotes: Sequence[Nearby], currency: str
) -> StatedUnits:
    texts = _Texts(table, rows, header)
    columns = {
        found[0]: table.by_name[name]
        for name, found in header.positions.items()
        if name != REMARKS.name
    }
    headings = {name: texts.placed(words) for name, words in header.units.items()}
    nearby = [*texts.inside(), *texts.outside(), *footnotes]
    nearby = [replace(text, text=_without_our_words(table, text.text)) for text in nearby]
    return stated_units(columns, headings, nearby, currency, texts.heads_another, texts.names_rows)


class _Texts:
    def __init__(self, table: Table, rows: Rows, header: Header) -> None:
        self.table = table
        self.rows = rows
        self.header = header
        self.sample = rows.cells[header.first_data_row : header.first_data_row + _SAMPLE_ROWS]

    def placed(self, words: Words) -> Nearby:
        return Nearby(words.text, self.rows.place_of(words.row, words.at), over=words.at)

    def inside(self) -> Iterator[Nearby]:
        """Texts above the header, and those in it that head no figures."""
        in_row = Counter(words.row for words in self.header.above)
        for words in self.header.above:
            yield replace(self.placed(words), alone=in_row[words.row] == 1)
        loose = [Words(text, self.header.row, at) for at, text in self.header.strangers.items()]
        for words in loose:
            empty = all(is_blank(cell_at(row, words.at)) for row in self.sample)
            announced = any(each.led for each in parse(words.text).statements)
            if self._is_caption(words.text) if empty else announced and parse(words.text).plain:
                yield replace(self.placed(words), side="beside", over=None)
        if findings := self.header.units.get(REMARKS.name):
            yield replace(self.placed(findings), side="beside", over=None)

    def outside(self) -> Iterator[Nearby]:
        """Texts from beyond the table's range, but for labels that only repeat its headings."""
        for text in self.rows.nearby:
            found = column_of(self.table, text.text)
            own = found and text.over in self.header.positions.get(found[0].name, ())
            # A blank template's labels say KRW, whatever currency is filled in later.
            foreign = {each.currency for each in parse(text.text).statements} - {"", "krw", "원"}
            if foreign or not (own and text.side == "label"):
                yield text

    @staticmethod
    def _is_caption(text: str) -> bool:
        """ "Freight (USD)" is a column left blank, and speaks of no other."""
        return not re.fullmatch(r"[^(\[]+[(\[][^:]*[)\]]", text) or parse(text).plain

    def heads_another(self, words: str) -> bool:
        return bool(words) and any(
            squeezed(words) == squeezed(heading) for heading in self.header.strangers.values()
        )

    def names_rows(self, words: str) -> bool:
        """Whether words single out some of the rows, or may mean a column that is not read."""
        if words in (
            word for each in self.header.strangers.values() for word in folded(each).split()
        ):
            return True
        found = [name for name in self._row_names if re.search(rf"\b{re.escape(name)}", words)]
        return bool(found) and len(found) < len(self._row_names)

    @cached_property
    def _row_names(self) -> set[str]:
        texts = [c.name for c in self.table.columns if c.kind == "text"]
        positions = [at for name in texts for at in self.header.positions.get(name, ())]
        cells = (cell_at(row, at) for at in positions for row in self.sample)
        return {folded(cell) for cell in cells if isinstance(cell, str) and len(cell.strip()) > 1}


def _without_our_words(table: Table, text: str) -> str:
    """xlram's own notes are no captions, even in a copy of a sheet that has lost its layout."""
    for note in in_every_language(table.note):
        text = text.replace(note, "")
    text = _marks().sub("", text).strip()
    return _assumptions(table).sub("", text).strip() if ":" in text else text


@cache
def _marks() -> re.Pattern[str]:
    marks = [words for mark in (REQUIRED, OPTIONAL, SOMETIMES) for words in in_every_language(mark)]
    examples = (
        re.escape(each).replace("ANYTHING", ".+")
        for each in in_every_language(for_example("ANYTHING"))
    )
    return re.compile(
        rf"(?s)^(?:{'|'.join(map(re.escape, marks))})(?:\s+(?:{'|'.join(examples)}))?"
    )


@cache
def _assumptions(table: Table) -> re.Pattern[str]:
    sentences = (
        re.escape(sentence).replace("ANYTHING", ".+?") + r"(?= |$)"
        for column in table.columns
        for sentence in in_every_language(read_as(column.label, "ANYTHING", "ANYTHING"))
    )
    return re.compile("|".join(sentences))
