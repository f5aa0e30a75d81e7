"""One declaration per input and output. Validation, templates, labels and docs all read it."""

import dataclasses
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY
from functools import cached_property
from typing import Any, Literal

from xlram.frozen import frozen
from xlram.study.units import NO_UNIT, Unit
from xlram.words import Join, Phrase, Text

Kind = Literal["number", "whole", "text", "choice", "yes_no", "date"]

MOST_TABLE_ROWS = 500_000
MOST_LIVE_ROWS = 20_000  # of an input table; a longer one is not worth formulas for each row
MOST_STEP_ROWS = 100_000
NONE = Text("none")


@frozen(eq=False)
class Field:
    """A scalar, or a column of a table."""

    name: str
    label: Text
    unit: Unit = NO_UNIT
    _: KW_ONLY
    kind: Kind = "number"
    note: Text | None = None
    optional: bool = False  # an input that may be blank; an output that may be null
    default: Any = None  # on a working, this makes it a constant
    at_least: float | None = None
    above: float | None = None
    at_most: float | None = None
    below: float | None = None
    # Each choice, with the other spellings that mean it.
    choices: Mapping[str, Sequence[str]] = dataclasses.field(default_factory=dict)
    # Other headings that plainly mean this column. Its own name or label wins over them.
    synonyms: Sequence[str] = ()
    # For two choices that exclude each other: headings over yes or no, with the choice that yes
    # means. A choice's negation, such as "not failed", is then the other choice.
    yes_no_headings: Mapping[str, str] = dataclasses.field(default_factory=dict)
    # What its heading may add, as in "low (P10)". `ReadTable.qualifiers` says which was there.
    qualifiers: Sequence[str] = ()
    digits: int | None = None  # decimals shown; small values get more
    scientific: bool = False
    missing: Text | str = NONE  # what the cell of a null output says
    # How a workbook displays fixed values, such as a key or the interval 0. The cell keeps the key.
    captions: Mapping[str | int, Text] = dataclasses.field(default_factory=dict)
    working: bool = False  # a column that is on the sheet, but not in the API or the JSON
    since: int = 1  # the workbook format that brought this name
    # Text that a result follows when it is edited there. Other edited text asks for a new run.
    renamable: bool = False
    groups_rows: bool = False  # so a blank under a name may have meant that name
    takes_null_link: bool = False  # a link to an output that is null counts as a blank
    example: Any = None  # a typical value, which a blank template shows beside the input
    blank: Text | None = None  # what to type, for the refusal of a required input left blank

    @property
    def field(self) -> "Field":
        """Itself, so that a field serves wherever a reference to one does."""
        return self

    @property
    def numeric(self) -> bool:
        return self.kind in ("number", "whole")

    @property
    def required(self) -> bool:
        return not self.optional and self.default is None

    @property
    def unit_spec(self) -> str:
        """The number format that money or a fraction needs in a sentence; empty for the rest."""
        return {"money": "money", "fraction": f".{self.digits or 1}%"}.get(self.unit.symbol, "")

    def admits(self, value: float) -> bool:
        return not (
            (self.at_least is not None and value < self.at_least)
            or (self.above is not None and value <= self.above)
            or (self.at_most is not None and value > self.at_most)
            or (self.below is not None and value >= self.below)
        )

    def caption(self, value: Any) -> Phrase:
        typed = f"{value:.12g}" if isinstance(value, float) else str(value)
        return self.captions.get(value, typed)

    def quote(self, value: object) -> Phrase:
        """A bound or a default, as a user would type it."""
        if isinstance(value, bool):
            return Text("yes") if value else Text("no")
        if self.unit.symbol == "fraction" and isinstance(value, int | float):
            return f"{value * 100:g}%"
        return f"{value:,.15g}" if isinstance(value, int | float) else str(value)

    @property
    def allowed(self) -> Phrase:
        """What may be typed, in words: "above 0, at most 100%". Empty if anything may."""
        if self.choices:
            return Join(list(self.choices), ", ")
        bounds = [
            (self.at_least, Text("at least {bound}", bound=self.quote(self.at_least))),
            (self.above, Text("above {bound}", bound=self.quote(self.above))),
            (self.at_most, Text("at most {bound}", bound=self.quote(self.at_most))),
            (self.below, Text("below {bound}", bound=self.quote(self.below))),
        ]
        return Join([words for bound, words in bounds if bound is not None], ", ")


REMARKS = Field("note", Text("Source or note"), kind="text", optional=True)


@frozen(eq=False)
class Table:
    name: str
    label: Text
    columns: Sequence[Field]
    _: KW_ONLY
    key: Sequence[str] = ()  # the columns that identify a row; an input may not repeat them
    note: Text | None = None
    optional: bool = False
    default: Sequence[Sequence[Any]] | None = None  # rows, used when none are given
    most_rows: int = MOST_TABLE_ROWS
    long: bool = False  # often hundreds of rows, so it has a template sheet to itself
    # Given the qualifiers in its headings, what they put in other columns. May raise ValueProblem.
    implied: Callable[[Mapping[str, str]], Mapping[str, float]] | None = None
    since: int = 1  # the workbook format that brought this name

    @property
    def required(self) -> bool:
        return not self.optional and self.default is None

    @cached_property
    def by_name(self) -> dict[str, Field]:
        return {column.name: column for column in (REMARKS, *self.columns)}

    @property
    def public_columns(self) -> list[Field]:
        return [column for column in self.columns if not column.working]

    @property
    def input_columns(self) -> tuple[Field, ...]:
        """Every input table ends in a free-text column, which is carried into the result."""
        return (*self.columns, REMARKS)


Declaration = Field | Table
