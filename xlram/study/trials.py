"""Running a study again with some inputs changed: only what they reach, and only what is wanted."""

import math
from collections.abc import Sequence
from contextlib import suppress
from copy import copy
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from xlram.study import checking, links
from xlram.study.analysis import Analysis
from xlram.study.columns import Floats, row_count
from xlram.study.fields import Table
from xlram.study.problems import Problem, Refusal
from xlram.study.results import Results
from xlram.study.rules import Rule
from xlram.study.study import Study
from xlram.study.trial_arrays import NotAsArrays, run_as_arrays
from xlram.words import Ref, Text
from xlram.words.expressions import refs_in


def analyses_between(
    study: Study, changed: Sequence[Ref], wanted: Sequence[Ref], scaled: Sequence[Ref] = ()
) -> list[Analysis]:
    """Those that a changed input or a scaled output reaches and a wanted output needs, in order."""
    owner = study.glossary.owner
    needs = {each: links.prerequisites(study, each) for each in study.analyses}
    # A common input has no owner, and any analysis may read it.
    owners = {owner.get(ref.name) for ref in changed}
    sources = {owner[ref.name] for ref in scaled}
    reached: set[Analysis] = set()
    for analysis in study.analyses:
        if None in owners or analysis in owners or needs[analysis] & (reached | sources):
            reached.add(analysis)
    needed = {owner[ref.name] for ref in wanted}
    for analysis in reversed(study.analyses):
        if analysis in needed:
            needed |= needs[analysis]
    return [each for each in study.analyses if each in reached & needed]


class Rerun:
    """A study whose `wanted` outputs are known, ready to run with other values in `changed`.

    The outputs in `scaled` may also be multiplied by a factor, before anything else reads them.
    """

    def __init__(
        self,
        results: Results,
        changed: Sequence[Ref],
        wanted: Sequence[Ref],
        scaled: Sequence[Ref] = (),
    ) -> None:
        study = results.study
        self._values = results
        self._trial = copy(results)
        self._changed = changed
        self._scaled = [(ref.name, study.glossary.owner[ref.name]) for ref in scaled]
        self._wanted = [(ref, results.field(ref), self._key_of(ref)) for ref in wanted]
        self._changed_keys = [ref for ref in changed if ref.column in self._key_of(ref)]
        varied = {ref.name for ref in (*changed, *study.links)}

        def may_break(rule: object) -> bool:
            return not isinstance(rule, Rule) or any(r.name in varied for r in refs_in(rule.broken))

        self._steps = [
            (
                analysis,
                links.links_into(study, analysis),
                [r for r in analysis.steps.rules if may_break(r)],
            )
            for analysis in analyses_between(study, changed, wanted, scaled)
        ]

    def run(self, numbers: Sequence[float], factors: Sequence[float] = ()) -> list[float]:
        """The wanted outputs, with NaN for "there is none".

        Each number must be in its own input's range. Raises `Refusal` where a run would.
        """
        trial = self._trial
        trial.known = dict(self._values.known)
        for ref, number in zip(self._changed, numbers, strict=True):
            trial.put(ref, number)
        for ref in self._changed_keys:
            self._refuse_repeated_key(trial, ref)
        self._scale(factors)
        name = ""
        try:
            with np.errstate(all="ignore"):
                for analysis, linked, rules in self._steps:
                    name = analysis.name
                    problems = links.resolve(trial, linked) if linked else []
                    # Not `broken_rules`: its guards, set up for every rule, would slow trials.
                    problems = problems or [f for rule in rules for f in rule.problems(trial)]
                    if problems:
                        raise Refusal(*problems)
                    trial.known |= analysis.steps.compute(trial)
                    self._scale(factors, analysis)
                found = []
                for ref, field, key in self._wanted:
                    name = ref.name
                    found.append(self._read(trial, ref, key, field.optional))
                return found
        except ArithmeticError:
            raise Refusal(checking.beyond_numbers(name)) from None

    def run_many(self, numbers: Floats) -> tuple[Floats, NDArray[np.intp]]:
        """The wanted outputs of a row of numbers and factors for each trial, as far as arrays give
        them, and the rows that are left for `run`."""
        changed = dict(zip(self._changed, numbers.T, strict=False))
        factors = numbers.T[len(self._changed) :]
        scaled = {name: each for (name, _), each in zip(self._scaled, factors, strict=True)}
        steps = [(analysis, linked) for analysis, linked, _ in self._steps]
        wanted = [ref for ref, _, _ in self._wanted]
        with suppress(NotAsArrays), np.errstate(all="ignore"):
            if changed or scaled:
                found, singly = run_as_arrays(self._values, steps, changed, scaled, wanted)
                return found, np.flatnonzero(singly)
        return np.empty((len(numbers), len(wanted))), np.arange(len(numbers))

    def _scale(self, factors: Sequence[float], run_again: Analysis | None = None) -> None:
        for (name, owner), factor in zip(self._scaled, factors, strict=False):
            if run_again in (None, owner) and self._trial[name] is not None:
                self._trial.known[name] *= factor

    def _key_of(self, ref: Ref) -> dict[str, object]:
        table = self._values.study.glossary.declared[ref.name]
        columns = table.key if isinstance(table, Table) else ()
        return {column: self._values.at(Ref(ref.name, ref.row, column)) for column in columns}

    def _read(self, trial: Results, ref: Ref, key: dict[str, object], optional: bool) -> float:
        if ref.row is not None:
            # A table's rows may come in another order, so a cell is found again by its key.
            rows = chain([ref.row], range(row_count(trial[ref.name]) if key else 0))
            row = next((row for row in rows if _has_key(trial, ref.name, row, key)), None)
            if row is None:
                return math.nan
            ref = Ref(ref.name, row, ref.column)
        value = trial[ref.name] if ref.column is None else trial.at(ref)
        number = math.nan if value is None else float(value)
        if math.isinf(number) or (math.isnan(number) and not optional):
            raise Refusal(checking.beyond_numbers(ref.name))
        return number

    def _refuse_repeated_key(self, trial: Results, ref: Ref) -> None:
        columns = list(self._key_of(ref))
        keys = list(zip(*(trial.known[ref.name][column] for column in columns), strict=True))
        if len(set(keys)) < len(keys):
            cause = Text("An earlier row has the same {key}.", key=columns)
            remedy = Text("Remove one of the two rows, or tell them apart.")
            raise Refusal(Problem(ref.name, cause, remedy, row=ref.row, column=ref.column))


def _has_key(results: Results, table: str, row: int, key: dict[str, object]) -> bool:
    return row < row_count(results[table]) and all(
        results.at(Ref(table, row, column)) == value for column, value in key.items()
    )
