"""Units as people type them, and their conversion to a field's own."""

import re
from decimal import Decimal
from functools import lru_cache

from xlram.frozen import frozen
from xlram.intake.spelling import folded, in_every_language
from xlram.patterns import pattern
from xlram.study.problems import ValueProblem
from xlram.study.units import Unit
from xlram.words import Phrase, Text


def _table(spellings: dict[str, str]) -> dict[str, str]:
    return {word: meaning for meaning, words in spellings.items() for word in words.split()}


_MAGNITUDES = _table(
    {
        "1e1": "tens 십",
        "1e2": "hundred hundreds 백",
        "1e3": "thousand thousands 천",
        "1e4": "만",
        "1e5": "십만 lakh lakhs",
        "1e6": "million millions 백만",
        "1e7": "천만 crore crores",
        "1e8": "억",
        "1e9": "billion billions 십억",
        "1e10": "백억",
        "1e11": "천억",
        "1e12": "trillion trillions 조",
    }
)
_MONEY_MAGNITUDES = _MAGNITUDES | _table(
    {
        "1e3": "k thou thous ths tsd",
        "1e6": "m mm mn mil mill mio mln",
        "1e9": "b bn bil bln",
        "1e12": "tn trn",
    }
)
_CURRENCIES = _table(
    {
        "krw": "krw ₩ \\ 원 원화 won",
        "usd": "usd us$ $ 달러 달러화 미화 불 dollar dollars",
        "eur": "eur € 유로 유로화 euro euros",
        "gbp": "gbp £ 파운드 sterling",
        "jpy": "jpy ¥ 엔 엔화 円 yen",
        "cny": "cny rmb 위안 yuan",
        "inr": "inr ₹ rupee rupees",
        **{code: code for code in ("aud", "cad", "chf", "nzd", "pln", "sgd")},
        **{code: code for code in ("aed", "brl", "dkk", "hkd", "ils", "nok", "sar", "sek", "twd")},
        **{code: code for code in ("czk", "egp", "huf", "idr", "mxn", "myr", "php", "qar", "thb")},
        **{sign: sign for sign in ("vnd", "zar", "zł", "฿", "₱", "₺", "₫", "₽", "₪", "₴")},
    }
)
_SHARED_SIGNS = {"$": ("aud", "cad", "nzd", "sgd"), "¥": ("cny",)}
_TIMES = _table(
    {
        "s": "s sec secs second seconds 초",
        "min": "min mins minute minutes 분",
        "h": "h hr hrs hour hours 시간 operatinghours 운용시간 flighthours 비행시간 fh "
        "manhours man-hours mh m/h 인시",
        "day": "d day days 일 일간",
        "week": "w wk wks week weeks 주 주일 주간",
        "month": "mo mos month months 개월 달 월",
        "year": "y yr yrs year years annum 년 연 년간 년차",
    }
)
_SECONDS = {"s": 1, "min": 60, "h": 3600, "day": 86_400, "week": 604_800, "year": 31_536_000}
_CLOCK_TIMES = ("s", "min", "h")
_COUNTS = "times time units unit ea pcs pieces items runs people 회 번 대 개 건 명 기 문 척"
_FACTORS = {
    "fraction": _table({"0.01": "% percent pct 퍼센트 프로", "0.001": "‰", "1": "fraction 비율"}),
    "count": _table({"1": _COUNTS}),
    "calendar year": _table({"1": "년 년도 fy year"}),
    "mm": _table(
        {
            "1": "mm 밀리미터",
            "0.001": "μm um micron microns 마이크로미터",
            "10": "cm",
            "1000": "m",
            "25.4": "in inch inches",
            "0.0254": "mil mils",
        }
    ),
    "MPa": _table(
        {
            "1": "mpa n/mm2",
            "1e-6": "pa",
            "0.001": "kpa",
            "1000": "gpa",
            "0.1": "bar",
            "0.006894757293168": "psi",
            "6.894757293168": "ksi",
            "9.80665": "kgf/mm2",
            "0.0980665": "kgf/cm2",
        }
    ),
    "°C": _table({"1": "°c oc c degc celsius 도"}),
}
_FACTORS[""] = _FACTORS["fraction"] | _FACTORS["count"] | {"배": "1"}
_OTHER_SCALES = _table({"F": "°f f degf fahrenheit", "K": "k kelvin"})
# Measures of use and size, which never convert to time.
_OTHER_MEASURES = (
    "km kms kilometer kilometers kilometre kilometres 킬로미터 킬로 mi mile miles 마일 nm nmi 해리 "
    "cycles 사이클 rounds rds shots 발 landings sorties 소티 starts revolutions kg tons 톤"
)
# "'000", "1000s", "x1,000" and "10^3" all say that the numbers are in thousands.
_ZEROS = r"0(?:,?0)+"
_SCALE_NOTATION = pattern(
    rf"(?<![\w,.])(?:[x×*] ?)?(?:10 ?\^ ?|1e\+?)(?P<power>\d\d?)(?![\d.])"
    rf"|(?:(?<![a-z\d])x|[×*]) ?1,?(?P<times>{_ZEROS})(?![\d.])"
    rf"|(?<![\d,.])(?:1,?)?(?P<plural>{_ZEROS})['’]?s\b"
    r"|(?<![\d,.:])(?<!\d-)['’‘`]?(?<!\d['’ ])(?P<bare>000(?:[,'’ ]?000)*)(?![\d.]|-\d)['’]?"
)
_HANJA = str.maketrans("單位十百千萬億圓", "단위십백천만억원")
_OPTIONAL_PLURAL = pattern(r"(hour|day|week|month|year|unit)\(s\)")
_SCALE_WORDS = ("", "thousand", "million", "billion", "trillion")
_RATE = pattern(r"(.*?) ?(?:/|\bper |\ban? ) ?([^/ ]+)")


