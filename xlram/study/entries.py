"""Inputs as they were found, before any of them is parsed or judged."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from xlram.frozen import frozen, mutable
from xlram.study.findings import Finding
from xlram.study.problems import Place, Problem
from xlram.words import Phrase


@frozen
class Nearby:
    """Text that stands near an input, and may say what its numbers are in."""

    text: str
    place: Place | None
    # A label is the input's own. A distant text may belong to something else on the sheet.
    side: Literal["label", "above", "beside", "below", "distant"] = "above"
    over: int | None = None  # the position of the table's column that it stands over
    alone: bool = True  # it is the only text in its row
    among_ours: bool = False  # where xlram writes too, so only a plain caption counts


@frozen
class Assumption:
    """How an input was understood, where its cells did not say so themselves."""

    name: str
    text: Phrase
    column: str | None = None
    factor: float = 1.0  # what its numbers were multiplied by


@dataclass
class Entry:
    """One scalar. A blank cell has the value None; a link is the output's name."""

    value: Any
    place: Place | None = None
    source: str | None = None  # what the analyst typed in the template's source and note columns
    note: str | None = None
    nearby: Sequence[Nearby] = ()
    scale: float = 1.0  # by which a map has multiplied it


@dataclass
class Rows:
    """One table: its cells row by row, the header among them."""

    cells: Sequence[Sequence[Any]]
    place: Place | None = None
    place_of: Callable[[int, int], Place | None] = lambda row, column: None
    nearby: Sequence[Nearby] = field(default=(), kw_only=True)
    # By row and position: cells that are struck through, and formulas that total their column.
    struck: Collection[tuple[int, int]] = field(default=(), kw_only=True)
    totaling: Collection[tuple[int, int]] = field(default=(), kw_only=True)


@mutable
class Entries:
    by_name: dict[str, Entry | Rows] = field(default_factory=dict)  # blanks too
    problems: list[Problem] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    assumptions: list[Assumption] = field(default_factory=list)
    paths: list[Path] = field(default_factory=list)  # the files read: the workbook, then any other
    digest: str | None = None  # SHA-256 of the workbook
    model: Any = None  # what `own_model` knows of the workbook, for a result that joins it
    own_names: frozenset[str] = frozenset()  # xlram's later names, which here are the analyst's
