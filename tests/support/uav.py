"""The UAV study of Lee & Son (2023) as plain inputs, and ways to compare with what it prints."""

from decimal import Decimal

import pytest

import xlram
from xlram.templates import TEMPLATES
from xlram.templates.template import Sourced
from xlram.words import Text


def uav(*analyses, **changes):
    """The sample's inputs for some analyses, or for all. A change to None removes an input."""
    inputs = {"annual_hours": 1095}
    for name, given in TEMPLATES["depot-interval"].sample.items():
        if name.startswith(analyses or ("reliability", "maintainability", "cost")):
            is_scalar = isinstance(given, Sourced)
            inputs[name] = given.value if is_scalar else [_in_english(row[:-1]) for row in given]
    return {name: value for name, value in (inputs | changes).items() if value is not None}


def _in_english(row):
    return [cell.english if isinstance(cell, Text) else cell for cell in row]


def printed(figure):
    """Equal to a printed figure, within one unit of its last digit."""
    return pytest.approx(float(figure), abs=10.0 ** Decimal(figure).as_tuple().exponent)


def codes(results):
    return {finding.code for finding in results.findings}


def problems(inputs):
    with pytest.raises(xlram.InputError) as refusal:
        xlram.run(inputs)
    return {problem.name: problem for problem in refusal.value.problems}
