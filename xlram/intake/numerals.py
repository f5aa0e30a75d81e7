"""Numbers as text: separators, exponents, and 천, 만, 억 and 조."""

import re
from decimal import Decimal

from xlram.patterns import pattern
from xlram.study.problems import ValueProblem
from xlram.words import Text

_DIGITS = r"(?:[0-9]+(?:[,.][0-9]+|[ '’][0-9]{3}(?![0-9]))*(?:\.(?![0-9]))?|\.[0-9]+)"
_NUMERAL = pattern(rf"({_DIGITS})(?:(?:e| ?[x×*] ?10\^)([+-]?[0-9]{{1,3}})(?![0-9]))?")
_KOREAN_PART = pattern(rf" ?({_DIGITS})? ?([십백천만억조])")
_SMALL = {"십": 10, "백": 100, "천": 1000}
_LARGE = {"만": 10**4, "억": 10**8, "조": 10**12}
# Groups of three, or the Indian 1,23,456.
_GROUPED = pattern(
    r"[1-9][0-9]{0,2}([,. '’])[0-9]{3}(?:\1[0-9]{3})*|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}"
)


def not_a_number() -> ValueProblem:
    return ValueProblem(
        Text("This is not a number."), Text("Type one number, such as 1095 or 0.8.")
    )


def take_numeral(text: str) -> tuple[Decimal, str]:
    """The number that folded text begins with, and what follows it."""
    match = _NUMERAL.match(text)
    if not match:
        raise not_a_number()
    if _KOREAN_PART.match(text):
        return _take_korean(text)
    return _decimal(match[1]).scaleb(int(match[2] or 0)), text[match.end() :].strip()


def has_decimal_comma(text: str) -> bool:
    match = _NUMERAL.search(text)
    return bool(match and "," in match[1] and _decimal_mark(match[1]) == ",")


def reads_two_ways(text: str) -> bool:
    """Whether it is 1,095 or 1.095, each of which is the other where the comma is decimal."""
    match = _NUMERAL.search(text)
    return bool(match and re.fullmatch(r"[1-9][0-9]{0,2}[,.][0-9]{3}", match[1]))


def _decimal_mark(digits: str) -> str | None:
    marks = re.findall(r"[^0-9]", digits)
    if not marks or marks[-1] not in ",." or marks.count(marks[-1]) > 1:
        return None
    if marks == [","] and digits[-4:-3] == "," and not digits.startswith("0,"):
        return None
    return str(marks[-1])


def _decimal(digits: str) -> Decimal:
    mark = _decimal_mark(digits)
    whole, _, decimals = digits.partition(mark) if mark else (digits, "", "")
    if whole and not whole.isdigit() and not _GROUPED.fullmatch(whole):
        raise ValueProblem(
            Text("The separators in this number can be read in more than one way."),
            Text("Type it without thousands separators, and with a decimal point."),
        )
    return Decimal(f"{re.sub('[^0-9]', '', whole)}.{decimals}")


def _take_korean(text: str) -> tuple[Decimal, str]:
    total = group = Decimal(0)
    large = small = 0  # the last word of each kind; they must descend
    while part := _KOREAN_PART.match(text):
        digits, word = part.groups()
        text = text[part.end() :]
        if word in _SMALL:
            if small and _SMALL[word] >= small:
                raise not_a_number()
            small = _SMALL[word]
            group += (_decimal(digits) if digits else 1) * small
            continue
        group += _decimal(digits) if digits else 0
        if (large and group * _LARGE[word] >= large) or not (digits or small):
            raise not_a_number()
        large, small = _LARGE[word], 0
        total, group = total + group * large, Decimal(0)
    text = text.strip()
    if ones := re.match(_DIGITS, text):
        group, text = group + _decimal(ones[0]), text[ones.end() :].strip()
    if large and group >= large:
        raise not_a_number()
    if large > _LARGE["만"] and 0 < group < _LARGE["만"]:
        raise ValueProblem(
            Text("In speech, 1억 5천 means 1억 5천만; as written, it is 100,005,000."),
            Text("Type the amount in full."),
        )
    return total + group, text
