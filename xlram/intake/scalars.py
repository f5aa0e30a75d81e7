"""One input's cell, read together with its label and the unit beside it."""

import re
from collections.abc import Sequence

from xlram.intake.percentages import refuse_doubtful_percentages
from xlram.intake.spelling import folded
from xlram.intake.stated_units import Stated, stated_units, unit_in_format
from xlram.intake.statements import parse
from xlram.intake.values import Value, is_bare, parse_value
from xlram.study.entries import Assumption, Entry, Nearby
from xlram.study.fields import Field
from xlram.study.problems import ValueProblem
from xlram.words import Join, Text


def read_scalar(field: Field, entry: Entry, currency: str) -> tuple[Value, list[Assumption]]:
    needs_unit = field.numeric and is_bare(entry.value)
    stated = unit_nearby(field, entry.nearby, currency) if needs_unit else None
    if entry.place and entry.place.cell:
        refuse_doubtful_percentages(field, [entry.value], stated.measure if stated else None)
    value = parse_value(field, entry.value, currency, stated.measure if stated else None)
    stated = unit_in_format(field, entry.value, entry.place, currency) or stated
    if stated is None or value == entry.value:
        return value, []
    return value, [stated.assumption(field.name, field, currency)]


def _scales_money(caption: str) -> bool:
    """ "All amounts in thousands" says nothing of the hours and years on the same sheet."""
    only_a_scale = all(each.kind == "scale" for each in parse(caption).statements)
    return only_a_scale and bool(re.search("amount|cost|price|금액|비용", folded(caption)))


def unit_nearby(field: Field, nearby: Sequence[Nearby], currency: str) -> Stated | None:
    """The unit of a cell or of a run of cells, if it is not the field's own.

    What its own labels say wins over any caption.
    """
    labels = [text for text in nearby if text.side == "label"]
    if field.unit.symbol != "money":
        nearby = [text for text in nearby if text.side == "label" or not _scales_money(text.text)]
    for texts in (labels, nearby):
        found = stated_units({0: field}, {}, texts, currency)
        for bad, text in found.doubts.values():
            said = Text('{place} says "{text}".', place=str(text.place), text=text.text)
            raise ValueProblem(Join([said, bad.cause]), bad.remedy)
        if found.units:
            return found.changed(field)
    return None
