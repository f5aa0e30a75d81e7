"""What a text says of scale, currency and unit. Every word of it is classed; none is skipped."""

import re
from dataclasses import field, replace
from decimal import Decimal
from functools import lru_cache
from math import prod
from typing import Literal

from xlram.frozen import frozen
from xlram.intake.measures import currency_of, kind_of, scale_of, with_scale_words
from xlram.intake.word_roles import Role, Word, pieces_of, words_of
from xlram.patterns import pattern

# Words that make a unit hold for only a part of the table, or for none of it.
_LIMITING = pattern(
    r"\b(?:from|since|after|before|until|except|only|not|some|partly|others?|rounded|converted)\b"
    r"|부터|이후|이전|까지|제외|일부|아님|아닌|나머지|절사|반올림|환산"
)
# Words that make the amount next to them a threshold or a precision, and no unit at all.
_BOUND_BEFORE = ("nearest", "than", "over", "above", "under", "below", "exceeding", "least")
_BOUND_AFTER = ("미만", "이상", "이하", "초과")
_ARITHMETIC = ("multipl", "divid", "÷", "곱", "나눈", "나누")
_YEAR_MARKS = ("fy", "by", "cy", "ty")
_NUMBERED = ("table", "annex", "figure", "sheet", "표", "별표", "붙임", "그림")
_STYLES = ("brackets", "parentheses", "bold", "italics", "red", "blue", "full", "detail")
_ALSO_ACRONYMS = ("ils", "sar")  # logistics support and a radar, far more often than money
_PACKS = ("dozen", "pack", "box", "pair")
# Nouns that name what is counted, and so its unit.
_COUNTED = {
    "일수": "days",
    "개월수": "months",
    "주행거리": "km",
    "발수": "rounds",
    "mileage": "miles",
    "odometer": "km",
    "kilocycles": "cycles",
}
# A scale that is described, not named: "three zeros omitted", "Scale 1:1000".
_DESCRIBED_SCALE = pattern(
    r"\b(?:zeroe?s|noughts|digits?)\b[\w ]*\b(?:omit|drop|suppress|remov|left o|cut)"
    r"|\b(?:omit|drop|without)[\w ]*\b(?:zeroe?s|noughts|digits)\b"
    r"|(?:\b[0영]을? \w+ ?개|자리|자릿수)\w? ?(?:생략|제거|뺌|뺀)"
    r"|(?<![\d:.])1 ?(?::|to|대) ?1,?000(?:,?0+)*(?![\d:])"
)
_NO_SCALE = pattern("leading|decimal|serial|소수|번호")
_CONVERTED = pattern(r"converted (?:in)?to (\S+)|(\S+?)으?로 환산")
_YEAR = pattern(r"(?:19|20)\d\d")
_PLURAL_UNIT = pattern(r"[a-z]{3,}s")

_OF_AN_AMOUNT = ("number", "scale", "currency", "unit")


@frozen
class Statement:
    """One piece of a text, such as "million KRW", that bears on numbers."""

    factor: Decimal = Decimal(1)
    currency: str = ""
    unit: str = ""
    per: str = ""
    # "firm" reads in one way; "hint" is a unit in passing, as in "Miles to failure".
    certainty: Literal["firm", "doubtful", "hint"] = "firm"
    led: bool = False  # by a word such as "unit:" or "in"
    subject: str = ""  # the other words of its piece, or the label before it
    label: str = ""  # before its colon
    piece: str = ""

    @property
    def words(self) -> str:
        """In the form that `measure_of` reads."""
        factor = f"{self.factor:f}" if self.factor != 1 else ""
        words = " ".join(filter(None, (factor, self.currency, self.unit)))
        return f"{words}/{self.per}" if self.per else words

    @property
    def kind(self) -> str:
        """ "money", a kind of unit, "unknown", or "scale" for a factor alone."""
        if self.currency:
            return "money"
        return (kind_of(self.unit) or "unknown") if self.unit else "scale"


@frozen
class Parsed:
    statements: list[Statement] = field(default_factory=list)
    rest: list[str] = field(default_factory=list)  # the pieces that state no unit

    @property
    def plain(self) -> bool:
        """Whether the text is a statement of units and nothing else."""
        firm = all(each.certainty == "firm" and not each.subject for each in self.statements)
        return bool(self.statements) and firm and not self.rest


