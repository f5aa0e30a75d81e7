"""What a sheet is made of, as data, with no cell coordinates.

A formula names scalars as they are, and table cells in braces:

    {hours}                   this row of this table      {previous.hours}, {next.hours}
    {upto.hours}              from the first row down to this one
    {above.hours}             from the header down to the previous row
    {cost_levels.frequency}   a whole column              {cost_flows.labor:overhead} several
    {cost_levels@frequency}   the same row number of another table
    {cost_levels[2].level}    one cell; rows count from 0   {cost_levels[2:5].level} rows 2 to 4
    {none}                    the words for this field's "there is none"
    {off_table}               the words for an answer that an edit has moved off its table
    {anything_else}           a phrase given in `words`
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, field
from itertools import takewhile
from typing import Any, Literal, TypeAlias

from xlram.frozen import frozen
from xlram.study.columns import Columns
from xlram.study.fields import Field, Table
from xlram.study.records import FieldRef
from xlram.words import Phrase, Ref, Text

OFF_TABLE = Text("off the table")
OUT_OF_DATE = Text("out of date: run xlram again")
FAILS = Text("FAILS")


def cell(ref: Ref) -> str:
    """How a formula refers to `ref`."""
    if ref.column is None:
        return ref.name
    return f"{{{ref.path}}}" if ref.row is None else f"{{{ref.name}[{ref.row}].{ref.column}}}"


def same_row(column: Ref) -> str:
    """How a table's formula refers to the same row number of another table."""
    return f"{{{column.name}@{column.column}}}"


@frozen
class Calc:
    """A formula for a single cell, with the value that the model gives for it."""

    formula: str
    value: Any
    like: Field | FieldRef | None = None  # whose number format and missing words it takes


@frozen
class Heading:
    text: Phrase


@frozen
class Paragraph:
    """Wrapped text across the page. It is a formula if the phrase holds a `Ref`."""

    text: Phrase | Calc
    # A status says nothing until an edit brings something to say.
    style: Literal["body", "note", "lead", "point", "status", "byline"] = "body"
    lines: int = 1  # at least; room for a sentence that an edit may bring
    gap: bool = True  # a blank row follows


@frozen
class Figure:
    """A named scalar. With no formula it is a constant or, given `rests_on`, a marked value."""

    of: Ref | Field | str  # an output; or a Field, named `xlram_...`, together with `value`
    formula: str | None = None
    _: KW_ONLY
    rests_on: Sequence[Ref | str] = ()  # inputs, tables or columns whose edit makes it out of date
    words: Mapping[str, Phrase] = field(default_factory=dict)
    value: Any = None

    @property
    def name(self) -> str:
        return self.of if isinstance(self.of, str) else self.of.name


@frozen
class Figures:
    title: Phrase | None
    figures: Sequence[Figure]


@frozen
class Column:
    """One formula, filled down. Without one the cells are values: keys, counters, solutions.

    A list gives each row its own formula, or None for a value.
    """

    of: Ref | str
    formula: str | Sequence[str | None] | None = None
    _: KW_ONLY
    first: str | None = None  # the first row's formula, where it differs; "" for a value
    rests_on: Sequence[Ref | str] = ()  # as for a Figure
    words: Mapping[str, Phrase] = field(default_factory=dict)
    beside: bool = False  # a last column of workings: off paper, and outside the table's name
    mixed: bool = False  # its cells differ in kind, so each gets its own number format

    @property
    def name(self) -> str:
        return self.of if isinstance(self.of, str) else str(self.of.column)


@frozen
class Grid:
    """A table. A long one goes last on its page: only its first rows are then printed."""

    table: Ref | Table | str  # an output; or, with `data`, a Table that only the sheet needs
    columns: Sequence[Column]
    _: KW_ONLY
    data: Columns | None = None  # a cell may also be a phrase, a Ref or a Calc
    title: Phrase | None = None  # by default the table's label
    note: Phrase | None = None
    highlight: str | None = None  # a formula that is TRUE on the rows to shade
    # Rows below the data that an edit may fill. The first column's formula gives "" where there
    # is no row, and the writer blanks the other columns there.
    spare_rows: int = 0
    print_all: bool = False  # however long it is

    @property
    def name(self) -> str:
        return self.table if isinstance(self.table, str) else self.table.name


@frozen
class Excerpt:
    """The first rows of a long table, then the rows around the answer, which it follows."""

    table: Ref | str
    around: Ref  # the answer's row, counted from 1
    title: Phrase
    columns: Sequence[Ref | str] = ()  # by default the public ones


Cell: TypeAlias = Phrase | Calc | float | None


