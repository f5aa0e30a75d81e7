"""Choosing a number format from a field and its values, and how wide the result is."""

import re
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any

from xlram.frozen import frozen
from xlram.study.fields import Field
from xlram.words import Text, Wording
from xlram.words.numbers import Shape, decimals_for, money_power

YES, NO = Text("yes"), Text("no")
SYMBOLS = ("km",)  # choices that are written alike in every language
SAMPLED = 200  # values looked at to judge what is typical of a column
MOST_PLAIN_DECIMALS = 8
LARGEST_PLAIN = 1e16
WHOLE_FROM = 1_000_000
# Beside a condition, LibreOffice drops the minus sign unless a section of its own writes it.
SEPARATED_IF_LARGE = "[>=1000]#,##0;[<0]-General;General"


@frozen
class NumberFormat:
    code: str = "General"
    characters: int = 0  # of the widest value


def sizes(values: Iterable[Any]) -> list[float]:
    return [abs(value) for value in values if type(value) in (int, float)]


def readable_power(shown: Iterable[tuple[Field, Sequence[Any]]]) -> int:
    """One money unit for all the large amounts that stand together."""
    amounts = [size for field, values in shown if field.unit.readable for size in sizes(values)]
    return money_power(max(amounts, default=0))


def result_format(field: Field, values: Sequence[Any], power: int = 0) -> NumberFormat:
    if field.kind == "date":
        return NumberFormat("[<10000]0;yyyy-mm-dd", 10)  # a date may be just a year
    if field.kind == "yes_no":  # see `worded`
        return NumberFormat(characters=6)
    if not field.numeric:
        return NumberFormat()
    if field.unit.symbol == "calendar year":
        return NumberFormat("0", 5)
    percent = field.unit.symbol == "fraction"
    power = power if field.unit.readable else 0
    scale = 100 if percent else 1000.0**-power
    numbers = sizes(values)
    largest = max(numbers, default=0) * scale
    sample = sorted(size * scale for size in numbers[:: len(numbers) // SAMPLED + 1] if size)
    # With no number to go by, leave room for the decimals of one that an edit may bring.
    decimals = _decimals(field, sample if numbers else [1.5], power)
    if field.scientific or largest >= LARGEST_PLAIN or decimals > MOST_PLAIN_DECIMALS:
        return NumberFormat("0.00E+00", 9)
    places = (
        "0" + "#" * (decimals - 1) if percent and decimals > 2 else "0" * decimals
    )  # no 88.1000%
    code = "#,##0" + (f".{places}" if decimals else "") + "," * power + "%" * percent
    if decimals > 1 and largest >= WHOLE_FROM and not (power or percent):
        # A column of mixed sizes: only its small figures need the decimals.
        characters = max(len(f"{largest:,.0f}"), len(f"{WHOLE_FROM - 1:,.{decimals}f}"))
        return NumberFormat(f"[>={WHOLE_FROM}]#,##0;[<0]-{code};{code}", characters)
    return NumberFormat(code, len(f"{largest:,.{decimals}f}") + percent)


def _decimals(field: Field, sample: Sequence[float], power: int) -> int:
    if field.kind == "whole":
        return 0
    typical = sample[len(sample) // 2] if sample else 0
    if field.unit.symbol == "fraction":
        least = 1 if field.digits is None else field.digits
        return min(decimals_for(typical, least, significant=1), least + 3)
    if field.digits is not None:
        return decimals_for(sample[-1] if sample else 0, field.digits)
    if power:
        return min(decimals_for(typical, 1), 4)
    if typical >= 1000 or all(size == round(size) for size in sample):
        return 0
    return max(decimals_for(typical, 2, significant=3), 2)


def input_format(field: Field, values: Sequence[Any]) -> NumberFormat:
    """A format that hides no digit of what was typed, and few of what may be typed later."""
    if field.kind == "text":
        return NumberFormat("@")  # so that a title such as =1+1 or 3-4 stays text when edited
    if field.kind != "number":
        return result_format(field, values)
    if field.unit.symbol == "fraction":
        return NumberFormat("0.0######%", 11)
    numbers = sizes(values)
    largest = max(numbers, default=0)
    # Only a bare General rounds a long fraction to fit its column.
    long = any(len(repr(size)) > 10 for size in numbers if size < 1000)
    if largest >= LARGEST_PLAIN or (long and largest < 1000):
        return NumberFormat(characters=14)
    if any(type(value) in (int, float) and value <= -1000 for value in values):
        decimals = "" if all(size == round(size) for size in numbers) else ".0#####"
        return NumberFormat(f"#,##0{decimals}", len(f"{-largest:,.0f}{decimals}"))
    if not long and all(size == round(size) for size in numbers if size >= 1000):
        return NumberFormat(SEPARATED_IF_LARGE, max(len(f"{largest:,.0f}"), 10))
    if any(0 < size < 0.001 for size in numbers):
        return NumberFormat(characters=14)
    return NumberFormat("#,##0.0#####", len(f"{largest:,.6f}"))


def linked_format(field: Field, value: Any) -> NumberFormat:
    """A link's many decimals are nobody's typing, so only its leading digits show."""
    if type(value) is not float or field.kind != "number" or abs(value) < 0.001:
        return input_format(field, [value])
    if field.unit.symbol == "fraction":
        return NumberFormat("0.0##%", 8)
    if abs(value) >= 10:
        return NumberFormat("#,##0" if abs(value) >= 1000 else "0.0#", len(f"{value:,.0f}") + 3)
    return NumberFormat("0.0###" if abs(value) >= 0.1 else "0.0#####", 9)


def worded(field: Field, code: str, wording: Wording) -> str:
    """The format, with words in place of TRUE and FALSE, or of a 0 that has a caption."""
    if field.kind == "yes_no":
        yes, no = map(wording.say, (YES, NO))
        return f'"{yes}";"{yes}";"{no}"'
    return captioned(code, 0, wording.say(field.captions[0])) if 0 in field.captions else code


def choice_words(field: Field, wording: Wording) -> dict[str, str]:
    """What a result shows for a choice: its caption, or the first Korean word that reads as it."""
    words = {k: wording.say(word) for k, word in field.captions.items() if isinstance(k, str)}
    if wording.language == "ko":
        for key, others in field.choices.items():
            if key not in field.captions and key not in SYMBOLS:
                words[key] = next((each for each in others if not each.isascii()), key)
    return {key: word for key, word in words.items() if word != key}


def captioned(code: str, value: object, caption: str) -> str:
    """A format that displays `caption` in place of a key, or of the number 0."""
    words = '"' + caption.replace('"', "'") + '"'
    return f"0;-0;0;{words}" if isinstance(value, str) else f"{code};-{code};{words}"


def displayed(value: float | date, code: str) -> str:
    """A value as a sheet shows it under one of the formats above, but for those with words.

    >>> displayed(0.881, "0.0##%"), displayed(-12_345_678, "#,##0.0,,")
    ('88.1%', '-12.3')
    """
    if isinstance(value, date):
        return f"{value:%Y-%m-%d}"
    sections = code.split(";")
    if "yy" in code:
        return f"{value:.0f}"
    if bound := re.match(r"\[>=(\d+)\](.*)", sections[0]):
        code = bound[2] if value >= int(bound[1]) else sections[-1]
    if code in ("General", "@"):
        return f"{value:.10G}" if abs(value) < 1e10 else f"{value:.15G}"
    if "E" in code:
        return f"{value:.2E}"
    places = code.partition(".")[2].rstrip(",%")
    shift = 2 * code.endswith("%") - 3 * (len(code) - len(code.rstrip(",")))
    whole, _, decimals = Shape(len(places), shift).show(value).partition(".")
    decimals = decimals.rstrip("0").ljust(places.count("0"), "0")
    whole = whole if "#,##" in code else whole.replace(",", "")
    return whole + (f".{decimals}" if decimals else "") + "%" * code.endswith("%")