@lru_cache(maxsize=4096)
def parse(text: str, as_unit: bool = False) -> Parsed:
    """`as_unit`: the text stands where a unit is expected, so that a bare "m" or "days" is one."""
    parsed, label, led = Parsed(), "", ""
    text = re.sub(r"\bW ?(?=(?:mn|bn|tn)\b)", "₩", text)  # as brokers' reports write won
    spelled = with_scale_words(text)
    if (described := _DESCRIBED_SCALE.search(spelled)) and not _NO_SCALE.search(spelled):
        parsed.statements.append(Statement(Decimal(1000), certainty="doubtful", piece=described[0]))
    for piece, bracketed, is_label in pieces_of(spelled):
        words = list(words_of(piece))
        if is_label or not words:
            roles = {word.role for word in words}
            if not roles & {"scale", "currency"}:
                leads = [word.text for word in words if word.role == "lead" and word.text != "in"]
                led = leads[-1] if leads and words[-1].role == "lead" else ""
                label = "" if roles <= {"lead", "filler"} and led else piece
                parsed.rest.extend([piece] * bool(roles - {"lead", "filler"}))
                continue
        found = _statement(piece, words, bool(led), bracketed or as_unit)
        found = found or _in_passing(piece, words, as_unit)
        if found and len(piece) == 1 and piece.isascii() and found.unit.isalpha():
            found = found if led or as_unit else None  # the "(s)" of "Pump(s)"
        if found is None and led and _may_be_a_unit(piece, words, led):
            money = led in ("currency", "ccy", "통화", "화폐")
            found = Statement(currency=piece * money, unit=piece * (not money), led=True)
        if found:
            if label and not led and any(word.role == "number" for word in words):
                found = replace(found, certainty="doubtful")  # as in "Budget: 100 million KRW"
            parsed.statements.append(replace(found, piece=piece, label=label))
            if label and any(word.role == "other" for word in words_of(label)):
                parsed.statements[-1] = replace(
                    parsed.statements[-1], subject=found.subject or label
                )
        elif any(word.role not in ("lead", "filler") for word in words):
            parsed.rest.append(piece)
        label, led = "", led if found and kind_of(found.unit) else ""
    return parsed


