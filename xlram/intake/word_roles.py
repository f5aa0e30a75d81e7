"""Cutting a text into pieces, and classing each of their words: a scale, a unit, or another."""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from xlram.intake.measures import currency_of, kind_of, scale_of, with_scale_words
from xlram.intake.spelling import near_miss
from xlram.patterns import pattern

_PIECES = pattern(r"[(\[<{〈《【「]|[)\]>}〉》】」;:※|·]|,(?!\d{3})|(?<!\d),|\. | [-–—] ")
_ATOMS = pattern(r"\d+(?:[,.]\d+)*|us\$|°[cf]|[a-zμ]+|[가-힣]+|[^\w\s.'’\"*=~–—-]|[^\W\d_]+")
_LEADS = frozenset(
    [
        "in",
        "unit",
        "units",
        "uom",
        "currency",
        "ccy",
        "scale",
        "multiplier",
        "배율",
        "단위",
        "통화",
        "화폐",
    ]
)
_FILLERS = frozenset(
    [
        "all",
        "amount",
        "amounts",
        "figure",
        "figures",
        "value",
        "values",
        "number",
        "numbers",
        "cost",
        "costs",
        "price",
        "prices",
        "money",
        "monetary",
        "are",
        "is",
        "of",
        "the",
        "a",
        "an",
        "and",
        "expressed",
        "shown",
        "stated",
        "given",
        "reported",
        "note",
        "notes",
        "us",
        "korean",
        "constant",
        "current",
        "then",
        "real",
        "nominal",
        "base",
        "fy",
        "by",
        "ty",
        "cy",
        "금액",
        "비용",
        "수치",
        "값",
        "모든",
        "모두",
        "주",
        "기준",
        "불변가",
        "경상가",
        "불변가격",
        "경상가격",
        "불변",
        "경상",
        "가격",
        "표시",
        "표기",
        "작성",
    ]
)

_LONG_SCALES = ("thousand", "thousands", "million", "millions", "billion", "billions")

_KOREAN_WORD = pattern(
    r"(?P<before>.*?)(?P<lead>단위|통화)?(?P<scale>[십백천]?[만억조]|[십백천])?"
    r"(?P<unit>원화?|달러|불|유로화?|달러화|엔화?|파운드|위안|시간|개월|킬로미터|마일|[분초일주년개대회건명발])?"
    r"(?P<per>당)?(?P<trail>단위|기준)?(?:으?로|임|입니다|이다|이며|[은는])?"
)
_GLUED = pattern(r"(k|t|m|mn|bn)?([a-z]{3}|h|hrs?|hours)(k|m|mn|bn)?")

Role = Literal["scale", "currency", "unit", "per", "number", "lead", "filler", "other"]


class Word(NamedTuple):
    role: Role
    text: str


def is_lead(text: str) -> bool:
    """Whether the text only announces a unit, as the heading "Currency" does."""
    leads = False
    for word in words_of(with_scale_words(text).strip(": ")):
        if word.role not in ("lead", "filler"):
            return False
        leads |= word.role == "lead" and word.text != "in"
    return leads


def pieces_of(text: str) -> Iterator[tuple[str, bool, bool]]:
    """Each piece, whether it is in brackets, and whether a colon follows it."""
    start = depth = 0
    for mark in (*_PIECES.finditer(text), None):
        sign = mark[0] if mark else ""
        if piece := text[start : mark.start() if mark else None].strip(" .*"):
            yield piece, depth > 0, sign == ":"
        if mark:
            start = mark.end()
            depth += (sign in "([<{〈《【「") - (sign in ")]>}〉》】」")


def words_of(piece: str) -> Iterator[Word]:
    for atom in _ATOMS.findall(
        re.sub(r" (?:an?|each) (?=(?:year|month|week|day|hour)\b)", " per ", piece)
    ):
        if atom[0].isdigit():
            yield Word("number", atom)
        elif atom in _LEADS:
            yield Word("lead", atom)
        elif atom in ("per", "/"):
            yield Word("per", atom)
        elif scale_of(atom):
            yield Word("scale", atom)
        elif currency_of(atom):
            yield Word("currency", atom)
        elif kind_of(atom) and not (atom in _FILLERS and atom != piece and piece[-1] != atom):
            yield Word("unit", atom)
        elif atom in _FILLERS or atom.rstrip("은는의") in _FILLERS:
            yield Word("filler", atom)
        else:
            yield from _parts(atom) or [Word("other", atom)]


def _parts(word: str) -> list[Word]:
    """The units in a word such as "단위천원" or "kUSD". Empty unless all of it is accounted for."""
    # A letter too few or too many, as in "milions". "Bullion" is a word of its own.
    if len(word) > 5 and (meant := near_miss(word, _LONG_SCALES, 1)) and len(word) != len(meant):
        return [Word("scale", meant)]
    if glued := _GLUED.fullmatch(word):
        role: Role = "currency" if currency_of(glued[2]) else "unit"
        if role == "currency" or (glued[1] == "k" and kind_of(glued[2]) == "time"):
            return [
                Word("scale", (glued[1] or glued[3] or "").replace("t", "k")),
                Word(role, glued[2]),
            ]
    match = None if word.isascii() else _KOREAN_WORD.fullmatch(word)
    if not match or not (match["scale"] or match["unit"] or match["lead"]):
        return []
    before, scale, unit = match["before"], match["scale"], match["unit"] or ""
    money = bool(currency_of(unit))
    ends_in_an_amount = scale and money and scale not in "십만조백" and before not in ("수", "몇")
    if before and before.rstrip("은는") not in _FILLERS and not ends_in_an_amount:
        return []
    if scale and unit and not money and (scale == "조" or unit in "분초일주년명발"):
        return []  # 조건, 만일 and 백분 are ordinary words
    parts: list[tuple[Role, str | None]] = [
        ("filler" if before.rstrip("은는") in _FILLERS else "other", before),
        ("lead", match["lead"]),
        ("per", match["per"]),
        ("scale", scale),
        ("currency" if money else "unit", unit),
        ("lead", match["trail"]),
    ]
    return [Word(role, text) for role, text in parts if text]
