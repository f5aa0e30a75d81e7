"""A study's inputs once they are parsed, each remembering its cell."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import field, replace
from typing import Any, Protocol

from xlram.frozen import mutable
from xlram.study.analysis import Analysis
from xlram.study.entries import Assumption, Entries, Entry
from xlram.study.fields import Field
from xlram.study.findings import Finding
from xlram.study.glossary import Glossary
from xlram.study.problems import Place, Problem, Refusal
from xlram.words import Phrase, Ref


class TableCells(Protocol):
    """Where each value of a table was read."""

    row_indexes: Sequence[int]
    positions: dict[str, int]

    def place(self, row: int, column: str) -> Place | None: ...
    def raw(self, row: int, column: str) -> object: ...


@mutable
class Study:
    glossary: Glossary
    entries: Entries
    values: dict[str, Any] = field(default_factory=dict)  # a linked cell is blank here
    links: dict[Ref, str] = field(default_factory=dict)  # input cell -> the output that it names
    defaulted: set[str] = field(default_factory=set)
    tables: dict[str, TableCells] = field(default_factory=dict)
    analyses: tuple[Analysis, ...] = ()  # those that run, in the order in which they run
    by_importance: tuple[Analysis, ...] = ()  # the same, in the Summary's order
    skipped: tuple[Analysis, ...] = ()  # those whose sheet is there, but was left untouched
    findings: list[Finding] = field(default_factory=list)
    read_again: Callable[[Entries, Sequence[str]], Study] | None = None  # intake supplies it
    assumptions: list[Assumption] = field(default_factory=list)
    # Reads what was typed for a field, given the currency, or raises `ValueProblem`. It serves a
    # cell that holds another input's value, such as one end of a range.
    parse: Callable[[Field, object, str], Any] = lambda field, typed, currency: typed

    def changed(self, settings: Sequence[str]) -> Study:
        """The study with some inputs set anew, and without the analyses that would run it again."""
        assert self.read_again
        reruns = {name for name, owner in self.glossary.owner.items() if owner.reruns}
        kept = {name: each for name, each in self.entries.by_name.items() if name not in reruns}
        return self.read_again(Entries(kept, assumptions=list(self.entries.assumptions)), settings)

    def assumed_of(self, name: str) -> list[Phrase]:
        return [each.text for each in self.assumptions if each.name == name]

    @property
    def language(self) -> str:
        return str(self.values.get("study_language") or "en")

    @property
    def currency(self) -> str:
        return str(self.values.get("study_currency") or "KRW")

    @property
    def usage(self) -> str:
        return str(self.values.get("study_usage_unit") or "hours")

    def located(self, problem: Problem) -> Problem:
        """The problem with the cell that it is about, and what that cell holds."""
        entry = self.entries.by_name.get(problem.name)
        if problem.row is not None and (cells := self.tables.get(problem.name)):
            names = (cells.raw(problem.row, key) for key in self.glossary.table(problem.name).key)
            problem = replace(problem, key=next((n for n in names if isinstance(n, str)), None))
        if problem.place or entry is None:
            return problem
        place, found = entry.place, None
        if isinstance(entry, Entry):
            found = entry.value
        elif problem.row is not None and (read := self.tables.get(problem.name)):
            column = problem.column or self.glossary.table(problem.name).columns[0].name
            place, found = read.place(problem.row, column) or place, read.raw(problem.row, column)
        return replace(
            problem, place=place, found=found if problem.found is None else problem.found
        )

    def refusal(self, problems: list[Problem]) -> Refusal:
        return Refusal(
            *map(self.located, problems),
            language=self.language,
            currency=self.currency,
            usage=self.usage,
        )