@frozen
class Measure:
    """A typed unit that suits its field: a factor, then a unit of time or a temperature scale."""

    factor: Decimal = Decimal(1)
    base: str = ""

    def changes(self, unit: Unit) -> bool:
        return self.factor != 1 or self.base not in ("", unit.symbol)

    def convert(self, amount: Decimal, unit: Unit) -> Decimal:
        amount *= self.factor
        if self.base in ("", unit.symbol):
            return amount
        if self.base in ("F", "K"):
            return (amount - 32) * 5 / 9 if self.base == "F" else amount - Decimal("273.15")
        # Twelve months are 365 days, and a further month is 30.
        if self.base == "month":
            years = int(amount / 12)
            days = years * 5 + amount * 30
            return (
                amount / 12
                if unit.symbol == "year"
                else days * _SECONDS["day"] / _SECONDS[unit.symbol]
            )
        if unit.symbol == "month":
            if self.base == "year":
                return amount * 12
            days = amount * _SECONDS[self.base] / _SECONDS["day"]
            return (days - int(days / 365) * 5) / 30
        return amount * _SECONDS[self.base] / _SECONDS[unit.symbol]


@lru_cache(maxsize=1024)
def measure_of(typed: str, unit: Unit, currency: str) -> Measure:
    """Read the folded words around a number, such as "million krw" or "hours a year"."""
    own = {_tight(folded(label)) for label in (unit.symbol, *in_every_language(unit.label))}
    if not typed or _tight(typed) in own:
        return Measure()
    declared = {_tight(folded(word)): Decimal(repr(size)) for word, size in unit.spellings}
    if _tight(typed) in declared:
        return Measure(declared[_tight(typed)])
    if unit.symbol == "per million hours" and (size := hourly_rate(typed, whole=True)):
        return Measure(size)
    words = typed
    if (rate := _RATE.fullmatch(typed)) and rate[2] in _TIMES and _TIMES[rate[2]] == _period(unit):
        words = rate[1]
    if unit.symbol == "money":
        for label in own - {"money"}:
            words = _tight(words).removesuffix(label).removeprefix(label)
        return _money(_tight(words), typed, unit, currency)
    for factor, rest in _magnitudes(_tight(words), _MAGNITUDES):
        if not rest or rest in own:
            return Measure(factor)
        if rest in declared:
            return Measure(factor * declared[rest])
        if rest in _FACTORS.get(unit.symbol, ()):
            return Measure(factor * Decimal(_FACTORS[unit.symbol][rest]))
        if unit.symbol == "°C" and rest in _OTHER_SCALES:
            return Measure(factor, _OTHER_SCALES[rest])
        if unit.symbol in _TIMES.values() and is_time(rest):
            _refuse_calendar_mix(_TIMES[rest], typed, unit)
            return Measure(factor, _TIMES[rest])
    raise _wrong_unit(typed, unit, currency)


