"""What the page layout needs to know of any block, and the painters of plain text."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from xlram.document.blocks import Calc, Heading, Paragraph
from xlram.excel.write import theme
from xlram.excel.write.canvas import Canvas
from xlram.excel.write.paper import Paper
from xlram.study.fields import Field
from xlram.words import Text, Wording
from xlram.words.phrases import is_live

NUMBER_WIDTH = 9.0
WIDEST_TEXT = 46.0
LONGEST_WORD = 20.0
SHORT_TEXT = 8.0
LONG_TABLE_ROWS = 110  # about two pages
MEASURED_ROWS = 2000
HEAD_ROWS = 12  # the height of a title, a heading, notes and a header


def number_width(characters: int) -> float:
    """Room for a number, and for it to grow a digit or two when an input is edited."""
    return max(NUMBER_WIDTH, characters * 0.9 * theme.latin_width.get() + 3)


def least_number_width(characters: int) -> float:
    return characters * 0.9 * theme.latin_width.get() + 0.8


def least_text_width(texts: Iterable[str], style: str = "text") -> float:
    """Room for the longest word, and for the longest text in about three lines."""
    texts = set(texts)
    sizes = [theme.text_width(word, style) for text in texts for word in text.split()]
    sizes += [theme.text_width(text, style) / 3 for text in texts]
    if style == "text":  # or one short remark would double the height of every row
        sizes += [size for size in map(theme.text_width, texts) if size <= SHORT_TEXT]
    return min(max(sizes, default=0) + 1.5, LONGEST_WORD)


def text_column_width(texts: Iterable[str]) -> float:
    return min(max(map(theme.text_width, texts), default=0) + 3, WIDEST_TEXT)


def column_title(field: Field, wording: Wording, power: int = 0) -> str:
    unit = field.unit.say(wording, power if field.unit.readable else 0)
    return wording.say(field.label) + (f"\n({unit})" if unit else "")


def header_width(title: str) -> float:
    """Room for the title in about three lines."""
    words = [theme.text_width(word, "header") for word in title.split()]
    unit = theme.text_width(title.partition("\n")[2], "header") - 1.5
    wrapped = min(max([*words, sum(words) / 2.3]), WIDEST_TEXT)  # a name may be any length
    return max(wrapped, min(unit, 14)) + 2.5


def excerpt_note(printed: int, rows: int) -> Text:
    return Text(
        "The first {printed} of {rows:.0f} rows are shown. The workbook holds them all.",
        printed=printed,
        rows=rows,
    )


class Painter:
    """Measures one block, learns its place, and then writes it."""

    rows = 1
    gap = True  # a blank row follows
    rest = (0, 0.0)  # from this column on, the page must be at least this wide
    printed_rows: int | None = None  # if the block is last, printing may stop after these
    header_rows: range | None = None  # to freeze and repeat, counted from the block's top
    may_warn = False  # an edit may put "out of date" or the like in its cells
    least: Sequence[float] = ()  # how far its columns may give way; by default not at all
    on_paper = False
    blank = False  # until an edit fills it, so that it serves as the gap before it
    leads_on = False  # it stays on the page of the block that follows
    has_yes_no = False
    rules: Sequence[tuple[str, Mapping[str, Any]]] = ()  # conditional formats: a test and a look
    ruled_area: tuple[int, int, int, int] | None = None  # by default the whole block
    top = 0

    def __init__(self, canvas: Canvas) -> None:
        self.canvas = canvas
        self.source = canvas.source

    def widths(self) -> Sequence[float]:
        return ()

    def points(self, width: float) -> float:
        """About how tall it is on a page of some width."""
        return self.rows * theme.ROW_POINTS

    def excerpt_rows(self) -> int:
        """How many rows of a long table fill the rest of one printed page, in fives."""
        rows = int(Paper.for_columns(self.canvas.widths).room / theme.ROW_POINTS) - HEAD_ROWS
        return rows - rows % 5

    def place(self, top: int, last: bool) -> None:
        self.top = top

    def paint(self) -> None:
        raise NotImplementedError


class TextPainter(Painter):
    def __init__(self, canvas: Canvas, block: Heading | Paragraph) -> None:
        super().__init__(canvas)
        self.block = block
        self.may_warn = isinstance(block.text, Calc) or is_live(block.text)
        self.gap = isinstance(block, Paragraph) and block.gap
        self.leads_on = isinstance(block, Heading) or (
            block.style in ("note", "status") and not block.gap
        )
        self.blank = isinstance(block, Paragraph) and block.style == "status"

    def points(self, width: float) -> float:
        if isinstance(self.block, Heading) or self.blank:
            return theme.ROW_POINTS
        text, style = (
            self.canvas.say(getattr(self.block.text, "value", self.block.text)),
            self.block.style,
        )
        lines = max(theme.line_count(text, width, style), self.block.lines)
        return theme.height(lines, style, self.source.wording.language)

    def paint(self) -> None:
        if isinstance(self.block, Heading):
            self.canvas.across(self.top, self.block.text, "heading")
            return
        self.canvas.across(self.top, self.block.text, self.block.style)
        self.canvas.make_room(self.top, self.block.lines, self.block.style)


class ColorKeyPainter(Painter):
    KEY = (
        ("input", Text("Input"), Text("Change it, and the workbook follows.")),
        (
            "text",
            Text("Formula"),
            Text("Calculated on the sheet. Row numbers and labels look the same."),
        ),
        (
            "value",
            Text("Value"),
            Text("A constant, or a figure from xlram that a sheet cannot compute."),
        ),
        ("answer", Text("Answer"), Text("The row that a table selects.")),
    )
    rows = 1 + len(KEY)

    def paint(self) -> None:
        canvas = self.canvas
        canvas.across(self.top, Text("Color key"), "heading")
        for row, (style, kind, meaning) in enumerate(self.KEY, self.top + 1):
            canvas.put(row, 0, kind, style, align="left")
            canvas.put(row, 1, meaning, "text", len(canvas.widths) - 1, indent=1)
