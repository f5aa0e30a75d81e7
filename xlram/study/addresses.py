"""`table[key=value].column`: how a user points at one cell of a table."""

import math
import re

from xlram.frozen import frozen
from xlram.words.wording import is_number

_ADDRESS = re.compile(r"\s*(\w+)\s*(?:\[(.*)\])?\s*(?:\.\s*([\w ]+?))?\s*", re.DOTALL)
# A comma starts a new condition only before `name=`, so a key's value may hold commas.
_NEXT_CONDITION = re.compile(r",(?=\s*[\w ]+=)")


@frozen
class Address:
    name: str
    where: tuple[tuple[str, str], ...] = ()
    column: str | None = None

    def __str__(self) -> str:
        where = ",".join(f"{key}={value}" for key, value in self.where)
        return self.name + f"[{where}]" * bool(where) + f".{self.column}" * bool(self.column)


def parse_address(text: str) -> Address | None:
    """Read `name`, `table.column` or `table[key=value,...].column`; None if it is none of them."""
    found = _ADDRESS.fullmatch(text)
    if not found:
        return None
    name, conditions, column = found.groups()
    where = []
    for condition in _NEXT_CONDITION.split(conditions) if conditions is not None else ():
        key, equals, value = condition.partition("=")
        if not equals:
            return None
        where.append((_as_name(key), value.strip()))
    return Address(name.lower(), tuple(where), _as_name(column) if column else None)


def same_key(cell_value: object, typed_text: str) -> bool:
    if is_number(cell_value):
        try:
            return math.isclose(float(str(cell_value)), float(typed_text), rel_tol=1e-9)
        except ValueError:
            return False
    return (
        "" if cell_value is None else str(cell_value)
    ).strip().casefold() == typed_text.strip().casefold()


def _as_name(text: str) -> str:
    return "_".join(text.lower().split())
