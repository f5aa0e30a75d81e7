"""Many trials at once, as arrays, where every analysis that they pass through can do that.

A varied scalar has the shape (trials, 1) and a varied column (trials, rows), so that the two
broadcast. NaN is "there is none". Trials that might be refused are left to be run one at a time.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from xlram.frozen import frozen
from xlram.study.analysis import Analysis
from xlram.study.columns import Floats
from xlram.study.fields import Field
from xlram.study.results import Results
from xlram.study.rules import Rule
from xlram.words import Ref
from xlram.words.evaluation import truth
from xlram.words.expressions import Operation, refs_in


@frozen
class ManyTrials:
    """What an analysis gives for many trials: its main figures, and those that others take."""

    figures: Mapping[Ref, Any]  # scalars and whole columns
    singly: Any = False  # the trials that a coded rule might refuse, or that are otherwise odd


class NotAsArrays(Exception):
    """These trials need something that only a single run gives."""


class TrialResults(Results):
    """A study's results, with some figures replaced by arrays."""

    def __init__(self, base: Results) -> None:
        vars(self).update(vars(base), known=dict(base.known))
        self.varied: set[str] = set()  # inputs
        self.outdated: set[Analysis] = set()
        self.fresh: set[Ref] = set()  # those of their figures that the trials have given

    def lookup(self, ref: Ref) -> Any:
        whole = Ref(ref.name, None, ref.column)
        is_output = ref.name not in self.study.glossary.inputs
        if (
            is_output
            and self.study.glossary.owner[ref.name] in self.outdated
            and whole not in self.fresh
        ):
            raise NotAsArrays
        if self.known[ref.name] is None or (
            ref.column is None and isinstance(self[ref.name], np.ndarray)
        ):
            return self[ref.name]
        if ref.row is not None and np.ndim(cells := self[ref.name][ref.column]) == 2:
            return cells[:, ref.row, None]
        return super().lookup(ref)

    def figure(self, ref: Ref) -> Floats:
        """One number, for each trial or for all of them."""
        return np.array(self.lookup(ref), dtype=float, ndmin=2)

    def vary(self, ref: Ref, numbers: Floats) -> None:
        if self.field(ref).kind != "number" or ref.column in getattr(
            self.declared(Ref(ref.name)), "key", ()
        ):
            raise NotAsArrays  # it may change how many rows or years there are
        self.varied.add(ref.name)
        if ref.column is None:
            self.known[ref.name] = numbers
        else:
            table = self.known[ref.name]
            rows = np.shape(table[ref.column])[-1]
            cells = np.broadcast_to(table[ref.column], (len(numbers), rows)).copy()
            cells[:, ref.row] = numbers[:, 0]
            self.known[ref.name] = {**table, ref.column: cells}

    def take(self, analysis: Analysis, figures: Mapping[Ref, Any]) -> None:
        self.outdated.add(analysis)
        self.fresh |= set(figures)
        for ref, cells in figures.items():
            self.known[ref.name] = (
                {**self[ref.name], ref.column: cells}
                if ref.column
                else np.array(cells, float, ndmin=2)
            )


def run_as_arrays(
    base: Results,
    steps: Sequence[tuple[Analysis, Mapping[Ref, str]]],
    changed: Mapping[Ref, Floats],
    scaled: Mapping[str, Floats],
    wanted: Sequence[Ref],
) -> tuple[Floats, Any]:
    """The wanted outputs of each trial, and which trials must be run singly all the same."""
    trials, count = TrialResults(base), max(map(len, [*changed.values(), *scaled.values()]))
    singly = np.zeros((count, 1), dtype=bool)
    for ref, numbers in changed.items():
        trials.vary(ref, numbers[:, None])
    for name, factors in scaled.items():
        trials.known[name] = trials.figure(Ref(name)) * factors[:, None]
    for analysis, links in steps:
        if analysis.steps.many_trials is None or any(
            name in scaled for name in (o.name for o in analysis.outputs)
        ):
            raise NotAsArrays
        for ref, link in links.items():
            source = base.study.glossary.source_of(link)
            if "[" in link and source in trials.outdated:
                raise NotAsArrays
            if link in scaled or source in trials.outdated:
                numbers = np.broadcast_to(trials.figure(Ref(link)), (count, 1))
                singly |= ~_admitted(trials.field(ref), numbers)
                trials.vary(ref, numbers)
        for broken in _broken_rules(analysis, trials):
            singly |= broken
        computed: ManyTrials = analysis.steps.many_trials(trials)
        trials.take(analysis, computed.figures)
        singly |= computed.singly
    found = np.hstack([np.broadcast_to(trials.figure(ref), (count, 1)) for ref in wanted])
    may_be_null = np.array([base.field(ref).optional for ref in wanted])
    return found, singly[:, 0] | (np.isinf(found) | (np.isnan(found) & ~may_be_null)).any(axis=1)


def _admitted(field: Field, numbers: Floats) -> Any:
    return np.array(
        [[number == number and field.admits(number)] for number in numbers[:, 0].tolist()]
    )


def _broken_rules(analysis: Analysis, trials: TrialResults) -> Iterator[Any]:
    for rule in analysis.steps.rules:
        if isinstance(rule, Rule) and any(
            ref.name in trials.varied for ref in refs_in(rule.broken)
        ):
            if _gathers_rows(rule.broken):
                raise NotAsArrays
            yield np.array(truth(rule.broken, trials), ndmin=2).any(axis=1, keepdims=True)


def _gathers_rows(condition: object) -> bool:
    return isinstance(condition, Operation) and (
        condition.operator in ("total", "any", "among")
        or any(map(_gathers_rows, condition.operands))
    )