def _statement(piece: str, words: list[Word], led: bool, expected: bool) -> Statement | None:
    if "=" in piece and len({currency_of(word.text) for word in words} - {None}) > 1:
        return None  # an exchange rate
    whole, words = words, _without_bounds(words)
    if led and len(words) < len(whole) and whole[0] not in words:  # "단위: 천원 이하 절사"
        found = _statement(piece, [w for w in whole if w.role != "other"], led, expected)
        return found and replace(found, certainty="doubtful")
    words, per_lot = _without_lot(words)
    numbered = any(word.text == "1" for word in words)
    words, count, had_figures = _without_figures(words)
    words, per = _without_rate(words)
    per = per_lot or per
    others = [word.text for word in words if word.role == "other"]
    wordy = bool(others) or had_figures
    at_money = [i for i, word in enumerate(words) if word.role == "currency"]
    for at in (near for i in at_money for near in (i - 1, i + 1) if 0 <= near < len(words)):
        if words[at].role != "scale" and scale_of(words[at].text, of_money=True):  # $M, KRW bn
            others = [other for other in others if other != words[at].text]
            words[at], wordy = Word("scale", words[at].text), bool(others) or had_figures
    for at, word in enumerate(words):  # "in thou."
        short = word.role != "scale" and len(word.text) > 2 and scale_of(word.text, of_money=True)
        if short and at and words[at - 1].role == "lead" and (at_money or word.role == "other"):
            others = [other for other in others if other != word.text]
            words[at], wordy = Word("scale", word.text), bool(others) or had_figures
    said = [word.text for word in words if word.role not in ("lead", "filler")]
    if said in (["k"], ["mn"], ["bn"], ["mio"]) and not had_figures:
        words, others, wordy = [Word("scale", said[0])], [], False
    if count != 1 and any(each.startswith(_ARITHMETIC) for each in others):
        return Statement(count, certainty="doubtful")
    kept = [at for at in range(len(words)) if _counts(words, at, wordy)]
    scales, signs, units = (
        [words[at].text for at in kept if words[at].role == role]
        for role in ("scale", "currency", "unit")
    )
    led = led or any(_beside(words, at, "lead") for at in kept)
    if signs or (scales and wordy):
        units = [words[at].text for at in kept if not signs and _follows_scale(words, at)]
    if count != 1 and not (scales or signs) and (wordy or (units and not led and count < 1000)):
        return None  # "1000 series" and "(10 years)"
    if not (scales or signs or units) and (count == 1 or not (led or expected)):
        return None
    factor = count * prod(scale_of(each, of_money=True) or 1 for each in scales)
    found = Statement(factor, "".join(signs[:1]), "".join(units[-1:]), per, led=led)
    found = replace(found, subject=" ".join(others))
    if (converted := _CONVERTED.search(piece)) and not scales:
        target = converted[1] or converted[2]
        return replace(found, currency=target, subject="") if currency_of(target) else None
    if not (scales or signs) and count == 1:
        if (had_figures and not led) or (wordy and found.unit in ("year", "month", "week")):
            return None  # "in year 2"
        if led or (expected and not wordy):
            return found
        leading = _PLURAL_UNIT.fullmatch(found.unit) and piece.startswith(found.unit)
        hinted = found.kind == "other" or (found.kind == "time" and leading)
        return replace(found, certainty="hint") if hinted else None
    if signs and factor == 1 and len(others) == 1 and expected and len(words) == 2:
        return replace(found, unit=others[0], subject="")  # "(KRW grand)": it may well be a scale
    at_scales = [at for at in kept if words[at].role == "scale"]
    several = len(set(map(currency_of, signs))) > 1 or (
        bool(at_scales) and at_scales[-1] - at_scales[0] > len(at_scales)
    )
    vague = wordy and not led and (count != 1 or numbered or not (scales and (signs or units)))
    if several or vague or _LIMITING.search(piece):
        return replace(found, certainty="doubtful")
    return found


def _in_passing(piece: str, words: list[Word], as_unit: bool) -> Statement | None:
    """A unit that a phrase gives away without stating it, as "Turnaround days" does."""
    texts = [word.text for word in words]
    if any(word.role == "number" for word in words):
        return None
    for noun, unit in _COUNTED.items():
        if any(text.rstrip("은는을를로의").endswith(noun) for text in texts):
            return Statement(unit=unit, certainty="hint", subject=piece)
    last = words[-1]
    if as_unit and last.text == "%":
        return Statement(unit="%", subject=" ".join(texts[:-1]))
    plural = last.role == "unit" and _PLURAL_UNIT.fullmatch(last.text)
    if (
        plural
        and kind_of(last.text) == "time"
        and (as_unit or texts[-2:-1] in (["calendar"], ["working"]))
    ):
        return Statement(unit=last.text, certainty="hint", subject=" ".join(texts[:-1]))
    # "Amounts in lira": whatever it is, it is a unit.
    if "in" in texts and {"amounts", "figures"} & set(texts[: (at := texts.index("in"))]):
        named = {word.role for word in words[at + 1 :]} == {"other"} and len(texts) - at <= 3
        if named and texts[-1] not in _STYLES and all(word.role == "filler" for word in words[:at]):
            return Statement(unit=" ".join(texts[at + 1 :]), led=True)
    return None


def _without_bounds(words: list[Word]) -> list[Word]:
    """Take out the amount in "over 1 million won" or "천원 미만", and nothing else."""
    bound: set[int] = set()
    for at, word in enumerate(words):
        step = (word.text in _BOUND_BEFORE) - word.text.startswith(_BOUND_AFTER)
        near = at + step
        while step and 0 <= near < len(words) and words[near].role in _OF_AN_AMOUNT:
            bound.add(near)
            near += step
    return [word for at, word in enumerate(words) if at not in bound]


