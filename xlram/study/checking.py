"""Judging values: ranges, and the rules that span several inputs."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from xlram.study.analysis import Analysis, OldRule
from xlram.study.fields import Field
from xlram.study.problems import Fault
from xlram.study.rules import CodedRule, Rule
from xlram.study.values import Unavailable, Values
from xlram.words import Ref, Text


def out_of_range(field: Field, ref: Ref, value: Any) -> Fault | None:
    if value is None or not field.numeric or field.admits(value):
        return None
    return range_fault(field, ref, value)


def range_fault(field: Field, ref: Ref, value: float) -> Fault:
    remedy = Text("Enter a value that is {allowed}.", allowed=field.allowed)
    if field.unit.symbol == "fraction" and value > 1 and field.admits(value / 100):
        remedy = Text(
            "For a percentage, enter {percent} or {fraction}.",
            percent=f"{value:.12g}%",
            fraction=f"{value / 100:.12g}",
        )
    cause = Text("It is out of range ({allowed}).", allowed=field.allowed)
    return Fault(ref.name, cause, remedy, row=ref.row, column=ref.column)


def broken_rules(analysis: Analysis, values: Values) -> list[Fault]:
    faults: list[Fault] = []
    for rule in analysis.rules:
        try:
            with suppress(Unavailable), np.errstate(all="ignore"):
                for fault in problems_of(rule, values):
                    faults.append(fault)  # one by one, to keep those before an unavailable value
        except ArithmeticError:
            faults.append(beyond_numbers(analysis.name))
    return faults


def problems_of(rule: Rule | CodedRule[Any] | OldRule, values: Values) -> Iterable[Fault]:
    return rule.problems(values) if isinstance(rule, Rule | CodedRule) else rule(values)


def beyond_numbers(name: str) -> Fault:
    return Fault(
        name,
        Text("These inputs give a figure too large or too small to compute."),
        Text("Check the sizes and units of the inputs of this analysis."),
    )


def exactly_one(first: str, second: str) -> OldRule:
    """A rule for two ways of giving the same thing. With both, one would be silently ignored."""

    def rule(values: Values) -> Iterator[Fault]:
        if values.has(first) and values.has(second):
            both = Text("{other} is given too, and only one of them can be used.", other=second)
            yield Fault(first, both, Text("Clear one of the two."))
        elif not values.has(first) and not values.has(second):
            neither = Text("Either this or {other} is needed.", other=second)
            yield Fault(first, neither, Text("Fill in one of the two."))

    return rule