def hourly_rate(typed: str, whole: bool = False) -> Decimal | None:
    """The size of "per 1,000 h" or "10^-6/h" in failures per million hours."""
    span, hours = (
        r"(10*(?:,000)*)? ?(thousand|million|billion|천|만|백만|십억)? ?",
        "h|hrs?|hours?|fh|시간",
    )
    form = (
        r"(?:(?:failures?|회|건) ?|(%) ?|[x×]? ?(?:10\^?|1e)[-−](\d) ?)?"
        rf"(?:(?:/|\bper ) ?{span}(?:{hours})\b|{span}시간 ?당)"
    )
    match = re.fullmatch(form, typed) if whole else re.search(form, typed)
    if not match:
        return None
    count = Decimal((match[3] or match[5] or "1").replace(",", ""))
    size = Decimal(10) ** (6 - int(match[2] or 0) - 2 * bool(match[1]))
    return size / count / (scale_of(match[4] or match[6] or "") or 1)


def is_yearly(unit: Unit) -> bool:
    return _period(unit) == "year"


@lru_cache(maxsize=4096)
def with_scale_words(text: str) -> str:
    """Folded text in which every notation for a scale is spelled as words."""

    def spelled(match: re.Match[str]) -> str:
        kind = match.lastgroup or ""
        power = int(match[kind]) if kind == "power" else match[kind].count("0")
        if not 0 < power < 3 * len(_SCALE_WORDS):
            return match[0]
        return f" {10 ** (power % 3) if power % 3 else ''} {_SCALE_WORDS[power // 3]} "

    powered = re.sub("(?<=10)[⁰¹²³⁴-⁹]+", r"^\g<0>", text)  # folding would make 10³ of 103
    plain = _OPTIONAL_PLURAL.sub(r"\1s", folded(powered).translate(_HANJA))
    if "0" in plain or "1" in plain:  # as every notation has
        plain = _SCALE_NOTATION.sub(spelled, plain)
    return " ".join(plain.split())


def scale_of(word: str, of_money: bool = False) -> Decimal | None:
    size = (_MONEY_MAGNITUDES if of_money else _MAGNITUDES).get(word)
    return Decimal(size) if size else None


def currency_of(word: str) -> str | None:
    return _CURRENCIES.get(word)


def kind_of(word: str) -> str | None:
    """What a unit measures: "time", "count", "fraction", or "other". None for any other word."""
    if word in _TIMES:
        return "time"
    if word in _FACTORS["count"]:
        return "count"
    if word in ("%", "‰", "percent", "퍼센트"):
        return "fraction"
    physical = (_OTHER_MEASURES.split(), _FACTORS["mm"], _FACTORS["MPa"], ("°c", "°f"))
    return "other" if word != "in" and any(word in each for each in physical) else None


def is_time(typed: str) -> bool:
    return typed in _TIMES


def is_unit(typed: str) -> bool:
    """Whether folded words are a unit of any kind, rather than a remark."""
    rate = _RATE.fullmatch(typed)
    words = _tight(rate[1] if rate and rate[2] in _TIMES else typed)
    known = (
        _TIMES,
        _CURRENCIES,
        _OTHER_SCALES,
        *_FACTORS.values(),
        _OTHER_MEASURES.split(),
    )
    return bool(words) and (
        any(word in words for word in ("thousand", "million", "billion", "천원", "만원", "억원"))
        or any(
            not rest or any(rest in table for table in known)
            for _, rest in _magnitudes(words, _MONEY_MAGNITUDES)
        )
        or any(sign in words for sign in "$€£¥₩")
        or (bool(currencies_in(typed)) and is_scaled(typed))
    )


def retyped_unit(shown: str, unit: Unit) -> str:
    """The unit beside a template's input, if someone has typed another over it.

    A currency or % there says nothing: the template showed it before anything was filled in.
    Nor do hours, in a study that counts km.
    """
    words = without_currency(folded(shown))
    if unit.instead_of and not retyped_unit(shown, unit.instead_of):
        return ""
    if unit.symbol == "fraction" or not is_unit(words):
        return ""
    try:
        return folded(shown) if measure_of(words, unit, "").changes(unit) else ""
    except ValueProblem:
        return folded(shown)