def _without_lot(words: list[Word]) -> tuple[list[Word], str]:
    """Take out "per pack of 10", whose number is no scale."""
    for at, word in enumerate(words):
        if word.role == "per" and at and words[at - 1].role in ("currency", "scale", "filler"):
            lot = [each.text for each in words[at + 1 : at + 3]]
            sized = lot and lot[0].replace(",", "").isdigit() and lot[0] != "1"
            if (sized and not _YEAR.fullmatch(lot[0])) or set(lot) & set(_PACKS):
                return words[:at], " ".join(each.text for each in words[at + 1 :])
        elif word.role == "per" and not at and words[1:2] and words[1].text in _PACKS:
            return [], ""
    return words, ""


def _without_figures(words: list[Word]) -> tuple[list[Word], Decimal, bool]:
    """Take out years and amounts, which state no unit. A power of ten is a scale."""
    kept: list[Word] = []
    count, had_figures, in_amount = Decimal(1), False, False
    for at, word in enumerate(words):
        if word.role == "number":
            digits = word.text.replace(",", "")
            if _only_numbers_something(words, at):
                had_figures = True
                continue
            if re.fullmatch("10*", digits) and not (kept and kept[-1].role == "per"):
                count *= int(digits)
                continue
            had_figures = True
            following = [each.text for each in words[at + 1 : at + 2]]
            in_amount = not _YEAR.fullmatch(word.text) or following in (["년"], ["원"])
            if (in_amount and kept and kept[-1].role == "currency" and not following) or (
                in_amount and kept and kept[-1].role == "currency" and scale_of(following[0], True)
            ):
                kept.pop()
        elif in_amount and word.role in ("scale", "currency", "unit", "per"):
            in_amount = word.text != "년"
        else:
            in_amount = False
            kept.append(word)
    return kept, count, had_figures


def _only_numbers_something(words: list[Word], at: int) -> bool:
    """Whether a number is no amount, as in "FY24 $K", "K9 백만원" or "Table 2 KRW million"."""
    before, digits = words[at - 1] if at else Word("other", ""), words[at].text
    if not digits.isdigit() or len(digits) > 2:
        return False
    designation = before.role == "other" and len(before.text) == 1 and before.text.isalpha()
    if before.text in (*_YEAR_MARKS, *_NUMBERED) or (designation and before.text.isascii()):
        return True
    after = words[at + 1 : at + 3]  # an amount has its scale before its currency
    backwards = len(after) == 2 and after[0].role == "currency" and scale_of(after[1].text, True)
    return bool(backwards) and digits not in ("1", "10")


def _without_rate(words: list[Word]) -> tuple[list[Word], str]:
    """Take out "per year" and the like. A price per piece is still a price."""
    for at, word in enumerate(words):
        if word.role == "per":
            end = at + 1
            while end < len(words) and words[end].role == "scale":
                end += 1
            if end < len(words) and words[end].role != "currency":
                per = " ".join(each.text for each in words[at + 1 : end + 1])
                each = kind_of(per) in (None, "count") and end == at + 1
                return [*words[:at], *words[end + 1 :]], "" if each else per
    return words, ""


def _counts(words: list[Word], at: int, wordy: bool) -> bool:
    """Among other words, a single letter or syllable is a unit only beside a scale or a lead."""
    role, text = words[at]
    if role not in ("scale", "currency", "unit"):
        return False
    slight = (len(text) == 1 and (text.isalpha() or text == "\\")) or text in _ALSO_ACRONYMS
    partners: tuple[Role, ...] = ("lead", "scale", "currency", "unit")
    return not (wordy and slight) or any(_beside(words, at, r) for r in partners if r != role)


def _beside(words: list[Word], at: int, role: Role) -> bool:
    return any(word.role == role for word in words[max(at - 1, 0) : at + 2])


def _follows_scale(words: list[Word], at: int) -> bool:
    before = [word for word in words[:at] if word.text not in ("of", "operating", "flight")]
    return words[at].role == "unit" and bool(before) and before[-1].role == "scale"


def _may_be_a_unit(piece: str, words: list[Word], lead: str) -> bool:
    """After "Unit:" may also come a military unit."""
    if [word.role for word in words] != ["other"]:
        return False
    return lead != "unit" and not re.search("..[대단부사창군]$", piece)
