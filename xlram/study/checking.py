"""Judging values: ranges, and the rules that span several inputs."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from xlram.study.analysis import Analysis, OldRule
from xlram.study.fields import Field
from xlram.study.problems import Problem
from xlram.study.results import Results, Unavailable
from xlram.study.rules import CodedRule, Rule
from xlram.words import Ref, Text


def out_of_range(field: Field, ref: Ref, value: Any) -> Problem | None:
    if value is None or not field.numeric or field.admits(value):
        return None
    return range_problem(field, ref, value)


def range_problem(field: Field, ref: Ref, value: float) -> Problem:
    remedy = Text("Enter a value that is {allowed}.", allowed=field.allowed)
    if field.unit.symbol == "fraction" and value > 1 and field.admits(value / 100):
        remedy = Text(
            "For a percentage, enter {percent} or {fraction}.",
            percent=f"{value:.12g}%",
            fraction=f"{value / 100:.12g}",
        )
    cause = Text("It is out of range ({allowed}).", allowed=field.allowed)
    return Problem(ref.name, cause, remedy, row=ref.row, column=ref.column)


def broken_rules(analysis: Analysis, results: Results) -> list[Problem]:
    problems: list[Problem] = []
    for rule in analysis.rules:
        try:
            with suppress(Unavailable), np.errstate(all="ignore"):
                for problem in problems_of(rule, results):
                    problems.append(
                        problem
                    )  # one by one, to keep those before an unavailable value
        except ArithmeticError:
            problems.append(beyond_numbers(analysis.name))
    return problems


def problems_of(rule: Rule | CodedRule[Any] | OldRule, results: Results) -> Iterable[Problem]:
    return rule.problems(results) if isinstance(rule, Rule | CodedRule) else rule(results)


def beyond_numbers(name: str) -> Problem:
    return Problem(
        name,
        Text("These inputs give a figure too large or too small to compute."),
        Text("Check the sizes and units of the inputs of this analysis."),
    )


def exactly_one(first: str, second: str) -> OldRule:
    """A rule for two ways of giving the same thing. With both, one would be silently ignored."""

    def rule(results: Results) -> Iterator[Problem]:
        if results.has(first) and results.has(second):
            both = Text("{other} is given too, and only one of them can be used.", other=second)
            yield Problem(first, both, Text("Clear one of the two."))
        elif not results.has(first) and not results.has(second):
            neither = Text("Either this or {other} is needed.", other=second)
            yield Problem(first, neither, Text("Fill in one of the two."))

    return rule
