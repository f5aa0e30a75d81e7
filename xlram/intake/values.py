"""One cell, as the kind of value that its field declares."""

import math
import re
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import cache
from numbers import Real
from typing import Any

from xlram.excel.read import ErrorCell, FormattedNumber, Uncomputed
from xlram.intake.by_column import Column
from xlram.intake.dates import parse_date
from xlram.intake.measures import Measure
from xlram.intake.numerals import not_a_number
from xlram.intake.quantities import duration, stored_number, typed_number
from xlram.intake.spelling import folded, in_every_language, squeezed, trimmed
from xlram.patterns import pattern
from xlram.study.fields import Field
from xlram.study.problems import ValueProblem
from xlram.words import Text

Value = float | int | bool | str | date | None

_ERROR = pattern(r"#(?:N/A|(?:DIV/0|VALUE|REF|NUM|NULL|SPILL|CALC)!|NAME\?)")
_YES_NO = {
    **dict.fromkeys(("yes", "y", "true", "1", "o", "○", "예", "네", "유", "있음", "참"), True),
    **dict.fromkeys(("no", "n", "false", "0", "아니오", "아니요", "무", "없음", "거짓"), False),
}
_BARE = pattern(r"[-+(△]?[\d.,][\d., ]*(?:e[-+]?\d+)?[)-]?")
_NEGATION = pattern(r"^(?:notyet|didnot|not|non|no|un|미|비|무)|(?:없음|아님|안됨|안함|하지않음)$")
_STILL = pattern("^(?:still|아직|현재)")
# A unit that is not in use may be idle, and need not have failed.
_IN_USE = ("running", "operating", "inservice", "inuse", "가동중", "운용중", "사용중")
_ODD_SPACES = pattern("[\u00a0\u2000-\u200a\u202f\u3000]")
_SURROGATES = pattern("[\ud800-\udfff]")


class Verbatim(str):
    """A cell set from outside its table, to which the unit in the header does not apply."""


def parse_value(field: Field, raw: object, currency: str, heading: Measure | None = None) -> Value:
    """The value in the field's own unit, or None if it is blank. Its range is not checked."""
    if (type(raw) is float or type(raw) is int) and heading is None and abs(raw) < 1e300:
        if field.kind == "number":
            return float(raw)
        if field.kind == "whole" and raw == int(raw):
            return int(raw)
    heading = None if isinstance(raw, Verbatim) else heading
    raw = plain(raw)
    if raw is None:
        return None
    _refuse_failed_formula(raw)
    if field.numeric:
        return _whole_if_due(field, _number(field, raw, currency, heading))
    if field.kind == "date":
        return parse_date(raw)
    text = as_text(raw)
    if field.kind == "text":
        if isinstance(raw, FormattedNumber) and raw.is_integer():
            return text.zfill(raw.look.least_digits)
        return text if text.isascii() else _ODD_SPACES.sub(" ", text)
    if field.kind == "yes_no":
        if folded(text) not in _YES_NO:
            raise ValueProblem(Text("This is neither yes nor no."), Text("Type yes or no."))
        return _YES_NO[folded(text)]
    spellings = _spellings(field)
    choice = spellings.get(folded(text), spellings.get(_as_words(text)))
    if choice is None and field.yes_no_headings:
        choice = spellings.get(_STILL.sub("", squeezed(text)))
        affirmed = _NEGATION.sub("", squeezed(text))
        if choice is None and affirmed in spellings and affirmed not in _IN_USE:
            choice = other_choice(field, spellings[affirmed])
    if choice is None:
        remedy = Text("Type one of: {choices}.", choices=list(field.choices))
        raise ValueProblem(Text("This is not one of the choices."), remedy)
    return choice


def other_choice(field: Field, choice: str) -> str:
    return next(each for each in field.choices if each != choice)


def yes_or_no(raw: object) -> bool | None:
    value = plain(raw)
    return _YES_NO.get(folded(as_text(value))) if isinstance(value, str | int | float) else None


def parse_alike(field: Field, cells: Column, currency: str) -> list[Any] | None:
    """A whole column at once, if it is all finite numbers or all sound text; otherwise None."""
    kinds = cells.kinds
    try:
        if field.numeric and cells.all_numbers:
            if kinds == {float if field.kind == "number" else int}:
                return cells
            numbers = list(map(float if field.kind == "number" else int, cells))
            return numbers if numbers == cells else None
        if kinds == {str} and field.kind in ("text", "choice", "yes_no"):
            parsed = {cell: parse_value(field, cell, currency) for cell in cells.words}
            if all(typed == value for typed, value in parsed.items()):
                return cells
            return list(map(parsed.__getitem__, cells))
    except (ValueProblem, OverflowError):
        pass  # cell by cell, each fault gets its place
    return None


