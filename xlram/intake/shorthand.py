"""What people type in a table to save typing: ditto marks, dashes, and 1 or 0 for a state."""

from typing import Any

from xlram.intake.by_column import Column
from xlram.intake.spelling import folded, squeezed
from xlram.intake.values import other_choice, yes_or_no
from xlram.study.fields import REMARKS, Field

_DITTO = ('"', "''", "〃", "′′", "”", "“", "ditto", "상동", "동상", "同上", "위와 같음")
_NOTHING = ("", "n/a", "na", "none", "nil", "notapplicable", "해당없음", "해당사항없음", "없음")


def spelled_out(column: Field, cells: list[Any], yes_means: str | None) -> list[Any]:
    """The cells, with each short form replaced by what it stands for."""
    if yes_means or column.kind == "yes_no":
        cells = _without_crosses(cells)
    if yes_means:
        meanings = {True: yes_means, False: other_choice(column, yes_means)}
        cells = [cell if (said := yes_or_no(cell)) is None else meanings[said] for cell in cells]
    if column is REMARKS:
        return cells
    cells = without_dittos(cells)
    # A dash for a count of 1 by default may as well mean none.
    if not (column.optional or column.default == 0 or (column.choices and column.default)):
        return cells
    blanks = {text for text in _words(cells) if squeezed(text).strip("–—") in _NOTHING}
    blanks -= set(column.choices)
    return [None if isinstance(c, str) and c in blanks else c for c in cells] if blanks else cells


def _without_crosses(cells: list[Any]) -> list[Any]:
    """Beside circles, a cross is no. Alone, it may as well be a tick."""
    marks = {text: folded(text) for text in _words(cells)}
    if not {"o", "○"} & set(marks.values()):
        return cells
    return ["no" if isinstance(c, str) and marks.get(c) in ("x", "×") else c for c in cells]


def without_dittos(cells: list[Any]) -> list[Any]:
    dittos = {text for text in _words(cells) if len(text) < 9 and folded(text) in _DITTO}
    if not dittos:
        return cells
    whole = cells[:1]
    for cell in cells[1:]:
        whole.append(whole[-1] if isinstance(cell, str) and cell in dittos else cell)
    return whole


def names_only_first_rows(cells: list[Any]) -> bool:
    """Whether each name stands once, over blanks, as a report prints the rows of a group."""
    if len(cells) < 4 or cells[0] is None or cells[1] is not None:
        return False
    names = [cell for cell in cells if cell is not None]
    return 1 < len(set(names)) == len(names)


def _words(cells: list[Any]) -> set[str]:
    return {word for word in Column.of(cells).words if word and not word[0].isdigit()}


def is_ditto(cell: object) -> bool:
    return isinstance(cell, str) and folded(cell) in map(folded, _DITTO)