def refuse_scaling_twice(currency: str) -> None:
    """Where study_currency is "million KRW", "5억" is neither 500 nor 500,000,000 for certain."""
    if is_scaled(currency):
        raise ValueProblem(
            Text("The study's amounts are already in {currency}.", currency=currency),
            Text("Type the number alone."),
        )


@lru_cache(maxsize=16)
def is_scaled(currency: str) -> bool:
    """Whether it is money in thousands, millions or the like."""
    words = _tight(without_currency(folded(currency)))
    ways = _magnitudes(words, _MONEY_MAGNITUDES)
    return not words.isdigit() and any(size != 1 and not rest for size, rest in ways)


def currencies_in(typed: str) -> list[str]:
    words = re.findall(r"us\$|[a-zł]+|[가-힣]+|\S", typed)
    return [sign for word in words if (sign := word.lstrip("십백천만억")) in _CURRENCIES]


def without_currency(typed: str) -> str:
    return " ".join(_currency_pattern("").sub(" ", typed).split())


def _tight(words: str) -> str:
    return words.replace(" ", "").rstrip(".")


def _period(unit: Unit) -> str | None:
    rate = _RATE.fullmatch(unit.label.english) if unit.label else None
    return _TIMES.get(rate[2]) if rate else None


def _magnitudes(words: str, table: dict[str, str]) -> list[tuple[Decimal, str]]:
    """Each way to read the words as a factor and a remainder."""
    ways = [(Decimal(1), words)]
    if counted := re.match(r"10*(?:,000)*(?![0-9])", words):  # as in "100 million KRW"
        ways = [(Decimal(counted[0].replace(",", "")), words[counted.end() :])]
    factor, words = ways[0]
    # The longest first: "thousands" is not a thousand seconds.
    starts = sorted((word for word in table if words.startswith(word)), key=len, reverse=True)
    return ways + [(factor * Decimal(table[word]), words[len(word) :]) for word in starts]


@lru_cache(maxsize=16)
def _currency_pattern(currency: str) -> re.Pattern[str]:
    words = sorted({*_CURRENCIES, currency} - {""}, key=len, reverse=True)
    return re.compile("|".join(map(re.escape, words)))


def _money(words: str, typed: str, unit: Unit, currency: str) -> Measure:
    own = _tight(folded(currency))
    pattern = _currency_pattern(own)
    factors = [f for f, rest in _magnitudes(pattern.sub("", words), _MONEY_MAGNITUDES) if not rest]
    if not factors:
        raise _wrong_unit(typed, unit, currency)
    for sign in pattern.findall(words):
        same = _CURRENCIES.get(sign, sign) == _CURRENCIES.get(own, own)
        if not same and own not in _SHARED_SIGNS.get(sign, ()):
            raise ValueProblem(
                Text(
                    "The amount is in {typed}, but the study is in {currency}.",
                    typed=_CURRENCIES.get(sign, sign).upper(),
                    currency=currency,
                ),
                Text("Convert the amount, or change study_currency."),
            )
    if factors[0] != 1:
        refuse_scaling_twice(currency)
    return Measure(factors[0])


def _refuse_calendar_mix(base: str, typed: str, unit: Unit) -> None:
    """A day may be 24 hours, a shift, or a day's share of the annual operating hours."""
    if unit.elapsed:
        return
    clock = base in _CLOCK_TIMES
    if clock != (unit.symbol in _CLOCK_TIMES) and not (clock and unit.symbol == "day"):
        raise ValueProblem(
            Text(
                'Hours of operation or work are not calendar time, so "{typed}" is not converted.',
                typed=typed,
            ),
            Text("Type the value in {unit}.", unit=unit.label or unit.symbol),
        )


def _wrong_unit(typed: str, unit: Unit, currency: str) -> ValueProblem:
    wanted: Phrase | None = {"money": currency, "fraction": "%"}.get(unit.symbol, unit.label)
    return ValueProblem(
        Text('"{typed}" is not a unit of this input.', typed=typed),
        Text("Type the value in {unit}.", unit=wanted)
        if wanted
        else Text("Type the number alone."),
    )
