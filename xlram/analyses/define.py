"""Joining an analysis's typed parts into the `Analysis` that a study runs."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeAlias, TypeVar

from xlram.document import Report
from xlram.study.analysis import Analysis
from xlram.study.findings import Finding
from xlram.study.records import Record, common_needs, declared_in, name_of, values_of
from xlram.study.rules import CodedRule, Rule
from xlram.study.trial_arrays import ManyTrials
from xlram.words import Phrase, Ref, Text

Inputs = TypeVar("Inputs", bound=Record)
Outputs = TypeVar("Outputs", bound=Record)
Answer = TypeVar("Answer")
# A part of an analysis is the same for every study, or is a function of the inputs and outputs.
Part: TypeAlias = Callable[[Inputs, Outputs], Answer] | Answer


def define(
    inputs: type[Inputs],
    outputs: type[Outputs],
    *,
    title: Text,
    purpose: Text,
    compute: Callable[[Inputs], Outputs],
    many_trials: Callable[[Inputs], ManyTrials] | None = None,
    rules: Sequence[Rule | CodedRule[Inputs]] = (),
    verdict: Part[Inputs, Outputs, Phrase],
    headline: Part[Inputs, Outputs, Sequence[Ref]] = (),
    findings: Part[Inputs, Outputs, Iterable[Finding]],
    report: Callable[[Inputs, Outputs], Report],
    offers: Mapping[type, Part[Inputs, Outputs, Iterable[object]]] | None = None,
    takes: Sequence[type] = (),
    **more: Any,
) -> Analysis:
    """`Analysis` describes each part, and what else may be said."""

    def typed(part: Any) -> Callable[[Any], Any]:
        return lambda values: (
            part(inputs.of(values), outputs.of(values)) if callable(part) else part
        )

    def typed_rule(rule: CodedRule[Inputs]) -> CodedRule[Any]:
        return CodedRule(
            lambda values: rule.problems(inputs.of(values)), rule.rests_on, rule.formula
        )

    return Analysis(
        name=name_of(inputs),
        title=title,
        purpose=purpose,
        inputs=declared_in(inputs),
        outputs=declared_in(outputs),
        workings=declared_in(outputs, workings=True),
        common=common_needs(inputs),
        rules=[typed_rule(rule) if isinstance(rule, CodedRule) else rule for rule in rules],
        compute=lambda values: values_of(compute(inputs.of(values))),
        many_trials=(lambda values: many_trials(inputs.of(values))) if many_trials else None,
        verdict=typed(verdict),
        headline=typed(headline),
        findings=typed(findings),
        report=typed(report),
        offers={kind: typed(offer) for kind, offer in (offers or {}).items()},
        takes=takes,
        **more,
    )
