"""A study as it runs and once it has run: its inputs, its outputs so far, and its findings."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from datetime import date
from typing import Any, TypeVar

import numpy as np

from xlram.study.analysis import Analysis
from xlram.study.columns import as_array, plain, plain_cells
from xlram.study.fields import Declaration, Field, Table
from xlram.study.findings import Finding, WordedFinding
from xlram.study.study import Study
from xlram.study.usage import usage_words
from xlram.version import JSON_FORMAT
from xlram.words import Expression, Join, Phrase, Ref, Wording
from xlram.words.evaluation import holds, number_of

DAY_ZERO = date(1899, 12, 30)
Offer = TypeVar("Offer")


class Unavailable(Exception):
    """A rule read an input that was refused, or a link that is not known yet."""


class Results(Mapping[str, Any]):
    """Name to value. A blank optional input, scalar or table, is None."""

    # For a result that joins the analyst's workbook: the day from which that counts its dates,
    # and the inputs whose cells it watches there.
    day_zero = DAY_ZERO
    watched: tuple[str, ...] = ()

    def __init__(self, study: Study) -> None:
        self.study = study
        self.known: dict[str, Any] = dict(study.values)
        self.unavailable: set[str] = {ref.name for ref in study.links}
        # Each with its analysis; also those that do not apply now, but may after an edit.
        self.findings: list[tuple[str, Finding]] = [("study", each) for each in study.findings]

    @property
    def wording(self) -> Wording:
        return Wording(
            self.known["study_language"],
            self.study.currency,
            self.shown,
            self.holds,
            usage_words(self.study.usage),
        )

    def __getitem__(self, name: str) -> Any:
        if name in self.unavailable:
            raise Unavailable(name)
        value = self.known[name]
        if callable(value):
            value = self.known[name] = value()
        return value

    def __contains__(self, name: object) -> bool:
        return name in self.known

    def __iter__(self) -> Iterator[str]:
        return iter(self.known)

    def __len__(self) -> int:
        return len(self.known)

    def has(self, name: str) -> bool:
        """Whether something was given or computed for `name`, even if it was then refused."""
        return name in self.unavailable or (name in self.known and self[name] is not None)

    def field(self, ref: Ref) -> Field:
        declared = self.study.glossary.declared[ref.name]
        return declared.by_name[ref.column or ""] if isinstance(declared, Table) else declared

    def at(self, ref: Ref) -> Any:
        value = self[ref.name]
        return plain(self.field(ref), value if ref.column is None else value[ref.column][ref.row])

    def lookup(self, ref: Ref) -> Any:
        if ref.column is None or not self.has(ref.name):
            return self.at(ref) if self.has(ref.name) else None
        if not ref.is_column:
            return self.at(ref)
        cells = self[ref.name][ref.column]
        return cells if isinstance(cells, np.ndarray) else as_array(self.field(ref), cells)

    def holds(self, condition: Expression) -> bool:
        return holds(condition, self)

    def declared(self, ref: Ref) -> Declaration | None:
        """What a reference points at, or None if it is in a table that is not given."""
        declared = self.study.glossary.declared[ref.name]
        if isinstance(declared, Table) and not self.has(ref.name):
            return None
        return self.field(ref) if ref.column else declared

    def offered(self, kind: type[Offer]) -> list[Offer]:
        """All that the running analyses offer of one class."""
        offering = (each for each in self.study.glossary.analyses if each in self.study.analyses)
        offering = (
            each for each in offering if all(self.has(ref.name) for ref in each.offers_need)
        )
        return [
            o
            for each in offering
            if kind in each.steps.offers
            for o in each.steps.offers[kind](self)
        ]

    def shown(self, ref: Expression) -> Any:
        """What the cell shows: the value, or the words for there being none."""
        if not isinstance(ref, Ref):
            return number_of(ref, self)
        value = self.at(ref)
        return self.field(ref).missing if value is None else value

    def put(self, ref: Ref, value: Any) -> None:
        """Replace one input value. Tables are copied, since the study keeps its own."""
        if ref.column is not None:
            columns = self.known[ref.name]
            cells = columns[ref.column].copy()
            cells[ref.row] = value
            value = {**columns, ref.column: cells}
        self.known[ref.name] = value

    def label(self, ref: Ref) -> Phrase:
        """A field's label; for a table cell, with the key of its row."""
        keys = [
            key if self.field(key).renamable else self.field(key).caption(self.at(key))
            for key in self._keys(ref)
        ]
        return Join([self.field(ref).label, Join(keys, ", ")], ": ")

    def address(self, ref: Ref) -> str:
        """The name by which a user would ask for this value."""
        if ref.column is None:
            return ref.name
        where = ",".join(f"{key.column}={_typed(self.at(key))}" for key in self._keys(ref))
        return f"{ref.name}[{where}].{ref.column}"

    @property
    def outputs(self) -> list[Declaration]:
        return [each for analysis in self.study.analyses for each in analysis.outputs]

    @property
    def by_importance(self) -> list[Analysis]:
        return list(self.study.by_importance)

    @property
    def verdict(self) -> Phrase:
        """The answer to the study's own question."""
        return self.by_importance[0].steps.verdict(self)

    @property
    def headline(self) -> list[Ref]:
        return [ref for each in self.study.analyses for ref in each.steps.headline(self)]

    def applies(self, finding: Finding) -> bool:
        return finding.when is None or self.holds(finding.when)

    @property
    def worded_findings(self) -> list[WordedFinding]:
        return [
            WordedFinding(analysis, finding.code, finding.level, self.wording.say(finding.message))
            for analysis, finding in self.findings
            if self.applies(finding)
        ]

    def as_json(self) -> dict[str, Any]:
        outputs = self.outputs
        return {
            "format": JSON_FORMAT,
            "values": {o.name: self[o.name] for o in outputs if isinstance(o, Field)},
            "tables": {o.name: self._records(o) for o in outputs if isinstance(o, Table)},
            "findings": [vars(finding) for finding in self.worded_findings],
        }

    def _records(self, table: Table) -> list[dict[str, Any]]:
        fields = table.public_columns
        names = [field.name for field in fields]
        cells = [plain_cells(field, self[table.name][field.name]) for field in fields]
        return [dict(zip(names, row, strict=True)) for row in zip(*cells, strict=True)]

    def _keys(self, ref: Ref) -> list[Ref]:
        declared = self.study.glossary.declared[ref.name]
        keys = declared.key if isinstance(declared, Table) else ()
        return [Ref(ref.name, ref.row, key) for key in keys]


def _typed(value: object) -> str:
    return f"{value:.12g}" if isinstance(value, float) else str(value)
