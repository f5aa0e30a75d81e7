"""A cell's number in xlram's unit, given the scale that the map states."""

import math
import re
from collections.abc import Iterable, Iterator
from datetime import timedelta

from xlram.excel.read import FormattedNumber
from xlram.intake import ValueProblem, parse_value
from xlram.intake.maps.bindings import times
from xlram.intake.spelling import folded
from xlram.intake.values import is_bare
from xlram.study.fields import Field
from xlram.study.findings import Finding
from xlram.study.problems import Place
from xlram.words import Text

_NUMBER = Field("number", Text("Value"))


def scaled(raw: object, scale: float, currency: str) -> object:
    """A number times the scale. Anything else comes back as it is, to be judged as usual."""
    if scale == 1:
        return raw
    if isinstance(raw, str) and is_bare(raw):
        raw = parse_value(_NUMBER, raw, currency)
    if isinstance(raw, float):
        return times(raw, scale)
    if isinstance(raw, timedelta) or (isinstance(raw, str) and _states_a_unit(raw)):
        raise ValueProblem(
            Text("The cell states a unit of its own, and the map gives it a scale as well."),
            Text("Type the number alone, or clear the scale."),
        )
    return raw


def _states_a_unit(text: str) -> bool:
    return not text.startswith(("#", "=")) and bool(re.search(r"(?<![a-z_\d])\d", folded(text)))


def scaled_twice(
    name: str, place: Place | None, cells: Iterable[object], scale: float
) -> Iterator[Finding]:
    """A format such as 0% or #,##0,, changes what a cell shows, and not what it holds."""
    for cell in cells if scale != 1 else ():
        if isinstance(cell, FormattedNumber) and math.isclose(abs(scale) * 10.0**cell.shift, 1):
            text = Text(
                "{name}: the scale was applied to {stored}, which {place} holds, and not to "
                "{shown}, which its format shows. Check that the scale is needed.",
                name=name,
                stored=f"{cell:,.15g}",
                shown=f"{cell * 10.0**cell.shift:,.15g}",
                place=str(place or name),
            )
            yield Finding("scale_and_format", text)
            return
