"""A number with its unit, as typed or as a cell's format shows it."""

import math
import re
from datetime import timedelta
from decimal import Decimal
from functools import lru_cache

from xlram.excel.read import FormattedNumber, Look
from xlram.intake.measures import (
    Measure,
    currencies_in,
    is_scaled,
    is_time,
    is_unit,
    measure_of,
    refuse_scaling_twice,
    with_scale_words,
    without_currency,
)
from xlram.intake.numerals import not_a_number, take_numeral
from xlram.intake.spelling import folded
from xlram.patterns import pattern
from xlram.study.problems import ValueProblem
from xlram.study.units import Unit
from xlram.words import Text

_LONGEST = 200
_PLAIN = pattern(r"[+-]?[0-9]+(?:\.[0-9]*)?(?:[eE][+-]?[0-9]+)?")
_POWER = pattern(r"(?<=[0-9０-９])[⁺⁻⁰¹²³⁴-⁹]+")
# Folding would turn these into digits of the number before them.
_LOOKALIKES = pattern(r"[¼-¾⅐-⅟₀-₉①-⒛]")
_KOREAN_MAGNITUDE = pattern("[십백천만억조]")
_CLOCK = pattern(r"([0-9]+):([0-5][0-9])(?::([0-5][0-9]))?")
_PREFIX = pattern(r"([+-]?) ?(연간?|us\$|[a-z]{3}|fy|[^\w\s.,+(-])? ?([+-]?) ?(?=\.?[0-9])")
_WORDS = pattern(r"(.*?)(?:(?<![a-z/^-])(?=[0-9])|(?<=\b[ydh])(?=[0-9])|$)")


def typed_number(text: str, unit: Unit, currency: str, heading: Measure | None = None) -> float:
    """`heading` is the unit that a column's header gives to numbers with none of their own."""
    if heading is None and _PLAIN.fullmatch(text):
        return float(text)
    if len(text) > _LONGEST or _LOOKALIKES.search(text):
        raise not_a_number()
    text = re.sub("[−–‐‑]", "-", folded(_POWER.sub(r"^\g<0>", text))).lstrip("'=")
    if unit.symbol == "money" and is_scaled(currency):
        text = text.replace(folded(currency), "").strip()
        if _KOREAN_MAGNITUDE.search(text):
            refuse_scaling_twice(currency)
    if clock := _CLOCK.fullmatch(text):
        text = f"{clock[1]} h {clock[2]} min {clock[3] or 0} s"
    if bracketed := re.fullmatch(r"([^0-9(]*)\(([^()+-]+)\)", text):  # an accountant's minus
        text = f"-{bracketed[1]}{bracketed[2].strip()}"
    if unit.symbol == "money":
        text = _signed(text)
    prefix = _PREFIX.match(text)
    if not prefix or (prefix[1] and prefix[3]):
        raise not_a_number()
    terms = _terms(text[prefix.end() :])
    if lead := prefix[2]:
        amount, words = terms[0]
        terms[0] = amount, f"{words}/년" if lead.startswith("연") else f"{words} {lead}".strip()
    if heading and len(terms) == 1 and not _KOREAN_MAGNITUDE.search(text):
        amount, words = terms[0]
        if words and not without_currency(words) and heading.factor != 1:
            raise ValueProblem(
                Text("The header scales this column, but this cell names a currency of its own."),
                Text("Type the number alone."),
            )
        if not words:
            return float(heading.convert(-amount if "-" in prefix[0] else amount, unit))
    total = _total([(amount, measure_of(words, unit, currency)) for amount, words in terms], unit)
    if "-" in prefix[0] and len(terms) == 1:  # before conversion, for the sake of °F
        return float(measure_of(terms[0][1], unit, currency).convert(-terms[0][0], unit))
    return float(-total if "-" in prefix[0] else total)


def stored_number(number: float, unit: Unit, currency: str, heading: Measure | None) -> float:
    if not math.isfinite(number):
        return number
    measure = (
        shown_in(number, unit, currency, heading)
        if isinstance(number, FormattedNumber)
        else heading
    )
    return float(measure.convert(Decimal(repr(float(number))), unit)) if measure else float(number)


