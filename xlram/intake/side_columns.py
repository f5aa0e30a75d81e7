"""The columns of a table that are none of ours: units for its rows, harmless, or in doubt."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from xlram.intake.measures import currency_of
from xlram.intake.shorthand import without_dittos
from xlram.intake.spelling import folded
from xlram.intake.statements import Statement, parse
from xlram.intake.values import as_text, is_blank, value_or_none
from xlram.intake.word_roles import is_lead
from xlram.patterns import pattern
from xlram.study.fields import Field

_SERIAL = pattern(r"^(?:no\.?|#|s/?n|seq|row|index|순번|연번)$|\b(?:id|serial|no\.?)$|serial|번호$")
# A designation such as "K-101" or "M1" is neither thousands nor meters.
_CODE = pattern(r"(?!x ?\d|per |in )([a-z]+)[-_ #./]?\d[\w-]*")
_LONGEST_UNIT = 30
_SAMPLE_ROWS = 200


def unit_in(cell: object, announced: bool = False) -> Statement | None:
    """The unit that a cell holds, and nothing else. `announced`: its heading promises one."""
    if announced and isinstance(cell, float):
        cell = as_text(cell)
    if not isinstance(cell, str) or len(cell) > _LONGEST_UNIT:
        return None
    if not announced and cell.strip().replace(",", "").isdigit():
        return None
    if re.search(r"(?!(?:19|20)\d\d\b)\b(?:[2-9]\d\d|1\d*[1-9]\d)", cell):
        return None  # a work order's number is neither a scale nor a year, and there may be many
    if (code := _CODE.fullmatch(folded(cell))) and not currency_of(code[1]):
        return None
    parsed = parse(cell, as_unit=True)
    return parsed.statements[0] if parsed.plain and len(parsed.statements) == 1 else None


def row_units(heading: str, cells: Sequence[Any]) -> dict[Any, Statement]:
    """The units among a column's cells, by the cell."""
    announced = is_lead(heading)
    kinds = (str, float) if announced else (str,)
    texts = {cell for cell in cells if isinstance(cell, kinds) and not is_blank(cell)}
    units = {text: unit for text in texts if (unit := unit_in(text, announced))}
    for text in texts - set(units) if announced else ():
        # Under "Currency", a word that is no known currency is still one.
        said = parse(f"{heading}: {text}").statements
        if said and said[0].kind == "money":
            units[text] = said[0]
    # A parts list issues its items by the piece, the set (조) or the meter, and none is a scale.
    issued = {text for text in units if folded(str(text)) in ("조", "m", "cm", "mm", "kg")}
    if "조" in issued or any(each.kind == "count" for each in units.values()):
        units = {text: unit for text, unit in units.items() if text not in issued}
    letters = all(len(str(text).strip()) == 1 and str(text).isascii() for text in texts)
    if letters and not announced:  # a grade or a shift
        return {text: unit for text, unit in units.items() if unit.kind == "money"}
    if announced or len(units) == len(texts):
        return units
    # Among remarks, "일" or "M" is no unit, but "USD" is.
    return {text: u for text, u in units.items() if u.kind == "money" or u.factor != 1}


def holds_units(heading: str, cells: Sequence[Any]) -> bool:
    """Whether a heading such as "Unit" stands over units of measure, not over serial numbers."""
    filled = (
        [cell for cell in without_dittos(list(cells)) if not is_blank(cell)]
        if is_lead(heading)
        else []
    )
    return 2 * sum(unit_in(cell) is not None for cell in filled) > len(filled)


def could_be(heading: str, cells: Sequence[Any], absent: Sequence[Field]) -> list[Field]:
    """The optional columns that an unread one may have been meant for."""
    filled = [cell for cell in cells[:_SAMPLE_ROWS] if not is_blank(cell)]
    if (
        not filled
        or holds_units(heading, filled)
        or _SERIAL.search(folded(heading))
        or counts_rows(filled)
    ):
        return []
    # A choice may be the heading, as "Failed" is over Y and N.
    return [c for c in absent if _suits(c, filled) or (c.choices and value_or_none(c, heading, ""))]


def counts_rows(cells: Sequence[Any]) -> bool:
    numbers = [as_text(cell) for cell in cells if isinstance(cell, str | int | float)]
    if len(cells) < 3 or len(numbers) < len(cells) or not all(map(str.isdecimal, numbers)):
        return False
    return all(int(later) == int(earlier) + 1 for earlier, later in pairwise(numbers))


def _suits(column: Field, cells: Sequence[Any]) -> bool:
    values = [value_or_none(column, cell, "") for cell in cells]
    if column.numeric:
        admitted = (isinstance(v, int | float) and column.admits(v) for v in values)
        return 2 * sum(admitted) > len(values)
    if column.kind == "text":  # a cause or a group is a word that comes again
        words = [c for c in cells if isinstance(c, str) and not c.strip()[0].isdigit()]
        return len(words) == len(cells) and 2 * len(set(words)) <= len(words)
    return 2 * values.count(None) <= len(values) if column.choices else None not in values