def value_or_none(field: Field, raw: object, currency: str) -> Value:
    try:
        return parse_value(field, raw, currency)
    except ValueProblem:
        return None


def cell_at(row: Sequence[Any], position: int) -> Any:
    return row[position] if position < len(row) else None


def is_bare(cell: object) -> bool:
    """Whether it is a number with no unit typed beside it."""
    if isinstance(cell, str):
        return not isinstance(cell, Verbatim) and bool(_BARE.fullmatch(folded(cell)))
    return isinstance(cell, int | float) and not isinstance(cell, bool)


def plain(raw: Any) -> object:
    """A value of Python's own in place of NumPy's, text trimmed, and None for any blank."""
    if raw is None or isinstance(raw, ErrorCell | Uncomputed):
        return raw
    if isinstance(raw, str):
        return trimmed(str(raw)) or None
    if isinstance(raw, float):
        return None if raw != raw else raw
    kind = type(raw).__name__
    if kind in ("NAType", "NaTType"):
        return None
    if kind in ("datetime64", "timedelta64"):
        return raw.astype(f"{kind}[us]").item()
    if kind in ("float32", "float16"):  # 0.1, not 0.10000000149
        return plain(float(str(raw)))
    if type(raw).__module__ == "numpy" and getattr(raw, "ndim", 1) == 0:
        return plain(float(raw) if kind == "longdouble" else raw.item())
    return None if isinstance(raw, Decimal) and raw.is_nan() else raw


def is_blank(raw: object) -> bool:
    return raw != raw if type(raw) is float else plain(raw) is None


def as_found(raw: object) -> object:
    """A cell as a problem quotes it, in a form that JSON can hold."""
    value = plain(raw)
    if value is None or isinstance(value, int):
        return value
    if isinstance(value, float) and math.isfinite(value):
        return float(value)
    return as_text(value) if isinstance(value, str | date) else str(value)


def as_text(raw: object) -> str:
    if isinstance(raw, str):
        return raw if raw.isascii() else _SURROGATES.sub("\ufffd", raw)
    if isinstance(raw, bool):
        return str(raw).upper()
    if isinstance(raw, float):
        return f"{raw:.15g}"
    if isinstance(raw, datetime) and raw.time() == time():
        return raw.date().isoformat()
    if isinstance(raw, Real | Decimal | date | time | timedelta):
        return str(raw)
    raise ValueProblem(Text("This input takes one value."), Text("Give a single number or text."))


def _refuse_failed_formula(raw: object) -> None:
    if isinstance(raw, Uncomputed):
        raise ValueProblem(
            Text("The formula has no stored value, and could not be computed."),
            Text("Open the workbook in Excel and save it, or install xlram[calc]."),
        )
    if isinstance(raw, ErrorCell) or (isinstance(raw, str) and _ERROR.fullmatch(raw)):
        raise ValueProblem(
            Text("The cell holds an error."), Text("Mend its formula, or type a value.")
        )


def _number(field: Field, raw: object, currency: str, heading: Measure | None) -> float:
    if isinstance(raw, str):
        number = typed_number(raw, field.unit, currency, heading)
    elif isinstance(raw, timedelta):
        number = duration(raw, field.unit, currency)
    elif isinstance(raw, date | time):
        raise ValueProblem(
            Text("The cell holds a date, where a number belongs."),
            Text("Give the cell the General format, and type the number again."),
        )
    elif isinstance(raw, bool) or not isinstance(raw, Real | Decimal):
        raise not_a_number()
    else:
        try:
            stored = raw if isinstance(raw, float) else float(raw)
        except OverflowError:
            stored = math.inf
        number = stored_number(stored, field.unit, currency, heading)
    if not math.isfinite(number):
        raise ValueProblem(Text("The number is too large."), Text("Type a finite number."))
    return number


def _whole_if_due(field: Field, number: float) -> float:
    if field.kind != "whole":
        return number
    # A formula such as 0.1*30 leaves dust in the last place.
    if not math.isclose(number, round(number), rel_tol=1e-14):
        raise ValueProblem(Text("This is not a whole number."), Text("Type it without decimals."))
    return round(number)


def _as_words(text: str) -> str:
    return squeezed(text) if not re.search(r"\d\.\d|^-", text) else folded(text)


@cache
def _spellings(field: Field) -> dict[str, str]:
    pairs = [
        (word, key)
        for key, others in field.choices.items()
        for word in (*in_every_language(field.captions.get(key)), *others, key)
    ]
    return {form(word): key for form in (_as_words, folded) for word, key in pairs}
