"""A document as a word processor sees it: headings, paragraphs, numbered tables and figures."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Literal

from xlram.document import blocks
from xlram.document.document import Document
from xlram.excel.write import theme
from xlram.excel.write.charts import description
from xlram.excel.write.source import Source
from xlram.frozen import frozen
from xlram.study.fields import Field, Table
from xlram.word import tables
from xlram.word.charts import chart_parts
from xlram.word.tables import TextTable
from xlram.words import Text

MARGIN_MM = 20
TEXT_POINTS = 482.0  # the width of A4 between those margins
TABLE_FONT_SIZE = 8.5
CELL_PADDING = 3.5  # points, on either side
LONGEST_WORD = 110.0  # points; a longer one is broken
CHART_ROW_POINTS, TALLEST_CHART = 14.0, 560.0
MOST_STRETCH = 2.5  # of a narrow table toward the page's width
WHOLE_TABLE_ROWS = 16  # a table up to this long stays on one page
_NOT_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")

Style = Literal["title", "subtitle", "heading 1", "heading 2", "lead", "body", "point", "note"]


@frozen
class Prose:
    style: Style
    text: str


@frozen
class Caption:
    kind: str  # "Table" or "Figure", in the document's language
    number: int
    text: str


@frozen
class NumberedTable:
    caption: Caption
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    numeric: Sequence[bool]
    strong: Sequence[int]
    widths: Sequence[float]  # points


@frozen
class NumberedChart:
    caption: Caption
    description: str
    xml: bytes
    workbook: bytes
    height: float  # points


Item = Prose | NumberedTable | NumberedChart


def legible(text: str) -> str:
    return _NOT_XML.sub(" ", text)


class Outline:
    def __init__(self, document: Document) -> None:
        theme.latin_width.set(theme.LATIN_WIDTHS[document.language])
        self.source = Source(document)
        self.counts: Counter[str] = Counter()
        self.shown: set[int] = set()  # a block of the Summary is not repeated
        for block in (block for page in document.pages for block in page.blocks):
            self._take_values(block)
        self.title = legible(document.title) or self.say(Text("Study report"))
        self.items: list[Item] = [Prose("title", self.title)]
        lines = filter(None, (document.marking, document.author))
        self.items += [Prose("subtitle", legible(line)) for line in lines]
        printed = [page for page in document.pages if page.printed]
        for chapter, pages in groupby(printed, lambda page: self.say(page.chapter or page.title)):
            self.items += [Prose("heading 1", chapter), *self._chapter(chapter, list(pages))]

    def say(self, phrase: object) -> str:
        return legible(self.source.wording.say(phrase))

    def _take_values(self, block: blocks.Block) -> None:
        if isinstance(block, blocks.Grid) and isinstance(block.table, Table):
            self.source.add(block.table, block.data)
        for figure in block.figures if isinstance(block, blocks.Figures) else ():
            if isinstance(figure.of, Field):
                self.source.add(figure.of, figure.value)

    def _chapter(self, chapter: str, pages: Sequence[blocks.Page]) -> Iterator[Item]:
        titles = {chapter, self.say(pages[0].title)}
        for page in pages:
            title = self.say(page.title)
            items = [item for block in page.main_blocks for item in self._items(block, chapter)]
            if items and title not in titles:
                titles.add(title)
                yield Prose("heading 2", title)
            yield from items

    def _items(self, block: blocks.Block, chapter: str) -> Iterator[Item]:
        if id(block) in self.shown:
            return
        self.shown.add(id(block))
        match block:
            case blocks.Heading():
                yield Prose("heading 2", self.say(block.text))
            case blocks.Paragraph():
                text = self.say(tables.value_of(block.text, self.source))
                if text and block.style != "byline":
                    yield Prose("lead" if block.style == "status" else block.style, text)
            case blocks.Chart():
                if parts := chart_parts(block, self.source):
                    caption = self._caption(
                        Text("Figure", context="caption"), self.say(block.title)
                    )
                    height = min(block.rows * CHART_ROW_POINTS, TALLEST_CHART)
                    yield NumberedChart(caption, self.say(description(block)), *parts, height)
            case _:
                if (table := self._table(block)) and table.rows:
                    title = self.say(table.title) or chapter
                    if isinstance(block, blocks.Figures) and title != chapter:
                        title = f"{chapter}: {title}"  # of many a "Result", say which
                    yield from self._numbered(table, title)

    def _table(self, block: blocks.Block) -> TextTable | None:
        match block:
            case blocks.Figures():
                return tables.figures_table(block, self.source)
            case blocks.Matrix():
                return tables.matrix_table(block, self.source)
            case blocks.Grid():
                return tables.grid_table(block, self.source)
            case blocks.Excerpt():
                return tables.excerpt_table(block, self.source)
            case blocks.Form():
                return tables.form_table(block, self.source)
            case blocks.FormTable():
                return tables.input_table(block, self.source)
        return None

    def _caption(self, kind: Text, text: str) -> Caption:
        self.counts[kind.english] += 1
        return Caption(self.say(kind), self.counts[kind.english], text)

    def _numbered(self, table: TextTable, title: str) -> Iterator[Item]:
        parts = _narrow_parts(table)
        for number, part in enumerate(parts, 1):
            words = title if len(parts) == 1 else f"{title} ({number}/{len(parts)})"
            yield NumberedTable(
                self._caption(Text("Table", context="caption"), words),
                list(map(legible, part.header)),
                [list(map(legible, row)) for row in part.rows],
                part.numeric,
                list(part.strong),
                _widths(part),
            )
        yield from (Prose("note", self.say(note)) for note in table.notes)


def _points(text: str) -> float:
    return theme.text_width(text, "header") * 0.62 * TABLE_FONT_SIZE + 2 * CELL_PADDING


def _needs(table: TextTable) -> tuple[list[float], list[float]]:
    """Each column's least width, and the width at which it would hardly wrap."""
    least, wanted = [], []
    for column, cells in enumerate(zip(*table.rows, strict=True)):
        heading = table.header[column] if table.header else ""
        words = [word for text in (heading, *cells) for word in text.split()]
        longest = max(map(_points, cells))
        low = max([*map(_points, words), longest / 3, _points(heading) / 4])
        least.append(min(low, LONGEST_WORD))
        wanted.append(max(least[-1], min(longest, TEXT_POINTS), _points(heading) / 2))
    return least, wanted


def _widths(table: TextTable) -> list[float]:
    least, wanted = _needs(table)
    if sum(least) < TEXT_POINTS < sum(wanted):
        share = (TEXT_POINTS - sum(least)) / (sum(wanted) - sum(least))
        return [low + (high - low) * share for low, high in zip(least, wanted, strict=True)]
    widths = wanted if sum(wanted) <= TEXT_POINTS else least
    return [width * min(TEXT_POINTS / sum(widths), MOST_STRETCH) for width in widths]


def _narrow_parts(table: TextTable) -> list[TextTable]:
    """A table too wide for the page is cut into several, each with the columns that name a row."""
    least, _ = _needs(table)
    keys, others = list(range(table.keys)), range(table.keys, len(least))
    if sum(least) <= TEXT_POINTS or not others:
        return [table]
    for count in range(2, len(others) + 2):
        size = -(-len(others) // count)
        groups = [[*keys, *others[start : start + size]] for start in range(0, len(others), size)]
        if all(sum(least[n] for n in group) <= TEXT_POINTS for group in groups):
            break
    return [tables.with_columns(table, group) for group in groups]
