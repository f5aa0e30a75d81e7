"""What a cell may hold besides a plain number, text or boolean."""

from datetime import datetime
from typing import NamedTuple


class ErrorCell(str):
    """An error value, such as #DIV/0!."""


class Uncomputed(str):
    """A formula whose value is neither stored nor could be computed."""


class DateCell(datetime):
    """A number in a date format. The year 2022 typed into such a cell shows as 14 July 1905."""

    serial: float


class Look(NamedTuple):
    """What a number format adds to a number."""

    shift: int = 0
    prefix: str = ""
    suffix: str = ""
    least_digits: int = 0  # filled up with leading zeros


class FormattedNumber(float):
    """A number that its format shows as `self * 10**shift`, between `prefix` and `suffix`."""

    __slots__ = ("look",)
    look: Look

    @property
    def shift(self) -> int:
        return self.look.shift

    @property
    def suffix(self) -> str:
        return self.look.suffix
