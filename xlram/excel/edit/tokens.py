"""The parts of a formula that refer to cells, and moving a formula to another cell."""

import re
from collections.abc import Iterator

from xlram.excel.read.references import (
    LAST_COLUMN,
    LAST_ROW,
    column_letters,
    column_number,
    parse_area,
)
from xlram.patterns import pattern

_WORD = r"""[^\s!"#%&'()*+,\-/:;<=>@\[\]^{}]+"""
_ENDS = r"""(?![^\s"#%&')*+,\-/:;<=>@\]^{}])"""
_CELL = r"\$?[A-Za-z]{1,3}\$?\d{1,7}"
_AREA = rf"{_CELL}(?::{_CELL})?|\$?[A-Za-z]{{1,3}}:\$?[A-Za-z]{{1,3}}|\$?\d{{1,7}}:\$?\d{{1,7}}"
_BRACKETS = r"\[(?:'.|[^\[\]']|\[(?:'.|[^\[\]'])*\])*\]"
_TOKEN = pattern(
    rf"""
    "(?:[^"]|"")*" | \#[A-Z/0]+[!?]?
    | (?P<sheet>'(?:[^']|'')+'! | (?:\[\d+\])?(?:(?!{_CELL}:){_WORD}(?::{_WORD})?)?!)?
      (?: (?P<area>{_AREA}){_ENDS}
        | (?P<function>{_WORD})\(
        | (?P<table>{_WORD})?(?P<part>{_BRACKETS})
        | (?P<name>{_WORD}) )
    | (?P<colon>:)
    """,
    re.VERBOSE | re.DOTALL,
)
_RELATIVE = pattern(r"(?<![$A-Za-z])[A-Za-z]+|(?<![$\d])\d+")


def tokens(formula: str) -> Iterator[re.Match[str]]:
    """Each has one of the groups area, function, part, name and colon, or is a literal."""
    return _TOKEN.finditer(formula)


def shifted(address: str, down: int, right: int) -> str:
    """What an address becomes in a copy of its formula. It wraps around, as in a sheet."""

    def moved(part: re.Match[str]) -> str:
        if part[0].isdigit():
            return str((int(part[0]) + down - 1) % LAST_ROW + 1)
        return column_letters((column_number(part[0]) + right - 1) % LAST_COLUMN + 1)

    return _RELATIVE.sub(moved, address) if down or right else address


def moved(formula: str, down: int, right: int) -> str:
    def token(match: re.Match[str]) -> str:
        if match["area"] and parse_area("", match["area"]):
            return (match["sheet"] or "") + shifted(match["area"], down, right)
        return match[0]

    return _TOKEN.sub(token, formula)


def relative_axes(address: str) -> tuple[bool, bool]:
    """Whether a row, and whether a column, lacks its $."""
    parts = _RELATIVE.findall(address)
    return any(map(str.isdigit, parts)), any(map(str.isalpha, parts))
