"""Words beside a table's rows that would change them if they were read."""

import re
from collections.abc import Sequence
from typing import Any

from xlram.intake.by_column import Column
from xlram.intake.spelling import folded
from xlram.intake.values import value_or_none
from xlram.study.fields import Field

_VOID = r"void(?:ed)?|cancell?ed|duplicate|deleted|excluded?|(?:취소|삭제|중복|제외|무효)됨?"
_CREDIT = r"cr|credit|refund|reversal|대변|환입|환불|반납|수입"
_SCALED = r".*(?:[천만억] ?원 ?단위|\bin (?:thousand|million)s).*"
_HOW_MANY = r"[x×] ?\d+|\d+ ?(?:units|ea|pcs|대|개)"
_LONGEST = 30


def telling_remark(cells: Column, amounts: Sequence[Any], absent: Sequence[Field]) -> int | None:
    """The first row that a remark cancels, turns into a credit or rescales, or else gives the
    count or the choice for which the table has no column."""
    always = [_VOID, *[_SCALED] * bool(amounts)]
    always += [_HOW_MANY] * any(column.name == "count" for column in absent)
    choices = [column for column in absent if column.kind == "choice"]
    changing, crediting = re.compile("|".join(always)), re.compile(_CREDIT)
    telling, credits = set(), set()
    for text in (each for each in cells.words if 1 < len(each) <= _LONGEST):
        words = folded(text).strip("()[]. ")
        if changing.fullmatch(words) or any(
            value_or_none(column, words.partition(" of ")[0], "") not in (None, column.default)
            for column in choices
        ):
            telling.add(text)
        elif amounts and crediting.fullmatch(words):
            credits.add(text)
    for row, cell in enumerate(cells) if telling or credits else ():
        # A negative amount has taken itself off already.
        negative = bool(amounts) and isinstance(amounts[row], float) and amounts[row] <= 0
        if isinstance(cell, str) and (cell in telling or cell in credits) and not negative:
            return row
    return None
