"""Inputs as they were found, before any of them is parsed or judged."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from xlram.study.findings import Remark
from xlram.study.problems import Fault, Place


@dataclass
class Entry:
    """One scalar. A blank cell has the value None; a link is the output's name."""

    value: Any
    place: Place | None = None
    source: str | None = None  # what the analyst typed in the template's source and note columns
    note: str | None = None


@dataclass
class Rows:
    """One table: its cells row by row, the header among them."""

    cells: Sequence[Sequence[Any]]
    place: Place | None = None
    place_of: Callable[[int, int], Place | None] = lambda row, column: None


@dataclass
class Given:
    entries: dict[str, Entry | Rows] = field(default_factory=dict)  # by input name, blanks too
    faults: list[Fault] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)
    paths: list[Path] = field(default_factory=list)  # the files read: the workbook, then any other
    digest: str | None = None  # SHA-256 of the workbook
    own_names: frozenset[str] = frozenset()  # xlram's later names, which here are the analyst's
