"""Turning a phrase into plain text."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import field
from numbers import Real
from typing import Any

from xlram.frozen import frozen
from xlram.words.catalog import translate
from xlram.words.expressions import Expression
from xlram.words.numbers import Shape, decimals_for, money_power, shape_of
from xlram.words.phrases import Either, Join, Text, pieces


def is_number(value: object) -> bool:
    return type(value) is float or (isinstance(value, Real) and not isinstance(value, bool))


def _no_values(ref: Expression) -> Any:
    raise LookupError(f"{ref} cannot be worded without results")


@frozen
class Wording:
    """A language, a currency, and where a `Ref` or a condition finds its value."""

    language: str = "en"
    currency: str = "KRW"
    shown: Callable[[Expression], Any] = _no_values
    holds: Callable[[Expression], bool] = _no_values
    # Where a study counts km, say: what stands for each text of the context "usage".
    usage: Mapping[str, Text] = field(default_factory=dict, compare=False)

    def say(self, phrase: object, spec: str = "") -> str:
        match phrase:
            case str():
                return phrase
            case Text():
                if not (phrase.args or phrase.context or "{" in phrase.english):
                    return translate(phrase, self.language)
                return "".join([self.say(part, form) for part, form in self.parts(phrase)])
            case Expression():
                return self.say(self.shown(phrase), spec)
            case Either():
                return self.say(phrase.yes if self.holds(phrase.when) else phrase.no, spec)
            case Join():
                said = (self.say(part, spec) for part in phrase.parts)
                return self.say(phrase.separator).join(filter(None, said))
            case list() | tuple():
                return ", ".join(self.say(part, spec) for part in phrase)
            case bool():
                return str(phrase).upper()
            case Real():
                return self.shape(spec, float(phrase)).show(float(phrase))
        return "" if phrase is None else str(phrase)

    def parts(self, text: Text) -> Iterator[tuple[object, str]]:
        """The translated text as literals and arguments, each with its number format."""
        if text.context == "usage":
            text = self.usage.get(text.english, text)
        for literal, key, spec in pieces(translate(text, self.language)):
            if literal:
                yield literal, ""
            if key is not None:
                yield text.args[key], spec

    def shape(self, spec: str, value: float) -> Shape:
        if spec != "money":
            return shape_of(spec, value)
        power = money_power(value)
        if power and self.language == "ko":  # Korean counts in ten thousands: 7,812억 원
            shift, name = (-8, "억") if abs(value) >= 1e8 else (-4, "만")
            return Shape(int(1e8 <= abs(value) < 1e11), shift, f"{name} {self.money_unit()}")
        decimals = 1 if power else decimals_for(value, 0, significant=3)
        return Shape(decimals, shift=-3 * power, suffix=" " + self.money_unit(power))

    def money_unit(self, power: int = 0) -> str:
        currency = self.say(Text("KRW")) if self.currency == "KRW" else self.currency
        scaled = {
            2: Text("million {currency}", currency=currency),
            3: Text("billion {currency}", currency=currency),
        }
        return self.say(scaled.get(power, currency))
