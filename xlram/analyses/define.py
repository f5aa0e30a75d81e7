"""Joining an analysis's typed parts into the `Analysis` that a study runs."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, TypeAlias, TypeVar

from xlram.document import Report
from xlram.study.analysis import Analysis, StudySteps
from xlram.study.findings import Finding
from xlram.study.records import Record, common_needs, declared_in, name_of, values_of
from xlram.study.rules import CodedRule, Rule
from xlram.study.trial_arrays import ManyTrials
from xlram.words import Phrase, Ref, Text

Inputs = TypeVar("Inputs", bound=Record)
Outputs = TypeVar("Outputs", bound=Record)
Answer = TypeVar("Answer")
# A step of an analysis is the same for every study, or is a function of the inputs and outputs.
Step: TypeAlias = Callable[[Inputs, Outputs], Answer] | Answer


@dataclass(kw_only=True)
class Steps(Generic[Inputs, Outputs]):
    """What an analysis does, in its own classes. `StudySteps` describes each step."""

    rules: Sequence[Rule | CodedRule[Inputs]] = ()
    compute: Callable[[Inputs], Outputs]
    many_trials: Callable[[Inputs], ManyTrials] | None = None
    verdict: Step[Inputs, Outputs, Phrase]
    headline: Step[Inputs, Outputs, Sequence[Ref]] = ()
    findings: Step[Inputs, Outputs, Iterable[Finding]]
    report: Callable[[Inputs, Outputs], Report]
    offers: Mapping[type, Step[Inputs, Outputs, Iterable[object]]] = field(default_factory=dict)


def define(
    inputs: type[Inputs],
    outputs: type[Outputs],
    *,
    title: Text,
    purpose: Text,
    steps: Callable[[], Steps[Inputs, Outputs]],
    **more: Any,
) -> Analysis:
    """`steps` is called only for a study that needs them, so the others' code is not imported.

    `Analysis` lists what else may be said.
    """
    return Analysis(
        name=name_of(inputs),
        title=title,
        purpose=purpose,
        inputs=declared_in(inputs),
        outputs=declared_in(outputs),
        workings=declared_in(outputs, workings=True),
        common=common_needs(inputs),
        load_steps=lambda: _on_results(inputs, outputs, steps()),
        **more,
    )


def _on_results(
    inputs: type[Inputs], outputs: type[Outputs], steps: Steps[Inputs, Outputs]
) -> StudySteps:
    def typed(step: Any) -> Callable[[Any], Any]:
        return lambda values: (
            step(inputs.of(values), outputs.of(values)) if callable(step) else step
        )

    def typed_rule(rule: CodedRule[Inputs]) -> CodedRule[Any]:
        return CodedRule(
            lambda values: rule.problems(inputs.of(values)), rule.rests_on, rule.formula
        )

    many_trials = steps.many_trials
    return StudySteps(
        rules=[typed_rule(rule) if isinstance(rule, CodedRule) else rule for rule in steps.rules],
        compute=lambda values: values_of(steps.compute(inputs.of(values))),
        many_trials=(lambda values: many_trials(inputs.of(values))) if many_trials else None,
        verdict=typed(steps.verdict),
        headline=typed(steps.headline),
        findings=typed(steps.findings),
        report=typed(steps.report),
        offers={kind: typed(offer) for kind, offer in steps.offers.items()},
    )
