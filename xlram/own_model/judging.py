"""Whether one cell of a model agrees with one of xlram's values."""

import math
import re
from datetime import date
from typing import Any

from xlram.excel.read import Book, DateCell, ErrorCell
from xlram.frozen import frozen
from xlram.intake import ValueProblem, parse_value
from xlram.intake.maps.bindings import times
from xlram.intake.maps.keys import key_of, uncaptioned
from xlram.intake.maps.scaling import scaled
from xlram.intake.spelling import folded, in_every_language
from xlram.intake.values import as_found, is_blank
from xlram.study.fields import NONE, Field
from xlram.words import Phrase, Text
from xlram.words.wording import is_number

DUST = 1e-12  # of the largest value in a column: what is left when large numbers cancel
_NO_VALUE = {"-", "–", "—", "n/a", "#n/a", *map(folded, in_every_language(NONE))}


@frozen
class Judge:
    book: Book
    currency: str
    tolerance: float

    def value(self, field: Field, cell: object, scale: float) -> tuple[Any, Phrase]:
        """The cell in xlram's unit; or, with the reason, as it stands if it cannot be so read."""
        if field.numeric and isinstance(cell, float | DateCell):
            number = cell.serial if isinstance(cell, DateCell) else float(cell)
            number = number if scale == 1 else times(number, scale)
            return (number, "") if math.isfinite(number) else (str(number), "")
        if is_blank(cell):
            return None, Text("The cell is blank.")
        if isinstance(cell, ErrorCell):
            return str(cell), Text("The cell holds an error.")
        if isinstance(cell, str) and (meant := uncaptioned(field, cell)) != cell:
            return meant, ""
        if field.kind == "date" and isinstance(cell, float) and cell >= 10_000:
            cell = self.book.date_of(cell)
        try:
            return parse_value(field, scaled(cell, scale, self.currency), self.currency), ""
        except ValueProblem as bad:
            return as_found(cell), bad.cause

    def agree(self, field: Field, theirs: Any, ours: Any, largest: float) -> bool:
        """`largest` is the size against which a difference may be mere rounding."""
        if ours is None:
            return theirs is None or (isinstance(theirs, str) and _says_none(field, theirs))
        if field.numeric and is_number(theirs):
            # 2029 is within 0.1% of 2028, but it is another year.
            share = 0 if field.unit.symbol == "calendar year" else self.tolerance
            return bool(abs(theirs - ours) <= max(share * abs(ours), DUST * largest))
        if field.numeric or theirs is None:
            return theirs is None and ours == ""
        if isinstance(ours, date):
            return bool(theirs == ours)
        return key_of(field, theirs, self.currency) == key_of(field, ours, self.currency)


def _says_none(field: Field, text: str) -> bool:
    """Where a number belongs, any words do; an error does not, unless it is #N/A."""
    words = folded(text)
    if words in _NO_VALUE or words in map(folded, _missing_words(field)):
        return True
    return field.numeric and not re.search(r"\d|^#|^(true|false|-?inf)$", words)


def _missing_words(field: Field) -> list[str]:
    return [field.missing] if isinstance(field.missing, str) else in_every_language(field.missing)
