"""A study's inputs once they are parsed, each remembering its cell."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from xlram.study.analysis import Analysis
from xlram.study.findings import Remark
from xlram.study.given import Assumption, Entry, Given
from xlram.study.glossary import Glossary
from xlram.study.problems import Fault, Refusal
from xlram.words import Phrase, Ref

if TYPE_CHECKING:
    from xlram.study.reading import ReadTable


@dataclass
class Inputs:
    glossary: Glossary
    given: Given
    values: dict[str, Any] = field(default_factory=dict)  # a linked cell is blank here
    links: dict[Ref, str] = field(default_factory=dict)  # input cell -> the output that it names
    defaulted: set[str] = field(default_factory=set)
    tables: dict[str, ReadTable] = field(default_factory=dict)
    analyses: tuple[Analysis, ...] = ()  # those that run, in the order in which they run
    skipped: tuple[Analysis, ...] = ()  # those whose sheet is there, but was left untouched
    remarks: list[Remark] = field(default_factory=list)
    assumptions: list[Assumption] = field(default_factory=list)

    def assumed_of(self, name: str) -> list[Phrase]:
        return [each.text for each in self.assumptions if each.name == name]

    @property
    def language(self) -> str:
        return str(self.values.get("study_language") or "en")

    @property
    def currency(self) -> str:
        return str(self.values.get("study_currency") or "KRW")

    def located(self, fault: Fault) -> Fault:
        """The fault with the cell that it is about, and what that cell holds."""
        entry = self.given.entries.get(fault.name)
        if fault.place or entry is None:
            return fault
        place, found = entry.place, None
        if isinstance(entry, Entry):
            found = entry.value
        elif fault.row is not None and (read := self.tables.get(fault.name)):
            column = fault.column or next(iter(read.columns))
            place, found = read.place(fault.row, column) or place, read.raw(fault.row, column)
        return replace(fault, place=place, found=found if fault.found is None else fault.found)

    def refusal(self, faults: list[Fault]) -> Refusal:
        return Refusal(*map(self.located, faults), language=self.language, currency=self.currency)
