"""An analysis as a study runs it.

`analyses/define.py` builds it from typed parts.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from xlram.frozen import frozen
from xlram.study.fields import Declaration, Field
from xlram.study.findings import Finding
from xlram.study.rules import CodedRule, Rule
from xlram.words import Phrase, Ref, Text


class StudySteps(NamedTuple):
    """What an analysis does. Each step takes the results so far."""

    # Checks across inputs. A rule that reads a refused value is skipped; one that reads a link
    # waits until the link is known.
    rules: Sequence[Rule | CodedRule[Any]]
    # Returns every output and working by name. A table is a mapping of columns. Any of them may
    # be a function of no arguments, which is called only when that value is wanted.
    compute: Callable[[Any], Mapping[str, Any]]
    many_trials: Callable[[Any], Any] | None  # optional, for speed: see trial_arrays.py
    verdict: Callable[[Any], Phrase]  # the answer, as a sentence
    headline: Callable[[Any], Sequence[Ref]]
    findings: Callable[[Any], Iterable[Finding]]
    report: Callable[[Any], Any]
    # Analyses do not know each other. One offers things of some class, and another takes them.
    offers: Mapping[type, Callable[[Any], Iterable[Any]]]


@frozen(eq=False, kw_only=True)
class Analysis:
    name: str
    title: Text  # also names its template sheet, so at most 31 characters
    purpose: Text  # a sentence or two, for the top of that sheet and the reference
    inputs: Sequence[Declaration]
    outputs: Sequence[Declaration]
    # Intermediate figures and constants: named in the workbook, absent from the API and the JSON.
    workings: Sequence[Declaration] = ()
    common: Sequence[Field] = ()  # the common inputs that it cannot do without
    load_steps: Callable[[], StudySteps]
    reruns: bool = False  # runs the other analyses again with other values, and so comes after them
    automatic: bool = False  # runs whenever one that it draws on does
    choice: str | None = None  # the output that is the study's recommended interval
    offers_need: Sequence[Ref] = ()  # inputs without which it has nothing to offer
    takes: Sequence[type] = ()  # the classes of others' offers that it reads

    @cached_property
    def steps(self) -> StudySteps:
        return self.load_steps()

    def draws_on(self, other: Analysis) -> bool:
        return (self.reruns and not other.reruns) or any(
            kind in other.steps.offers for kind in self.takes
        )
