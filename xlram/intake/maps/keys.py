"""The key of a table's row, in one form however it was typed."""

from collections.abc import Hashable
from dataclasses import replace
from functools import cache, lru_cache
from typing import TypeAlias

from xlram.intake import ValueProblem, parse_value
from xlram.intake.spelling import folded, in_every_language
from xlram.intake.values import as_text, is_blank
from xlram.study.fields import Field
from xlram.words import Text

Key: TypeAlias = Hashable


@lru_cache(maxsize=4096, typed=True)  # the keys of a long table repeat
def key_of(field: Field, cell: object, currency: str) -> Key:
    if is_blank(cell):
        return None
    if isinstance(cell, str):
        cell = uncaptioned(field, cell)
    elif isinstance(cell, float):
        cell = float(cell)  # whatever words its format adds, as in 0" years"
    try:
        value = parse_value(_lenient(field), cell, currency)
    except ValueProblem:
        value = as_text(cell)
    if isinstance(value, float):  # a model that adds up its steps gathers dust
        return float(f"{value:.10g}")
    return folded(value) if isinstance(value, str) else value


def uncaptioned(field: Field, text: str) -> object:
    """The value that words such as "No overhaul" or "none" stand for; otherwise the text."""
    return _captions(field).get(folded(text), text)


@cache
def _captions(field: Field) -> dict[str, object]:
    shown: dict[object, Text | str] = dict(field.captions.items())
    # In a column of names, a word such as "none" may be a name, but a dash is a blank.
    if field.optional and (field.kind != "text" or field.missing == "-"):
        shown[None] = field.missing
    return {
        folded(word): value
        for value, words in shown.items()
        for word in ([words] if isinstance(words, str) else in_every_language(words))
    }


@cache
def _lenient(field: Field) -> Field:
    return replace(field, kind="number") if field.numeric else field