@frozen
class Matrix:
    """A free arrangement of labels and live cells, such as a paper's results table."""

    title: Phrase | None
    header: Sequence[Cell]
    rows: Sequence[Sequence[Cell]]
    _: KW_ONLY
    strong: Sequence[int] = ()  # rows in bold, such as totals
    own_units: bool = False  # each row ends in one Ref, and the writer adds its unit beside it


@frozen
class Span:
    """Rows `start` up to `stop` of a column."""

    table: str
    column: str
    start: int = 0
    stop: int | None = None


def span(column: Ref, start: int = 0, stop: int | None = None) -> Span:
    return Span(column.name, str(column.column), start, stop)


Points: TypeAlias = Ref | Span | Sequence[Cell]  # a whole column, a part of one, or single cells
Look: TypeAlias = Literal[
    "line",
    "line_points",
    "points",
    "hollow",  # gray points, in the background
    "labeled",  # points that carry the series' name
    "mark",  # the answer
    "guide",  # a target or a limit
    "bound",  # a thin dashed line
    "thin",  # a thin line, such as the steps of an estimate
    "ruling",  # a line of graph paper, named at its start
    "unseen",  # only stretches an axis
]


@frozen
class Series:
    """A point with no figure is not drawn, nor is a series with no such point."""

    label: Phrase
    x: Points
    y: Points
    look: Look = "line"
    _: KW_ONLY
    label_at: Literal["above", "below", "left", "right"] | None = None  # in place of the legend
    color: int | None = None  # which of the chart's colors, for series that belong together


@frozen
class Axis:
    like: Field | FieldRef  # its unit and number format, and by default its title
    label: Phrase | None = None
    _: KW_ONLY
    low: float | None = None  # leave open unless no edit can move the data past it
    high: float | None = None
    log: bool = False
    step: float | None = None  # between ticks
    decimals: int | None = None
    ticks: bool = True  # without them, it has no figures and no grid lines


@frozen(eq=False)
class Chart:
    """A native chart, whose title states its point. Except for `xy`, x holds the categories."""

    title: Phrase
    x: Axis
    y: Axis
    series: Sequence[Series]
    _: KW_ONLY
    kind: Literal["xy", "columns", "stacked", "bars", "stacked_bars"] = "xy"
    rows: int = 17  # its height, in lines of a table
    show_values: bool = False  # on each bar
    overlap: bool = False  # the series' bars share one line, as in a tornado


@frozen
class EndOfPrint:
    """The blocks after this one are on the sheet, but not on paper."""


@frozen
class ColorKey:
    """What each kind of shading means."""


@frozen
class Question:
    """One scalar input, as a row of a form."""

    field: Field
    value: Any = None
    link: str | None = None
    source: Phrase | None = None
    note: Phrase | None = None
    guidance: Phrase | None = None  # xlram's own words, beside the printed part
    required: bool = False  # a template marks it


@frozen
class Form:
    title: Phrase
    questions: Sequence[Question]
    live: bool = False  # formulas read these cells, so they take nothing but valid numbers


@frozen
class FormTable:
    """One input table, as an Excel table."""

    table: Table
    data: Mapping[str, Sequence[Any]]
    links: Mapping[tuple[int, str], str] = field(default_factory=dict)
    blank_rows: int = 0
    live: bool = False
    _: KW_ONLY
    note: Phrase | None = None  # under the heading
    guidance: Phrase | None = None  # xlram's own words, beside the printed part
    hints: Mapping[str, Phrase] = field(default_factory=dict)  # by column, above its heading


Block: TypeAlias = (
    Heading
    | Paragraph
    | Figures
    | Grid
    | Excerpt
    | Matrix
    | Chart
    | EndOfPrint
    | ColorKey
    | Form
    | FormTable
)


@frozen
class Page:
    name: Text  # of the sheet: at most 31 characters in every language
    title: Phrase
    blocks: Sequence[Block]
    one_page: bool = False
    printed: bool = True  # raw steps are for the screen: paper and reports show an excerpt
    chapter: Phrase | None = None  # in a report, the heading that it shares with its neighbors

    @property
    def main_blocks(self) -> list[Block]:
        """Those before any `EndOfPrint`."""
        return list(takewhile(lambda block: not isinstance(block, EndOfPrint), self.blocks))


@frozen
class Check:
    """Two figures, reached in different ways, that must agree. Skipped while either is null."""

    label: Phrase
    figure: Ref | Calc
    against: Ref | Calc | int
    relation: Literal["equal", "at_most"] = "equal"


@frozen(kw_only=True)
class Report:
    """All that one analysis adds to the result workbook."""

    pages: Sequence[Page]
    method: Sequence[Phrase]  # for About: a few paragraphs, with the equations
    sources: Sequence[Text] = ()
    checks: Sequence[Check] = ()
    chart: Chart | None = None  # offered to the Summary
    summary: Sequence[Block] = ()  # shown on the Summary in place of its headline figures