def duration(span: timedelta, unit: Unit, currency: str) -> float:
    hours = Decimal(repr(span.total_seconds())) / 3600
    if unit.symbol not in ("h", "day"):
        raise ValueProblem(
            Text("The cell holds a time, where a number belongs."),
            Text("Give the cell the General format, and type the number again."),
        )
    return float(measure_of("h", unit, currency).convert(hours, unit))


def _terms(text: str) -> list[tuple[Decimal, str]]:
    """Each number with the words after it: two of them in "1 year 6 months"."""
    terms = []
    while text:
        amount, text = take_numeral(text)
        words = _WORDS.match(text)
        assert words  # it matches any line
        text = text[words.end() :]
        terms.append((amount, words[1].strip().removeprefix("(").removesuffix(")")))
        if text and not is_unit(terms[-1][1]):
            # A digit within a unit, as in "per 1000 hours", or a second number, as in "5~7".
            if not words[1][:1].isalpha():
                raise not_a_number()
            return [*terms[:-1], (amount, words[1] + text)]
    return terms


def _total(terms: list[tuple[Decimal, Measure]], unit: Unit) -> Decimal:
    if len(terms) > 1:
        bases = [measure.base or unit.symbol for _, measure in terms]
        order = ["year", "month", "week", "day", "h", "min", "s"]
        if bases != [base for base in order if base in bases]:
            raise not_a_number()
    return sum((measure.convert(amount, unit) for amount, measure in terms), Decimal(0))


def _signed(amount: str) -> str:
    """An amount as accountants and receipts write it, with any minus in front."""
    amount = re.sub(r"^일?금 ?|(?<=원)정$|(?<=[0-9])[.,]-+$", "", amount)  # these guard the digits
    if amount.startswith("△"):
        return f"-{amount[1:]}"
    if not amount.endswith("-"):
        return amount
    if without_currency(amount) != amount:
        raise ValueProblem(
            Text("The closing dash may be a minus sign, or may only close the amount."),
            Text("Put the minus in front, or take the dash out."),
        )
    return f"-{amount[:-1]}"


def shown_in(
    cell: FormattedNumber, unit: Unit, currency: str, heading: Measure | None
) -> Measure | None:
    try:
        return _format_measure(cell.look, unit, currency, heading)
    except _Contradiction:
        raise ValueProblem(
            Text(
                'The cell holds {stored}, but its format shows "{shown}".',
                stored=f"{cell:.15g}",
                shown=f"{cell.look.prefix}{cell * 10.0**cell.shift:.15g}{cell.suffix}",
            ),
            Text("Give the cell the General format, and type the number again."),
        ) from None


class _Contradiction(Exception):
    """A format disagrees with the cell, the heading, or the kind of quantity."""


@lru_cache(maxsize=256)
def _format_measure(
    look: Look, unit: Unit, currency: str, heading: Measure | None
) -> Measure | None:
    """The unit of the stored number. What its format shows counts as if it were typed."""
    prefix, suffix = (with_scale_words(each.lstrip(",")).strip("()-. ") for each in look[1:3])
    if is_scaled(prefix) and not suffix and len(prefix) > 1:
        suffix = prefix
    if unit.symbol == "money":
        for sign in currencies_in(f"{prefix} {suffix}"):
            measure_of(sign, unit, "".join(currencies_in(folded(currency))[:1]).upper() or currency)
    words = without_currency(suffix)
    shift = Decimal(10) ** look.shift
    unknown = unit.symbol in ("", "count", "money", "calendar year") or not words.isalpha()
    if not is_unit(words) and (unknown or not words):
        if heading and look.shift < 0 and heading.factor * shift != 1:
            raise _Contradiction
        if heading and suffix == "원" and not look.shift:
            raise _Contradiction
        return None if look.shift else heading
    try:
        shown = measure_of(words, unit, currency)
    except ValueProblem:
        if not unit.symbol and is_time(words):  # the 3 of "3년차"
            return heading
        raise _Contradiction from None
    if look.shift:
        if not Measure(shown.factor * shift, shown.base).changes(unit):
            return None
        if not heading or heading.factor != shown.factor * shift:
            raise _Contradiction
        return heading
    if heading and shown.changes(unit) and heading != shown:
        raise _Contradiction
    return shown
