"""Running the analyses of a study."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from xlram.study import checking, links
from xlram.study.analysis import Analysis
from xlram.study.columns import plain, plain_cells
from xlram.study.fields import Declaration, Field, Table
from xlram.study.findings import Remark, WordedFinding
from xlram.study.inputs import Inputs
from xlram.study.problems import Fault, Refusal
from xlram.study.values import Values
from xlram.version import FORMAT, JSON_FORMAT
from xlram.words import Ref, Wording


@dataclass(frozen=True)
class Outcome:
    """A study that has run."""

    values: Values
    remarks: list[tuple[str, Remark]]  # with their analysis; also those that do not apply now
    wording: Wording

    @property
    def inputs(self) -> Inputs:
        return self.values.inputs

    @property
    def outputs(self) -> list[Declaration]:
        return [each for analysis in self.inputs.analyses for each in analysis.outputs]

    @property
    def by_rank(self) -> list[Analysis]:
        return links.by_importance(self.inputs)

    @property
    def headline(self) -> list[Ref]:
        return [ref for each in self.inputs.analyses for ref in each.headline(self.values)]

    def applies(self, remark: Remark) -> bool:
        return remark.when is None or self.values.holds(remark.when)

    @property
    def findings(self) -> list[WordedFinding]:
        return [
            WordedFinding(analysis, remark.code, remark.level, self.wording.say(remark.message))
            for analysis, remark in self.remarks
            if self.applies(remark)
        ]

    def as_json(self) -> dict[str, Any]:
        outputs = self.outputs
        return {
            "format": JSON_FORMAT,
            "values": {o.name: self.values[o.name] for o in outputs if isinstance(o, Field)},
            "tables": {o.name: self._records(o) for o in outputs if isinstance(o, Table)},
            "findings": [vars(finding) for finding in self.findings],
        }

    def _records(self, table: Table) -> list[dict[str, Any]]:
        fields = table.public_columns
        names = [field.name for field in fields]
        cells = [plain_cells(field, self.values[table.name][field.name]) for field in fields]
        return [dict(zip(names, row, strict=True)) for row in zip(*cells, strict=True)]


def run_study(inputs: Inputs, language: str | None = None) -> Outcome:
    values = Values(inputs)
    values.known["study_language"] = language = language or inputs.language
    values.known["xlram_format"] = FORMAT  # a result holds every name, whatever it was read from
    faults: list[Fault] = []
    failed: set[Analysis] = set()
    remarks = [("study", remark) for remark in inputs.remarks]
    for analysis in inputs.analyses:
        if links.prerequisites(inputs, analysis) & failed:
            failed.add(analysis)
        elif found := _run(analysis, values, remarks):
            faults += found
            failed.add(analysis)
    if faults:
        raise inputs.refusal(faults)
    wording = Wording(language, inputs.currency, values.shown, values.holds)
    return Outcome(values, remarks, wording)


def _run(analysis: Analysis, values: Values, remarks: list[tuple[str, Remark]]) -> list[Fault]:
    if linked := links.links_into(values.inputs, analysis):
        faults = links.resolve(values, linked) or checking.broken_rules(analysis, values)
        if faults:
            return faults
    try:
        # Overflow is judged on the results, where it can be told from a harmless underflow.
        with np.errstate(all="ignore"):
            values.known |= analysis.compute(values)
            for declared in (*analysis.outputs, *analysis.workings):
                if not _settle(declared, values):
                    return [checking.beyond_numbers(declared.name)]
            remarks += [(analysis.name, remark) for remark in analysis.findings(values)]
    except Refusal as refusal:
        return list(refusal.faults)
    except ArithmeticError:
        return [checking.beyond_numbers(analysis.name)]
    return []


def _settle(declared: Declaration, values: Values) -> bool:
    """Compute what was put off. False if a number is infinite, or null where it may not be."""
    if isinstance(declared, Table):
        columns = values[declared.name]
        return all(_finite(field, columns[field.name]) for field in declared.columns)
    values.known.setdefault(declared.name, declared.default)
    value = values.known[declared.name] = plain(declared, values[declared.name])
    if value is None:
        return declared.optional
    return not declared.numeric or math.isfinite(value)


def _finite(field: Field, cells: Any) -> bool:
    if not field.numeric:
        return True
    numbers = np.asarray(cells, dtype=float)
    return not np.isinf(numbers).any() if field.optional else bool(np.isfinite(numbers).all())
