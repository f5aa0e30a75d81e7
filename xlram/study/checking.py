"""Judging values: ranges, and the rules that span several inputs."""

from contextlib import suppress
from typing import Any

import numpy as np

from xlram.study.analysis import Analysis
from xlram.study.fields import Field
from xlram.study.problems import Problem
from xlram.study.results import Results, Unavailable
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
    for rule in analysis.steps.rules:
        try:
            with suppress(Unavailable), np.errstate(all="ignore"):
                # One by one, to keep those before an unavailable value.
                for problem in rule.problems(results):
                    problems.append(problem)
        except ArithmeticError:
            problems.append(beyond_numbers(analysis.name))
    return problems


def beyond_numbers(name: str) -> Problem:
    return Problem(
        name,
        Text("These inputs give a figure too large or too small to compute."),
        Text("Check the sizes and units of the inputs of this analysis."),
    )
