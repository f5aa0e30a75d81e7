"""The name by which a later run knows one of xlram's sheets, however it is renamed or saved."""

import re
from typing import NamedTuple

_NAME = re.compile(r"xlram_sheet_(\d+)_(\d+)_(\d+)_(\d+)")


class SheetMark(NamedTuple):
    """With how much the sheet held, so that additions to it are noticed."""

    number: int
    filled: int
    formulas: int
    charts: int

    @property
    def name(self) -> str:
        return "xlram_sheet_{}_{}_{}_{}".format(*self)

    @classmethod
    def read(cls, name: str) -> "SheetMark | None":
        found = _NAME.fullmatch(name)
        return cls(*map(int, found.groups())) if found else None
