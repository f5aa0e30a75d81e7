"""Bare numbers that could be either shares or percentages."""

from collections.abc import Sequence

from xlram.excel.read import FormattedNumber
from xlram.intake.measures import Measure
from xlram.intake.values import is_bare, value_or_none
from xlram.study.fields import Field
from xlram.study.problems import ValueProblem
from xlram.study.units import FRACTION_A_YEAR
from xlram.words import Text


def refuse_doubtful_percentages(
    field: Field, cells: Sequence[object], heading: Measure | None
) -> None:
    if field.unit.symbol != "fraction":
        return
    bare = (c for c in cells if is_bare(c) and not (isinstance(c, FormattedNumber) and c.suffix))
    numbers = (value_or_none(field, cell, "") for cell in bare)
    largest = max((abs(number) for number in numbers if isinstance(number, float)), default=0)
    if heading and 0 < largest <= 1:
        raise ValueProblem(
            Text("Under this heading, 0.5 could mean 0.5% or 50%."),
            Text("Type the % sign in each cell, or take it out of the heading."),
        )
    # A share above 1 is out of range anyway, but a yearly rate need not be.
    if not heading and field.unit == FRACTION_A_YEAR and largest >= 1 and field.admits(largest):
        raise ValueProblem(
            Text("A yearly rate of {rate} could mean {rate}% or {rate}00%.", rate=f"{largest:.0f}"),
            Text("Type the % sign after the number."),
        )
